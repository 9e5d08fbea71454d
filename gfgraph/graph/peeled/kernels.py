"""The compiled loops of a survey. Each call does bounded work, so that Ctrl-C is heard.

They take many states at a time, so that many memory accesses are under way at once.
"""

from __future__ import annotations

import numpy as np
from numba import uint64

from gfgraph.core.compiling import helper, kernel
from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled.kernels import _bit_count as bit_count
from gfgraph.graph.compiled.kernels import _prefetch as prefetch

LEADER, DEPTH, DEEPER, STATES = range(4)
"""A layer's columns: the least state of its cycle, its depth, the next layer out, and its size."""
LANES = 256
_AHEAD = 64
_STEPS = 2**21
HUB = 255
"""An in-degree from here on is kept in a list of its own."""


@kernel
def mark(states: Array, bits: Array) -> None:
    for i in range(len(states)):
        prefetch(bits, uint64(states[min(i + _AHEAD, len(states) - 1)]) >> uint64(6))
        bits[uint64(states[i]) >> uint64(6)] |= uint64(1) << (uint64(states[i]) & uint64(63))


@helper
def _has(members: Array, state: int) -> int:
    """`members` has a row for each word of a bitset: the word, and the count of those before."""
    return members[state >> uint64(6), 0] >> (state & uint64(63)) & uint64(1)


@helper
def _position(members: Array, state: int) -> int:
    word, lower = state >> uint64(6), (uint64(1) << (state & uint64(63))) - uint64(1)
    return members[word, 1] + uint64(bit_count(members[word, 0] & lower))


@kernel
def positions(states: Array, members: Array) -> Array:
    """Each state's position among the members, or -1."""
    found, words = np.empty(len(states), np.int64), members.reshape(-1)
    for i in range(len(states)):
        prefetch(words, uint64(states[min(i + _AHEAD, len(states) - 1)]) >> uint64(5))
        state = uint64(states[i])
        found[i] = np.int64(_position(members, state) | _has(members, state) - uint64(1))
    return found


@kernel
def tally(start: int, targets: Array, members: Array, image: Array) -> None:
    """Given the positions of the successors of the states from `start` on, fill in the image's
    rows: its states, the positions of their successors, and their in-degrees."""
    states, table, arrivals = image[0], image[1], image[2]
    at = _position(members, uint64(start))
    for i in range(len(targets)):
        prefetch(arrivals, uint64(targets[min(i + _AHEAD, len(targets) - 1)]))
        arrivals[uint64(targets[i])] += 1
        states[at], table[at] = start + i, targets[i]
        at += _has(members, uint64(start + i))


@kernel
def count_arrivals(successors: Array, waiting: Array) -> None:
    for i in range(len(successors)):
        prefetch(waiting, uint64(successors[min(i + _AHEAD, len(successors) - 1)]))
        waiting[uint64(successors[i])] += waiting[uint64(successors[i])] < HUB


@helper
def _hub_number(hubs: Array, state: int) -> int:
    low, high = 0, len(hubs) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if uint64(hubs[middle]) < state else (low, middle)
    return low


@kernel
def count_hubs(successors: Array, waiting: Array, hubs: Array, hub_degrees: Array) -> None:
    for successor in successors:
        if waiting[successor] == HUB:
            hub_degrees[_hub_number(hubs, uint64(successor))] += 1


@helper
def _arrive(state: int, waiting: Array, hubs: Array, hub_degrees: Array) -> bool:
    """Take one from an in-degree, and tell whether none is left."""
    if waiting[state] != HUB:
        waiting[state] -= 1
        return waiting[state] == 0
    hub = _hub_number(hubs, state)
    hub_degrees[hub] -= 1
    waiting[state] = min(hub_degrees[hub], HUB)
    return False


@kernel
def peel(
    cells: Array,
    waiting: Array,
    hubs: Array,
    hub_degrees: Array,
    last: Array,
    lanes: Array,
    progress: Array,
) -> int:
    """Remove states that nothing leads to any more, and give their number.

    The i-th state to go is put in `last[i % len(last)]`, and its cell keeps the one it displaces.
    A scan finds the leaves. A state that is freed behind the scan inherits a lane.
    """
    scanned, busy, peeled = progress
    stop = peeled + _STEPS
    while peeled < stop and (busy or scanned < len(cells)):
        end = min(len(cells), scanned + _STEPS)
        while busy < LANES and scanned < end:
            lanes[uint64(busy)] = scanned
            busy += waiting[uint64(scanned)] == 0
            scanned += 1
        for lane in range(busy):
            state, slot = lanes[lane], uint64((peeled + lane) & (len(last) - 1))
            successor = uint64(cells[state])
            prefetch(waiting, successor)
            prefetch(cells, successor)
            lanes[lane], cells[state], last[slot] = successor, last[slot], state
        peeled, arrived, busy = peeled + busy, busy, 0
        for lane in range(arrived):
            state = lanes[uint64(busy)] = lanes[lane]
            busy += _arrive(state, waiting, hubs, hub_degrees) & (state < uint64(scanned))
    done = peeled - progress[2]
    progress[0], progress[1], progress[2] = scanned, busy, peeled
    return done


@kernel
def walk_cycles(cells: Array, waiting: Array, layers: Array, progress: Array) -> int:
    """Give each cycle a layer, starting from its least state. Gives the number of steps."""
    scanned, state, cycle = progress
    steps = 0
    while steps < _STEPS:
        if not cycle or not waiting[state]:
            while scanned < len(cells) and not waiting[scanned]:
                scanned += 1
            if scanned == len(cells) or cycle + 1 == len(layers):
                break
            state, cycle = scanned, cycle + 1
            layers[cycle, LEADER] = state
        successor = np.int64(cells[state])
        cells[state], waiting[state] = cycle, 0
        layers[cycle, STATES] += 1
        state, steps = successor, steps + 1
    progress[0], progress[1], progress[2] = scanned, state, cycle
    return steps


@helper
def _deepen(layers: Array, layer: int, used: int) -> int:
    """Make the next layer out, if there is none yet. Gives the number of rows in use."""
    if layers[layer, DEEPER]:
        return used
    layers[layer, DEEPER] = used
    layers[used, LEADER], layers[used, DEPTH] = layers[layer, LEADER], layers[layer, DEPTH] + 1
    return used + 1


@kernel
def inherit(batch: Array, successors: Array, cells: Array, layers: Array, used: int) -> int:
    """Undo the peeling of a batch, and leave the batch before it in its place.

    Gives the number of rows in use, or 0 if a successor has no layer.
    """
    for i in range(len(batch) - 1, -1, -1):
        ahead = max(i - _AHEAD, 0)
        prefetch(cells, uint64(batch[ahead]))
        prefetch(cells, uint64(successors[ahead]))
        state, above = uint64(batch[i]), cells[uint64(successors[i])]
        if not 0 < above < used:
            return 0
        used = _deepen(layers, above, used)
        layer = layers[above, DEEPER]
        layers[layer, STATES] += 1
        batch[i], cells[state] = cells[state], layer
    return used


@kernel
def add_predecessors(own: Array, arrivals: Array, layers: Array, used: int) -> int:
    """Count the arrivals in these layers into the next ones out. Gives the rows in use."""
    for i in range(len(own)):
        layer = own[i]
        transient = np.int64(arrivals[i]) - (layers[layer, DEPTH] == 0)
        if transient:
            used = _deepen(layers, layer, used)
            layers[layers[layer, DEEPER], STATES] += transient
    return used
