"""Matrices as lists of their nonzero entries, for as long as that beats dense products."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.backends.work import announce_work
from gfgraph.algebra.matrices.strong_components import strong_components
from gfgraph.core.values.arrays import Array

_LEAST_SIZE = 256
_LARGEST_TABLE = 1_024
# Sorting one term of a sparse product takes as long as this many steps of a dense one.
_TERM_COST = 8_000


class SparseMatrix(NamedTuple):
    """A matrix over a field in which entry (rows[i], columns[i]) is values[i], sorted by row."""

    gf: Arithmetic
    shape: tuple[int, int]
    rows: Array
    columns: Array
    values: Array

    def dense(self) -> Array:
        """Return the matrix as an ordinary array."""
        matrix = self.gf.zeros(*self.shape)
        matrix[self.rows, self.columns] = self.values
        return matrix

    def any(self) -> bool:
        """Return whether some entry is not zero."""
        return bool(len(self.values))

    def row_bounds(self) -> Array:
        """Return the place at which each row's entries begin, and last the number of entries."""
        return np.searchsorted(self.rows, np.arange(self.shape[0] + 1))

    def times(self, other: SparseMatrix) -> SparseMatrix | None:
        """Return the product self · other, or None if a dense product would be faster.

        That is when it takes more than min(w³ / 8,000, w² / 8) products of entries, where w is the
        number of columns of `other`.
        """
        starts = other.row_bounds()
        counts = np.diff(starts)[self.columns]
        terms, width = int(counts.sum()), other.shape[1]
        if terms > min(width**3 // _TERM_COST, width**2 // 8):  # time, and memory
            return None
        left = np.repeat(np.arange(len(counts)), counts)
        right = np.arange(terms) + (starts[self.columns] - counts.cumsum() + counts)[left]
        places = self.rows[left] * width + other.columns[right]
        order = places.argsort(kind="stable")
        places, firsts = np.unique(places[order], return_index=True)
        a, b = self.values[left[order]], other.values[right[order]]
        values = _sums_of_products(self.gf, a, b, np.append(firsts, terms))
        kept = values != 0
        rows, columns = np.divmod(places[kept], width)
        return SparseMatrix(self.gf, (self.shape[0], width), rows, columns, values[kept])

    def stepper(self) -> Callable[[Array], Array]:
        """Return the function V -> V Aᵀ for this square matrix A, which takes each row v to A v.

        V and the result are dense two-dimensional arrays of field elements, of the same shape.
        """
        bounds = self.row_bounds()

        def step(vectors: Array) -> Array:
            announce_work(0, len(vectors) * len(self.values))
            images = np.empty_like(vectors)
            for image, vector in zip(images, vectors, strict=True):
                image[:] = _sums_of_products(self.gf, self.values, vector[self.columns], bounds)
            return images

        return step


def sparse_form(gf: Arithmetic, matrix: Array) -> SparseMatrix | None:
    """Return the matrix in sparse form, or None unless it is large and nearly all zero.

    That means at least 256 columns, and at most columns² / 64 entries that are not zero. The result
    is also None over GF(p^k) with k > 1 and more than 1,024 elements.
    """
    (height, width), field = matrix.shape, gf.field
    if width < _LEAST_SIZE or (field.degree > 1 and field.order > _LARGEST_TABLE):
        return None
    nonzero = matrix != 0
    if np.count_nonzero(nonzero) > width * width // 64:
        return None
    rows, columns = np.divmod(np.flatnonzero(nonzero), width)
    values = matrix[rows, columns].astype(object if gf.dtype is object else np.int64)
    return SparseMatrix(gf, (height, width), rows, columns, values)


def coordinate_groups(matrix: SparseMatrix) -> list[list[int]]:
    """Return the strong components of a square matrix's graph, each a list of coordinates from 0.

    Coordinate i depends on j if entry (i, j) is not zero. Each group comes after those on which it
    depends, so the matrix is block triangular in them. The search goes from each j to the i that
    depend on it, which keeps the branches of a tree together.
    """
    listeners: list[list[int]] = [[] for _ in range(matrix.shape[0])]
    for row, column in zip(matrix.rows.tolist(), matrix.columns.tolist(), strict=True):
        listeners[column].append(row)
    return strong_components(listeners)[::-1]


def _sums_of_products(gf: Arithmetic, a: Array, b: Array, bounds: Array) -> Array:
    """Return Σ a[i] b[i] over each run of indices from one entry of `bounds` up to the next.

    `a` and `b` are vectors of field elements. A run may be empty.

    `bounds` is a vector of indices from 0 that never fall, and the result is a vector of elements
    with one entry fewer.
    """
    prime = gf.field.characteristic

    def sums(terms: Array) -> Array:
        totals = np.concatenate([[0], terms.cumsum()])[bounds]
        return (totals[1:] - totals[:-1]) % prime

    if gf.field.degree == 1:
        return sums(a * b if prime < 2**16 else a * b % prime)  # no sum may overflow
    products, places = _multiplication_table(gf)[a, b], (prime**i for i in range(gf.field.degree))
    return np.sum([sums(products // at % prime) * at for at in places], axis=0)


@lru_cache(maxsize=2)
def _multiplication_table(gf: Arithmetic) -> Array:
    """Return the multiplication table of a small field."""
    elements = gf.array([range(gf.field.order)])
    return gf.multiply(elements.T, elements).astype(np.int64)
