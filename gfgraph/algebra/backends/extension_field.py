"""Matrices over GF(p^k), by writing each entry as k digits over GF(p)."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.backends.binary_field import prime_arithmetic
from gfgraph.algebra.matrices.krylov import characteristic_polynomial
from gfgraph.core.numbers.field import Field, element_dtype
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array


class ExtensionArithmetic(Arithmetic):
    """Matrix arithmetic over GF(p^k) with k > 1, carried out over GF(p).

    An element is the integer whose digits in base p are its coefficients.
    """

    def __init__(self, field: Field) -> None:
        super().__init__(field, element_dtype(field))
        self._base = prime_arithmetic(field.characteristic)
        self._place_values = self.array([field.characteristic**i for i in range(field.degree)])
        self._lower_terms = self._base.array((field.modulus or ())[:0:-1])
        self._in_bits = field.characteristic == 2 and self.dtype is not object

    def add(self, a: Array, b: Array) -> Array:
        if self.field.characteristic == 2:
            return a ^ b
        return self._elements(self._base.add(self._digits(a), self._digits(b)))

    def subtract(self, a: Array, b: Array) -> Array:
        if self.field.characteristic == 2:
            return a ^ b
        return self._elements(self._base.subtract(self._digits(a), self._digits(b)))

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        """Return the function a -> a b, for matrices a and b of the field's elements 0..q-1.

        The matrix b is rewritten over the prime field only once, for all calls.
        """
        times_b = self._base.multiplier(self._over_prime_field(b))
        (inner, columns), k = b.shape, self.field.degree
        return lambda a: self._elements(
            times_b(self._digits(a).reshape(len(a), inner * k)).reshape(len(a), columns, k)
        )

    def echelon(self, a: Array) -> Echelon:
        """Return the reduced row echelon form of a matrix of elements 0..q-1, which is not changed.

        The result holds the nonzero rows, and the column, from 0, of each pivot.
        """
        # The row space is closed under multiplication by x, so its pivots over GF(p) come in
        # runs of k, and the first row of each run is a reduced row over GF(p^k).
        k = self.field.degree
        rows, pivots = self._base.echelon(self._over_prime_field(a))
        digits = rows[::k].reshape(len(rows) // k, a.shape[1], k)
        return Echelon(self._elements(digits), [pivot // k for pivot in pivots[::k]])

    def characteristic_polynomial(self, a: Array) -> Polynomial:
        # Over GF(p) one would get only its norm.
        return characteristic_polynomial(self, a)

    def _digits(self, a: Array) -> Array:
        """Return the k digits over GF(p) of each entry, lowest first, along a new last axis.

        `a` is an array of elements 0..q-1, of any shape. The digits are 0..p-1.
        """
        if self._in_bits:
            octets = a.astype("<u8", order="C")[..., None].view(np.uint8)
            digits = np.unpackbits(octets, axis=-1, count=self.field.degree, bitorder="little")
            return self._base.array(digits)
        return self._base.array(a[..., None] // self._place_values % self.field.characteristic)

    def _elements(self, digits: Array) -> Array:
        """Return the elements whose digits lie along the last axis; the inverse of `_digits`."""
        return self.array(digits) @ self._place_values

    def _over_prime_field(self, a: Array) -> Array:
        """Return the matrix over GF(p), k times as high and wide, that acts on rows as `a` does.

        `a` is a matrix of elements of GF(p^k). Row i k + j of the result is x^j times row i, where
        x is the root of the field's modulus, with each entry written as its k digits, lowest first.
        """
        (rows, columns), k = a.shape, self.field.degree
        expanded = self._base.zeros(rows, k, columns, k)
        expanded[:, 0] = self._digits(a)
        for j in range(1, k):
            previous = expanded[:, j - 1]
            expanded[:, j, :, 1:] = previous[..., :-1]
            expanded[:, j] = self._base.subtract(
                expanded[:, j], previous[..., -1:] * self._lower_terms
            )
        return expanded.reshape(rows * k, columns * k)
