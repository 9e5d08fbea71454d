"""Turn the nodes and edges of any graph file into a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gfgraph.core.errors import GFGraphError, InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array, exact_array
from gfgraph.notation.matrices.found_matrices import ParsedMatrix
from gfgraph.notation.matrices.limits import too_large_error
from gfgraph.notation.matrices.numbers import CellReader, is_number

WEIGHT = re.compile("(?:edge[ _.]?)?weights?|w|wt|values?|val|coefficient|coeff?|gain|coupling")
"""The names of the attributes that hold a weight."""
LAYOUT = re.compile(
    r"id|key|index|idx|no|nr|#|unnamed: 0|(?:pen)?width|(?:min)?len|thickness|\w*(?:size|colou?r)"
    r"|label(?:distance|angle)|constraint|pos|lp"
)
"""The names of the attributes whose numbers cannot be weights."""
_BEYOND_A_MATRIX = re.compile("delays?|lag|modes?|signs?|offset")
_ANONYMOUS = re.compile("n?[0-9]+")


class Edge(NamedTuple):
    """An edge as a file gives it: the agent `target` hears the agent `source`."""

    source: str
    target: str
    attributes: Mapping[str, str]
    """The text of each attribute, by its name in lower case."""
    both_ways: bool = False
    line: int = 0
    """The edge's line in the file, from 1; or 0 where the format's parser does not tell."""

    @property
    def place(self) -> str:
        """The words that name the edge in a message, such as "line 3: the edge 'a' -> 'b'"."""
        edge = f"the edge {format_value(self.source)} -> {format_value(self.target)}"
        return f"line {self.line}: {edge}" if self.line else edge


class ParsedGraph(NamedTuple):
    """The nodes and edges of a graph file, as text."""

    nodes: dict[str, dict[str, str]]
    """The attributes of each node, by its id, in the order of the file."""
    edges: list[Edge]
    notes: tuple[Note, ...] = ()


def graph_matrix(graph: ParsedGraph) -> ParsedMatrix:
    """Return the matrix in which an edge j -> i of weight w is A[i][j] = w, with the nodes' names.

    An undirected edge sets A[j][i] too. A missing weight is 1, and the entries are integers that
    are not reduced to any field. The nodes are in rising order if their names or ids are all
    numbers, and else in that of the file. The result's `names` is None if they are just 1 to n.

    Raises:
        InputError: There is no node, or an edge is listed twice, names an undeclared node, or has a
            faulty weight or an attribute that a matrix cannot hold, such as a delay.
        LimitError: There are more than `MAX_DIMENSION` nodes.
    """
    nodes, edges = graph.nodes, graph.edges
    if not nodes:
        raise InputError("the graph has no nodes")
    if len(nodes) > MAX_DIMENSION:
        raise too_large_error("the graph's matrix")
    names = _ordered_names(nodes)
    agents = {node: agent for agent, node in enumerate(names)}
    weights, notes = _integer_weights(edges)
    entries = np.zeros((len(agents), len(agents)), weights.dtype)
    taken = np.zeros(entries.shape, bool)
    for edge, weight in zip(edges, weights, strict=True):
        if edge.source not in agents or edge.target not in agents:
            raise InputError(f"{edge.place} names a node that is not declared")
        place = agents[edge.target], agents[edge.source]
        for spot in {place, place[::-1]} if edge.both_ways else (place,):
            if taken[spot]:
                raise InputError(f"{edge.place} is listed twice; keep one, with its whole weight")
            entries[spot], taken[spot] = weight, True
    shown_names = tuple(names.values())
    is_plain = shown_names == tuple(map(str, range(1, len(names) + 1)))
    return ParsedMatrix(entries, graph.notes + notes, names=None if is_plain else shown_names)


def node_numbers(names: Iterable[str], reader: CellReader | None = None) -> list[int] | None:
    """Return the integer that each name spells, or None unless all of them do.

    `reader` parses the names; by default, one that refuses `1.000` as ambiguous.
    """
    cells = list(names)
    if not all(name[-1:].isdigit() for name in cells):  # `True` is a name
        return None
    numbers = (CellReader("") if reader is None else reader).integers(cells)
    return None if numbers is None else numbers.tolist()


def _ordered_names(nodes: Mapping[str, Mapping[str, str]]) -> dict[str, str]:
    """Map each node's id to its display name, in the order of the agents.

    `nodes` holds the attributes of each node, by its id. The order is by rising number if the
    names, or else the ids, are all numbers; otherwise it is that of the file. The display name is
    the attribute "name", or else the id. The "label" is used if no node has a name, all ids are
    like `0` or `n0`, and the labels are not all numbers. If two names are equal, the ids are used.
    """
    ids = list(nodes)
    names, labels = ([nodes[node].get(key) or node for node in ids] for key in ("name", "label"))
    if names == ids and all(map(_ANONYMOUS.fullmatch, ids)) and node_numbers(labels) is None:
        names = labels
    if len(set(names)) < len(ids):
        names = ids
    numbers = node_numbers(names) or node_numbers(ids) or range(len(ids))
    order = sorted(range(len(ids)), key=numbers.__getitem__)
    return {ids[index]: names[index] for index in order}


def _integer_weights(edges: Sequence[Edge]) -> tuple[Array, tuple[Note, ...]]:
    """Return the integer weight of each edge, 1 if it has none, and notes on what was skipped.

    The array is int64, or holds Python ints if one is too large. The weight is the attribute
    `weight` or, if no edge has that, one with a name such as `w`, `value` or `gain`.

    Raises:
        InputError: Several attributes could be the weight, a weight is no integer, an edge without
            one has another number that could be it, or an edge has a delay, lag, mode, sign or
            offset.
    """
    keys = dict.fromkeys(key for edge in edges for key in edge.attributes)
    candidates = ["weight"] if "weight" in keys else list(filter(WEIGHT.fullmatch, keys))
    if len(candidates) > 1:
        raise InputError(
            f"each of {format_value(candidates)} could hold the weights; call one `weight`"
        )
    key = candidates[0] if candidates else "weight"
    others = [other for other in keys if other != key and not LAYOUT.fullmatch(other)]
    # A dot is the decimal mark in every format, unless a table has whole numbers without one.
    has_dots = all("." in edge.attributes.get(key, ".") for edge in edges)
    numbers, weights, missing = CellReader("." if has_dots else ""), [], 0
    for edge in edges:
        _check_other_attributes(edge, others, key in edge.attributes)
        missing += key not in edge.attributes
        try:
            weights.append(numbers[edge.attributes.get(key, "1")])
        except InputError as error:
            raise InputError(f"{edge.place} has a faulty weight: {error}") from None
    notes = []
    if others:
        listed = ", ".join(map(format_value, others[:9]))
        notes.append(Note("skipped", f"Skipped the edges' {listed}."))
    if 0 < missing < len(edges):
        notes.append(Note("skipped", f"Took 1 for {pluralize(missing, 'missing weight')}."))
    return exact_array(weights or [0])[: len(edges)], tuple(notes)


def stated_weight(edge: Edge) -> int | str | None:
    """Return the weight that the file gives this edge, or None if it gives none.

    Nothing is refused: a weight that is no integer is returned as text, and so are other numbers
    that could be the weight, as in "label=2".
    """
    values = {
        key: value
        for key, value in edge.attributes.items()
        if WEIGHT.fullmatch(key) or (is_number(value) and not LAYOUT.fullmatch(key))
    }
    keys = ["weight"] if "weight" in values else list(values)
    if len(keys) != 1 or not WEIGHT.fullmatch(keys[0]):
        return ", ".join(f"{key}={values[key]}" for key in keys) or None
    try:
        return CellReader("")[values[keys[0]]]
    except GFGraphError:
        return values[keys[0]] or None


def _check_other_attributes(edge: Edge, others: list[str], has_weight: bool) -> None:
    """Raise `InputError` if skipping the attributes named in `others` could misread an edge.

    That is so for a delay, lag, mode, sign or offset, which no matrix holds. Unless the edge has a
    weight (`has_weight`), it is also so for any number, which could be meant as one. Attributes
    with empty values pass.
    """
    for key, value in edge.attributes.items():
        if not value or key not in others:
            continue
        if _BEYOND_A_MATRIX.fullmatch(key):
            raise InputError(
                f"{edge.place} has a {format_value(key)}, which a matrix cannot hold; remove it, "
                "or write a system file"
            )
        if not has_weight and is_number(value):
            raise InputError(
                f"{edge.place} has no weight, but its {format_value(key)} could be one; call that "
                "`weight`, or remove it"
            )
