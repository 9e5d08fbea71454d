"""Find every cycle by Dubrova and Teslenko's method: ask for a path that ends on no known cycle.

The circuit is run on from where that path ends. It meets a new cycle, or shows that longer paths
exist. Paths grow only to a length that is known to occur, so the last length is the greatest depth.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence

from gfgraph.algebra.sat.circuit import Circuit
from gfgraph.algebra.sat.clauses import Step
from gfgraph.algebra.sat.paths import Literals, Paths
from gfgraph.core.results import NotComputed

MAX_LISTED = 2**28
"""The bytes for the states that are held at once: one a coordinate, and 128 a state."""

Cycle = tuple[bytes, ...]
"""Its states in order, from the least."""
Pair = tuple[int, int, Sequence[int]]
"""In S, the first coordinate is `values[v]` when the second is v."""


class Search:
    """`tick` is called often, and may raise."""

    def __init__(self, circuit: Circuit, tick: Callable[[], None]) -> None:
        self.circuit, self._tick = circuit, tick
        self._step = Step(circuit, tick)
        self.found: list[Cycle] = []
        """The cycles that `all_cycles` has met so far."""
        self._cyclic: set[bytes] = set()

    def all_cycles(self) -> int:
        """Fill `found`, and give the greatest depth."""
        self.found, self._cyclic = [], set()
        for state in self._fixed_points():
            self._add((state,))
        with self._paths() as paths:
            paths.require_difference(zip(paths.end, paths.after, strict=True))
            while (end := paths.find()) is not None:
                tail, cycle = self._walk(end, self._cyclic)
                if cycle:
                    self._add(cycle)
                for state in cycle:
                    paths.avoid(state)
                paths.lengthen(len(tail))
            return paths.length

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

    def _fixed_points(self) -> Iterator[bytes]:
        """These need no long paths. Networks with inputs have very many."""
        with self._paths() as paths:
            for pair in zip(paths.end, paths.after, strict=True):
                paths.equate(*pair)
            while (state := paths.find()) is not None:
                paths.avoid(state)
                yield state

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

    def _add(self, cycle: Cycle) -> None:
        self._require_room(len(cycle))
        self.found.append(cycle)
        self._cyclic.update(cycle)

    def _require_room(self, more: int) -> None:
        if len(self._cyclic) + more > (most := MAX_LISTED // (self.circuit.width + 128)):
            raise NotComputed(f"the SAT route lists at most {most:,} states of this size")


def agrees(state: bytes, pairs: Sequence[Pair]) -> bool:
    return all(state[follower] == values[state[leader]] for follower, leader, values in pairs)


def _sides(state: Literals, pairs: Sequence[Pair]) -> Iterator[tuple[list[int], list[int]]]:
    for follower, leader, values in pairs:
        yield [state[follower][value] for value in values], state[leader]
