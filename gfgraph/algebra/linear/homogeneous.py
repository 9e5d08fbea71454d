"""Treat x -> A x + b as the linear map [[1, 0], [b, A]] on vectors that start with a 1."""

from __future__ import annotations

from typing import NamedTuple

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import System


class Flat(NamedTuple):
    """The states origin + span(directions). The directions are independent rows."""

    origin: Array
    directions: Array


def shift_of(system: System) -> int:
    """The number of coordinates put before a state's own."""
    return 0 if system.offset is None else 1


def step_matrices(gf: Arithmetic, system: System) -> list[Array]:
    if system.offset is None:
        return [gf.array(matrix) for matrix in system.matrices]
    matrix = gf.identity(system.dimension + 1)
    matrix[1:, 0], matrix[1:, 1:] = system.offset, system.matrices[0]
    return [matrix]


def states_in(gf: Arithmetic, echelon_rows: Array, shift: int) -> Flat | None:
    """The states that a subspace holds, or None if it holds none."""
    if not shift:
        return Flat(gf.zeros(echelon_rows.shape[1]), echelon_rows)
    if not len(echelon_rows) or not echelon_rows[0, 0]:
        return None
    return Flat(echelon_rows[0, 1:], echelon_rows[1:, 1:])
