"""Read one cell as an exact integer, or say why it is none."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.values.arrays import EXACT_FLOAT_BOUND, Array, exact_array
from gfgraph.notation.matrices.elements import is_generator_polynomial
from gfgraph.notation.matrices.limits import MAX_DIGITS, too_large_error, too_many_digits_error

NUMBER = re.compile(r"([-+]?) ?(?=[.,]?[0-9])([0-9]*)(?:([.,])([0-9]*))?(?:[eE]([-+]?[0-9]{1,9}))?")
ELLIPSIS = re.compile(r"\.{2,}|[…⋮⋯⋱]|\\(?:[lcvdh]?dots\w?|iddots)|<<[0-9]+>>")
SHORTENED = "the matrix was shortened for display; print or save all of it"
PARAMETER_ADVICE = "if it is a parameter, list it under `parameters` in a system file"

TRUTH = {"true": 1, "false": 0}
_WRAPPED = re.compile(r"""(?:np|numpy)\.[a-z]+[0-9]*\((.*)\)|=?"(.*)"|'(.*?)'?|([-+]?[0-9]+)L""")
_BASED = re.compile(r"[-+]?0(?:[xX][0-9a-fA-F]{1,999}|[bB][01]{1,3999})")
_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(?:[., '’_][0-9]{3})+(?:[.,]0{1,2})?")
_NOT_PLAIN = re.compile(r"[^-0-9 ]")
_CHARACTERS = {
    **dict.fromkeys("−–—‐‑‒﹣－", "-"),
    **dict.fromkeys("\xa0\u1680\u202f\u205f\u3000⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " "),
    **dict.fromkeys(map(chr, range(0x2000, 0x200B)), " "),
    **dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", ""),
    **dict.fromkeys("\r\x0b\x0c\x85\u2028\u2029", "\n"),
    **dict(zip("０１２３４５６７８９＋，；［］│“”", '0123456789+,;[]|""', strict=True)),
}


def plain_characters(text: str) -> str:
    """Return `text` with ASCII in place of the signs, spaces and digits that typesetting brings."""
    text = text.replace("\r\n", "\n") if "\r" in text else text
    for character, plain in _CHARACTERS.items():
        if character in text:
            text = text.replace(character, plain)
    return text


class CellReader(dict[str, Any]):
    """A reader of cells: `reader[text]` is the exact integer in a cell, or raises `InputError`.

    It remembers the values, because a large matrix repeats a few.

    Args:
        decimal_marks: Those of "." and "," that are known not to group thousands, which settles
            `1.000`.
        takes_letters: Whether a cell such as `a+1` is returned as text, to be evaluated once the
            field is known.
    """

    def __init__(self, decimal_marks: str = ".", *, takes_letters: bool = False) -> None:
        self.decimal_marks, self.takes_letters = decimal_marks, takes_letters

    def __missing__(self, cell: str) -> int | str:
        """Parse a cell that has not been seen before, and return its integer or its text."""
        is_text = self.takes_letters and not is_number(cell) and is_generator_polynomial(cell)
        value = cell.strip() if is_text else _parse_integer(cell.strip(), self.decimal_marks)
        if len(self) < 2**16:
            self[cell] = value
        return value

    def integers(self, cells: Sequence[str]) -> Array | None:
        """Return the integers in `cells` as a vector, or None if one of them cannot be read.

        With `takes_letters`, a cell such as `a+1` stays text, in an array of objects. More than
        `MAX_DIMENSION` squared cells raise `LimitError`.
        """
        try:
            values = _long_integers(cells)
            if values is None:
                values = list(map(self.__getitem__, cells))
        except (InputError, LimitError):
            return None
        if len(values) > MAX_DIMENSION**2:
            raise too_large_error()
        try:
            return exact_array(values)
        except ValueError:
            return np.array(values, dtype=object)

    def row(self, cells: Sequence[str], place: Callable[[int], str]) -> Array:
        """Return the integers in `cells` as a vector, or raise an error for the first faulty cell.

        That is an `InputError`, or a `LimitError` for more than `MAX_DIGITS` digits. Its message
        starts with `place(i)`, where i is the cell's index from 0. With `takes_letters`, a cell
        such as `a+1` stays text.
        """
        values = self.integers(cells)
        if values is not None:
            return values
        for index, cell in enumerate(cells):
            try:
                self[cell]
            except (InputError, LimitError) as error:
                raise type(error)(f"{place(index)}: {error}") from None
        raise AssertionError("one of the cells was refused before")


def name_cell(row: str, index: int) -> str:
    """Name the cell at `index`, from 0, in the row at the place `row`: "line 3, cell 1"."""
    return f"{row}, cell {index + 1}"


def describe_first_letter(
    rows: Sequence[Array], places: Sequence[Callable[[int], str]]
) -> str | None:
    """Return the place and the text of the first entry that is still text, or else None.

    `rows` are the rows of a matrix, in which an entry such as `a+1` is a string in an array of
    objects. `places[i](j)` names entry j of row i, both from 0, and the result reads like "line 2,
    cell 1: 'a+1'".
    """
    for row, place in zip(rows, places, strict=True):
        for index, cell in enumerate(row if row.dtype == object else ()):
            if isinstance(cell, str):
                return f"{place(index)}: {format_value(cell)}"
    return None


def parse_int64_table(lines: list[str], delimiter: str | None) -> Array | None:
    """Return `lines` of decimal integers as a 2-D int64 array, with one row for each line.

    `delimiter` separates the cells, and None stands for runs of spaces or tabs. This is a fast path
    that raises nothing: the result is None for no rows, rows of different lengths, any other text,
    or a number that does not fit in 64 bits.
    """
    allowed = f"0123456789- \t{delimiter or ''}".encode()
    # A few lines at a time, since copies of a whole large table cost as much as parsing it.
    blocks = ("".join(lines[start : start + 32]) for start in range(0, len(lines), 32))
    if any(not block.isascii() or block.encode().translate(None, allowed) for block in blocks):
        return None
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # older NumPy only warns as it rounds a large integer
        try:
            return np.loadtxt(lines, dtype=np.int64, delimiter=delimiter, ndmin=2)
        except (ValueError, Warning):
            return None


def is_number(cell: str) -> bool:
    """Return whether `cell` is written as a number, integer or not, or as true or false."""
    cell = _unwrap(cell.strip())
    return bool(NUMBER.fullmatch(cell) or _BASED.fullmatch(cell)) or cell.lower() in TRUTH


def is_counting(values: Array) -> bool:
    """Return whether `values` are 0, 1, 2, ... or 1, 2, 3, ..., with nothing left out."""
    return values[0] in (0, 1) and np.array_equal(values, values[0] + np.arange(len(values)))


def _long_integers(cells: Sequence[str]) -> list[int] | None:
    """Return the integers in `cells` by a fast path for long numbers, or None if it does not apply.

    It applies if the first eight cells have at least 40 characters together, and each cell is a
    decimal integer of at most `MAX_DIGITS` characters. This bypasses the cache of cells, which the
    many different entries of a large field would only fill.
    """
    if sum(map(len, cells[:8])) < 40:
        return None
    if _NOT_PLAIN.search("".join(cells)) or max(map(len, cells)) > MAX_DIGITS:
        return None
    try:
        return list(map(int, cells))
    except ValueError:
        return None


def _unwrap(cell: str) -> str:
    """Return `cell` without quotes, a wrapper such as `np.int64(...)`, or R's suffix `L`."""
    wrapped = _WRAPPED.fullmatch(cell)
    return wrapped[wrapped.lastindex or 0].strip() if wrapped else cell


