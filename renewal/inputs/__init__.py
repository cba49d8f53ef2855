"""Reading and checking a project's files."""

from renewal.inputs.loading import load

__all__ = ["load"]
