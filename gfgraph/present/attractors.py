"""The table that lists cycles state by state, for text, LaTeX and HTML alike."""

from __future__ import annotations

from gfgraph.analysis import Analysis
from gfgraph.core.numbers.integers import decimal_digits, format_integer
from gfgraph.core.states import State
from gfgraph.models import Model
from gfgraph.present.formulas import Table

_MOST_COLUMNS = 16


def coordinate_names(model: Model) -> list[str]:
    """Return a column heading for each entry of a state, such as `x2.1` or `x1(t-1)`.

    The first is `phase` if states have one. The headings may be a user's text, not yet escaped. A
    map with no field or ring, such as a table, has the one heading `state`.

    `x2.1` is coordinate 1 of agent 2, both counted from 1, and `x1(t-1)` is the value of `x1` one
    step earlier in a system with delays. The system's own names replace `x1`, `x2`, … if it has
    any.
    """
    space, m = model.space, model.agent_dimension
    agents = model.agent_names or [f"x{i + 1}" for i in range(space.width // m)]
    suffixes = [f".{k + 1}" for k in range(m)] if m > 1 else [""]
    names = space.names or [agent + suffix for agent in agents for suffix in suffixes]
    if space.scalars is None:
        return ["state"]
    older = [f"{name}(t-{age})" for age in range(1, space.history) for name in names]
    return ["phase", *names, *older] if space.phased else [*names, *older]


def state_cells(model: Model, state: State, packed: bool) -> list[str]:
    """Return a state as table cells: one for each entry or, if `packed`, one for all entries.

    Entries are written as decimal integers. Packed ones are separated by spaces, unless every
    possible entry is one digit. If the system names its states, the one cell is the name, with no
    escaping for any output format.
    """
    if model.space.labels:
        return [model.space.labels[state[0]]]
    cells = list(map(decimal_digits, state))
    return [("" if max(model.space.radices) <= 10 else " ").join(cells)] if packed else cells


def attractor_table(result: Analysis, most_states: int, width: int) -> Table:
    """Return the table of `result.attractors`: each cycle's length, basin and states.

    A basin whose size is unknown shows as `?`. If no cycles are listed, the table has no rows.

    Args:
        result: The analysis whose listed cycles are shown.
        most_states: How many states of each cycle get a row. Dots stand for the rest.
        width: The characters available for a state. Each coordinate gets its own column if that
            fits, and otherwise they share one.
    """
    model, names = result.model, coordinate_names(result.model)
    digits = len(decimal_digits(model.space.base - 1))
    packed = sum(max(len(name), digits) + 1 for name in names) > width or len(names) > _MOST_COLUMNS
    rows = []
    for cycle in result.attractors or ():
        lead = [
            format_integer(cycle.length),
            "?" if cycle.basin is None else format_integer(cycle.basin),
        ]
        for state in cycle.states[:most_states]:
            rows.append((*lead, *state_cells(model, state, packed)))
            lead = ["", ""]
        if cycle.length > min(most_states, len(cycle.states)):
            rows.append(("", "", "…", *[""] * (len(rows[-1]) - 3)))
    total, listed = sum((result.cycles or {}).values()), len(result.attractors or ())
    caption = (
        "Every cycle" if listed == total else f"{listed:,} of the {format_integer(total)} cycles"
    )
    if rows and rows[0][1] == "?":
        caption += ", shortest first; only enumeration gives their basins."
    else:
        caption += ", with the size of its basin: the states that end in it."
    if packed:
        caption += f" A state lists {', '.join(names)}."
    return Table(caption, ("length", "basin", *(["state"] if packed else names)), tuple(rows))
