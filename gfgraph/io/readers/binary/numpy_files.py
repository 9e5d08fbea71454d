"""Read .npy and .npz files. Headers are checked before any array is made, and pickles refused."""

from __future__ import annotations

import io
import math
import zipfile
from collections.abc import Callable
from functools import cache, partial
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.values.arrays import Array, integer_matrix
from gfgraph.io.readers.binary.corrupt_files import library_errors_as_damage
from gfgraph.notation.matrices.found_matrices import FoundMatrix, ParsedMatrix, faulty_matrix
from gfgraph.notation.matrices.limits import check_bytes, check_matrix_count, too_large_error

Opener = Callable[[], IO[bytes]]
"""A function that opens the same .npy content afresh on each call."""


def npy_matrices(data: bytes) -> list[FoundMatrix]:
    """Return the matrix in the bytes of a .npy file, or each matrix of a stack."""
    return _array_matrices(None, lambda: io.BytesIO(data))


def npz_matrices(archive: zipfile.ZipFile) -> list[FoundMatrix]:
    """Return the matrices of all .npy members of an open .npz archive, named after the members.

    The entries are read when a matrix is loaded, so `archive` must stay open. A three-dimensional
    array gives the matrices `name[0]`, `name[1]` and so on, and one that is no matrix gives an item
    that raises when it is loaded. A damaged header raises `InputError` at once, and more than
    `MAX_MATRICES` matrices raise `LimitError`.
    """
    names = [name for name in archive.namelist() if name.endswith(".npy")]
    check_matrix_count(len(names))
    found = []
    for name in names:
        found += _array_matrices(name.removesuffix(".npy"), partial(archive.open, name))
        check_matrix_count(len(found))
    return found


def _array_matrices(name: str | None, opener: Opener) -> list[FoundMatrix]:
    """Return the matrix in one .npy array, or for three dimensions each matrix along the first.

    `opener()` opens the array's bytes as a binary file. Only the header is read now, and a damaged
    one raises `InputError`. `name` is the array's name, or None if it has none; the matrices of a
    stack are called `name[0]`, `name[1]` and so on, and more than `MAX_MATRICES` raise
    `LimitError`. Four dimensions are one matrix of blocks. An array that is no matrix gives one
    item that raises when it is loaded.
    """
    shape, dtype = _read_header(opener)
    what = name or "the array"
    try:
        _check_header(shape, dtype, what)
    except (InputError, LimitError) as error:
        return [faulty_matrix(name, error, shape)]
    array = cache(partial(_read_array, opener))

    def load(index: Any) -> ParsedMatrix:
        return ParsedMatrix(integer_matrix(array()[index], what))

    if len(shape) != 3:
        return [FoundMatrix(name, shape, partial(load, ...))]
    check_matrix_count(shape[0])
    return [FoundMatrix(f"{name or ''}[{k}]", shape[1:], partial(load, k)) for k in range(shape[0])]


def _read_header(opener: Opener) -> tuple[tuple[int, ...], np.dtype[Any]]:
    """Return the shape and the dtype of a .npy array, without reading its entries.

    `opener()` opens the array's bytes as a binary file. A damaged header raises `InputError`.
    """
    with library_errors_as_damage("NumPy"), opener() as file:
        is_first = npy.read_magic(file) == (1, 0)
        read = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, _, dtype = read(file)
    return shape, dtype


def _check_header(shape: tuple[int, ...], dtype: np.dtype[Any], what: str) -> None:
    """Refuse an array that is no matrix of numbers or is too large; `what` names it in errors.

    Raises:
        InputError: It holds neither numbers, booleans nor text, is empty, or does not have 2, 3 or
            4 dimensions.
        LimitError: An axis is longer than `MAX_DIMENSION`, or its bytes pass `MAX_FILE_BYTES`.
    """
    if dtype.hasobject:
        raise InputError(f"{what} holds pickled objects, which are never loaded; save it as CSV")
    if dtype.kind not in "biufcU":
        raise InputError(f"{what} holds {dtype} values, not numbers")
    if len(shape) not in (2, 3, 4) or min(shape) < 1:
        raise InputError(f"{what} has shape {shape}, and is no matrix")
    if max(shape) > MAX_DIMENSION:
        raise too_large_error(what)
    check_bytes(math.prod(shape) * dtype.itemsize, what)


def _read_array(opener: Opener) -> Array:
    with library_errors_as_damage("NumPy"), opener() as file:
        return npy.read_array(file, allow_pickle=False)
