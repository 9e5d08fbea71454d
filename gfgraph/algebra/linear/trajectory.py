"""One orbit, at any time and of any length, from a recurrence that its rounds obey."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice
from typing import cast

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.cycles.orders import polynomial_order
from gfgraph.algebra.linear.homogeneous import map_modes
from gfgraph.algebra.linear.rounds import Rounds
from gfgraph.algebra.matrices.krylov import krylov
from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_attempt, cached_property
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import MatrixSystem


class LinearTrajectory(ABC):
    """What is found about an orbit in the same way over a field and over Z/n.

    A round is one step, or under periodic switching one whole period from the start's phase.

    Args:
        system: It must be periodic, or have one matrix.
        start: x(0), with its phase first if the system is periodic.
        budget: The seconds that each value may take.
    """

    def __init__(self, system: MatrixSystem, start: State, budget: float) -> None:
        self._first_phase, vector = system.split(start)
        modes = system.matrices[self._first_phase :] + system.matrices[: self._first_phase]
        self._rounds = rounds = Rounds(replace(system, matrices=modes), budget)
        self._system, self._budget, self._phases = system, budget, system.phases
        self._arithmetic = rounds.arithmetic
        self._start = rounds.arithmetic.array([(1, *vector) if rounds.shift else vector])

    @property
    @abstractmethod
    def depth(self) -> int:
        """The number of steps before the orbit first reaches its cycle."""

    @property
    @abstractmethod
    def period(self) -> int:
        """The length of that cycle, where states differ if their phases do."""

    @property
    @abstractmethod
    def _krylov(self) -> tuple[Array, Polynomial]:
        """Rows x(0), A x(0), A² x(0), ..., and a monic μ with μ(A) x(0) = 0, highest degree first.

        A is the matrix of one whole period of the modes. There are at least deg μ rows.
        """

    def states(self, steps: int) -> tuple[State, ...]:
        """Return x(0), ..., x(steps)."""
        rows = islice(self._rows_from(0, self._start), steps + 1)
        return tuple(self._state(time, row) for time, row in enumerate(rows))

    def at(self, time: int) -> State:
        """Return x(time), at a cost that grows only with the digits of `time`."""
        return self._state(time, self._row_at(time))

    @cached_property
    def _steps(self) -> list[Callable[[Array], Array]]:
        return map_modes(lambda mode: self._arithmetic.multiplier(mode.T), self._rounds.modes)

    def _rows_from(self, start: int, row: Array) -> Iterator[Array]:
        """Yield x(start), which is `row`, and all that follow, each as a matrix of one row."""
        for time in count(start):
            yield row
            row = self._steps[time % self._phases](row)

    def _row_at(self, time: int) -> Array:
        """Return the vector of x(time) as a matrix of one row.

        `time` counts single steps from the start, and is 0 or more. The row has no phase, and
        begins with an extra 1 if the system has an offset or a formation.
        """
        rounds, phase = divmod(time, self._phases)
        row = self._start
        if rounds and row.any():
            row = self._combination(self._arithmetic.power_of_x(rounds, self._krylov[1]))
        return next(islice(self._rounds.through_phases(row.T), phase, None)).T

    def _combination(self, polynomial: Polynomial) -> Array:
        """Return polynomial(A) x(0) as a row, for a degree below that of the recurrence."""
        weights = self._arithmetic.array([polynomial[::-1]])
        return self._arithmetic.multiply(weights, self._krylov[0][: len(polynomial)])

    @cached_property
    def vector_period(self) -> int:
        """The least L with x(t + L) = x(t) for all late t, where only the vectors are compared.

        Under periodic switching `period` also compares the phases, so it is the lcm of this and the
        number of phases; otherwise they are equal. NotComputed is raised past the budget.
        """
        period = self.period
        for divisor in range(2, self._phases + 1):
            if self._phases % divisor == 0:
                while period % divisor == 0 and self._vectors_repeat_after(period // divisor):
                    period //= divisor
        return period

    def _vectors_repeat_after(self, steps: int) -> bool:
        """Return whether x(t + steps) = x(t), phases aside, for every t past the transient.

        `steps` counts single steps. At each phase the orbit obeys one linear recurrence, so it is
        enough to compare as many whole periods of the modes as that has degree.
        """
        early, late = (
            self._rows_from(time, self._row_at(time)) for time in (self.depth, self.depth + steps)
        )
        degree = len(self._krylov[1]) - 1
        return all(islice(map(np.array_equal, early, late), degree * self._phases))

    def _state(self, time: int, row: Array) -> State:
        phase = (self._first_phase + time) % self._phases
        return self._system.join(phase, tuple(row[0, self._rounds.shift :].tolist()))


class Trajectory(LinearTrajectory):
    """An orbit over a field, from the minimal polynomial of its start and with no power of A."""

    @property
    def _gf(self) -> Arithmetic:
        return cast(Arithmetic, self._arithmetic)

    @cached_property
    def _krylov(self) -> tuple[Array, Polynomial]:
        return krylov(self._gf, self._rounds.matrix, self._start[0])

    @cached_property
    def _minimal_polynomial_parts(self) -> tuple[int, Polynomial]:
        """(k, h) where the start's minimal polynomial is λ^k h, and h(0) ≠ 0."""
        minimal = self._krylov[1]
        last = max(i for i, coefficient in enumerate(minimal) if coefficient)
        return len(minimal) - 1 - last, minimal[: last + 1]

    @cached_property
    def depth(self) -> int:
        """The number of single steps before the orbit reaches its cycle; 0 if it starts there.

        If the start's minimal polynomial is λ^k h with h(0) ≠ 0, that is when the orbit of
        h(A) x(0) becomes zero. A is the matrix of one whole period of the modes.
        """
        rounds, invertible = self._minimal_polynomial_parts
        if not rounds:
            return 0
        last_alive = self._combination(invertible + (0,) * (rounds - 1))
        alive = sum(column.any() for column in self._rounds.through_phases(last_alive.T))
        return (rounds - 1) * self._phases + int(alive)

    @cached_attempt
    def period(self) -> int:
        """The length of the orbit's cycle; NotComputed if factoring outlasts the budget."""
        order = polynomial_order(
            self._gf.ring, self._minimal_polynomial_parts[1], Budget(self._budget)
        )
        return order * self._phases

    @cached_property
    def synchronized_from(self) -> int | None:
        """The least step, from 0, from which the agents agree for ever; None if there is none.

        Only as many whole periods of the modes are examined as the start's minimal polynomial has
        degree, since those among them that lie past the transient span all later ones.
        """
        time = 0
        for phase, columns in enumerate(self._rounds.through_phases(self._krylov[0].T)):
            apart = np.flatnonzero(self._rounds.sync_set.outside(columns))
            if len(apart) and apart[-1] >= self._minimal_polynomial_parts[0]:
                return None
            if len(apart):
                time = max(time, int(apart[-1]) * self._phases + phase + 1)
        return time
