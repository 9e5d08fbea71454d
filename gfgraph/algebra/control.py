"""Kalman's rank conditions, which hold over every field."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.matrices.subspaces import annihilator, extend, remainder
from gfgraph.core.control import Observability, Reachability
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import MatrixSystem


class KrylovBasis(NamedTuple):
    """Those of the rows r_i M^k, ordered by k and then by i, that depend on no earlier ones."""

    vectors: Array
    labels: list[tuple[int, int]]
    """The pair (k, i) of each vector."""
    span: Echelon

    @property
    def powers_needed(self) -> int:
        """The least k for which the rows r_i, ..., r_i M^(k-1) span it all."""
        return self.labels[-1][0] + 1 if self.labels else 0


def krylov_basis(gf: Arithmetic, rows: Array, matrix: Array) -> KrylovBasis:
    """Return a basis of the span of all r M^k, for the `rows` r and the square `matrix` M.

    `rows` has the shape (count, N), and `matrix` (N, N). The result holds, as rows, those r_i M^k
    that depend on no earlier ones in the order of k and then i; the pair (k, i) of each, from 0;
    and their reduced echelon form.

    Once r M^k depends on earlier vectors, so do all its later images, and r is dropped. Many powers
    are eliminated at once, which leaves the work to matrix products.
    """
    size, step = len(matrix), gf.multiplier(matrix)
    vectors, span = rows[:0], Echelon(rows[:0], [])
    labels: list[tuple[int, int]] = []
    sources, power = list(range(len(rows))), 0
    while sources and len(vectors) < size:
        count = min(3 * power + 1, -(-(size - len(vectors)) // len(sources)))
        images = [rows]
        while len(images) < count:
            images.append(step(images[-1]))
        batch = np.concatenate(images)
        independent = gf.echelon(remainder(gf, batch, span).T).pivots
        found = [divmod(row, len(sources)) for row in independent]
        labels += [(power + later, sources[place]) for later, place in found]
        vectors = np.concatenate([vectors, batch[independent]])
        if len(vectors) == size:
            return KrylovBasis(vectors, labels, Echelon(gf.identity(size), list(range(size))))
        span = extend(gf, span, batch[independent])
        growing = [place for later, place in found if later == count - 1]
        rows, sources = step(images[-1][growing]), [sources[place] for place in growing]
        power += count
    return KrylovBasis(vectors, labels, span)


def reachability(system: MatrixSystem, inputs: Array) -> Reachability:
    """Return what the span of B, A B, A² B, ... says, for one matrix A and the `inputs` B.

    The system must be over a field. `inputs` is a matrix of elements with one row for each
    coordinate of a state, and one column for each input.

    The result says whether the span is everything, how many states it has, how many of the powers
    are needed, and its reduced echelon basis as rows. LimitError is raised if A is too large for
    the algebra.
    """
    gf = arithmetic_for(system.field, system.dimension)
    found = krylov_basis(gf, gf.array(inputs).T, gf.array(system.matrices[0]).T)
    basis = found.span.rows
    return Reachability(
        controllable=len(basis) == system.dimension,
        reachable_states=gf.order ** len(basis),
        controllability_index=found.powers_needed,
        reachable_basis=tuple(map(tuple, basis.tolist())),
    )


def observability(system: MatrixSystem, outputs: Array) -> Observability:
    """Return what the kernel of C, C A, C A², ... says, for one matrix A and the `outputs` C.

    The system must be over a field. `outputs` is a matrix of elements with one row for each output,
    and one column for each coordinate of a state.

    The result says whether the kernel is zero, how many states it has, how many of the powers are
    needed, its reduced echelon basis as rows, and the agents, from 0, on which it vanishes.
    LimitError is raised if A is too large for the algebra.
    """
    gf = arithmetic_for(system.field, system.dimension)
    found = krylov_basis(gf, gf.array(outputs), gf.array(system.matrices[0]))
    basis = gf.echelon(annihilator(gf, found.span)).rows
    private = (basis != 0).any(axis=0).reshape(system.agreement.agents, -1).any(axis=1)
    return Observability(
        observable=not len(basis),
        unobservable_states=gf.order ** len(basis),
        observability_index=found.powers_needed,
        unobservable_basis=tuple(map(tuple, basis.tolist())),
        observable_agents=tuple(np.flatnonzero(~private).tolist()),
    )
