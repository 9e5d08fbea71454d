"""Tests of irreducibility and of order, for monic polynomials with the highest degree first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial, reduce

import numpy as np

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import split_power
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.numbers.scalars import square_and_multiply
from gfgraph.core.values.arrays import Array
from gfgraph.graph.stepped.arithmetic import ModularArrays, RowMap

_PRIME_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)


def expand(gf: ModularArrays, factors: Iterable[tuple[Polynomial, int]]) -> Polynomial:
    """Return the product of polynomials, each raised to the exponent that comes with it."""
    product = partial(_product, gf)
    powers = (square_and_multiply(gf.array(h), e, product) for h, e in factors if e)
    return tuple(reduce(product, powers, gf.array([1])).tolist())


def is_irreducible(gf: ModularArrays, h: Polynomial) -> bool:
    """Return whether a monic polynomial is irreducible over the field of `gf`, by Rabin's test.

    `h` has the highest degree first, and a constant is not irreducible. For degree d over GF(q), it
    must divide λ^(q^d) - λ, and be coprime to each λ^(q^e) - λ for which e is a proper divisor of
    d. Raises `NotComputed` past the budget of `gf`.
    """
    if (degree := len(h) - 1) < 2:
        return degree == 1
    ring = _Residues(gf, h)
    lambda_q, powers = ring.power(ring.variable, gf.scalars.order), [ring.one]
    while len(powers) < degree:
        powers.append(ring.multiply(powers[-1], lambda_q))
    to_power_q = gf.row_map(np.matmul, np.stack(powers[::-1]), degree)  # a linear map
    power, product = ring.variable, ring.one
    for e in range(1, degree + 1):
        power = to_power_q(power[None])[0]
        if e < degree and degree % e == 0:
            product = ring.multiply(product, gf.add(power, ring.variable, -1))
    return np.array_equal(power, ring.variable) and _are_coprime(gf, gf.array(h), product)


@lru_cache(maxsize=4096)
def is_small_irreducible(field: Scalars, h: Polynomial) -> bool:
    """Return `is_irreducible` without a budget, and remember it."""
    return is_irreducible(ModularArrays(field), h)


def has_order(gf: ModularArrays, h: Polynomial, order: int, primes: Sequence[int]) -> bool:
    """Return whether `order` has just these `primes`, and is the least L with λ^L = 1 modulo h.

    `h` is monic over the field of `gf`, of degree at least 1, with the highest degree first.
    `primes` lists each prime once; above 3 · 10^24 they are tested only as probable primes. Raises
    `NotComputed` past the budget of `gf`.
    """
    if order < 1 or not all(map(_is_prime, primes)) or order % (radical := math.prod(primes)):
        return False
    if pow(radical, order.bit_length(), order):  # some prime of the order is not listed
        return False
    ring = _Residues(gf, h)
    power = ring.power(ring.variable, order // radical)
    for prime in sorted(primes, reverse=True):
        radical //= prime
        if np.array_equal(ring.power(power, radical), ring.one):  # this is λ^(order / prime)
            return False
        power = ring.power(power, prime)
    return np.array_equal(power, ring.one)


def _is_prime(number: int) -> bool:
    """Return whether an integer is prime, by Miller and Rabin's test with the primes up to 41.

    The answer is certain below 3 · 10^24. Above that, True means only a probable prime.
    """
    if number <= _PRIME_BASES[-1]:
        return number in _PRIME_BASES
    odd, twos = split_power(number - 1, 2)
    for base in _PRIME_BASES:
        power = pow(base, odd, number)
        if power != 1 and all(pow(power, 2**s, number) != number - 1 for s in range(twos)):
            return False
    return True


class _Residues:
    """The polynomials modulo a monic h of degree d, each as an array of d coefficients."""

    def __init__(self, gf: ModularArrays, h: Polynomial) -> None:
        """Prepare products modulo `h`, which is monic, of degree d ≥ 1, highest degree first.

        `one` and `variable` are set to the residues of 1 and λ, as arrays of d coefficients.
        """
        self._gf, self._degree = gf, len(h) - 1
        modulus, zeros = gf.array(h), [0] * self._degree
        self.one = gf.array([*zeros[1:], 1])
        self.variable = _divide(gf, gf.array([*zeros[1:], 1, 0]), modulus)[1]
        # Barrett's method: a quotient by h is the start of a product with λ^(2d) / h.
        reciprocal = _divide(gf, gf.array([1, *zeros, *zeros]), modulus)[0]
        self._over_h, self._times_h = _multiplier(gf, reciprocal), _multiplier(gf, modulus)

    def multiply(self, a: Array, b: Array) -> Array:
        """Return the product of the polynomials `a` and `b`, modulo the constructor's polynomial h.

        Both, and the result, are arrays of exactly deg h coefficients, with the highest degree
        first. Raises `NotComputed` past the time budget.
        """
        product, d = _product(self._gf, a, b), self._degree
        if d == 1:
            return product
        quotient = self._over_h(product[None, : d - 1])[:, : d - 1]
        return self._gf.add(product[-d:], self._times_h(quotient)[0, -d:], -1)

    def power(self, a: Array, exponent: int) -> Array:
        return square_and_multiply(a, exponent, self.multiply)


def _multiplier(gf: ModularArrays, polynomial: Array) -> RowMap:
    """Return a function that multiplies by `polynomial`, over the field of `gf`.

    The function takes a matrix with exactly one row of coefficients, and returns the product in the
    same form. All polynomials have the highest degree first.
    """

    def convolve(digits: Array, plane: Array) -> Array:
        """Return the unreduced product of each polynomial in `digits` with the flat `plane`.

        `digits` has the shape (base-p places, 1, coefficients). The last axis of the result is
        longer by `len(plane) - 1`.
        """
        if len(digits) == 1:
            return np.convolve(digits[0, 0], plane)[None, None]
        # With gaps between them, the digits of all places go through one convolution.
        spaced = np.zeros((len(digits), 1, digits.shape[-1] + len(plane) - 1), digits.dtype)
        spaced[..., : digits.shape[-1]] = digits
        return np.convolve(spaced.ravel(), plane)[: spaced.size].reshape(spaced.shape)

    return gf.row_map(convolve, polynomial, len(polynomial), len(polynomial) ** 2)


def _product(gf: ModularArrays, a: Array, b: Array) -> Array:
    return _multiplier(gf, b)(a[None])[0]


def _divide(gf: ModularArrays, a: Array, monic: Array) -> tuple[Array, Array]:
    """Return the quotient and the remainder of `a` divided by `monic`, over the field of `gf`.

    All are arrays of coefficients with the highest degree first. `monic` starts with 1, and must be
    no longer than `a`. Leading zeros are kept, so the remainder has `len(monic) - 1` entries.
    """
    a, steps = a.copy(), len(a) - len(monic) + 1
    gf.charge(steps * len(monic))
    for place in range(steps):
        rest = slice(place + 1, place + len(monic))
        a[rest] = gf.add(a[rest], gf.outer(a[place : place + 1], monic[1:])[0], -1)
    return a[:steps], a[steps:]


def _are_coprime(gf: ModularArrays, a: Array, b: Array) -> bool:
    """Return whether two polynomials over the field of `gf` are coprime, by Euclid's algorithm.

    Both are arrays with the highest degree first. `a` must be monic, and `b` of lower degree; it
    may start with zeros.
    """
    while len(places := b.nonzero()[0]):
        monic = gf.divide(b[places[0] :], b[places[0]])
        a, b = monic, _divide(gf, a, monic)[1]
    return len(a) == 1
