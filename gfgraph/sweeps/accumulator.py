"""Sum a sweep's chunks into its result, in whatever order they arrive."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from gfgraph.core.results import FrozenDict
from gfgraph.present.sweep_text import PLANE_VERDICTS
from gfgraph.sweeps.batch import ANALYZED_PER_CHUNK, failed_checks
from gfgraph.sweeps.chunks import Chunk, Outcome
from gfgraph.sweeps.claims import Claim
from gfgraph.sweeps.full_analysis import analyze_networks
from gfgraph.sweeps.plan import SweepPlan
from gfgraph.sweeps.result import Case, CountCheck, Sweep

_MAX_LISTED = 1_000


class ResultAccumulator:
    """The running totals of a sweep.

    Its size depends on the distinct outcomes and the disagreements, not on the networks.
    """

    def __init__(self, plan: SweepPlan, counterexamples: int) -> None:
        """Start empty totals for `plan`, and keep at most this many `counterexamples`."""
        self._plan, self._family, self._max_counterexamples = plan, plan.family, counterexamples
        self._scope = plan.family.scope
        self._counts: Counter[Outcome] = Counter()
        self._failed: dict[int, str] = {}
        self._refuting: list[tuple[int, Outcome]] = []
        self._sparsest: list[tuple[int, int, Outcome]] = []
        self._listed: list[int] = []
        self._sampled = 0
        self._plane = np.zeros(self._family.count, np.uint8) if self._family.has_plane else None

    def add(self, chunk: Chunk) -> None:
        """Add the outcomes of a finished range of networks to the totals of the sweep.

        Each chunk must be added once, in any order, and must have passed through
        `SweepPlan.with_sparsest`, or its counterexamples are counted but not kept.

        Besides the counts, this keeps every network that failed a cross-check, the first
        counterexamples to the claim, and the one with the fewest nonzero entries. It also keeps the
        first 1,000 networks that reach consensus without sending every state to 0 or, with
        parameters, that synchronize. With two parameters of at most 512 values each, it records the
        verdict at every pair.
        """
        self._counts.update(chunk.counts())
        self._sampled += min(ANALYZED_PER_CHUNK, len(chunk.numbers))
        for number in chunk.numbers_where(lambda outcome: outcome.disagreement).tolist():
            self._failed[number] = chunk.outcome(number).disagreement or ""
        if chunk.sparsest is not None:
            first = chunk.counterexamples()[: self._max_counterexamples].tolist()
            self._refuting += [(number, chunk.outcome(number)) for number in first]
            self._refuting = sorted(self._refuting)[: self._max_counterexamples]
            self._sparsest.append((*chunk.sparsest, chunk.outcome(chunk.sparsest[1])))
            self._sparsest = [min(self._sparsest)]
        if len(self._listed) < _MAX_LISTED or chunk.numbers.start < self._listed[-1]:
            found = chunk.numbers_where(self._is_listed)[:_MAX_LISTED].tolist()
            self._listed = sorted(self._listed + found)[:_MAX_LISTED]
        if self._plane is not None:
            verdicts = np.array([PLANE_VERDICTS.index(_verdict(o)) for o in chunk.outcomes])
            self._plane[chunk.numbers.start : chunk.numbers.stop] = verdicts[chunk.codes]

    def result(self) -> Sweep:
        """Return the totals as a `Sweep`. Call this once, after every chunk has been added.

        If the compiled kernels were used, the kept counterexamples first go through `analyze`. One
        whose outcome differs is counted as a failed cross-check instead, which changes the totals.
        """
        plan, family = self._plan, self._family
        if plan.in_batch:
            self._recheck_counterexamples()
        synchronizing = self._count(lambda outcome: outcome.synchronizes)
        consensus = self._count(lambda outcome: outcome.consensus)
        dying_out = self._count(lambda outcome: outcome.consensus and outcome.cyclic_dimension == 0)
        refuting = self._count(lambda outcome: outcome.claim is False)
        found = {"synchronizing": synchronizing, "consensus": consensus}
        sparsest = self._counterexample_cases([number for _, number, _ in self._sparsest])
        periods = self._distribution("period")
        systems, q = self._counts.total(), self._scope.scalars.order
        without_period = systems - len(self._failed) - sum(periods.values())
        return Sweep(
            systems=systems,
            synchronizing=synchronizing,
            consensus=consensus,
            synchronization_times=self._distribution("synchronization_time"),
            d=self._distribution("d"),
            periods=periods,
            periods_not_computed=without_period if family.has_periods else 0,
            disagreements=tuple(
                Case(number, tuple(names.split()), family)
                for number, names in sorted(self._failed.items())
            ),
            checks=tuple(
                CountCheck(name, found[name], expected)
                for name, expected in family.expected_counts().items()
            ),
            claim_failures=None if plan.claim is None else refuting,
            counterexamples=self._counterexample_cases([number for number, _ in self._refuting]),
            _family=family,
            notes=family.warnings,
            claim=plan.claim.text if isinstance(plan.claim, Claim) else None,
            sparsest=sparsest[0] if sparsest else None,
            sampled=self._sampled if plan.in_batch else None,
            solutions=family.solutions(self._listed),
            dying_out=None if self._scope.parameters else dying_out,
            nontrivial=None if self._scope.parameters else tuple(self._listed),
            conditions=family.conditions,
            plane=None if self._plane is None else tuple(map(bytes, self._plane.reshape(q, q))),
        )

    def _is_listed(self, outcome: Outcome) -> bool:
        """Return whether a network belongs in the result's `solutions` or `nontrivial`."""
        if self._scope.parameters:
            return bool(outcome.synchronizes)
        return bool(outcome.consensus and outcome.cyclic_dimension)

    def _recheck_counterexamples(self) -> None:
        """Check the kept counterexamples with `analyze`, and correct the totals in place.

        They came from the compiled kernels, which is not enough for a result that may go into
        print. A network whose two outcomes differ leaves the count of its old outcome, and is
        recorded as a disagreement, with the names of its failed checks.
        """
        listed = dict(self._refuting) | {number: outcome for _, number, outcome in self._sparsest}
        references = analyze_networks(self._family, list(listed))
        for number, reference in zip(listed, references, strict=True):
            if names := " ".join(failed_checks("batch", listed[number], reference)):
                self._failed[number] = names
                self._counts[listed[number]] -= 1
                self._counts[Outcome(disagreement=names)] += 1

    def _counterexample_cases(self, numbers: list[int]) -> tuple[Case, ...]:
        """Return these networks as counterexamples, leaving out any that became a disagreement."""
        return tuple(Case(n, ("claim",), self._family) for n in numbers if n not in self._failed)

    def _count(self, test: Callable[[Outcome], Any]) -> int:
        """Return how many networks have an outcome that passes `test`."""
        return sum(count for outcome, count in self._counts.items() if test(outcome))

    def _distribution(self, column: str) -> Mapping[Any, int]:
        """Return how many networks so far have each value of `column`, sorted by the value.

        `column` names a field of `Outcome`, such as "period". The value None is left out.
        """
        counts: Counter[Any] = Counter()
        for outcome, count in self._counts.items():
            counts[getattr(outcome, column)] += count
        return FrozenDict(sorted(pair for pair in (+counts).items() if pair[0] is not None))


def _verdict(outcome: Outcome) -> str:
    """Return "disagreement", "consensus", "synchronizes" or "apart": the first that holds.

    "disagreement" means that a cross-check failed, and "apart" that the network does not
    synchronize.
    """
    if outcome.disagreement:
        return "disagreement"
    if outcome.consensus:
        return "consensus"
    return "synchronizes" if outcome.synchronizes else "apart"
