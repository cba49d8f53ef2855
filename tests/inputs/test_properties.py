"""Seeded properties of the readers."""

import csv
import io
import random
from datetime import date, timedelta

import pytest

from tests.inputs import fuzz
from tests.inputs.registers import columns, loaded

HEADERS = {
    "id": ["id", "Номер участка", "ASSET ID"],
    "from_node": ["from_node", "Нaчaлo участка", "Start node"],
    "to_node": ["To", "конец  участка", "End_uch"],
    "year_laid": ["year_laid", "Год ввода в эксплуатацию", "Install date"],
    "street": ["street", "Улица"],
}
LENGTHS = {"length_m": 1, "Длина, км": 1000, "Length (ft)": 0.3048}
DIAMETERS = {"Ду": 1, "Диаметр, м": 1000, "diameter [in]": 25.4}


def random_register(draw):
    count = draw.randint(4, 30)
    return {
        "id": [f"{number:03}" for number in range(count)],
        "from_node": [f"ТК-{draw.randint(0, number)}" for number in range(count)],
        "to_node": [f"ТК-{number + 1}" for number in range(count)],
        "length_m": [draw.randint(50, 30_000) / 10 for _ in range(count)],
        "diameter_mm": [draw.choice([50, 82, 150, 1200]) for _ in range(count)],
        "year_laid": [draw.randint(1930, 2020) for _ in range(count)],
        "street": [draw.choice(["ул. Мира", 'ООО "Луч"', "Садовая, 5; двор"]) for _ in range(count)],
    }


def written_year(year, draw):
    day = date(year, 1, 1) + timedelta(draw.randint(0, 364))
    serial = (day - date(1899, 12, 30)).days
    return draw.choice([year, f"{year}.0", f"{year} г.", day, f"{day:%d.%m.%Y}", f"{day:%m/%d/%Y}", serial])


def saved_untidily(register, draw):
    mark, gap = draw.choice(".,"), draw.choice(["", " ", "\u00a0"])
    cells = {draw.choice(HEADERS[name]): register[name] for name in HEADERS if name != "year_laid"}
    cells[draw.choice(HEADERS["year_laid"])] = [written_year(year, draw) for year in register["year_laid"]]
    for name, units in (("length_m", LENGTHS), ("diameter_mm", DIAMETERS)):
        header = draw.choice(list(units))
        numbers = (f"{value / units[header]:_.8f}" for value in register[name])
        cells[header] = [number.replace(".", mark).replace("_", gap) for number in numbers]
    order = draw.sample(list(cells), len(cells))
    rows = [[cells[header][row] for header in order] for row in range(len(register["id"]))]
    rows.insert(draw.randint(0, len(rows)), [""] * draw.randint(0, len(order)))
    above = [["Таблица 1. Участки, всего"], []] * draw.randint(0, 2)
    numbering = [range(1, len(order) + 1)] * draw.randint(0, 1)
    total = [["Итого"]] * draw.randint(0, 1)
    text = io.StringIO()
    dialect = {"delimiter": draw.choice(",;\t"), "quoting": draw.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])}
    writer = csv.writer(text, lineterminator=draw.choice(["\n", "\r\n", "\r"]), **dialect)
    writer.writerows(
        [*above, [draw.choice([str.upper, str])(header) for header in order], *numbering, *rows, *total]
    )
    return text.getvalue().encode(
        draw.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866"])
    )


@pytest.mark.parametrize("seed", range(60))
def test_however_a_register_is_saved_it_reads_the_same(tmp_path, seed):
    draw = random.Random(seed)
    register = random_register(draw)
    read = columns(loaded(tmp_path, sections=saved_untidily(register, draw)))
    assert read == {name: pytest.approx(values) for name, values in register.items()}


def damaged(data, draw):
    data = bytearray(data)
    for _ in range(draw.choice([1, 1, 3])):
        at = draw.randint(0, len(data))
        data[at : at + draw.choice([0, 1, 6])] = draw.choice([draw.randbytes(1), *fuzz.TOKENS])
    return bytes(data)


@pytest.mark.parametrize("target", fuzz.TARGETS)
def test_damaged_input_is_read_or_refused_but_never_crashes(target):
    draw = random.Random(1)
    run, seeds = fuzz.TARGETS[target]
    assert all(map(run, seeds))
    accepted = [run(damaged(draw.choice(seeds), draw)) for _ in range(60)]
    assert not all(accepted)
