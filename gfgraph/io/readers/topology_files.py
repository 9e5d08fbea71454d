"""Read who hears whom from a `.edges`, GraphML or DOT file."""

from __future__ import annotations

import re
from collections.abc import Hashable
from pathlib import PurePath
from typing import TYPE_CHECKING

from gfgraph.build.wiring import require_few_agents
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.files import PathLike, path_text
from gfgraph.core.numbers.integers import counted, shown, whole_number
from gfgraph.io.readers.graphs.graph_files import dot_graph, graphml_graph
from gfgraph.io.readers.source import decode, read_bytes
from gfgraph.notation.places import located

if TYPE_CHECKING:
    import networkx as nx

Links = list[tuple[str, str]]

MAX_TOPOLOGY_BYTES = 16 * 2**20

_FORMATS = {".edges": "edges", ".graphml": "graphml", ".dot": "dot", ".gv": "dot"}
_EDGE_LINE = re.compile(r"([0-9]{1,18})(?:\s*,\s*|\s+)([0-9]{1,18})(?:\s+\{\})?")
_NUMBER = re.compile("0|[1-9][0-9]{0,17}")


def is_topology_file(path: PathLike) -> bool:
    return PurePath(path_text(path)).suffix.lower() in _FORMATS


def read_topology(path: PathLike, *, agents: int | None = None) -> nx.DiGraph:
    """The graph in a file, with an edge j -> i where agent i hears agent j.

    Its nodes are integers if the file's names all are, else text.

    Args:
        agents: How many there must be. A `.edges` file need not mention them all.
    """
    import networkx as nx

    if agents is not None:
        agents = whole_number(agents, "agents", least=1)
    with located(path := path_text(path)):
        names, links = _content(path, agents)
        require_few_agents(len(names))
        if not names:
            raise InputError("the topology has no agents")
        if agents not in (None, len(names)):
            raise InputError(f"it has {counted(len(names), 'agent')}, not the {agents} given")
    numbered = all(map(_NUMBER.fullmatch, names))
    nodes: dict[str, Hashable] = {name: int(name) if numbered else name for name in names}
    graph = nx.DiGraph()
    graph.add_nodes_from(nodes.values())
    graph.add_edges_from((nodes[speaker], nodes[listener]) for speaker, listener in links)
    return graph


def _content(path: PathLike, agents: int | None) -> tuple[list[str], Links]:
    if not is_topology_file(path):
        raise InputError(f"the name of a topology must end with one of {', '.join(_FORMATS)}")
    data = read_bytes(path_text(path))
    if len(data) > MAX_TOPOLOGY_BYTES:
        raise LimitError(
            f"a topology may take {MAX_TOPOLOGY_BYTES // 2**20} MiB at most; in Python, pass the "
            "NetworkX graph itself"
        )
    text, form = decode(data), _FORMATS[PurePath(path).suffix.lower()]
    if form == "edges":
        return _edge_list(text, agents or 0)
    nodes, edges = graphml_graph(text) if form == "graphml" else dot_graph(text)
    links = [edge[:2] for edge in edges] + [edge[1::-1] for edge in edges if edge.both_ways]
    return list(nodes), sorted(set(links))


def _edge_list(text: str, count: int) -> tuple[list[str], Links]:
    pairs = set()
    for number, line in enumerate(text.split("\n"), 1):
        if not (content := line.partition("#")[0].strip()):
            continue
        match = _EDGE_LINE.fullmatch(content)
        if match is None:
            raise InputError(
                f"line {number}: expected two agent numbers, as in `1 2` (agent 2 hears agent 1), "
                f"not {shown(content)}"
            )
        pair = int(match[1]), int(match[2])
        if 0 in pair:
            raise InputError(f"line {number}: agents count from 1, so there is no agent 0")
        count = max(count, *pair)
        pairs.add(pair)
    require_few_agents(count)
    return [str(agent + 1) for agent in range(count)], [(str(j), str(i)) for j, i in sorted(pairs)]
