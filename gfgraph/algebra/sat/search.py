"""Find every cycle by Dubrova and Teslenko's method: ask for a path that ends on no known cycle.

The circuit is run on from where that path ends. It meets a new cycle, or shows that longer paths
exist. Paths grow only to a length that is known to occur, so the last length is the greatest depth.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from itertools import islice

from gfgraph.algebra.sat.circuit import Circuit
from gfgraph.algebra.sat.clauses import StepClauses
from gfgraph.algebra.sat.counting import fixed_point_count
from gfgraph.algebra.sat.paths import Literals, PathFormula
from gfgraph.core.results import NotComputed

MAX_LISTED = 2**28
"""The most bytes for the states held at once, at one for each coordinate and 128 for each state."""
_MOST_LISTED_FOR_COUNT = 256
"""Up to this many, listing fixed points is quicker than counting them."""

Cycle = tuple[bytes, ...]
"""The states of a cycle in order, starting from the least."""
Equality = tuple[int, int, Sequence[int]]
"""A condition (follower, leader, values) of S: state[follower] == values[state[leader]]."""


class CycleSearch:
    """The searches that the solver runs on a circuit. `check_time()` raises once time is up."""

    def __init__(self, circuit: Circuit, check_time: Callable[[], None]) -> None:
        self.circuit, self._check_time = circuit, check_time
        self._step = StepClauses(circuit, check_time)
        self._fixed: int | None = None
        self.known_cycles = 0
        """How many cycles are known to exist."""

    def longer_cycles(self) -> tuple[list[Cycle], int]:
        """Return all cycles but the fixed points, and the greatest depth of any state.

        A cycle is a tuple of its states, from the least, and a state has one byte, 0..q-1, for each
        variable. `known_cycles` is kept up to date. NotComputed is raised once the time is up, or
        past `MAX_LISTED` or `MAX_CLAUSES`.
        """
        found: list[Cycle] = []
        cyclic: set[bytes] = set()
        self.known_cycles = self.count_fixed_points()
        with self._new_formula() as paths:
            paths.require_difference(zip(paths.end, paths.after, strict=True))
            while (end := paths.find_end()) is not None:
                tail, cycle = self._walk(end, cyclic)
                if len(cycle) > 1:
                    found.append(cycle)
                    cyclic.update(cycle)
                    self.known_cycles += 1
                    self._check_list_size(len(cyclic))
                    for state in cycle:
                        paths.forbid_end(state)
                paths.unroll(len(tail))
            return found, paths.length

    def count_fixed_points(self) -> int:
        """Return the number of fixed points, which is cached.

        Fewer than 256 are listed. More are counted by variable elimination, and listed only if that
        needs too large a table. NotComputed is raised once the time is up, or if the list would
        pass `MAX_LISTED`.
        """
        if self._fixed is None:
            count = len(self.fixed_points(_MOST_LISTED_FOR_COUNT))
            if count == _MOST_LISTED_FOR_COUNT:
                count = fixed_point_count(self.circuit, self._check_time) or len(
                    self.fixed_points()
                )
            self._fixed = count
        return self._fixed

    def fixed_points(self, limit: int | None = None) -> list[bytes]:
        """Return up to `limit` fixed points in no particular order, or all if it is None.

        A state has one byte, 0..q-1, for each variable. `known_cycles` is raised to the number
        found. NotComputed is raised once the time is up, or if the list would pass `MAX_LISTED`.
        """
        found: list[bytes] = []
        with self._fixed_point_formula() as paths:
            while len(found) != limit and (state := paths.find_end()) is not None:
                found.append(state)
                paths.forbid_end(state)
                self.known_cycles = max(self.known_cycles, len(found))
                self._check_list_size(len(found))
        return found

    def least_fixed_points(self, limit: int) -> list[bytes]:
        """Return the `limit` least fixed points in rising order, or all if there are fewer.

        A state has one byte, 0..q-1, for each variable. NotComputed is raised once the time is up,
        or past `MAX_LISTED`.
        """
        # In rising order, each takes many calls of the solver.
        if self.count_fixed_points() <= 8 * limit:
            return sorted(self.fixed_points())[:limit]
        with self._fixed_point_formula() as paths:
            return list(islice(paths.ends_in_order(), limit))

    def agreement_time_or_cycle(self, equalities: Sequence[Equality]) -> int | Cycle:
        """Return the least time from which all orbits satisfy the equalities, if there is one.

        Otherwise it returns a cycle on which some state breaks one: a tuple of its states from the
        least, each with one byte for each variable. An equality (follower, leader, values) asks
        that state[follower] == values[state[leader]]. NotComputed is raised once the time is up, or
        past a limit of size.
        """
        with self._new_formula() as paths:
            paths.require_difference(_literal_pairs(paths.end, equalities))
            while (end := paths.find_end()) is not None:
                tail, cycle = self._walk(end, ())
                if not all(is_in_sync_set(state, equalities) for state in cycle):
                    return cycle
                paths.unroll(
                    max(t for t, x in enumerate(tail, 1) if not is_in_sync_set(x, equalities))
                )
            return paths.length

    def leaves_sync_set(self, equalities: Sequence[Equality]) -> bool:
        """Return whether some state that meets all the equalities steps to one that does not.

        Each equality (follower, leader, values) asks that state[follower] == values[state[leader]].
        NotComputed is raised once the time is up.
        """
        with self._new_formula() as paths:
            for pair in _literal_pairs(paths.end, equalities):
                paths.equate(*pair)
            paths.require_difference(_literal_pairs(paths.after, equalities))
            return paths.find_end() is not None

    def _fixed_point_formula(self) -> PathFormula:
        """Return a new SAT formula for one state, its `end`, that must be its own successor.

        The caller must use it in a `with` block, which frees the solver.
        """
        paths = self._new_formula()
        for pair in zip(paths.end, paths.after, strict=True):
            paths.equate(*pair)
        return paths

    def _new_formula(self) -> PathFormula:
        return PathFormula(self.circuit, self._step, self._check_time)

    def _walk(self, state: bytes, known: Container[bytes]) -> tuple[list[bytes], Cycle]:
        """Step from a state until it repeats or meets one of the `known` cyclic states.

        A state has one byte, 0..q-1, for each variable, and a new cycle starts from its least
        state. NotComputed is raised once the time is up, or if the walk would pass `MAX_LISTED`.

        Returns:
            The transient states on the way, and the cycle after them, which is empty if it is
                known.
        """
        times: dict[bytes, int] = {}
        while state not in times and state not in known:
            self._check_time()
            self._check_list_size(len(times))
            times[state] = len(times)
            state = self.circuit.step(state)
        states, depth = list(times), times.get(state, len(times))
        least = times[min(states[depth:])] if state in times else depth
        return states[:depth], (*states[least:], *states[depth:least])

    def _check_list_size(self, states: int) -> None:
        """Raise NotComputed if this many states take too much memory to hold."""
        if states > (most := MAX_LISTED // (self.circuit.width + 128)):
            raise NotComputed(f"the SAT route lists at most {most:,} states of this size")


def is_in_sync_set(state: bytes, equalities: Sequence[Equality]) -> bool:
    """Return whether a state satisfies all the equalities that define S."""
    return all(state[follower] == values[state[leader]] for follower, leader, values in equalities)


def _literal_pairs(
    state: Literals, equalities: Sequence[Equality]
) -> Iterator[tuple[list[int], list[int]]]:
    """Yield for each equality two lists of literals, which match entry by entry just if it holds.

    state[i][v] is the solver's literal for "coordinate i has the value v". An equality (follower,
    leader, values) asks that the follower be values[v] when the leader is v. Entry v of the first
    list is the literal for the former, and of the second for the latter.
    """
    for follower, leader, values in equalities:
        yield [state[follower][value] for value in values], state[leader]
