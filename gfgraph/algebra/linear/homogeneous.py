"""Treat x -> A x + b as the linear map [[1, 0], [b, A]] on vectors that start with a 1.

Throughout the algebra, `shift` is the number of such extra coordinates: 1 for a system with an
offset or a formation, and otherwise 0. A vector that starts with 1 is then a state, and one that
starts with 0 is a direction.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from gfgraph.algebra.backends.arithmetic import RingArithmetic
from gfgraph.algebra.backends.work import announce_work
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import MatrixSystem

T = TypeVar("T")


class AffineSubspace(NamedTuple):
    """The affine subspace origin + span(directions). The directions are independent rows."""

    origin: Array
    directions: Array


def shift_of(system: MatrixSystem) -> int:
    """Return how many coordinates precede a state's own: 1 with an offset or formation, or 0."""
    return 0 if system.offset is None and system.agreement.formation is None else 1


def map_modes(function: Callable[[Array], T], modes: Sequence[Array]) -> list[T]:
    """Return `function` of each mode of a sequence. It is called once for a mode that recurs."""
    distinct = {id(mode): mode for mode in modes}
    values = {key: function(mode) for key, mode in distinct.items()}
    return [values[id(mode)] for mode in modes]


def step_matrices(gf: RingArithmetic, system: MatrixSystem) -> list[Array]:
    """Return each of the system's matrices, extended to [[1, 0], [b, A]] if its shift is 1.

    The shift is 1 if the system has an offset or a formation. The matrices are arrays of `gf`'s
    type that act on columns, and a mode that recurs is the same array each time.
    """

    def extended(matrix: Array) -> Array:
        step = gf.identity(len(matrix) + 1)
        step[1:, 1:] = gf.array(matrix)
        if system.offset is not None:
            step[1:, 0] = gf.array(system.offset)
        return step

    announce_work(0, len(set(map(id, system.matrices))) * system.dimension**2)
    return map_modes(extended if shift_of(system) else gf.array, system.matrices)


def affine_parts(gf: RingArithmetic, matrix: Array, shift: int) -> tuple[Array, Array]:
    """Return (b, A) of a matrix that is [[1, 0], [b, A]] if `shift` is 1, and else A with b = 0."""
    return (matrix[1:, 0], matrix[1:, 1:]) if shift else (gf.zeros(len(matrix)), matrix)


def state_outside(gf: RingArithmetic, rows: Array, flagged: Array, shift: int) -> State:
    """Return a state in the span of `rows` that lies outside a certain subspace, as a tuple.

    `flagged` is a boolean vector that says of each row of the matrix `rows` whether it lies outside
    that subspace, and one must. If `shift` is 0, the first such row is returned. If it is 1, the
    first row must be a state (1, x) and the others directions (0, v). The first flagged row is then
    added to (1, x) unless it is that row, and the 1 is not returned.
    """
    first = int(flagged.argmax())
    vector = gf.add(rows[first], rows[0]) if shift and first else rows[first]
    return tuple(vector[shift:].tolist())


def states_in_span(gf: RingArithmetic, echelon_rows: Array, shift: int) -> AffineSubspace | None:
    """Return the states in the span of reduced echelon rows, or None if it holds none.

    If `shift` is 1 the states are the x for which (1, x) is in the span; if 0, all its vectors.

    `echelon_rows` is a matrix over a field in reduced row echelon form. It may have no rows, and
    must have no zero rows.
    """
    if not shift:
        return AffineSubspace(gf.zeros(echelon_rows.shape[1]), echelon_rows)
    if not len(echelon_rows) or not echelon_rows[0, 0]:
        return None
    return AffineSubspace(echelon_rows[0, 1:], echelon_rows[1:, 1:])
