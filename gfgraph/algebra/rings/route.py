"""The algebra route for a map over Z/n, or for a periodic sequence of them."""

from __future__ import annotations

import math
from functools import partial, reduce

import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.backends.work import budgeted
from gfgraph.algebra.cycles.census import StatesByPeriod, combine_periods, cycles_from_periods
from gfgraph.algebra.linear.route import NO_CYCLES, LinearRoute
from gfgraph.algebra.rings.periods import periods_by_block
from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_property
from gfgraph.core.results import CycleCounts
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array


class RingMap(LinearRoute):
    """The algebra route over Z/n. Only the cycle lengths need the factors of n."""

    def _cyclic_span(self) -> Array:
        return self._rounds.stable

    @budgeted("the cyclic states were not counted")
    def cyclic_states(self) -> int:
        """The number of states on cycles, at all phases."""
        directions = self._arithmetic.echelon(self.limit_map[1].T)
        return self._system.phases * self._arithmetic.span_size(directions)

    @budgeted(NO_CYCLES)
    def _blocks(self) -> list[StatesByPeriod]:
        """How many cyclic states have each period, in rounds, in each independent block."""
        if self._round_fixes_cycles:
            return [{1: self.cyclic_states // self._system.phases}]
        return self._blocks_within(self._arithmetic.zeros(0, self._rounds.size))

    def _blocks_within(self, equations: Array) -> list[StatesByPeriod]:
        matrix, shift, budget = self._rounds.matrix, self._rounds.shift, Budget(self.budget)
        return list(periods_by_block(self._arithmetic.order, matrix, equations, shift, budget))

    def _round_cycles(self, equations: Echelon | None) -> CycleCounts:
        blocks = self._blocks if equations is None else self._blocks_within(equations.rows)
        return cycles_from_periods(
            reduce(partial(combine_periods, budget=Budget(self.budget)), blocks, {1: 1})
        )

    @cached_property
    def period(self) -> int:
        """The lcm of all cycle lengths, even if they are too many to list."""
        return self._system.phases * math.lcm(*(length for part in self._blocks for length in part))

    @cached_property
    def deepest_state(self) -> State:
        """A state at phase 0 that takes the most whole periods of the modes to reach a cycle.

        It is the sum of a cyclic state, all rows of an echelon form of the cycle set's directions,
        and at most one unit vector. Under periodic switching the phase comes first in the tuple.
        """
        zn, rounds = self._arithmetic, self._rounds
        origin, linear = self.limit_map
        state = origin + zn.echelon(linear.T).rows.sum(axis=0)
        constant_last = np.roll(rounds.stable, -rounds.shift, axis=(0, 1))
        cycle_equations = zn.kernel(constant_last.T).rows[:, : len(linear)]

        def transient_parts(columns: Array) -> Array:
            return zn.multiply(cycle_equations, columns[rounds.shift :])

        units = zn.identity(rounds.size)[:, rounds.shift :]
        _, columns = rounds.powers.last_time(units, lambda later: transient_parts(later).any())
        state[transient_parts(columns).nonzero()[1][:1]] += 1
        return self._system.join(0, tuple((state % zn.order).tolist()))
