"""Make NetworkX graphs from the flat arrays."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import networkx
import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.graph.base import require_few_nodes
from gfgraph.graph.parts import Graph, attributes_of, chosen_states
from gfgraph.models.system import State

if TYPE_CHECKING:
    from gfgraph.graph.transition import TransitionGraph
    from gfgraph.graph.union import UnionGraph


def transition_digraph(
    graph: TransitionGraph, basin: Any, around: Iterable[Any] | None, radius: int
) -> networkx.DiGraph:
    nodes = chosen_states(graph, basin, around, radius)
    if nodes is None:
        require_few_nodes(graph.size, "ask for a part, with basin= or around=")
        nodes = np.arange(graph.size)
    smaller = "ask for a part, with around=" if around is None else "use a smaller radius"
    require_few_nodes(len(nodes), smaller)
    digraph, states = _with_nodes(graph, nodes)
    targets = graph._step(nodes)
    places = np.searchsorted(nodes, targets) % len(nodes)
    kept = np.flatnonzero(nodes[places] == targets)
    edges = zip(kept.tolist(), places[kept].tolist(), strict=True)
    digraph.add_edges_from((states[source], states[target]) for source, target in edges)
    return digraph


def union_digraph(graph: UnionGraph) -> networkx.DiGraph:
    require_few_nodes(graph.size, "use the `successors` array")
    digraph, states = _with_nodes(graph, np.arange(graph.size))
    for state, targets in zip(states, graph.successors.T.tolist(), strict=True):
        for target in dict.fromkeys(targets):
            modes = tuple(mode for mode, other in enumerate(targets) if other == target)
            digraph.add_edge(state, states[target], modes=modes)
    return digraph


def _with_nodes(graph: Graph, nodes: Array) -> tuple[networkx.DiGraph, list[State]]:
    states, columns = graph._states.states_at(nodes), attributes_of(graph, nodes)
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    digraph = networkx.DiGraph()
    digraph.add_nodes_from(
        zip(states, (dict(zip(columns, row, strict=True)) for row in rows), strict=True)
    )
    return digraph, states
