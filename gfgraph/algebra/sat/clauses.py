"""One step of a circuit as clauses.

A signal has a literal for each of its values, of which exactly one is true. Over GF(2) those are
one variable and its negation. Elsewhere q more follow, for "at most 0", "at most 1" and so on.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from gfgraph.algebra.sat.circuit import Circuit, LookupTable
from gfgraph.core.values.arrays import Array

Cube = tuple[tuple[int, int], ...]
"""A conjunction of conditions, each a pair of an axis of a table and the value on it."""


class StepClauses:
    """The clauses for one step of a circuit, as a template that is copied for each step of a path.

    In the template, the solver's variables are numbered from 1, signal by signal.

    Attributes:
        stride: How many variables each signal has.
        signals: The number of signals.
        size: The number of clauses.
    """

    def __init__(self, circuit: Circuit, check_time: Callable[[], None]) -> None:
        """Encode every table of the circuit. `check_time()` raises once the time is up."""
        self._order = q = circuit.order
        self.stride = 1 if q == 2 else 2 * q
        self.signals = circuit.width + len(circuit.tables)
        clauses: dict[int, list[list[int]]] = {}
        for signal in range(self.signals):
            check_time()
            own = [*self._exactly_one(self.literals(signal * self.stride + 1))]
            if signal >= circuit.width:
                own += self._table_clauses(circuit.tables[signal - circuit.width], signal)
            for clause in own:
                clauses.setdefault(len(clause), []).append(clause)
        self.size = sum(map(len, clauses.values()))
        self._groups = [(np.abs(group) - 1, np.sign(group)) for group in clauses.values()]

    def literals(self, first: int) -> list[int]:
        """Return the literal of each value 0..q-1 of the signal whose first variable is `first`."""
        return [-first, first] if self._order == 2 else [*range(first, first + self._order)]

    def _exactly_one(self, literals: list[int]) -> Iterator[list[int]]:
        """Yield the clauses that make exactly one of a signal's literals true; none over GF(2).

        `literals` has the signal's literal for each value 0..q-1, which are successive variables.
        The q variables after them are used for "at most 0", "at most 1" and so on. A clause is a
        list of variables from 1, negative where negated.
        """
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
        """Return an iterator over a copy of the step's clauses, in lists by clause length.

        `firsts` is an integer vector with an entry for each signal of the circuit: the first of the
        `stride` successive variables of the solver that encode it in the copy. A clause is a list
        of variables from 1, negative where negated.
        """
        variables = (firsts[:, None] + np.arange(self.stride)).ravel()
        return ((variables[places] * signs).tolist() for places, signs in self._groups)

    def _table_clauses(self, table: LookupTable, signal: int) -> Iterator[list[int]]:
        """Yield the template's clauses that make signal number `signal` equal to the table.

        Signals are counted from 0. A clause is a list of the template's variables from 1, negative
        where negated.
        """
        q, signals = self._order, (signal, *table.inputs)
        literals = [self.literals(s * self.stride + 1) for s in signals]
        if q == 2:
            yield from _boolean_clauses(table.values, *literals)
        elif (corners := _as_thresholds(table.values, q)) is not None:
            for value in range(q - 1):
                yield from _boolean_clauses(
                    corners, *([own[value] + q, -own[value] - q] for own in literals)
                )
        else:
            result, *inputs = literals
            conditions = product(*([-literal for literal in own] for own in inputs))
            for unless, value in zip(conditions, table.values.ravel().tolist(), strict=True):
                yield [result[value], *unless]


def _as_thresholds(values: Array, order: int) -> Array | None:
    """Return the Boolean table that tells whether the result exceeds v from which inputs exceed v.

    `values` is a function's table of results 0..order-1, with an axis of length `order` for each
    input. The Boolean table has an axis of length 2 for each, where index 1 means "exceeds v". It
    must serve for every v, and None is returned if there is no such table. Functions made of min
    and max have one, and the solver is far quicker with it.
    """
    corners = np.asarray(values[np.ix_(*[[0, order - 1]] * values.ndim)] > 0)
    for value in range(order - 1):
        passing = (np.arange(order) > value).astype(int)
        if not np.array_equal(corners[np.ix_(*[passing] * values.ndim)], values > value):
            return None
    return corners


def _boolean_clauses(values: Array, result: list[int], *inputs: list[int]) -> Iterator[list[int]]:
    """Yield the clauses that make a bit equal to a Boolean table of other bits.

    `values` has an axis of length 2 for each input. `result` and each of `inputs` are the two
    literals of a bit: that it is 0, and that it is 1.

    A literal is a variable of the solver, negative where negated, and a clause is a list of them.
    """
    results = values.ravel().tolist()
    for value in (0, 1):
        where = sum(1 << row for row, entry in enumerate(results) if entry == value)
        for cube in _prime_implicants(where, 0, len(inputs)):
            yield [result[value], *(-inputs[axis][entry] for axis, entry in cube)]


@lru_cache(maxsize=2**14)
def _prime_implicants(where: int, axis: int, axes: int) -> frozenset[Cube]:
    """Return the prime implicants of a Boolean function of the axes `axis`, ..., `axes` - 1.

    Bit r of `where` is its value in row r of the truth table, whose first axis is the most
    significant. With all of them as clauses, the solver sees at once whatever a table implies.

    Each implicant is a tuple of pairs (axis, 0 or 1), which together force the function to be true.
    A function that is always true gives just the empty tuple, and one that is never true gives
    none.
    """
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
