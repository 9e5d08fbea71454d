"""The evidence that the algebra route hands over, so that stepping a few orbits can check it.

A certificate for a linear map A on N coordinates is a list of chains. The chain of a start v with
a polynomial g is v, A v, ..., A^(deg g - 1) v. If each g(A) v = 0, and the chains together are a
basis, then A is similar to the sum of the companion matrices of the g.

Under periodic switching, A is the map of one whole period, and a start is a vector at phase 0.
With an offset b or a formation, a start (c, x) has an extra first coordinate, and A takes it to
(c, A x + c b). Just one start then has c = 1, and its factor is λ - 1; all others have c = 0.
"""

from __future__ import annotations

from typing import NamedTuple

from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array


class Chain(NamedTuple):
    """A start v, and the monic polynomial g of least degree with g(A) v = 0."""

    start: Array
    polynomial: Polynomial
    """g, highest degree first. It is `factor` to the power `exponent`."""
    factor: Polynomial
    """A monic irreducible polynomial, which may be λ."""
    exponent: int


Certificate = tuple[Chain, ...]
"""One chain for each elementary divisor. Those of one factor are adjacent, longest first."""


class FactorOrder(NamedTuple):
    """The least L with λ^L = 1 modulo an irreducible polynomial, and the prime factors of L."""

    order: int
    primes: tuple[int, ...]
