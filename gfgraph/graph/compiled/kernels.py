"""The compiled loops of `CompiledGraph`. Each works on a slice of the states, without the GIL.

A set of states is a bitset of 64-bit words, and a slice is a range of words. States are handled in
batches: first all their successors are computed, then all are looked up, so that many memory
accesses are under way at once. Indices are unsigned, which spares Numba's test for negative ones.

A function marked `intrinsic` is called from compiled code, without its first argument. All compiled
code stays in this file, because Numba renews its cache only when the file changes.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba import int64, types, uint64
from numba.core import cgutils
from numba.extending import intrinsic

from gfgraph.core.compiling import kernel, kernel_helper
from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled.tables import Tables

_BATCH = 2048
_AHEAD = 128
"""How many accesses ahead memory is prefetched."""
_RUN = 8
"""How many successors are tried as neighbours, to be added to a set in one write."""
_I8, _I32, _I64 = ir.IntType(8), ir.IntType(32), ir.IntType(64)

Batch = tuple[Array, Array, Array]
"""States, their successors, and three rows of scratch space."""


def _pointer(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    """Emit the address of `array[index]`, for an intrinsic whose arguments start with those two."""
    array = context.make_array(signature.args[0])(context, builder, args[0])
    return builder.gep(array.data, [args[1]])


@intrinsic
def _prefetch(typing: Any, array: Any, index: Any) -> Any:
    """In compiled code, `_prefetch(array, index)` starts to load that entry into the cache.

    The array is flat. It is only a hint, so an index out of range does no harm. Numba supplies
    `typing`.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        """Emit the LLVM code of the intrinsic. Numba calls this while it compiles."""
        pointer = builder.bitcast(_pointer(context, builder, signature, args), _I8.as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [pointer.type, _I32, _I32, _I32])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for_writing = signature.args[0].dtype == uint64  # bitsets are written, bytes are read
        builder.call(function, [pointer, _I32(int(for_writing)), _I32(3), _I32(1)])

    return types.void(array, uint64), generate


@intrinsic
def _atomic_or(typing: Any, array: Any, index: Any, mask: Any) -> Any:
    """In compiled code, `_atomic_or(array, index, mask)` does `array[index] |= mask` atomically."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.atomic_rmw("or", _pointer(context, builder, signature, args), args[2], "monotonic")

    return types.void(array, uint64, uint64), generate


@intrinsic
def _take(typing: Any, bits: Any, state: Any) -> Any:
    """In compiled code, `_take(bits, state)` removes a state from a bitset atomically.

    It returns True for the one thread that found the state there.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        word = _pointer(context, builder, signature, (args[0], builder.lshr(args[1], _I64(6))))
        bit = builder.shl(_I64(1), builder.and_(args[1], _I64(63)))
        before = builder.atomic_rmw("and", word, builder.not_(bit), "monotonic")
        return builder.icmp_unsigned("!=", builder.and_(before, bit), _I64(0))

    return types.boolean(bits, uint64), generate


def _bytes_and_value(context: Any, builder: Any, signature: Any, args: Any) -> tuple[Any, Any]:
    """Emit LLVM code for a pointer to 64 bytes of an array, and for 64 copies of one byte.

    The arguments are those that Numba passes to an intrinsic's code generator. `args` starts with
    the LLVM values (array, index, byte). Returns the pointer to `array[index]`, typed as a vector
    of 64 bytes, and the vector of copies.
    """
    vector = ir.VectorType(_I8, 64)
    pointer = builder.bitcast(_pointer(context, builder, signature, args), vector.as_pointer())
    first = builder.insert_element(vector(ir.Undefined), args[2], _I32(0))
    return pointer, builder.shuffle_vector(first, first, ir.VectorType(_I32, 64)(None))


