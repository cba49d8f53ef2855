"""Time to find the topology and to work out the rings of networks of several shapes."""

import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from renewal.messages import Notices
from renewal.network import Topology, loops_of
from solver_models.arrays import Integers

Result = TypeVar("Result")


def _grid(rows: int, columns: int) -> Integers:
    node = np.arange(rows * columns).reshape(rows, columns)
    pairs = [(node[:, :-1], node[:, 1:]), (node[:-1], node[1:])]
    return np.vstack([np.column_stack([one.ravel(), other.ravel()]) for one, other in pairs])


def _branches(first: int, count: int) -> Integers:
    nodes = np.arange(first, first + count)
    return np.column_stack([np.random.default_rng(1).integers(nodes), nodes])


def _shapes() -> dict[str, Integers]:
    return {
        "tree": _branches(1, 100_000),
        "star": np.column_stack([np.zeros(30_000, int), np.arange(1, 30_001)]),
        "chain": _grid(1, 5001),
        "one ring": np.vstack([_grid(1, 10_000), [[0, 9999]]]),
        "ladder": _grid(2, 1000),
        "mesh with branches": np.vstack([_grid(23, 23), _branches(23 * 23, 9000)]),
        "grid 5 × 5": _grid(5, 5),
        "grid 71 × 71": _grid(71, 71),
        "grid 100 × 100": _grid(100, 100),
    }


def _timed(work: Callable[[], Result]) -> tuple[Result, str]:
    start = time.process_time()
    return work(), f"{time.process_time() - start:10.2f}"


def _measure(ends: Integers) -> str:
    nodes, count = np.arange(ends.max() + 1), len(ends)
    names = nodes.astype(str).astype(object)
    topology = Topology(names, ends, np.empty((0, 2), int), nodes[1:], nodes[:1], np.full(count, 100.0))
    _, cuts_s = _timed(lambda: topology.cuts)
    loops, compile_s = _timed(lambda: loops_of(topology, np.ones((1, count)), 0 * nodes[1:], Notices()))
    if loops is None:
        return cuts_s
    failures = np.full((count, 10), 0.01)
    hazard, hazard_s = _timed(lambda: loops.hazard(failures))
    _, gradient_s = _timed(lambda: loops.gradient(failures[:, 0], np.argsort(hazard[:, 0])[-300:]))
    return f"{cuts_s}{compile_s}{hazard_s}{gradient_s}{np.exp(-hazard.max()):10.4f}"


def main() -> None:
    """CPU seconds with a consumer on every node: ten years of hazards, the gradients of 300 consumers."""
    columns = ("sections", "cuts", "compile", "hazard", "gradient", "least P")
    print(f"{'shape':20}" + "".join(f"{name:>10}" for name in columns))
    for name, ends in _shapes().items():
        print(f"{name:20}{len(ends):10}{_measure(ends)}")


if __name__ == "__main__":
    main()
