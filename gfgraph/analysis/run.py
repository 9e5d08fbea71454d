"""Choose the routes, run them, and refuse to answer if they disagree."""

from __future__ import annotations

import time
from typing import Literal

from gfgraph.analysis.algebras import Route, algebra_named, algebra_route
from gfgraph.analysis.checks import CHECK_GROUPS, compare, compare_verdicts
from gfgraph.analysis.result import Analysis
from gfgraph.analysis.routes import Routes, ask
from gfgraph.analysis.structure_checks import STRUCTURE_CHECKS
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import AUTO_ENUMERATION_STATES, DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import check_integer
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arguments import check_budget, check_choice
from gfgraph.graph import Graph, TransitionGraph, transition_graph
from gfgraph.graph.route import can_enumerate
from gfgraph.models import SystemLike, model_of

Method = Literal["auto", "both", "graph", "algebra"]

MAX_ATTRACTORS = 10_000
_NONLINEAR_ATTRACTORS = 20
_MAX_STATES_CHECKED_AT_ONCE = 2**128
_MAX_STATES_AFTER_FAILED_SEARCH = 2**30


def analyze(
    network: SystemLike,
    *,
    method: Method = "auto",
    max_memory: int | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
    attractors: int | None = None,
) -> Analysis:
    """Decide whether the network synchronizes, and find the shape of its transition graph.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        method: `"graph"` enumerates every state. `"algebra"` takes the second route, which computes
            with the matrices, or for rules uses a SAT solver. `"both"` does both and compares them.
            `"auto"` does that up to 2^24 states, and beyond them checks the algebra by stepping a
            few states. Those checks wait until `checks` is read, or the result is printed; only the
            verdicts on one matrix with up to 2^128 states are checked at once.
        max_memory: The bytes that enumeration may take; by default a safe share of what is free.
        budget: The seconds that each open-ended search may take, such as factoring.
        attractors: How many cycles to list. By default 20 for a nonlinear map, else none.

    Returns:
        An `Analysis`, whose values are computed when first read.

    Raises:
        InputError: An argument is invalid, the method needs a second route that the system lacks,
            or attractors are asked for under arbitrary switching.
        LimitError: The states were to be enumerated and do not fit, or `attractors` is over 10,000.
        CrossCheckError: The routes disagree.

    >>> analyze(gfgraph.Network([[0, 1], [0, 1]], field=2)).consensus
    True
    """
    method, budget = check_choice(method, Method, "method"), check_budget(budget)
    model = model_of(network)
    if attractors is None:
        attractors = 0 if model.solved_by_algebra else _NONLINEAR_ATTRACTORS
    if (attractors := check_integer(attractors, "attractors")) > MAX_ATTRACTORS:
        advice = "`export` gives them all" if can_enumerate(model) else "ask for fewer"
        raise LimitError(f"at most {MAX_ATTRACTORS:,} cycles are listed; {advice}")
    if attractors and model.branching:
        raise InputError("under arbitrary switching there are no attractors to list")
    routes = routes_for(model, method, max_memory, budget)._replace(attractor_limit=attractors)
    if routes.skip_reason is None:
        return Analysis(routes, compare(routes))
    if model.uniform_trees and model.space.size <= _MAX_STATES_CHECKED_AT_ONCE:
        compare_verdicts(routes)
    return Analysis(routes, None)


def routes_for(
    network: SystemLike,
    method: Method,
    max_memory: int | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> Routes:
    """Enumerate the system's states and set up its algebra, as `analyze` would, but check nothing.

    The result holds them as `graph` and `algebra`. The method "graph" or "algebra" makes only that
    one, and leaves the other None; "both" makes both. For rules, the algebra is a SAT solver.
    `max_memory` is in bytes, with None for a safe share of what is free, and `budget` is the
    seconds for each open-ended search.

    The method "auto" enumerates up to 2^24 states. Beyond that, for rules with up to 2^30 states,
    it runs the solver's search for cycles now, and enumerates if that gives up. Otherwise, or if
    memory is short, `graph` is None and `skip_reason` says why. For rules with up to 2^24 states,
    "auto" replaces the default budget by the time that enumeration took, or at least a second.

    Raises:
        InputError: The method is "both" or "algebra", and the system has no algebra.
        LimitError: The states do not fit, under "both" or "graph", or for a system without algebra.
    """
    model = model_of(network)
    kind = algebra_named(model.algebra)
    if kind is None and method in ("both", "algebra"):
        raise InputError("a function has no second route; use the method auto or graph")
    algebra = None if method == "graph" else algebra_route(model, budget)
    routes = Routes(model, None, algebra, budget)
    if method == "algebra":
        return routes
    if method != "auto" or kind is None or algebra is None:
        return routes._replace(graph=transition_graph(model, max_memory=max_memory))
    is_small = model.space.size <= AUTO_ENUMERATION_STATES
    may_fall_back = kind.is_search and model.space.size <= _MAX_STATES_AFTER_FAILED_SEARCH
    if not (is_small or (may_fall_back and _cycle_search_gives_up(algebra))):
        return routes._replace(skip_reason="size")
    try:
        graph = transition_graph(model, max_memory=max_memory)
    except LimitError:
        return routes._replace(skip_reason="memory")
    if kind.is_search and is_small and budget == DEFAULT_BUDGET_SECONDS:
        # By default, all checking may take as long as the enumeration did, or else a second.
        allowed = max(1, _seconds_to_enumerate(graph))
        return Routes(model, graph, algebra_route(model, 0.6 * allowed), allowed)
    return Routes(model, graph, algebra, budget)


def _cycle_search_gives_up(search: Route) -> bool:
    """Ask `search`, the SAT solver of a system, for all cycles, and return whether it gave up."""
    try:
        return not ask(search, "cycles")
    except NotComputed:
        return True


def _seconds_to_enumerate(graph: Graph) -> float:
    """Return the seconds that `graph` takes to find its depths, cycles and basins.

    It must be a `TransitionGraph`, with one successor for each state. It keeps what it finds, so
    only the first call measures the work.
    """
    assert isinstance(graph, TransitionGraph)
    started = time.perf_counter()
    _ = graph.depths, graph.cycles, graph._cycle_table
    return time.perf_counter() - started


def cross_checked(routes: Routes) -> Analysis:
    """Compare the enumerated graph in `routes` with its algebra, and return the `Analysis`.

    It makes the checks of `analyze` at once, except those of the topology and of the factors'
    irreducibility, which a sweep over many networks does not report. `routes` comes from
    `routes_for`. Raises `CrossCheckError` if a check fails.
    """
    groups = (group for group in CHECK_GROUPS if group is not STRUCTURE_CHECKS)
    return Analysis(routes, compare(routes, groups))
