"""The checks of the topology and of the irreducible factors, which need no states."""

from __future__ import annotations

from collections.abc import Callable

from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.declarations import CheckGroup, Comparisons, Item, Sides
from gfgraph.analysis.routes import Routes
from gfgraph.analysis.topologies import Topology
from gfgraph.graph.links import TopologySearch
from gfgraph.graph.stepped.polynomials import is_small_irreducible


def _comparisons(routes: Routes) -> Comparisons:
    """Return the checks of the communication graph and of the characteristic polynomial's factors.

    The result maps a name to a function that returns two values that must be equal. It has
    "irreducibility" if the states of one matrix over a field were enumerated, and "topology" (the
    agents that reach all others) and "radius" if the model says who hears whom. It is empty if the
    method of analysis is "graph" or "algebra" alone, or the system has no algebra.
    """
    model, algebra, checks = routes.model, routes.algebra, dict[str, Callable[[], Sides]]()
    if algebra is None or (routes.graph is None and routes.skip_reason is None):
        return checks
    if routes.graph is not None and isinstance(algebra, SingleMap):
        gf, P_A = algebra.gf, algebra.argument.characteristic_polynomial
        checks["irreducibility"] = lambda: (
            all(is_small_irreducible(gf.field, h) for h, _ in gf.ring.factor(P_A)),
            True,
        )
    if (links := model.links()) is not None:
        found, search = Topology(links), TopologySearch(model, routes.budget)
        checks["topology"] = lambda: (search.roots, found.roots)
        checks["radius"] = lambda: (search.radius, found.radius)
    return checks


STRUCTURE_CHECKS = CheckGroup(
    _comparisons,
    {
        "irreducibility": Item("The factors of $P_A$ are irreducible"),
        "topology": Item("The roots of the topology, which reach all others", "agent_list"),
        "radius": Item("The radius of the topology"),
    },
)
