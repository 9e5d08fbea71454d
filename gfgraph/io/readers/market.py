"""Read Matrix Market. SciPy's reader pads a short file, and rounds what it cannot hold."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.values.arrays import EXACT_FLOAT_BOUND, Array
from gfgraph.io.readers.source import HEAD_LENGTH, Source
from gfgraph.notation.matrices.found_matrices import FoundMatrix, ParsedMatrix, try_loading
from gfgraph.notation.matrices.limits import too_large_error
from gfgraph.notation.matrices.numbers import CellReader, parse_int64_table, plain_characters
from gfgraph.notation.matrices.rows import skipped_line_notes
from gfgraph.notation.matrices.stated_fields import with_field_from_remarks

_BANNER = re.compile(r"(?im)^[^\w\n]{0,9}matrix[ _-]?market\b(.*)")
_KIND = re.compile(r"matrix (coordinate|array)(?: ([a-z-]+))?(?: ([a-z-]+))?(?: .*)?")
_SIZE = re.compile(r"(?m)^[ \t\"]*[0-9].*")
_COMMENT = re.compile(r'(?m)^[ \t"]*(?:%|#(?![A-Z/0]+[!?]|N/A)|```).*|[ \t]%.*')
_VALUE_COLUMNS = dict.fromkeys(("integer", "real", "double", "unsigned-integer"), 1)
"""How many numbers make the value of one entry, for each kind that a banner can declare."""
_VALUE_COLUMNS |= {"pattern": 0, "complex": 2}
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
"""For each symmetry, the sign s in A[j][i] = s A[i][j], or 0 if there is none."""
_BLOCK = 2**22


def market_matrices(source: Source) -> list[FoundMatrix] | None:
    """Return the matrix of a Matrix Market file as a list of one, or None for another format.

    A faulty banner, or one that seems to be lost, raises `InputError`, and a size above
    `MAX_DIMENSION` raises `LimitError`. A fault below the banner is raised when the matrix is
    loaded.
    """
    head = plain_characters(source.head)
    banner = _BANNER.search(head)
    is_first = banner and head.lstrip()[:14].lower() == "%%matrixmarket"
    kind = banner and _KIND.fullmatch(" ".join(re.findall(r"[\w-]+", banner[1].lower())))
    below = _COMMENT.sub("", head[banner.end() :]) if banner else ""
    if not (is_first or (kind and _starts_with_numbers(below))):
        _check_banner_not_lost(head, source.suffix, bool(banner))
        return None
    if not kind or kind[2] not in _VALUE_COLUMNS or (kind[3] or "general") not in _MIRROR:
        raise InputError(
            "the Matrix Market banner must say `matrix`, the layout, the kind of entry and the "
            "symmetry, as in `%%MatrixMarket matrix coordinate integer general`"
        )
    text, mirror = plain_characters(source.text), _MIRROR[kind[3] or "general"]
    return [try_loading("matrix", lambda: _parse_matrix(text, kind[1], kind[2], mirror))]


def _starts_with_numbers(text: str) -> bool:
    """Return whether the first line is numbers alone, unlike a program that mentions the format."""
    return bool(re.match(r'[\s,;]*[0-9"][0-9 \t,;"]*(?:\n|\Z)', text))


def _check_banner_not_lost(head: str, suffix: str, is_named: bool) -> None:
    """Raise `InputError` for Matrix Market without its first line, `%%MatrixMarket ...`.

    Its size and two entries could pass for a matrix. It is recognised if the file mentions the
    format or ends in .mtx or .mm, and its first row is `n n k` above k more rows.

    Args:
        head: The start of the file's text.
        suffix: The ending of its name, such as ".mtx".
        is_named: Whether the text mentions Matrix Market.
    """
    rows = [re.findall("[-0-9.]+", line) for line in _COMMENT.sub("", head).split("\n")]
    rows = [row for row in rows if row] if is_named or suffix in (".mtx", ".mm") else []
    if rows and rows[0] == [rows[0][0], rows[0][0], str(len(rows) - 1)]:
        raise InputError(
            "this looks like Matrix Market without its banner; start it with a line such as "
            "`%%MatrixMarket matrix coordinate integer general`"
        )


def _parse_matrix(text: str, layout: str, kind: str, mirror: int) -> ParsedMatrix:
    """Parse the whole text of a Matrix Market file, given what its banner declares.

    The result is the dense matrix of integers, not reduced, with any field that the remarks above
    the size state. The banner is the line `%%MatrixMarket ...`.

    Args:
        text: The file, with its banner.
        layout: "coordinate" or "array".
        kind: The kind of entry, such as "integer" or "pattern".
        mirror: 1 for a symmetric matrix, -1 for a skew-symmetric one, and 0 otherwise.

    Raises:
        InputError: The size is missing or faulty, an entry is no integer, or the entries do not fit
            the size or the banner.
        LimitError: There are more than `MAX_DIMENSION` rows or columns.
    """
    banner = _BANNER.search(text)
    size = banner and _SIZE.search(text, banner.end())
    if not banner or not size:
        raise InputError("the Matrix Market file ends before the line that gives its size")
    line = text.count("\n", 0, size.start()) + 1
    above = enumerate(_COMMENT.sub("", text[: size.start()]).split("\n"), 1)
    titles = [(f"line {n}", t) for n, t in above if t.strip(' \t,;"') and not _BANNER.match(t)]
    for place, title in titles:
        if not re.search(r"[^\W\d_]{2}", title):
            raise InputError(f"{place}: {format_value(title)} is neither a remark nor the size")
    is_sparse = layout == "coordinate"
    rows, columns, *declared = _parse_size_line(size[0], 3 if is_sparse else 2, line, mirror)
    index_columns = 2 if is_sparse else 0
    width = index_columns + _VALUE_COLUMNS[kind]
    if not width:
        raise InputError("a pattern needs the coordinate layout; correct the banner")
    blocks = _entry_blocks(text, size.end(), line, width, f"{layout} {kind}")
    table = np.concatenate([np.zeros((0, width), np.int64), *blocks])
    if kind == "complex" and table[:, -1].any():
        raise InputError("an entry has an imaginary part, so it is not an integer")
    values = table[:, index_columns] if _VALUE_COLUMNS[kind] else np.ones(len(table), np.int64)
    if mirror < 0 and len(values) and values.min() == -(2**63):
        values = values.astype(object)
    if is_sparse:
        _check_entry_count(len(values), declared[0])
        entries = _from_coordinates(table[:, :2], values, (rows, columns), mirror)
    else:
        entries = _from_columns(values, (rows, columns), mirror)
    remarks = text[: min(size.start(), HEAD_LENGTH)]
    return with_field_from_remarks(ParsedMatrix(entries, skipped_line_notes(titles)), remarks)


def _parse_size_line(text: str, count: int, line: int, mirror: int) -> list[int]:
    """Return the numbers of rows, columns and, if `count` is 3 rather than 2, entries in `text`.

    `text` is the size line of a Matrix Market file, and `line` its number, for error messages.
    `mirror` is nonzero if the matrix is declared symmetric or skew-symmetric, and so must be
    square.

    Raises:
        InputError: The text is not `count` whole numbers, or gives no rows, no columns, or a shape
            that is not square though it must be.
        LimitError: There are more than `MAX_DIMENSION` rows or columns.
    """
    words = _split_line(_COMMENT.sub("", text))
    if len(words) != count or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        what = "rows, columns and entries" if count == 3 else "rows and columns"
        raise InputError(f"line {line} must give the numbers of {what}, not {format_value(text)}")
    numbers = list(map(int, words))
    if max(numbers[:2]) > MAX_DIMENSION:
        raise too_large_error()
    if min(numbers[:2]) == 0 or (mirror and numbers[0] != numbers[1]):
        raise InputError(f"line {line}: this kind of matrix cannot be {words[0]} x {words[1]}")
    return numbers


def _split_line(line: str) -> list[str]:
    """Return the texts of the numbers on a line, split at its commas, semicolons or spaces.

    Quotes and trailing separators are dropped, since a spreadsheet adds them and pads short rows.
    Only one kind of separator counts in a line, so "1 2 3,5" gives "1", "2" and "3,5".
    """
    line = line.replace('"', "").rstrip(",; \t")
    if "," in line and len(line.replace(";", " ").split()) <= line.count(", ") + 1:
        return [word.strip() for word in line.split(",")]
    return [word.strip() for word in line.split(";")] if ";" in line else line.split()


def _entry_blocks(text: str, start: int, line: int, width: int, kind: str) -> Iterator[Array]:
    """Yield the entry lines as integer arrays of `width` columns, a few megabytes at a time.

    Comments and blank lines are skipped. A line with another count of numbers, or with one that is
    no integer, raises `InputError`.

    Args:
        text: The whole file.
        start: The index in `text` at which the entries begin.
        line: The number of the line at that index, from 1.
        width: How many numbers each line must hold.
        kind: The declared layout and kind, such as "array integer", for a refusal.
    """
    numbers = _RealCellReader()
    while start < len(text):
        end = text.find("\n", start + _BLOCK) % (len(text) + 1)
        block, start = text[start:end], end
        if "%" in block or "#" in block or "`" in block:
            block = _COMMENT.sub("", block)
        lines = block.split("\n")
        table = parse_int64_table(lines, None)
        if table is None or table.shape[1] != width:
            split = _split_line if re.search('[,;"]', block) else str.split
            table = _parse_entry_rows(list(map(split, lines)), line, width, kind, numbers)
        yield table
        line += len(lines) - 1


def _parse_entry_rows(
    rows: list[list[str]], line: int, width: int, kind: str, numbers: CellReader
) -> Array:
    """Return the integers in rows of cells as an array of `width` columns, or name the first fault.

    A line of another length, or a cell that is no integer, raises `InputError`; a number of more
    than `MAX_DIGITS` digits raises `LimitError`.

    Args:
        rows: The cells of consecutive lines. Empty lines are skipped.
        line: The number of the first of these lines, from 1.
        width: How many numbers each line must hold.
        kind: The declared layout and kind, such as "array integer", for a refusal.
        numbers: The reader of the cells.
    """
    cells = [cell for row in rows for cell in row]
    if not cells:
        return np.zeros((0, width), np.int64)
    values = numbers.integers(cells) if set(map(len, rows)) <= {0, width} else None
    if values is not None:
        return values.reshape(-1, width)
    for number, row in enumerate(rows, line):
        place = f"line {number}"
        if "integer" in kind or len(row) != width:
            place += f" is not an entry of the declared kind, {kind}"
        if len(row) not in (0, width):
            raise InputError(f"{place}: it has {pluralize(len(row), 'number')}, not {width}")
        if row:
            numbers.row(row, lambda _, place=place: place)  # type: ignore[misc]
    raise AssertionError("one of the lines was refused before")


class _RealCellReader(CellReader):
    """A reader that also takes Fortran's `1.0D+00`, and `1.2E2`, which is SciPy's exact 120."""

    def __missing__(self, cell: str) -> int | str:
        """Parse a cell that has not been seen before, and return its integer."""
        if re.fullmatch(r"-?[0-9]{1,17}(?:\.[0-9]{1,17})?E[0-9]{1,2}", cell):
            with suppress(ArithmeticError):
                if abs(value := Decimal(cell)) < EXACT_FLOAT_BOUND and value == int(value):
                    return self.setdefault(cell, int(value))
        return super().__missing__(re.sub("(?<=[0-9.])[dD](?=[-+0-9])", "e", cell))


def _check_entry_count(count: int, declared: int) -> None:
    """Raise `InputError` if a file's `count` of entries differs from the number `declared`."""
    if count != declared:
        cause = "it is cut short" if count < declared else "correct its size or its banner"
        raise InputError(
            f"the Matrix Market file declares {declared:,} entries, but has {count:,}; {cause}"
        )


