"""Classify the basins of a stored map up to isomorphism, and find the map's canonical form."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from gfgraph.core.canonical_form import BasinShape, CanonicalForm
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.graph import functional, memory
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.trees import classify_trees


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
    """A number from 0, equal just where an isomorphism that keeps every mark joins two basins."""


def classify_basins(
    successor: Array, depth: Array, basin: Array, marks: Array | None = None
) -> Basins:
    """Return the basins of a map, with equal `types` for just those that are isomorphic.

    Each argument is an integer array with one entry for each state index. `successor` is the index
    that it steps to, `depth` its steps to the cycle, `basin` the least index on that cycle, and
    `marks`, if given, a small integer from 0 that an isomorphism must preserve.

    A basin is a cycle with all the states that reach it. The result has four arrays with an entry
    for each: `leaders` (the least index on the cycle, rising), `lengths` (of the cycle), `sizes`
    (the number of states) and `types` (numbers from 0).
    """
    leaders, lengths = np.unique(basin[depth == 0], return_counts=True)
    sizes = np.bincount(basin)[leaders]
    outlines = _number_pairs(lengths, sizes)
    # A basin is alone in its type if no other has its length and its size.
    compared = np.zeros(len(basin), bool)
    compared[leaders] = np.bincount(outlines)[outlines] > 1
    types = np.full(len(leaders), len(basin))
    if len(states := np.flatnonzero(compared[basin])):
        inner, cyclic = functional.restricted(successor, states), np.flatnonzero(depth[states] == 0)
        _, letters = classify_trees(inner, cyclic, None if marks is None else marks[states])
        words = _rank_words(functional.restricted(inner, cyclic), letters)
        np.minimum.at(types, np.searchsorted(leaders, basin[states[cyclic]]), words)
    return Basins(leaders, lengths, sizes, _number_pairs(outlines, types))


def canonical_form(graph: TransitionGraph) -> CanonicalForm:
    """Return the canonical form of an enumerated graph, which isomorphic graphs share.

    Unless every state is cyclic, it raises `NotComputed` past 2^24 states, or if comparing the
    trees does not fit in the graph's memory.
    """
    if graph.cyclic_states == graph.size:
        return CanonicalForm.with_one_tree(graph.trees, graph.cycles)
    if graph.size > AUTO_ENUMERATION_STATES:
        raise NotComputed("the trees of at most 2^24 states are compared by enumeration")
    if reason := memory.shortfall(memory.TREE_BYTES * graph.size, graph._max_memory):
        raise NotComputed(f"comparing the trees of {graph.size:,} states {reason}")
    cyclic = np.concatenate([*graph._cyclic_blocks()])
    with progress_task("Comparing trees"):
        forest, letters = classify_trees(graph.successor, cyclic)
    if len(forest.roots) == 1:
        return CanonicalForm.with_one_tree(forest, graph.cycles)
    basins = _count_basins(functional.restricted(graph.successor, cyclic), letters)
    return CanonicalForm(forest.subtrees, tuple(tree for tree, _ in forest.roots), basins)


def _count_basins(permutation: Array, letters: Array) -> tuple[tuple[BasinShape, int], ...]:
    """Return sorted pairs (shape, number of cycles that have it) for the cycles of a permutation.

    State i steps to `permutation[i]`, and has the label `letters[i]`, an integer from 0 that
    numbers the tree hanging on it. The arrays must not be empty. A shape is a `BasinShape`: the
    length of the cycle, and the shortest tuple whose repetition gives the labels round it, in the
    rotation that comes first in dictionary order.
    """
    ranks, leaders = _rank_words(permutation, letters), functional.cycle_leaders(permutation)
    by_cycle = np.lexsort((ranks, leaders))
    _, firsts, lengths = np.unique(leaders[by_cycle], return_index=True, return_counts=True)
    starts = by_cycle[firsts]  # on each cycle, a state from which the least word is read
    types = _number_pairs(lengths, ranks[starts])
    _, examples, copies = np.unique(types, return_index=True, return_counts=True)
    basins = []
    for example, count in zip(examples.tolist(), copies.tolist(), strict=True):
        start = starts.item(example)
        word, state = [letters.item(start)], permutation.item(start)
        while ranks.item(state) != ranks.item(start):
            word.append(letters.item(state))
            state = permutation.item(state)
        basins.append((BasinShape(lengths.item(example), tuple(word)), count))
    return tuple(sorted(basins))


def _rank_words(permutation: Array, letters: Array) -> Array:
    """Return for each i the rank of the sequence `letters[i]`, `letters[permutation[i]]`, ...

    `permutation` holds each of 0, ..., n - 1 once, for n ≥ 1, and `letters` has n integers from 0.
    Ranks follow dictionary order, count from 0 without gaps, and are equal for equal sequences. The
    length compared doubles in each round.
    """
    count = 0
    while True:
        letters = _number_pairs(letters, letters[permutation])
        count, before = int(letters.max()) + 1, count
        if count == before:
            return letters
        permutation = permutation[permutation]


def _number_pairs(first: Array, second: Array) -> Array:
    """Return for each pair (first[i], second[i]) its rank among the distinct pairs.

    Ranks count from 0 without gaps, by `first` and then by `second`. Both arrays hold integers from
    0, and must be equally long and not empty.
    """
    keys = first.astype(np.int64) * (int(second.max()) + 1) + second
    return np.unique(keys, return_inverse=True)[1]
