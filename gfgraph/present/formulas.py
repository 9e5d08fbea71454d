"""Prose and formulas that LaTeX and HTML are both written from.

A formula is TeX with Unicode symbols in place of commands: `P_A = λ^{N-d} P_Q`. A run of two or
more letters, such as `dim`, is upright. In prose, formulas stand between dollar signs, so a user's
text must never pass through here.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal
from gfgraph.core.numbers.polynomials import Factorization, format_factored
from gfgraph.core.values.arrays import Array

LEFT_OUT = "⋯"
UPRIGHT = r"[A-Za-z]{2,}"

_LONGEST_FORMULA = 900
_LONG_ORDER = re.compile(r"(?:(?<=GF\()|(?<=ℤ/))[\d^]{21,}|\d{21,}(?=\^)")
_MATHEMATICAL = re.compile(
    r"GF\([\d^]+\)|Z/[\d^]+|(?:\d[\d,]*·)?\d+\^\d+|\bt = \d+|\bx\(0\)|\{[\d, ]+\}|(?<=\d )x(?= \d)"
)


@dataclass(frozen=True)
class Matrix:
    """`name = rows`, with rules between blocks of the given size."""

    name: str
    rows: Sequence[Sequence[int]] | Array
    field: Scalars | None
    """None for a matrix of whole numbers."""
    block: int = 1

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    @property
    def outline(self) -> str:
        """The formula that stands in for a matrix too large to print."""
        ring = "ℤ" if self.field is None else typeset(str(self.field)).strip("$")
        ring = f"({ring})" if "/" in ring else ring
        return f"{self.name} ∈ {ring}^{{{self.shape[0]} × {self.shape[1]}}}"

    def entries(self) -> list[list[str]]:
        return [[decimal(int(entry)) for entry in row] for row in self.rows]

    def starts_block(self, index: int) -> bool:
        return self.block > 1 and index > 0 and index % self.block == 0


Display = tuple[str | Matrix, ...]
"""Formulas and matrices that are set apart from the prose."""


@dataclass(frozen=True)
class Table:
    """All of it is plain text, which may be a user's. With no `head`, it is a list of lines."""

    caption: str
    head: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


Part = str | Display | Table


@dataclass(frozen=True)
class Step:
    title: str
    parts: tuple[Part, ...]


def pieces(prose: str) -> Iterator[tuple[bool, str]]:
    """Each stretch of the prose, after whether it is a formula."""
    return ((number % 2 == 1, text) for number, text in enumerate(prose.split("$")) if text)


def typeset(phrase: str) -> str:
    """A phrase from `wording` as prose, with its powers, fields and sets as formulas.

    A long field size becomes q, so whoever shows the phrase also shows `order_formula`.
    """

    def formula(match: re.Match[str]) -> str:
        text = "×" if match[0] == "x" else match[0].replace("{", r"\{").replace("}", r"\}")
        text = text.replace("Z/", "ℤ/")
        text = re.sub(r"\^(\d+)", r"^{\1}", _LONG_ORDER.sub("q", text))
        return "$" + re.sub(r",(?=\d)", "{,}", text) + "$"

    return _MATHEMATICAL.sub(formula, phrase)


def order_formula(field: Scalars | None) -> str | None:
    """`q = 2^{128}`, if the size is so long that `typeset` writes q."""
    if field is None or field.order < 10**20 or str(field).startswith("Z/2^"):
        return None
    return f"q = {decimal(field.characteristic)}" + f"^{{{field.degree}}}" * (field.degree > 1)


def factored(factors: Factorization, variable: str = "λ") -> str:
    """A product of polynomials. Where it is long, dots stand for terms and then for factors."""
    text = format_factored(factors, variable, "^{{{}}}")
    if len(text) > _LONGEST_FORMULA:
        text = re.sub(r"[^()]+", lambda terms: _shortened(terms[0], " + ", 3), text)
    if len(text) > _LONGEST_FORMULA:
        text = _shortened(text, " (", 3).replace(f" ({LEFT_OUT} (", f" {LEFT_OUT} (")
    return text


def column(vector: Sequence[int]) -> str:
    """A column vector, written as a transposed row."""
    text = ", ".join(map(decimal, vector))
    return f"({text if len(text) <= _LONGEST_FORMULA else _shortened(text, ', ', 3)})^⊤"


def _shortened(text: str, separator: str, kept: int) -> str:
    items = text.split(separator)
    if len(items) <= kept + 2:
        return text
    return separator.join([*items[:kept], LEFT_OUT, items[-1]])
