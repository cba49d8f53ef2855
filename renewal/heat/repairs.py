"""How long a failed section takes to repair."""

import numpy as np

from renewal.heat.climate import SCENARIO
from renewal.inputs.catalogue import catalogue
from renewal.inputs.names import word_key
from renewal.inputs.project import Table
from renewal.inputs.scenario.heat import Heat
from renewal.messages import Notices, listed
from solver_models.arrays import Floats

_DEFAULT_SPACING_KM = 1.0
_DOUBTFUL_SPACING_KM = 5.0


def repair_hours(sections: Table, settings: Heat, notices: Notices) -> Floats:
    """The register's `repair_h`, or else Sokolov's z = a [1 + (b − c l) D^1.2], l in km and D in metres."""
    computed = np.isnan(sections.numbers("repair_h"))
    default_m = np.minimum(sections.numbers("length_m"), 1000 * _DEFAULT_SPACING_KM)
    spacing_km = sections.numbers("valve_spacing_m", default_m) / 1000
    a, b, c = _constants(sections, settings, notices)
    bracket = b - c * spacing_km
    ids = sections.texts("id")
    absurd = computed & (bracket <= 0)
    doubtful = computed & ~absurd & (spacing_km > _DOUBTFUL_SPACING_KM)
    for report, code, flags in (
        (notices.error, "heat.valves_too_far", absurd),
        (notices.warn, "heat.valves_far", doubtful),
    ):
        if flags.any():
            place = sections.place("valve_spacing_m", int(flags.argmax()))
            report(code, place, count=flags.sum(), sections=listed(ids[flags]))
    unknown = computed & np.isnan(sections.numbers("valve_spacing_m"))
    if unknown.any():
        notices.assume("heat.default_valves", count=unknown.sum())
    return sections.numbers("repair_h", a * (1 + bracket * (sections.numbers("diameter_mm") / 1000) ** 1.2))


def _constants(sections: Table, settings: Heat, notices: Notices) -> Floats:
    """[a b c, section]; a kind of laying takes the constants that it leaves out from the general ones."""
    general = settings.repair.model_dump()
    constants = np.tile(list(general.values()), (len(sections), 1))
    laying = sections.texts("laying")
    for name, own in settings.repair_by_laying.items():
        matches = np.isin(laying, [kind for kind in set(laying) if word_key(name) in _spellings(kind)])
        if not matches.any():
            notices.warn(
                "heat.unknown_laying", SCENARIO, laying=name, known=listed(sorted(set(laying) - {""}))
            )
        constants[matches] = list((general | own.model_dump(exclude_unset=True)).values())
    return constants.T


def _spellings(laying: str) -> set[str]:
    """Reading has replaced the register's word by the catalogue's; the scenario may use either."""
    synonyms = catalogue()["sections"].columns["laying"].values.get(laying, ())
    return {word_key(name) for name in (laying, *synonyms)}
