"""One question about all cycles of the union graph, put to the cheapest method that decides it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Literal

import numpy as np

from gfgraph.algebra.switching.action import Action, Word
from gfgraph.algebra.switching.effort import Effort
from gfgraph.algebra.switching.partial_maps import PartialMaps
from gfgraph.algebra.switching.words import MAX_WITNESS_MODES, is_bad, short_words, witness_of
from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import task
from gfgraph.core.results import NotComputed, Witness
from gfgraph.core.values.arrays import Array

Method = Literal["deadline", "levitzki", "product", "partial_maps"]

NO_SHORT_CYCLE = "no cycle that is short enough to list was found"
_LONG_WORDS_TRIED = 16


class Cycles:
    """Whether, on every cycle, mode k meets only vectors x with x · tests[k] = 0.

    `lasting` is the action on V_N. The vectors that pass all tests for ever are factored out.
    """

    def __init__(
        self, lasting: Action, tests: list[Array], effort: Callable[[str], Effort], question: str
    ) -> None:
        distinct = {id(part): part for part in tests}.values()
        self.action = lasting.modulo(lasting.staying_equations(np.hstack(list(distinct))))
        self._tests, self._effort, self._question = tests, effort, question
        self.images = 0
        """How many images the partial maps have, once they have decided."""

    @cached_property
    def _partial_maps(self) -> PartialMaps:
        effort = self._effort(f"the partial maps on S did not decide {self._question}")
        return PartialMaps(self.action, self._tests, effort)

    def _short_bad_words(self) -> Iterator[Word]:
        return (word for word in short_words(self.action) if is_bad(self.action, self._tests, word))

    def decide(self) -> tuple[bool, Method]:
        gf, action = self.action.gf, self.action
        if not action.dimension:
            return True, "deadline"
        # If only zero is allowed, all products would have to be nilpotent, and then V_N is zero.
        if all(gf.rank(gf.multiply(action.lift, part)) == action.dimension for part in self._tests):
            return False, "levitzki"
        if next(self._short_bad_words(), None):
            return False, "product"
        with task("Partial maps on S"):
            holds = not self._partial_maps.has_bad_word
        self.images = len(self._partial_maps.images[0])
        return holds, "partial_maps"

    def witness(self, whole: Action, shift: int) -> Witness:
        """A cycle whose first step is forbidden, given that there is one."""
        effort, tried = self._effort(NO_SHORT_CYCLE), []
        with task("Finding a witness"):
            for word in self._bad_words(effort):
                if witness := witness_of(whole, self._tests, word, shift):
                    return witness
                tried.append(word)
                effort.step()
        modes = ", ".join(str(mode + 1) for mode in min(tried, key=len))
        raise NotComputed(
            f"repeating the modes {modes} shows it, but no cycle of at most "
            f"{MAX_WITNESS_MODES:,} steps was found"
        )

    def _bad_words(self, effort: Effort) -> Iterator[Word]:
        word = None
        for word in self._short_bad_words():
            yield word
        try:
            yield from islice(self._partial_maps.bad_words(effort), _LONG_WORDS_TRIED)
        except NotComputed:
            if word is None:
                raise
