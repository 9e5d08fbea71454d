"""Read Matrix Market. SciPy's reader pads a short file, and rounds what it cannot hold."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import counted, shown
from gfgraph.core.values.arrays import EXACT_FLOAT_BOUND, Array
from gfgraph.io.readers.source import Source
from gfgraph.notation.matrices.found import Found, Written, attempt
from gfgraph.notation.matrices.limits import too_large
from gfgraph.notation.matrices.numbers import Numbers, machine_integers, plain_characters
from gfgraph.notation.matrices.rows import skipped
from gfgraph.notation.matrices.stated import with_remarks

_BANNER = re.compile(r"(?im)^[^\w\n]{0,9}matrix[ _-]?market\b(.*)")
_KIND = re.compile(r"matrix (coordinate|array)(?: ([a-z-]+))?(?: ([a-z-]+))?(?: .*)?")
_SIZE = re.compile(r"(?m)^[ \t\"]*[0-9].*")
_COMMENT = re.compile(r'(?m)^[ \t"]*(?:%|#(?![A-Z/0]+[!?]|N/A)|```).*|[ \t]%.*')
_VALUES = {"pattern": 0, "complex": 2} | dict.fromkeys(
    ("integer", "real", "double", "unsigned-integer"), 1
)
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_HEAD, _BLOCK = 2**16, 2**22


def market_matrix(source: Source) -> list[Found] | None:
    head = plain_characters(source.text[:_HEAD])
    banner = _BANNER.search(head)
    is_first = banner and head.lstrip()[:14].lower() == "%%matrixmarket"
    kind = banner and _KIND.fullmatch(" ".join(re.findall(r"[\w-]+", banner[1].lower())))
    if not (is_first or (banner and kind and _is_numbers(_COMMENT.sub("", head[banner.end() :])))):
        _refuse_lost_banner(head, source.suffix, bool(banner))
        return None
    if not kind or kind[2] not in _VALUES or (kind[3] or "general") not in _MIRROR:
        raise InputError(
            "the Matrix Market banner must say `matrix`, the layout, the kind of entry and the "
            "symmetry, as in `%%MatrixMarket matrix coordinate integer general`"
        )
    text, mirror = plain_characters(source.text), _MIRROR[kind[3] or "general"]
    return [attempt("matrix", lambda: _matrix(text, kind[1], kind[2], mirror))]


def _is_numbers(text: str) -> bool:
    """Whether the first line is numbers alone, unlike a program below a remark on the format."""
    return bool(re.match(r'[\s,;]*[0-9"][0-9 \t,;"]*(?:\n|\Z)', text))


def _refuse_lost_banner(head: str, suffix: str, is_named: bool) -> None:
    """The size line and two entries would pass for a 3 x 3 matrix."""
    rows = [re.findall("[-0-9.]+", line) for line in _COMMENT.sub("", head).split("\n")]
    rows = [row for row in rows if row] if is_named or suffix in (".mtx", ".mm") else []
    if rows and rows[0] == [rows[0][0], rows[0][0], str(len(rows) - 1)]:
        raise InputError(
            "this looks like Matrix Market without its banner; start it with a line such as "
            "`%%MatrixMarket matrix coordinate integer general`"
        )


def _matrix(text: str, layout: str, kind: str, mirror: int) -> Written:
    banner = _BANNER.search(text)
    size = banner and _SIZE.search(text, banner.end())
    if not banner or not size:
        raise InputError("the Matrix Market file ends before the line that gives its size")
    line = text.count("\n", 0, size.start()) + 1
    above = enumerate(_COMMENT.sub("", text[: size.start()]).split("\n"), 1)
    titles = [(f"line {n}", t) for n, t in above if t.strip(' \t,;"') and not _BANNER.match(t)]
    for place, title in titles:
        if not re.search(r"[^\W\d_]{2}", title):
            raise InputError(f"{place}: {shown(title)} is neither a remark nor the size")
    is_sparse = layout == "coordinate"
    rows, columns, *declared = _shape(size[0], 2 + is_sparse, line, mirror)
    width = 2 * is_sparse + _VALUES[kind]
    if not width:
        raise InputError("a pattern needs the coordinate layout; correct the banner")
    blocks = _blocks(text, size.end(), line, width, f"{layout} {kind}")
    table = np.concatenate([np.zeros((0, width), np.int64), *blocks])
    if kind == "complex" and table[:, -1].any():
        raise InputError("an entry has an imaginary part, so it is not an integer")
    values = table[:, 2 * is_sparse] if _VALUES[kind] else np.ones(len(table), np.int64)
    if mirror < 0 and len(values) and values.min() == -(2**63):
        values = values.astype(object)
    if is_sparse:
        _require_count(len(values), declared[0])
        entries = _scattered(table[:, :2], values, (rows, columns), mirror)
    else:
        entries = _by_columns(values, (rows, columns), mirror)
    return with_remarks(Written(entries, skipped(titles)), text[: min(size.start(), _HEAD)])


def _shape(text: str, count: int, line: int, mirror: int) -> list[int]:
    words = _words(_COMMENT.sub("", text))
    if len(words) != count or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        what = "rows, columns and entries" if count == 3 else "rows and columns"
        raise InputError(f"line {line} must give the numbers of {what}, not {shown(text)}")
    numbers = list(map(int, words))
    if max(numbers[:2]) > MAX_DIMENSION:
        raise too_large()
    if min(numbers[:2]) == 0 or (mirror and numbers[0] != numbers[1]):
        raise InputError(f"line {line}: this kind of matrix cannot be {words[0]} x {words[1]}")
    return numbers


def _words(line: str) -> list[str]:
    """A spreadsheet saves the cells with its own delimiter, and pads the short rows."""
    line = line.replace('"', "").rstrip(",; \t")
    if "," in line and len(line.replace(";", " ").split()) <= line.count(", ") + 1:
        return [word.strip() for word in line.split(",")]
    return [word.strip() for word in line.split(";")] if ";" in line else line.split()


def _blocks(text: str, start: int, line: int, width: int, kind: str) -> Iterator[Array]:
    numbers = _Reals()
    while start < len(text):
        end = text.find("\n", start + _BLOCK) % (len(text) + 1)
        block, start = text[start:end], end
        if "%" in block or "#" in block or "`" in block:
            block = _COMMENT.sub("", block)
        lines = block.split("\n")
        is_plain = block.isascii() and not block.encode().translate(None, b"0123456789- \t\n")
        table = machine_integers(lines, None) if is_plain else None
        if table is None or table.shape[1] != width:
            split = _words if re.search('[,;"]', block) else str.split
            table = _table(list(map(split, lines)), line, width, kind, numbers)
        yield table
        line += len(lines) - 1


def _table(rows: list[list[str]], line: int, width: int, kind: str, numbers: Numbers) -> Array:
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
            raise InputError(f"{place}: it has {counted(len(row), 'number')}, not {width}")
        if row:
            numbers.row(row, lambda _, place=place: place)  # type: ignore[misc]
    raise AssertionError("one of the lines was refused before")


class _Reals(Numbers):
    """Also Fortran's `1.0D+00`, and SciPy's `1.2E2`, its shortest exact form of 120."""

    def __missing__(self, cell: str) -> int | str:
        if re.fullmatch(r"-?[0-9]{1,17}(?:\.[0-9]{1,17})?E[0-9]{1,2}", cell):
            with suppress(ArithmeticError):
                if abs(value := Decimal(cell)) < EXACT_FLOAT_BOUND and value == int(value):
                    return self.setdefault(cell, int(value))
        return super().__missing__(re.sub("(?<=[0-9.])[dD](?=[-+0-9])", "e", cell))


def _require_count(count: int, declared: int) -> None:
    if count != declared:
        cause = "it is cut short" if count < declared else "correct its size or its banner"
        raise InputError(
            f"the Matrix Market file declares {declared:,} entries, but has {count:,}; {cause}"
        )


def _by_columns(values: Array, shape: tuple[int, int], mirror: int) -> Array:
    size = shape[0]
    if not mirror or len(values) == size**2 > 0 < size - 1:
        _require_count(len(values), size * shape[1])
        entries = np.ascontiguousarray(values.reshape(shape[::-1]).T)
        if mirror and (entries != mirror * entries.T).any():
            raise InputError("the entries lack the symmetry that the banner declares; correct it")
        return entries
    columns, rows = np.triu_indices(size, mirror < 0)
    _require_count(len(values), len(rows))
    entries = np.zeros(shape, values.dtype)
    entries[columns, rows], entries[rows, columns] = mirror * values, values
    return entries


def _scattered(places: Array, values: Array, shape: tuple[int, int], mirror: int) -> Array:
    for row, column in places[((places < 1) | (places > shape)).any(axis=1)][:1]:
        raise InputError(
            f"the Matrix Market file is damaged: row {shown(int(row))}, column "
            f"{shown(int(column))} lies outside its {shape[0]} x {shape[1]}, counted from 1"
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
