"""How many states have each period, one prime power of n at a time.

Mod p^e the states split into blocks, one for each irreducible factor g of the characteristic
polynomial mod p. In the block of g, each period but that of zero is ord(g) times a power of p.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import zip_longest

import flint
import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.backends.work import check_time
from gfgraph.algebra.cycles.census import StatesByPeriod, block_periods
from gfgraph.algebra.cycles.factoring import slow_factors
from gfgraph.algebra.cycles.orders import irreducible_order
from gfgraph.algebra.linear.decomposition import Decomposition
from gfgraph.algebra.matrices.subspaces import restriction
from gfgraph.algebra.rings.residues import ModularArithmetic
from gfgraph.core.budget import Budget
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import split_power
from gfgraph.core.values.arrays import Array


def prime_powers(modulus: int, budget: Budget) -> list[tuple[int, int]]:
    """Return the pairs (prime, exponent) that factor a positive integer, by rising prime.

    NotComputed is raised if factoring outlasts the budget.
    """
    primes, rest = [], modulus
    for divisor in range(2, 10_000):
        if rest < 2**64:
            break
        if rest % divisor == 0:
            primes.append(divisor)
            rest = split_power(rest, divisor)[0]
    if rest < 2**64:
        primes += [int(prime) for prime, _ in flint.fmpz(rest).factor()]
    else:
        primes += slow_factors(rest, "the modulus", budget)
    return [(prime, split_power(modulus, prime)[1]) for prime in sorted(primes)]


def settling_steps(prime: int, index: int) -> int:
    """Return a number s for which B^(p^s) = I modulo the prime p, and modulo 4 if p = 2.

    That holds for every square integer matrix B with (B - I)^index = 0 mod p. s is the least
    number with p^s ≥ `index`, plus one if p = 2. From then on, each further p-th power just
    multiplies the difference from I by p and a unit, so none need be computed.
    """
    steps = 0
    while prime**steps < index:
        steps += 1
    return steps + 1 if prime == 2 else steps


def periods_by_block(
    modulus: int, matrix: Array, equations: Array, shift: int, budget: Budget
) -> Iterator[StatesByPeriod]:
    """Yield how many cyclic states have each period, for each independent block of a map.

    Over the blocks, counts multiply and periods combine by lcm.

    Each block is a dict from a period to a number of states. NotComputed is raised if factoring
    outlasts the budget.

    Args:
        modulus: The n of Z/n.
        matrix: The map, which acts on columns.
        equations: Rows r; only the vectors v with r · v = 0 count. They must be an invariant
            set that holds a state.
        shift: 1 if the map is [[1, 0], [b, A]] on the vectors (1, x), and 0 if it is A.
        budget: The time for factoring.
    """
    for prime, exponent in prime_powers(modulus, budget):
        local = _PrimePower(prime, exponent)
        step, rows = local.zn.array(matrix), local.zn.array(equations)
        yield from local.linear_blocks(step[shift:, shift:], rows[:, shift:], budget)
        if shift and (step[1:, 0].any() or rows[:, 0].any()):
            yield {local.shortest_period(step, rows): 1}


class _PrimePower:
    """The periods of maps over Z/prime^exponent, whose arithmetic is `zn`."""

    def __init__(self, prime: int, exponent: int) -> None:
        self._prime, self._exponent, self.zn = prime, exponent, ModularArithmetic(prime**exponent)

    def linear_blocks(
        self, matrix: Array, equations: Array, budget: Budget
    ) -> Iterator[StatesByPeriod]:
        """Split the cyclic vectors of a linear map into direct summands, and count each by period.

        It yields for each summand a dict from a period to a number of vectors, with zero counted
        under 1. Only the v with equations · v = 0 count, and `matrix`, which acts on columns, must
        keep that set. Both are matrices of residues mod prime^exponent. NotComputed is raised past
        the budget.
        """
        prime = self._prime
        gf, mod_p = arithmetic_for(Field(prime)), ModularArithmetic(prime).array
        # The solutions that p kills are a copy of those mod p, and meet every block of the set.
        space = gf.kernel(gf.array(mod_p(equations)))
        if not space.pivots:
            return
        inside = restriction(gf, gf.array(mod_p(matrix)), space)
        parts = Decomposition(gf, inside)
        factors = [pair for pair in parts.factors if pair[0] != (1, 0)]
        if self._exponent == 1:
            yield from (block_periods(parts, *factor, budget) for factor in factors)
            return
        index = len(matrix)
        if len(inside) == len(matrix):
            index = max((multiplicity for _, multiplicity in factors), default=1)
        found: dict[int, list[int]] = {}
        for order in sorted({irreducible_order(gf.ring, factor, budget) for factor, _ in factors}):
            check_time()
            counts = self._fixed_counts(self.zn.power(matrix, order), equations, index)
            for divisor, others in found.items():
                if order % divisor == 0:  # its blocks were counted too
                    pairs = zip_longest(counts, others, fillvalue=others[-1])
                    counts = [count // other for count, other in pairs]
            found[order] = counts
            periods = {1: 1}
            for lift, (fewer, count) in enumerate(zip([1, *counts], counts, strict=False)):
                if count > fewer:
                    period = order * prime**lift
                    periods[period] = periods.get(period, 0) + count - fewer
            yield periods

    def shortest_period(self, matrix: Array, equations: Array) -> int:
        """Return the length of the shortest cycle of x -> A x + b, which is a power of the prime.

        `matrix` is [[1, 0], [b, A]]. Only the x with equations · (1, x) = 0 count, and they must be
        a set that the map keeps and that is not empty. Both matrices hold residues mod
        prime^exponent.

        A power of the map fixes some x just if the vectors that the power of `matrix` fixes have
        every possible first entry.
        """
        whole = self._fixed_counts(matrix, equations, len(matrix))
        linear = self._fixed_counts(matrix[1:, 1:], equations[:, 1:], len(matrix))
        pairs = zip_longest(whole, linear, fillvalue=linear[-1])
        return self._prime ** sum(a < b * self.zn.order for a, b in pairs)

    def _fixed_counts(self, matrix: Array, equations: Array, index: int) -> list[int]:
        """Return a list whose entry i counts the v with equations · v = 0 that B^(p^i) fixes.

        B is the square `matrix`, which acts on columns, and `equations` has one equation in each
        row. Both hold residues mod prime^exponent. `index` bounds the size of B's Jordan blocks at
        1, mod p. The last count also holds for every later i.
        """
        zn, prime = self.zn, self._prime
        nilpotent = zn.power(zn.minus_identity(matrix), 1 << (index * self._exponent).bit_length())
        block = zn.kernel(np.concatenate([equations, nilpotent]))
        images = []
        for step in range(settling_steps(prime, index) + 1):
            check_time()
            matrix = zn.power(matrix, prime) if step else matrix
            summands = self._smith_exponents(zn.multiply(block.rows, zn.minus_identity(matrix).T))
            images.append(sum(summands))
            if not summands:
                break
        for lift in range(1, max(summands, default=0) + 1):
            images.append(sum(max(summand - lift, 0) for summand in summands))
        total = zn.span_size(block)
        return [total // prime**image for image in images]

    def _smith_exponents(self, rows: Array) -> list[int]:
        """Return the exponents k for which the span of the rows is the direct sum of the Z/p^k.

        They are those of its Smith form, largest first.

        `rows` is a matrix of residues mod prime^exponent, and is left as it is. The list is empty
        if all rows are zero.
        """
        zn, prime, summands = self.zn, self._prime, []
        for exponent in range(self._exponent, 0, -1):
            rows = rows[(rows != 0).any(axis=1)]
            for row in range(len(rows)):
                check_time()
                for column in (rows[row] % prime).nonzero()[0][:1]:
                    unit = zn.add_times(0, rows[row], pow(int(rows[row, column]), -1, zn.order))
                    live = rows[:, column].nonzero()[0]
                    rows[live] = zn.add_times(rows[live], -rows[live, column, None], unit)
                    summands.append(exponent)
            rows = rows % prime**exponent // prime  # no unit is left
        return summands
