"""Topology: who depends on which section, and where things lie on a map."""

from renewal.network.loops import equivalents, loops_of
from renewal.network.rings import report_rings
from renewal.network.topology import SOURCE, Topology, topology_of

__all__ = ["SOURCE", "Topology", "equivalents", "loops_of", "report_rings", "topology_of"]
