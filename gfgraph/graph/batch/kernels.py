"""Enumerate the transition graphs of many small matrices, one after another.

Only `_step_all` knows the matrix. All else reads the successor of each state. Indices are
unsigned, which spares Numba's test for negative ones.
"""

from __future__ import annotations

import numpy as np
from numba import uint32, uint64

from gfgraph.core.compiling import kernel, kernel_helper
from gfgraph.core.values.arrays import Array


@kernel
def analyze_matrices(
    images: Array, p: int, spread: Array, folded: Array, apart: Array, found: Array
) -> None:
    """Enumerate the graph of each of many matrices, and write five numbers about it to `found`.

    States are given by their indices, and S is the set of those in which the agents agree.

    Args:
        images: A uint32 column for each matrix, with the successors of the states 1, p, p^2, ...
        p: The characteristic of the field.
        spread: The first table that `route._addition_tables` returns, to add states digit by digit.
        folded: The second such table. Neither is read if p is 2.
        apart: A byte for each state: 1 if it lies outside S, else 0.
        found: Gets a column for each matrix. Its rows are: whether a cyclic state lies outside S;
            for how many t some state is outside S after t steps; the number of states that stay in
            S; the number of cyclic states; and the length of the longest cycle.
    """
    states = len(apart)
    successors, reached = np.zeros(states, np.uint32), np.empty(states + 1, np.uint32)
    marks, kept = np.empty(states, np.uint8), np.zeros(states, np.uint8)
    agreeing = np.flatnonzero(apart == 0).astype(np.uint32)
    for network in range(images.shape[1]):
        _step_all(images, network, p, spread, folded, successors)
        cyclic, cyclic_apart, steps_apart = _find_cyclic(
            successors, apart, agreeing, marks, reached
        )
        found[0, network], found[1, network] = cyclic_apart, steps_apart
        found[2, network] = _count_staying(successors, agreeing, kept)
        found[3, network] = cyclic
        found[4, network] = _longest_cycle(successors, marks, cyclic)


@kernel_helper
def _step_all(
    images: Array, network: int, p: int, spread: Array, folded: Array, successors: Array
) -> None:
    """Write into `successors` the successor of every state under matrix number `network`.

    Column `network` of `images` has the successors of the states 1, p, p^2, ..., and each other
    successor is an earlier one plus one of those. `spread` writes a state's digits so far apart
    that a sum has no carries, in two halves of a word, and `folded` turns each half of a sum back.

    The two tables come from `route._addition_tables`, and are not read if p is 2. `successors` has
    an entry for each state index, and its entry 0 must be 0 already.
    """
    place = uint64(1)
    for digit in range(len(images)):
        image, added = images[digit, network], place * uint64(p - 1)
        if p == 2:
            for state in range(added):
                successors[state + place] = successors[state] ^ image
        else:
            term = spread[image]
            for state in range(added):
                total = spread[successors[state]] + term
                successors[state + place] = (
                    folded[0, uint32(total)] + folded[1, total >> uint64(32)]
                )
        place += added


@kernel_helper
def _find_cyclic(
    successors: Array, apart: Array, agreeing: Array, marks: Array, reached: Array
) -> tuple[int, bool, int]:
    """Take images of the whole space until they stop shrinking, which leaves the cyclic states.

    States are given by their indices, and S is the set of those in which the agents agree. Only the
    times t up to the greatest depth are counted.

    Args:
        successors: The successor of each state.
        apart: A byte for each state: 1 if it lies outside S, else 0.
        agreeing: The indices of the states in S.
        marks: A byte for each state, which is set to 1 on the cycles and to 0 elsewhere.
        reached: Scratch space, with one more entry than there are states.

    Returns:
        The number of cyclic states; whether one of them lies outside S; and for how many t some
            state is outside S after t steps.
    """
    states = len(successors)
    for state in range(states):
        marks[state] = 0
    for state in range(states):
        marks[successors[state]] = 1
    before, steps_apart = states, int(len(agreeing) < states)
    while True:
        count = outside = uint32(0)
        for state in range(states):
            count = uint32(count + marks[state])
            outside = uint32(outside | marks[state] & apart[state])
        if count == before:
            return before, outside != 0, steps_apart
        steps_apart += outside != 0
        if before == states:
            _list_marked(marks, reached)
            listed = count
        before = count
        for state in range(states):
            marks[state] = 0
        for i in range(listed):
            reached[i] = successors[reached[i]]
            marks[reached[i]] = 1


@kernel_helper
def _list_marked(marks: Array, listed: Array) -> None:
    """Write to the start of `listed` the indices i with `marks[i] == 1`, in rising order.

    Every byte of `marks` must be 0 or 1. `listed` needs one spare entry after those indices, which
    may be overwritten.
    """
    count = uint64(0)
    for state in range(len(marks)):
        listed[count] = state
        count += marks[state]


@kernel_helper
def _count_staying(successors: Array, agreeing: Array, kept: Array) -> int:
    """Return how many states keep their whole orbit in the set of indices listed in `agreeing`.

    State i steps to `successors[i]`, and `agreeing` has no repeats. `kept` has a byte for each
    state, which must be 0 outside that set. It ends as 1 on just the states counted.
    """
    for i in range(len(agreeing)):
        kept[agreeing[i]] = 1
    before = len(agreeing)
    while True:
        count = 0
        for i in range(len(agreeing)):
            state = agreeing[i]
            kept[state] &= kept[successors[state]]
            count += kept[state]
        if count == before:
            return count
        before = count


@kernel_helper
def _longest_cycle(successors: Array, marks: Array, cyclic: int) -> int:
    """Return the length of the longest cycle of the map in which state i steps to `successors[i]`.

    `marks` has a byte for each state, which must be 1 on the cycles and 0 elsewhere, and is partly
    cleared. `cyclic` must be the exact number of cyclic states.
    """
    longest, start = 0, uint64(len(marks))
    while cyclic > longest:  # else no longer cycle is left
        start -= uint64(1)
        state, length = start, 0
        while marks[state]:
            marks[state] = 0
            state = uint64(successors[state])
            length += 1
        longest, cyclic = max(longest, length), cyclic - length
    return longest
