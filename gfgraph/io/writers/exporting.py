"""Write a transition graph for other programs."""

from __future__ import annotations

import csv
import io
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple
from xml.etree.ElementTree import SubElement

import numpy as np

from gfgraph.core.errors import LimitError
from gfgraph.core.files import PathLike, atomic_writer, output_format
from gfgraph.core.numbers.integers import format_integer
from gfgraph.core.progress import progress_task
from gfgraph.core.typing import StateLike
from gfgraph.core.values.arrays import Array
from gfgraph.graph import Graph, transition_graph
from gfgraph.graph.memory import shortfall
from gfgraph.models import SystemLike, model_of
from gfgraph.present.dot import quote_dot_label, replace_unprintable

if TYPE_CHECKING:
    import networkx


MAX_EDGES = {"graphml": 2**18, "gexf": 2**18, "dot": 2**18, "csv": 2**24, "npz": 2**28}
"""The most edges that each format is written with. The first three are built in memory.

A state has one edge for each mode.
"""

_CSV_BLOCK = 2**16
_BYTES_PER_STATE = 48


class Subgraph(NamedTuple):
    """A transition graph, and the states of it that are to be written."""

    graph: Graph
    chosen: Array | None
    """The sorted indices of the states that are kept; None for all."""

    @property
    def size(self) -> int:
        """The number of states that are kept."""
        return self.graph.size if self.chosen is None else len(self.chosen)

    def indices(self, start: int = 0, stop: int | None = None) -> Array:
        """Return the indices of the kept states, from the `start`-th to before the `stop`-th."""
        if self.chosen is not None:
            return self.chosen[start:stop]
        return np.arange(start, self.size if stop is None else min(stop, self.size))

    def labels(self, nodes: Array) -> list[str]:
        """Return the text of the state at each index in `nodes`, such as "(1,0,2)".

        The indices are those of the whole graph. The brackets keep a spreadsheet from taking 1,234
        for a number.
        """
        space = self.graph.model.space
        pattern = "(" + ",".join(["%d"] * len(space.radices)) + ")"
        return [pattern % state for state in space.states_at(nodes)]


def export(
    graph: SystemLike,
    path: PathLike,
    *,
    basin: StateLike | None = None,
    around: Iterable[StateLike] | None = None,
    radius: int = 1,
    max_memory: int | None = None,
) -> None:
    """Write the transition graph as .graphml, .gexf, .dot, .csv or .npz, by the ending of `path`.

    Args:
        graph: The graph, its `Network` or `FiniteMap`, or any result that came from one.
        path: The file to write. An existing one is replaced only once the new one is complete.
        basin: Keep only the states that reach the same cycle as this state.
        around: Keep only the states within `radius` edges of these, in either direction.
        radius: The greatest distance from a state of `around`, in edges.
        max_memory: The most bytes to use, as for `transition_graph`.

    Returns:
        Nothing.

    Raises:
        InputError: The ending is another, the file cannot be written, a state is invalid, or
            `basin` is given with `around` or under arbitrary switching.
        LimitError: The states do not fit in memory, or the edges are too many for the format.

    >>> export(gfgraph.read("example:small-sync"), "graph.graphml")
    """
    ending, model = export_format(path), model_of(graph)
    states = model.space.size
    # Even a part is cut from the arrays of the whole graph, so no other format or part would help.
    if reason := shortfall(_BYTES_PER_STATE * states, max_memory):
        advice = "`orbit` follows one start at any size"
        if model.solved_by_algebra:
            advice = "`orbit` and the compact view of `draw` work at any size"
        raise LimitError(f"an export from {format_integer(states)} states {reason}; {advice}")
    if basin is None and around is None:  # before any state is enumerated
        _check_size(ending, states * model.choices)
    if not isinstance(graph, Graph):
        graph = transition_graph(model, max_memory=max_memory)
    part = Subgraph(graph, graph._select_states(basin, around, radius))
    _check_size(ending, part.size * model.choices)
    with atomic_writer(path) as file, progress_task(f"Writing {ending}"):
        _WRITERS[ending](part, file)


def export_format(path: PathLike) -> str:
    """Return the format that the ending of `path` names, such as "csv"; refuse an unknown one."""
    return output_format(path, tuple(MAX_EDGES))


def _check_size(kind: str, edges: int) -> None:
    """Raise `LimitError` if `edges` is above `MAX_EDGES` for the format `kind`, such as "dot"."""
    if edges > MAX_EDGES[kind]:
        larger = " or ".join(f".{name}" for name, most in MAX_EDGES.items() if edges <= most)
        raise LimitError(
            f"the export has {format_integer(edges)} edges and the limit for .{kind} is "
            f"{MAX_EDGES[kind]:,}; {f'write {larger}, or ' if larger else ''}export a part, with "
            "`basin` or `around` (on the command line, --basin or --around)"
        )


def _to_digraph(part: Subgraph) -> networkx.DiGraph:
    """Return the states that `part` keeps of a transition graph, and the edges among them.

    A node is a state's index. It has the state as a text `label`, since GraphML and GEXF hold no
    tuples, and attributes such as `cyclic`. Under arbitrary switching, an edge has `modes`, a text
    such as "1,3" that counts them from 1. The graph has the text attributes "name", "names" (of the
    coordinates) and "comment", as far as the system has them.
    """
    import networkx

    digraph = networkx.DiGraph()
    if part.graph.model.name is not None:
        digraph.graph["name"] = replace_unprintable(part.graph.model.name)
    for key, value in part.graph._graph_attributes().items():
        digraph.graph[key] = replace_unprintable(_as_text(value))
    nodes = part.indices()
    columns = {"label": part.labels(nodes)}
    columns |= {key: column.tolist() for key, column in part.graph._attributes(nodes).items()}
    values = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    digraph.add_nodes_from(zip(nodes.tolist(), values, strict=True))
    for source, targets in zip(
        nodes.tolist(), part.graph._successors_by_mode(nodes).T.tolist(), strict=True
    ):
        for target in dict.fromkeys(targets):
            if target in digraph:
                modes = ",".join(str(k) for k, each in enumerate(targets, 1) if each == target)
                attributes = {"modes": modes} if part.graph.model.branching else {}
                digraph.add_edge(source, target, **attributes)
    return digraph


