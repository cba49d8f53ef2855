"""Time and memory of reading a register, by its size and format. Each case runs in a fresh process."""

import argparse
import csv
import multiprocessing
import random
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import psutil
from xlsxwriter import Workbook

from renewal.inputs import load

Row = list[str | float]
FORMS = ("clean", "untidy", "xlsx")
_HEADER: Row = ["id", "from_node", "to_node", "length_m", "diameter_mm", "year_laid", "material"]
_RUSSIAN_HEADER: Row = ["№", "Начало", "Конец", "Длина, км", "Диаметр", "Год ввода", "Материал"]


def _rows(count: int) -> Iterator[Row]:
    draw = random.Random(1)
    for number in range(1, count + 1):
        ends = [f"ТК-{draw.randrange(number)}", f"ТК-{number}"]
        length_m, diameter_mm = draw.randrange(500, 50_000) / 100, draw.choice([50, 100, 150, 300])
        yield [
            f"S{number}",
            *ends,
            length_m,
            diameter_mm,
            draw.randint(1950, 2020),
            draw.choice(["сталь", "CI"]),
        ]


def _untidy(row: Row) -> Row:
    name, start, end, length_m, diameter_mm, year, material = row
    length_km = f"{float(length_m) / 1000:.5f}".replace(".", ",")
    start = str(start).replace("ТК-", "TK ") if year == 1960 else start
    return [
        name,
        start,
        end,
        length_km,
        f"Ду {diameter_mm}",
        "н/д" if year == 1970 else f"{year} г.",
        material,
    ]


def _write(folder: Path, form: str, count: int) -> None:
    (folder / "scenario.toml").write_text('kind = "heat"', encoding="utf-8")
    if form == "xlsx":
        with Workbook(folder / "sections.xlsx", {"constant_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, _HEADER)
            for number, row in enumerate(_rows(count), 1):
                sheet.write_row(number, 0, row)
        return
    is_clean = form == "clean"
    with (folder / "sections.csv").open("w", newline="", encoding="utf-8" if is_clean else "cp1251") as file:
        writer = csv.writer(file, delimiter="," if is_clean else ";")
        writer.writerows([_HEADER] if is_clean else [["Реестр участков"], _RUSSIAN_HEADER])
        writer.writerows(_rows(count) if is_clean else map(_untidy, _rows(count)))


def _measure(folder: Path) -> tuple[int, float, float]:
    """Sections read, seconds of CPU, and the peak of memory over that before reading, in MB."""
    process, done = psutil.Process(), threading.Event()
    resident = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.02):
            resident.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    started = time.thread_time()
    sections = len(load(folder).sections)
    seconds = time.thread_time() - started
    done.set()
    return sections, seconds, (max(resident) - resident[0]) / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    parser.add_argument("--forms", choices=FORMS, nargs="+", default=FORMS)
    arguments = parser.parse_args()
    print("| Form | Rows | CPU, s | µs a row | Memory, MB | Bytes a row |\n|---|---|---|---|---|---|")
    for form in arguments.forms:
        for count in arguments.rows:
            with (
                tempfile.TemporaryDirectory() as folder,
                ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
            ):
                _write(Path(folder), form, count)
                rows, seconds, megabytes = pool.submit(_measure, Path(folder)).result()
            time_cells = f"{seconds:.2f} | {seconds / rows * 1e6:.0f}"
            print(
                f"| {form} | {rows:,} | {time_cells} | {megabytes:.0f} | {megabytes / rows * 1e6:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
