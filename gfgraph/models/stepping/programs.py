"""Run a program of rules: on one state in plain integers, or on arrays of state indices."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers import scalars
from gfgraph.core.values.arrays import Array
from gfgraph.models.stepping import listings
from gfgraph.models.stepping.affine import BLOCK
from gfgraph.models.stepping.elementwise import Elementwise
from gfgraph.notation.rules.program import Program

PLAIN_STATES = 2**20
"""Up to here NumPy is done with a nonlinear map before Numba has started."""
_LARGEST_TABLES = 1_024
_LIVE_ELEMENTS = 2**22


def evaluate(program: Program, variables: Sequence[int]) -> tuple[int, ...]:
    """The outputs, exact at any size."""
    field, values = program.scalars, list(variables)
    for operator, first, second in program.operations:
        if operator == "plus":
            values.append(scalars.plus(field, values[first], values[second]))
        elif operator == "times":
            values.append(scalars.times(field, values[first], values[second]))
        elif operator in ("min", "max"):
            values.append((min if operator == "min" else max)(values[first], values[second]))
        elif operator == "negative":
            values.append(scalars.negative(field, values[first]))
        else:
            values.append(
                scalars.power(field, values[first], second) if operator == "power" else first
            )
    return tuple(values[output] for output in program.outputs)


class RuleMap:
    """The successors of state indices, for at most 2^40 states."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._base, self._width = program.scalars.order, len(program.names)
        self._compiled = self._base**self._width > PLAIN_STATES and self._base <= _LARGEST_TABLES

    def at(self, indices: Array) -> Array:
        indices = np.ascontiguousarray(indices, np.int64)
        found = np.empty(len(indices), np.int64)
        if not self._compiled:
            length = max(1, min(BLOCK, _LIVE_ELEMENTS // self._plain.registers))
            for start in range(0, len(indices), length):
                found[start : start + length] = self._by_numpy(indices[start : start + length])
            return found
        from gfgraph.models.stepping import rule_kernels

        if self._base == 2:
            rule_kernels.run_gates(indices, found, *self._gates)
        else:
            rule_kernels.run_lookups(indices, found, self._base, *self._lookups)
        return found

    @cached_property
    def _arithmetic(self) -> Elementwise:
        return Elementwise(self._program.scalars)

    @cached_property
    def _plain(self) -> listings.Listing:
        return listings.operations_of(self._program)

    @cached_property
    def _gates(self) -> tuple[Array, Array, int]:
        return listings.gates_of(self._program)

    @cached_property
    def _lookups(self) -> tuple[Array, Array, int, Array]:
        return listings.lookups_of(self._program, self._arithmetic)

    def _by_numpy(self, indices: Array) -> Array:
        arithmetic, listing = self._arithmetic, self._plain
        held: dict[int, Array] = {}
        for variable in reversed(range(self._width)):
            indices, digit = np.divmod(indices, self._base)
            held[variable] = digit.astype(arithmetic.dtype, copy=False)
        for result, first, second, (operator, number) in listing.steps:
            held[result] = arithmetic.apply(operator, number, held[first], held[second])
        found = np.zeros(len(indices), np.int64)
        for register in listing.outputs:
            found *= self._base
            found += held[register]
        return found
