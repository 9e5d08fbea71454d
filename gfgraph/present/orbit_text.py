"""An orbit as lines of text, and as a table for LaTeX."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator

from gfgraph.analysis import Orbit
from gfgraph.core.numbers.integers import decimal_digits, format_integer
from gfgraph.core.results import Check
from gfgraph.core.states import State
from gfgraph.core.values.numbering import format_from_one
from gfgraph.models import Model
from gfgraph.present import wording
from gfgraph.present.attractors import coordinate_names, state_cells
from gfgraph.present.formulas import Table
from gfgraph.present.markov import random_time_lines
from gfgraph.present.notes import warning_lines

_MOST_COLUMNS = 12
_STARTS = {
    "initial": "the network's initial state",
    "given": "the given state",
    "witness": "a state on a cycle, in which agents differ",
    "apart": "a state on a cycle on which agents differ",
    "deepest": "a deepest state",
    "far": "a state far from the cycles",
    "first": "the first state after zero",
}
_CHECKED = {
    "at": "state at the far time",
    "synchronized_from": "time of agreement",
    "time_distribution": "probabilities",
    "steps": "fewest steps",
    "replay": "final state",
}
"""The words for each check whose name does not speak for itself."""


def start_text(model: Model, why: str) -> str:
    """Return a phrase that says which state an orbit starts from, such as `a deepest state`.

    `why` is the code for how the start was chosen: "initial", "given", "witness", "apart",
    "deepest", "far" or "first". It is followed by " reduced" if the start's entries were reduced
    modulo the size of the field or ring. Any other text that is not blank is returned as it is.
    """
    code, *reduced = why.split()
    if code not in _STARTS:  # a pickle of version 1 has the words themselves
        return why
    text = _STARTS[code].replace("network", model.noun)
    if reduced:
        text += f", reduced mod {format_integer(model.space.base)}"
    text = text if model.has_agents else text.replace("in which agents differ", "outside S")
    return text.replace("differ", wording.differ_verb(model))


def orbit_lines(orbit: Orbit, far_time: int | None = None) -> Iterator[str]:
    """Yield the lines that `gfgraph orbit` prints: start, states, depth, period and checks.

    If `far_time` is given, as by `--at`, the state at that time follows the listed ones.
    """
    model = orbit.model
    width, clock = entry_width(model), len(str(len(orbit.states) - 1))
    for sentence in (_start_sentence(orbit), *_legend_sentences(orbit)):
        yield from textwrap.wrap(sentence, wording.WIDTH)
    if model.space.names and len(model.space.names) > 1 and not model.has_agents:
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
    yield from random_time_lines(orbit)
    yield from warning_lines(model.notes)
    yield from checks_lines(*orbit._checks_including(far_time))


def entry_width(model: Model) -> int:
    """Return the width to which a state's entries are padded, so that they line up.

    It is the number of digits of the largest entry that a state can have, or 0 for no padding if
    that is 5 or more.
    """
    digits = len(decimal_digits(model.space.base - 1))
    return digits if digits < 5 else 0


def checks_lines(made: Iterable[Check], skipped: Iterable[str]) -> list[str]:
    """Return lines that say on what stepping and algebra agree, and what was left unchecked.

    `made` are the checks of an `Orbit` or a `Steering`; only their names are read, and all are
    reported as agreeing. `skipped` holds the names of the checks that could not be made. The lines
    are wrapped for a terminal, and there are none if both are empty.
    """
    agreed, unchecked = (
        " and ".join(", ".join(map(_check_words, names)).rsplit(", ", 1))
        for names in ([check.name for check in made], skipped)
    )
    sentences = [f"Stepping and algebra agree on the {agreed}."] if agreed else []
    if unchecked:
        sentences.append(f"Unchecked: {unchecked} (found in only one way).")
    return [line for sentence in sentences for line in textwrap.wrap(sentence, wording.WIDTH)]


def _check_words(name: str) -> str:
    return _CHECKED.get(name, name.replace("_", " "))


def _start_sentence(orbit: Orbit) -> str:
    """Return a sentence such as `Start: the given state.`, which says how the start was chosen.

    Unless the start was given or is the system's initial state, it also points to --from.
    """
    reason = orbit.start_reason
    if reason.startswith(
        (_STARTS["given"], _STARTS["initial"].replace("network", orbit.model.noun))
    ):
        return f"Start: {reason}."
    if reason == _STARTS["deepest"]:
        reason = "a state farthest from the cycles" if orbit.depth else "an arbitrary state"
    return f"Start: {reason} (choose another with --from)."


def _legend_sentences(orbit: Orbit) -> Iterator[str]:
    """Yield up to three plain sentences that explain a list of the orbit's states.

    Each is there only if it applies. They define the set S of synchronized states, name the
    repeated modes, counted from 1, and say that the inputs are 0.
    """
    if orbit.model.space.has_sync_set:
        yield f"S is the set of {wording.sync_set_text(orbit.model).removeprefix('the ')}."
    if orbit.modes is not None:
        yield f"Modes: {format_from_one(orbit.modes)}, repeated."
    if orbit.model.inputs is not None:
        yield "The inputs are u = 0."


def orbit_table(orbit: Orbit, far_time: int | None) -> Table:
    """Return a table with a row for each of `orbit.states`, and x(`far_time`) unless that is None.

    The columns are the time and the state's entries, as in `state_table`. If the system has a set S
    of synchronized states, a last column `in S` holds `yes` or `no`. The caption says what S is,
    and which modes or inputs act.
    """
    model, timed = orbit.model, list(enumerate(orbit.states))
    if far_time is not None:
        timed.append((far_time, orbit.at(far_time)))
    table = state_table(model, timed)
    head, rows = table.head, table.rows
    if model.space.has_sync_set:
        marks = ("yes" if model.space.agrees(state) else "no" for _, state in timed)
        head, rows = (*head, "in S"), tuple((*row, m) for row, m in zip(rows, marks, strict=True))
    return Table(" ".join(_legend_sentences(orbit)), head, rows)


def state_table(model: Model, timed: Iterable[tuple[int, State]]) -> Table:
    """Return a table without a caption, with a row for each pair of a time and a state.

    The first column is `t`. Each entry of a state has its own column, or all share one if there are
    more than 12.
    """
    names = coordinate_names(model)
    packed = len(names) > _MOST_COLUMNS
    rows = ((format_integer(time, 2), *state_cells(model, state, packed)) for time, state in timed)
    return Table("", ("t", "state") if packed else ("t", *names), tuple(rows))


def orbit_sentences(orbit: Orbit) -> Iterator[str]:
    """Yield plain sentences on when the orbit synchronizes for good, and on its depth and period.

    The depth is the number of steps to the cycle, and the period is that cycle's length. The first
    sentence is left out if the system has no set of synchronized states. A value that was not
    computed is replaced by the reason; for the depth, that is then the only sentence.
    """
    model, time, agree = orbit.model, orbit.synchronized_from, wording.agree_verb(orbit.model)
    if orbit.depth is None:
        yield f"Depth and period not computed: {orbit.not_computed['depth']}."
        return
    if reason := orbit.not_computed.get("synchronized_from"):
        yield f"Whether the orbit stays in S was not computed: {reason}."
    elif model.has_agents and time is None:
        what = "The formation" if model.has_formation else "Agreement"
        yield f"{what} never lasts{' in some cluster' if model.clusters else ''}."
    elif model.has_agents:
        who = "The agents of each cluster" if model.clusters else "The agents"
        yield f"{who} {agree} from t = {time} on."
    elif model.space.has_sync_set and time is None:
        yield "The orbit never stays in S."
    elif model.space.has_sync_set:
        yield f"The orbit stays in S from t = {time} on."
    depth = f"Depth {orbit.depth:,} (steps to reach the cycle)"
    if orbit.period is None:
        yield f"{depth}; period not computed: {orbit.not_computed['period']}."
    else:
        yield f"{depth}, period {format_integer(orbit.period)} (its length)."
