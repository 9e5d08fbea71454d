"""Reduce each kind of network to maps and a set in which agents agree.

This only rearranges entries. It does no field arithmetic, so both routes may start from it.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import Partition
from gfgraph.models.network import Network, longest_delay, matrices_of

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

    def holds(self, vector: State) -> bool:
        return all(vector[c] == vector[leader] for c, leader in enumerate(self.leaders))


@dataclass(frozen=True, eq=False)
class System:
    """x -> matrices[k] x + offset.

    With one matrix, that is the map. With `periodic`, step t uses matrix t mod their number, and
    a state is its phase followed by its vector. Otherwise any matrix may act at any step.
    A state's index is phase · q^dimension plus its vector read in base q.
    """

    field: Field
    matrices: tuple[Array, ...]
    offset: Array | None
    agreement: Agreement
    periodic: bool = False

    @property
    def dimension(self) -> int:
        """The length of a state's vector; with delays, of the whole history."""
        return len(self.matrices[0])

    @property
    def phases(self) -> int:
        return len(self.matrices) if self.periodic else 1

    @cached_property
    def states(self) -> int:
        return self.phases * self.field.order**self.dimension

    def split(self, state: State) -> tuple[int, State]:
        """A state's phase and vector."""
        return (state[0], state[1:]) if self.periodic else (0, state)

    def agrees(self, state: State) -> bool:
        """Whether the state lies in S."""
        return self.agreement.holds(self.split(state)[1])

    def join(self, phase: int, vector: State) -> State:
        return (phase, *vector) if self.periodic else vector

    def index_of(self, state: State) -> int:
        index, vector = self.split(state)
        for coordinate in vector:
            index = index * self.field.order + coordinate
        return index

    def state_at(self, index: int) -> State:
        digits = []
        for _ in range(self.dimension):
            index, digit = divmod(index, self.field.order)
            digits.append(digit)
        return self.join(index, tuple(reversed(digits)))


def system_of(network: Network) -> System:
    matrices, offset = matrices_of(network), network.offset
    size = network.total_dimension * (longest_delay(network) + 1)
    if size > network.total_dimension:
        matrices = (_history_matrix(network, size),)
        if offset is not None:
            offset = np.concatenate([offset, np.zeros(size - len(offset), dtype=offset.dtype)])
    if isinstance(network.switching, tuple):
        matrices = tuple(matrices[mode] for mode in network.switching)
    agreement = agreement_of(network.agents, network.agent_dimension, network.clusters, size)
    return System(network.field, matrices, offset, agreement, network.kind == "periodic")


def read_state(network: Network, system: System, value: Any, what: str) -> State:
    """A user's state, in full.

    N entries are a constant history, or a vector at phase 0 of a periodic network.
    """
    lengths = (network.total_dimension, system.dimension)
    if system.periodic and hasattr(value, "__len__") and len(value) == system.dimension + 1:
        if value[0] not in range(system.phases):
            raise InputError(
                f"{what} has length {len(value)}, so it starts with a phase, which must be 0 to "
                f"{system.phases - 1}"
            )
        return (int(value[0]), *read_state(network, system, value[1:], what)[1:])
    vector = tuple(ElementReader(network.field).vector(value, what, lengths).tolist())
    return system.join(0, vector * (system.dimension // len(vector)))


def _history_matrix(network: Network, size: int) -> Array:
    """The matrix that steps (x(t), ..., x(t - max τ)), newest first."""
    matrix, n, m = matrices_of(network)[0], network.total_dimension, network.agent_dimension
    delays = np.asarray(network.delays).repeat(m, axis=0).repeat(m, axis=1)
    lifted = np.eye(size, k=-n, dtype=matrix.dtype)
    rows, columns = np.nonzero(matrix)
    lifted[rows, delays[rows, columns].astype(np.int64) * n + columns] = matrix[rows, columns]
    return lifted


@lru_cache(maxsize=16)
def agreement_of(agents: int, m: int, clusters: Partition | None, size: int) -> Agreement:
    leaders = list(range(size))
    for cluster in clusters or (range(agents),):
        for agent in cluster:
            leaders[agent * m : (agent + 1) * m] = range(cluster[0] * m, (cluster[0] + 1) * m)
    return Agreement(tuple(leaders), agents, m)
