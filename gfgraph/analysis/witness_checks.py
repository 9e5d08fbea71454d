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
    """Confirm the algebra's proof that a system does not synchronize, on its enumerated `graph`.

    The proof is the `Witness` in the attribute `name` of `algebra`: a state in which the agents
    differ, and which lies on a cycle. Returns (whether that is so, True), or None if the graph
    synchronizes. Raises `NotComputed` if the algebra cannot give the witness.
    """
    if graph.synchronizes:
        return None
    if (witness := ask(algebra, name)) is None or graph.model.space.agrees(witness.state):
        return False, True
    if isinstance(graph, TransitionGraph):
        return bool(graph.is_cyclic([graph.model.space.index_of(witness.state)])[0]), True
    return _returns(graph.model, witness, math.inf), True


def check_restless_witness(graph: UnionGraph, algebra: Route, name: str) -> Sides:
    """Confirm the algebra's proof that a switched system synchronizes but need not come to rest.

    The proof is the `Witness` in the attribute `name` of `algebra`: a state, and modes of which the
    first changes it and all together bring it back. Returns (whether they do, True), or None unless
    the enumerated `graph` synchronizes without consensus. Raises `NotComputed` if the algebra
    cannot give the witness.
    """
    if graph.consensus or not graph.synchronizes:
        return None
    return _moves_and_returns(graph.model, ask(algebra, name), math.inf), True


def check_trapped_state(graph: UnionGraph, algebra: Route, name: str) -> Sides:
    """Confirm the algebra's proof that random switching does not synchronize almost surely.

    The proof is the state in the attribute `name` of `algebra`, from which, after some first mode,
    no modes lead to lasting agreement. Returns (whether the enumerated `graph` confirms that,
    True), or None if the graph synchronizes almost surely. Raises `NotComputed` if the algebra
    cannot give the state.
    """
    if graph.synchronizes_almost_surely:
        return None
    state = ask(algebra, name)
    return state is not None and graph._is_trapped(state), True


def replay_comparisons(routes: Routes, spans: SteppedModes | None) -> Comparisons:
    """Return checks of the verdicts of `routes.algebra` that need no enumeration of the states.

    They are for rules and for arbitrary switching. A "no" is confirmed by stepping the algebra's
    counterexample round its cycle. A "yes" is confirmed only by `spans`, which steps a basis of the
    possible states under every mode. If that is None, the stated time of agreement is just tried on
    the unit vectors.

    The result maps a name to a function that returns (what stepping shows, what is claimed), or
    None if it shows nothing. The names are "synchronizes", "consensus" and "witness"; under
    switching also "restless_witness" and the two almost sure verdicts; and "unit_vectors" if
    `spans` is None. It is empty if the model has no notion of agreement.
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
    """Return whether stepping brings `witness.state` back to itself.

    Under arbitrary switching, `witness.modes` are applied once, in order; the answer is False if
    there are none, or the model forbids one to follow another. Raises `NotComputed` if the steps
    outlast `seconds`, or an orbit is too long to remember.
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
    """Confirm that from zero and each unit vector, the agents agree at the time `algebra` states.

    That time is `algebra.synchronization_time`. Under switching only one sequence is tried: all
    modes in turn, as far as the model allows that order. Returns (whether they all agree, True), or
    None if the algebra states no time. Raises `NotComputed` if the steps outlast `seconds`.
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
