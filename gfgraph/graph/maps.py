"""What the graph route asks of a map: the successors of states, and which states lie in S."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import shown, whole_number
from gfgraph.core.progress import task
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.models.stepping.affine import BLOCK, AffineMap, digits_of, index_blocks
from gfgraph.models.system import Agreement, State, System


@dataclass(frozen=True)
class FiniteMap:
    """Any map of the states 0, ..., size - 1 to themselves. State i is written `(i,)`.

    Args:
        size: The number of states.
        successors: Takes an int64 array of states, and returns the successor of each.
        in_sync_set: Takes the same, and returns whether each lies in the set S. Without it,
            nothing that concerns S is computed.

    >>> from gfgraph.graph import transition_graph
    >>> transition_graph(FiniteMap(11, lambda x: x * x % 11)).cycles
    {1: 2, 4: 1}
    """

    size: int
    successors: Callable[[Array], Any]
    in_sync_set: Callable[[Array], Any] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", whole_number(self.size, "size", least=1))
        if not callable(self.successors):
            raise InputError(f"successors must be a function, not {shown(self.successors)}")
        if not (self.in_sync_set is None or callable(self.in_sync_set)):
            raise InputError(f"in_sync_set must be a function, not {shown(self.in_sync_set)}")


class UserStates:
    """The states of a `FiniteMap`. Checks all that its functions return."""

    system = None
    phases = 1

    def __init__(self, finite_map: FiniteMap) -> None:
        self._map = finite_map
        self.size = self.vectors = finite_map.size
        self.has_sync_set = finite_map.in_sync_set is not None
        self.radices: tuple[int, ...] = (self.size,)

    def states_at(self, indices: Array) -> list[State]:
        return [(index,) for index in indices.tolist()]

    def successor_table(self) -> Array:
        table = np.empty(self.size, np.int64)
        with task("Finding successors", self.size) as advance:
            for block in index_blocks(self.size):
                values = _answer(self._map.successors, "successors", block, "iu", "integers")
                outside = np.flatnonzero((values < 0) | (values >= self.size))
                if len(outside):
                    raise InputError(
                        f"successors sends state {block[outside[0]]} to {values[outside[0]]}, "
                        f"but the states are 0 to {self.size - 1}"
                    )
                table[block] = values
                advance(len(block))
        return table

    def sync_table(self) -> Array:
        test = self._map.in_sync_set
        if test is None:
            raise NotComputed("the map has no set S; give FiniteMap an `in_sync_set` function")
        blocks = index_blocks(self.size)
        return np.concatenate([_answer(test, "in_sync_set", b, "b", "booleans") for b in blocks])


class SystemStates:
    """The states of a network, and one map of vectors for each of its matrices."""

    has_sync_set = True

    def __init__(self, system: System) -> None:
        self.system, self.size, self.phases = system, system.states, system.phases
        self.vectors = self.size // self.phases
        self.maps = [AffineMap.over(system.field, a.T, system.offset) for a in system.matrices]

    @property
    def radices(self) -> tuple[int, ...]:
        """How many values each entry of a state can take."""
        system = self.system
        return (self.phases,) * system.periodic + (system.field.order,) * system.dimension

    def states_at(self, indices: Array) -> list[State]:
        entries = digits_of(indices, self.system.field.order, self.system.dimension)
        if self.system.periodic:
            entries = np.column_stack([indices // self.vectors, entries])
        return list(map(tuple, entries.tolist()))

    def successor_table(self) -> Array:
        if self.phases == 1:
            return self.maps[0].table()
        table = np.empty((self.phases, self.vectors), np.int64)
        for phase, step in enumerate(self.maps):
            np.add(step.table(), (phase + 1) % self.phases * self.vectors, out=table[phase])
        return table.ravel()

    def sync_table(self) -> Array:
        make = _cached_sync_table if self.size <= BLOCK else _sync_table
        return make(self.system.field, self.system.agreement, self.phases)


def read_only(array: Array) -> Array:
    array.setflags(write=False)
    return array


def agreeing_vectors(field: Field, leaders: tuple[int, ...]) -> AffineMap:
    """A map onto the vectors in which each coordinate c equals coordinate `leaders[c]`."""
    return AffineMap.over(field, np.equal.outer(sorted(set(leaders)), leaders).astype(np.int64))


def _sync_table(field: Field, agreement: Agreement, phases: int) -> Array:
    inside = np.zeros((phases, field.order ** len(agreement.leaders)), bool)
    for block in agreeing_vectors(field, agreement.leaders).blocks():
        inside[:, block] = True
    return read_only(inside.ravel())


_cached_sync_table = lru_cache(maxsize=16)(_sync_table)


def _answer(
    function: Callable[[Array], Any], name: str, block: Array, kinds: str, noun: str
) -> Array:
    answer = function(block.copy())
    try:
        values = np.asarray(answer)
    except ValueError:
        raise InputError(f"{name} must return a flat array, not {shown(answer)}") from None
    if values.shape != block.shape:
        raise InputError(
            f"{name} must return one value for each state, but returned shape {values.shape} "
            f"for {len(block)} states"
        )
    if values.dtype.kind not in kinds:
        raise InputError(f"{name} must return {noun}, but returned {values.dtype}")
    return values
