"""A system's law as plain data, from which the scripts of a report compute successors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.notation.rules import Program


class WeightedSum(NamedTuple):
    """One coordinate of x(t+1): the constant, plus each weight times its entry of the history.

    The history is x(t), x(t-1), ... laid end to end, and `entries` are positions in it, from 0.
    """

    entries: list[int]
    weights: list[int]
    constant: int


class SuccessorTable(NamedTuple):
    """A map as an int64 array, whose entry i is the index of the successor of state index i."""

    successors: Array


class LawData(NamedTuple):
    """The law of each mode, and the order in which the modes act."""

    maps: Sequence[Sequence[WeightedSum] | Program | SuccessorTable]
    """For each mode, a `WeightedSum` for each coordinate, the program of the rules, or a table."""
    modes: Sequence[int] = (0,)
    """The position in `maps` for each phase, or for each choice under arbitrary switching."""


def weighted_sums(matrix: Array, delays: Array | None, offset: Array | None) -> list[WeightedSum]:
    """Return the `WeightedSum` that gives each coordinate of x(t+1) = A x + b.

    A sum lists the nonzero weights of one row, and the position, from 0, of the value that each
    multiplies in x(t), x(t-1), ... laid end to end. Entry (i, j) of `delays` is how many steps late
    agent i sees agent j.

    Args:
        matrix: A, of size N x N, or the lags A_0, A_1, ... side by side.
        delays: The n x n delays between the agents, or None if there are none.
        offset: b, or None for zero.
    """
    width, sums = len(matrix), []
    for i, row in enumerate(matrix):
        entries = columns = np.flatnonzero(row)
        if delays is not None:
            m = width // len(delays)
            entries = columns + width * delays[i // m, columns // m].astype(np.int64)
        constant = 0 if offset is None else int(offset[i])
        sums.append(WeightedSum(entries.tolist(), row[columns].tolist(), constant))
    return sums
