"""What can be checked of the page without a browser."""

import re

import pytest

from renewal.messages import catalogue
from tests.support import ROOT

STATIC = ROOT / "api" / "web" / "static"
SCRIPTS = {path: path.read_text("utf-8") for path in (STATIC / "js").rglob("*.js")}
SOURCE = "\n".join(SCRIPTS.values())


def test_every_text_that_the_page_names_is_in_the_catalogue():
    codes = {code if "." in code else f"page.{code}" for code in re.findall(r'\btext\(\s*"([^"]+)"', SOURCE)}
    assert len(codes) > 200
    assert codes - set(catalogue("en")) == set()


def test_the_catalogue_holds_no_text_that_the_page_never_uses():
    names = {code.removeprefix("page.") for code in catalogue("en") if code.startswith("page.")}
    literals = set(re.findall(r'"([\w-]+)"', SOURCE))
    prefixes = tuple(re.findall(r"`(\w+_)\$\{", SOURCE))
    assert {name for name in names - literals if not name.startswith(prefixes)} == set()


@pytest.mark.parametrize("sink", ["innerHTML", "outerHTML", "insertAdjacentHTML", "bindPopup", "bindTooltip"])
def test_nothing_is_built_from_markup(sink):
    assert [path.name for path, script in SCRIPTS.items() if sink in script] == []


def test_every_import_exists_and_every_export_is_used():
    imported = {
        ((path.parent / target).resolve(), name)
        for path, script in SCRIPTS.items()
        for names, target in re.findall(r'import \{([^}]+)\} from "([^"]+)"', script)
        for name in re.findall(r"\w+", names)
    }
    exported = {
        (path.resolve(), name)
        for path, script in SCRIPTS.items()
        for name in re.findall(r"^export (?:async )?\w+ (\w+)", script, re.MULTILINE)
    }
    assert imported == exported
