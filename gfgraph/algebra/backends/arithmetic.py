"""The matrix arithmetic on which the rest of the algebra is written, whatever the field.

Matrices are NumPy arrays of field elements. Vectors are rows, so a subspace is a matrix of basis
rows, and A acts on it through its transpose.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gfgraph.algebra.backends.flint_adapter import PolynomialRing
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array


class Echelon(NamedTuple):
    """The nonzero rows of a reduced row echelon form, and the column in which each starts."""

    rows: Array
    pivots: list[int]


class Arithmetic(ABC):
    def __init__(self, field: Field, dtype: type) -> None:
        self.field = field
        self.dtype = dtype
        self.ring = PolynomialRing(field)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.field,)  # FLINT's objects do not pickle

    def array(self, elements: Any) -> Array:
        return np.asarray(elements, dtype=self.dtype)

    def zeros(self, *shape: int) -> Array:
        return np.zeros(shape, dtype=self.dtype)

    def identity(self, size: int) -> Array:
        return np.eye(size, dtype=self.dtype)

    def negate(self, a: Array) -> Array:
        return self.subtract(self.zeros(*a.shape), a)

    def multiply(self, a: Array, b: Array) -> Array:
        """The matrix product."""
        return self.multiplier(b)(a)

    def power(self, a: Array, exponent: int) -> Array:
        result = a if exponent else self.identity(len(a))
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, a)
        return result

    def rank(self, a: Array) -> int:
        return len(self.echelon(a).pivots)

    @abstractmethod
    def add(self, a: Array, b: Array) -> Array: ...

    @abstractmethod
    def subtract(self, a: Array, b: Array) -> Array: ...

    @abstractmethod
    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        """The function a -> a b, with b prepared once."""

    @abstractmethod
    def echelon(self, a: Array) -> Echelon: ...

    @abstractmethod
    def characteristic_polynomial(self, a: Array) -> Polynomial: ...
