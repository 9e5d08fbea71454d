"""Find the cyclic states and all depths, from the shrinking images of the set of all states."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array
from gfgraph.graph import functional
from gfgraph.graph.compiled import bitsets, kernels
from gfgraph.graph.compiled.tables import Tables
from gfgraph.graph.compiled.threads import WorkerThreads

_LEAF_MARK = 255
SPARSE = 256
"""A set with fewer than one state in this many is cheaper as a list than as a bitset."""


@dataclass(frozen=True)
class DepthData:
    """The cyclic states of a map, and the depth of every state."""

    cyclic: Array
    """The bitset of the cyclic states."""
    depth: Array
    """Each state's depth, in one byte. Its pages are never touched if all states are cyclic."""
    depths: tuple[int, ...]
    """The number of states at each depth."""
    sparse_image: tuple[int, Array] | None = None
    """The first t at which the states that can occur are few, and a list of those states."""
    at_rest: bool = False
    """Whether every state is a fixed point."""


def find_depths(tables: Tables, size: int) -> DepthData:
    """Return the cyclic states and all depths of the map that `tables` gives on `size` states.

    A depth is a state's number of steps to a cycle. None may exceed 255, which is not checked. The
    result has the bitset `cyclic` and the uint8 array `depth`, both padded to a multiple of 64
    states, and `depths`, the number of states at each depth.

    The images of the set of all states are taken until they stop shrinking. A state's successor
    drops out of them later or never, so going through them backwards finds each depth in one
    lookup.
    """
    current, left, rounds = bitsets.first_states(size, size), size, 0
    marks, sparse_image = np.zeros(len(current) * 64, np.uint8), None
    with WorkerThreads(size) as workers:
        if not any(workers.over_slices(kernels.moves_any, tables, current)):
            return DepthData(current, marks, (size,), at_rest=True)
        while left * SPARSE >= size:
            before = current
            current = workers.image(tables, before, f"Finding cyclic states, round {rounds + 1}")
            work = (before, current, marks, _LEAF_MARK - rounds)
            dropped = sum(workers.over_slices(kernels.mark_dropped, *work))
            if not dropped:
                break
            workers.recycle(before)
            left, rounds = left - dropped, rounds + 1
        else:
            sparse_image = rounds, np.concatenate([*bitsets.members(current)])
            current = _finish_as_list(tables, sparse_image[1], marks)
        if left == size:
            return DepthData(current, marks, (size,))
        resolve = kernels.resolve_near_depths if tables.near else kernels.resolve_depths
        with progress_task("Finding depths", size - left) as advance:
            for mark in range(_LEAF_MARK - rounds + 1, _LEAF_MARK + 1):
                for resolved in workers.over_slices(resolve, tables, marks, mark):
                    advance(resolved)
        counts = depth_counts(workers, bitsets.first_states(size, size), marks)
    return DepthData(current, marks, tuple(np.trim_zeros(counts).tolist()), sparse_image)


def depth_counts(workers: WorkerThreads, bits: Array, depth: Array) -> Array:
    """Return how many states of the bitset `bits` have each depth; `depth` has a byte a state."""
    return np.sum(list(workers.over_slices(kernels.count_depths, bits, depth)), axis=0)


def _finish_as_list(tables: Tables, members: Array, marks: Array) -> Array:
    """Write the depth of each of `members` to `marks`, and return the bitset of the cyclic ones.

    `members` holds sorted, distinct state indices, among them the successor of each under `tables`.
    `marks` has a byte for each state.
    """
    depth = functional.depths_of(members.searchsorted(kernels.successors_of(tables, members)))
    marks[members] = depth
    return bitsets.set_of(members[depth == 0], len(marks))
