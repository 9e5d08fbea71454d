"""The fewest steps from one state to another under x(t+1) = A x(t) + B u(t), by algebra."""

from __future__ import annotations

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.control import KrylovBasis, krylov_basis
from gfgraph.algebra.matrices.krylov import walk
from gfgraph.algebra.matrices.subspaces import free_columns, remainder, solve
from gfgraph.core.budget import Budget
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import MatrixSystem

_BLOCK_ENTRIES = 2**14
_FREE_BLOCKS = 64

Plan = tuple[int, dict[tuple[int, int], int]]
"""A number of steps, and by (step, column of B) each entry of the inputs that is not 0."""


def fewest_steps(
    system: MatrixSystem, inputs: Array, start: State, target: State, seconds: float
) -> Plan | None:
    """Find the fewest steps, and inputs, that take x(t+1) = A x(t) + B u(t) from start to target.

    Args:
        system: One matrix A over a field. Any offset is ignored.
        inputs: The matrix B, with a row for each coordinate of a state. It may have no columns.
        start: x(0).
        target: The state to reach.
        seconds: The time for following the part of the state that no input affects.

    Returns:
        None if the target is never reached. Otherwise the number of steps, and a dict that maps
        (t, i), both from 0, to entry i of u(t) wherever that is not 0.

    Raises:
        NotComputed: The time ran out first.
        LimitError: A is too large for the algebra.
    """
    gf = arithmetic_for(system.field, system.dimension)
    matrix, x, y = gf.array(system.matrices[0]).T, gf.array([start]), gf.array([target])
    reach = krylov_basis(gf, gf.array(inputs).T, matrix)
    step = gf.multiplier(matrix)
    unforced = walk(step, x, max(reach.powers_needed, 1))
    if early := _first_solution(gf, reach, 0, gf.subtract(y, unforced)):
        return early
    # From here on the inputs reach all that they ever will, so only the quotient is left.
    time, late, free = len(unforced), step(unforced[-1:]), free_columns(reach.span)
    quotient, here, there = (remainder(gf, a, reach.span)[:, free] for a in (matrix[free], late, y))
    wait = _meeting_time(gf, quotient, here, there, seconds) if free else 0
    if wait is None:
        return None
    if not reach.labels:
        return time + wait, {}
    gap = gf.subtract(y, gf.multiply(late, gf.power(matrix, wait)))
    return _first_solution(gf, reach, time + wait, gap)


def _first_solution(gf: Arithmetic, reach: KrylovBasis, first: int, gaps: Array) -> Plan | None:
    """Return the first time t at which inputs can make up y - A^t x, and those inputs; else None.

    The system is x(t+1) = A x(t) + B u(t). Row j of the matrix `gaps` is y - A^t x for t = `first`
    + j, and only those times are tried. `reach` is the `krylov_basis` of the columns of the A^k B,
    as rows. The inputs are a dict from (step, column of B), both from 0, to each entry of u that is
    not 0.
    """
    inside = np.flatnonzero(~(remainder(gf, gaps, reach.span) != 0).any(axis=1))
    weights = solve(gf, reach.vectors.T, gaps[inside].T)
    assert weights is not None
    for later, column in zip(inside.tolist(), weights.T.tolist(), strict=True):
        time, terms = first + later, zip(reach.labels, column, strict=True)
        entries = {(time - 1 - power, source): u for (power, source), u in terms if u}
        if all(when >= 0 for when, _ in entries):
            return time, entries
    return None


def _meeting_time(gf: Arithmetic, matrix: Array, x: Array, y: Array, seconds: float) -> int | None:
    """Return the least t ≥ 0 with x M^t = y for the N x N `matrix` M, or None if there is none.

    `x` and `y` are 1 x N matrices. NotComputed is raised after `seconds`.

    The orbit is on its cycle after N steps, so it has no more to show when that state returns. It
    is followed in blocks of successive states.
    """
    size, step, budget = len(matrix), gf.multiplier(matrix), Budget(seconds, _FREE_BLOCKS)
    block, time, cyclic = x, 0, None
    while True:
        if len(met := np.flatnonzero((block == y).all(axis=1))):
            return time + int(met[0])
        if cyclic is not None and (block == cyclic).all(axis=1).any():
            return None
        if cyclic is None and time >= size:
            cyclic = block[0]
        time, block = time + len(block), step(block)
        if time > 2 * size:  # by which a short cycle is done, without a square of M
            budget.charge("the search for the target did not end")
            if block.size < _BLOCK_ENTRIES:
                block, matrix = np.concatenate([block, step(block)]), gf.multiply(matrix, matrix)
                step = gf.multiplier(matrix)
