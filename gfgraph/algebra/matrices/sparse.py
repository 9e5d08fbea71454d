"""Matrices as lists of their nonzero entries, for as long as that beats dense products."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.core.values.arrays import Array

_LEAST_SIZE = 256
_LARGEST_TABLE = 1_024
# Sorting one term of a sparse product takes as long as this many steps of a dense one.
_TERM_COST = 8_000


class Sparse(NamedTuple):
    """The entries come row by row."""

    gf: Arithmetic
    shape: tuple[int, int]
    rows: Array
    columns: Array
    values: Array

    def dense(self) -> Array:
        matrix = self.gf.zeros(*self.shape)
        matrix[self.rows, self.columns] = self.values
        return matrix

    def any(self) -> bool:
        return bool(len(self.values))

    def times(self, other: Sparse) -> Sparse | None:
        """The product, or None if it has so many terms that a dense one is faster."""
        starts = np.searchsorted(other.rows, np.arange(other.shape[0] + 1))
        counts = np.diff(starts)[self.columns]
        terms, width = int(counts.sum()), other.shape[1]
        if terms > _most_terms(width):
            return None
        left = np.repeat(np.arange(len(counts)), counts)
        right = np.arange(terms) + (starts[self.columns] - counts.cumsum() + counts)[left]
        places = self.rows[left] * width + other.columns[right]
        order = places.argsort(kind="stable")
        places, firsts = np.unique(places[order], return_index=True)
        values = _sums(self.gf, self.values[left[order]], other.values[right[order]], firsts)
        kept = values != 0
        rows, columns = np.divmod(places[kept], width)
        return Sparse(self.gf, (self.shape[0], width), rows, columns, values[kept])

    def iterate(self, vector: Array, steps: int) -> Array:
        """A^steps · vector."""
        rows, firsts = np.unique(self.rows, return_index=True)
        for _ in range(steps):
            image = np.zeros(len(vector), self.values.dtype)
            image[rows] = _sums(self.gf, self.values, vector[self.columns], firsts)
            vector = image
        return self.gf.array(vector)


def sparse_form(gf: Arithmetic, matrix: Array) -> Sparse | None:
    """None unless the matrix is large and nearly all zero."""
    (height, width), field = matrix.shape, gf.field
    if width < _LEAST_SIZE or (field.degree > 1 and field.order > _LARGEST_TABLE):
        return None
    if np.count_nonzero(matrix) > width * width // 64:
        return None
    rows, columns = np.nonzero(matrix)
    values = matrix[rows, columns].astype(object if gf.dtype is object else np.int64)
    return Sparse(gf, (height, width), rows, columns, values)


def _most_terms(size: int) -> int:
    return size**3 // _TERM_COST


def _sums(gf: Arithmetic, a: Array, b: Array, firsts: Array) -> Array:
    """The sum of the products a_i b_i, over each run that starts at one of `firsts`."""
    prime = gf.field.characteristic
    if gf.field.degree == 1:
        return np.add.reduceat(a * b % prime, firsts) % prime
    products, places = _products(gf)[a, b], (prime**i for i in range(gf.field.degree))
    digits = [np.add.reduceat(products // at % prime, firsts) % prime * at for at in places]
    return np.sum(digits, axis=0)


@lru_cache(maxsize=2)
def _products(gf: Arithmetic) -> Array:
    elements = gf.array([range(gf.field.order)])
    return gf.multiply(elements.T, elements).astype(np.int64)
