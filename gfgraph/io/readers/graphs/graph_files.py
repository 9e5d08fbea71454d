"""Recognise and read GraphML, GML, DOT and Pajek, which declare their nodes."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from typing import Any
from xml.etree import ElementTree

from gfgraph.core.child_processes import ChildFailure, ChildTimeout, run_child
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.io.readers.binary.corrupt_files import library_errors_as_damage
from gfgraph.io.readers.graphs.edges import Edge, ParsedGraph, graph_matrix
from gfgraph.io.readers.graphs.pajek import pajek_graph
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.found_matrices import FoundMatrix, try_loading
from gfgraph.notation.matrices.stated_fields import with_field_from_remarks

MAX_GRAPH_BYTES = 64 * 2**20
MAX_DOT_SECONDS = 10

_COMMENTS = r"(?:\s|(?:#|//|%)[^\n]*+|/\*.*?\*/)*+"
# The numbers of these could pass for a matrix.
_UNREAD = {
    r"(?m)^p (?:edges?|col|max|min|sp|asn) +[0-9]+ +[0-9]+ *$": "a DIMACS graph",
    r"\A(?:#.*\n)*+LEDA\.GRAPH": "a LEDA graph",
    r"\A\s*+(?:<[?!][^>]*+>\s*+){0,9}<gexf": "GEXF",
    r"\A#.*\n# GMT \w{3} \w{3} ": "an adjacency list",
    r"\A(?:[0-9]++(?: [^\W\d].*)?\n)++#\n[0-9]+ [0-9]": "in the Trivial Graph Format",
}
_DOT_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|/\*.*?(?:\*/|\Z)|(?://|(?m:^)#)[^\n]*|\S', re.DOTALL)


def graph_file_matrices(source: Source) -> list[FoundMatrix] | None:
    """Return the matrix of a GraphML, GML, DOT or Pajek file as a list of one, or else None.

    An edge j -> i of weight w is A[i][j] = w. A faulty weight or a repeated edge is raised only
    when the matrix is loaded.

    Raises:
        InputError: The file is malformed, has an invisible edge, or is in a graph format that is
            recognised but not read, such as GEXF.
        LimitError: The text is longer than `MAX_GRAPH_BYTES`, there are more than `MAX_DIMENSION`
            nodes, or DOT takes more than `MAX_DOT_SECONDS` or too much memory.
    """
    head, flags = source.head, re.DOTALL | re.IGNORECASE
    read = next((read for start, read in _FORMATS.items() if re.match(start, head, flags)), None)
    if read is None:
        for sign, name in _UNREAD.items():
            if re.search(sign, head):
                raise InputError(f"the file is {name}; save it as GraphML, or as a list of edges")
        return None
    if len(source.text) > MAX_GRAPH_BYTES:
        raise LimitError(
            f"a graph file may take {MAX_GRAPH_BYTES // 2**20} MiB at most; save it as a matrix"
        )
    graph = read(source.text)
    for edge in graph.edges:
        if "invis" in edge.attributes.get("style", ""):
            raise InputError(f"{edge.place} is invisible; show it, or remove it")
    remarks = "\n".join(re.findall(r"(?m)^[ \t]*(?:#|//|%|/\*|<!--|\*[Nn]etwork).*", head))
    return [try_loading(None, lambda: with_field_from_remarks(graph_matrix(graph), remarks))]


def graphml_graph(text: str) -> ParsedGraph:
    """Parse the text of a GraphML file that holds one graph.

    NetworkX's reader is not used: it refuses mixed edges, rounds weights, and leaves out the
    defaults.

    Raises:
        InputError: The XML is malformed or declares entities, it does not hold exactly one graph,
            it has hyperedges, a node lacks its id, or an edge lacks an end or names an undeclared
            one.
    """
    if "<!ENTITY" in text:
        raise InputError("XML entities are not read; remove the <!ENTITY> declarations")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise InputError(f"not valid GraphML: {error}") from None
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1 or root.find(".//{*}hyperedge") is not None:
        raise InputError("it must hold exactly one <graph>, without nested graphs or hyperedges")
    names, defaults = {}, {"node": dict[str, str](), "edge": dict[str, str]()}
    for key in root.iterfind("{*}key"):
        name = names[key.get("id")] = key.get("attr.name", key.get("id", "")).lower()
        for kind, values in defaults.items():
            if key.get("for", "all") in (kind, "all") and key.findtext("{*}default", "").strip():
                values[name] = key.findtext("{*}default", "").strip()

    def data(element: ElementTree.Element, kind: str) -> dict[str, str]:
        """Return the attributes of an element of `kind` "node" or "edge", with the defaults."""
        values = {key: value for key, value in element.items() if key == "weight"}
        for item in element.iterfind("{*}data"):
            name = names.get(item.get("key"), item.get("key", "").lower())
            values["label" if len(item) else name] = "".join(item.itertext()).strip()  # as in yEd
        return defaults[kind] | values

    declared = graphs[0].iterfind("{*}node")
    nodes = {_required_attribute(node, "id"): data(node, "node") for node in declared}
    default = "true" if graphs[0].get("edgedefault") == "directed" else "false"
    edges = []
    for edge in graphs[0].iterfind("{*}edge"):
        ends = _required_attribute(edge, "source"), _required_attribute(edge, "target")
        for end in ends:
            if end not in nodes:
                raise InputError(
                    f"an edge names the node {format_value(end)}, which is not declared"
                )
        both_ways = edge.get("directed", default).lower() not in ("true", "1")
        edges.append(Edge(*ends, data(edge, "edge"), both_ways))
    return ParsedGraph(nodes, edges)


def _required_attribute(element: ElementTree.Element, name: str) -> str:
    if name not in element.attrib:
        raise InputError(f"one <{element.tag.rpartition('}')[2]}> has no {name}")
    return element.attrib[name]


def _gml_graph(text: str) -> ParsedGraph:
    """Parse the text of a GML file with NetworkX, keeping each number as it is spelled.

    The nodes are keyed by their `id`, and `graphics` attributes are dropped. Text that NetworkX
    cannot parse raises `InputError`.
    """
    import networkx

    # Numbers with a point or an exponent are quoted, since NetworkX would round or split them.
    number = (
        r'("[^"]*"|#.*)|(?<=\s)[-+]?(?:[0-9]*+\.[0-9]*+(?:[eE][-+]?[0-9]+)?|[0-9]++[eE][-+0-9]+)'
    )
    text = re.sub(number, lambda match: match[1] or f'"{match[0]}"', text)
    with library_errors_as_damage("GML"):
        graph = networkx.parse_gml(text, label=None)

    def spelled(values: Mapping[str, Any]) -> dict[str, str]:
        return {key.lower(): str(value) for key, value in values.items() if key != "graphics"}

    nodes = {str(node): spelled(values) for node, values in graph.nodes(data=True)}
    for values in nodes.values():
        values.setdefault("name", values.get("label", ""))
    both_ways = not graph.is_directed()
    links = graph.edges(data=True)
    edges = [Edge(str(j), str(i), spelled(values), both_ways) for j, i, values in links]
    return ParsedGraph(nodes, edges)


def dot_graph(text: str) -> ParsedGraph:
    """Parse the first graph in DOT text, with Graphviz in a child process that has a time limit.

    Anything after that graph is ignored. An edge whose hidden arrowhead contradicts its `dir` gets
    a warning.

    Raises:
        InputError: The text is not valid DOT, or holds no graph.
        LimitError: Graphviz ran out of memory, or took more than `MAX_DOT_SECONDS`.
        ChildFailure: The child process failed for another reason.
    """
    program = "from gfgraph.io.readers.graphs.dot_child import main; main()"
    too_large = LimitError("it has too many edges to be read as DOT; list them in a .edges file")
    try:
        output, complaints = run_child("Graphviz's reader", program, text.encode(), MAX_DOT_SECONDS)
    except ChildTimeout:
        raise too_large from None
    except ChildFailure as failure:
        _check_dot_syntax(failure.complaints)
        if "DotError" in failure.complaints:
            raise InputError("not valid DOT: it holds no graph") from None
        if re.search("MemoryError|out of memory", failure.complaints):
            raise too_large from None
        raise
    _check_dot_syntax(complaints)
    nodes, edges, misdrawn = json.loads(output)
    edges = [Edge(*edge) for edge in edges]
    notes = (_arrowhead_warning(text, edges[misdrawn[0]]),) if misdrawn else ()
    return ParsedGraph(nodes, edges, notes)


def _arrowhead_warning(text: str, edge: Edge) -> Note:
    """Return the warning that a DOT `edge` is drawn in another direction than it was read in.

    The caller has found that a hidden arrowhead contradicts its `dir`. `text` is the whole file,
    and the warning cites its first line that hides an arrowhead.
    """
    hidden = re.search(r'arrow(?:head|tail)"?\s*=\s*"?none', text)
    line = text.count("\n", 0, hidden.start() if hidden else 0) + 1
    message = (
        f"Line {line} hides an arrowhead, so {edge.place} is not drawn as it was read, "
        f"{'both ways' if edge.both_ways else 'one way'}. For the direction that is drawn, give "
        "`dir` alone: forward, back or both."
    )
    return Note("arrowhead", message, warning=True)


def _check_dot_syntax(complaints: str) -> None:
    """Raise an `InputError` if `complaints`, Graphviz's standard error, reports a fault."""
    fault = r"^(?:Error|Warning(?=: syntax)): (?:<\w*>: )?(.*)"
    if error := re.search(fault, complaints, re.MULTILINE):
        raise InputError(f"not valid DOT: {format_value(error[1], 120)}") from None


