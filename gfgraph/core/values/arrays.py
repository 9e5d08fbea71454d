"""Turn the matrices and vectors of Python programs into exact integer arrays."""

from __future__ import annotations

import operator
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Rational
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.values.other_libraries import check_size, is_instance_of, plain_entries
from gfgraph.core.values.other_libraries import galois_field_of as galois_field_of

Array = np.ndarray[Any, Any]
"""Exact integers: int64, or Python ints where that could overflow."""

Rows = tuple[tuple[int, ...], ...]

EXACT_FLOAT_BOUND = 2**53
"""From here on, a float also stands for its neighbours."""

_DIGITS = re.compile(r"[-+]?[0-9]{1,4000}")


def integer_matrix(value: Any, what: str) -> Array:
    """Return a user's matrix or grid of blocks as a two-dimensional array of exact integers.

    The entries are int64, or Python ints if one is too large, and are not yet reduced to a field.
    The result may share its memory with `value`. `what` names the matrix in error messages.

    Raises:
        InputError: The matrix is empty, its rows or blocks differ in size, or an entry is not
            exactly an integer.
        LimitError: It has more than `MAX_DIMENSION` rows, or is an array or grid with more than so
            many columns.
    """
    is_plain = type(value) is np.ndarray and value.dtype == np.int64 and value.ndim == 2
    if is_plain and 0 < value.size <= MAX_DIMENSION:
        return value
    rows = plain_entries(value, what)
    return _join_blocks(rows, what) if _is_grid(rows) else _rows_to_matrix(rows, what)


def integer_vector(value: Any, what: str) -> Array:
    """Return a user's vector as a one-dimensional array of int64, or of Python ints if need be.

    `value` is a list, tuple, range or array, or a library's matrix with one column. The entries are
    not yet reduced to a field. InputError, which names the vector as `what`, is raised for any
    other value, and for an entry that is not exactly an integer.
    """
    entries = plain_entries(value, what)
    if getattr(value, "shape", ())[1:] == (1,):
        entries = [row[0] for row in entries]
    return _entries_to_vector(entries, what, "entry")


def block_count(value: Any) -> int | None:
    """Return n if `value` is an n x n grid of matrix blocks, and None otherwise.

    A grid is a list of rows of matrices, an array with four axes, or a NetworkX graph whose weights
    are matrices. The blocks are not checked, but an array or a graph can raise the errors of
    `plain_entries`.
    """
    if type(value) is np.ndarray and value.dtype != object and value.ndim == 2:
        return None
    if isinstance(value, list | tuple | np.ndarray) or is_instance_of(value, "networkx", "Graph"):
        rows = plain_entries(value, "matrix")
        if _is_grid(rows) and len(rows) == len(rows[0]):
            return len(rows)
    return None


def is_matrix_list(value: Any) -> bool:
    """Return whether `value` is a list of matrices, rather than one matrix or a grid of blocks."""
    return _is_sequence(value) and len(value) > 0 and _is_block(value[0]) and not _is_grid(value)


def exact_array(integers: Sequence[int]) -> Array:
    """Return the integers as an int64 array, or as an array of Python ints if one is too large."""
    try:
        return np.fromiter(integers, np.int64, len(integers))
    except OverflowError:
        return np.array(integers, dtype=object)


def as_rows(matrix: Array) -> Rows:
    """Return a matrix as a tuple of rows, each a tuple of Python integers."""
    return tuple(tuple(row.tolist()) for row in matrix)


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _rows_to_matrix(rows: Any, what: str) -> Array:
    """Return a list or array of rows as a two-dimensional array of exact integers.

    InputError, naming `what`, is raised if there are no entries, the rows differ in length or an
    entry is not an integer. LimitError is raised for more than `MAX_DIMENSION` rows.
    """
    if isinstance(rows, np.ndarray) and rows.ndim != 2:
        raise InputError(f"{what} must be a list of rows, not an array of shape {rows.shape}")
    if not _is_sequence(rows) or len(rows) == 0:
        raise InputError(f"{what} must be a list of rows, not {format_value(rows)}")
    check_size(len(rows), what)
    if (
        isinstance(rows, np.ndarray)
        and rows.size
        and (whole := _machine_integers(rows)) is not None
    ):
        return whole
    places = [f"{what}, row {number}" for number in range(1, len(rows) + 1)]
    vectors = [
        _entries_to_vector(plain_entries(r, at), at, "column")
        for r, at in zip(rows, places, strict=True)
    ]
    for place, vector in zip(places, vectors, strict=True):
        if len(vector) != len(vectors[0]):
            count = "1 entry" if len(vector) == 1 else f"{len(vector)} entries"
            raise InputError(f"{place} has {count}, but row 1 has {len(vectors[0])}")
    if len(vectors[0]) == 0:
        raise InputError(f"{what} has no entries")
    return np.stack(vectors)


def _entries_to_vector(entries: Any, what: str, noun: str) -> Array:
    """Return a list, tuple or array of integers as a vector of int64, or of Python ints if needed.

    InputError is raised for any other value, and for an entry that is not exactly an integer. It
    names the place as "`what`, `noun` 3", counting from 1, where `noun` is "entry" or "column".
    """
    if not _is_sequence(entries):
        raise InputError(f"{what} must be a list of integers, not {format_value(entries)}")
    if isinstance(entries, np.ndarray) and entries.ndim == 1 and len(entries):
        whole = _machine_integers(entries)
        if whole is not None:
            return whole
    if set(map(type, entries)) <= {int}:
        return exact_array(entries)
    integers = []
    for number, entry in enumerate(entries, 1):
        try:
            integers.append(_exact_integer(entry))
        except InputError as error:
            raise InputError(f"{what}, {noun} {number}: {error}") from None
    return exact_array(integers)


