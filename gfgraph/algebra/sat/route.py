"""What the SAT route finds about rules. It has no basins, and no counts by depth."""

from __future__ import annotations

import heapq
import math
import time
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np

from gfgraph.algebra.sat.circuit import Circuit, Elements
from gfgraph.algebra.sat.search import Cycle, Pair, Search, agrees
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.integers import counted
from gfgraph.core.progress import task
from gfgraph.core.results import (
    LISTED_STATES,
    Attractor,
    Census,
    NotComputed,
    Witness,
    out_of_budget,
)
from gfgraph.core.states import Agreement
from gfgraph.core.values.numbering import Partition
from gfgraph.notation.rules.program import Program

T = TypeVar("T")
_ALL_CYCLES = "the SAT solver did not find all cycles"


class _OutOfTime(Exception):
    pass


class SatRoute:
    """`seconds` is for all searches together. It counts only while one runs, and may be changed."""

    provides = frozenset(
        {"synchronizes", "consensus", "synchronization_time", "witness", "sync_set_invariant"}
        | {"cyclic_states", "cycles", "period", "max_depth", "attractors", "all_cycles"}
        | {"synchronized_cycles", "final_clusters"}
    )
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, program: Program, agreement: Agreement | None, seconds: float) -> None:
        self._program, self._agreement, self.seconds = program, agreement, seconds
        self._spent = self._deadline = 0.0
        self._refusals: dict[str, tuple[float, NotComputed]] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_search"}

    @property
    def max_depth(self) -> int:
        return self._found[1]

    @cached_property
    def cycles(self) -> Census:
        longer, _, fixed = self._found
        return ({1: fixed} if fixed else {}) | _census(longer)

    @property
    def cyclic_states(self) -> int:
        return sum(length * count for length, count in self.cycles.items())

    @property
    def period(self) -> int:
        return math.lcm(*self.cycles)

    @cached_property
    def all_cycles(self) -> list[Cycle]:
        longer = self._found[0]
        fixed = self._run("the SAT solver did not list all fixed points", Search.fixed_points)
        return [*((state,) for state in fixed), *longer]

    def attractors(self, limit: int) -> tuple[Attractor, ...]:
        """By rising length, and then by least state."""
        longer = heapq.nsmallest(limit, self._found[0], lambda cycle: (len(cycle), cycle[0]))
        missing = f"the SAT solver did not find the first {limit:,} fixed points"
        fixed = self._run(missing, lambda search: search.least_fixed_points(limit))
        first = [*((state,) for state in fixed), *longer][:limit]
        return tuple(Attractor(len(c), None, tuple(map(tuple, c[:LISTED_STATES]))) for c in first)

    @property
    def synchronizes(self) -> bool:
        return isinstance(self._last_apart, int)

    @property
    def consensus(self) -> bool:
        return self.synchronizes and list(self.cycles) == [1]

    @property
    def synchronization_time(self) -> int | None:
        return self._last_apart if isinstance(self._last_apart, int) else None

    @property
    def witness(self) -> Witness | None:
        if isinstance(self._last_apart, int):
            return None
        return Witness(tuple(min(x for x in self._last_apart if not agrees(x, self._pairs))))

    @cached_property
    def sync_set_invariant(self) -> bool:
        missing = "the SAT solver did not decide whether a step leaves S"
        return not self._run(missing, lambda search: search.leaves(self._pairs))

    @cached_property
    def synchronized_cycles(self) -> Census:
        return _census(c for c in self.all_cycles if all(agrees(x, self._pairs) for x in c))

    @cached_property
    def final_clusters(self) -> Partition:
        listed = b"".join(state for cycle in self.all_cycles for state in cycle)
        states = np.frombuffer(listed, np.uint8).reshape(-1, len(self._program.names))
        shifted = Elements(self._program.scalars).table("plus")[states, self._minus_formation]
        classes: dict[bytes, list[int]] = {}
        for agent, own in enumerate(np.hsplit(shifted, self._set.agents)):
            classes.setdefault(own.tobytes(), []).append(agent)
        return tuple(map(tuple, classes.values()))

    @cached_property
    def _found(self) -> tuple[list[Cycle], int, int]:
        """The cycles but the fixed points, the greatest depth, and the number of fixed points."""
        return self._run(_ALL_CYCLES, lambda s: (*s.longer_cycles(), s.count_fixed_points()))

    @cached_property
    def _last_apart(self) -> int | Cycle:
        missing = "the SAT solver did not decide whether the agents come to agree"
        return self._run(missing, lambda search: search.last_apart(self._pairs))

    @property
    def _set(self) -> Agreement:
        if self._agreement is None:
            raise NotComputed("the map has no agents")
        return self._agreement

    @cached_property
    def _minus_formation(self) -> list[int]:
        theta = self._set.formation or (0,) * len(self._program.names)
        return Elements(self._program.scalars).table("negative")[list(theta)].tolist()

    @cached_property
    def _pairs(self) -> list[Pair]:
        plus, minus = Elements(self._program.scalars).table("plus"), self._minus_formation
        return [
            (c, leader, np.argsort(plus[minus[c]])[plus[minus[leader]]].tolist())
            for c, leader in enumerate(self._set.leaders)
            if c != leader
        ]

    @cached_property
    def _search(self) -> Search:
        return Search(Circuit(self._program, self._tick), self._tick)

    def _tick(self) -> None:
        if time.monotonic() >= self._deadline:
            raise _OutOfTime

    def _run(self, missing: str, work: Callable[[Search], T]) -> T:
        allowed, refusal = self._refusals.get(missing, (None, None))
        if refusal and allowed == self.seconds:
            raise refusal
        start = time.monotonic()
        self._deadline = start + self.seconds - self._spent
        try:
            with task("Searching with the SAT solver"):
                return work(self._search)
        except _OutOfTime:
            refusal = out_of_budget(missing, float(f"{self.seconds:.3g}"))
            if missing == _ALL_CYCLES and "_search" in vars(self) and self._search.met:
                refusal.known = f"there are at least {counted(self._search.met, 'cycle')}"
        except NotComputed as reason:
            refusal = NotComputed(str(reason))  # without the frames, which hold much memory
        finally:
            self._spent += time.monotonic() - start
        self._refusals[missing] = self.seconds, refusal
        raise refusal


def _census(cycles: Iterable[Cycle]) -> dict[int, int]:
    return dict(sorted(Counter(map(len, cycles)).items()))
