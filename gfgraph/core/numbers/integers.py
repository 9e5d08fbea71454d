"""Read and print integers of any length."""

from __future__ import annotations

import math
import operator
import re
from functools import lru_cache
from typing import Any

import flint
import numpy as np

from gfgraph.core.errors import InputError, LimitError

_MAX_TYPED_BITS = 1_000_000
_TERM = r"([0-9][0-9_]*)(?:\s*(?:\^|\*\*)\s*\{?([0-9]{1,9})\}?)?"
_SUM = re.compile(rf"{_TERM}(?:\s*[+-]\s*{_TERM}){{0,20}}")


def decimal_digits(number: int) -> str:
    """Return all the decimal digits of a number. Python's own `str` refuses more than 4,300."""
    return str(flint.fmpz(number))


def format_integer(number: int, base: int | None = None, *, digits: int = 15) -> str:
    """Format an integer for people, as in `1,953,125`.

    A number of more than `digits` digits is written like `4·5^39` if it is c · `base`^e with c
    below a million and e at least 2. Any other of more than 2 · `digits` + 10 digits is given by
    its first and last six characters and its length, as in `123456…654321 (80 digits)`.
    """
    if abs(number) < 10**digits:
        return f"{number:,}"
    if base is not None:
        factor, exponent = split_power(number, base)
        if exponent > 1 and factor < 10**6:
            return f"{base}^{exponent}" if factor == 1 else f"{factor:,}·{base}^{exponent}"
    text = decimal_digits(number)
    if len(text) <= 2 * digits + 10:
        return f"{number:,}"
    return f"{text[:6]}…{text[-6:]} ({len(text):,} digits)"


@lru_cache(maxsize=64)
def split_power(number: int, base: int) -> tuple[int, int]:
    """Return (c, e) with number = c · base^e and e as large as possible, for a positive number.

    `base` must be at least 2.
    """
    rest, exponent = flint.fmpz(number), 0  # Python's own division takes quadratic time
    step = 1 << (number.bit_length() // base.bit_length()).bit_length()
    while step:
        quotient, remainder = divmod(rest, flint.fmpz(base) ** step)
        if remainder:
            step >>= 1
        else:
            rest, exponent = quotient, exponent + step
    return int(rest), exponent


def pluralize(number: int, noun: str, base: int | None = None) -> str:
    """Return a number with its noun, as in `1 agent` or `3 agents`; `base` is for huge numbers."""
    return f"{format_integer(number, base)} {noun}{'' if number == 1 else 's'}"


def format_value(value: Any, width: int = 60) -> str:
    """Return the repr of a user's value for a message, cut to `width` characters with a final "…".

    An int is written with commas, and shortened if huge. A value too large or too deeply nested to
    print is named by its type, as in "a list".
    """
    try:
        text = format_integer(value) if type(value) is int else repr(value)
    except (ValueError, RecursionError):  # it holds an integer or a nesting too large to print
        return f"a {type(value).__name__}"
    return text if len(text) <= width else text[: width - 1] + "…"


def parse_integer(text: str, what: str) -> int:
    """Parse an integer typed like `1000`, `2^128` or `2**61 - 1`. `what` names it in errors.

    The text is a sum or difference of up to 21 numbers or powers, with no sign before the first.
    The result may be negative.

    Raises:
        InputError: The text has another form.
        LimitError: A term has more than a million bits.
    """
    if not _SUM.fullmatch(text.strip()):
        raise InputError(
            f"{what} must be a whole number such as 100 or 2^64, not {format_value(text)}"
        )
    total = 0
    for sign, digits, power in re.findall(rf"(-?)\s*{_TERM}", text):
        base, exponent = int(flint.fmpz(digits.replace("_", ""))), int(power or 1)
        if math.log2(base or 1) * exponent > _MAX_TYPED_BITS:
            raise LimitError(
                f"{what} has more than {_MAX_TYPED_BITS:,} bits; give a smaller number"
            )
        total += -(base**exponent) if sign else base**exponent
    return total


def check_integer(value: Any, what: str, *, least: int = 0) -> int:
    """Return `value` as an int of at least `least`, or raise an InputError that names `what`.

    NumPy's integers are accepted. A bool, a float and text are refused, even if they stand for a
    whole number.
    """
    is_plain = type(value) is int  # np.ndim is slow
    if not is_plain and (
        isinstance(value, bool) or not hasattr(value, "__index__") or np.ndim(value) > 0
    ):
        raise InputError(f"{what} must be a whole number, not {format_value(value)}")
    number = operator.index(value)
    if number < least:
        raise InputError(f"{what} must be at least {least}, not {format_value(number)}")
    return number
