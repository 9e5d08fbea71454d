"""Read a topology, which says who hears whom, from a `.edges`, GraphML or DOT file."""

from __future__ import annotations

import re
from pathlib import PurePath
from typing import TYPE_CHECKING

from gfgraph.build.wiring import check_agent_limit
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.files import PathLike, path_text
from gfgraph.core.numbers.integers import check_integer, pluralize
from gfgraph.io.readers.graphs.edge_lists import edge_list_graph
from gfgraph.io.readers.graphs.edges import ParsedGraph, stated_weight
from gfgraph.io.readers.graphs.graph_files import dot_topology, graphml_graph
from gfgraph.io.readers.source import decode, read_bytes
from gfgraph.notation.places import prefix_errors

if TYPE_CHECKING:
    import networkx as nx

MAX_TOPOLOGY_BYTES = 16 * 2**20

_PARSERS = {
    ".edges": edge_list_graph,
    ".graphml": graphml_graph,
    ".dot": dot_topology,
    ".gv": dot_topology,
}
_NUMBER = re.compile("0|[1-9][0-9]{0,17}")


def is_topology_file(path: PathLike) -> bool:
    """Return whether `path` ends in .edges, .graphml, .dot or .gv."""
    return PurePath(path_text(path)).suffix.lower() in _PARSERS


def read_topology(path: PathLike, *, agents: int | None = None) -> nx.DiGraph:
    """Read a graph of agents, in which an edge j -> i says that i uses the state of j.

    Args:
        path: A `.edges`, `.graphml`, `.dot` or `.gv` file.
        agents: How many agents there must be, or None for any number. A `.edges` file of numbers
            counts them from 1, and need not mention them all.

    Returns:
        The graph, whose nodes are integers if the file's names all are, and text otherwise. An
        undirected edge becomes one in each direction. An edge to which the file gives a weight has
        the attribute `weight`: an integer, not reduced to any field, or else text. It also has
        `line`, its line in the file, where that is known. The graph's attribute "file" is the path,
        and "notes" holds the warnings about the reading.

    Raises:
        InputError: The file has another ending, cannot be read, is malformed, or has no agents or
            another number than `agents`.
        LimitError: It is larger than `MAX_TOPOLOGY_BYTES`, or has more than `MAX_DIMENSION` agents.
    """
    import networkx as nx

    if agents is not None:
        agents = check_integer(agents, "agents", least=1)
    with prefix_errors(path := path_text(path)):
        parsed = _parse(path, agents or 0)
        names = list(parsed.nodes)
        check_agent_limit(len(names))
        if not names:
            raise InputError("the topology has no agents")
        if agents not in (None, len(names)):
            raise InputError(f"it has {pluralize(len(names), 'agent')}, not the {agents} given")
    numbered = all(map(_NUMBER.fullmatch, names))
    nodes: dict[str, int | str] = {name: int(name) if numbered else name for name in names}
    graph = nx.DiGraph(file=path, notes=parsed.notes)
    graph.add_nodes_from(nodes.values())
    links = [(nodes[edge.source], nodes[edge.target], edge) for edge in parsed.edges]
    links += [(j, i, edge) for i, j, edge in links if edge.both_ways and i != j]
    graph.add_edges_from(sorted(link[:2] for link in links))
    for source, target, edge in links:
        if edge.attributes and (weight := stated_weight(edge)) is not None:
            _set_weight(graph.edges[source, target], weight, edge.line)
    return graph


def _set_weight(attributes: dict[str, int | str], weight: int | str, line: int) -> None:
    """Record a weight in the `attributes` of an edge, with its `line` unless that is 0.

    Two different weights for one edge become text, such as "2 and 3".
    """
    earlier = attributes.setdefault("weight", weight)
    if earlier != weight:
        attributes["weight"] = f"{earlier} and {weight}"[:200]
    if line:
        attributes.setdefault("line", line)


def _parse(path: str, least_agents: int) -> ParsedGraph:
    """Return the nodes and edges of the `.edges`, `.graphml`, `.dot` or `.gv` file at `path`.

    A `.edges` file of numbers gets the nodes "1" to "n", where n is its largest number or
    `least_agents`, whichever is greater.

    Raises:
        InputError: The ending is another, the file is unreadable or malformed, or such a list of
            numbers has an agent 0.
        LimitError: The file is larger than `MAX_TOPOLOGY_BYTES`, or n is above `MAX_DIMENSION`.
    """
    if not is_topology_file(path):
        raise InputError(f"the name of a topology must end with one of {', '.join(_PARSERS)}")
    data = read_bytes(path)
    if len(data) > MAX_TOPOLOGY_BYTES:
        raise LimitError(
            f"a topology may take {MAX_TOPOLOGY_BYTES // 2**20} MiB at most; in Python, pass the "
            "NetworkX graph itself"
        )
    suffix = PurePath(path).suffix.lower()
    graph = _PARSERS[suffix](decode(data))
    if suffix != ".edges" or not all(re.fullmatch("[0-9]{1,18}", node) for node in graph.nodes):
        return graph
    edges = graph.edges
    if any(node.startswith("0") for node in graph.nodes):
        edges = [e._replace(source=str(int(e.source)), target=str(int(e.target))) for e in edges]
        for edge in edges:
            if "0" in edge[:2]:
                raise InputError(f"line {edge.line}: agents count from 1, so there is no agent 0")
    count = max([least_agents, *map(int, graph.nodes)])
    check_agent_limit(count)
    return ParsedGraph({str(agent + 1): {} for agent in range(count)}, edges, graph.notes)
