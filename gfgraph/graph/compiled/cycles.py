"""Count cycles by walking along many of them at once, and joining the pieces."""

from __future__ import annotations

from collections import Counter

import numpy as np

from gfgraph.core.progress import progress_task
from gfgraph.core.results import CycleCounts
from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled import bitsets, kernels
from gfgraph.graph.compiled.tables import Tables
from gfgraph.graph.compiled.threads import WorkerThreads

WALKERS = 256
STEPS_A_CALL = 2**23
SHORT_CYCLE = 2**12
PATHS_A_CALL = 2**12


def count_cycles(tables: Tables, unvisited: Array) -> CycleCounts:
    """Return the number of cycles of each length, by rising length, in a set of states.

    `tables` gives the map. `unvisited` is a bitset that must consist of whole cycles of that map.
    It is emptied, so pass a copy to keep it.
    """
    cycles: Counter[int] = Counter()
    pieces = _PathJoiner(cycles)
    total = bitsets.count(unvisited)
    with (
        WorkerThreads(64 * len(unvisited)) as workers,
        progress_task("Counting cycles", total) as advance,
    ):
        # Walkers pay for an atomic operation on each state, which fixed points do not need.
        for fixed in workers.over_slices(kernels.drop_fixed, tables, unvisited):
            cycles[1] += fixed
            advance(fixed)
        pending = workers.slices
        while pending:
            jobs, pending = [(*bounds, tables, unvisited) for bounds in pending], []
            for unfinished, short, paths in workers.run(_walk_slice, jobs):
                pending += unfinished
                cycles.update(short)
                for start, after, length in paths.tolist():
                    pieces.add(start, after, length)
                advance(sum(n * count for n, count in short.items()) + int(paths[:, 2].sum()))
    return dict(sorted((+cycles).items()))


def label_cycles(tables: Tables, unvisited: Array, labels: Array) -> None:
    """Set `labels[x]` to the least state on the cycle of x, for each x in the bitset `unvisited`.

    Args:
        tables: The map, from `successor_tables`.
        unvisited: A bitset that must consist of whole cycles of the map, with no transient state.
            That is not checked. It is emptied, so pass a copy to keep it.
        labels: An int64 array with an entry for every state of the map. The entries of states
            outside the set are left as they are.
    """
    leader = state = 0
    total = bitsets.count(unvisited)
    with progress_task("Naming cycles", total) as advance:
        for done in range(0, total, STEPS_A_CALL):
            steps = min(STEPS_A_CALL, total - done)
            leader, state = kernels.label_cycles(tables, unvisited, labels, leader, state, steps)
            advance(steps)


def _walk_slice(
    start: int, stop: int, tables: Tables, unvisited: Array
) -> tuple[list[tuple[int, int]], dict[int, int], Array]:
    """Walk along cycles from the states in words `start:stop` of the bitset `unvisited`.

    The set must hold only cyclic states of the map that `tables` gives. The states passed, which
    may lie in any word, are removed from it. A call ends after about `STEPS_A_CALL` steps or
    `PATHS_A_CALL` paths.

    Returns:
        A list that holds (start, stop) if the slice needs another call, and is otherwise empty; a
            dict from lengths below `SHORT_CYCLE` to the number of such cycles walked whole; and an
            int64 row (first state, the state after its last, length) for each other path.
    """
    # Evenly spaced walkers would keep meeting on the cycles of a map that is just as regular.
    ranks = np.arange(WALKERS + 1)
    shares = (ranks + np.sqrt(ranks * (WALKERS - ranks)) % 1 / 2) / WALKERS
    bounds = start + (shares * (stop - start)).astype(np.int64)
    short, paths = np.zeros(SHORT_CYCLE, np.int64), np.empty((PATHS_A_CALL, 3), np.int64)
    rows, finished = kernels.walk_cycles(tables, unvisited, bounds, STEPS_A_CALL, short, paths)
    counts = {length: short.item(length) for length in np.flatnonzero(short).tolist()}
    return [] if finished else [(start, stop)], counts, paths[:rows].copy()


class _PathJoiner:
    """Joins paths along cycles, given in any order, and counts each closed one in `cycles`."""

    def __init__(self, cycles: Counter[int]) -> None:
        self._cycles = cycles
        self._from: dict[int, tuple[int, int]] = {}
        self._into: dict[int, int] = {}

    def add(self, start: int, after: int, length: int) -> None:
        """Add a path of `length` states that begins at `start`, and whose last steps to `after`.

        The path must share no state with an earlier one. It is joined to those that it touches, and
        if that closes a cycle, the count of that length in `cycles` is raised by one.
        """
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
