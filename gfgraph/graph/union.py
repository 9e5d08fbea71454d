"""The union graph of a network under arbitrary or Markov switching.

The verdicts are read from *nodes*. A node is a context of the `ModeChain`, which says what modes
may act next, together with a state. Its number is context · size + the state's index, so under
arbitrary switching the nodes are the states.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.lazy import cached_attempt, cached_property
from gfgraph.core.progress import progress_task
from gfgraph.core.results import Witness
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph.base import StateGraph, read_only
from gfgraph.graph.clusters import agreeing_agents
from gfgraph.graph.elimination import image_dimensions
from gfgraph.graph.markov_times import SteppedTimes, settled_pairs
from gfgraph.models.markov_chain import ModeChain, WorstCase

if TYPE_CHECKING:
    import networkx


class UnionGraph(StateGraph):
    """The graph with an edge x -> A_k x for every mode k. Get one from `transition_graph`.

    Everything is computed when first read. The arrays are read-only and go by state index. S is the
    set of states in which the agents agree. With `probabilities`, a sequence of modes always
    means an allowed one, though the graph may have other paths too.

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
        "trapped_first_mode",
        "consensus_almost_surely",
        "expected_time",
        "worst_start",
        "worst_first_mode",
    }
    """The names of the results that `analyze` may read from this graph."""

    @cached_property
    def successors(self) -> Array:
        """The read-only int64 array of successors, of the shape (modes, states).

        Entry (k, i) is the index that state index i steps to under mode k, counted from 0.
        """
        table = np.empty((self._dynamics.choices, self.size), np.int64)
        for mode in range(len(table)):
            table[mode] = self._dynamics.successor_table(mode)
        return read_only(table)

    @cached_property
    def cyclic(self) -> Array:
        """For each state index, whether some sequence of modes brings the state back to itself."""
        cyclic = np.zeros(self.size, bool)
        cyclic[self._late_states[self._on_cycle]] = True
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
    def consensus_almost_surely(self) -> bool:
        """Whether they come to rest in S with probability 1, if the modes are drawn at random."""
        if self.consensus or not self.synchronizes_almost_surely:
            return self.consensus
        return not self._restless_edges[:, self._attracting].any()

    @property
    def trapped_state(self) -> State | None:
        """A state from which agreement never lasts; None if the agents almost surely synchronize.

        The agents differ in it, and it lies in a strongly connected component that no allowed step
        leaves. If the probabilities forbid some steps, this may need `trapped_first_mode` first.
        """
        return None if self._trapped is None else self.state_at(self._trapped % self.size)

    @property
    def trapped_first_mode(self) -> int | None:
        """A first mode, from 0, with which `trapped_state` is trapped; None if any will do."""
        if self._trapped is None or len(self._chain.acting) == 1:
            return None
        return self._chain.acting[self._trapped // self.size][0]

    @property
    def expected_time(self) -> Fraction | None:
        """With `probabilities`, the greatest mean time to lasting agreement, if that is finite."""
        return self._worst_case.time

    @property
    def worst_start(self) -> State | None:
        """The least state that takes `expected_time`."""
        return self._worst_case.start

    @property
    def worst_first_mode(self) -> int | None:
        """Under a table of probabilities, the first mode, from 0, that goes with `worst_start`."""
        return self._worst_case.first_mode

    @cached_attempt
    def _worst_case(self) -> WorstCase:
        """The greatest mean `time` to lasting agreement, with its `start` and `first_mode`.

        Modes count from 0, and `first_mode` is 0 unless the probabilities are a table. All three
        are None without `probabilities`, or unless the agents agree almost surely. Raises
        `NotComputed` if the equations for the times are too many or too ill-conditioned.
        """
        if not (self.model.is_random and self.synchronizes_almost_surely):
            return WorstCase()
        times = SteppedTimes(self.successors, self.in_sync_set, self._chain)
        time, index, mode = times.worst_case()
        return WorstCase.if_finite(time, self.state_at(index), mode)

    @cached_property
    def _trapped(self) -> int | None:
        """The least node where agents differ in a strong component that no edge leaves, or None.

        A node is c · `size` + a state's index, where the row `_chain.acting[c]` holds the modes
        that may act next. Under arbitrary switching c is 0.
        """
        if self.synchronizes:
            return None
        apart = self._late_nodes[self._attracting & ~self.in_sync_set[self._late_states]]
        return int(apart[0]) if len(apart) else None

    def _is_trapped(self, state: State, first_mode: int | None = None) -> bool:
        """Return whether no allowed sequence of modes leads from `state` to lasting agreement.

        Agreement is lasting if no allowed sequence ends it. `first_mode`, counted from 0, fixes the
        mode that acts first. For None, it is enough that the answer is yes at the start of a run,
        or after some one mode has just acted; under arbitrary switching those are all alike.
        """
        from scipy.sparse.csgraph import breadth_first_order

        chain, index = self._chain, self.index_of(state)
        settled = settled_pairs(self.successors, self.in_sync_set, chain)
        staying = np.concatenate([settled[allowed].all(axis=0) for allowed in chain.acting])
        starts = [*range(index, len(staying), self.size)]
        if first_mode is not None:
            starts = [self._node_successors[first_mode, index]]
        with progress_task("Following a trapped state", blocking=True):
            adjacency = _adjacency_of(self._node_successors)
            reached = (breadth_first_order(adjacency, x, return_predecessors=False) for x in starts)
            return any(not staying[nodes].any() for nodes in reached)

    @property
    def synchronization_time(self) -> int | None:
        """The least T from which every orbit lies in S under all sequences, if there is one."""
        return self._eventual_image[1]

    @cached_property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree by a deadline under all sequences."""
        return agreeing_agents(self._space, self._late_states)

    @cached_property
    def dimensions(self) -> tuple[int, ...] | None:
        """The dimension of the affine span of all possible x(t), for t = 0, 1, ... while it falls.

        All starts and all sequences of modes count. The last entry holds for all later t. It is
        None if the probabilities forbid some mode to act first, or to follow some mode.
        """
        return None if self._chain.forbids else image_dimensions(self._space, self.successors)

    @cached_property
    def witness(self) -> Witness | None:
        """A `state` in which the agents differ, and `modes`, from 0, that bring it back to itself.

        It is None if the agents come to agree from every start, under every sequence of modes.
        """
        if self.synchronizes:
            return None
        start = int((self._on_cycle & ~self.in_sync_set[self._late_states]).argmax())
        return self._witness_along(start, self._shortest_modes(start, start))

    @cached_property
    def restless_witness(self) -> Witness | None:
        """A `state`, and `modes` from 0 that bring it back to itself, of which the first moves it.

        It shows that the agents need not come to rest, although they always come to agree. It is
        None if they always do both, or if they may fail to agree.
        """
        if self.consensus or not self.synchronizes:
            return None
        start, mode = divmod(int(self._restless_edges.T.argmax()), len(self._late_successors))
        modes = (mode, *self._shortest_modes(int(self._late_successors[mode, start]), start))
        return self._witness_along(start, modes)

    def _witness_along(self, start: int, edges: tuple[int, ...]) -> Witness:
        """Return the `Witness`, a state and modes, that follows a path of this graph.

        `start` is a position in `_late_nodes`, the nodes that a cycle leads to, and gives the
        state. `edges` has a mode, from 0, for each step. Where the probabilities forbid that mode,
        it is replaced by the one that acts in its place. That the path closes is not checked.
        """
        (context, index), modes = divmod(int(self._late_nodes[start]), self.size), []
        for edge in edges:
            modes.append(self._chain.acting[context][edge])
            context = self._chain.context_after[modes[-1]]
        return Witness(self.state_at(index), tuple(modes))

    def to_networkx(self) -> networkx.DiGraph:
        """Return the whole graph as a NetworkX graph whose nodes are tuples of coordinates.

        Each node has `cyclic` (some sequence of modes brings it back) and, if there are agents,
        `in_sync_set` (the agents agree in it). Each edge has `modes`, a tuple of the modes that
        take it, counted from 0. Raises `LimitError` past 2,000,000 nodes.
        """
        return self._digraph(None, "use the `successors` array")

    def _successors_by_mode(self, nodes: Array | slice) -> Array:
        return self.successors[:, nodes]

    def _attributes(self, nodes: Array | slice) -> dict[str, Array]:
        marks = {"in_sync_set": self.in_sync_set[nodes]} if self._space.has_sync_set else {}
        return {"cyclic": self.cyclic[nodes], **marks}

    @cached_property
    def _chain(self) -> ModeChain:
        return ModeChain(self.model)

    @cached_property
    def _node_successors(self) -> Array:
        """The array whose entry (k, i) is the node that node i steps to under mode k, from 0.

        A node is c · `size` + a state's index, where the row `_chain.acting[c]` holds the modes
        that may act next. If k may not, the allowed mode `_chain.acting[c][k]` acts in its place.
        Where no mode is ever forbidden, c is 0 and the array is `successors`.
        """
        if not self._chain.forbids:
            return self.successors
        after = self.successors + self.size * np.array(self._chain.context_after)[:, None]
        return np.hstack([after[acting] for acting in self._chain.acting])

    @cached_property
    def _eventual_image(self) -> tuple[Array, int | None]:
        """The pair (sorted array of the nodes that can occur arbitrarily late, time of agreement).

        The time is the least from which the agents agree for every start and allowed sequence of
        modes, or None if there is none. A node is c · `size` + a state's index, where the row
        `_chain.acting[c]` holds the modes that may act next. Under arbitrary switching c is 0.
        """
        inside = np.tile(self.in_sync_set, len(self._chain.acting))
        possible, step, time = np.arange(len(inside)), 0, None
        while True:
            if time is None and inside[possible].all():
                time = step
            image = np.zeros(len(inside), bool)
            for successor in self._node_successors:
                image[successor[possible]] = True
            if np.count_nonzero(image) == len(possible):
                return possible, time
            possible, step = np.flatnonzero(image), step + 1

    @property
    def _late_nodes(self) -> Array:
        """The sorted nodes that are reachable from a cycle."""
        return self._eventual_image[0]

    @property
    def _late_states(self) -> Array:
        """The index of the state of each of `_late_nodes`."""
        return self._late_nodes % self.size if self._chain.forbids else self._late_nodes

    @cached_property
    def _late_successors(self) -> Array:
        """`_node_successors` on `_late_nodes` alone, with each numbered by its position there."""
        number = np.zeros(self._node_successors.shape[1], np.int32)
        number[self._late_nodes] = np.arange(len(self._late_nodes))
        return np.stack([number[row[self._late_nodes]] for row in self._node_successors])

    @cached_property
    def _on_cycle(self) -> Array:
        """For each of `_late_nodes`, whether it lies on a cycle."""
        return (self._component[self._late_successors] == self._component).any(axis=0)

    @cached_property
    def _attracting(self) -> Array:
        """For each node that a cycle leads to, whether no edge leaves its strong component.

        It is a Boolean array in the order of `_late_nodes`, which lists those nodes.
        """
        component = self._component
        has_exit = np.zeros(len(component), bool)
        has_exit[component[(component[self._late_successors] != component).any(axis=0)]] = True
        return ~has_exit[component]

    @cached_property
    def _adjacency(self) -> Any:
        return _adjacency_of(self._late_successors)

    @cached_property
    def _restless_edges(self) -> Array:
        """A Boolean array that says which edges lie on a cycle and change the state.

        Entry (k, i) is for the edge of mode k from `_late_nodes[i]`; that array lists the nodes
        that a cycle leads to.
        """
        states = self._late_states
        moving = np.stack([states[row] != states for row in self._late_successors])
        if not moving.any():  # the usual consensus, which is thus spared loading SciPy
            return moving
        return moving & (self._component[self._late_successors] == self._component)

    @cached_property
    def _component(self) -> Array:
        """For each node that a cycle leads to, the number, from 0, of its strong component.

        It is an array in the order of `_late_nodes`, which lists those nodes.
        """
        from scipy.sparse.csgraph import connected_components

        with progress_task("Finding components", blocking=True):
            return connected_components(self._adjacency, connection="strong")[1]

    def _shortest_modes(self, start: int, end: int) -> tuple[int, ...]:
        """Return a shortest nonempty sequence of modes, counted from 0, from one node to another.

        `start` and `end` are positions in `_late_nodes`, the nodes that a cycle leads to. They may
        be equal. `end` must be reachable, which is not checked. The result may hold a mode that the
        probabilities forbid at that step; `_witness_along` turns it into the allowed one meant.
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
    """Return the SciPy sparse matrix of the graph with an edge i -> `moves[k, i]` for each k.

    `moves` has the shape (modes, n), and entries from 0 to n - 1. The result is an n x n
    `csr_array` of floats, whose entry (i, j) is the number of edges i -> j.
    """
    from scipy.sparse import csr_array

    modes, count = moves.shape
    starts = np.arange(0, modes * count + 1, modes, dtype=np.int32)
    edges = (np.ones(modes * count), moves.T.astype(np.int32, order="C").ravel(), starts)
    adjacency = csr_array(edges, shape=(count, count))
    adjacency.sum_duplicates()  # SciPy's search for components needs distinct edges
    return adjacency
