"""The time that the open-ended parts of the algebra may take."""

from __future__ import annotations

import time

from gfgraph.core.results import NotComputed, out_of_budget

# Small work is never cut short, so that its results do not depend on the machine's speed.
_ALWAYS_FINISHED_STATES = 2**64


class Budget:
    """A clock that starts when it is made."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._deadline = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return self._deadline - time.monotonic()

    def spent(self, missing: str) -> NotComputed:
        return out_of_budget(missing, self.seconds)

    def check(self, states: int, missing: str) -> None:
        """Give up if time is out, unless the work concerns few states."""
        if states > _ALWAYS_FINISHED_STATES and self.left <= 0:
            raise self.spent(missing)
