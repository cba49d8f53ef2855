"""Units, and the tables of `norms.toml`."""

import tomllib
from pathlib import Path

HOURS_PER_YEAR = 8760
WATT_HOURS_PER_GCAL = 1.163e6
NORMS = tomllib.loads(Path(__file__).with_name("norms.toml").read_text(encoding="utf-8"))
