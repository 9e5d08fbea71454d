"""Affine maps between state indices.

An index in base p^k is also one in base p, so every field is handled as digits over GF(p).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.scalars import basis_multiples
from gfgraph.core.states import AgreementPattern, StateSpace
from gfgraph.core.values.arrays import Array

BLOCK_SIZE = 2**16
"""How many states NumPy handles at once, so that its temporaries stay in the cache."""
_MOST_STATES_WITHOUT_SPLITTING = 512
_LOW_TABLE = 2**11
_ADDITION_TABLE = 128


class AffineMap:
    """An affine map over the integers mod p, applied to numbers by way of their base-p digits.

    It sends the number with digits t, most significant first, to the one with digits origin + t ·
    rows (mod p). All numbers must fit in int64.

    Args:
        p: The base: a prime, or the modulus of a ring.
        rows: A row for each digit of the argument, and a column for each digit of the value.
        origin: The digits of the value at 0, or None for zeros.
    """

    def __init__(self, p: int, rows: Array, origin: Array | None = None) -> None:
        self.p, self.rows, self.origin = p, rows, origin
        self.digits, self.width = rows.shape
        self.size: int = p**self.digits

    @classmethod
    def over(cls, field: Scalars, rows: Array, origin: Array | None = None) -> AffineMap:
        """Return the map t -> origin + t · rows on vector indices, over any field or ring.

        `rows` is a matrix of elements, with a row for each coordinate of t, and `origin` a vector
        of them or None for zero. A vector's index is its elements read in base q, the first being
        the most significant; all indices must fit in int64.
        """
        p, k = field.characteristic, field.degree
        if k > 1:
            count, width = rows.shape
            scaled = np.array([basis_multiples(field, e) for e in rows.ravel().tolist()], np.int64)
            scaled = scaled.reshape(count, width, k).transpose(0, 2, 1)
            rows = digits_of(scaled, p, k).reshape(count * k, width * k)
            origin = None if origin is None else digits_of(origin, p, k).ravel()
        return cls(p, rows, origin)

    def at(self, indices: Array) -> Array:
        """Return the value at each index of an int64 array."""
        return self._from_digits(digits_of(indices, self.p, self.digits))

    def table(self) -> Array:
        """Return this map's values at the numbers 0, ..., `self.size` - 1, as an int64 array."""
        if self.size <= _MOST_STATES_WITHOUT_SPLITTING:
            return self._from_digits(_all_digits(self.p, self.digits))
        values, start = np.empty(self.size, np.int64), 0
        for block in self.blocks():
            values[start : start + len(block)] = block
            start += len(block)
        return values

    def blocks(self) -> Iterator[Array]:
        """Yield this map's values at the numbers 0, ..., `self.size` - 1 in order, in int64 arrays.

        The arrays are flat and may differ in length, and each has at most `BLOCK_SIZE` entries.
        """
        if self.size <= _MOST_STATES_WITHOUT_SPLITTING:
            yield self.table()
        elif self.digits == 1 or self.p > BLOCK_SIZE:
            yield from map(self.at, index_blocks(self.size))
        else:
            high, low = self.split(min(self.digits - 1, digits_within(self.p, _LOW_TABLE)))
            plus_low = _digitwise_adder(self.p, self.width, low.table())
            count = max(1, BLOCK_SIZE // low.size)
            for values in high.blocks():
                for start in range(0, len(values), count):
                    yield plus_low(values[start : start + count]).ravel()

    def split(self, low_digits: int) -> tuple[AffineMap, AffineMap]:
        """Return the maps (high, low) that act on the leading and the last digits of an argument.

        `low` takes the last `low_digits` base-p digits, and `high` the others and the constant
        term. This map's value at h * p^low_digits + l is high(h) plus low(l), added digit by digit
        mod p.
        """
        cut = self.digits - low_digits
        return AffineMap(self.p, self.rows[:cut], self.origin), AffineMap(self.p, self.rows[cut:])

    def _from_digits(self, digits: Array) -> Array:
        """Return this map's values, as int64, at arguments that are given by their base-p digits.

        The `self.digits` digits t of each argument lie along the last axis of `digits`, most
        significant first, and the result has the shape of the other axes. A value is the number
        with the digits `self.origin` + t · `self.rows` (mod p).
        """
        if self.p > 2**26 and self.p * (int(self.rows.sum()) + 1) >= 2**63:
            digits = digits.astype(object)
        sums = digits.dot(self.rows)
        if self.origin is not None:
            sums += self.origin
        sums %= self.p
        return sums.dot(place_values(self.p, self.width)).astype(np.int64, copy=False)


def span_indices(field: Scalars, origin: Any, basis: Any) -> Iterator[Array]:
    """Yield the indices of all vectors origin + span(rows of basis), in int64 arrays.

    `origin` is a flat vector of elements 0..q-1, or None for zero, and `basis` a matrix of them,
    which may be empty. A vector's index is its elements read in base q, the first being the most
    significant, and must fit in int64. Each comes once if the rows are independent.
    """
    rows = np.asarray(basis, np.int64)
    if origin is not None:
        origin = np.asarray(origin, np.int64)
    if rows.ndim < 2:
        rows = rows.reshape(0, 1 if origin is None else len(origin))
    return AffineMap.over(field, rows, origin).blocks()


def agreeing_vectors(space: StateSpace, agreement: AgreementPattern | None = None) -> AffineMap:
    """Return an affine map that enumerates the vectors of `space` in which the agents agree.

    At the numbers from 0 to its `size` - 1, it gives the index of each such vector once. An index
    is a state's coordinates, without a phase, read as digits in base q, the size of the field or
    ring, most significant first. `agreement` says which coordinates must be equal; None means
    `space.agreement`, and the space must then have agents. It must have a field or ring.
    """
    asked = agreement or space.agreement
    assert asked is not None and space.scalars is not None
    rows = np.equal.outer(asked.free, asked.leaders).astype(np.int64)
    origin = None if asked.formation is None else np.array(asked.formation)
    return AffineMap.over(space.scalars, rows, origin)


def agreement_table(space: StateSpace) -> Array:
    """Return a boolean array whose entry i says whether the agents agree in the state with index i.

    The space must have agents, and a field or ring. The array has `space.size` entries.
    """
    inside = np.zeros((space.phases, space.vectors), bool)
    for block in agreeing_vectors(space).blocks():
        inside[:, block] = True
    return inside.ravel()


def index_blocks(size: int) -> Iterator[Array]:
    """Yield the indices 0, ..., size - 1 in order, in arrays of at most BLOCK_SIZE."""
    return (np.arange(start, min(start + BLOCK_SIZE, size)) for start in range(0, size, BLOCK_SIZE))


def digits_of(numbers: Array, base: int, count: int) -> Array:
    """Return the last `count` digits of each number, most significant first, on a new last axis."""
    return numbers[..., None] // place_values(base, count) % base


def digits_within(base: int, limit: int) -> int:
    """Return the greatest d with base^d <= limit, but at least 1."""
    count = 1
    while base ** (count + 1) <= limit:
        count += 1
    return count


@lru_cache(maxsize=256)
def place_values(base: int, count: int) -> Array:
    """Return base^(count - 1), ..., base, 1 as an int64 array, which must not be changed."""
    return np.array([base**place for place in reversed(range(count))], np.int64)


@lru_cache(maxsize=64)
def _all_digits(p: int, count: int) -> Array:
    """Return the base-p digits of every number below p^count, in a row each."""
    return digits_of(np.arange(p**count), p, count)


def _digitwise_adder(p: int, width: int, low: Array) -> Callable[[Array], Array]:
    """Return a function that adds numbers of `width` base-p digits, digit by digit mod p.

    It takes a flat array `high`, and returns the table whose entry (i, j) is high[i] plus low[j].
    """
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
        tables = [
            _addition_table(p, group).take(parts[g], axis=1) * places[g] for g in range(groups)
        ]

        def add_group(g: int, high: Array) -> Array:
            return tables[g].take(high, axis=0)

    def add(high: Array) -> Array:
        """Return the table of the digitwise sums of each of `high` with each of `low`."""
        high_parts = digits_of(high, base, groups).T
        sums = add_group(0, high_parts[0])
        for g in range(1, groups):
            sums += add_group(g, high_parts[g])
        return sums

    return add


@lru_cache(maxsize=16)
def _addition_table(p: int, count: int) -> Array:
    """Return the table of the digitwise sums mod p of all pairs of numbers below p^count."""
    digits = _all_digits(p, count)
    return ((digits[:, None] + digits) % p).dot(place_values(p, count))
