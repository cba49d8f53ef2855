"""Schematic positions for a network that has no coordinates."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from renewal.network.graph import components, shortest_tree
from solver_models.arrays import Floats, Integers, Texts

_MARGIN = 0.08  # between districts, as a share of a district's size
_DASH = 0.8  # the share of its cell that a section takes in a grid
_PAGE_STRETCH = 1.4  # the page's width to that of a square


class _Box(NamedTuple):
    """How far a branch reaches from its first node: ahead, to its left and to its right."""

    ahead: float
    left: float
    right: float


def tree_layout(node_count: int, ends: Integers, sources: Integers) -> Floats:
    """[node, 2]: each source's district drawn like streets, the districts side by side.

    The largest branch goes straight on and the others turn off it to either side, each with room of its
    own, so that lines cross only where they close a ring.
    """
    piece = components(node_count, ends)
    pieces, first_nodes = np.unique(piece, return_index=True)
    roots = np.union1d(sources, first_nodes[~np.isin(pieces, piece[sources])])
    tree = shortest_tree(node_count, ends, np.ones(len(ends)), roots)
    outwards, parent = np.argsort(tree.depth, kind="stable").tolist(), tree.parent.tolist()
    streets = _Streets(parent, outwards[len(roots) :])
    for node in reversed(outwards):
        if streets.straight_on[parent[node]] != node:
            streets.lay(node)
    boxes = np.array([streets.boxes[root] for root in roots])
    corners = _side_by_side(np.column_stack([boxes[:, 0], boxes[:, 1] + boxes[:, 2]]))
    place = dict(zip(roots.tolist(), (corners @ [1, 1j] - 1j * boxes[:, 1]).tolist(), strict=True))
    heading = [1 + 0j] * node_count
    for node in outwards[len(roots) :]:
        place[node] = place[parent[node]] + heading[parent[node]] * streets.step[node]
        heading[node] = heading[parent[node]] * streets.turn[node]
    points = np.array([place[node] for node in range(node_count)])
    return np.column_stack([points.real, points.imag])


def grid_layout(zones: Texts) -> Floats:
    """[section, end, 2]: a dash for each section, in the register's order, in one square for each zone."""
    zone = pd.factorize(zones)[0]
    counts = np.bincount(zone)
    columns = np.ceil(np.sqrt(counts))
    row, column = np.divmod(pd.Series(zone).groupby(zone).cumcount().to_numpy(), columns[zone])
    corner = _side_by_side(np.column_stack([columns, np.ceil(counts / columns)]))
    start = corner[zone] + np.column_stack([column, -row])
    return np.stack([start, start + np.array([_DASH, 0])], axis=1)


class _Streets:
    """Each node's step and turn from its parent, as complex numbers: 1 is ahead and i is left."""

    def __init__(self, parent: list[int], outwards: list[int]) -> None:
        size = [1] * len(parent)
        self._turning: list[list[int]] = [[] for _ in parent]
        for node in reversed(outwards):
            size[parent[node]] += size[node]
        self.straight_on = [-1] * len(parent)
        for node in sorted(outwards, key=size.__getitem__, reverse=True):
            if self.straight_on[parent[node]] < 0:
                self.straight_on[parent[node]] = node
            else:
                self._turning[parent[node]].append(node)
        self.step, self.turn = [0j] * len(parent), [1 + 0j] * len(parent)
        self.boxes: dict[int, _Box] = {}

    def lay(self, first: int) -> None:
        """Space out the street that starts at a node. Those that turn off it are already laid."""
        free, reach = {1j: 0.0, -1j: 0.0}, {1j: 0.0, -1j: 0.0}
        node, behind, at = first, 0.0, 0.0
        while node >= 0:
            furthest = at
            for order, branch in enumerate(self._turning[node]):
                side, box = min(free, key=free.__getitem__), self.boxes[branch]
                before, after = (box.left, box.right) if side == 1j else (box.right, box.left)
                slot = max(at, free[side] + before)
                if order == 0 and node != first:
                    at = slot
                self.step[branch], self.turn[branch] = slot - at + side, side
                free[side], reach[side] = slot + after + 1, max(reach[side], 1 + box.ahead)
                furthest = max(furthest, slot)
            self.step[node] = at - behind
            node, behind, at = self.straight_on[node], at, furthest + 1
        self.boxes[first] = _Box(max(at, *free.values()) - 1, reach[1j], reach[-1j])


def _side_by_side(sizes: Floats) -> Floats:
    """The top left corners of boxes [box, (width, height)] set in shelves, the tallest first."""
    padded = sizes + np.maximum(1, _MARGIN * sizes.max(axis=1, keepdims=True))
    page_width = _PAGE_STRETCH * np.sqrt(padded.prod(axis=1).sum())
    corners = np.empty(sizes.shape)
    x = y = shelf_height = 0.0
    for box in np.argsort(-padded[:, 1], kind="stable"):
        width, height = padded[box]
        if x and x + width > page_width:
            x, y, shelf_height = 0.0, y - shelf_height, 0.0
        corners[box] = x, y
        x, shelf_height = x + width, max(shelf_height, height)
    return corners
