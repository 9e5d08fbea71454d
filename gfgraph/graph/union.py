"""The union graph of a network under arbitrary switching."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import progress_task
from gfgraph.core.results import Witness
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph.base import StateGraph, read_only
from gfgraph.graph.clusters import agreeing_agents
from gfgraph.graph.elimination import image_dimensions

if TYPE_CHECKING:
    import networkx


class UnionGraph(StateGraph):
    """The graph with an edge x -> A_k x for every mode k. Get one from `transition_graph`.

    Everything is computed when first read. The arrays are read-only and go by state index. S is the
    set of states in which the agents agree.

    Attributes:
        size: The number of states.
        network: The `Network` whose graph this is.
        model: The system in the form that gfgraph's own functions take.
        provides: The names of the results that `analyze` may read from this graph.
    """

    provides = StateGraph.provides | {
        "synchronizes_with_deadline",
        "synchronizes_almost_surely",
        "dimensions",
        "restless_witness",
        "trapped_state",
    }
    """The names of the results that `analyze` may read from this graph."""

    @cached_property
    def successors(self) -> Array:
        """The array whose entry (k, i) is the successor of state index i under mode k, from 0."""
        table = np.empty((self._dynamics.choices, self.size), np.int64)
        for mode in range(len(table)):
            table[mode] = self._dynamics.successor_table(mode)
        return read_only(table)

    @cached_property
    def cyclic(self) -> Array:
        """For each state index, whether some sequence of modes brings the state back to itself."""
        cyclic, component = np.zeros(self.size, bool), self._component
        cyclic[self._late_states] = (component[self._late_successors] == component).any(axis=0)
        return read_only(cyclic)

    @property
    def synchronizes(self) -> bool:
        """Whether the agents come to agree from every start, under every sequence of modes."""
        return self.synchronizes_with_deadline or bool(self.in_sync_set[self.cyclic].all())

    @property
    def synchronizes_with_deadline(self) -> bool:
        """Whether one time suffices for the agents to agree, for every start and sequence."""
        return self.synchronization_time is not None

    @property
    def synchronizes_almost_surely(self) -> bool:
        """Whether the agents come to agree with probability 1, if the modes are drawn at random."""
        return self.trapped_state is None

    @cached_property
    def consensus(self) -> bool:
        """Whether they always come to rest in S, so that every edge on a cycle is a loop in S."""
        return self.synchronizes and not self._restless_edges.any()

    @cached_property
    def trapped_state(self) -> State | None:
        """A state from which agreement never lasts; None if it synchronizes almost surely.

        The state lies outside S, in a strongly connected component that no edge leaves.
        """
        if self.synchronizes:
            return None
        component = self._component
        has_exit = np.zeros(len(component), bool)
        has_exit[component[(component[self._late_successors] != component).any(axis=0)]] = True
        attracting = self._late_states[~has_exit[component]]
        apart = attracting[~self.in_sync_set[attracting]]
        return self.state_at(int(apart[0])) if len(apart) else None

    def _is_trapped(self, state: State) -> bool:
        """Return whether agreement never lasts from `state`.

        That is so if no sequence of modes leads from it to a state that no sequence takes out of S.
        """
        from scipy.sparse.csgraph import breadth_first_order

        staying = self.in_sync_set
        while (leaving := staying & ~staying[self.successors].all(axis=0)).any():
            staying = staying & ~leaving
        with progress_task("Following a trapped state", blocking=True):
            reached = breadth_first_order(
                _adjacency_of(self.successors), self.index_of(state), return_predecessors=False
            )
        return not staying[reached].any()

    @property
    def synchronization_time(self) -> int | None:
        """The least T from which every orbit lies in S under all sequences, if there is one."""
        return self._eventual_image[1]

    @cached_property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree by a deadline under all sequences."""
        return agreeing_agents(self._space, self._late_states)

    @cached_property
    def dimensions(self) -> tuple[int, ...]:
        """The dimension of the affine span of all possible x(t), for each t while it falls."""
        return image_dimensions(self._space, self.successors)

    @cached_property
    def witness(self) -> Witness | None:
        """A state outside S and modes that bring it back to itself; None if it synchronizes."""
        if self.synchronizes:
            return None
        index = int((self.cyclic & ~self.in_sync_set).argmax())
        start = int(np.searchsorted(self._late_states, index))
        return Witness(self.state_at(index), self._shortest_modes(start, start))

    @cached_property
    def restless_witness(self) -> Witness | None:
        """A cycle whose first step moves its state, if it synchronizes without consensus."""
        if self.consensus or not self.synchronizes:
            return None
        start, mode = divmod(int(self._restless_edges.T.argmax()), len(self._late_successors))
        modes = (mode, *self._shortest_modes(int(self._late_successors[mode, start]), start))
        return Witness(self.state_at(int(self._late_states[start])), modes)

    def to_networkx(self) -> networkx.DiGraph:
        """Return the whole graph, with states as nodes. It may have 2,000,000 nodes.

        Each node has `cyclic` and `in_sync_set`. Each edge has `modes`, counted from 0.
        """
        return self._digraph(None, "use the `successors` array")

    def _successors_by_mode(self, nodes: Array | slice) -> Array:
        return self.successors[:, nodes]

    def _attributes(self, nodes: Array | slice) -> dict[str, Array]:
        marks = {"in_sync_set": self.in_sync_set[nodes]} if self._space.has_sync_set else {}
        return {"cyclic": self.cyclic[nodes], **marks}

    @cached_property
    def _eventual_image(self) -> tuple[Array, int | None]:
        """The sorted indices of the states that can occur arbitrarily late, and a time.

        The time is the least from which all possible states lie in S, or None if there is none.
        """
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
    def _late_states(self) -> Array:
        """The sorted indices of the states that are reachable from a cycle."""
        return self._eventual_image[0]

    @cached_property
    def _late_successors(self) -> Array:
        """`successors` on `_late_states` alone, with each state numbered by its position there."""
        number = np.zeros(self.size, np.int32)
        number[self._late_states] = np.arange(len(self._late_states))
        return np.stack([number[successor[self._late_states]] for successor in self.successors])

    @cached_property
    def _adjacency(self) -> Any:
        return _adjacency_of(self._late_successors)

    @cached_property
    def _restless_edges(self) -> Array:
        """For each edge of `_late_successors`, whether it lies on a cycle and is no loop."""
        moving = self._late_successors != np.arange(len(self._late_states))
        if not moving.any():  # the usual consensus, which is thus spared loading SciPy
            return moving
        return moving & (self._component[self._late_successors] == self._component)

    @cached_property
    def _component(self) -> Array:
        """For each of `_late_states`, the number of its strongly connected component."""
        from scipy.sparse.csgraph import connected_components

        with progress_task("Finding components", blocking=True):
            return connected_components(self._adjacency, connection="strong")[1]

    def _shortest_modes(self, start: int, end: int) -> tuple[int, ...]:
        """Return a shortest nonempty sequence of modes, counted from 0, from one state to another.

        `start` and `end` are positions in `_late_states`, and `end` must be reachable.
        """
        from scipy.sparse.csgraph import breadth_first_order

        with progress_task("Finding a witness", blocking=True):
            order, before = breadth_first_order(self._adjacency, start)
        path = [end, int(order[(self._late_successors == end).any(axis=0)[order].argmax()])]
        while path[-1] != start:
            path.append(before.item(path[-1]))
        states = np.array(path[::-1])
        return tuple((self._late_successors[:, states[:-1]] == states[1:]).argmax(axis=0).tolist())


def _adjacency_of(moves: Array) -> Any:
    """Return the SciPy sparse matrix of the graph with an edge i -> `moves[k, i]` for each k."""
    from scipy.sparse import csr_array

    modes, count = moves.shape
    starts = np.arange(0, modes * count + 1, modes, dtype=np.int32)
    edges = (np.ones(modes * count), moves.T.astype(np.int32, order="C").ravel(), starts)
    adjacency = csr_array(edges, shape=(count, count))
    adjacency.sum_duplicates()  # SciPy's search for components needs distinct edges
    return adjacency
