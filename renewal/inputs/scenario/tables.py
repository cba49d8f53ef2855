"""How to read a file whose form is not recognised."""

from pydantic import Field

from renewal.inputs.scenario.base import Settings


class TableSettings(Settings):
    file: str | None = Field(None, description="The file that holds the table")
    columns: dict[str, str] = Field({}, description="The file's header for each catalogue column")
    keep: dict[str, list[str]] = Field({}, description="Read only rows with these values under a header")
