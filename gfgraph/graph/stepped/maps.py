"""What follows from stepping the unit vectors of a linear model, with no certificate."""

from __future__ import annotations

from itertools import count
from typing import ClassVar

import numpy as np

from gfgraph.core.lazy import cached_attempt
from gfgraph.core.numbers.scalars import square_and_multiply
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph.stepped.law import BatchLaw


class SteppedMap:
    """The verdicts on one matrix, or a periodic sequence of them, over any field or ring.

    Each result means what the attribute of `Analysis` of that name does, and raises `NotComputed`
    past the budget of `law`.
    """

    provides: ClassVar[frozenset[str]] = frozenset({
        "synchronizes", "consensus", "synchronization_time", "final_clusters", "sync_set_invariant",
    })  # fmt: skip
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, law: BatchLaw) -> None:
        self.law, self._gf, self._space = law, law.gf, law.space

    @cached_attempt
    def _cyclic(self) -> Array:
        """Rows that span the cyclic states of phase 0: where the `units` are past any transient."""
        longest_transient = self.law.size * self._space.base.bit_length()
        return self._after_rounds(2 ** longest_transient.bit_length())

    def _after_rounds(self, rounds: int, phase: int = 0) -> Array:
        """Return where the `units` stand after so many rounds from `phase`, by squaring."""
        once = self.law.round(self.law.units(), phase)
        return square_and_multiply(once, rounds, self._gf.multiply)

    def _stays_inside(self, rows: Array) -> bool:
        """Return whether rows of phase 0 lie in S throughout one round."""
        return not any(self.law.outside(later).any() for later in self.law.through_round(rows))

    @cached_attempt
    def synchronizes(self) -> bool:
        """Whether every cyclic state, at every phase, lies in S."""
        return self._stays_inside(self._cyclic)

    @cached_attempt
    def consensus(self) -> bool:
        """Whether it synchronizes, and no step moves a cyclic vector."""
        images = (self.law.step(self._cyclic, phase) for phase in range(self._space.phases))
        return self.synchronizes and all(np.array_equal(x, self._cyclic) for x in images)

    @cached_attempt
    def synchronization_time(self) -> int | None:
        """The least T from which the agents agree, from every start at phase 0; None if none is.

        Zero and the unit vectors are stepped until they agree for a whole period of switching,
        after which they do for ever. Raises `NotComputed` past the budget.
        """
        if not self.synchronizes:
            return None
        rows, time, since = self.law.units(), 0, 0
        while time < since + self._space.phases:
            if self.law.outside(rows).any():
                since = time + 1
            rows, time = self.law.step(rows, time), time + 1
        return since

    @property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree in every cyclic state."""
        return self.law.agreeing_agents(self.law.through_round(self._cyclic))

    @property
    def sync_set_invariant(self) -> bool:
        """Whether a basis of S steps into S at every phase."""
        basis = self.law.sync_basis()
        images = (self.law.step(basis, phase) for phase in range(self._space.phases))
        return not any(self.law.outside(rows).any() for rows in images)

    @property
    def limits(self) -> Array:
        """At consensus, the rows at which the `units` come to rest."""
        return self._cyclic

    def returns_after(self, state: State, steps: int) -> bool:
        """Return whether a state comes back after so many steps, rounded up to whole rounds."""
        phase, vector = self._space.split(state)
        row, rounds = self._gf.array([[1, *vector]]), -(-steps // self._space.phases)
        return np.array_equal(self._gf.multiply(row, self._after_rounds(rounds, phase)), row)


class SteppedModes:
    """The results on arbitrary switching over a field that follow from the spans of all x(t).

    Each means what the attribute of `Analysis` of that name does, and raises `NotComputed` past the
    budget of `law`. There are `choices` modes.
    """

    provides: ClassVar[frozenset[str]] = frozenset(
        {"synchronizes_with_deadline", "synchronization_time", "final_clusters", "dimensions"}
    )
    """The results that `analysis` may ask of this route, each an attribute of that name."""

    def __init__(self, law: BatchLaw, choices: int) -> None:
        self.law, self._choices = law, choices

    @cached_attempt
    def _spans(self) -> tuple[tuple[int, ...], int | None, Array]:
        """The affine spans of all possible x(t), for t = 0, 1, ... until they stop shrinking.

        The three parts are: the dimension of each; the first t at which the agents agree throughout
        the span, or None; and a basis of the last span, as a matrix of rows (c, x) with c = 1 for a
        state and 0 for a difference. Raises `NotComputed` past the budget.
        """
        law, rows, dimensions, inside = self.law, self.law.units(), [], None
        for time in count():
            dimensions.append(len(rows) - 1)
            if inside is None and not law.outside(rows).any():
                inside = time
            images = rows[:0]
            for choice in range(self._choices):
                images = law.gf.echelon(np.concatenate([images, law.step(rows, choice)]))[0]
            if len(images) == len(rows):
                break
            rows = images
        return tuple(dimensions), inside, rows

    @property
    def dimensions(self) -> tuple[int, ...]:
        return self._spans[0]

    @property
    def synchronization_time(self) -> int | None:
        return self._spans[1]

    @property
    def synchronizes_with_deadline(self) -> bool:
        return self.synchronization_time is not None

    @property
    def rests_by_deadline(self) -> bool:
        """Whether the last span lies in S and no mode moves it, which is enough for consensus."""
        rows = self._spans[2]
        rests = (np.array_equal(self.law.step(rows, k), rows) for k in range(self._choices))
        return self.synchronizes_with_deadline and all(rests)

    @property
    def final_clusters(self) -> Partition:
        return self.law.agreeing_agents([self._spans[2]])
