"""Read Pajek's .net. NetworkX's reader skips faulty weights, and misses all but one section."""

from __future__ import annotations

import re

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value
from gfgraph.io.readers.graphs.edges import Edge, ParsedGraph
from gfgraph.notation.matrices.limits import too_large_error
from gfgraph.notation.matrices.lines import split_cells
from gfgraph.notation.matrices.numbers import plain_characters

_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_DRAWING = re.compile("c|p|w|s|a|ap|l|lp|lr|lphi|lc|la|fos|font|[hakr][12]")

Row = tuple[int, list[str]]
"""The number of a line, and its words."""


def pajek_graph(text: str) -> ParsedGraph:
    """Parse the text of a Pajek file. Its nodes have the ids "1", "2" and so on.

    Raises:
        InputError: A line is malformed, no section lists edges, or the file has a section that is
            not read, such as a second network or a numbered relation.
        LimitError: There are more than `MAX_DIMENSION` vertices.
    """
    nodes: dict[str, dict[str, str]] = {}
    edges: list[Edge] = []
    sections = _split_sections(text)
    for (line, (kind, *details)), *rows in sections:
        kind = kind.lower()
        if kind == "*vertices" and not nodes:
            nodes = _parse_vertices(line, details, rows)
        elif kind == "*matrix" and not details:
            edges += _matrix_edges(line, rows, len(nodes))
        elif kind in _LINKS and not any(word.startswith(":") for word in details):
            edges += [edge for row in rows for edge in _parse_edges(kind, *row)]
        elif kind != "*network" or rows or nodes:
            raise InputError(
                f"line {line}: {format_value(' '.join([kind, *details]))} is not read; keep one "
                "network, with one relation"
            )
    if not any(section[0][1][0].lower() in _LINKS for section in sections):
        raise InputError("it has no *Arcs or *Edges; give the whole network")
    return ParsedGraph(nodes, edges)


def _split_sections(text: str) -> list[list[Row]]:
    """Split Pajek text into sections, each a line such as `*Arcs` and then the rows below it.

    Blank lines, comments and anything above the first section are left out, and words lose their
    quotes. Each line is a pair of its number, from 1, and its words.
    """
    sections: list[list[Row]] = []
    for number, line in enumerate(plain_characters(text).split("\n"), 1):
        words = [word.strip('"') for word in split_cells(line, None)]
        if words and words[0].startswith("*"):
            sections.append([])
        if words and sections and not words[0].startswith(("%", "#")):
            sections[-1].append((number, words))
    return sections


def _parse_vertices(line: int, details: list[str], rows: list[Row]) -> dict[str, dict[str, str]]:
    """Return the attributes of each vertex of a `*Vertices` section, by its id from "1".

    `line` is the number of the section's first line, `details` are the words after `*Vertices`
    there, and `rows` are the lines below it, each as its number and its words.

    A listed vertex has the attribute "name", and any other has none. A missing count, or a vertex
    that is repeated or out of range, raises `InputError`; more than `MAX_DIMENSION` vertices raise
    `LimitError`.
    """
    if not details or not re.fullmatch("[0-9]{1,18}", details[0]):
        raise InputError(f"line {line}: *Vertices needs their number")
    if int(details[0]) > MAX_DIMENSION:
        raise too_large_error("the graph's matrix")
    nodes: dict[str, dict[str, str]] = {str(k + 1): {} for k in range(int(details[0]))}
    for row_line, (node, *rest) in rows:
        if nodes.get(node) != {}:
            raise InputError(f"line {row_line}: expected a new vertex from 1 to {len(nodes)}")
        nodes[node]["name"] = rest[0] if rest else node
    return nodes


def _parse_edges(kind: str, line: int, words: list[str]) -> list[Edge]:
    """Return the edges on one line, given its number and its words.

    `kind` is the section in lower case: "*arcs", "*edges", "*arcslist" or "*edgeslist".

    In the last two, the first word is joined to each of the others. Otherwise the line is two
    vertices, perhaps a weight, and pairs of a key and a value, of which those for drawing are
    dropped, except the label `l`. A line of another form raises `InputError`.
    """
    both_ways = kind.startswith("*edges")
    if kind.endswith("list"):
        return [Edge(words[0], target, {}, both_ways, line) for target in words[1:]]
    if len(words) < 2:
        raise InputError(
            f"line {line}: expected two vertices and a weight, not {format_value(words[0])}"
        )
    rest = words[2:] if len(words) > 2 and _DRAWING.fullmatch(words[2]) else ["weight", *words[2:]]
    if len(words) > 3 and (len(rest) % 2 or not all(key[:1].isalpha() for key in rest[::2])):
        raise InputError(
            f"line {line}: cannot read {format_value(' '.join(words[3:]))} after the edge"
        )
    values = dict(zip(rest[::2], rest[1::2], strict=False))
    values = {key: v for key, v in values.items() if key == "l" or not _DRAWING.fullmatch(key)}
    return [Edge(words[0], words[1], values, both_ways, line)]


def _matrix_edges(line: int, rows: list[Row], size: int) -> list[Edge]:
    """Return the arcs of a `*Matrix` section, whose row j lists those that leave vertex j.

    `line` is the number of the section's first line, each of `rows` is a line's number and its
    words, and `size` is the number of vertices, which get the ids "1", "2" and so on.

    Each entry but "0" is an arc, with its text as the weight. `InputError` is raised unless there
    are `size` rows of `size` words.
    """
    if len(rows) != size or any(len(words) != size for _, words in rows):
        raise InputError(f"line {line}: the matrix must have {size} rows of {size} numbers")
    return [
        Edge(str(source), str(target), {"weight": weight}, line=row_line)
        for source, (row_line, words) in enumerate(rows, 1)
        for target, weight in enumerate(words, 1)
        if weight != "0"
    ]
