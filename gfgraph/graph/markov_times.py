"""The random time T at which the agents come to agree for good, from the successors of the states.

T is the first time from which no allowed sequence leads out of S, given the mode that is about to
act. States that no sequence can tell apart in this respect are merged first.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from gfgraph.core.lazy import cached_attempt
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.graph.walk import quick_steps
from gfgraph.models import Model
from gfgraph.models.markov_chain import ModeChain

MAX_PAIRS = 2**22
MAX_TERMS = 10**6
MAX_COUPLED = 3_000
_MAX_WORK = 5 * 10**7  # products of integers, which take some ten seconds
_TOO_LARGE = "the equations for the times are too many for enumeration"


class SteppedTimes:
    """The expected value and the distribution of T, on a set of states that no mode leaves.

    A *node* is a law of the next mode together with a class of merged states. Past this module's
    limits, NotComputed is raised.

    Args:
        successors: Entry (k, i) is the successor of state i under mode k.
        inside: Whether each state lies in S.
        chain: The order of the modes, which must have probabilities.
    """

    def __init__(self, successors: Array, inside: Array, chain: ModeChain) -> None:
        """Prepare the equations for the time until the agents agree for good, and solve none yet.

        `successors[k, i]` is the successor of state i under mode k, `inside[i]` says whether the
        agents agree in state i, and `chain` has the modes' probabilities. States that no sequence
        of modes tells apart are merged into classes. Raises `NotComputed` past `MAX_PAIRS` entries
        of `successors`, or if the numbers of modes, of `chain.laws` and of classes have a product
        over `MAX_TERMS`.
        """
        if successors.size > MAX_PAIRS:
            raise NotComputed(
                f"enumeration takes at most {MAX_PAIRS:,} pairs of a mode and a state"
            )
        self._chain, settled = chain, settled_pairs(successors, inside, chain)
        most = MAX_TERMS // (len(successors) * len(chain.laws))
        self._class_of, self._least = _merge_states(successors, settled, most)
        after = np.array(chain.law_after)[:, None] * len(self._least)
        # Column l · classes + c of these two tables is the node of law l and class c.
        self._targets = np.tile(after + self._class_of[successors[:, self._least]], len(chain.laws))
        self._scale = math.lcm(*(p.denominator for law in chain.laws for p in law))
        chances = [np.array([[int(p * self._scale)] for p in law], object) for law in chain.laws]
        self._weights = np.hstack([np.where(settled[:, self._least], 0, law) for law in chances])
        """`_scale` times the probability that a node steps by mode k before T."""

    @classmethod
    def from_start(cls, model: Model, start: State) -> SteppedTimes:
        """Return a `SteppedTimes` on the states that `start` can reach, with `start` as state 0.

        It gives the random time until the agents agree for good, as in `result.expected(0)`. The
        model must have probabilities for its modes, and `start` is a whole state, with any history.
        Raises `NotComputed` if stepping those states by every mode takes more than about
        `quick_steps(model)` steps, or if they are too many for the constructor.
        """
        states, numbers = [start], {start: 0}
        table: list[int] = []
        for state in states:
            if len(table) > quick_steps(model):
                raise NotComputed("the start leads to too many states to step them all")
            for mode in range(model.choices):
                following = model.step(state, mode)
                table.append(numbers.setdefault(following, len(states)))
                if table[-1] == len(states):
                    states.append(following)
        inside = np.array([*map(model.space.agrees, states)])
        return cls(np.reshape(table, (len(states), -1)).T, inside, ModeChain(model))

    def worst_case(self) -> tuple[Fraction | float, int, int]:
        """Return (time, start, place) for the greatest mean time until the agents agree for good.

        The time may be `math.inf`. The start is a column number of the constructor's `successors`.
        `place` is a position in its `chain.first_laws`, the distributions from which the first mode
        may be drawn. Ties go to the least place, and then to the least start. Raises `NotComputed`
        if the equations for the times are too many or too ill-conditioned.
        """
        starts, places = sorted(self._least.tolist()), range(len(self._chain.first_laws))
        cases = ((self._times[self._node(x, place)], x, place) for place in places for x in starts)
        return max(cases, key=lambda case: case[0])

    def expected(self, state: int) -> list[Fraction | float]:
        """Return the expected time from a state under each first law; it may be `math.inf`."""
        return [self._times[self._node(state, at)] for at in range(len(self._chain.first_laws))]

    def distribution(self, state: int, place: int) -> Iterator[Fraction]:
        """Yield P(T ≤ t) for t = 0, 1, ..., where T is the time until the agents agree for good.

        The start `state` is a column number of the constructor's `successors`. `place` is a
        position in its `chain.first_laws`, and picks the distribution of the first mode. The
        iterator never just ends: it raises `NotComputed` once it has done 5 · 10^7 products.
        """
        waiting, total = np.ones(self._targets.shape[1], object), 1
        for _ in range(_MAX_WORK // self._weights.size):
            waiting, total = (self._weights * waiting[self._targets]).sum(0), total * self._scale
            yield 1 - Fraction(waiting[self._node(state, place)], total)
        raise NotComputed(_TOO_LARGE)

    def _node(self, state: int, place: int) -> int:
        return self._chain.first_laws[place] * len(self._least) + int(self._class_of[state])

    @cached_attempt
    def _times(self) -> list[Fraction | float]:
        """The mean times until the agents agree for good, by state and next mode's distribution.

        Entry `l * len(_least) + _class_of[x]` is for the distribution `chain.laws[l]` and the state
        x; states that no sequence of modes tells apart share an entry. It is `math.inf` where
        agreement may never come. Raises `NotComputed` if more than `MAX_COUPLED` entries all depend
        on each other, or the equations are too ill-conditioned or take over `_MAX_WORK` products.
        """
        can_end = self._leading_to(self._weights.sum(axis=0) < self._scale)
        endless = self._leading_to(~can_end)
        with progress_task("Expected times", blocking=True):
            times = _solve(np.where(endless, 0, self._weights), self._targets, self._scale)
        return [math.inf if never else time for time, never in zip(times, endless, strict=True)]

    def _leading_to(self, nodes: Array) -> Array:
        """Return a Boolean for each node: whether `nodes` marks it, or one that it can reach.

        The nodes are the columns of `_targets`, and node i has an edge to `_targets[k, i]` wherever
        `_weights[k, i]` is positive. `nodes` has a Boolean for each, and is not changed.
        """
        possible = self._weights > 0
        while (more := (possible & nodes[self._targets]).any(axis=0) & ~nodes).any():
            nodes = nodes | more
        return nodes


def settled_pairs(successors: Array, inside: Array, chain: ModeChain) -> Array:
    """Return which states stay in S for ever, given the mode that is about to act.

    `successors[k, i]` is the successor of state i under mode k, and `inside[i]` says whether i lies
    in S. The result is a Boolean array of the shape of `successors`. Its entry (k, i) says that i
    is in S, and stays there under every sequence that starts with k and that `chain` allows.
    """
    settled = np.tile(inside, (len(successors), 1))
    while True:
        by_context = np.array([settled[allowed].all(axis=0) for allowed in chain.acting])
        kept = inside & by_context[np.array(chain.context_after)[:, None], successors]
        if np.array_equal(kept, settled):
            return settled
        settled = kept


def _merge_states(successors: Array, marks: Array, most: int) -> tuple[Array, Array]:
    """Merge the states whose columns of `marks` are equal after every sequence of modes.

    `successors[k, i]` is the successor of state i under mode k, and `marks` is a Boolean array of
    that shape. Returns the class of each state, from 0, and the least state of each class. Raises
    `NotComputed` if there are more than `most` classes.
    """
    classes, least = np.zeros(successors.shape[1], np.int64), np.zeros(0, np.int64)
    while True:
        before = len(least)
        for successor, mark in zip(successors, marks, strict=True):
            keys = (classes * len(classes) + classes[successor]) * 2 + mark
            _, least, classes = np.unique(keys, return_index=True, return_inverse=True)
            if len(least) > most:
                raise NotComputed(_TOO_LARGE)
        if len(least) == before:
            return classes, least


def _solve(weights: Array, targets: Array, scale: int) -> list[Fraction]:
    """Return the exact t with scale · t[i] = Σ_k weights[k, i] (1 + t[targets[k, i]]) for all i.

    `weights` holds Python integers from 0, and `targets` node numbers, both with a row for each
    mode and a column for each node. The equations must have exactly one solution.

    Floating point only proposes the next binary digits, from a residual that is kept in integers.
    Fractions are read off the digits, and returned once they satisfy the equations exactly.

    Raises:
        NotComputed: More than `MAX_COUPLED` nodes all lead to each other, the equations are too
            ill-conditioned, or `_MAX_WORK` products do not suffice.
    """
    from scipy.sparse import csc_array, identity
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import splu

    def left_side(values: Array) -> Array:
        return scale * values - (weights * values[targets]).sum(axis=0)

    size, (modes, sources) = targets.shape[1], weights.nonzero()
    chances = (weights[modes, sources] / scale).astype(float)
    steps = csc_array((chances, (sources, targets[modes, sources])), shape=(size, size))
    components = connected_components(steps, connection="strong")[1]
    if np.bincount(components).max() > MAX_COUPLED:
        raise NotComputed(_TOO_LARGE)
    order = np.argsort(components)  # which makes the matrix block triangular
    matrix = csc_array(identity(size) - steps)[order][:, order]
    try:
        factors = splu(csc_array(matrix), permc_spec="NATURAL", diag_pivot_thresh=0)
        gain = 44 - int(abs(factors.solve(np.ones(size))).max()).bit_length()
    except RuntimeError:  # in floating point the matrix is singular
        gain = 0
    if gain < 2:
        raise NotComputed("the probabilities are too extreme for enumeration to find the times")
    residual = constants = weights.sum(axis=0)
    scaled, digits, rounds = np.zeros(size, object), np.zeros(size, object), 0
    while (rounds := rounds + 1) * weights.size <= _MAX_WORK:
        proposal = factors.solve((residual[order] / scale).astype(float)) * 2.0**gain
        digits[order] = np.rint(proposal).astype(np.int64).tolist()
        scaled, residual = (scaled << gain) + digits, (residual << gain) - left_side(digits)
        if rounds.bit_count() == 1:
            numerators, denominator = _nearby_fractions(scaled, rounds * gain)
            if np.array_equal(left_side(numerators), constants * denominator):
                return [Fraction(numerator, denominator) for numerator in numerators]
    raise NotComputed(_TOO_LARGE)


def _nearby_fractions(scaled: Array, bits: int) -> tuple[Array, int]:
    """Return numerators and one denominator for fractions near the numbers `scaled / 2^bits`.

    `scaled` and the numerators are arrays of Python integers. The denominator is at most 2^(bits //
    2). The fractions are only a guess, which the caller must check.
    """
    denominator, most = 1, 1 << bits // 2
    for value in set(scaled):
        if most < 2 * denominator:
            break
        near = Fraction(value * denominator, 1 << bits).limit_denominator(most // denominator)
        denominator *= near.denominator
    return (scaled * denominator + (1 << bits - 1)) >> bits, denominator
