"""Find the matrices in a text, whose spelling is recognised by its content.

A text is LaTeX (`latex`), a script or its printout (`scripts`), a save of Octave (`octave`) or a
table (`tables`). All read cells with `numbers` and stack rows with `rows`.
"""

from __future__ import annotations

import re
from typing import Any

from gfgraph.core.errors import LimitError
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.field_resolution import ResolvedMatrix, resolve_field
from gfgraph.notation.matrices.found_matrices import FoundMatrix, choose_matrix
from gfgraph.notation.matrices.latex import is_latex, latex_matrices
from gfgraph.notation.matrices.limits import MAX_LINES
from gfgraph.notation.matrices.numbers import CellReader, plain_characters
from gfgraph.notation.matrices.octave import octave_matrices
from gfgraph.notation.matrices.tables import COMMENT_LINE, table_matrices

_ENDINGS = (".m", ".py", ".sage", ".r", ".jl", ".wl", ".wls", ".g", ".gap", ".magma", ".mpl")
# A bracket that opens a list of entries, unlike those of `x[1]`, `[6 rows]` and R's `[1,]`.
_LIST_START = re.compile(
    r"""(?:(?<![\w\])])(?:[\[{](?![0-9]+,\] +[-0-9.|]|[0-9]+ [a-z]{2})|c\()|[\[(]\s{0,99}\()"""
    r"""(?:\s|\.\.\.|[%#].{0,200}\n){0,200}?"""
    r"""(?:["']?[-+]?\.?[0-9]|Z\(|Zmod|np\.|[Tt]rue|[Ff]alse|fmpz|\w{1,9}[, ]+-?[0-9]+[,; \]}]"""
    r"""|[^\W\d][0-9]?(?:\^[0-9]| ?\+ ?[0-9]))"""
    r"""|\[\s*\[\s*\w+\s*[,^+]|(?:^|[=(]) *<[ <]*-?[0-9]+ *[,|]|\bmat(?:rix)?\(["'][-0-9]"""
    r"""|(?:structure|matrix|array|bind)\([0-9]+:[0-9]""",
    re.MULTILINE,
)


def read_matrix(
    text: str, *, field: Any = None, modulus: Any = None, ring: Any = None, square: bool = True
) -> ResolvedMatrix:
    """Return the one matrix in `text`, with the field or ring that is given or stated there.

    `field`, `modulus` and `ring` are as for `Network`, or None. `square` says that a square matrix
    is expected.

    Of several matrices, the only square one is taken. `InputError` is raised if there is none to
    take, if it is faulty, or if the text contradicts the given field.
    """
    parsed = choose_matrix(text_matrices(text, square=square), None)
    return resolve_field(parsed, field=field, modulus=modulus, ring=ring)


def text_matrices(text: str, *, square: bool = True, suffix: str = "") -> list[FoundMatrix]:
    """Return all matrices in `text`, be it LaTeX, a script, a file saved by Octave or a table.

    They are in the order of the text, and the list may be empty. The `load()` of each gives its
    entries, or raises the `InputError` for a fault of that matrix alone.

    Args:
        text: The content of a file, or a string given to `Network`.
        square: Whether a square matrix is expected, which helps to find it and to name a fault.
        suffix: The ending of the file's name in lower case, such as ".m", or "" if there is none.

    Raises:
        InputError: If the text as a whole cannot be read.
        LimitError: If it has more than `MAX_LINES` lines, or is past another limit on input.
    """
    text = plain_characters(text)
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"the text has more than {MAX_LINES:,} lines; save the matrix alone")
    if is_latex(text) and not (suffix in _ENDINGS and _has_list(text)):
        return latex_matrices(text, square)
    if "# type: " in text and text.lstrip().startswith("#") and (saved := octave_matrices(text)):
        return saved
    if _has_list(text):
        from gfgraph.notation.matrices.scripts import script_matrices

        return script_matrices(text, suffix)
    return table_matrices(text, square)


def _has_list(text: str) -> bool:
    """Return whether `text` has a bracketed list of entries outside its comment lines."""
    if not any(mark in text for mark in "[{(<"):
        return False
    return bool(_LIST_START.search(COMMENT_LINE.sub("", text)))


def text_vector(text: str) -> Array:
    """Return the integers in text such as `1 2 3` or `[1, 2, 3]`."""
    cells = re.split(r"[,;]\s*|\s+", plain_characters(text).strip().strip("[]()").strip())
    return CellReader().row(cells, lambda index: f"entry {index + 1}")
