"""The tables that both documents show, in full."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from renewal.messages import translate
from renewal.planning.results import BelowNorm, Overdue, YearFigures
from renewal.reports.documents.dossier import Dossier
from renewal.reports.documents.wording import Wording
from renewal.reports.results import programme_table

_WITHOUT_WORKS = ("failures", "damage", "min_p", "consumers_below_norm")
_WORK_COLUMNS = (
    *("year", "section", "piece", "from_node", "to_node", "street", "zone", "material", "diameter_mm"),
    *("year_laid", "action", "length_m", "cost", "damage_avoided", "rank"),
)
_TERMS = ("action", "material", "verdict")


@dataclass(frozen=True, eq=False)
class Listing:
    """A table whose texts are the messages `<name>`, `<name>_sheet` and `<name>_note`."""

    name: str
    frame: pd.DataFrame
    summed: tuple[str, ...] = ()  # the columns that have totals
    by_year: bool = False  # each year has totals of its own

    @property
    def text_columns(self) -> list[str]:
        return [name for name in self.frame.columns if not pd.api.types.is_numeric_dtype(self.frame[name])]

    def groups(self) -> list[tuple[int | None, pd.DataFrame]]:
        if not self.by_year:
            return [(None, self.frame)]
        return [(int(rows["year"].iloc[0]), rows) for _, rows in self.frame.groupby("year")]


def years(dossier: Dossier) -> Listing:
    plan = dossier.plan
    frame = pd.DataFrame([vars(year) for year in plan.years], columns=list(YearFigures.model_fields))
    for name in _WITHOUT_WORKS:
        frame[f"{name}_without"] = [getattr(year, name) for year in plan.without_works.years]
    frame = frame.assign(length_km=frame["length_m"] / 1000, energy_saved_kwh=frame["energy_saving_kwh"])
    summed = ["budget", "spend", "mobilisation", "works", "length_km"]
    summed += ["failures_without", "failures", "damage_without", "damage", "energy_saved_kwh"]
    summed = [
        name for name in summed if name not in ("mobilisation", "energy_saved_kwh") or frame[name].any()
    ]
    norm = ["min_p_without", "min_p", "consumers_below_norm_without", "consumers_below_norm"]
    return Listing("years", frame[["year", *summed, *(norm if dossier.has_consumers else [])]], tuple(summed))


def works(dossier: Dossier) -> Listing:
    """A year's mobilisation is a row of its own, so that the year's total is its spend."""
    frame = programme_table(dossier.project, dossier.plan)
    frame["rank"] = frame["section"].map(dossier.assessment.sections.set_index("id")["rank"])
    if (frame["share"] == 1).all():
        frame = frame.drop(columns="piece")
    frame = _worded(frame, dossier.words)
    sites = [
        {"year": year.year, "action": dossier.words("mobilisation"), "cost": year.mobilisation}
        for year in dossier.plan.years
        if year.mobilisation
    ]
    if sites:
        frame = pd.concat([frame, pd.DataFrame(sites)], ignore_index=True)
    frame = frame[[name for name in _WORK_COLUMNS if name in frame]]
    return Listing("works", frame, ("length_m", "cost", "damage_avoided"), by_year=True)


def actions(dossier: Dossier) -> Listing:
    frame = programme_table(dossier.project, dossier.plan).assign(works=1)
    frame["length_km"] = frame["length_m"] / 1000
    summed = ("works", "length_km", "cost", "damage_avoided")
    totals = frame.groupby("action")[list(summed)].sum().reset_index()
    return Listing("actions", _worded(totals, dossier.words), summed)


def savings(dossier: Dossier) -> Listing:
    rows = [
        (dossier.words.term("loss", name), value) for name, value in dossier.plan.savings.items() if value
    ]
    return Listing("savings", pd.DataFrame(rows, columns=["loss", "saving"]), ("saving",))


def strategies(dossier: Dossier) -> Listing:
    columns = {"spend": "spend", "total_failures": "failures", "discounted_damage": "discounted_damage"}
    if dossier.scenario.objective != "damage":
        columns["objective"] = "objective"
    if dossier.has_consumers:
        columns["total_below_norm"] = "consumers_below_norm"
    if any(strategy.shortfall for strategy in dossier.strategies):
        columns["shortfall"] = "shortfall"
    rows = [
        {"strategy": dossier.words.term("strategy", strategy.name)}
        | {column: getattr(strategy, figure) for column, figure in columns.items()}
        for strategy in dossier.strategies
    ]
    return Listing("strategies", pd.DataFrame(rows))


def consumers(dossier: Dossier) -> Listing:
    assessed, after = dossier.assessment.consumers, dossier.with_works.p
    frame = pd.DataFrame(
        {
            "consumer": assessed["id"],
            "node": assessed["node"],
            "target": assessed["target"],
            "p_now": assessed["p"],
            "p_before": dossier.without_works.p[:, dossier.norm_offset :].min(axis=1),
            "p_after": after[:, dossier.norm_offset :].min(axis=1),
            "norm_met": ~dossier.with_works.below_norm.any(axis=1),
            **{f"p_in:{year}": p for year, p in zip(dossier.scenario.plan_years, after.T, strict=True)},
        }
    )
    return Listing("consumers", _worded(frame, dossier.words))


def below_norm(dossier: Dossier) -> Listing:
    """A row for each consumer and reason, the lowest P first."""
    rows = [vars(row) | {"sections": ", ".join(row.sections)} for row in dossier.plan.below_norm]
    frame = (
        pd.DataFrame(rows, columns=list(BelowNorm.model_fields))
        .groupby(["consumer", "reason"], sort=False, as_index=False)
        .agg(
            from_year=("year", "min"),
            to_year=("year", "max"),
            lowest_p=("p", "min"),
            blocking=("sections", "max"),
        )
    )
    frame["reason"] = [
        translate(f"planning.reason_{name}", dossier.words.language) for name in frame["reason"]
    ]
    frame = frame[["consumer", "from_year", "to_year", "lowest_p", "reason", "blocking"]]
    return Listing("below_norm", _worded(frame, dossier.words).sort_values("lowest_p", kind="stable"))


def overdue(dossier: Dossier) -> Listing:
    frame = (
        pd.DataFrame([vars(row) for row in dossier.plan.overdue], columns=list(Overdue.model_fields))
        .groupby("section", sort=False, as_index=False)
        .agg(from_year=("year", "min"), to_year=("year", "max"), amount=("amount", "max"))
    )
    return Listing("overdue", frame.sort_values("amount", ascending=False, kind="stable"))


def sections(dossier: Dossier) -> Listing:
    """The assessment's columns that have a label, with the works planned and the values assumed."""
    words, assessed = dossier.words, dossier.assessment.sections.rename(columns={"id": "section"})
    register = dossier.project.sections
    frame = assessed[[name for name in assessed if words.knows(f"column_{name}")]]
    planned: dict[str, dict[str, None]] = {}
    for work in dossier.plan.works:
        planned.setdefault(work.section, {})[f"{work.year} {words.term('action', work.action)}"] = None
    assumed = np.full(len(frame), "", object)
    for column, marks in register.filled.items():
        assumed[marks] += f"{words.label(column)}; "
    frame = frame.assign(
        planned=["; ".join(planned.get(name, ())) for name in frame["section"]],
        assumed=[text.removesuffix("; ") for text in assumed],
    )
    summed = ("length_m", "failures_per_year", "damage_per_year")
    return Listing("sections", _worded(frame, words), summed)


