"""Affine maps between state indices.

An index in base p^k is also one in base p, so every field is handled as digits over GF(p).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.scalars import multiples
from gfgraph.core.states import Agreement, StateSpace
from gfgraph.core.values.arrays import Array

BLOCK = 2**16
"""How many states NumPy handles at once, so that its temporaries stay in the cache."""
_DIRECT = 512
_LOW_TABLE = 2**11
_ADDITION_TABLE = 128


class AffineMap:
    """Sends the number with base-p digits t to the one with digits origin + t · rows (mod p)."""

    def __init__(self, p: int, rows: Array, origin: Array | None = None) -> None:
        self.p, self.rows, self.origin = p, rows, origin
        self.digits, self.width = rows.shape
        self.size: int = p**self.digits

    @classmethod
    def over(cls, field: Scalars, rows: Array, origin: Array | None = None) -> AffineMap:
        """The map t -> origin + t · rows over any field."""
        p, k = field.characteristic, field.degree
        if k > 1:
            count, width = rows.shape
            scaled = np.array([multiples(field, e) for e in rows.ravel().tolist()], np.int64)
            scaled = scaled.reshape(count, width, k).transpose(0, 2, 1)
            rows = digits_of(scaled, p, k).reshape(count * k, width * k)
            origin = None if origin is None else digits_of(origin, p, k).ravel()
        return cls(p, rows, origin)

    def at(self, indices: Array) -> Array:
        return self._from_digits(digits_of(indices, self.p, self.digits))

    def table(self) -> Array:
        """The value at every index."""
        if self.size <= _DIRECT:
            return self._from_digits(_all_digits(self.p, self.digits))
        values, start = np.empty(self.size, np.int64), 0
        for block in self.blocks():
            values[start : start + len(block)] = block
            start += len(block)
        return values

    def blocks(self) -> Iterator[Array]:
        """The values at all indices, in order."""
        if self.size <= _DIRECT:
            yield self.table()
        elif self.digits == 1 or self.p > BLOCK:
            yield from map(self.at, index_blocks(self.size))
        else:
            high, low = self.split(min(self.digits - 1, digits_within(self.p, _LOW_TABLE)))
            plus_low = _adder(self.p, self.width, low.table())
            count = max(1, BLOCK // low.size)
            for values in high.blocks():
                for start in range(0, len(values), count):
                    yield plus_low(values[start : start + count]).ravel()

    def split(self, low_digits: int) -> tuple[AffineMap, AffineMap]:
        """The maps of the leading and of the last digits, whose values add up to this one's."""
        cut = self.digits - low_digits
        return AffineMap(self.p, self.rows[:cut], self.origin), AffineMap(self.p, self.rows[cut:])

    def _from_digits(self, digits: Array) -> Array:
        if self.p > 2**26 and self.p * (int(self.rows.sum()) + 1) >= 2**63:
            digits = digits.astype(object)
        sums = digits.dot(self.rows)
        if self.origin is not None:
            sums += self.origin
        sums %= self.p
        return sums.dot(place_values(self.p, self.width)).astype(np.int64, copy=False)


def span_indices(field: Scalars, origin: Any, basis: Any) -> Iterator[Array]:
    """The indices of all vectors origin + span(rows of basis), in int64 blocks.

    Each comes once if the rows are independent. An origin of None is the zero vector.
    """
    rows = np.asarray(basis, np.int64)
    if origin is not None:
        origin = np.asarray(origin, np.int64)
    if rows.ndim < 2:
        rows = rows.reshape(0, 1 if origin is None else len(origin))
    return AffineMap.over(field, rows, origin).blocks()


def agreeing_vectors(space: StateSpace, agreement: Agreement | None = None) -> AffineMap:
    """A map onto the vectors that keep an agreement; by default, onto S."""
    asked = agreement or space.agreement
    assert asked is not None and space.scalars is not None
    rows = np.equal.outer(asked.free, asked.leaders).astype(np.int64)
    origin = None if asked.formation is None else np.array(asked.formation)
    return AffineMap.over(space.scalars, rows, origin)


def index_blocks(size: int) -> Iterator[Array]:
    return (np.arange(start, min(start + BLOCK, size)) for start in range(0, size, BLOCK))


def digits_of(numbers: Array, base: int, count: int) -> Array:
    """The last `count` digits of each number, most significant first, along a new last axis."""
    return numbers[..., None] // place_values(base, count) % base


def digits_within(base: int, limit: int) -> int:
    """The most digits whose values number at most `limit`, and at least one."""
    count = 1
    while base ** (count + 1) <= limit:
        count += 1
    return count


@lru_cache(maxsize=256)
def place_values(base: int, count: int) -> Array:
    return np.array([base**place for place in reversed(range(count))], np.int64)


@lru_cache(maxsize=64)
def _all_digits(p: int, count: int) -> Array:
    return digits_of(np.arange(p**count), p, count)


def _adder(p: int, width: int, low: Array) -> Callable[[Array], Array]:
    """A function that adds each of its values to each of `low`, digit by digit."""
    if p == 2:
        return lambda high: high[:, None] ^ low
    group = digits_within(p, _ADDITION_TABLE)
    base, groups = p**group, -(-width // group)
    places, parts = place_values(base, groups), digits_of(low, base, groups).T
    if p > _ADDITION_TABLE:

        def add_group(g: int, high: Array) -> Array:
            return np.add.outer(high * places[g], parts[g] * places[g]) - p * places[g] * (
                parts[g] >= p - high[:, None]
            )
    else:
        tables = [_addition(p, group).take(parts[g], axis=1) * places[g] for g in range(groups)]

        def add_group(g: int, high: Array) -> Array:
            return tables[g].take(high, axis=0)

    def add(high: Array) -> Array:
        high_parts = digits_of(high, base, groups).T
        sums = add_group(0, high_parts[0])
        for g in range(1, groups):
            sums += add_group(g, high_parts[g])
        return sums

    return add


@lru_cache(maxsize=16)
def _addition(p: int, count: int) -> Array:
    digits = _all_digits(p, count)
    return ((digits[:, None] + digits) % p).dot(place_values(p, count))