def _only_dot_graph(text: str) -> ParsedGraph:
    """Return the nodes and edges of DOT text that holds one graph, parsed in a child process.

    Raises:
        InputError: The text is not valid DOT, holds no graph, or has more than comments after the
            first graph, which Graphviz would ignore.
        LimitError: Graphviz ran out of memory, or took more than `MAX_DOT_SECONDS`.
        ChildFailure: The child process failed for another reason.
    """
    graph = dot_graph(text)
    if line := _line_after_graph(text):
        raise InputError(f"line {line}: more follows the end of the graph; keep one graph")
    return graph


def dot_topology(text: str) -> ParsedGraph:
    """Return the nodes and edges of the first graph in DOT text, parsed in a child process.

    The result's `notes` warn of an invisible edge, which is kept, of a hidden arrowhead, and of
    text after the graph, which is not read.

    Raises:
        InputError: The text is not valid DOT, or holds no graph.
        LimitError: Graphviz ran out of memory, or took more than `MAX_DOT_SECONDS`.
        ChildFailure: The child process failed for another reason.
    """
    graph, doubts = dot_graph(text), []
    if line := _line_after_graph(text):
        doubts.append(
            f"Line {line} follows the end of the graph, and was not read; keep one graph."
        )
    if hidden := [edge for edge in graph.edges if "invis" in edge.attributes.get("style", "")]:
        doubts.append(f"Took {hidden[0].place} for a link, though it is invisible; else remove it.")
    warnings = (Note("dot_topology", doubt, warning=True) for doubt in doubts)
    return ParsedGraph(graph.nodes, graph.edges, (*graph.notes, *warnings))


