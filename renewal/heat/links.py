"""Which reserve link to build for the consumers that no renewal can bring to the norm."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from renewal.heat.model import HeatModel
from renewal.heat.records import ReserveLink, ReserveLinks
from renewal.heat.system import require_heat_nodes
from renewal.inputs.editing import apply_edits
from renewal.inputs.project import Project, Table
from renewal.inputs.scenario.edits import Edits, Link
from renewal.messages import InputError, Notices, listed
from solver_models.arrays import Flags, Floats

_MILLION = 1e6
_NOISE = 1e-9


class _Shortfalls(NamedTuple):
    without_works: float
    unavoidable: float
    out_of_reach: Flags  # [consumer]


def rank_reserve_links(project: Project) -> ReserveLinks:
    """Try each row of `candidates` alone, and rank them by unavoidable shortfall removed per unit of cost."""
    require_heat_nodes(project)
    candidates = project.tables.get("candidates")
    if candidates is None or not len(candidates):
        raise InputError.of("heat.no_candidates")
    model = HeatModel(project)
    notices = model.notices
    links = list(_links(candidates, notices))
    notices.raise_errors()
    before, base = _shortfalls(model), _ready_for_links(model)
    _report(model, before, links)
    tried = [record for link in links if (record := _tried(base, link, before, notices)) is not None]
    tried.sort(
        key=lambda link: (-link.removed_per_million, -link.shortfall_removed_without_works / link.cost)
    )
    return ReserveLinks(
        currency=project.scenario.currency,
        shortfall=before.without_works,
        unavoidable_shortfall=before.unavoidable,
        out_of_reach=model.system.supplied[1].ids[before.out_of_reach].tolist(),
        links=[link.model_copy(update={"rank": rank}) for rank, link in enumerate(tried, 1)],
        warnings=[notice.text() for notice in notices],
        notices=list(notices),
    )


def _links(candidates: Table, notices: Notices) -> Iterator[Link]:
    for position, row in enumerate(candidates.frame.to_dict("records")):
        given = {key: value for key, value in row.items() if key in Link.model_fields and value == value}
        link = Link.model_validate({**given, "id": given.get("id") or str(position + 1)})
        if link.from_node == link.to_node:
            notices.error("heat.link_to_itself", candidates.place("to_node", position), node=link.to_node)
        yield link


def _shortfalls(model: HeatModel, *, linked: bool = False) -> _Shortfalls:
    """Over the norm years. At its best, each section has the fewest failures that any work can give it."""
    supply, options = model.supply, model.options()
    assert supply is not None
    if linked and supply.downtime is not None:
        # Any added pipe lowers p0 and with it every hazard; a link that serves nobody must not gain by that.
        supply = replace(supply, downtime=np.r_[supply.downtime[:-1], 0])
    failures = options.supply_failures[:, :, model.scenario.first_norm_offset :]
    best = failures.min(axis=1, where=options.allowed[:, :, None], initial=np.inf)

    def excess(by_year: Floats) -> Floats:
        total: Floats = np.maximum(supply.hazard(by_year) - supply.allowance[:, None], 0).sum(axis=1)
        return total

    left = excess(best)
    return _Shortfalls(float(supply.weight @ excess(failures[:, 0])), float(supply.weight @ left), left > 0)


def _ready_for_links(model: HeatModel) -> Project:
    """The project with its base rate settled, and without listed shares that a link would make untrue."""
    project, topology = model.project, model.system.supplied[0]
    tables = {name: table for name, table in project.tables.items() if name != "failures"}
    if (shares := tables.get("reserve_supply")) is not None:
        tables["reserve_supply"] = shares.only(
            np.isin(shares.texts("section"), model.section_ids[topology.on_ring])
        )
    reliability = project.scenario.reliability.model_copy(
        update={"base_rate_per_km_year": model.system.rates.base}
    )
    scenario = project.scenario.model_copy(update={"reliability": reliability})
    return replace(project, scenario=scenario, tables=tables, notices=())


def _report(model: HeatModel, before: _Shortfalls, links: list[Link]) -> None:
    notices = model.notices
    if model.scenario.reliability.method != "state" or not model.system.can_solve:
        notices.assume("heat.links_fully_backed")
    elif "reserve_supply" in model.project.tables:
        notices.assume("heat.links_keep_table")
    if unpriced := [link.id for link in links if link.cost is None]:
        notices.assume("heat.link_cost", links=listed(unpriced), action=model.actions[0].name)
    if not before.out_of_reach.any():
        notices.warn("heat.links_not_needed")


def _tried(base: Project, link: Link, before: _Shortfalls, notices: Notices) -> ReserveLink | None:
    """None where the network cannot work with the link; the notices say why."""
    # A candidate may well be numbered as some section is.
    edits = Edits(links=[link.model_copy(update={"id": f"+ {link.id}"})])
    try:
        model = HeatModel(
            apply_edits(replace(base, scenario=base.scenario.model_copy(update={"edits": edits})))
        )
    except InputError as error:
        notices.warn("heat.link_left_out", link=link.id)
        errors = (notice for notice in error.notices if notice.level == "error")
        notices.extend(notice.model_copy(update={"level": "warning"}) for notice in errors)
        return None
    if any(notice.code == "heat.not_converged" for notice in model.notices):
        notices.warn("heat.link_not_converged", link=link.id)
    after = _shortfalls(model, linked=True)
    cost = link.cost or max(float(model.price[-1, 0]), 1.0)
    removed = _difference(before.unavoidable, after.unavoidable)
    return ReserveLink(
        **link.model_dump(exclude={"cost"}),
        rank=0,
        cost=cost,
        shortfall_removed=removed,
        removed_per_million=removed / cost * _MILLION,
        shortfall_removed_without_works=_difference(before.without_works, after.without_works),
        consumers_lifted=model.system.supplied[1].ids[before.out_of_reach & ~after.out_of_reach].tolist(),
    )


def _difference(before: float, after: float) -> float:
    """Zero where only rounding parts them, so that noise does not decide a rank."""
    return 0.0 if abs(before - after) <= _NOISE * before else before - after
