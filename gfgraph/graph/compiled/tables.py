"""Tables from which the kernels compute successors, so that none has to be stored.

A x = A x_high + A x_low. Over GF(2) that sum is an exclusive or. Otherwise each digit gets a few
bits of a word, so that one machine addition adds many digits.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.models.stepping.affine import AffineMap

WORD_BITS = 64
_WORD_DIGITS = 6
_FEW_WORDS = 8


class Tables(NamedTuple):
    """Lookup tables that give a state's successor from the high and low parts of its index."""

    high: Array
    """The image of each high part, as packed digits: by group of digits, then by phase and part."""
    low: Array
    """The image of each low part, laid out like `high`."""
    binary: bool
    """Whether the tables hold plain indices, to be combined by exclusive or."""
    near: bool
    """Whether they are binary and a word's states go to a few words, as in a shift register."""
    phases: int
    sources: int
    """The number of vectors that are mapped, in each phase."""
    targets: int
    """The number of vectors among which the images lie, in each phase."""
    low_size: int
    """The number of low parts, so that an index is `high * low_size + low`."""
    p: int
    digit_bits: int
    """The bits that one packed digit takes."""
    ones: np.uint64
    """The lowest bit of each packed digit."""
    group_size: int
    """The number of values that one group of digits can take."""
    merges: Array
    """Rows (shift, mask, weight) that each join neighbouring digits, until one number is left."""


def successor_tables(maps: Sequence[AffineMap]) -> Tables:
    """Return the lookup tables of the map that applies `maps[k]` at phase k, and adds 1 to k.

    The last phase is followed by phase 0. There must be at least one map, and all must have the
    same `p`, `size` and `width`. The index of a state is its phase times the number of vectors,
    plus the index of its vector. Pass the result to a kernel such as `successors_of`.
    """
    p, width = maps[0].p, maps[0].width
    highs, lows = zip(*map(_split_lookup_tables, maps), strict=True)
    high, low = np.concatenate(highs), np.concatenate(lows)
    binary = p == 2 and len(maps) == 1
    bits = 1 if binary else (p - 1).bit_length() + 1
    group = min(width, WORD_BITS // bits)
    return Tables(
        high=_pack_digits(high, p, width, group, bits),
        low=_pack_digits(low, p, width, group, bits),
        binary=binary,
        near=binary and len(set((low[:WORD_BITS] // WORD_BITS).tolist())) <= _FEW_WORDS,
        phases=len(maps),
        sources=maps[0].size,
        targets=p**width,
        low_size=len(lows[0]),
        p=p,
        digit_bits=bits,
        ones=np.uint64(sum(1 << bits * place for place in range(group))),
        group_size=p**group,
        merges=_merge_steps(p, group, bits),
    )


def _split_lookup_tables(step: AffineMap) -> tuple[Array, Array]:
    """Return two short integer arrays (high, low) from which every value of `step` follows.

    The image of index i is the sum of `high[i // len(low)]` and `low[i % len(low)]`, taken digit by
    digit in base p = `step.p`, each modulo p.
    """
    # Over GF(2), the kernels count on the states of a word having the same high part.
    low_digits = max(step.digits // 2, min(step.digits, _WORD_DIGITS) if step.p == 2 else 0)
    if low_digits:
        high, low = step.split(low_digits)
        return high.table(), low.table()
    size = 1 << math.isqrt(step.p).bit_length() - 1  # a lone digit is split as a number
    return step.at(np.arange(0, step.p, size)), AffineMap(step.p, step.rows).at(np.arange(size))


def _pack_digits(values: Array, p: int, width: int, group: int, bits: int) -> Array:
    """Pack the `width` base-p digits of each of `values` into words, with `bits` bits for a digit.

    `values` is a flat integer array, and a word holds `group` digits. The result is a uint64 matrix
    whose row g has the g-th least significant group of each value. If `bits` is 1, its one row
    holds the values themselves.
    """
    if bits == 1:
        return values.astype(np.uint64)[None]
    packed = np.zeros((-(-width // group), len(values)), np.uint64)
    for place in range(width):
        values, digit = np.divmod(values, p)
        packed[place // group] |= digit.astype(np.uint64) << np.uint64(place % group * bits)
    return packed


def _merge_steps(p: int, group: int, bits: int) -> Array:
    """Return `Tables.merges` for words that pack `group` digits in base p, of `bits` bits each.

    It is a uint64 matrix of rows (shift, mask, weight), with none if `group` is 1. Applying w = (w
    & mask) + (w >> shift & mask) * weight for each row in turn makes a word w the number that has
    those digits.
    """
    rows = []
    for level in range((group - 1).bit_length()):
        shift = bits << level
        mask = sum((1 << shift) - 1 << start for start in range(0, 64, 2 * shift)) % 2**64
        rows.append((shift, mask, p ** (1 << level)))
    return np.array(rows, np.uint64).reshape(-1, 3)
