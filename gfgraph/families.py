"""Named families of networks. Each function gives an ordinary `Network`.

Further keyword arguments, such as `modulus`, `name` and `initial`, go to `Network`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import shown, whole_number
from gfgraph.core.numbers.polynomials import parse_polynomial
from gfgraph.core.values.arrays import Array, integer_matrix
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.objects import check_size, own_field
from gfgraph.models.network import Network

__all__ = ["circulant", "companion", "kronecker"]


def kronecker(coupling: Any, dimension: int, *, field: Any = None, **options: Any) -> Network:
    """M ⊗ I_m: one agent for each row of `coupling`, each with `dimension` coordinates.

    >>> kronecker([[0, 1], [0, 1]], 3, field=2)
    <Network: linear, 2 agents of dimension 3 over GF(2)>
    """
    dimension = whole_number(dimension, "dimension", least=1)
    scalar = Network(coupling, field=field, modulus=options.pop("modulus", None))
    check_size(scalar.total_dimension * dimension, "the matrix")
    matrix = np.kron(integer_matrix(coupling, "coupling"), np.eye(dimension, dtype=np.int64))
    return _network(matrix, scalar.field, scalar.total_dimension, options)


def companion(polynomial: Any, *, field: Any = None, **options: Any) -> Network:
    """The shift register whose characteristic polynomial is the monic `polynomial`.

    For x^n + c_(n-1) x^(n-1) + ... + c_0, the state (s_t, ..., s_(t+n-1)) moves on by
    s_(t+n) = -(c_0 s_t + ... + c_(n-1) s_(t+n-1)).

    Args:
        polynomial: Text, coefficients with the highest degree first, or a `galois.Poly`.

    >>> companion("x^3 + x + 1", field=2).matrix.tolist()
    [[0, 1, 0], [0, 0, 1], [1, 1, 0]]
    """
    own = getattr(polynomial, "coeffs", polynomial)
    known = _field(field, options.pop("modulus", None), own)
    written = parse_polynomial(polynomial, "the polynomial")
    if len(written) < 2:
        raise InputError(f"the polynomial must have degree 1 or more, not {shown(polynomial)}")
    check_size(len(written) - 1, "the matrix")
    coefficients = _elements(own if own_field(own) else written, known, "the polynomial")
    if coefficients[0] != 1:
        raise InputError("the polynomial must be monic; divide it by its leading coefficient")
    matrix = np.eye(len(written) - 1, k=1, dtype=coefficients.dtype)
    matrix[-1] = [_negative(c, known) for c in coefficients[:0:-1].tolist()]
    return _network(matrix, known, len(matrix), options)


def circulant(rule: Any, cells: int, *, field: Any = None, **options: Any) -> Network:
    """The additive automaton x_i -> Σ rule[k] x_(i+k) on a ring of `cells` cells.

    Args:
        rule: A mapping from offsets k to weights, or an odd number of weights around offset 0.

    >>> circulant([1, 0, 1], 4, field=2).matrix[0].tolist()  # rule 90
    [0, 1, 0, 1]
    """
    cells = whole_number(cells, "cells", least=1)
    check_size(cells, "the matrix")
    weights = list(rule.values()) if isinstance(rule, Mapping) else rule
    known = _field(field, options.pop("modulus", None), weights)
    elements = _elements(weights, known, "the rule")
    row = [0] * cells
    for offset, weight in zip(_offsets(rule, len(elements)), elements.tolist(), strict=True):
        row[offset % cells] = _sum(row[offset % cells], weight, known)  # small rings wrap round
    first = np.array(row, dtype=elements.dtype)
    matrix = np.stack([np.roll(first, cell) for cell in range(cells)])
    return _network(matrix, known, cells, options)


def _network(matrix: Array, field: Field, agents: int, options: dict[str, Any]) -> Network:
    options.setdefault("agents", agents)
    return Network(matrix, field=field, **options)


def _field(field: Any, modulus: Any, values: Any) -> Field:
    """The field as `Network` would settle it, where `values` may bring their own."""
    own = own_field(values)
    return Network([[0]] if own is None else own([[0]]), field=field, modulus=modulus).field


def _elements(values: Any, field: Field, what: str) -> Array:
    """In any field, -c is the negative of c, as in x^2 - 1."""
    if isinstance(values, list | tuple) and all(type(value) is int for value in values):
        values = [_negative(-c, field) if -field.order < c < 0 else c for c in values]
    if not hasattr(values, "__len__") or len(values) == 0:
        raise InputError(f"{what} needs a list of field elements, not {shown(values)}")
    return ElementReader(field).vector(values, what, (len(values),))


def _offsets(rule: Any, count: int) -> list[int]:
    if isinstance(rule, Mapping):
        if not all(isinstance(offset, int | np.integer) for offset in rule):
            raise InputError(f"the rule's offsets must be integers, not {shown(list(rule))}")
        return [int(offset) for offset in rule]
    if count % 2 == 0:
        raise InputError(
            f"a rule of {count} weights has no centre; give offsets, as in {{0: 1, 1: 1}}"
        )
    return list(range(-(count // 2), count // 2 + 1))


def _sum(a: int, b: int, field: Field, sign: int = 1) -> int:
    """a + sign · b, digit by digit in base p."""
    p = field.characteristic
    places = (p**k for k in range(field.degree))
    return sum((a // place + sign * (b // place)) % p * place for place in places)


def _negative(element: int, field: Field) -> int:
    return _sum(0, element, field, sign=-1)
