"""The compiled loops that run register steps on many states. Indices are unsigned, for speed."""

from __future__ import annotations

import numpy as np
from numba import uint64

from gfgraph.core.compiling import kernel, kernel_helper
from gfgraph.core.values.arrays import Array

_WORDS = 64
"""How many 64-bit words a register of `run_gates` holds, with one bit for each state."""
_STATES = 512
"""How many states a register of `run_lookups` holds."""


@kernel_helper
def _transpose(rows: Array, side: int) -> None:
    """Transpose squares of `side` x `side` bits in place, where `side` is 32 or 64.

    `rows` is a uint64 array of shape (side, k), and each of its columns is one square: bit j of
    word i changes places with bit i of word j, counting from the least significant. If `side` is
    32, the low and the high halves of the words are two separate squares.
    """
    shift = uint64(side // 2)
    mask = uint64(0x0000FFFF0000FFFF) if side == 32 else uint64(0x00000000FFFFFFFF)
    while shift:
        for row in range(side):
            if not uint64(row) & shift:
                low, high = rows[row], rows[uint64(row) + shift]
                for i in range(len(low)):
                    swapped = (low[i] >> shift ^ high[i]) & mask
                    low[i] ^= swapped << shift
                    high[i] ^= swapped
        shift >>= uint64(1)
        mask ^= mask << shift


@kernel_helper
def _apply_gates(gates: Array, held: Array) -> None:
    """Run logic gates in order, bit by bit and in place, on the rows of the uint64 array `held`.

    A gate is a uint64 row (result, a, b, is_and, a's mask, b's mask), whose first three entries
    are rows of `held`. It sets row `result` to (a ^ a's mask) & (b ^ b's mask) if `is_and`, and
    else to a ^ b.
    """
    for g in range(len(gates)):
        result, a, b = held[gates[g, 0]], held[gates[g, 1]], held[gates[g, 2]]
        a_mask, b_mask = gates[g, 4], gates[g, 5]
        if gates[g, 3]:
            for i in range(len(result)):
                result[i] = (a[i] ^ a_mask) & (b[i] ^ b_mask)
        else:
            for i in range(len(result)):
                result[i] = a[i] ^ b[i]


@kernel_helper
def _copy_masked(source: Array, target: Array, mask: int) -> None:
    """Set target[i] to source[i] xor mask, as far as the shorter array goes."""
    for i in range(min(len(source), len(target))):
        target[i] = source[i] ^ mask


@kernel
def run_gates(indices: Array, found: Array, gates: Array, outputs: Array, registers: int) -> None:
    """Write the index of the successor of each state in `indices` into `found`, over GF(2).

    Both are flat int64 arrays of one length. The bits of an index are the state's variables, the
    first being the most significant. The last three arguments are the result of `compile_gates`.

    A register holds one bit of 64 states in each word, and a transpose turns indices into that form
    and back.
    """
    width = len(outputs)
    side = 32 if width <= 32 else 64
    words = min(_WORDS, len(indices) // 64 + 1)
    rows, held = np.zeros((side, words), np.uint64), np.empty((registers, words), np.uint64)
    whole, halves = rows.reshape(-1), rows.reshape(-1).view(np.uint32)
    for start in range(0, len(indices), 64 * words):
        if side == 32:
            _copy_masked(indices[start:], halves, 0)
        else:
            _copy_masked(indices[start:], whole, 0)
        _transpose(rows, side)
        for variable in range(width):
            _copy_masked(rows[width - 1 - variable], held[variable], uint64(0))
        _apply_gates(gates, held)
        for variable in range(width):
            _copy_masked(
                held[outputs[variable, 0]], rows[width - 1 - variable], outputs[variable, 1]
            )
        _transpose(rows, side)
        if side == 32:
            _copy_masked(halves, found[start:], 0)
        else:
            _copy_masked(whole, found[start:], 0)


@kernel
def run_lookups(
    indices: Array,
    found: Array,
    base: int,
    steps: Array,
    outputs: Array,
    registers: int,
    tables: Array,
) -> None:
    """Write the index of the successor of each state in `indices` into `found`, by table look-ups.

    Both are flat int64 arrays of one length. An index is the state's variables as digits in `base`,
    the size of the field or ring, most significant first; it must be below 2^40. The last four
    arguments are the result of `compile_lookups`.
    """
    held, rest = np.empty((registers, _STATES), np.uint16), np.empty(_STATES, np.float64)
    inverse = 1 / base
    for start in range(0, len(indices), _STATES):
        states, successors = indices[start : start + _STATES], found[start : start + _STATES]
        for i in range(len(states)):
            rest[i], successors[i] = states[i], 0
        for variable in range(len(outputs) - 1, -1, -1):
            digits = held[variable]
            for i in range(len(states)):
                # Exact below 2^40: the half keeps the quotient clear of every integer.
                quotient = np.floor((rest[i] + 0.5) * inverse)
                digits[i], rest[i] = np.int32(rest[i] - quotient * base), quotient
        for s in range(len(steps)):
            result, a, b = held[steps[s, 0]], held[steps[s, 1]], held[steps[s, 2]]
            first, stride = steps[s, 3], steps[s, 4]
            for i in range(len(states)):
                result[i] = tables[first + stride * b[i] + a[i]]
        for register in outputs:
            digits = held[register]
            for i in range(len(states)):
                successors[i] = successors[i] * base + digits[i]
