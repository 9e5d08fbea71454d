"""A system over Z/n as linear maps on the vectors (x, 1).

A round is one step, or under periodic switching one whole period.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate

import numpy as np

from gfgraph.algebra.rings.residues import WORD_BITS, Residues
from gfgraph.core.errors import LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import System

# (largest n in bits, largest N, most entries in all the phases): words, then big integers.
_SIZE_LIMITS = ((WORD_BITS, 1_000, 10**7), (256, 250, 10**6), (1_025, 100, 10**5))
_MAX_PHASES = 10_000


def residues_for(system: System) -> Residues:
    """The system's arithmetic, unless it is too large to finish."""
    modulus, size = system.field.order, system.dimension
    _, rows, entries = next(row for row in _SIZE_LIMITS if modulus.bit_length() <= row[0])
    if size > rows:
        raise LimitError(
            f"the algebra takes matrices of up to {rows:,} rows over a ring of this size, and "
            f"this one has {size:,}; use a smaller network or modulus, or --field if it is prime"
        )
    if system.phases > (phases := min(_MAX_PHASES, entries // size**2)):
        raise LimitError(
            f"the sequence has {system.phases:,} modes, and the limit for matrices of this size "
            f"is {phases:,}; use a shorter sequence"
        )
    return Residues(modulus)


def lifted(zn: Residues, system: System, phase: int) -> Array:
    """[[A, b], [0, 1]]."""
    matrix = zn.identity(system.dimension + 1)
    matrix[:-1, :-1] = zn.array(system.matrices[phase])
    if system.offset is not None:
        matrix[:-1, -1] = zn.array(system.offset)
    return matrix


class Rounds:
    """What needs only products, and so neither the factors of n nor a budget."""

    def __init__(self, system: System) -> None:
        self.zn = zn = residues_for(system)
        self._agreement, self.size = system.agreement, system.dimension + 1
        self.modes = [lifted(zn, system, phase) for phase in range(system.phases)]
        products = accumulate(self.modes, lambda product, mode: zn.multiply(mode, product))
        *self.to_phase, self.matrix = zn.identity(self.size), *products
        """Entry j of `to_phase` takes x(0) to x(j), and `matrix` is the whole round."""
        self.levels = (system.dimension * (zn.modulus.bit_length() - 1) - 1).bit_length()
        """Transients end within 2^levels rounds, since no prime's exponent exceeds log2 n."""
        self._squares = [self.matrix]

    def square(self, level: int) -> Array:
        """The matrix of 2^level rounds."""
        squares = self._squares
        while len(squares) <= level:
            settled = len(squares) > 1 and np.array_equal(squares[-1], squares[-2])
            squares.append(squares[-1] if settled else self.zn.multiply(squares[-1], squares[-1]))
        return squares[level]

    @property
    def stable(self) -> Array:
        """It maps the vectors onto the cyclic ones of phase 0."""
        return self.square(self.levels)

    @cached_property
    def cyclic_columns(self) -> list[Array]:
        """The same for each phase."""
        return [self.stable, *(self.zn.multiply(p, self.stable) for p in self.to_phase[1:])]

    @cached_property
    def formation(self) -> Array:
        """(θ, 0), where θ is zero unless a formation is given."""
        formation, given = self.zn.zeros(self.size), self._agreement.formation
        if given is not None:
            formation[: len(given)] = self.zn.array(given)
        return formation

    def centered(self, columns: Array) -> Array:
        """x - θ for each column (x, 1), and so by linearity for any column."""
        return self.zn.add_times(columns, -self.formation[:, None], columns[-1])

    def differences(self, columns: Array) -> Array:
        """D · columns, where S is the set of x with D (x, 1) = 0."""
        centered, (followers, followed) = self.centered(columns), self._agreement.pairs
        return (centered[followers] - centered[followed]) % self.zn.modulus

    @cached_property
    def sync_set(self) -> Array:
        """The matrix that maps the vectors (α, 1) one to one onto those of S."""
        free, group = np.unique([*self._agreement.leaders, self.size - 1], return_inverse=True)
        columns = self.zn.identity(len(free))[group]
        columns[:, -1] += self.formation
        return columns

    @cached_property
    def round_equations(self) -> Array:
        """The equations, phase by phase, of the vectors that stay in S for a round."""
        return np.concatenate([self.differences(product) for product in self.to_phase])

    def last_round(self, columns: Array, holds: Callable[[Array], object]) -> tuple[int, Array]:
        """The last round, and the columns then, of a transient property that holds at first."""
        rounds = 0
        for level in reversed(range(self.levels)):
            later = self.zn.multiply(self.square(level), columns)
            if holds(later):
                rounds, columns = rounds + 2**level, later
        return rounds, columns

    def synchronized_from(self, columns: Array) -> int | None:
        """The step from which an invariant span of columns stays in S, if there is one."""

        def apart(columns: Array) -> Array:
            differences = self.zn.multiply(self.round_equations, columns)
            return (differences != 0).reshape(len(self.modes), -1).any(axis=1).nonzero()[0]

        if not len(apart(columns)):
            return 0
        if len(apart(self.zn.multiply(self.stable, columns))):
            return None
        rounds, columns = self.last_round(columns, lambda later: len(apart(later)))
        return rounds * len(self.modes) + int(apart(columns)[-1]) + 1
