"""`SatRoute`, the results that the SAT solver finds for rules. It has no basins or depth counts."""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, TypeVar

import numpy as np

from gfgraph.algebra.linear.sync_set import coordinate_leaders
from gfgraph.algebra.sat.circuit import Circuit, OperationTables
from gfgraph.algebra.sat.search import Cycle, CycleSearch, Equality, is_in_sync_set
from gfgraph.core.budget import Budget
from gfgraph.core.lazy import attempt, cached_property
from gfgraph.core.numbers.integers import pluralize
from gfgraph.core.progress import progress_task
from gfgraph.core.results import LISTED_STATES, Attractor, CycleCounts, NotComputed, Witness
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import AgreementGoal
from gfgraph.notation.rules.program import Program

T = TypeVar("T")
_ALL_CYCLES = "the SAT solver did not find all cycles"


class SatRoute:
    """The second route for rules. Each result is searched for when first read.

    Reading one raises NotComputed if the budget or a limit of size is passed.

    Args:
        program: The rules.
        agreement: What defines the synchronization set S, or None for a map without agents.
        seconds: The time for all searches together, which counts only while one runs.
    """

    provides: ClassVar[frozenset[str]] = frozenset(
        {"synchronizes", "consensus", "synchronization_time", "witness", "sync_set_invariant"}
        | {"cyclic_states", "cycles", "period", "max_depth", "attractors", "all_cycles"}
        | {"synchronized_cycles", "final_clusters"}
    )
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, program: Program, agreement: AgreementGoal | None, seconds: float) -> None:
        self._program, self._agreement = program, agreement
        self._seconds = self._seconds_left = seconds

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_search"}

    @property
    def max_depth(self) -> int:
        """The most steps that any state takes to reach its cycle."""
        return self._cycle_summary[1]

    @cached_property
    def cycles(self) -> CycleCounts:
        """The number of cycles of each length."""
        longer, _, fixed = self._cycle_summary
        return ({1: fixed} if fixed else {}) | _count_by_length(longer)

    @property
    def cyclic_states(self) -> int:
        """The number of states that lie on cycles."""
        return sum(length * count for length, count in self.cycles.items())

    @property
    def period(self) -> int:
        """The least common multiple of the cycle lengths."""
        return math.lcm(*self.cycles)

    @cached_property
    def all_cycles(self) -> list[Cycle]:
        """Every cycle, with the fixed points first and otherwise in no particular order.

        A cycle is a tuple of its states in the order of the steps, from the least. A state is
        `bytes`, with the value of each variable. Reading it raises NotComputed if the budget or a
        limit of size is passed.
        """
        longer = self._cycle_summary[0]
        fixed = self._search_for(
            "the SAT solver did not list all fixed points", CycleSearch.fixed_points
        )
        return [*((state,) for state in fixed), *longer]

    def attractors(self, limit: int) -> tuple[Attractor, ...]:
        """Return the first `limit` cycles by length and then by least state, without basins.

        Each has `basin` None, and lists at most its first 100 states, from the least. NotComputed
        is raised if the budget or a limit of size is passed.
        """
        longer = heapq.nsmallest(
            limit, self._cycle_summary[0], lambda cycle: (len(cycle), cycle[0])
        )
        missing = f"the SAT solver did not find the first {limit:,} fixed points"
        fixed = self._search_for(missing, lambda search: search.least_fixed_points(limit))
        first = [*((state,) for state in fixed), *longer][:limit]
        return tuple(Attractor(len(c), None, tuple(map(tuple, c[:LISTED_STATES]))) for c in first)

    @property
    def synchronizes(self) -> bool:
        """Whether every cycle lies in S."""
        return isinstance(self._time_or_cycle, int)

    @property
    def consensus(self) -> bool:
        """Whether every cycle is a fixed point in S."""
        return self.synchronizes and list(self.cycles) == [1]

    @property
    def synchronization_time(self) -> int | None:
        """The time from which every orbit is in S, or None if some cycle leaves S."""
        return self._time_or_cycle if isinstance(self._time_or_cycle, int) else None

    @property
    def witness(self) -> Witness | None:
        """A state on a cycle in which the agents do not agree, or None if there is none.

        Reading it raises NotComputed if the map has no agents, or past the budget or a size limit.
        """
        if isinstance(self._time_or_cycle, int):
            return None
        return Witness(
            tuple(min(x for x in self._time_or_cycle if not is_in_sync_set(x, self._equalities)))
        )

    @cached_property
    def sync_set_invariant(self) -> bool:
        """Whether agents that agree always still agree one step later.

        Reading it raises NotComputed if the map has no agents, or past the budget or a size limit.
        """
        missing = "the SAT solver did not decide whether a step leaves S"
        return not self._search_for(
            missing, lambda search: search.leaves_sync_set(self._equalities)
        )

    @cached_property
    def synchronized_cycles(self) -> CycleCounts:
        """The number of cycles of each length that lie wholly in S."""
        return _count_by_length(
            c for c in self.all_cycles if all(is_in_sync_set(x, self._equalities) for x in c)
        )

    @cached_property
    def final_clusters(self) -> Partition:
        """The groups of agents, from 0, that agree in every cyclic state.

        Any formation is subtracted first. Reading it raises NotComputed if the map has no agents,
        or if the cycles cannot all be listed.
        """
        listed = b"".join(state for cycle in self.all_cycles for state in cycle)
        states = np.frombuffer(listed, np.uint8).reshape(-1, len(self._program.names))
        shifted = OperationTables(self._program.scalars).table("plus")[
            states, self._minus_formation
        ]
        classes: dict[bytes, list[int]] = {}
        for agent, own in enumerate(np.hsplit(shifted, self._required_agreement.agents)):
            classes.setdefault(own.tobytes(), []).append(agent)
        return tuple(map(tuple, classes.values()))

    @cached_property
    def _cycle_summary(self) -> tuple[list[Cycle], int, int]:
        """The cycles but the fixed points, the greatest depth, and the number of fixed points."""
        return self._search_for(_ALL_CYCLES, lambda s: (*s.longer_cycles(), s.count_fixed_points()))

    @cached_property
    def _time_or_cycle(self) -> int | Cycle:
        """The least time from which the agents agree on every orbit, or a cycle if there is none.

        They disagree somewhere on that cycle. It is a tuple of its states from the least, each with
        one byte for each variable. Reading it raises NotComputed if the map has no agents, or past
        the budget or a size limit.
        """
        missing = "the SAT solver did not decide whether the agents come to agree"
        return self._search_for(
            missing, lambda search: search.agreement_time_or_cycle(self._equalities)
        )

    @property
    def _required_agreement(self) -> AgreementGoal:
        if self._agreement is None:
            raise NotComputed("the map has no agents")
        return self._agreement

    @cached_property
    def _minus_formation(self) -> list[int]:
        """The negative of each coordinate of the formation θ; zeros if there is none."""
        theta = self._required_agreement.formation or (0,) * len(self._program.names)
        return OperationTables(self._program.scalars).table("negative")[list(theta)].tolist()

    @cached_property
    def _equalities(self) -> list[Equality]:
        """The conditions under which the agents agree, as triples (follower, leader, values).

        Each asks that state[follower] == values[state[leader]], for two coordinates from 0. The
        leader is the same coordinate of the first agent in the follower's cluster, and `values`
        adds their difference in any formation. NotComputed is raised if the map has no agents.
        """
        plus, minus = OperationTables(self._program.scalars).table("plus"), self._minus_formation
        return [
            (c, leader, np.argsort(plus[minus[c]])[plus[minus[leader]]].tolist())
            for c, leader in enumerate(coordinate_leaders(self._required_agreement).tolist())
            if c != leader
        ]

    @cached_property
    def _search(self) -> CycleSearch:
        return CycleSearch(Circuit(self._program, self._check_time), self._check_time)

    def _check_time(self) -> None:
        if self._budget.left <= 0:
            raise Budget(float(f"{self._seconds:.3g}")).refusal(self._missing)

    def _search_for(self, missing: str, work: Callable[[CycleSearch], T]) -> T:
        """Return `work(search)` for this route's `CycleSearch`, run in the time that is left.

        NotComputed is raised once the time is up, or past a limit of size. `missing` is a clause
        that says in its message what was not found. It is also the key under which a failure is
        remembered, and raised again by later calls.
        """

        def search() -> T:
            """Run the work once, and take its time from what is left."""
            self._missing, self._budget = missing, Budget(self._seconds_left)
            try:
                with progress_task("Searching with the SAT solver"):
                    return work(self._search)
            except NotComputed as reason:
                found = self._search.known_cycles if "_search" in vars(self) else 0
                if found and missing == _ALL_CYCLES and reason.remedy == "budget":
                    reason.known = f"there are at least {pluralize(found, 'cycle')}"
                raise
            finally:
                self._seconds_left = self._budget.left

        return attempt(self, missing, search)


def _count_by_length(cycles: Iterable[Cycle]) -> dict[int, int]:
    """Return the number of these cycles of each length, by rising length."""
    return dict(sorted(Counter(map(len, cycles)).items()))
