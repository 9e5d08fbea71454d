"""Take the entries out of other libraries' objects, without importing those libraries."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from numbers import Integral
from typing import Any, NamedTuple

import flint
import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value


def is_instance_of(value: Any, module: str, name: str) -> bool:
    """Return whether `value` is of the class `module.name`, without importing that module."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def plain_entries(value: Any, what: str) -> Any:
    """Return the entries of another library's matrix, table or graph as an array or nested lists.

    A NetworkX graph gives the matrix in which an edge j -> i has its weight at [i][j], with the
    nodes sorted if all are integers, and else in the graph's order. A masked entry becomes None,
    a NumPy scalar a Python one, and a range of up to `MAX_DIMENSION` numbers a list. A list, a
    tuple or a value of no known kind is returned as it is. An array may share memory with `value`.
    `what` names the value in error messages.

    Raises:
        InputError: A graph is a multigraph or has an edge without a weight, or a data frame has the
            labels of its rows on its columns in another order.
        LimitError: A matrix or graph has more than `MAX_DIMENSION` rows or columns.
    """
    if isinstance(value, list | tuple):
        return value
    if is_instance_of(value, "networkx", "Graph"):
        return _coupling_matrix(value, what)
    shape = getattr(value, "shape", None)
    if isinstance(shape, tuple) and len(shape) > 1:
        check_size(max(shape), what)
    if is_instance_of(value, "numpy.ma", "MaskedArray"):
        return value.tolist()  # a masked entry becomes None, and is refused by its place
    if isinstance(value, np.ndarray):
        return value.view(np.ndarray)
    if is_instance_of(value, "pandas", "DataFrame"):
        return _data_frame_entries(value, what)
    if hasattr(value, "toarray"):
        return value.toarray()
    if isinstance(value, range) and len(value[: MAX_DIMENSION + 1]) <= MAX_DIMENSION:
        return list(value)
    return value.tolist() if hasattr(value, "tolist") else value


def check_size(size: int, what: str) -> None:
    """Raise LimitError, naming `what`, if a matrix would have too many rows or columns."""
    if size > MAX_DIMENSION:
        raise LimitError(f"{what} has {size:,} rows or columns and the limit is {MAX_DIMENSION:,}")


def galois_field_of(value: Any) -> Any:
    """Return the `galois` class of an array or of the arrays inside lists, or else None.

    Lists and tuples are searched four levels deep, and so are the weights of a NetworkX graph.
    InputError is raised if the arrays differ in their field or modulus.
    """
    if hasattr(type(value), "irreducible_poly"):
        return type(value)
    if "galois" not in sys.modules:
        return None
    if is_instance_of(value, "networkx", "Graph"):
        value = [weight for _, _, weight in value.edges(data="weight")]
    fields = {
        (field.order, field.degree > 1 and int(field.irreducible_poly)): field
        for field in _types_in(value, depth=4)
        if hasattr(field, "irreducible_poly")
    }
    if len(fields) > 1:
        names = " and ".join(sorted(field.name for field in fields.values()))
        raise InputError(f"the galois arrays differ in field or modulus ({names}); use one field")
    return next(iter(fields.values()), None)


class Modulus(NamedTuple):
    """The modulus of a FLINT matrix, and whether it is prime."""

    order: int
    is_prime: bool


def flint_modulus(value: Any) -> Modulus | None:
    """Return (order, is_prime) for a FLINT matrix over Z/order, or None for any other value.

    The matrix is an `nmod_mat` or an `fmpz_mod_mat`. An order of 2^1025 or more is not tested,
    and counts as not prime.
    """
    if not isinstance(value, flint.nmod_mat | flint.fmpz_mod_mat):
        return None
    order = int(value.modulus())
    return Modulus(order, order < 2**1025 and bool(flint.fmpz(order).is_prime()))


def labels_of(value: Any) -> list[str] | None:
    """Return as strings the node names of a NetworkX graph, or the row labels of a data frame.

    Nodes are sorted if all are integers; all other labels keep their order. The result is None for
    any other value, and for labels that are just 0, 1, 2, ... or 1, 2, 3, ...
    """
    if is_instance_of(value, "networkx", "Graph"):
        labels = [str(node) for node in agent_order(value)]
    elif is_instance_of(value, "pandas", "DataFrame"):
        labels = [str(label) for label in value.index]
    else:
        return None
    counts = [str(number) for number in range(len(labels) + 1)]
    return None if labels in (counts[:-1], counts[1:]) else labels


