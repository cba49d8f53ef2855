"""From bytes to text, for every text file of a project."""

import codecs
import re

from renewal.messages import InputError, Notices, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ("cp1251", "cp866", "cp1252")
_SAMPLE_BYTES = 100_000
_LEAST_SHARE_OF_ZEROS = 0.03  # in UTF-16 every digit and delimiter has a zero byte
_NULL_PADDING = re.compile(r'(?<!\0)\0{1,255}(?=[,;\t|"\r\n])')
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_LETTERS = re.compile(r"[^\W\d_]+")
_RUSSIAN_WORD = re.compile(r"[А-ЯЁABCEHKMOPTX]*[а-яёaceopxy]*")
_WESTERN_WORD = re.compile(r"[A-ZÀ-Þ]*[a-zß-ÿ]*")
_USUAL_SIGNS = re.compile(
    r"(?<=\d)[\xa0×](?=\d)|(?<=\d )×|Ø(?= ?\d)|°(?=[CС])|(?<=[mм])[²³]|(?<!\w)[–—№«€](?![^\W\d])"
)


def decode(data: bytes, file: str, notices: Notices, encoding: str | None = None) -> str:
    """The text, with "\\n" for every kind of line end. A guessed code page is reported."""
    chosen = _marked(data) or encoding or _guessed(data, file, notices)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError.of("inputs.unknown_encoding", Place(file), encoding=chosen) from None
    except ValueError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError.of("inputs.undecodable", Place(file, row), encoding=chosen) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text and "\0" in (text := _NULL_PADDING.sub("", text)):
        raise InputError.of("inputs.not_text", Place(file))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _guessed(data: bytes, file: str, notices: Notices) -> str:
    start = data[:_SAMPLE_BYTES].rstrip(b"\0")
    odd_zeros = start[1::2].count(0) - start[::2].count(0)
    if abs(odd_zeros) > 1 + len(start) * _LEAST_SHARE_OF_ZEROS:
        return "utf-16-le" if odd_zeros > 0 else "utf-16-be"
    high = None if data.isascii() else _HIGH_BYTE.search(data)
    if high is None or _is_mostly_utf8(data):
        return "utf-8"
    sample = data[max(0, high.start() - 20) :][:_SAMPLE_BYTES]
    best = max(_CODE_PAGES, key=lambda page: _likelihood(sample.decode(page, "replace")))
    notices.assume("inputs.code_page", Place(file), encoding=best)
    return best


def _is_mostly_utf8(data: bytes) -> bool:
    """A few broken bytes in UTF-8 must end in an error, not in the whole file read as a code page."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    wide = len(text) - len(text.encode("ascii", "ignore"))
    return wide > 3 * broken or broken == data.count("\ufffd".encode())


def _likelihood(text: str) -> float:
    """How many of the characters beyond ASCII make up Russian or Western words, or usual signs.

    A register may have one such word, too little for the letter statistics that general detectors use.
    """
    return len(_USUAL_SIGNS.findall(text)) + sum(map(_word_score, _LETTERS.findall(text)))


def _word_score(word: str) -> float:
    plain = len(word.encode("ascii", "ignore"))
    wide = len(word) - plain
    if wide and _RUSSIAN_WORD.fullmatch(word):
        return wide - 0.2 if wide >= plain else 0.3 * wide
    return 0.9 * wide if wide <= plain + 1 and plain and _WESTERN_WORD.fullmatch(word) else 0
