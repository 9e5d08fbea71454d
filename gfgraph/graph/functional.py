"""The shape of any map that is stored as an array of successors.

Jumps double in length each round, so a tail or a cycle of length L takes log L rounds.
"""

from __future__ import annotations

import numpy as np

from gfgraph.core.results import CycleCounts
from gfgraph.core.values.arrays import Array

_WORTH_SHRINKING = 2048
_MIN_STATES_FOR_ARRAYS = 128


def depths_of(successor: Array) -> Array:
    """Return each state's number of steps to a cycle, where state i steps to `successor[i]`.

    The result's integer type may be as small as uint8, so widen it before doing arithmetic.
    """
    image = _image(successor, len(successor))
    count = np.count_nonzero(image)
    if count == len(successor):
        return np.zeros(count, np.uint8)
    if len(successor) > _WORTH_SHRINKING and 4 * count <= 3 * len(successor):
        # The image holds every cycle and every successor, so it decides the rest in one lookup.
        members = image.nonzero()[0]
        inner = depths_of(restricted(successor, members))
        beyond = np.zeros(len(successor), np.min_scalar_type(int(inner.max()) + 1))
        beyond[members] = inner
        beyond[members] += 1
        depth = beyond[successor]
        depth[members] = inner
        return depth
    jump = successor
    while True:
        image = _image(jump[image], len(successor))
        count, before = np.count_nonzero(image), count
        if count == before:
            return steps_into(successor, image)
        jump = jump[jump]


def steps_into(successor: Array, target: Array) -> Array:
    """Return each state's number of steps to a set that every orbit enters and none leaves.

    State i steps to `successor[i]`, and `target` marks the set with a Boolean for each state.

    The result is an int64 array, 0 on the set. If some orbit never enters the set, the result is
    meaningless or the call does not end.
    """
    steps = (~target).astype(np.int64)
    further = steps[successor]
    while np.count_nonzero(further):
        steps += further
        successor = successor[successor]
        further = steps[successor]
    return steps


def steps_until_inside(successor: Array, starts: int, target: Array) -> int:
    """Return the most steps that any of the first `starts` states takes to enter a set.

    State i steps to `successor[i]`. `target` marks the set with a Boolean for each state. Every
    orbit must enter it, and none may leave it.
    """
    if len(successor) > _WORTH_SHRINKING and not target[:starts].all():
        image = _image(successor, len(successor))
        members = image.nonzero()[0]
        if starts == len(successor) and 4 * len(members) <= 3 * starts:
            inner = restricted(successor, members)
            return 1 + steps_until_inside(inner, len(members), target[members])
    return int(steps_into(successor, target)[:starts].max())


def never_leaving(successor: Array, inside: Array) -> Array:
    """Return a Boolean for each state: whether its whole orbit lies in a set.

    State i steps to `successor[i]`, and `inside` marks the set with a Boolean for each state.
    """
    members = inside.nonzero()[0]
    if len(successor) > _WORTH_SHRINKING and 2 * len(members) < len(successor):
        kept = inside[successor[members]]
        inner = np.where(kept, restricted(successor, members), 0)
        staying = np.zeros(len(successor), bool)
        staying[members] = never_leaving(inner, kept)
        return staying
    count = len(members)
    while True:
        inside = inside & inside[successor]
        count, before = int(np.count_nonzero(inside)), count
        if count == before:
            return inside
        successor = successor[successor]


def restricted(successor: Array, members: Array) -> Array:
    """Return the successors of the sorted, distinct indices `members`, as positions among them.

    State i steps to `successor[i]`. A successor that is no member gets position 0. If all states
    are members, the result is `successor` itself and not a copy.
    """
    if len(members) == len(successor):
        return successor
    number = np.zeros(len(successor), np.int64)
    number[members] = np.arange(len(members))
    return number[successor[members]]


def cycle_leaders(permutation: Array) -> Array:
    """Return the least state on each state's cycle, where state i steps to `permutation[i]`.

    The array must hold each of 0, ..., n - 1 once, so that every state is cyclic.
    """
    least = np.minimum(np.arange(len(permutation)), permutation)
    while True:
        permutation = permutation[permutation]
        ahead = least[permutation]
        if not np.count_nonzero(ahead < least):
            return least
        np.minimum(least, ahead, out=least)


def count_cycles(leaders: Array) -> CycleCounts:
    """Return the number of cycles of each length, as a dict by rising length.

    `leaders` has an entry for each state on those cycles: a number from 0 that names its cycle, as
    from `cycle_leaders`. It may be empty.
    """
    if len(leaders) < _MIN_STATES_FOR_ARRAYS:
        sizes = [*filter(None, np.bincount(leaders).tolist())]
        return {length: sizes.count(length) for length in sorted(set(sizes))}
    counts = np.bincount(np.bincount(leaders))
    lengths = counts.nonzero()[0]
    return {n: c for n, c in zip(lengths.tolist(), counts[lengths].tolist(), strict=True) if n}


def spread_from_cycles(successor: Array, deepest: int, labels: Array) -> Array:
    """Return for each state the entry of `labels` at a state on the cycle that it reaches.

    State i steps to `successor[i]`. `labels` has an entry for each state, and is read only on the
    cycles; it should be constant along each. `deepest` must be at least the greatest depth.
    """
    for _ in range(max(0, deepest - 1).bit_length()):
        successor = successor[successor]
    return labels[successor]


def _image(values: Array, size: int) -> Array:
    image = np.zeros(size, bool)
    image[values] = True
    return image
