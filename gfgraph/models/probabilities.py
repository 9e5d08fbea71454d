"""Check the argument `probabilities` of `Network`, and read its entries as exact fractions."""

from __future__ import annotations

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value, pluralize

Distribution = tuple[Fraction, ...]
"""The probability of each mode. They add up to 1."""

_QUOTIENT = r"[0-9]{1,99}/0{0,99}[1-9][0-9]{0,99}"
_NUMBER = re.compile(rf"[-+]?(?:{_QUOTIENT}|[0-9]{{0,99}}\.?[0-9]{{1,99}}(?:[eE]-?[0-9]{{1,3}})?)")
_MOST_FLOAT_DIGITS = 12
"""A float with more significant digits is taken for a rounded quotient, such as Python's 1/3."""


def read_probabilities(value: Any, modes: int) -> Distribution | tuple[Distribution, ...]:
    """Return the user's probabilities of the `modes` modes as exact fractions.

    `value` is a list with an entry for each mode, which gives a tuple of `Fraction`s. Or it is a
    Markov chain's table, whose row k is for the mode after mode k, which gives a tuple of such
    rows. A row may be text such as "1/3 2/3", and a table text with ; or a line end between rows.

    Raise `InputError` if a length is not `modes`, an entry is no exact non-negative number, or a
    row does not add up to exactly 1.
    """
    items = _split_text(value) if isinstance(value, str) else value
    items = items.tolist() if hasattr(items, "tolist") else items
    if not isinstance(items, list | tuple):
        raise InputError(
            f'probabilities must be a list such as ["1/3", "2/3"], not {format_value(value)}'
        )
    rows = [_split_text(item) if isinstance(item, str) else item for item in items]
    if not any(map(_is_row, rows)):
        return _distribution(rows, modes, "probabilities")
    if len(rows) != modes:
        raise InputError(
            f"probabilities has length {len(rows)}, but the network has "
            f"{pluralize(modes, 'mode')}; give one probability for each mode, or one row for each"
        )
    return tuple(
        _distribution(row if _is_row(row) else [row], modes, f"probabilities, row {k}")
        for k, row in enumerate(rows, 1)
    )


def _is_row(item: Any) -> bool:
    return isinstance(item, list | tuple) or getattr(item, "ndim", 0) > 0


def _split_text(text: str) -> Any:
    """Split text such as "1/3 2/3" or "[1 0; 0 1]" by one level, and drop its outer brackets.

    Return the list of its rows, each as text, if it has several; else the list of its entries,
    which commas or spaces separate; or, for a single entry, that string itself.
    """
    text = re.sub(r"\s*/\s*", "/", text.strip("[]; \r\n"))
    text = re.sub(r"\]\s*,?\s*\[|;\s*\n", ";", text)
    parts = re.split(r"[;\n]" if re.search(r"[;\n]", text) else r"\s*,\s*|\s+", text)
    return parts if len(parts) > 1 else text


def _distribution(entries: Any, modes: int, what: str) -> Distribution:
    """Return one probability for each of the modes, checked. Messages call the entries `what`.

    Raise `InputError` unless there are `modes` entries, which `_fraction` accepts and which add up
    to exactly 1.
    """
    if len(entries) != modes:
        raise InputError(
            f"{what} has length {len(entries)}, but the network has {pluralize(modes, 'mode')}"
        )
    fractions = tuple(_fraction(entry, f"{what}, entry {k}") for k, entry in enumerate(entries, 1))
    if (total := sum(fractions)) != 1:
        advice = (
            '; write a rounded entry as a fraction, such as "1/3"' if 0.98 < total < 1.02 else ""
        )
        raise InputError(
            f"{what}: the sum must be exactly 1, but is {format_value(str(total))}{advice}"
        )
    return fractions


def _fraction(entry: Any, place: str) -> Fraction:
    """Return a probability exactly as it was written, so that 0.1 is 1/10. `place` names it.

    Raise `InputError` if it is negative, is not an integer, a decimal or a quotient such as "1/3",
    or is a float of more than 12 significant digits, which may be rounded. A value above 1 is not
    refused here.
    """
    text = format_value(entry) if isinstance(entry, int) else str(entry)
    is_float = isinstance(entry, float | np.floating)
    if is_float and len(Decimal(text).as_tuple().digits) > _MOST_FLOAT_DIGITS:
        raise InputError(f'{place}: {text} may be rounded; write it as text, such as "1/3"')
    if not _NUMBER.fullmatch(text):
        raise InputError(f'{place}: {format_value(entry)} is not a number such as "1/3", 0.25 or 1')
    if (fraction := Fraction(text)) < 0:
        raise InputError(f"{place}: a probability cannot be negative, but this is {text}")
    return fraction