def _as_text(value: str | tuple[str, ...]) -> str:
    return value if isinstance(value, str) else ",".join(value)


def _write_graphml(part: Subgraph, file: BinaryIO) -> None:
    import networkx

    networkx.write_graphml_xml(_to_digraph(part), file, named_key_ids=True)


def _write_gexf(part: Subgraph, file: BinaryIO) -> None:
    """Write the states that `part` keeps of a transition graph, and the edges among them, as GEXF.

    GEXF has no attributes of a whole graph, so any names of the coordinates and any comment go into
    the file's description.
    """
    from networkx.readwrite.gexf import GEXFWriter

    digraph = _to_digraph(part)
    writer = GEXFWriter(digraph)
    if remarks := [f"{key}: {digraph.graph[key]}" for key in part.graph._graph_attributes()]:
        SubElement(writer.xml.find("meta"), "description").text = "; ".join(remarks)
    writer.write(file)


def _write_dot(part: Subgraph, file: BinaryIO) -> None:
    """Write the kept states and the edges among them as DOT, with double circles on the cycles.

    `part` is a transition graph and the states of it to keep, and `file` gets UTF-8. A node is
    named by its state's index. Under arbitrary switching, an edge is labelled with its modes, from
    1.
    """
    import pydot

    digraph, dot = _to_digraph(part), pydot.Dot("transitions", graph_type="digraph")
    if part.graph.model.name is not None:
        dot.set("label", quote_dot_label(part.graph.model.name))
    for key in part.graph._graph_attributes():
        dot.set(key, quote_dot_label(digraph.graph[key]))
    for node, values in digraph.nodes(data=True):
        shape = "doublecircle" if values["cyclic"] else "ellipse"
        dot.add_node(pydot.Node(str(node), **values, shape=shape))
    for source, target, modes in digraph.edges(data="modes"):
        marks = {} if modes is None else dict.fromkeys(("modes", "label"), quote_dot_label(modes))
        dot.add_edge(pydot.Edge(str(source), str(target), **marks))
    file.write(dot.to_string().encode())


def _write_csv(part: Subgraph, file: BinaryIO) -> None:
    """Write a header, and a CSV row for each transition from a state that `part` keeps.

    The columns are the indices `source` and `target`, under arbitrary switching the `mode` from 1,
    both states as text, the source's attributes such as `cyclic` as integers, and its coordinates
    if they have names. The target need not be a kept state. `file` gets UTF-8.
    """
    for start in range(0, part.size, _CSV_BLOCK):
        nodes, text = part.indices(start, start + _CSV_BLOCK), io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        targets, attributes = part.graph._successors_by_mode(nodes), part.graph._attributes(nodes)
        columns = {"source": nodes.repeat(len(targets)), "target": targets.T.ravel()}
        if part.graph.model.branching:
            columns["mode"] = np.tile(np.arange(1, len(targets) + 1), len(nodes))

        columns["source_state"] = np.array(part.labels(columns["source"]), dtype=object)
        columns["target_state"] = np.array(part.labels(columns["target"]), dtype=object)
        columns |= {key: a.repeat(len(targets)).astype(np.int64) for key, a in attributes.items()}
        if names := part.graph._graph_attributes().get("names"):
            entries = np.unravel_index(columns["source"], part.graph.model.space.radices)
            # The prefix keeps a spreadsheet from taking a name for a formula.
            columns |= {f"source:{name}": entry for name, entry in zip(names, entries, strict=True)}
        if start == 0:
            writer.writerow(columns)
        writer.writerows(zip(*(column.tolist() for column in columns.values()), strict=True))
        file.write(text.getvalue().encode())


def _write_npz(part: Subgraph, file: BinaryIO) -> None:
    """Write the states that `part` keeps of a transition graph as the arrays of an .npz file.

    `successor` has, for each kept state, its successor's index in the whole graph; under arbitrary
    switching it is `successors`, with a row for each mode. Attributes such as `cyclic` are arrays
    in the same order. Unless the whole graph is written, `index` has the kept states' own indices.
    `radices` is the number of values of each coordinate. There are also the system's `name`, the
    `names` of its coordinates and a `comment`, as far as it has them.
    """
    nodes = slice(None) if part.chosen is None else part.chosen
    targets = part.graph._successors_by_mode(nodes)
    arrays: dict[str, Any] = (
        {"successors": targets} if part.graph.model.branching else {"successor": targets[0]}
    )
    arrays |= part.graph._attributes(nodes)
    if part.chosen is not None:
        arrays["index"] = part.chosen
    arrays["radices"] = np.array(part.graph.model.space.radices)
    if part.graph.model.name is not None:
        arrays["name"] = np.array(part.graph.model.name)
    arrays |= {key: np.array(value) for key, value in part.graph._graph_attributes().items()}
    np.savez(file, **arrays)


_WRITERS: dict[str, Callable[[Subgraph, BinaryIO], None]] = {
    "graphml": _write_graphml,
    "gexf": _write_gexf,
    "dot": _write_dot,
    "csv": _write_csv,
    "npz": _write_npz,
}
