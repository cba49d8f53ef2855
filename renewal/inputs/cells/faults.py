"""What a cell parser says of a cell."""


class CellError(ValueError):
    """The cell cannot be read; `code` names the message."""

    def __init__(self, code: str) -> None:
        super().__init__(code)
        self.code = code


_BLANKS = frozenset(
    {"", "н/д", "н.д", "н\\д", "нетданных", "нетсведений", "n/a", "#n/a", "#н/д", "null", "<null>", "nodata"}
)
# Taken for a name, one of these would join all the nodes that have it.
_BLANK_NAMES = _BLANKS | {"б/н", "безномера", "#ref!", "#value!", "#name", "#ссылка!", "#знач!", "#имя"}
# In a name or a description these may be meant.
_BLANK_VALUES = _BLANKS | {
    "нд",
    "нет",
    "неизвестно",
    "неизв",
    "na",
    "n.a",
    "nan",
    "nat",
    "none",
    "unknown",
    "unk",
    "x",
    "х",
}


def is_blank(text: str, *, in_name: bool = False) -> bool:
    """Whether the text is one of the ways to write "nothing"."""
    key = "".join(text.lower().split()).strip("-‐‑‒–—―−_.…?")
    return key in (_BLANK_NAMES if in_name else _BLANK_VALUES)
