"""Write a transition graph for other programs."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np

from gfgraph.core.errors import LimitError
from gfgraph.core.files import PathLike, atomic_writer, output_format
from gfgraph.core.numbers.integers import readable
from gfgraph.core.progress import task
from gfgraph.present.dot import printable, quoted

if TYPE_CHECKING:
    import networkx

    from gfgraph.graph import TransitionGraph, UnionGraph
    from gfgraph.io.writers.subgraph import Subgraph

MOST_EDGES = {"graphml": 2**18, "gexf": 2**18, "dot": 2**18, "csv": 2**24, "npz": 2**28}
"""A state has one edge for each mode. The first three formats are built in memory."""

_CSV_BLOCK = 2**16


def export(
    graph: TransitionGraph | UnionGraph,
    path: PathLike,
    *,
    basin: Any = None,
    around: Iterable[Any] | None = None,
    radius: int = 1,
) -> None:
    """Write the graph as .graphml, .gexf, .dot, .csv or .npz, by the extension of `path`.

    Args:
        basin: Keep only the basin of this state.
        around: Keep only the states within `radius` edges of these, in either direction.
    """
    from gfgraph.io.writers.subgraph import subgraph

    kind = export_format(path)
    part = subgraph(graph, basin, around, radius)
    check_export_size(kind, part.size, part.modes or 1)
    with atomic_writer(path) as file, task(f"Writing {kind}", blocking=True):
        _WRITERS[kind](part, file)


def export_format(path: PathLike) -> str:
    return output_format(path, tuple(MOST_EDGES))


def check_export_size(kind: str, states: int, modes: int) -> None:
    edges = states * modes
    if edges > MOST_EDGES[kind]:
        larger = " or ".join(f".{name}" for name, most in MOST_EDGES.items() if edges <= most)
        raise LimitError(
            f"the export has {readable(edges)} edges and the limit for .{kind} is "
            f"{MOST_EDGES[kind]:,}; {f'write {larger}, or ' if larger else ''}export a part, with "
            "`basin` or `around` (on the command line, --basin or --around)"
        )


def _digraph(part: Subgraph) -> networkx.DiGraph:
    """Nodes are indices and states are text, since GraphML and GEXF hold no tuples."""
    import networkx

    digraph = networkx.DiGraph()
    if part.name is not None:
        digraph.graph["name"] = printable(part.name)
    nodes = part.indices()
    columns = {"label": part.labels(nodes)}
    columns |= {key: column.tolist() for key, column in part.attributes(nodes).items()}
    values = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    digraph.add_nodes_from(zip(nodes.tolist(), values, strict=True))
    for source, targets in zip(nodes.tolist(), part.targets(nodes).T.tolist(), strict=True):
        for target in dict.fromkeys(targets):
            if target in digraph:
                modes = ",".join(str(k) for k, each in enumerate(targets, 1) if each == target)
                digraph.add_edge(source, target, **({"modes": modes} if part.modes else {}))
    return digraph


def _write_graphml(part: Subgraph, file: BinaryIO) -> None:
    import networkx

    networkx.write_graphml_xml(_digraph(part), file, named_key_ids=True)


def _write_gexf(part: Subgraph, file: BinaryIO) -> None:
    import networkx

    networkx.write_gexf(_digraph(part), file)


def _write_dot(part: Subgraph, file: BinaryIO) -> None:
    import pydot

    digraph, dot = _digraph(part), pydot.Dot("transitions", graph_type="digraph")
    if part.name is not None:
        dot.set("label", quoted(part.name))
    for node, values in digraph.nodes(data=True):
        shape = "doublecircle" if values["cyclic"] else "ellipse"
        dot.add_node(pydot.Node(str(node), **values, shape=shape))
    for source, target, modes in digraph.edges(data="modes"):
        marks = {} if modes is None else {"modes": quoted(modes), "label": quoted(modes)}
        dot.add_edge(pydot.Edge(str(source), str(target), **marks))
    file.write(dot.to_string().encode())


def _write_csv(part: Subgraph, file: BinaryIO) -> None:
    for start in range(0, part.size, _CSV_BLOCK):
        nodes, text = part.indices(start, start + _CSV_BLOCK), io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        targets, attributes = part.targets(nodes), part.attributes(nodes)
        columns: dict[str, Any] = {
            "source": nodes.repeat(len(targets)),
            "target": targets.T.ravel(),
        }
        if part.modes:
            columns["mode"] = np.tile(np.arange(1, part.modes + 1), len(nodes))

        columns["source_state"] = np.array(part.labels(columns["source"]), dtype=object)
        columns["target_state"] = np.array(part.labels(columns["target"]), dtype=object)
        columns |= {key: a.repeat(len(targets)).astype(np.int64) for key, a in attributes.items()}
        if start == 0:
            writer.writerow(columns)
        writer.writerows(zip(*(column.tolist() for column in columns.values()), strict=True))
        file.write(text.getvalue().encode())


def _write_npz(part: Subgraph, file: BinaryIO) -> None:
    nodes = part.chosen
    targets = part.targets(slice(None) if nodes is None else nodes)
    arrays: dict[str, Any] = {"successors": targets} if part.modes else {"successor": targets[0]}
    arrays |= part.attributes(slice(None) if nodes is None else nodes)
    if nodes is not None:
        arrays["index"] = nodes
    arrays["radices"] = np.array(part.radices)
    if part.name is not None:
        arrays["name"] = np.array(part.name)
    np.savez(file, **arrays)


_WRITERS: dict[str, Callable[[Subgraph, BinaryIO], None]] = {
    "graphml": _write_graphml,
    "gexf": _write_gexf,
    "dot": _write_dot,
    "csv": _write_csv,
    "npz": _write_npz,
}
