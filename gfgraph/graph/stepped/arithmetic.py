"""Exact arithmetic on arrays over a field or Z/n, in NumPy. It shares nothing with the algebra."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.scalars import plus, power, times
from gfgraph.core.values.arrays import Array

RowMap = Callable[[Array], Array]
"""A function that takes a matrix, and returns one with an image of each of its rows."""

# Work is counted in floating-point products.
_FREE_WORK = 6 * 10**9
_WORK_OF_A_CALL = 2 * 10**5
_WORK_OF_AN_INTEGER_PRODUCT = 500
_WORK_AT_ONCE = 2**31
_CACHED_WORK = 2**26
_ROWS_ELIMINATED_SINGLY = 32
# (a bound on every sum, a type that holds such sums exactly, the integers that it converts to)
_EXACT_TYPES = (
    (2**24, np.float32, np.int32),
    (2**53, np.float64, np.int64),
    (2**62, np.int64, np.int64),
    (math.inf, object, object),
)


class ModularArrays:
    """The sums, products and elimination of arrays whose entries are the elements 0, ..., q - 1.

    Products raise `NotComputed` once `seconds` have passed since the last `restart_budget`.
    """

    def __init__(self, scalars: Scalars, seconds: float = math.inf) -> None:
        """Prepare the arithmetic over a field or Z/n, and start a budget of `seconds`.

        `dtype` is set to the least signed integer type that holds q (q + 1) for q elements, or to
        `object`. Work raises `NotComputed` once the time is up and the cost of 6 · 10^9
        floating-point products is spent.
        """
        self.scalars, self._p, self._seconds = scalars, scalars.characteristic, seconds
        types = (np.int8, np.int16, np.int32, np.int64)
        largest = scalars.order * (scalars.order + 1)
        self.dtype: Any = next((t for t in types if largest <= np.iinfo(t).max), object)
        places = [self._p**place for place in reversed(range(scalars.degree))]
        self._places = self.array(places)[:, None, None]
        self._cost = scalars.degree**2 * (_WORK_OF_AN_INTEGER_PRODUCT if self._p > 2**23 else 1)
        self.restart_budget()

    def restart_budget(self) -> None:
        """Allow the work that follows the whole time again."""
        self._budget = Budget(self._seconds, _FREE_WORK)

    def charge(self, products: int) -> None:
        """Count about so many products of elements, and raise `NotComputed` if the time is up."""
        work = products * self._cost + _WORK_OF_A_CALL * self.scalars.degree
        self._budget.charge("the check by stepping did not finish", work)

    def array(self, elements: Any) -> Array:
        """Return elements as an array of the type that the other methods take."""
        return np.asarray(elements, self.dtype)

    def add(self, a: Array, b: Array, sign: int = 1) -> Array:
        """Return a + b entry by entry over the field or ring, or a - b if `sign` is -1.

        Both hold elements 0, ..., q - 1 of the type `dtype`, and so does the result.
        """
        add_elements: Any = plus  # its formula serves arrays too
        if self.scalars.degree > 1:
            return add_elements(self.scalars, a, b, sign)
        return self._reduce(a + b if sign == 1 else a - b)

    def outer(self, a: Array, b: Array) -> Array:
        """Return the matrix of the products a[i] b[j]."""
        if self.scalars.degree > 1:
            return self.multiply(a[:, None], b[None])
        return self._reduce(a[:, None] * b)

    def divide(self, vector: Array, element: int) -> Array:
        """Return a flat array of field elements divided by the nonzero field element `element`.

        Elements are the integers 0, ..., q - 1. If `element` is 1, the result is `vector` itself
        and not a copy. Over GF(p^k) with k > 1, it raises `NotComputed` past the time budget.
        """
        if element == 1:
            return vector
        inverse = power(self.scalars, int(element), self.scalars.order - 2)
        return self.outer(np.array([inverse], self.dtype), vector)[0]

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the product of two matrices."""
        return self.row_map(np.matmul, b, len(b))(a)

    def row_map(
        self, product: Callable[[Array, Array], Array], fixed: Array, terms: int, work: int = 0
    ) -> RowMap:
        """Return the function rows -> product(rows, fixed), computed exactly over the scalars.

        `product` must be bilinear, act along the last axis of its first argument, and add at most
        `terms` products in each entry. Over GF(p^k) it is applied to the base-p digits, which are
        multiplied as polynomials. `work` is about how many products a row costs, unless
        `product` is a matrix multiplication.

        The function takes a matrix and returns a matrix of type `dtype`. Its entries, and those of
        `fixed`, must be elements 0, ..., q - 1. It raises `NotComputed` past the budget.
        """
        bound = (terms + 1) * self.scalars.degree * self._p**2
        exact, integer = next(types for limit, *types in _EXACT_TYPES if bound < limit)
        highest, *lower = self._digits(fixed).astype(exact)
        work, most = (work, _CACHED_WORK) if work else (max(fixed.size, 1), _WORK_AT_ONCE)
        at_once = max(1, most // (work * self._cost))

        def apply(rows: Array) -> Array:
            """Return the image of each row, taking few enough at once to notice the deadline."""
            if len(rows) > at_once:
                blocks = (rows[start : start + at_once] for start in range(0, len(rows), at_once))
                return np.concatenate([*map(apply, blocks)])
            self.charge(len(rows) * work)
            digits = self._digits(rows).astype(exact)
            total = product(digits, highest)
            if not lower:
                return self.array(self._reduce(total[0].astype(integer)))
            total = np.concatenate([total, np.zeros_like(total[1:])])
            for place, plane in enumerate(lower, 1):
                total[place : place + len(digits)] += product(digits, plane)
            return self._from_long_digits(self._reduce(total.astype(integer)))

        return apply

    def echelon(self, rows: Array) -> tuple[Array, list[int]]:
        """Return a basis of the span of rows over a field, and the column of each one's leading 1.

        All other rows of the basis are 0 in that column. The rows are in no particular order, and
        `rows` is left unchanged. Raises `NotComputed` past the budget.
        """
        if len(rows) > _ROWS_ELIMINATED_SINGLY:
            half = len(rows) // 2
            upper, upper_pivots = self.echelon(rows[:half])
            lower, lower_pivots = self.echelon(self._clear(rows[half:], upper, upper_pivots))
            upper = self._clear(upper, lower, lower_pivots)
            return np.concatenate([upper, lower]), upper_pivots + lower_pivots
        rows, kept, pivots = rows.copy(), [], []
        self.charge(rows.size * len(rows))
        for number, row in enumerate(rows):
            pivot = int((row != 0).argmax())
            if row[pivot]:
                unit_row, touched = self.divide(row.copy(), row[pivot]), rows[:, pivot].nonzero()[0]
                multiples = self.outer(rows[touched, pivot], unit_row)
                rows[touched] = self.add(rows[touched], multiples, -1)
                rows[number] = unit_row
                kept.append(number)
                pivots.append(pivot)
        return rows[kept], pivots

    def _clear(self, rows: Array, basis: Array, pivots: list[int]) -> Array:
        """Return the rows, less the combinations of an `echelon` basis that zero its pivots.

        `basis` and `pivots` are what `echelon` returned. The result is a new matrix of the shape of
        `rows`, which is 0 in the columns `pivots`.
        """
        free = np.ones(rows.shape[1], bool)
        free[pivots] = False
        factors, rows = rows.take(pivots, axis=1), rows * free
        # Leaving out the rows and columns of zeros makes short work of sparse matrices.
        touched, used = (factors != 0).any(axis=1), (factors != 0).any(axis=0)
        columns = ((basis := basis[used]) != 0).any(axis=0) & free
        multiples = self.multiply(factors[touched].compress(used, 1), basis.compress(columns, 1))
        block = np.ix_(touched, columns)
        rows[block] = self.add(rows[block], multiples, -1)
        return rows

    def _reduce(self, integers: Array) -> Array:
        if integers.size < 1_000 or integers.dtype == object:
            return integers % self._p
        return integers - integers // self._p * self._p  # NumPy vectorizes // but not %

    def _digits(self, elements: Array) -> Array:
        """Return the base-p digits of the elements on a new first axis, the highest first."""
        if self.scalars.degree == 1:
            return elements[None]
        return self._reduce(elements // self._places.reshape(-1, *[1] * elements.ndim))

    def _from_long_digits(self, digits: Array) -> Array:
        """Return the matrix over GF(p^k) that has these 2k - 1 coefficients of the generator."""
        reduced = self._reduce(np.tensordot(self._generator_powers, digits, 1))
        return self.array((self.array(reduced) * self._places).sum(axis=0))

    @cached_property
    def _generator_powers(self) -> Array:
        """The k x (2k - 1) matrix that reduces a polynomial in x to an element of GF(p^k).

        The field is GF(p)[x] modulo a polynomial of degree k. Column j has the k coefficients of
        x^(2k - 2 - j) in it, highest degree first.
        """
        powers = [1]
        while len(powers) < 2 * self.scalars.degree - 1:
            powers.append(times(self.scalars, self._p, powers[-1]))
        return self._digits(self.array(powers[::-1])).astype(
            np.int64 if self._p < 2**26 else object
        )
