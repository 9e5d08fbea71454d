"""One orbit, from one successor after another."""

from __future__ import annotations

import math
import time
from itertools import islice

from gfgraph.core.lazy import cached_property
from gfgraph.core.results import NotComputed, out_of_budget
from gfgraph.core.states import State
from gfgraph.models import Model

MAX_STEPS = 2**22
_MAX_ENTRIES = 2**28
_ALWAYS_MICROSECONDS = 500_000


def short_walk(model: Model) -> int:
    """How many steps are taken whatever the budget."""
    return max(1, _ALWAYS_MICROSECONDS // model.step_cost)


class Walk:
    """It keeps each state, and goes on only as far as a question needs."""

    def __init__(self, model: Model, start: State, budget: float) -> None:
        self._model, self._budget = model, budget
        self.most = min(MAX_STEPS, _MAX_ENTRIES // model.space.dimension)
        self._packed = bytes if max(model.space.radices) <= 256 else tuple
        self._times = {self._packed(start): 0}
        self._last = start
        self._entry: int | None = None
        self._spent = False

    def states(self, steps: int) -> tuple[State, ...]:
        """x(0), ..., x(steps)."""
        self._go(steps, math.inf)
        known = [tuple(state) for state in islice(self._times, steps + 1)]
        for later in range(len(known), steps + 1):
            known.append(known[later - self.period])
        return tuple(known)

    def at(self, time: int) -> State:
        self._go(time, self._budget)
        if time >= len(self._times):
            time = self.depth + (time - self.depth) % self.period
        return tuple(next(islice(self._times, time, None)))

    @property
    def depth(self) -> int:
        self._go(math.inf, self._budget)
        return self._entry or 0

    @property
    def period(self) -> int:
        return -self.depth + len(self._times)

    @cached_property
    def vector_period(self) -> int:
        """The period without the phase."""
        cycle = [state[1:] for state in islice(self._times, self.depth, None)]
        shifts = (shift for shift in range(1, len(cycle) + 1) if len(cycle) % shift == 0)
        return next(shift for shift in shifts if cycle[shift:] == cycle[:-shift])

    @cached_property
    def synchronized_from(self) -> int | None:
        depth, agrees = self.depth, self._model.space.agrees
        apart = (t for state, t in reversed(self._times.items()) if not agrees(tuple(state)))
        last = next(apart, -1)
        return None if last >= depth else last + 1

    def _go(self, steps: float, budget: float) -> None:
        """Up to x(steps), or to the first state that has been seen."""
        times, free, deadline = self._times, short_walk(self._model), time.monotonic() + budget
        while self._entry is None and len(times) <= steps:
            if len(times) > self.most:
                raise NotComputed(f"the orbit does not repeat within {self.most:,} steps")
            if (
                len(times) > free
                and budget < math.inf
                and (self._spent or time.monotonic() > deadline)
            ):
                self._spent = True  # the next question is not to wait again
                raise out_of_budget("the orbit did not repeat", budget)
            self._last = self._model.step(self._last)
            self._entry = times.get(key := self._packed(self._last))
            times.setdefault(key, len(times))
