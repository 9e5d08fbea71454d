"""The comparison of the routes. Only the checks let one meet the other's results."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.algebras import AlgebraRoute, path_of
from gfgraph.analysis.consensus import destinations_by_algebra, destinations_on_graph
from gfgraph.analysis.linear_checks import LinearChecks, Sides
from gfgraph.analysis.quantities import ITEMS, QUANTITIES, Item
from gfgraph.core.display import display
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import (
    LISTED_STATES,
    Attractor,
    Check,
    NotComputed,
    Overlap,  # pickles of version 1 look for it here
    Witness,
)
from gfgraph.graph import Graph, TransitionGraph, UnionGraph
from gfgraph.graph.vectors import image_dimensions
from gfgraph.models import Model

ITEMS["consensus_value"] = Item("Where zero and each unit vector end", "states")
ITEMS["long_attractors"] = Item("The lengths of the longest listed cycles")


class Routes(NamedTuple):
    """The routes that are to run. Each works out a finding when first asked, and keeps it."""

    model: Model
    graph: Graph | None
    algebra: AlgebraRoute | None
    budget: float
    attractor_limit: int = 0
    spared: Literal["size", "memory"] | None = None
    """Why the method auto did not enumerate."""


class Checks(NamedTuple):
    made: tuple[Check, ...] = ()
    skipped: dict[str, str] = {}  # noqa: RUF012
    """The reason for each check that could not be made."""


def finding(route: Graph | AlgebraRoute, name: str) -> Any:
    for spelling in (name, f"_{name}"):  # a public graph keeps to the names that it has released
        if hasattr(type(route), spelling):
            return getattr(route, spelling)
    raise NotComputed("only enumeration finds this", "method")


def checked(comparisons: Iterable[tuple[str, Callable[[], Sides]]]) -> Checks:
    """Raises CrossCheckError unless all that can be made agree."""
    made, skipped = [], {}
    for name, sides in comparisons:
        try:
            if (both := sides()) is not None:
                made.append(Check(name, *both))
        except NotComputed as reason:
            skipped[name] = display("reason_text", reason)
    if failed := tuple(check for check in made if not check.agree):
        lines = (
            f"\n  {check.name}: the graph gives {shown(check.graph, 400)}, "
            f"the algebra gives {shown(check.algebra, 400)}"
            for check in failed
        )
        heading = "the two routes disagree, so no result is given. This is a bug."
        raise CrossCheckError(heading + "".join(lines), failed)
    return Checks(tuple(made), skipped)


def compare(routes: Routes) -> Checks:
    graph, algebra = routes.graph, routes.algebra
    if graph is None or algebra is None:
        return Checks()
    comparisons: dict[str, Callable[[], Sides]] = {}
    if isinstance(algebra, SingleMap) and isinstance(graph, TransitionGraph):
        comparisons |= LinearChecks(graph, algebra).each()
    for name, quantity in QUANTITIES.items():
        if quantity.applies(routes.model) and name not in comparisons:
            comparisons[name] = partial(_OWN_CHECKS.get(name, _equal), graph, algebra, name)
    if isinstance(graph, TransitionGraph):
        comparisons["consensus_value"] = partial(_consensus_value, graph, algebra)
        comparisons |= _attractor_checks(graph, algebra, routes)
        comparisons.setdefault("cycle_set", partial(_cycle_set, graph, algebra))
    return checked(comparisons.items())


def _equal(graph: Graph, algebra: AlgebraRoute, name: str) -> Sides:
    if (cover := QUANTITIES[name].covered_by) and not hasattr(type(algebra), name):
        return None if hasattr(type(algebra), cover) else finding(algebra, name)
    theirs = finding(algebra, name)  # first, to spare the graph what cannot be compared
    return finding(graph, name), theirs


def _returns(graph: Graph, witness: Witness) -> bool:
    start = index = graph.model.space.index_of(witness.state)
    if isinstance(graph, TransitionGraph):
        return bool(graph.is_cyclic(np.array([start]))[0])
    for mode in witness.modes or ():
        index = int(graph.successors[mode][index])
    return bool(witness.modes) and index == start


def _witness(graph: Graph, algebra: AlgebraRoute, name: str) -> Sides:
    if graph.synchronizes:
        return None
    witness = algebra.witness
    apart = witness is not None and not graph.model.space.agrees(witness.state)
    return witness is not None and apart and _returns(graph, witness), True


def _restless_witness(graph: UnionGraph, algebra: AlgebraRoute, name: str) -> Sides:
    if graph.consensus or not graph.synchronizes:
        return None
    if (witness := finding(algebra, name)) is None or not _returns(graph, witness):
        return False, True
    index = graph.model.space.index_of(witness.state)
    return bool(graph.successors[witness.modes[0]][index] != index), True


def _trapped_state(graph: UnionGraph, algebra: AlgebraRoute, name: str) -> Sides:
    if graph.synchronizes_almost_surely:
        return None
    state = finding(algebra, name)
    return state is not None and finding(graph, "is_trapped")(state), True


_OWN_CHECKS: dict[str, Callable[[Any, AlgebraRoute, str], Sides]] = {
    "witness": _witness,
    "restless_witness": _restless_witness,
    "trapped_state": _trapped_state,
    "dimensions": lambda graph, algebra, name: (image_dimensions(graph), finding(algebra, name)),
}


def _consensus_value(graph: TransitionGraph, algebra: AlgebraRoute) -> Sides:
    if not (graph.model.has_limit_map and graph.model.agents and graph.consensus):
        return None
    return destinations_on_graph(graph), destinations_by_algebra(graph.model, algebra)


def _cycle_set(graph: TransitionGraph, algebra: AlgebraRoute) -> Sides:
    """Where the second route lists its cycles, state by state."""
    if not hasattr(type(algebra), "all_cycles"):
        return None
    states = {tuple(state) for cycle in finding(algebra, "all_cycles") for state in cycle}
    shared = graph.is_cyclic(np.array([*map(graph.model.space.index_of, states)], np.int64))
    return Overlap(graph.cyclic_states, int(shared.sum())), Overlap(len(states), len(states))


def _attractor_checks(
    graph: TransitionGraph, algebra: AlgebraRoute, routes: Routes
) -> dict[str, Callable[[], Sides]]:
    """Follow each listed cycle again: by algebra, or else in plain integers while time lasts."""
    model, too_long = graph.model, []

    def attractors() -> Sides:
        if not routes.attractor_limit:
            return None
        listed, again = graph._attractors(routes.attractor_limit), []
        steps = 1e6 * max(routes.budget, 1) / 4 / model.step_cost
        for cycle in listed:
            if path := path_of(model, cycle.states[0], routes.budget):
                length = 0 if path.depth else path.period
                states = path.states(min(length, LISTED_STATES))[:-1]
            elif cycle.length <= max(steps, LISTED_STATES):
                (length, states), steps = _walked(model, cycle), steps - cycle.length
            else:
                length, states = (
                    cycle.length,
                    (cycle.states[0], *map(model.step, cycle.states[:-1])),
                )
                too_long.append(cycle)
            tree = graph.size // finding(algebra, "cyclic_states") if model.uniform_trees else None
            again.append(Attractor(length, length * tree if tree else cycle.basin, states))
        return listed, tuple(again)

    def long_attractors() -> None:
        if too_long:
            raise NotComputed("the longest cycles were walked only as far as listed", "budget")

    return {"attractors": attractors, "long_attractors": long_attractors}


def _walked(model: Model, cycle: Attractor) -> tuple[int, tuple[tuple[int, ...], ...]]:
    """The length is 0 unless the first state returns, and is the least."""
    states, length = [cycle.states[0]], 1
    state = model.step(states[0])
    while state > states[0] and length <= cycle.length:
        states += [state] * (length < LISTED_STATES)
        state, length = model.step(state), length + 1
    return length * (state == states[0]), tuple(states)
