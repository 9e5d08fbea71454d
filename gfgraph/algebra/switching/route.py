"""Arbitrary and Markov switching, decided on subspaces.

With an offset or a formation the modes are lifted, and each question is put to the linear maps on
all lifted vectors. The answers are the same, since the states span them.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import ClassVar

import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.backends.work import FREE_WORK, WorkLimit, announce_work, budgeted
from gfgraph.algebra.linear.homogeneous import shift_of, states_in_span, step_matrices
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.matrices.subspaces import annihilator
from gfgraph.algebra.switching import proofs
from gfgraph.algebra.switching.action import ModeAction
from gfgraph.algebra.switching.cycle_condition import NO_SHORT_CYCLE, CycleCondition, Method
from gfgraph.algebra.switching.images import trapped_rows
from gfgraph.algebra.switching.search_budget import SearchBudget
from gfgraph.algebra.switching.stacked import StackedModes
from gfgraph.algebra.switching.times import AgreementTimes
from gfgraph.core.errors import LimitError
from gfgraph.core.lazy import cached_attempt, cached_property
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed, Witness
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.markov_chain import ModeChain, WorstCase
from gfgraph.models.system import MatrixSystem

_UNDECIDED_BY_IMAGES = "the graph of images did not decide whether it synchronizes almost surely"
_REST_UNDECIDED = "the graph of images did not decide whether it comes to rest almost surely"
_MAX_ENTRIES = 5 * 10**8  # in all the modes, of which the route holds several copies


class SwitchedMaps:
    """The algebra route for a system whose matrices act in any order that `chain` allows.

    Each result is computed when first read, and means what the attribute of `Analysis` of that name
    does. It may take `budget` seconds, and raises NotComputed past that. Without a chain, any mode
    may follow any.

    Raises:
        LimitError: The matrices are too large or too many.
    """

    provides: ClassVar[frozenset[str]] = frozenset({
        "synchronizes", "synchronizes_with_deadline", "synchronizes_almost_surely", "consensus",
        "synchronization_time", "final_clusters", "dimensions", "witness", "restless_witness",
        "trapped_state", "trapped_first_mode", "consensus_almost_surely", "expected_time",
        "worst_start", "worst_first_mode", "evidence",
    })  # fmt: skip
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(
        self,
        system: MatrixSystem,
        budget: float = DEFAULT_BUDGET_SECONDS,
        chain: ModeChain | None = None,
    ) -> None:
        self.gf = gf = arithmetic_for(system.field, system.dimension)
        self._chain, self._contexts = chain, len(chain.acting) if chain else 1
        most_modes = _MAX_ENTRIES // (self._contexts * system.dimension * system.field.degree) ** 2
        if len(system.matrices) > most_modes:
            raise LimitError(
                f"the network has {len(system.matrices):,} modes, and the limit for matrices of "
                f"this size is {most_modes:,}; use fewer modes, fewer agents or shorter delays"
            )
        self._system, self._shift = system, shift_of(system)
        self._sync_set = sync_set(gf, system.agreement, self._shift)
        self._new_budget = partial(SearchBudget, gf, self._contexts * system.dimension, budget)
        self.work_limit = WorkLimit(budget, system.states, FREE_WORK)

    @cached_property
    def _modes(self) -> StackedModes:
        """The modes, plain and stacked, as they act on rows."""
        steps = [matrix.T for matrix in step_matrices(self.gf, self._system)]
        return StackedModes(self.gf, steps, self._chain)

    @cached_property
    def _apart(self) -> Array:
        """The matrix for which a row x lies in S just if x · apart = 0."""
        return self._sync_set.equations().T

    @budgeted("the span of all possible x(t) was not followed to its limit")
    def _reachable_spans(self) -> tuple[Echelon, tuple[int, ...], int | None]:
        """The triple (limit of V_t, dimensions, deadline), where V_t spans all possible x(t).

        V_0 is the whole space, and V_(t+1) is the sum of its images under all modes. The limit is
        an echelon basis of rows in the coordinates of `StackedModes.whole`. The dimensions are
        those of V_0, V_1, ... down to the limit, less 1 with an offset or a formation. The deadline
        is the first t at which the agents agree on all of V_t, or None if there is none.
        NotComputed is raised past the budget.
        """
        size = self._contexts * (self._system.dimension + self._shift)
        announce_work(len(self._system.matrices) * size**3, 0)  # before the modes are copied
        modes, first_inside, dimensions = self._modes, None, [size - self._shift]
        with progress_task("Images under all modes", size) as advance:
            for time, space in enumerate(modes.whole.reachable_spans()):
                if first_inside is None and self._sync_set.holds(modes.unstacked(space.rows).T):
                    first_inside = time
                dimensions.append(len(space.pivots) - self._shift)
                advance(dimensions[-2] - dimensions[-1])
        return space, tuple(dimensions[1:]), first_inside

    @property
    def dimensions(self) -> tuple[int, ...]:
        """The dimensions of V_0, V_1, ... until they stop falling, found without any search."""
        return self._reachable_spans[1]

    @property
    def synchronization_time(self) -> int | None:
        """The least t from which all orbits of all sequences stay in S, or None."""
        return self._reachable_spans[2]

    @property
    def synchronizes_with_deadline(self) -> bool:
        """Whether one time serves every sequence of modes."""
        return self.synchronization_time is not None

    @property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree by a common deadline."""
        lasting = self._modes.unstacked(self._reachable_spans[0].rows)
        return self._sync_set.agreeing_agents(lasting.T)

    @budgeted("the modes were not restricted to the states that last")
    def _lasting(self) -> ModeAction:
        """The action of the modes on V_N."""
        # This comes first, so that the modes are not copied if it gives up.
        lasting = self._reachable_spans[0]
        return self._modes.whole.within(lasting)

    @budgeted("the states that stay in S were not found")
    def _agreement_condition(self) -> CycleCondition:
        """The condition that the agents agree in every state on a cycle of any allowed modes.

        It is not yet decided. Reading it raises NotComputed past the budget.
        """
        lasting = self._lasting  # first, so that nothing large is built if this gives up
        tests = [self._apart] * len(self._system.matrices)
        return CycleCondition(
            self._modes, lasting, tests, self._new_budget, "whether every sequence synchronizes"
        )

    @budgeted("it was not decided whether every sequence synchronizes")
    def _every_sequence(self) -> tuple[bool, Method]:
        """Whether every sequence of modes synchronizes, and the method that showed it."""
        if self.synchronizes_with_deadline:
            return True, "deadline"
        return self._agreement_condition.decide()

    @property
    def synchronizes(self) -> bool:
        """Whether every sequence of modes brings lasting agreement."""
        return self._every_sequence[0]

    @budgeted(NO_SHORT_CYCLE)
    def witness(self) -> Witness | None:
        """A cycle, with its modes, that starts outside S; None if there is none."""
        return None if self.synchronizes else self._agreement_condition.witness(self._shift)

    @budgeted("the states that stay at rest were not found")
    def _rest_condition(self) -> CycleCondition:
        """The condition that on every cycle of any allowed modes the agents agree and never move.

        It is not yet decided. Reading it raises NotComputed past the budget.
        """
        lasting = self._lasting  # first, so that nothing large is built if this gives up
        gf, plain = self.gf, self._modes.plain
        tests = [np.hstack([self._apart, gf.subtract(step, plain.lift)]) for step in plain.steps]
        return CycleCondition(
            self._modes, lasting, tests, self._new_budget, "whether every sequence comes to rest"
        )

    @budgeted("it was not decided whether every sequence comes to rest")
    def _consensus(self) -> tuple[bool, Method]:
        """Whether all allowed sequences of modes end with the agents at rest in agreement, and why.

        The second entry names the method that decided it, as in `CycleCondition.decide`. Reading it
        raises NotComputed past the budget.
        """
        with suppress(NotComputed):
            if not self.synchronizes:
                return self._every_sequence
        return self._rest_condition.decide()

    @property
    def consensus(self) -> bool:
        """Whether every sequence of modes brings the agents to rest in agreement."""
        return self._consensus[0]

    @budgeted(NO_SHORT_CYCLE)
    def restless_witness(self) -> Witness | None:
        """A cycle whose first step moves its state, if it synchronizes but does not rest."""
        if self.consensus or not self.synchronizes:
            return None
        return self._rest_condition.witness(self._shift)

    @budgeted(_UNDECIDED_BY_IMAGES)
    def _trapped(self) -> Array | None:
        """A matrix of vectors, as rows, from which no sequence of modes brings lasting agreement.

        Agreement lasts if no further modes can break it. It is None if one sequence brings that
        from all vectors. The rows are in the coordinates of `StackedModes.whole`. NotComputed is
        raised past the budget.
        """
        with suppress(NotComputed):
            if self.synchronizes:
                return None
        with progress_task("Graph of images"):
            budget = self._new_budget(_UNDECIDED_BY_IMAGES)
            return trapped_rows(self._agreement_condition.action, budget)

    @property
    def synchronizes_almost_surely(self) -> bool:
        """Whether random modes bring lasting agreement with probability 1."""
        return self._trapped is None

    @budgeted(_REST_UNDECIDED)
    def _never_resting(self) -> Array | None:
        """A matrix of vectors, as rows, from which no sequence of modes brings lasting consensus.

        That means that the agents agree, and no further modes can change the state. It is None if
        one sequence brings that from all vectors. The rows are in the coordinates of
        `StackedModes.whole`. NotComputed is raised past the budget.
        """
        with suppress(NotComputed):
            if self.consensus:
                return None
        with suppress(NotComputed):
            if self._trapped is not None:
                return self._trapped
        with progress_task("Graph of images"):
            return trapped_rows(self._rest_condition.action, self._new_budget(_REST_UNDECIDED))

    @property
    def consensus_almost_surely(self) -> bool:
        """Whether random modes bring the agents to rest in agreement with probability 1."""
        return self._never_resting is None

    @budgeted("no trapped state was found")
    def _trapped_start(self) -> tuple[State, int] | None:
        """A pair (state, i) from which no modes bring lasting agreement; None if there is none.

        The first mode must be one of `StackedModes.acting[i]`. If any mode may follow any, i is 0
        and that is no restriction. NotComputed is raised past the budget.
        """
        if self._trapped is None:
            return None
        gf, modes = self.gf, self._modes
        blocks = modes.unstacked(self._trapped[:1])
        first = int(blocks.any(axis=1).argmax())  # the other blocks are zero
        if not self._shift:
            return tuple(blocks[first].tolist()), first
        # Adding a state of W turns a trapped vector into a trapped state. If no context that can
        # follow has such a state, then all states are trapped.
        equations = modes.whole.staying_equations(self._agreement_condition.all_tests)
        reached = [(first, blocks[first][None])]
        for context, vector in reached:
            within = gf.echelon(annihilator(gf, modes.in_context(equations, context)))
            if (staying := states_in_span(gf, within.rows, 1)) is not None:
                lacking = gf.subtract(gf.identity(1), vector[:, :1])
                state = gf.add(vector[:, 1:], gf.multiply(lacking, staying.origin[None]))
                return tuple(state[0].tolist()), context
            for mode in modes.acting[context]:
                if all(modes.context_after[mode] != seen for seen, _ in reached):
                    following = gf.multiply(vector, modes.plain.steps[mode])
                    reached.append((modes.context_after[mode], following))
        return tuple(blocks[first, 1:].tolist()), first

    @property
    def trapped_state(self) -> State | None:
        """A state from which agreement never lasts, or None if there is none."""
        return self._trapped_start and self._trapped_start[0]

    @property
    def trapped_first_mode(self) -> int | None:
        """A first mode with which `trapped_state` is trapped; None if any will do."""
        if self._trapped_start is None or self._contexts == 1:
            return None
        return self._modes.acting[self._trapped_start[1]][0]

    def agreement_times(self) -> AgreementTimes:
        """Return a fresh solver for the random time of agreement. The chain must have laws."""
        assert self._chain is not None
        seconds = self.work_limit.seconds
        return AgreementTimes(self._modes, self._chain, self._apart, self._shift, seconds)

    @budgeted("the expected times were not found")
    def _worst_case(self) -> WorstCase:
        with suppress(NotComputed):
            if not self.synchronizes_almost_surely:
                return WorstCase()
        return WorstCase.if_finite(*self.agreement_times().worst_case())

    @property
    def expected_time(self) -> Fraction | None:
        """The greatest expected time of lasting agreement, or None if it is infinite."""
        return self._worst_case.time

    @property
    def worst_start(self) -> State | None:
        """The least state that takes `expected_time`."""
        return self._worst_case.start

    @property
    def worst_first_mode(self) -> int | None:
        """Under a table of probabilities, the first mode with which `worst_start` takes so long."""
        return self._worst_case.first_mode

    @cached_attempt
    def evidence(self) -> proofs.Evidence:
        """The subspaces and proofs by which a reader can confirm the verdicts on a small system.

        Its `spans` has basis rows of the span of all possible x(t), for t = 1, 2, ... while that
        shrinks. Its `proofs` is a dict with the keys "synchronizes" and "consensus" where these
        hold, and both with "_almost_surely" appended, whether they hold or not. A proof that is too
        long or outlasts the budget is left out.

        Reading it raises NotComputed if vectors have more than 30 entries. Under a Markov chain
        they have a copy of the state for each set of modes that may act next.
        """
        if self._contexts * (self._system.dimension + self._shift) > proofs.MAX_DIMENSION:
            raise NotComputed(f"its vectors have more than {proofs.MAX_DIMENSION} entries")
        whole, found = self._modes.whole, {}
        notions = (
            ("synchronizes", self._agreement_condition, lambda: self._trapped),
            ("consensus", self._rest_condition, lambda: self._never_resting),
        )
        for name, condition, trapped in notions:
            with suppress(NotComputed):
                if getattr(self, name):
                    found[name] = proofs.prove_cycles(whole, condition)
            with suppress(NotComputed):
                proof = proofs.prove_random(
                    whole, condition, trapped(), self._new_budget("no word")
                )
                found[f"{name}_almost_surely"] = proof
        return proofs.Evidence([space.rows for space in whole.reachable_spans()][1:], found)
