"""All that the algebra finds about a map over Z/n, or a periodic sequence of them."""

from __future__ import annotations

import math
from functools import partial, reduce
from itertools import pairwise

import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.cycles.census import Periods, combine, cycles_of
from gfgraph.algebra.linear.transients import forest, increments
from gfgraph.algebra.rings.periods import blocks
from gfgraph.algebra.rings.residues import Residues
from gfgraph.algebra.rings.rounds import Rounds
from gfgraph.core.budget import Budget
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.results import Census, Forest, NotComputed, Witness
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import System

_NO_CYCLES = "the cycle lengths were not found"


class RingMap:
    """Findings mod n. Each part waits until it is asked; only cycle lengths factor n."""

    provides = frozenset(
        {
            "synchronizes",
            "consensus",
            "synchronization_time",
            "cyclic_states",
            "cycles",
            "period",
            "depths",
            "trees",
            "sync_set_invariant",
            "staying_states",
            "sync_set_depths",
            "synchronized_cycles",
            "final_clusters",
            "witness",
            "limit_map",
            "deepest_state",
        }
    )
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, system: System, budget: float) -> None:
        self._rounds = Rounds(system)
        self._system, self._budget, self._zn = system, budget, self._rounds.zn

    def _timed(self, missing: str, budget: Budget | None = None, weight: int = 1) -> Residues:
        """The arithmetic for one value, which gives up when the budget is spent."""
        check = (budget or Budget(self._budget)).check
        return Residues(self._zn.modulus, partial(check, self._system.states * weight, missing))

    @cached_property
    def witness(self) -> Witness | None:
        """Where zero or a unit vector ends up."""
        for phase, columns in enumerate(self._rounds.cyclic_columns):
            outside = (self._rounds.differences(columns) != 0).any(axis=0)
            if outside.any():
                state = columns[:, -1] + (0 if outside[-1] else columns[:, outside.argmax()])
                return Witness(self._state(phase, state))
        return None

    @property
    def synchronizes(self) -> bool:
        return self.witness is None

    @cached_property
    def consensus(self) -> bool:
        first, *later = self._rounds.cyclic_columns
        return (
            self.synchronizes
            and self._rounds_fix_cycles
            and all(np.array_equal(first, other) for other in later)
        )

    @cached_property
    def _rounds_fix_cycles(self) -> bool:
        stable = self._rounds.stable
        return np.array_equal(self._zn.multiply(self._rounds.matrix, stable), stable)

    @cached_property
    def synchronization_time(self) -> int | None:
        if not self.synchronizes:
            return None
        return self._rounds.synchronized_from(self._zn.identity(self._rounds.size))

    @property
    def limit_map(self) -> tuple[Array, Array]:
        """(c, L) with x(t) = L x(0) + c for some late t; at consensus, for every late t."""
        return self._rounds.stable[:-1, -1], self._rounds.stable[:-1, :-1]

    @cached_property
    def final_clusters(self) -> Partition:
        agreement = self._system.agreement
        columns = self._rounds.centered(np.concatenate(self._rounds.cyclic_columns, axis=1))
        m, classes = agreement.agent_dimension, dict[tuple[int, ...], list[int]]()
        for agent in range(agreement.agents):
            key = tuple(columns[agent * m : (agent + 1) * m].ravel().tolist())
            classes.setdefault(key, []).append(agent)
        return tuple(map(tuple, classes.values()))

    @cached_property
    def sync_set_invariant(self) -> bool:
        rounds = self._rounds
        images = (self._zn.multiply(mode, rounds.sync_set) for mode in rounds.modes)
        return not any(rounds.differences(image).any() for image in images)

    @cached_property
    def _cyclic_directions(self) -> Echelon:
        return self._timed("the cyclic states were not counted").echelon(self.limit_map[1].T)

    @property
    def cyclic_states(self) -> int:
        return self._system.phases * self._zn.size(self._cyclic_directions)

    @cached_property
    def _blocks(self) -> list[Periods]:
        if self._rounds_fix_cycles:
            return [{1: self._zn.size(self._cyclic_directions)}]
        return self._blocks_within(self._zn.zeros(0, self._rounds.size), Budget(self._budget))

    def _blocks_within(self, equations: Array, budget: Budget) -> list[Periods]:
        return list(blocks(self._timed(_NO_CYCLES, budget), self._rounds.matrix, equations, budget))

    def _census(self, budget: Budget, parts: list[Periods]) -> Census:
        periods = reduce(partial(combine, budget=budget), parts, {1: 1})
        return {length * self._system.phases: count for length, count in cycles_of(periods).items()}

    @cached_property
    def period(self) -> int:
        """The lcm of all cycle lengths, even if they are too many to list."""
        return self._system.phases * math.lcm(*(length for part in self._blocks for length in part))

    @cached_property
    def cycles(self) -> Census:
        return self._census(Budget(self._budget), self._blocks)

    @cached_property
    def synchronized_cycles(self) -> Census:
        if self.synchronizes:
            return self.cycles
        budget, equations = Budget(self._budget), self._staying_equations
        if (staying := self._zn.solutions(equations)) < 2:
            return {self._system.phases: 1} if staying else {}
        return self._census(budget, self._blocks_within(equations.rows, budget))

    @cached_property
    def _staying_equations(self) -> Echelon:
        """Those of the vectors at phase 0 that never leave S. Each pass doubles the rounds seen."""
        zn = self._timed("the states that stay in S were not found")
        equations = zn.echelon(self._rounds.round_equations)
        # By Cayley and Hamilton, `size` rounds imply all later ones.
        for level in range(self._rounds.size.bit_length()):
            later = zn.multiply(equations.rows, self._rounds.square(level))
            earlier, equations = equations, zn.echelon(equations.rows, later)
            if zn.size(equations) == zn.size(earlier):
                break
        return equations

    @cached_property
    def staying_states(self) -> int:
        equations, zn = self._staying_equations, self._timed("the states in W were not counted")
        total, differences = zn.solutions(equations), self._rounds.differences
        for mode in self._rounds.modes[:0:-1]:
            now = differences(zn.identity(len(mode)))
            equations = zn.echelon(now, zn.multiply(equations.rows, mode))
            total += zn.solutions(equations)
        return total

    @cached_property
    def _counts_within(self) -> tuple[list[int], list[int]]:
        """Entry k counts the states, and those of S, within k steps of a cycle.

        The equations of each phase's cyclic vectors are pulled back one step at a time.
        """
        rounds = self._rounds
        zn = self._timed("the depths were not found", weight=2 ** (len(rounds.modes) - 1))
        within = [zn.kernel(columns.T) for columns in rounds.cyclic_columns]
        totals, in_sync_set = [], []
        while True:
            totals.append(sum(map(zn.solutions, within)))
            on_sync_set = (zn.echelon(zn.multiply(w.rows, rounds.sync_set)) for w in within)
            in_sync_set.append(sum(map(zn.solutions, on_sync_set)))
            if totals[-1] == self._system.states:
                return totals, in_sync_set
            if len(totals) > len(within) << rounds.levels:
                raise CrossCheckError("the depths contradict the cyclic states: a bug")
            within = [
                zn.echelon(zn.multiply(later.rows, mode))
                for later, mode in zip(within[1:] + within[:1], rounds.modes, strict=True)
            ]

    @cached_property
    def depths(self) -> tuple[int, ...]:
        return increments(self._counts_within[0])

    @cached_property
    def sync_set_depths(self) -> tuple[int, ...]:
        return increments(self._counts_within[1])

    @cached_property
    def trees(self) -> Forest:
        if self._system.periodic:
            raise NotComputed("under periodic switching, only the graph route finds the trees")
        totals = self._counts_within[0]
        return forest([more // fewer for fewer, more in pairwise(totals)], totals[0])

    @cached_property
    def deepest_state(self) -> State:
        """One that takes the most rounds to reach a cycle from phase 0.

        It has a share of every direction of the cycle set.
        """
        zn, rounds = self._zn, self._rounds
        state = self.limit_map[0] + zn.echelon(self.limit_map[1].T).rows.sum(axis=0)
        transient = partial(zn.multiply, zn.kernel(rounds.stable.T).rows)
        _, columns = rounds.last_round(zn.identity(rounds.size), lambda c: transient(c).any())
        state[transient(columns)[:, :-1].nonzero()[1][:1]] += 1
        return self._state(0, state)

    def _state(self, phase: int, vector: Array) -> State:
        entries = vector[: self._system.dimension] % self._zn.modulus
        return self._system.join(phase, tuple(entries.tolist()))
