"""One step of a circuit as clauses.

A signal has a literal for each of its values, of which exactly one is true. Over GF(2) those are
one variable and its negation. Elsewhere q more follow, for "at most 0", "at most 1" and so on.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from gfgraph.algebra.sat.circuit import Circuit, Table
from gfgraph.core.values.arrays import Array

Cube = tuple[tuple[int, int], ...]
"""Pairs of an axis of a table and a value."""


class Step:
    """Variables are numbered from 1, signal by signal, `stride` for each."""

    def __init__(self, circuit: Circuit, tick: Callable[[], None]) -> None:
        self._order = q = circuit.order
        self.stride = 1 if q == 2 else 2 * q
        self.signals = circuit.width + len(circuit.tables)
        clauses: dict[int, list[list[int]]] = {}
        for signal in range(self.signals):
            tick()
            own = [*self._one_value(self.literals(signal * self.stride + 1))]
            if signal >= circuit.width:
                own += self._of_table(circuit.tables[signal - circuit.width], signal)
            for clause in own:
                clauses.setdefault(len(clause), []).append(clause)
        self.size = sum(map(len, clauses.values()))
        self._groups = [(np.abs(group) - 1, np.sign(group)) for group in clauses.values()]

    def literals(self, first: int) -> list[int]:
        """Those of the signal whose variables start here."""
        return [-first, first] if self._order == 2 else [*range(first, first + self._order)]

    def _one_value(self, literals: list[int]) -> Iterator[list[int]]:
        if self._order == 2:
            return
        yield from (literals, [literals[-1] + self._order])
        for literal in literals:
            at_most = literal + self._order
            below = [at_most - 1] if literal > literals[0] else []
            yield from ([-literal, at_most], [-at_most, literal, *below])
            for earlier in below:
                yield from ([-earlier, at_most], [-earlier, -literal])

    def clauses(self, firsts: Array) -> Iterator[list[list[int]]]:
        """The step's clauses in groups, where each signal's variables start at `firsts`."""
        variables = (firsts[:, None] + np.arange(self.stride)).ravel()
        return ((variables[places] * signs).tolist() for places, signs in self._groups)

    def _of_table(self, table: Table, signal: int) -> Iterator[list[int]]:
        q, signals = self._order, (signal, *table.inputs)
        literals = [self.literals(s * self.stride + 1) for s in signals]
        if q == 2:
            yield from _of_bits(table.values, *literals)
        elif (corners := _as_thresholds(table.values, q)) is not None:
            for value in range(q - 1):
                yield from _of_bits(
                    corners, *([own[value] + q, -own[value] - q] for own in literals)
                )
        else:
            result, *inputs = literals
            conditions = product(*([-literal for literal in own] for own in inputs))
            for unless, value in zip(conditions, table.values.ravel().tolist(), strict=True):
                yield [result[value], *unless]


def _as_thresholds(values: Array, order: int) -> Array | None:
    """The table on bits that says whether the result passes a value, from which inputs pass it.

    Tables made of min and max have one, and the solver is far quicker with it.
    """
    corners = np.asarray(values[np.ix_(*[[0, order - 1]] * values.ndim)] > 0)
    for value in range(order - 1):
        passing = (np.arange(order) > value).astype(int)
        if not np.array_equal(corners[np.ix_(*[passing] * values.ndim)], values > value):
            return None
    return corners


def _of_bits(values: Array, result: list[int], *inputs: list[int]) -> Iterator[list[int]]:
    results = values.ravel().tolist()
    for value in (0, 1):
        where = sum(1 << row for row, entry in enumerate(results) if entry == value)
        for cube in _prime_implicants(where, 0, len(inputs)):
            yield [result[value], *(-inputs[axis][entry] for axis, entry in cube)]


@lru_cache(maxsize=2**14)
def _prime_implicants(where: int, axis: int, axes: int) -> frozenset[Cube]:
    """Of the function that is true in the rows `where`. With all of them as clauses, the solver
    sees at once whatever a table implies."""
    rows = 1 << axes - axis
    if where in (0, (1 << rows) - 1):
        return frozenset([()] if where else [])
    halves = where & (1 << rows // 2) - 1, where >> rows // 2
    both = _prime_implicants(halves[0] & halves[1], axis + 1, axes)
    return both.union(
        ((axis, value), *cube)
        for value, half in enumerate(halves)
        for cube in _prime_implicants(half, axis + 1, axes) - both
    )
