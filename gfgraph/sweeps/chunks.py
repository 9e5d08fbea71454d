"""A chunk is a sweep's unit of work: a range of network numbers, with an outcome for each."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array


class Outcome(NamedTuple):
    """What a sweep records of one network. None means not computed, or not applicable.

    `d` is the dimension of the subspace W of states that stay in agreement, and `period` is the
    length of the longest cycle. `claim` says whether the user's claim holds. If the routes
    disagree, only `disagreement` is set: it names the failed checks, separated by spaces.
    """

    synchronizes: bool | None = None
    consensus: bool | None = None
    synchronization_time: int | None = None
    d: int | None = None
    cyclic_dimension: int | None = None
    period: int | None = None
    claim: bool | None = None
    disagreement: str | None = None


COLUMNS = Outcome._fields[:-2]
"""The fields of an `Outcome` that the routes compute."""


class Chunk(NamedTuple):
    """The outcomes of a range of networks.

    Many networks share few outcomes, so each distinct outcome is stored and counted once.
    """

    numbers: range
    outcomes: list[Outcome]
    codes: Array
    """For each network in order, the index of its outcome in `outcomes`."""
    sparsest: tuple[int, int] | None = None
    """The count of nonzero entries and the number of the sparsest counterexample; or None."""

    @classmethod
    def of(cls, numbers: range, outcomes: Iterable[Outcome]) -> Chunk:
        """Return the chunk with these outcomes, one for each of `numbers` in order."""
        code_of: dict[Outcome, int] = {}
        codes = [code_of.setdefault(outcome, len(code_of)) for outcome in outcomes]
        return cls(numbers, list(code_of), np.array(codes, np.uint32))

    def outcome(self, number: int) -> Outcome:
        """Return the outcome of the network with this number in the sweep, one of `numbers`."""
        return self.outcomes[self.codes[number - self.numbers.start]]

    def counts(self) -> Counter[Outcome]:
        """Return how many networks have each outcome."""
        counts: Counter[Outcome] = Counter()
        for outcome, count in zip(self.outcomes, np.bincount(self.codes).tolist(), strict=True):
            counts[outcome] += count
        return counts

    def numbers_where(self, test: Callable[[Outcome], Any]) -> Array:
        """Return, in rising order, the numbers of the networks whose outcome passes `test`."""
        passed = np.array([bool(test(outcome)) for outcome in self.outcomes])
        return np.flatnonzero(passed.take(self.codes) if passed.any() else []) + self.numbers.start

    def counterexamples(self) -> Array:
        """Return, in rising order, the numbers of the networks on which the claim fails."""
        return self.numbers_where(lambda outcome: outcome.claim is False)

    def with_disagreements(self, failed: dict[int, str]) -> Chunk:
        """Return a copy in which some networks' outcomes only record that a cross-check failed.

        `failed` maps the number of each such network in the sweep to the names of its failed
        checks, separated by spaces, which become the outcome's `disagreement`. The copy's
        `sparsest` is None. If `failed` is empty, this chunk itself is returned.
        """
        if not failed:
            return self
        outcomes = (
            Outcome(disagreement=failed[number]) if number in failed else self.outcome(number)
            for number in self.numbers
        )
        return Chunk.of(self.numbers, outcomes)
