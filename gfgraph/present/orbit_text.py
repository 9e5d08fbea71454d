"""An orbit as lines of text, and as a table for LaTeX."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from gfgraph.analysis import Orbit
from gfgraph.core.numbers.integers import decimal_digits, format_integer
from gfgraph.core.values.numbering import format_from_one
from gfgraph.models import Model
from gfgraph.present import wording
from gfgraph.present.attractors import coordinate_names, state_cells
from gfgraph.present.formulas import Table
from gfgraph.present.notes import warning_lines

_MOST_COLUMNS = 12
_STARTS = {
    "initial": "the network's initial state",
    "given": "the given state",
    "witness": "a witness: a cyclic state in which agents differ",
    "apart": "a state on a cycle on which agents differ",
    "deepest": "a deepest state",
    "far": "a state far from the cycles",
    "first": "the first state after zero",
}


def start_text(model: Model, why: str) -> str:
    """Return a phrase that says which state an orbit starts from, such as `a deepest state`.

    `why` is a key of `_STARTS`, followed by ` reduced` if the start's entries had to be reduced.
    """
    code, *reduced = why.split()
    if code not in _STARTS:  # a pickle of version 1 has the words themselves
        return why
    text = _STARTS[code]
    if reduced:
        text += f", reduced mod {format_integer(model.space.base)}"
    text = text if model.has_agents else text.replace("in which agents differ", "outside S")
    return text.replace("differ", wording.differ_verb(model))


def orbit_lines(orbit: Orbit, far_time: int | None = None) -> Iterator[str]:
    """Yield the lines that `gfgraph orbit` prints: start, states, depth, period and checks.

    If `far_time` is given, as by `--at`, the state at that time follows the listed ones.
    """
    model, digits = orbit.model, len(decimal_digits(orbit.model.space.base - 1))
    width, clock = digits if digits < 5 else 0, len(str(len(orbit.states) - 1))
    yield f"Start: {orbit.start_reason}."
    if orbit.modes is not None:
        yield f"Modes: {format_from_one(orbit.modes)}, repeated."
    if model.space.names and not model.has_agents:
        names = wording.escape_controls(", ".join(model.space.names))
        yield from textwrap.wrap(f"A state lists {names}.", wording.WIDTH)
    for time, state in enumerate(orbit.states):
        marks = ["in S"] if model.space.agrees(state) else []
        if time == orbit.depth:
            marks.append("cycle starts")
        text = wording.state_text(model, state, width)
        yield f"x({time:{clock}}) = {text}  {', '.join(marks)}".rstrip()
    if far_time is not None:
        far_state = wording.state_text(model, orbit.at(far_time), width)
        yield f"x({format_integer(far_time, 2)}) = {far_state}"
    yield from orbit_sentences(orbit)
    yield from warning_lines(model.notes)
    checks = orbit._checks_including(far_time)
    made = [check.name for check in checks.made]
    lists = {"Checked against a walk": made, "Unchecked": list(checks.skipped)}
    yield " ".join(f"{label}: {', '.join(names)}." for label, names in lists.items() if names)


def orbit_table(orbit: Orbit, far_time: int | None) -> Table:
    """Return a table with a row for each listed state, and one for x(`far_time`) unless None."""
    model, names = orbit.model, coordinate_names(orbit.model)
    packed = len(names) > _MOST_COLUMNS
    timed = list(enumerate(orbit.states))
    if far_time is not None:
        timed.append((far_time, orbit.at(far_time)))
    head = ["t", "state"] if packed else ["t", *names]
    rows = [[format_integer(time, 2), *state_cells(model, state, packed)] for time, state in timed]
    if model.space.has_sync_set:
        head.append("in S")
        for row, (_, state) in zip(rows, timed, strict=True):
            row.append("yes" if model.space.agrees(state) else "no")
    caption = f"The modes {format_from_one(orbit.modes)} are repeated." if orbit.modes else ""
    return Table(caption, tuple(head), tuple(map(tuple, rows)))


def orbit_sentences(orbit: Orbit) -> Iterator[str]:
    """Yield plain sentences on when the agents agree, and on the orbit's depth and period."""
    model, time, agree = orbit.model, orbit.synchronized_from, wording.agree_verb(orbit.model)
    if orbit.depth is None:
        yield f"Depth and period not computed: {orbit.not_computed['depth']}."
        return
    if reason := orbit.not_computed.get("synchronized_from"):
        yield f"Whether the orbit stays in S was not computed: {reason}."
    elif model.has_agents and time is None:
        who = "The agents of some cluster" if model.clusters else "The agents"
        yield f"{who} never {agree} for good."
    elif model.has_agents:
        who = "The agents of each cluster" if model.clusters else "The agents"
        yield f"{who} {agree} from t = {time} on."
    elif model.space.has_sync_set:
        yield "It never stays in S." if time is None else f"It stays in S from t = {time} on."
    if orbit.period is None:
        yield f"Depth {orbit.depth}; period not computed: {orbit.not_computed['period']}."
    else:
        yield f"Depth {orbit.depth}, period {format_integer(orbit.period)}."
