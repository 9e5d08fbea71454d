"""What both kinds of graph share: their states, and how those are named."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.integers import counted, shown, whole_number
from gfgraph.core.values.arrays import Array
from gfgraph.graph.maps import SystemStates, UserStates, read_only
from gfgraph.models.network import Network
from gfgraph.models.system import State, System, read_state

MAX_NETWORKX_NODES = 2_000_000


class StateGraph:
    network: Network | None
    """None for a `FiniteMap`."""
    system: System | None
    size: int
    """The number of states."""

    def __init__(self, states: SystemStates | UserStates, network: Network | None) -> None:
        self._states = states
        self.network, self.system, self.size = network, states.system, states.size

    @cached_property
    def in_sync_set(self) -> Array:
        """By index: whether the state lies in S."""
        return read_only(self._states.sync_table())

    def state_at(self, index: int) -> State:
        index = self._checked_index(index)
        return (index,) if self.system is None else self.system.state_at(index)

    def index_of(self, state: Any) -> int:
        """A network's state is read like a start of `orbit`."""
        if self.network is not None and self.system is not None:
            return self.system.index_of(read_state(self.network, self.system, state, "the state"))
        index = self._exact_index(state)
        if index is None:
            example = self.state_at(self.size - 1)
            raise InputError(f"{shown(state)} is not a state; the last one is {example}")
        return index

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {counted(self.size, 'state')}>"

    def _repr_svg_(self) -> str | None:
        return importlib.import_module("gfgraph.plot.notebook").graph_svg(self)

    def _exact_index(self, state: Any) -> int | None:
        """The index of a state that is written as `state_at` writes it, else None."""
        entries = state.tolist() if isinstance(state, np.ndarray) else state
        radices = self._states.radices
        if not isinstance(entries, tuple | list) or len(entries) != len(radices):
            return None
        index = 0
        for entry, radix in zip(entries, radices, strict=True):
            if not isinstance(entry, int | np.integer) or not 0 <= entry < radix:
                return None
            index = index * radix + int(entry)
        return index

    def _checked_index(self, index: Any, what: str = "a state's index") -> int:
        number = whole_number(index, what)
        if number >= self.size:
            raise InputError(f"{what} must be less than {self.size:,}, not {shown(number)}")
        return number

    def _checked_indices(self, indices: Iterable[int] | Array) -> Array:
        array = np.asarray(indices)
        if array.dtype != np.int64:
            if array.size and array.dtype.kind not in "iu":
                raise InputError(f"indices must be integers, not {shown(indices)}")
            array = array.astype(np.int64)
        if np.count_nonzero(array.view(np.uint64) >= self.size):
            raise InputError(f"indices must lie between 0 and {self.size - 1:,}")
        return array


def require_few_nodes(count: int, way_forward: str) -> None:
    if count > MAX_NETWORKX_NODES:
        raise LimitError(
            f"a NetworkX graph takes about 1 kB a node and is limited to {MAX_NETWORKX_NODES:,} "
            f"nodes, but this one would have at least {count:,}; {way_forward}"
        )