def forms(dossier: Dossier) -> list[Listing]:
    """The kind's own tables. The frames' index orders the rows by concern, the gravest lowest."""
    assessment, found = dossier.assessment, []
    sources = {
        "sections": (assessment.sections.set_index("rank", drop=False), "section"),
        "consumers": (assessment.consumers.set_index("p", drop=False), "consumer"),
    }
    for form in dossier.model.forms:
        table, name = sources[form.rows]
        frame = table[[column for column in form.columns if column in table]].rename(columns={"id": name})
        if "rank" in frame:
            frame = frame.sort_index()
        found.append(Listing(form.name, _worded(frame.rename_axis(index=None), dossier.words)))
    return [listing for listing in found if len(listing.frame)]


def _worded(frame: pd.DataFrame, words: Wording) -> pd.DataFrame:
    """Flags and the product's own names become words, and a column that tells nothing is left out."""
    columns = {}
    for name, column in frame.items():
        if len(column) and (column.isna() | column.isin([""])).all():
            continue
        if pd.api.types.is_bool_dtype(column):
            column = column.map({True: words("yes"), False: words("no")})
        elif name in _TERMS:
            column = column.map({value: words.term(str(name), value) for value in column.unique()})
        columns[name] = column
    if "node" in columns and frame["node"].tolist() == frame["consumer"].tolist():
        del columns["node"]
    return pd.DataFrame(columns)
