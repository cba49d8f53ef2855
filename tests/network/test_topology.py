import networkx as nx
import numpy as np
import pytest

from renewal.network import SOURCE
from renewal.network.rings import ring_nodes
from tests.network.graphs import grid_ends, random_topology, supplied, topology


@pytest.mark.parametrize("seed", range(150))
def test_cuts_rings_and_distances_agree_with_brute_force(seed):
    network = random_topology(seed, most_nodes=25, most_chords=8)
    cut_off = ~supplied(network, ~np.eye(len(network.length_m), dtype=bool))
    assert np.array_equal(network.cuts.toarray(), cut_off.T)
    assert np.array_equal(network.on_ring, ~cut_off.any(axis=1))

    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(zip(*network.section_nodes.T, network.length_m, strict=True))
    graph.add_edges_from(network.connector_nodes.tolist(), weight=0)
    distance = nx.multi_source_dijkstra_path_length(graph, set(network.source_nodes))
    for consumer, node in enumerate(network.consumer_nodes):
        assert network.distance_m[consumer] == distance[node]
        assert network.length_m[network.supply_path(consumer)].sum() == distance[node]


@pytest.mark.parametrize("seed", range(150))
def test_blocks_agree_with_networkx(seed):
    network = random_topology(seed, most_nodes=25, most_chords=8)
    graph = nx.Graph()
    for section, (one, other) in enumerate(network.section_vertices.tolist()):
        graph.add_edges_from([(one, f"{section}"), (f"{section}", other)])
    expected = {
        frozenset(int(name) for name in block if isinstance(name, str))
        for block in nx.biconnected_components(graph)
        if len(block) > 2
    }
    assert {frozenset(block.sections.tolist()) for block in network.blocks} == expected
    for block in network.blocks:
        vertices = set(network.section_vertices[block.sections].ravel().tolist())
        for consumer, vertex in enumerate(network.consumer_vertices.tolist()):
            crossed = [step for step in nx.shortest_path(graph, SOURCE, vertex) if step in vertices]
            exits = set(network.exits[[consumer]].indices.tolist()) & vertices - {block.entry}
            assert exits == set(crossed[1:][-1:])
            assert crossed[:1] in ([], [block.entry])


def test_supply_path_runs_from_the_source():
    network = topology([(2, 1), (0, 1), (3, 2)], consumers=[3, 0])
    assert network.supply_path(0).tolist() == [1, 0, 2]
    assert network.supply_path(1).tolist() == []


def test_a_ring_that_no_source_reaches_serves_nobody():
    network = topology([(0, 1), (2, 3), (3, 4), (4, 2)], consumers=[1])
    assert network.connected.tolist() == [True, False, False, False]
    assert not network.on_ring.any()
    assert network.blocks == ()


def test_a_ring_is_spelled_in_order():
    network = topology([(0, 1), (2, 1), (3, 2), (3, 4), (1, 4)], [3], length_m=[1, 1, 1, 9, 1])
    assert ring_nodes(network, 3) == [1, 2, 3, 4, 1]


def test_a_deep_chain_needs_no_recursion():
    network = topology([(node, node + 1) for node in range(5000)], consumers=[5000, 2500])
    assert network.cuts.sum(axis=1).tolist() == [5000, 2500]


def test_a_grid_is_one_block():
    network = topology(grid_ends(100, 100), consumers=range(10_000))
    assert [len(block.sections) for block in network.blocks] == [19_800]
    assert network.cuts.nnz == 0
