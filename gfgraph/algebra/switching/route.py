"""Arbitrary switching, decided on subspaces.

With an offset or a formation the modes are lifted, and each question is put to the linear maps on
all lifted vectors. The answers are the same, since the states span them.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Literal

import numpy as np

from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.backends.work import FREE_WORK, WorkLimit, announce_work, budgeted
from gfgraph.algebra.linear.homogeneous import shift_of, states_in_span, step_matrices
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.matrices.subspaces import annihilator
from gfgraph.algebra.switching.action import ModeAction
from gfgraph.algebra.switching.cycle_condition import NO_SHORT_CYCLE, CycleCondition, Method
from gfgraph.algebra.switching.images import ImageSearch, search_images
from gfgraph.algebra.switching.search_budget import SearchBudget
from gfgraph.core.errors import LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed, Witness
from gfgraph.core.states import State
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import MatrixSystem

_UNDECIDED_BY_IMAGES = "the graph of images did not decide whether it synchronizes almost surely"
_MAX_ENTRIES = 5 * 10**8  # in all the modes, of which the route holds several copies


@dataclass(frozen=True)
class Evidence:
    """How each verdict was reached. A method is None where its verdict is not computed."""

    dimensions: tuple[int, ...]
    """Of V_0, V_1, ... until they stop falling. V_t is the (affine) span of all possible x(t).

    It is empty if they were not computed.
    """
    every_sequence: Method | None
    almost_surely: Literal["every_sequence", "invertible", "images"] | None
    consensus: Method | Literal["every_sequence"] | None
    partial_images: int
    """The images that the partial maps on S have, if those decided `every_sequence`."""
    images: int
    """The steps taken in the graph of images, if that decided `almost_surely`."""


class SwitchedMaps:
    """The algebra route for a system in which any of its matrices may act at any step.

    Each result is computed when first read, and means what the attribute of `Analysis` of that name
    does. It may take `budget` seconds, and raises NotComputed past that.

    Raises:
        LimitError: The matrices are too large or too many.
    """

    provides: ClassVar[frozenset[str]] = frozenset({
        "synchronizes", "synchronizes_with_deadline", "synchronizes_almost_surely", "consensus",
        "synchronization_time", "final_clusters", "dimensions", "witness", "restless_witness",
        "trapped_state", "evidence",
    })  # fmt: skip
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, system: MatrixSystem, budget: float = DEFAULT_BUDGET_SECONDS) -> None:
        self.gf = gf = arithmetic_for(system.field, system.dimension)
        most_modes = _MAX_ENTRIES // (system.dimension * system.field.degree) ** 2
        if len(system.matrices) > most_modes:
            raise LimitError(
                f"the network has {len(system.matrices):,} modes, and the limit for matrices of "
                f"this size is {most_modes:,}; use fewer modes, fewer agents or shorter delays"
            )
        self._system, self._shift = system, shift_of(system)
        self._sync_set = sync_set(gf, system.agreement, self._shift)
        self._new_budget = partial(SearchBudget, gf, system.dimension, budget)
        self.work_limit = WorkLimit(budget, system.states, FREE_WORK)

    @cached_property
    def _whole(self) -> ModeAction:
        """The action of the modes on the whole space."""
        steps = [matrix.T for matrix in step_matrices(self.gf, self._system)]
        return ModeAction(self.gf, steps, self.gf.identity(len(steps[0])))

    @budgeted("the span of all possible x(t) was not followed to its limit")
    def _reachable_spans(self) -> tuple[Echelon, tuple[int, ...], int | None]:
        """(V_N, the dimension of each V_t, the first t at which V_t lies in S or else None).

        V_0 is the whole space, and V_(t+1) = Σ A_k V_t.
        """
        gf, size = self.gf, self._system.dimension + self._shift
        announce_work(len(self._system.matrices) * size**3, 0)  # before the modes are copied
        step = gf.multiplier(np.hstack(self._whole.steps))
        space, first_inside = Echelon(self._whole.lift, list(range(size))), None
        dimensions: list[int] = []
        with progress_task("Images under all modes", size) as advance:
            while True:
                if first_inside is None and self._sync_set.holds(space.rows.T):
                    first_inside = len(dimensions)
                dimensions.append(len(space.pivots) - self._shift)
                image = gf.echelon(step(space.rows).reshape(-1, size))
                if len(image.pivots) == len(space.pivots):
                    return space, tuple(dimensions), first_inside
                advance(len(space.pivots) - len(image.pivots))
                space = image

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
        return self._sync_set.agreeing_agents(self._reachable_spans[0].rows.T)

    @budgeted("the modes were not restricted to the states that last")
    def _lasting(self) -> ModeAction:
        """The action of the modes on V_N."""
        lasting = self._reachable_spans[
            0
        ]  # first, so that the modes are not copied if this gives up
        return self._whole.within(lasting)

    @budgeted("the states that stay in S were not found")
    def _agreement_condition(self) -> CycleCondition:
        """The condition that every state on a cycle lies in S."""
        lasting = self._lasting  # first, so that nothing large is built if this gives up
        tests = [self._sync_set.equations().T] * len(self._whole.steps)
        return CycleCondition(
            lasting, tests, self._new_budget, "whether every sequence synchronizes"
        )

    @budgeted("it was not decided whether every sequence synchronizes")
    def _every_sequence(self) -> tuple[bool, Method]:
        """Whether every sequence of modes synchronizes, and the method that showed it."""
        return (
            (True, "deadline")
            if self.synchronizes_with_deadline
            else self._agreement_condition.decide()
        )

    @property
    def synchronizes(self) -> bool:
        """Whether every sequence of modes brings lasting agreement."""
        return self._every_sequence[0]

    @budgeted(NO_SHORT_CYCLE)
    def witness(self) -> Witness | None:
        """A cycle, with its modes, that starts outside S; None if there is none."""
        return (
            None
            if self.synchronizes
            else self._agreement_condition.witness(self._whole, self._shift)
        )

    @budgeted("the states that stay at rest were not found")
    def _rest_condition(self) -> CycleCondition:
        """The condition that every edge on a cycle is a loop in S."""
        lasting = self._lasting  # first, so that nothing large is built if this gives up
        apart, identity = self._sync_set.equations().T, self._whole.lift
        tests = [np.hstack([apart, self.gf.subtract(step, identity)]) for step in self._whole.steps]
        return CycleCondition(
            lasting, tests, self._new_budget, "whether every sequence comes to rest"
        )

    @budgeted("it was not decided whether every sequence comes to rest")
    def _consensus(self) -> tuple[bool, Method | Literal["every_sequence"]]:
        """Whether every sequence reaches consensus, and the method that showed it."""
        with suppress(NotComputed):
            if not self.synchronizes:
                return False, "every_sequence"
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
        return self._rest_condition.witness(self._whole, self._shift)

    @budgeted(_UNDECIDED_BY_IMAGES)
    def _search(self) -> ImageSearch | None:
        """The search for a word that takes all states into W; None if `synchronizes` holds."""
        with suppress(NotComputed):
            if self.synchronizes:
                return None
        with progress_task("Graph of images"):
            return search_images(
                self._agreement_condition.action, self._new_budget(_UNDECIDED_BY_IMAGES)
            )

    @property
    def synchronizes_almost_surely(self) -> bool:
        """Whether random modes bring lasting agreement with probability 1."""
        return self._search is None or self._search.trapped is None

    @budgeted("no trapped state was found")
    def trapped_state(self) -> State | None:
        """A state from which no sequence reaches W, or None if there is none.

        W is the set of the states that no sequence takes out of S.
        """
        if self._search is None or self._search.trapped is None:
            return None
        gf, vector = self.gf, self._search.trapped[None]
        if not self._shift:
            return tuple(vector[0].tolist())
        equations = self._whole.staying_equations(self._sync_set.equations().T)
        staying = states_in_span(gf, gf.echelon(annihilator(gf, equations)).rows, self._shift)
        state = vector[:, 1:]
        if staying is not None:  # adding a vector of W frees nothing; without W, all are trapped
            lacking = gf.subtract(gf.identity(1), vector[:, :1])
            state = gf.add(state, gf.multiply(lacking, staying.origin[None]))
        return tuple(state[0].tolist())

    @cached_property
    def evidence(self) -> Evidence:
        """How each verdict was reached. Reading this runs every search, and never gives up."""
        every_sequence = consensus = None
        almost_surely: Literal["every_sequence", "invertible", "images"] | None = None
        partial_images = images = 0
        dimensions: tuple[int, ...] = ()
        with suppress(NotComputed):
            dimensions = self.dimensions
        with suppress(NotComputed):
            every_sequence = self._every_sequence[1]
            partial_images = (
                self._agreement_condition.images if every_sequence == "partial_maps" else 0
            )
        with suppress(NotComputed):
            consensus = self._consensus[1]
        with suppress(NotComputed):
            if self._search is None:
                almost_surely = "every_sequence"
            else:
                images = self._search.images
                almost_surely = "images" if images else "invertible"
        return Evidence(
            dimensions, every_sequence, almost_surely, consensus, partial_images, images
        )
