"""Bounds on what reading may take."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """Beyond them reading stops: `inputs.too_many_rows`, `inputs.too_large`, `inputs.too_many_years`."""

    rows: int = 5_000_000  # of one table
    unpacked_bytes: int = 2_000_000_000  # of one file, unpacked
    years: int = 50  # of a plan


DEFAULT_LIMITS = Limits()
