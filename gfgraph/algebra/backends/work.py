"""Hold long runs of matrix arithmetic to the budget.

A few lines of a system file can ask for hours of it: a long delay makes the matrices large, and
modes multiply the number of products. So the arithmetic announces each large operation before it
starts, and a property marked `budgeted` gives up there if its time is spent.

Work is counted in multiply-adds of floating-point BLAS, some 3·10^10 of which take a second.
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Any, NamedTuple, TypeVar

from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_attempt, cached_property

T = TypeVar("T")

FREE_WORK = 2 * 10**10
"""The work that one value may do even with a budget of 0, on a machine of any speed."""
_WORK_TO_MOVE_AN_ENTRY = 100

_running: ContextVar[tuple[Budget, int, str] | None] = ContextVar("running", default=None)


class WorkLimit(NamedTuple):
    """The time for each value of a system with so many states, and the work that is always done."""

    seconds: float
    states: int
    free_work: float


def budgeted(missing: str) -> Callable[[Callable[[Any], T]], cached_property[T]]:
    """Return a decorator that makes a method a cached property whose arithmetic has a time limit.

    The method's object must have a `WorkLimit` as its attribute `work_limit`. Reading the property
    starts the clock, and raises NotComputed from within `announce_work` or `check_time` once the
    limit is passed. That failure is remembered, so each later reading raises it again at once. A
    budgeted property that is read inside another has a clock of its own.

    Args:
        missing: What giving up leaves undone, as in "the depths were not found". It starts the
            message of the NotComputed.
    """

    def decorate(compute: Callable[[Any], T]) -> cached_property[T]:
        @wraps(compute)
        def limited(owner: Any) -> T:
            seconds, states, free_work = owner.work_limit
            token = _running.set((Budget(seconds, free_work), states, missing))
            try:
                return compute(owner)
            finally:
                _running.reset(token)

        return cached_attempt(limited)

    return decorate


def announce_work(multiply_adds: int, entries: int) -> None:
    """Charge an operation that is about to start to the `budgeted` property that is running.

    Outside such a property it does nothing.

    Args:
        multiply_adds: The operation's arithmetic, in multiply-adds of floating-point BLAS.
        entries: How many entries it reads or writes. Each counts as 100 multiply-adds.

    Raises:
        NotComputed: The property's free work and time are both spent.
    """
    if running := _running.get():
        budget, _, missing = running
        budget.charge(missing, multiply_adds + _WORK_TO_MOVE_AN_ENTRY * entries)


def check_time() -> None:
    """Raise NotComputed if a `budgeted` property of a large system is running out of its time."""
    if running := _running.get():
        budget, states, missing = running
        budget.check(states, missing)
