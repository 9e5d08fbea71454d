"""Run a program of rules: on one state in plain integers, or on arrays of state indices."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers import scalars
from gfgraph.core.values.arrays import Array
from gfgraph.models.stepping import register_machine
from gfgraph.models.stepping.affine import BLOCK_SIZE
from gfgraph.models.stepping.elementwise import ArrayArithmetic
from gfgraph.notation.rules.program import Program

PLAIN_STATES = 2**20
"""Up to this many states, NumPy is done with a nonlinear map before Numba has started."""
_LARGEST_TABLES = 1_024
_LIVE_ELEMENTS = 2**22


def evaluate(program: Program, variables: Sequence[int]) -> tuple[int, ...]:
    """Return the value of each expression of a program, given the value of each of its variables.

    `variables` has an element 0..q-1 for each of `program.names` in order, and is not checked. The
    results are such elements too, and exact in a field or ring of any size.
    """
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
        elif operator == "power":
            values.append(scalars.power(field, values[first], second))
        else:
            values.append(first)
    return tuple(values[output] for output in program.outputs)


class RuleSuccessors:
    """The successors of state indices under a program of rules, for at most 2^40 states."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._base, self._width = program.scalars.order, len(program.names)
        self._use_kernels = self._base**self._width > PLAIN_STATES and self._base <= _LARGEST_TABLES

    def at(self, indices: Array) -> Array:
        """Return the index of the successor of each state in the flat array `indices`, as int64.

        An index is the state's elements read in base q, the first being the most significant. The
        indices are not checked to be in range.
        """
        indices = np.ascontiguousarray(indices, np.int64)
        found = np.empty(len(indices), np.int64)
        if not self._use_kernels:
            length = max(1, min(BLOCK_SIZE, _LIVE_ELEMENTS // self._operations.registers))
            for start in range(0, len(indices), length):
                found[start : start + length] = self._at_with_numpy(indices[start : start + length])
            return found
        from gfgraph.models.stepping import rule_kernels

        if self._base == 2:
            rule_kernels.run_gates(indices, found, *self._gates)
        else:
            rule_kernels.run_lookups(indices, found, self._base, *self._lookups)
        return found

    @cached_property
    def _arithmetic(self) -> ArrayArithmetic:
        return ArrayArithmetic(self._program.scalars)

    @cached_property
    def _operations(self) -> register_machine.RegisterProgram:
        return register_machine.compile_operations(self._program)

    @cached_property
    def _gates(self) -> tuple[Array, Array, int]:
        return register_machine.compile_gates(self._program)

    @cached_property
    def _lookups(self) -> tuple[Array, Array, int, Array]:
        return register_machine.compile_lookups(self._program, self._arithmetic)

    def _at_with_numpy(self, indices: Array) -> Array:
        """Return the index of the successor of each state in the flat int64 array `indices`.

        An index is the state's elements read in base q, the first being the most significant. NumPy
        handles the whole array at once, without the compiled kernels.
        """
        variables = []
        for _ in range(self._width):
            indices, digit = np.divmod(indices, self._base)
            variables.append(digit.astype(self._arithmetic.dtype, copy=False))
        found = np.zeros(len(indices), np.int64)
        for digit in self._operations.run(self._arithmetic, reversed(variables)):
            found *= self._base
            found += digit
        return found
