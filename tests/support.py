"""What tests of several areas share."""

import csv
import re
from pathlib import Path

import pytest
import tomli_w

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def shared_path(relative):
    """Third-party data and tools lie beside the checkout; a test that needs them skips without them."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"{relative} is not distributed with the project")
    return path


def write_project(folder, scenario, **tables):
    """Write a scenario (a dict) and tables (lists of dicts) as a project folder."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "scenario.toml").write_text(tomli_w.dumps(scenario), encoding="utf-8")
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
            writer.writeheader()
            writer.writerows(rows)
    return folder


def blocks_of(page, languages):
    """The language and text of each fenced block of a page, for languages given as `sh|python`."""
    return re.findall(rf"^```({languages})\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
