"""Choose the routes, run them, and refuse to answer if they disagree."""

from __future__ import annotations

from typing import Any, Literal

from gfgraph.analysis.algebras import algebra_route
from gfgraph.analysis.checks import Checks, compare
from gfgraph.analysis.result import Analysis, Routes
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import AUTO_ENUMERATION_STATES, DEFAULT_BUDGET_SECONDS
from gfgraph.core.values.arguments import budget_seconds, one_of
from gfgraph.graph import transition_graph
from gfgraph.models import model_of

Method = Literal["auto", "both", "graph", "algebra"]


def analyze(
    network: Any,
    *,
    method: Method = "auto",
    max_memory: int | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> Analysis:
    """Decide whether the network synchronizes, and find the shape of its transition graph.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        method: `"both"` enumerates every state, does the algebra, and compares the two.
            `"auto"` does that up to 2^24 states, and uses the algebra alone beyond.
        max_memory: The bytes that enumeration may take; by default a safe share of what is free.
        budget: The seconds that each open-ended search may take, such as factoring.

    Returns:
        An `Analysis`, whose values are computed when first read.

    Raises:
        LimitError: The states were to be enumerated, and do not fit.
        CrossCheckError: The routes disagree.

    >>> analyze(gfgraph.Network([[0, 1], [0, 1]], field=2)).consensus
    True
    """
    method, budget = one_of(method, Method, "method"), budget_seconds(budget)
    return cross_checked(routes_for(network, method, max_memory, budget))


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
    if optional and model.space.size > AUTO_ENUMERATION_STATES:
        return routes._replace(spared="size")
    try:
        return routes._replace(graph=transition_graph(model, max_memory=max_memory))
    except LimitError:
        if not optional:
            raise
        return routes._replace(spared="memory")


def cross_checked(routes: Routes) -> Analysis:
    graph, algebra = routes.graph, routes.algebra
    return Analysis(
        routes, Checks() if graph is None or algebra is None else compare(graph, algebra)
    )
