"""Split a sparse matrix along the strong components of its graph."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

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


def strong_components(matrix: SparseMatrix) -> list[list[int]]:
    """Return the groups of coordinates that depend on each other, by Tarjan's search.

    Each group comes after those on which it depends, so the matrix is block triangular in them.
    """
    size, columns = matrix.shape[0], matrix.columns.tolist()
    bounds = np.searchsorted(matrix.rows, np.arange(size + 1)).tolist()
    links = [iter(columns[first:last]) for first, last in pairwise(bounds)]
    # The least place in `waiting` that each visited coordinate reaches; `size` once it has a group.
    lowest: dict[int, int] = {}
    waiting: list[int] = []
    groups = []
    for root in range(size):
        path = [] if root in lowest else [(root, 0)]
        while path:
            here, place = path[-1]
            if here not in lowest:
                lowest[here] = place
                waiting.append(here)
            for heard in links[here]:
                if heard not in lowest:
                    path.append((heard, len(waiting)))
                    break
                lowest[here] = min(lowest[here], lowest[heard])
            else:
                path.pop()
                if lowest[here] == place:
                    groups.append(waiting[place:])
                    lowest.update(dict.fromkeys(waiting[place:], size))
                    del waiting[place:]
                else:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[here])
    return groups


def polynomial_by_components(
    sparse: SparseMatrix, matrix: Array, components: list[list[int]]
) -> Polynomial:
    """Return det(λ I - matrix), given also its sparse form and its `strong_components`."""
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
    """Return polynomials whose product is det(λ I - matrix), given also the sparse form.

    The walk of a random vector spans nearly all but the short nilpotent chains. Squaring what is
    left removes those, so that the backend's dense method gets a small matrix.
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
