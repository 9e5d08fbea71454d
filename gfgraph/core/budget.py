"""The time that an open-ended computation may take before it gives up."""

from __future__ import annotations

import time

from gfgraph.core.results import NotComputed

_ALWAYS_FINISHED_STATES = 2**64


class Budget:
    """A time limit, counted from the moment at which the object is made.

    Small work is never cut short, so that its results do not depend on the machine's speed.
    Work is small if it concerns few states (`check`) or has taken few steps so far (`charge`).

    Each argument `missing` is a clause that says what giving up leaves undone, such as
    "the period was not found". The refusal adds "within the budget of 10 s" to it.

    Args:
        seconds: The time allowed, which may be 0 or `math.inf`.
        free_steps: How many steps `charge` allows even when the time is up.
    """

    def __init__(self, seconds: float, free_steps: float = 0) -> None:
        self.seconds, self._free_steps = seconds, free_steps
        self._deadline = time.monotonic() + seconds

    @property
    def left(self) -> float:
        """The seconds that remain; zero or less once the time is up."""
        return self._deadline - time.monotonic()

    def refusal(self, missing: str) -> NotComputed:
        """Return the error that says that `missing` holds because the time is up."""
        return NotComputed(f"{missing} within the budget of {self.seconds:g} s", "budget")

    def check(self, states: int, missing: str) -> None:
        """Raise NotComputed if the time is up and the work concerns over 2^64 `states`."""
        if states > _ALWAYS_FINISHED_STATES and self.left <= 0:
            raise self.refusal(missing)

    def charge(self, missing: str, steps: int = 1) -> None:
        """Count `steps`, and raise NotComputed if the free steps and the time are both used up."""
        self._free_steps -= steps
        if self._free_steps < 0 and self.left <= 0:
            raise self.refusal(missing)
