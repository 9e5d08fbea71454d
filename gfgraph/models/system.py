"""`MatrixSystem`, the matrices of a linear model as the algebra reads them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gfgraph.core.lazy import cached_property
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition

LARGEST_SAT_ORDER = 256
"""The most values that a variable of rules may have on their second route, the SAT solver."""


@dataclass(frozen=True)
class AgreementGoal:
    """Who is to agree, as the network states it. The algebra derives the set S from this alone."""

    agents: int
    agent_dimension: int
    dimension: int
    """The number of coordinates of a state. Those past the agents' own are history."""
    clusters: Partition | None = None
    """The groups of agents, counted from 0, that must agree; None for all together."""
    formation: State | None = None
    """The offsets θ of the agents' own coordinates. With them, x - θ is to agree."""


@dataclass(frozen=True, eq=False)
class MatrixSystem:
    """The map x -> matrices[k] x + offset, and the set S, for the algebra.

    With one matrix, that is the map. With `periodic`, step t uses matrix t mod their number, and a
    state is its phase followed by its vector. Otherwise any matrix may act at any step. Delays are
    already part of the matrices. Making a `MatrixSystem` moves entries and does no arithmetic.
    """

    field: Any
    """A `Field`, or for the algebra of rings a `Ring`."""
    matrices: tuple[Array, ...]
    offset: Array | None
    agreement: AgreementGoal
    """What defines the synchronization set S."""
    periodic: bool = False

    @property
    def dimension(self) -> int:
        """The length of a state's vector; with delays, of the whole history."""
        return len(self.matrices[0])

    @property
    def phases(self) -> int:
        """The length of the repeated sequence of matrices; 1 unless it is periodic."""
        return len(self.matrices) if self.periodic else 1

    @cached_property
    def states(self) -> int:
        """The number of states, counting each phase."""
        return self.phases * self.field.order**self.dimension

    def split(self, state: State) -> tuple[int, State]:
        """Return a state's phase, which is 0 unless the system is periodic, and its vector."""
        return (state[0], state[1:]) if self.periodic else (0, state)

    def join(self, phase: int, vector: State) -> State:
        """Return the state with this phase and vector; the inverse of `split`."""
        return (phase, *vector) if self.periodic else vector
