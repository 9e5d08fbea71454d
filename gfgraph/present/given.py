"""Show what was read, so that a user sees at once if it is not what they meant."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator

from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import elided
from gfgraph.models import Model
from gfgraph.present import wording

_MOST_ROWS = 12
_MOST_MATRICES = 4


def given_lines(model: Model, width: int) -> Iterator[str]:
    stated = model.describe()
    count = len(stated.matrices) + len(stated.tables)
    for group in (stated.matrices, stated.tables):
        for name, matrix in [*group.items()][:_MOST_MATRICES]:
            yield from _matrix(re.sub(r"[\^{}]", "", name), matrix, width, count)
        if len(group) > _MOST_MATRICES:
            yield f"… and {len(group) - _MOST_MATRICES:,} more"
    for name, vector in stated.vectors.items():
        yield f"{name} = {wording.vector_text(vector, model.agent_dimension)}"
    for rule in stated.rules[: _MOST_ROWS if len(stated.rules) <= _MOST_ROWS else 3]:
        yield _cut(wording.printable(rule), width)
    if len(stated.rules) > _MOST_ROWS:
        yield f"… and {len(stated.rules) - 3:,} more rules"
    elif not stated.rules and (names := model.agent_names or model.space.names):
        numbered = (f"{i} {wording.printable(name)}" for i, name in enumerate(names, 1))
        noun = "agents" if model.agent_names else "coordinates"
        yield from textwrap.wrap(f"{noun}: {elided(numbered, len(names), _MOST_ROWS)}", width)


def _matrix(name: str, matrix: Array, width: int, count: int) -> Iterator[str]:
    """It shares the screen with `count` - 1 others."""
    size, digits = len(matrix), len(str(matrix.max()))
    if count > 1 and len(name) + 4 + size * size * (digits + 1) + size <= width:
        yield f"{name} = {wording.matrix_text(matrix.tolist(), width)}"
        return
    if size * count > _MOST_ROWS or len(name) + 4 + size * (digits + 1) > width:
        row = " ".join(map(str, matrix[0, :width].tolist()))
        yield _cut(f"{name} is {size:,} x {size:,}, with first row {row}", width)
        return
    for place, entries in enumerate(matrix.tolist()):
        lead = " " * (len(name) + 4) if place else f"{name} = ["
        yield lead + " ".join(f"{e:>{digits}}" for e in entries) + "]" * (place == size - 1)


def _cut(line: str, width: int) -> str:
    return line if len(line) <= width else line[: width - 2].rpartition(" ")[0] + " …"