def _types_in(value: Any, depth: int) -> set[Any]:
    """Return the types of the items in nested lists and tuples, down to `depth` levels.

    Level 1 is the items of `value` itself, and inner lists and tuples count as items too. The set
    is empty if `depth` is 0, or if `value` is no list or tuple.
    """
    if depth == 0 or not isinstance(value, list | tuple):
        return set()
    types = set(map(type, value))
    if list in types or tuple in types:
        types = types.union(*(_types_in(item, depth - 1) for item in value))
    return types


def _data_frame_entries(frame: Any, what: str) -> Any:
    """Return a data frame's entries as an array, unrounded. `what` names it in errors.

    InputError is raised if the columns have the labels of the rows in another order. Unless all
    columns have one NumPy type, the array holds Python objects.
    """
    rows, columns = [str(label) for label in frame.index], [str(label) for label in frame.columns]
    if rows != columns and sorted(rows) == sorted(columns):
        raise InputError(
            f"the columns of {what} have the labels of its rows in another order; pass "
            "frame[frame.index]"
        )
    # Columns of different types would meet as floats, which rounds large integers.
    dtypes = set(frame.dtypes)
    is_uniform = len(dtypes) == 1 and isinstance(dtypes.pop(), np.dtype)
    return frame.to_numpy() if is_uniform else frame.to_numpy(dtype=object)


def agent_order(graph: Any) -> list[Any]:
    """Return a NetworkX graph's nodes: sorted if all are integers, and else as they stand."""
    return sorted(graph) if all(isinstance(node, Integral) for node in graph) else list(graph)


def require_one_order(values: Mapping[str, Any]) -> None:
    """Raise InputError if two labelled arguments list their nodes or rows in different orders.

    `values` maps each argument's name to its value. Only NetworkX graphs and pandas data frames and
    series are compared, and a graph's nodes are sorted first if all are integers. Two graphs must
    have the same nodes in the same order; any other pair is refused only if it has the same labels
    in another order. Entries are taken by position, so all must agree on what each position is.
    """
    labelled: list[tuple[str, bool, list[Any]]] = []
    for what, value in values.items():
        is_graph = is_instance_of(value, "networkx", "Graph")
        if not (
            is_graph or any(is_instance_of(value, "pandas", n) for n in ("DataFrame", "Series"))
        ):
            continue
        labels = agent_order(value) if is_graph else list(value.index)
        for other, was_graph, theirs in labelled:
            if labels != theirs and ((is_graph and was_graph) or set(labels) == set(theirs)):
                raise InputError(
                    f"{other} is labelled {format_value(theirs)}, but {what} is labelled "
                    f"{format_value(labels)}; give both the same nodes or labels, in the same order"
                )
        labelled.append((what, is_graph, labels))


def _coupling_matrix(graph: Any, what: str) -> list[list[Any]]:
    """Return the rows of the matrix A of a NetworkX graph, with an edge j -> i's weight at A[i][j].

    The nodes are sorted if all are integers, and else taken in the graph's order. An undirected
    edge counts in both directions, and a missing one is 0. InputError is raised for a multigraph or
    an edge without a `weight`, and LimitError for more than `MAX_DIMENSION` nodes. `what` names the
    graph in those errors.
    """
    if graph.is_multigraph():
        raise InputError(f"{what} is a multigraph; give a DiGraph with one weight for each edge")
    check_size(len(graph), what)
    nodes = agent_order(graph)
    position = {node: index for index, node in enumerate(nodes)}
    rows: list[list[Any]] = [[0] * len(nodes) for _ in nodes]
    for source, target, weight in graph.to_directed(as_view=True).edges(data="weight"):
        if weight is None:
            raise InputError(
                f"{what}: the edge {format_value(source)} -> {format_value(target)} has no `weight`"
            )
        rows[position[target]][position[source]] = weight
    return rows
