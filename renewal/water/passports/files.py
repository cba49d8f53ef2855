"""Reading and checking the built-in passports and a utility's own."""

import tomllib
from functools import cache

from pydantic import ValidationError

from renewal.inputs.catalogue import catalogue
from renewal.inputs.files.decoding import decode
from renewal.inputs.project import Project
from renewal.messages import InputError, Notices, Place, listed
from renewal.water.defaults import DATA_FOLDER
from renewal.water.passports.schema import Passport, Scale
from renewal.water.passports.scoring import AGE_COLUMN, FLAG_NAMES, value_key

_NUMERIC_TYPES = ("number", "integer", "diameter", "year")
_ERROR_CODES = {
    "passport_bands": "water.passport_bands",
    "passport_scale": "water.passport_scale",
    "extra_forbidden": "water.passport_unknown_key",
    "missing": "water.passport_missing_key",
}


def passport_of(project: Project, notices: Notices) -> Passport:
    """The passport that the scenario names, or else the kind's."""
    name = project.scenario.water.passport
    if name is None:
        return built_in_passport(project.scenario.kind)
    place = Place(name)
    own = _parsed(decode(project.attachments[name], name, notices), place)
    passport = _extended(own)
    inherited = built_in_passport(own.extends).factors if own.extends else {}
    for factor in sorted(set(own.leave_out) - set(inherited)):
        notices.error("water.passport_leave_out", place, name=factor, known=listed(inherited, most=20))
    if not passport.factors:
        notices.error("water.passport_empty", place)
    groups = {f"factors.{name}": factor.scales for name, factor in passport.factors.items()}
    for key, scales in {**groups, "thresholds": passport.thresholds}.items():
        for scale in scales:
            _check_scale(scale, key, project, place, notices)
    notices.raise_errors()
    return passport


@cache
def built_in_passport(name: str) -> Passport:
    folder = DATA_FOLDER / name
    path = folder / "passport.toml" if folder.is_dir() else folder.with_suffix(".toml")
    return _extended(Passport.model_validate(tomllib.loads(path.read_text("utf-8"))))


def _parsed(text: str, place: Place) -> Passport:
    try:
        return Passport.model_validate(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError.of("water.passport_syntax", place, reason=str(error)) from None
    except ValidationError as error:
        notices = Notices()
        for fault in error.errors():
            key = ".".join(str(part + 1) if isinstance(part, int) else part for part in fault["loc"])
            code = _ERROR_CODES.get(fault["type"], "water.passport_bad_value")
            notices.error(code, place, key=key, reason=fault["msg"])
        raise InputError(notices) from None


def _extended(passport: Passport) -> Passport:
    """With whatever it does not replace taken from the passport that it extends."""
    if passport.extends is None:
        return passport
    base = built_in_passport(passport.extends)
    kept = {name: factor for name, factor in base.factors.items() if name not in passport.leave_out}
    replaced = {key: getattr(passport, key) for key in {"thresholds", "verdicts"} & passport.model_fields_set}
    return base.model_copy(update={"factors": {**kept, **passport.factors}, **replaced})


def _check_scale(scale: Scale, key: str, project: Project, place: Place, notices: Notices) -> None:
    """A scale that could never give points is a mistake, not a factor that happens to be unknown."""
    columns = {column.name: column for column in catalogue()["sections"].columns_for(project.scenario.kind)}
    numeric = [AGE_COLUMN, *(name for name, column in columns.items() if column.type in _NUMERIC_TYPES)]
    named = [name for name in columns if name not in numeric]
    if scale.bands and scale.column not in numeric:
        notices.error("water.passport_column", place, key=key, name=scale.column, known=listed(numeric, 40))
    for name, values in [
        *scale.when.items(),
        *([(scale.column, list(scale.values))] if scale.values else []),
    ]:
        if name not in named:
            notices.error("water.passport_column", place, key=key, name=name, known=listed(named, 40))
            continue
        is_flag = columns[name].type == "flag"
        own = [] if is_flag else [text for text in dict.fromkeys(project.sections.texts(name)) if text]
        usual = FLAG_NAMES if is_flag else tuple(columns[name].values)
        keys = {value_key(name, text) for text in (*usual, *own)}
        if strange := [text for text in values if value_key(name, text) not in keys]:
            known = listed(usual or own, 20) or "–"
            notices.warn("water.passport_values", place, key=key, names=listed(strange), known=known)
