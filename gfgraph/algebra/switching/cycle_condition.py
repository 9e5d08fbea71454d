"""Decide whether all cycles of the union graph meet a linear condition, by the cheapest method."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Literal

import numpy as np

from gfgraph.algebra.switching.action import ModeAction, Word
from gfgraph.algebra.switching.partial_maps import PartialMaps
from gfgraph.algebra.switching.search_budget import SearchBudget
from gfgraph.algebra.switching.stacked import StackedModes
from gfgraph.algebra.switching.words import (
    MAX_WITNESS_MODES,
    is_bad,
    short_words,
    witness_from_word,
)
from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import progress_task
from gfgraph.core.results import NotComputed, Witness
from gfgraph.core.values.arrays import Array

Method = Literal["deadline", "levitzki", "product", "partial_maps"]

NO_SHORT_CYCLE = "no cycle that is short enough to list was found"
_LONG_WORDS_TRIED = 16


class CycleCondition:
    """The condition that, on every cycle, mode k meets only vectors x with x · tests[k] = 0.

    The vectors that pass all tests for ever are factored out, which leaves `action`.

    Args:
        modes: The modes.
        lasting: The action of the stacked modes on V_N, the span of all that long words reach.
        tests: For each mode, a matrix with one row for each coordinate of a vector.
        budget: Makes the budget of one search, from a clause on what giving up leaves undone.
        question: The condition for messages, as in "whether every sequence synchronizes".
    """

    def __init__(
        self,
        modes: StackedModes,
        lasting: ModeAction,
        tests: list[Array],
        budget: Callable[[str], SearchBudget],
        question: str,
    ) -> None:
        self._modes, self._plain_tests, self._tests = modes, tests, modes.tests(tests)
        self.all_tests = np.hstack(list({id(part): part for part in self._tests}.values()))
        """The tests of all stacked modes, side by side."""
        self.action = lasting.modulo(lasting.staying_equations(self.all_tests))
        self._new_budget, self._question = budget, question

    @cached_property
    def partial_maps(self) -> PartialMaps:
        """The maps that words induce for as long as their steps pass the tests."""
        budget = self._new_budget(f"the partial maps on S did not decide {self._question}")
        return PartialMaps(self.action, self._tests, budget)

    def _short_bad_words(self) -> Iterator[Word]:
        return (word for word in short_words(self.action) if is_bad(self.action, self._tests, word))

    def decide(self) -> tuple[bool, Method]:
        """Return whether the condition holds on every cycle of any modes, and the method used.

        The condition is that mode k acts only on vectors x with x · tests[k] = 0, for the `tests`
        that this object was given. The methods, in the order in which they are tried, are:

        - "deadline" (True): no vector that long sequences of modes reach can fail a test.
        - "levitzki" (False): of those vectors, only ones that never fail pass any mode's tests.
        - "product" (False): repeating some short sequence of modes has a cycle that fails.
        - "partial_maps" (either): the full search of `PartialMaps`.

        Raises:
            NotComputed: The full search outlasts its budget.
        """
        gf, action = self.action.gf, self.action
        if not action.dimension:
            return True, "deadline"
        # If only zero is allowed, all products would have to be nilpotent, and then V_N is zero.
        if all(gf.rank(gf.multiply(action.lift, part)) == action.dimension for part in self._tests):
            return False, "levitzki"
        if next(self._short_bad_words(), None):
            return False, "product"
        with progress_task("Partial maps on S"):
            return not self.partial_maps.has_bad_word, "partial_maps"

    def witness(self, shift: int) -> Witness:
        """Return a cycle whose first step breaks the condition, which must be known to fail.

        Mode k breaks it at a vector x if x · tests[k] ≠ 0. `shift` is 1 if vectors are (1, state),
        as with an offset or a formation, and else 0. The result holds the first state, without that
        1, and the cycle's modes, counted from 0. NotComputed is raised if no cycle of at most
        `MAX_WITNESS_MODES` steps is found within the budget.
        """
        budget, tried = self._new_budget(NO_SHORT_CYCLE), []
        plain, tests = self._modes.plain, self._plain_tests
        with progress_task("Finding a witness"):
            for stacked_word in self._bad_words(budget):
                words = self._modes.loops(stacked_word)
                for word in (w for w in words if len(words) == 1 or is_bad(plain, tests, w)):
                    if witness := witness_from_word(plain, tests, word, shift):
                        return witness
                    tried.append(word)
                budget.step()
        modes = ", ".join(str(mode + 1) for mode in min(tried, key=len))
        raise NotComputed(
            f"repeating the modes {modes} shows it, but no cycle of at most "
            f"{MAX_WITNESS_MODES:,} steps was found"
        )

    def _bad_words(self, budget: SearchBudget) -> Iterator[Word]:
        """Yield sequences of modes which, when repeated, have a cycle that breaks the condition.

        Each is a tuple of indices into `action.steps`, in the order in which they act. Under a
        Markov chain, `StackedModes.loops` turns it into the system's own modes. Those among
        `short_words` come first, and then at most 16 from the full search. If that outlasts its
        budget, NotComputed is raised only if none was among `short_words`.
        """
        word = None
        for word in self._short_bad_words():
            yield word
        try:
            yield from islice(self.partial_maps.bad_words(budget), _LONG_WORDS_TRIED)
        except NotComputed:
            if word is None:
                raise
