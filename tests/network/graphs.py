"""Small networks for the tests, and answers found by brute force."""

import itertools

import numpy as np

from renewal.network import Topology


def topology(ends, consumers, sources=(0,), connectors=(), length_m=None):
    ends, connectors = np.array(ends).reshape(-1, 2), np.array(connectors, int).reshape(-1, 2)
    count = max(ends.max(), connectors.max(initial=0), *sources) + 1
    names = np.array([f"N{node}" for node in range(count)], object)
    length_m = np.ones(len(ends)) if length_m is None else np.array(length_m, float)
    return Topology(names, ends, connectors, np.array(consumers, int), np.array(sources), length_m)


def random_topology(seed, most_nodes=9, most_chords=5):
    """Connected, with parallel sections, self-loops, several sources and connectors now and then."""
    rng = np.random.default_rng(seed)
    count = rng.integers(3, most_nodes + 1)
    ends = [(rng.integers(max(0, node - 3), node), node) for node in range(1, count)]
    ends += rng.integers(count, size=(rng.integers(most_chords + 1), 2)).tolist()
    ends = rng.permutation(count)[rng.permuted(rng.permutation(np.array(ends)), axis=1)]
    return topology(
        ends,
        [*range(count), rng.integers(count)],
        rng.choice(count, rng.choice([1, 1, 2]), replace=False),
        rng.integers(count, size=(rng.choice([0, 0, 1]), 2)),
        rng.integers(0, 9, len(ends)),
    )


def grid_ends(rows, columns):
    node = np.arange(rows * columns).reshape(rows, columns)
    pairs = [(node[:, :-1], node[:, 1:]), (node[:-1], node[1:])]
    return np.vstack([np.column_stack([one.ravel(), other.ravel()]) for one, other in pairs])


def supplied(network, working):
    """[state, consumer] from [state, section], by flooding from the sources."""
    wet = np.zeros((len(working), len(network.node_names)), bool)
    wet[:, network.source_nodes] = True
    links = [*zip(network.section_nodes, working.T, strict=True)]
    links += [(ends, True) for ends in network.connector_nodes]
    before = -1
    while before < (before := wet.sum()):
        for (one, other), works in links:
            passes = works & (wet[:, one] | wet[:, other])
            wet[:, one] |= passes
            wet[:, other] |= passes
    return wet[:, network.consumer_nodes]


def enumerated_p(network, section_p):
    """[consumer]: the probability of supply, summed over every state of the sections."""
    working = np.array(list(itertools.product([True, False], repeat=len(section_p))))
    return np.where(working, section_p, 1 - section_p).prod(axis=1) @ supplied(network, working)
