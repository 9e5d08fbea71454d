"""For which values of its parameters does a matrix synchronize?

If the block row sums are equal, Theorem 1 asks for P_A / P_(A_1) = λ^(N-m). The lower coefficients
of that quotient are polynomials in the parameters. Over GF(p^k), the root of the modulus is one
more variable.
"""

from __future__ import annotations

from collections import Counter
from typing import Any

import flint

from gfgraph.core.numbers.field import Field
from gfgraph.core.results import NotComputed
from gfgraph.notation.rules import Terms

_MOST_WORK = 2 * 10**7
"""In products of two terms, with each call of FLINT as a hundred more."""
_MOST_TERMS = 5_000
_TOO_LONG = "the polynomials have too many terms"

Polynomial = dict[tuple[int, ...], int]
"""Exponents of the parameters and then of alpha -> a coefficient from 1 to p - 1."""


def conditions(
    field: Field, entries: list[list[Terms]], variables: int, m: int
) -> list[Polynomial]:
    """Return polynomials in the parameters that all vanish just where the network synchronizes.

    Args:
        field: The field of the entries and parameters.
        entries: The rows of the square matrix. Each entry is a polynomial in the parameters, as a
            dict from monomials to elements 1..q-1. A monomial is a tuple of pairs (parameter from
            0, positive exponent), so that 3 a² + 1 is `{((0, 2),): 3, (): 1}`.
        variables: The number of parameters.
        m: The dimension of an agent, which must divide that of the matrix.

    Returns:
        The nonzero polynomials, each a dict from exponents to a coefficient 1..p-1. A key has the
            exponent of each parameter and then that of alpha, the root of the field's modulus,
            which is 0 over a prime field. An empty list means that all values synchronize.

    Raises:
        NotComputed: The block row sums are not always equal, or the polynomials have more than
            5,000 terms or take too much work.
    """
    ring, size = _ParameterPolynomials(field, variables), len(entries)
    matrix = [[ring.element(terms) for terms in row] for row in entries]
    sums = [[sum(row[j::m]) for j in range(m)] for row in matrix]
    if any(row != sums[i % m] for i, row in enumerate(sums)):
        raise NotComputed("the block row sums are not equal for all values")
    # A acts on the differences x_i - x_1 by this matrix, whose polynomial is P_A / P_(A_1).
    quotient = [[matrix[i][j] - matrix[i % m][j] for j in range(m, size)] for i in range(m, size)]
    coefficients = ring.characteristic(quotient)[1:]
    if sum(map(len, coefficients)) > _MOST_TERMS:
        raise NotComputed(_TOO_LONG)
    return [
        {tuple(map(int, powers)): int(c) for powers, c in coefficient.terms()}
        for coefficient in coefficients
        if coefficient
    ]


class _ParameterPolynomials:
    """FLINT's polynomials over `field` in so many `variables`, with a limit on the total work."""

    def __init__(self, field: Field, variables: int) -> None:
        self._field, self._variables, self._work = field, variables, 0
        self._context: Any = flint.nmod_mpoly_ctx.get(
            ("x", variables + 1), modulus=field.characteristic
        )
        root = self._context.gens()[-1]
        self._modulus = sum(c * root**i for i, c in enumerate((field.modulus or (1, 0))[::-1]))

    def element(self, terms: Terms) -> Any:
        """Convert a polynomial in the parameters over GF(q) to a FLINT polynomial over GF(p).

        `terms` maps monomials to elements 1..q-1, and a monomial is a tuple of pairs (parameter
        from 0, positive exponent). The result has one more variable, the last, which stands for the
        root of the field's modulus. The parameters' exponents are reduced by x^q = x, so that
        polynomials with the same values everywhere give equal results.
        """
        p, units = self._field.characteristic, self._field.order - 1
        found: Counter[tuple[int, ...]] = Counter()
        for monomial, coefficient in terms.items():
            powers = [0] * self._variables
            for variable, exponent in monomial:
                powers[variable] = (exponent - 1) % units + 1
            for k in range(self._field.degree):
                found[*powers, k] += coefficient // p**k % p
        return self._context.from_dict({powers: c % p for powers, c in found.items() if c % p})

    def characteristic(self, matrix: list[list[Any]]) -> list[Any]:
        """Return the coefficients of det(λ I - matrix), highest degree first.

        `matrix` is a square list of rows. Its entries and the coefficients are FLINT polynomials in
        the parameters, as `element` returns them. NotComputed is raised once this object's total
        work passes `_MOST_WORK`. The method is Berkowitz's, which never divides.
        """
        found = [self._context.constant(1)]
        for k, row in enumerate(matrix):
            factors, column = [found[0], -row[k]], [above[k] for above in matrix[:k]]
            for _ in range(k):
                factors.append(-self._dot(row, column))
                column = [self._dot(above, column) for above in matrix[:k]]
            found = [self._dot(factors[i::-1], found) for i in range(k + 2)]
        return found

    def _dot(self, left: list[Any], right: list[Any]) -> Any:
        """Return Σ left[i] right[i] over the field, as far as the shorter list goes.

        The entries and the result are FLINT polynomials in the parameters, as `element` returns
        them. NotComputed is raised once this object's total work passes `_MOST_WORK`.
        """
        pairs = list(zip(left, right, strict=False))
        self._work += sum(len(a) * len(b) + 100 for a, b in pairs)
        if self._work > _MOST_WORK:
            raise NotComputed(_TOO_LONG)
        return sum(a * b for a, b in pairs) % self._modulus
