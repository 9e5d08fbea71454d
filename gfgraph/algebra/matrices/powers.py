"""The squares A, A², A⁴, ... of one matrix, each computed when first needed."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import task
from gfgraph.core.values.arrays import Array

LARGE_DIMENSION = 256
"""From here on the squares take time worth reporting, and worth avoiding."""


class Powers:
    def __init__(self, gf: Arithmetic, matrix: Array) -> None:
        self._gf = gf
        self._squares = [matrix]
        self.last_level = (len(matrix) - 1).bit_length()
        """The least s with 2^s ≥ N."""

    def square(self, level: int) -> Array:
        """A^(2^level)."""
        squares = self._squares
        while len(squares) <= level:
            if len(squares) > 1 and len(squares[0]) > 32 and self._is_settled():
                squares.append(squares[-1])
            else:
                squares.append(self._gf.multiply(squares[-1], squares[-1]))
        return squares[level]

    def _is_settled(self) -> bool:
        return np.array_equal(self._squares[-1], self._squares[-2])

    def __iter__(self) -> Iterator[Array]:
        return map(self.square, range(self.last_level + 1))

    @cached_property
    def stable(self) -> Array:
        """A^t for some t ≥ N. Its image is C_A."""
        if len(self._squares[0]) >= LARGE_DIMENSION:
            with task("Powers of A", self.last_level + 1) as advance:
                for _ in self:
                    advance(1)
        return self.square(self.last_level)

    def vanishing_time(self, rows: Array) -> int:
        """The least t with rows · A^t = 0, given that rows · A^N = 0."""
        if not rows.any():
            return 0
        survived = level = 0
        while (image := self._gf.multiply(rows, self.square(level))).any():
            rows, survived, level = image, survived + 2**level, level + 1
            if level > self.last_level:
                raise CrossCheckError("the verdict and the time contradict each other: a bug")
        for lower in reversed(range(level)):
            if (image := self._gf.multiply(rows, self.square(lower))).any():
                rows, survived = image, survived + 2**lower
        return survived + 1
