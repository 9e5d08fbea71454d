"""Choose a part of a graph, and describe its states. NetworkX graphs and exports share this."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown, whole_number
from gfgraph.core.values.arrays import Array
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.union import UnionGraph

Graph = TransitionGraph | UnionGraph


def successor_rows(graph: Graph) -> Array:
    """One row for each mode."""
    return graph.successors if isinstance(graph, UnionGraph) else graph.successor[np.newaxis]


def chosen_states(
    graph: Graph, basin: Any, around: Iterable[Any] | None, radius: int
) -> Array | None:
    """The sorted indices of the states to keep; None for all."""
    if basin is not None and around is not None:
        raise InputError("give either `basin` or `around`, not both")
    if around is not None:
        return _near(graph, around, whole_number(radius, "radius"))
    if basin is None:
        return None
    if isinstance(graph, UnionGraph):
        raise InputError("under arbitrary switching a state has no one basin; use `around`")
    index = _index(graph, basin, "basin")
    return np.flatnonzero(graph.basin == graph.basin[index])


def attributes_of(graph: Graph, nodes: Array | slice) -> dict[str, Array]:
    if isinstance(graph, UnionGraph):
        return {"cyclic": graph.cyclic[nodes], "in_sync_set": graph.in_sync_set[nodes]}
    depth = graph.depth[nodes]
    columns = {"depth": depth, "cyclic": depth == 0, "basin": graph.basin[nodes]}
    if graph._states.has_sync_set:
        columns["in_sync_set"] = graph.in_sync_set[nodes]
        columns["stays_synchronized"] = graph.stays_synchronized[nodes]
    return columns


def _index(graph: Graph, state: Any, what: str) -> int:
    """The index of a state, which may be given by its index."""
    if isinstance(state, Iterable):
        return graph.index_of(state)
    return graph._checked_index(state, f"an index in `{what}`")


def _near(graph: Graph, around: Iterable[Any], radius: int) -> Array:
    centres = list(around) if isinstance(around, Iterable) else []
    if not centres:
        raise InputError(f"around needs a non-empty list of states, not {shown(around)}")
    indices = [_index(graph, state, "around") for state in centres]
    rows, near = successor_rows(graph), np.zeros(graph.size, bool)
    near[indices] = True
    for _ in range(radius):
        before = near.copy()
        for successor in rows:
            near |= before[successor]
            near[successor[before]] = True
        if np.array_equal(near, before):
            break
    return np.flatnonzero(near)
