"""One orbit over Z/n, at any time and of any length, from the polynomials that kill its start."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, count, islice

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.cycles.orders import polynomial_order
from gfgraph.algebra.rings.periods import prime_powers, settling_steps
from gfgraph.algebra.rings.rounds import Rounds
from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Field
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import System


class RingTrajectory:
    """Only the periods need the factors of n, and the budget."""

    def __init__(self, system: System, start: State, budget: float) -> None:
        first, vector = system.split(start)
        modes = system.matrices[first:] + system.matrices[:first]
        self._rounds = Rounds(replace(system, matrices=modes))
        self._system, self._budget, self._first_phase = system, budget, first
        self._zn, self._phases = self._rounds.zn, system.phases
        self._start = self._zn.array([[*vector, 1]])

    def states(self, steps: int) -> tuple[State, ...]:
        """x(0), ..., x(steps)."""
        rows = islice(self._rows_from(0, self._start), steps + 1)
        return tuple(self._state(time, row) for time, row in enumerate(rows))

    def at(self, time: int) -> State:
        return self._state(time, self._row_at(time))

    def _rows_from(self, start: int, row: Array) -> Iterator[Array]:
        """x(start), which is `row`, and all that follow."""
        for time in count(start):
            yield row
            row = self._zn.multiply(row, self._rounds.modes[time % self._phases].T)

    @cached_property
    def _krylov(self) -> Array:
        """The vectors after N + 1, ..., 1, 0 rounds. By Cayley and Hamilton they span the orbit."""
        steps = [self._rounds.matrix.T] * self._rounds.size
        return np.concatenate([*accumulate(steps, self._zn.multiply, initial=self._start)][::-1])

    @cached_property
    def _relations(self) -> Array:
        """The polynomials that kill the start, by falling degree. The first is monic."""
        return self._zn.kernel(self._krylov.T).rows

    @cached_property
    def _recurrence(self) -> tuple[int, ...]:
        """The monic one of least degree."""
        polynomials = (np.trim_zeros(row, "f") for row in self._relations.tolist())
        return tuple([polynomial for polynomial in polynomials if polynomial[0] == 1][-1])

    def _row_at(self, time: int) -> Array:
        rounds, phase = divmod(time, self._phases)
        weights = self._zn.power_of_x(rounds, self._recurrence)
        row = self._zn.multiply(self._zn.array([weights]), self._krylov[-len(weights) :])
        return self._zn.multiply(row, self._rounds.to_phase[phase].T)

    @cached_property
    def depth(self) -> int:
        """The last round that starts off the cycle, and then the step within it."""
        zn, rounds = self._zn, self._rounds

        def equations(phase: int) -> Array:
            return zn.kernel(rounds.cyclic_columns[phase].T).rows

        first = equations(0)
        if not zn.multiply(first, self._start.T).any():
            return 0
        last, column = rounds.last_round(self._start.T, lambda c: zn.multiply(first, c).any())

        def is_cyclic(phase: int) -> bool:
            vector = zn.multiply(rounds.to_phase[phase], column)
            return not zn.multiply(equations(phase), vector).any()

        return last * self._phases + bisect_left(range(self._phases), True, lo=1, key=is_cyclic)

    @cached_property
    def synchronized_from(self) -> int | None:
        return self._rounds.synchronized_from(self._krylov.T)

    @cached_property
    def period(self) -> int:
        budget = Budget(self._budget)
        factors = prime_powers(self._zn.modulus, budget)
        return self._phases * math.lcm(*(self._rounds_mod(*factor, budget) for factor in factors))

    def _rounds_mod(self, prime: int, exponent: int, budget: Budget) -> int:
        """The period mod p^e: the order of the least relation mod p, times a power of p."""
        gf, modulus = arithmetic_for(Field(prime)), prime**exponent
        least = gf.echelon(gf.array(self._relations.astype(object) % prime)).rows[-1].tolist()
        rounds = polynomial_order(gf.ring, tuple(np.trim_zeros(least)), budget)
        late = self._phases << self._rounds.levels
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

    @cached_property
    def vector_period(self) -> int:
        """The period without the phase: its lcm with the number of phases is `period`."""
        period = self.period
        for divisor in range(2, self._phases + 1):
            if self._phases % divisor == 0:
                while period % divisor == 0 and self._vectors_repeat_after(period // divisor):
                    period //= divisor
        return period

    def _vectors_repeat_after(self, shift: int) -> bool:
        """Every phase obeys the recurrence, so as many rounds as its degree decide."""
        early, late = (
            self._rows_from(time, self._row_at(time)) for time in (self.depth, self.depth + shift)
        )
        return all(islice(map(np.array_equal, early, late), len(self._recurrence) * self._phases))

    def _state(self, time: int, row: Array) -> State:
        phase = (self._first_phase + time) % self._phases
        return self._system.join(phase, tuple(row[0, :-1].tolist()))
