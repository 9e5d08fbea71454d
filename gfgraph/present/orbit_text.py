"""An orbit as text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from gfgraph.analysis import Orbit
from gfgraph.core.numbers.integers import decimal, readable
from gfgraph.core.values.numbering import numbered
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
    code, *reduced = why.split()
    if code not in _STARTS:  # a pickle of version 1 has the words themselves
        return why
    text = _STARTS[code] + f", reduced mod {readable(model.space.base)}" * len(reduced)
    text = text if model.agents else text.replace("in which agents differ", "outside S")
    return text.replace("differ", wording.differ(model))


def orbit_lines(orbit: Orbit, far_time: int | None = None) -> Iterator[str]:
    model, digits = orbit.model, len(decimal(orbit.model.space.base - 1))
    width, clock = digits if digits < 5 else 0, len(str(len(orbit.states) - 1))
    yield f"Start: {orbit.start_reason}."
    if orbit.modes is not None:
        yield f"Modes: {numbered(orbit.modes)}, repeated."
    if model.space.names and not model.agents:
        yield from textwrap.wrap(
            wording.printable(f"A state lists {', '.join(model.space.names)}."), 88
        )
    for time, state in enumerate(orbit.states):
        marks = ["in S"] * model.space.agrees(state) + ["cycle starts"] * (time == orbit.depth)
        text = wording.state_text(model, state, width)
        yield f"x({time:{clock}}) = {text}  {', '.join(marks)}".rstrip()
    if far_time is not None:
        yield f"x({readable(far_time, 2)}) = {wording.state_text(model, orbit.at(far_time), width)}"
    yield from orbit_sentences(orbit)
    yield from warning_lines(model.notes)
    checks = orbit._checks_with(far_time)
    made, skipped = [check.name for check in checks.made], checks.skipped
    parts = [f"Checked against a walk: {', '.join(made)}."] * bool(made)
    yield " ".join(parts + [f"Unchecked: {', '.join(skipped)}."] * bool(skipped))


def orbit_table(orbit: Orbit, far_time: int | None) -> Table:
    model, names = orbit.model, coordinate_names(orbit.model)
    packed, marked = len(names) > _MOST_COLUMNS, model.space.has_sync_set
    timed = [
        *enumerate(orbit.states),
        *([] if far_time is None else [(far_time, orbit.at(far_time))]),
    ]
    rows = tuple(
        (
            readable(time, 2),
            *state_cells(model, state, packed),
            *["yes" if model.space.agrees(state) else "no"] * marked,
        )
        for time, state in timed
    )
    caption = f"The modes {numbered(orbit.modes)} are repeated." if orbit.modes else ""
    return Table(caption, ("t", *(["state"] if packed else names), *["in S"] * marked), rows)


def orbit_sentences(orbit: Orbit) -> Iterator[str]:
    model, time, agree = orbit.model, orbit.synchronized_from, wording.agree(orbit.model)
    if orbit.depth is None:
        yield f"Depth and period not computed: {orbit.not_computed['depth']}."
        return
    if model.agents and time is None:
        yield f"The agents{' of some cluster' * bool(model.clusters)} never {agree} for good."
    elif model.agents:
        yield f"The agents{' of each cluster' * bool(model.clusters)} {agree} from t = {time} on."
    elif model.space.has_sync_set:
        yield "It never stays in S." if time is None else f"It stays in S from t = {time} on."
    if orbit.period is None:
        yield f"Depth {orbit.depth}; period not computed: {orbit.not_computed['period']}."
    else:
        yield f"Depth {orbit.depth}, period {readable(orbit.period)}."
