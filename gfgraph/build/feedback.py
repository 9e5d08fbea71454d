"""Design a state feedback gain K that makes A + B K synchronize.

S is the subspace in which the agents agree, and V* is the largest subspace of S in which inputs can
hold the state. Let W_0 = V*, and let W_(t+1) be the states that one input can move into W_t. No
inputs bring a state outside W_t to lasting agreement in t steps, so a gain exists iff some W_t is
everything, and none is faster than one that moves each W_(t+1) into W_t. That leaves K on V* free,
and that part decides the common motion.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.matrices.subspaces import annihilator, extend, remainder, solve
from gfgraph.analysis.algebras import system_of
from gfgraph.build.designs import Design, verify_design
from gfgraph.core.errors import InputError, NoDesignError
from gfgraph.core.numbers.field import Field
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array, as_rows
from gfgraph.models import Model, SystemLike, model_of
from gfgraph.models.network import Network, with_notes
from gfgraph.models.system import AgreementGoal


def design_feedback(network: SystemLike) -> Design:
    """Find the feedback u = K x under which x -> A x + B u synchronizes in the fewest steps.

    The gain sends every state to 0 only if all synchronizing gains do.

    Args:
        network: A linear network with `inputs`, and perhaps `clusters`; or any result that came
            from one.

    Returns:
        A `Design`, whose `network` is the closed loop A + B K and whose `gain` is K, by rows.

    Raises:
        InputError: The network has no agents or no `inputs`, or is not one matrix over a field
            without an offset, a formation or delays.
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
    return Design(closed, analysis, alive, gain=as_rows(gain), plant=network)


def require_one_matrix(model: Model, subject: str) -> None:
    """Raise `InputError`, naming the obstacle, unless the model is x -> A x over a field.

    `subject` is what needs this, as the message begins with it: "a feedback design", say.
    """
    if obstacle := model.obstacle_to_one_matrix():
        raise InputError(
            f"{subject} together with {obstacle} is not supported; it needs one plain matrix "
            "over a field"
        )


def _check_plant(model: Model) -> tuple[Network, Field, AgreementGoal]:
    """Return the network, its field and who is to agree, if a feedback can be designed for it.

    Raise `InputError` unless the model is x -> A x + B u over a field, with agents and `inputs`,
    and without modes, delays, lags, an offset or a formation.
    """
    require_one_matrix(model, "a feedback design")
    if not model.has_agents:
        raise InputError(
            "a feedback design for a map without agents is not supported, since nobody is to "
            "agree; give `agents` (on the command line, --agents)"
        )
    if model.source.inputs is None:
        raise InputError(
            "a feedback design needs `inputs`, the matrix B of x -> A x + B u, in the system file "
            "or the Network; to design weights instead, give a topology (.edges, .graphml or .dot)"
        )
    return model.source, model.source.field, system_of(model).agreement


class _IncrementalEchelon:
    """A reduced row echelon form that grows as rows are added.

    A chain of N subspaces then costs one elimination in all, not one for each.

    Args:
        gf: The arithmetic of the field.
        width: Pivots are taken only in this many leading columns; the others are carried along.
        columns: The length of each row.
    """

    def __init__(self, gf: Arithmetic, width: int, columns: int) -> None:
        self._gf, self._width = gf, width
        self.space = Echelon(gf.zeros(0, columns), [])

    def add(self, rows: Array) -> tuple[Array, Array]:
        """Extend the echelon form `self.space` by `rows`, with pivots only in the leading columns.

        `rows` is a matrix of field elements, as wide as `self.space`. It is reduced by `self.space`
        and brought to reduced row echelon form. The leading columns are the first `width`, as given
        to the constructor.

        Returns:
            The reduced rows with a pivot in the leading columns, which were added; and the other
                nonzero reduced rows without their leading columns, which are 0. Either may have no
                rows.
        """
        gf = self._gf
        reduced, pivots = gf.echelon(remainder(gf, rows, self.space))
        new = bisect_left(pivots, self._width)
        if new:
            self.space = extend(gf, self.space, reduced[:new])
        return reduced[:new], reduced[new:, self._width :]


