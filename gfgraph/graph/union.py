"""The union graph of a network under arbitrary switching."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import task
from gfgraph.core.results import Witness
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph.base import StateGraph, read_only
from gfgraph.graph.clusters import agreeing_agents
from gfgraph.graph.vectors import image_dimensions

if TYPE_CHECKING:
    import networkx


class UnionGraph(StateGraph):
    """The graph with an edge x -> A_k x for every mode k. Get one from `transition_graph`.

    Everything is computed when first read. The arrays are read-only and go by state index.
    The verdicts mean what they mean in an `Analysis`.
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
        """Entry (k, x) is the successor of state x under mode k."""
        table = np.empty((self._dynamics.choices, self.size), np.int64)
        for mode in range(len(table)):
            table[mode] = self._dynamics.successor_table(mode)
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

    @property
    def synchronizes_almost_surely(self) -> bool:
        return self.trapped_state is None

    @cached_property
    def consensus(self) -> bool:
        """Every edge on a cycle is a loop at a state of S."""
        return self.synchronizes and not self._restless_edges.any()

    @cached_property
    def trapped_state(self) -> State | None:
        """A state outside S in an attracting component, so that agreement never lasts."""
        if self.synchronizes:
            return None
        component = self._component
        has_exit = np.zeros(len(component), bool)
        has_exit[component[(component[self._moves] != component).any(axis=0)]] = True
        attracting = self._lasting[~has_exit[component]]
        apart = attracting[~self.in_sync_set[attracting]]
        return self.state_at(int(apart[0])) if len(apart) else None

    def _is_trapped(self, state: Any) -> bool:
        """Whether no sequence of modes leads from this state to one that none takes out of S."""
        from scipy.sparse.csgraph import breadth_first_order

        staying = self.in_sync_set
        while (leaving := staying & ~staying[self.successors].all(axis=0)).any():
            staying = staying & ~leaving
        with task("Following a trapped state", blocking=True):
            reached = breadth_first_order(
                _adjacency_of(self.successors), self.index_of(state), return_predecessors=False
            )
        return not staying[reached].any()

    @property
    def synchronization_time(self) -> int | None:
        return self._shrinking[1]

    @cached_property
    def final_clusters(self) -> Partition:
        return agreeing_agents(self._space, self._lasting)

    @cached_property
    def dimensions(self) -> tuple[int, ...]:
        """The dimension of the affine span of all possible x(t), for each t while it falls."""
        return image_dimensions(self._space, self.successors)

    @cached_property
    def witness(self) -> Witness | None:
        if self.synchronizes:
            return None
        index = int((self.cyclic & ~self.in_sync_set).argmax())
        start = int(np.searchsorted(self._lasting, index))
        return Witness(self.state_at(index), self._way(start, start))

    @cached_property
    def restless_witness(self) -> Witness | None:
        """If it synchronizes but does not rest: a cycle whose first step moves its state."""
        if self.consensus or not self.synchronizes:
            return None
        start, mode = divmod(int(self._restless_edges.T.argmax()), len(self._moves))
        modes = (mode, *self._way(int(self._moves[mode, start]), start))
        return Witness(self.state_at(int(self._lasting[start])), modes)

    def to_networkx(self) -> networkx.DiGraph:
        """The whole graph, with states as nodes. At most 2,000,000 nodes.

        Each node has `cyclic` and `in_sync_set`. Each edge has `modes`, counted from 0.
        """
        return self._digraph(None, "use the `successors` array")

    def _targets(self, nodes: Array | slice) -> Array:
        return self.successors[:, nodes]

    def _attributes(self, nodes: Array | slice) -> dict[str, Array]:
        marks = {"in_sync_set": self.in_sync_set[nodes]} if self._space.has_sync_set else {}
        return {"cyclic": self.cyclic[nodes], **marks}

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
        return _adjacency_of(self._moves)

    @cached_property
    def _restless_edges(self) -> Array:
        """Which of `_moves` lie on a cycle and are no loops."""
        moving = self._moves != np.arange(len(self._lasting))
        if not moving.any():  # the usual consensus, which is thus spared loading SciPy
            return moving
        return moving & (self._component[self._moves] == self._component)

    @cached_property
    def _component(self) -> Array:
        """The strongly connected component of each lasting state."""
        from scipy.sparse.csgraph import connected_components

        with task("Finding components", blocking=True):
            return connected_components(self._adjacency, connection="strong")[1]

    def _way(self, start: int, end: int) -> tuple[int, ...]:
        """A shortest nonempty sequence of modes between two lasting states."""
        from scipy.sparse.csgraph import breadth_first_order

        with task("Finding a witness", blocking=True):
            order, before = breadth_first_order(self._adjacency, start)
        path = [end, int(order[(self._moves == end).any(axis=0)[order].argmax()])]
        while path[-1] != start:
            path.append(before.item(path[-1]))
        states = np.array(path[::-1])
        return tuple((self._moves[:, states[:-1]] == states[1:]).argmax(axis=0).tolist())


def _adjacency_of(moves: Array) -> Any:
    from scipy.sparse import csr_array

    modes, count = moves.shape
    starts = np.arange(0, modes * count + 1, modes, dtype=np.int32)
    edges = (np.ones(modes * count), moves.T.astype(np.int32, order="C").ravel(), starts)
    adjacency = csr_array(edges, shape=(count, count))
    adjacency.sum_duplicates()  # SciPy's search for components needs distinct edges
    return adjacency
