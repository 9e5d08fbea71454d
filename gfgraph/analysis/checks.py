"""The comparison of the routes. Only the checks let one route meet the other's results."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from gfgraph.analysis.consensus import CONSENSUS_CHECKS
from gfgraph.analysis.control import CONTROL_CHECKS
from gfgraph.analysis.cycle_checks import CYCLE_CHECKS
from gfgraph.analysis.declarations import CheckGroup, Comparisons, Item, Sides
from gfgraph.analysis.linear_checks import LINEAR_CHECKS
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.analysis.routes import Routes
from gfgraph.analysis.stepped_checks import STEPPED_CHECKS
from gfgraph.analysis.structure_checks import STRUCTURE_CHECKS
from gfgraph.core.display import display
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import (
    Check,
    NotComputed,
    Overlap,  # noqa: F401 (pickles of version 1 look for it here)
)

_VERDICTS = ("synchronizes", "consensus", "synchronization_time")


class Checks(NamedTuple):
    """The outcome of some comparisons, none of which failed."""

    made: tuple[Check, ...] = ()
    skipped: dict[str, str] = {}  # noqa: RUF012
    """By name, the reason for each check that could not be made."""


def _quantity_comparisons(routes: Routes) -> Comparisons:
    """Return a check for each of the `QUANTITIES` that applies to `routes.model`.

    The result maps a quantity's name to a function that returns two values that must be equal,
    usually (enumerated value, algebra's value), or None if there is nothing to compare. It is empty
    if `routes.graph` or `routes.algebra` is None. A quantity is left out if it declares no check,
    or if the algebra provides only another quantity from which it follows.
    """
    graph, algebra = routes.graph, routes.algebra
    if graph is None or algebra is None:
        return {}
    return {
        name: partial(quantity.check, graph, algebra, name)
        for name, quantity in QUANTITIES.items()
        if quantity.check and quantity.applies(routes.model)
        if name in algebra.provides or quantity.covered_by not in algebra.provides
    }


CHECK_GROUPS = (
    LINEAR_CHECKS,
    CheckGroup(_quantity_comparisons, QUANTITIES),
    STEPPED_CHECKS,
    CYCLE_CHECKS,
    CONSENSUS_CHECKS,
    CONTROL_CHECKS,
    STRUCTURE_CHECKS,
)
"""All the checks of `analyze`, in order. Of two that have one name, only the first is made."""

ITEMS: dict[str, Item] = {
    **{name: item for group in CHECK_GROUPS for name, item in group.items.items()},
    "states": Item("The listed states", "count"),
    "at": Item("The state at the far time", "list"),
    "depth": Item("Depth"),
    "synchronized_from": Item("Agreement from"),
    "time_distribution": Item("$P(T ≤ t)$", "fractions"),
}
"""By name, how each quantity and each check is printed. The last five are checks of an `Orbit`."""


def compare(routes: Routes, groups: Iterable[CheckGroup] = CHECK_GROUPS) -> Checks:
    """Cross-check the results in `routes`, and return the checks that were made and skipped.

    Each of `groups` supplies the checks that are possible with the enumerated graph and the algebra
    at hand. Of two checks with one name, only the first is made. The result's `made` holds a
    `Check` for each, and its `skipped` gives by name the reason for each that was out of reach.

    Raises:
        CrossCheckError: Some check fails.
    """
    comparisons: dict[str, Callable[[], Sides]] = {}
    for group in groups:
        for name, sides in group.comparisons(routes).items():
            comparisons.setdefault(name, sides)
    return make_checks(comparisons)


def compare_verdicts(routes: Routes) -> None:
    """Check just the verdicts by stepping, and raise `CrossCheckError` if one is wrong."""
    stepped = STEPPED_CHECKS.comparisons(routes)
    make_checks({name: stepped[name] for name in _VERDICTS if name in stepped})


def make_checks(comparisons: Comparisons) -> Checks:
    """Run the comparisons in order, and return the checks that were made and skipped.

    `comparisons` maps the name of a check to a function that returns the pair (graph's value,
    algebra's value). Each pair becomes a `Check` in the result's `made`. If the function raises
    `NotComputed`, the reason goes into `skipped` under the name. If it returns None, it is ignored.

    Raises:
        CrossCheckError: The values of some pair differ. It names all that do.
    """
    made, skipped = [], {}
    for name, sides in comparisons.items():
        try:
            if (both := sides()) is not None:
                made.append(Check(name, *both))
        except NotComputed as reason:
            skipped[name] = display("reason_text", reason)
    if failed := tuple(check for check in made if not check.agree):
        lines = (
            f"\n  {check.name}: the graph gives {format_value(check.graph, 400)}, "
            f"the algebra gives {format_value(check.algebra, 400)}"
            for check in failed
        )
        heading = "the two routes disagree. This is a bug; do not use any part of the result."
        raise CrossCheckError(heading + "".join(lines), failed)
    return Checks(tuple(made), skipped)
