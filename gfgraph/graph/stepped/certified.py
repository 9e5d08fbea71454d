"""Read the shape of a whole transition graph off the walks of a certificate."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, zip_longest
from typing import NamedTuple, Protocol

import numpy as np

from gfgraph.core.certificate import Certificate, FactorOrder
from gfgraph.core.lazy import attempt, cached_attempt
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.results import CycleCounts, Forest, NotComputed
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.graph.stepped.law import BatchLaw
from gfgraph.graph.stepped.maps import SteppedMap
from gfgraph.graph.stepped.polynomials import expand, has_order, is_irreducible
from gfgraph.graph.stepped.walks import LAMBDA, Walks, require

_PRODUCTS_PER_ENTRY = 100
"""What the few passes of a step or an elimination over one entry are charged, in products."""


class Claims(Protocol):
    """What the algebra hands over. Each part is proved before it is used."""

    @property
    def certificate(self) -> Certificate: ...
    @property
    def staying_certificate(self) -> Certificate: ...
    def factor_order(self, factor: Polynomial) -> FactorOrder: ...


class _Staying(NamedTuple):
    """The set W of the states of one phase that never leave S."""

    images: Array
    """Rows that span where they all are at some later time."""
    dimension: int | None
    """None if there is no such state."""


class CertifiedMap(SteppedMap):
    """The results on one matrix, or a periodic sequence, over a field, from a few orbits.

    Each means what the attribute of `Analysis` of that name does. It raises `NotComputed` past the
    budget of `law`, and `CrossCheckError` if one of the `claims` is wrong.
    """

    provides = SteppedMap.provides | {
        *("cyclic_dimension", "cyclic_states", "cycles", "period", "depths", "trees"),
        *("staying_states", "sync_set_depths", "synchronized_cycles"),
        *("garden_of_eden", "synchronizing_starts"),
    }

    def __init__(self, law: BatchLaw, claims: Claims) -> None:
        super().__init__(law)
        self._claims, self._q = claims, law.space.base
        self._irreducible: dict[Polynomial, bool] = {}
        self._orders: dict[Polynomial, int] = {}

    @cached_attempt
    def walks(self) -> Walks:
        """The walks of the certificate, which are a basis of all rows."""
        certificate = self._claims.certificate
        self._gf.restart_budget()
        return Walks(self.law, certificate, self.law.size, self.law.sync_basis())

    @cached_attempt
    def _cyclic(self) -> Array:
        return self.walks.rows[self.walks.lifetimes == 0]

    @property
    def _origin(self) -> Array:
        """One cyclic state of phase 0, as a matrix of one row."""
        return self._cyclic[self._cyclic[:, 0] == 1][:1]

    @cached_attempt
    def synchronization_time(self) -> int | None:
        """The least T from which the agents agree, from every start at phase 0; None if none is.

        It is read off the certificate's orbits, which span the space. Raises `CrossCheckError` if
        the certificate is wrong, and `NotComputed` past the time budget.
        """
        if not self.synchronizes:
            return None
        phases, times = self._space.phases, [0]
        for phase, rows in enumerate(self.law.through_round(self.walks.rows)):
            times += (self.walks.rounds[self.law.outside(rows)] * phases + phase + 1).tolist()
        return max(times)

    @property
    def limits(self) -> Array:
        """The (N + 1) x (N + 1) matrix L with (1, x) L = (1, the state at which x comes to rest).

        x is a start of N coordinates, at phase 0. So row 0 is (1, the limit of the state 0), and
        row j + 1 is (0, what unit vector j adds to it). The system must reach consensus, which is
        not checked. Raises `CrossCheckError` for a wrong certificate, and `NotComputed` past the
        time budget.
        """
        size, cyclic = self.law.size, self.walks.lifetimes == 0
        system = np.hstack([self.walks.rows, self.law.units()[:, cyclic]])
        solved, pivots = self._gf.echelon(system)
        return self._gf.multiply(solved[np.argsort(pivots), size:], self._cyclic)

    def is_cyclic(self, state: State) -> bool:
        """Return whether a state, which starts with its phase if it has one, lies on a cycle.

        It does if f(A) takes its difference from a cyclic state to zero. A is the matrix of one
        step, or one period of switching, and f its characteristic polynomial without the power of
        λ. Raises `CrossCheckError` for a wrong certificate, and `NotComputed` past the time budget.
        """
        gf, (phase, vector) = self._gf, self._space.split(state)
        origin = list(self.law.through_round(self._origin))[phase]
        difference = total = gf.add(gf.array([[1, *vector]]), origin, -1)
        f_A = gf.array(self.characteristic_polynomial[: self.cyclic_dimension + 1])
        for coefficient in f_A[1:, None]:
            total = gf.add(self.law.round(total, phase), gf.outer(coefficient, difference[0]))
        return not total.any()

    @property
    def cyclic_dimension(self) -> int:
        return len(self._cyclic) - 1

    @property
    def cyclic_states(self) -> int:
        return self._space.phases * self._q**self.cyclic_dimension

    @cached_attempt
    def characteristic_polynomial(self) -> Polynomial:
        return self.walks.characteristic_polynomial()

    @property
    def minimal_polynomial(self) -> Polynomial:
        """The product of the highest power of each irreducible factor."""
        highest = {h: e for h, e, _ in sorted(self.walks.divisors())}
        require(all(map(self.is_irreducible, highest)), "a factor is reducible")
        return expand(self._gf, highest.items())

    @property
    def rank(self) -> int:
        """The dimension, less the number of walks that end at zero."""
        return self._space.dimension - sum(self._kernel_growth[:1])

    @cached_attempt
    def _kernel_growth(self) -> list[int]:
        """Entry j is dim ker A^(j+1) - dim ker A^j."""
        return np.bincount(self.walks.lifetimes)[1:].tolist()

    @property
    def depths(self) -> tuple[int, ...]:
        """The number of states at each depth: entry k counts those exactly k steps from a cycle.

        All phases are counted. Those within k steps are the cyclic states plus the kernel of k
        steps. Raises `CrossCheckError` for a wrong certificate, and `NotComputed` past the budget.
        """
        if self._space.phases == 1:
            nullities = [np.cumsum([0, *self._kernel_growth]).tolist()]
        else:
            nullities = [list(self._nullities_from(phase)) for phase in range(self._space.phases)]
        by_depth = zip_longest(*nullities, fillvalue=nullities[0][-1])
        within = [sum(self._q ** (self.cyclic_dimension + d) for d in ds) for ds in by_depth]
        return tuple(more - fewer for fewer, more in pairwise([0, *within]))

    def _nullities_from(self, time: int) -> Iterator[int]:
        """Yield the nullity of the linear part of k steps from phase `time`, for k = 0, 1, ...

        It ends with the first k at which the image is no larger than the set of cyclic states of
        one phase. A value may be repeated before that. Raises `NotComputed` past the budget.
        """
        rows = self.law.units()
        yield 0
        while len(rows) > len(self._cyclic):
            rows, time = self._gf.echelon(self.law.step(rows, time))[0], time + 1
            yield self.law.size - len(rows)

    @property
    def garden_of_eden(self) -> int:
        """The number of states without a predecessor, summed over all phases.

        Raises `CrossCheckError` for a wrong certificate, and `NotComputed` past the time budget.
        """
        nullities = self._kernel_growth[:1] or [0]
        if self._space.phases > 1:
            steps = (self.law.step(self.law.units(), phase) for phase in range(self._space.phases))
            nullities = [self.law.size - self._rank(rows) for rows in steps]
        return self._space.size - sum(self._space.vectors // self._q**n for n in nullities)

    @property
    def trees(self) -> Forest:
        """The tree of transient states that hangs on every cyclic state, as a `Forest` of one root.

        It follows from the dimensions of the kernels of A, A², ... Raises `NotComputed` under
        periodic switching or past the time budget, and `CrossCheckError` for a wrong certificate.
        """
        self._refuse_periodic()
        sizes = [self._q**growth for growth in self._kernel_growth]
        drops = [(j, a - b) for j, (a, b) in enumerate(pairwise([*sizes, 1])) if a != b]
        subtrees = [
            (*(drop for drop in drops if drop[0] < j), (j, size)) for j, size in enumerate(sizes)
        ]
        return Forest(((), *subtrees)[:-1], ((tuple(drops), self.cyclic_states),))

    @property
    def sync_set_depths(self) -> tuple[int, ...]:
        """For k = 0, 1, ..., the number of states k steps from a cycle in which the agents agree.

        It has as many entries as `depths`. Raises `NotComputed` under periodic switching or past
        the time budget, and `CrossCheckError` for a wrong certificate.

        A basis of the agreeing states is written in that of the certificate, deepest vectors first.
        In echelon form, the pivot of a row then gives its depth.
        """
        self._refuse_periodic()
        walks, order = self.walks, np.argsort(-self.walks.lifetimes)
        basis, pivots = self._gf.echelon(walks.coordinates.take(order, axis=1))
        depths = walks.lifetimes[order][pivots]
        first_state = depths[self._gf.multiply(basis, walks.rows[order, :1])[:, 0] != 0].min()
        spans = np.cumsum(np.bincount(depths, minlength=len(self._kernel_growth) + 1)).tolist()
        within = [self._q ** (rows - 1) if k >= first_state else 0 for k, rows in enumerate(spans)]
        return tuple(more - fewer for fewer, more in pairwise([0, *within]))

    def _refuse_periodic(self) -> None:
        if self._space.phased:
            raise NotComputed("under periodic switching, a certificate does not show this")

    @cached_attempt
    def _staying(self) -> list[_Staying]:
        return [self._staying_from(phase) for phase in range(self._space.phases)]

    def _staying_from(self, time: int) -> _Staying:
        """Return the set of the states at the phase `time` whose agents agree for ever.

        The result has its affine `dimension`, or None if it is empty, and `images`: rows (c, x)
        that span where the set lies at some later time, with c = 1 for a state and 0 for a
        difference. It steps a basis of S, and keeps what stays inside, until a whole period of
        switching loses nothing. Raises `NotComputed` past the budget.
        """
        rows, size, calm = self.law.sync_basis(), self.law.size, 0
        dimension = len(rows) - 1
        while calm < self._space.phases:
            self._gf.charge(_PRODUCTS_PER_ENTRY * rows.size)
            rows, time = self.law.step(rows, time), time + 1
            leaving = self.law.outside(rows)
            system = np.hstack([self.law.differences(rows[leaving]), rows[leaving]])
            reduced, pivots = self._gf.echelon(system)
            inside = np.greater_equal(pivots, size)
            rows = np.concatenate([rows[~leaving], reduced[inside, size:]])
            dimension -= int(np.count_nonzero(~inside))
            calm = 0 if leaving.any() else calm + 1
        return _Staying(rows, dimension if rows[:, 0].any() else None)

    @property
    def staying_states(self) -> int:
        return sum(self._q**d for _, d in self._staying if d is not None)

    @cached_attempt
    def _staying_walks(self) -> Walks:
        """A proved basis, made of orbits, of the states at phase 0 whose agents agree for ever.

        Read it only if there is such a state. Its `rows` are vectors (c, x), with c = 1 for a state
        and 0 for a difference of states. Raises `CrossCheckError` if the claimed
        `staying_certificate` is wrong, and `NotComputed` past the time budget.
        """
        dimension = (self._staying[0].dimension or 0) + 1
        walks = Walks(self.law, self._claims.staying_certificate, dimension, self._cyclic[:0])
        require(self._stays_inside(walks.rows), "a walk that should stay in S leaves it")
        return walks

    @property
    def P_Q(self) -> Polynomial | None:
        """The characteristic polynomial of A on the states from which the agents always agree.

        A is the matrix of one step, or of one period of switching from phase 0, and acts on the
        differences of those states. The highest degree comes first. It is (1,) for a single such
        state, and None for none. Raises `CrossCheckError` for a wrong certificate, and
        `NotComputed` past the time budget.
        """
        if not (d := self._staying[0].dimension):
            return None if d is None else (1,)
        if self.synchronizes:  # W holds all cycles, and its other states die
            return self.characteristic_polynomial[: d + 1]
        return self._staying_walks.characteristic_polynomial()

    @property
    def synchronizing_starts(self) -> int:
        """The number of states, at all phases, from which the agents come to agree for good.

        Raises `CrossCheckError` for a wrong certificate, and `NotComputed` past the time budget.
        """
        if (P_Q := self.P_Q) is None:
            return 0
        cyclic_inside = max(degree for degree, coefficient in enumerate(P_Q) if coefficient)
        return self._space.size // self._q ** (self.cyclic_dimension - cyclic_inside)

    def is_synchronizing_basis(self, rows: Array) -> bool:
        """Return whether `rows` are independent, and the agents come to agree for good from each.

        Each row of the matrix is (c, x), with c = 1 for a state x and c = 0 for a difference of
        states, which must be one of two such starts. Whether they span all such starts is not
        tested. The system must have one matrix, without switching. Raises `NotComputed` past the
        time budget, and `CrossCheckError` for a wrong certificate.
        """
        later, staying = rows, self._staying[0].images
        for _ in self._kernel_growth:
            later = self.law.round(later)
        return self._rank(rows) == len(rows) and self._rank(staying, later) == self._rank(staying)

    def is_staying_basis(self, rows: Array) -> bool:
        """Return whether rows are a basis of a part of S that the one matrix maps into itself."""
        if self.law.outside(rows).any() or self._rank(rows) < len(rows):
            return False
        return len(rows) == self.law.size or self._rank(rows, self.law.step(rows)) == len(rows)

    def _rank(self, *matrices: Array) -> int:
        rows = np.concatenate(matrices)
        self._gf.charge(_PRODUCTS_PER_ENTRY * rows.size)
        return len(self._gf.echelon(rows)[1])

    @cached_attempt
    def cycles(self) -> CycleCounts:
        return self._count_cycles(self.walks)

    @property
    def synchronized_cycles(self) -> CycleCounts:
        """The number of cycles on which the agents always agree, as a dict by rising length.

        Lengths are in single steps, and the dict is empty if there is no such cycle. Raises
        `CrossCheckError` for a wrong certificate, and `NotComputed` past the time budget.
        """
        if self.synchronizes:
            return self.cycles
        if not (d := self._staying[0].dimension):
            return {} if d is None else {self._space.phases: 1}
        return self._count_cycles(self._staying_walks)

    @property
    def period(self) -> int:
        """The lcm of the periods in all blocks, in single steps."""
        return self._space.phases * math.lcm(*map(max, self._block_periods(self.walks)))

    def _count_cycles(self, walks: Walks) -> CycleCounts:
        """Return the number of cycles in the span of `walks.rows`, as a dict by rising length.

        `walks` is a proved basis of a space that one step, or one period of switching, maps into
        itself. Lengths are in single steps. Raises `CrossCheckError` if a factor of the certificate
        is reducible or its claimed order is wrong, and `NotComputed` past the budget.
        """
        states = Counter({1: 1})
        for block in self._block_periods(walks):
            before, states = states, Counter()
            for period, count in block.items():
                for other, other_count in before.items():
                    states[math.lcm(period, other)] += count * other_count
        return {n * self._space.phases: states[n] // n for n in sorted(states)}

    def _block_periods(self, walks: Walks) -> Iterator[Counter[int]]:
        """Yield {period: number of vectors} for each invariant summand of the span of `walks.rows`.

        Periods are under A, which is one step, or one whole period of switching. A cyclic state is
        a sum of one vector from each summand, and its period is the lcm of theirs. The first
        summand is the affine part, whose states all have one period. Then comes one for each
        irreducible factor h in `walks.exponents` other than λ: on the kernel of h(A)^(p^i), for p
        the characteristic, the periods divide the order of h times p^i.

        Raises:
            CrossCheckError: A factor is reducible, or its claimed order is wrong.
            NotComputed: The budget is spent.
        """
        p, lift = self._gf.scalars.characteristic, 1
        while lift < walks.state_exponent:
            lift *= p
        yield Counter({lift: self._q ** (walks.state_exponent - 1)})
        for factor, exponents in walks.exponents.items():
            if factor == LAMBDA:
                continue
            block, lift = Counter({1: 1}), 1
            while lift < max(exponents) * p:
                killed = (len(factor) - 1) * sum(min(e, lift) * n for e, n in exponents.items())
                block[self._order(factor) * lift] += self._q**killed - block.total()
                lift *= p
            yield block

    def is_irreducible(self, factor: Polynomial) -> bool:
        """Return whether a monic polynomial, highest degree first, is irreducible over the field.

        A constant is not. Each is tested only once. Raises `NotComputed` past the time budget.
        """
        if factor not in self._irreducible:
            key = f"irreducibility of {factor}"
            self._irreducible[factor] = attempt(self, key, lambda: is_irreducible(self._gf, factor))
        return self._irreducible[factor]

    def _order(self, factor: Polynomial) -> int:
        """Return the least L with λ^L = 1 modulo a monic irreducible `factor` other than λ.

        `factor` has the highest degree first. L is taken from the constructor's `claims`, proved,
        and remembered. Raises `CrossCheckError` if the factor is reducible or the claimed order is
        wrong, and `NotComputed` past the budget.
        """
        if factor not in self._orders:
            order, primes = self._claims.factor_order(factor)
            require(self.is_irreducible(factor), "a factor is reducible")
            key, gf = f"order of {factor}", self._gf
            is_right = attempt(self, key, lambda: has_order(gf, factor, order, primes))
            require(is_right, "the order of a factor is wrong")
            self._orders[factor] = order
        return self._orders[factor]