def _from_columns(values: Array, shape: tuple[int, int], mirror: int) -> Array:
    """Return the matrix of the array layout, whose flat `values` go down each column in turn.

    `mirror` is 1 for a symmetric matrix, -1 for a skew-symmetric one, and 0 otherwise. With a
    symmetry, `values` may be just the lower triangle, without the diagonal if it is skew. A count
    that does not fit `shape`, or a full matrix without the symmetry, raises `InputError`.
    """
    size = shape[0]
    if not mirror or len(values) == size**2 > 0 < size - 1:
        _check_entry_count(len(values), size * shape[1])
        entries = np.ascontiguousarray(values.reshape(shape[::-1]).T)
        if mirror and (entries != mirror * entries.T).any():
            raise InputError("the entries lack the symmetry that the banner declares; correct it")
        return entries
    columns, rows = np.triu_indices(size, 1 if mirror < 0 else 0)
    _check_entry_count(len(values), len(rows))
    entries = np.zeros(shape, values.dtype)
    entries[columns, rows], entries[rows, columns] = mirror * values, values
    return entries


def _from_coordinates(places: Array, values: Array, shape: tuple[int, int], mirror: int) -> Array:
    """Return the matrix of the coordinate layout; refuse an entry that is outside or repeated.

    With a symmetry, each entry also sets its mirror image, and a skew-symmetric matrix must be 0 on
    its diagonal. A place may be listed again only after the value 0. Each refusal is an
    `InputError`.

    Args:
        places: A (row, column) pair for each value, counted from 1.
        values: The entries at those places. All others are 0.
        shape: The numbers of rows and columns.
        mirror: 1 for a symmetric matrix, -1 for a skew-symmetric one, and 0 otherwise.
    """
    for row, column in places[((places < 1) | (places > shape)).any(axis=1)][:1]:
        raise InputError(
            f"the Matrix Market file is damaged: row {format_value(int(row))}, column "
            f"{format_value(int(column))} lies outside its {shape[0]} x {shape[1]}, counted from 1"
        )
    rows, columns = (places - 1).astype(np.int64).T
    if mirror:
        if mirror < 0 and values[rows == columns].any():
            raise InputError("a skew-symmetric matrix has only zeros on its diagonal")
        values = np.where(rows < columns, mirror * values, values)
        rows, columns = np.maximum(rows, columns), np.minimum(rows, columns)
    flat = rows * shape[1] + columns
    order = np.argsort(flat, kind="stable")
    flat, values = flat[order], values[order]
    # Some readers add a repeated entry and others replace it. They agree only after a zero.
    is_repeated = np.append(flat[1:] == flat[:-1], False)[: len(flat)]
    for place in flat[is_repeated & (values != 0)][:1]:
        row, column = divmod(int(place), shape[1])
        raise InputError(f"row {row + 1}, column {column + 1} is listed twice; keep one value")
    entries = np.zeros(shape, values.dtype)
    entries.flat[flat[~is_repeated]] = values[~is_repeated]
    return entries + mirror * np.tril(entries, -1).T if mirror else entries
