"""Read who hears whom from a `.edges`, GraphML or DOT file."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Hashable
from pathlib import PurePath
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from gfgraph.build.wiring import require_few_agents
from gfgraph.core.children import ChildFailure, ChildTimeout, run_child
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.files import PathLike
from gfgraph.core.numbers.integers import counted, shown, whole_number
from gfgraph.io.readers.source import decode, located, read_bytes

if TYPE_CHECKING:
    import networkx as nx

Links = list[tuple[str, str]]

MAX_TOPOLOGY_BYTES = 16 * 2**20
MAX_DOT_SECONDS = 10

_FORMATS = {".edges": "edges", ".graphml": "graphml", ".dot": "dot", ".gv": "dot"}
_EDGE_LINE = re.compile(r"([0-9]{1,18})(?:\s*,\s*|\s+)([0-9]{1,18})(?:\s+\{\})?")
_NUMBER = re.compile("0|[1-9][0-9]{0,17}")


def is_topology_file(path: PathLike) -> bool:
    return PurePath(path).suffix.lower() in _FORMATS


def read_topology(path: PathLike, *, agents: int | None = None) -> nx.DiGraph:
    """The graph in a file, with an edge j -> i where agent i hears agent j.

    Its nodes are integers if the file's names all are, else text.

    Args:
        agents: How many there must be. A `.edges` file need not mention them all.
    """
    import networkx as nx

    if agents is not None:
        agents = whole_number(agents, "agents", least=1)
    with located(os.fsdecode(path)):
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
    data = read_bytes(os.fsdecode(path))
    if len(data) > MAX_TOPOLOGY_BYTES:
        raise LimitError(
            f"a topology may take {MAX_TOPOLOGY_BYTES // 2**20} MiB at most; in Python, pass the "
            "NetworkX graph itself"
        )
    text, form = decode(data), _FORMATS[PurePath(path).suffix.lower()]
    if form == "edges":
        return _edge_list(text, agents or 0)
    return _graphml(text) if form == "graphml" else _dot(text)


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


def _graphml(text: str) -> tuple[list[str], Links]:
    """NetworkX's reader refuses mixed edges, and takes a missing id for a node named None."""
    if "<!ENTITY" in text:
        raise InputError("XML entities are not read; remove the <!ENTITY> declarations")
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise InputError(f"not valid GraphML: {error}") from None
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1 or root.find(".//{*}hyperedge") is not None:
        raise InputError("it must hold exactly one <graph>, without nested graphs or hyperedges")
    names = dict.fromkeys(_attribute(node, "id") for node in graphs[0].iterfind("{*}node"))
    default = "true" if graphs[0].get("edgedefault") == "directed" else "false"
    links = []
    for edge in graphs[0].iterfind("{*}edge"):
        ends = _attribute(edge, "source"), _attribute(edge, "target")
        for end in ends:
            if end not in names:
                raise InputError(f"an edge names the node {shown(end)}, which is not declared")
        links += [ends] if edge.get("directed", default) in ("true", "1") else [ends, ends[::-1]]
    return list(names), links


def _attribute(element: ElementTree.Element, name: str) -> str:
    if name not in element.attrib:
        raise InputError(f"one <{element.tag.rpartition('}')[2]}> has no {name}")
    return element.attrib[name]


def _refuse_syntax(complaints: str) -> None:
    if error := re.search(r"^Error: (?:<\w*>: )?(.*)", complaints, re.MULTILINE):
        raise InputError(f"not valid DOT: {shown(error[1], 120)}") from None


def _dot(text: str) -> tuple[list[str], Links]:
    program = "from gfgraph.io.readers.dot_links import main; main()"
    too_large = LimitError("it has too many edges to be read as DOT; list them in a .edges file")
    try:
        output, complaints = run_child("Graphviz's reader", program, text.encode(), MAX_DOT_SECONDS)
    except ChildTimeout:
        raise too_large from None
    except ChildFailure as failure:
        _refuse_syntax(failure.complaints)
        if "DotError" in failure.complaints:
            raise InputError("not valid DOT: it holds no graph") from None
        if re.search("MemoryError|out of memory", failure.complaints):
            raise too_large from None
        raise
    _refuse_syntax(complaints)
    names, links = json.loads(output)
    return names, sorted(map(tuple, links))
