"""How to read a file whose form is not recognised."""

from typing import Annotated, Literal

from pydantic import Field

from renewal.inputs.scenario.base import Positive, Settings


class TableSettings(Settings):
    file: str | None = Field(None, description="The file that holds the table")
    sheet: str | None = Field(None, description="Its sheet, in a workbook")
    header_row: Annotated[int, Field(ge=1)] | None = Field(
        None, description="The row where the header begins"
    )
    columns: dict[str, str] = Field({}, description='The header of each column; "" leaves a column unread')
    units: dict[str, str] = Field({}, description="The unit of a column, whatever its header says")
    keep: dict[str, list[str]] = Field({}, description="Read only rows with these values under a header")
    fill: dict[str, float | str] = Field({}, description="The value of a column's empty or absent cells")
    encoding: str | None = Field(None, description="The encoding of a text file, such as cp1251")
    delimiter: Annotated[str, Field(pattern=r"^[,;\t| ]$")] | None = Field(
        None, description="What separates the cells of a text file"
    )
    decimal: Literal[".", ","] | None = Field(None, description="The decimal mark; settles 1,234 and 1.234")
    date_order: Literal["day_first", "month_first"] | None = Field(None, description="Settles 01/02/2020")
    join_names: bool = Field(True, description="Sections: take “ТК-1” and “TK 1” for one node")
    split_dead_ends: bool | None = Field(
        None, description="Sections: whether a name that only ever ends sections is that many dead ends"
    )
    snap_m: Positive = Field(0.5, description="GeoJSON: line ends nearer than this, in metres, are one node")
