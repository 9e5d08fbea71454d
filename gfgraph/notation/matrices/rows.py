"""Stack, reshape and transpose the entries of any notation, and word the notes that all share."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.found_matrices import ParsedMatrix
from gfgraph.notation.matrices.limits import too_large_error

_TRANSPOSED = Note("transposed", "Transposed the entries, as the text says.")
NO_ARITHMETIC = "gfgraph does not work that out; give the entries of the result"
_OPERATION = re.compile(r"[⊗×⊤ᵀ′^].*|.*⊗|.*=.*\w ?[-+×·]|[-+] ?[0-9]*I[0-9n]*[.,]?")


def check_no_operation(place: str, text: str, *, is_last: bool) -> None:
    """Raise `InputError` if `text`, a line near a matrix, looks like an operation such as `^2`.

    Text pasted from a PDF puts these on lines of their own. `place`, such as "line 3", starts the
    message. `is_last` says that the line follows the last matrix, where a lone `T` is refused too,
    as a transpose.
    """
    if _OPERATION.fullmatch(text) or (is_last and text.rstrip("., ") == "T"):
        raise InputError(
            f"{place}: {format_value(text)} seems to act on the matrix; {NO_ARITHMETIC}"
        )


def stack_rows(rows: Sequence[Array], places: Sequence[str]) -> Array:
    """Stack `rows`, which are one or more vectors, into a matrix.

    Rows of different lengths raise `InputError`, in which `places[i]` names row i. `LimitError` is
    raised if both the rows and the columns are more than `MAX_DIMENSION`.
    """
    lengths = [len(row) for row in rows]
    usual = Counter(lengths).most_common(1)[0][0]
    for place, length in zip(places, lengths, strict=True):
        if length != usual:
            raise InputError(
                f"{place} has {length:,} {'entry' if length == 1 else 'entries'}, but "
                f"{places[lengths.index(usual)]} has {usual:,}"
            )
    if min(len(rows), usual) > MAX_DIMENSION:
        raise too_large_error()
    return np.stack(rows)


def transpose_entries(matrix: ParsedMatrix) -> ParsedMatrix:
    """Return the matrix with its entries transposed, and a note that says so."""
    return replace(matrix, entries=matrix.entries.T).with_notes(_TRANSPOSED)


def reshape_entries(
    matrix: ParsedMatrix, rows: int, columns: int, *, by_column: bool = False
) -> ParsedMatrix:
    """Return the matrix reshaped to `rows` x `columns`, or raise `InputError` if it does not fit.

    A count of 0 stands for as many as it takes. The entries fill row after row, or with `by_column`
    column after column.
    """
    entries = matrix.entries
    rows = rows or entries.size // max(1, columns)
    columns = columns or entries.size // max(1, rows)
    if rows * columns != entries.size or rows < 0:
        raise InputError(f"{entries.size:,} entries do not fill a {rows} x {columns} matrix")
    return replace(matrix, entries=entries.reshape(rows, columns, order="F" if by_column else "C"))


def skipped_line_notes(parts: Sequence[tuple[str, str]]) -> tuple[Note, ...]:
    """Return a tuple of one note that says which lines were skipped, or () if `parts` is empty.

    Each of `parts` is a line's place, such as "line 3", and its text. The note quotes the first
    three, and counts the rest.
    """
    if not parts:
        return ()
    listed = ", ".join(f"{place} ({format_value(text, 40)})" for place, text in parts[:3])
    more = f" and {len(parts) - 3:,} more" if len(parts) > 3 else ""
    return (Note("skipped", f"Skipped {listed}{more} as a title, header or remark."),)