def _line_after_graph(text: str) -> int | None:
    """Return the first line, from 1, with more than a comment after the first DOT graph, if any."""
    depth, is_closed = 0, False
    for token in _DOT_TOKEN.finditer(text):
        if is_closed and not token[0].startswith(("/*", "//", "#", ";")):
            return text.count("\n", 0, token.start()) + 1
        depth += (token[0] == "{") - (token[0] == "}")
        is_closed |= token[0] == "}" and depth == 0
    return None


_NAME = r'(?:"[^"]*"|[\w.]+)'
_NO_ROW = r"(?!\s*\{\s*-?[0-9]+\s*[,}])"  # as in Mathematica's matrix below the title "Graph 1"
_FORMATS: dict[str, Callable[[str], ParsedGraph]] = {
    r"\s*(?:<[?!][^>]*+>\s*|<!--.*?-->\s*){0,9}<(?:\w+:)?graphml\b": graphml_graph,
    rf'{_COMMENTS}(?:\w+\s+(?:"[^"]*"|[0-9.]+){_COMMENTS})*+graph\s*\[\s*[a-z#\]]': _gml_graph,
    rf"{_COMMENTS}(?:strict\s+)?(?:di)?graph\b\s*{_NAME}?{_COMMENTS}\{{{_NO_ROW}": _only_dot_graph,
    rf"{_COMMENTS}(?:\*network[^\n]*+{_COMMENTS})?\*vertices\b(?!\*)": pajek_graph,
}
