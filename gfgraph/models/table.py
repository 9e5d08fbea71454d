"""The model of a map that is given by the successor of each state."""

from __future__ import annotations

from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.base import Description, Dynamics
from gfgraph.models.law_data import LawData, SuccessorTable
from gfgraph.models.network import Network
from gfgraph.models.network_model import NetworkModel


class TableModel(NetworkModel, Dynamics):
    """A network with a `table`. It is its own dynamics, and has no second route."""

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        assert network.table is not None
        self._table = network.table

    def obstacle_to_one_matrix(self) -> str:
        return "a `table`"

    def dynamics(self) -> Dynamics:
        return self

    def successors(self, indices: Array, choice: int = 0) -> Array:
        return self._table[indices]

    def step(self, state: State, choice: int = 0) -> State:
        return self.space.state_at(int(self._table[self.space.index_of(state)]))

    def law(self) -> LawData:
        return LawData([SuccessorTable(self._table)])

    def describe(self) -> Description:
        vectors = self._formation_vectors()
        return Description("$x(t+1) = f(x(t))$", ("given as a table",), vectors=vectors)
