"""Read a NetworkX graph as agents and links."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gfgraph.analysis import Topology
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import shown
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.objects import agent_order

_NAMED_AGENTS = 12


class Wiring(NamedTuple):
    nodes: tuple[Hashable, ...]
    """The node of each agent: by rising number if all are integers, else in the graph's order."""
    hears: Array
    """n x n booleans: entry (i, j) says that agent i may use the state of agent j."""

    @property
    def names(self) -> tuple[str, ...] | None:
        """None if the nodes merely count the agents, from 0 or from 1."""
        counting = [tuple(range(first, first + len(self.nodes))) for first in (0, 1)]
        return None if self.nodes in counting else tuple(map(str, self.nodes))

    def named(self, agents: Sequence[int]) -> str:
        """The set of their nodes, for a message."""
        names = [shown(self.nodes[agent], 30) for agent in agents[:_NAMED_AGENTS]]
        more = f", … ({len(agents):,} in all)" if len(agents) > _NAMED_AGENTS else ""
        return f"{{{', '.join(names)}{more}}}"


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
