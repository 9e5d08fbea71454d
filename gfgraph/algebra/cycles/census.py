"""Count the cycles of each length from the elementary divisors."""

from __future__ import annotations

import math
from collections import defaultdict

from gfgraph.algebra.cycles.orders import irreducible_order
from gfgraph.algebra.linear.decomposition import Decomposition
from gfgraph.core.budget import Budget
from gfgraph.core.numbers.integers import format_integer, pluralize
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.results import CycleCounts, NotComputed

MAX_LENGTHS = 100_000

StatesByPeriod = dict[int, int]
"""Period -> number of states that have it."""


class TooManyLengths(NotComputed):
    """There are more different cycle lengths than can be listed."""


def count_cycles(parts: Decomposition, budget: Budget) -> CycleCounts:
    """Return the number of cycles of each length of a linear or affine map, by rising length.

    `parts` decomposes the map's matrix A, or [[1, 0], [b, A]] for x -> A x + b if its shift is 1.
    The result is a dict keyed by length.

    Raises:
        NotComputed: Factoring outlasts the budget, or there are more than `MAX_LENGTHS` lengths.
    """
    if not len(parts.matrix):
        return {1: 1}
    linear = _periods(parts.linear, budget)
    if not parts.shift:
        return cycles_from_periods(linear)
    whole = _periods(parts, budget)
    copies = parts.gf.order - 1  # each first coordinate but 0 gives one copy of the affine map
    return cycles_from_periods({n: (whole[n] - linear.get(n, 0)) // copies for n in whole})


def cycles_from_periods(periods: StatesByPeriod) -> CycleCounts:
    """Return the number of cycles of each length, from the number of states of each period."""
    return {period: periods[period] // period for period in sorted(periods) if periods[period]}


def _periods(parts: Decomposition, budget: Budget) -> StatesByPeriod:
    """Return how many cyclic vectors of the decomposed matrix have each period, keyed by period.

    Raises:
        NotComputed: The budget is spent, or the periods are more than `MAX_LENGTHS`. Its `known`
            says how far the work got.
    """
    factors = [pair for pair in parts.factors if pair[0] != (1, 0)]
    periods = {1: 1}
    for done, (factor, multiplicity) in enumerate(factors):
        try:
            block = block_periods(parts, factor, multiplicity, budget)
            periods = combine_periods(periods, block, budget) if done else block
        except NotComputed as missing:
            missing.known = _describe_progress(periods, done, len(factors))
            raise
    return periods


def _describe_progress(periods: StatesByPeriod, done: int, factors: int) -> str:
    """Return a clause for an error message that says how far a count of cycles had got.

    The characteristic polynomial has `factors` distinct irreducible factors other than λ, and
    `done` of them were handled. The keys of `periods` are the cycle lengths that those give.
    """
    if not done:
        return f"f_A has {pluralize(factors, 'irreducible factor')}"
    return (
        f"{done} of the {factors} irreducible factors of f_A give "
        f"{pluralize(len(periods), 'cycle length')}, the longest {format_integer(max(periods))}"
    )


def block_periods(
    parts: Decomposition, factor: Polynomial, multiplicity: int, budget: Budget
) -> StatesByPeriod:
    """Return how many vectors have each period in the primary component of one factor g.

    `factor` is g, an irreducible other than λ that divides the characteristic polynomial of the
    matrix A just `multiplicity` times. A period divides ord(g) p^i exactly on ker g(A)^(p^i).

    The result is keyed by period, and counts the zero vector under 1. NotComputed is raised if the
    order of g or its Jordan blocks are not found within the budget.
    """
    q, prime = parts.gf.order, parts.gf.field.characteristic
    period = irreducible_order(parts.gf.ring, factor, budget)
    sizes = [len(factor) - 1]
    if multiplicity > 1:
        states = q ** (len(parts.matrix) - 1)  # one row may stand for an offset
        budget.check(states, "the Jordan blocks of a repeated factor were not found")
        sizes = [len(level) for level in parts.levels(factor, multiplicity)]
    periods, counted_so_far, exponent = {1: 1}, 1, 1
    while exponent // prime < len(sizes):
        killed = q ** sum(sizes[:exponent])
        periods[period * exponent] = periods.get(period * exponent, 0) + killed - counted_so_far
        counted_so_far, exponent = killed, exponent * prime
    return periods


def combine_periods(
    first: StatesByPeriod, second: StatesByPeriod, budget: Budget
) -> StatesByPeriod:
    """Return the number of states of each period in the product of two independent systems.

    `first`, `second` and the result are dicts from a period to a number of states. A pair of states
    has the lcm of their periods.

    Raises:
        NotComputed: There are more than `MAX_LENGTHS` periods, or the budget is spent.
    """
    combined: StatesByPeriod = defaultdict(int)
    for period, count in second.items():
        for other, other_count in first.items():
            combined[math.lcm(period, other)] += count * other_count
        if len(combined) > MAX_LENGTHS:
            raise TooManyLengths(f"there are more than {MAX_LENGTHS:,} different cycle lengths")
        budget.check(max(combined), "the cycle lengths were not all listed")
    return combined
