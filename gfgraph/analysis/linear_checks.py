"""The checks of one matrix over a field: its sets, its polynomials and the paper's criteria.

Each gives the graph's value and the algebra's, or None where it does not apply.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from gfgraph.algebra import paper
from gfgraph.algebra.linear.homogeneous import AffineSubspace
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.declarations import CheckGroup, Comparisons, Form, Item, Sides
from gfgraph.analysis.routes import Routes
from gfgraph.core.numbers.integers import split_power
from gfgraph.core.results import Overlap
from gfgraph.core.values.arrays import Array
from gfgraph.graph import TransitionGraph
from gfgraph.graph.elimination import LinearPart
from gfgraph.models.stepping.affine import span_indices


class _DeclaredCheck(NamedTuple):
    """A method of `LinearChecks`, how it is printed, and whether it needs a model with agents."""

    item: Item
    needs_agents: bool
    sides: Callable[[LinearChecks], Sides]


def _check(
    label: str, form: Form = "plain", brief: str | None = None, *, needs_agents: bool = True
) -> Callable[[Callable[[LinearChecks], Sides]], _DeclaredCheck]:
    """Return a decorator that makes a method a check, printed as `Item(label, form, brief)`."""
    return partial(_DeclaredCheck, Item(label, form, brief), needs_agents)


class LinearChecks:
    """The checks of one matrix, as methods that return the graph's value and the algebra's."""

    def __init__(self, graph: TransitionGraph, algebra: SingleMap) -> None:
        self.graph, self.algebra, self.argument = graph, algebra, algebra.argument
        self.model, self.linear = graph.model, LinearPart(graph.model.space, graph._next)

    @_check("$C_A ⊆ S$ against Theorem 2", brief="synchronizes (C_A ⊆ S)")
    def lemma2_vs_theorem2(self) -> Sides:
        return self._against_lemma2(self.argument.theorem2)

    @_check("$C_A ⊆ S$ against Theorem 1")
    def lemma2_vs_theorem1(self) -> Sides:
        return self._against_lemma2(self.argument.theorem1)

    @_check("$C_A ⊆ S$ against the row sums")
    def row_sum_corollary(self) -> Sides:
        return self._against_lemma2(self.argument.row_sum_corollary)

    @_check("$C_A ⊆ S$ against $C_A ⊆ W$")
    def entering_lemma(self) -> Sides:
        gf, stable = self.algebra.gf, self.algebra.powers.stable
        return self._against_lemma2(paper.entering_lemma(gf, stable, self.argument.W_rows))

    @_check("Rest against the minimal polynomial of $Q$")
    def consensus_corollary(self) -> Sides:
        return self.graph.consensus, self.argument.consensus_corollary

    @_check("", needs_agents=False)
    def cyclic_dimension(self) -> Sides:
        """Compare with deg f_A, in place of the quantity's usual check and under its label."""
        return self.graph.cyclic_dimension, len(self.argument.f_A) - 1

    @_check("The set $C_A$ of cyclic states", "overlap", needs_agents=False)
    def cycle_set(self) -> Sides:
        return self._overlaps(
            self.graph.cyclic_states, self.graph.is_cyclic, self.algebra.cycle_set
        )

    @_check("The set $W$ of states that stay in $S$", "overlap")
    def staying_set(self) -> Sides:
        return self._overlaps(self.graph.staying_states, self.graph.stays, self.argument.W)

    @_check("The set of starts that synchronize", "overlap")
    def synchronizing_set(self) -> Sides:
        """Compare the graph's starts that synchronize with the algebra's affine subspace of them.

        Returns an `Overlap(size of the set, states confirmed to be in both)` for the graph and then
        for the algebra, which are equal only if the sets are. Returns None if all starts
        synchronize, or both find none. Only the subspace's origin, and its sum with each basis
        vector, are followed: the sets are equal if all these synchronize and the sizes agree.
        """
        graph, space = self.graph, self.model.space
        if graph.synchronizes:
            return None
        starts = graph.synchronizing_starts
        if (found := self.algebra.synchronizing_set) is None:
            return (Overlap(starts, 0), Overlap(0, 0)) if starts else None
        origin, size = tuple(found.origin.tolist()), space.base ** len(found.directions)
        basis = self.linear.independent(found.directions.tolist())
        points = [origin, *(self.linear.add(origin, vector) for vector in basis)]
        ends = [graph.follow(space.index_of(point), graph.max_depth) for point in points]
        shared = space.base ** len(basis) if graph.stays(ends).all() else 0
        return Overlap(starts, shared), Overlap(size, size)

    @_check("The size of $W$ against the powers of the $A_i$", "count")
    def powers_lemma(self) -> Sides:
        """Count in two ways the states from which the agents agree at every step.

        Returns (the graph's count, q^d). Here d is the dimension of the space on which the powers
        A_i^t agree for all agents i and t = 1, ..., m, where A_i is the sum of the m x m blocks in
        agent i's row of A (the paper's Lemma 3.3). Returns None if agreement, once reached, always
        lasts, and if the network has an offset, delays, clusters or a formation.
        """
        if not self.model.is_paper_setting or self.argument.sync_set_invariant:
            return None
        d = paper.powers_lemma(self.algebra.gf, self.argument.row_sums)
        return self.graph.staying_states, self.model.space.base**d

    @_check("The block row sums, column by column", "states")
    def row_sums(self) -> Sides:
        """Check the sums A_i of the m x m blocks in each agent's row of A, by stepping.

        The state in which every agent holds unit vector k must step to column k of the A_i, one
        under the other. Returns (the m states by stepping, the algebra's m columns), each as a
        tuple of tuples; None if the network has an offset, delays, clusters or a formation.
        """
        if not self.model.is_paper_setting:
            return None
        basis = np.tile(np.eye(self.model.agent_dimension, dtype=int), self.model.agents or 1)
        return self._images(basis, self.argument.row_sums.T)

    @_check("$A V$ against $V Q$, for a basis $V$ of $W$", "states")
    def restriction(self) -> Sides:
        """Compare A V, by stepping, with V Q, where the columns of V are a basis of W.

        W holds the states whose agents agree for ever, and Q is the matrix of A on W. Returns both
        products as tuples of their columns; None if W is empty or a single point.
        """
        if self.argument.W is None or not (d := self.argument.d):
            return None
        basis, Q = self.argument.W.directions, self.argument.Q[-d:, -d:]
        return self._images(basis, self.algebra.gf.multiply(Q.T, basis))

    @_check("$P_A$", "polynomial", needs_agents=False)
    def characteristic_polynomial(self) -> Sides:
        return self.linear.characteristic_polynomial, self.argument.characteristic_polynomial

    @_check("$P_A$ against the product of its factors", "polynomial", needs_agents=False)
    def factors(self) -> Sides:
        """Compare the graph's P_A with the product of the algebra's irreducible factors."""
        factors = self.algebra.gf.ring.factor(self.argument.characteristic_polynomial)
        product = self.linear.product(g for g, times in factors for _ in range(times))
        return self.linear.characteristic_polynomial, product

    @_check("$P_Q$", "polynomial")
    def P_Q(self) -> Sides:
        """Compare the characteristic polynomials of A on W, unless both say that it is trivial."""
        W, P_Q = self.argument.W, self.argument.P_Q
        stepped = None if W is None else self.linear.restricted_polynomial(W.directions.tolist())
        return None if stepped == P_Q and not self.argument.d else (stepped, P_Q)

    @_check("The minimal polynomial", "polynomial", needs_agents=False)
    def minimal_polynomial(self) -> Sides:
        return self.linear.minimal_polynomial, self.algebra.minimal_polynomial

    @_check("The rank", needs_agents=False)
    def rank(self) -> Sides:
        """Compare the ranks. A cyclic state has as many predecessors as the kernel has vectors."""
        depths, space = self.graph.depths, self.model.space
        factor, nullity = split_power(sum(depths[:2]) // max(depths[0], 1), space.base)
        return space.dimension - nullity if factor == 1 else None, self.algebra.rank

    def _against_lemma2(self, criterion: bool | None) -> Sides:
        """Pair the graph's verdict with that of a criterion, which is None if it does not apply."""
        return None if criterion is None else (self.graph.synchronizes, criterion)

    def _images(self, rows: Array, claimed: Array) -> Sides:
        """Return A v for each row v of `rows`, by stepping, and the algebra's `claimed` rows."""
        return tuple(map(self.linear.image, rows.tolist())), tuple(map(tuple, claimed.tolist()))

    def _overlaps(
        self, size: int, holds: Callable[[Array], Array], flat: AffineSubspace | None
    ) -> Sides:
        """Compare a set of states from the graph with an affine subspace from the algebra.

        Args:
            size: The size of the graph's set.
            holds: Takes an array of state indices, and returns whether that set holds each.
            flat: The algebra's set; None if it is empty.

        Returns:
            `Overlap(size, states in both sets)` and `Overlap(n, n)`, where `flat` has n states.
                They are equal only if the sets are.
        """
        space = self.model.space
        flat_size = 0 if flat is None else space.base ** len(flat.directions)
        if flat is None or flat_size == space.size:
            shared = min(size, flat_size)
        elif flat_size == 1:
            shared = int(holds(np.array([space.index_of(tuple(flat.origin.tolist()))]))[0])
        else:
            blocks = span_indices(self.algebra.gf.field, flat.origin, flat.directions)
            shared = sum(int(np.count_nonzero(holds(block))) for block in blocks)
        return Overlap(size, shared), Overlap(flat_size, flat_size)


_DECLARED = {
    name: check for name, check in vars(LinearChecks).items() if isinstance(check, _DeclaredCheck)
}


def _comparisons(routes: Routes) -> Comparisons:
    """Return the checks of one matrix over a field, by enumeration against algebra.

    The result maps the name of each check of `LinearChecks` to a function that returns (graph's
    value, algebra's value), or None if it does not apply. Without agents it lacks the checks that
    need them. It is empty for any other system, and if `routes.graph` or `routes.algebra` is None.
    """
    if not (isinstance(routes.graph, TransitionGraph) and isinstance(routes.algebra, SingleMap)):
        return {}
    checks, has_agents = LinearChecks(routes.graph, routes.algebra), routes.model.has_agents
    return {
        name: partial(check.sides, checks)
        for name, check in _DECLARED.items()
        if has_agents or not check.needs_agents
    }


LINEAR_CHECKS = CheckGroup(_comparisons, {name: check.item for name, check in _DECLARED.items()})
