"""What was found in a project's files, so that a user can point out the columns."""

from pydantic import BaseModel, Field

from renewal.inputs.files.grid import Grid, as_text
from renewal.inputs.reporting import quoted
from renewal.inputs.tables.finding import Source
from renewal.inputs.tables.layout import Layout
from renewal.messages import Notice

_SAMPLE_ROWS = 5


class TableSurvey(BaseModel):
    table: str | None = Field(description="Null for a file or sheet that is not read")
    file: str
    sheet: str | None = None
    header_row: int | None = None
    headers: list[str] = []
    matched: dict[str, str] = Field({}, description="The header of each column that was found")
    unmatched: list[str] = Field([], description="The headers that are not read")
    missing: list[str] = Field([], description="The required columns that were not found")
    sample: list[list[str]] = Field([], description="The first rows, in the order of `headers`")


class Survey(BaseModel):
    tables: list[TableSurvey]
    notices: list[Notice] = Field(description="Every error, warning and assumption of reading")


def survey_of(
    table: str | None, source: Source, grid: Grid, layout: Layout, missing: list[str]
) -> TableSurvey:
    headed = [position for position, header in enumerate(layout.headers) if header]
    sample = grid.cells[layout.body : layout.body + _SAMPLE_ROWS, headed].tolist()
    return TableSurvey(
        table=table,
        file=source.file,
        sheet=source.sheet,
        header_row=int(grid.rows[layout.top]) if headed and not source.is_network else None,
        headers=[layout.headers[position] for position in headed],
        matched={name: layout.headers[found.position] for name, found in layout.columns.items()},
        unmatched=layout.unread,
        missing=missing,
        sample=[[quoted(as_text(cell)) for cell in row] for row in sample],
    )
