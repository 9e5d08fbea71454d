"""Choose the routes, run them, and refuse to answer if they disagree."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.analysis.checks import compare
from gfgraph.analysis.result import Analysis
from gfgraph.core.errors import CrossCheckError, LimitError
from gfgraph.core.limits import AUTO_ENUMERATION_STATES, DEFAULT_BUDGET_SECONDS
from gfgraph.core.numbers.integers import readable, shown
from gfgraph.core.results import Check, Note
from gfgraph.core.values.arguments import budget_seconds, one_of
from gfgraph.graph import graph_of
from gfgraph.models.network import Network, require_network
from gfgraph.models.system import System, system_of

Method = Literal["auto", "both", "graph", "algebra"]


def analyze(
    network: Network,
    *,
    method: Method = "auto",
    max_memory: int | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> Analysis:
    """Decide whether the network synchronizes, and find the shape of its transition graph.

    Args:
        method: `"both"` enumerates every state, does the algebra, and compares the two.
            `"auto"` does that up to 2^24 states, and uses the algebra alone beyond.
        max_memory: The bytes that enumeration may take; by default a safe share of what is free.
        budget: The seconds that the cycle census may spend on factoring.

    Raises:
        LimitError: The states were to be enumerated, and do not fit.
        CrossCheckError: The routes disagree.

    >>> analyze(Network([[0, 1], [0, 1]], field=2)).consensus
    True
    """
    require_network(network)
    method, budget = one_of(method, Method, "method"), budget_seconds(budget)
    return cross_checked(routes_for(network, method, max_memory, budget))


class Routes(NamedTuple):
    """The routes that are to run. Each works out a finding when first asked, and keeps it."""

    network: Network
    system: System
    graph: Any
    algebra: Any
    notes: tuple[Note, ...]


def routes_for(
    network: Network,
    method: Method,
    max_memory: int | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> Routes:
    system = system_of(network)
    algebra = None if method == "graph" else algebra_route(network, system, budget)
    graph, notes = _graph_route(network, system, method, max_memory)
    return Routes(network, system, graph, algebra, notes)


def cross_checked(routes: Routes) -> Analysis:
    network, system, graph, algebra, notes = routes
    checks: tuple[Check, ...] = ()
    skipped: dict[str, str] = {}
    if graph is not None and algebra is not None:
        checks, skipped = compare(system, graph, algebra)
        if failed := tuple(check for check in checks if not check.agree):
            raise CrossCheckError(_disagreement(failed), failed)
    return Analysis(network, system, graph, algebra, checks, skipped, notes)


def algebra_route(
    network: Network, system: System, budget: float
) -> SingleMap | PeriodicMap | SwitchedMaps:
    if network.kind == "switched":
        return SwitchedMaps(system)
    return PeriodicMap(system, budget) if system.periodic else SingleMap(system, budget)


def _graph_route(
    network: Network, system: System, method: Method, max_memory: int | None
) -> tuple[Any, tuple[Note, ...]]:
    if method == "algebra":
        return None, ()
    if method == "auto" and system.states > AUTO_ENUMERATION_STATES:
        states = readable(system.states, system.field.order)
        return None, (_algebra_alone(f"{states} states are more than the 2^24 of --method auto"),)
    switched = network.kind == "switched"
    try:
        return graph_of(system, max_memory=max_memory, switched=switched, network=network), ()
    except LimitError:
        if method != "auto":
            raise
        return None, (_algebra_alone("the graph does not fit in the memory allowed"),)


def _algebra_alone(reason: str) -> Note:
    return Note("algebra_alone", f"The states were not enumerated: {reason}.")


def _disagreement(failed: tuple[Check, ...]) -> str:
    lines = [
        f"  {check.name}: the graph gives {shown(check.graph, 400)}, "
        f"the algebra gives {shown(check.algebra, 400)}"
        for check in failed
    ]
    return "\n".join(["the two routes disagree, so no result is given. This is a bug.", *lines])
