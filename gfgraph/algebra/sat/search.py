"""Find every cycle by Dubrova and Teslenko's method: ask for a path that ends on no known cycle.

The circuit is run on from where that path ends. It meets a new cycle, or shows that longer paths
exist. Paths grow only to a length that is known to occur, so the last length is the greatest depth.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from itertools import islice

from gfgraph.algebra.sat.circuit import Circuit
from gfgraph.algebra.sat.clauses import Step
from gfgraph.algebra.sat.counting import fixed_point_count
from gfgraph.algebra.sat.paths import Literals, Paths
from gfgraph.core.results import NotComputed

MAX_LISTED = 2**28
"""The bytes for the states that are held at once: one a coordinate, and 128 a state."""
_FEW = 256
"""Up to here, listing fixed points is quicker than counting them."""

Cycle = tuple[bytes, ...]
"""Its states in order, from the least."""
Pair = tuple[int, int, Sequence[int]]
"""In S, the first coordinate is `values[v]` when the second is v."""


class Search:
    """`tick` is called often, and may raise."""

    def __init__(self, circuit: Circuit, tick: Callable[[], None]) -> None:
        self.circuit, self._tick = circuit, tick
        self._step = Step(circuit, tick)
        self._fixed: int | None = None
        self.met = 0
        """How many cycles are known to exist."""

    def longer_cycles(self) -> tuple[list[Cycle], int]:
        """All cycles but the fixed points, and the greatest depth."""
        found: list[Cycle] = []
        cyclic: set[bytes] = set()
        self.met = self.count_fixed_points()
        with self._paths() as paths:
            paths.require_difference(zip(paths.end, paths.after, strict=True))
            while (end := paths.find()) is not None:
                tail, cycle = self._walk(end, cyclic)
                if len(cycle) > 1:
                    found.append(cycle)
                    cyclic.update(cycle)
                    self.met += 1
                    self._require_room(len(cyclic))
                    for state in cycle:
                        paths.avoid(state)
                paths.lengthen(len(tail))
            return found, paths.length

    def count_fixed_points(self) -> int:
        if self._fixed is None:
            count = len(self.fixed_points(_FEW))
            if count == _FEW:
                count = fixed_point_count(self.circuit, self._tick) or len(self.fixed_points())
            self._fixed = count
        return self._fixed

    def fixed_points(self, limit: int | None = None) -> list[bytes]:
        found: list[bytes] = []
        with self._at_rest() as paths:
            while len(found) != limit and (state := paths.find()) is not None:
                found.append(state)
                paths.avoid(state)
                self.met = max(self.met, len(found))
                self._require_room(len(found))
        return found

    def least_fixed_points(self, limit: int) -> list[bytes]:
        if (
            self.count_fixed_points() <= 8 * limit
        ):  # in rising order, each takes many calls of the solver
            return sorted(self.fixed_points())[:limit]
        with self._at_rest() as paths:
            return list(islice(paths.rising(), limit))

    def last_apart(self, pairs: Sequence[Pair]) -> int | Cycle:
        """The time from which all states are in S, or else a cycle that leaves S."""
        with self._paths() as paths:
            paths.require_difference(_sides(paths.end, pairs))
            while (end := paths.find()) is not None:
                tail, cycle = self._walk(end, ())
                if not all(agrees(state, pairs) for state in cycle):
                    return cycle
                paths.lengthen(max(t for t, x in enumerate(tail, 1) if not agrees(x, pairs)))
            return paths.length

    def leaves(self, pairs: Sequence[Pair]) -> bool:
        """Whether some step leaves S."""
        with self._paths() as paths:
            for pair in _sides(paths.end, pairs):
                paths.equate(*pair)
            paths.require_difference(_sides(paths.after, pairs))
            return paths.find() is not None

    def _at_rest(self) -> Paths:
        """Fixed points need no long paths."""
        paths = self._paths()
        for pair in zip(paths.end, paths.after, strict=True):
            paths.equate(*pair)
        return paths

    def _paths(self) -> Paths:
        return Paths(self.circuit, self._step, self._tick)

    def _walk(self, state: bytes, known: Container[bytes]) -> tuple[list[bytes], Cycle]:
        """The transient states from here on, and the cycle after them unless it is known."""
        times: dict[bytes, int] = {}
        while state not in times and state not in known:
            self._tick()
            self._require_room(len(times))
            times[state] = len(times)
            state = self.circuit.step(state)
        states, depth = list(times), times.get(state, len(times))
        least = times[min(states[depth:])] if state in times else depth
        return states[:depth], (*states[least:], *states[depth:least])

    def _require_room(self, states: int) -> None:
        if states > (most := MAX_LISTED // (self.circuit.width + 128)):
            raise NotComputed(f"the SAT route lists at most {most:,} states of this size")


def agrees(state: bytes, pairs: Sequence[Pair]) -> bool:
    return all(state[follower] == values[state[leader]] for follower, leader, values in pairs)


def _sides(state: Literals, pairs: Sequence[Pair]) -> Iterator[tuple[list[int], list[int]]]:
    for follower, leader, values in pairs:
        yield [state[follower][value] for value in values], state[leader]
