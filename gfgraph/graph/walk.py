"""One orbit, from one successor after another."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from itertools import islice

from gfgraph.core.budget import Budget
from gfgraph.core.lazy import attempt, cached_property
from gfgraph.core.results import NotComputed
from gfgraph.core.states import State
from gfgraph.models import Model

MAX_STEPS = 2**22
_MAX_ENTRIES = 2**28
_ALWAYS_MICROSECONDS = 500_000
_MAX_LISTED_STEPS = 10**6
_MAX_LISTED_ENTRIES = 2 * 10**7


def quick_steps(model: Model) -> int:
    """Return how many steps of the model take about half a second, and so need no budget."""
    return max(1, _ALWAYS_MICROSECONDS // model.step_cost)


def max_listed_steps(model: Model) -> int:
    """Return how many steps of an orbit may be listed."""
    return min(_MAX_LISTED_STEPS, _MAX_LISTED_ENTRIES // model.space.dimension)


class Walk:
    """The orbit of one start, found by stepping. It goes on only as far as a question needs.

    Every state is kept. A question that needs more than `max_steps` steps, or more time than the
    budget, raises `NotComputed`.
    """

    def __init__(self, model: Model, start: State, budget: float) -> None:
        """Stand at `start`, a whole state with any phase, and take no step yet.

        Each question may walk for `budget` seconds, but the first `quick_steps(model)` steps need
        no budget. `max_steps` starts as 2^22, or 2^28 over the dimension if that is less.
        """
        self._model, self._budget = model, budget
        self.max_steps = min(MAX_STEPS, _MAX_ENTRIES // model.space.dimension)
        self._packed = bytes if max(model.space.radices) <= 256 else tuple
        self._times = {self._packed(start): 0}
        self._last = start
        self._cycle_start: int | None = None

    def states(self, steps: int) -> tuple[State, ...]:
        """Return the states x(0), ..., x(steps) of the orbit, for `steps` ≥ 0, with no time limit.

        Raises `NotComputed` if that needs more than `max_steps` steps without a repeated state.
        """
        self._walk_until(steps, math.inf)
        known = [tuple(state) for state in islice(self._times, steps + 1)]
        for later in range(len(known), steps + 1):
            known.append(known[later - self.period])
        return tuple(known)

    def at(self, time: int) -> State:
        """Return x(time), for a `time` from 0, by stepping until that time or the first repeat.

        A later time is reduced by the period. Raises `NotComputed` if that needs more than
        `max_steps` steps, or outlasts the constructor's `budget` seconds; the first
        `quick_steps(model)` steps need no budget. Once the budget has run out, each later call that
        needs a new step fails at once.
        """
        self._walk_until(time, self._budget)
        if time >= len(self._times):
            time = self.depth + (time - self.depth) % self.period
        return tuple(next(islice(self._times, time, None)))

    def first_time(self, is_target: Callable[[State], bool]) -> int | None:
        """Return the least t with `is_target(x(t))`, or None if the orbit repeats before that.

        It must be the first question put to this walk, since states already passed are not tested.
        Raises `NotComputed` past the budget or past `max_steps`.
        """
        self._walk_until(math.inf, self._budget, is_target)
        return len(self._times) - 1 if self._cycle_start is None else None

    @property
    def depth(self) -> int:
        """The number of steps to the cycle."""
        self._walk_until(math.inf, self._budget)
        return self._cycle_start or 0

    @property
    def period(self) -> int:
        """The length of the cycle."""
        depth = self.depth  # which completes the walk
        return len(self._times) - depth

    @cached_property
    def vector_period(self) -> int:
        """The least period of the cycle's vectors alone, for states that start with a phase."""
        cycle = [state[1:] for state in islice(self._times, self.depth, None)]
        shifts = (shift for shift in range(1, len(cycle) + 1) if len(cycle) % shift == 0)
        return next(shift for shift in shifts if cycle[shift:] == cycle[:-shift])

    @cached_property
    def synchronized_from(self) -> int | None:
        """The least t from which the agents agree for good along this orbit; None if there is none.

        Raises `NotComputed` if no state repeats within `max_steps` steps and the time budget.
        """
        depth, agrees = self.depth, self._model.space.agrees
        apart = (t for state, t in reversed(self._times.items()) if not agrees(tuple(state)))
        last = next(apart, -1)
        return None if last >= depth else last + 1

    def _walk_until(
        self, steps: float, budget: float, stop: Callable[[State], bool] | None = None
    ) -> None:
        """Walk on to x(steps), or to the first repeated state, within `budget` seconds.

        Either may be `math.inf`. The walk also ends at a state that passes the test `stop`. Each
        new state is put in `_times` with its time, and a repeat sets `_cycle_start` to the depth.
        Raises `NotComputed` past `max_steps`, or past the budget once `quick_steps(model)` steps
        are taken. After one budget has run out, any later finite one counts as spent.
        """
        times, free = self._times, quick_steps(self._model)
        check_time = partial(Budget(budget).charge, "the orbit did not repeat")
        while self._cycle_start is None and len(times) <= steps and not (stop and stop(self._last)):
            if len(times) > self.max_steps:
                raise NotComputed(f"the orbit does not repeat within {self.max_steps:,} steps")
            if len(times) > free and budget < math.inf:
                attempt(self, "time", check_time)  # the next question is not to wait again
            self._last = self._model.step(self._last)
            self._cycle_start = times.get(key := self._packed(self._last))
            times.setdefault(key, len(times))
