"""Sets of states as bitsets: arrays of uint64, with state i at bit i % 64 of word i // 64."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled import kernels

_BLOCK_WORDS = 2**14
_SAMPLE_WORDS = 64


def empty(size: int) -> Array:
    """Return an empty bitset for `size` states."""
    return np.zeros(-(-size // 64), np.uint64)


def first_states(count: int, size: int) -> Array:
    """Return a new bitset for `size` states that holds the states 0 to `count - 1`.

    `count` is from 0 to `size`. The bitset is a uint64 array, with state i at bit i % 64 of word
    i // 64.
    """
    bits = empty(size)
    bits[: count // 64] = 2**64 - 1
    bits[count // 64 : -(-count // 64)] = (1 << count % 64) - 1
    return bits


def set_of(indices: Array, size: int) -> Array:
    """Return a bitset for `size` states that holds these indices."""
    bits = empty(size)
    np.bitwise_or.at(bits, indices >> 6, np.uint64(1) << (indices & 63).astype(np.uint64))
    return bits


def contains(bits: Array, indices: Array) -> Array:
    """Return a Boolean array that says whether the bitset holds each of these int64 indices."""
    found = np.empty(indices.size, bool)
    kernels.look_up(bits, indices.ravel().view(np.uint64), found)
    return found.reshape(indices.shape)


def count(bits: Array) -> int:
    """Return the number of members of a bitset."""
    return int(np.bitwise_count(bits).sum())


def flags(bits: Array) -> Array:
    """Return a bitset as a Boolean array by state, padded to a multiple of 64 entries."""
    return np.unpackbits(bits.view(np.uint8), bitorder="little").view(bool)


def members(bits: Array) -> Iterator[Array]:
    """Yield the state indices in the bitset `bits` in rising order, a block at a time.

    Each block is a non-empty int64 array of at most 2^20 indices. An empty set yields nothing.
    """
    for start in range(0, len(bits), _BLOCK_WORDS):
        words = start + np.flatnonzero(bits[start : start + _BLOCK_WORDS] != 0)
        if len(words):
            yield _members_of(bits, words)


def sample(bits: Array) -> Array:
    """Return some state indices from all over the bitset `bits`, the same on every run.

    The set must not be empty. The result is a non-empty int64 array, unsorted and perhaps with
    repeats, that holds the members of 65 of the set's words.
    """
    length = -(-len(bits) // _SAMPLE_WORDS)
    starts = np.random.default_rng(0).integers(len(bits), size=_SAMPLE_WORDS)
    words = [start + bits[start : start + length].argmax() for start in starts]
    return _members_of(bits, np.array([bits.argmax(), *words]))


def first_outside(bits: Array, others: Array) -> int | None:
    """Return the least member of the bitset `bits` that is not in `others`, or None.

    `others` is a bitset with as many words.
    """
    for start in range(0, len(bits), _BLOCK_WORDS):
        outside = bits[start : start + _BLOCK_WORDS] & ~others[start : start + _BLOCK_WORDS]
        if outside.any():
            return start * 64 + int(next(members(outside))[0])
    return None


def _members_of(bits: Array, words: Array) -> Array:
    places = np.flatnonzero(flags(bits[words]))
    return words[places >> 6] * 64 + (places & 63)
