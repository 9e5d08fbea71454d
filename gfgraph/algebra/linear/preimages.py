"""The states that step to a given one."""

from __future__ import annotations

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.matrices.subspaces import annihilator, solve
from gfgraph.core.states import State
from gfgraph.models.system import System


def preimages(system: System, state: State, limit: int) -> tuple[int, tuple[State, ...]]:
    """How many there are, and up to `limit` of them."""
    gf, q = arithmetic_for(system.field, system.dimension), system.field.order
    phase, vector = system.split(state)
    phase = (phase - 1) % system.phases
    matrix, target = gf.array(system.matrices[phase]), gf.array(vector)
    if system.offset is not None:
        target = gf.subtract(target, gf.array(system.offset))
    solution = solve(gf, matrix, target[:, None])
    if solution is None:
        return 0, ()
    kernel = annihilator(gf, gf.echelon(matrix))
    total = q ** len(kernel)
    weights = gf.zeros(min(limit, total), len(kernel))
    for row in range(len(weights)):
        rest, column = row, len(kernel)
        while rest:
            column -= 1
            rest, weights[row, column] = divmod(rest, q)
    vectors = gf.add(gf.multiply(weights, kernel), solution.T)
    return total, tuple(system.join(phase, tuple(row)) for row in vectors.tolist())
