"""`FiniteMap`, which is any map of a finite set given as a function or a table, and its model."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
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
from gfgraph.models.network import Network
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
        """Make `size` a built-in int, and raise `InputError` unless the arguments are valid.

        `size` must be a whole number of at least 1, `successors` callable, and `in_sync_set`
        callable or None. Neither is called.
        """
        object.__setattr__(self, "size", check_integer(self.size, "size", least=1))
        if not callable(self.successors):
            raise InputError(f"successors must be a function, not {format_value(self.successors)}")
        if not (self.in_sync_set is None or callable(self.in_sync_set)):
            raise InputError(
                f"in_sync_set must be a function, not {format_value(self.in_sync_set)}"
            )

    @classmethod
    def from_table(cls, values: Sequence[int] | Array | Mapping[Any, Any]) -> FiniteMap:
        """Make the map that has a given successor for each state.

        Such a map can be written to a system file, and its report can step any start.

        Args:
            values: A list or array, whose entry i is the successor of state i, from 0. Or a dict
                from each state to its successor. Unless its keys are 0, ..., n - 1, they label the
                states, which are numbered in the dict's order. A start may then be a label,
                while `(i,)` is still state number i.

        Returns:
            The map.

        Raises:
            InputError: The table is empty, a successor is not one of its states, a key is a tuple
                of length 1, or two keys are the same when written as text.

        >>> gfgraph.analyze(FiniteMap.from_table([3, 0, 2, 2])).cycles
        {1: 1}
        >>> FiniteMap.from_table({"rock": "paper", "paper": "scissors", "scissors": "rock"}).labels
        ('rock', 'paper', 'scissors')
        """
        labels = None
        if isinstance(values, Mapping):
            labels, values = _number_states(values)
        network = Network(table=values, names=None if labels is None else [*map(str, labels)])
        return cls(len(values), _TableLookup(network, labels))

    @property
    def labels(self) -> tuple[Hashable, ...] | None:
        """The key of each state in the dict given to `from_table`; None if states are numbers."""
        return self.successors.labels if isinstance(self.successors, _TableLookup) else None

    def _values(self) -> dict[str, Any]:
        values = super()._values()
        if isinstance(lookup := self.successors, _TableLookup):
            values |= {"successors": lookup.network, "labels": lookup.labels}
        return values

    @classmethod
    def _from_values(cls, values: dict[str, Any]) -> FiniteMap:
        successors = values["successors"]
        if isinstance(successors, Network):
            successors = _TableLookup(successors, values["labels"])
        return cls(values["size"], successors, values.get("in_sync_set"))


@dataclass(frozen=True)
class _TableLookup:
    """The `successors` of a map that was made from a table."""

    network: Network
    labels: tuple[Hashable, ...] | None

    def __call__(self, states: Any) -> Any:
        return np.asarray(self.network.table)[states]

    def __repr__(self) -> str:
        return f"<{self.network._model.short_rule or 'table'}>"


def _number_states(table: Mapping[Any, Any]) -> tuple[tuple[Hashable, ...] | None, list[int]]:
    """Number the keys of a dict from states to successors, and return (labels, successors).

    If the keys are 0, ..., n - 1, each is its own number and `labels` is None. Otherwise they are
    numbered from 0 in the dict's order, and `labels` holds them in that order. Entry i of
    `successors` is the number of the successor of state i.

    Raises:
        InputError: A key is a tuple of length 1, which would be taken for the state `(i,)`; or a
            value is not among the keys.
    """
    is_numbered = table.keys() == set(range(len(table)))
    labels = tuple(range(len(table)) if is_numbered else table)
    numbers, successors = {label: number for number, label in enumerate(labels)}, []
    for label in labels:
        if isinstance(label, tuple) and len(label) == 1:
            raise InputError(
                f"the key {format_value(label)} would be taken for the number of a state; use "
                "its entry alone"
            )
        try:
            successors.append(numbers[table[label]])
        except (KeyError, TypeError):
            message = f"the table sends {format_value(label)} to {format_value(table[label])}"
            raise InputError(f"{message}, which is not among its keys") from None
    return None if is_numbered else labels, successors


def model_of_map(source: FiniteMap) -> Model:
    """Return the model of a map: that of its table, if nothing else was given, or of a function."""
    if isinstance(source.successors, _TableLookup) and source.in_sync_set is None:
        return source.successors.network._model
    return FunctionModel(source)


class FunctionModel(Model, Dynamics):
    """The model of a `FiniteMap`. It is its own dynamics, and has no second route."""

    kind, step_cost = "nonlinear", 10

    def __init__(self, source: FiniteMap) -> None:
        """Wrap the map's functions so that their answers are checked; none is called yet."""
        self.source, size = source, source.size
        self._successor = StateFunction(source.successors, "successors", size, int)
        self.space = StateSpace(size)
        if source.in_sync_set is not None:
            self._membership = StateFunction(source.in_sync_set, "in_sync_set", size, bool)
            self.space = StateSpace(size, membership=self._is_in_sync_set)

    def dynamics(self) -> Dynamics:
        return self

    def describe(self) -> Description:
        return Description("$x(t+1) = f(x(t))$", ("given as a function",))

    def step(self, state: State, choice: int = 0) -> State:
        successor = self._successor.at(state[0])
        self._check_is_state(successor, state[0])
        return (successor,)

    def successors(self, indices: Array, choice: int = 0) -> Array:
        """Return the successor of each state in the flat int64 array `indices`, as such an array.

        `choice` is ignored. Raise `InputError` if the user's function returns anything but a state.
        """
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
        """Raise `InputError` unless 0 <= `successor` < the number of states.

        `successor` is what the user's function returned for `state`, which the message names.
        """
        if not 0 <= successor < self.space.size:
            raise InputError(
                f"successors sends state {format_value(state)} to {format_value(successor)}, but "
                f"the states are 0 to {format_value(self.space.size - 1)}"
            )
