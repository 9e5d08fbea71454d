"""Any map of a finite set, given as a function."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown, whole_number
from gfgraph.core.portable import Portable
from gfgraph.core.results import NotComputed
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.models.base import Description, Dynamics, Model


@dataclass(frozen=True)
class FiniteMap(Portable):
    """Any map of the states 0, ..., size - 1 to themselves. State i is written `(i,)`.

    Args:
        size: The number of states.
        successors: Takes an int64 array of states, and returns the successor of each.
        in_sync_set: Takes the same, and returns whether each lies in the set S. Without it,
            nothing that concerns S is computed.

    >>> gfgraph.analyze(FiniteMap(11, lambda x: x * x % 11)).cycles
    {1: 2, 4: 1}
    """

    size: int
    successors: Callable[[Array], Any]
    in_sync_set: Callable[[Array], Any] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", whole_number(self.size, "size", least=1))
        if not callable(self.successors):
            raise InputError(f"successors must be a function, not {shown(self.successors)}")
        if not (self.in_sync_set is None or callable(self.in_sync_set)):
            raise InputError(f"in_sync_set must be a function, not {shown(self.in_sync_set)}")


class Mapped(Model, Dynamics):
    """Checks all that the user's functions return."""

    kind, step_cost = "nonlinear", 10

    def __init__(self, source: FiniteMap) -> None:
        self.source = source
        self.space = StateSpace(source.size, membership=source.in_sync_set and self._holds)

    def dynamics(self) -> Dynamics:
        return self

    def describe(self) -> Description:
        return Description("$x(t+1) = f(x(t))$")

    def step(self, state: State, choice: int = 0) -> State:
        return (self.successors(np.array(state)).item(),)

    def successors(self, indices: Array, choice: int = 0) -> Array:
        values = self._answer("successors", indices, "iu", "integers")
        for place in np.flatnonzero((values < 0) | (values >= self.space.size))[:1]:
            raise InputError(
                f"successors sends state {indices[place]} to {values[place]}, but the states are "
                f"0 to {self.space.size - 1}"
            )
        return values

    def in_sync_set(self, indices: Array) -> Array:
        if not self.space.has_sync_set:
            raise NotComputed("the map has no set S; give FiniteMap an `in_sync_set` function")
        return self._answer("in_sync_set", indices, "b", "booleans")

    def _holds(self, state: State) -> bool:
        return self.in_sync_set(np.array(state)).item()

    def _answer(self, name: str, indices: Array, kinds: str, noun: str) -> Array:
        answer = getattr(self.source, name)(indices.copy())
        try:
            values = np.asarray(answer)
        except ValueError:
            raise InputError(f"{name} must return a flat array, not {shown(answer)}") from None
        if values.shape != indices.shape:
            raise InputError(
                f"{name} must return one value for each state, but returned shape {values.shape} "
                f"for {len(indices)} states"
            )
        if values.dtype.kind not in kinds:
            raise InputError(f"{name} must return {noun}, but returned {values.dtype}")
        return values
