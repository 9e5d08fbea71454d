"""Count cycles by walking along many of them at once, and joining the pieces."""

from __future__ import annotations

from collections import Counter

import numpy as np

from gfgraph.core.progress import task
from gfgraph.core.results import Census
from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled import bitsets, kernels
from gfgraph.graph.compiled.crew import Crew
from gfgraph.graph.compiled.tables import Tables

WALKERS = 256
STEPS_A_CALL = 2**23
SHORT_CYCLE = 2**12
PATHS_A_CALL = 2**12


def census_of(tables: Tables, unvisited: Array) -> Census:
    """The cycles in a set that consists of whole cycles. Empties the set."""
    cycles: Counter[int] = Counter()
    pieces = _Pieces(cycles)
    total = bitsets.count(unvisited)
    with Crew(64 * len(unvisited)) as crew, task("Counting cycles", total) as advance:
        # Walkers pay for an atomic operation on each state, which fixed points do not need.
        for fixed in crew.over_slices(kernels.drop_fixed, tables, unvisited):
            cycles[1] += fixed
            advance(fixed)
        pending = crew.slices
        while pending:
            jobs, pending = [(*bounds, tables, unvisited) for bounds in pending], []
            for unfinished, short, paths in crew.run(_walk, jobs):
                pending += unfinished
                cycles.update(short)
                for start, after, length in paths.tolist():
                    pieces.add(start, after, length)
                advance(sum(n * count for n, count in short.items()) + int(paths[:, 2].sum()))
    return dict(sorted((+cycles).items()))


def label_cycles(tables: Tables, unvisited: Array, labels: Array) -> None:
    """Label each state of such a set with the least state on its cycle. Empties the set."""
    leader = state = 0
    total = bitsets.count(unvisited)
    with task("Naming cycles", total) as advance:
        for done in range(0, total, STEPS_A_CALL):
            steps = min(STEPS_A_CALL, total - done)
            leader, state = kernels.label_cycles(tables, unvisited, labels, leader, state, steps)
            advance(steps)


def _walk(
    start: int, stop: int, tables: Tables, unvisited: Array
) -> tuple[list[tuple[int, int]], dict[int, int], Array]:
    # Evenly spaced walkers would keep meeting on the cycles of a map that is just as regular.
    ranks = np.arange(WALKERS + 1)
    shares = (ranks + np.sqrt(ranks * (WALKERS - ranks)) % 1 / 2) / WALKERS
    bounds = start + (shares * (stop - start)).astype(np.int64)
    short, paths = np.zeros(SHORT_CYCLE, np.int64), np.empty((PATHS_A_CALL, 3), np.int64)
    rows, finished = kernels.walk_cycles(tables, unvisited, bounds, STEPS_A_CALL, short, paths)
    counts = {length: short.item(length) for length in np.flatnonzero(short).tolist()}
    return [] if finished else [(start, stop)], counts, paths[:rows].copy()


class _Pieces:
    """Paths along cycles, joined end to start as they arrive, in any order."""

    def __init__(self, cycles: Counter[int]) -> None:
        self._cycles = cycles
        self._from: dict[int, tuple[int, int]] = {}
        self._into: dict[int, int] = {}

    def add(self, start: int, after: int, length: int) -> None:
        if start in self._into:
            start = self._into.pop(start)
            length += self._from.pop(start)[1]
        if after in self._from:
            after, more = self._from.pop(after)
            length += more
        if start == after:
            self._cycles[length] += 1
        else:
            self._from[start], self._into[after] = (after, length), start
