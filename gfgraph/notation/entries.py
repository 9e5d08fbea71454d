"""Split a matrix whose entries are expressions, such as `[1-a, a; b, 1-b]`, into their texts."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import decimal_digits, format_value, pluralize

_NESTED = re.compile(r"\[\s*(?:\[[^][]*\]\s*[,;]?\s*)+\]")
_ROW = re.compile(r"\[([^][]*)\]")
_COMMENT = re.compile(r"[#%].*")
# As in MATLAB, `1 - a` and `1-a` are one entry, and `1 -a` is two.
_JOINING = re.compile(r" ?([*^]) ?| ?([-+−]) ")


def entry_texts(value: Any, what: str) -> list[list[str]]:
    """Return the text of each entry of a square matrix of expressions, row by row.

    `value` is one string, nested lists of strings and integers, or a NumPy or SymPy matrix. `what`
    names it in errors, such as "matrix".

    The expressions are not parsed. `InputError` is raised if the matrix is empty or not square, or
    an entry is of another type, such as a float.
    """
    if hasattr(value, "tolist"):  # NumPy's and SymPy's matrices
        value = value.tolist()
    if isinstance(value, str):
        value = _split_rows(value)
    if not isinstance(value, list | tuple) or not value:
        raise InputError(
            f"{what} must be a matrix such as '[1-a, a; 0, 1]', not {format_value(value)}"
        )
    rows = [_row_entries(row, f"{what}, row {number}") for number, row in enumerate(value, 1)]
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows):
            raise InputError(
                f"{what} must be square, but has {pluralize(len(rows), 'row')}, and row {number} "
                f"has {pluralize(len(row), 'column')}; put , between entries and ; between rows"
            )
    return rows


def _split_rows(text: str) -> list[str]:
    """Return the text of each row of `[1, a; b, 0]` or `[[1, a], [b, 0]]`, without comments.

    In the first form a line break also ends a row, and the outer brackets may be left out. The
    rows keep the spaces around them.
    """
    text = _COMMENT.sub("", text).strip()
    if _NESTED.fullmatch(text):
        return _ROW.findall(text[1:-1])
    if whole := _ROW.fullmatch(text):
        text = whole[1]
    return [row for row in re.split(r"[;\r\n]", text) if row.strip()]


def _row_entries(row: Any, place: str) -> list[str]:
    """Return the texts of the entries in a row, a string or a list; `place` names it in errors.

    A row of any other type raises `InputError`, as does an entry that is no integer, string or
    SymPy expression.
    """
    if isinstance(row, str):
        return _split_entries(" ".join(row.split()).removesuffix(","))
    if not isinstance(row, list | tuple | np.ndarray):
        raise InputError(f"{place} must be a list of entries, not {format_value(row)}")
    return [_entry_text(entry, f"{place}, column {number}") for number, entry in enumerate(row, 1)]


def _split_entries(row: str) -> list[str]:
    """Return the stripped text of each entry in a row of a matrix, such as "1-a, b" or "1 - a b".

    The row is split at the commas outside parentheses, or if it has none, at such spaces. As in
    MATLAB, `1 - a` is then one entry, and `1 -a` is two. Runs of white space must already be single
    spaces.
    """
    parts = _split_outside_parentheses(row, ",")
    if len(parts) == 1:
        parts = _split_outside_parentheses(_JOINING.sub(r"\1\2", row), " ")
    return [part.strip() for part in parts]


def _split_outside_parentheses(text: str, separator: str) -> list[str]:
    """Split `text` at each `separator`, a comma or a space, that lies outside all parentheses."""
    parts, start, depth = [], 0, 0
    for sign in re.finditer(f"[(){separator}]", text):
        depth += (sign[0] == "(") - (sign[0] == ")")
        if sign[0] == separator and not depth:
            parts.append(text[start : sign.start()])
            start = sign.end()
    return [*parts, text[start:]]


def _entry_text(entry: Any, place: str) -> str:
    """Return an integer, string or SymPy expression as text; `place` names it in errors.

    Anything else, such as a float, raises `InputError`.
    """
    if isinstance(entry, int | np.integer):
        return decimal_digits(int(entry))
    if isinstance(entry, str) or hasattr(entry, "free_symbols"):
        return " ".join(str(entry).split())
    raise InputError(
        f"{place}: {format_value(entry)} is neither an integer nor an expression in quotes"
    )
