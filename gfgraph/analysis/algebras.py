"""The one table from a model to its second route."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Any, NamedTuple, Protocol

from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.linear.preimages import preimages
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.linear.trajectory import Trajectory
from gfgraph.algebra.rings import preimages as ring_preimages
from gfgraph.algebra.rings.route import RingMap
from gfgraph.algebra.rings.trajectory import RingTrajectory
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.core.results import Witness
from gfgraph.core.states import State
from gfgraph.models import Model


class AlgebraRoute(Protocol):
    """It has an attribute for each other quantity that it can find, too."""

    @property
    def synchronizes(self) -> bool: ...
    @property
    def witness(self) -> Witness | None: ...


class Path(Protocol):
    """One orbit, as a route finds it."""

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
    """Each takes what `source` finds in the model."""

    route: Callable[[Any, float], AlgebraRoute]
    path: Callable[[Any, State, float], Path] | None = None
    preimages: Callable[[Any, State, int], tuple[int, tuple[State, ...]]] | None = None
    source: Callable[[Model], Any] = attrgetter("system")
    searches: bool = False
    """It may well take longer than the enumeration, or fail where that succeeds."""


def _sat(model: Any, budget: float) -> AlgebraRoute:
    from gfgraph.algebra.sat.route import SatRoute

    return SatRoute(model.program, model.space.agreement, budget)


ALGEBRAS = {
    "linear": Algebra(SingleMap, Trajectory, preimages),
    "periodic": Algebra(PeriodicMap, Trajectory, preimages),
    "switched": Algebra(SwitchedMaps),
    "ring": Algebra(RingMap, RingTrajectory, ring_preimages.preimages),
    "sat": Algebra(_sat, source=lambda model: model, searches=True),
}


def algebra_route(model: Model, budget: float) -> AlgebraRoute | None:
    algebra = ALGEBRAS.get(model.algebra or "")
    return algebra and algebra.route(algebra.source(model), budget)


def path_of(model: Model, start: State, budget: float) -> Path | None:
    algebra = ALGEBRAS.get(model.algebra or "")
    return algebra and algebra.path and algebra.path(algebra.source(model), start, budget)
