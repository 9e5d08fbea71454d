"""The part of a graph that is exported, as arrays that both kinds of graph can give."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import readable, shown
from gfgraph.core.values.arrays import Array
from gfgraph.graph import TransitionGraph, UnionGraph
from gfgraph.graph.memory import shortfall
from gfgraph.graph.parts import attributes_of, chosen_states, successor_rows

_BYTES_PER_STATE = 48


@dataclass(frozen=True)
class Subgraph:
    graph: TransitionGraph | UnionGraph
    chosen: Array | None
    """The sorted indices of the states that are kept; None for all."""

    @property
    def size(self) -> int:
        return self.graph.size if self.chosen is None else len(self.chosen)

    @property
    def name(self) -> str | None:
        return None if self.graph.network is None else self.graph.network.name

    @property
    def modes(self) -> int | None:
        """How many there are, under arbitrary switching."""
        return len(self.graph.system.matrices) if isinstance(self.graph, UnionGraph) else None

    @property
    def radices(self) -> tuple[int, ...]:
        """`numpy.unravel_index(index, radices)` is the state with that index."""
        return tuple(entry + 1 for entry in self.graph.state_at(self.graph.size - 1))

    def indices(self, start: int = 0, stop: int | None = None) -> Array:
        if self.chosen is not None:
            return self.chosen[start:stop]
        return np.arange(start, self.size if stop is None else min(stop, self.size))

    def targets(self, nodes: Array | slice) -> Array:
        """Entry (k, i) is the successor of `nodes[i]` under mode k."""
        return successor_rows(self.graph)[:, nodes]

    def labels(self, nodes: Array) -> list[str]:
        """States in brackets, so that a spreadsheet does not take 1,234 for a number."""
        radices = self.radices
        pattern = "(" + ",".join(["%d"] * len(radices)) + ")"
        digits = (column.tolist() for column in np.unravel_index(nodes, radices))
        return [pattern % state for state in zip(*digits, strict=True)]

    def attributes(self, nodes: Array | slice) -> dict[str, Array]:
        return attributes_of(self.graph, nodes)


def subgraph(graph: Any, basin: Any, around: Iterable[Any] | None, radius: int) -> Subgraph:
    if not isinstance(graph, TransitionGraph | UnionGraph):
        raise InputError(f"export takes the result of transition_graph, not {shown(graph)}")
    check_memory(graph.size, None)
    return Subgraph(graph, chosen_states(graph, basin, around, radius))


def check_memory(states: int, max_memory: int | None) -> None:
    """Even a part is cut from the arrays of the whole graph."""
    reason = shortfall(_BYTES_PER_STATE * states, max_memory)
    if reason is not None:
        raise LimitError(
            f"an export from {readable(states)} states {reason}; `orbit` and the compact view of "
            "`draw` work at any size"
        )
