"""The union graph of a network under arbitrary switching."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import task
from gfgraph.core.results import Witness
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph.base import StateGraph
from gfgraph.graph.clusters import agreeing_agents
from gfgraph.graph.maps import SystemStates, read_only
from gfgraph.models.network import Network
from gfgraph.models.system import System

if TYPE_CHECKING:
    import networkx


class UnionGraph(StateGraph):
    """The graph with an edge x -> A_k x for every mode k. Get one from `transition_graph`.

    Everything is computed when first read. The arrays are read-only and go by state index.
    `gfgraph.core.results.SwitchedFindings` defines the verdicts.
    """

    system: System
    _states: SystemStates

    def __init__(self, system: System, network: Network | None) -> None:
        super().__init__(SystemStates(system), network)

    @cached_property
    def successors(self) -> Array:
        """Entry (k, x) is the successor of state x under mode k."""
        table = np.empty((len(self._states.maps), self.size), np.int64)
        for mode, step in enumerate(self._states.maps):
            table[mode] = step.table()
        return read_only(table)

    @cached_property
    def cyclic(self) -> Array:
        """Whether some sequence of modes brings the state back to itself."""
        cyclic = np.zeros(self.size, bool)
        cyclic[self._lasting] = (self._component[self._moves] == self._component).any(axis=0)
        return read_only(cyclic)

    @property
    def synchronizes(self) -> bool:
        return self.synchronizes_with_deadline or bool(self.in_sync_set[self.cyclic].all())

    @property
    def synchronizes_with_deadline(self) -> bool:
        return self.synchronization_time is not None

    @cached_property
    def synchronizes_almost_surely(self) -> bool:
        if self.synchronizes:
            return True
        component = self._component
        has_exit = np.zeros(len(component), bool)
        has_exit[component[(component[self._moves] != component).any(axis=0)]] = True
        return bool(self.in_sync_set[self._lasting[~has_exit[component]]].all())

    @property
    def synchronization_time(self) -> int | None:
        return self._shrinking[1]

    @cached_property
    def final_clusters(self) -> Partition:
        return agreeing_agents(self.system, self._lasting)

    @cached_property
    def witness(self) -> Witness | None:
        if self.synchronizes:
            return None
        index = int((self.cyclic & ~self.in_sync_set).argmax())
        start = int(np.searchsorted(self._lasting, index))
        return Witness(self.state_at(index), self._way_back(start))

    def to_networkx(self) -> networkx.DiGraph:
        """The whole graph, with states as nodes. At most 2,000,000 nodes.

        Each node has `cyclic` and `in_sync_set`. Each edge has `modes`, counted from 0.
        """
        from gfgraph.graph.digraph import union_digraph

        return union_digraph(self)

    @cached_property
    def _shrinking(self) -> tuple[Array, int | None]:
        """The states that can occur arbitrarily late, and the time from which all lie in S."""
        possible, step, time = np.arange(self.size), 0, None
        while True:
            if time is None and self.in_sync_set[possible].all():
                time = step
            image = np.zeros(self.size, bool)
            for successor in self.successors:
                image[successor[possible]] = True
            if np.count_nonzero(image) == len(possible):
                return possible, time
            possible, step = np.flatnonzero(image), step + 1

    @property
    def _lasting(self) -> Array:
        """The states that are reachable from a cycle."""
        return self._shrinking[0]

    @cached_property
    def _moves(self) -> Array:
        """`successors` on the lasting states, with those renumbered from 0."""
        number = np.zeros(self.size, np.int32)
        number[self._lasting] = np.arange(len(self._lasting))
        return np.stack([number[successor[self._lasting]] for successor in self.successors])

    @cached_property
    def _adjacency(self) -> Any:
        from scipy.sparse import csr_array

        modes, count = self._moves.shape
        starts = np.arange(0, modes * count + 1, modes, dtype=np.int32)
        edges = (np.ones(modes * count), self._moves.T.flatten(), starts)
        adjacency = csr_array(edges, shape=(count, count))
        adjacency.sum_duplicates()  # SciPy's search for components needs distinct edges
        return adjacency

    @cached_property
    def _component(self) -> Array:
        """The strongly connected component of each lasting state."""
        from scipy.sparse.csgraph import connected_components

        with task("Finding components", blocking=True):
            return connected_components(self._adjacency, connection="strong")[1]

    def _way_back(self, start: int) -> tuple[int, ...]:
        """A shortest sequence of modes that brings a cyclic state back to itself."""
        from scipy.sparse.csgraph import breadth_first_order

        with task("Finding a witness", blocking=True):
            order, before = breadth_first_order(self._adjacency, start)
        path = [start, int(order[(self._moves == start).any(axis=0)[order].argmax()])]
        while path[-1] != start:
            path.append(before.item(path[-1]))
        states = np.array(path[::-1])
        return tuple((self._moves[:, states[:-1]] == states[1:]).argmax(axis=0).tolist())
