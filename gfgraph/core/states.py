"""The states of a system: their entries, their indices, and the set S."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import shown
from gfgraph.core.numbers.scalars import plus
from gfgraph.core.values.arrays import Array, integer_vector
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import Partition

State = tuple[int, ...]


@dataclass(frozen=True)
class Agreement:
    """The set S: each coordinate c must equal coordinate `leaders[c]`, the first of its group."""

    leaders: tuple[int, ...]
    agents: int
    agent_dimension: int
    formation: State | None = None
    """θ, with an entry for each coordinate. If there is one, all this is asked of x - θ."""

    @cached_property
    def pairs(self) -> tuple[Array, Array]:
        """The coordinates that follow another, and those that they follow: the rows of D."""
        leaders = np.array(self.leaders)
        followers = np.flatnonzero(leaders != np.arange(len(leaders)))
        return followers, leaders[followers]

    @cached_property
    def free(self) -> Array:
        """The coordinates that fix a state of S."""
        return np.unique(self.leaders)


@lru_cache(maxsize=16)
def agreement_of(
    agents: int, m: int, clusters: Partition | None, size: int, formation: State | None = None
) -> Agreement:
    leaders = list(range(size))
    for cluster in clusters or (range(agents),):
        for agent in cluster:
            leaders[agent * m : (agent + 1) * m] = range(cluster[0] * m, (cluster[0] + 1) * m)
    padded = formation and formation + (0,) * (size - len(formation))
    return Agreement(tuple(leaders), agents, m, padded)


@dataclass(frozen=True)
class StateSpace:
    """A state is its phase, if it has one, and then `history` vectors, newest first.

    Its index is the number that its entries spell, with the first most significant.
    """

    base: int
    """How many values a coordinate takes."""
    width: int = 1
    """N, the length of x(t)."""
    scalars: Scalars | None = None
    agreement: Agreement | None = None
    history: int = 1
    phases: int = 1
    phased: bool = False
    names: tuple[str, ...] | None = None
    """One for each coordinate of x(t)."""
    membership: Callable[[State], bool] | None = None
    """The test for S, where no `agreement` defines it."""

    @property
    def dimension(self) -> int:
        return self.width * self.history

    @cached_property
    def vectors(self) -> int:
        """The number of states in one phase."""
        return self.base**self.dimension

    @property
    def size(self) -> int:
        return self.phases * self.vectors

    @property
    def radices(self) -> tuple[int, ...]:
        return (self.phases,) * self.phased + (self.base,) * self.dimension

    @property
    def has_sync_set(self) -> bool:
        return self.agreement is not None or self.membership is not None

    def split(self, state: State) -> tuple[int, State]:
        """A state's phase and vector."""
        return (state[0], state[1:]) if self.phased else (0, state)

    def join(self, phase: int, vector: State) -> State:
        return (phase, *vector) if self.phased else vector

    def agrees(self, state: State) -> bool:
        """Whether the state lies in S."""
        if self.agreement is None:
            return self.membership is not None and self.membership(state)
        return self.differing_agents(state) is None

    def differing_agents(self, state: State) -> tuple[int, int] | None:
        """Two agents that ought to agree and do not."""
        if self.agreement is None or self.scalars is None:
            return None
        x, m = self.split(state)[1], self.agreement.agent_dimension
        if theta := self.agreement.formation:
            x = tuple(plus(self.scalars, a, b, -1) for a, b in zip(x, theta, strict=True))
        pairs = enumerate(self.agreement.leaders)
        return next(((first // m, c // m) for c, first in pairs if x[c] != x[first]), None)

    def index_of(self, state: State) -> int:
        index, vector = self.split(state)
        for coordinate in vector:
            index = index * self.base + coordinate
        return index

    def state_at(self, index: int) -> State:
        digits = []
        for _ in range(self.dimension):
            index, digit = divmod(index, self.base)
            digits.append(digit)
        return self.join(index, tuple(reversed(digits)))

    def states_at(self, indices: Array) -> list[State]:
        columns = (column.tolist() for column in np.unravel_index(indices, self.radices))
        return list(zip(*columns, strict=True))

    def read(self, value: Any, what: str) -> State:
        """A user's state, in full. N entries are a constant history, or a vector at phase 0."""
        if self.scalars is None:
            given = integer_vector([value] if isinstance(value, int | np.integer) else value, what)
            if len(given) != 1 or not 0 <= given[0] < self.base:
                raise InputError(f"{shown(value)} is not a state; the last is ({self.base - 1},)")
            return (int(given[0]),)
        if self.phased and len(integer_vector(value, what)) == self.dimension + 1:
            if value[0] not in range(self.phases):
                raise InputError(
                    f"{what} has length {len(value)}, so it starts with a phase, which must be 0 "
                    f"to {self.phases - 1}"
                )
            return (int(value[0]), *self.read(value[1:], what)[1:])
        vector = ElementReader(self.scalars).vector(value, what, (self.width, self.dimension))
        return self.join(0, tuple(vector.tolist()) * (self.dimension // len(vector)))
