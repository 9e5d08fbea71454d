"""All that the algebra finds about one linear or affine map. Each part waits until it is asked."""

from __future__ import annotations

import math
from bisect import bisect_left
from itertools import accumulate
from typing import ClassVar

import numpy as np

from gfgraph.algebra import paper
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.cycles.census import TooManyLengths, count_cycles, evaluate_polynomial
from gfgraph.algebra.cycles.orders import polynomial_order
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
from gfgraph.algebra.linear.transients import forest, increments, kernel_levels
from gfgraph.algebra.matrices.powers import LARGE_DIMENSION, MatrixPowers
from gfgraph.core.budget import Budget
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


class SingleMap:
    """The algebra route for one linear or affine map over a field.

    Each result is computed when first read, and means what the attribute of `Analysis` of that name
    does. It is faster than `LinearRoute`, by polynomials, sparse powers and kernel chains.

    Args:
        system: It must have one matrix.
        budget: The seconds for each result that needs factoring or the Jordan blocks.
    """

    provides: ClassVar[frozenset[str]] = LinearRoute.provides | {"cyclic_dimension"}
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, system: MatrixSystem, budget: float) -> None:
        self.gf = gf = arithmetic_for(system.field, system.dimension)
        self._system, self.budget, self._shift = system, budget, shift_of(system)
        (self._matrix,) = step_matrices(gf, system)
        self._sync_set = sync_set(gf, system.agreement, self._shift)
        self.powers = MatrixPowers(gf, self._matrix)
        self.argument = PaperArgument(gf, self._matrix, self._sync_set, self._shift)

    @cached_property
    def synchronizes(self) -> bool:
        """Whether every cyclic state lies in S, which is D A^N = 0."""
        if len(self._matrix) < LARGE_DIMENSION:
            return paper.lemma2_synchronizes(self._sync_set, self.powers.stable)
        powers, sparse = self.powers, self.powers.sparse
        if sparse and self._is_outside_sync_set(sparse.iterate(self._probe, len(self._matrix))):
            return False
        with progress_task("Powers of A", len(powers.dense_levels)) as advance:
            for level in powers.dense_levels:
                if self._sync_set.holds(powers.square(level)):
                    return True
                if (
                    level == _PROBE_LEVEL
                    and not sparse
                    and self._is_outside_sync_set(self._probe_after_transient(level))
                ):
                    return False
                advance(1)
        return False

    @property
    def _probe(self) -> Array:
        """A fixed random vector. If it is outside S after N steps, that proves D A^N ≠ 0."""
        bound = min(self.gf.field.order, 2**15)
        return self.gf.array(np.random.default_rng(0).integers(bound, size=len(self._matrix)))

    def _probe_after_transient(self, level: int) -> Array:
        """Return `_probe` after at least N steps, taken 2^level at a time."""
        vector, step = self._probe[None], self.gf.multiplier(self.powers.square(level).T)
        for _ in range(0, len(self._matrix), 2**level):
            vector = step(vector)
        return vector[0]

    def _is_outside_sync_set(self, vector: Array) -> bool:
        return not self._sync_set.holds(vector[:, None])

    @cached_property
    def consensus(self) -> bool:
        """Whether it synchronizes, and every cyclic state is fixed."""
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

    @cached_property
    def cycle_set(self) -> AffineSubspace:
        """The cyclic states, which are the image of the N-th iterate."""
        offset, linear = self.limit_map
        return AffineSubspace(offset, self.gf.echelon(linear.T).rows)

    @property
    def limit_map(self) -> tuple[Array, Array]:
        """(c, L) with x(t) = L x(0) + c for some t ≥ N; at consensus, for every such t."""
        return affine_parts(self.gf, self.powers.stable, self._shift)

    @property
    def cyclic_dimension(self) -> int:
        """The dimension of the set of cyclic states."""
        return len(self.cycle_set.directions)

    @property
    def cyclic_states(self) -> int:
        """The number of states on cycles."""
        return self.gf.field.order**self.cyclic_dimension

    @cached_attempt
    def cycles(self) -> CycleCounts:
        """The number of cycles of each length."""
        return self._count_cycles(self._matrix, self.argument.characteristic_polynomial)

    @cached_attempt
    def period(self) -> int:
        """The lcm of all cycle lengths, even if they are too many to list."""
        try:
            return math.lcm(*self.cycles)
        except TooManyLengths:
            gf, whole = self.gf, self.argument.characteristic_polynomial
            if self._shift:
                whole = gf.ring.product(whole, (1, gf.field.characteristic - 1))
            return polynomial_order(
                gf.ring,
                self._invertible_minimal_polynomial(self._matrix, whole),
                Budget(self.budget),
            )

    @property
    def rank(self) -> int:
        """The rank of A."""
        return self._system.dimension - sum(map(len, self._kernel_levels[:1]))

    @cached_attempt
    def minimal_polynomial(self) -> Polynomial:
        """The minimal polynomial of A, highest degree first; NotComputed past the budget."""
        linear = self._matrix[self._shift :, self._shift :]
        lasting = self._invertible_minimal_polynomial(
            linear, self.argument.characteristic_polynomial
        )
        return lasting + (0,) * len(self._kernel_levels)

    def _invertible_minimal_polynomial(
        self, matrix: Array, characteristic: Polynomial
    ) -> Polynomial:
        """Return the minimal polynomial of the matrix without its power of λ.

        `characteristic` is the matrix's characteristic polynomial. Each irreducible factor g occurs
        as often as ker g(A)^j grows.
        """
        gf, budget = self.gf, Budget(self.budget)
        product: Polynomial = (1,)
        for factor, times in gf.ring.factor(characteristic):
            if factor == (1, 0):
                continue
            if times > 1:
                budget.check(self._system.states, "a repeated factor's exponent was not found")
                block = (len(factor) - 1) * times
                times = len(kernel_levels(gf, evaluate_polynomial(gf, factor, matrix), block))
            product = gf.ring.product(product, *[factor] * times)
        return product

    @cached_attempt
    def synchronized_cycles(self) -> CycleCounts:
        """The number of cycles of each length that lie wholly in S."""
        if self.synchronizes:
            return self.cycles
        return (
            {}
            if self.argument.P_Q is None
            else self._count_cycles(self.argument.Q, self.argument.P_Q)
        )

    def _count_cycles(self, matrix: Array, linear_characteristic: Polynomial) -> CycleCounts:
        return count_cycles(
            self.gf, matrix, linear_characteristic, self._shift, Budget(self.budget)
        )

    @cached_property
    def _kernel_levels(self) -> list[Array]:
        """Entry j has the rows that extend a basis of ker A^j to one of ker A^(j+1)."""
        linear = self._matrix[self._shift :, self._shift :]
        return kernel_levels(self.gf, linear, len(linear) - self.cyclic_dimension)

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
        """Entry k counts the states of S that are exactly k steps from a cycle.

        It solves D (origin + Σ y_i v_i) = 0 on each prefix of a basis that is ordered by depth.
        """
        origin, directions = self.cycle_set
        q, size = self.gf.field.order, len(origin)
        if not self._kernel_levels:
            return (q ** len(self._system.agreement.free),)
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

    @cached_property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree on every cycle."""
        return self._sync_set.agreeing_agents(self.powers.stable)

    @cached_property
    def witness(self) -> Witness | None:
        """A cyclic state outside S, which zero or a unit vector reaches; None if there is none."""
        if self.synchronizes:
            return None
        stable = self.powers.stable
        return Witness(
            state_outside(self.gf, stable.T, self._sync_set.outside(stable), self._shift)
        )

    @property
    def deepest_state(self) -> State:
        """A state of greatest depth, with a share of every direction of the cycle set."""
        origin, directions = self.cycle_set
        parts = np.concatenate(
            [origin[None], directions, *(top[:1] for top in self._kernel_levels[-1:])]
        )
        ones = self.gf.array([[1] * len(parts)])
        return tuple(self.gf.multiply(ones, parts)[0].tolist())
