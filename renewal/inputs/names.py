"""Comparing names as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Sequence

# Applied after case folding, so it holds the letters that look alike in either case.
_LOOK_ALIKES = str.maketrans("авеёкмнорстух", "abeekmhopctyx", "\u00ad\u200b\ufeff")
_GAP = re.compile(r"[\s\-\u2010-\u2015\u2212]+")
# «ТК-1-1» is not «ТК-11», and "-1" is not "1": a gap stays between two digits and before the first.
_IDLE_GAP = re.compile(r"-(?:(?<=[^\d\0]-)|(?!\d))")
_SIGN_AFTER_LETTER = re.compile(r"[._](?<=[^\W\d_].)")
_NUMBER_SIGN = re.compile(r"№\s*")
_WHOLE_NUMBER = re.compile(r"(?<![^\0])(\d+)[.,]0(?![^\0])")
_WORD = re.compile(r"[^\W_]+|[%#\"]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")


def folded(text: str) -> str:
    """Without differences of case, of Unicode form, or between Cyrillic and Latin look-alikes."""
    text = text.replace("″", '"')
    return (
        text.lower()
        if text.isascii()
        else unicodedata.normalize("NFKC", text).casefold().translate(_LOOK_ALIKES)
    )


def words(text: str) -> tuple[str, ...]:
    """The folded words of a header, without punctuation."""
    return tuple(_WORD.findall(folded(_CAMEL_HUMP.sub(" ", text))))


def word_key(text: str) -> str:
    """Equal for headers, units and choices that differ only in case, spacing and punctuation."""
    return "".join(words(text))


def name_keys(names: Sequence[str]) -> list[str]:
    """Equal for nodes that differ only in case, spaces, hyphens, a "№" or look-alike letters; 7.0 is 7."""
    text = "\0".join(map(str.strip, names))  # one pass over all is quicker
    if text.count("\0") >= len(names):
        text = "\0".join(name.replace("\0", "").strip() for name in names)
    text = _SIGN_AFTER_LETTER.sub("-", folded(_NUMBER_SIGN.sub("", text)))
    if ".0" in text or ",0" in text:
        text = _WHOLE_NUMBER.sub(r"\1", text)
    return _IDLE_GAP.sub("", _GAP.sub("-", text)).split("\0") if len(names) else []


def name_key(name: str) -> str:
    return name_keys([name])[0]


def nearest(name: str, known: Iterable[str], closeness: float = 0.6) -> str | None:
    """The known name that a mistyped one most resembles."""
    by_key = {folded(candidate): candidate for candidate in known}
    close = difflib.get_close_matches(folded(name[:100]), by_key, n=3, cutoff=closeness)
    transposed = [key for key in close if sorted(key) == sorted(folded(name))]
    return by_key[(transposed or close)[0]] if close else None
