"""What inputs can steer, what outputs can tell, and which starts synchronize."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from gfgraph.algebra import control as by_algebra
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.algebras import system_of
from gfgraph.analysis.declarations import (
    CheckGroup,
    Comparisons,
    Form,
    Quantity,
    QuantityGroup,
    Sides,
    joint_comparisons,
)
from gfgraph.analysis.routes import Routes
from gfgraph.core.control import Basis, Observability, Reachability
from gfgraph.core.lazy import cached_attempt, cached_property
from gfgraph.core.numbers.integers import split_power
from gfgraph.core.results import NotComputed
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.graph import control as on_graph
from gfgraph.models import Model

_MOST_SET_ENTRIES = 2**17


@dataclass(frozen=True)
class AffineSet(StablePickle):
    """The states that are `origin` plus a linear combination of the vectors in `basis`."""

    origin: tuple[int, ...]
    """The least of these states. It is 0 without an offset or a formation."""
    basis: tuple[tuple[int, ...], ...]
    """The directions, in reduced row echelon form."""


def is_set_printed(model: Model, states: int) -> bool:
    """Return whether an `AffineSet` of so many states has a basis small enough to be printed."""
    return split_power(states, model.space.base)[1] * model.space.dimension <= _MOST_SET_ENTRIES


def control_obstacle(model: Model) -> str | None:
    """Return why steering and observing are not studied for this system, or None if they are.

    The reason is a clause for an error message. They are studied only for x -> A x + B u over a
    field, without switching, an offset or delays. Whether B is given does not matter here.
    """
    if model.homogeneous and model.over_field:  # a formation changes S alone
        return None
    return (
        "this applies only to x(t+1) = A x(t) + B u(t) over a field, "
        f"and not to a system with {model.obstacle_to_one_matrix()}"
    )


def _has_inputs(model: Model) -> bool:
    return model.inputs is not None and not control_obstacle(model)


def _has_outputs(model: Model) -> bool:
    return model.outputs is not None and not control_obstacle(model)


def _declare(label: str, form: Form, needs: Callable[[Model], bool]) -> Quantity[Any]:
    """Declare a quantity that `CONTROL_CHECKS` compares, and that `present.control` prints."""
    return Quantity(label, form, needs=needs, in_json=False, check=None)


class ControlQuantities(QuantityGroup):
    """The attributes of `Analysis` on the starts that synchronize, and on inputs and outputs."""

    @Quantity("Starts that synchronize", "count", needs=lambda model: model.space.has_sync_set)
    def synchronizing_starts(self) -> int | None:
        """The number of states from which the agents come to agree, at any phase."""
        if self.synchronizes:  # type: ignore[attr-defined]
            return self.model.space.size
        return self._routes.find("synchronizing_starts")

    @cached_property
    def synchronizing_set(self) -> AffineSet | None:
        """The starts from which the agents come to agree, as an origin and a basis of directions.

        It is None if all starts synchronize or none does, without agents, and unless the algebra
        ran on one matrix over a field. If the states were not enumerated, it is cross-checked only
        if its basis has at most 2^17 entries.
        """
        algebra = self._routes.algebra
        if not (isinstance(algebra, SingleMap) and self.model.has_agents):
            return None
        if algebra.synchronizes or (found := algebra.synchronizing_set) is None:
            return None
        return AffineSet(tuple(found.origin.tolist()), tuple(map(tuple, found.directions.tolist())))

    @_declare("Controllable", "plain", _has_inputs)
    def controllable(self) -> bool | None:
        """With `inputs`, whether they can steer 0 to every state, and so any state to any other."""
        return self._reachability.controllable

    @_declare("Reachable states", "count", _has_inputs)
    def reachable_states(self) -> int | None:
        """With `inputs`, the number of states to which they can steer 0."""
        return self._reachability.reachable_states

    @_declare("Controllability index", "plain", _has_inputs)
    def controllability_index(self) -> int | None:
        """With `inputs`, the fewest steps within which 0 can be steered to any reachable state."""
        return self._reachability.controllability_index

    @_declare("A basis of the reachable states", "states", _has_inputs)
    def reachable_basis(self) -> Basis | None:
        """With `inputs`, the basis of the reachable states, in reduced row echelon form."""
        return self._reachability.reachable_basis

    @_declare("Observable", "plain", _has_outputs)
    def observable(self) -> bool | None:
        """With `outputs`, whether y(0), y(1), ... determine the start."""
        return self._observability.observable

    @_declare("Unobservable states", "count", _has_outputs)
    def unobservable_states(self) -> int | None:
        """With `outputs`, the number of starts whose outputs are all 0, the start 0 included."""
        return self._observability.unobservable_states

    @_declare("Observability index", "plain", _has_outputs)
    def observability_index(self) -> int | None:
        """With `outputs`, the least k for which y(0), ..., y(k - 1) tell as much as all outputs."""
        return self._observability.observability_index

    @_declare("A basis of the unobservable states", "states", _has_outputs)
    def unobservable_basis(self) -> Basis | None:
        """With `outputs`, the basis of the unobservable states, in reduced row echelon form."""
        return self._observability.unobservable_basis

    @_declare("Observable agents", "agent_list", lambda m: _has_outputs(m) and m.has_agents)
    def observable_agents(self) -> tuple[int, ...] | None:
        """With `outputs`, the agents, counted from 0, whose whole start the outputs determine."""
        return self._observability.observable_agents

    @cached_attempt
    def _reachability(self) -> Reachability:
        return self._by_one_route("reachability", self.model.inputs)

    @cached_attempt
    def _observability(self) -> Observability:
        return self._by_one_route("observability", self.model.outputs)

    def _by_one_route(self, search: str, matrix: Any) -> Any:
        """Return the model's `Reachability` or `Observability`, by algebra or else by enumeration.

        `search` is "reachability", with the array `model.inputs` (B) as `matrix`, or
        "observability", with the array `model.outputs` (C). The model must be x -> A x over a
        field. Raises `NotComputed` if this analysis holds neither an algebra nor a graph, as can be
        after unpickling, or if the graph is too large to search.
        """
        if self._routes.algebra is not None:
            return getattr(by_algebra, search)(system_of(self.model), matrix)
        if self._routes.graph is None:
            raise NotComputed("the pickled result does not hold it")
        return getattr(on_graph, search)(self._routes.graph, matrix)


def _comparisons(routes: Routes) -> Comparisons:
    """Return the checks of reachability and observability, by enumeration against algebra.

    The result maps each field of `Reachability`, if the model has inputs, and of `Observability`,
    if it has outputs, to a function that returns (graph's value, algebra's value). Without agents
    it lacks "observable_agents". It is empty if `routes.graph` or `routes.algebra` is None, and
    unless the model is x -> A x over a field, without switching, an offset or delays.
    """
    model, checks = routes.model, dict[str, Callable[[], Sides]]()
    if routes.graph is None or routes.algebra is None:
        return checks

    def sides(search: str, matrix: Any) -> dict[str, Sides]:
        """Pair the fields of what the function named `search` finds in each route."""
        searched = getattr(on_graph, search)(routes.graph, matrix)
        computed = getattr(by_algebra, search)(system_of(model), matrix)
        return dict(zip(searched._fields, zip(searched, computed, strict=True), strict=True))

    if _has_inputs(model):
        steered = partial(sides, "reachability", model.inputs)
        checks |= joint_comparisons(Reachability._fields, steered)
    if _has_outputs(model):
        observed = partial(sides, "observability", model.outputs)
        checks |= joint_comparisons(Observability._fields, observed)
        if not model.has_agents:
            del checks["observable_agents"]
    return checks


CONTROL_CHECKS = CheckGroup(_comparisons, {})
