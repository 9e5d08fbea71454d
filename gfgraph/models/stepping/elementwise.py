"""Exact arithmetic on whole arrays of elements, in fields and rings of up to 2^40 elements."""

from __future__ import annotations

from typing import Any

import flint
import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers import scalars
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.values.arrays import Array
from gfgraph.models.stepping.affine import AffineMap

LARGEST_EXTENSION = 2**24
"""The largest GF(p^k) with k > 1, which multiplies by a table of logarithms."""
_HALF = 20
_LONGEST_TAIL = 40
"""Mod any n <= 2^40, the powers of a number are periodic from this exponent on."""


class ArrayArithmetic:
    """The operators of rules, applied to arrays of the elements 0..q-1 in the type `dtype`."""

    def __init__(self, field: Scalars) -> None:
        self._field, self._order = field, field.order
        self.dtype = np.int8 if field.order <= 11 else np.int64

    def apply(self, operator: str, number: int, a: Array, b: Array) -> Array:
        """Apply one operator entry by entry to arrays of elements of the field or ring.

        The arrays and the result hold integers 0..q-1 in the type `self.dtype`. The arguments are
        not changed, but the result may be `a` itself.

        Args:
            operator: "constant", "negative", "power", "plus", "times", "min" or "max".
            number: The element of a constant, or the exponent of a power, which is at least 1.
                Other operators ignore it.
            a: The first operands. A constant takes only its shape.
            b: The second operands, in the same shape; ignored unless the operator has two.
        """
        if operator == "constant":
            return np.full_like(a, number)
        if operator in ("min", "max"):
            return np.minimum(a, b) if operator == "min" else np.maximum(a, b)
        if operator == "times":
            return self._times(a, b)
        if operator == "power":
            return self._power(a, number)
        if self._field.characteristic == 2:
            return a ^ b if operator == "plus" else a
        plus: Any = scalars.plus  # its formula serves arrays too
        return plus(self._field, a, b) if operator == "plus" else plus(self._field, 0, a, -1)

    def _times(self, a: Array, b: Array) -> Array:
        """Return the products of `a` and `b`, entry by entry, without overflow.

        Both are arrays of elements of the field or ring, of one shape and of the type `dtype`.
        """
        q = self._order
        if q == 2:
            return a & b
        if self._field.degree > 1:
            powers, logarithms = self._tables
            return powers[(logarithms[a] + logarithms[b]) % (q - 1)] * ((a != 0) & (b != 0))
        if q <= 2**31:
            return a * b % q
        return ((a * (b >> _HALF) % q << _HALF) + a * (b & 2**_HALF - 1)) % q

    def _power(self, a: Array, exponent: int) -> Array:
        """Return each element of the array `a` to the power `exponent`, in the field or ring.

        `a` holds integers 0..q-1 in the type `self.dtype`. The exponent must be at least 1, and may
        be of any size.
        """
        if self._field.degree > 1:
            powers, logarithms = self._tables
            units = self._order - 1
            return powers[logarithms[a] * np.int64(exponent % units) % units] * (a != 0)
        if exponent > _LONGEST_TAIL:
            units = int(flint.fmpz(self._order).euler_phi())
            exponent = _LONGEST_TAIL + (exponent - _LONGEST_TAIL) % units
        return scalars.square_and_multiply(a, exponent, self._times)

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        """The tables (powers, logarithms) of GF(p^k) with k > 1, for its least primitive element g.

        powers[e] is the element g^e for e from 0 to q - 2, and logarithms[a] is the e with g^e = a.
        logarithms[0] is 0, and means nothing.
        """
        field, units = self._field, self._order - 1
        orders = [units // int(prime) for prime, _ in flint.fmpz(units).factor()]
        generator = next(
            element
            for element in range(field.characteristic, field.order)
            if all(scalars.power(field, element, order) != 1 for order in orders)
        )
        jump = AffineMap.over(field, np.array([[generator]])).table().astype(np.int32)
        powers = np.ones(1, np.int32)
        while len(powers) < units:
            powers, jump = np.concatenate([powers, jump[powers]])[:units], jump[jump]
        logarithms = np.zeros(field.order, np.int32)
        logarithms[powers] = np.arange(units)
        return powers.astype(self.dtype), logarithms
