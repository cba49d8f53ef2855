"""Drawn lines joined into a network: ends that lie close together are one node."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from renewal.network.graph import components
from solver_models.arrays import Floats, Integers

# More neighbours than this to an end, on average, and the tolerance swallows the network.
_MOST_NEIGHBOURS = 50


class ToleranceTooWideError(Exception):
    pass


@dataclass(frozen=True, eq=False)
class Drawing:
    """Lines in metres. A line has one or more parts, and a part two or more vertices."""

    vertices_m: Floats  # [vertex, axis]
    part_ends: Integers  # [part, 2]: its first and last vertex
    line_of_part: Integers
    snap_m: float

    @cached_property
    def length_m(self) -> Floats:
        """[line]."""
        start, line = self._segments
        steps = np.linalg.norm(self.vertices_m[start + 1] - self.vertices_m[start], axis=1)
        return np.bincount(line, steps).astype(float)

    @cached_property
    def part_nodes(self) -> Integers:
        """[part, 2]: the node at each end, numbered as first met."""
        spots, spot_of_end = np.unique(self.vertices_m[self.part_ends.ravel()], axis=0, return_inverse=True)
        tree = KDTree(spots)
        if tree.count_neighbors(tree, self.snap_m) > _MOST_NEIGHBOURS * len(spots):
            raise ToleranceTooWideError
        group = components(len(spots), tree.query_pairs(self.snap_m, output_type="ndarray"))
        _, first, of_end = np.unique(group[spot_of_end.ravel()], return_index=True, return_inverse=True)
        return np.argsort(np.argsort(first))[of_end].reshape(-1, 2)

    @cached_property
    def node_vertex(self) -> Integers:
        """[node]: a vertex at which it lies."""
        return self.part_ends.ravel()[np.unique(self.part_nodes, return_index=True)[1]]

    def line_nodes(self) -> tuple[Integers, list[int]]:
        """[line, 2]: the nodes at its ends; and the lines whose parts do not follow one another."""
        starts = np.flatnonzero(np.diff(self.line_of_part, prepend=-1, append=-1))
        ends, parted = self.part_nodes[starts[:-1]], []
        for line in np.flatnonzero(np.diff(starts) > 1).tolist():
            nodes = self.part_nodes[starts[line] : starts[line + 1]].ravel()
            _, same, counts = np.unique(nodes, return_inverse=True, return_counts=True)
            loose = nodes[counts[same] == 1]
            if len(loose) > 2:
                parted.append(line)
            ends[line] = self._farthest_apart(loose if len(loose) > 1 else nodes)
        return ends, parted

    def nodes_at(self, points_m: Floats) -> Integers:
        """The node within the tolerance of each point, or −1."""
        distance, end = KDTree(self.vertices_m[self.part_ends.ravel()]).query(points_m)
        return np.where(distance <= self.snap_m, self.part_nodes.ravel()[end], -1)

    def near_misses(self, line_nodes: Integers, within_m: float) -> list[tuple[int, int, float]]:
        """Each line with a loose end close to a line that it does not meet, that line, and the gap."""
        loose_line, side = np.nonzero(np.bincount(line_nodes.ravel())[line_nodes] == 1)
        loose_m = self.vertices_m[self.node_vertex[line_nodes[loose_line, side]]]
        start, line = self._segments
        origin, along = self.vertices_m[start], self.vertices_m[start + 1] - self.vertices_m[start]
        squared = (along**2).sum(axis=1)
        around = KDTree(loose_m).query_ball_point(origin + along / 2, np.sqrt(squared) / 2 + within_m)
        segment = np.repeat(np.arange(len(start)), [len(found) for found in around])
        loose = np.array([end for found in around for end in found], int)
        offset = loose_m[loose] - origin[segment]
        share = (offset * along[segment]).sum(axis=1) / np.maximum(squared[segment], 1e-12)
        gap = np.linalg.norm(offset - np.clip(share, 0, 1)[:, None] * along[segment], axis=1)
        one, other = loose_line[loose], line[segment]
        meet = (line_nodes[one][:, :, None] == line_nodes[other][:, None, :]).any(axis=(1, 2))
        misses: dict[frozenset[int], tuple[int, int, float]] = {}
        for pair in sorted(np.flatnonzero((gap <= within_m) & ~meet), key=gap.__getitem__):
            miss = (int(one[pair]), int(other[pair]), float(gap[pair]))
            misses.setdefault(frozenset(miss[:2]), miss)
        return sorted(misses.values())

    @cached_property
    def _segments(self) -> tuple[Integers, Integers]:
        """The first vertex of each straight piece, and its line."""
        start = np.delete(np.arange(len(self.vertices_m)), self.part_ends[:, 1])
        return start, np.repeat(self.line_of_part, self.part_ends[:, 1] - self.part_ends[:, 0])

    def _farthest_apart(self, nodes: Integers) -> Integers:
        points = self.vertices_m[self.node_vertex[nodes]]
        one = np.linalg.norm(points - points[0], axis=1).argmax()
        other = np.linalg.norm(points - points[one], axis=1).argmax()
        return nodes[sorted([int(one), int(other)])]
