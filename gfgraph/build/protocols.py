"""Find one gain K for identical agents x_i -> F x_i + B u_i, with u_i = K Σ_j a_ij (x_j - x_i).

On a tree with unit weights, the difference e_i from the parent steps to (F - B K) e_i + B K e_p. So
all agree once F - B K is nilpotent, within its index for each level of the tree. Conversely, a mode
of F that B cannot reach runs on in each agent alone, whatever the weights and the gain.
"""

from __future__ import annotations

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.matrices.subspaces import closure, free_columns, remainder
from gfgraph.build.feedback import steering_gain
from gfgraph.core.errors import NoDesignError
from gfgraph.core.numbers.integers import decimal_digits
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.values.arrays import Array

_LONGEST_FACTOR = 80


def deadbeat_gain(gf: Arithmetic, dynamics: Array, inputs: Array) -> tuple[Array, int]:
    """Return an r x m gain K with (F - B K)^t = 0 for the least possible t, and that t.

    Args:
        gf: The arithmetic of the field.
        dynamics: The m x m matrix F.
        inputs: The m x r matrix B.

    Raises:
        NoDesignError: No gain makes F - B K nilpotent.
    """
    check_stabilizable(gf, dynamics, inputs)
    used = gf.echelon(inputs).pivots  # an input that repeats others stays at zero
    nothing_held = gf.zeros(0, len(dynamics) + len(used))
    steering, index = steering_gain(gf, dynamics, inputs[:, used], nothing_held)
    gain = gf.zeros(inputs.shape[1], len(dynamics))
    gain[used] = gf.negate(steering.T)
    return gain, index


def check_stabilizable(gf: Arithmetic, dynamics: Array, inputs: Array) -> None:
    """Raise `NoDesignError` unless some gain K makes F - B K nilpotent.

    One does if F is nilpotent modulo the span of the columns of B, F B, F² B, ... `dynamics` is the
    m x m matrix F and `inputs` the m x r matrix B, both over `gf`. The message names an eigenvalue,
    or a factor of the characteristic polynomial, that the inputs miss.
    """
    reached = closure(gf, inputs.T, [dynamics.T])
    if not (free := free_columns(reached)):
        return
    beyond = remainder(gf, dynamics.T[free], reached)[:, free]
    for factor, _ in gf.ring.factor(gf.characteristic_polynomial(beyond)):
        if factor == (1, 0):
            continue
        mode = f"the factor {format_polynomial(factor)} of its characteristic polynomial"
        if len(factor) == 2:
            mode = f"the eigenvalue {decimal_digits(int(gf.negate(gf.array(factor))[1]))}"
        elif len(mode) > _LONGEST_FACTOR + 45:
            mode = f"a factor of degree {len(factor) - 1} of its characteristic polynomial"
        raise NoDesignError(
            f"the input cannot reach a mode of F, the one with {mode}; it never dies out, so "
            "agents that differ in it differ for good"
        )
