"""Read a NetworkX graph as numbered agents and the links between them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from gfgraph.analysis import Topology
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.other_libraries import agent_order
from gfgraph.models.protocol import with_default_weights

_NAMED_AGENTS = 12


class Wiring(NamedTuple):
    """The agents of a graph, numbered from 0, and which of them may hear which."""

    nodes: tuple[Hashable, ...]
    """The node of each agent: by rising number if all are integers, else in the graph's order."""
    hears: Array
    """n x n booleans: entry (i, j) says that agent i may use the state of agent j."""
    notes: tuple[Note, ...]
    """The remarks on how the input was read, such as the warning that weights are not used."""

    @property
    def names(self) -> tuple[str, ...] | None:
        """The nodes as names for the agents; None if they merely count them, from 0 or from 1."""
        counting = [tuple(range(first, first + len(self.nodes))) for first in (0, 1)]
        return None if self.nodes in counting else tuple(map(str, self.nodes))

    def format_agents(self, agents: Sequence[int]) -> str:
        """Return the nodes of these agents (from 0) as text like `{'a', 'b'}`, for a message.

        Past 12 agents, the rest are left out and the total is given.
        """
        names = [format_value(self.nodes[agent], 30) for agent in agents[:_NAMED_AGENTS]]
        more = f", … ({len(agents):,} in all)" if len(agents) > _NAMED_AGENTS else ""
        return f"{{{', '.join(names)}{more}}}"


def wiring_of(graph: Any, purpose: str | None) -> Wiring:
    """Return the agents and links of a NetworkX graph or a `Topology`.

    An edge j -> i lets agent i hear j, an undirected edge goes both ways, and each agent hears
    itself. Agents are numbered by rising node if all nodes are integers, and else in the graph's
    order. Weights are ignored, with a warning in `notes` that names the `purpose` for which the
    graph is read: "design" or "sweep". It is None for a caller that does read the weights.

    Raises:
        InputError: `graph` is neither, or has no nodes.
        LimitError: It has more than `MAX_DIMENSION` nodes.
    """
    import networkx as nx

    if isinstance(graph, Topology):
        graph = graph.graph
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"a topology must be a NetworkX graph, not {format_value(graph)}; make one with "
            "networkx.DiGraph([(0, 1), (1, 2)])"
        )
    if not len(graph):
        raise InputError("the topology has no agents")
    check_agent_limit(len(graph))
    nodes = agent_order(graph)
    agents = {node: agent for agent, node in enumerate(nodes)}
    hears = np.eye(len(nodes), dtype=bool)
    for speaker, listeners in graph.adjacency():
        hears[[agents[listener] for listener in listeners], agents[speaker]] = True
    return Wiring(tuple(nodes), hears, tuple(_reading_warnings(graph, purpose)))


def _reading_warnings(graph: Any, purpose: str | None) -> Iterator[Note]:
    """Yield the warnings about a NetworkX graph: from reading its file, and on ignored weights.

    The former are the `Note`s in `graph.graph["notes"]` that are warnings. `purpose` is the work
    that ignores the weights, "design" or "sweep", or None if they are used. Unless it is None, one
    more note, with the code "weights_ignored", names the first edge with a weight other than 1.
    Many programs write that 1 on every edge of a plain graph.
    """
    # A user's own graph may hold anything under this key.
    if isinstance(notes := graph.graph.get("notes"), tuple):
        yield from (note for note in notes if isinstance(note, Note) and note.warning)
    for source, target, data in graph.edges(data=True) if purpose else ():
        weight = data.get("weight", 1)
        if isinstance(weight, Real) and weight == 1:
            continue
        edge = f"edge from {format_value(source, 30)} to {format_value(target, 30)}"
        if "file" in graph.graph:
            line = f", line {data['line']}" if "line" in data else ""
            edge = f"In {graph.graph['file']}{line}, the {edge}"
            advice = "run `gfgraph analyze` on the file"
        else:
            edge, advice = f"The {edge}", "pass the graph to `Network` and `analyze` that"
        if purpose == "design":
            keep = "add --keep-weights" if "file" in graph.graph else "pass keep_weights=True"
            advice += f"; to find a protocol's gain for them, {keep}"
        message = (
            f"{edge} has the weight {format_value(weight, 30)}, but the {purpose} does not use the "
            "graph's weights: it takes every edge as a link and chooses its own. Its result need "
            f"not hold for your weights. For the network with those, {advice}."
        )
        yield Note("weights_ignored", message, warning=True)
        return


def read_weights(graph: Any, wiring: Wiring, reader: ElementReader) -> Array:
    """Return the edge weights of a NetworkX graph as an n x n array over the field of `reader`.

    `wiring` must have been made from `graph`, and numbers the agents. Entry (i, j) is the weight of
    the edge j -> i: 1 if it states none, and 0 if there is no such edge. The diagonal is 0, since a
    loop adds nothing to Σ_j a_ij (x_j - x_i). Reducing a weight mod p adds to `reader.notes`. Raise
    `InputError` for a multigraph, a `Topology`, or a weight that cannot be read as an element.
    """
    if isinstance(graph, Topology):
        raise InputError("a Topology has no weights to keep; give a weighted NetworkX graph")
    for source, target, data in graph.edges(data=True):
        if isinstance(data.get("weight"), str) and "file" in graph.graph:
            line = f", line {data['line']}" if "line" in data else ""
            raise InputError(
                f"{graph.graph['file']}{line}: the edge from {format_value(source)} to "
                f"{format_value(target)} has the weight {format_value(data['weight'])}, but needs "
                "one integer"
            )
    weights = reader.matrix(with_default_weights(graph, wiring.nodes), "the weights").copy()
    np.fill_diagonal(weights, 0)
    return weights


def check_agent_limit(count: int) -> None:
    """Raise `LimitError` if a topology of `count` agents is too large for a network."""
    if count > MAX_DIMENSION:
        raise LimitError(
            f"the topology has {format_value(count)} agents and the limit is {MAX_DIMENSION:,}"
        )
