"""A program that reads DOT on standard input and prints its nodes and links as JSON.

It runs in a process of its own: a short DOT file can stand for billions of edges, and Graphviz
can be neither interrupted nor kept quiet.
"""

from __future__ import annotations

import json
import sys

from gfgraph.core.children import bound_memory

_MEMORY_BYTES = 2 * 2**30


def main() -> None:
    import pygraphviz

    bound_memory(_MEMORY_BYTES)
    graph = pygraphviz.AGraph(file=sys.stdin.buffer)
    graph.encoding = "utf-8"  # whatever `charset` says, the text arrives decoded
    plain = "forward" if graph.is_directed() else "both"
    links = set()
    for edge in graph.edges_iter():
        arrow, (tail, head) = edge.attr.get("dir") or plain, map(str, edge)
        if arrow != "back":
            links.add((tail, head))
        if arrow != "forward":
            links.add((head, tail))
    json.dump([list(map(str, graph.nodes_iter())), list(links)], sys.stdout)
