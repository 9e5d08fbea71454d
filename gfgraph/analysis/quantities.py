"""Each quantity, declared once. The checks, the JSON, the text and the report follow from this.

To add one, write a method here, and list its name in `provides` on each route that finds it. A
family of quantities may be a `QuantityGroup` in a file of its own, named as a base of `Quantities`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gfgraph.analysis.control import ControlQuantities
from gfgraph.analysis.declarations import Form, Quantity, Sides
from gfgraph.analysis.markov import MarkovQuantities
from gfgraph.analysis.witness_checks import (
    check_restless_witness,
    check_trapped_state,
    check_witness,
)
from gfgraph.core.results import Attractor, CycleCounts, Forest, NotComputed, Witness
from gfgraph.core.states import State
from gfgraph.core.values.numbering import Partition
from gfgraph.models import Model
from gfgraph.models.markov_chain import ModeChain

_MAX_STATES_FOR_NONLINEAR_TREES = 2**18


def _has_s(model: Model) -> bool:
    return model.space.has_sync_set


def _has_free_order(model: Model) -> bool:
    return not ModeChain(model).forbids


def _evidence(
    label: str, form: Form, check: Callable[..., Sides], branching: bool | None = True
) -> Quantity[Any]:
    """Declare a state that proves a verdict on S, and that `check` replays on the graph."""
    return Quantity(label, form, needs=_has_s, branching=branching, check=check)


class Quantities(ControlQuantities, MarkovQuantities):
    """The attributes of `Analysis` that the routes compute and the checks compare.

    S is the set of states in which the agents agree, and C_A the set of states on cycles.
    """

    @Quantity("Synchronizes", brief="synchronizes", needs=_has_s, branching=None)
    def synchronizes(self) -> bool | None:
        """Whether the agents come to agree, and stay so, from every start.

        Under arbitrary switching, this must hold for every sequence of modes. It is None if the
        system has no notion of agreement, or if it was not computed (see `why_not`).
        """
        return self._routes.find("synchronizes")

    @Quantity("Synchronizes by a deadline", brief="with a deadline", needs=_has_s, branching=True)
    def synchronizes_with_deadline(self) -> bool | None:
        """Under arbitrary switching, whether one time suffices for every start and sequence."""
        return self._routes.find("synchronizes_with_deadline")

    @Quantity("Synchronizes almost surely", brief="almost surely", needs=_has_s, branching=True)
    def synchronizes_almost_surely(self) -> bool | None:
        """Under arbitrary switching, whether random modes synchronize with probability 1."""
        return self._routes.find("synchronizes_almost_surely")

    @Quantity("Reaches consensus", brief="consensus", needs=_has_s, branching=None)
    def consensus(self) -> bool | None:
        """Whether the agents come to agree and then rest, so that no step moves a cyclic vector."""
        return self._routes.find("consensus")

    @Quantity("Synchronization time", brief="synchronization time", needs=_has_s, branching=None)
    def synchronization_time(self) -> int | None:
        """The least T from which every orbit that starts at phase 0 stays in S, if there is one."""
        return self._routes.find("synchronization_time")

    @Quantity(
        "$dim C_A$ against $deg f_A$",
        brief="dim C_A",
        needs=lambda model: model.over_field,
        covered_by="cyclic_states",
    )
    def cyclic_dimension(self) -> int | None:
        """The dimension of C_A, for matrices over a field; with a period, at each phase."""
        return self._routes.find("cyclic_dimension")

    @Quantity("Cyclic states", "count")
    def cyclic_states(self) -> int | None:
        """The number of states that lie on cycles."""
        return self._routes.find("cyclic_states")

    @Quantity("Cycles", "census", "cycles")
    def cycles(self) -> CycleCounts | None:
        """The number of cycles of each length, as a mapping by rising length."""
        return self._routes.find("cycles")

    @Quantity("Period of the whole map", "count")
    def period(self) -> int | None:
        """The least common multiple of all cycle lengths; for an invertible A, its order."""
        return self._routes.find("period")

    @Quantity("Greatest depth", covered_by="depths")
    def max_depth(self) -> int | None:
        """The most steps that any state takes to reach a cycle."""
        return len(self.depths) - 1 if self.depths else self._routes.find("max_depth")

    @Quantity("States by depth", "depths", "greatest depth")
    def depths(self) -> tuple[int, ...] | None:
        """The number of states at each depth: entry k counts those exactly k steps from a cycle."""
        return self._routes.find("depths")

    @Quantity("States without a predecessor", "count")
    def garden_of_eden(self) -> int | None:
        """The number of states without a predecessor, which can occur only as starts."""
        return self._routes.find("garden_of_eden")

    @Quantity("Trees: children of a cyclic state", "trees", in_json=False)
    def trees(self) -> Forest | None:
        """The trees of transient states that hang on the cycles, up to isomorphism.

        It is None under arbitrary switching, or if it was not computed (see `why_not`), as for a
        system without matrices that has over 2^18 states.
        """
        model = self.model
        if not model.solved_by_algebra and model.space.size > _MAX_STATES_FOR_NONLINEAR_TREES:
            advice = "`transition_graph` compares the trees of so large a map"
            raise NotComputed(advice if self._routes.can_enumerate else "the map is too large")
        return self._routes.find("trees")

    @Quantity("$S$ is invariant", needs=_has_s, in_json=False)
    def sync_set_invariant(self) -> bool | None:
        """Whether every state of S steps to a state of S."""
        return self._routes.find("sync_set_invariant")

    @Quantity("States that stay in $S$", "count", needs=_has_s, in_json=False)
    def staying_states(self) -> int | None:
        """The size of W, the set of states whose whole orbit lies in S."""
        return self._routes.find("staying_states")

    @Quantity("States of $S$ by depth", "depths", needs=_has_s, in_json=False)
    def sync_set_depths(self) -> tuple[int, ...] | None:
        """The number of states of S at each depth, with as many entries as `depths`."""
        return self._routes.find("sync_set_depths")

    @Quantity("Cycles inside $S$", "census", needs=_has_s, in_json=False)
    def synchronized_cycles(self) -> CycleCounts | None:
        """The number of cycles of each length that lie wholly in S."""
        return self._routes.find("synchronized_cycles")

    @Quantity("Final clusters", "agents", needs=lambda model: model.has_agents, branching=None)
    def final_clusters(self) -> Partition | None:
        """The classes of agents, counted from 0, that agree in the end from every start.

        Each agent is in exactly one of the tuples. Under arbitrary switching, one time must suffice
        for all sequences of modes. It is None without agents, or if not computed (see `why_not`).
        """
        return self._routes.find("final_clusters")

    @Quantity("Dimensions of $V_0, V_1, …$", "list", needs=_has_free_order, branching=True)
    def dimensions(self) -> tuple[int, ...] | None:
        """Under arbitrary switching, the dimensions of V_0, V_1, ... until they stop falling.

        V_t is the least affine subspace that holds every possible x(t), so V_0 is the whole space.
        The value is None for other systems, and if `probabilities` forbid some mode to follow some
        mode.
        """
        return self._routes.find("dimensions")

    @_evidence("The witness is cyclic and outside $S$", "witness", check_witness, branching=None)
    def witness(self) -> Witness | None:
        """A cyclic state outside S, which proves that the system does not synchronize."""
        return self._routes.find("witness")

    @_evidence("The restless state moves and returns", "witness", check_restless_witness)
    def restless_witness(self) -> Witness | None:
        """A cycle that moves its state, if arbitrary switching synchronizes but need not rest."""
        return self._routes.find("restless_witness")

    @_evidence("The trapped state never agrees for good", "list", check_trapped_state)
    def trapped_state(self) -> State | None:
        """A state from which agreement never lasts, unless switching synchronizes almost surely."""
        return self._routes.find("trapped_state")

    @Quantity("The listed cycles", "attractors", check=None)
    def attractors(self) -> tuple[Attractor, ...] | None:
        """As many cycles as `analyze` was asked to list, by falling basin, then rising length."""
        limit = self._routes.attractor_limit
        return self._routes.find("attractors", limit) if limit else None


QUANTITIES: dict[str, Quantity[Any]] = {
    name: member
    for group in Quantities.__mro__
    for name, member in vars(group).items()
    if isinstance(member, Quantity)
}
"""Every quantity by name, in the order in which they are printed."""
