"""Matrices over Z/n. Nothing here needs the factors of n, or divides by a non-unit."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import flint
import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon, RingArithmetic
from gfgraph.algebra.backends.work import announce_work, check_time
from gfgraph.core.errors import LimitError
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array

WORD_BITS = 50
"""Up to here a float gives the quotient of a product by n to within 1."""
_LIMB_BITS = 20  # 2^13 products of two limbs add up exactly in a float
_SMALL_PRODUCT = 2_000
# (largest n in bits, largest N, most entries in all the phases): words, then big integers.
_SIZE_LIMITS = ((WORD_BITS, 1_000, 10**7), (256, 250, 10**6), (1_025, 100, 10**5))


def modular_arithmetic(modulus: int, dimension: int) -> ModularArithmetic:
    """Return the arithmetic of Z/modulus, for square matrices of up to `dimension` rows.

    The modulus may have at most 1,025 bits. LimitError is raised above 1,000 rows for a modulus of
    up to 50 bits, 250 rows up to 256 bits, and 100 rows beyond.
    """
    zn = ModularArithmetic(modulus)
    if dimension > zn.most_rows:
        raise LimitError(
            f"the algebra takes matrices of up to {zn.most_rows:,} rows over a ring of this size, "
            f"and this one has {dimension:,}; use a smaller network or modulus, or --field if it "
            "is prime"
        )
    return zn


class ModularArithmetic(RingArithmetic):
    """Matrix arithmetic over Z/n, where n is `order`, of at most 1,025 bits."""

    def __init__(self, modulus: int) -> None:
        bits = modulus.bit_length()
        super().__init__(modulus, np.int64 if bits <= WORD_BITS else object)
        _, self.most_rows, self._most_entries = next(row for row in _SIZE_LIMITS if bits <= row[0])

    def longest_transient(self, dimension: int, shift: int) -> int:
        return dimension * (self.order.bit_length() - 1)  # no prime's exponent exceeds log2 n

    def most_stored(self, dimension: int) -> int:
        return self._most_entries // dimension**2

    def array(self, integers: Any) -> Array:
        """Return any integers, nested in any shape, reduced mod n in a new array."""
        if self.dtype is object or getattr(integers, "dtype", None) != np.int64:
            integers = np.asarray(integers, dtype=object)
        return (integers % self.order).astype(self.dtype, copy=False)

    def add(self, a: Array, b: Array) -> Array:
        return (a + b) % self.order

    def subtract(self, a: Array, b: Array) -> Array:
        return (a - b) % self.order

    def add_times(self, a: Any, b: Any, c: Any) -> Array:
        """Return a + b c mod n, entry by entry and with NumPy's broadcasting.

        Each is an array or an integer, with values from -n to n, and `b` or `c` must be an array.
        """
        if self.dtype is object or self.order <= 2**31:
            return (a + b * c) % self.order
        # Both products may wrap around, but their true difference is small, so it is exact.
        quotient = (b * (c / self.order)).astype(np.int64)
        return (a + (b * c - quotient * self.order)) % self.order

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        return partial(self.multiply, b=b)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the matrix product a b mod n.

        Both are two-dimensional arrays of residues 0..n-1, of this arithmetic's type. The result is
        exact, whatever the size of n.
        """
        n = self.order
        if len(a) * b.size <= _SMALL_PRODUCT and (self.dtype is object or len(b) * n * n < 2**63):
            return a.dot(b) % n
        limbs = -(-n.bit_length() // _LIMB_BITS)
        announce_work(2 * limbs**2 * len(a) * b.size, limbs**2 * (a.size + b.size))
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
        """Return float matrices with the digits of `a` in base 2^20, lowest first."""
        shifts = range(0, (self.order - 1).bit_length(), _LIMB_BITS)
        return [(a >> shift & 2**_LIMB_BITS - 1).astype(np.float64) for shift in shifts]

    def minus_identity(self, a: Array) -> Array:
        """Return a - I for a square matrix."""
        return (a - self.identity(len(a))) % self.order

    def power_of_x(self, exponent: int, monic: Polynomial) -> Polynomial:
        """Return x^exponent modulo a monic polynomial over Z/n, for an exponent of 0 or more.

        Both polynomials are tuples of residues, highest degree first, and zero is (). n need not be
        prime, since FLINT inverts only the leading 1.
        """
        polynomials = flint.fmpz_mod_poly_ctx(self.order)
        divisor = polynomials(list(reversed(monic)))
        remainder = (polynomials([0, 1]) % divisor).pow_mod(exponent, divisor)
        return tuple(map(int, reversed(remainder.coeffs())))

    def echelon(self, a: Array) -> Echelon:
        """Return a Howell form of the row span of `a`, a matrix of residues that is not changed.

        The result holds nonzero rows and the column, from 0, in which each starts. Row i starts
        with a divisor d_i of n, and the rows that start at a column or later span all the vectors
        that do. So each vector of the span is Σ c_i row_i for just one choice of 0 ≤ c_i < n / d_i.
        Entries above a pivot are not reduced, so the form is not unique.
        """
        n, rows = self.order, a.copy()
        width = rows.shape[1]
        found, pivots = self.zeros(width, width), []
        for column in range(width):
            live = rows[:, column].nonzero()[0]
            if len(live):
                check_time()
                block = rows[live, column:]
                pivot = found[column, column:] = self._gcd_combination(block)
                rows[live, column:] = self.add_times(block, -(block[:, :1] // pivot[0]), pivot)
                pivots.append(column)
                if pivot[0] > 1:  # a multiple of the pivot row starts further right
                    multiple = self.add_times(0, found[column], n // int(pivot[0]))
                    rows = np.concatenate([rows, multiple[None]])
        return Echelon(found[pivots], pivots)

    def _gcd_combination(self, rows: Array) -> Array:
        """Return a combination of the rows that starts with gcd(n, their first entries).

        `rows` is a matrix of residues mod n, and the result is one vector. It is zero if all the
        first entries are.
        """
        n = divisor = self.order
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

    def is_consistent(self, equations: Echelon) -> bool:
        """Return whether some x has r · (1, x) = 0 for every row r of the equations.

        `equations` must be a Howell form, as `echelon` returns it, with the constant terms in
        column 0.

        It fails just if they imply c = 0 for a c that is not zero. That is when the least multiple
        of the first row whose unknowns the other rows cancel still has a constant.
        """
        if equations.pivots[:1] != [0]:
            return True
        row, others = equations.rows[0], dict(zip(equations.pivots, equations.rows, strict=True))
        while row[0] and len(live := row[1:].nonzero()[0]):
            column = int(live[0]) + 1
            divisor = int(others[column][column]) if column in others else self.order
            row = self.add_times(0, row, divisor // math.gcd(divisor, int(row[column])))
            if row[column]:
                row = self.add_times(row, others[column], -(int(row[column]) // divisor))
        return not row[0]
