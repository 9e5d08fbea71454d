"""`FiniteMap`, which is any map of a finite set given as a Python function, and its model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import check_integer, format_value
from gfgraph.core.results import NotComputed
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.models.base import Description, Dynamics, Model
from gfgraph.models.state_function import StateFunction


@dataclass(frozen=True)
class FiniteMap(StablePickle):
    """Any map of the states 0, ..., size - 1 to themselves. State i is written `(i,)`.

    A function means what it means on Python integers. It is called on whole int64 arrays, which
    is far faster, if that gives the same values: in every state of a map of up to 16,384, and in
    a sample of about 2,000 states of a larger one. A function that takes only arrays, such as one
    that calls `x.astype`, has NumPy's meaning, in which integers wrap.

    Args:
        size: The number of states.
        successors: Takes a state, or an int64 array of states, and returns the successor of each.
        in_sync_set: Takes the same, and returns whether each lies in the set S. Without it,
            nothing that concerns S is computed.

    >>> gfgraph.analyze(FiniteMap(11, lambda x: x * x % 11)).cycles
    {1: 2, 4: 1}
    >>> gfgraph.analyze(FiniteMap(101, lambda x: 2**x % 101)).cycles
    {2: 1, 7: 1, 8: 1, 33: 1, 50: 1}
    """

    size: int
    """The number of states."""
    successors: Callable[[Any], Any]
    """The function that gives the successor of a state, or of each in an array."""
    in_sync_set: Callable[[Any], Any] | None = None
    """The function that tells whether a state lies in the set S, or None if there is no S."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", check_integer(self.size, "size", least=1))
        if not callable(self.successors):
            raise InputError(f"successors must be a function, not {format_value(self.successors)}")
        if not (self.in_sync_set is None or callable(self.in_sync_set)):
            raise InputError(
                f"in_sync_set must be a function, not {format_value(self.in_sync_set)}"
            )


class FunctionModel(Model, Dynamics):
    """The model of a `FiniteMap`. It is its own dynamics, and has no second route."""

    kind, step_cost = "nonlinear", 10

    def __init__(self, source: FiniteMap) -> None:
        self.source, size = source, source.size
        self._successor = StateFunction(source.successors, "successors", size, int)
        self.space = StateSpace(size)
        if source.in_sync_set is not None:
            self._membership = StateFunction(source.in_sync_set, "in_sync_set", size, bool)
            self.space = StateSpace(size, membership=self._is_in_sync_set)

    def dynamics(self) -> Dynamics:
        return self

    def describe(self) -> Description:
        return Description("$x(t+1) = f(x(t))$")

    def step(self, state: State, choice: int = 0) -> State:
        successor = self._successor.at(state[0])
        self._check_is_state(successor, state[0])
        return (successor,)

    def successors(self, indices: Array, choice: int = 0) -> Array:
        """Return the successor of each state in an array, checked to be a state itself."""
        values = self._successor.at_each(indices)
        for place in np.flatnonzero((values < 0) | (values >= self.space.size))[:1]:
            self._check_is_state(int(values[place]), int(indices[place]))
        return values.astype(np.int64, copy=False)

    def in_sync_set(self, indices: Array) -> Array:
        if not self.space.has_sync_set:
            raise NotComputed("the map has no set S; give FiniteMap an `in_sync_set` function")
        return self._membership.at_each(indices).astype(bool, copy=False)

    def _is_in_sync_set(self, state: State) -> bool:
        return bool(self._membership.at(state[0]))

    def _check_is_state(self, successor: int, state: int) -> None:
        """Raise an InputError unless the successor of this state is itself a state."""
        if not 0 <= successor < self.space.size:
            raise InputError(
                f"successors sends state {format_value(state)} to {format_value(successor)}, but "
                f"the states are 0 to {format_value(self.space.size - 1)}"
            )
