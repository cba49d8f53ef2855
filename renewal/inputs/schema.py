"""Every key of the scenario, as a flat list: for suggestions and for the manual."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from renewal.inputs.scenario import Scenario

# In a path, these stand for a position in a list and for a name that the user chooses.
ANY_POSITION, ANY_NAME = "[]", "*"


class Key(NamedTuple):
    path: tuple[str, ...]
    field: FieldInfo
    is_table: bool


@cache
def scenario_keys() -> tuple[Key, ...]:
    return tuple(_keys(Scenario, ()))


def _keys(model: type[BaseModel], parent: tuple[str, ...]) -> Iterator[Key]:
    for name, field in model.model_fields.items():
        path = (*parent, field.alias or name)
        inner = list(_models_in(field.annotation, path))
        yield Key(path, field, bool(inner))
        for inner_model, inner_path in inner:
            yield from _keys(inner_model, inner_path)


def _models_in(annotation: Any, path: tuple[str, ...]) -> Iterator[tuple[type[BaseModel], tuple[str, ...]]]:
    origin = get_origin(annotation)
    if origin is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation, path
    step = [ANY_POSITION] if origin is list else [ANY_NAME] if origin is dict else []
    for argument in get_args(annotation):
        yield from _models_in(argument, (*path, *step))
