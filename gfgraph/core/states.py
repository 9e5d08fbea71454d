"""The states of a system, their numbering, and the set S in which the agents agree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.numbers.scalars import plus
from gfgraph.core.values.arrays import Array, integer_vector
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import Partition

State = tuple[int, ...]


@dataclass(frozen=True)
class AgreementPattern:
    """The set S of states in which the agents agree, as equalities between coordinates."""

    leaders: tuple[int, ...]
    """In S, coordinate c equals coordinate `leaders[c]`, the first of those that must agree."""
    agents: int
    agent_dimension: int
    formation: State | None = None
    """The offsets θ, one for each coordinate. With them, the equalities are asked of x - θ."""

    @cached_property
    def free(self) -> Array:
        """The coordinates that can be chosen freely in S, and then determine the others."""
        return np.array(sorted(set(self.leaders)))


@lru_cache(maxsize=16)
def agreement_pattern(
    agents: int, m: int, clusters: Partition | None, size: int, formation: State | None = None
) -> AgreementPattern:
    """Return the set of states in which the agents agree, as equalities between coordinates.

    Agent i holds the coordinates i m to (i + 1) m - 1. Each must equal the same coordinate of the
    first agent of its cluster, which is `leaders[c]` in the result for coordinate c.

    Args:
        agents: The number of agents.
        m: The number of coordinates of each agent.
        clusters: Tuples of the agents, counted from 0, that must agree; None for all together.
        size: The number of coordinates of a state. Those past `agents * m` hold delayed values,
            which need not agree.
        formation: A tuple θ of `agents * m` offsets, if the equalities are asked of x - θ.
    """
    leaders = list(range(size))
    for cluster in clusters or (range(agents),):
        for agent in cluster:
            leaders[agent * m : (agent + 1) * m] = range(cluster[0] * m, (cluster[0] + 1) * m)
    padded = formation and formation + (0,) * (size - len(formation))
    return AgreementPattern(tuple(leaders), agents, m, padded)


@dataclass(frozen=True)
class StateSpace:
    """The set of all states of a system, and their numbering.

    A state is a tuple: its phase, under periodic switching, and then `history` vectors, newest
    first. Its index is the number that its entries spell, with the first most significant.
    """

    base: int
    """How many values a coordinate takes."""
    width: int = 1
    """N, the length of x(t)."""
    scalars: Scalars | None = None
    """The field or ring of the coordinates; None where states are only numbered."""
    agreement: AgreementPattern | None = None
    history: int = 1
    """How many successive vectors x(t), x(t - 1), ... a state holds; 1 without delays."""
    phases: int = 1
    """The period of the switching sequence; 1 without one."""
    phased: bool = False
    """Whether a state starts with its phase."""
    names: tuple[str, ...] | None = None
    """One for each coordinate of x(t)."""
    membership: Callable[[State], bool] | None = None
    """The test for S, where no `agreement` defines it."""
    labels: tuple[str, ...] | None = None
    """The user's name for each state, where states are only numbered; None if there are none."""

    @property
    def dimension(self) -> int:
        """The number of coordinates of a state, with its history and without its phase."""
        return self.width * self.history

    @cached_property
    def vectors(self) -> int:
        """The number of states in one phase."""
        return self.base**self.dimension

    @property
    def size(self) -> int:
        """The number of states."""
        return self.phases * self.vectors

    @property
    def radices(self) -> tuple[int, ...]:
        """How many values each entry of a state takes."""
        return self.join(self.phases, (self.base,) * self.dimension)

    @property
    def has_sync_set(self) -> bool:
        """Whether a set S is defined, so that synchronization has a meaning."""
        return self.agreement is not None or self.membership is not None

    def split(self, state: State) -> tuple[int, State]:
        """Return a state's phase (0 if it has none) and its coordinates."""
        return (state[0], state[1:]) if self.phased else (0, state)

    def join(self, phase: int, vector: State) -> State:
        """Return the state with this phase and these coordinates; the inverse of `split`."""
        return (phase, *vector) if self.phased else vector

    def agrees(self, state: State) -> bool:
        """Whether the state lies in S."""
        if self.agreement is None:
            return self.membership is not None and self.membership(state)
        return self.differing_agents(state) is None

    def differing_agents(self, state: State) -> tuple[int, int] | None:
        """Return two agents, from 0, that must agree but differ in this state; None if none do.

        `state` is a tuple of elements, after its phase under periodic switching. If the agents are
        to keep fixed offsets (a formation), those are subtracted first. The first agent returned is
        the first of its cluster. The result is also None if the space has no agents.
        """
        if self.agreement is None or self.scalars is None:
            return None
        x, m = self.split(state)[1], self.agreement.agent_dimension
        if theta := self.agreement.formation:
            x = tuple(plus(self.scalars, a, b, -1) for a, b in zip(x, theta, strict=True))
        pairs = enumerate(self.agreement.leaders)
        return next(((first // m, c // m) for c, first in pairs if x[c] != x[first]), None)

    def index_of(self, state: State) -> int:
        """Return the index of a state, from 0 to `size - 1`, in lexicographic order.

        The coordinates are its digits in base `self.base`, most significant first. Under periodic
        switching, `state` starts with its phase, which is the leading digit. It is not checked.
        """
        index, vector = self.split(state)
        for coordinate in vector:
            index = index * self.base + coordinate
        return index

    def state_at(self, index: int) -> State:
        """Return the state with this index, from 0 to `size - 1`; the inverse of `index_of`.

        Its coordinates are the index's last `self.dimension` digits in base `self.base`, most
        significant first. Under periodic switching, the rest of the index stands before them as the
        phase, the place in the cycle of modes. The index is not checked.
        """
        digits = []
        for _ in range(self.dimension):
            index, digit = divmod(index, self.base)
            digits.append(digit)
        return self.join(index, tuple(reversed(digits)))

    def states_at(self, indices: Array) -> list[State]:
        """Return the state of each index in a one-dimensional array."""
        columns = (column.tolist() for column in np.unravel_index(indices, self.radices))
        return list(zip(*columns, strict=True))

    def read(self, value: Any, what: str) -> State:
        """Check a state that a user gave, and return it as a whole state, in a tuple.

        A whole state is its phase (the place in the cycle of modes, under periodic switching only),
        then x(t), then any delayed vectors, newest first. `value` may leave out the phase, which is
        then 0. It may also be x(t) alone, which then stands for each delayed vector too, and a bare
        integer will do for one coordinate. If the space has `labels`, all but a sequence of one
        entry is read as a label. Integers out of range are silently reduced over GF(p) and Z/n.
        `what` names the value in error messages.

        Raises:
            InputError: The length, the phase or the label is wrong, or an entry is not an integer
                or is out of a range that is not reduced.
        """
        # A sequence of one entry is always a state's number, since labels may be numbers too.
        if self.labels and not (isinstance(value, tuple | list | np.ndarray) and len(value) == 1):
            if str(value) not in self.labels:
                raise InputError(f"{what} is {format_value(value)}, but no state has that label")
            return (self.labels.index(str(value)),)
        if self.width == 1 and isinstance(value, int | np.integer):
            value = [value]
        if self.scalars is None:
            given = integer_vector(value, what)
            if len(given) != 1 or not 0 <= given[0] < self.base:
                raise InputError(
                    f"{format_value(value)} is not a state; the last is ({self.base - 1},)"
                )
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
