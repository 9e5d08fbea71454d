"""The way from a start to a target, as text, JSON and LaTeX."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import Any

from gfgraph.analysis.steering import Steering
from gfgraph.core.numbers.integers import decimal_digits, pluralize
from gfgraph.core.values.numbering import format_from_one
from gfgraph.models import Model, model_of
from gfgraph.present import wording
from gfgraph.present.formulas import Part, Table, column_formula, typeset
from gfgraph.present.notes import notes_json, warning_lines
from gfgraph.present.orbit_text import checks_lines, entry_width, state_table
from gfgraph.present.result_json import SCHEMA, check_json
from gfgraph.present.result_latex import latex_fragment
from gfgraph.present.values import numbers_from_one, tuples_to_lists

_MOST_ROWS = 100


def steering_lines(result: Steering) -> Iterator[str]:
    """Yield the lines that `gfgraph orbit --to` prints: the answer, the path and the checks.

    Each state of the path gets a line, with the input that acts on it, if any, unless the path is
    only its start. Steps that come before both the last 100 and the first nonzero input are left
    out.
    """
    model = model_of(result.system)
    width, clock = entry_width(model), len(str(len(result.states) - 1))
    for sentence in _sentences(result, model, *_end_texts(result, model)):
        yield from textwrap.wrap(wording.escape_controls(sentence), wording.WIDTH)
    yield from warning_lines(model.notes)
    for time in _listed_times(result):
        line = f"x({time:{clock}}) = {wording.state_text(model, result.states[time], width)}"
        if result.inputs and time < len(result.inputs):
            line += f"  u({time:{clock}}) = {wording.vector_text(result.inputs[time], width=width)}"
        yield line
    yield from checks_lines(result.checks, result.skipped_checks)


def steering_latex(result: Steering) -> str:
    """Return LaTeX that says whether the target is reached, with a table of the states and inputs.

    It has no preamble, and needs no package. There is no table if the path is only its start. Steps
    that come before both the last 100 and the first nonzero input are left out.
    """
    model, times = model_of(result.system), _listed_times(result)
    start, target = (f"${column_formula(state)}$" for state in (result.states[0], result.target))
    if model.space.scalars is None or model.space.phased:  # which no column shows
        start, target = _end_texts(result, model)
    sentences = tuple(_sentences(result, model, start, target))
    parts: list[Part] = [*map(typeset, sentences)]
    if model.space.labels:  # a user's text must not become prose
        parts = [Table("", (), tuple((sentence,) for sentence in sentences))]
    if times:
        table = state_table(model, [(time, result.states[time]) for time in times])
        if result.inputs:
            count = len(result.inputs[0])
            cells = [*(map(decimal_digits, u) for u in result.inputs[times[0] :]), [""] * count]
            head = (*table.head, *(f"u{i + 1}" for i in range(count)))
            rows = ((*row, *u) for row, u in zip(table.rows, cells, strict=True))
            table = Table("", head, tuple(rows))
        parts.append(table)
    checks = checks_lines(result.checks, result.skipped_checks)
    comments = ["A way between two states, from gfgraph. It needs no package.", *checks]
    return latex_fragment(comments, model.notes, parts)


def steering_json(result: Steering) -> dict[str, Any]:
    """Return the object that `gfgraph orbit --to --json` prints.

    `reached` is None if the question is undecided. `states` holds the vectors without their phases.
    The keys `inputs`, `phases` and `modes` (from 1) are there only where they apply.
    """
    model = model_of(result.system)
    document: dict[str, Any] = {
        "schema": SCHEMA,
        "target": list(result.target),
        "reached": result.reached,
        "steps": result.steps,
        "states": [list(model.space.split(state)[1]) for state in result.states],
    }
    if model.inputs is not None:
        document["inputs"] = tuples_to_lists(result.inputs)
    if model.space.phased:
        document["phases"] = [state[0] for state in result.states]
    if result.modes is not None:
        document["modes"] = numbers_from_one(result.modes)
    return document | {
        "checks": [check_json(check) for check in result.checks],
        "skipped_checks": dict(result.skipped_checks),
        "not_computed": dict(result.not_computed),
        "notes": notes_json(model.notes),
    }


def _listed_times(result: Steering) -> range:
    """Return the indices of those of `result.states` that are to be printed.

    They run to the end. They begin 100 steps before it, or at the first nonzero input if that is
    earlier, and never before 0. The range is empty if `result.states` holds only the start.
    """
    if len(result.states) == 1:
        return range(0)
    pushed = (time for time, u in enumerate(result.inputs or ()) if any(u))
    first = min(next(pushed, len(result.states)), max(0, len(result.states) - 1 - _MOST_ROWS))
    return range(first, len(result.states))


def _end_texts(result: Steering, model: Model) -> tuple[str, str]:
    """Return the start and the target of `result` as plain text, in this order.

    `model` is that of `result.system`. A target that was given without its phase, or without the
    earlier vectors of a system with delays, is written as a bare vector.
    """
    start = wording.state_text(model, result.states[0])
    if len(result.target) == len(result.states[0]):
        return start, wording.state_text(model, result.target)
    return start, wording.vector_text(result.target, model.agent_dimension)


def _sentences(result: Steering, model: Model, start: str, target: str) -> Iterator[str]:
    """Yield sentences that say whether, and in how many steps, the target is reached.

    `start` and `target` are the two states as they are to be written, and are inserted unchanged.
    `model` is that of `result.system`. Where they apply, further sentences name the repeated modes,
    counted from 1, say that the target leaves the phase or history free, and say that the first
    steps of a long path are not printed.
    """
    if result.reached is None:
        yield f"Whether {start} leads to {target} is undecided: {result.not_computed['steps']}."
    elif model.inputs is None:
        when = "never meets" if result.steps is None else "first meets"
        time = "" if result.steps is None else f" at t = {result.steps:,}"
        yield f"The orbit of {start} {when} {target}{time}."
    elif result.steps is None:
        yield f"No inputs steer {start} to {target}, in any number of steps."
    elif result.steps == 0:
        yield f"The start {start} is the target, so no step is needed."
    else:
        steps = pluralize(result.steps, "step")
        yield f"The inputs can steer {start} to {target} in {steps}, and in no fewer."
    if result.modes is not None:
        yield f"The modes {format_from_one(result.modes)} are repeated."
    if len(result.target) < len(result.states[0]):
        yield "The phase or history that the target leaves out may be any."
    if first := _listed_times(result).start:
        unforced = ", in which u = 0," if result.inputs else ""
        yield f"The steps before t = {first:,}{unforced} are left out."
