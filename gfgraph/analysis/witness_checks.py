"""Replay on the graph each state that the algebra gives as evidence.

Many states are equally good evidence, so the routes need not name the same one. Each check returns
whether the graph confirms the algebra's state, and True; or None if there is nothing to prove.
"""

from __future__ import annotations

import numpy as np

from gfgraph.analysis.algebras import Route
from gfgraph.analysis.declarations import Sides
from gfgraph.analysis.routes import ask
from gfgraph.core.results import Witness
from gfgraph.graph import Graph, TransitionGraph, UnionGraph
from gfgraph.models.markov_chain import ModeChain


def check_witness(graph: Graph, algebra: Route, name: str) -> Sides:
    """Confirm that the `Witness` which the algebra has under `name` is cyclic and outside S."""
    if graph.synchronizes:
        return None
    witness = ask(algebra, name)
    apart = witness is not None and not graph.model.space.agrees(witness.state)
    return apart and _is_cyclic(graph, witness), True


def check_restless_witness(graph: UnionGraph, algebra: Route, name: str) -> Sides:
    """Confirm that the `Witness` which the algebra has under `name` moves and then returns."""
    if graph.consensus or not graph.synchronizes:
        return None
    if (witness := ask(algebra, name)) is None or not _is_cyclic(graph, witness):
        return False, True
    index = graph.model.space.index_of(witness.state)
    return bool(graph.successors[witness.modes[0]][index] != index), True


def check_trapped_state(graph: UnionGraph, algebra: Route, name: str) -> Sides:
    """Confirm that agreement never lasts from the state which the algebra has under `name`."""
    if graph.synchronizes_almost_surely:
        return None
    state = ask(algebra, name)
    return state is not None and graph._is_trapped(state), True


def _is_cyclic(graph: Graph, witness: Witness) -> bool:
    """Return whether the witness comes back to its state; under switching, by its own modes."""
    start = index = graph.model.space.index_of(witness.state)
    if isinstance(graph, TransitionGraph):
        return bool(graph.is_cyclic(np.array([start]))[0])
    for mode in witness.modes or ():
        index = int(graph.successors[mode][index])
    allowed = ModeChain(graph.model).forbidden_step(witness.modes or ()) is None
    return bool(witness.modes) and allowed and index == start
