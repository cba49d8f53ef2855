"""A planner's own rules."""

from renewal.inputs.scenario.base import Settings


class Rules(Settings):
    pass
