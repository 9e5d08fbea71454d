"""Whether one state leads to another, in how few steps, and with which inputs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gfgraph.algebra.steering import Plan, fewest_steps
from gfgraph.analysis.algebras import system_of
from gfgraph.analysis.checks import Checks, make_checks
from gfgraph.analysis.control import control_obstacle
from gfgraph.core.budget import Budget
from gfgraph.core.display import display
from gfgraph.core.errors import InputError
from gfgraph.core.numbers.scalars import plus, times
from gfgraph.core.results import Check, FrozenDict, NotComputed
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State
from gfgraph.graph import control as on_graph
from gfgraph.graph import transition_graph
from gfgraph.graph.route import PLAIN_STATES
from gfgraph.graph.walk import Walk, max_listed_steps, quick_steps
from gfgraph.models import Model

_MOST_UNFORCED_STEPS_LISTED = 1_000


@dataclass(frozen=True, repr=False)
class Steering(StablePickle):
    """The quickest way from a start to a target. Get one from `orbit`, with `to`."""

    system: Any
    """The `Network` or `FiniteMap`."""
    target: State
    """The target as given, perhaps without a phase or a history, which may then be any."""
    modes: tuple[int, ...] | None
    """Under arbitrary switching, the modes that are repeated, counted from 0."""
    states: tuple[State, ...]
    """x(0), ..., x(steps). Only x(0) if `steps` is None, or is over 1,000 without inputs."""
    steps: int | None = None
    """The fewest steps; None if the target is never reached, or if that is undecided."""
    inputs: tuple[State, ...] | None = None
    """u(0), ..., u(steps - 1), which have been replayed; None without `inputs` or `steps`."""
    checks: tuple[Check, ...] = ()
    """Each comparison of stepping with algebra: of `steps`, and of where the `replay` ends."""
    skipped_checks: Mapping[str, str] = field(default_factory=FrozenDict)
    """By name, the reason for each comparison that could not be made."""
    not_computed: Mapping[str, str] = field(default_factory=FrozenDict)
    """The reason why `steps` is undecided, under that name; otherwise empty."""

    @property
    def reached(self) -> bool | None:
        """Whether the target can be reached; None if that was not decided within the budget."""
        return None if self.not_computed else self.steps is not None

    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that `gfgraph orbit --to STATE --json` prints."""
        return display("steering_json", self)

    def to_latex(self) -> str:
        """Return the LaTeX source that `gfgraph orbit --to STATE --latex` prints."""
        return display("steering_latex", self)

    def __str__(self) -> str:
        return "\n".join(display("steering_lines", self))

    def __repr__(self) -> str:
        return f"<Steering of {self.system!r}: reached={self.reached}, steps={self.steps}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def steer(
    model: Model, start: State, target: State, modes: tuple[int, ...] | None, budget: float
) -> Steering:
    """Return the quickest way from `start` to `target`, with the model's inputs if it has any.

    Without inputs, the orbit is followed. The result's `steps` is None if the target is never
    reached, and also if the answer is out of reach: then its `not_computed` says why.

    Args:
        model: The system.
        start: A whole state: its phase under periodic switching, x(0), and any delayed vectors.
        target: A whole state, or one without its phase, or the current vector x(t) alone.
        modes: Under arbitrary switching, the modes to repeat, counted from 0; else None.
        budget: The seconds for following an orbit, and again for replaying the inputs.

    Raises:
        InputError: The system has inputs, and is not x -> A x + B u over a field.
        CrossCheckError: Stepping disagrees with the algebra.
    """
    obstacle = control_obstacle(model)
    if obstacle and model.inputs is not None:
        raise InputError(
            f"cannot steer: {obstacle}. Remove `inputs` to follow the orbit with u = 0"
        )
    question = Steering(model.source, target, modes, (start,))
    try:
        answer, checks = (_by_walking if obstacle else _by_algebra)(question, model, budget)
    except NotComputed as reason:
        return replace(question, not_computed=FrozenDict(steps=display("reason_text", reason)))
    return replace(answer, checks=checks.made, skipped_checks=FrozenDict(checks.skipped))


