"""The matrix arithmetic on which the rest of the algebra is written, whatever the scalars.

Matrices are NumPy arrays of scalars, each written as an integer from 0 to order - 1. Vectors are
rows, so a subspace is a matrix of basis rows, and A acts on it through its transpose.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gfgraph.algebra.backends.flint_adapter import PolynomialRing
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array

_MAX_STORED_DIGITS = 10**8


class Echelon(NamedTuple):
    """The nonzero rows of an echelon form, and the column in which each starts.

    Over a field it is the reduced row echelon form, and over Z/n a Howell form.
    """

    rows: Array
    pivots: list[int]


class RingArithmetic(ABC):
    """Exact matrix arithmetic over a finite field or Z/n.

    Args:
        order: The number of scalars.
        dtype: The NumPy type of the entries of its arrays.
    """

    def __init__(self, order: int, dtype: type) -> None:
        self.order, self.dtype = order, dtype

    def array(self, elements: Any) -> Array:
        """Return the scalars, nested in any shape, as an array of this arithmetic's type."""
        return np.asarray(elements, dtype=self.dtype)

    def zeros(self, *shape: int) -> Array:
        """Return a new array of zeros."""
        return np.zeros(shape, dtype=self.dtype)

    def identity(self, size: int) -> Array:
        """Return a new identity matrix."""
        return np.eye(size, dtype=self.dtype)

    def negate(self, a: Array) -> Array:
        """Return -a."""
        return self.subtract(self.zeros(*a.shape), a)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the matrix product a b."""
        return self.multiplier(b)(a)

    def power(self, a: Array, exponent: int) -> Array:
        """Return the square matrix `a` to a power of at least 0, by repeated squaring.

        With the exponent 1 the result is `a` itself, not a copy; with 0 it is the identity.
        """
        result = a if exponent else self.identity(len(a))
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def kernel(self, equations: Array) -> Echelon:
        """Return the span of the vectors v with r · v = 0 for every row r of `equations`.

        `equations` is a matrix of scalars, which may have no rows. The result is an echelon form
        whose rows are as long as those of `equations`.
        """
        count, width = equations.shape
        rows, pivots = self.echelon(np.concatenate([equations.T, self.identity(width)], axis=1))
        inside = [pivot - count for pivot in pivots if pivot >= count]
        return Echelon(rows[len(rows) - len(inside) :, count:], inside)

    def radices(self, span: Echelon) -> list[int]:
        """Return the bounds for which each vector of the span is one Σ c_i row_i, c_i < bound_i."""
        return [self.order // int(row[pivot]) for row, pivot in zip(*span, strict=True)]

    def span_size(self, span: Echelon) -> int:
        """Return the number of vectors in the span."""
        return math.prod(self.radices(span))

    @abstractmethod
    def add(self, a: Array, b: Array) -> Array:
        """Return a + b, entry by entry and with NumPy's broadcasting."""

    @abstractmethod
    def subtract(self, a: Array, b: Array) -> Array:
        """Return a - b, entry by entry and with NumPy's broadcasting."""

    @abstractmethod
    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        """Return the function a -> a b, for which the matrix b is prepared once."""

    @abstractmethod
    def echelon(self, a: Array) -> Echelon:
        """Return an echelon form of the span of the rows of `a`, which is left as it is."""

    @abstractmethod
    def is_consistent(self, equations: Echelon) -> bool:
        """Return whether some x has r · (1, x) = 0 for every row r of the equations."""

    @abstractmethod
    def power_of_x(self, exponent: int, monic: Polynomial) -> Polynomial:
        """Return x^exponent modulo a monic polynomial, highest degree first; zero is ()."""

    @abstractmethod
    def longest_transient(self, dimension: int, shift: int) -> int:
        """Return a bound on the steps that any vector takes to a cycle under a square matrix.

        The matrix has `dimension` rows, and one more if `shift` is 1, which stands for an offset.
        """

    @abstractmethod
    def most_stored(self, dimension: int) -> int:
        """Return how many square matrices of this dimension a route may hold at once."""


class Arithmetic(RingArithmetic):
    """Matrix arithmetic over a finite field, with its polynomials in `ring`."""

    def __init__(self, field: Field, dtype: type) -> None:
        super().__init__(field.order, dtype)
        self.field, self.ring = field, PolynomialRing(field)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.field,)  # FLINT's objects do not pickle

    def rank(self, a: Array) -> int:
        """Return the rank of the matrix."""
        return len(self.echelon(a).pivots)

    def span_size(self, span: Echelon) -> int:
        return self.order ** len(span.pivots)

    def is_consistent(self, equations: Echelon) -> bool:
        return not equations.pivots or bool(equations.rows[0, 1:].any())  # or it reads 1 = 0

    def power_of_x(self, exponent: int, monic: Polynomial) -> Polynomial:
        return self.ring.power_of_x(exponent, monic)

    def longest_transient(self, dimension: int, shift: int) -> int:
        return dimension + shift

    def most_stored(self, dimension: int) -> int:
        return _MAX_STORED_DIGITS // (dimension * self.field.degree) ** 2

    @abstractmethod
    def characteristic_polynomial(self, a: Array) -> Polynomial:
        """Return det(λ I - a), highest degree first."""
