"""Arbitrary switching. The deadline is always decided; the other notions need a certificate."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import chain, count, islice, product

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.linear.homogeneous import step_matrices
from gfgraph.algebra.linear.periodic import PeriodicMap, most_phases, partial_products
from gfgraph.algebra.linear.sync_set import sync_set
from gfgraph.algebra.linear.trajectory import Trajectory
from gfgraph.algebra.matrices.powers import Powers
from gfgraph.algebra.matrices.subspaces import closure
from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import task
from gfgraph.core.results import NotComputed, Witness
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.system import System

MAX_WITNESS_MODES = 10_000
_SEARCH_WORK = 10**9

Word = tuple[int, ...]


class SwitchedMaps:
    """Implements `SwitchedFindings`."""

    def __init__(self, system: System) -> None:
        self.gf = arithmetic_for(system.field, system.dimension)
        self._system = system
        self._modes = step_matrices(self.gf, system)
        self._sync_set = sync_set(self.gf, system.agreement)

    @cached_property
    def _reach(self) -> tuple[Array, int | None]:
        """A basis of V_N, where V_(t+1) = Σ A_k V_t, and the first t at which V_t lies in S."""
        gf, size = self.gf, self._system.dimension
        step = gf.multiplier(np.concatenate([mode.T for mode in self._modes], axis=1))
        basis, first_inside = gf.identity(size), None
        with task("Images under all modes", size) as advance:
            for time in count():
                if first_inside is None and self._sync_set.holds(basis.T):
                    first_inside = time
                image = gf.echelon(step(basis).reshape(-1, size)).rows
                if len(image) == len(basis):
                    break
                advance(len(basis) - len(image))
                basis = image
        return basis, first_inside

    @property
    def synchronization_time(self) -> int | None:
        return self._reach[1]

    @property
    def synchronizes_with_deadline(self) -> bool:
        return self.synchronization_time is not None

    @property
    def final_clusters(self) -> Partition:
        return self._sync_set.agreeing_agents(self._reach[0].T)

    @cached_property
    def synchronizes(self) -> bool:
        if self.synchronizes_with_deadline:
            return True
        if next(self._failures(), None) is None:
            raise self._undecided("there is no deadline, yet none of them keeps the agents apart")
        return False

    @cached_property
    def witness(self) -> Witness | None:
        if self.synchronizes:
            return None
        for word, state in islice(self._failures(), 8):
            try:
                steps = Trajectory(self._repeating(word), (0, *state), 0).period
            except NotComputed:
                continue
            if steps <= MAX_WITNESS_MODES:
                return Witness(state, word * (steps // len(word)))
        modes = ", ".join(str(mode + 1) for mode in next(self._failures())[0])
        raise NotComputed(
            f"repeating the modes {modes} keeps the agents apart, but no cycle of at most "
            f"{MAX_WITNESS_MODES:,} steps was found"
        )

    @cached_property
    def synchronizes_almost_surely(self) -> bool:
        """W, the states that no sequence takes out of S, must be reachable from every state."""
        if self.synchronizes_with_deadline:
            return True
        gf = self.gf
        outside_w = closure(gf, self._sync_set.equations(), self._modes).rows
        lasting = self._reach[0].T
        rank = gf.rank(gf.multiply(outside_w, lasting))
        images = (gf.multiply(gf.multiply(outside_w, mode), lasting) for mode in self._modes)
        if all(gf.rank(image) == rank for image in images):  # every mode permutes V_N modulo W
            return False
        for word in self._words:
            matrix = partial_products(gf, [self._modes[mode] for mode in word])[-1]
            if not gf.multiply(outside_w, Powers(gf, matrix).stable).any():
                return True
        raise self._undecided("none of them brings every state into lasting agreement")

    @cached_property
    def _words(self) -> list[Word]:
        """The shortest sequences of modes and some longer ones; the same on every run."""
        modes, size = range(len(self._modes)), self._system.dimension * self.gf.field.degree
        if len(modes) == 1:
            return [(0,)]
        tries = max(4, min(32, _SEARCH_WORK // size**3))
        shortest = chain.from_iterable(product(modes, repeat=length) for length in count(1))
        chance = random.Random(0)
        longer = (tuple(chance.choices(modes, k=6 + i)) for i in range(tries // 4))
        words = chain(islice(shortest, len(modes) + tries), longer)
        return [word for word in words if len(word) <= most_phases(self._system)]

    def _repeating(self, word: Word) -> System:
        system = self._system
        matrices = tuple(self._modes[mode] for mode in word)
        return System(system.field, matrices, None, system.agreement, periodic=True)

    def _failures(self) -> Iterator[tuple[Word, tuple[int, ...]]]:
        """Sequences, each with a vector outside S that repeating it brings back."""
        for word in self._words:
            witness = PeriodicMap(self._repeating(word), 0).witness
            if witness is not None:
                phase, *vector = witness.state
                yield word[phase:] + word[:phase], tuple(vector)

    def _undecided(self, finding: str) -> NotComputed:
        return NotComputed(
            f"the algebra tried {len(self._words)} sequences of modes: {finding}; only the graph "
            "route can decide this"
        )
