"""The order of a polynomial: the least L with x^L = 1 modulo it."""

from __future__ import annotations

import math
from functools import lru_cache

from gfgraph.algebra.backends.flint_adapter import PolynomialRing
from gfgraph.algebra.cycles.factoring import quick_factors, slow_factors
from gfgraph.core.budget import Budget
from gfgraph.core.certificate import FactorOrder
from gfgraph.core.numbers.integers import format_integer
from gfgraph.core.numbers.polynomials import Polynomial


def polynomial_order(ring: PolynomialRing, polynomial: Polynomial, budget: Budget) -> int:
    """Return the least L ≥ 1 with λ^L = 1 modulo a polynomial in λ whose constant term is not 0.

    `polynomial` is a tuple of elements of the ring's field, highest degree first. A constant gives
    1. NotComputed is raised if the factoring that this needs outlasts the budget.
    """
    order = 1
    for factor, multiplicity in ring.factor(polynomial):
        lift = 1
        while lift < multiplicity:
            lift *= ring.field.characteristic
        order = math.lcm(order, irreducible_order(ring, factor, budget) * lift)
    return order


def irreducible_order(ring: PolynomialRing, factor: Polynomial, budget: Budget) -> int:
    """Return the order of a monic irreducible other than λ; NotComputed past the budget."""
    return order_with_primes(ring, factor, budget).order


def order_with_primes(ring: PolynomialRing, factor: Polynomial, budget: Budget) -> FactorOrder:
    """Return what `irreducible_order` does, together with the prime factors of that order."""
    if ring.field.order ** (len(factor) - 1) < 2**64:
        return _small_order(ring, factor)
    return _order(ring, factor, budget)


@lru_cache(maxsize=4096)
def _small_order(ring: PolynomialRing, factor: Polynomial) -> FactorOrder:
    return _order(ring, factor, Budget(math.inf))


def _order(ring: PolynomialRing, factor: Polynomial, budget: Budget) -> FactorOrder:
    """Return the order of a monic irreducible of degree d other than λ, without a cache.

    It starts from q^d - 1, which the order divides, and removes every prime that can go.

    `factor` has its highest degree first. The result holds the order and its prime factors.
    NotComputed is raised if factoring q^d - 1, or testing its divisors, outlasts the budget.
    """
    field, degree = ring.field, len(factor) - 1
    order = field.order**degree - 1
    origin = f"{format_integer(field.characteristic)}^{field.degree * degree} - 1"

    def can_lose(divisor: int) -> bool:
        budget.check(order, f"the order of a factor of degree {degree} was not found")
        return order % divisor == 0 and ring.power_of_x(order // divisor, factor) == (1,)

    primes, hard_parts = quick_factors(field.characteristic, field.degree * degree)
    for part in hard_parts:
        if can_lose(part):  # then its factors are not needed, as for shifts and many automata
            order //= part
        else:
            primes |= slow_factors(part, origin, budget)
    for prime in primes:
        while can_lose(prime):
            order //= prime
    return FactorOrder(order, tuple(sorted(prime for prime in primes if order % prime == 0)))
