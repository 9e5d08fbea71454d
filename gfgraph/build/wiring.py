"""Read a NetworkX graph as agents and links."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from gfgraph.analysis import Topology
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import shown
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.objects import agent_order


class Wiring(NamedTuple):
    nodes: tuple[Hashable, ...]
    """The node of each agent: by rising number if all are integers, else in the graph's order."""
    hears: Array
    """n x n booleans: entry (i, j) says that agent i may use the state of agent j."""


def wiring_of(graph: Any) -> Wiring:
    """An edge j -> i lets i hear j, an undirected edge goes both ways, and each hears itself."""
    import networkx as nx

    if isinstance(graph, Topology):
        graph = graph.graph
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"a topology must be a NetworkX graph, not {shown(graph)}; make one with "
            "networkx.DiGraph([(0, 1), (1, 2)])"
        )
    if not len(graph):
        raise InputError("the topology has no agents")
    require_few_agents(len(graph))
    nodes = agent_order(graph)
    agents = {node: agent for agent, node in enumerate(nodes)}
    hears = np.eye(len(nodes), dtype=bool)
    for speaker, listeners in graph.adjacency():
        hears[[agents[listener] for listener in listeners], agents[speaker]] = True
    return Wiring(tuple(nodes), hears)


def require_few_agents(count: int) -> None:
    if count > MAX_DIMENSION:
        raise LimitError(
            f"the topology has {shown(count)} agents and the limit is {MAX_DIMENSION:,}"
        )
