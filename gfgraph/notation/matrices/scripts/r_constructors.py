"""Read R's constructors of matrices, which fill by columns, and what `dput` writes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.found_matrices import ParsedMatrix
from gfgraph.notation.matrices.limits import too_large_error
from gfgraph.notation.matrices.rows import reshape_entries
from gfgraph.notation.matrices.scripts.constants import integer
from gfgraph.notation.matrices.scripts.constructors import MatrixReader, NotAMatrixError
from gfgraph.notation.matrices.scripts.entries import rows_of
from gfgraph.notation.matrices.scripts.syntax import Node, arguments_of, as_text, called


class RMatrixReader(MatrixReader):
    """A reader for one expression of R that may write a matrix out."""

    def _shaping_call(
        self, name: str, given: list[Node], named: dict[str, Node]
    ) -> ParsedMatrix | None:
        """Return the matrix of R's `matrix`, `rbind` or another shaping call, or else None.

        The function `name` has the positional arguments `given` and the keyword arguments `named`.

        Labels from `dimnames` become the matrix's `names`. Arguments that are not understood raise
        `NotAMatrixError`, and faulty entries or a shape that they do not fill raise `InputError`.
        """
        if name in ("rbind", "cbind"):
            return self._bind_vectors(name, given, named)
        if name == "new" and [node.text for node in given] == ["dgCMatrix"]:
            return self._sparse_matrix(named)
        if name in ("matrix", "Matrix"):
            order = ["data", "nrow", "ncol", "byrow", "dimnames"]
        elif name in ("structure", "array"):
            order = ["data", "dim", "dimnames"] if name == "array" else ["data"]
            named = {key.lstrip(".").lower(): value for key, value in named.items()}
        else:
            return super()._shaping_call(name, given, named)
        free = [key for key in order if key not in named]
        named = named | dict(zip(free, given, strict=False))
        if given[len(free) :] or "data" not in named:
            raise NotAMatrixError
        if "class" in named and named["class"].text == "data.frame":
            columns = arguments_of(named["data"]) if called(named["data"]) == "list" else None
            return self._bind_vectors("cbind", *columns) if columns else None
        if named.keys() - {*order, "sparse", "dim", "dimnames"}:
            raise NotAMatrixError
        matrix = self._filled(name, named)
        return replace(matrix, names=_names(named.get("dimnames")) or matrix.names)

    def _filled(self, name: str, named: dict[str, Node]) -> ParsedMatrix:
        """Return the matrix that R's constructor `name` fills, by columns unless `byrow` is set.

        `named` holds every argument under the name of its parameter, the entries under "data".

        `InputError` is raised if `nrow`, `ncol` or `byrow` cannot be worked out, or the entries do
        not fill the shape. `array` and `structure` without a `dim` raise `NotAMatrixError`.
        """
        matrix = self._vector(named["data"])
        if "dim" in named:
            return reshape_entries(matrix, *self._counts([named["dim"]]), by_column=True)
        if name not in ("matrix", "Matrix"):
            raise NotAMatrixError
        if name == "Matrix" and named.keys() <= {"data", "sparse"} and len(matrix.entries) > 1:
            return matrix
        rows, columns = (
            integer(named[k], self.scope) if k in named else 0 for k in ("nrow", "ncol")
        )
        by_row = as_text(named["byrow"]) if "byrow" in named else "FALSE"
        is_truth = by_row in ("T", "TRUE", "F", "FALSE") and by_row not in self.scope
        if rows is None or columns is None or not is_truth:
            raise InputError("give nrow and ncol as numbers and byrow as TRUE or FALSE, each once")
        flat = replace(matrix, entries=matrix.entries.T.reshape(1, -1))
        columns = columns if rows or columns else 1
        return reshape_entries(flat, rows, columns, by_column=by_row[0] == "F")

    def _vector(self, node: Node) -> ParsedMatrix:
        """Return the entries of a list, of an earlier matrix, or of a range such as `1:4`."""
        if node.kind == "binary" and node.text == ":":
            return self._entries([[node]])
        return self.read(node)

    def _bind_vectors(self, name: str, given: list[Node], named: dict[str, Node]) -> ParsedMatrix:
        """Return the matrix that `name`, which is "rbind" or "cbind", makes of its vectors.

        The vectors are either all in `given`, or all in `named`, whose keys then label them.

        Each must be a `c(...)` with entries or a range such as `1:3`, or `NotAMatrixError` is
        raised. Vectors of different lengths raise `InputError`.
        """
        vectors = [*given, *named.values()]
        is_written = all(called(v) == "c" or (v.kind, v.text) == ("binary", ":") for v in vectors)
        if not vectors or not is_written or (given and named):
            raise NotAMatrixError
        rows = [rows_of(v, self.language)[0] if v.kind == "call" else [v] for v in vectors]
        if not all(rows):
            raise NotAMatrixError
        matrix = self._entries(rows)
        entries = matrix.entries if name == "rbind" else matrix.entries.T
        return replace(matrix, entries=entries, names=tuple(named) or None)

    def _sparse_matrix(self, slots: dict[str, Node]) -> ParsedMatrix:
        """Return the full matrix of R's `new("dgCMatrix", ...)`, from its named `slots`.

        They give the rows i (from 0) and the values x of the entries, the start p of each column,
        and the shape Dim. A missing slot raises `NotAMatrixError`, slots that do not fit together
        raise `InputError`, and more than `MAX_DIMENSION` rows or columns raise `LimitError`.
        """
        if not slots.keys() >= {"i", "p", "x", "Dim"}:
            raise NotAMatrixError
        height, width = self._counts([slots["Dim"]])
        if max(height, width) > MAX_DIMENSION:
            raise too_large_error()
        rows, starts, values = (self._slot(slots[key]) for key in "ipx")
        counts = np.diff(starts)
        is_whole = len(counts) == width and starts[0] == 0
        is_whole = is_whole and starts[-1] == len(rows) == len(values)
        if not is_whole or counts.min() < 0 or rows.min() < 0 or rows.max() >= height:
            raise InputError(
                "the slots i, p and x do not make a matrix; dput(as.matrix(A)) instead"
            )
        entries = np.zeros((height, width), dtype=values.dtype)
        entries[rows, np.repeat(np.arange(width), counts)] = values
        return ParsedMatrix(entries, names=_names(slots.get("Dimnames")))

    def _slot(self, node: Node) -> Array:
        """Return the integers of `c(...)`, or a lone value, as a vector."""
        items = rows_of(node, self.language)[0] if called(node) == "c" else None
        return self._entries([items or [node]]).entries.ravel()


def _names(node: Node | None) -> tuple[str, ...] | None:
    """Return the labels of a `dimnames` argument, or None unless rows and columns agree on them."""
    sides = [side for side in node.walk() if called(side) == "c"] if node else []
    labels = {tuple(label.text for label in side.children[1:]) for side in sides}
    return labels.pop() if len(labels) == 1 else None
