"""The compiled loops of `LayerTable`. Each call does bounded work, so that Ctrl-C is heard.

They take many states at a time, so that many memory accesses are under way at once. A layer is a
set of states that are equally far from one cycle, and is a row of the array `layers`.

All compiled code stays in this file, because Numba renews its cache only when the file changes.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types, uint64
from numba.core import cgutils
from numba.extending import intrinsic

from gfgraph.core.compiling import kernel, kernel_helper
from gfgraph.core.values.arrays import Array

LEADER, DEPTH, DEEPER, STATES = range(4)
"""A layer's columns: the least state of its cycle, its depth, the next layer out, and its size."""
LANES = 256
_AHEAD = 64
_STEPS = 2**21
HUB = 255
"""A state with this many predecessors is a hub, whose in-degree is kept in a list of its own."""


@intrinsic
def _prefetch(typing: Any, array: Any, index: Any) -> Any:
    """In compiled code, `_prefetch(array, index)` starts to load that entry into the cache.

    The array is flat. It is only a hint, so an index out of range does no harm. Numba supplies
    `typing`.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        """Emit the LLVM code of the intrinsic. Numba calls this while it compiles."""
        data, i32 = context.make_array(array)(context, builder, args[0]).data, ir.IntType(32)
        pointer = builder.bitcast(builder.gep(data, [args[1]]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [pointer.type, i32, i32, i32])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [pointer, i32(int(array.dtype == uint64)), i32(3), i32(1)])

    return types.void(array, uint64), generate


@intrinsic
def _bit_count(typing: Any, word: Any) -> Any:
    """In compiled code, `_bit_count(word)` is the number of bits that are set in a uint64."""
    return uint64(uint64), lambda context, builder, signature, args: builder.ctpop(args[0])


@kernel
def mark(states: Array, bits: Array) -> None:
    """Add the state indices in `states` to the bitset `bits`."""
    for i in range(len(states)):
        _prefetch(bits, uint64(states[min(i + _AHEAD, len(states) - 1)]) >> uint64(6))
        bits[uint64(states[i]) >> uint64(6)] |= uint64(1) << (uint64(states[i]) & uint64(63))


@kernel_helper
def _has(members: Array, state: int) -> int:
    """Return 1 if a state is in the set `members`, which is laid out as for `positions`, else 0."""
    return members[state >> uint64(6), 0] >> (state & uint64(63)) & uint64(1)


@kernel_helper
def _position(members: Array, state: int) -> int:
    word, lower = state >> uint64(6), (uint64(1) << (state & uint64(63))) - uint64(1)
    return members[word, 1] + _bit_count(members[word, 0] & lower)


@kernel
def positions(states: Array, members: Array) -> Array:
    """Return an int64 array with each state's position in a sorted set, or -1 if it is no member.

    `members` is a uint64 matrix with a row for each word of the set's bitset: the word, and the
    number of members before it. `states` is a flat array of indices, which must lie within those
    words.
    """
    found, words = np.empty(len(states), np.int64), members.reshape(-1)
    for i in range(len(states)):
        _prefetch(words, uint64(states[min(i + _AHEAD, len(states) - 1)]) >> uint64(5))
        state = uint64(states[i])
        found[i] = np.int64(_position(members, state) | _has(members, state) - uint64(1))
    return found


@kernel
def tally(start: int, targets: Array, members: Array, image: Array) -> None:
    """Record the successors of one block of states in the map that is induced on the image.

    The image is the set of states that have a predecessor, and a position is a rank in it, from 0.
    The blocks must be given in rising order, since each may overwrite the next one's first entry.

    Args:
        start: The first state of the block, whose states are consecutive.
        targets: For each state of the block, the position of its successor in the image.
        members: The image, as a uint64 matrix with a row for each word of its bitset: the word, and
            the number of members before it.
        image: Three rows by position, which are filled in: the state, the position of its
            successor, and its number of predecessors. They start as zeros, with one spare column.
    """
    states, table, arrivals = image[0], image[1], image[2]
    at = _position(members, uint64(start))
    for i in range(len(targets)):
        _prefetch(arrivals, uint64(targets[min(i + _AHEAD, len(targets) - 1)]))
        arrivals[uint64(targets[i])] += 1
        states[at], table[at] = start + i, targets[i]
        at += _has(members, uint64(start + i))


@kernel
def count_arrivals(successors: Array, in_degrees: Array) -> None:
    """Add one to `in_degrees[x]` for each x in `successors`, but not beyond `HUB`."""
    for i in range(len(successors)):
        _prefetch(in_degrees, uint64(successors[min(i + _AHEAD, len(successors) - 1)]))
        in_degrees[uint64(successors[i])] += in_degrees[uint64(successors[i])] < HUB


@kernel_helper
def _hub_number(hubs: Array, state: int) -> int:
    """Return the position of `state` in the sorted array `hubs`, which must hold it."""
    low, high = 0, len(hubs) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if uint64(hubs[middle]) < state else (low, middle)
    return low


@kernel
def count_hubs(successors: Array, in_degrees: Array, hubs: Array, hub_degrees: Array) -> None:
    """Add one to `hub_degrees[i]` for each of `successors` that is the hub `hubs[i]`.

    `hubs` must list in rising order all states whose byte in `in_degrees` is `HUB`.
    """
    for successor in successors:
        if in_degrees[successor] == HUB:
            hub_degrees[_hub_number(hubs, uint64(successor))] += 1


@kernel_helper
def _arrive(state: int, in_degrees: Array, hubs: Array, hub_degrees: Array) -> bool:
    """Take one from a state's in-degree, and return whether none is left.

    `in_degrees` has a byte for each state. Where that is `HUB` (255), the true number is in
    `hub_degrees`, at the state's position in the sorted array `hubs`. That number is then lowered,
    and copied to the byte once it is below `HUB`.
    """
    if in_degrees[state] != HUB:
        in_degrees[state] -= 1
        return in_degrees[state] == 0
    hub = _hub_number(hubs, state)
    hub_degrees[hub] -= 1
    in_degrees[state] = min(hub_degrees[hub], HUB)
    return False


@kernel
def peel(
    cells: Array,
    in_degrees: Array,
    hubs: Array,
    hub_degrees: Array,
    last: Array,
    lanes: Array,
    progress: Array,
) -> int:
    """Remove some states that no remaining state steps to, and return how many were removed.

    Call it again with the same arrays until it returns 0. All but `hubs` are changed in place. In
    the end just the cyclic states have an in-degree above 0, and their entries of `cells` are still
    their successors.

    Args:
        cells: Each state's successor. When a state is removed, its entry gets the value that the
            state overwrites in `last`, so that the whole order of removal can be read back.
        in_degrees: A byte for each state: its number of remaining predecessors, or `HUB` (255) if
            that is less.
        hubs: The sorted states that have at least `HUB` predecessors at the start.
        hub_degrees: The true in-degree of each of those.
        last: Gets the i-th removed state at `i % len(last)`. Its length is a power of 2.
        lanes: A uint64 array of `LANES` entries, for the states to be removed next. It may start
            with any values.
        progress: Three int64 counts, zeros at first: states scanned, entries of `lanes` in use, and
            states removed.
    """
    scanned, busy, peeled = progress
    stop = peeled + _STEPS
    while peeled < stop and (busy or scanned < len(cells)):
        end = min(len(cells), scanned + _STEPS)
        while busy < LANES and scanned < end:
            lanes[uint64(busy)] = scanned
            busy += in_degrees[uint64(scanned)] == 0
            scanned += 1
        for lane in range(busy):
            state, slot = lanes[lane], uint64((peeled + lane) & (len(last) - 1))
            successor = uint64(cells[state])
            _prefetch(in_degrees, successor)
            _prefetch(cells, successor)
            lanes[lane], cells[state], last[slot] = successor, last[slot], state
        peeled, arrived, busy = peeled + busy, busy, 0
        for lane in range(arrived):
            state = lanes[uint64(busy)] = lanes[lane]
            busy += _arrive(state, in_degrees, hubs, hub_degrees) & (state < uint64(scanned))
    done = peeled - progress[2]
    progress[0], progress[1], progress[2] = scanned, busy, peeled
    return done


@kernel
def walk_cycles(cells: Array, in_degrees: Array, layers: Array, progress: Array) -> int:
    """Give each cycle a layer, by rising least state, and return the number of steps taken.

    The steps of one call are bounded, so call it again until they add up to all cyclic states.

    A layer is a row (LEADER, DEPTH, DEEPER, STATES) of `layers`, which must start as zeros. A
    cycle's row gets its least state as LEADER and its length as STATES. The entry of `in_degrees`
    is cleared for each state walked.

    Args:
        cells: Each cyclic state's successor, which is replaced by the number of its layer.
        in_degrees: Nonzero for exactly the cyclic states that have not been walked.
        layers: A row for each layer. Cycles get the rows from 1 on, as far as there are rows.
        progress: The scan's place, the next state and the latest cycle's row; zeros at first.
    """
    scanned, state, cycle = progress
    steps = 0
    while steps < _STEPS:
        if not cycle or not in_degrees[state]:
            while scanned < len(cells) and not in_degrees[scanned]:
                scanned += 1
            if scanned == len(cells) or cycle + 1 == len(layers):
                break
            state, cycle = scanned, cycle + 1
            layers[cycle, LEADER] = state
        successor = np.int64(cells[state])
        cells[state], in_degrees[state] = cycle, 0
        layers[cycle, STATES] += 1
        state, steps = successor, steps + 1
    progress[0], progress[1], progress[2] = scanned, state, cycle
    return steps


@kernel_helper
def _deepen(layers: Array, layer: int, used: int) -> int:
    """Add a row to `layers` for the states one step deeper than row `layer`, unless it has one.

    A row stands for the states at one depth from one cycle. The new row is number `used`, which
    must exist and be all zeros. It gets the same LEADER and a DEPTH greater by one, and its number
    is stored as DEEPER in row `layer`. Returns the new number of rows in use.
    """
    if layers[layer, DEEPER]:
        return used
    layers[layer, DEEPER] = used
    layers[used, LEADER], layers[used, DEPTH] = layers[layer, LEADER], layers[layer, DEPTH] + 1
    return used + 1


@kernel
def inherit(batch: Array, successors: Array, cells: Array, layers: Array, used: int) -> int:
    """Assign each of some states that `peel` removed to the layer one step beyond its successor's.

    A layer is the set of states at one depth from one cycle, and has a row in `layers`. The batch
    is taken from its last state to its first, and each successor must have its layer by then. A
    state's row is added if it is missing, and its count in the column STATES rises by one.

    Args:
        batch: States in the order of their removal. Each is replaced by its old entry of `cells`,
            so that the array then holds the batch to take next.
        successors: The successor of each of them.
        cells: By state, its row in `layers` if that is known, and otherwise the earlier removed
            state that `peel` left there. The batch's states get their rows.
        layers: A row for each layer, with a free row of zeros for each state of the batch.
        used: The number of rows in use.

    Returns:
        The new number of rows in use, or 0 if a successor is found to have no layer.
    """
    for i in range(len(batch) - 1, -1, -1):
        ahead = max(i - _AHEAD, 0)
        _prefetch(cells, uint64(batch[ahead]))
        _prefetch(cells, uint64(successors[ahead]))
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
    """Count the transient predecessors of some states into the layers just beyond theirs.

    State i lies in row `own[i]` of `layers`, and has `arrivals[i]` predecessors in all. `layers` is
    changed in place, and must have a free row of zeros for each layer that is missing. `used` is
    the number of rows in use, and the new number is returned.

    A layer is the set of states at one depth from one cycle. The column STATES of the next deeper
    layer rises by `arrivals[i]`, or by one less if state i is cyclic.
    """
    for i in range(len(own)):
        layer = own[i]
        transient = np.int64(arrivals[i]) - (layers[layer, DEPTH] == 0)
        if transient:
            used = _deepen(layers, layer, used)
            layers[layers[layer, DEEPER], STATES] += transient
    return used
