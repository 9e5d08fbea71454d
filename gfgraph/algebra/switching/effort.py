"""The budget of a search whose length does not follow from the number of states."""

from __future__ import annotations

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.core.budget import Budget
from gfgraph.core.results import NotComputed

# Small work is never cut short: this many steps on tiny matrices, and fewer on larger ones.
_FREE_STEPS = 20_000
MAX_SUBSPACES = 200_000
MAX_ENTRIES = 5 * 10**7


class Effort:
    """Counts the steps of one search. `missing` says what giving up leaves undone."""

    def __init__(self, gf: Arithmetic, dimension: int, seconds: float, missing: str) -> None:
        words = 1 + gf.field.characteristic.bit_length() // 21
        self._free = _FREE_STEPS // (1 + (dimension * gf.field.degree * words) ** 2 // 200)
        self._budget, self._missing = Budget(seconds), missing

    def step(self) -> None:
        self._free -= 1
        if self._free < 0 and self._budget.left <= 0:
            raise self._budget.refusal(self._missing)

    def hold(self, subspaces: int, entries_each: int) -> None:
        """Give up before so many subspaces fill the memory."""
        limit = min(MAX_SUBSPACES, max(8, MAX_ENTRIES // max(entries_each, 1)))
        if subspaces > limit:
            raise NotComputed(f"{self._missing} within the limit of {limit:,} subspaces")
