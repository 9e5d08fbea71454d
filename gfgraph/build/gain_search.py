"""Search for the gain K of a protocol whose weights a_ij are given.

Let M be the Laplacian's action on the differences from the first agent. The agents synchronize iff
I ⊗ F - M ⊗ B K is nilpotent. M is similar to a block triangular matrix with the companion matrix of
each irreducible factor of its characteristic polynomial on the diagonal, so those stand in for it.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.build.protocols import check_stabilizable, deadbeat_gain
from gfgraph.core.budget import Budget
from gfgraph.core.errors import LimitError, NoDesignError
from gfgraph.core.numbers.integers import format_integer
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.models.protocol import kronecker_product, laplacian

_ALWAYS_FINISHED_ENTRIES = 2**13
"""So little work is never cut short, so that its result does not depend on the machine's speed."""
_ADVICE = "without --keep-weights (in Python, keep_weights=), the design chooses weights that work"


def gain_for_weights(
    gf: Arithmetic, dynamics: Array, inputs: Array, weights: Array, seconds: float
) -> Array:
    """Return an r x m gain K with which x_i -> F x_i + B K Σ_j a_ij (x_j - x_i) synchronizes.

    All matrices hold elements of the field of `gf`. Gains are tried in a fixed order, so more time
    never changes the result. One agent alone gets the zero gain.

    Args:
        gf: The arithmetic of the field.
        dynamics: The m x m matrix F, which is not nilpotent.
        inputs: The m x r matrix B.
        weights: The n x n table a_ij, on a graph in which some agent reaches all others.
        seconds: The time that the search may take.

    Raises:
        NoDesignError: There is no such gain.
        LimitError: The time ran out.
    """
    gain, budget = gf.zeros(*inputs.T.shape), Budget(seconds, _ALWAYS_FINISHED_ENTRIES)
    if len(weights) == 1:
        return gain
    check_stabilizable(gf, dynamics, inputs)
    used = gf.echelon(inputs).pivots  # an input that repeats others stays at zero
    plants = [
        (np.kron(gf.identity(len(c)), dynamics), kronecker_product(gf.field, c, inputs[:, used]))
        for c in _companions(gf, weights)
    ]
    count = format_integer(gf.field.order ** (len(used) * len(dynamics)))
    try:
        with progress_task("Trying gains") as advance:
            for candidate in _candidates(gf, dynamics, len(used), plants[0][1]):
                if all(_is_deadbeat(gf, a, b, candidate, budget) for a, b in plants):
                    gain[used] = candidate
                    return gain
                advance(1)
    except NotComputed:
        raise LimitError(
            f"undecided: not all {count} gains were tried within the budget of {seconds:g} s; "
            f"raise it with --budget (in Python, budget=). Or {_ADVICE}"
        ) from None
    raise NoDesignError(
        f"no gain K over {gf.field} synchronizes the agents with these weights: the algebra rules "
        f"out each of {count} gains, which is not cross-checked; {_ADVICE}"
    )


def _companions(gf: Arithmetic, weights: Array) -> Iterator[Array]:
    """Yield companion matrices for the nontrivial eigenvalues of a weighted graph's Laplacian.

    `weights` is the n x n table over `gf` of the weight with which agent i hears j, with n at least
    2. Let M be the Laplacian's action on the differences x_i - x_0. Each distinct irreducible
    factor of M's characteristic polynomial, by rising degree, gives a matrix with ones above the
    diagonal and the negated coefficients in its last row. Raise `NoDesignError` if M is singular,
    since no gain then acts on some difference.
    """
    whole = gf.array(laplacian(gf.field, weights))
    on_differences = gf.subtract(whole[1:, 1:], np.tile(whole[0, 1:], (len(whole) - 1, 1)))
    factors = [factor for factor, _ in gf.ring.factor(gf.characteristic_polynomial(on_differences))]
    if (1, 0) in factors:
        raise NoDesignError(
            f"over {gf.field}, 0 is a repeated eigenvalue of the Laplacian of these weights, so "
            f"some disagreement lasts whatever the gain; {_ADVICE}"
        )
    for factor in sorted(factors, key=len):
        companion = gf.array(np.eye(len(factor) - 1, k=1, dtype=np.int64))
        companion[-1] = gf.negate(gf.array(factor[:0:-1]))
        yield companion


def _candidates(gf: Arithmetic, dynamics: Array, rows: int, first: Array) -> Iterator[Array]:
    """Yield every `rows` x m gain matrix K over `gf`, perhaps after one that is likely to work.

    They come in the order of the numbers that their entries spell in base q, row by row. `dynamics`
    is an agent's m x m matrix F. `first` is C ⊗ B, for its m x `rows` input matrix B and a square
    C, the smallest companion matrix of the Laplacian's eigenvalues. If C is 1 x 1, a K that makes
    F - `first` K nilpotent comes first, and again in its turn; `NoDesignError` is raised if there
    is none. That K synchronizes a directed tree with equal weights over any field.
    """
    q, m = gf.field.order, len(dynamics)
    if len(first) == m:
        yield deadbeat_gain(gf, dynamics, first)[0]
    place_values = [q**place for place in reversed(range(rows * m))]
    for number in range(q ** (rows * m)):
        yield gf.array([number // value % q for value in place_values]).reshape(rows, m)


def _is_deadbeat(gf: Arithmetic, a: Array, b: Array, gain: Array, budget: Budget) -> bool:
    """Return whether a - b (I ⊗ K) is nilpotent for the gain K, and charge the budget for it.

    `gain` is r x m, and for some k, `a` is km x km and `b` is km x kr. Raise `NotComputed` if the
    budget is spent.
    """
    budget.charge("not all gains were tried", a.size)
    feedback = np.kron(gf.identity(len(a) // gain.shape[1]), gain)
    return not gf.power(gf.subtract(a, gf.multiply(b, feedback)), len(a)).any()
