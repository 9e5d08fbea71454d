"""The squares A, A², A⁴, ... of one matrix, each computed when first needed."""

from __future__ import annotations

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.matrices.sparse import Sparse, sparse_form
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import task
from gfgraph.core.values.arrays import Array

LARGE_DIMENSION = 256
"""From here on the squares take time worth reporting, and worth avoiding."""


class Powers:
    """The squares of a sparse matrix are kept sparse until they fill up."""

    def __init__(self, gf: Arithmetic, matrix: Array) -> None:
        self._gf, self._matrix = gf, matrix
        self.last_level = (len(matrix) - 1).bit_length()
        """The least s with 2^s ≥ N."""
        self._squares = {0: matrix}

    @cached_property
    def sparse(self) -> Sparse | None:
        """A itself, if it is large and sparse."""
        return sparse_form(self._gf, self._matrix)

    @cached_property
    def _sparse_squares(self) -> list[Sparse]:
        squares: list[Sparse] = []
        square = self.sparse
        while square is not None and len(squares) <= self.last_level:
            squares.append(square)
            square = square.times(square)
        return squares

    @property
    def dense_levels(self) -> range:
        """From the last level that needs no dense product, to the last of all."""
        return range(max(len(self._sparse_squares) - 1, 0), self.last_level + 1)

    def square(self, level: int) -> Array:
        """A^(2^level)."""
        squares = self._squares
        if level not in squares:
            if level < len(self._sparse_squares):
                squares[level] = self._sparse_squares[level].dense()
            else:
                root, earlier = self.square(level - 1), squares.get(level - 2)
                settled = len(root) > 32 and earlier is not None and np.array_equal(root, earlier)
                squares[level] = root if settled else self._gf.multiply(root, root)
        return squares[level]

    @cached_property
    def stable(self) -> Array:
        """A^t for some t ≥ N. Its image is C_A."""
        if len(self._matrix) >= LARGE_DIMENSION:
            with task("Powers of A", len(self.dense_levels)) as advance:
                for level in self.dense_levels:
                    self.square(level)
                    advance(1)
        return self.square(self.last_level)

    def vanishing_time(self, equations: Array) -> int:
        """The least t with equations · A^t = 0, given that equations · A^N = 0."""
        if not equations.any():
            return 0
        rows = (self.sparse and sparse_form(self._gf, equations)) or equations
        survived = level = 0
        while (image := self._times_square(rows, level)).any():
            rows, survived, level = image, survived + 2**level, level + 1
            if level > self.last_level:
                raise CrossCheckError("the verdict and the time contradict each other: a bug")
        for lower in reversed(range(level)):
            if (image := self._times_square(rows, lower)).any():
                rows, survived = image, survived + 2**lower
        return survived + 1

    def _times_square(self, rows: Array | Sparse, level: int) -> Array | Sparse:
        if isinstance(rows, Sparse):
            squares = self._sparse_squares
            if level < len(squares) and (product := rows.times(squares[level])):
                return product
            rows = rows.dense()
        if self.sparse:  # rows die one by one along a chain
            rows = rows[rows.any(axis=1)]
        return self._gf.multiply(rows, self.square(level))
