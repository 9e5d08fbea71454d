"""Matrices over GF(p): FLINT, or floating-point BLAS where that is exact and faster."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.backends.flint_adapter import FlintMatrices
from gfgraph.algebra.backends.work import announce_work
from gfgraph.algebra.matrices.subspaces import extend
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array

# Below these sizes a call's overhead outweighs its work.
SMALL_PRODUCT = 8_000
_SMALL_ECHELON = 200
_ROWS_ELIMINATED_DIRECTLY = 12


class PrimeArithmetic(Arithmetic):
    """Matrix arithmetic over GF(p), for a prime of any size."""

    def __init__(self, field: Field) -> None:
        prime = self.prime = field.characteristic
        # The type holds the product of two elements, with either sign.
        dtype: type = np.int32 if prime**2 < 2**31 else np.int64 if prime < 2**31 else object
        super().__init__(field, dtype)
        self._flint = FlintMatrices(prime, dtype)

    def reduce(self, a: Array) -> Array:
        """Return each entry of an integer array modulo the prime, as a new array."""
        if a.size < 512 or self.dtype is object:
            return a % self.prime
        # NumPy vectorizes division by a constant, but not the remainder.
        multiples = a // self.prime
        multiples *= self.prime
        return np.subtract(a, multiples, out=multiples)

    def add(self, a: Array, b: Array) -> Array:
        return self.reduce(a + b)

    def subtract(self, a: Array, b: Array) -> Array:
        return self.reduce(a - b)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the matrix product a b mod p, for two-dimensional arrays of the elements 0..p-1.

        Both must have this arithmetic's `dtype`, as `array` gives it.
        """
        fits = self.dtype is object or self._largest_dot_product(len(b)) < 2**31
        if fits and len(a) * b.size <= SMALL_PRODUCT:
            return a.dot(b) % self.prime
        return self.multiplier(b)(a)

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        """Return the function a -> a b, for which b is converted once for BLAS or FLINT.

        Both a and b are two-dimensional arrays of the elements 0..p-1. The product is exact, and
        reduced mod p.
        """
        largest = self._largest_dot_product(len(b))
        if largest >= 2**53:
            return self._flint.multiplier(b)
        # Every partial sum is a whole number that fits the mantissa, so nothing is rounded.
        real, whole = (np.float32, np.int32) if largest < 2**24 else (np.float64, np.int64)
        announce_work(0, b.size)
        floats: Array = b.astype(real)

        def times_b(a: Array) -> Array:
            announce_work(len(a) * b.size, a.size + len(a) * b.shape[1])
            product = (floats if a is b else a.astype(real)) @ floats
            return self.reduce(product.astype(whole)).astype(self.dtype, copy=False)

        return times_b

    def echelon(self, a: Array) -> Echelon:
        """Return the reduced row echelon form of a matrix of elements 0..p-1, which is not changed.

        The result holds the nonzero rows, and the column, from 0, of each pivot.
        """
        if a.size > _SMALL_ECHELON and self._largest_dot_product(min(a.shape)) < 2**53:
            return self._echelon_by_halves(a)
        if not a.size:
            return Echelon(a[:0], [])
        return Echelon(*self._flint.echelon(a))

    def characteristic_polynomial(self, a: Array) -> Polynomial:
        """Return det(λ I - a) for a square matrix of elements 0..p-1, highest degree first."""
        if len(a) < 200:
            return self._flint.characteristic_polynomial(a) if len(a) else (1,)
        with progress_task("Characteristic polynomial", blocking=True):
            return self._flint.characteristic_polynomial(a)

    def _largest_dot_product(self, terms: int) -> int:
        """Return the largest value that a sum of so many products of two elements can have."""
        return max(terms, 1) * (self.prime - 1) ** 2

    def _echelon_by_halves(self, a: Array) -> Echelon:
        """Return the nonzero rows and the pivots of the reduced row echelon form of `a`.

        `a` holds elements 0..p-1, must have a column, and is left as it is. Its upper half is
        reduced first, recursively, which leaves nearly all the work to matrix products.
        """
        a = a[a.any(axis=1)]
        if len(a) <= _ROWS_ELIMINATED_DIRECTLY:
            return self._eliminate(a)
        half = len(a) // 2
        return extend(self, self._echelon_by_halves(a[:half]), a[half:])

    def _eliminate(self, a: Array) -> Echelon:
        """Return the reduced echelon form of a matrix of few rows, by Gauss-Jordan elimination.

        `a` holds elements 0..p-1, must have a column, and is left as it is. Zero rows are left out
        of the result.
        """
        announce_work(0, len(a) * a.size)
        starts = {}
        for row in range(len(a)):
            column = int((a[row] != 0).argmax())
            if a[row, column]:
                unit = self.reduce(a[row] * pow(int(a[row, column]), -1, self.prime))
                a = self.reduce(a - a[:, column, None] * unit)
                a[row] = unit
                starts[column] = row
        pivots = sorted(starts)
        return Echelon(a[[starts[column] for column in pivots]], pivots)
