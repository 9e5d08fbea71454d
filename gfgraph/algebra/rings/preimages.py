"""The states over Z/n that step to a given one."""

from __future__ import annotations

import math

import numpy as np

from gfgraph.algebra.rings.rounds import lifted, residues_for
from gfgraph.core.states import State
from gfgraph.models.system import System


def preimages(system: System, state: State, limit: int) -> tuple[int, tuple[State, ...]]:
    """How many there are, and up to `limit` of them."""
    zn = residues_for(system)
    phase, vector = system.split(state)
    phase = (phase - 1) % system.phases
    equations = lifted(zn, system, phase)[:-1]
    equations[:, -1] = (equations[:, -1] - zn.array(vector)) % zn.modulus
    # With the constant first, the first row is a solution (1, x) if there is any.
    kernel = zn.kernel(np.roll(equations, 1, axis=1))
    if not kernel.pivots or kernel.rows[0, 0] != 1:
        return 0, ()
    radices = zn.radices(kernel)
    total = math.prod(radices[1:])
    weights = zn.zeros(min(limit, total), len(radices))
    weights[:, 0] = 1
    for row in range(len(weights)):
        rest, column = row, len(radices)
        while rest:
            column -= 1
            rest, weights[row, column] = divmod(rest, radices[column])
    vectors = zn.multiply(weights, kernel.rows[:, 1:])
    return total, tuple(system.join(phase, tuple(row)) for row in vectors.tolist())
