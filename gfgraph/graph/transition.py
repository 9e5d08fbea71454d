"""The transition graph of one map, held as flat arrays."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Set
from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.numbers.integers import check_integer, pluralize, split_power
from gfgraph.core.results import LISTED_STATES, Attractor, CycleCounts, Forest, NotComputed, Witness
from gfgraph.core.states import State
from gfgraph.core.typing import StateLike
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph import functional
from gfgraph.graph.base import StateGraph, read_only
from gfgraph.graph.clusters import agreeing_agents
from gfgraph.graph.trees import bare_cycles, forest_of
from gfgraph.models.stepping.affine import BLOCK_SIZE, index_blocks

if TYPE_CHECKING:
    import networkx


class TransitionGraph(StateGraph):
    """The graph with an edge from each state to its successor. Get one from `transition_graph`.

    Everything is computed when first read. The arrays are read-only and go by state index. S is the
    set of states in which the agents agree.

    Attributes:
        size: The number of states.
        network: The `Network` whose graph this is; None for a `FiniteMap`.
        model: The system in the form that gfgraph's own functions take.
        provides: The names of the results that `analyze` may read from this graph.
    """

    provides = StateGraph.provides | {
        *("cyclic_dimension", "cyclic_states", "cycles", "period", "attractors"),
        *("max_depth", "depths", "deepest_state", "trees", "garden_of_eden"),
        *("sync_set_invariant", "staying_states", "sync_set_depths", "synchronized_cycles"),
        "synchronizing_starts",
    }
    """The names of the results that `analyze` may read from this graph."""
    _listed: tuple[int, tuple[Attractor, ...]] = (0, ())
    """The latest limit of `attractors`, and its answer."""

    @cached_property
    def successor(self) -> Array:
        """For each state index, the index of the state that it steps to."""
        return read_only(self._dynamics.successor_table())

    @cached_property
    def depth(self) -> Array:
        """For each state index, the number of steps to a cycle."""
        return read_only(functional.depths_of(self.successor).astype(np.int64, copy=False))

    @cached_property
    def basin(self) -> Array:
        """For each state index, the least index on the cycle that the state reaches."""
        labels = np.zeros(self.size, np.int64)
        labels[self._cyclic] = self._cyclic[self._leaders]
        deepest = len(self.depths) - 1
        return read_only(functional.spread_from_cycles(self.successor, deepest, labels))

    @cached_property
    def stays_synchronized(self) -> Array:
        """For each state index, whether the state lies in W, so that its whole orbit lies in S."""
        return read_only(functional.never_leaving(self.successor, self.in_sync_set))

    @property
    def cycle_set(self) -> Set[State]:
        """The set C_A of the states on cycles, which makes them on demand, by rising index."""
        return _CycleSet(self)

    @cached_property
    def depths(self) -> tuple[int, ...]:
        """The number of states at each depth: entry k counts those exactly k steps from a cycle."""
        return tuple(np.bincount(self.depth).tolist())

    @property
    def cyclic_states(self) -> int:
        """The number of states that lie on cycles."""
        return self.depths[0]

    @cached_property
    def cycles(self) -> CycleCounts:
        """The number of cycles of each length, as a mapping by rising length."""
        return functional.count_cycles(self._leaders)

    @cached_property
    def trees(self) -> Forest:
        """The trees of transient states that hang on the cycles, up to isomorphism."""
        if self.cyclic_states == self.size:
            return bare_cycles(self.size)
        return forest_of(self.successor, self._cyclic)

    @cached_property
    def garden_of_eden(self) -> int:
        """The number of states without a predecessor; `NotComputed` past 2^24 states."""
        if self.size > AUTO_ENUMERATION_STATES:
            raise NotComputed("states without a predecessor are counted up to 2^24 states")
        has_predecessor = np.zeros(self.size, bool)
        for block in index_blocks(self.size):
            has_predecessor[self._step(block)] = True
        return self.size - int(np.count_nonzero(has_predecessor))

    @property
    def synchronizes(self) -> bool:
        """Whether the agents come to agree from every start, so that every cycle lies in S."""
        return self._first_cyclic_outside is None

    @cached_property
    def consensus(self) -> bool:
        """Whether, from every start, the agents come to agree and their values then stop changing.

        Under periodic switching the phase still moves on. Raises `NotComputed` if the map has no
        set S of states that count as agreeing.
        """
        if not self.synchronizes:
            return False
        phases, vectors = self._space.phases, self._space.vectors
        return list(self.cycles) == [phases] and (
            phases == 1
            or not any(((self._step(c) - c) % vectors).any() for c in self._cyclic_blocks())
        )

    @cached_property
    def synchronization_time(self) -> int | None:
        """The least T from which every orbit stays in S, where the agents agree; None if none is.

        Under periodic switching only starts at phase 0 count. Raises `NotComputed` if the map has
        no set S.
        """
        if not self.synchronizes:
            return None
        starts = self._space.vectors
        return functional.steps_until_inside(self.successor, starts, self.stays_synchronized)

    @cached_property
    def witness(self) -> Witness | None:
        """The least cyclic state outside S; None if the map synchronizes."""
        index = self._first_cyclic_outside
        return None if index is None else Witness(self.state_at(index))

    @cached_property
    def synchronized_cycles(self) -> CycleCounts:
        """The number of cycles of each length that lie wholly in S."""
        if self.synchronizes:
            return dict(self.cycles)
        return functional.count_cycles(self._leaders[self.stays_synchronized[self._cyclic]])

    @cached_property
    def sync_set_depths(self) -> tuple[int, ...]:
        """The number of states of S at each depth, with as many entries as `depths`."""
        counts = np.bincount(self.depth[self.in_sync_set], minlength=len(self.depths))
        return tuple(counts.tolist())

    @cached_property
    def staying_states(self) -> int:
        """The size of W, the set of states whose whole orbit lies in S."""
        return int(np.count_nonzero(self.stays_synchronized))

    @cached_property
    def synchronizing_starts(self) -> int:
        """The number of states whose cycle lies wholly in the set S, where the agents agree.

        Under periodic switching all phases count. Raises `NotComputed` if the map has no set S.
        """
        if self.synchronizes:
            return self.size
        staying = self.stays_synchronized
        return int(functional.spread_from_cycles(self.successor, self.max_depth, staying).sum())

    @property
    def sync_set_invariant(self) -> bool:
        """Whether every state of S steps to a state of S."""
        return self.staying_states == sum(self.sync_set_depths)

    @cached_property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree in every cyclic state."""
        return agreeing_agents(self._space, self._cyclic)

    def is_cyclic(self, indices: Iterable[int] | Array) -> Array:
        """Return a Boolean array that says whether each of some states lies on a cycle.

        Args:
            indices: The indices of the states. The result has their shape.

        Raises:
            InputError: Some entry is not an integer from 0 to `size - 1`.
        """
        return self.depth[self._checked_indices(indices)] == 0

    def stays(self, indices: Iterable[int] | Array) -> Array:
        """Return a Boolean array that says whether each of some states keeps its whole orbit in S.

        S is the set of states in which the agents agree.

        Args:
            indices: The indices of the states. The result has their shape.

        Raises:
            InputError: Some entry is not an integer from 0 to `size - 1`.
            NotComputed: The map has no set S.
        """
        return self.stays_synchronized[self._checked_indices(indices)]

    def predecessors(self, state: StateLike) -> tuple[State, ...]:
        """Return the states that step to a state, by rising index.

        Each call steps every state of the graph. Raises `InputError` if `state` is no state of it.

        Args:
            state: Its coordinates, or its index; for a map made from a dict, its key.
        """
        target = self._index(state, "predecessors")
        found = [block[self._step(block) == target] for block in index_blocks(self.size)]
        return tuple(self._space.states_at(np.concatenate(found)))

    def follow(self, index: int, steps: int) -> int:
        """Return the index of the state that is reached after some steps.

        Raises `InputError` unless both are integers from 0, and `index` is less than `size`.

        Args:
            index: The index of the start.
            steps: Any number of steps, since a cycle is gone round at most a few times.
        """
        index, left = self._checked_index(index), check_integer(steps, "steps")
        mark, since, patience = index, 0, 1
        while left:
            index, left, since = self._next(index), left - 1, since + 1
            if index == mark:
                left %= since
            elif since == patience:  # Brent's way to notice a cycle without storing the orbit
                mark, since, patience = index, 0, 2 * patience
        return index

    def to_networkx(
        self,
        *,
        basin: StateLike | None = None,
        around: Iterable[StateLike] | None = None,
        radius: int = 1,
    ) -> networkx.DiGraph:
        """Return the graph, or a part of it, as a NetworkX graph with state tuples as nodes.

        Each node has `depth` (its steps to a cycle), `cyclic`, and `basin` (the least index on its
        cycle). If there is a set S, where the agents agree, it also has `in_sync_set` and
        `stays_synchronized` (its whole orbit lies in S). If the coordinates have names, the graph's
        attribute `names` lists them.

        Args:
            basin: A state or its index. Keep the states that reach the same cycle.
            around: States or their indices. Keep the states near them.
            radius: How many edges from `around` count as near, in either direction.

        Raises:
            InputError: Both `basin` and `around` are given, `around` is empty, or a state is
                invalid.
            LimitError: There would be more than 2,000,000 nodes.
        """
        way = "ask for a part, with basin= or around=" if around is None else "use a smaller radius"
        return self._digraph(self._select_states(basin, around, radius), way)

    def _successors_by_mode(self, nodes: Array | slice) -> Array:
        return (self.successor[nodes] if isinstance(nodes, slice) else self._step(nodes))[None]

    def _attributes(self, nodes: Array | slice) -> dict[str, Array]:
        """Return the attributes of exported nodes by name, as arrays over the indices `nodes`.

        The keys are "depth" (steps to a cycle), "cyclic" and "basin" (the least index on the
        cycle). If there is a set S, where the agents agree, "in_sync_set" and "stays_synchronized"
        say whether the state, and whether its whole orbit, lies in S.
        """
        depth = self.depth[nodes]
        columns = {"depth": depth, "cyclic": depth == 0, "basin": self.basin[nodes]}
        if self._space.has_sync_set:
            columns["in_sync_set"] = self.in_sync_set[nodes]
            columns["stays_synchronized"] = self.stays_synchronized[nodes]
        return columns

    def _basin_of(self, index: int) -> Array:
        return np.flatnonzero(self.basin == self.basin[index])

    def attractors(self, limit: int) -> tuple[Attractor, ...]:
        """Return the cycles with the largest basins, each with its `length`, `basin` and `states`.

        `basin` is how many states reach the cycle. Ties go to the shorter cycle, and then to the
        one with the least state. `states` has up to 100 of them in the order of the steps, from the
        least on. Raises `InputError` unless `limit` is an integer from 0.

        Args:
            limit: The most cycles to list.
        """
        if (limit := check_integer(limit, "limit")) != self._listed[0]:
            self._listed = limit, self._list_attractors(limit)
        return self._listed[1]

    def _list_attractors(self, limit: int) -> tuple[Attractor, ...]:
        """Return the `limit` cycles that most states reach, or all if there are fewer; `limit` ≥ 0.

        They go by falling size of basin, then by rising length, then by least state. Each lists its
        states in the order of the steps, from the least one on, up to `LISTED_STATES` of them.
        """
        leaders, lengths, basins = self._cycle_table
        chosen = np.lexsort((lengths, -basins.astype(np.int64)))[:limit]
        steps = [leaders[chosen]]
        while len(steps) < min(LISTED_STATES, lengths[chosen].max(initial=0)):
            steps.append(self._step(steps[-1]))
        return tuple(
            Attractor(length, basin, tuple(self._space.states_at(indices[:length])))
            for length, basin, indices in zip(
                lengths[chosen].tolist(), basins[chosen].tolist(), np.array(steps).T, strict=True
            )
        )

    @cached_property
    def _cycle_table(self) -> tuple[Array, Array, Array]:
        """Three arrays with each cycle's least index, length and size of basin, by rising index."""
        leaders, lengths = np.unique(self.basin[self.depth == 0], return_counts=True)
        return leaders, lengths, np.bincount(self.basin)[leaders]

    @property
    def period(self) -> int:
        """The least common multiple of all cycle lengths."""
        return math.lcm(*self.cycles)

    @property
    def max_depth(self) -> int:
        """The most steps that any state takes to reach a cycle."""
        return len(self.depths) - 1

    @property
    def deepest_state(self) -> State:
        """The least state among those that are farthest from a cycle."""
        return self.state_at(int(self.depth.argmax()))

    @property
    def cyclic_dimension(self) -> int | None:
        """The d for which each phase has q^d cyclic states; None if their number is no power of q.

        q is the number of values of a coordinate, and there is one phase unless the switching is
        periodic. For matrices over GF(q), d is the dimension of the space of cyclic states.
        """
        count = max(self.cyclic_states // self._space.phases, 1)
        factor, exponent = split_power(count, self._space.base)
        return exponent if factor == 1 else None

    @cached_property
    def _cyclic(self) -> Array:
        """The sorted indices of the cyclic states."""
        return (self.depth == 0).nonzero()[0]

    @cached_property
    def _leaders(self) -> Array:
        """For each entry of `_cyclic`, the position there of the least state on its cycle."""
        return functional.cycle_leaders(functional.restricted(self.successor, self._cyclic))

    @cached_property
    def _first_cyclic_outside(self) -> int | None:
        """The least index of a cyclic state outside S, or None if there is none."""
        inside = self.in_sync_set[self._cyclic]
        first = inside.argmin()
        return None if inside[first] else int(self._cyclic[first])

    def _cyclic_blocks(self) -> Iterator[Array]:
        return (self._cyclic[i : i + BLOCK_SIZE] for i in range(0, len(self._cyclic), BLOCK_SIZE))

    def _step(self, indices: Array) -> Array:
        """Return the index of the successor of each of these indices."""
        return self.successor[indices]

    def _next(self, index: int) -> int:
        """Return the index of the successor of one index."""
        return self.successor.item(index)


class _CycleSet(Set[State]):
    """A view of a graph's cyclic states as a set of tuples, which stores none of them."""

    def __init__(self, graph: TransitionGraph) -> None:
        self._graph = graph

    def __len__(self) -> int:
        return self._graph.cyclic_states

    def __contains__(self, state: object) -> bool:
        """Return whether a tuple, list or array is a cyclic state. Anything else is no member."""
        entries = state.tolist() if isinstance(state, np.ndarray) else state
        space = self._graph._space
        if not isinstance(entries, tuple | list) or len(entries) != len(space.radices):
            return False
        for entry, radix in zip(entries, space.radices, strict=True):
            if not isinstance(entry, int | np.integer) or not 0 <= entry < radix:
                return False
        return bool(self._graph.is_cyclic([space.index_of(tuple(map(int, entries)))])[0])

    def __iter__(self) -> Iterator[State]:
        for block in self._graph._cyclic_blocks():
            yield from self._graph._space.states_at(block)

    def __repr__(self) -> str:
        if len(self) > 32:
            return f"<the {pluralize(len(self), 'cyclic state')}>"
        return "{" + ", ".join(map(str, self)) + "}"

    @classmethod
    def _from_iterable(cls, states: Iterable[Any]) -> frozenset[Any]:
        return frozenset(states)
