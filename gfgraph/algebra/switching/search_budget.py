"""The budget of a search whose length does not follow from the number of states."""

from __future__ import annotations

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.core.budget import Budget
from gfgraph.core.results import NotComputed

# Small work is never cut short: this many steps on tiny matrices, and fewer on larger ones.
_FREE_STEPS = 20_000
MAX_SUBSPACES = 200_000
MAX_ENTRIES = 5 * 10**7


class SearchBudget(Budget):
    """The budget of one search through subspaces, which limits its memory as well as its time.

    Args:
        gf: The arithmetic in which the search computes.
        dimension: The size of its matrices. The larger they are, the fewer steps are free.
        seconds: The time allowed, from now.
        missing: A clause that says what giving up leaves undone.
    """

    def __init__(self, gf: Arithmetic, dimension: int, seconds: float, missing: str) -> None:
        words = 1 + gf.field.characteristic.bit_length() // 21
        step_cost = 1 + (dimension * gf.field.degree * words) ** 2 // 200
        super().__init__(seconds, _FREE_STEPS // step_cost)
        self._missing = missing

    def step(self) -> None:
        """Count one step, and raise NotComputed if the budget is spent."""
        self.charge(self._missing)

    def hold(self, subspaces: int, entries_each: int) -> None:
        """Raise NotComputed if so many subspaces of so many entries would fill the memory."""
        limit = min(MAX_SUBSPACES, max(8, MAX_ENTRIES // max(entries_each, 1)))
        if subspaces > limit:
            raise NotComputed(f"{self._missing} within the limit of {limit:,} subspaces")
