"""The compiled loops of a survey. Each call does bounded work, so that Ctrl-C is heard.

They take many states at a time, so that many memory accesses are under way at once.
"""

from __future__ import annotations

import numpy as np
from numba import uint64

from gfgraph.core.compiling import helper, kernel
from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled.kernels import _prefetch as prefetch

LEADER, DEPTH, DEEPER, STATES = range(4)
"""A layer's columns: the least state of its cycle, its depth, the next layer out, and its size."""
LANES = 256
_AHEAD = 32
_STEPS = 2**21
_HUB = 255
"""An in-degree from here on is kept in a list of its own."""


@kernel
def count_arrivals(successors: Array, cells: Array) -> None:
    for i in range(len(successors)):
        prefetch(cells, uint64(successors[min(i + _AHEAD, len(successors) - 1)]))
        cells[uint64(successors[i])] += 1


@kernel
def number_image(cells: Array, count: int) -> tuple[Array, Array]:
    """Give the states that have predecessors, and how many. Their cells get their positions."""
    members, arrivals, at = np.empty(count + 1, cells.dtype), np.empty(count + 1, cells.dtype), 0
    for state in range(len(cells)):
        degree = cells[state]
        members[uint64(at)], arrivals[uint64(at)], cells[state] = state, degree, at * (degree != 0)
        at += degree != 0
    return members[:count], arrivals[:count]


@kernel
def gather(cells: Array, states: Array, found: Array) -> None:
    for i in range(len(states)):
        prefetch(cells, uint64(states[min(i + _AHEAD, len(states) - 1)]))
        found[i] = cells[uint64(states[i])]


@kernel
def narrow_degrees(cells: Array, waiting: Array) -> Array:
    """Gives the hubs."""
    count = 0
    for state in range(len(cells)):
        waiting[state] = min(cells[state], _HUB)
        count += cells[state] >= _HUB
    hubs = np.empty(count, np.uint64)
    state = len(cells)
    while count:
        state -= 1
        if waiting[state] == _HUB:
            count -= 1
            hubs[count] = state
    return hubs


@helper
def _arrive(state: int, waiting: Array, hubs: Array, hub_degrees: Array) -> bool:
    """Take one from an in-degree, and tell whether none is left."""
    if waiting[state] != _HUB:
        waiting[state] -= 1
        return waiting[state] == 0
    low, high = 0, len(hubs) - 1
    if high < 0:  # only if the successors changed after they were counted
        return False
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if hubs[middle] < state else (low, middle)
    hub_degrees[low] -= 1
    waiting[state] = min(hub_degrees[low], _HUB)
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
def add_predecessors(
    members: Array, own: Array, arrivals: Array, cells: Array, layers: Array, used: int
) -> int:
    """Count the states that lead to these into the next layer out. Gives the rows in use."""
    for i in range(len(members)):
        layer = cells[members[i]] = own[i]
        transient = np.int64(arrivals[i]) - (layers[layer, DEPTH] == 0)
        if transient:
            used = _deepen(layers, layer, used)
            layers[layers[layer, DEEPER], STATES] += transient
    return used
