"""What holds with probability 1 under random switching, and how long agreement takes."""

from __future__ import annotations

from fractions import Fraction

from gfgraph.analysis.algebras import Route
from gfgraph.analysis.declarations import Quantity, QuantityGroup, Sides
from gfgraph.analysis.routes import ask
from gfgraph.core.states import State
from gfgraph.graph import UnionGraph
from gfgraph.models import Model


def _is_random(model: Model) -> bool:
    return model.is_random


def _has_table(model: Model) -> bool:
    return model.is_random and model.first_mode_probabilities is None


def _check_trapped_first_mode(graph: UnionGraph, algebra: Route, name: str) -> Sides:
    """Confirm on the graph that no modes lead from `algebra.trapped_state` to lasting agreement.

    `graph` and `algebra` describe one randomly switched system. `name` is the attribute of
    `algebra` that holds the mode, from 0, which acts first. If that attribute is None, the claim is
    tested for every possible first mode. Returns (whether it holds, True), or None if the system
    synchronizes almost surely. Raises `NotComputed` if the algebra cannot give state or mode.
    """
    if graph.synchronizes_almost_surely:
        return None
    state, mode = ask(algebra, "trapped_state"), ask(algebra, name)
    modes = graph.model.first_modes if mode is None else [mode]
    return state is not None and all(graph._is_trapped(state, first) for first in modes), True


class MarkovQuantities(QuantityGroup):
    """The attributes of `Analysis` that speak of modes drawn at random."""

    @Quantity("Reaches consensus almost surely", brief="consensus almost surely", branching=True)
    def consensus_almost_surely(self) -> bool | None:
        """Whether random modes bring the agents to rest in agreement with probability 1."""
        return self._routes.find("consensus_almost_surely")

    @Quantity("Expected time", "fraction", "expected time", needs=_is_random, branching=True)
    def expected_time(self) -> Fraction | None:
        """The mean number of steps to lasting agreement from the worst start, under random modes.

        Agreement lasts from the first time at which no allowed sequence of modes can part the
        agents, given the mode that is about to act. The value is None if the network has no
        `probabilities`, if it does not synchronize almost surely, so that the mean is infinite, or
        if it was not computed (see `why_not`).
        """
        return self._routes.find("expected_time")

    @Quantity("The worst start", "list", needs=_is_random, branching=True)
    def worst_start(self) -> State | None:
        """The least state from which lasting agreement takes `expected_time`."""
        return self._routes.find("worst_start")

    @Quantity("The worst first mode", "mode", needs=_has_table, branching=True)
    def worst_first_mode(self) -> int | None:
        """Under a table of probabilities, the first mode, from 0, that goes with `worst_start`."""
        return self._routes.find("worst_first_mode")

    @Quantity(
        "The trapped state is trapped with its first mode",
        "mode",
        needs=_has_table,
        branching=True,
        check=_check_trapped_first_mode,
    )
    def trapped_first_mode(self) -> int | None:
        """A first mode, from 0, with which `trapped_state` is trapped; None if any will do."""
        return self._routes.find("trapped_first_mode")