@intrinsic
def _equal_bytes(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """In compiled code, `_equal_bytes(array, index, value)` compares 64 bytes at once.

    It returns a uint64 whose bit i is set if `array[index + i] == value`. `array` is a contiguous
    uint8 array, which must have all 64 entries: bounds are not checked.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer, values = _bytes_and_value(context, builder, signature, args)
        equal = builder.icmp_unsigned("==", builder.load(pointer, align=1), values)
        return builder.bitcast(equal, _I64)

    return uint64(array, uint64, types.uint8), generate


@intrinsic
def _set_bytes(typing: Any, array: Any, index: Any, value: Any, which: Any) -> Any:
    """In compiled code, `_set_bytes(array, index, value, which)` writes up to 64 bytes at once.

    It sets `array[index + i] = value` for each bit i that is set in the uint64 `which`. `array` is
    a contiguous uint8 array. All 64 entries are read and written back, so they must exist, and no
    other thread may write to them.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        pointer, values = _bytes_and_value(context, builder, signature, args)
        chosen = builder.bitcast(args[3], ir.VectorType(ir.IntType(1), 64))
        mixed = builder.select(chosen, values, builder.load(pointer, align=1))
        builder.store(mixed, pointer, align=1)

    return types.void(array, uint64, types.uint8, uint64), generate


@intrinsic
def _common_word(typing: Any, states: Any, index: Any) -> Any:
    """In compiled code, `_common_word(states, index)` packs `_RUN` (8) states into one uint64.

    `states` is a contiguous uint64 array, which must have that many entries from `index` on. If
    those all have the same quotient by 64, and so lie in one word of a bitset, the result has bit
    s % 64 set for each such entry s. Otherwise it is 0.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        """Emit the LLVM code of the intrinsic. Numba calls this while it compiles."""
        vector = ir.VectorType(_I64, _RUN)
        pointer = builder.bitcast(_pointer(context, builder, signature, args), vector.as_pointer())
        run = builder.load(pointer, align=8)
        kind = ir.FunctionType(_I64, [vector])
        union = cgutils.get_or_insert_function(
            builder.module, kind, f"llvm.vector.reduce.or.v{_RUN}i64"
        )
        first = builder.shuffle_vector(run, run, ir.VectorType(_I32, _RUN)(None))
        spread = builder.call(union, [builder.xor(run, first)])
        bits = builder.shl(vector([1] * _RUN), builder.and_(run, vector([63] * _RUN)))
        near = builder.icmp_unsigned("<", spread, _I64(64))
        return builder.select(near, builder.call(union, [bits]), _I64(0))

    return uint64(states, uint64), generate


@intrinsic
def _lowest_bit(typing: Any, word: Any) -> Any:
    """In compiled code, `_lowest_bit(word)` is the position of the lowest set bit of a uint64.

    Positions count from 0, and the result for 0 is 64.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(0))

    return uint64(uint64), generate


