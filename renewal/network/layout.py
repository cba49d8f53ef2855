"""Schematic positions for a network that has no coordinates."""

import numpy as np
import pandas as pd

from renewal.network.graph import components, shortest_tree
from solver_models.arrays import Floats, Integers, Texts

_MARGIN = 0.08  # between districts, as a share of a district's size
_DASH = 0.8  # the share of its cell that a section takes in a grid
_TALLEST = 1.5  # a district's height to its width


def tree_layout(node_count: int, ends: Integers, sources: Integers) -> Floats:
    """[node, 2]: each source's district as a tree that grows to the right, the districts side by side.

    A node's column is its number of links from the source. Each dead end has a row of its own, and a
    node lies midway between its branches, so that lines cross only where they close a ring.
    """
    piece = components(node_count, ends)
    pieces, first_nodes = np.unique(piece, return_index=True)
    roots = np.union1d(sources, first_nodes[~np.isin(pieces, piece[sources])])
    tree = shortest_tree(node_count, ends, np.ones(len(ends)), roots)
    children = np.argsort(tree.depth, kind="stable")[len(roots) :]
    rows, top = _rows(tree.parent, children)
    district = np.searchsorted(roots, tree.root)
    columns = np.ones(len(roots))
    np.maximum.at(columns, district, tree.depth)
    width = np.maximum(columns, rows[roots] / _TALLEST)
    corner = _side_by_side(np.column_stack([width, rows[roots]]))
    return corner[district] + np.column_stack([tree.depth * (width / columns)[district], -top - rows / 2])


def grid_layout(zones: Texts) -> Floats:
    """[section, end, 2]: a dash for each section, in the register's order, in one square for each zone."""
    zone = pd.factorize(zones)[0]
    counts = np.bincount(zone)
    columns = np.ceil(np.sqrt(counts))
    row, column = np.divmod(pd.Series(zone).groupby(zone).cumcount().to_numpy(), columns[zone])
    corner = _side_by_side(np.column_stack([columns, np.ceil(counts / columns)]))
    start = corner[zone] + np.column_stack([column, -row])
    return np.stack([start, start + np.array([_DASH, 0])], axis=1)


def _rows(parent: Integers, children: Integers) -> tuple[Floats, Floats]:
    """The rows that each node's branches take, and the first of them. Parents come before children."""
    pairs = list(zip(children.tolist(), parent[children].tolist(), strict=True))
    rows = (np.bincount(parent[children], minlength=len(parent)) == 0).astype(float).tolist()
    for child, above in reversed(pairs):
        rows[above] += rows[child]
    top, taken = [0.0] * len(parent), [0.0] * len(parent)
    for child, above in pairs:
        top[child] = top[above] + taken[above]
        taken[above] += rows[child]
    return np.array(rows), np.array(top)


def _side_by_side(sizes: Floats) -> Floats:
    """The top left corners of boxes [box, (width, height)] set in shelves, the tallest first."""
    padded = sizes + np.maximum(1, _MARGIN * sizes.max(axis=1, keepdims=True))
    page_width = _TALLEST * np.sqrt(padded.prod(axis=1).sum())
    corners = np.empty(sizes.shape)
    x = y = shelf_height = 0.0
    for box in np.argsort(-padded[:, 1], kind="stable"):
        width, height = padded[box]
        if x and x + width > page_width:
            x, y, shelf_height = 0.0, y - shelf_height, 0.0
        corners[box] = x, y
        x, shelf_height = x + width, max(shelf_height, height)
    return corners
