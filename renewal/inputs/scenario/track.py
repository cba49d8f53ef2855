"""Settings that only track reads."""

from renewal.inputs.scenario.base import Settings


class Track(Settings):
    pass