def _by_walking(question: Steering, model: Model, budget: float) -> tuple[Steering, Checks]:
    """Find when an orbit first meets a target, by stepping `model` without inputs.

    `question` holds the `target`, any `modes` to repeat, and the start as the only one of its
    `states`. Returns a copy with `steps` and `states` filled in, and checks in which "steps" is
    skipped. `steps` is None if the orbit repeats first; then, or past 1,000 steps, only the start
    is listed. Raises `NotComputed` after `budget` seconds, or too many steps to remember.
    """
    (start,), target, added = question.states, question.target, 0
    first = int(model.space.phased and len(target) < len(start))
    if question.modes is not None:
        model, start, first, added = model.with_mode_sequence(question.modes), (0, *start), 1, 1
    walk = Walk(model, start, budget)
    steps = walk.first_time(lambda state: state[first : first + len(target)] == target)
    states = tuple(state[added:] for state in walk.states(_steps_to_list(steps)))
    unchecked = Checks((), {"steps": "only stepping finds this"})
    return replace(question, steps=steps, states=states), unchecked


def _by_algebra(question: Steering, model: Model, budget: float) -> tuple[Steering, Checks]:
    """Find the fewest steps from a start to a target under x -> A x + B u over a field.

    `question` holds the `target`, and the start as the only one of its `states`. The model may lack
    B. Returns a copy with `steps`, `states` and any `inputs` filled in, and the checks by stepping:
    "steps", which is skipped unless it is quick, and "replay" if inputs were found. `steps` is None
    if the target cannot be reached; then, or past 1,000 steps without B, only the start is listed.

    Raises:
        NotComputed: The search or the replay outlasts `budget` seconds, or has too many steps.
        CrossCheckError: Stepping disagrees with the algebra.
    """
    (start,), target, inputs = question.states, question.target, model.inputs
    columns = np.zeros((len(start), 0), int) if inputs is None else inputs
    plan = fewest_steps(system_of(model), columns, start, target, budget)
    steps = None if plan is None else plan[0]
    answer, walk = replace(question, steps=steps), Walk(model, start, 0)

    def both_counts() -> tuple[int | None, int | None]:
        """Return the fewest steps as stepping finds them, and as the algebra did."""
        if inputs is None:
            walk.max_steps = quick_steps(model)
            return walk.first_time(target.__eq__), steps
        if model.space.size > PLAIN_STATES:
            raise NotComputed("the states are too many to search")
        return on_graph.fewest_steps(transition_graph(model), inputs, start, target), steps

    if inputs is None or plan is None:
        checks = make_checks({"steps": both_counts})
        return replace(answer, states=walk.states(_steps_to_list(steps))), checks
    states, used = _replay(model, start, plan, budget)
    checks = make_checks({"steps": both_counts, "replay": lambda: (states[-1], target)})
    return replace(answer, states=states, inputs=used), checks


def _steps_to_list(steps: int | None) -> int:
    return steps if steps and steps <= _MOST_UNFORCED_STEPS_LISTED else 0


def _replay(
    model: Any, start: State, plan: Plan, seconds: float
) -> tuple[tuple[State, ...], tuple[State, ...]]:
    """Step x -> A x + B u from `start`, and return (x(0), ..., x(T)) and (u(0), ..., u(T - 1)).

    `model` is a linear model whose `inputs` is B. `plan` is the pair of T and a mapping from (t, i)
    to entry i of u(t), both counted from 0, where a missing entry is 0.

    Raises:
        NotComputed: The steps are too many to list, or outlast `seconds`. Up to `len(start)` steps
            are always made.
    """
    (steps, entries), scalars, columns = plan, model.space.scalars, model.inputs.T.tolist()
    if steps > max(len(start), max_listed_steps(model)):
        raise NotComputed(f"the algebra finds {steps:,} steps, which are too many to replay")
    budget, states, used = Budget(seconds, len(start) + quick_steps(model)), [start], []
    for time in range(steps):
        budget.charge(f"the algebra finds {steps:,} steps, which were not replayed")
        state, u = model.step(states[-1]), [entries.get((time, i), 0) for i in range(len(columns))]
        for value, column in zip(u, columns, strict=True):
            if value:
                pushes = zip(state, column, strict=True)
                state = tuple(plus(scalars, x, times(scalars, value, b)) for x, b in pushes)
        states.append(state)
        used.append(tuple(u))
    return tuple(states), tuple(used)