def _machine_integers(array: Array) -> Array | None:
    """Return `array`, which must not be empty, as int64; None if that might change an entry.

    Booleans and signed integers always convert, unsigned ones if they are below 2^63, and floats if
    they are whole and small enough for their type to be exact. Any other type gives None. An int64
    array is not copied.
    """
    kind = array.dtype.kind
    if kind == "f":
        fits = abs(array).max() < _exact_bound(array.dtype) and (array == np.rint(array)).all()
    else:
        fits = kind in "ib" or (kind == "u" and int(array.max()) < 2**63)
    return np.asarray(array, dtype=np.int64) if fits else None


def _exact_bound(dtype: Any) -> int:
    return min(2 ** (np.finfo(dtype).nmant + 1), EXACT_FLOAT_BOUND)


def _exact_integer(entry: Any) -> int:
    """Return a number of any library as an int; raise InputError unless it is exactly one.

    It also takes Booleans, text of up to 4,000 digits with an optional sign, FLINT's residues, and
    complex numbers with no imaginary part. A float is refused from the size at which its type skips
    integers, which is at most 2^53.
    """
    if isinstance(entry, np.bool_) or (isinstance(entry, str) and _DIGITS.fullmatch(entry)):
        return int(entry)
    if isinstance(entry, complex | np.complexfloating) and entry.imag == 0:
        entry = entry.real
    if isinstance(entry, float | np.floating):
        return _float_to_integer(
            entry, _exact_bound(type(entry) if hasattr(entry, "dtype") else float)
        )
    if is_instance_of(entry, "flint", "nmod") or is_instance_of(entry, "flint", "fmpz_mod"):
        return int(entry)
    if is_instance_of(entry, "flint", "fmpq") and entry.denominator == 1:
        return int(entry.numerator)
    if is_instance_of(entry, "sympy", "Float") or (
        isinstance(entry, Decimal) and entry.is_finite()
    ):
        return _float_to_integer(entry, EXACT_FLOAT_BOUND)
    if isinstance(entry, Rational) and entry.denominator == 1:
        return int(entry.numerator)
    try:
        return operator.index(entry)
    except TypeError:
        plain = entry.tolist() if isinstance(entry, np.ndarray | np.generic) else entry
        raise InputError(f"{format_value(plain)} is not an integer") from None


def _float_to_integer(number: Any, bound: int) -> int:
    """Return a float as an int, if it is whole and its absolute value is below `bound`.

    Otherwise raise InputError, also for NaN and infinity. `number` may be a `Decimal` or a SymPy
    `Float` too.
    """
    if bound <= abs(float(number)) < float("inf"):
        raise InputError(f"{number} is a float too large to be exact; give it as an integer")
    if not abs(float(number)) < bound or float(number - int(number)):
        raise InputError(f"{number} is not an integer")
    return int(number)


def _is_block(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return len(value) > 0 and _is_sequence(value[0])
    return len(getattr(value, "shape", ())) == 2


def _is_grid(rows: Any) -> bool:
    """Return whether `rows` is a list of rows of matrix blocks, rather than of numbers.

    One block among the entries is enough, and so is a non-empty array with four axes. A list is
    never a grid if it has more than `MAX_DIMENSION` rows, or if its first row has over 100 entries
    and a nonzero int among them.
    """
    if isinstance(rows, np.ndarray) and rows.dtype != object:
        return rows.ndim == 4 and rows.size > 0
    if not _is_sequence(rows) or len(rows) > MAX_DIMENSION or not all(map(_is_sequence, rows)):
        return False
    if len(rows) and len(rows[0]) > 100 and any(type(entry) is int and entry for entry in rows[0]):
        return False  # no grid has such a row, and a large matrix is spared a pass
    unusual = (row for row in rows if not set(map(type, row)) <= {int, float, np.int64})
    return any(any(map(_is_block, row)) for row in unusual)


def _join_blocks(grid: Any, what: str) -> Array:
    """Return the integer matrix that a grid, a list of rows of equally shaped blocks, makes up.

    The integer 0 stands for a zero block, and at least one block must be a matrix. InputError,
    naming `what`, is raised if rows differ in length, blocks differ in shape or a block is not an
    integer matrix. LimitError is raised for more than `MAX_DIMENSION` rows or columns.
    """
    blocks: dict[tuple[int, int], Array] = {}
    for i, row in enumerate(grid):
        if len(row) != len(grid[0]):
            raise InputError(f"{what}, row {i + 1} has {len(row)} blocks, not {len(grid[0])}")
        for j, block in enumerate(row):
            if type(block) is not int or block:
                place = f"{what}, block ({i + 1}, {j + 1})"
                blocks[i, j] = _rows_to_matrix(plain_entries(block, place), place)
                height, width = next(iter(blocks.values())).shape
                if blocks[i, j].shape != (height, width):
                    raise InputError(f"{place} is not {height} x {width}, as the first block is")
                check_size(max(len(grid) * height, len(row) * width), what)
    zeros = np.zeros((height, width), dtype=np.int64)
    columns = range(len(grid[0]))
    return np.block([[blocks.get((i, j), zeros) for j in columns] for i in range(len(grid))])
