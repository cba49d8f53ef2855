"""The geometry of the report's charts; the template draws it as SVG."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from renewal.messages import format_number
from renewal.reports.documents.dossier import Dossier
from solver_models.arrays import Floats

# Told apart in grey print and with any colour blindness.
COLOURS = {"programme": "#0B5C9C", "against": "#9AA3AB", "norm": "#B5400A"}
# Each chart's columns of the table by year: what the programme is set against, then the programme.
SERIES = {
    "spend": ("budget", "spend"),
    "p": ("min_p_without", "min_p"),
    "failures": ("failures_without", "failures"),
}
_MOST_STEPS = 5
_MOST_YEAR_LABELS = 15


@dataclass(frozen=True)
class Chart:
    """In the units of the SVG's view box, with y running down."""

    width: ClassVar[int] = 680
    height: ClassVar[int] = 168
    left: ClassVar[int] = 52
    top: ClassVar[int] = 12
    bottom: ClassVar[int] = 148

    title: str
    bars: bool
    legend: tuple[str, str]
    step: float  # from one year to the next
    x: list[float]
    against: list[float]
    programme: list[float]
    year_labels: list[tuple[float, int]]
    ticks: list[tuple[float, str]]
    norm: tuple[float, float, str] | None  # where its line starts, and its label


def charts(dossier: Dossier, years: pd.DataFrame) -> dict[str, Chart]:
    return {
        name: _chart(dossier, years, name) for name, series in SERIES.items() if set(series) <= set(years)
    }


def value_ticks(name: str, values: Floats) -> tuple[Floats, int]:
    """An axis of P ends at 1; the others start at 0."""
    return round_ticks(0.99 * np.nanmin(values), 1) if name == "p" else round_ticks(0, values.max())


def round_ticks(low: float, high: float) -> tuple[Floats, int]:
    """Round values that enclose a range, and the decimals that they need."""
    rough = ((high - low) or 1) / _MOST_STEPS
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * (1 - 1e-9))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return np.arange(first, max(last, first + 1) + 1, dtype=np.float64) * step, max(
        0, -math.floor(math.log10(step) + 1e-9)
    )


def _chart(dossier: Dossier, years: pd.DataFrame, name: str) -> Chart:
    words, values = dossier.words, years[list(SERIES[name])].to_numpy(float)
    title, legend = words(f"chart_{name}"), (words("without_works"), words("with_works"))
    target = dossier.scenario.reliability.target
    if name == "spend":
        words = dossier.rounded_words
        values = values / words.money_scale
        title, legend = f"{title}, {words.currency}", (words("budget"), words("spend"))
    ticks, decimals = value_ticks(name, np.append(values, target) if name == "p" else values)
    step = (Chart.width - Chart.left) / len(years)
    x = (Chart.left + step * (np.arange(len(years)) + 0.5)).round(1).tolist()

    def y(figures: Floats) -> list[float]:
        return [round(at, 1) for at in np.interp(figures, ticks[[0, -1]], [Chart.bottom, Chart.top]).tolist()]

    norm_x = round(Chart.left + step * dossier.norm_offset, 1)
    norm = (norm_x, y(np.array([target]))[0], words("norm_line", target=words.exact(target)))
    return Chart(
        title=title,
        bars=name == "spend",
        legend=legend,
        step=step,
        x=x,
        against=y(values[:, 0]),
        programme=y(values[:, 1]),
        year_labels=list(zip(x, years["year"], strict=True))[:: math.ceil(len(x) / _MOST_YEAR_LABELS)],
        ticks=[
            (at, format_number(tick, words.language, decimals))
            for at, tick in zip(y(ticks), ticks, strict=True)
        ],
        norm=norm if name == "p" else None,
    )
