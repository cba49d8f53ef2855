"""What a plan rests on: its method, settings, prices and assumptions."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from renewal.inputs.scenario.money import Action
from renewal.kinds import KINDS
from renewal.messages import listed, translate
from renewal.messages.texts import Value
from renewal.reports.documents.dossier import Dossier
from renewal.reports.documents.listings import Listing
from renewal.reports.documents.wording import Wording

# Shown in rows or tables of their own, or of no bearing on the figures.
_SHOWN_ELSEWHERE = (
    *("kind", "first_year", "years", "appraisal_years", "discount_rate", "objective", "budget", "currency"),
    *("prices", "actions", "tables", "sources", "reliability.target", "reliability.from_year"),
)
_MOST_ITEMS = 30


def method(dossier: Dossier) -> list[str]:
    """Paragraphs: how the kind's failures are forecast, then how works are chosen."""
    words, scenario = dossier.words, dossier.scenario
    values: dict[str, Value] = {
        "method": words.term("heat_method", scenario.reliability.method),
        "cap": scenario.reliability.age_cap,
    }
    names = (f"method_{scenario.kind}", "method_damage", "method_choice")
    return [words(name, **values) for name in names if words.knows(name)]


def settings(dossier: Dossier) -> Listing:
    """The main settings by name, then every other that is not at its default, the rarer by its key."""
    words, scenario = dossier.words, dossier.scenario
    main = {
        "years": f"{scenario.first_year}–{scenario.plan_years[-1]}",
        "appraisal_years": str(scenario.appraisal_years),
        "discount_rate": words.exact(100 * scenario.discount_rate),
        "objective": translate(f"planning.objective_{scenario.objective}", words.language),
    }
    if dossier.has_consumers:
        main["target"] = words.exact(scenario.reliability.target)
        main["from_year"] = str(scenario.first_year + scenario.first_norm_offset)
        ends = "outfalls" if KINDS[scenario.kind].drains else "sources"
        main[ends] = listed(dossier.project.sources, _MOST_ITEMS)
    rows = [(words(f"setting_{name}"), value) for name, value in main.items()]
    rows += [
        (words(f"price_{name}") if words.knows(f"price_{name}") else name, _by_diameter(price, words))
        for name, price in dossier.model.prices.model_dump(exclude_none=True).items()
    ]
    rows += [
        (words("action_terms", action=words.term("action", action.name)), _action_terms(action, words))
        for action in dossier.model.actions
    ]
    rows += _flattened(scenario.model_dump(exclude_defaults=True), words)
    return Listing("settings", pd.DataFrame(rows, columns=["setting", "value"]))


def notices(dossier: Dossier) -> Listing:
    """Warnings first."""
    language = dossier.words.language
    ordered = sorted(dossier.plan.notices, key=lambda notice: notice.level == "assumption")
    rows = [(translate(f"common.{notice.level}", language), notice.text(language)) for notice in ordered]
    return Listing("notices", pd.DataFrame(rows, columns=["level", "notice"]).drop_duplicates())


def _by_diameter(price: float | Mapping[float, float], words: Wording) -> str:
    if not isinstance(price, Mapping):
        return words.exact(price)
    return "; ".join(
        words("at_diameter", diameter=words.exact(diameter), value=words.exact(price[diameter]))
        for diameter in sorted(price)
    )


def _action_terms(action: Action, words: Wording) -> str:
    given = action.model_dump(exclude_defaults=True)
    return " ".join(
        words(f"action_{name}_is", value=_by_diameter(value, words))
        for name, value in given.items()
        if words.knows(f"action_{name}_is")
    )


def _flattened(table: Mapping[str, Any], words: Wording, prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in table.items():
        key = prefix + name
        if key in _SHOWN_ELSEWHERE:
            continue
        if isinstance(value, Mapping) and not prefix:
            yield from _flattened(value, words, f"{key}.")
        else:
            label = f"setting_{key.replace('.', '_')}"
            yield words(label if words.knows(label) else "setting_key", key=key), _spelled(value, words)


def _spelled(value: object, words: Wording) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{_spelled(name, words)}: {_spelled(item, words)}" for name, item in value.items())
        return f"({'; '.join(pairs)})"
    if isinstance(value, list | tuple):
        rest = f" … (+{len(value) - _MOST_ITEMS})" * (len(value) > _MOST_ITEMS)
        return "; ".join(_spelled(item, words) for item in value[:_MOST_ITEMS]) + rest
    if isinstance(value, bool):
        return words("yes" if value else "no")
    return words.exact(value) if isinstance(value, float) else str(value)
