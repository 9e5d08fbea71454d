"""Write values into rules, matrices and tables, and write a matrix as rules."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal_digits
from gfgraph.core.values.arrays import Array
from gfgraph.notation.rules import Program

# A superscript is a word character to `re`, but it is an exponent and ends a name.
_NAME = re.compile(r"(?:[^\W⁰¹²³⁴⁵⁶⁷⁸⁹]|\.)+")


def rules_with_values(program: Program, values: Mapping[str, int], size: int) -> tuple[str, ...]:
    """Return the rules of the first `size` variables of a program, with values written in.

    The program's further variables are parameters, which are replaced wherever they are mentioned.
    A variable that has a value gets that constant as its rule.
    """
    written = {name: _element_text(program.scalars, value) for name, value in values.items()}
    parameters = {name: written[name] for name in program.names[size:] if name in written}
    texts = [
        written.get(name) or _NAME.sub(lambda word: parameters.get(word[0], word[0]), text)
        for name, text in zip(program.names, program.texts, strict=True)
    ]
    return replace(program, texts=tuple(texts)).rules[:size]


def _element_text(scalars: Scalars, element: int) -> str:
    """Return an element as rules spell it. In GF(p^k) that is a polynomial in alpha."""
    p = scalars.characteristic
    if element < p:
        return decimal_digits(element)
    digits = {power: element // p**power % p for power in reversed(range(scalars.degree))}
    terms = []
    for power, digit in digits.items():
        alpha = {0: "", 1: "alpha"}.get(power, f"alpha**{power}")
        if digit:
            terms.append(alpha if alpha and digit == 1 else f"{digit}*{alpha}".rstrip("*"))
    return f"({' + '.join(terms)})"


def hold_in_matrix(
    matrix: Array, offset: Array | None, held: Mapping[int, int]
) -> tuple[Array, Array | None]:
    """Return A and b with each coordinate in `held`, counted from 0, sent to its given element."""
    matrix = matrix.copy()
    offset = np.zeros(len(matrix), matrix.dtype) if offset is None else offset.copy()
    for coordinate, element in held.items():
        matrix[coordinate], offset[coordinate] = 0, element
    return matrix, offset if offset.any() else None


def hold_in_table(table: Array, base: int, held: Mapping[int, int]) -> Array:
    """Return the table with each coordinate in `held`, counted from 0, sent to its given element.

    Each coordinate takes `base` values.
    """
    for coordinate, element in held.items():
        place_value = len(table) // base ** (coordinate + 1)
        table = table + (element - table // place_value % base) * place_value
    return table


def affine_text(
    matrix: Array, offset: Array | None, names: tuple[str, ...] | None, scalars: Scalars
) -> str:
    """Return x -> A x + b as rules such as "x = 5*x + 3"; `names` is None for x, or x1, x2, ..."""
    size, rules = len(matrix), []
    names = names or (("x",) if size == 1 else tuple(f"x{i + 1}" for i in range(size)))
    for i, row in enumerate(matrix.tolist()):
        terms = [
            name if weight == 1 else f"{_element_text(scalars, weight)}*{name}"
            for name, weight in zip(names, row, strict=True)
            if weight
        ]
        if offset is not None and offset[i]:
            terms.append(_element_text(scalars, int(offset[i])))
        rules.append(f"{names[i]} = {' + '.join(terms) or 0}")
    return "; ".join(rules)
