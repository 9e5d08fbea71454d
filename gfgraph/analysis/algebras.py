"""The one table from a model to its second route."""

from __future__ import annotations

from collections.abc import Callable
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
    """Each takes the model's `system` first."""

    route: Callable[[Any, float], AlgebraRoute]
    path: Callable[[Any, State, float], Path] | None = None
    preimages: Callable[[Any, State, int], tuple[int, tuple[State, ...]]] | None = None


ALGEBRAS = {
    "linear": Algebra(SingleMap, Trajectory, preimages),
    "periodic": Algebra(PeriodicMap, Trajectory, preimages),
    "ring": Algebra(RingMap, RingTrajectory, ring_preimages.preimages),
    "switched": Algebra(SwitchedMaps),
}


def algebra_route(model: Model, budget: float) -> AlgebraRoute | None:
    return ALGEBRAS[model.algebra].route(model.system, budget) if model.algebra else None
