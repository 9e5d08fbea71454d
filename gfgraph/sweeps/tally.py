"""Sum a sweep's chunks, in whatever order they arrive."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from gfgraph.core.results import FrozenDict
from gfgraph.present.sweep_text import PLANE_VERDICTS
from gfgraph.sweeps.batch import SAMPLE, mismatches
from gfgraph.sweeps.chunks import Chunk, Outcome
from gfgraph.sweeps.claims import Claim
from gfgraph.sweeps.result import Case, CountCheck, Sweep
from gfgraph.sweeps.thorough import analyzed
from gfgraph.sweeps.work import Work

_MOST_SOLUTIONS = 1_000


class Tally:
    """Its size depends on the distinct outcomes and the disagreements, not on the networks."""

    def __init__(self, work: Work, counterexamples: int) -> None:
        self._work, self._family, self._kept = work, work.family, counterexamples
        self._scope = work.family.scope
        self._counts: Counter[Outcome] = Counter()
        self._failed: dict[int, str] = {}
        self._refuting: list[tuple[int, Outcome]] = []
        self._sparsest: list[tuple[int, int, Outcome]] = []
        self._solutions: list[int] = []
        self._sampled = 0
        self._plane = np.zeros(self._family.count, np.uint8) if self._family.has_plane else None

    def add(self, chunk: Chunk) -> None:
        self._counts.update(chunk.counts())
        self._sampled += min(SAMPLE, len(chunk.numbers))
        for number in chunk.where(lambda outcome: outcome.disagreement).tolist():
            self._failed[number] = chunk.outcome(number).disagreement or ""
        if chunk.sparsest is not None:
            first = chunk.where(lambda outcome: outcome.claim is False)[: self._kept].tolist()
            self._refuting += [(number, chunk.outcome(number)) for number in first]
            self._refuting = sorted(self._refuting)[: self._kept]
            self._sparsest.append((*chunk.sparsest, chunk.outcome(chunk.sparsest[1])))
            self._sparsest = [min(self._sparsest)]
        if self._scope.parameters:
            solutions = chunk.where(lambda outcome: outcome.synchronizes)[:_MOST_SOLUTIONS]
            self._solutions = sorted(self._solutions + solutions.tolist())[:_MOST_SOLUTIONS]
        if self._plane is not None:
            verdicts = np.array([PLANE_VERDICTS.index(_verdict(o)) for o in chunk.outcomes])
            self._plane[chunk.numbers.start : chunk.numbers.stop] = verdicts[chunk.codes]

    def result(self) -> Sweep:
        work, family = self._work, self._family
        if work.in_batch:
            self._confirm_listed()
        found = {
            "synchronizing": self._count("synchronizes"),
            "consensus": self._count("consensus"),
        }
        sparsest = self._cases([number for _, number, _ in self._sparsest])
        periods = self._distribution("period")
        systems, q = self._counts.total(), self._scope.scalars.order
        return Sweep(
            systems=systems,
            synchronizing=found["synchronizing"],
            consensus=found["consensus"],
            synchronization_times=self._distribution("synchronization_time"),
            d=self._distribution("d"),
            periods=periods,
            periods_not_computed=(systems - len(self._failed) - sum(periods.values()))
            * family.has_periods,
            disagreements=tuple(
                Case(number, tuple(names.split()), family)
                for number, names in sorted(self._failed.items())
            ),
            checks=tuple(
                CountCheck(name, found[name], expected)
                for name, expected in family.expected_counts().items()
            ),
            claim_failures=None if work.claim is None else self._count("claim", False),
            counterexamples=self._cases([number for number, _ in self._refuting]),
            _family=family,
            notes=family.warnings,
            claim=work.claim.text if isinstance(work.claim, Claim) else None,
            sparsest=sparsest[0] if sparsest else None,
            sampled=self._sampled if work.in_batch else None,
            solutions=family.solutions(self._solutions),
            conditions=family.conditions,
            plane=None if self._plane is None else tuple(map(bytes, self._plane.reshape(q, q))),
        )

    def _confirm_listed(self) -> None:
        """A counterexample may go into print, so `analyze` must find the same."""
        listed = dict(self._refuting) | {number: outcome for _, number, outcome in self._sparsest}
        for number, reference in zip(listed, analyzed(self._family, list(listed)), strict=True):
            if names := " ".join(mismatches("batch", listed[number], reference)):
                self._failed[number] = names
                self._counts[listed[number]] -= 1
                self._counts[Outcome(disagreement=names)] += 1

    def _cases(self, numbers: list[int]) -> tuple[Case, ...]:
        return tuple(Case(n, ("claim",), self._family) for n in numbers if n not in self._failed)

    def _count(self, column: str, value: bool = True) -> int:
        return self._distribution(column).get(value, 0)

    def _distribution(self, column: str) -> Mapping[Any, int]:
        counts: Counter[Any] = Counter()
        for outcome, count in self._counts.items():
            counts[getattr(outcome, column)] += count
        return FrozenDict(sorted(pair for pair in (+counts).items() if pair[0] is not None))


def _verdict(outcome: Outcome) -> str:
    if outcome.disagreement:
        return "disagreement"
    return "consensus" if outcome.consensus else "synchronizes" if outcome.synchronizes else "apart"
