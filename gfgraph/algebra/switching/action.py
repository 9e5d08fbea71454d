"""The modes as maps of a subspace, or of a quotient of one. Vectors are rows throughout."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.matrices.subspaces import annihilator, closure
from gfgraph.core.values.arrays import Array

Word = tuple[int, ...]
"""Modes, in the order in which they act."""


@dataclass(frozen=True, eq=False)
class Action:
    """Mode k takes y to y · steps[k], and y stands for the vector y · lift of the whole space."""

    gf: Arithmetic
    steps: list[Array]
    lift: Array

    @property
    def dimension(self) -> int:
        return len(self.lift)

    def product(self, word: Word) -> Array:
        return reduce(self.gf.multiply, (self.steps[mode] for mode in word))

    def within(self, space: Echelon) -> Action:
        """The action on a subspace that every mode keeps."""
        steps = [self.gf.multiply(space.rows, step[:, space.pivots]) for step in self.steps]
        return Action(self.gf, steps, self.gf.multiply(space.rows, self.lift))

    def modulo(self, equations: Echelon) -> Action:
        """The action modulo the solutions of the equations, which every mode must keep."""
        steps = [self.gf.multiply(step[equations.pivots], equations.rows.T) for step in self.steps]
        return Action(self.gf, steps, self.lift[equations.pivots])

    def staying_equations(self, tests: Array) -> Echelon:
        """Those of the vectors x with x · tests = 0 now and after any sequence of modes."""
        rows = self.gf.multiply(self.lift, tests).T
        return closure(self.gf, rows, [step.T for step in self.steps])


def span(gf: Arithmetic, parts: Iterable[Array]) -> Echelon:
    return gf.echelon(np.concatenate(list(parts)))


def kernel(gf: Arithmetic, matrix: Array) -> Array:
    """A basis of the rows y with y · matrix = 0."""
    return annihilator(gf, gf.echelon(matrix.T))


def passing(gf: Arithmetic, rows: Array, tests: Array) -> Array:
    """A basis of the y in the span of these independent rows with y · tests = 0."""
    results = gf.multiply(rows, tests)
    return gf.multiply(kernel(gf, results), rows) if results.any() else rows


def key_of(space: Echelon) -> Hashable:
    """Equal just for equal subspaces of one space."""
    return tuple(space.rows.flat) if space.rows.dtype == object else space.rows.tobytes()
