"""The squares A, A², A⁴, ... of one matrix, each computed when first needed."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, RingArithmetic
from gfgraph.algebra.matrices.sparse import SparseMatrix, coordinate_groups, sparse_form
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array

T = TypeVar("T")

LARGE_DIMENSION = 256
"""From here on the squares take time worth reporting, and worth avoiding."""
_BLOCKS = 16


class MatrixPowers:
    """The squares of a matrix A. Those of a sparse one are kept sparse until they fill up.

    Args:
        gf: The arithmetic of its entries.
        matrix: A, of size N.
        transient: A bound on the steps that any vector takes to a cycle. None means N, which
            holds over a field.
    """

    def __init__(self, gf: RingArithmetic, matrix: Array, transient: int | None = None) -> None:
        self._gf, self._matrix = gf, matrix
        self.last_level = ((transient or len(matrix)) - 1).bit_length()
        """The least s for which 2^s steps outlast every transient."""
        self._squares = {0: matrix}
        self._sparse_squares: dict[int, SparseMatrix | None] = {}

    @cached_property
    def sparse(self) -> SparseMatrix | None:
        """A in sparse form, or None unless it is large, sparse and over a field."""
        return sparse_form(self._gf, self._matrix) if isinstance(self._gf, Arithmetic) else None

    def _sparse_square(self, level: int) -> SparseMatrix | None:
        """Return the matrix to the power 2^level in sparse form, for a level of 0 or more.

        It is None if the matrix has no sparse form, or if dense products are faster by that level.
        """
        if not level:
            return self.sparse
        if level not in self._sparse_squares:
            root = self._sparse_square(level - 1)
            self._sparse_squares[level] = root and root.times(root)
        return self._sparse_squares[level]

    @property
    def dense_levels(self) -> range:
        """The range of the k for which to take A^(2^k) as a dense matrix, where A is this matrix.

        It starts at the last k that sparse products reach, or at 0, and ends with `last_level`, the
        least k for which 2^k steps are sure to bring every vector to a cycle.
        """
        first = 0
        while first < self.last_level and self._sparse_square(first + 1):
            first += 1
        return range(first, self.last_level + 1)

    def square(self, level: int) -> Array:
        """Return A^(2^level) as a dense matrix, which the caller must not change."""
        squares = self._squares
        if level not in squares:
            if self.sparse and (sparse := self._sparse_square(level)):
                squares[level] = sparse.dense()
            else:
                root, earlier = self.square(level - 1), squares.get(level - 2)
                worth_comparing = len(root) > 32 or level > 5
                settled = worth_comparing and earlier is not None and np.array_equal(root, earlier)
                squares[level] = root if settled else self._squared(root)
        return squares[level]

    @cached_property
    def _groups(self) -> list[list[int]]:
        assert self.sparse
        return coordinate_groups(self.sparse)

    def _squared(self, power: Array) -> Array:
        """Return the square of a power of A, which is given as a dense matrix.

        Along a sparse tree or path, neighbouring rows use the same few columns, even in a power
        that has filled up. So each block of such rows is multiplied without the other columns.
        """
        gf = self._gf
        if not self.sparse:
            return gf.multiply(power, power)
        blocks, nonzero = np.array_split(np.concatenate(self._groups), _BLOCKS), power != 0
        used = [np.flatnonzero(nonzero[rows].any(axis=0)) for rows in blocks]
        if sum(map(len, used)) > _BLOCKS * len(power) // 2:
            return gf.multiply(power, power)
        square = np.zeros_like(power)
        for rows, inner in zip(blocks, used, strict=True):
            columns = np.flatnonzero(nonzero[inner].any(axis=0))
            left, right = power[rows].take(inner, 1), power[inner].take(columns, 1)
            square[np.ix_(rows, columns)] = gf.multiply(left, right)
        return square

    @cached_property
    def stable(self) -> Array:
        """A power of the matrix so high that its columns span just the vectors on cycles.

        The exponent is 2^`last_level`. The array is dense and shared, so it must not be changed.
        """
        if len(self._matrix) >= LARGE_DIMENSION:
            with progress_task("Powers of A", len(self.dense_levels)) as advance:
                for level in self.dense_levels:
                    self.square(level)
                    advance(1)
        return self.square(self.last_level)

    def vanishing_time(self, equations: Array) -> int:
        """Return the least t with equations · A^t = 0, given that there is one.

        `equations` is a matrix with as many columns as A. CrossCheckError is raised if there is no
        such t.
        """
        if not equations.any():
            return 0
        rows = (self.sparse and sparse_form(self.sparse.gf, equations)) or equations
        return self._search(rows, self._times_square, lambda image: image.any())[0] + 1

    def last_time(self, columns: Array, holds: Callable[[Array], object]) -> tuple[int, Array]:
        """Return the last t ≥ 0 at which `holds(A^t · columns)` is true, and A^t · columns.

        A is this object's matrix, and `columns` a matrix with as many rows. `holds` must stay false
        once it is, and be false by the time all columns are on cycles, or CrossCheckError may be
        raised. If it is never true, the result is `(0, columns)`.
        """
        return self._search(columns, lambda c, k: self._gf.multiply(self.square(k), c), holds)

    def _search(
        self, value: T, advance: Callable[[T, int], T], holds: Callable[[T], object]
    ) -> tuple[int, T]:
        """Return the last time at which `holds(value)`, and the value then, by binary search.

        `advance(value, level)` returns the value 2^level steps later.

        `holds` must stay false once it is. If it is false after one step, the result is `(0,
        value)`. CrossCheckError is raised if it still holds after every transient has ended.
        """
        time = level = 0
        while holds(later := advance(value, level)):
            value, time, level = later, time + 2**level, level + 1
            if level > self.last_level:
                raise CrossCheckError("the verdict and the time contradict each other: a bug")
        for lower in reversed(range(level)):
            if holds(later := advance(value, lower)):
                value, time = later, time + 2**lower
        return time, value

    def _times_square(self, rows: Array | SparseMatrix, level: int) -> Array | SparseMatrix:
        """Return rows · A^(2^level) for this object's matrix A, perhaps without some zero rows.

        `rows` is a matrix with as many columns as A. The result is sparse only if `rows` is, and a
        sparse product is faster.
        """
        if isinstance(rows, SparseMatrix):
            if (square := self._sparse_square(level)) and (product := rows.times(square)):
                return product
            rows = rows.dense()
        if self.sparse:  # rows die one by one along a chain
            rows = rows[rows.any(axis=1)]
        return self._gf.multiply(rows, self.square(level))