@intrinsic
def _bit_count(typing: Any, word: Any) -> Any:
    """In compiled code, `_bit_count(word)` is the number of bits that are set in a uint64."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return int64(uint64), generate


@kernel_helper
def _has(bits: Array, state: int) -> bool:
    return bits[state >> uint64(6)] >> (state & uint64(63)) & uint64(1) != 0


@kernel_helper
def _split_binary_index(tables: Tables, first: int) -> tuple[int, int]:
    """Return (high, low) such that state `first + i` steps to `high ^ tables.low[0, low + i]`.

    That holds for i from 0 to 63, as far as there are states. `first` is a uint64 state index that
    is a multiple of 64. `tables.binary` must be true: the map has p = 2 and one phase.
    """
    high = tables.high[0, first >> _lowest_bit(uint64(tables.low_size))]
    return high, first & uint64(tables.low_size - 1)


@kernel_helper
def _append(tables: Tables, batch: Batch, count: int, word: int, members: int) -> int:
    """Add the states of one word of a bitset to a batch, and return the batch's new length.

    `batch` is three uint64 arrays: states, their successors, and scratch space. `count` is its
    length so far, and it must have room for 64 more. State 64 * `word` + i is added for each bit i
    set in `members`. The successors are filled in only if `tables.binary`, which is faster than the
    `_step` that the caller must otherwise make.
    """
    states, successors, _ = batch
    added, first = _bit_count(members), uint64(word * 64)
    high, low = _split_binary_index(tables, first if tables.binary else uint64(0))
    if added == 64:
        for i in range(64):
            states[uint64(count + i)] = first + uint64(i)
        for i in range(64 if tables.binary else 0):
            successors[uint64(count + i)] = high ^ tables.low[0, low + uint64(i)]
        return count + 64
    for i in range(added):
        bit = _lowest_bit(members)
        states[uint64(count + i)] = first + bit
        if tables.binary:
            successors[uint64(count + i)] = high ^ tables.low[0, low + bit]
        members &= members - uint64(1)
    return count + added


@kernel_helper
def _fill(tables: Tables, batch: Batch, bits: Array, word: int, stop: int) -> tuple[int, int]:
    """Fill a batch with members of the bitset `bits` and their successors under `tables`.

    `batch` comes from `_empty_batch`. Its first array gets the states and its second their
    successors, both from entry 0 on. It reads 64 states a word, from word number `word` on, until
    the batch has nearly `_BATCH` states or word `stop` is reached. Returns the number of states in
    the batch, and the word to go on from.
    """
    count = 0
    while word < stop and count <= _BATCH - 64:
        if bits[uint64(word)]:
            count = _append(tables, batch, count, word, bits[uint64(word)])
        word += 1
    if not tables.binary:
        _step(tables, batch[0], batch[1], count, batch[2])
    return count, word


@kernel_helper
def _fill_equal(
    tables: Tables, batch: Batch, marks: Array, mark: int, word: int, stop: int
) -> tuple[int, int]:
    """Fill a batch with the states whose byte in `marks` equals `mark`, and their successors.

    It reads 64 states at a time, from state 64 * `word` on, until the batch is full or state 64 *
    `stop` is reached. Returns the number of states in the batch, and the word to go on from.

    `batch` comes from `_empty_batch`. Its first array gets the states and its second their
    successors under `tables`, both from entry 0 on. `marks` is padded to a multiple of 64.
    """
    count = 0
    while word < stop and count <= _BATCH - 64:
        members = _equal_bytes(marks, uint64(word * 64), mark)
        if members:
            count = _append(tables, batch, count, word, members)
        word += 1
    if not tables.binary:
        _step(tables, batch[0], batch[1], count, batch[2])
    return count, word


@kernel_helper
def _step(tables: Tables, states: Array, successors: Array, count: int, spare: Array) -> None:
    """Write the successors of the first `count` indices of `states` into `successors`.

    Both are uint64 arrays. `spare` is scratch space, three rows of at least `count` entries.
    """
    if tables.binary:
        high, low = tables.high[0], tables.low[0]
        shift, mask = _lowest_bit(uint64(tables.low_size)), uint64(tables.low_size - 1)
        for i in range(count):
            successors[i] = high[states[i] >> shift] ^ low[states[i] & mask]
        return
    # Each loop is kept simple enough for the compiler to use vector instructions.
    highs, lows, sums = spare[0], spare[1], spare[2]
    sources, targets = tables.sources, tables.targets
    low_size, phases = tables.low_size, tables.phases
    high_size, per_phase, per_low = tables.high.shape[1] // phases, 1 / sources, 1 / low_size
    for i in range(count):
        # Below 2^40, (x + 1/2) / d is too far from a whole number for rounding to move its floor.
        state = np.float64(int64(states[i]))
        phase = np.floor((state + 0.5) * per_phase)
        vector = state - phase * sources
        part = np.floor((vector + 0.5) * per_low)
        highs[i] = int64(phase * high_size + part)
        lows[i] = int64(vector + (phase - part) * low_size)
        successors[i] = int64((phase + 1) * targets if phase + 1 < phases else 0.0)
    place = uint64(1)
    for group in range(len(tables.high)):
        high, low = tables.high[group], tables.low[group]
        for i in range(count):
            sums[i] = high[highs[i]] + low[lows[i]]
        _unpack(tables, sums, count)
        for i in range(count):
            successors[i] += sums[i] * place
        place *= uint64(tables.group_size)


@kernel_helper
def _unpack(tables: Tables, sums: Array, count: int) -> None:
    """Turn the first `count` of `sums`, in place, from packed digits into numbers in base p.

    `sums` is a uint64 array. Each entry has a digit in every `tables.digit_bits` bits, the least
    significant lowest. A digit may be up to 2p - 2, for p = `tables.p`, and is first reduced mod p.
    """
    p, top, ones = uint64(tables.p), uint64(tables.digit_bits - 1), tables.ones
    bias = ones * ((uint64(1) << top) - p)
    for i in range(count):
        sums[i] -= ((sums[i] + bias) >> top & ones) * p
    for level in range(len(tables.merges)):
        shift, mask = tables.merges[level, 0], tables.merges[level, 1]
        weight = tables.merges[level, 2]
        for i in range(count):
            sums[i] = (sums[i] & mask) + (sums[i] >> shift & mask) * weight


@kernel_helper
def _any_moves(batch: Batch, count: int) -> bool:
    """Return whether `states[i] != successors[i]` for some i below `count`.

    `batch` is (states, successors, scratch space), all uint64 arrays.
    """
    states, successors, _ = batch
    differences = uint64(0)
    for i in range(count):
        differences |= states[i] ^ successors[i]
    return differences != 0


@kernel_helper
def _prefetch_first(array: Array, successors: Array, count: int, shift: int) -> None:
    for i in range(min(count, _AHEAD)):
        _prefetch(array, successors[i] >> shift)


@kernel
def _empty_batch() -> Batch:
    """Allocate a batch, with spare entries since prefetching and the last run read past the end."""
    rows = np.empty((5, _BATCH + _AHEAD), np.uint64)
    return rows[0], rows[1], rows[2:]


@kernel
def _step_all(tables: Tables, states: Array, successors: Array) -> None:
    spare = _empty_batch()[2]
    for start in range(0, len(states), _BATCH):
        _step(tables, states[start:], successors[start:], min(_BATCH, len(states) - start), spare)


def successors_of(tables: Tables, indices: Array) -> Array:
    """Return the index of the successor of each state index, as an int64 array.

    `indices` is a flat integer array. That they are states of the map is not checked.
    """
    successors = np.empty(len(indices), np.uint64)
    _step_all(tables, indices.astype(np.uint64), successors)
    return successors.view(np.int64)


@kernel
def look_up(bits: Array, states: Array, found: Array) -> None:
    """Set `found[i]` to whether the bitset `bits` holds `states[i]`.

    `states` is a flat uint64 array of indices within the bitset, which is not checked. `found` is a
    Boolean array of the same length.
    """
    for i in range(len(states)):
        found[i] = _has(bits, states[i])


@kernel_helper
def _repeat_first(states: Array, count: int) -> None:
    """Write `_RUN` (8) copies of `states[0]` into `states`, from entry `count` on.

    The array must have room for them. A loop that adds several states at a time to a set can then
    run past `count` without adding a wrong one.
    """
    for i in range(_RUN):
        states[count + i] = states[0]


@kernel_helper
def _add_bits(bits: Array, word: int, added: int, shared: bool) -> None:
    """Do `bits[word] |= added`; atomically if `shared`, when other threads write there too."""
    if not shared:
        bits[word] |= added
    elif added & ~bits[word]:
        _atomic_or(bits, word, added)


@kernel
def add_image(
    word: int, stop: int, tables: Tables, source: Array, image: Array, shared: bool
) -> None:
    """Add to the bitset `image` the successors of the states in words `word:stop` of `source`.

    `tables` gives the map. Both bitsets are uint64 arrays, with state i at bit i % 64 of word
    i // 64. `shared` says that other threads write to `image` too, so that writes must be atomic.
    """
    _, successors, spare = _empty_batch()
    batch = successors, successors, spare  # the states are not needed again
    while word < stop:
        count, word = _fill(tables, batch, source, word, stop)
        _prefetch_first(image, successors, count, uint64(6))
        _repeat_first(successors, count)
        for start in range(0, count, _RUN):
            bits = _common_word(successors, uint64(start))
            if bits:
                _add_bits(image, successors[uint64(start)] >> uint64(6), bits, shared)
                continue
            for i in range(_RUN):
                successor = successors[uint64(start + i)]
                _prefetch(image, successors[uint64(start + i + _AHEAD)] >> uint64(6))
                bit = uint64(1) << (successor & uint64(63))
                _add_bits(image, successor >> uint64(6), bit, shared)


@kernel
def add_near_image(
    word: int, stop: int, tables: Tables, source: Array, image: Array, shared: bool
) -> None:
    """Add to the bitset `image` the successors of the states in words `word:stop` of `source`.

    The map `tables` must be `near`: over GF(2), with the 64 states of a word stepping into few
    words. Batches and prefetching then cost more than they save. `shared` says that other threads
    write to `image` too, so that writes must be atomic.
    """
    place, gathered = uint64(0), uint64(0)
    for w in range(word, stop):
        members = source[uint64(w)]
        high, low = _split_binary_index(tables, uint64(w * 64))
        while members:
            successor = high ^ tables.low[0, low + _lowest_bit(members)]
            if successor >> uint64(6) != place:
                _add_bits(image, place, gathered, shared)
                place, gathered = successor >> uint64(6), uint64(0)
            gathered |= uint64(1) << (successor & uint64(63))
            members &= members - uint64(1)
    _add_bits(image, place, gathered, shared)


def empty_queues(size: int) -> tuple[Array, Array, int]:
    """Return the arguments (queues, lengths, shift) of `queue_image` for a set of `size` states.

    The states are cut into at most 256 regions of 2^shift. `queues` has an uninitialized uint32 row
    for each region, and `lengths` an int64 zero. They take about a quarter of the memory of a
    bitset.
    """
    shift = max(6, (size - 1).bit_length() - 8)  # whole words, and at most 32 for 2^40 states
    regions = (size - 1 >> shift) + 1
    # A full queue still has room for a batch, and to read ahead. The 16 keeps queues from lying a
    # power of two apart, where they would compete for one place in the cache.
    capacity = (1 << shift) // 128 + 16 + _BATCH + 2 * _AHEAD
    return np.empty((regions, capacity), np.uint32), np.zeros(regions, np.int64), shift


@kernel_helper
def _read_four(array: Array, start: int) -> tuple[int, int, int, int]:
    """Return the four entries of `array` from `start` on.

    Some processors hold a read until the places of all earlier writes are known. Reading four
    places before writing to any lets those writes overlap.

    All four must exist, since bounds are not checked.
    """
    i, one = uint64(start), uint64(1)
    return array[i], array[i + one], array[i + one + one], array[i + one + one + one]


@kernel_helper
def _write_queue(image: Array, queues: Array, lengths: Array, shift: int, region: int) -> None:
    """Add the states in the queue of one region to the bitset `image`, and empty that queue.

    The region has the 2^shift states from `region << shift` on. `queues[region]` holds
    `lengths[region]` offsets into it, and needs spare room after them, as `empty_queues` gives.
    `lengths[region]` is set to 0.
    """
    first = uint64(region) << shift >> uint64(6)
    queue, length = queues[region], lengths[region]
    _repeat_first(queue, length)
    for i in range(0, length, 4):
        for ahead in _read_four(queue, i + _AHEAD):
            _prefetch(image, first + (ahead >> uint64(6)))
        for offset in _read_four(queue, i):
            image[first + (offset >> uint64(6))] |= uint64(1) << (offset & uint64(63))
    lengths[region] = 0


@kernel
def queue_image(
    word: int,
    stop: int,
    tables: Tables,
    source: Array,
    image: Array,
    queues: Array,
    lengths: Array,
    shift: int,
) -> None:
    """Queue for the bitset `image` the successors of the states in words `word:stop` of `source`.

    This suits a set far larger than the cache, to which no other thread writes. Successors wait in
    a queue for each region of 2^shift states, and a full queue is written at once. `queues`,
    `lengths` and `shift` come from `empty_queues`, and the first two are changed in place. `image`
    is complete only after `write_queues`.
    """
    _, successors, spare = _empty_batch()
    batch, bits, places = (successors, successors, spare), uint64(shift), spare[0]
    flat, capacity, mask = queues.reshape(-1), uint64(queues.shape[1]), uint64((1 << shift) - 1)
    while word < stop:
        count, word = _fill(tables, batch, source, word, stop)
        _repeat_first(successors, count)
        for i in range(0, count, 4):
            for j, successor in enumerate(_read_four(successors, i)):
                region = successor >> bits
                places[uint64(i + j)] = region * capacity + uint64(lengths[region])
                lengths[region] += 1
        for i in range(0, count, 4):
            for j, place in enumerate(_read_four(places, i)):
                flat[place] = successors[uint64(i + j)] & mask
        for full in range(len(lengths)):
            if lengths[full] > queues.shape[1] - _BATCH - 2 * _AHEAD:
                _write_queue(image, queues, lengths, bits, uint64(full))


@kernel
def write_queues(image: Array, queues: Array, lengths: Array, shift: int) -> None:
    """Add to the bitset `image` all the states that `queue_image` has left in its queues."""
    for region in range(len(queues)):
        _write_queue(image, queues, lengths, uint64(shift), uint64(region))


@kernel
def moves_any(word: int, stop: int, tables: Tables, bits: Array) -> bool:
    """Return whether the map `tables` moves any state in words `word:stop` of the bitset `bits`.

    `bits` is a uint64 array, with state i at bit i % 64 of word i // 64.
    """
    batch = _empty_batch()
    while word < stop:
        count, word = _fill(tables, batch, bits, word, stop)
        if _any_moves(batch, count):
            return True
    return False


@kernel
def mark_dropped(word: int, stop: int, before: Array, after: Array, marks: Array, mark: int) -> int:
    """Set `marks[state] = mark` for the states in the bitset `before` but not in `after`.

    Only words `word:stop` are read. `marks` has a byte for each state, padded to a multiple of 64,
    and `mark` is at most 255. Returns how many were marked.
    """
    count = 0
    for w in range(word, stop):
        gone = before[uint64(w)] & ~after[uint64(w)]
        if gone:
            _set_bytes(marks, uint64(w * 64), mark, gone)
            count += _bit_count(gone)
    return count


@kernel
def resolve_depths(word: int, stop: int, tables: Tables, marks: Array, mark: int) -> int:
    """Replace each byte of `marks` that equals `mark` by its successor's byte plus one.

    `marks` has a byte for each state, padded to a multiple of 64. For the successors of the marked
    states it must already be their depth. Only the states from 64 * `word` to 64 * `stop` are
    changed. Returns how many were.
    """
    states, successors, _ = batch = _empty_batch()
    resolved = 0
    while word < stop:
        count, word = _fill_equal(tables, batch, marks, mark, word, stop)
        _prefetch_first(marks, successors, count, uint64(0))
        for i in range(count):
            _prefetch(marks, successors[i + _AHEAD])
            marks[states[i]] = marks[successors[i]] + 1
        resolved += count
    return resolved


@kernel
def resolve_near_depths(word: int, stop: int, tables: Tables, marks: Array, mark: int) -> int:
    """Replace each byte of `marks` that equals `mark` by its successor's byte plus one.

    `marks` has a byte for each state, padded to a multiple of 64. For the successors of the marked
    states it must already be their depth. Only the states from 64 * `word` to 64 * `stop` are
    changed. Returns how many were.

    The map `tables` must have `binary` set. This is faster than `resolve_depths` if it has `near`
    set too, which says that neighbouring states have successors close together.
    """
    resolved = 0
    for w in range(word, stop):
        first = uint64(w * 64)
        members = _equal_bytes(marks, first, mark)
        resolved += _bit_count(members)
        high, low = _split_binary_index(tables, first)
        while members:
            bit = _lowest_bit(members)
            marks[first + bit] = marks[high ^ tables.low[0, low + bit]] + 1
            members &= members - uint64(1)
    return resolved


@kernel
def count_depths(word: int, stop: int, bits: Array, depth: Array) -> Array:
    """Return 256 counts: how many states in words `word:stop` of `bits` have each depth.

    `bits` is a bitset, and `depth` has a byte for each state, padded to a multiple of 64.
    """
    counts = np.zeros(256, np.int64)
    for w in range(word, stop):
        left = bits[uint64(w)]
        while left:
            value = depth[uint64(w * 64) + _lowest_bit(left)]
            equal = left & _equal_bytes(depth, uint64(w * 64), value)
            counts[value] += _bit_count(equal)
            left ^= equal
    return counts


@kernel_helper
def _remove(bits: Array, states: Array, count: int) -> None:
    """Remove the first `count` of `states` from a bitset, whose words no other thread writes."""
    for i in range(count):
        bits[states[i] >> uint64(6)] &= ~(uint64(1) << (states[i] & uint64(63)))


@kernel
def drop_leaving(word: int, stop: int, tables: Tables, bits: Array) -> int:
    """Remove from words `word:stop` of `bits` the states whose successors are not in that bitset.

    Returns how many were removed. One pass may leave states whose successors were removed in it, so
    repeat it on all words until none is removed. No other thread may write to these words.
    """
    states, successors, _ = batch = _empty_batch()
    dropped = 0
    while word < stop:
        count, word = _fill(tables, batch, bits, word, stop)
        leaving = 0
        for i in range(count):
            states[uint64(leaving)] = states[i]
            leaving += not _has(bits, successors[i])
        _remove(bits, states, leaving)
        dropped += leaving
    return dropped


@kernel
def drop_fixed(word: int, stop: int, tables: Tables, bits: Array) -> int:
    """Remove fixed points from words `word:stop` of the bitset `bits`, and return their number.

    A word holds 64 states, and `tables` gives the map. The members are taken about 2,048 at a time.
    It stops at the first such batch that has no fixed point, so some may be left. No other thread
    may write to these words.
    """
    states, successors, _ = batch = _empty_batch()
    dropped, fixed = 0, 1
    while word < stop and fixed:
        first = word
        count, word = _fill(tables, batch, bits, word, stop)
        if not _any_moves(batch, count):
            bits[first:word] = 0
            dropped += count
            continue
        fixed = 0
        for i in range(count):
            states[uint64(fixed)] = states[i]
            fixed += states[i] == successors[i]
        _remove(bits, states, fixed)
        dropped += fixed
    return dropped


@kernel_helper
def _take_next(unvisited: Array, word: int, stop: int) -> tuple[int, int]:
    """Atomically remove the first member in words `word:stop` of the bitset `unvisited`.

    Returns that state, or -1 if there is none, and the word to go on from.
    """
    while word < stop:
        members = unvisited[uint64(word)]
        if not members:
            word += 1
            continue
        state = uint64(word * 64) + _lowest_bit(members)
        if _take(unvisited, state):
            return int64(state), word
    return -1, word


@kernel
def walk_cycles(
    tables: Tables, unvisited: Array, bounds: Array, budget: int, short: Array, paths: Array
) -> tuple[int, bool]:
    """Walk along many cycles at once, and remove the states passed from the bitset `unvisited`.

    A walker starts at an unvisited state, and stops before one that is taken. If that is its own
    start and the cycle is short, the cycle is counted. Any other path is recorded. Several threads
    may walk in one set at once.

    Args:
        tables: The map.
        unvisited: The cyclic states that no walker has taken. It must hold no transient state.
        bounds: Rising word numbers. Walker i takes its starts from `bounds[i]:bounds[i + 1]`. There
            may be at most `_BATCH` walkers.
        budget: About the most steps to take, over all walkers.
        short: Entry L is raised by one for each whole cycle of length L < `len(short)`.
        paths: Gets a row (start, the state after its end, length) for each other path. It must have
            at least as many rows as there are walkers.

    Returns:
        The number of rows written, and whether the starts ran out before the steps or the rows did.
    """
    states, successors, spare = _empty_batch()
    active = len(bounds) - 1
    starts, born = np.empty(active, np.uint64), np.empty(active, np.int64)
    words, stops = bounds[:-1].copy(), bounds[1:].copy()
    idle = np.arange(active)
    resting, rows, clock = active, 0, 0
    while True:
        for j in range(resting - 1, -1, -1):
            i = uint64(idle[j])
            state, words[i] = _take_next(unvisited, words[i], stops[i])
            if state >= 0:
                states[i], starts[i], born[i] = state, state, clock
            else:
                active -= 1
                states[i], starts[i], born[i] = states[active], starts[active], born[active]
                words[i], stops[i] = words[active], stops[active]
        if not active:
            return rows, True
        _step(tables, states, successors, active, spare)
        clock, budget, resting = clock + 1, budget - active, 0
        last = budget <= 0 or rows + 2 * active > len(paths)
        _prefetch_first(unvisited, successors, active, uint64(6))
        for i in range(active):
            _prefetch(unvisited, successors[i + _AHEAD] >> uint64(6))
            state = states[i] = successors[i]
            if state == starts[i] and clock - born[i] < len(short):
                short[uint64(clock - born[i])] += 1
            elif last or not _take(unvisited, state):
                paths[rows, 0], paths[rows, 1], paths[rows, 2] = starts[i], state, clock - born[i]
                rows += 1
            else:
                continue
            idle[uint64(resting)] = i
            resting += 1
        if last:
            return rows, False


@kernel
def label_cycles(
    tables: Tables, unvisited: Array, labels: Array, leader: int, state: int, steps: int
) -> tuple[int, int]:
    """Set `labels[x]` to the least state on the cycle of x, for `steps` more cyclic states x.

    No precondition is checked, and a broken one gives wrong labels or writes out of bounds.

    Args:
        tables: The map, from `successor_tables`.
        unvisited: A bitset of the states still to be labelled, from which each is removed. At the
            first call it must consist of whole cycles. No other thread may change it.
        labels: An int64 array with an entry for every state of the map.
        leader: The least state of the current cycle; 0 at the first call.
        state: The state to go on from; 0 at the first call.
        steps: How many states to label. It must not exceed the number left in `unvisited`.

    Returns:
        The `leader` and `state` to pass to the next call.
    """
    states, successors, spare = _empty_batch()
    for _ in range(steps):
        if not _take(unvisited, uint64(state)):
            leader = state = _take_next(unvisited, leader >> 6, len(unvisited))[0]
        labels[state], states[0] = leader, state
        _step(tables, states, successors, 1, spare)
        state = int64(successors[0])
    return leader, state


@kernel
def inherit_labels(
    word: int, stop: int, tables: Tables, depth: Array, level: int, labels: Array
) -> None:
    """Copy to `labels[x]` the label of the successor of x, for each x with `depth[x] == level`.

    Only the states from 64 * `word` to 64 * `stop` are changed. `depth` has a byte for each state,
    padded with zeros to a multiple of 64. `level` must be at least 1, and the states at depth
    `level - 1` must have their labels already.
    """
    states, successors, _ = batch = _empty_batch()
    while word < stop:
        count, word = _fill_equal(tables, batch, depth, level, word, stop)
        for i in range(count):
            labels[states[i]] = labels[successors[i]]
