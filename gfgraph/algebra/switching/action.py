"""The modes as maps of a subspace, or of a quotient of one. Vectors are rows throughout."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.matrices.subspaces import annihilator, closure
from gfgraph.core.values.arrays import Array

Word = tuple[int, ...]
"""Modes, in the order in which they act."""


@dataclass(frozen=True, eq=False)
class ModeAction:
    """The modes as linear maps of a subspace or quotient of the whole space.

    Mode k takes the row y to y · steps[k], and y stands for the vector y · lift of the whole space.
    """

    gf: Arithmetic
    steps: list[Array]
    lift: Array

    @property
    def dimension(self) -> int:
        """The dimension of the subspace or quotient."""
        return len(self.lift)

    def product(self, word: Word) -> Array:
        """Return the matrix of the word's modes, acting one after the other on rows."""
        return reduce(self.gf.multiply, (self.steps[mode] for mode in word))

    def within(self, space: Echelon) -> ModeAction:
        """Return the action on a subspace that every mode keeps."""
        steps = [self.gf.multiply(space.rows, step[:, space.pivots]) for step in self.steps]
        return ModeAction(self.gf, steps, self.gf.multiply(space.rows, self.lift))

    def modulo(self, equations: Echelon) -> ModeAction:
        """Return the action modulo the solutions of the equations, which every mode must keep."""
        steps = [self.gf.multiply(step[equations.pivots], equations.rows.T) for step in self.steps]
        return ModeAction(self.gf, steps, self.lift[equations.pivots])

    def staying_equations(self, tests: Array) -> Echelon:
        """Return the equations of the rows y whose vector x has x · tests = 0 after any modes.

        y is in this action's coordinates, and x = y · lift. `tests` has one row for each coordinate
        of the whole space, and one column for each test. The tests must also hold before any mode
        acts. The result is a reduced echelon form, each of whose rows r asks for r · y = 0.
        """
        rows = self.gf.multiply(self.lift, tests).T
        return closure(self.gf, rows, [step.T for step in self.steps])

    def reachable_spans(self) -> Iterator[Echelon]:
        """Yield V_0, V_1, ..., where V_t is the span of all that any t modes make of any vector.

        V_0 is the action's whole space, and each is a reduced echelon basis of rows in the action's
        coordinates. Each is smaller than the one before, and the last equals all that would follow.
        """
        gf, size = self.gf, self.dimension
        step, before = gf.multiplier(np.hstack(self.steps)), size + 1
        space = Echelon(gf.identity(size), list(range(size)))
        while len(space.pivots) < before:
            yield space
            before, space = len(space.pivots), gf.echelon(step(space.rows).reshape(-1, size))


def span(gf: Arithmetic, parts: Iterable[Array]) -> Echelon:
    """Return the echelon form of all the rows of the matrices in `parts`."""
    return gf.echelon(np.concatenate(list(parts)))


def kernel(gf: Arithmetic, matrix: Array) -> Array:
    """Return a basis of the rows y with y · matrix = 0."""
    return annihilator(gf, gf.echelon(matrix.T))


def kernel_within(gf: Arithmetic, rows: Array, tests: Array) -> Array:
    """Return a basis of the y with y · tests = 0 in the span of the independent `rows`."""
    results = gf.multiply(rows, tests)
    return gf.multiply(kernel(gf, results), rows) if results.any() else rows


def subspace_key(space: Echelon) -> Hashable:
    """Return a hashable key that is equal just for equal subspaces of one space."""
    return tuple(space.rows.flat) if space.rows.dtype == object else space.rows.tobytes()
