"""Periodic switching over a field: the product over one period is studied as a single map."""

from __future__ import annotations

from typing import cast

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.backends.work import budgeted
from gfgraph.algebra.cycles.census import count_cycles
from gfgraph.algebra.linear.certificate import subspace_certificate
from gfgraph.algebra.linear.decomposition import Decomposition
from gfgraph.algebra.linear.homogeneous import affine_parts
from gfgraph.algebra.linear.route import NO_CYCLES, LinearRoute
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.matrices.subspaces import restriction
from gfgraph.core.budget import Budget
from gfgraph.core.certificate import Certificate, FactorOrder
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.results import CycleCounts
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.models.system import MatrixSystem


class PeriodicMap(LinearRoute):
    """The algebra route for a periodic sequence of matrices over a field."""

    provides = SingleMap.provides

    @cached_property
    def _round(self) -> SingleMap:
        """The analysis of the one map that does a whole period of the modes, from phase 0.

        It shares this object's cache of the powers of that map's matrix.
        """
        system, rounds = self._system, self._rounds
        offset, linear = affine_parts(self._arithmetic, rounds.matrix, rounds.shift)
        whole = MatrixSystem(
            system.field, (linear,), offset if rounds.shift else None, system.agreement
        )
        route = SingleMap(whole, self.budget)
        route.powers = rounds.powers
        return route

    def _cyclic_span(self) -> Array:
        """Return a matrix whose columns are a basis of the vectors on cycles, at phase 0.

        With an offset or a formation, vectors have an extra first coordinate. The first column is
        then a cyclic state (1, x), and the others are directions (0, v).
        """
        shift, size = self._rounds.shift, len(self._rounds.stable)
        origin, directions = self._round.cycle_set
        basis = self._arithmetic.zeros(size, shift + len(directions))
        basis[shift:, shift:] = directions.T
        if shift:
            basis[0, 0], basis[1:, 0] = 1, origin
        return basis

    def _round_cycles(self, equations: Echelon | None) -> CycleCounts:
        """Count the cycles of the round map, restricted to the solutions of any `equations`."""
        if equations is None:
            return self._round.cycles
        return count_cycles(self._restricted(equations)[0], Budget(self.budget))

    def _restricted(self, equations: Echelon) -> tuple[Decomposition, Array]:
        """Restrict the matrix of one whole period, from phase 0, to the solutions of `equations`.

        Each row r asks for r · v = 0, and that matrix must keep the solutions. With an offset or a
        formation, v has an extra first coordinate, which must not be 0 in all of them.

        Returns:
            The decomposition of the matrix that acts on coordinates in the solutions' reduced
            echelon basis, and that basis as rows.
        """
        gf = cast(Arithmetic, self._arithmetic)
        space = gf.kernel(equations.rows)
        inside = restriction(gf, self._rounds.matrix, space)
        return Decomposition(gf, inside, self._rounds.shift), space.rows

    @property
    def cyclic_dimension(self) -> int:
        """The dimension of the set of cyclic vectors at each phase."""
        return self._cyclic_columns[0].shape[1] - self._rounds.shift

    @property
    def cyclic_states(self) -> int:
        """The number of states on cycles, at all phases."""
        return self._system.phases * self._arithmetic.order**self.cyclic_dimension

    @budgeted(NO_CYCLES)
    def period(self) -> int:
        """The lcm of all cycle lengths, in single steps, even if they are too many to list."""
        return self._system.phases * self._round.period

    @budgeted("no deepest state was found")
    def deepest_state(self) -> State:
        """A state at phase 0 that takes the most whole periods to reach a cycle."""
        return (0, *self._round.deepest_state)

    @budgeted("no certificate was found")
    def certificate(self) -> Certificate:
        """The certificate of the map of one whole period, from phase 0."""
        return self._round.certificate

    @budgeted("no certificate of the states that stay in S was found")
    def staying_certificate(self) -> Certificate:
        """The certificate on the vectors of phase 0 that stay in S; empty if no state does."""
        if not self._count_solutions(self._staying_equations):
            return ()
        return subspace_certificate(*self._restricted(self._staying_equations), Budget(self.budget))

    def factor_order(self, factor: Polynomial) -> FactorOrder:
        """Return the order of a chain's factor other than λ; NotComputed past the budget."""
        return self._round.factor_order(factor)
