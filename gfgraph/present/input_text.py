"""Show what was read, so that a user sees at once if it is not what they meant."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator

from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import join_limited
from gfgraph.models import Model
from gfgraph.present import wording
from gfgraph.present.formulas import number_digits

_MOST_ROWS = 12
_MOST_MATRICES = 4


def input_lines(model: Model, width: int) -> Iterator[str]:
    """Yield lines of text that show the matrices, vectors, rules and names that define a system.

    At most 4 matrices and 4 integer tables are shown, and of more than 12 rules the first 3. A map
    given by a table of successors gets one line with its first steps. Lines are shortened or
    wrapped to `width` characters, except that a vector is cut only after 24 entries.
    """
    stated = model.describe()
    count = len(stated.matrices) + len(stated.tables)
    for group in (stated.matrices, stated.tables):
        for name, matrix in [*group.items()][:_MOST_MATRICES]:
            yield from _matrix_lines(re.sub(r"[\^{}]", "", name), matrix, width, count)
        if len(group) > _MOST_MATRICES:
            yield f"… and {len(group) - _MOST_MATRICES:,} more"
    for name, rows in stated.probabilities.items():
        listed = "; ".join(" ".join(map(number_digits, row)) for row in rows)
        yield _truncate(f"{name} = [{listed}]", width)
    for name, vector in stated.vectors.items():
        yield f"{name} = {wording.vector_text(vector, model.agent_dimension)}"
    given = {"B": model.inputs, "C": model.outputs}
    yield from (
        f"{name} = {wording.matrix_text(matrix.tolist(), width - 4)}"
        for name, matrix in given.items()
        if matrix is not None
    )
    if not (stated.matrices or stated.rules) and model.law():
        yield _truncate(", ".join(_first_steps(model)), width)
    for rule in stated.rules if len(stated.rules) <= _MOST_ROWS else stated.rules[:3]:
        yield _truncate(wording.escape_controls(rule), width)
    if len(stated.rules) > _MOST_ROWS:
        yield f"… and {len(stated.rules) - 3:,} more rules"
    elif not stated.rules and (names := model.agent_names or model.space.names):
        if all(name == f"x{i}" for i, name in enumerate(names, 1)):
            return
        numbered = (f"{i} {wording.escape_controls(name)}" for i, name in enumerate(names, 1))
        noun = "agents" if model.agent_names else "coordinates"
        yield from textwrap.wrap(f"{noun}: {join_limited(numbered, len(names), _MOST_ROWS)}", width)


def _first_steps(model: Model) -> Iterator[str]:
    """Yield the text `x -> f(x)` for each of the model's first 12 states, and `…` if it has more.

    f is `model.step`, and the states are in the order of their indices.
    """
    for state in map(model.space.state_at, range(min(model.space.size, _MOST_ROWS))):
        yield " -> ".join(wording.state_text(model, x) for x in (state, model.step(state)))
    if model.space.size > _MOST_ROWS:
        yield "…"


def _matrix_lines(name: str, matrix: Array, width: int, count: int) -> Iterator[str]:
    """Yield the lines of `name = [...]`, in at most `width` characters each.

    `matrix` is a square array of nonnegative integers, and `count` is how many matrices are to be
    shown, this one included. If there are several, a matrix that fits on one line is written so.
    Otherwise each row gets a line, unless a row is too wide or `count` such matrices would take
    over 12 lines: then one line gives the size and the first row.
    """
    size, digits = len(matrix), len(str(matrix.max()))
    if count > 1 and len(name) + 4 + size * size * (digits + 1) + size <= width:
        yield f"{name} = {wording.matrix_text(matrix.tolist(), width)}"
        return
    if size * count > _MOST_ROWS or len(name) + 4 + size * (digits + 1) > width:
        row = " ".join(map(str, matrix[0, :width].tolist()))
        yield _truncate(f"{name} is {size:,} x {size:,}, with first row {row}", width)
        return
    for place, entries in enumerate(matrix.tolist()):
        lead = " " * (len(name) + 4) if place else f"{name} = ["
        row = " ".join(f"{entry:>{digits}}" for entry in entries)
        yield f"{lead}{row}]" if place == size - 1 else f"{lead}{row}"


def _truncate(line: str, width: int) -> str:
    """Cut `line` at a space and end it with dots, if it has over `width` characters."""
    return line if len(line) <= width else line[: width - 2].rpartition(" ")[0] + " …"
