"""The rules as a network of small tables, with this route's own arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from operator import itemgetter
from typing import Any, NamedTuple

import flint
import numpy as np

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.notation.rules.program import Operation, Program, operands

LARGEST_ORDER = 256
MAX_ENTRIES = 400_000
"""In all tables together. Each becomes at most one clause for each step of a path."""
_MERGED_ENTRIES = 64
"""Operations merge into one table of up to this size. The solver then needs fewer variables."""


class Table(NamedTuple):
    """A function of some signals, in rising order, with an axis for each."""

    inputs: tuple[int, ...]
    values: Array

    def along(self, signals: Sequence[int], order: int) -> Array:
        """The values, with an axis for each of these signals, which include its own."""
        return self.values.reshape([order if signal in self.inputs else 1 for signal in signals])


class Elements:
    """Arithmetic on arrays of the integers 0..q-1, by FLINT."""

    def __init__(self, scalars: Scalars) -> None:
        p, k = scalars.characteristic, scalars.degree
        self._elements = np.empty(scalars.order, object)
        if scalars.modulus is None:
            self._elements[:] = [flint.nmod(value, p) for value in range(p)]
        else:
            modulus = flint.fmpz_mod_poly_ctx(p)(list(scalars.modulus[::-1]))
            field = flint.fq_default_ctx(modulus=modulus)
            for number, digits in enumerate(product(range(p), repeat=k)):
                self._elements[number] = field(list(digits[::-1]))
        self._numbers = {element: number for number, element in enumerate(self._elements)}
        self._tables: dict[tuple[str, int], Array] = {}

    def table(self, operator: str, exponent: int = 0) -> Array:
        """The results of one operator, with an axis for each operand."""
        if (operator, exponent) not in self._tables:
            self._tables[operator, exponent] = self._tabulated(operator, exponent).astype(np.uint8)
        return self._tables[operator, exponent]

    def _tabulated(self, operator: str, exponent: int) -> Array:
        x = self._elements
        if operator in ("min", "max"):
            return (np.minimum if operator == "min" else np.maximum).outer(
                range(len(x)), range(len(x))
            )
        if operator in ("plus", "times"):
            results = x[:, None] + x if operator == "plus" else x[:, None] * x
        else:
            results = -x if operator == "negative" else np.array([e**exponent for e in x], object)
        return np.frompyfunc(self._numbers.__getitem__, 1, 1)(results)


class Circuit:
    """Signals are numbered: first the variables, then the result of each table in turn.

    A state is a `bytes`. `tick` is called often, and may raise.
    """

    def __init__(self, program: Program, tick: Callable[[], None]) -> None:
        self.order, self.width = program.scalars.order, len(program.names)
        if self.order > LARGEST_ORDER:
            raise NotComputed(
                f"the SAT route takes variables with at most {LARGEST_ORDER} values, and "
                f"{program.scalars} has more"
            )
        self._elements = Elements(program.scalars)
        self.tables: list[Table] = []
        self._entries = 0
        self._identity = np.arange(self.order, dtype=np.uint8)
        self._values = [Table((variable,), self._identity) for variable in range(self.width)]
        for operation in program.operations:
            tick()
            self._values.append(self._result(operation))
        self.outputs = [self._signal(output) for output in program.outputs]
        self._lookups = [_lookup(table, self.order) for table in self.tables]

    def step(self, state: bytes) -> bytes:
        signals = list(state)
        for key, results in self._lookups:
            signals.append(results[key(signals)])
        return bytes([signals[output] for output in self.outputs])

    def _result(self, operation: Operation) -> Table:
        operator, first, second = operation
        if operator == "constant":
            return Table((), np.array(first, np.uint8))
        read = operands(operation)
        for value in sorted(read, key=lambda value: -len(self._values[value].inputs)):
            if self.order ** len(self._inputs(read)) > max(_MERGED_ENTRIES, self.order**2):
                self._signal(value)
        inputs = self._inputs(read)
        aligned = tuple(self._values[value].along(inputs, self.order) for value in read)
        results = self._elements.table(operator, second if operator == "power" else 0)
        return Table(inputs, np.asarray(results[aligned]))

    def _inputs(self, values: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(sorted({signal for value in values for signal in self._values[value].inputs}))

    def _signal(self, value: int) -> int:
        """Give a value a signal of its own, if it has none."""
        table = self._values[value]
        if table.values is not self._identity:
            self._entries += table.values.size
            if self._entries > MAX_ENTRIES:
                raise NotComputed(
                    f"the SAT route's tables for these rules have over {MAX_ENTRIES:,} entries"
                )
            self._values[value] = Table((self.width + len(self.tables),), self._identity)
            self.tables.append(table)
        return self._values[value].inputs[0]


def _lookup(table: Table, order: int) -> tuple[Callable[[list[int]], Any], Any]:
    """A function that takes a key from the signals, and the result for each key."""
    results = table.values.ravel().tolist()
    if len(table.inputs) < 2:
        return itemgetter(*table.inputs) if table.inputs else lambda signals: 0, results
    keys = product(range(order), repeat=len(table.inputs))
    return itemgetter(*table.inputs), dict(zip(keys, results, strict=True))
