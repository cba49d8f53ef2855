"""Topology: who depends on which section, and where things lie on a map."""

from renewal.network.rings import report_rings
from renewal.network.topology import SOURCE, Block, Topology, topology_of

__all__ = ["SOURCE", "Block", "Topology", "report_rings", "topology_of"]
