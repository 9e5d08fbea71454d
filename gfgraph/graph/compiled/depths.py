"""Find the cyclic states and all depths, from the shrinking images of the set of all states."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from gfgraph.core.progress import task
from gfgraph.core.values.arrays import Array
from gfgraph.graph import functional
from gfgraph.graph.compiled import bitsets, kernels
from gfgraph.graph.compiled.crew import Crew
from gfgraph.graph.compiled.tables import Tables

_LEAF_MARK = 255
SPARSE = 256
"""A set with fewer than one state in this many is cheaper as a list than as a bitset."""


@dataclass(frozen=True)
class Layers:
    cyclic: Array
    """A bitset."""
    depth: Array
    """One byte a state. Its pages are never touched if all states are cyclic."""
    depths: tuple[int, ...]
    sparse_image: tuple[int, Array] | None = None
    """The first t at which the states that can occur are few, and a list of those states."""
    at_rest: bool = False
    """Every state is a fixed point."""


def layers_of(tables: Tables, size: int) -> Layers:
    """For a map with depths up to 255.

    A state that drops out of the images in round h gets the mark 255 - h. Its successor drops out
    later or never, so going through the rounds backwards finds each depth in one lookup.
    """
    current, left, rounds = bitsets.first_states(size, size), size, 0
    marks, sparse_image = np.zeros(len(current) * 64, np.uint8), None
    with Crew(size) as crew:
        if not any(crew.over_slices(kernels.moves_any, tables, current)):
            return Layers(current, marks, (size,), at_rest=True)
        while left * SPARSE >= size:
            before = current
            current = crew.image(tables, before, f"Finding cyclic states, round {rounds + 1}")
            work = (before, current, marks, _LEAF_MARK - rounds)
            dropped = sum(crew.over_slices(kernels.mark_dropped, *work))
            if not dropped:
                break
            crew.recycle(before)
            left, rounds = left - dropped, rounds + 1
        else:
            sparse_image = rounds, np.concatenate([*bitsets.members(current)])
            current = _finish_as_list(tables, sparse_image[1], marks)
        if left == size:
            return Layers(current, marks, (size,))
        resolve = kernels.resolve_near_depths if tables.near else kernels.resolve_depths
        with task("Finding depths", size - left) as advance:
            for mark in range(_LEAF_MARK - rounds + 1, _LEAF_MARK + 1):
                for resolved in crew.over_slices(resolve, tables, marks, mark):
                    advance(resolved)
        counts = depth_counts(crew, bitsets.first_states(size, size), marks)
    return Layers(current, marks, tuple(np.trim_zeros(counts).tolist()), sparse_image)


def depth_counts(crew: Crew, bits: Array, depth: Array) -> Array:
    return np.sum(list(crew.over_slices(kernels.count_depths, bits, depth)), axis=0)


def _finish_as_list(tables: Tables, members: Array, marks: Array) -> Array:
    """Write the depths of the states in an image, and give the cyclic ones."""
    depth = functional.depths_of(members.searchsorted(kernels.successors_of(tables, members)))
    marks[members] = depth
    return bitsets.set_of(members[depth == 0], len(marks))
