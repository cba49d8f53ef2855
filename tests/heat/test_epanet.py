"""Flows against EPANET, with and without a failed section."""

import csv

import numpy as np
import pytest

import renewal
from renewal.heat.outage import outage
from tests.heat.epanet import TwoPipes
from tests.heat.networks import heat_project, house, mesh, pipe
from tests.support import shared_path

# A flow near zero has no meaningful relative error: it is held to this share of the largest flow.
STILL_SHARE = 5e-4


def assert_flows_agree(found, expected):
    largest = max(map(abs, expected.values()))
    wanted = [expected[name] for name in found]
    np.testing.assert_allclose(list(found.values()), wanted, rtol=0.01, atol=STILL_SHARE * largest)


def compare(folder, sections, consumers, heads_m):
    """Returns the least q over all failures of rings."""
    hydraulics = {"head_m": heads_m, "whole_share": 1}
    project = heat_project(
        folder / "project", sections, consumers, sources=list(heads_m), hydraulics=hydraulics
    )
    oracle, least = TwoPipes(folder, sections, consumers, heads_m), 1
    design = renewal.assess(project).sections.set_index("id")["design_flow_t_h"]
    assert_flows_agree(design.to_dict(), oracle.design_t_h)
    for section in sections:
        result = outage(project, section["id"])
        if result.on_ring:
            flows, shares = oracle.without(section["id"])
            assert result.basis == "hydraulics"
            assert_flows_agree({flow.id: flow.flow_t_h for flow in result.flows}, flows)
            found = {consumer.id: consumer.share for consumer in result.consumers}
            np.testing.assert_allclose(
                [found.get(row["id"], 1) for row in consumers], shares.clip(max=1), rtol=0.01
            )
            least = min(least, shares.min())
    return least


@pytest.mark.parametrize(
    ("seed", "heads_m"),
    [(1, {"S": 150}), (2, {"S": 90}), (3, {"S": 40, "T": 35}), (4, {"S": 30, "T": 30, "U": 28})],
)
def test_made_up_meshes(tmp_path, seed, heads_m):
    assert compare(tmp_path, *mesh(seed, sources=list(heads_m)), heads_m) < 0.97


def test_rings_in_a_row_behind_a_main(tmp_path):
    sizes = {"SA": 250, "AB": 200, "AC": 80, "CB": 80, "BD": 200, "DE": 150, "DF": 50, "FE": 50, "AG": 100}
    sections = [pipe(*name, 300, size, roughness_mm=0.5) for name, size in sizes.items()]
    consumers = [house("B", 2), house("C", 0.3), house("E", 3), house("G", 1)]
    assert compare(tmp_path, sections, consumers, {"S": 50}) < 0.2


def test_the_published_network_of_32_nodes(tmp_path):
    folder = shared_path("real/heat_32node")
    pipes, nodes = (
        list(csv.DictReader((folder / name).read_text("utf-8-sig").splitlines()))
        for name in ("pipes.csv", "nodes.csv")
    )
    sections = [
        pipe(row["From"], row["To"], row["L_m"], row["diameter"], id=row["No"], roughness_mm=row["u_p"])
        for row in pipes
    ]
    # Loads that give the published flows of the consumers, in kg/s, between 130 and 70 °C.
    consumers = [
        house(row["No"], float(row["mass_flow"]) * 60 * 3.6e-3) for row in nodes if float(row["Hd_MW"])
    ]
    assert compare(tmp_path, sections, consumers, {"1": 40, "31": 40, "32": 40}) < 0.9
