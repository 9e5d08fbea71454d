"""Sets of states as arrays of 64-bit words."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled import kernels

_BLOCK_WORDS = 2**14
_SAMPLE_WORDS = 64


def empty(size: int) -> Array:
    return np.zeros(-(-size // 64), np.uint64)


def first_states(count: int, size: int) -> Array:
    """The set of the first `count` of `size` states."""
    bits = empty(size)
    bits[: count // 64] = 2**64 - 1
    bits[count // 64 : -(-count // 64)] = (1 << count % 64) - 1
    return bits


def set_of(indices: Array, size: int) -> Array:
    bits = empty(size)
    np.bitwise_or.at(bits, indices >> 6, np.uint64(1) << (indices & 63).astype(np.uint64))
    return bits


def contains(bits: Array, indices: Array) -> Array:
    found = np.empty(indices.size, bool)
    kernels.look_up(bits, indices.ravel().view(np.uint64), found)
    return found.reshape(indices.shape)


def count(bits: Array) -> int:
    return int(np.bitwise_count(bits).sum())


def flags(bits: Array) -> Array:
    return np.unpackbits(bits.view(np.uint8), bitorder="little").view(bool)


def members(bits: Array) -> Iterator[Array]:
    """The members in rising order, in non-empty blocks."""
    for start in range(0, len(bits), _BLOCK_WORDS):
        words = start + np.flatnonzero(bits[start : start + _BLOCK_WORDS] != 0)
        if len(words):
            yield _members_of(bits, words)


def sample(bits: Array) -> Array:
    """Some members from all over a set that is not empty."""
    length = -(-len(bits) // _SAMPLE_WORDS)
    starts = np.random.default_rng(0).integers(len(bits), size=_SAMPLE_WORDS)
    words = [start + bits[start : start + length].argmax() for start in starts]
    return _members_of(bits, np.array([bits.argmax(), *words]))


def first_outside(bits: Array, others: Array) -> int | None:
    """The least member of `bits` that is not in `others`."""
    for start in range(0, len(bits), _BLOCK_WORDS):
        outside = bits[start : start + _BLOCK_WORDS] & ~others[start : start + _BLOCK_WORDS]
        if outside.any():
            return start * 64 + int(next(members(outside))[0])
    return None


def _members_of(bits: Array, words: Array) -> Array:
    places = np.flatnonzero(flags(bits[words]))
    return words[places >> 6] * 64 + (places & 63)
