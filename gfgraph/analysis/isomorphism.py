"""Decide whether two systems have isomorphic transition graphs, and if not, find a difference."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from gfgraph.analysis.result import Analysis
from gfgraph.analysis.run import analyze
from gfgraph.core.errors import CrossCheckError, InputError, LimitError
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.states import State
from gfgraph.graph import functional, transition_graph
from gfgraph.graph.isomorphism import classify_basins
from gfgraph.models import SystemLike, model_of


class Basin(NamedTuple):
    """One basin of one of the two systems."""

    system: int
    """0 for the first system, 1 for the second."""
    state: State
    """The least state on its cycle."""
    tree_sizes: tuple[int, ...]
    """For each cyclic state, in order from `state`, the size of its tree, itself included."""


class Difference(NamedTuple):
    """Something of which the two graphs have different numbers."""

    counted: Literal["states", "cycles", "depths", "basins"]
    counts: tuple[int, int]
    """How many the first system has, and how many the second."""
    value: int | None = None
    """The length of the cycles, or the depth of the states, that are counted."""
    basin: Basin | None = None
    """The basin whose isomorphic copies are counted."""


def isomorphic(a: SystemLike, b: SystemLike, *, budget: float = DEFAULT_BUDGET_SECONDS) -> bool:
    """Decide whether renaming the states turns one system's transition graph into the other's.

    The two maps are then called conjugate. Only the graphs count: the fields may differ, and it
    does not matter in which states agents agree. Matrices are compared at any size at which their
    cycles can be counted, and other systems up to 2^24 states. The counts that decide are checked
    as by `analyze`, as far as the budget goes.

    Args:
        a: A `Network` or a `FiniteMap`, or any result that came from one.
        b: Another.
        budget: The seconds that each open-ended search may take, as for `analyze`.

    Returns:
        Whether the two graphs are isomorphic.

    Raises:
        InputError: A state has several successors, as under arbitrary switching.
        LimitError: The answer is out of reach.
        CrossCheckError: The routes disagree.

    >>> square = gfgraph.Network(rules=["x = x^2"], field=5)
    >>> isomorphic(square, gfgraph.FiniteMap.from_table([2, 0, 2, 0, 4]))
    True
    """
    check_comparable(a, b)
    if model_of(a).space.size != model_of(b).space.size:
        return False
    return are_isomorphic(*(analyze(system, budget=budget, attractors=0) for system in (a, b)))


def check_comparable(*systems: SystemLike) -> None:
    """Raise `InputError` unless every state of each system has exactly one successor."""
    if any(model_of(system).branching for system in systems):
        raise InputError(
            "graphs are compared only where each state has one successor; with `modes`, give the "
            "sequence in which they act as `switching`"
        )


def are_isomorphic(first: Analysis, second: Analysis) -> bool:
    """Return whether the transition graphs of two analysed systems are isomorphic.

    Each state must have one successor. The numbers of states, of cycles by length and of states by
    depth are compared first, and then each analysis's `signature`, the digest of its graph.

    Raises:
        LimitError: No count differs, and the signature of one of them is out of reach.
        CrossCheckError: A check fails. With equally many states, the checks of both are made first.
    """
    if first.states == second.states:  # then counts decide, so their checks may not wait
        _ = first.checks, second.checks
    if _difference_in_counts(first, second):
        return False
    for place, result in (("first", first), ("second", second)):
        if result.signature is None:
            raise LimitError(
                f"no difference was found, but the graph of the {place} system is out of reach: "
                f"{result.why_not('signature')}"
            )
    return first.signature == second.signature


def find_difference(first: Analysis, second: Analysis) -> Difference:
    """Return the plainest difference between two systems that are known not to be isomorphic."""
    return _difference_in_counts(first, second) or _difference_in_basins(first, second)


def _difference_in_counts(first: Analysis, second: Analysis) -> Difference | None:
    """Return a difference in the numbers of states, of cycles by length or of states by depth.

    A state's depth is its number of steps to a cycle. The counts are tried in that order, and the
    least length or depth that differs is given. Those that were not computed are passed over, and
    the result is None if no other differs. Two systems that each have a single matrix are
    isomorphic if all three kinds of count agree.
    """
    if first.states != second.states:
        return Difference("states", (first.states, second.states))
    if first.cycles and second.cycles:
        for length in sorted({*first.cycles, *second.cycles}):
            counts = first.cycles.get(length, 0), second.cycles.get(length, 0)
            if counts[0] != counts[1]:
                return Difference("cycles", counts, length)
    # With equally many states, the depths differ before the shorter list ends.
    for depth, counts in enumerate(zip(first.depths or (), second.depths or (), strict=False)):
        if counts[0] != counts[1]:
            return Difference("depths", counts, depth)
    return None


def _difference_in_basins(first: Analysis, second: Analysis) -> Difference:
    """Return the smallest basin of which two graphs of equal size have unequally many copies.

    A basin is a cycle with all states that reach it, and its copies are the basins isomorphic to
    it. The result has one such `basin`, and in `counts` the copies in the first and second system.
    Both systems are enumerated afresh, and must be known not to be isomorphic.

    Raises:
        LimitError: A graph does not fit in memory.
        CrossCheckError: All basins match after all.
    """
    one, other, size = transition_graph(first), transition_graph(second), first.states
    successor = np.concatenate([one.successor, other.successor + size])
    depth = np.concatenate([one.depth, other.depth])
    basins = classify_basins(successor, depth, np.concatenate([one.basin, other.basin + size]))
    copies = np.zeros((len(basins.types), 2), np.int64)
    np.add.at(copies, (basins.types, basins.leaders // size), 1)
    unmatched = np.flatnonzero((copies[:, 0] != copies[:, 1])[basins.types])
    if not len(unmatched):
        raise CrossCheckError("the signatures differ, but the basins match. This is a bug.")
    chosen = unmatched[basins.sizes[unmatched].argmin()]
    cycle = [basins.leaders.item(chosen)]
    while len(cycle) < basins.lengths[chosen]:
        cycle.append(successor.item(cycle[-1]))
    indices = np.arange(2 * size)
    stopping = np.where(depth == 0, indices, successor)
    entries = functional.spread_from_cycles(stopping, int(depth.max()), indices)
    system, index = divmod(cycle[0], size)
    tree_sizes = tuple(np.bincount(entries)[cycle].tolist())
    basin = Basin(system, (one, other)[system].state_at(index), tree_sizes)
    return Difference("basins", tuple(copies[basins.types[chosen]].tolist()), basin=basin)
