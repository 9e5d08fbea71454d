"""`Draws(seed, number).elements`, compiled, for many numbers at once.

SHAKE-256 (FIPS 202) runs in step on several messages, one in each lane of a vector.
"""

from __future__ import annotations

import numpy as np
from numba import uint64

from gfgraph.core.compiling import helper, kernel
from gfgraph.core.values.arrays import Array

_RATE = 136
"""The bytes of a block."""
_LONGEST_PREFIX = _RATE - len("ffffffff/1") - 1
_LANES = 32
_STATE = 25 * _LANES


def _round_constants() -> Array:
    constants, register = [0] * 24, 1
    for step in range(24 * 7):
        constants[step // 7] |= (register & 1) << (2 ** (step % 7) - 1)
        register = (register << 1 ^ (register >> 7) * 0x71) & 0xFF
    return np.array(constants, np.uint64)


def _rotations() -> Array:
    offsets, x, y = np.zeros(25, np.uint64), 1, 0
    for t in range(24):
        offsets[x + 5 * y] = (t + 1) * (t + 2) // 2 % 64
        x, y = y, (2 * x + 3 * y) % 5
    return offsets


_CONSTANTS, _ROTATIONS = _round_constants(), _rotations()


def draw_entries(seed: int, numbers: Array, order: int, count: int) -> tuple[Array, Array]:
    """A column of `count` elements for each number below 2^32, and which are left to `Draws`."""
    prefix = np.frombuffer(f"gfgraph {seed:x} ".encode(), np.uint8)
    entries, unfinished = np.zeros((count, len(numbers)), np.uint16), np.ones(len(numbers), bool)
    if order <= 256 and len(prefix) <= _LONGEST_PREFIX:
        _draw_kernel(prefix, numbers, order, 2 ** (order - 1).bit_length() - 1, entries, unfinished)
    return entries, unfinished


@kernel
def _draw_kernel(
    prefix: Array, numbers: Array, order: int, mask: int, entries: Array, unfinished: Array
) -> None:
    """Fill a column of `entries` for each number, from the bytes of its first request.

    `short` marks the numbers for which too many of those bytes were rejected.
    """
    wanted, length = len(entries), 2 * len(entries) + 16
    state = np.empty(2 * _STATE, np.uint64)
    words = np.empty((_LANES, -(-length // _RATE) * _RATE // 8), np.uint64)
    data = words.view(np.uint8)
    for start in range(0, len(numbers), _LANES):
        lanes = min(_LANES, len(numbers) - start)
        _absorb(prefix, numbers[start : start + lanes], state)
        for block in range(0, words.shape[1], _RATE // 8):
            _permute(state)
            for word in range(min(_RATE // 8, -(-length // 8) - block)):
                for lane in range(_LANES):
                    words[lane, uint64(block + word)] = state[uint64(word * _LANES + lane)]
        for lane in range(lanes):
            unfinished[start + lane] = (
                order <= mask and _compact_accepted(data[lane], length, order, mask) < wanted
            )
        for i in range(wanted):
            for lane in range(lanes):
                entries[i, uint64(start + lane)] = data[lane, i] & mask


@helper
def _compact_accepted(data: Array, length: int, order: int, mask: int) -> int:
    """Move the values below `order` to the front, and count them."""
    count = uint64(0)
    for i in range(length):
        data[count] = value = data[i] & mask
        count += uint64(value < order)
    return count


@helper
def _absorb(prefix: Array, numbers: Array, state: Array) -> None:
    """The padded block of the prefix, the number in hexadecimal and "/1"."""
    for word in range(25):
        value = uint64(0x80) << uint64(56) if word == _RATE // 8 - 1 else uint64(0)
        for i in range(8 * word, min(8 * word + 8, len(prefix))):
            value |= uint64(prefix[i]) << uint64(i % 8 * 8)
        for lane in range(_LANES):
            state[uint64(word * _LANES + lane)] = value
    for lane in range(len(numbers)):
        number, at = numbers[lane], len(prefix)
        for shift in range(28, -1, -4):
            if number >> shift or not shift:
                digit = number >> shift & 15
                _add_byte(state, lane, at, digit + (48 if digit < 10 else 87))
                at += 1
        _add_byte(state, lane, at, 47)
        _add_byte(state, lane, at + 1, 49)
        _add_byte(state, lane, at + 2, 0x1F)


@helper
def _add_byte(state: Array, lane: int, at: int, byte: int) -> None:
    state[uint64((at >> 3) * _LANES + lane)] ^= uint64(byte) << uint64((at & 7) * 8)


@helper
def _permute(state: Array) -> None:
    """Keccak-f[1600], from the first half of `state` to the second and back."""
    for step in range(0, 24, 2):
        _round(state, 0, _STATE, _CONSTANTS[step])
        _round(state, _STATE, 0, _CONSTANTS[step + 1])


@helper
def _round(state: Array, source: int, target: int, constant: int) -> None:
    # Written out, so that every offset is a constant and the loop becomes vector code.
    for lane in range(_LANES):
        at, to = source + lane, target + lane
        c0, c1, c2 = (
            _column_parity(state, at, 0),
            _column_parity(state, at, 1),
            _column_parity(state, at, 2),
        )
        c3, c4 = _column_parity(state, at, 3), _column_parity(state, at, 4)
        d = (
            c4 ^ _rotate_left(c1, 1),
            c0 ^ _rotate_left(c2, 1),
            c1 ^ _rotate_left(c3, 1),
            c2 ^ _rotate_left(c4, 1),
            c3 ^ _rotate_left(c0, 1),
        )
        _chi_row(state, at, to, 0, d, constant)
        _chi_row(state, at, to, 1, d, uint64(0))
        _chi_row(state, at, to, 2, d, uint64(0))
        _chi_row(state, at, to, 3, d, uint64(0))
        _chi_row(state, at, to, 4, d, uint64(0))


@helper
def _word(state: Array, at: int, index: int) -> int:
    return state[uint64(at + index * _LANES)]


@helper
def _column_parity(state: Array, at: int, x: int) -> int:
    upper = _word(state, at, x) ^ _word(state, at, x + 5) ^ _word(state, at, x + 10)
    return upper ^ _word(state, at, x + 15) ^ _word(state, at, x + 20)


@helper
def _rotate_left(word: int, bits: int) -> int:
    return word << uint64(bits) | word >> (uint64(64 - bits) & uint64(63))


@helper
def _theta_rho_pi(state: Array, at: int, x: int, y: int, d: tuple[int, ...]) -> int:
    """The word that θ, ρ and π bring to (x, y)."""
    column = (x + 3 * y) % 5
    return _rotate_left(_word(state, at, column + 5 * x) ^ d[column], _ROTATIONS[column + 5 * x])


@helper
def _chi_row(state: Array, at: int, to: int, y: int, d: tuple[int, ...], constant: int) -> None:
    b0, b1, b2 = (
        _theta_rho_pi(state, at, 0, y, d),
        _theta_rho_pi(state, at, 1, y, d),
        _theta_rho_pi(state, at, 2, y, d),
    )
    b3, b4 = _theta_rho_pi(state, at, 3, y, d), _theta_rho_pi(state, at, 4, y, d)
    to += 5 * y * _LANES
    state[uint64(to)] = b0 ^ ~b1 & b2 ^ constant
    state[uint64(to + _LANES)] = b1 ^ ~b2 & b3
    state[uint64(to + 2 * _LANES)] = b2 ^ ~b3 & b4
    state[uint64(to + 3 * _LANES)] = b3 ^ ~b4 & b0
    state[uint64(to + 4 * _LANES)] = b4 ^ ~b0 & b1
