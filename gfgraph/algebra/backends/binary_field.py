"""Matrices over GF(2): on packed bits, unless they are too small to repay the packing."""

from __future__ import annotations

from collections.abc import Callable

from gfgraph.algebra.backends import bits
from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.backends.prime_field import SMALL_PRODUCT, PrimeArithmetic
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array

# Up to these sizes, BLAS or FLINT is as fast.
_SMALL_PRODUCT_SIDE = 160
_SMALL_FACTOR_ENTRIES = 512**2
_SMALL_ECHELON_COLUMNS = 4
_SMALL_CHARACTERISTIC_ROWS = 32


class BinaryArithmetic(PrimeArithmetic):
    """Matrix arithmetic over GF(2), which packs large matrices into bits."""

    def reduce(self, a: Array) -> Array:
        return a & 1

    def add(self, a: Array, b: Array) -> Array:
        return a ^ b

    subtract = add

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the matrix product a b, by the method that is fastest at this size.

        Both are two-dimensional arrays of zeros and ones, not packed, and so is the result.
        """
        if len(a) * b.size <= SMALL_PRODUCT:
            return a.dot(b) & 1
        if len(a) > _SMALL_PRODUCT_SIDE and b.shape[1] > _SMALL_PRODUCT_SIDE:
            return self._packed_multiplier(b)(a)
        return self.multiplier(b)(a)

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        """Return the function a -> a b, for which the matrix b is prepared once."""
        if b.size <= _SMALL_FACTOR_ENTRIES:
            return super().multiplier(b)
        return self._packed_multiplier(b)

    def _packed_multiplier(self, b: Array) -> Callable[[Array], Array]:
        packed, columns = bits.pack(b), b.shape[1]
        return lambda a: self.array(bits.unpack(bits.product(a, packed), columns))

    def echelon(self, a: Array) -> Echelon:
        """Return the reduced row echelon form of a matrix of zeros and ones, which is not changed.

        The result holds the nonzero rows, not packed, and the column, from 0, of each pivot.
        """
        if a.shape[1] <= _SMALL_ECHELON_COLUMNS or not len(a):
            return super().echelon(a)
        rows, pivots = bits.echelon(bits.pack(a))
        return Echelon(self.array(bits.unpack(rows, a.shape[1])), pivots)

    def characteristic_polynomial(self, a: Array) -> Polynomial:
        """Return det(λ I - a) for a square matrix of zeros and ones, highest degree first."""
        if len(a) <= _SMALL_CHARACTERISTIC_ROWS:
            return super().characteristic_polynomial(a)
        with progress_task("Characteristic polynomial", len(a)) as advance:
            return self.ring.product(*bits.krylov_polynomials(bits.pack(a), advance))


def prime_arithmetic(prime: int) -> PrimeArithmetic:
    """Return a new arithmetic of GF(prime)."""
    return (BinaryArithmetic if prime == 2 else PrimeArithmetic)(Field(prime))
