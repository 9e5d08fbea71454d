"""Read the variables that Octave's `save -text` writes."""

from __future__ import annotations

import re
from functools import partial
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.found_matrices import FoundMatrix, ParsedMatrix, try_loading
from gfgraph.notation.matrices.limits import check_matrix_count, too_large_error
from gfgraph.notation.matrices.numbers import CellReader, name_cell
from gfgraph.notation.matrices.rows import stack_rows
from gfgraph.notation.matrices.stated_fields import with_matlab_field

_VARIABLE = re.compile(r"^# name: (.*?) *\n# type: (?:global )?(.*?) *$", re.MULTILINE)
_SETTING = re.compile(r"# (\w+): *(\S+)")


def octave_matrices(text: str) -> list[FoundMatrix]:
    """Return each matrix variable in Octave's text, also those in a struct or cell array.

    The list is empty if there is none. More than `MAX_MATRICES` raise `LimitError`, and an
    `InputError` of one matrix is raised only when it is loaded.
    """
    starts, found, line, at = list(_VARIABLE.finditer(text)), list[FoundMatrix](), 1, 0
    for start, end in zip(starts, [*(s.start() for s in starts[1:]), None], strict=False):
        line, at = line + text.count("\n", at, start.end()), start.end()
        if start[2].endswith("matrix") or start[2] == "galois":
            check_matrix_count(len(found) + 1)
            load = partial(_parse_variable, start[2], text[at:end], line)
            found.append(try_loading(start[1], load))
    return found


def _parse_variable(kind: str, body: str, line: int) -> ParsedMatrix:
    """Parse one variable of an Octave text file.

    `kind` is its `# type:`, such as "sparse matrix". `body` is the text after that, which starts on
    `line`.

    `InputError` is raised unless its numbers are integers that make the announced matrix, of two
    dimensions and not empty. More than `MAX_DIMENSION` rows or columns raise `LimitError`.
    """
    settings = dict(_SETTING.findall(body))
    numbers, rows, places = CellReader(), [], []
    for number, text in enumerate(body.split("\n"), line):
        if text.strip() and not text.startswith("#"):
            places.append(f"line {number}")
            rows.append(numbers.row(text.split(), partial(name_cell, places[-1])))
    if "ndims" in settings and rows:  # the sizes, and then each column
        sizes, rows, places = rows[0].tolist(), rows[1:], places[1:]
    else:
        sizes = [settings.get(key, settings.get("size")) for key in ("rows", "columns")]
        sizes = [int(size) if re.fullmatch("[0-9]{1,9}", size or "") else None for size in sizes]
    if any(size is not None and size > MAX_DIMENSION for size in sizes):
        raise too_large_error()
    values = stack_rows(rows, places) if rows else np.zeros((0, 3), dtype=np.int64)
    entries = _arrange_entries(kind, settings, sizes, values) if len(sizes) == 2 else None
    if entries is None or entries.size == 0:
        raise InputError(
            f"line {line}: the numbers do not make the {format_value(kind)} that is announced; "
            "save a matrix of two dimensions, and all of it"
        )
    matrix, degree = ParsedMatrix(entries), settings.get("m", "0")
    return with_matlab_field(matrix, degree, settings.get("prim")) if kind == "galois" else matrix


def _arrange_entries(
    kind: str, settings: dict[str, str], sizes: list[Any], values: Array
) -> Array | None:
    """Return the full matrix that an Octave variable's numbers stand for; None if they do not fit.

    Args:
        kind: Its `# type:`, such as "matrix" or "diagonal matrix".
        settings: Its other header lines, such as {"nnz": "3"}.
        sizes: The declared numbers of rows and columns, each None if it is missing.
        values: Its numbers, with a row for each line.
    """
    height, width = sizes
    if "ndims" in settings:
        fits = None not in sizes and min(sizes) > 0 and values.size == height * width
        return values.reshape(height, width, order="F") if fits else None
    if not re.search("sparse|diagonal|permutation", kind):
        fits = height in (None, len(values)) and width in (None, values.shape[1])
        return values if fits else None
    if height is None or width is None:
        return None
    count = np.arange(1, len(values) + 1)
    if "sparse" in kind:
        is_whole = values.shape[1] == 3 and settings.get("nnz") == str(len(values))
        triples = values
    else:
        is_whole = values.shape == (min(sizes), 1)
        if "diagonal" in kind:
            triples = np.stack([count, count, values[:, 0]], axis=1)
        else:
            triples = np.stack([count, values[:, 0], np.ones_like(count)], axis=1)
    places = triples[:, :2] - 1
    if not is_whole or (places < 0).any() or (places >= sizes).any():
        return None
    entries = np.zeros((height, width), dtype=values.dtype)
    entries[tuple(places.astype(np.int64).T)] = triples[:, 2]
    return entries.T if settings.get("orient") == "c" else entries
