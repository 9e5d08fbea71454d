"""Python integers on which a user's function can run without exhausting the memory.

`2**x % m` is harmless on an int64 array, where it wraps, but takes x bits on Python integers.
A `BoundedInteger` gives the same results as an `int`, and keeps a number that would be too long
as a `HugeInteger`, of which only remainders are computed.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache
from typing import Any, NoReturn

import numpy as np

from gfgraph.core.errors import LimitError

MAX_BITS = 2**16
"""A longer power, shift or product is never built."""

_Operator = Callable[..., Any]


class BoundedInteger(int):
    """An `int` whose operators return a `BoundedInteger`, a `Truth` or a `HugeInteger`."""

    __array_priority__ = 1.0  # so that np.int64(a) * x comes here too, and does not wrap
    corrections = 0
    """How often an operator has so far done what that of a plain `int` or `bool` would not."""


class Truth(BoundedInteger):
    """The 0 or 1 of a comparison. `~` negates it, as in code that is written for arrays."""

    def __invert__(self) -> Truth:
        BoundedInteger.corrections += 1
        return Truth(1 - self)


class HugeInteger:
    """An integer too long to build, given by a function from a modulus to its remainder."""

    __array_priority__ = 1.0
    made = 0
    """How many have been made so far, which tells a caller whether a function needed one."""

    def __init__(self, remainder: Callable[[int], int]) -> None:
        HugeInteger.made += 1
        self.remainder = cache(remainder)  # without it, k squarings would take 2^k calls


def call_on_integer(function: Callable[[Any], Any], number: int) -> Any:
    """Return `function(number)`, computed exactly but without building any huge integer.

    The function is first called on a `BoundedInteger`, an `int` that keeps only the remainders of
    results of over `MAX_BITS` bits, does not overflow when it meets a NumPy scalar, and takes `~`
    of a comparison as "not". If any of that came into play, this answer is returned. It may be a
    subclass of `int`, or a `HugeInteger` if it is itself too long. Otherwise the function is called
    again on the plain `int`, since it can tell the two apart, as `match x > 3: case True` does.

    Raise `LimitError` if it needs more of so long an integer than a remainder. The function's own
    exceptions pass through.
    """
    before = BoundedInteger.corrections, HugeInteger.made
    answer = function(BoundedInteger(number))
    return function(number) if before == (BoundedInteger.corrections, HugeInteger.made) else answer


def _refuse(*operands: Any) -> NoReturn:
    """Raise the `LimitError` for an integer of over `MAX_BITS` bits, whatever the operands."""
    raise LimitError(
        f"the function makes an integer of over {MAX_BITS:,} bits; reduce as you go, as "
        "pow(2, x, m) does"
    )


def _remainder(number: int | HugeInteger, modulus: int) -> int:
    return number.remainder(modulus) if isinstance(number, HugeInteger) else number % modulus


def _apply_to_huge(apply: _Operator, a: Any, b: Any) -> int | HugeInteger:
    """Return `apply(a, b)`, where an operand or the result is an integer too long to build.

    `apply` is `pow` or a function of `operator`. An operand is an `int` or a `HugeInteger`, of
    which only remainders can be computed. A sum, difference, product, power or left shift gives a
    `HugeInteger`; `%` and `&` give a `BoundedInteger`, which is an `int`.

    Raises:
        LimitError: It is any other operation, or it is none of the first three and `b` is negative
            or no `int`. The result then does not follow from remainders.
    """
    if apply in (operator.add, operator.sub, operator.mul):
        return HugeInteger(lambda m: apply(_remainder(a, m), _remainder(b, m)) % m)
    if not isinstance(b, int) or b < 0:
        _refuse()
    if apply is pow:
        return HugeInteger(lambda m: pow(_remainder(a, m), b, m))
    if apply is operator.lshift:
        return HugeInteger(lambda m: _remainder(a, m) * pow(2, b, m) % m)
    if apply is operator.mod:
        return BoundedInteger(_remainder(a, b))
    if apply is operator.and_:
        return BoundedInteger(_remainder(a, 1 << b.bit_length()) & b)
    _refuse()


def _is_too_long(apply: _Operator, a: int, b: int) -> bool:
    """Return whether `apply(a, b)` has over about `MAX_BITS` bits, without computing it.

    It can be True only if `apply` is `pow`, `operator.lshift`, or `operator.mul` with two factors
    that are both that long. Any other function gives False.
    """
    if apply is pow:
        return b > 0 and (a.bit_length() - 1) * b > MAX_BITS
    if apply is operator.lshift:
        return a != 0 and b > MAX_BITS
    return apply is operator.mul and min(a.bit_length(), b.bit_length()) > MAX_BITS


def _plain(operand: Any) -> Any:
    """Return a `BoundedInteger` or a NumPy scalar as the built-in number, and all else as it is.

    A `Truth`, the result of a comparison, becomes a bool. A NumPy scalar or 0-dimensional array
    also adds 1 to the counter `BoundedInteger.corrections`, which records that a plain `int` might
    have given another result.
    """
    if isinstance(operand, BoundedInteger):
        return bool(operand) if isinstance(operand, Truth) else int(operand)
    if isinstance(operand, np.generic | np.ndarray) and operand.ndim == 0:
        BoundedInteger.corrections += 1
        return operand.item()
    return operand


def _bounded(result: Any) -> Any:
    """Wrap an int as a `BoundedInteger` and a bool as a `Truth`, and return all else as it is.

    Both are subclasses of `int` with the same value, whose operators never build a huge integer.
    The items of a tuple, such as `divmod` returns, are converted in the same way.
    """
    if isinstance(result, int):
        return Truth(result) if isinstance(result, bool) else BoundedInteger(result)
    return tuple(map(_bounded, result)) if isinstance(result, tuple) else result


def _binary(apply: _Operator, reflected: bool = False) -> _Operator:
    """Return the special method for `apply`, such as `__add__`, or if reflected `__radd__`.

    It is for `BoundedInteger` and `HugeInteger`. It calls `apply` on built-in numbers, and wraps an
    integer result as a `BoundedInteger`. If an operand or the result is too long to build, it works
    with remainders alone, and may return a `HugeInteger` or raise `LimitError`.
    """

    def method(self: Any, other: Any, *modulus: int) -> Any:
        a, b = (_plain(other), _plain(self)) if reflected else (_plain(self), _plain(other))
        if isinstance(a, int) and isinstance(b, int):
            is_huge = not modulus and _is_too_long(apply, a, b)
        else:
            is_huge = isinstance(a, HugeInteger) or isinstance(b, HugeInteger)
        return _apply_to_huge(apply, a, b) if is_huge else _bounded(apply(a, b, *modulus))

    return method


def _define_operators() -> None:
    """Set the arithmetic, bitwise and comparison methods of `BoundedInteger` and `HugeInteger`.

    They are too many and too alike to write out. The unary operators, true division and conversions
    of a `HugeInteger` are made to raise `LimitError`. It runs once, on import.
    """
    comparisons = ("eq", "ne", "lt", "le", "gt", "ge")
    arithmetic = "add sub mul floordiv mod lshift rshift and_ or_ xor"
    binary = {name: getattr(operator, name) for name in (*comparisons, *arithmetic.split())}
    binary.update(pow=pow, divmod=divmod)
    for name, apply in binary.items():
        for kind in (BoundedInteger, HugeInteger):
            setattr(kind, f"__{name.rstrip('_')}__", _binary(apply))
            if name not in comparisons:
                setattr(kind, f"__r{name.rstrip('_')}__", _binary(apply, reflected=True))
    for name in ("__neg__", "__pos__", "__abs__", "__invert__"):
        apply = getattr(int, name)
        setattr(BoundedInteger, name, lambda self, apply=apply: BoundedInteger(apply(self)))
    for name in ("neg", "pos", "abs", "invert", "bool", "index", "truediv", "rtruediv"):
        setattr(HugeInteger, f"__{name}__", _refuse)


_define_operators()
