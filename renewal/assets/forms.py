"""Tables that the documents of one kind of asset must hold."""

from typing import Literal, NamedTuple


class Form(NamedTuple):
    """Some columns of the assessment in the plan's first year, for every section or every consumer.

    The documents take its texts from the messages `documents.<name>`, `<name>_sheet` and `<name>_note`.
    """

    name: str
    rows: Literal["sections", "consumers"]
    columns: tuple[str, ...]