def _parse_integer(cell: str, decimal_marks: str) -> int:
    """Return the exact integer in a `cell` such as `-3`, `2.0`, `1e3`, `0x1f` or `true`.

    `decimal_marks` holds those of "." and "," that are known not to group thousands. So `1.000` is
    1 if it holds ".", and is ambiguous otherwise.

    Raises:
        InputError: For any other text, a fraction, or a number that is ambiguous or may be rounded.
        LimitError: For more than `MAX_DIGITS` decimal digits.
    """
    cell = _unwrap(cell)
    number = NUMBER.fullmatch(cell)
    if number is None:
        if cell.lower() in TRUTH:
            return TRUTH[cell.lower()]
        if _BASED.fullmatch(cell):
            return int(cell, 0)
        raise InputError(_explain_non_number(cell))
    sign, whole, mark, fraction, exponent = number.groups("")
    if len(whole) + len(fraction) > MAX_DIGITS:
        raise too_many_digits_error()
    if not mark and not exponent:
        return int(sign + whole)
    if mark not in decimal_marks and _GROUPED.fullmatch(cell):
        raise InputError(
            f"{format_value(cell)} could have a decimal mark or a thousands separator; write the "
            "integer in digits alone"
        )
    shift = int(exponent or 0) - len(fraction)
    value = _exact_scaled_value(cell, int(whole + fraction), shift, bool(fraction))
    return -value if sign == "-" else value


def _exact_scaled_value(cell: str, digits: int, shift: int, has_fraction: bool) -> int:
    """Return digits * 10^shift, the size of a number that is written with a point or an exponent.

    Args:
        cell: The text of the number, such as "1.50e2", for messages.
        digits: Its at most `MAX_DIGITS` digits as one integer without a sign, here 150.
        shift: Its exponent less the number of digits after the point, here 0.
        has_fraction: Whether it has digits after the point.

    Raises:
        InputError: If the value is no integer, or may have been rounded. That is assumed from 2^53
            on, and for a positive `shift` also with `has_fraction` or from 10^6 on.
    """
    if digits == 0:
        return 0
    if shift < 0:
        digits, rest = divmod(digits, 10 ** min(-shift, MAX_DIGITS + 1))
        if rest:
            raise InputError(f"{format_value(cell)} is not an integer")
    value = digits * 10 ** min(max(shift, 0), 20)
    if value >= EXACT_FLOAT_BOUND:
        raise InputError(
            f"{format_value(cell)} is a float too large to be exact; write all its digits"
        )
    # `1e3` is how people type 1000, but `1.2346e+05` and `1e+06` are how programs round.
    if shift > 0 and (has_fraction or value >= 10**6):
        raise InputError(f"{format_value(cell)} may have been rounded; write all its digits")
    return value


def _explain_non_number(cell: str) -> str:
    """Return the message that says why `cell`, which is no number, cannot be an entry."""
    if not cell:
        return "the cell is empty; write 0 if that is meant"
    if ELLIPSIS.search(cell):
        return f"{format_value(cell)} stands for missing entries: {SHORTENED}"
    if _GROUPED.fullmatch(cell):
        return f"{format_value(cell)} seems to have thousands separators; write it in digits alone"
    if cell == ".":
        return "'.' is not an integer; write 0 if that is meant"
    if re.fullmatch(r"[-+*/^0-9 ()]*", cell) and re.search(r"[-+*/^]", cell):
        return (
            f"{format_value(cell)} is arithmetic, which gfgraph does not work out; write each "
            "entry as one integer, with no space after its sign"
        )
    if len(cell) == 1 and cell.isalpha():
        return f"{format_value(cell)} is not an integer; {PARAMETER_ADVICE}"
    return f"{format_value(cell)} is not an integer"
