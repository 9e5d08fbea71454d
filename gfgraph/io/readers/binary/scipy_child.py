"""The child process in which SciPy reads a file: the file comes in, and a plain .npz goes out."""

from __future__ import annotations

import io
import json
import math
import re
import sys
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.lib import format as npy

from gfgraph.core.child_processes import limit_memory
from gfgraph.core.errors import GFGraphError, InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.io.readers.binary.corrupt_files import library_errors_as_damage
from gfgraph.io.readers.binary.scipy_files import KINDS
from gfgraph.notation.matrices.limits import (
    MAX_FILE_BYTES,
    check_bytes,
    check_matrix_count,
    too_large_error,
)

_NUMERIC = re.compile("double|single|logical|sparse|u?int[0-9]+")

Variable = tuple[str, tuple[int, ...], Callable[[], Any]]
"""The name and the shape of a variable, and a function that loads its value."""


def main(kind: str) -> None:
    """Convert the file on standard input to a plain .npz on standard output.

    `kind` is "mat" for MATLAB or "npz" for a sparse matrix. The archive's extra member
    `refused.json` lists `[name, shape, is_limit, message]` for each variable that was not
    converted. `is_limit` tells a `LimitError` from an `InputError`, and the name and shape are null
    if the whole file is refused. It limits the process's memory, so it is only for a child process.
    """
    data, output = sys.stdin.buffer.read(), io.BytesIO()
    limit_memory(4 * MAX_FILE_BYTES)
    refused: list[Any] = []
    with zipfile.ZipFile(output, "w") as archive:
        try:
            with library_errors_as_damage(KINDS[kind]):
                variables = list(_READERS[kind](data))
            check_matrix_count(len(variables))
        except GFGraphError as error:
            variables, refused = [], [[None, None, isinstance(error, LimitError), str(error)]]
        for name, shape, load in variables:
            try:
                with library_errors_as_damage(KINDS[kind]):
                    _store_variable(archive, (name, shape, load), output.tell())
            except GFGraphError as error:
                refused.append([name, shape, isinstance(error, LimitError), str(error)])
        archive.writestr("refused.json", json.dumps(refused, default=int))
    sys.stdout.buffer.write(output.getbuffer())


def _store_variable(archive: zipfile.ZipFile, variable: Variable, used: int) -> None:
    """Load a variable and add it to `archive` as a dense NAME.npy.

    `variable` is its name, its shape and a function that loads it. An array of three dimensions
    gets its last axis first, and more than three dimensions raise `InputError`. `used` is the
    number of bytes written so far. If the variable would take that past `MAX_FILE_BYTES`, at 8
    bytes an entry, or an axis is longer than `MAX_DIMENSION`, `LimitError` is raised before it is
    loaded.
    """
    name, shape, load = variable
    if max(shape, default=0) > MAX_DIMENSION:
        raise too_large_error(name)
    check_bytes(used + 8 * math.prod(shape), "the unpacked file")
    array = load()
    if scipy.sparse.issparse(array):
        if hasattr(array, "check_format"):
            array.check_format(full_check=True)  # toarray trusts the indices
        array = array.toarray()
    if array.ndim == 3:
        array = np.moveaxis(array, 2, 0)  # MATLAB stacks matrices along the last axis
    if array.ndim > 3:
        raise InputError(f"{name} has {array.ndim} dimensions, and is no matrix")
    with archive.open(f"{name}.npy", "w") as file:
        npy.write_array(file, array, allow_pickle=False)


def _matlab_variables(data: bytes) -> Iterator[Variable]:
    """Yield the variables in the bytes of a .mat file that are, or might hold, a matrix.

    Each is its name, its shape and a function that loads its value. Loading a struct, a cell array
    or an object raises an `InputError` that says what to do.
    """

    def load(name: str) -> Any:
        return scipy.io.loadmat(io.BytesIO(data), variable_names=[name])[name]

    for name, shape, kind in _list_variables(data):
        if _NUMERIC.fullmatch(kind) and not name.startswith("__"):
            yield name, shape, partial(load, name)
        elif kind in ("struct", "cell", "MATLAB object"):  # it may hold the matrix that is meant
            yield name, shape, partial(_refuse_container, name, kind)


def _list_variables(data: bytes) -> Iterator[tuple[str, tuple[int, ...], str]]:
    """Yield the name, the shape and the MATLAB class of each variable in the bytes of a .mat file.

    `whosmat` fails on an object such as a string or a table, so the file is then listed one
    variable at a time, and such an object has the class "MATLAB object" and the shape (1, 1).
    SciPy's errors on a damaged file pass unchanged.
    """
    with suppress(TypeError):
        yield from scipy.io.whosmat(io.BytesIO(data))
        return
    for _, file in scipy.io.matlab.varmats_from_mat(io.BytesIO(data)):
        try:
            yield from scipy.io.whosmat(file)
        except TypeError:
            name, value = scipy.io.loadmat(file).popitem()
            if not isinstance(value, scipy.io.matlab.MatlabOpaque):
                raise
            yield value["s0"][0].decode() if name == "None" else name, (1, 1), "MATLAB object"


def _refuse_container(name: str, kind: str) -> None:
    raise InputError(f"{name} is a {kind} array; save the matrix as a variable of its own")


def _sparse_npz(data: bytes) -> Iterator[Variable]:
    matrix = scipy.sparse.load_npz(io.BytesIO(data))
    yield "matrix", matrix.shape, lambda: matrix


_READERS = {"mat": _matlab_variables, "npz": _sparse_npz}
