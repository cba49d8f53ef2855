"""The models shipped with WNTR and pystorms, against WNTR's reader and NetworkX."""

import re

import networkx as nx
import pytest

import renewal
from renewal.network import topology_of
from renewal.network.geometry import geometry_of
from tests.support import shared_path, write_project

MODELS = ["epanet/Net3", "epanet/ky4", "epanet/Net6", "swmm/alpha", "swmm/beta"]


def load(model, folder, **scenario):
    kind = "water" if model.startswith("epanet") else "gravity_sewer"
    write_project(folder, {"kind": kind, "tables": {"sections": {"file": "model.inp"}}, **scenario})
    (folder / "model.inp").write_bytes(shared_path(f"real/{model}.inp").read_bytes())
    return renewal.load(folder)


def by_wntr(path):
    model = pytest.importorskip("wntr").network.WaterNetworkModel(str(path))
    links = {name: (link.start_node_name, link.end_node_name) for name, link in model.links()}
    lengths = {name: pipe.length for name, pipe in model.pipes()}
    return links, lengths, model.reservoir_name_list + model.tank_name_list


def by_splitting(path):
    _, *pieces = re.split(r"^\[(\w+)\]", re.sub(";.*", "", path.read_text()), flags=re.MULTILINE)
    rows = {
        part: [line.split() for line in text.splitlines() if line.strip()]
        for part, text in zip(pieces[::2], pieces[1::2], strict=True)
    }
    links = {row[0]: row[1:3] for part in ("CONDUITS", "PUMPS", "ORIFICES", "WEIRS") for row in rows[part]}
    lengths = {row[0]: float(row[3]) * 0.3048 for row in rows["CONDUITS"]}
    return links, lengths, [row[0] for row in rows["OUTFALLS"]]


@pytest.mark.parametrize("model", MODELS)
def test_pipes_lengths_and_cuts_agree_with_independent_tools(model, tmp_path):
    project = load(model, tmp_path)
    oracle = by_wntr if model.startswith("epanet") else by_splitting
    links, lengths, sources = oracle(tmp_path / "model.inp")
    ids = project.sections.texts("id")
    assert dict(zip(ids, project.sections.numbers("length_m"), strict=True)) == pytest.approx(lengths)

    # Each link is a vertex of its own, so that parallel pipes stay apart.
    graph = nx.Graph([(("link", name), node) for name, ends in links.items() for node in ends])
    graph.add_edges_from(("supply", source) for source in sources)
    bridges = {end for bridge in nx.bridges(graph) for end in bridge}
    cutting = {("link", name) for name in lengths} & bridges
    paths = nx.single_source_shortest_path(graph, "supply")
    cuts = topology_of(project).cuts.tolil().rows
    assert any(cuts)
    for node, found in zip(project.tables["consumers"].texts("node"), cuts, strict=True):
        assert {("link", name) for name in ids[found]} == cutting.intersection(paths[node])
    assert geometry_of(project).coordinates == "plane"


@pytest.mark.parametrize("model", MODELS)
def test_a_model_without_years_is_planned_within_budget(model, tmp_path):
    objectives = set()  # the search may stop once it has bettered its first plan
    plan = renewal.plan(
        load(model, tmp_path, budget=30e6, years=2),
        gap=0.02,
        on_progress=lambda progress: objectives.add(progress.objective),
        should_stop=lambda: len(objectives - {None}) > 1,
    )
    assert plan.works
    assert any("no year of laying" in warning for warning in plan.warnings)
    assert all(year.spend <= 30e6 for year in plan.years)
