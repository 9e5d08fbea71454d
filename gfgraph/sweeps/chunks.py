"""The unit of work: a range of numbers goes to a worker, and an outcome for each comes back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array


class Outcome(NamedTuple):
    """One network's result. If the routes disagree, it has only `disagreement`."""

    synchronizes: bool | None = None
    consensus: bool | None = None
    synchronization_time: int | None = None
    d: int | None = None
    cyclic_dimension: int | None = None
    period: int | None = None
    claim: bool | None = None
    disagreement: str | None = None


COLUMNS = Outcome._fields[:-2]
"""What the routes find."""


class Chunk(NamedTuple):
    """Many networks share few outcomes, so each outcome is held, judged and counted once."""

    numbers: range
    outcomes: list[Outcome]
    codes: Array
    """The place in `outcomes` of each network's."""
    sparsest: tuple[int, int] | None = None
    """The nonzero entries and the number of the sparsest network that refutes the claim."""

    @classmethod
    def of(cls, numbers: range, outcomes: Iterable[Outcome]) -> Chunk:
        codes_by_outcome: dict[Outcome, int] = {}
        codes = [
            codes_by_outcome.setdefault(outcome, len(codes_by_outcome)) for outcome in outcomes
        ]
        return cls(numbers, list(codes_by_outcome), np.array(codes, np.uint32))

    def outcome(self, number: int) -> Outcome:
        return self.outcomes[self.codes[number - self.numbers.start]]

    def counts(self) -> Counter[Outcome]:
        counts: Counter[Outcome] = Counter()
        for outcome, count in zip(self.outcomes, np.bincount(self.codes).tolist(), strict=True):
            counts[outcome] += count
        return counts

    def numbers_where(self, test: Callable[[Outcome], Any]) -> Array:
        """The numbers of the networks whose outcome passes the test."""
        passed = np.array([bool(test(outcome)) for outcome in self.outcomes])
        return np.flatnonzero(passed.take(self.codes) if passed.any() else []) + self.numbers.start

    def with_disagreements(self, failed: dict[int, str]) -> Chunk:
        """`failed` names the checks that fail, by number."""
        if not failed:
            return self
        outcomes = (
            Outcome(disagreement=failed[number]) if number in failed else self.outcome(number)
            for number in self.numbers
        )
        return Chunk.of(self.numbers, outcomes)
