"""How long one start takes to agree when the modes are drawn at random."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any

from gfgraph.analysis.algebras import algebra_route
from gfgraph.analysis.checks import make_checks
from gfgraph.core.display import display
from gfgraph.core.lazy import cached_attempt
from gfgraph.core.results import Check, FrozenDict, NotComputed
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State
from gfgraph.graph.markov_times import SteppedTimes
from gfgraph.models import Model

MAX_STEPS = 1_000
_DEFAULT_STEPS = 40
_NEARLY_SURE = Fraction(99, 100)


@dataclass(frozen=True)
class RandomTime(StablePickle):
    """The law of the time T that one start takes to agree. Get one from `Orbit.random_time`.

    T is the first time from which no allowed sequence can part the agents, given the mode that is
    about to act.
    """

    expected: Fraction | None
    """The mean of T; None if it is infinite, or was not computed."""
    probabilities: tuple[Fraction, ...] | None
    """Entry t is P(T ≤ t), up to the orbit's `steps` (at most 1,000), or else to 99% or t = 40."""
    first_mode: int | None
    """Under a table, the first mode, from 0, which is the worst; None if it is drawn."""
    not_computed: Mapping[str, str]
    """The reason why "expected_time" or "time_distribution" is out of reach, if it is."""
    checks: tuple[Check, ...]
    """The comparisons of the algebra's values with those found by stepping."""
    skipped_checks: Mapping[str, str]
    """By name, the reason for each comparison that could not be made."""


class _Solution:
    """One route's answers for one start, which `start` names as the route does.

    `make_solver` returns the route's `AgreementTimes` or `SteppedTimes`.
    """

    def __init__(self, make_solver: Callable[[], Any], start: State | int) -> None:
        self._make_solver, self._start = make_solver, start

    @cached_attempt
    def _solver(self) -> Any:
        return self._make_solver()

    @cached_attempt
    def worst(self) -> tuple[Fraction | None, int]:
        """The greatest expected time, or None for infinity, and the first law that has it."""
        times = self._solver.expected(self._start)
        return max(times) if isinstance(max(times), Fraction) else None, times.index(max(times))

    def distribution(self, first_law: int) -> Iterator[Fraction]:
        """Yield P(T ≤ t) for t = 0, 1, ..."""
        return self._solver.distribution(self._start, first_law)


def random_time(model: Model, start: State, steps: int | None, budget: float) -> RandomTime:
    """Return the law of T from one start of a model that `is_random`.

    Args:
        model: The system.
        start: x(0).
        steps: The last t for which P(T ≤ t) is wanted, of which at most 1,000 are given.
        budget: The seconds that the mean may take, and again the distribution.

    Raises:
        CrossCheckError: Algebra and stepping disagree.
    """

    def by_algebra() -> _Solution:
        return _Solution(lambda: algebra_route(model, budget).agreement_times(), start)  # type: ignore[union-attr]

    stepped = _Solution(lambda: SteppedTimes.from_start(model, start), 0)
    expected, first_law, probabilities, reasons = None, 0, None, {}
    try:
        expected, first_law = by_algebra().worst
    except NotComputed as reason:
        reasons["expected_time"] = display("reason_text", reason)
    try:
        probabilities = _first_terms(by_algebra().distribution(first_law), steps)
    except NotComputed as reason:
        reasons["time_distribution"] = display("reason_text", reason)
    comparisons: dict[str, Callable[[], Any]] = {
        "expected_time": lambda: (stepped.worst[0], expected),
        "time_distribution": lambda: (
            _first_terms(stepped.distribution(first_law), steps),
            probabilities,
        ),
    }
    drawn = model.first_mode_probabilities is not None
    if not drawn and "expected_time" not in reasons:
        comparisons["worst_first_mode"] = lambda: (stepped.worst[1], first_law)
    checks = make_checks(
        {name: sides for name, sides in comparisons.items() if name not in reasons}
    )
    return RandomTime(
        expected,
        probabilities,
        None if drawn else first_law,
        FrozenDict(reasons),
        checks.made,
        FrozenDict(checks.skipped | reasons),
    )


def _first_terms(distribution: Iterator[Fraction], steps: int | None) -> tuple[Fraction, ...]:
    """Return P(T ≤ t) up to t = `steps`; for None, until it is nearly 1 or t is 40."""
    terms = []
    for term in islice(
        distribution, 1 + min(MAX_STEPS, _DEFAULT_STEPS if steps is None else steps)
    ):
        terms.append(term)
        if steps is None and term >= _NEARLY_SURE:
            break
    return tuple(terms)
