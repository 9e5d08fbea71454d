"""Row spaces: sums, kernels, closures and linear equations."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.core.values.arrays import Array

# Up to this many entries, one elimination of all the rows r M^t, t < N, is the fastest way.
_SMALL_CLOSURE = 100


def remainder(gf: Arithmetic, rows: Array, space: Echelon) -> Array:
    """Return each row reduced modulo the space, which is zero just if the row lies in it."""
    return gf.subtract(rows, gf.multiply(rows[:, space.pivots], space.rows))


def extend(gf: Arithmetic, space: Echelon, rows: Array) -> Echelon:
    """Return the space that `space` and `rows` span together."""
    if len(space.pivots) == rows.shape[1]:
        return space
    return _merge(gf, space, gf.echelon(remainder(gf, rows, space)))


def _merge(gf: Arithmetic, space: Echelon, new: Echelon) -> Echelon:
    """Return the sum of two spaces, where the rows of `new` are already reduced modulo `space`.

    So they must be zero in the pivot columns of `space`. Both arguments and the result are reduced
    row echelon forms.
    """
    if not new.pivots:
        return space
    pivots = space.pivots + new.pivots
    rows = np.concatenate([remainder(gf, space.rows, new), new.rows])
    return Echelon(rows[np.argsort(pivots)], sorted(pivots))


def free_columns(space: Echelon) -> list[int]:
    """Return the columns, in order, in which no row of the echelon form starts."""
    pivots = set(space.pivots)
    return [column for column in range(space.rows.shape[1]) if column not in pivots]


def annihilator(gf: Arithmetic, space: Echelon) -> Array:
    """Return rows that are a basis of the vectors v with r · v = 0 for every row r of the space.

    `space` must be in reduced row echelon form. The result has one row for each column without a
    pivot, and need not be in echelon form.
    """
    free = free_columns(space)
    basis = gf.zeros(len(free), space.rows.shape[1])
    if free:
        basis[range(len(free)), free] = 1
        basis[:, space.pivots] = gf.negate(space.rows[:, free].T)
    return basis


def closure(gf: Arithmetic, rows: Array, matrices: Sequence[Array]) -> Echelon:
    """Return the least space that holds the rows and, with each row r, r M for each matrix M.

    `rows` is a matrix of N columns, and each of `matrices` is N x N. The result is in reduced row
    echelon form, and the arguments are left as they are.
    """
    if len(matrices) == 1 and rows.size * rows.shape[1] <= _SMALL_CLOSURE:
        images = [rows]
        for _ in range(1, rows.shape[1]):
            images.append(gf.multiply(images[-1], matrices[0]))
        return gf.echelon(np.concatenate(images))
    space = frontier = gf.echelon(rows)
    while frontier.pivots and len(space.pivots) < rows.shape[1]:
        # With one matrix, multiplying all by M, M², M⁴, ... needs only log N rounds.
        source = space if len(matrices) == 1 else frontier
        images = [gf.multiply(source.rows, matrix) for matrix in matrices]
        frontier = gf.echelon(remainder(gf, np.concatenate(images), space))
        space = _merge(gf, space, frontier)
        if len(matrices) == 1 and frontier.pivots:
            matrices = [gf.multiply(matrices[0], matrices[0])]
    return space


def restriction(gf: Arithmetic, matrix: Array, space: Echelon) -> Array:
    """Return the matrix Q by which the square `matrix` acts on a subspace that it keeps.

    `space` holds the basis as rows in reduced echelon form. Both matrices act on columns: with V =
    `space.rows.T`, matrix · V = V Q.
    """
    return gf.multiply(matrix[space.pivots], space.rows.T)


def solve(gf: Arithmetic, a: Array, b: Array) -> Array | None:
    """Return some matrix X with a X = b, or None if there is none.

    `a` has the shape (r, n), `b` (r, k) and X (n, k). Free unknowns are set to 0.
    """
    unknowns = a.shape[1]
    rows, pivots = gf.echelon(np.concatenate([a, b], axis=1))
    if pivots and pivots[-1] >= unknowns:
        return None
    solution = gf.zeros(unknowns, b.shape[1])
    solution[pivots] = rows[:, unknowns:]
    return solution
