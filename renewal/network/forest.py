"""Sums and walks along a forest given by each vertex's parent; a root is its own parent."""

import numpy as np
from scipy.sparse import csr_array

from solver_models.arrays import Flags, Integers, Sparse


def counts_to_root(parent: Integers, counted: Flags) -> Integers:
    """How many counted vertices lie on the way from each vertex up to its root, the root left out."""
    total: Integers = (counted & (parent != np.arange(len(parent)))).astype(np.int64)
    # Each round doubles the reach, so a chain of any depth takes a few rounds.
    while not np.array_equal(further := parent[parent], parent):
        total, parent = total + total[parent], further
    return total


def roots_of(parent: Integers) -> Integers:
    while not np.array_equal(further := parent[parent], parent):
        parent = further
    return parent


def nearest_marked(parent: Integers, marked: Flags) -> Integers:
    """The first marked vertex at or above each vertex; its root where there is none."""
    return roots_of(np.where(marked, np.arange(len(parent)), parent))


def labels_to_root(parent: Integers, label: Integers, starts: Integers, label_count: int) -> Sparse:
    """[start, label]: 1 for each label on the way from a start up to its root; −1 is no label."""
    marked = label >= 0
    nearest = nearest_marked(parent, marked)
    ends = np.concatenate([[0], np.cumsum(counts_to_root(parent, marked)[starts])])
    index_type = np.int32 if ends[-1] < np.iinfo(np.int32).max else np.int64
    found = np.empty(ends[-1], index_type)
    vertex, slot = nearest[starts], ends[:-1]
    while (going := marked[vertex]).any():
        vertex, slot = vertex[going], slot[going]
        found[slot] = label[vertex]
        vertex, slot = nearest[parent[vertex]], slot + 1
    matrix = csr_array((np.ones(len(found)), found, ends.astype(index_type)), (len(starts), label_count))
    matrix.sort_indices()
    return matrix
