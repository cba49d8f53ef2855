"""Small plans, and readers of the documents that share no code with their writers."""

from html.parser import HTMLParser
from io import BytesIO

import openpyxl

import renewal
from tests.support import write_project

YEARS = [2027, 2028, 2029]


def village(folder, names=("a", "b", "c", "d"), consumers=("school", "farm"), pipe=None, **settings):
    """S –a– A –b– B, and A –c– C –d– D, with a consumer on B and one on D."""
    sections = [
        {"id": name, "from_node": start, "to_node": end, "length_m": length_m, "diameter_mm": 200}
        | {"year_laid": 1980, "failure_rate_per_km_year": 1.0, **(pipe or {})}
        for name, (start, end), length_m in zip(
            names, ("SA", "AB", "AC", "CD"), (300, 200, 100, 50), strict=True
        )
    ]
    scenario = {
        "kind": "heat",
        "sources": ["S"],
        "first_year": YEARS[0],
        "years": len(YEARS),
        "budget": 3_500_000,
        "reliability": {"method": "series", "from_year": 2028},
        "climate": {"design_c": -30, "mean_c": -6, "season_h": 5256},
        "prices": {"repair": 300_000},
        "actions": [{"name": "relay", "cost_per_m": 10_000}],
    }
    served = [{"id": name, "node": node} for name, node in zip(consumers, "BD", strict=True)]
    return renewal.load(write_project(folder, scenario | settings, sections=sections, consumers=served))


def opened(content, values=True):
    return openpyxl.load_workbook(BytesIO(content), data_only=values)


def records(sheet):
    header, *rows = sheet.iter_rows(min_row=3, values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


class Page(HTMLParser):
    """`tables` holds the rows of cells under each heading."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.texts, self.tables = [], [], {}
        self._inside = None
        self.feed(content.decode())
        self.text = " ".join(self.texts)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self._inside = tag
        if tag == "tr":
            self._rows.append([])
        elif tag in ("td", "th"):
            self._rows[-1].append("")

    def handle_endtag(self, tag):
        self._inside = None

    def handle_data(self, data):
        if self._inside == "h2":
            self._rows = self.tables[data] = []
        elif self._inside in ("td", "th"):
            self._rows[-1][-1] += data
        if self._inside != "style":
            self.texts.append(data)
