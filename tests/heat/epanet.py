"""The same network in EPANET, with its supply and return pipes apart, as an independent solver."""

import math

import numpy as np
from wntr.epanet.toolkit import ENepanet

# Water at 100 °C, the mean of 130 and 70 °C, from the steam tables.
DENSITY_KG_M3 = 958.35
VISCOSITY_M2_S = 0.294e-6
EPANET_VISCOSITY_M2_S = 1.022e-6
_FLOW, _HEAD = 8, 10
_VALVE_M = 0.1


class TwoPipes:
    def __init__(self, folder, sections, consumers, heads_m):
        self.folder, self.sections, self.consumers, self.heads_m = folder, sections, consumers, heads_m
        self.demand_l_s = np.array([row["load_gcal_h"] for row in consumers]) * 1e6 / 60 / 3.6 / DENSITY_KG_M3
        self.design_t_h, self.design_head_m = self._solve([], self.demand_l_s)

    def without(self, failed):
        """Flows in t/h by section, and each consumer's q, with the consumers as throttles."""
        speed = self.demand_l_s / 1000 / (math.pi / 4 * _VALVE_M**2)
        factors = self.design_head_m * 2 * 9.81 / speed**2
        valves = [
            f"v{number} s{row['node']} r{row['node']} {1000 * _VALVE_M} TCV {factor}"
            for number, (row, factor) in enumerate(zip(self.consumers, factors, strict=True))
        ]
        flows, head_m = self._solve(valves, 0 * self.demand_l_s, failed)
        return flows, np.sqrt(head_m / self.design_head_m)

    def _solve(self, valves, demand_l_s, failed=None):
        path = self.folder / "network.inp"
        path.write_text("\n".join(self._lines(valves, demand_l_s, failed)), encoding="ascii")
        epanet = ENepanet()
        epanet.ENopen(str(path), str(path.with_suffix(".rpt")), "")
        epanet.ENopenH()
        epanet.ENinitH(0)
        epanet.ENrunH()
        flows = {
            row["id"]: epanet.ENgetlinkvalue(epanet.ENgetlinkindex(f"s{row['id']}"), _FLOW)
            * 3.6e-3
            * DENSITY_KG_M3
            for row in self.sections
        }
        supply, back = (
            np.array(
                [
                    epanet.ENgetnodevalue(epanet.ENgetnodeindex(side + row["node"]), _HEAD)
                    for row in self.consumers
                ]
            )
            for side in "sr"
        )
        epanet.ENcloseH()
        epanet.ENclose()
        return flows, supply - back

    def _lines(self, valves, demand_l_s, failed):
        drawn = dict(zip((row["node"] for row in self.consumers), demand_l_s, strict=True))
        nodes = {row[end] for row in self.sections for end in ("from_node", "to_node")} - set(self.heads_m)
        for side, sign in (("s", 1), ("r", -1)):
            yield "[JUNCTIONS]"
            yield from (f"{side}{node} 0 {sign * drawn.get(node, 0)}" for node in sorted(nodes))
        for side, sign in (("s", 1), ("r", -1)):
            yield "[RESERVOIRS]"
            yield from (f"{side}{node} {200 + sign * head / 2}" for node, head in self.heads_m.items())
        yield "[PIPES]"
        for row in self.sections:
            figures = f"{row['length_m']} {row['diameter_mm']} {row['roughness_mm']} 0"
            status = "Closed" if row["id"] == failed else "Open"
            for side in "sr":
                yield f"{side}{row['id']} {side}{row['from_node']} {side}{row['to_node']} {figures} {status}"
        yield from ("[VALVES]", *valves, "[OPTIONS]", "Units LPS", "Headloss D-W", "Accuracy 0.00001")
        yield from (f"Viscosity {VISCOSITY_M2_S / EPANET_VISCOSITY_M2_S}", "[END]", "")
