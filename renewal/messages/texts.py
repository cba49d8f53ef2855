"""The message catalogue: the table `[name]` of `catalogue/area.toml` has the code `area.name`."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Literal

Language = Literal["en", "ru"]
LANGUAGES: tuple[Language, ...] = ("en", "ru")
Value = str | int | float

_FOLDER = Path(__file__).with_name("catalogue")
_RUSSIAN_MARKS = str.maketrans({",": "\N{NO-BREAK SPACE}", ".": ","})


@cache
def _area(name: str) -> dict[str, dict[str, str]]:
    return tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))


def catalogue(language: Language) -> dict[str, str]:
    """Every template of one language, by code."""
    areas = sorted(path.stem for path in _FOLDER.glob("*.toml"))
    return {f"{area}.{name}": texts[language] for area in areas for name, texts in _area(area).items()}


def format_number(value: float, language: Language, decimals: int | None = None) -> str:
    """A number in the language's marks. Without `decimals`: whole from 1,000 up, else four digits."""
    if decimals is None and abs(value) >= 1000:
        decimals = 0
    text = f"{value:.4g}" if decimals is None else f"{value:,.{decimals}f}"
    return text.translate(_RUSSIAN_MARKS) if language == "ru" else text


def translate(code: str, language: Language = "en", /, **values: Value) -> str:
    """Fill a template. Floats get the local format; integers (years, rows) and text stay as they are."""
    area, name = code.split(".", 1)
    shown = {
        key: format_number(value, language) if isinstance(value, float) else value
        for key, value in values.items()
    }
    return _area(area)[name][language].format_map(shown)
