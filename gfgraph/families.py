"""Named families of networks: protocols, Kronecker couplings, shift registers and automata.

Each function returns an ordinary `Network`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, SupportsIndex

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field, Scalars, make_ring
from gfgraph.core.numbers.integers import check_integer, format_value
from gfgraph.core.numbers.polynomials import parse_polynomial
from gfgraph.core.numbers.scalars import negative, plus
from gfgraph.core.typing import FieldLike, MatrixLike, PolynomialLike, SupportsToList
from gfgraph.core.values.arrays import Array, integer_matrix, is_matrix_list
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.other_libraries import (
    agent_order,
    check_size,
    galois_field_of,
    is_instance_of,
    labels_of,
    require_one_order,
)
from gfgraph.models.network import Network, with_notes
from gfgraph.models.protocol import protocol_lags, with_default_weights
from gfgraph.models.stated_system import scalars_of

__all__ = ["circulant", "companion", "kronecker", "protocol"]


def __dir__() -> list[str]:
    """List only the public names, for `dir` and for completion."""
    return __all__


def kronecker(
    coupling: MatrixLike, dimension: int, *, field: FieldLike | None = None, **options: Any
) -> Network:
    """Return the network M ⊗ I_m, whose agents are coupled by M in each of their m coordinates.

    Args:
        coupling: The n x n matrix M, with one row for each agent.
        dimension: m, the number of coordinates that each agent holds.
        field: The field, such as `5` or `"3^2"`. A `galois` array brings its own.
        **options: Further arguments of `Network`, such as `modulus`, `ring`, `name` and `initial`.

    Returns:
        The network of n agents of dimension m.

    Raises:
        InputError: M is not a square matrix of elements, or another argument is invalid.
        LimitError: The network's matrix would be too large.

    >>> kronecker([[0, 1], [0, 1]], 3, field=2)
    <Network: linear, 2 agents of dimension 3 over GF(2)>
    """
    dimension = check_integer(dimension, "dimension", least=1)
    scalars = _resolve_scalars(field, options, coupling)
    agents = _network_over(coupling, scalars, {}).total_dimension
    check_size(agents * dimension, "the matrix")
    matrix = np.kron(integer_matrix(coupling, "coupling"), np.eye(dimension, dtype=np.int64))
    return _network_over(matrix, scalars, {"agents": agents} | options)


def protocol(
    dynamics: MatrixLike,
    inputs: MatrixLike,
    gain: MatrixLike,
    graph: MatrixLike | Sequence[MatrixLike],
    *,
    field: FieldLike | None = None,
    delay: int = 0,
    **options: Any,
) -> Network:
    """Return the closed loop of identical agents under the standard consensus protocol.

    Each agent is x_i(t+1) = F x_i(t) + B u_i(t), with u_i(t) = K Σ_j a_ij (x_j - x_i)(t - delay).

    Args:
        dynamics: The m x m matrix F.
        inputs: The m x r matrix B.
        gain: The r x m matrix K.
        graph: A NetworkX graph, in which an edge j -> i has the `weight` a_ij, by default 1. Or the
            n x n matrix of the a_ij. A list of either gives a switched network with a mode for
            each, and the agents are then the nodes of all the graphs together.
        field: The field, such as `5` or `"3^2"`. `galois` arrays bring their own.
        delay: The age, in steps, of both x_j and x_i in the differences.
        **options: Further arguments of `Network`, such as `switching`, `probabilities`, `ring`,
            `name` and `initial`.

    Returns:
        The network of n agents of dimension m. With a delay it has lags.

    Raises:
        InputError: The sizes of F, B, K or the weights do not fit, or an argument is invalid.
        LimitError: The matrix that steps a state, with its history, would be too large.

    >>> protocol([[1]], [[1]], [[2]], [[0, 0], [1, 0]], field=5).matrix.tolist()
    [[1, 0], [2, 4]]
    >>> protocol([[1]], [[1]], [[2]], [[0, 0], [1, 0]], field=5, delay=1).lags.tolist()
    [[[1, 0], [0, 1]], [[0, 0], [2, 3]]]
    """
    delay = check_integer(delay, "delay", least=0)
    scalars = _resolve_scalars(field, options, [dynamics, inputs, gain])
    reader = ElementReader(scalars)
    agent = _read_agent(reader, dynamics, inputs, gain)
    is_switched = is_matrix_list(graph) or (
        isinstance(graph, list | tuple) and any(map(_is_graph, graph))
    )
    tables, names = _read_weights(reader, list(graph) if is_switched else [graph])  # type: ignore[arg-type]
    check_size(len(tables[0]) * len(agent[0]) * (delay + 1), "the matrix that steps a state")
    stacks = [protocol_lags(scalars, *agent, weights, delay) for weights in tables]
    modes = stacks if delay else [stack[0] for stack in stacks]
    options = {"agents": len(tables[0]), "names": names} | options
    if is_switched:
        network = _network_over(None, scalars, options | {"modes": modes})
    elif delay:
        network = _network_over(None, scalars, options | {"lags": modes[0]})
    else:
        network = _network_over(modes[0], scalars, options)
    return with_notes(network, dict.fromkeys([*reader.notes, *network.notes]))


def companion(
    polynomial: PolynomialLike | None = None,
    *,
    field: FieldLike | None = None,
    taps: Iterable[int] | None = None,
    **options: Any,
) -> Network:
    """Return the shift register whose characteristic polynomial is the monic `polynomial`.

    For x^n + c_(n-1) x^(n-1) + ... + c_0, the state (s_t, ..., s_(t+n-1)) moves on by
    s_(t+n) = -(c_0 s_t + ... + c_(n-1) s_(t+n-1)).

    Args:
        polynomial: Text, coefficients with the highest degree first, or a `galois.Poly`.
        field: The field, such as `5` or `"3^2"`. A `galois.Poly` brings its own.
        taps: In place of `polynomial`, the exponents of its terms. `[5, 3]` and `[5, 3, 0]` are
            both x^5 + x^3 + 1.
        **options: Further arguments of `Network`, such as `modulus`, `ring`, `name` and `initial`.

    Returns:
        The network of the companion matrix.

    Raises:
        InputError: Both or neither of `polynomial` and `taps` are given, the polynomial is constant
            or not monic, a tap is repeated, or the coefficients look like taps.
        LimitError: The degree is too large for a network's matrix.

    >>> companion("x^3 + x + 1", field=2).matrix.tolist()
    [[0, 1, 0], [0, 0, 1], [1, 1, 0]]
    >>> companion(taps=[3, 1], field=2) == companion("x^3 + x + 1", field=2)
    True
    """
    if (polynomial is None) == (taps is None):
        raise InputError("give either the polynomial or `taps`")
    if taps is not None:
        polynomial = _coefficients_from_taps(taps)
    own = getattr(polynomial, "coeffs", polynomial)
    scalars = _resolve_scalars(field, options, own)
    written = parse_polynomial(polynomial, "the polynomial")
    if not isinstance(polynomial, str) and not galois_field_of(own):
        _check_not_taps(written, scalars)
    if len(written) < 2:
        raise InputError(
            f"the polynomial must have degree 1 or more, not {format_value(polynomial)}"
        )
    check_size(len(written) - 1, "the matrix")
    coefficients = _read_elements(
        own if galois_field_of(own) else written, scalars, "the polynomial"
    )
    if coefficients[0] != 1:
        raise InputError("the polynomial must be monic; divide it by its leading coefficient")
    matrix = np.eye(len(written) - 1, k=1, dtype=coefficients.dtype)
    matrix[-1] = [negative(scalars, c) for c in coefficients[:0:-1].tolist()]
    return _network_over(matrix, scalars, {"agents": len(matrix)} | options)


def circulant(
    rule: Mapping[int, SupportsIndex] | Sequence[SupportsIndex] | SupportsToList,
    cells: int,
    *,
    field: FieldLike | None = None,
    **options: Any,
) -> Network:
    """Return the additive automaton x_i -> Σ rule[k] x_(i+k) on a circle of cells.

    Args:
        rule: A mapping from offsets k to weights, or an odd number of weights around offset 0.
        cells: The number of cells.
        field: The field, such as `5` or `"3^2"`. Weights from `galois` bring their own.
        **options: Further arguments of `Network`, such as `modulus`, `ring`, `name` and `initial`.

    Returns:
        The network with one agent for each cell.

    Raises:
        InputError: The rule is empty, is a list of even length, or has an invalid offset or weight.
        LimitError: There are too many cells for a network's matrix.

    >>> circulant([1, 0, 1], 4, field=2).matrix[0].tolist()  # rule 90
    [0, 1, 0, 1]
    """
    cells = check_integer(cells, "cells", least=1)
    check_size(cells, "the matrix")
    weights = list(rule.values()) if isinstance(rule, Mapping) else rule
    scalars = _resolve_scalars(field, options, weights)
    elements = _read_elements(weights, scalars, "the rule")
    row = [0] * cells
    for offset, weight in zip(_rule_offsets(rule, len(elements)), elements.tolist(), strict=True):
        row[offset % cells] = plus(scalars, row[offset % cells], weight)  # small rings wrap round
    first = np.array(row, dtype=elements.dtype)
    matrix = np.stack([np.roll(first, cell) for cell in range(cells)])
    return _network_over(matrix, scalars, {"agents": cells} | options)


def _read_agent(
    reader: ElementReader, dynamics: Any, inputs: Any, gain: Any
) -> tuple[Array, Array, Array]:
    """Return the user's `dynamics` F, `inputs` B and `gain` K as arrays of elements.

    Raise `InputError` if `reader` refuses an entry, or unless F is m x m, B is m x r and K is r x
    m.
    """
    given = {"dynamics": dynamics, "inputs": inputs, "gain": gain}
    f, b, k = (reader.matrix(value, what) for what, value in given.items())
    m, r = len(f), b.shape[1]
    shapes = (m, m), (m, r), (r, m)
    for what, matrix, (rows, columns) in zip(given, (f, b, k), shapes, strict=True):
        if matrix.shape != (rows, columns):
            raise InputError(
                f"{what} must be {rows} x {columns}, but is {len(matrix)} x {matrix.shape[1]}: "
                "F is m x m, B is m x r and K is r x m"
            )
    return f, b, k


def _is_graph(value: Any) -> bool:
    return is_instance_of(value, "networkx", "Graph")


def _read_weights(reader: ElementReader, graphs: list[Any]) -> tuple[list[Array], list[str] | None]:
    """Return an n x n array of weights for each of the user's `graphs`, and the agents' names.

    `graphs` is a non-empty list of NetworkX graphs or matrices, whose entries `reader` turns into
    elements. Entry (i, j) is the weight of the edge j -> i: 1 if the edge states none, and 0 if
    there is no edge. NetworkX graphs are all taken on the union of their nodes. The names are the
    first item's node or row labels; None if it has none, or they only count from 0 or 1.

    Raise `InputError` if an entry is invalid, the arrays are not all n x n, or their labels come in
    different orders.
    """
    nodes = agent_order(dict.fromkeys(node for g in filter(_is_graph, graphs) for node in g))
    given = {
        f"graph {k}" if len(graphs) > 1 else "graph": (
            with_default_weights(graph, nodes) if _is_graph(graph) else graph
        )
        for k, graph in enumerate(graphs, 1)
    }
    require_one_order(given)
    tables = [reader.matrix(graph, what) for what, graph in given.items()]
    agents = len(tables[0])
    for what, table in zip(given, tables, strict=True):
        if table.shape != (agents, agents):
            raise InputError(
                f"{what} must be {agents} x {agents}, one weight for each pair of agents, but is "
                f"{len(table)} x {table.shape[1]}"
            )
    return tables, labels_of(next(iter(given.values())))


def _coefficients_from_taps(taps: object) -> list[int]:
    """Return the coefficients, highest degree first, of 1 plus x^t for each positive t in `taps`.

    Raise `InputError` unless the taps are distinct whole numbers of 0 or more, of which one is
    positive, and `LimitError` if one is above `MAX_DIMENSION`.
    """
    if isinstance(taps, str) or not isinstance(taps, Iterable):
        raise InputError(
            f"taps must be a list of exponents, such as [5, 3], not {format_value(taps)}"
        )
    exponents = [check_integer(tap, "a tap") for tap in taps]
    if len(set(exponents)) < len(exponents) or not any(exponents):
        raise InputError(
            f"taps must be different, and one must be positive, not {format_value(taps)}"
        )
    check_size(max(exponents), "the matrix")
    terms = {0, *exponents}
    return [int(power in terms) for power in range(max(terms), -1, -1)]


def _check_not_taps(written: list[int], scalars: Scalars) -> None:
    """Raise `InputError` if a polynomial's coefficients look like its exponents, such as [5, 3, 0].

    That is so if `written` has two or more entries and falls strictly, from a number too large to
    be an element of `scalars`. Reduced mod p, such a list of a shift register's taps would pass for
    the coefficients of a shorter register.
    """
    is_falling = len(written) > 1 and all(a > b for a, b in pairwise(written))
    if is_falling and written[0] >= scalars.order:
        raise InputError(
            f"{format_value(written)} looks like taps, not coefficients in {scalars}; give it as "
            "`taps=`, or write the polynomial out"
        )


def _network_over(matrix: Any, scalars: Scalars, options: dict[str, Any]) -> Network:
    """Return `Network(matrix, **options)` over the field or ring `scalars`.

    `matrix` is None if `options` has `modes` or `lags` in its place. `options` must not have
    `field` or `ring`. The errors of `Network`, such as `InputError`, pass through.
    """
    over: dict[str, Any] = {"field": scalars} if isinstance(scalars, Field) else {"ring": scalars}
    return Network(matrix, **over, **options)


def _resolve_scalars(field: FieldLike | None, options: dict[str, Any], values: Any) -> Scalars:
    """Return the field or ring that `Network` would choose, given the user's arguments.

    Args:
        field: The `field` argument; None if it was left out.
        options: The other keyword arguments. `modulus` and `ring` are removed from this dict.
        values: The user's entries, which bring their own field if they come from `galois`.

    Raises:
        InputError: No valid field or ring is stated, or `ring` comes with `field` or `modulus`.
    """
    modulus, ring = options.pop("modulus", None), options.pop("ring", None)
    own = galois_field_of(values)
    if ring is not None:
        if field is not None or modulus is not None:
            raise InputError("`ring` takes the place of `field` and `modulus`; remove them or it")
        return make_ring(ring)
    return scalars_of(Network([[0]] if own is None else own([[0]]), field=field, modulus=modulus))


def _read_elements(values: Any, field: Scalars, what: str) -> Array:
    """Return the user's nonempty list `values` as a read-only vector of elements 0..q-1.

    In a list or tuple of ints, -c is the negative of the element c in any field, as in x^2 - 1.
    Other integers out of range are reduced over GF(p) and Z/n, without a note. Raise `InputError`,
    naming `what`, if it is empty or no list, or an entry is no integer or is out of range over
    GF(p^k).
    """
    if isinstance(values, list | tuple) and all(type(value) is int for value in values):
        values = [negative(field, -c) if -field.order < c < 0 else c for c in values]
    if not hasattr(values, "__len__") or len(values) == 0:
        raise InputError(f"{what} needs a list of field elements, not {format_value(values)}")
    return ElementReader(field).vector(values, what, (len(values),))


def _rule_offsets(rule: Any, count: int) -> list[int]:
    """Return the offset of each of the `count` weights of the `rule` given to `circulant`.

    They are the keys of a mapping. For a list, which must have odd length, they are centred on 0.

    Raise `InputError` for a key that is no integer, or a list of even length.
    """
    if isinstance(rule, Mapping):
        if not all(isinstance(offset, int | np.integer) for offset in rule):
            raise InputError(f"the rule's offsets must be integers, not {format_value(list(rule))}")
        return [int(offset) for offset in rule]
    if count % 2 == 0:
        raise InputError(
            f"a rule of {count} weights has no centre; give offsets, as in {{0: 1, 1: 1}}"
        )
    return list(range(-(count // 2), count // 2 + 1))
