"""Choose the routes, run them, and refuse to answer if they disagree."""

from __future__ import annotations

import time
from typing import Any, Literal

from gfgraph.analysis.algebras import ALGEBRAS, algebra_route
from gfgraph.analysis.checks import Routes, compare, finding
from gfgraph.analysis.result import Analysis
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import AUTO_ENUMERATION_STATES, DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import whole_number
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arguments import budget_seconds, one_of
from gfgraph.graph import transition_graph
from gfgraph.models import model_of

Method = Literal["auto", "both", "graph", "algebra"]

MAX_ATTRACTORS = 10_000
_NONLINEAR_ATTRACTORS = 20
_STATES_AFTER_SEARCH = 2**30


def analyze(
    network: Any,
    *,
    method: Method = "auto",
    max_memory: int | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
    attractors: int | None = None,
) -> Analysis:
    """Decide whether the network synchronizes, and find the shape of its transition graph.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        method: `"both"` enumerates every state, does the algebra, and compares the two.
            `"auto"` does that up to 2^24 states, and uses the algebra alone beyond.
        max_memory: The bytes that enumeration may take; by default a safe share of what is free.
        budget: The seconds that each open-ended search may take, such as factoring.
        attractors: How many cycles to list. By default 20 for a nonlinear map, else none.

    Returns:
        An `Analysis`, whose values are computed when first read.

    Raises:
        LimitError: The states were to be enumerated, and do not fit.
        CrossCheckError: The routes disagree.

    >>> analyze(gfgraph.Network([[0, 1], [0, 1]], field=2)).consensus
    True
    """
    method, budget = one_of(method, Method, "method"), budget_seconds(budget)
    model = model_of(network)
    if attractors is None:
        attractors = 0 if model.system else _NONLINEAR_ATTRACTORS
    if (attractors := whole_number(attractors, "attractors")) > MAX_ATTRACTORS:
        raise LimitError(f"at most {MAX_ATTRACTORS:,} cycles are listed; `export` gives them all")
    if attractors and model.branching:
        raise InputError("under arbitrary switching there are no attractors to list")
    routes = routes_for(model, method, max_memory, budget)
    return cross_checked(routes._replace(attractor_limit=attractors))


def routes_for(
    network: Any,
    method: Method,
    max_memory: int | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> Routes:
    model = model_of(network)
    if model.algebra is None and method in ("both", "algebra"):
        raise InputError("a function has no second route; use the method auto or graph")
    algebra = None if method == "graph" else algebra_route(model, budget)
    routes = Routes(model, None, algebra, budget)
    if method == "algebra":
        return routes
    optional = method == "auto" and algebra is not None
    searches = optional and ALGEBRAS[str(model.algebra)].searches
    if optional and model.space.size > AUTO_ENUMERATION_STATES:
        if not (searches and model.space.size <= _STATES_AFTER_SEARCH and _fails(algebra)):
            return routes._replace(spared="size")
        searches = False
    try:
        routes = routes._replace(graph=transition_graph(model, max_memory=max_memory))
    except LimitError:
        if not optional:
            raise
        return routes._replace(spared="memory")
    return _paced(routes) if searches and budget == DEFAULT_BUDGET_SECONDS else routes


def _fails(search: Any) -> bool:
    try:
        return not search.cycles
    except NotComputed:
        return True


def _paced(routes: Routes) -> Routes:
    """By default, all checking may take as long as the enumeration did, or else a second."""
    started = time.perf_counter()
    for name in ("depths", "cycles", "cycle_table"):
        finding(routes.graph, name)  # type: ignore[arg-type]
    allowed = max(1, time.perf_counter() - started)
    return routes._replace(algebra=algebra_route(routes.model, 0.6 * allowed), budget=allowed)


def cross_checked(routes: Routes) -> Analysis:
    return Analysis(routes, compare(routes))
