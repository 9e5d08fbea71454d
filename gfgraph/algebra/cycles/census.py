"""Count the cycles of each length from the elementary divisors."""

from __future__ import annotations

import math
from collections import defaultdict

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.cycles.orders import irreducible_order
from gfgraph.core.budget import Budget
from gfgraph.core.numbers.integers import format_integer, pluralize
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.results import CycleCounts, NotComputed
from gfgraph.core.values.arrays import Array

MAX_LENGTHS = 100_000

StatesByPeriod = dict[int, int]
"""Period -> number of states that have it."""


class TooManyLengths(NotComputed):
    """There are more different cycle lengths than can be listed."""


def count_cycles(
    gf: Arithmetic, matrix: Array, characteristic: Polynomial, shift: int, budget: Budget
) -> CycleCounts:
    """Return the number of cycles of each length of a linear or affine map, by rising length.

    `matrix` is A if `shift` is 0, and [[1, 0], [b, A]] for x -> A x + b if it is 1. In both cases
    `characteristic` is the characteristic polynomial of A.

    Raises:
        NotComputed: Factoring outlasts the budget, or the lengths are too many.
    """
    if not len(matrix):
        return {1: 1}
    linear = _periods(gf, matrix[shift:, shift:], characteristic, budget)
    if not shift:
        return cycles_from_periods(linear)
    x_minus_one = (1, gf.field.characteristic - 1)
    whole = _periods(gf, matrix, gf.ring.product(characteristic, x_minus_one), budget)
    copies = gf.field.order - 1  # each first coordinate but 0 gives one copy of the affine map
    return cycles_from_periods({n: (whole[n] - linear.get(n, 0)) // copies for n in whole})


def cycles_from_periods(periods: StatesByPeriod) -> CycleCounts:
    """Return the number of cycles of each length, from the number of states of each period."""
    return {period: periods[period] // period for period in sorted(periods) if periods[period]}


def _periods(
    gf: Arithmetic, matrix: Array, characteristic: Polynomial, budget: Budget
) -> StatesByPeriod:
    """Return how many cyclic vectors of the matrix have each period.

    `characteristic` is its characteristic polynomial. A NotComputed says how far the work got.
    """
    with progress_task("Factoring the characteristic polynomial", blocking=len(matrix) > 500):
        factors = [pair for pair in gf.ring.factor(characteristic) if pair[0] != (1, 0)]
    periods = {1: 1}
    for done, (factor, multiplicity) in enumerate(factors):
        try:
            block = block_periods(gf, matrix, factor, multiplicity, budget)
            periods = combine_periods(periods, block, budget) if done else block
        except NotComputed as missing:
            missing.known = _describe_progress(periods, done, len(factors))
            raise
    return periods


def _describe_progress(periods: StatesByPeriod, done: int, factors: int) -> str:
    """Describe a count that stopped when `done` of the irreducible `factors` gave `periods`."""
    if not done:
        return f"f_A has {pluralize(factors, 'irreducible factor')}"
    return (
        f"{done} of the {factors} irreducible factors of f_A give "
        f"{pluralize(len(periods), 'cycle length')}, the longest {format_integer(max(periods))}"
    )


def block_periods(
    gf: Arithmetic, matrix: Array, factor: Polynomial, multiplicity: int, budget: Budget
) -> StatesByPeriod:
    """Return how many vectors have each period in the primary component of one factor g.

    `factor` is g, an irreducible other than λ that divides the characteristic polynomial of the
    matrix A just `multiplicity` times. A period divides ord(g) p^i exactly on ker g(A)^(p^i).
    """
    q, prime = gf.field.order, gf.field.characteristic
    period = irreducible_order(gf.ring, factor, budget)
    periods, counted_so_far = {1: 1}, 1
    whole_block = q ** ((len(factor) - 1) * multiplicity)
    exponent, power = 1, matrix
    while counted_so_far < whole_block:
        killed = whole_block
        if exponent < multiplicity:
            states = q ** (len(matrix) - 1)  # one row may stand for an offset
            budget.check(states, "the Jordan blocks of a repeated factor were not found")
            power = (
                evaluate_polynomial(gf, factor, matrix) if exponent == 1 else gf.power(power, prime)
            )
            killed = q ** (len(matrix) - gf.rank(power))
        periods[period * exponent] = periods.get(period * exponent, 0) + killed - counted_so_far
        counted_so_far, exponent = killed, exponent * prime
    return periods


def evaluate_polynomial(gf: Arithmetic, polynomial: Polynomial, matrix: Array) -> Array:
    """Return polynomial(matrix), for a monic polynomial of degree 1 or more, highest degree first.

    This is Horner's rule in A^s, on pieces of s coefficients (Paterson and Stockmeyer).
    """
    size, width = len(matrix), min(math.isqrt(len(polynomial) - 1) + 1, 8)
    if len(polynomial) == 2:
        return gf.add(matrix, gf.identity(size) * polynomial[1])
    powers = [gf.identity(size), matrix]
    while len(powers) < width:
        powers.append(gf.multiply(powers[-1], matrix))
    weigh = gf.multiplier(np.stack(powers[::-1]).reshape(width, size * size))
    pieces = gf.array((0,) * (-len(polynomial) % width) + polynomial).reshape(-1, 1, width)
    value = weigh(pieces[0]).reshape(size, size)
    if len(pieces) > 1:
        shift = gf.multiplier(gf.multiply(powers[-1], matrix))
        for piece in pieces[1:]:
            value = gf.add(shift(value), weigh(piece).reshape(size, size))
    return value


def combine_periods(
    first: StatesByPeriod, second: StatesByPeriod, budget: Budget
) -> StatesByPeriod:
    """Return the number of states of each period in the product of two independent systems.

    Raises:
        NotComputed: The periods are too many, or the budget is spent.
    """
    combined: StatesByPeriod = defaultdict(int)
    for period, count in second.items():
        for other, other_count in first.items():
            combined[math.lcm(period, other)] += count * other_count
        if len(combined) > MAX_LENGTHS:
            raise TooManyLengths(f"there are more than {MAX_LENGTHS:,} different cycle lengths")
        budget.check(max(combined), "the cycle lengths were not all listed")
    return combined
