"""The table of options for track: admissible sequences of works, with their figures."""

from collections.abc import Callable

import numpy as np

from renewal.assets.model import OptionTable
from renewal.track.elements import GEOMETRY, RAILS
from renewal.track.sequences import Rhythm, Sequences
from renewal.track.wear import Wear, latest_work
from solver_models.arrays import Flags, Floats, Integers

_CELLS_AT_ONCE = 500_000
# Unless a limit is set, a short line shares out this many sequences, within these bounds for a section.
_SEQUENCES_A_LINE = 30_000
_SEQUENCES_A_SECTION = (150, 1500)
# Otherwise spare money would relay the same track again and again, to save next to nothing.
_LEAST_SHARE_OF_DUE_TO_REPEAT = 0.5


def option_table(wear: Wear, discount: Floats, years_since_work: Floats) -> OptionTable:
    """`years_since_work` [section] counts from the latest finished work to the plan's first year."""
    scenario = wear.line.scenario
    default_limit = int(np.clip(_SEQUENCES_A_LINE // len(years_since_work), *_SEQUENCES_A_SECTION))
    sequences = Sequences(
        scenario.years,
        scenario.track.least_interval_years,
        scenario.track.max_sequences or default_limit,
        np.flatnonzero(wear.is_capital).tolist(),
        np.flatnonzero(~wear.is_capital).tolist(),
    )
    offers, in_use, rhythm = _offers(wear, sequences)
    schedule, allowed = offers[rhythm], in_use[rhythm]
    life_of = [_lives_lived(offers, wear.resets(element)) for element in range(len(wear.line.elements))]
    table = OptionTable(
        schedule, allowed, np.zeros(allowed.shape), np.zeros(schedule.shape), np.zeros(allowed.shape)
    )
    lives = sequences.as_schedules([(), *sequences.singles])
    step = max(1, _CELLS_AT_ONCE // max(schedule[0].size, len(lives) * len(discount)))
    for start in range(0, len(schedule), step):
        sections = np.arange(start, min(start + step, len(schedule)))
        _fill(table, wear, sections, lives, [life[rhythm[sections]] for life in life_of], discount)
        too_soon = years_since_work[sections, None] + np.arange(scenario.years) < sequences.least_interval
        tamped = np.append(False, ~wear.is_capital)[schedule[sections]]
        allowed[sections] &= ~(tamped & too_soon[:, None, :]).any(axis=2)
    return table


def _offers(wear: Wear, sequences: Sequences) -> tuple[Integers, Flags, Integers]:
    """Schedules as [rhythm, option, year], which options are in use, and each section's rhythm."""
    line = wear.line
    needs_mt = (line.due_mt, line.tamping_mt, line.tamping_mt - line.clock_mt[:, GEOMETRY])
    needs = np.column_stack([line.years_to_carry(tonnage_mt) for tonnage_mt in needs_mt])
    needs = np.clip(np.nan_to_num(needs, nan=sequences.years), 0, sequences.years).astype(int)
    rhythms, of_section = np.unique(needs, axis=0, return_inverse=True)
    offers = [sequences.schedules(Rhythm(*rhythm)) for rhythm in rhythms.tolist()]
    counts = np.array([len(offer) for offer in offers])
    padded = np.array([np.pad(offer, ((0, counts.max() - len(offer)), (0, 0))) for offer in offers])
    return padded, np.arange(counts.max()) < counts[:, None], of_section.ravel()


def _fill(
    table: OptionTable,
    wear: Wear,
    sections: Integers,
    lives: Integers,
    life_of: list[Integers],
    discount: Floats,
) -> None:
    """An element's year depends only on its latest work, so sequences are pieced together from `lives`."""
    line, schedule, years = wear.line, table.schedule[sections], lives.shape[1]
    length_km = line.sections.numbers("length_m")[sections, None] / 1000
    for element, life in enumerate(life_of):
        worn = wear.under(element, np.repeat(sections, len(lives)), np.tile(lives, (len(sections), 1)))
        pieced = _piecer(life, len(lives))
        loss = worn.damage * discount
        loss[:, years - 1] += loss[:, years:].sum(axis=1)
        table.loss[sections] += pieced(loss).sum(axis=2) * length_km
        if element == RAILS:
            table.supply_failures[sections] = pieced(worn.failures) * length_km[:, :, None]
            table.overdue[sections] = pieced(wear.overdue_mt(np.repeat(sections, len(lives)), worn)).sum(
                axis=2
            )
            table.allowed[sections] &= ~_repairs_too_early(wear, sections, schedule, pieced(worn.clock_mt))


def _lives_lived(schedule: Integers, resets: Flags) -> Integers:
    """[…, plan year]: the position among the lives of the latest work that resets the element."""
    work_year, action = latest_work(schedule, resets)
    return np.where(action < 0, 0, 1 + action * schedule.shape[-1] + work_year)


def _piecer(life: Integers, lives: int) -> Callable[[Floats], Floats]:
    """Turns figures as [section × life, year] into [section, option, plan year]."""
    sections, _, years = life.shape
    cells = (life + lives * np.arange(sections)[:, None, None]) * years + np.arange(years)
    return lambda by_life: by_life[:, :years].take(cells)


def _repairs_too_early(wear: Wear, sections: Integers, schedule: Integers, clock_mt: Floats) -> Flags:
    """[section, option]: whether a capital repair comes in a year that would end below the least tonnage."""
    line = wear.line
    annual_mt = line.annual_mt[sections, None, None]
    before_mt = np.roll(clock_mt, 1, axis=2) + annual_mt
    before_mt[:, :, 0] = line.clock_mt[sections, RAILS, None]
    repaired, end_mt = np.append(False, wear.is_capital)[schedule], before_mt + annual_mt
    young = end_mt < line.scenario.track.least_repair_tonnage_mt
    repeated = repaired.cumsum(axis=2, dtype=np.int8) > 1
    young |= repeated & (end_mt < _LEAST_SHARE_OF_DUE_TO_REPEAT * line.due_mt[sections, None, None])
    return np.asarray((young & repaired).any(axis=2))
