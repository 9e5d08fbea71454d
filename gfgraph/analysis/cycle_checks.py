"""The checks of cycles that a route lists state by state."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from gfgraph.analysis.algebras import Route, algebraic_orbit
from gfgraph.analysis.declarations import CheckGroup, Comparisons, Item, Sides
from gfgraph.analysis.routes import Routes, ask
from gfgraph.core.results import LISTED_STATES, Attractor, NotComputed, Overlap
from gfgraph.core.states import State
from gfgraph.graph import TransitionGraph
from gfgraph.models import Model


def _comparisons(routes: Routes) -> Comparisons:
    """Return the checks of the cycles that an analysis lists state by state.

    The result maps a name to a function that returns two values that must be equal, or None. It has
    "attractors" and "long_attractors", to be called in that order, if `routes.attractor_limit` asks
    for cycles to be listed. It has "cycle_set" if the states were enumerated and `routes.algebra`
    can list all cycles. It is empty if the method of analysis is "graph" or "algebra" alone.
    """
    graph, algebra = routes.graph, routes.algebra
    comparisons: dict[str, Callable[[], Sides]] = {}
    if algebra is None or (graph is None and routes.skip_reason is None):
        return comparisons
    if routes.attractor_limit and "attractors" in (graph or algebra).provides:
        comparisons |= _attractor_comparisons(routes, graph or algebra, algebra)
    if isinstance(graph, TransitionGraph) and "all_cycles" in algebra.provides:
        comparisons["cycle_set"] = partial(_cycle_set, graph, algebra)
    return comparisons


def _cycle_set(graph: TransitionGraph, algebra: Route) -> Sides:
    """Compare the graph's cyclic states with those on the cycles that the second route lists."""
    states = {tuple(state) for cycle in ask(algebra, "all_cycles") for state in cycle}
    shared = graph.is_cyclic(np.array([*map(graph.model.space.index_of, states)], np.int64))
    return Overlap(graph.cyclic_states, int(shared.sum())), Overlap(len(states), len(states))


def _attractor_comparisons(routes: Routes, lister: Route, algebra: Route) -> Comparisons:
    """Return two checks, by name, that go round the listed cycles again to confirm them.

    `algebra` is `routes.algebra`, and `lister` is either that or `routes.graph`, whichever lists
    the cycles. They are followed by linear algebra if the model has matrices, and otherwise by
    stepping, for about a quarter of `routes.budget` seconds.

    Call "attractors" first. It returns two tuples of `Attractor`s that must be equal: as listed and
    as followed, in the other order if `lister` is `algebra`. Then "long_attractors" returns None,
    or raises `NotComputed` if some cycle was too long to follow all the way round.
    """
    model, budget, too_long = routes.model, routes.budget, []

    def attractors() -> Sides:
        """Return the attractors as they are listed, and as they were followed again."""
        listed, again = ask(lister, "attractors")(routes.attractor_limit), []
        steps = 1e6 * max(budget, 1) / 4 / model.step_cost
        for cycle in listed:
            if orbit := algebraic_orbit(model, cycle.states[0], budget):
                length = 0 if orbit.depth else orbit.period
                states = orbit.states(min(length, LISTED_STATES))[:-1]
            elif cycle.length <= max(steps, LISTED_STATES):
                length, states = _walk_cycle(model, cycle)
                steps -= cycle.length
            else:
                length = cycle.length
                states = (cycle.states[0], *map(model.step, cycle.states[:-1]))
                too_long.append(cycle)
            tree = (
                model.space.size // ask(algebra, "cyclic_states") if model.uniform_trees else None
            )
            again.append(Attractor(length, length * tree if tree else cycle.basin, states))
        return (tuple(again), listed) if lister is algebra else (listed, tuple(again))

    def long_attractors() -> None:
        if too_long:
            raise NotComputed("the longest cycles were walked only as far as listed", "budget")

    return {"attractors": attractors, "long_attractors": long_attractors}


def _walk_cycle(model: Model, cycle: Attractor) -> tuple[int, tuple[State, ...]]:
    """Step round a claimed cycle, and return the length found and the first 100 states or fewer.

    The walk starts at `cycle.states[0]`, which should be the cycle's least state as a tuple. The
    length is 0, which refutes the claim, if a lesser state is met, or if the start has not returned
    after `cycle.length + 1` steps. Each state of `model` must have one successor.
    """
    states, length = [cycle.states[0]], 1
    state = model.step(states[0])
    while state > states[0] and length <= cycle.length:
        if length < LISTED_STATES:
            states.append(state)
        state, length = model.step(state), length + 1
    return length if state == states[0] else 0, tuple(states)


CYCLE_CHECKS = CheckGroup(
    _comparisons, {"long_attractors": Item("The lengths of the longest listed cycles")}
)
