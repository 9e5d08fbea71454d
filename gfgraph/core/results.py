"""The types in which both routes answer, so that a check is a comparison for equality."""

from __future__ import annotations

import warnings
from collections import namedtuple
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from gfgraph.core.errors import LimitError, ReadingWarning
from gfgraph.core.stable_pickle import StablePickle

CycleCounts = Mapping[int, int]
"""Cycle length -> number of cycles of that length, by rising length, without zeros."""

Children = tuple[tuple[int, int], ...]
"""(position in `Forest.subtrees`, how many such children), by rising position, without zeros."""


class FrozenDict(StablePickle, dict[Any, Any]):
    """An immutable dict. Unlike a mapping proxy, it prints, compares and serializes as one."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> Any:
        raise TypeError("a result is immutable; copy it with dict()")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def _values(self) -> dict[Any, Any]:
        return dict(self)

    @classmethod
    def _from_values(cls, values: dict[Any, Any]) -> FrozenDict:
        return cls(values)


class NotComputed(LimitError):
    """One quantity is out of a route's reach. The message is the reason."""

    def __init__(self, reason: str, remedy: str | None = None, known: str | None = None) -> None:
        """Record why the quantity was not computed.

        Args:
            reason: The cause, as a phrase for the user.
            remedy: The argument that would help, "budget" or "method", if there is one.
            known: What was found out before giving up, as a phrase.
        """
        super().__init__(reason)
        self.remedy, self.known = remedy, known


@dataclass(frozen=True)
class Note(StablePickle):
    """A remark on how the input was read, or on how a result came about."""

    code: str
    """A short name for this kind of note, which stays the same in later releases."""
    message: str
    """The remark, in whole sentences."""
    warning: bool = False
    """Whether it says that the system analysed may not be the one that the user meant."""

    def _values(self) -> dict[str, Any]:
        """Leave out a false `warning`, since saved sweeps hold digests of these values."""
        values = {"code": self.code, "message": self.message}
        return {**values, "warning": True} if self.warning else values


def issue_warnings(notes: Iterable[Note]) -> None:
    """Issue a `ReadingWarning` for each note that is a warning.

    Call this directly from a public function, so that the warning points at the user's own line.
    """
    for note in notes:
        if note.warning:
            warnings.warn(note.message, ReadingWarning, stacklevel=3)


@dataclass(frozen=True, init=False)
class Check(StablePickle):
    """One quantity, as each of the two routes found it."""

    name: str
    """The name of the quantity or claim that was compared."""
    graph: Any
    """The value that was found by stepping states."""
    algebra: Any
    """The value that was found by algebra, or for rules by the SAT solver."""

    def __init__(self, name: str, graph: Any, algebra: Any) -> None:
        # Sweeps make millions, and a frozen class's own way to set fields is slow.
        vars(self).update(name=name, graph=graph, algebra=algebra)

    @property
    def agree(self) -> bool:
        """Whether the two values are equal."""
        return bool(self.graph == self.algebra)


LISTED_STATES = 100


@dataclass(frozen=True)
class Attractor(StablePickle):
    """One cycle of the transition graph, with the size of its basin of attraction."""

    length: int
    """The number of states on the cycle; 1 for a fixed point."""
    basin: int | None
    """How many states reach it, its own included; None if that is out of reach."""
    states: tuple[tuple[int, ...], ...]
    """Its first 100 states in the order of the steps, starting from the least."""


class Overlap(StablePickle, namedtuple("Overlap", "states shared")):
    """One route's set of states, described by two counts.

    `states` is its size, and `shared` is how many of them the other route's set holds too.
    """


@dataclass(frozen=True)
class Forest(StablePickle):
    """The trees that hang on the cycles, up to isomorphism.

    `subtrees` has each distinct subtree under a transient state, sorted by height and then by
    children; a leaf is `()`. For a linear or affine map, `subtrees[h]` is the one of height h.
    `roots` has each distinct set of transient children of a cyclic state, sorted, with the number
    of cyclic states that have it. For a linear or affine map there is one.
    """

    subtrees: tuple[Children, ...]
    roots: tuple[tuple[Children, int], ...]


@dataclass(frozen=True)
class Witness(StablePickle):
    """A state on a cycle in which two agents differ."""

    state: tuple[int, ...]
    """The state, with its phase first under periodic switching."""
    modes: tuple[int, ...] | None = None
    """Under arbitrary switching: modes, counted from 0, that bring `state` back to itself."""
