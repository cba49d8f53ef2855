"""Defaults that the command line shows without importing the engineering."""

DEFAULT_GAP = 0.005
DEFAULT_TIME_LIMIT_S = 60.0
