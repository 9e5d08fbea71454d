"""Periodic switching: study the product over one period, and carry the result to every phase."""

from __future__ import annotations

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.cycles.census import affine_census, census
from gfgraph.algebra.linear.homogeneous import shift_of, state_from, states_in, step_matrices
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.linear.transients import increments
from gfgraph.algebra.matrices.subspaces import annihilator, closure, extend, restriction
from gfgraph.core.budget import Budget
from gfgraph.core.errors import CrossCheckError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.results import Census, Forest, NotComputed, Witness
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import System

MAX_PHASES = 10_000
MAX_STORED_ENTRIES = 10**8


def most_phases(system: System) -> int:
    """The longest sequence of the system's modes that the algebra can repeat."""
    entries = (system.dimension * system.field.degree) ** 2
    return max(1, min(MAX_PHASES, MAX_STORED_ENTRIES // entries))


def require_period_fits(system: System) -> None:
    if system.phases > (limit := most_phases(system)):
        raise LimitError(
            f"the sequence has {system.phases:,} modes, and the limit for matrices of this size "
            f"is {limit:,}; use a shorter sequence"
        )


def partial_products(gf: Arithmetic, matrices: list[Array]) -> list[Array]:
    """Entry j takes x(0) to x(j); the last one is the product over the whole period."""
    products = [gf.identity(len(matrices[0])), matrices[0]]
    for matrix in matrices[1:]:
        products.append(gf.multiply(matrix, products[-1]))
    return products


class PeriodicMap:
    """Findings for states that are a phase and a vector."""

    provides = frozenset(
        {
            "synchronizes",
            "consensus",
            "synchronization_time",
            "cyclic_dimension",
            "cyclic_states",
            "cycles",
            "period",
            "depths",
            "trees",
            "sync_set_invariant",
            "staying_states",
            "sync_set_depths",
            "synchronized_cycles",
            "final_clusters",
            "witness",
            "limit_map",
            "deepest_state",
        }
    )
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, system: System, budget: float) -> None:
        require_period_fits(system)
        self.gf = gf = arithmetic_for(system.field, system.dimension)
        self._system, self._budget, self._shift = system, budget, shift_of(system)
        self._modes = step_matrices(gf, system)
        self._sync_set = sync_set(gf, system.agreement, self._shift)
        *self._to_phase, self._product = partial_products(gf, self._modes)
        linear = self._product[self._shift :, self._shift :]
        offset = self._product[1:, 0] if self._shift else None
        self._round = SingleMap(System(gf.field, (linear,), offset, system.agreement), budget)

    @cached_property
    def _cyclic_columns(self) -> list[Array]:
        """For each phase, a basis of its cyclic vectors; with a shift, a state comes first."""
        origin, directions = self._round.cycle_set
        basis = self.gf.zeros(len(self._product), self._shift + len(directions))
        basis[self._shift :, self._shift :] = directions.T
        if self._shift:
            basis[0, 0], basis[1:, 0] = 1, origin
        return [self.gf.multiply(product, basis) for product in self._to_phase]

    @cached_property
    def witness(self) -> Witness | None:
        for phase, columns in enumerate(self._cyclic_columns):
            outside = self._sync_set.outside(columns)
            if outside.any():
                return Witness((phase, *state_from(self.gf, columns.T, outside, self._shift)))
        return None

    @property
    def synchronizes(self) -> bool:
        return self.witness is None

    @cached_property
    def consensus(self) -> bool:
        first, *later = self._cyclic_columns
        return self._round.consensus and all(np.array_equal(first, other) for other in later)

    @cached_property
    def synchronization_time(self) -> int | None:
        if not self.synchronizes:
            return None
        time = 0
        for phase, product in enumerate(self._to_phase):
            if rounds := self._round.powers.vanishing_time(self._sync_set.differences(product)):
                time = max(time, (rounds - 1) * len(self._modes) + phase + 1)
        return time

    @property
    def limit_map(self) -> tuple[Array, Array]:
        return self._round.limit_map

    @property
    def cyclic_dimension(self) -> int:
        return self._round.cyclic_dimension

    @property
    def cyclic_states(self) -> int:
        return len(self._modes) * self._round.cyclic_states

    @cached_property
    def cycles(self) -> Census:
        return self._in_single_steps(self._round.cycles)

    @property
    def period(self) -> int:
        return len(self._modes) * self._round.period

    @cached_property
    def synchronized_cycles(self) -> Census:
        if self.synchronizes:
            return self.cycles
        gf, shift = self.gf, self._shift
        staying = gf.echelon(annihilator(gf, self._staying_equations))
        if states_in(gf, staying.rows, shift) is None:
            return {}
        inside = restriction(gf, self._product, staying)
        polynomial = gf.characteristic_polynomial(inside[shift:, shift:])
        count = affine_census if shift else census
        return self._in_single_steps(count(gf, inside, polynomial, Budget(self._budget)))

    def _in_single_steps(self, cycles: Census) -> Census:
        return {length * len(self._modes): count for length, count in cycles.items()}

    @cached_property
    def _depth_counts(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Pull the equations of each phase's cyclic vectors back one step at a time."""
        gf, budget, differences = self.gf, Budget(self._budget), self._sync_set.equations()
        within = [gf.echelon(annihilator(gf, gf.echelon(c.T))) for c in self._cyclic_columns]
        totals, in_sync_set = [], []
        while True:
            totals.append(sum(map(self._solutions, within)))
            in_sync_set.append(sum(self._solutions(extend(gf, w, differences)) for w in within))
            if totals[-1] == self._system.states:
                return increments(totals), increments(in_sync_set)
            if totals[-1] <= max(totals[:-1], default=0):
                raise CrossCheckError("some states reach no cycle at any phase: a bug")
            work = self._system.states << len(self._modes) // 4
            budget.check(work, "the depths at every phase were not found")
            within = [
                gf.echelon(gf.multiply(later.rows, mode))
                for later, mode in zip(within[1:] + within[:1], self._modes, strict=True)
            ]

    def _solutions(self, equations: Echelon) -> int:
        if self._shift and equations.pivots and not equations.rows[0, 1:].any():
            return 0  # the first equation reads 1 = 0
        return self.gf.field.order ** (self._system.dimension - len(equations.pivots))

    @property
    def depths(self) -> tuple[int, ...]:
        return self._depth_counts[0]

    @property
    def sync_set_depths(self) -> tuple[int, ...]:
        return self._depth_counts[1]

    @property
    def trees(self) -> Forest:
        raise NotComputed("under periodic switching, only the graph route finds the trees")

    @cached_property
    def sync_set_invariant(self) -> bool:
        basis = self._sync_set.basis_columns()
        return all(self._sync_set.holds(self.gf.multiply(mode, basis)) for mode in self._modes)

    @cached_property
    def _staying_equations(self) -> Echelon:
        """The equations of the vectors at phase 0 that never leave S."""
        rows = np.concatenate([self._sync_set.differences(product) for product in self._to_phase])
        return closure(self.gf, rows, [self._product])

    @cached_property
    def staying_states(self) -> int:
        gf, equations, total = self.gf, self._staying_equations, 0
        differences = gf.echelon(self._sync_set.equations())
        for mode in reversed(self._modes):
            equations = extend(gf, differences, gf.multiply(equations.rows, mode))
            total += self._solutions(equations)
        return total

    @cached_property
    def final_clusters(self) -> Partition:
        return self._sync_set.agreeing_agents(np.concatenate(self._cyclic_columns, axis=1))

    @property
    def deepest_state(self) -> State:
        """One that takes the most whole periods to reach a cycle from phase 0."""
        return (0, *self._round.deepest_state)
