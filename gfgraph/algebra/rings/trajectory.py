"""One orbit over Z/n, from the polynomials f with f(A) x(0) = 0."""

from __future__ import annotations

import math
from bisect import bisect_left

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.cycles.orders import polynomial_order
from gfgraph.algebra.linear.trajectory import LinearTrajectory
from gfgraph.algebra.matrices.krylov import walk
from gfgraph.algebra.rings.periods import prime_powers, settling_steps
from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_attempt, cached_property
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array


class RingTrajectory(LinearTrajectory):
    """An orbit over Z/n. Only its periods need the factors of n."""

    @cached_property
    def _first_rounds(self) -> Array:
        """The vectors after 0, 1, ..., `size` rounds, which span the orbit (Cayley-Hamilton)."""
        step = self._arithmetic.multiplier(self._rounds.matrix.T)
        return walk(step, self._start, self._rounds.size + 1)

    @cached_property
    def _relations(self) -> Array:
        """Rows that span the f with f(A) x(0) = 0, by falling degree. The first is monic."""
        return self._arithmetic.kernel(self._first_rounds[::-1].T).rows

    @cached_property
    def _krylov(self) -> tuple[Array, Polynomial]:
        """The vectors of the first rounds, and the monic relation of least degree."""
        polynomials = (np.trim_zeros(row, "f") for row in self._relations.tolist())
        monic = [polynomial for polynomial in polynomials if polynomial[0] == 1]
        return self._first_rounds, tuple(monic[-1])

    @cached_property
    def depth(self) -> int:
        """The number of single steps before the orbit reaches its cycle; 0 if it starts there.

        It finds the last whole period of the modes that starts off the cycle, and then the step.
        """
        zn, rounds = self._arithmetic, self._rounds
        cycle_equations = zn.kernel(rounds.stable.T).rows

        def is_transient(column: Array) -> bool:
            return bool(zn.multiply(cycle_equations, column).any())

        if not is_transient(self._start.T):
            return 0
        last, column = rounds.powers.last_time(self._start.T, is_transient)
        by_phase = list(rounds.through_phases(np.hstack([column, rounds.stable])))

        def is_cyclic(columns: Array) -> bool:
            return not zn.multiply(zn.kernel(columns[:, 1:].T).rows, columns[:, :1]).any()

        return last * self._phases + bisect_left(by_phase, True, lo=1, key=is_cyclic)

    @cached_property
    def synchronized_from(self) -> int | None:
        """The step from which the orbit stays in S, or None if it never does."""
        rounds, span = self._rounds, self._first_rounds.T
        cyclic = rounds.through_phases(self._arithmetic.multiply(rounds.stable, span))
        return rounds.synchronized_from(span) if all(map(rounds.sync_set.holds, cyclic)) else None

    @cached_attempt
    def period(self) -> int:
        """The length of the orbit's cycle; NotComputed if factoring outlasts the budget."""
        budget = Budget(self._budget)
        factors = prime_powers(self._arithmetic.order, budget)
        return self._phases * math.lcm(*(self._period_mod(*factor, budget) for factor in factors))

    def _period_mod(self, prime: int, exponent: int, budget: Budget) -> int:
        """Return the period of the orbit modulo prime^exponent, in whole passes through the modes.

        prime^exponent must be the full power of the prime in n. NotComputed is raised past the
        budget.

        It is a power of the prime times the order of the orbit's shortest recurrence modulo the
        prime.
        """
        gf, modulus = arithmetic_for(Field(prime)), prime**exponent
        least = gf.echelon(gf.array(self._relations.astype(object) % prime)).rows[-1].tolist()
        rounds = polynomial_order(gf.ring, tuple(np.trim_zeros(least)), budget)
        late = self._phases << self._rounds.powers.last_level
        cyclic = self._row_at(late)

        def additive_order_of_change() -> int:
            budget.check(self._system.states, "the period was not found")
            change = self._row_at(late + rounds * self._phases) - cyclic
            return modulus // math.gcd(modulus, *change[0].tolist())

        for _ in range(settling_steps(prime, self._rounds.size)):
            if additive_order_of_change() == 1:
                return rounds
            rounds *= prime
        return rounds * additive_order_of_change()
