"""What both kinds of graph share: their states, how those are named, and NetworkX."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Set
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from gfgraph.core.display import display
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.integers import check_integer, format_value, pluralize
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State
from gfgraph.core.typing import StateLike
from gfgraph.core.values.arrays import Array
from gfgraph.models import Model, network_of
from gfgraph.models.base import Dynamics
from gfgraph.models.markov_chain import ModeChain

if TYPE_CHECKING:
    import networkx

MAX_NETWORKX_NODES = 2_000_000


class StateGraph(StablePickle, ABC):
    """The base of `TransitionGraph` and `UnionGraph`, which numbers the states and selects parts.

    It carries its model for those who show it, and itself reads only the dynamics.
    """

    provides: ClassVar[frozenset[str]] = frozenset(
        {"synchronizes", "consensus", "synchronization_time", "final_clusters", "witness"}
    )
    """The names of the results that `analyze` may read from this graph."""

    def __init__(
        self, model: Model, max_memory: int | None = None, dynamics: Dynamics | None = None
    ) -> None:
        """Prepare the graph, and enumerate nothing yet.

        Args:
            model: The system.
            max_memory: The bytes that the graph may take; None for a safe share of what is free.
            dynamics: The result of `model.dynamics()`, if the caller has it already.
        """
        self.model = model
        """The system in the form that gfgraph's own functions take."""
        self._dynamics, self._max_memory = dynamics or model.dynamics(), max_memory
        self._space = self._dynamics.space
        self.network = network_of(model)
        """The `Network` whose graph this is; None for a `FiniteMap`."""
        self.size = self._space.size
        """The number of states."""

    @cached_property
    def in_sync_set(self) -> Array:
        """For each state index, whether the state lies in S, where the agents agree."""
        return read_only(self._dynamics.sync_table())

    def state_at(self, index: int) -> State:
        """Return the state that has an index, as a tuple. The first entry is the most significant.

        Under periodic switching the tuple starts with the phase. With delays it holds x(t), x(t-1),
        ... in turn.

        Args:
            index: A number from 0 to `size - 1`. Anything else raises `InputError`.
        """
        return self._space.state_at(self._checked_index(index))

    def index_of(self, state: StateLike) -> int:
        """Return the index of a state, from 0 to `size - 1`. The first entry is most significant.

        Raises `InputError` if `state` is no state of this system. Over GF(p) and Z/n, integers out
        of range are reduced.

        Args:
            state: Its coordinates, or for a map made from a dict, its key. With delays it is x(t),
                x(t-1), ... in turn, or one vector for a constant history. Under periodic switching
                the phase is 0, unless one more entry before the whole history gives it.
        """
        return self._space.index_of(self._space.read(state, "the state"))

    def __repr__(self) -> str:
        return f"<{self._public_name}: {pluralize(self.size, 'state')}>"

    @property
    def _public_name(self) -> str:
        return "UnionGraph" if self.model.branching else "TransitionGraph"

    def _values(self) -> dict[str, Any]:
        return {"network": self.model.source, "max_memory": self._max_memory}

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> Any:
        source, memory = values["network"], values["max_memory"]
        return sys.modules["gfgraph"].transition_graph(source, max_memory=memory)

    def _repr_svg_(self) -> str | None:
        return display("graph_svg", self)

    @abstractmethod
    def _successors_by_mode(self, nodes: Array | slice) -> Array:
        """Return an array whose entry (k, i) is the successor of index `nodes[i]` under mode k."""

    @abstractmethod
    def _attributes(self, nodes: Array | slice) -> dict[str, Array]:
        """Return by name the attributes of exported nodes, as arrays over the indices `nodes`."""

    def _basin_of(self, index: int) -> Array:
        """Return the sorted indices of the states that reach the same cycle as this one."""
        raise InputError("under arbitrary switching a state has no one basin; use `around`")

    def _select_states(
        self, basin: StateLike | None, around: Iterable[StateLike] | None, radius: int
    ) -> Array | None:
        """Return the sorted indices of the states in a part of the graph; None for the whole.

        Raises `InputError` if both `basin` and `around` are given, if `around` is empty, if a state
        is invalid, or for `basin` under arbitrary switching.

        Args:
            basin: A state or its index, to keep the states that reach the same cycle; or None.
            around: States or their indices, to keep the states near them; or None.
            radius: How many edges from `around` count as near, in either direction.
        """
        if basin is not None and around is not None:
            raise InputError("give either `basin` or `around`, not both")
        if around is None:
            return None if basin is None else self._basin_of(self._index(basin, "basin"))
        centres = list(around) if isinstance(around, Iterable) else []
        if not centres:
            raise InputError(f"around needs a non-empty list of states, not {format_value(around)}")
        near = np.zeros(self.size, bool)
        near[[self._index(state, "around") for state in centres]] = True
        for _ in range(check_integer(radius, "radius")):
            before = near.copy()
            for successor in self._successors_by_mode(slice(None)):
                near |= before[successor]
                near[successor[before]] = True
            if np.array_equal(near, before):
                break
        return np.flatnonzero(near)

    def _digraph(self, nodes: Array | None, way_forward: str) -> networkx.DiGraph:
        """Return the NetworkX graph on the states with the indices `nodes`, or on all for None.

        `nodes` is a flat array without repeats. The graph's nodes are tuples of coordinates, with
        the attributes that `to_networkx` describes. Edges that leave `nodes` are left out. Under
        arbitrary switching each edge has `modes`, a tuple of those that take it, counted from 0.
        Past 2,000,000 nodes it raises a `LimitError` that ends with the advice `way_forward`.
        """
        import networkx

        count = self.size if nodes is None else len(nodes)
        if count > MAX_NETWORKX_NODES:
            raise LimitError(
                f"a NetworkX graph takes about 1 kB a node and is limited to "
                f"{MAX_NETWORKX_NODES:,} nodes, but this one would have {count:,}; {way_forward}"
            )
        nodes = np.arange(count) if nodes is None else nodes
        states = dict(zip(nodes.tolist(), self._space.states_at(nodes), strict=True))
        columns, digraph = self._attributes(nodes), networkx.DiGraph()
        digraph.graph.update(self._graph_attributes())
        rows = zip(states.values(), *(c.tolist() for c in columns.values()), strict=True)
        digraph.add_nodes_from((at, dict(zip(columns, row, strict=True))) for at, *row in rows)
        branching = self.model.branching
        for state, targets in zip(
            states.values(), self._successors_by_mode(nodes).T.tolist(), strict=True
        ):
            for target in filter(states.__contains__, dict.fromkeys(targets)):
                if branching:
                    modes = tuple(mode for mode, other in enumerate(targets) if other == target)
                    digraph.add_edge(state, states[target], modes=modes)
                else:
                    digraph.add_edge(state, states[target])
        return digraph

    def _graph_attributes(self) -> dict[str, Any]:
        """Return the attributes of the whole graph for an export, as for `networkx.Graph.graph`.

        If the coordinates have names, "names" is a tuple with one for each entry of a state, phase
        and history included. If the probabilities forbid some sequences of modes, "comment" is a
        sentence that says which. The dict has no other keys, and may be empty.
        """
        space = self._space
        attributes: dict[str, Any] = {}
        if space.names:
            earlier = [
                f"{name}(t-{lag})" for lag in range(1, space.history) for name in space.names
            ]
            phase = ["phase"] if space.phased else []
            attributes["names"] = (*phase, *space.names, *earlier)
        if self.model.branching and (caution := ModeChain(self.model).caution):
            attributes["comment"] = caution
        return attributes

    def _index(self, state: StateLike, what: str) -> int:
        """Return the index of a state that a user gave by its coordinates, or as a bare index.

        For a map made from a dict, a bare integer is a key of that dict and not an index. Raises
        `InputError` if there is no such state; for a bad index, it names the argument `what`.
        """
        if isinstance(state, Iterable) or self._space.labels:
            return self.index_of(state)
        return self._checked_index(state, f"an index in `{what}`")

    def _checked_index(self, index: Any, what: str = "a state's index") -> int:
        """Return a user's state index as an int, after checking that it is 0 to `size - 1`.

        Anything else raises an `InputError`, which calls the value `what`.
        """
        number = check_integer(index, what)
        if number >= self.size:
            raise InputError(f"{what} must be less than {self.size:,}, not {format_value(number)}")
        return number

    def _checked_indices(self, indices: Iterable[int] | Array) -> Array:
        """Return a user's state indices as an int64 array of the same shape.

        Raises:
            InputError: Some entry is not an integer from 0 to `size - 1`.
        """
        try:
            array = np.asarray([*indices] if isinstance(indices, Set | Iterator) else indices)
        except ValueError:
            raise InputError(f"indices must be integers, not {format_value(indices)}") from None
        if array.dtype != np.int64:
            if array.size and array.dtype.kind not in "iu":
                raise InputError(f"indices must be integers, not {format_value(indices)}")
            array = array.astype(np.int64)
        if np.count_nonzero(array.view(np.uint64) >= self.size):
            raise InputError(f"indices must lie between 0 and {self.size - 1:,}")
        return array


def read_only(array: Array) -> Array:
    """Make an array read-only, and return it."""
    array.setflags(write=False)
    return array
