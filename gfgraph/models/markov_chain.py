"""The order in which the modes may act, and the probabilities with which they are drawn."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeVar

from gfgraph.core.states import State
from gfgraph.core.values.numbering import join_limited
from gfgraph.models.base import Model

T = TypeVar("T")


class WorstCase(NamedTuple):
    """The start from which agreement takes longest on average. All is None if that is for ever."""

    time: Fraction | None = None
    start: State | None = None
    first_mode: int | None = None

    @classmethod
    def if_finite(cls, time: Fraction | float, start: State, first_mode: int) -> WorstCase:
        """Return this case, or the empty one if `time` is `math.inf`."""
        return cls(time, start, first_mode) if isinstance(time, Fraction) else cls()


class ModeChain:
    """The sequences of modes that a model allows, as tables for both routes. Modes count from 0.

    A *context* is a set of modes that may act next. Context 0 is that of the first step, and
    arbitrary switching has no other.

    Attributes:
        context_after: For each mode, the context that follows it.
        acting: Entry (c, k) is k if context c allows mode k, and else a mode that it does allow.
            This turns every sequence into an allowed one, and leaves the allowed ones as they are.
        forbids: Whether some mode may not follow some mode.
        laws: The distinct laws from which a mode is drawn; none without probabilities.
        first_laws: The laws of the first mode, by their places in `laws`. A list of probabilities
            has one. A table has one for each mode, under which that mode is certain.
        law_after: For each mode, the place of the law of the next one.
    """

    def __init__(self, model: Model) -> None:
        """Tabulate which of the model's modes may follow which, and with what probabilities.

        This sets the attributes `context_after`, `acting`, `forbids`, `laws`, `first_laws` and
        `law_after`, which the class describes. A context is a set of modes that may act next, and a
        law is a tuple with the probability of each mode. Without probabilities, any mode may follow
        any, and there are no laws.
        """
        modes = range(model.choices)
        self._followers = [model.modes_after(mode) for mode in modes]
        contexts, places = _distinct([model.first_modes, *self._followers])
        self.context_after = places[1:]
        self.acting = [[k if k in allowed else allowed[0] for k in modes] for allowed in contexts]
        self.forbids = any(len(allowed) < len(modes) for allowed in contexts)
        rows, first = model.mode_probabilities or (), []
        if model.first_mode_probabilities is not None:
            first = [model.first_mode_probabilities]
        elif rows:
            first = [tuple(Fraction(k == certain) for k in modes) for certain in modes]
        self.laws, places = _distinct([*first, *rows])
        self.first_laws, self.law_after = places[: len(first)], places[len(first) :]

    def forbidden_step(self, modes: Sequence[int]) -> tuple[int, int] | None:
        """Return the first (j, k) in the repeated `modes` such that k may not follow j, or None."""
        steps = pairwise([*modes, *modes[:1]])
        return next(((j, k) for j, k in steps if k not in self._followers[j]), None)

    @property
    def caution(self) -> str | None:
        """A sentence that names up to four impossible modes or changes of mode; None if none is.

        It goes with a graph that has the edges of all modes, in which not every path can then
        occur. The sentence numbers the modes from 1.
        """
        modes = range(len(self._followers))
        acts = {*self.acting[0]}
        rules = [f"mode {k + 1} never acts" for k in modes if k not in acts]
        for j in sorted(acts):
            barred = sorted(acts.difference(self._followers[j]))
            rules += [f"mode {k + 1} never follows mode {j + 1}" for k in barred]
        listed = join_limited(rules, len(rules), 4)
        return f"Not every path is an allowed sequence: {listed}." if rules else None

    def allowed_round(self) -> tuple[int, ...]:
        """Return a cycle of distinct modes, from 0, that may be repeated for ever.

        Each is followed by the next higher mode that may follow it, or else by the lowest. So it is
        all the modes in turn, if that is allowed.
        """
        path: list[int] = []
        mode = self.acting[0][0]
        while mode not in path:
            path.append(mode)
            followers = self._followers[mode]
            mode = next((later for later in followers if later > mode), followers[0])
        return tuple(path[path.index(mode) :])


def _distinct(items: Sequence[T]) -> tuple[list[T], list[int]]:
    """Return the distinct items in order, and the place of each item among those."""
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    return list(places), [places[item] for item in items]
