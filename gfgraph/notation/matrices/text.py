"""Find the matrices in a text, whose spelling is recognised by its content.

A text is LaTeX (`latex`), a program or its printout (`program`), or a table (`tables`). All
three read cells with `numbers` and stack rows with `rows`.
"""

from __future__ import annotations

import re
from typing import Any

from gfgraph.core.errors import LimitError
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.echoes import without_echoes
from gfgraph.notation.matrices.found import Found, choose
from gfgraph.notation.matrices.latex import is_latex, latex_matrices
from gfgraph.notation.matrices.limits import MAX_LINES
from gfgraph.notation.matrices.numbers import Numbers, plain_characters
from gfgraph.notation.matrices.program import program_matrices
from gfgraph.notation.matrices.settling import Settled, settle
from gfgraph.notation.matrices.tables import table_matrices
from gfgraph.notation.matrices.tokens import is_program

_MATRIX_STRING = re.compile(r"""matrix\((['"])([-0-9.,; ]+)\1""")  # np.matrix("1 2; 3 4")


def read_matrix(
    text: str, *, field: Any = None, modulus: Any = None, ring: Any = None, square: bool = True
) -> Settled:
    """The one matrix in `text`, with the field or ring that is given or that the text states."""
    written = choose(text_matrices(text, square=square), None)
    return settle(written, field=field, modulus=modulus, ring=ring)


def text_matrices(text: str, *, square: bool = True, suffix: str = "") -> list[Found]:
    """`square` says that only a square matrix is expected, which helps to name a fault.

    `suffix` is the ending of the file's name, such as ".m".
    """
    text = plain_characters(text)
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"the text has more than {MAX_LINES:,} lines; save the matrix alone")
    if "matrix(" in text:
        text = _MATRIX_STRING.sub(r"matrix([\2]", text)
    if is_latex(text):
        return latex_matrices(text, square)
    if is_program(text):
        return program_matrices(without_echoes(text))
    return table_matrices(text, square)


def text_vector(text: str) -> Array:
    """The entries of `1 2 3` or `[1, 2, 3]`."""
    cells = re.split(r"[,;]\s*|\s+", plain_characters(text).strip().strip("[]()").strip())
    return Numbers().row(cells, lambda index: f"entry {index + 1}")
