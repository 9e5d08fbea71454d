"""One orbit, at any time and of any length, from the minimal polynomial of its start."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count, islice

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.cycles.orders import polynomial_order
from gfgraph.algebra.linear.homogeneous import shift_of, step_matrices
from gfgraph.algebra.linear.periodic import partial_products, require_period_fits
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.matrices.krylov import krylov
from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import System


class Trajectory:
    """A round is one step, or under periodic switching one whole period."""

    def __init__(self, system: System, start: State, budget: float) -> None:
        require_period_fits(system)
        self._gf = gf = arithmetic_for(system.field, system.dimension)
        self._system, self._budget, self._shift = system, budget, shift_of(system)
        self._first_phase, vector = system.split(start)
        modes = step_matrices(gf, system)
        self._modes = modes[self._first_phase :] + modes[: self._first_phase]
        *self._to_phase, self._round = partial_products(gf, self._modes)
        self._start = gf.array((1,) * self._shift + vector)

    @cached_property
    def _krylov(self) -> tuple[Array, Polynomial]:
        return krylov(self._gf, self._round, self._start)

    @cached_property
    def _fitting(self) -> tuple[int, Polynomial]:
        """(k, h) where the start's minimal polynomial is λ^k h, and h(0) ≠ 0."""
        minimal = self._krylov[1]
        last = max(i for i, coefficient in enumerate(minimal) if coefficient)
        return len(minimal) - 1 - last, minimal[: last + 1]

    def states(self, steps: int) -> tuple[State, ...]:
        """x(0), ..., x(steps)."""
        rows = islice(self._rows_from(0, self._start[None]), steps + 1)
        return tuple(self._state(time, row) for time, row in enumerate(rows))

    def at(self, time: int) -> State:
        return self._state(time, self._row_at(time))

    @cached_property
    def _advance(self) -> list[Callable[[Array], Array]]:
        return [self._gf.multiplier(mode.T) for mode in self._modes]

    def _rows_from(self, start: int, row: Array) -> Iterator[Array]:
        """x(start), which is `row`, and all that follow."""
        for time in count(start):
            yield row
            row = self._advance[time % len(self._modes)](row)

    def _row_at(self, time: int) -> Array:
        rounds, phase = divmod(time, len(self._modes))
        minimal = self._krylov[1]
        vector = self._combination(self._gf.ring.power_of_x(rounds, minimal) if minimal[1:] else ())
        return self._gf.multiply(vector, self._to_phase[phase].T)

    @cached_property
    def depth(self) -> int:
        """The state is cyclic from the step at which h(A) x(0), its transient part, has died."""
        rounds, invertible = self._fitting
        if not rounds:
            return 0
        last_alive = self._combination(invertible + (0,) * (rounds - 1))
        alive = sum(self._gf.multiply(last_alive, product.T).any() for product in self._to_phase)
        return (rounds - 1) * len(self._modes) + int(alive)

    @cached_property
    def period(self) -> int:
        order = polynomial_order(self._gf.ring, self._fitting[1], Budget(self._budget))
        return order * len(self._modes)

    @cached_property
    def vector_period(self) -> int:
        """The period without the phase: its lcm with the number of phases is `period`."""
        period = self.period
        for divisor in range(2, len(self._modes) + 1):
            if len(self._modes) % divisor == 0:
                while period % divisor == 0 and self._vectors_repeat_after(period // divisor):
                    period //= divisor
        return period

    def _vectors_repeat_after(self, shift: int) -> bool:
        """On the cycle every phase obeys the recurrence h, so deg h rounds decide."""
        steps = (len(self._fitting[1]) - 1) * len(self._modes)
        early, late = (
            self._rows_from(time, self._row_at(time)) for time in (self.depth, self.depth + shift)
        )
        return all(islice(map(np.array_equal, early, late), steps))

    @cached_property
    def synchronized_from(self) -> int | None:
        """The rounds from k up to the degree span all later ones, so only they need be seen."""
        agreement = sync_set(self._gf, self._system.agreement, self._shift)
        time = 0
        for phase, product in enumerate(self._to_phase):
            apart = np.flatnonzero(agreement.outside(self._gf.multiply(product, self._krylov[0].T)))
            if len(apart) and apart[-1] >= self._fitting[0]:
                return None
            if len(apart):
                time = max(time, int(apart[-1]) * len(self._modes) + phase + 1)
        return time

    def _combination(self, polynomial: Polynomial) -> Array:
        """polynomial(A) x(0) as a row, for a degree below that of the minimal polynomial."""
        weights = self._gf.array([polynomial[::-1]])
        return self._gf.multiply(weights, self._krylov[0][: len(polynomial)])

    def _state(self, time: int, row: Array) -> State:
        phase = (self._first_phase + time) % len(self._modes)
        return self._system.join(phase, tuple(row[0, self._shift :].tolist()))
