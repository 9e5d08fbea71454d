"""A gain K that makes A + B K synchronize.

V* is the largest subspace of S in which inputs can hold the state. Let W_0 = V*, and let W_(t+1)
be the states that one input can move into W_t. No inputs bring a state outside W_t to lasting
agreement in t steps, so a gain exists iff some W_t is everything, and none is faster than one that
moves each W_(t+1) into W_t. That leaves K on V* free, and that part decides the common motion.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.matrices.subspaces import annihilator, extend, remainder, solve
from gfgraph.build.designs import Design, as_rows, verify_design
from gfgraph.core.errors import InputError, NoDesignError
from gfgraph.core.numbers.field import Field
from gfgraph.core.progress import task
from gfgraph.core.states import Agreement
from gfgraph.core.values.arrays import Array
from gfgraph.models import Model, SystemLike, model_of
from gfgraph.models.network import Network, with_notes


def design_feedback(network: SystemLike) -> Design:
    """The closed loop of x -> A x + B u under the u = K x that synchronizes in the fewest steps.

    The common motion stays alive whenever some synchronizing gain allows that.

    Args:
        network: A linear network with `inputs`, and perhaps `clusters`; or any result that came
            from one.

    Returns:
        A `Design`, whose `network` is the closed loop and whose `gain` is K.

    Raises:
        NoDesignError: No gain makes it synchronize.

    >>> design = design_feedback(Network([[1, 0], [0, 1]], field=3, inputs=[[0], [1]]))
    >>> design.gain, design.alive
    (((1, 2),), True)
    """
    network, field, agreement = _check_plant(model_of(network))
    gf = arithmetic_for(field, network.total_dimension)
    a, inputs = gf.array(network.matrix), gf.array(network.inputs)
    used = gf.echelon(inputs).pivots  # an input that repeats others stays at zero
    b = inputs[:, used]
    equations = _controlled_invariant_equations(gf, a, b, sync_set(gf, agreement).equations())
    held, alive = _holding_inputs(gf, a, b, equations)
    steering, time = steering_gain(gf, a, b, held)
    gain = gf.zeros(inputs.shape[1], len(a))
    gain[used] = steering.T
    closed = network.replace(matrix=gf.add(a, gf.multiply(inputs, gain)), inputs=None)
    closed = with_notes(closed, [note for note in network.notes if note.warning])
    analysis = verify_design(closed, times=(time, time), alive=alive)
    return Design(closed, analysis, alive, gain=as_rows(gain))


def require_one_matrix(model: Model, subject: str) -> None:
    """Refuse all but x -> A x over a field, and name what is in the way."""
    if obstacle := model.obstacle_to_one_matrix():
        raise InputError(
            f"{subject} together with {obstacle} is not supported; it needs one plain matrix "
            "over a field"
        )


def _check_plant(model: Model) -> tuple[Network, Field, Agreement]:
    require_one_matrix(model, "a feedback design")
    if (agreement := model.space.agreement) is None:
        raise InputError(
            "a feedback design for a map without agents is not supported, since nobody is to "
            "agree; give `agents` (on the command line, --agents)"
        )
    if model.source.inputs is None:
        raise InputError(
            "a feedback design needs `inputs`, the matrix B of x -> A x + B u, in the system file "
            "or the Network; to design weights instead, give a topology (.edges, .graphml or .dot)"
        )
    return model.source, model.source.field, agreement


class _IncrementalEchelon:
    """Rows, reduced on their first `width` columns as they arrive.

    A chain of N subspaces then costs one elimination in all, not one for each.
    """

    def __init__(self, gf: Arithmetic, width: int, columns: int) -> None:
        self._gf, self._width = gf, width
        self.space = Echelon(gf.zeros(0, columns), [])

    def add(self, rows: Array) -> tuple[Array, Array]:
        """The rows that are new on those columns, and the rest of those that vanish on them."""
        gf = self._gf
        reduced, pivots = gf.echelon(remainder(gf, rows, self.space))
        new = bisect_left(pivots, self._width)
        if new:
            self.space = extend(gf, self.space, reduced[:new])
        return reduced[:new], reduced[new:, self._width :]


def _controlled_invariant_equations(
    gf: Arithmetic, a: Array, b: Array, differences: Array
) -> Echelon:
    """The equations of V*: those of S and, for each y among them with y B = 0, also y A."""
    size, inputs = b.shape
    step = gf.multiplier(np.concatenate([b, a], axis=1))
    equations, images = (
        _IncrementalEchelon(gf, size, size),
        _IncrementalEchelon(gf, inputs, inputs + size),
    )
    implied = differences
    while len(new := equations.add(implied)[0]):
        implied = images.add(step(new))[1]
    return equations.space


def _holding_inputs(gf: Arithmetic, a: Array, b: Array, equations: Echelon) -> tuple[Array, bool]:
    """Rows (x, u) for a basis of V*, with A x + B u in V*, and whether that motion lasts."""
    basis, pivots = gf.echelon(annihilator(gf, equations))
    if not pivots:
        return gf.zeros(0, sum(b.shape)), False
    drift, effect = gf.multiply(a, basis.T), gf.multiply(equations.rows, b)
    inputs = solve(gf, effect, gf.negate(gf.multiply(equations.rows, drift)))
    if inputs is None:
        raise ArithmeticError("no inputs hold the state in V*")
    motion = gf.add(drift, gf.multiply(b, inputs))[pivots]
    alive = bool(gf.power(motion, len(motion)).any())
    spare = annihilator(gf, gf.echelon(effect))
    if not alive and len(spare):
        # This input acts inside V*. It changes the trace, and a nilpotent matrix has trace zero.
        column = int(np.flatnonzero(gf.multiply(b[pivots], spare[:1].T))[0])
        inputs[:, column] = gf.add(inputs[:, column], spare[0])
        alive = True
    return np.concatenate([basis, inputs.T], axis=1), alive


def steering_gain(gf: Arithmetic, a: Array, b: Array, held: Array) -> tuple[Array, int]:
    """Kᵀ, which extends `held` and moves each W_(t+1) into W_t, and the last t."""
    size, width = len(a), sum(b.shape)
    moves = _IncrementalEchelon(gf, size, size + width)  # rows (A x + B u modulo W_t, x, u)
    chosen = _IncrementalEchelon(gf, size, width)  # rows (x, K x) for W_t
    images = np.concatenate([a.T, b.T])
    waiting = np.concatenate([images, gf.identity(width)], axis=1)
    new, time = chosen.add(held)[0], 0
    with task("Designing the gain", size) as advance:
        while len(chosen.space.pivots) < size:
            advance(len(new))
            targets = np.concatenate([new[:, :size], gf.zeros(len(new), width)], axis=1)
            new = chosen.add(moves.add(np.concatenate([waiting, targets]))[1])[0]
            if not len(new):
                raise _unsteerable_error(gf, chosen.space, size)
            waiting, time = waiting[:0], time + 1
    return chosen.space.rows[:, size:], time


def _unsteerable_error(gf: Arithmetic, steerable: Echelon, size: int) -> NoDesignError:
    states = Echelon(steerable.rows[:, :size], steerable.pivots)
    coordinate = int(remainder(gf, gf.identity(size), states).any(axis=1).argmax())
    return NoDesignError(
        "the inputs cannot reach a disagreement that never dies out: from the start with 1 in "
        f"coordinate {coordinate + 1} and 0 elsewhere, no inputs make the agents agree for good"
    )
