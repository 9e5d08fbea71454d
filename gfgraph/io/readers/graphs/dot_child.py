"""A program that reads DOT on standard input and prints its nodes and edges as JSON.

It runs in a process of its own: a short DOT file can stand for billions of edges, and Graphviz
can be neither interrupted nor kept quiet.
"""

from __future__ import annotations

import json
import sys
from typing import Any

from gfgraph.core.child_processes import limit_memory

_MEMORY_BYTES = 2 * 2**30


def main() -> None:
    """Read DOT from standard input, and print `[nodes, edges, misdrawn]` as JSON.

    `nodes` maps each name to the dict of its attributes. An edge is `[source, target, attributes,
    both_ways]`, with its ends swapped under `dir=back`; `both_ways` is true if it is undirected or
    has `dir=both`. `misdrawn` holds the indices in `edges` of those whose visible arrowheads
    contradict their `dir`. It limits the process's memory, so it is only for a child process.
    """
    import pygraphviz

    limit_memory(_MEMORY_BYTES)
    graph = pygraphviz.AGraph(file=sys.stdin.buffer)
    graph.encoding = "utf-8"  # whatever `charset` says, the text arrives decoded
    node_keys, edge_keys = list(graph.node_attr), list(graph.edge_attr)
    plain = "forward" if graph.is_directed() else "none"
    edges: list[list[Any]] = []
    misdrawn = []
    for edge in graph.edges_iter():
        values, ends = _attributes(edge, edge_keys), list(map(str, edge))
        arrow = values.pop("dir", plain)
        has_head = arrow in ("forward", "both") and values.get("arrowhead") != "none"
        has_tail = arrow in ("back", "both") and values.get("arrowtail") != "none"
        both_ways = arrow not in ("forward", "back")
        ends = ends[::-1] if arrow == "back" else ends
        if both_ways != (has_head == has_tail):
            misdrawn.append(len(edges))
        edges.append([*ends, values, both_ways])
    nodes = {str(node): _attributes(node, node_keys) for node in graph.nodes_iter()}
    json.dump([nodes, edges, misdrawn], sys.stdout)


def _attributes(item: Any, keys: list[str]) -> dict[str, str]:
    """Return those of `keys` that are set on a pygraphviz node or edge, by their lower-case names.

    Each is asked for by name, since only then does an attribute get its default.
    """
    values = {key: item.attr[key] for key in keys}
    return {key.lower(): value for key, value in values.items() if value not in (None, "", r"\N")}
