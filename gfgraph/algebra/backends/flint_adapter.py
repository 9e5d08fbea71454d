"""Every use of FLINT's matrices and polynomials. `Field` has proved each modulus prime."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from operator import mul
from typing import Any

import flint
import numpy as np

from gfgraph.algebra.backends.work import announce_work
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.polynomials import Factorization, Polynomial
from gfgraph.core.values.arrays import Array

_WORD = 2**64


class FlintMatrices:
    """Operations on matrices over GF(prime) through FLINT, with results of NumPy type `dtype`."""

    def __init__(self, prime: int, dtype: type) -> None:
        self._dtype = dtype
        self._type: Any = flint.nmod_mat if prime < _WORD else flint.fmpz_mod_mat
        self._modulus: Any = prime if prime < _WORD else flint.fmpz_mod_ctx(prime)
        self._slowdown = 30 * (1 + prime.bit_length() // 32) ** 2
        """Roughly how many multiply-adds of BLAS take as long as one of FLINT."""

    def of(self, array: Array) -> Any:
        """Return a two-dimensional array as a matrix of FLINT."""
        announce_work(0, self._slowdown * array.size)
        return self._type(*array.shape, array.ravel().tolist(), self._modulus)

    def array(self, matrix: Any) -> Array:
        """Return a matrix of FLINT as an array."""
        entries: Array = np.array(list(map(int, matrix.entries())), dtype=self._dtype)
        return entries.reshape(matrix.nrows(), matrix.ncols())

    def multiplier(self, b: Array) -> Callable[[Array], Array]:
        """Return the function a -> a b modulo the prime, for which b is converted to FLINT once.

        a, b and the product are two-dimensional NumPy arrays of the integers 0..prime-1.
        """
        prepared = self.of(b)

        def times_b(a: Array) -> Array:
            announce_work(self._slowdown * len(a) * b.size, 0)
            return self.array(self.of(a) * prepared)

        return times_b

    def echelon(self, array: Array) -> tuple[Array, list[int]]:
        """Return the nonzero rows of the reduced echelon form, and the column of each pivot.

        `array` is a two-dimensional array of the integers 0..prime-1, and is left as it is. The
        columns are counted from 0.
        """
        announce_work(self._slowdown * min(array.shape) * array.size, 0)
        reduced, rank = self.of(array).rref()
        width = array.shape[1]
        entries = list(map(int, reduced.entries()[: rank * width]))
        pivots = [entries.index(1, row * width) % width for row in range(rank)]
        return np.array(entries, self._dtype).reshape(rank, width), pivots

    def characteristic_polynomial(self, array: Array) -> Polynomial:
        """Return det(λ I - array), highest degree first."""
        announce_work(self._slowdown * len(array) ** 3, 0)
        return tuple(map(int, reversed(self.of(array).charpoly().coeffs())))


class PolynomialRing:
    """The polynomials over a field, as tuples of its elements with the highest degree first.

    Its `factor(polynomial)` is `_factor` with a cache.
    """

    def __init__(self, field: Field) -> None:
        self.field = field
        prime = field.characteristic
        self._context: Any = None
        if field.modulus is not None:
            modulus = flint.fmpz_mod_poly_ctx(prime)(list(reversed(field.modulus)))
            self._scalars = flint.fq_default_ctx(modulus=modulus)
            self._context = flint.fq_default_poly_ctx(self._scalars)
        elif prime >= _WORD:
            self._context = flint.fmpz_mod_poly_ctx(prime)
        self.factor = lru_cache(maxsize=4096)(self._factor)

    def product(self, *factors: Polynomial) -> Polynomial:
        """Return the product of one or more polynomials."""
        return self._from_flint(reduce(mul, map(self._to_flint, factors)))

    def power(self, base: Polynomial, exponent: int) -> Polynomial:
        """Return a polynomial to a power."""
        return self._from_flint(self._to_flint(base) ** exponent)

    def quotient(self, dividend: Polynomial, divisor: Polynomial) -> Polynomial:
        """Return the quotient of two polynomials, without the remainder."""
        return self._from_flint(self._to_flint(dividend) // self._to_flint(divisor))

    def power_of_x(self, exponent: int, modulus: Polynomial) -> Polynomial:
        """Return x^exponent modulo the polynomial `modulus`; zero is the empty tuple."""
        divisor = self._to_flint(modulus)
        return self._from_flint((self._to_flint((1, 0)) % divisor).pow_mod(exponent, divisor))

    def _factor(self, polynomial: Polynomial) -> Factorization:
        """Return the pairs (monic irreducible factor, multiplicity) by degree, λ first."""
        _, factors = self._to_flint(polynomial).factor()
        found = [(self._from_flint(factor), int(multiplicity)) for factor, multiplicity in factors]
        return tuple(sorted(found, key=lambda pair: (len(pair[0]), pair[0])))

    def _to_flint(self, coefficients: Sequence[int]) -> Any:
        """Return FLINT's polynomial with these coefficients, which come highest degree first.

        Each is a field element 0..q-1. Over GF(p^k), its digits in base p are its coefficients.
        """
        rising = list(reversed(coefficients))
        if self._context is None:
            return flint.nmod_poly(rising, self.field.characteristic)
        if self.field.degree == 1:
            return self._context(rising)
        prime, powers = self.field.characteristic, range(self.field.degree)
        return self._context(
            [self._scalars([c // prime**i % prime for i in powers]) for c in rising]
        )

    def _from_flint(self, polynomial: Any) -> Polynomial:
        """Return the coefficients of a polynomial of FLINT as integers, highest degree first.

        Each is a field element 0..q-1. The zero polynomial gives the empty tuple.
        """
        falling = reversed(polynomial.coeffs())
        if self.field.degree == 1:
            return tuple(map(int, falling))
        prime = self.field.characteristic
        return tuple(
            sum(int(digit) * prime**i for i, digit in enumerate(c.to_list())) for c in falling
        )
