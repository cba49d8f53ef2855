"""What-if edits of the network."""

from renewal.inputs.scenario.base import Settings


class Edits(Settings):
    pass
