"""The catalogue's named values of a column of sections, under any of their synonyms."""

from functools import cache

from renewal.inputs.catalogue import catalogue
from renewal.inputs.names import word_key


def choices_of(column: str) -> dict[str, tuple[str, ...]]:
    return catalogue()["sections"].columns[column].values


def choice_named(column: str, text: str) -> str | None:
    return _by_key(column).get(word_key(text))


@cache
def _by_key(column: str) -> dict[str, str]:
    return {word_key(text): name for name, others in choices_of(column).items() for text in (*others, name)}
