"""How long one start takes to agree when the modes are drawn at random."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import islice
from typing import Any

from gfgraph.analysis.algebras import algebra_route
from gfgraph.analysis.checks import make_checks
from gfgraph.core.display import display
from gfgraph.core.lazy import attempt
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


def random_time(model: Model, start: State, steps: int | None, budget: float) -> RandomTime:
    """Return the mean and distribution of the time T that one start takes to agree for good.

    If the model's probabilities are a Markov transition table, the first mode is the one with the
    greatest mean time, or mode 0 if the mean is out of reach. A value that is out of reach is None,
    with the reason in the result's `not_computed`. The mean is also None if it is infinite.

    Args:
        model: A system whose modes are drawn at random, with given probabilities.
        start: x(0).
        steps: The last t for which P(T ≤ t) is wanted, which is capped at 1,000. With None, the
            list ends at 99% or at t = 40.
        budget: The seconds that the mean may take, and again the distribution.

    Raises:
        CrossCheckError: Algebra and stepping disagree.
    """
    algebra: Any = algebra_route(model, budget)
    expected, first_law, probabilities, reasons = None, 0, None, {}
    try:
        expected, first_law = _worst(algebra.agreement_times().expected(start))
    except NotComputed as reason:
        reasons["expected_time"] = display("reason_text", reason)
    try:
        distribution = algebra.agreement_times().distribution(start, first_law)
        probabilities = _first_terms(distribution, steps)
    except NotComputed as reason:
        reasons["time_distribution"] = display("reason_text", reason)
    solver = cache(partial(SteppedTimes.from_start, model, start))
    stepped = partial(attempt, solver, "stepping", solver)
    comparisons: dict[str, Callable[[], Any]] = {
        "expected_time": lambda: (_worst(stepped().expected(0))[0], expected),
        "time_distribution": lambda: (
            _first_terms(stepped().distribution(0, first_law), steps),
            probabilities,
        ),
    }
    drawn = model.first_mode_probabilities is not None
    if not drawn and "expected_time" not in reasons:
        comparisons["worst_first_mode"] = lambda: (_worst(stepped().expected(0))[1], first_law)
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


def _worst(times: list[Fraction | float]) -> tuple[Fraction | None, int]:
    """Return the greatest of the expected times, or None for infinity, and its first position."""
    greatest = max(times)
    return greatest if isinstance(greatest, Fraction) else None, times.index(greatest)


def _first_terms(distribution: Iterator[Fraction], steps: int | None) -> tuple[Fraction, ...]:
    """Return the first values of `distribution`, which yields P(T ≤ t) for t = 0, 1, ...

    They go up to t = `steps`, but at most to t = 1,000. If `steps` is None, they end with the first
    that is at least 0.99, or else at t = 40.
    """
    terms, last = [], _DEFAULT_STEPS if steps is None else min(steps, MAX_STEPS)
    for term in islice(distribution, last + 1):
        terms.append(term)
        if steps is None and term >= _NEARLY_SURE:
            break
    return tuple(terms)
