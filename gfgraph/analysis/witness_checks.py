"""Replay each state that the algebra gives as evidence, on the graph or by single steps.

Many states are equally good evidence, so the routes need not name the same one. Each check returns
whether the graph confirms the algebra's state, and True; or None if there is nothing to prove.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import cycle, islice
from typing import Any

from gfgraph.analysis.algebras import Route
from gfgraph.analysis.declarations import Comparisons, Sides
from gfgraph.analysis.routes import Routes, ask
from gfgraph.core.budget import Budget
from gfgraph.core.results import Witness
from gfgraph.core.states import State
from gfgraph.graph import Graph, TransitionGraph, UnionGraph
from gfgraph.graph.stepped.maps import SteppedModes
from gfgraph.graph.walk import Walk, quick_steps
from gfgraph.models import Model
from gfgraph.models.markov_chain import ModeChain


def check_witness(graph: Graph, algebra: Route, name: str) -> Sides:
    """Confirm that the `Witness` which the algebra has under `name` is cyclic and outside S.

    Returns (whether it is, True) as the sides of a check, or None if the graph synchronizes.
    """
    if graph.synchronizes:
        return None
    if (witness := ask(algebra, name)) is None or graph.model.space.agrees(witness.state):
        return False, True
    if isinstance(graph, TransitionGraph):
        return bool(graph.is_cyclic([graph.model.space.index_of(witness.state)])[0]), True
    return _returns(graph.model, witness, math.inf), True


def check_restless_witness(graph: UnionGraph, algebra: Route, name: str) -> Sides:
    """Confirm that the `Witness` which the algebra has under `name` moves and then returns.

    Returns (whether it does, True) as the sides of a check, or None unless the graph synchronizes
    without consensus.
    """
    if graph.consensus or not graph.synchronizes:
        return None
    return _moves_and_returns(graph.model, ask(algebra, name), math.inf), True


def check_trapped_state(graph: UnionGraph, algebra: Route, name: str) -> Sides:
    """Confirm that agreement never lasts from the state which the algebra has under `name`.

    Returns (whether that is so, True) as the sides of a check, or None if the graph synchronizes
    almost surely.
    """
    if graph.synchronizes_almost_surely:
        return None
    state = ask(algebra, name)
    return state is not None and graph._is_trapped(state), True


def replay_comparisons(routes: Routes, spans: SteppedModes | None) -> Comparisons:
    """Return the checks that step the evidence on rules or arbitrary switching, with no graph.

    Evidence proves only one answer to a question, so the other answer stays unchecked. `spans`
    proves that there is a deadline; without it, the stated time is only tried on the unit vectors.

    The result maps a name to a function that returns (what stepping shows, what is claimed), or
    None if it shows nothing. The names are "synchronizes", "consensus" and "witness"; under
    switching also "restless_witness" and the two almost sure verdicts; and "unit_vectors" if
    `spans` is None. It is empty if the model has no set S of states in which agents agree.
    """
    model, space = routes.model, routes.model.space
    algebra: Any = routes.algebra
    if not space.has_sync_set:
        return {}

    @cache
    def witness() -> Sides:
        if ask(algebra, "synchronizes"):
            return None
        found = ask(algebra, "witness")
        apart = found is not None and not space.agrees(found.state)
        return apart and _returns(model, found, routes.budget), True

    @cache
    def restless_witness() -> Sides:
        if ask(algebra, "consensus") or not ask(algebra, "synchronizes"):
            return None
        return _moves_and_returns(model, ask(algebra, "restless_witness"), routes.budget), True

    def verdict(name: str, proof: str, *refutations: Callable[[], Sides]) -> Sides:
        """Compare a verdict, if evidence refutes it or the attribute `proof` of `spans` holds.

        `name` is the algebra's Boolean attribute. Returns (False, its value) if one of
        `refutations` returns (True, True), else (True, its value) if the proof holds, and else
        None.
        """
        claimed = ask(algebra, name)
        if any(refutation() == (True, True) for refutation in refutations):
            return False, claimed
        return (True, claimed) if spans and getattr(spans, proof) else None

    agree, rest = "synchronizes_with_deadline", "rests_by_deadline"
    checks: dict[str, Callable[[], Sides]] = {
        "synchronizes": partial(verdict, "synchronizes", agree, witness),
        "consensus": partial(verdict, "consensus", rest, witness),
        "witness": witness,
    }
    if model.branching:
        checks |= {
            "consensus": partial(verdict, "consensus", rest, witness, restless_witness),
            "restless_witness": restless_witness,
            "synchronizes_almost_surely": partial(verdict, "synchronizes_almost_surely", agree),
            "consensus_almost_surely": partial(verdict, "consensus_almost_surely", rest),
        }
    if spans is None:
        checks["unit_vectors"] = partial(_unit_vectors_agree, model, algebra, routes.budget)
    return checks


def _returns(model: Model, witness: Witness, seconds: float) -> bool:
    """Return whether single steps bring a witness back; under switching, by its own modes.

    A switching witness without modes, or with a forbidden step, gives False. Raises `NotComputed`
    if the steps outlast `seconds`, or an orbit outgrows the limit of a `Walk`.
    """
    if not model.branching:
        return Walk(model, witness.state, seconds).depth == 0
    if not witness.modes or ModeChain(model).forbidden_step(witness.modes) is not None:
        return False
    budget = Budget(seconds, quick_steps(model))
    return _follow(model, witness.state, witness.modes, budget) == witness.state


def _moves_and_returns(model: Model, witness: Any, seconds: float) -> bool:
    """Return whether a `Witness` (or None) leaves its state by its first mode, and comes back."""
    returns = witness is not None and _returns(model, witness, seconds)
    return returns and model.step(witness.state, witness.modes[0]) != witness.state


def _unit_vectors_agree(model: Model, algebra: Route, seconds: float) -> Sides:
    """Confirm that zero and each unit vector are in S at the stated synchronization time.

    One allowed round of modes is repeated. Returns (whether they all are, True), or None if the
    algebra states no time. Raises `NotComputed` if the steps outlast `seconds`.
    """
    if (time := ask(algebra, "synchronization_time")) is None:
        return None
    modes = list(islice(cycle(ModeChain(model).allowed_round()), time))
    size, budget = model.space.dimension, Budget(seconds, quick_steps(model))
    starts = (tuple(int(i == one) for i in range(size)) for one in range(size + 1))
    return all(model.space.agrees(_follow(model, x, modes, budget)) for x in starts), True


def _follow(model: Model, state: State, modes: Iterable[int], budget: Budget) -> State:
    for mode in modes:
        budget.charge("the evidence was not replayed")
        state = model.step(state, mode)
    return state
