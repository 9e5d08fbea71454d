"""The types with which a quantity, or a group of checks, is declared."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Generic, Literal, NamedTuple, Self, TypeVar, cast, overload

import numpy as np

from gfgraph.analysis.algebras import Route
from gfgraph.analysis.routes import Routes, ask
from gfgraph.core.display import display
from gfgraph.core.lazy import attempt
from gfgraph.core.results import FrozenDict, NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.models import Model

_MOST_ENTRIES_KEPT = 2_000

T = TypeVar("T")
U = TypeVar("U")
Form = Literal[
    "plain",
    "count",
    "census",
    "depths",
    "agents",
    "trees",
    "overlap",
    "states",
    "polynomial",
    "list",
    "attractors",
    "witness",
    "agent_list",
    "fraction",
    "fractions",
    "mode",
]
"""How a value is written. `present.values` has a writer for each form."""

Sides = tuple[Any, Any] | None
"""The graph's value and the algebra's, which must be equal; None if there is nothing to compare."""
Comparisons = Mapping[str, Callable[[], Sides]]
"""By the name of a check, a function that computes its sides or raises `NotComputed`."""


@dataclass
class Item:
    """How a quantity or a check is printed."""

    label: str
    """Its name in a report. Formulas stand between dollar signs."""
    form: Form = "plain"
    brief: str | None = None
    """Its row in the text's short table of checks, if it has one."""


class CheckGroup(NamedTuple):
    """Some checks that belong together. Each group is listed in `checks.CHECK_GROUPS`."""

    comparisons: Callable[[Routes], Comparisons]
    """Returns the checks that can be made with these routes, of which either may be None."""
    items: Mapping[str, Item]
    """By name, how each check is printed. A check with a quantity's name needs no entry."""


def values_of_both(graph: Route, algebra: Route, name: str) -> Sides:
    """Return the result of this name from each route, which is the usual check of a quantity."""
    by_algebra = ask(algebra, name)  # first, to spare the graph what cannot be compared
    return ask(graph, name), by_algebra


def joint_comparisons(names: Iterable[str], compute: Callable[[], dict[str, Sides]]) -> Comparisons:
    """Return a comparison for each name, where one call of `compute` gives the sides of all.

    A comparison is a function without arguments, which returns the pair that `compute()` has under
    its name, or None if there is none. `compute` is called at most once, when first needed. If it
    raises `NotComputed`, so does every comparison.
    """
    once = cache(compute)

    def sides(name: str) -> Sides:
        return attempt(once, "sides", once).get(name)

    return {name: partial(sides, name) for name in names}


def row_sides(by_graph: Array, by_algebra: Array) -> Sides:
    """Return two matrices as the sides of a check, each as a tuple of rows."""
    return tuple(map(tuple, by_graph.tolist())), tuple(map(tuple, by_algebra.tolist()))


def array_sides(by_graph: Array, by_algebra: Array) -> Sides:
    """Return `row_sides`; for matrices too large to print, whether they are equal, and True."""
    if by_graph.size > _MOST_ENTRIES_KEPT:
        return np.array_equal(by_graph, by_algebra), True
    return row_sides(by_graph, by_algebra)


class QuantityGroup:
    """The base of a class whose methods are decorated with `Quantity`. It has what they read."""

    model: Model
    _routes: Routes
    _reasons: dict[str, str]
    """By name, why a quantity that was read is not computed."""


@dataclass
class Quantity(Item, Generic[T]):
    """A decorator that turns a method of a `QuantityGroup` into an attribute of `Analysis`.

    The method runs when the attribute is first read, unless the quantity does not apply to the
    model. If it raises `NotComputed`, the attribute is None and the reason is kept. The check, the
    JSON key and the row in the report all follow from the declaration.
    """

    needs: Callable[[Model], bool] | None = None
    """A question that the model must answer with yes, if it is to have this quantity."""
    branching: bool | None = False
    """Whether it is a quantity of arbitrary switching, or of a single map; None for both."""
    in_json: bool = True
    covered_by: str | None = None
    """A quantity from which this one follows, so that an algebra needs to provide only that one."""
    check: Callable[[Any, Route, str], Sides] | None = values_of_both
    """Takes the graph, the algebra and the name. None leaves the check to another `CheckGroup`."""

    def __call__(self, compute: Callable[[Any], U]) -> Quantity[U]:
        self._compute: Callable[[Any], Any] = compute
        self.name, self.__doc__ = compute.__name__, compute.__doc__
        return cast("Quantity[U]", self)

    @property
    def compared(self) -> bool:
        """Whether two routes must give the very same value."""
        return self.covered_by is None and self.check is values_of_both

    def fits(self, model: Model) -> bool:
        """Return whether the quantity is meant for the model's kind of switching, or lack of it."""
        return self.branching in (None, model.branching)

    def applies(self, model: Model) -> bool:
        """Return whether the model has this quantity: a map without agents has no `consensus`."""
        return self.fits(model) and (self.needs is None or self.needs(model))

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: QuantityGroup, owner: type) -> T: ...
    def __get__(self, result: QuantityGroup | None, owner: type) -> Any:
        """Compute the value, and store it on the result, where later reads find it first.

        It is None if the quantity does not apply to the model. It is also None after `NotComputed`,
        whose reason is put in `result._reasons`. A dict becomes a `FrozenDict`. Read from the
        class, where `result` is None, this returns the `Quantity` itself.
        """
        if result is None:
            return self
        try:
            value = self._compute(result) if self.applies(result.model) else None
        except NotComputed as reason:
            value, shared = None, result._reasons.get(self.covered_by or "")
            result._reasons[self.name] = shared or display("reason_text", reason)
        value = vars(result)[self.name] = FrozenDict(value) if isinstance(value, dict) else value
        return value
