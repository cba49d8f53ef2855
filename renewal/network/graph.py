"""Shortest-path trees and blocks of an undirected graph that may have parallel edges and self-loops."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from renewal.network.forest import counts_to_root, roots_of
from solver_models.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Tree:
    """The shortest ways to the roots. A root, or a vertex out of reach, is its own parent by edge −1."""

    parent: Integers
    edge: Integers
    distance: Floats

    @cached_property
    def depth(self) -> Integers:
        return counts_to_root(self.parent, self.edge >= 0)

    def way_up(self, vertex: int) -> list[int]:
        """The vertices from this one to its root, both included."""
        way = [vertex]
        while self.edge[way[-1]] >= 0:
            way.append(int(self.parent[way[-1]]))
        return way

    def chords(self, ends: Integers) -> Integers:
        """The edges within reach that the tree leaves out: each closes one independent ring."""
        left_out = np.isfinite(self.distance[ends[:, 0]])
        left_out[self.edge[self.edge >= 0]] = False
        return np.flatnonzero(left_out)


def components(vertex_count: int, ends: Integers) -> Integers:
    """A label for each vertex, the same for those that the edges [edge, 2] join."""
    links = csr_array((np.ones(len(ends), bool), (ends[:, 0], ends[:, 1])), (vertex_count, vertex_count))
    labels: Integers = connected_components(links, directed=False)[1].astype(np.int64)
    return labels


def shortest_tree(vertex_count: int, ends: Integers, length: Floats, roots: Integers) -> Tree:
    """Dijkstra's tree; of parallel edges it takes the shortest."""
    by_length = np.argsort(length, kind="stable")
    keys, first = np.unique(_pair_keys(ends[by_length], vertex_count), return_index=True)
    kept = by_length[first]
    links = csr_array((length[kept], np.divmod(keys, vertex_count)), (vertex_count, vertex_count))
    distance, before, _ = dijkstra(
        links, directed=False, indices=roots, return_predecessors=True, min_only=True
    )
    children = np.flatnonzero(before >= 0)
    parent, edge = np.arange(vertex_count), np.full(vertex_count, -1)
    parent[children] = before[children]
    pairs = np.column_stack([children, parent[children]])
    edge[children] = kept[np.searchsorted(keys, _pair_keys(pairs, vertex_count))]
    return Tree(parent, edge, distance)


def tree_blocks(tree: Tree, ends: Integers) -> tuple[Integers, Integers]:
    """For each vertex, the block of the edge to its parent, and the vertex by which that block is entered.

    A block is named by one of its vertices. Each chord merges the blocks along the ring that it closes.
    """
    leader, entry, depth = list(range(len(tree.parent))), tree.parent.tolist(), tree.depth.tolist()
    for one, other in ends[tree.chords(ends)].tolist():
        met = []
        while one != other:
            if depth[one] < depth[other]:
                one, other = other, one
            while leader[one] != one:
                leader[one] = leader[leader[one]]
                one = leader[one]
            met.append(one)
            one = entry[one]
        for block in met:
            leader[block], entry[block] = met[-1], one
    block_of = roots_of(np.array(leader))
    return block_of, np.array(entry)[block_of]


def _pair_keys(ends: Integers, vertex_count: int) -> Integers:
    keys: Integers = ends.min(axis=1).astype(np.int64) * vertex_count + ends.max(axis=1)
    return keys
