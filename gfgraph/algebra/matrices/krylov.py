"""The vectors v, A v, A² v, ... up to their first linear dependence."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.matrices.subspaces import free_columns, remainder
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array


def random_vectors(gf: Arithmetic, size: int) -> Iterator[Array]:
    """Yield random vectors without end, each as one row. They are the same on every run."""
    chance = np.random.default_rng(0)
    while True:
        yield gf.array(chance.integers(min(gf.order, 2**15), size=(1, size)))


def walk(step: Callable[[Array], Array], rows: Array, length: int) -> Array:
    """Return the walk v, step(v), step(step(v)), ... of each row v of the matrix `rows`.

    Each walk has `length` vectors, at least 1. They are stacked into one matrix, whose row i ·
    length + t is row i after t steps. `step` maps a matrix of rows to one of the same shape.
    """
    walks = np.empty((len(rows), length, rows.shape[1]), rows.dtype)
    walks[:, 0] = rows
    for time in range(1, length):
        walks[:, time] = rows = step(rows)
    return walks.reshape(-1, rows.shape[1])


def krylov(gf: Arithmetic, matrix: Array, vector: Array) -> tuple[Array, Polynomial]:
    """Return the rows v, A v, ..., A^(d-1) v, and the monic μ of least degree d with μ(A) v = 0.

    A is the square `matrix`, and v the one-dimensional `vector`. μ has its highest degree first.
    """
    step = gf.multiplier(matrix.T)
    vectors = [vector[None]]
    while True:
        for _ in range(min(3 * len(vectors), len(matrix) + 1 - len(vectors))):
            vectors.append(step(vectors[-1]))
        rows = np.concatenate(vectors)
        if polynomial := first_relation(gf, rows):
            return rows[: len(polynomial) - 1], polynomial


def first_relation(gf: Arithmetic, rows: Array) -> Polynomial:
    """Return the least monic μ with μ(A) v = 0, given a matrix with the rows v, A v, A² v, ....

    μ has its highest degree first. It is () if the rows are independent, and so too few.
    """
    relations, pivots = gf.echelon(rows.T)
    degree = len(pivots)
    return (1, *gf.negate(relations[::-1, degree]).tolist()) if degree < len(rows) else ()


def quotient_matrix(gf: Arithmetic, matrix: Array, rows: Array) -> Array:
    """Return the matrix by which `matrix` acts modulo a subspace that it keeps, given a basis.

    `matrix` is square and acts on columns. The basis is the rows of `rows`, which must be
    independent. The result acts on the coordinates in which their echelon form has no pivot, and is
    0 x 0 if they span everything.
    """
    if len(rows) == len(matrix):
        return matrix[:0, :0]
    space = gf.echelon(rows)
    free = free_columns(space)
    return remainder(gf, matrix.T[free], space)[:, free].T


def characteristic_polynomial(gf: Arithmetic, matrix: Array) -> Polynomial:
    """Return det(λ I - matrix) over any field, highest degree first.

    It splits off the cyclic subspace of one vector at a time, and goes on in the quotient.
    """
    product: Polynomial = (1,)
    with progress_task("Characteristic polynomial", len(matrix)) as advance:
        while len(matrix):
            first_unit = gf.zeros(len(matrix))
            first_unit[0] = 1
            rows, polynomial = krylov(gf, matrix, first_unit)
            product = gf.ring.product(product, polynomial)
            matrix = quotient_matrix(gf, matrix, rows)
            advance(len(rows))
    return product
