"""All that the algebra finds about one linear or affine map. Each part waits until it is asked."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import ClassVar

import numpy as np

from gfgraph.algebra import paper
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.cycles.census import TooManyLengths, count_cycles
from gfgraph.algebra.cycles.orders import order_with_primes, polynomial_order
from gfgraph.algebra.linear.certificate import CertificateSearch, subspace_certificate
from gfgraph.algebra.linear.decomposition import Decomposition
from gfgraph.algebra.linear.derivation import PaperArgument
from gfgraph.algebra.linear.homogeneous import (
    AffineSubspace,
    affine_parts,
    shift_of,
    state_outside,
    step_matrices,
)
from gfgraph.algebra.linear.route import LinearRoute
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.linear.transients import forest, increments
from gfgraph.algebra.matrices.krylov import random_vectors
from gfgraph.algebra.matrices.powers import LARGE_DIMENSION, MatrixPowers
from gfgraph.algebra.matrices.subspaces import remainder
from gfgraph.core.budget import Budget
from gfgraph.core.certificate import Certificate, FactorOrder
from gfgraph.core.lazy import cached_attempt, cached_property
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.results import CycleCounts, Forest, Witness
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import MatrixSystem

# After two squarings, following one vector costs much less than the squarings that remain.
_PROBE_LEVEL = 2
# Up to this dimension of S, sparse walks of its basis cost less than a dense elimination.
_FEW_DIMENSIONS = 16


class SingleMap:
    """The algebra route for one linear or affine map over a field.

    Each result is computed when first read, and means what the attribute of `Analysis` of that name
    does. It is faster than `LinearRoute`, by polynomials, sparse powers and kernel chains.

    Args:
        system: It must have one matrix.
        budget: The seconds for each result that needs factoring or the Jordan blocks.
    """

    provides: ClassVar[frozenset[str]] = LinearRoute.provides | {
        "cyclic_dimension",
        "certificate",
        "staying_certificate",
        "factor_order",
    }
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, system: MatrixSystem, budget: float) -> None:
        self.gf = gf = arithmetic_for(system.field, system.dimension)
        self._system, self.budget, self._shift = system, budget, shift_of(system)
        (self._matrix,) = step_matrices(gf, system)
        self._sync_set = sync_set(gf, system.agreement, self._shift)
        self.powers = MatrixPowers(gf, self._matrix)
        self._parts = Decomposition(gf, self._matrix, self._shift)
        self.argument = PaperArgument(self._parts, self._sync_set)

    @cached_property
    def synchronizes(self) -> bool:
        """Whether the agents agree in every state on a cycle, so that every orbit ends agreeing."""
        if len(self._matrix) < LARGE_DIMENSION:
            return paper.lemma2_synchronizes(self._sync_set, self.powers.stable)
        powers, sparse = self.powers, self.powers.sparse
        if sparse and self._probe_ends_outside(sparse.stepper(), 1):
            return False
        with progress_task("Powers of A", len(powers.dense_levels)) as advance:
            for level in powers.dense_levels:
                if self._sync_set.holds(powers.square(level)):
                    return True
                if level == _PROBE_LEVEL and not sparse:
                    step = self.gf.multiplier(powers.square(level).T)
                    if self._probe_ends_outside(step, 2**level):
                        return False
                advance(1)
        return False

    def _probe_ends_outside(self, step: Callable[[Array], Array], stride: int) -> bool:
        """Return whether the agents disagree after N or more steps from one random vector.

        N is the size of the map's matrix A, so True proves that the map does not synchronize, while
        False proves nothing. `step` must take each row v of a matrix to A^stride v. The vector is
        the same on every run.
        """
        vector = next(random_vectors(self.gf, len(self._matrix)))
        for _ in range(0, len(self._matrix), stride):
            vector = step(vector)
        return not self._sync_set.holds(vector.T)

    @cached_property
    def consensus(self) -> bool:
        """Whether every orbit ends at a fixed point in which the agents agree."""
        if not self.synchronizes:
            return False
        spanning = self.powers.stable
        if self.powers.sparse:  # behind a leader, few columns are left
            spanning = spanning[:, spanning.any(axis=0)]
        return paper.lemma2_rests(self.gf, self._matrix, spanning)

    @cached_property
    def synchronization_time(self) -> int | None:
        """The least t from which every orbit stays in S; None if there is none."""
        if not self.synchronizes:
            return None
        return self.powers.vanishing_time(self._sync_set.equations())

    @property
    def _onto_cycles(self) -> Array:
        """A power of the map's matrix whose columns span the vectors that lie on cycles.

        With an offset or a formation the matrix is [[1, 0], [b, A]]. If it is sparse, this is the
        first such power among its repeated squares, since the later ones fill up.
        """
        if self.powers.sparse:
            return self.powers.square(max(len(self._kernel_levels) - 1, 0).bit_length())
        return self.powers.stable

    @cached_property
    def cycle_set(self) -> AffineSubspace:
        """The cyclic states, which are the image of the N-th iterate."""
        offset, linear = affine_parts(self.gf, self._onto_cycles, self._shift)
        return AffineSubspace(offset, self.gf.echelon(linear.T).rows)

    @property
    def limit_map(self) -> tuple[Array, Array]:
        """(c, L) with x(t) = L x(0) + c for some t ≥ N; at consensus, for every such t."""
        return affine_parts(self.gf, self.powers.stable, self._shift)

    @property
    def cyclic_dimension(self) -> int:
        """The dimension of the set of cyclic states."""
        if self.powers.sparse:  # its polynomial costs less than the rank of a power
            return len(self.argument.f_A) - 1
        return len(self.cycle_set.directions)

    @property
    def cyclic_states(self) -> int:
        """The number of states on cycles."""
        return self.gf.field.order**self.cyclic_dimension

    @cached_attempt
    def cycles(self) -> CycleCounts:
        """The number of cycles of each length."""
        return count_cycles(self._parts, Budget(self.budget))

    @cached_attempt
    def period(self) -> int:
        """The lcm of all cycle lengths, even if they are too many to list.

        Reading it raises NotComputed past the budget.
        """
        try:
            return math.lcm(*self.cycles)
        except TooManyLengths:
            minimal = self._invertible_minimal_polynomial(self._parts)
            return polynomial_order(self.gf.ring, minimal, Budget(self.budget))

    @cached_attempt
    def certificate(self) -> Certificate:
        """The starts and polynomials from which stepping alone can confirm the results."""
        return CertificateSearch(self._parts, Budget(self.budget)).run()

    @cached_attempt
    def staying_certificate(self) -> Certificate:
        """The certificate of the map on W, the states that stay in S; empty if there are none."""
        if self.argument.W is None:
            return ()
        return subspace_certificate(self._staying_parts, self.argument.W_rows, Budget(self.budget))

    @cached_property
    def _staying_parts(self) -> Decomposition:
        return Decomposition(self.gf, self.argument.Q, self._shift)

    def factor_order(self, factor: Polynomial) -> FactorOrder:
        """Return the order of a chain's factor other than λ; NotComputed past the budget."""
        return order_with_primes(self.gf.ring, factor, Budget(self.budget))

    @property
    def rank(self) -> int:
        """The rank of A."""
        return self._system.dimension - sum(map(len, self._kernel_levels[:1]))

    @property
    def garden_of_eden(self) -> int:
        """The number of states without a predecessor."""
        return self._system.states - self.gf.order**self.rank

    @cached_attempt
    def minimal_polynomial(self) -> Polynomial:
        """The minimal polynomial of A, highest degree first; NotComputed past the budget."""
        lasting = self._invertible_minimal_polynomial(self._parts.linear)
        return lasting + (0,) * len(self._kernel_levels)

    def _invertible_minimal_polynomial(self, parts: Decomposition) -> Polynomial:
        """Return the minimal polynomial of `parts.matrix` without its factors λ.

        The coefficients come highest degree first. NotComputed is raised if the budget runs out at
        a repeated factor g, whose exponent is the number of times that ker g(A)^j grows.
        """
        gf, budget = self.gf, Budget(self.budget)
        product: Polynomial = (1,)
        for factor, times in parts.factors:
            if factor == (1, 0):
                continue
            if times > 1:
                budget.check(self._system.states, "a repeated factor's exponent was not found")
                times = len(parts.levels(factor, times))
            product = gf.ring.product(product, gf.ring.power(factor, times))
        return product

    @cached_attempt
    def synchronized_cycles(self) -> CycleCounts:
        """A dict from each length to the number of cycles on which the agents always agree.

        It is empty if there is no such cycle. Reading it raises NotComputed past the budget, or if
        the lengths are too many.
        """
        if self.synchronizes:
            return self.cycles
        if self.argument.W is None:
            return {}
        return count_cycles(self._staying_parts, Budget(self.budget))

    @cached_property
    def _kernel_levels(self) -> list[Array]:
        """Entry j has the rows that extend a basis of ker A^j to one of ker A^(j+1)."""
        return self._parts.linear.levels((1, 0), self._system.dimension - self.cyclic_dimension)

    @cached_property
    def _dimensions_within(self) -> list[int]:
        """Entry k is the dimension of the states within k steps of a cycle."""
        return list(accumulate(map(len, self._kernel_levels), initial=self.cyclic_dimension))

    @cached_property
    def depths(self) -> tuple[int, ...]:
        """Entry k counts the states that are exactly k steps from a cycle."""
        return increments([self.gf.field.order**size for size in self._dimensions_within])

    @cached_property
    def sync_set_depths(self) -> tuple[int, ...]:
        """Entry k counts the states in which the agents agree that are just k steps from a cycle.

        k runs from 0 to the greatest depth of any state, so entries may be 0, the last ones too.
        The equations of agreement are solved on each prefix of a basis that is ordered by depth.
        """
        q, free = self.gf.order, len(self._sync_set.free) - self._shift
        if not self._kernel_levels:
            return (q**free,)
        if self.powers.sparse and free <= _FEW_DIMENSIONS:
            return increments([*self._walk_sync_set()])
        origin, directions = self.cycle_set
        size = len(origin)
        vectors = np.concatenate([directions, *self._kernel_levels, origin[None]])
        ones = self.gf.identity(size + 1)[size + 1 - self._shift :]  # the origin is the only point
        differences = self._sync_set.differences(np.concatenate([ones, vectors.T]))
        rows, pivots = self.gf.echelon(differences)
        used = rows[:, size].nonzero()[0]
        needed = pivots[used[-1]] + 1 if len(used) else 0
        return increments(
            [
                q ** (prefix - bisect_left(pivots, prefix)) if prefix >= needed else 0
                for prefix in self._dimensions_within
            ]
        )

    def _walk_sync_set(self) -> Iterator[int]:
        """Yield for k = 0, 1, ... how many states of agreement are at most k steps from a cycle.

        Those are the states in which all agents agree, and k ends at the greatest depth of any
        state. A basis of them is stepped, after the factors of the characteristic polynomial other
        than λ have taken each vector to one that vanishes at its depth.
        """
        gf, parts, shift = self.gf, self._parts, self._shift
        invertible = parts.characteristic[: self.cyclic_dimension + shift + 1]
        rows = parts.apply(invertible, self._sync_set.basis_columns().T)
        for _ in self._dimensions_within:
            rank = gf.rank(rows[shift:])  # with a shift, the first row is the only state
            is_solvable = not shift or gf.rank(rows) == rank
            yield gf.order ** (len(rows) - shift - rank) if is_solvable else 0
            rows = parts.step(rows)

    @cached_property
    def trees(self) -> Forest:
        """The shape of the tree of transient states, which is the same on each cyclic state."""
        branching = [self.gf.field.order ** len(level) for level in self._kernel_levels]
        return forest(branching, self.cyclic_states)

    @property
    def sync_set_invariant(self) -> bool:
        """Whether the map takes S into itself."""
        return self.argument.sync_set_invariant

    @property
    def staying_states(self) -> int:
        """The number of states that never leave S."""
        return 0 if self.argument.d is None else self.gf.field.order**self.argument.d

    @property
    def synchronizing_starts(self) -> int:
        """The number of states from which the agents sooner or later agree for good.

        Each is a cyclic state whose agents agree for ever, plus a vector that a power of A kills.
        """
        if self.argument.P_Q is None:
            return 0
        nullity = self._system.dimension - self.cyclic_dimension
        return self.gf.field.order ** (paper.dimension_lemma(self.argument.P_Q) + nullity)

    @cached_property
    def synchronizing_set(self) -> AffineSubspace | None:
        """The states from which the agents sooner or later agree for good; None if there are none.

        Its `origin` is the lexicographically least of them, and its `directions` are rows in
        reduced echelon form.
        """
        if (W := self.argument.W) is None:
            return None
        span = self.gf.echelon(np.concatenate([W.directions, *self._kernel_levels]))
        return AffineSubspace(remainder(self.gf, W.origin[None], span)[0], span.rows)

    @cached_property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree on every cycle."""
        return self._sync_set.agreeing_agents(self._onto_cycles)

    @cached_property
    def witness(self) -> Witness | None:
        """A state on a cycle in which the agents do not agree, or None if there is none.

        The orbit of zero or of a unit vector reaches it.
        """
        if self.synchronizes:
            return None
        stable = self._onto_cycles
        return Witness(
            state_outside(self.gf, stable.T, self._sync_set.outside(stable), self._shift)
        )

    @property
    def deepest_state(self) -> State:
        """A state that takes the most steps to reach a cycle.

        It is the sum of the origin and all directions of `cycle_set` and, if there are transients,
        of a vector that the linear part takes longest to bring to zero.
        """
        origin, directions = self.cycle_set
        parts = np.concatenate(
            [origin[None], directions, *(top[:1] for top in self._kernel_levels[-1:])]
        )
        ones = self.gf.array([[1] * len(parts)])
        return tuple(self.gf.multiply(ones, parts)[0].tolist())
