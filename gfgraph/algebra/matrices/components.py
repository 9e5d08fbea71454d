"""The characteristic polynomial of a sparse matrix, from the strong components of its graph."""

from __future__ import annotations

from collections import Counter

import numpy as np

from gfgraph.algebra.matrices.krylov import first_relation, quotient_matrix, random_vectors, walk
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.matrices.sparse import SparseMatrix, sparse_form
from gfgraph.algebra.matrices.subspaces import restriction
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array

# From this size on, one sparse walk and its elimination beat the backend's dense method.
_LEAST_WALKED = 500


def polynomial_by_components(
    sparse: SparseMatrix, matrix: Array, components: list[list[int]]
) -> Polynomial:
    """Return det(λ I - matrix), given also its sparse form and its `coordinate_groups`.

    The coefficients come highest degree first. `components` lists the coordinates, from 0, of each
    strong component.
    """
    gf = sparse.gf
    alone = [group[0] for group in components if len(group) == 1]
    roots = Counter(gf.negate(matrix[alone, alone]).tolist())
    factors = [gf.ring.power((1, constant), times) for constant, times in roots.items()]
    for block in (matrix[np.ix_(group, group)] for group in components if len(group) > 1):
        if len(block) >= _LEAST_WALKED and (part := sparse_form(gf, block)):
            factors += _polynomials_by_walking(part, block)
        else:
            factors.append(gf.characteristic_polynomial(block))
    return gf.ring.product(*factors)


def _polynomials_by_walking(sparse: SparseMatrix, matrix: Array) -> list[Polynomial]:
    """Return polynomials whose product is det(λ I - matrix), each highest degree first.

    `sparse` is the same square matrix A in sparse form. The vectors v, A v, A² v, ... of a random v
    span nearly all but the short nilpotent chains. Squaring what is left removes those, so that the
    backend's dense method gets a small matrix.
    """
    gf = sparse.gf
    with progress_task("Characteristic polynomial"):
        rows = walk(sparse.stepper(), next(random_vectors(gf, len(matrix))), len(matrix) + 1)
        walked = first_relation(gf, rows)
        rest = quotient_matrix(gf, matrix, rows[: len(walked) - 1])
        if not len(rest):
            return [walked]
        invertible = restriction(gf, rest, gf.echelon(MatrixPowers(gf, rest).stable.T))
        dying = (0,) * (len(rest) - len(invertible))
        return [walked + dying, gf.characteristic_polynomial(invertible)]
