"""The rules as a circuit of small look-up tables, built with this route's own arithmetic."""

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
from gfgraph.models.system import LARGEST_SAT_ORDER
from gfgraph.notation.rules.program import Operation, Program, operands

MAX_ENTRIES = 400_000
"""The most entries of all tables together. Each gives at most one clause in each step."""
_MERGED_ENTRIES = 64
"""Operations merge into one table of up to this size. The solver then needs fewer variables."""


class LookupTable(NamedTuple):
    """A function of some signals of a circuit, given by its value for each of their settings."""

    inputs: tuple[int, ...]
    """The numbers of the signals, in rising order."""
    values: Array
    """An array with one axis, of length q, for each input."""

    def broadcast_to(self, signals: Sequence[int], order: int) -> Array:
        """Return the values with an axis for each of `signals`, a sorted superset of the inputs.

        The axes of the inputs have length `order`, which is q, and the others have length 1.
        """
        return self.values.reshape([order if signal in self.inputs else 1 for signal in signals])


class OperationTables:
    """The tables of +, * and the other operators on the elements 0..q-1, computed by FLINT."""

    def __init__(self, scalars: Scalars) -> None:
        """List the elements of a field or ring of at most 256, as FLINT's objects."""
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
        """Return the table of an operator on the elements 0..q-1, as a shared uint8 array.

        "plus", "times", "min" and "max" give the shape (q, q), indexed by the two operands.
        "negative" and "power" give the shape (q,), and only "power" reads `exponent`.
        """
        if (operator, exponent) not in self._tables:
            self._tables[operator, exponent] = self._tabulate(operator, exponent).astype(np.uint8)
        return self._tables[operator, exponent]

    def _tabulate(self, operator: str, exponent: int) -> Array:
        """Compute the table of an operator on the elements 0..q-1, as an array of integers.

        "plus", "times", "min" and "max" give the shape (q, q). "negative" and "power" give the
        shape (q,), and only "power" reads `exponent`. The array may be of Python ints.
        """
        x = self._elements
        if operator in ("min", "max"):
            choose = np.minimum if operator == "min" else np.maximum
            return choose.outer(range(len(x)), range(len(x)))
        if operator in ("plus", "times"):
            results = x[:, None] + x if operator == "plus" else x[:, None] * x
        else:
            results = -x if operator == "negative" else np.array([e**exponent for e in x], object)
        return np.frompyfunc(self._numbers.__getitem__, 1, 1)(results)


class Circuit:
    """One step of the rules, as look-up tables that feed one another.

    Its signals are numbered: first the variables, from 0, and then the result of each table in
    turn.

    Attributes:
        order: q, the number of values of a signal.
        width: The number of variables.
        tables: The tables, each of which reads only earlier signals.
        outputs: For each variable, the signal that is its next value.
    """

    def __init__(self, program: Program, check_time: Callable[[], None]) -> None:
        """Build the circuit of a program of rules. `check_time()` raises once the time is up.

        Raises:
            NotComputed: The field, or the tables together, are too large.
        """
        self.order, self.width = program.scalars.order, len(program.names)
        if self.order > LARGEST_SAT_ORDER:
            raise NotComputed(
                f"the SAT route takes variables with at most {LARGEST_SAT_ORDER} values, and "
                f"{program.scalars} has more"
            )
        self._elements = OperationTables(program.scalars)
        self.tables: list[LookupTable] = []
        self._entries = 0
        self._identity = np.arange(self.order, dtype=np.uint8)
        self._values = [LookupTable((variable,), self._identity) for variable in range(self.width)]
        for operation in program.operations:
            check_time()
            self._values.append(self._result(operation))
        self.outputs = [self._signal_of(output) for output in program.outputs]
        self._lookups = [_dictionary_lookup(table, self.order) for table in self.tables]

    def step(self, state: bytes) -> bytes:
        """Return the successor of a state. Each byte of either is one variable's value 0..q-1."""
        signals = list(state)
        for key, results in self._lookups:
            signals.append(results[key(signals)])
        return bytes([signals[output] for output in self.outputs])

    def _result(self, operation: Operation) -> LookupTable:
        """Return the table of the next operation, merged with those of its operands if small.

        `operation` is the program's triple (operator, first, second), and its operands must have
        their tables in `_values` already. The result is not stored. If it would have more than
        max(64, q²) entries, operands become inputs of their own, which adds to `tables` and raises
        NotComputed past `MAX_ENTRIES`.
        """
        operator, first, second = operation
        if operator == "constant":
            return LookupTable((), np.array(first, np.uint8))
        read = operands(operation)
        for value in sorted(read, key=lambda value: -len(self._values[value].inputs)):
            if self.order ** len(self._inputs(read)) > max(_MERGED_ENTRIES, self.order**2):
                self._signal_of(value)
        inputs = self._inputs(read)
        aligned = tuple(self._values[value].broadcast_to(inputs, self.order) for value in read)
        results = self._elements.table(operator, second if operator == "power" else 0)
        return LookupTable(inputs, np.asarray(results[aligned]))

    def _inputs(self, values: tuple[int, ...]) -> tuple[int, ...]:
        """Return the sorted signals that the tables of these values of the program read."""
        return tuple(sorted({signal for value in values for signal in self._values[value].inputs}))

    def _signal_of(self, value: int) -> int:
        """Return the signal that carries a value of the program, making one if it has none.

        `value` counts the variables from 0, and then the results of the operations. A new signal
        appends its table to `tables`, and NotComputed is raised if they then have more than
        `MAX_ENTRIES` entries together.
        """
        table = self._values[value]
        if table.values is not self._identity:
            self._entries += table.values.size
            if self._entries > MAX_ENTRIES:
                raise NotComputed(
                    f"the SAT route's tables for these rules have over {MAX_ENTRIES:,} entries"
                )
            self._values[value] = LookupTable((self.width + len(self.tables),), self._identity)
            self.tables.append(table)
        return self._values[value].inputs[0]


def _dictionary_lookup(table: LookupTable, order: int) -> tuple[Callable[[list[int]], Any], Any]:
    """Return (key, results) such that `results[key(signals)]` is the value of the table.

    `signals` is a list in which signals[i] is the value, 0..order-1, of each i in `table.inputs`.
    `results` is a list or a dict of Python integers.
    """
    results = table.values.ravel().tolist()
    if len(table.inputs) < 2:
        return itemgetter(*table.inputs) if table.inputs else lambda signals: 0, results
    keys = product(range(order), repeat=len(table.inputs))
    return itemgetter(*table.inputs), dict(zip(keys, results, strict=True))
