"""The algebra route for one matrix or a periodic sequence of them, over any scalars."""

from __future__ import annotations

from abc import ABC, abstractmethod
from itertools import pairwise
from typing import ClassVar

import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.backends.work import budgeted
from gfgraph.algebra.linear.homogeneous import affine_parts, map_modes, state_outside
from gfgraph.algebra.linear.rounds import Rounds
from gfgraph.algebra.linear.transients import forest, increments
from gfgraph.core.budget import Budget
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.results import CycleCounts, Forest, NotComputed, Witness
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import MatrixSystem

NO_CYCLES = "the cycle lengths were not found"


class LinearRoute(ABC):
    """The results that are found in the same way over a field and over Z/n.

    Each is computed when first read, and means what the attribute of `Analysis` of that name
    does. Subclasses count the cycles, which needs polynomials or the factors of n. `SingleMap`
    is the faster route for one matrix over a field.

    Args:
        system: It must be periodic, or have one matrix.
        budget: The seconds that each result may take.
    """

    provides: ClassVar[frozenset[str]] = frozenset({
        "synchronizes", "consensus", "synchronization_time", "cyclic_states", "cycles", "period",
        "depths", "trees", "sync_set_invariant", "staying_states", "sync_set_depths",
        "synchronized_cycles", "final_clusters", "witness", "limit_map", "deepest_state",
        "synchronizing_starts", "garden_of_eden",
    })  # fmt: skip
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, system: MatrixSystem, budget: float) -> None:
        self._rounds = rounds = Rounds(system, budget)
        self._system, self.budget, self.work_limit = system, budget, rounds.work_limit
        self._arithmetic, self._sync_set = rounds.arithmetic, rounds.sync_set

    @abstractmethod
    def _cyclic_span(self) -> Array:
        """Return columns that span the cyclic vectors of phase 0, as `state_outside` needs them."""

    @abstractmethod
    def _round_cycles(self, equations: Echelon | None) -> CycleCounts:
        """Count the cycles of the map that does one whole period of the modes, from phase 0.

        Unless `equations` is None, only the vectors v with r · v = 0 for each of its rows r count.
        The map must keep that set, which must hold a state. With an offset or a formation, v is
        (1, x). The result maps each length, in whole periods, to its number of cycles.
        """

    @budgeted("the cyclic states at every phase were not found")
    def _cyclic_columns(self) -> list[Array]:
        """For each phase, the image there of `_cyclic_span()`."""
        return list(self._rounds.through_phases(self._cyclic_span()))

    @cached_property
    def witness(self) -> Witness | None:
        """A state on a cycle in which the agents do not agree, or None if there is none.

        Under periodic switching it is at the first phase that has one, and starts with that phase.
        """
        for phase, columns in enumerate(self._cyclic_columns):
            outside = self._sync_set.outside(columns)
            if outside.any():
                vector = state_outside(self._arithmetic, columns.T, outside, self._rounds.shift)
                return Witness(self._system.join(phase, vector))
        return None

    @property
    def synchronizes(self) -> bool:
        """Whether every cyclic state lies in S."""
        return self.witness is None

    @cached_property
    def consensus(self) -> bool:
        """Whether it synchronizes, and no step changes the vector of a cyclic state."""
        first, *later = self._cyclic_columns
        rests = (np.array_equal(first, other) for other in later)
        return self.synchronizes and all(rests) and self._round_fixes_cycles

    @cached_property
    def _round_fixes_cycles(self) -> bool:
        """Whether every cyclic state returns after one round."""
        cyclic = self._cyclic_span()
        return np.array_equal(self._arithmetic.multiply(self._rounds.matrix, cyclic), cyclic)

    @budgeted("the synchronization time was not found")
    def synchronization_time(self) -> int | None:
        """The least t from which every orbit from phase 0 stays in S; None if there is none."""
        if not self.synchronizes:
            return None
        return self._rounds.synchronized_from(self._arithmetic.identity(self._rounds.size))

    @property
    def limit_map(self) -> tuple[Array, Array]:
        """(c, L) with x(t) = L x(0) + c for some late t; at consensus, for every late t."""
        return affine_parts(self._arithmetic, self._rounds.stable, self._rounds.shift)

    @cached_property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree on every cycle."""
        return self._sync_set.agreeing_agents(np.concatenate(self._cyclic_columns, axis=1))

    @cached_property
    def sync_set_invariant(self) -> bool:
        """Whether every mode maps S into itself."""
        basis, modes = self._sync_set.basis_columns(), {id(m): m for m in self._rounds.modes}
        images = (self._arithmetic.multiply(mode, basis) for mode in modes.values())
        return all(map(self._sync_set.holds, images))

    @budgeted(NO_CYCLES)
    def cycles(self) -> CycleCounts:
        """The number of cycles of each length, in single steps."""
        return self._in_single_steps(self._round_cycles(None))

    @budgeted(NO_CYCLES)
    def synchronized_cycles(self) -> CycleCounts:
        """A dict from each length to the number of cycles on which the agents always agree.

        Lengths are in single steps, and the dict is empty if there is no such cycle. Reading it
        raises NotComputed past the budget, or if the lengths are too many.
        """
        if self.synchronizes:
            return self.cycles
        staying = self._count_solutions(self._staying_equations)
        if staying <= 1:
            return {self._system.phases: 1} if staying else {}
        return self._in_single_steps(self._round_cycles(self._staying_equations))

    def _in_single_steps(self, cycles: CycleCounts) -> CycleCounts:
        return {length * self._system.phases: count for length, count in cycles.items()}

    def _count_solutions(self, equations: Echelon) -> int:
        """Return how many states, of as many coordinates as the equations have, solve them.

        Each row r of `equations` asks for r · x = 0, or for r · (1, x) = 0 if the system has an
        offset or a formation. The count is that of one phase, and is 0 if the equations contradict
        each other.
        """
        arithmetic, shift = self._arithmetic, self._rounds.shift
        if shift and not arithmetic.is_consistent(equations):
            return 0
        unknowns = equations.rows.shape[1] - shift
        return arithmetic.order**unknowns // arithmetic.span_size(equations)

    def _span(self, *blocks: Array) -> Echelon:
        return self._arithmetic.echelon(np.concatenate(blocks))

    @budgeted("the states that stay in S were not found")
    def _staying_equations(self) -> Echelon:
        """The equations of the vectors at phase 0 from which the agents agree at every step.

        They are the rows r of an echelon form, with r · v = 0 for just those vectors v. With an
        offset or a formation, v is (1, x). Reading it raises NotComputed past the budget.
        """
        arithmetic, rounds = self._arithmetic, self._rounds
        products = rounds.through_phases(arithmetic.identity(rounds.size))
        equations = self._span(*map(self._sync_set.differences, products))
        # Each pass doubles the rounds seen. By Cayley and Hamilton, `size` rounds imply all.
        for level in range(rounds.size.bit_length()):
            later = arithmetic.multiply(equations.rows, rounds.powers.square(level))
            earlier, equations = equations, self._span(equations.rows, later)
            if arithmetic.span_size(equations) == arithmetic.span_size(earlier):
                break
        return equations

    @budgeted("the states in W were not counted")
    def staying_states(self) -> int:
        """The number of states from which the agents agree at every step, the start included.

        Under periodic switching all phases count. Reading it raises NotComputed past the budget.
        """
        equations, differences = self._staying_equations, self._sync_set.equations()
        total = self._count_solutions(equations)
        for mode in self._rounds.modes[:0:-1]:
            equations = self._span(differences, self._arithmetic.multiply(equations.rows, mode))
            total += self._count_solutions(equations)
        return total

    @budgeted("the starts that synchronize were not counted")
    def synchronizing_starts(self) -> int:
        """The number of states whose cycle lies in S, which is the same at every phase."""
        equations = self._arithmetic.multiply(self._staying_equations.rows, self._rounds.stable)
        return self._system.phases * self._count_solutions(self._span(equations))

    @budgeted("the states without a predecessor were not counted")
    def garden_of_eden(self) -> int:
        """The number of states without a predecessor, from the size of each step's image."""
        shift = self._rounds.shift
        images = map_modes(lambda mode: self._span(mode[shift:, shift:].T), self._rounds.modes)
        return self._system.states - sum(map(self._arithmetic.span_size, images))

    @budgeted("the depths were not found")
    def _counts_within(self) -> tuple[list[int], list[int]]:
        """Two lists, whose entry k counts states that are at most k steps from a cycle.

        The first counts all states, and the second those in which the agents agree. Both count all
        phases, and end at the greatest depth of any state. NotComputed is raised past the budget,
        and CrossCheckError if the counts stop short of all states, which is a bug.

        The equations of each phase's cyclic vectors are pulled back one step at a time.
        """
        arithmetic, modes, budget = self._arithmetic, self._rounds.modes, Budget(self.budget)
        basis = self._sync_set.basis_columns()
        within = [arithmetic.kernel(columns.T) for columns in self._cyclic_columns]
        totals, in_sync_set = [], []
        while True:
            totals.append(sum(map(self._count_solutions, within)))
            on_sync_set = (arithmetic.echelon(arithmetic.multiply(w.rows, basis)) for w in within)
            in_sync_set.append(sum(map(self._count_solutions, on_sync_set)))
            if totals[-1] == self._system.states:
                return totals, in_sync_set
            if totals[-1] <= max(totals[:-1], default=0):
                raise CrossCheckError("some states reach no cycle at any phase: a bug")
            if self._system.periodic:  # many phases make long work of few states
                weighted_states = self._system.states << len(modes) // 4
                budget.check(weighted_states, "the depths at every phase were not found")
            within = [
                arithmetic.echelon(arithmetic.multiply(later.rows, mode))
                for later, mode in zip(within[1:] + within[:1], modes, strict=True)
            ]

    @property
    def depths(self) -> tuple[int, ...]:
        """Entry k counts the states that are exactly k steps from a cycle."""
        return increments(self._counts_within[0])

    @property
    def sync_set_depths(self) -> tuple[int, ...]:
        """Entry k counts the states of S that are exactly k steps from a cycle."""
        return increments(self._counts_within[1])

    @cached_property
    def trees(self) -> Forest:
        """The shape of the tree of transient states, which is the same on every cyclic state.

        Reading it raises NotComputed under periodic switching.
        """
        if self._system.periodic:
            raise NotComputed("under periodic switching, only the graph route finds the trees")
        totals = self._counts_within[0]
        return forest([more // fewer for fewer, more in pairwise(totals)], totals[0])
