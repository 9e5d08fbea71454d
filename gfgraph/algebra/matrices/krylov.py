"""The vectors v, A v, A² v, ... up to their first linear dependence."""

from __future__ import annotations

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.matrices.subspaces import free_columns, remainder
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array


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
        relations, pivots = gf.echelon(rows.T)
        degree = len(pivots)
        if degree < len(rows):
            return rows[:degree], (1, *gf.negate(relations[::-1, degree]).tolist())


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
            space = gf.echelon(rows)
            free = free_columns(space)
            matrix = remainder(gf, matrix.T[free], space)[:, free].T
            advance(len(rows))
    return product
