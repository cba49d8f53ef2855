from string import Formatter

from renewal.messages import catalogue, format_number, translate


def values_in(template):
    """A Russian template may take a value's Russian form, named with `_ru`."""
    return {name.removesuffix("_ru") for _, name, _, _ in Formatter().parse(template) if name}


def test_every_message_has_both_languages_with_the_same_values():
    english, russian = catalogue("en"), catalogue("ru")
    assert [code for code in english if values_in(english[code]) != values_in(russian[code])] == []


def test_numbers_take_the_marks_of_the_language():
    assert format_number(1234567.891, "en", 1) == "1,234,567.9"
    assert format_number(1234567.891, "ru", 1) == "1\N{NO-BREAK SPACE}234\N{NO-BREAK SPACE}567,9"


def test_a_users_text_is_not_read_as_a_template():
    assert "{count}" in translate("planning.unaffordable", "ru", count=1, sections="{count}")
