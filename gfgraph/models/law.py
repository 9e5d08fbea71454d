"""A law as data, for a program that steps it elsewhere."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.notation.rules import Program


class Sum(NamedTuple):
    """One coordinate of x(t+1): the constant, plus each weight times that entry of the history."""

    entries: list[int]
    weights: list[int]
    constant: int


class StatedLaw(NamedTuple):
    maps: Sequence[Sequence[Sum] | Program]
    """For each mode, how x(t+1) follows from the history, which is newest first."""
    modes: Sequence[int] = (0,)
    """The mode of each phase, or of each choice."""


def sums_of(matrix: Array, delays: Array | None, offset: Array | None) -> list[Sum]:
    width, sums = len(matrix), []
    for i, row in enumerate(matrix):
        entries = columns = np.flatnonzero(row)
        if delays is not None:
            m = width // len(delays)
            entries = columns + width * delays[i // m, columns // m].astype(np.int64)
        constant = 0 if offset is None else int(offset[i])
        sums.append(Sum(entries.tolist(), row[columns].tolist(), constant))
    return sums
