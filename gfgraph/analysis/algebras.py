"""The table from a model to its second route, and the interfaces that such a route has."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, Protocol

from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.linear.trajectory import Trajectory
from gfgraph.core.states import State
from gfgraph.models import Model
from gfgraph.models.markov_chain import ModeChain
from gfgraph.models.system import MatrixSystem


class Route(Protocol):
    """One way to find the results of a system: a graph of states, an algebra or a SAT solver."""

    @property
    def provides(self) -> frozenset[str]:
        """The results that the route may be asked for, each an attribute of that name.

        The attribute raises `NotComputed` if its value is out of reach for the system at hand.
        """


class OrbitRoute(Protocol):
    """One way to follow a start: by algebra or by walking.

    `states(steps)` returns x(0), ..., x(steps), and `vector_period` is the period of the states
    without their phase. The other members mean what they mean in an `Orbit`.
    """

    def states(self, steps: int) -> tuple[State, ...]: ...
    def at(self, time: int) -> State: ...
    @property
    def depth(self) -> int: ...
    @property
    def period(self) -> int: ...
    @property
    def vector_period(self) -> int: ...
    @property
    def synchronized_from(self) -> int | None: ...


class Algebra(NamedTuple):
    """All that one kind of system has in place of enumeration. Each budget is in seconds."""

    route: Callable[[Model, float], Route]
    """Makes the second route from a model and a budget."""
    orbit: Callable[[MatrixSystem, State, float], OrbitRoute] | None = None
    """Follows a start under the model's matrices, within a budget."""
    is_search: bool = False
    """Whether the route may well take longer than the enumeration, or fail where that succeeds."""


def _on_matrices(route: Callable[[MatrixSystem, float], Route]) -> Callable[[Model, float], Route]:
    return lambda model, budget: route(system_of(model), budget)


def _switched() -> Algebra:
    from gfgraph.algebra.switching.route import SwitchedMaps

    return Algebra(lambda model, budget: SwitchedMaps(system_of(model), budget, ModeChain(model)))


def _ring() -> Algebra:
    """Import the algebra of matrices over the integers mod n, and return it as an `Algebra`.

    Its `route` is called with (model, seconds) and analyses the whole system. Its `orbit` is called
    with (matrices, start, seconds) and follows one start.
    """
    from gfgraph.algebra.rings.route import RingMap
    from gfgraph.algebra.rings.trajectory import RingTrajectory

    return Algebra(_on_matrices(RingMap), RingTrajectory)


def _sat_route(model: Any, budget: float) -> Route:
    from gfgraph.algebra.sat.route import SatRoute

    return SatRoute(model.program, model.agreement_goal, budget)


ALGEBRAS: dict[str, Callable[[], Algebra]] = {
    "linear": lambda: Algebra(_on_matrices(SingleMap), Trajectory),
    "periodic": lambda: Algebra(_on_matrices(PeriodicMap), Trajectory),
    "switched": _switched,
    "ring": _ring,
    "sat": lambda: Algebra(_sat_route, is_search=True),
}
"""For each value of `Model.algebra`, a function that imports that algebra and returns it."""


@cache
def algebra_named(name: str | None) -> Algebra | None:
    """Return the algebra that a `Model.algebra` names, or None for a model that has none."""
    return None if name is None else ALGEBRAS[name]()


def system_of(model: Model) -> MatrixSystem:
    """Return the matrices of a model that is known to have some."""
    assert model.system is not None
    return model.system


def algebra_route(model: Model, budget: float) -> Route | None:
    """Return a new object that finds the model's results without enumerating its states.

    It uses linear algebra for matrices and a SAT solver for rules. A model with neither, such as a
    Python function, gives None. The object's `provides` names its results, each an attribute that
    is computed when read. Each open-ended search, such as factoring, may take `budget` seconds.
    """
    algebra = algebra_named(model.algebra)
    return None if algebra is None else algebra.route(model, budget)


def algebraic_orbit(model: Model, start: State, budget: float) -> OrbitRoute | None:
    """Return the orbit of `start` as linear algebra finds it, or None if that does not apply.

    It applies to one matrix or a periodic sequence of them. `start` is a whole state: its phase
    under periodic switching, then x(0), then any delayed vectors. The orbit's values are computed
    when read. The search for its period may take `budget` seconds, and then raises `NotComputed`.
    """
    algebra = algebra_named(model.algebra)
    if algebra is None or algebra.orbit is None:
        return None
    return algebra.orbit(system_of(model), start, budget)
