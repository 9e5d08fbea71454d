"""The random time T at which the agents come to agree for good, in exact fractions.

W_k holds the states that no allowed sequence which starts with mode k takes out of S. T is the
first time at which the state lies in the W_k of the mode that is about to act.

A *node* is a law of the next mode together with a vector. T depends on the vector only modulo the
W_k of the modes that the law can draw, and only up to a factor, so few nodes stand for many states.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import flint
import numpy as np

from gfgraph.algebra.matrices.strong_components import strong_components
from gfgraph.algebra.matrices.subspaces import annihilator, free_columns
from gfgraph.algebra.switching.action import span
from gfgraph.algebra.switching.stacked import StackedModes
from gfgraph.core.budget import Budget
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.markov_chain import ModeChain

MAX_PAIRS = 200_000
"""The most pairs of a mode and a vector modulo W."""
MAX_COUPLED = 1_500
"""The most unknowns that are solved for together, if no denominator has more than 4 bits."""
_FREE_STEPS = 20_000
_UNFINISHED = "the exact fractions were not found"


class AgreementTimes:
    """The expected value and the distribution of T from some starts.

    Each method raises NotComputed past `MAX_PAIRS`, `MAX_COUPLED` or the budget.

    Args:
        modes: The modes.
        chain: Their order, which must have probabilities.
        apart: The matrix for which a row x lies in S just if x · apart = 0.
        shift: 1 if vectors have an extra first coordinate, which is 1 in a state; else 0.
        seconds: The budget for all that is asked of this object.
    """

    def __init__(
        self, modes: StackedModes, chain: ModeChain, apart: Array, shift: int, seconds: float
    ) -> None:
        self._gf = gf = modes.plain.gf
        self._chain, self._steps, self._shift = chain, modes.plain.steps, shift
        self._budget = Budget(seconds, _FREE_STEPS)
        staying = modes.whole.staying_equations(modes.tests([apart] * len(self._steps))[0])
        later = [modes.in_context(staying, context) for context in self._chain.context_after]
        self._of_mode = [
            span(gf, [apart.T, gf.multiply(equations.rows, step.T)]).rows
            for equations, step in zip(later, self._steps, strict=True)
        ]
        """The equations of each W_k."""
        self._of_law = [
            span(gf, (self._of_mode[k] for k, chance in enumerate(law) if chance))
            for law in self._chain.laws
        ]
        """For each law, the equations of the intersection of the W_k of the modes that it draws."""
        self._numbers: dict[tuple[int, ...], int] = {}
        self._moves: list[list[tuple[Any, int]]] = []
        """For each node, the probability and the next node of each step that comes before T."""
        self._unexplored: dict[int, list[list[int]]] = defaultdict(list)
        self._pairs = 0

    def worst_case(self) -> tuple[Fraction | float, State, int]:
        """Return (time, start, i) for the greatest expected time until the agents agree for good.

        `chain.first_laws[i]` names the probabilities by which the first mode is then drawn. Of
        equally bad cases the least i is taken, and then the least start. The time is in steps, and
        may be `math.inf`. NotComputed is raised past the budget, `MAX_PAIRS` or `MAX_COUPLED`.
        """
        cases = []
        for place, law in enumerate(self._chain.first_laws):
            starts = self._representatives(law)
            nodes = self._nodes_of(starts, law)
            cases += [(node, start, place) for node, start in zip(nodes, starts, strict=True)]
        times = self._solve()
        node, start, place = max(cases, key=lambda case: _to_fraction(times[case[0]]))
        return _to_fraction(times[node]), tuple(start[self._shift :].tolist()), place

    def expected(self, start: State) -> list[Fraction | float]:
        """Return the expected time from a state under each first law; it may be `math.inf`."""
        nodes = [self._node_of(start, law) for law in self._chain.first_laws]
        times = self._solve()
        return [_to_fraction(times[node]) for node in nodes]

    def distribution(self, start: State, place: int) -> Iterator[Fraction]:
        """Yield for t = 0, 1, ... the probability that lasting agreement has begun by time t.

        `start` is x(0), as a tuple of elements without any extra coordinate. The first mode is
        drawn by `chain.first_laws[place]`. The values never end, but NotComputed is raised past the
        budget or `MAX_PAIRS`.
        """
        pending = {self._node_of(start, self._chain.first_laws[place]): flint.fmpq(1)}
        while True:
            self._explore()
            self._budget.charge(_UNFINISHED, len(pending))
            before, pending = pending, defaultdict(flint.fmpq)
            for node, mass in before.items():
                for chance, target in self._moves[node]:
                    pending[target] += mass * chance
            yield Fraction(_to_fraction(flint.fmpq(1) - sum(pending.values())))

    def _representatives(self, law: int) -> Array:
        """Return the least state of each class of equivalent starts, as a matrix of sorted rows.

        `law` is the index in `chain.laws` of the next mode's probabilities. States are equivalent
        if they are equal up to a nonzero factor, modulo the vectors whose agents are then sure to
        agree for ever. With an offset or a formation, that applies to the vectors (1, x), and each
        row begins with the 1. NotComputed is raised if there would be more than `MAX_PAIRS` rows.
        """
        gf, shift, q = self._gf, self._shift, self._gf.order
        equations = gf.echelon(self._of_law[law].rows[:, shift:])
        free = free_columns(gf.echelon(annihilator(gf, equations)))
        columns = [*range(shift), *(column + shift for column in free)]
        # The first entry that is not zero is 1: with a shift, that is the extra coordinate.
        tails = [len(free)] if shift else range(len(free))
        _check_pairs(sum(q**tail for tail in tails))
        entries = [] if shift else [(0,) * len(free)]
        for tail in tails:
            head = (0,) * (len(columns) - tail - 1) + (1,)
            entries += [head + rest for rest in product(*[range(q)] * tail)]
        starts = gf.zeros(len(entries), len(self._steps[0]))
        starts[:, columns] = gf.array(entries)
        return starts

    def _node_of(self, state: State, law: int) -> int:
        return self._nodes_of(self._gf.array([(1,) * self._shift + state]), law)[0]

    def _nodes_of(self, vectors: Array, law: int) -> list[int]:
        """Return for each row the number, from 0, of its node in the Markov chain that is solved.

        Each row of `vectors` is a state's vector, after an extra first coordinate if there is an
        offset or a formation. `law` is the index in `chain.laws` of the next mode's probabilities.
        A node is that index together with a vector up to a nonzero factor, modulo the vectors whose
        agents are then sure to agree for ever. New nodes get an empty entry in `_moves`, and wait
        in `_unexplored`.
        """
        gf = self._gf
        rows = gf.multiply(vectors, self._of_law[law].rows.T)
        if rows.any():
            leading = rows[range(len(rows)), (rows != 0).argmax(axis=1)]
            for value in set(leading.tolist()) - {0, 1}:
                inverse, chosen = gf.echelon(gf.array([[value, 1]])).rows[:, 1:], leading == value
                scaled = gf.multiply(rows[chosen].reshape(-1, 1), inverse)
                rows[chosen] = scaled.reshape(-1, rows.shape[1])
        nodes = []
        for row in rows.tolist():
            nodes.append(self._numbers.setdefault((law, *row), len(self._moves)))
            if nodes[-1] == len(self._moves):
                self._moves.append([])
                self._unexplored[law].append(row)
        return nodes

    def _explore(self) -> None:
        """Find the moves of the nodes that wait in `_unexplored`, which may make new nodes.

        A node is a class of vectors, as numbered by `_nodes_of`. Its entry of `_moves` gets a pair
        (probability, next node) for each mode that may act, unless agreement is already sure to
        last with that mode. The new nodes wait for the next call. NotComputed is raised past the
        budget or `MAX_PAIRS`.
        """
        gf, waiting, self._unexplored = self._gf, self._unexplored, defaultdict(list)
        for law, rows in waiting.items():
            vectors = gf.zeros(len(rows), len(self._steps[0]))
            vectors[:, self._of_law[law].pivots] = gf.array(rows)
            sources = [self._numbers[law, *row] for row in rows]
            for mode, chance in enumerate(self._chain.laws[law]):
                if not chance:
                    continue
                self._pairs += len(rows)
                _check_pairs(self._pairs)
                self._budget.charge(_UNFINISHED, len(rows))
                outside = np.flatnonzero(gf.multiply(vectors, self._of_mode[mode].T).any(axis=1))
                images = gf.multiply(vectors[outside], self._steps[mode])
                exact = flint.fmpq(chance.numerator, chance.denominator)
                targets = self._nodes_of(images, self._chain.law_after[mode])
                for at, target in zip(outside, targets, strict=True):
                    self._moves[sources[at]].append((exact, target))

    def _solve(self) -> dict[int, Any]:
        """Return the expected time to lasting agreement from every node; None stands for infinity.

        A node is a class of vectors, and the keys are the numbers that `_nodes_of` gives them. All
        that the known ones lead to are explored first. The times are fractions of FLINT.
        NotComputed is raised past the budget or `MAX_PAIRS`, or if more than `MAX_COUPLED` unknowns
        must be solved for together; large denominators lower that limit.
        """
        while self._unexplored:
            self._explore()
        components = strong_components([[node for _, node in moves] for moves in self._moves])
        bits = math.lcm(*(p.denominator for law in self._chain.laws for p in law)).bit_length()
        limit = int(MAX_COUPLED * min(1, 4 / bits) ** (1 / 3))
        if (largest := max(map(len, components))) > limit:
            raise NotComputed(
                f"{largest:,} equations would have to be solved together, and with these "
                f"probabilities the limit is {limit:,}"
            )
        times: dict[int, Any] = {}
        with progress_task("Expected times", len(self._moves)) as advance:
            for component in components:
                self._budget.charge(_UNFINISHED, 1 + len(component) ** 2 // 100)
                times.update(zip(component, self._solve_component(component, times), strict=True))
                advance(len(component))
        return times

    def _solve_component(self, nodes: list[int], known: dict[int, Any]) -> list[Any]:
        """Return the expected time from each of the `nodes` of a strong component, in order.

        It solves t = Σ p (1 + t') over each node's moves. `known` maps every node outside the
        component to which a move leads to its time. Times are fractions of FLINT, or None for
        infinity.
        """
        places = {node: place for place, node in enumerate(nodes)}
        matrix, constants = flint.fmpq_mat(len(nodes), len(nodes)), flint.fmpq_mat(len(nodes), 1)
        staying = flint.fmpq()
        for row, node in enumerate(nodes):
            matrix[row, row] = 1
            for chance, target in self._moves[node]:
                if target in places:
                    matrix[row, places[target]] -= chance
                    staying += chance
                elif known[target] is None:
                    return [None] * len(nodes)
                constants[row, 0] += chance * (1 + known.get(target, 0))
        if staying == len(nodes):  # nothing ever leaves the component
            return [None] * len(nodes)
        return list(matrix.solve(constants, algorithm="dixon").entries())


def _check_pairs(count: int) -> None:
    """Raise NotComputed if `count`, a number of pairs (mode, vector), exceeds `MAX_PAIRS`."""
    if count > MAX_PAIRS:
        raise NotComputed(
            f"even modulo the states that stay in S, there are more than {MAX_PAIRS:,} pairs of a "
            "mode and a state"
        )


def _to_fraction(value: Any) -> Fraction | float:
    return math.inf if value is None else Fraction(int(value.p), int(value.q))
