"""The generated pages of the manual, and the readers' messages."""

import re
import runpy
from string import Formatter

from renewal.inputs.schema import scenario_keys
from renewal.messages import catalogue
from tests.support import ROOT


def test_the_generated_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text("utf-8") == text, "run python docs/generate.py"


def test_every_key_of_the_scenario_is_described():
    assert [key.path for key in scenario_keys() if not (key.is_table or key.field.description)] == []


def test_the_readers_messages_are_those_that_they_use_with_the_same_values_in_both_languages():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "renewal/inputs").rglob("*.py"))
    english, russian = catalogue("en"), catalogue("ru")
    codes = {code for code in english if code.startswith("inputs.")}
    assert set(re.findall(r'"(inputs\.\w+)"', source)) == codes
    for code in codes:
        in_english, in_russian = (
            {part[1] for part in Formatter().parse(texts[code])} for texts in (english, russian)
        )
        assert in_english - {None} == in_russian - {None}, code
