"""One matrix or a periodic sequence of them, over a field or Z/n, taken a round at a time.

A round is one step, or under periodic switching one whole period. All that is here needs only
matrix products. Vectors are columns, with the extra first coordinate of `homogeneous` if the
system has an offset or a formation.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from gfgraph.algebra.backends.arithmetic import RingArithmetic
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.backends.work import FREE_WORK, WorkLimit, announce_work, budgeted
from gfgraph.algebra.linear.homogeneous import map_modes, shift_of, step_matrices
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.matrices.powers import LARGE_DIMENSION, MatrixPowers
from gfgraph.core.errors import LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import Field
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import MatrixSystem

MAX_PHASES = 10_000


def arithmetic_of(system: MatrixSystem) -> RingArithmetic:
    """Return the arithmetic of the system's field or ring; LimitError if it is too large."""
    if isinstance(system.field, Field):
        return arithmetic_for(system.field, system.dimension)
    from gfgraph.algebra.rings.residues import modular_arithmetic

    return modular_arithmetic(system.field.order, system.dimension)


def most_phases(system: MatrixSystem) -> int:
    """Return the length of the longest sequence of the system's modes that the algebra takes."""
    return max(1, min(MAX_PHASES, arithmetic_of(system).most_stored(system.dimension)))


class Rounds:
    """The matrices of a system's steps and rounds, and what follows from their products.

    Args:
        system: It must be periodic, or have one matrix.
        budget: The seconds for each value. The products of one matrix are never cut short,
            since the limit on its size bounds them.

    Raises:
        LimitError: The matrices are too large, or the sequence is too long.
    """

    def __init__(self, system: MatrixSystem, budget: float) -> None:
        self.arithmetic = arithmetic_of(system)
        if system.periodic and system.phases > (limit := most_phases(system)):
            raise LimitError(
                f"the sequence has {system.phases:,} modes, and the limit for matrices of this "
                f"size is {limit:,}; use a shorter sequence"
            )
        self._system, self.shift = system, shift_of(system)
        self.size = system.dimension + self.shift
        self.modes = step_matrices(self.arithmetic, system)
        """Entry j is the matrix of the step from phase j."""
        self.sync_set = sync_set(self.arithmetic, system.agreement, self.shift)
        free_work = FREE_WORK if system.periodic else math.inf
        self.work_limit = WorkLimit(budget, system.states, free_work)

    @cached_property
    def _steps(self) -> list[Callable[[Array], Array]]:
        """For each phase, the function that takes columns one step on."""
        return map_modes(partial(_left_multiplier, self.arithmetic), self.modes)

    def through_phases(self, columns: Array, first: int = 0) -> Iterator[Array]:
        """Yield the columns, which are at phase `first`, and their images at each later phase."""
        yield columns
        for step in self._steps[first:-1]:
            yield (columns := step(columns))

    @budgeted("the product of the modes was not found")
    def matrix(self) -> Array:
        """The matrix of one round from phase 0."""
        if len(self.modes) == 1:
            return self.modes[0]
        return self._steps[-1](deque(self.through_phases(self.modes[0], 1), maxlen=1)[0])

    @cached_property
    def powers(self) -> MatrixPowers:
        """The squares of `matrix`, up to one that outlasts every transient."""
        transient = self.arithmetic.longest_transient(self._system.dimension, self.shift)
        return MatrixPowers(self.arithmetic, self.matrix, transient)

    @budgeted("the cyclic states were not found")
    def stable(self) -> Array:
        """A power of `matrix` that maps all vectors onto the cyclic ones of phase 0."""
        return self.powers.stable

    def synchronized_from(self, columns: Array) -> int:
        """Return the least step from which the agents agree for ever on the columns' span.

        `columns` is a matrix whose columns are vectors at phase 0, with an extra first coordinate
        if there is an offset or a formation. The matrix of one whole period of the modes must map
        their span into itself, and the agents must agree all along every cycle that starts in it.
        The result counts single steps, not periods.
        """

        def apart(columns: Array) -> Iterator[int]:
            images = enumerate(self.through_phases(columns), 1)
            return (steps for steps, image in images if not self.sync_set.holds(image))

        if not any(apart(columns)):
            return 0
        rounds, columns = self.powers.last_time(columns, lambda later: any(apart(later)))
        return rounds * len(self.modes) + max(apart(columns))


def _left_multiplier(arithmetic: RingArithmetic, matrix: Array) -> Callable[[Array], Array]:
    """Return the function columns -> matrix · columns, on two-dimensional arrays of scalars.

    In a large matrix, rows that are unit vectors just copy a row of `columns`, without arithmetic.
    Nearly all rows are such in a system with delays.
    """
    if len(matrix) < LARGE_DIMENSION:
        return partial(arithmetic.multiply, matrix)
    copied = (matrix == 1).argmax(axis=1)
    copies = (np.count_nonzero(matrix, axis=1) == 1) & (matrix[range(len(matrix)), copied] == 1)
    return partial(_copy_and_multiply, arithmetic, copied, ~copies, matrix[~copies])


def _copy_and_multiply(
    arithmetic: RingArithmetic, sources: Array, computed: Array, rows: Array, columns: Array
) -> Array:
    """Return M · columns as a new matrix, for a matrix M most of whose rows are unit vectors.

    `sources` and the boolean `computed` have an entry for each row of M. Where computed[i] is
    false, row i of M has its only 1 in column sources[i]; elsewhere sources[i] is any valid column.
    `rows` is M[computed].
    """
    announce_work(0, columns.size)
    image = columns[sources]
    image[computed] = arithmetic.multiply(rows, columns)
    return image
