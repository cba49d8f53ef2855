"""What a network file gives."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from solver_models.arrays import Integers


@dataclass(frozen=True, eq=False)
class NetworkFile:
    """Raw tables by name, to be matched to the catalogue and checked like any others."""

    tables: Mapping[str, pd.DataFrame]
    rows: Mapping[str, Integers]  # each row's line in the file; in GeoJSON, its feature's number
    sources: tuple[str, ...] = ()
    fallback: pd.DataFrame | None = None  # columns of `sections` to use where the file gives none
    drains: bool = False  # it can only be a sewer