def _controlled_invariant_equations(
    gf: Arithmetic, a: Array, b: Array, differences: Array
) -> Echelon:
    """Return the equations of V*, the largest subspace of S in which inputs can hold the state.

    The result is the reduced row echelon form of the rows y with y x = 0 for all x in V*. They are
    spanned by `differences` and, for each row y in the result's span with y B = 0, also y A.

    Args:
        gf: The arithmetic of the field.
        a: The N x N matrix A of x -> A x + B u.
        b: The N x r matrix B.
        differences: A matrix with N columns whose kernel is S, the states in which agents agree.
    """
    size, inputs = b.shape
    step = gf.multiplier(np.concatenate([b, a], axis=1))
    equations = _IncrementalEchelon(gf, size, size)
    images = _IncrementalEchelon(gf, inputs, inputs + size)
    implied = differences
    while len(new := equations.add(implied)[0]):
        implied = images.add(step(new))[1]
    return equations.space


def _holding_inputs(gf: Arithmetic, a: Array, b: Array, equations: Echelon) -> tuple[Array, bool]:
    """Choose inputs that keep the state in a subspace V, and from going to 0 if that is possible.

    Args:
        gf: The arithmetic of the field.
        a: The N x N matrix A of x -> A x + B u.
        b: The N x r matrix B, with independent columns.
        equations: An echelon form such that V is the set of x with y x = 0 for each of its rows y.
            For every x in V, some u must put A x + B u in V.

    Returns:
        A matrix with a row (x, u) of length N + r for each x of a basis of V, with A x + B u in V;
            and whether the resulting map on V is not nilpotent. For V = {0}, no rows and False.

    Raises:
        ArithmeticError: No inputs hold the state in the subspace, against the precondition.
    """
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
    """Find the feedback u = K x that brings every state into a subspace V in the fewest steps.

    Args:
        gf: The arithmetic of the field.
        a: The N x N matrix A of x -> A x + B u.
        b: The N x r matrix B, with independent columns.
        held: A row (x, K x) of length N + r for each x of a basis of V, which fixes K there. Each
            A x + B K x must lie in V. With no rows, V is {0}.

    Returns:
        The N x r transpose of K, and the least t for which (A + B K)^t maps every state into V.

    Raises:
        NoDesignError: From some state, no inputs lead into V.
    """
    size, width = len(a), sum(b.shape)
    moves = _IncrementalEchelon(gf, size, size + width)  # rows (A x + B u modulo W_t, x, u)
    chosen = _IncrementalEchelon(gf, size, width)  # rows (x, K x) for W_t
    images = np.concatenate([a.T, b.T])
    waiting = np.concatenate([images, gf.identity(width)], axis=1)
    new, time = chosen.add(held)[0], 0
    with progress_task("Designing the gain", size) as advance:
        while len(chosen.space.pivots) < size:
            advance(len(new))
            targets = np.concatenate([new[:, :size], gf.zeros(len(new), width)], axis=1)
            new = chosen.add(moves.add(np.concatenate([waiting, targets]))[1])[0]
            if not len(new):
                raise _unsteerable_error(gf, chosen.space, size)
            waiting, time = waiting[:0], time + 1
    return chosen.space.rows[:, size:], time


def _unsteerable_error(gf: Arithmetic, steerable: Echelon, size: int) -> NoDesignError:
    """Return the error that names the first unit vector from which no inputs lead to agreement.

    The rows of `steerable`, cut to their first `size` (N) entries, span the states from which some
    inputs do. They must have their pivots there, and not span all states. The error is not raised
    here.
    """
    states = Echelon(steerable.rows[:, :size], steerable.pivots)
    coordinate = int(remainder(gf, gf.identity(size), states).any(axis=1).argmax())
    return NoDesignError(
        "the inputs cannot reach a disagreement that never dies out: from the start with 1 in "
        f"coordinate {coordinate + 1} and 0 elsewhere, no inputs make the agents agree for good"
    )
