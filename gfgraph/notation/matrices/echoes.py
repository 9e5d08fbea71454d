"""Turn the values that MATLAB and Octave print in a session back into statements."""

from __future__ import annotations

import re

from gfgraph.core.errors import InputError
from gfgraph.notation.matrices.found import choose
from gfgraph.notation.matrices.tables import table_matrices

_ECHO = re.compile(
    r"^(\w+) =(?: GF\(2\S{0,4}\) array\..*)? *\n"
    r"(?:[ \t]*+(?:[-0-9][-+0-9.e \t]*+|Columns? [0-9].*|Array elements = *)?(?:\n|\Z))++",
    re.MULTILINE,
)


def without_echoes(text: str) -> str:
    """Each statement keeps its line."""
    return _ECHO.sub(_statement, text)


def _statement(echo: re.Match[str]) -> str:
    try:
        matrix = choose(table_matrices(echo[0], square=False), None)
    except InputError:
        return echo[0]
    if matrix.entries.size == 1:
        return echo[0]
    value = "[" + "; ".join(" ".join(map(str, row)) for row in matrix.entries.tolist()) + "]"
    if matrix.field:
        degree = matrix.field.partition("^")[2]
        value = f"gf({value}, {degree}, '{matrix.modulus}')" if degree else f"gf({value}, 1)"
    return f"{echo[1]} = {value}" + "\n" * echo[0].count("\n")
