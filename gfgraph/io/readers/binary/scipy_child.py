"""The process that `scipy_files` starts: a file comes in, and a plain .npz goes out."""

from __future__ import annotations

import io
import json
import math
import re
import sys
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse
from numpy.lib import format as npy

from gfgraph.core.children import bound_memory
from gfgraph.core.errors import GFGraphError, InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.io.readers.binary.damage import library_reading
from gfgraph.io.readers.binary.scipy_files import KINDS
from gfgraph.io.readers.limits import MAX_FILE_BYTES, check_bytes, check_matrix_count, too_large
from gfgraph.io.readers.text.numbers import Numbers

_NUMERIC = re.compile("double|single|logical|sparse|u?int[0-9]+")

Variable = tuple[str, tuple[int, ...], Callable[[], Any]]


def main(kind: str) -> None:
    data, output = sys.stdin.buffer.read(), io.BytesIO()
    bound_memory(4 * MAX_FILE_BYTES)
    refused: list[Any] = []
    with zipfile.ZipFile(output, "w") as archive:
        try:
            with library_reading(KINDS[kind]):
                variables = list(_READERS[kind](data))
            check_matrix_count(len(variables))
        except GFGraphError as error:
            variables, refused = [], [[None, None, isinstance(error, LimitError), str(error)]]
        for name, shape, load in variables:
            try:
                with library_reading(KINDS[kind]):
                    _store(archive, (name, shape, load), output.tell())
            except GFGraphError as error:
                refused.append([name, shape, isinstance(error, LimitError), str(error)])
        archive.writestr("refused.json", json.dumps(refused, default=int))
    sys.stdout.buffer.write(output.getbuffer())


def _store(archive: zipfile.ZipFile, variable: Variable, used: int) -> None:
    name, shape, load = variable
    if max(shape, default=0) > MAX_DIMENSION:
        raise too_large(name)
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


def _workspace(data: bytes) -> Iterator[Variable]:
    def load(name: str) -> Any:
        return scipy.io.loadmat(io.BytesIO(data), variable_names=[name])[name]

    for name, shape, kind in scipy.io.whosmat(io.BytesIO(data)):
        if _NUMERIC.fullmatch(kind) and not name.startswith("__"):
            yield name, shape, partial(load, name)
        elif kind in ("struct", "cell"):  # it may hold the matrix that is meant, so it is listed
            yield name, shape, partial(_refuse_container, name, kind)


def _refuse_container(name: str, kind: str) -> None:
    raise InputError(f"{name} is a {kind} array; save the matrix as a variable of its own")


def _market(data: bytes) -> Iterator[Variable]:
    data = data.lstrip(b"\xef\xbb\xbf \r\n").rstrip() + b"\n"
    rows, columns, count, layout, field, _ = scipy.io.mminfo(io.BytesIO(data))

    def load() -> Any:
        if count > rows * columns:
            raise InputError(f"the header declares {count:,} entries for {rows} x {columns} places")
        _check_market_lines(data, layout, field)
        matrix = scipy.io.mmread(io.BytesIO(data))
        if layout == "coordinate":
            _refuse_repeats(matrix)
        return matrix

    yield "matrix", (rows, columns), load


def _check_market_lines(data: bytes, layout: str, field: str) -> None:
    """SciPy reads as much of a line as makes sense, so `1.5` would become the integer 1."""
    real = rb"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
    values = {"pattern": [], "real": [real], "double": [real], "complex": [real, real]}
    cells = [rb"[0-9]+"] * (2 * (layout == "coordinate")) + values.get(field, [rb"[-+]?[0-9]+"])
    size_line = re.search(rb"(?m)^[ \t]*[0-9].*", data)
    other = re.compile(rb"\n(?![ \t]*(?:" + rb"[ \t]+".join(cells) + rb"[ \t]*)?\r?(?:\n|\Z))")
    bad = other.search(data, size_line.end() if size_line else 0)
    if bad:
        line = data.count(b"\n", 0, bad.end()) + 1
        raise InputError(f"line {line} is not an entry of the declared kind, {layout} {field}")
    if field in ("real", "double"):
        _refuse_rounded(data, size_line.end() if size_line else 0)


def _refuse_rounded(data: bytes, start: int) -> None:
    """Hold floats to the rule for text. SciPy's `1.2E2` is its shortest exact form of 120."""
    numbers = Numbers()
    for cell in re.compile(rb"(?<!\S)[-+0-9]*+[.eE]\S*").finditer(data, start):
        try:
            if not re.search(rb"E[0-9]", cell[0]):
                numbers[cell[0].decode()]
        except InputError as error:
            line = data.count(b"\n", 0, cell.start()) + 1
            raise InputError(f"line {line}: {error}") from None


def _refuse_repeats(matrix: Any) -> None:
    places = np.sort(matrix.row.astype(np.int64) * matrix.shape[1] + matrix.col)
    for place in places[1:][places[1:] == places[:-1]][:1]:
        row, column = divmod(int(place), matrix.shape[1])
        raise InputError(f"row {row + 1}, column {column + 1} is listed twice; keep one value")


def _sparse_npz(data: bytes) -> Iterator[Variable]:
    matrix = scipy.sparse.load_npz(io.BytesIO(data))
    yield "matrix", matrix.shape, lambda: matrix


_READERS = {"mat": _workspace, "mtx": _market, "npz": _sparse_npz}
