"""The comparison of the routes. Only the checks let one meet the other's results."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gfgraph.algebra.linear.homogeneous import Flat
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.algebras import AlgebraRoute
from gfgraph.analysis.consensus import destinations_by_algebra, destinations_on_graph
from gfgraph.analysis.quantities import ITEMS, QUANTITIES, Item
from gfgraph.core.display import display
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.numbers.integers import shown
from gfgraph.core.results import Check, NotComputed, Overlap
from gfgraph.core.values.arrays import Array
from gfgraph.graph import Graph, TransitionGraph
from gfgraph.models.stepping.affine import span_indices

Sides = tuple[Any, Any] | None
"""The graph's value and the algebra's; None where the check does not apply."""
Comparison = Callable[[Any, Any], Sides]

ITEMS.update(
    lemma2_vs_theorem2=Item("$C_A ⊆ S$ against Theorem 2", brief="C_A ⊆ S against Theorem 2"),
    lemma2_vs_theorem1=Item("$C_A ⊆ S$ against Theorem 1"),
    row_sum_corollary=Item("$C_A ⊆ S$ against the row sums"),
    consensus_corollary=Item("Rest against the minimal polynomial of $Q$"),
    cycle_set=Item("The set $C_A$ of cyclic states", "overlap"),
    staying_set=Item("The set $W$ of states that stay in $S$", "overlap"),
    consensus_value=Item("Where zero and each unit vector end", "states"),
)


class Checks(NamedTuple):
    made: tuple[Check, ...] = ()
    skipped: dict[str, str] = {}  # noqa: RUF012
    """The reason for each check that could not be made."""


def finding(route: Graph | AlgebraRoute, name: str) -> Any:
    for spelling in (name, f"_{name}"):  # a public graph keeps to the names that it has released
        if hasattr(type(route), spelling):
            return getattr(route, spelling)
    raise NotComputed("only the graph route finds this")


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


def compare(graph: Graph, algebra: AlgebraRoute) -> Checks:
    def sides(name: str) -> Sides:
        theirs = finding(algebra, name)  # first, to spare the graph what cannot be compared
        return finding(graph, name), theirs

    comparisons: dict[str, Callable[[], Sides]] = {}
    if isinstance(algebra, SingleMap) and isinstance(graph, TransitionGraph):
        comparisons |= _paper_checks(graph, algebra)
    for name, quantity in QUANTITIES.items():
        if quantity.compared and quantity.applies(graph.model):
            comparisons[name] = partial(sides, name)
    if graph.model.space.has_sync_set:
        comparisons["witness"] = partial(_witness, graph, algebra)
        comparisons["consensus_value"] = partial(_consensus_value, graph, algebra)
    return checked(comparisons.items())


def _paper_checks(graph: TransitionGraph, algebra: SingleMap) -> dict[str, Callable[[], Sides]]:
    argument = algebra.argument

    def against_lemma2(criterion: bool | None) -> Sides:
        return None if criterion is None else (graph.synchronizes, criterion)

    return {
        "lemma2_vs_theorem2": lambda: against_lemma2(argument.theorem2),
        "lemma2_vs_theorem1": lambda: against_lemma2(argument.theorem1),
        "row_sum_corollary": lambda: against_lemma2(argument.row_sum_corollary),
        "consensus_corollary": lambda: (graph.consensus, argument.consensus_corollary),
        "cyclic_dimension": lambda: (graph._cyclic_dimension, len(argument.f_A) - 1),
        "cycle_set": lambda: _same(graph, graph.cyclic_states, graph.is_cyclic, algebra.cycle_set),
        "staying_set": lambda: _same(graph, graph.staying_states, graph.stays, argument.W),
    }


def _same(graph: Graph, size: int, holds: Callable[[Array], Array], flat: Flat | None) -> Sides:
    """Two sets are equal when both are as large as their intersection."""
    space = graph.model.space
    flat_size = 0 if flat is None else space.base ** len(flat.directions)
    if flat is None or space.scalars is None or flat_size == space.size:
        shared = min(size, flat_size)
    elif flat_size == 1:
        shared = int(holds(np.array([space.index_of(tuple(flat.origin.tolist()))]))[0])
    else:
        blocks = span_indices(space.scalars, flat.origin, flat.directions)
        shared = sum(int(np.count_nonzero(holds(block))) for block in blocks)
    return Overlap(size, shared), Overlap(flat_size, flat_size)


def _witness(graph: Graph, algebra: AlgebraRoute) -> Sides:
    """The algebra's witness lies outside S, and comes back to itself."""
    if graph.synchronizes:
        return None
    space, witness = graph.model.space, algebra.witness
    if witness is None or space.agrees(witness.state):
        return False, True
    start = index = space.index_of(witness.state)
    if isinstance(graph, TransitionGraph):
        return bool(graph.is_cyclic(np.array([start]))[0]), True
    for mode in witness.modes or ():
        index = int(graph.successors[mode][index])
    return bool(witness.modes) and index == start, True


def _consensus_value(graph: Graph, algebra: AlgebraRoute) -> Sides:
    if not (graph.model.has_limit_map and isinstance(graph, TransitionGraph) and graph.consensus):
        return None
    return destinations_on_graph(graph), destinations_by_algebra(graph.model, algebra)


# OLD NAME, until its users have moved
MAP_FINDINGS = tuple(n for n, q in QUANTITIES.items() if q.compared and not q.branching)
