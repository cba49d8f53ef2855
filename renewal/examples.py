"""The example projects."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from renewal.messages import InputError

_PACKAGE = Path(__file__).parent
# In a wheel they lie inside the package; in a checkout, beside it.
_HOMES = (_PACKAGE / "example_projects", _PACKAGE.parent / "data")


class Example(NamedTuple):
    name: str
    kind: str
    description: str


def example_names() -> list[str]:
    return sorted(scenario.parent.name for scenario in _home().glob("*/scenario.toml"))


def examples() -> list[Example]:
    """Each with the title of its README."""
    return [_described(example_folder(name)) for name in example_names()]


def example_folder(name: str) -> Path:
    if name not in example_names():
        raise InputError.of("projects.no_example", name=name, known=", ".join(example_names()))
    return _home() / name


def example_files(name: str) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(example_folder(name).iterdir()) if path.is_file()}


def _home() -> Path:
    return next((home for home in _HOMES if home.is_dir()), _HOMES[0])


def _described(folder: Path) -> Example:
    kind = tomllib.loads((folder / "scenario.toml").read_text("utf-8"))["kind"]
    title = (folder / "README.md").read_text("utf-8").partition("\n")[0]
    return Example(folder.name, kind, title.lstrip("# "))
