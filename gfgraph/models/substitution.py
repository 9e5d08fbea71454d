"""Hold coordinates of a matrix or a table at constants, and write a matrix as rules."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.values.arrays import Array
from gfgraph.notation.rules.doubts import format_element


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
            name if weight == 1 else f"{format_element(weight, scalars)}*{name}"
            for name, weight in zip(names, row, strict=True)
            if weight
        ]
        if offset is not None and offset[i]:
            terms.append(format_element(int(offset[i]), scalars))
        rules.append(f"{names[i]} = {' + '.join(terms) or 0}")
    return "; ".join(rules)
