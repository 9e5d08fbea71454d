"""Call a user's function of a state so that it means what it means on Python integers."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.values.arrays import Array
from gfgraph.models.bounded_integers import HugeInteger, Truth, call_on_integer

FULLY_COMPARED_STATES = 2**14
"""On a map up to this size, arrays and Python integers are compared in every state."""
_SAMPLE_PART = 512
"""How many of the first, of the last, of evenly scaled and of random states a sample holds."""
_TRIED_IN_BLOCK = 101


class StateFunction:
    """A function from states to integers or to booleans, whose answers are checked.

    It is called on whole int64 arrays, which is fast, if it takes them and gives the same values
    as on Python integers in each state of a sample. Otherwise it is called on one integer at a
    time. Where it takes no integer, as when it uses `x.astype`, the value on an array stands.

    Args:
        function: The user's function.
        name: Its name in messages.
        size: The states are 0, ..., size - 1.
        result: `int` or `bool`, whichever it must return.
    """

    def __init__(self, function: Callable[[Any], Any], name: str, size: int, result: type) -> None:
        self._function, self._name, self._size = function, name, size
        self._kinds, self._noun = ("b", "booleans") if result is bool else ("iu", "integers")

    def at(self, state: int) -> int:
        """Return the user's function at one state, as a built-in int or bool.

        The function is called on a Python integer or, if it takes none, on an array of that one
        state; no other state is tried. Raise `InputError` if its answer has the wrong type or
        shape, and `LimitError` if it needs an integer of over 2^16 bits. If it fails on both, its
        own exception is raised.
        """
        if (value := self._on_integer(state)) is not None:
            return value
        try:
            return self._on_array(np.array([state])).item()
        except InputError:
            raise
        except Exception:  # if the next call fails too, both tracebacks are shown
            return self._on_plain_integer(state)

    def at_each(self, states: Array) -> Array:
        """Return the user's function at each state of a flat int64 array, as an array as long.

        Its dtype is object if the function has to be called on one integer at a time. The first
        call tries it on a sample of states, to decide whether it can be given whole arrays. Raise
        `InputError` if an answer has the wrong type or shape, and `LimitError` if it needs an
        integer of over 2^16 bits. The function's own exceptions pass through.
        """
        if self._arrays_agree:
            return self._on_array(states)
        listed = states.tolist()
        at, some = self.at, listed[:: -(len(listed) // _TRIED_IN_BLOCK + 1)]
        if not self._takes_arrays and self._plain_integers_agree(some):
            at = self._on_plain_integer
        return np.array([at(state) for state in listed], object)

    def _on_plain_integer(self, state: int) -> int:
        return self._checked(self._function(state))

    def _plain_integers_agree(self, states: list[int]) -> bool:
        """Return whether the far quicker `int` is safe in these states, and gives equal values."""
        made = HugeInteger.made
        values = [self.at(state) for state in states]
        return HugeInteger.made == made and values == [*map(self._on_plain_integer, states)]

    @cached_property
    def _sample(self) -> Array:
        """The states on which the user's function is tried, both as an array and one at a time.

        They form a sorted int64 array, which is the same in every run. It has all states of a map
        of up to 16,384. Of a larger one it has at most 2,048, all below 2^63: the first, the last,
        and random ones of every magnitude.
        """
        if self._size <= FULLY_COMPARED_STATES:
            return np.arange(self._size)
        size, chance = min(self._size, 2**63), random.Random(0)
        states = {*range(_SAMPLE_PART), *range(size - _SAMPLE_PART, size)}
        for _ in range(_SAMPLE_PART):
            anywhere = chance.randrange(size)
            states |= {anywhere, anywhere >> chance.randrange(size.bit_length())}
        return np.array(sorted(states), np.int64)

    @cached_property
    def _takes_arrays(self) -> bool:
        """Whether the user's function, given an array of sample states, returns a value for each.

        It is False if the function raises, or its answer has the wrong shape or dtype. If the
        answer is wrong and the function fails on the Python integer 0 too, `InputError` is raised
        instead.
        """
        try:
            self._on_array(self._sample)
        except Exception as failure:
            if isinstance(failure, InputError) and self._on_integer(0) is None:
                raise  # it takes arrays alone, and its answer is at fault
            return False
        return True

    @cached_property
    def _arrays_agree(self) -> bool:
        """Whether the user's function may be called on whole arrays, judging by a sample of states.

        It must take the sample as one array, and give the same value in each of its states when
        called on that Python integer; a state in which that call fails is passed over. An answer of
        the wrong type may raise `InputError`, and an integer of over 2^16 bits `LimitError`.
        """
        if not self._takes_arrays:
            return False
        pairs = zip(self._sample.tolist(), self._on_array(self._sample).tolist(), strict=True)
        return all(self._on_integer(state) in (None, value) for state, value in pairs)

    def _on_integer(self, state: int) -> int | None:
        """Return the user's function at `state`, a Python integer, or None if it does not take one.

        That is so if it returns a sequence, or raises anything but `LimitError`, which is passed
        on. If the function is to return booleans, any other answer is converted by `bool`. If it is
        to return integers, an answer that is none raises `InputError`.
        """
        try:
            answer = call_on_integer(self._function, state)
        except LimitError:
            raise
        except Exception:  # such as 1 // x in the branch of np.where that is not taken
            return None
        if isinstance(answer, list | tuple) or getattr(answer, "ndim", 0) > 0:
            return None
        # On arrays, sums and products of booleans are booleans.
        return bool(answer) if self._kinds == "b" else self._checked(answer)

    def _checked(self, answer: Any) -> int:
        """Return the user's function's `answer` for one state as a built-in int or bool.

        The type is the one that this object was made to require. NumPy scalars and 0-dimensional
        arrays are accepted. A bool will do as an integer, but no integer as a bool. Raise
        `InputError` for anything else, also for a whole float.
        """
        value = answer.item() if getattr(answer, "ndim", None) == 0 else answer
        is_truth = isinstance(value, bool | Truth)
        if self._kinds == "b" and is_truth:
            return bool(value)
        if self._kinds != "b" and hasattr(value, "__index__"):
            return int(value)
        message = f"{self._name} must return {self._noun}, but returned {format_value(value)}"
        if isinstance(value, float):
            message += "; divide with //, and give NumPy's functions no integer of 2^63 or more"
        raise InputError(message)

    def _on_array(self, states: Array) -> Array:
        """Return the function's answer on a copy of `states`, a flat integer array, as an array.

        Raise `InputError` unless the answer has the shape of `states` and the required dtype,
        integer or boolean. The function's own exceptions pass through.
        """
        answer = self._function(states.copy())
        try:
            values = np.asarray(answer)
        except ValueError:
            message = f"{self._name} must return a flat array, not {format_value(answer)}"
            raise InputError(message) from None
        if values.shape != states.shape:
            raise InputError(
                f"{self._name} must return one value for each state, but returned shape "
                f"{values.shape} for {len(states)} states"
            )
        if values.dtype.kind not in self._kinds:
            raise InputError(f"{self._name} must return {self._noun}, but returned {values.dtype}")
        return values
