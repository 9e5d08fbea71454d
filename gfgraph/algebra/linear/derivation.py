"""The paper's argument, step by step, with no shortcut in place of its criteria."""

from __future__ import annotations

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.linear.homogeneous import Flat, states_in
from gfgraph.algebra.linear.sync_set import SyncSet
from gfgraph.algebra.matrices.powers import Powers
from gfgraph.algebra.matrices.subspaces import annihilator, closure, restriction
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array


class Argument:
    """For a plain network the names are the paper's. They carry over to any S and any offset."""

    def __init__(self, gf: Arithmetic, matrix: Array, sync_set: SyncSet, shift: int) -> None:
        self._gf, self._matrix, self._sync_set, self._shift = gf, matrix, sync_set, shift

    @cached_property
    def characteristic_polynomial(self) -> Polynomial:
        return self._gf.characteristic_polynomial(self._linear_part(self._matrix))

    @cached_property
    def f_A(self) -> Polynomial:
        coefficients = list(self.characteristic_polynomial)
        while not coefficients[-1]:
            coefficients.pop()
        return tuple(coefficients)

    @cached_property
    def row_sums(self) -> Array:
        """A applied to a basis of S: the A_i, one under the other."""
        return self._gf.multiply(self._matrix, self._sync_set.basis_columns())

    @cached_property
    def A_1(self) -> Array:
        return self.row_sums.take(self._sync_set.free, 0)

    @cached_property
    def sync_set_invariant(self) -> bool:
        return self._sync_set.holds(self.row_sums)

    @cached_property
    def W1(self) -> Echelon:
        """The α with (A_i - A_1) A_1^t α = 0 for all i and t."""
        gf = self._gf
        if self.sync_set_invariant:
            return Echelon(gf.identity(len(self.A_1)), list(range(len(self.A_1))))
        equations = closure(gf, self._sync_set.differences(self.row_sums), [self.A_1])
        if len(equations.pivots) == len(self.A_1):  # as for most networks
            return Echelon(equations.rows[:0], [])
        return gf.echelon(annihilator(gf, equations))

    @cached_property
    def W(self) -> Flat | None:
        """The states that never leave S. With an offset there may be none."""
        return states_in(self._gf, self.W1.rows.take(self._sync_set.group, axis=1), self._shift)

    @property
    def d(self) -> int | None:
        return None if self.W is None else len(self.W.directions)

    @cached_property
    def Q(self) -> Array:
        if self.sync_set_invariant:
            return self.A_1
        return restriction(self._gf, self.A_1, self.W1) if self.W1.pivots else self._gf.zeros(0, 0)

    @cached_property
    def P_Q(self) -> Polynomial | None:
        if self.W is None:
            return None
        if len(self.Q) == len(self._matrix):  # S is everything, so Q is A
            return self.characteristic_polynomial
        return self._gf.characteristic_polynomial(self._linear_part(self.Q))

    @cached_property
    def theorem2(self) -> bool:
        """P_A = λ^(N-d) P_Q."""
        return self.P_Q is not None and self._is_shifted(self.P_Q)

    @property
    def theorem1(self) -> bool | None:
        """P_A = λ^(N-m) P_(A_1); None where S is not invariant. Where it is, Q is A_1."""
        return self.theorem2 if self.sync_set_invariant else None

    @cached_property
    def consensus_corollary(self) -> bool:
        """Theorem 2 holds, and the minimal polynomial of Q divides λ^s (λ - 1) for some s."""
        if not self.theorem2 or not len(self.Q):
            return self.theorem2
        stable = Powers(self._gf, self.Q).stable
        return np.array_equal(self._gf.multiply(stable, self.Q), stable)

    @cached_property
    def row_sum_corollary(self) -> bool | None:
        """All row sums are one value a, and P_A = λ^(n-1) (λ - a).

        None unless m = 1 and A is not nilpotent.
        """
        if self._shift or len(self.A_1) != 1 or len(self.f_A) == 1:
            return None
        return self.sync_set_invariant and self._is_shifted(
            (1, int(self._gf.negate(self.A_1)[0, 0]))
        )

    def _is_shifted(self, polynomial: Polynomial) -> bool:
        padding = len(self.characteristic_polynomial) - len(polynomial)
        return self.characteristic_polynomial == polynomial + (0,) * padding

    def _linear_part(self, matrix: Array) -> Array:
        return matrix[self._shift :, self._shift :]
