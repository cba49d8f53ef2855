"""Labels and numbers in the reader's language."""

import math
import tomllib
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from renewal.messages import Language, catalogue, format_number, translate
from renewal.messages.texts import Value

NO_FIGURE = "–"
_SCALES = ((1e9, "billions"), (1e6, "millions"), (1e3, "thousands"))
_texts = cache(catalogue)


@dataclass(frozen=True)
class Style:
    """How a column's numbers are shown. Without `decimals`, to four digits."""

    decimals: int | None = None
    money: bool = False
    percent: bool = False
    scientific: bool = False
    year: bool = False


@cache
def _styles() -> dict[str, Style]:
    groups = tomllib.loads(Path(__file__).with_name("styles.toml").read_text(encoding="utf-8"))["group"]
    return {column: Style(**group["style"]) for group in groups for column in group["columns"]}


def style_of(column: str) -> Style:
    return _styles().get(column.partition(":")[0], Style())


@dataclass(frozen=True)
class Wording:
    """A name is that of a message in `documents.toml`. A column "p_in:2030" passes 2030 to its label."""

    language: Language
    currency: str
    money_scale: float = 1
    money_decimals: int = 0

    @classmethod
    def of(cls, language: Language, currency: str) -> "Wording":
        return cls(language, cls(language, currency).term("currency", currency))

    def __call__(self, name: str, /, **values: Value) -> str:
        return translate(f"documents.{name}", self.language, currency=self.currency, **values)

    def knows(self, name: str) -> bool:
        return f"documents.{name}" in _texts(self.language)

    def term(self, group: str, name: str) -> str:
        """The word for one of the product's own names; a user's name stays as it is."""
        return _texts(self.language).get(f"documents.{group}_{name}", name)

    def label(self, column: str) -> str:
        name, _, detail = column.partition(":")
        return self(f"column_{name}", detail=detail) if self.knows(f"column_{name}") else column

    def for_amounts(self, largest: float) -> "Wording":
        """The same, with money in thousands, millions or billions, so that `largest` has 2 to 4 digits."""
        for scale, name in _SCALES:
            if abs(largest) >= 10 * scale:
                decimals = 2 if abs(largest) < 100 * scale else 1
                return replace(self, currency=self(name), money_scale=scale, money_decimals=decimals)
        return self

    def money(self, amount: float) -> str:
        return f"{self.shown(amount, Style(money=True))}\N{NO-BREAK SPACE}{self.currency}"

    def exact(self, value: float) -> str:
        """A setting, with all the decimals that it was given."""
        return format_number(value, self.language, len(f"{value:.10f}".rstrip("0").partition(".")[2]))

    def figure(self, value: Any, column: str) -> str:
        return self.shown(value, style_of(column))

    def shown(self, value: Any, style: Style) -> str:
        if isinstance(value, str):
            return value
        if pd.isna(value) or math.isinf(value):
            return NO_FIGURE
        if style.year:
            return f"{value:.0f}"
        if style.scientific:
            mantissa, _, exponent = f"{value:.3E}".partition("E")
            return f"{self._number(float(mantissa), 3)}E{exponent}"
        if style.percent:
            return f"{self._number(100 * value, style.decimals)}\N{NO-BREAK SPACE}%"
        if style.money:
            return self._number(value / self.money_scale, self.money_decimals)
        return self._number(value, style.decimals)

    def _number(self, value: float, decimals: int | None) -> str:
        # Adding zero turns the −0.0 of a tiny negative into 0.0.
        rounded = value if decimals is None else round(value, decimals)
        return format_number(rounded + 0.0, self.language, decimals)
