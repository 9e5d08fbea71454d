"""Prose and formulas that LaTeX and HTML are both written from.

A formula is TeX with Unicode symbols in place of commands: `P_A = λ^{N-d} P_Q`. A run of two or
more letters, such as `dim`, is upright. In prose, formulas stand between dollar signs, so a user's
text must never pass through here.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal_digits
from gfgraph.core.numbers.polynomials import Factorization, format_factored
from gfgraph.core.values.arrays import Array

LEFT_OUT = "⋯"
"""The dots that stand for terms that were left out of a long formula."""
UPRIGHT_WORD = r"[A-Za-z]{2,}"
"""The pattern of a word in a formula that is not set in italics."""

_LONGEST_FORMULA = 900
_LONG_ORDER = re.compile(r"(?:(?<=GF\()|(?<=ℤ/))[\d^]{21,}|\d{21,}(?=\^)")
_MATHEMATICAL = re.compile(
    r"GF\([\d^]+\)|Z/[\d^]+|(?:\d[\d,]*·)?\d+\^\d+|\bt = \d+|\bx\(0\)|\{[\d, ]+\}|(?<=\d )x(?= \d)"
)


@dataclass(frozen=True)
class Matrix:
    """The equation `name = rows`, to be set with rules between its blocks."""

    name: str
    """The left-hand side, as a formula."""
    rows: Sequence[Sequence[int | Fraction]] | Array
    field: Scalars | None
    """The field or ring of the entries; None for a matrix of ordinary numbers."""
    block: int = 1
    """The side of a block, which is the dimension of one agent. With 1 there are no rules."""

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self.rows), len(self.rows[0])

    @property
    def outline(self) -> str:
        """A formula such as `A ∈ GF(5)^{40 × 40}`, to stand in for a matrix too large to print.

        It has no dollar signs. Without a field, the entries are said to lie in [0, 1] if the first
        is a `Fraction`, and else in ℤ.
        """
        numbers = "[0, 1]" if isinstance(self.rows[0][0], Fraction) else "ℤ"
        ring = numbers if self.field is None else typeset(str(self.field)).strip("$")
        ring = f"({ring})" if "/" in ring else ring
        return f"{self.name} ∈ {ring}^{{{self.shape[0]} × {self.shape[1]}}}"

    def entries(self) -> list[list[str]]:
        """Return the rows, with each entry in decimal digits."""
        return [[number_digits(entry) for entry in row] for row in self.rows]

    def starts_block(self, index: int) -> bool:
        """Return whether a rule stands before the row or column `index`, counted from 0."""
        return self.block > 1 and index > 0 and index % self.block == 0


Display = tuple[str | Matrix, ...]
"""Formulas and matrices that are set apart from the prose."""


@dataclass(frozen=True)
class Table:
    """A table of plain text, which may be a user's.

    With an empty `head` it is a listing, and each row has one cell, which is a line.
    """

    caption: str
    head: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


Part = str | Display | Table
"""One piece of a step: a string of prose, displayed formulas, or a table."""


@dataclass(frozen=True)
class Step:
    """One step of a worked example: a title, which is prose, and its parts in order."""

    title: str
    parts: tuple[Part, ...]


def number_digits(number: int | Fraction) -> str:
    """Write an integer or a fraction in full, as in `12` or `11/16`."""
    whole = decimal_digits(int(number.numerator))
    return whole if number.denominator == 1 else f"{whole}/{decimal_digits(number.denominator)}"


def split_formulas(prose: str) -> Iterator[tuple[bool, str]]:
    """Split `prose` at its dollar signs, and yield `(is_formula, text)` for each piece."""
    return ((number % 2 == 1, text) for number, text in enumerate(prose.split("$")) if text)


def typeset(phrase: str) -> str:
    """Return a plain phrase with its powers, fields and sets as formulas between dollar signs.

    For example, `over GF(5)` becomes `over $GF(5)$`. A field size of 21 or more characters becomes
    q, so whoever shows the phrase must also show `order_formula`, which defines q. Dollar signs
    already in `phrase` are not escaped, so it must hold no text of a user.
    """

    def formula(match: re.Match[str]) -> str:
        text = "×" if match[0] == "x" else match[0].replace("{", r"\{").replace("}", r"\}")
        text = text.replace("Z/", "ℤ/")
        text = re.sub(r"\^(\d+)", r"^{\1}", _LONG_ORDER.sub("q", text))
        return "$" + re.sub(r",(?=\d)", "{,}", text) + "$"

    return _MATHEMATICAL.sub(formula, phrase)


def order_formula(field: Scalars | None) -> str | None:
    """Return a formula such as `q = 2^{128}` for the size of a field or ring, if that is huge.

    The formula has no dollar signs. The result is None for a size below 10^20, for a ring Z/2^k,
    whose name is short, and if `field` is None.
    """
    if field is None or field.order < 10**20 or str(field).startswith("Z/2^"):
        return None
    exponent = f"^{{{field.degree}}}" if field.degree > 1 else ""
    return f"q = {decimal_digits(field.characteristic)}{exponent}"


def factored_formula(factors: Factorization, variable: str = "λ", characteristic: int = 2) -> str:
    """Return a product of polynomials as a formula, such as `λ^{4} (λ^{2} + 1)`.

    The formula is TeX with Unicode symbols, and has no dollar signs. Past 900 characters, dots
    stand for middle terms and then for whole factors.

    Args:
        factors: Pairs (monic polynomial, exponent). A polynomial over GF(q) is a tuple of
            coefficients from 0 to q - 1, highest power first. No factors give `1`.
        variable: The letter in which the polynomials are written.
        characteristic: That of the field. If it is odd, a linear factor other than `λ + 1` shows
            its root, as in `λ - 1`.
    """
    text = format_factored(factors, variable, "^{{{}}}", characteristic)
    if len(text) > _LONGEST_FORMULA:
        text = re.sub(r"[^()]+", lambda terms: _drop_middle_items(terms[0], " + ", 3), text)
    if len(text) > _LONGEST_FORMULA:
        text = _drop_middle_items(text, " (", 3).replace(f" ({LEFT_OUT} (", f" {LEFT_OUT} (")
    return text


def column_formula(vector: Sequence[int]) -> str:
    """Return the formula for a column vector, as a transposed row. Dots shorten a very long one."""
    text = ", ".join(map(decimal_digits, vector))
    return f"({text if len(text) <= _LONGEST_FORMULA else _drop_middle_items(text, ', ', 3)})^⊤"


def _drop_middle_items(text: str, separator: str, kept: int) -> str:
    """Shorten a list parted by `separator` to its first `kept` items, dots, and its last.

    A list of at most `kept` + 2 items is returned as it is.
    """
    items = text.split(separator)
    if len(items) <= kept + 2:
        return text
    return separator.join([*items[:kept], LEFT_OUT, items[-1]])
