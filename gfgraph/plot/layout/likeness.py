"""Sort the basins of a stored map by isomorphism, marks included. This is what "× k" claims."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gfgraph.core.values.arrays import Array

_DEEPEST_COMPARED = 20_000
"""Each depth costs a round of array operations, so a deeper basin stands for itself alone."""


@dataclass(frozen=True)
class Basins:
    """Every basin of a map. The arrays go by rising leader, the least state on a cycle."""

    leaders: Array
    lengths: Array
    sizes: Array
    types: Array
    """Equal only where some isomorphism maps one basin to the other and keeps every mark."""


def sorted_basins(successor: Array, depth: Array, basin: Array, marks: Array) -> Basins:
    """The arguments go by state. `basin` holds leaders, and `marks` small whole numbers."""
    leaders, lengths = np.unique(basin[depth == 0], return_counts=True)
    sizes = np.bincount(basin)[leaders]
    outlines = _numbered(lengths, sizes)
    compared = np.zeros(len(basin), bool)
    compared[leaders] = np.bincount(outlines)[outlines] > 1
    compared[basin[depth > _DEEPEST_COMPARED]] = False
    types = len(basin) + np.arange(len(leaders))
    if len(states := np.flatnonzero(compared[basin])):
        cyclic, trees = _trees(states, successor, depth, marks)
        words = _words(np.searchsorted(cyclic, successor[cyclic]), trees)
        np.minimum.at(types, np.searchsorted(leaders, basin[cyclic]), words)
    return Basins(leaders, lengths, sizes, _numbered(outlines, types))


def _trees(states: Array, successor: Array, depth: Array, marks: Array) -> tuple[Array, Array]:
    """The cyclic ones among `states`, and a number for the marked tree on each."""
    states = states[depth[states].argsort(kind="stable")]
    bounds = [0, *np.bincount(depth[states]).cumsum().tolist()]
    below = shapes = states[:0]
    for first, last in reversed(list(pairwise(bounds))):
        level = states[first:last]
        parents = np.searchsorted(level, successor[below])
        below, shapes = level, _with_children(marks[level], parents, shapes)
    return below, shapes


def _with_children(own: Array, parents: Array, children: Array) -> Array:
    """Number the states by their own mark and the multiset of their children's numbers."""
    shapes = own.astype(np.int64)
    if not len(parents):
        return shapes
    base = int(children.max()) + 1
    pairs, counts = np.unique(parents * base + children, return_counts=True)
    parents, children = np.divmod(pairs, base)
    broods = _numbered(children, counts)
    ranks = np.arange(len(parents)) - np.searchsorted(parents, parents)
    unused = int(shapes.max()) + 1
    for chosen in np.split(ranks.argsort(), np.bincount(ranks).cumsum()[:-1]):
        shapes[parents[chosen]] = unused + _numbered(shapes[parents[chosen]], broods[chosen])
        unused += len(chosen)
    return shapes


def _words(permutation: Array, letters: Array) -> Array:
    """Number the cyclic states by the endless word that is read from each, doubling its length."""
    count = 0
    while True:
        letters = _numbered(letters, letters[permutation])
        count, before = int(letters.max()) + 1, count
        if count == before:
            return letters
        permutation = permutation[permutation]


def _numbered(first: Array, second: Array) -> Array:
    """A number from 0 for each distinct pair, in their order."""
    keys = first.astype(np.int64) * (int(second.max()) + 1) + second
    return np.unique(keys, return_inverse=True)[1]
