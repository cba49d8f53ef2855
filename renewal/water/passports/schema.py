"""The form of a passport file."""

import re
from typing import Annotated, Any, Literal, TypeVar

import numpy as np
from pydantic import AfterValidator, Field, model_validator
from pydantic_core import PydanticCustomError

from renewal.inputs.scenario.base import Settings
from solver_models.arrays import Floats

Points = Annotated[float, Field(ge=-1e9, le=1e9)]
_Value = TypeVar("_Value")
_BAND = re.compile(r"(<=?)\s*(-?\d+(?:\.\d+)?)")
_LAST_BAND = "more"


def band_limits(bands: dict[str, Any]) -> Floats:
    """The greatest value in each band: `"<= 2"`, `"< 2"` or, last, `more`."""
    limits = []
    for name in bands:
        band = _BAND.fullmatch(name.strip())
        if band is None:
            limits.append(np.inf if name == _LAST_BAND else np.nan)
        else:
            limits.append(float(band[2]) if band[1] == "<=" else np.nextafter(float(band[2]), -np.inf))
    return np.array(limits)


def _rising(bands: dict[str, _Value]) -> dict[str, _Value]:
    limits = band_limits(bands)
    if not len(limits) or np.isnan(limits).any() or (np.diff(limits) <= 0).any():
        raise PydanticCustomError("passport_bands", "bands")
    return bands


class Scale(Settings):
    """Points by the `bands` of a number or by named `values`, for the sections that meet `when`."""

    column: str
    when: dict[str, list[str]] = Field({})
    bands: Annotated[dict[str, Points], AfterValidator(_rising)] = Field({})
    values: dict[str, Points] = Field({})

    @model_validator(mode="after")
    def _bands_or_values(self) -> "Scale":
        if bool(self.bands) == bool(self.values):
            raise PydanticCustomError("passport_scale", "bands or values")
        return self

    @property
    def points(self) -> Floats:
        return np.array(list((self.bands or self.values).values()))


class Factor(Settings):
    scales: Annotated[list[Scale], Field(min_length=1, max_length=50)]
    combine: Literal["highest", "sum"] = "highest"
    unknown: Points | None = None  # by default the middle of the range


class Passport(Settings):
    format_version: Literal[1] = 1
    extends: Literal["water", "pressure_sewer", "gravity_sewer", "pressure_pipes"] | None = None
    leave_out: list[str] = Field([])  # factors of the passport that it extends
    factors: Annotated[dict[str, Factor], Field(max_length=50)] = Field({})
    thresholds: Annotated[list[Scale], Field(max_length=50)] = Field([])
    verdicts: Annotated[dict[str, str], AfterValidator(_rising)] = Field({})
