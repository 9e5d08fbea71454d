"""The paper's argument, step by step, with no shortcut in place of its criteria."""

from __future__ import annotations

from gfgraph.algebra import paper
from gfgraph.algebra.backends.arithmetic import Echelon
from gfgraph.algebra.linear.decomposition import Decomposition
from gfgraph.algebra.linear.homogeneous import AffineSubspace, states_in_span
from gfgraph.algebra.linear.sync_set import SyncSet
from gfgraph.algebra.matrices.powers import LARGE_DIMENSION
from gfgraph.algebra.matrices.subspaces import annihilator, closure
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array


class PaperArgument:
    """The objects and verdicts of the paper's argument for one matrix, each computed when read.

    For a plain network the names are the paper's. They carry over to any S and any offset.

    Args:
        parts: The decomposition of A, or of [[1, 0], [b, A]] if its shift is 1.
        sync_set: The set S, made with the same shift.
    """

    def __init__(self, parts: Decomposition, sync_set: SyncSet) -> None:
        self._parts, self._sync_set = parts, sync_set
        self._gf, self._matrix, self._shift = parts.gf, parts.matrix, parts.shift

    @cached_property
    def characteristic_polynomial(self) -> Polynomial:
        """P_A, highest degree first."""
        return self._parts.linear.characteristic

    @cached_property
    def f_A(self) -> Polynomial:
        """P_A without its power of λ."""
        P_A = self.characteristic_polynomial
        return P_A[: paper.dimension_lemma(P_A) + 1]

    @cached_property
    def row_sums(self) -> Array:
        """The block row sums A_i, one under the other: A applied to a basis of S."""
        return self._gf.multiply(self._matrix, self._sync_set.basis_columns())

    @cached_property
    def A_1(self) -> Array:
        """The first block row sum; with clusters, the rows of each cluster's first agent."""
        return self.row_sums.take(self._sync_set.free, 0)

    @cached_property
    def sync_set_invariant(self) -> bool:
        """Whether A S ⊆ S."""
        return paper.invariance_lemma(self._sync_set, self.row_sums)

    @cached_property
    def W1(self) -> Echelon:
        """The agents' common values α from which they agree for ever, as a reduced echelon basis.

        They are the α with (A_i - A_1) A_1^t α = 0 for all i and t, where A_i is the sum of the
        blocks in agent i's rows of the matrix. Each row is one α: the first agent's coordinates, or
        those of each cluster's first agent, and then any delayed values. With an offset or a
        formation, an extra coordinate comes first.
        """
        gf = self._gf
        if self.sync_set_invariant:
            return Echelon(gf.identity(len(self.A_1)), list(range(len(self.A_1))))
        equations = closure(gf, self._sync_set.differences(self.row_sums), [self.A_1])
        if len(equations.pivots) == len(self.A_1):  # as for most networks
            return Echelon(equations.rows[:0], [])
        return gf.echelon(annihilator(gf, equations))

    @cached_property
    def W_rows(self) -> Array:
        """The whole vectors in which the agents hold each basis row of `W1`."""
        return self._sync_set.embedded(self.W1.rows)

    @cached_property
    def W(self) -> AffineSubspace | None:
        """The states that never leave S; None if there are none, as can be with an offset."""
        return states_in_span(self._gf, self.W_rows, self._shift)

    @property
    def d(self) -> int | None:
        """The dimension of W; None if it is empty."""
        return None if self.W is None else len(self.W.directions)

    @cached_property
    def Q(self) -> Array:
        """The matrix of A_1 on `W1`."""
        if self.sync_set_invariant:
            return self.A_1
        return paper.restriction_lemma(self._gf, self.A_1, self.W1)

    @cached_property
    def P_A1(self) -> Polynomial:
        """The characteristic polynomial of A_1."""
        if len(self.A_1) == len(self._matrix):  # S is everything, so A_1 is A
            return self.characteristic_polynomial
        return self._gf.characteristic_polynomial(self._linear_part(self.A_1))

    @cached_property
    def P_Q(self) -> Polynomial | None:
        """The characteristic polynomial of the map on the states whose agents agree for ever.

        It has its highest degree first, and leaves out any offset. It is None if there is no such
        state, which can happen only with an offset or a formation.
        """
        if self.W is None:
            return None
        if self.Q is self.A_1 and len(self.Q) >= LARGE_DIMENSION:  # past any cross-check
            return self.P_A1
        return self._gf.characteristic_polynomial(self._linear_part(self.Q))

    @cached_property
    def theorem1(self) -> bool | None:
        """Whether it synchronizes by Theorem 1; None unless S is invariant."""
        if not self.sync_set_invariant:
            return None
        return paper.theorem1(self.characteristic_polynomial, self.P_A1)

    @cached_property
    def theorem2(self) -> bool:
        """Whether it synchronizes by Theorem 2."""
        P_A, P_Q = self.characteristic_polynomial, self.P_Q
        return P_Q is not None and paper.theorem2(P_A, P_Q, self.d or 0)

    @cached_property
    def consensus_corollary(self) -> bool:
        """Whether it reaches consensus, by the corollary of the theorem that applies."""
        if self.theorem1 is None:
            return paper.consensus_corollary(self._gf, self.theorem2, self.Q)
        return paper.invariant_consensus_corollary(self._gf, self.theorem1, self.A_1)

    @cached_property
    def row_sum_corollary(self) -> bool | None:
        """Whether the n x n matrix A has equal row sums a, and det(λ I - A) = λ^(n-1) (λ - a).

        By a corollary, that is whether the network synchronizes. It is None where the corollary
        does not apply: with an offset or a formation, if the states of agreement have a dimension
        other than 1, or if A is nilpotent.
        """
        P_A = self.characteristic_polynomial
        if self._shift or len(self.A_1) != 1 or paper.dying_lemma(P_A):
            return None
        return self.sync_set_invariant and paper.row_sum_corollary(self._gf, P_A, self.A_1)

    def _linear_part(self, matrix: Array) -> Array:
        return matrix[self._shift :, self._shift :]
