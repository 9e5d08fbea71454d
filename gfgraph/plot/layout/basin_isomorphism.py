"""Classify the basins of a stored map up to isomorphism, as the caption "× k" claims."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gfgraph.core.values.arrays import Array

_DEEPEST_COMPARED = 20_000
"""Each depth costs a round of array operations, so a deeper basin stands for itself alone."""


@dataclass(frozen=True)
class Basins:
    """Every basin of a map, as arrays with one entry for each basin, in the order of `leaders`.

    A basin's leader is the least state index on its cycle. `lengths` holds the length of each
    cycle, and `sizes` the number of states in each basin.
    """

    leaders: Array
    lengths: Array
    sizes: Array
    types: Array
    """A number from 0, equal only where an isomorphism that keeps every mark joins two basins."""


def classify_basins(successor: Array, depth: Array, basin: Array, marks: Array) -> Basins:
    """Return the basins of a map, with equal types for those that are isomorphic.

    Each argument has one entry for each state index. `depth` is its steps to the cycle, `basin` the
    least state on that cycle, and `marks` a small integer that an isomorphism must preserve.
    """
    leaders, lengths = np.unique(basin[depth == 0], return_counts=True)
    sizes = np.bincount(basin)[leaders]
    outlines = _number_pairs(lengths, sizes)
    compared = np.zeros(len(basin), bool)
    compared[leaders] = np.bincount(outlines)[outlines] > 1
    compared[basin[depth > _DEEPEST_COMPARED]] = False
    types = len(basin) + np.arange(len(leaders))
    if len(states := np.flatnonzero(compared[basin])):
        cyclic, trees = _tree_types(states, successor, depth, marks)
        words = _classify_rotations(np.searchsorted(cyclic, successor[cyclic]), trees)
        np.minimum.at(types, np.searchsorted(leaders, basin[cyclic]), words)
    return Basins(leaders, lengths, sizes, _number_pairs(outlines, types))


def _tree_types(states: Array, successor: Array, depth: Array, marks: Array) -> tuple[Array, Array]:
    """Return the cyclic states among `states`, and a number for the tree on each.

    Equal numbers mean isomorphic trees, with `marks` preserved. `states` holds the indices of whole
    basins, ascending, and the other arrays have an entry for each state of the map.
    """
    states = states[depth[states].argsort(kind="stable")]
    bounds = [0, *np.bincount(depth[states]).cumsum().tolist()]
    below = shapes = states[:0]
    for first, last in reversed(list(pairwise(bounds))):
        level = states[first:last]
        parents = np.searchsorted(level, successor[below])
        below, shapes = level, _classify_level(marks[level], parents, shapes)
    return below, shapes


def _classify_level(marks: Array, parents: Array, child_classes: Array) -> Array:
    """Return a number for each state of one depth, equal where their subtrees are isomorphic.

    `marks` has an entry for each of these states. For each state one step deeper, `parents` gives
    the position of its successor in `marks`, and `child_classes` the number of its own subtree.
    """
    shapes = marks.astype(np.int64)
    if not len(parents):
        return shapes
    base = int(child_classes.max()) + 1
    pairs, counts = np.unique(parents * base + child_classes, return_counts=True)
    parents, child_classes = np.divmod(pairs, base)
    broods = _number_pairs(child_classes, counts)
    ranks = np.arange(len(parents)) - np.searchsorted(parents, parents)
    unused = int(shapes.max()) + 1
    for chosen in np.split(ranks.argsort(), np.bincount(ranks).cumsum()[:-1]):
        shapes[parents[chosen]] = unused + _number_pairs(shapes[parents[chosen]], broods[chosen])
        unused += len(chosen)
    return shapes


def _classify_rotations(permutation: Array, letters: Array) -> Array:
    """Return a number for each cyclic state, equal where the same endless word is read from it.

    The word at position i is `letters[i]`, `letters[permutation[i]]` and so on. The length compared
    doubles in each round.
    """
    count = 0
    while True:
        letters = _number_pairs(letters, letters[permutation])
        count, before = int(letters.max()) + 1, count
        if count == before:
            return letters
        permutation = permutation[permutation]


def _number_pairs(first: Array, second: Array) -> Array:
    """Return a number from 0 for each pair (first[i], second[i]), its rank among distinct pairs."""
    keys = first.astype(np.int64) * (int(second.max()) + 1) + second
    return np.unique(keys, return_inverse=True)[1]
