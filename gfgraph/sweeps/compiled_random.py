"""Compute `SeededRandom(seed, number).field_matrix` for many numbers at once, in compiled code.

SHAKE-256 (FIPS 202) runs on `_LANES` messages side by side, so that the loops become vector code. A
lane here is one such message. `state` is a flat uint64 array that holds two Keccak states for every
lane: word w of lane k lies at w * `_LANES` + k, and again `_STATE` further on.
"""

from __future__ import annotations

import numpy as np
from numba import uint64

from gfgraph.core.compiling import kernel, kernel_helper
from gfgraph.core.values.arrays import Array

_RATE = 136
"""The number of bytes that SHAKE-256 absorbs or yields for each permutation."""
_LONGEST_PREFIX = _RATE - len("ffffffff/1") - 1
_LANES = 32
_STATE = 25 * _LANES


def _round_constants() -> Array:
    """Return the 24 round constants of Keccak-f[1600], from their defining shift register."""
    constants, register = [0] * 24, 1
    for step in range(24 * 7):
        constants[step // 7] |= (register & 1) << (2 ** (step % 7) - 1)
        register = (register << 1 ^ (register >> 7) * 0x71) & 0xFF
    return np.array(constants, np.uint64)


def _rotations() -> Array:
    """Return the rotation, in bits, of each of Keccak's 25 words, at index x + 5 y."""
    offsets, x, y = np.zeros(25, np.uint64), 1, 0
    for t in range(24):
        offsets[x + 5 * y] = (t + 1) * (t + 2) // 2 % 64
        x, y = y, (2 * x + 3 * y) % 5
    return offsets


_CONSTANTS, _ROTATIONS = _round_constants(), _rotations()


def draw_entries(seed: int, numbers: Array, order: int, count: int) -> tuple[Array, Array]:
    """Draw `count` field elements for each of many networks, as `SeededRandom(seed, number)` does.

    Args:
        seed: The seed of the sweep.
        numbers: A flat integer array of the networks' numbers, each from 0 to 2^32 - 1.
        order: q, the size of the field. The elements are the integers from 0 to q - 1.
        count: How many elements each network needs.

    Returns:
        A uint16 array of shape (count, len(numbers)), and a boolean for each network that is true
            if its column is not valid. The caller must draw those with `SeededRandom`. That is all
            of them if q > 256 or the seed has over 116 hexadecimal digits.
    """
    prefix = np.frombuffer(f"gfgraph {seed:x} ".encode(), np.uint8)
    entries, unfinished = np.zeros((count, len(numbers)), np.uint16), np.ones(len(numbers), bool)
    if order <= 256 and len(prefix) <= _LONGEST_PREFIX:
        _draw_kernel(prefix, numbers, order, 2 ** (order - 1).bit_length() - 1, entries, unfinished)
    return entries, unfinished


@kernel
def _draw_kernel(
    prefix: Array, numbers: Array, order: int, mask: int, entries: Array, unfinished: Array
) -> None:
    """Draw uniform field elements for many networks by rejection from SHAKE-256, in place.

    A network's bytes are the first 2 * len(entries) + 16 of the hash of `prefix`, its number in
    hexadecimal, and "/1". Each byte is ANDed with `mask`, and is taken if it is then below `order`.

    Args:
        prefix: A uint8 array of at most `_LONGEST_PREFIX` bytes.
        numbers: The numbers of the networks, each below 2^32.
        order: q, the size of the field, at most 256.
        mask: The least 2^b - 1 that is at least q - 1.
        entries: The output, with a row for each element and a column for each network.
        unfinished: The output, with a boolean for each network. It is true if too few bytes were
            taken, so that the network's column is not valid.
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


@kernel_helper
def _compact_accepted(data: Array, length: int, order: int, mask: int) -> int:
    """Pack at the front of `data` the values `data[i] & mask` that are below `order`; count them.

    `data` is a flat uint8 array, and is changed in place. Only its first `length` bytes are read,
    and the values keep their order. The entries past the returned count have no meaning.
    """
    count = uint64(0)
    for i in range(length):
        data[count] = value = data[i] & mask
        count += uint64(value < order)
    return count


@kernel_helper
def _absorb(prefix: Array, numbers: Array, state: Array) -> None:
    """Start a SHAKE-256 hash for each of `numbers`, by writing its padded message into `state`.

    Message k is the bytes of `prefix`, then `numbers[k]` in hexadecimal, then "/1".

    Args:
        prefix: A uint8 array of at most `_LONGEST_PREFIX` bytes, so that a message fits one block.
        numbers: At most `_LANES` integers, each from 0 to 2^32 - 1.
        state: A flat uint64 array, whose first 25 * `_LANES` entries are overwritten. Word w of the
            Keccak state of message k is `state[w * _LANES + k]`.
    """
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


@kernel_helper
def _add_byte(state: Array, lane: int, at: int, byte: int) -> None:
    """XOR `byte` into the first Keccak state of one lane, at the byte offset `at`."""
    state[uint64((at >> 3) * _LANES + lane)] ^= uint64(byte) << uint64((at & 7) * 8)


@kernel_helper
def _permute(state: Array) -> None:
    """Apply Keccak-f[1600] in place to the first half of `state`; the second half is scratch."""
    for step in range(0, 24, 2):
        _round(state, 0, _STATE, _CONSTANTS[step])
        _round(state, _STATE, 0, _CONSTANTS[step + 1])


@kernel_helper
def _round(state: Array, source: int, target: int, constant: int) -> None:
    """Apply one Keccak round, with this round `constant`, to `_LANES` hashes side by side.

    `state` is a flat uint64 array with two halves of 25 * `_LANES` words. The half that starts at
    the index `source` is read, and the other, at `target`, is overwritten. Within a half, word w of
    hash k lies at `w * _LANES + k`.
    """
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


@kernel_helper
def _word(state: Array, at: int, index: int) -> int:
    """Return word `index`, from 0 to 24, of the lane whose word 0 is `state[at]`."""
    return state[uint64(at + index * _LANES)]


@kernel_helper
def _column_parity(state: Array, at: int, x: int) -> int:
    """Return the XOR of the five words in column `x` of the lane whose word 0 is `state[at]`."""
    upper = _word(state, at, x) ^ _word(state, at, x + 5) ^ _word(state, at, x + 10)
    return upper ^ _word(state, at, x + 15) ^ _word(state, at, x + 20)


@kernel_helper
def _rotate_left(word: int, bits: int) -> int:
    """Rotate a 64-bit word left by `bits`, from 0 to 63."""
    return word << uint64(bits) | word >> (uint64(64 - bits) & uint64(63))


@kernel_helper
def _theta_rho_pi(state: Array, at: int, x: int, y: int, d: tuple[int, ...]) -> int:
    """Return the word that θ, ρ and π bring to (x, y); `d` has θ's term for each column."""
    column = (x + 3 * y) % 5
    return _rotate_left(_word(state, at, column + 5 * x) ^ d[column], _ROTATIONS[column + 5 * x])


@kernel_helper
def _chi_row(state: Array, at: int, to: int, y: int, d: tuple[int, ...], constant: int) -> None:
    """Compute one row of a Keccak state after a round, and store its five words in `state`.

    The steps θ, ρ, π, χ and ι are all applied.

    Args:
        state: A flat uint64 array, in which the 25 words of one Keccak state lie `_LANES` apart.
        at: The index of word 0 of the state before the round.
        to: The index of word 0 of the state after it, which must not overlap the first.
        y: The row, from 0 to 4.
        d: The term that θ adds to each of the five columns.
        constant: What is XORed into the row's first word: the round constant if y is 0, else 0.
    """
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
