"""Reading and checking a project's files."""

from renewal.inputs.loading import load, survey

__all__ = ["load", "survey"]
