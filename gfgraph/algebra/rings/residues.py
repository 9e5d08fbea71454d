"""Matrices over Z/n. Nothing here needs the factors of n, or divides by a non-unit."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import flint
import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array

WORD_BITS = 50
"""Up to here a float gives the quotient of a product by n to within 1."""
_LIMB_BITS = 20  # 2^13 products of two limbs add up exactly in a float
_SMALL_PRODUCT = 2_000


def _go_on() -> None:
    pass


class Residues:
    """Vectors are rows. `check` is called between steps, and may raise to end the work."""

    def __init__(self, modulus: int, check: Callable[[], None] = _go_on) -> None:
        self.modulus, self.check = modulus, check
        self.dtype: type = np.int64 if modulus.bit_length() <= WORD_BITS else object

    def array(self, integers: Any) -> Array:
        if self.dtype is object or getattr(integers, "dtype", None) != np.int64:
            integers = np.asarray(integers, dtype=object)
        return (integers % self.modulus).astype(self.dtype, copy=False)

    def zeros(self, *shape: int) -> Array:
        return np.zeros(shape, dtype=self.dtype)

    def identity(self, size: int) -> Array:
        return np.eye(size, dtype=self.dtype)

    def add_times(self, a: Any, b: Any, c: Any) -> Array:
        """a + b c, entry by entry."""
        if self.dtype is object or self.modulus <= 2**31:
            return (a + b * c) % self.modulus
        # Both products may wrap around, but their true difference is small, so it is exact.
        quotient = (b * (c / self.modulus)).astype(np.int64)
        return (a + (b * c - quotient * self.modulus)) % self.modulus

    def multiply(self, a: Array, b: Array) -> Array:
        self.check()
        n = self.modulus
        if len(a) * b.size <= _SMALL_PRODUCT and (self.dtype is object or len(b) * n * n < 2**63):
            return a.dot(b) % n
        if self.dtype is object:
            if len(a) == 1:  # converting b would cost more than the product
                return a.dot(b) % n
            left, right = (flint.fmpz_mat(*m.shape, m.ravel().tolist()) for m in (a, b))
            entries = [int(entry) % n for entry in (left * right).entries()]
            return np.array(entries, dtype=object).reshape(len(a), b.shape[1])
        lefts, rights = self._limbs(a), self._limbs(b)
        total = None
        for weight in reversed(range(2 * len(lefts) - 1)):
            pairs = [(i, weight - i) for i in range(len(lefts)) if 0 <= weight - i < len(lefts)]
            part: Any = sum((lefts[i] @ rights[j]).astype(np.int64) for i, j in pairs)
            total = part % n if total is None else self.add_times(part, total, 2**_LIMB_BITS)
        assert total is not None
        return total

    def _limbs(self, a: Array) -> list[Array]:
        shifts = range(0, (self.modulus - 1).bit_length(), _LIMB_BITS)
        return [(a >> shift & 2**_LIMB_BITS - 1).astype(np.float64) for shift in shifts]

    def power(self, a: Array, exponent: int) -> Array:
        """For an exponent of at least 1."""
        result = a
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def minus_identity(self, a: Array) -> Array:
        return (a - self.identity(len(a))) % self.modulus

    def power_of_x(self, exponent: int, monic: Polynomial) -> Polynomial:
        """The remainder of x^exponent. FLINT inverts only the leading 1, so any n is safe."""
        polynomials = flint.fmpz_mod_poly_ctx(self.modulus)
        divisor = polynomials(list(reversed(monic)))
        remainder = (polynomials([0, 1]) % divisor).pow_mod(exponent, divisor)
        return tuple(map(int, reversed(remainder.coeffs())))

    def echelon(self, *blocks: Array) -> Echelon:
        """A Howell form of the span of all the rows.

        Each row starts with a divisor of n, and the rows that start at a column or later span all
        the vectors that do. So each vector is one sum of c_i row_i with c_i < `radices[i]`.
        """
        n, rows = self.modulus, np.concatenate(blocks)
        width = rows.shape[1]
        found, pivots = self.zeros(width, width), []
        for column in range(width):
            live = rows[:, column].nonzero()[0]
            if len(live):
                self.check()
                block = rows[live, column:]
                pivot = found[column, column:] = self._least_combination(block)
                rows[live, column:] = self.add_times(block, -(block[:, :1] // pivot[0]), pivot)
                pivots.append(column)
                if pivot[0] > 1:  # a multiple of the pivot row starts further right
                    multiple = self.add_times(0, found[column], n // int(pivot[0]))
                    rows = np.concatenate([rows, multiple[None]])
        return Echelon(found[pivots], pivots)

    def _least_combination(self, rows: Array) -> Array:
        """A combination of the rows that starts with the gcd of n and their first entries."""
        n = divisor = self.modulus
        combination = self.zeros(rows.shape[1])
        for row, entry in enumerate(rows[:, 0].tolist()):
            if entry % divisor:
                common = math.gcd(divisor, entry)
                weight = pow(entry // common, -1, divisor // common)
                if divisor < n:
                    kept = (common - weight * entry) // divisor % n
                    combination = self.add_times(0, combination, kept)
                combination, divisor = self.add_times(combination, rows[row], weight), common
        return combination

    def radices(self, span: Echelon) -> list[int]:
        return [self.modulus // int(row[pivot]) for row, pivot in zip(*span, strict=True)]

    def size(self, span: Echelon) -> int:
        return math.prod(self.radices(span))

    def kernel(self, equations: Array) -> Echelon:
        """The vectors v with r · v = 0 for every row r."""
        count, width = equations.shape
        rows, pivots = self.echelon(np.concatenate([equations.T, self.identity(width)], axis=1))
        inside = [pivot - count for pivot in pivots if pivot >= count]
        return Echelon(rows[len(rows) - len(inside) :, count:], inside)

    def solutions(self, equations: Echelon) -> int:
        """How many x have r · (x, 1) = 0 for every row r."""
        unknowns = equations.rows.shape[1] - 1
        if unknowns in equations.pivots[-1:]:
            return 0
        return self.modulus**unknowns // self.size(equations)
