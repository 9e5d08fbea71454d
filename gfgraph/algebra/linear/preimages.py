"""The states that step to a given one, over a field or Z/n."""

from __future__ import annotations

import math

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, RingArithmetic
from gfgraph.algebra.linear.rounds import arithmetic_of
from gfgraph.algebra.matrices.subspaces import annihilator, solve
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import MatrixSystem


def preimages(system: MatrixSystem, state: State, limit: int) -> tuple[int, tuple[State, ...]]:
    """Return how many states step to `state`, and up to `limit` of them in no particular order.

    The system, over a field or Z/n, must have one matrix or switch periodically. In the second case
    every state, given or returned, starts with its phase. A state without a predecessor gives
    `(0, ())`. LimitError is raised if the matrix is too large for the algebra.
    """
    arithmetic = arithmetic_of(system)
    phase, vector = system.split(state)
    phase = (phase - 1) % system.phases
    target = arithmetic.array(vector)
    if system.offset is not None:
        target = arithmetic.subtract(target, arithmetic.array(system.offset))
    found = _all_solutions(arithmetic, arithmetic.array(system.matrices[phase]), target[:, None])
    if found is None:
        return 0, ()
    solution, kernel, radices = found
    total = math.prod(radices)
    weights = arithmetic.zeros(min(limit, total), len(kernel))
    for row in range(len(weights)):
        rest, column = row, len(kernel)
        while rest:
            column -= 1
            rest, weights[row, column] = divmod(rest, radices[column])
    vectors = arithmetic.add(arithmetic.multiply(weights, kernel), solution)
    return total, tuple(system.join(phase, tuple(row)) for row in vectors.tolist())


def _all_solutions(
    arithmetic: RingArithmetic, matrix: Array, target: Array
) -> tuple[Array, Array, list[int]] | None:
    """Solve matrix · x = target over a field or Z/n, or return None if there is no solution.

    `target` is a matrix of one column.

    Returns:
        (x, rows, radices), where x is one solution as a flat vector. Each solution is x + Σ c_i
            rows[i] for just one choice of 0 ≤ c_i < radices[i].
    """
    if isinstance(arithmetic, Arithmetic):  # a field needs no elimination beside an identity
        if (solution := solve(arithmetic, matrix, target)) is None:
            return None
        basis = annihilator(arithmetic, arithmetic.echelon(matrix))
        return solution[:, 0], basis, [arithmetic.order] * len(basis)
    # With the constant first, the first row is a solution (1, x) if there is any.
    kernel = arithmetic.kernel(np.hstack([arithmetic.negate(target), matrix]))
    if not kernel.pivots or kernel.rows[0, 0] != 1:
        return None
    return kernel.rows[0, 1:], kernel.rows[1:, 1:], arithmetic.radices(kernel)[1:]
