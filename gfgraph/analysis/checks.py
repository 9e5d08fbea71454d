"""Every comparison between the routes. Only here does one meet the other's results."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from gfgraph.algebra.linear.homogeneous import Flat
from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.switching.route import SwitchedMaps
from gfgraph.analysis.consensus import destinations_by_algebra, destinations_on_graph
from gfgraph.core.numbers.integers import split_power
from gfgraph.core.results import Check, NotComputed, Witness
from gfgraph.core.values.arrays import Array
from gfgraph.graph import TransitionGraph, UnionGraph, span_indices
from gfgraph.models.system import System

MAP_FINDINGS = (
    *("synchronizes", "consensus", "synchronization_time", "cyclic_states", "cycles", "depths"),
    *("trees", "sync_set_invariant", "staying_states", "sync_set_depths", "synchronized_cycles"),
    "final_clusters",
)
SWITCHED_FINDINGS = (
    *("synchronizes", "synchronizes_with_deadline", "synchronizes_almost_surely"),
    *("synchronization_time", "final_clusters"),
)


class Overlap(NamedTuple):
    """A route's set of states, by its size and by how many of them the other's set holds."""

    states: int
    shared: int


class _Comparisons:
    def __init__(self) -> None:
        self.made: list[Check] = []
        self.skipped: dict[str, str] = {}

    def add(self, name: str, values: Callable[[], tuple[Any, Any]]) -> None:
        try:
            self.made.append(Check(name, *values()))
        except NotComputed as reason:
            self.skipped[name] = str(reason)

    def add_finding(self, name: str, graph: Any, algebra: Any) -> None:
        self.add(name, lambda: (getattr(graph, name), getattr(algebra, name)))


def compare(
    system: System, graph: Any, algebra: SingleMap | PeriodicMap | SwitchedMaps
) -> tuple[tuple[Check, ...], dict[str, str]]:
    """The checks that were made, and the reason for each that had to be skipped."""
    checks = _Comparisons()
    if isinstance(algebra, SwitchedMaps):
        for name in SWITCHED_FINDINGS:
            checks.add_finding(name, graph, algebra)
        if not graph.synchronizes:
            checks.add("witness", lambda: (_returns_apart(system, graph, algebra.witness), True))
        return tuple(checks.made), checks.skipped
    if isinstance(algebra, SingleMap):
        _add_paper_checks(checks, system, graph, algebra)
    for name in MAP_FINDINGS:
        checks.add_finding(name, graph, algebra)
    if not algebra.synchronizes:
        checks.add("witness", lambda: (_is_cyclic_apart(system, graph, algebra.witness), True))
    elif graph.consensus:
        checks.add(
            "consensus_value",
            lambda: (destinations_on_graph(system, graph), destinations_by_algebra(algebra)),
        )
    return tuple(checks.made), checks.skipped


def cyclic_dimension_on_graph(system: System, graph: TransitionGraph) -> int | None:
    """None if the count is no power of q, which only a fault can cause."""
    factor, exponent = split_power(max(graph.cyclic_states // system.phases, 1), system.field.order)
    return exponent if factor == 1 else None


def _add_paper_checks(
    checks: _Comparisons, system: System, graph: TransitionGraph, algebra: SingleMap
) -> None:
    argument = algebra.argument
    lemma2 = graph.synchronizes
    checks.add("lemma2_vs_theorem2", lambda: (lemma2, argument.theorem2))
    if argument.theorem1 is not None:
        checks.add("lemma2_vs_theorem1", lambda: (lemma2, argument.theorem1))
    if argument.row_sum_corollary is not None:
        checks.add("row_sum_corollary", lambda: (lemma2, argument.row_sum_corollary))
    checks.add("consensus_corollary", lambda: (graph.consensus, argument.consensus_corollary))
    checks.add(
        "cyclic_dimension",
        lambda: (cyclic_dimension_on_graph(system, graph), len(argument.f_A) - 1),
    )
    checks.add(
        "cycle_set",
        lambda: _overlap(system, graph.cyclic_states, graph.is_cyclic, algebra.cycle_set),
    )
    checks.add(
        "staying_set", lambda: _overlap(system, graph.staying_states, graph.stays, argument.W)
    )


def _overlap(
    system: System, size: int, holds: Callable[[Array], Array], flat: Flat | None
) -> tuple[Overlap, Overlap]:
    """Two sets are equal when both are as large as their intersection."""
    flat_size = 0 if flat is None else system.field.order ** len(flat.directions)
    if flat is None or flat_size == system.states:
        shared = min(size, flat_size)
    elif flat_size == 1:
        shared = int(holds(np.array([system.index_of(tuple(flat.origin.tolist()))]))[0])
    else:
        blocks = span_indices(system.field, flat.origin, flat.directions)
        shared = sum(int(np.count_nonzero(holds(block))) for block in blocks)
    return Overlap(size, shared), Overlap(flat_size, flat_size)


def _is_cyclic_apart(system: System, graph: TransitionGraph, witness: Witness | None) -> bool:
    if witness is None or system.agrees(witness.state):
        return False
    return bool(graph.is_cyclic(np.array([system.index_of(witness.state)]))[0])


def _returns_apart(system: System, graph: UnionGraph, witness: Witness | None) -> bool:
    if witness is None or not witness.modes or system.agrees(witness.state):
        return False
    start = index = system.index_of(witness.state)
    for mode in witness.modes:
        index = int(graph.successors[mode][index])
    return index == start
