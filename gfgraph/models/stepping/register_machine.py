"""Translate a program of rules into the steps of a small register machine.

The steps are data, so one compiled kernel runs every system, and none needs compiling itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.models.stepping.elementwise import ArrayArithmetic
from gfgraph.notation.rules.program import Program, operands

Bit = tuple[int, int]
"""The number of a value, and a mask: -1 if the value is to be inverted, and else 0."""


class RegisterProgram(NamedTuple):
    """Steps that read and write numbered registers, of which the first hold the variables."""

    steps: list[tuple[int, int, int, Any]]
    """For each step: the register of the result, those of both operands, and the action."""
    outputs: list[int]
    """The register that holds each output at the end."""
    registers: int
    """How many registers are used."""

    def run(self, arithmetic: ArrayArithmetic, variables: Iterable[Array]) -> list[Array]:
        """Run the steps at many points at once, and return an array of elements for each output.

        Only a program from `compile_operations` can be run so. `variables` gives an array of
        elements for each variable in order, all of one shape, and `arithmetic` is that of the
        program's field or ring.
        """
        held = dict(enumerate(v.astype(arithmetic.dtype, copy=False) for v in variables))
        for result, first, second, (operator, number) in self.steps:
            held[result] = arithmetic.apply(operator, number, held[first], held[second])
        return [held[register] for register in self.outputs]


def compile_operations(program: Program) -> RegisterProgram:
    """Return the program as steps on numbered registers, for `RegisterProgram.run`.

    The first registers hold the variables. A step is (result, a, b, (operator, number)), of which
    the first three are registers. The number is the element of a constant or the exponent of a
    power, and else 0. An operator with one operand has b = a, and a constant has 0 for both.
    """
    steps = []
    for operation in program.operations:
        operator, first, second = operation
        read = operands(operation) or (0,)
        number = {"constant": first, "power": second}.get(operator, 0)
        steps.append((read[0], read[-1], (operator, number)))
    return _allocate_registers(steps, len(program.names), program.outputs)


def compile_lookups(
    program: Program, arithmetic: ArrayArithmetic
) -> tuple[Array, Array, int, Array]:
    """Return the program as table look-ups, in the last four arguments of `run_lookups`.

    `arithmetic`, which is that of the program's field or ring, fills in the tables. With q
    elements, each has q² entries of uint16, or q for one operand, so q must be small.

    Returns:
        The steps, the register of each output, the number of registers, and all tables end to end.
            A step is a row (result, a, b, start, stride), which sets register `result` to
            `tables[start + stride * b + a]` for the contents of the registers a and b.
    """
    listing, q = compile_operations(program), program.scalars.order
    second, first = np.indices((q, q), arithmetic.dtype).reshape(2, -1)
    tables: list[Array] = []
    places: dict[tuple[str, int], tuple[int, int]] = {}
    start = 0
    for operator, number in dict.fromkeys(step[3] for step in listing.steps):
        stride = 0 if operator in ("constant", "negative", "power") else q
        length = q * max(stride, 1)
        tables.append(arithmetic.apply(operator, number, first[:length], second[:length]))
        places[operator, number] = start, stride
        start += length
    steps = np.array([(*step[:3], *places[step[3]]) for step in listing.steps], np.uint64)
    joined = np.concatenate(tables or [np.zeros(1)]).astype(np.uint16)
    return steps.reshape(-1, 5), np.array(listing.outputs, np.uint64), listing.registers, joined


def compile_gates(program: Program) -> tuple[Array, Array, int]:
    """Return a program over GF(2) as logic gates, in the last three arguments of `run_gates`.

    Inverting costs no gate: whatever reads the value applies a mask of all ones.

    Returns:
        The gates, a row (register, mask) for each output, and the number of registers. A gate is a
            row (result, a, b, is_and, a's mask, b's mask), and is an "xor" unless `is_and`.
    """
    count = len(program.names)
    gates: list[tuple[int, int, Any]] = [(0, 0, (0, 0, 0))]
    zero = count
    bits: list[Bit] = [(variable, 0) for variable in range(count)]
    for operator, first, second in program.operations:
        if operator in ("constant", "negative", "power"):
            bits.append((zero, -first) if operator == "constant" else bits[first])
            continue
        (a, a_mask), (b, b_mask) = bits[first], bits[second]
        if operator == "plus" and zero in (a, b):
            bits.append((a + b - zero, a_mask ^ b_mask))
            continue
        dual = -(operator == "max")
        gates.append((a, b, (operator != "plus", a_mask ^ dual, b_mask ^ dual)))
        bits.append((count + len(gates) - 1, a_mask ^ b_mask if operator == "plus" else dual))
    values, masks = zip(*(bits[output] for output in program.outputs), strict=True)
    listing = _allocate_registers(gates, count, values)
    steps = np.array([(*step[:3], *step[3]) for step in listing.steps], np.int64)
    outputs = np.array([*zip(listing.outputs, masks, strict=True)], np.int64)
    return steps.view(np.uint64), outputs.view(np.uint64), listing.registers


def _allocate_registers(
    steps: list[tuple[int, int, Any]], count: int, outputs: Sequence[int]
) -> RegisterProgram:
    """Return a straight-line program with its values placed in registers, reusing those done with.

    Few registers stay in the cache. A result never shares one with its operands, which would rule
    out vector instructions.

    Args:
        steps: Each is (a, b, action), where a and b are the numbers of earlier values, and the
            action is passed on untouched. Step i makes value count + i.
        count: The number of variables, which are the values 0 to count - 1.
        outputs: The numbers of the values that must last to the end.

    Returns:
        The steps as (result, a, b, action) in terms of registers, the register of each output, and
        the number of registers. Variable i stays in register i.
    """
    last_use = {value: at for at, step in enumerate(steps) for value in step[:2]}
    last_use |= dict.fromkeys([*range(count), *outputs], len(steps))
    register, registers = list(range(count)), count
    free: list[int] = []
    placed = []
    for at, (first, second, action) in enumerate(steps):
        register.append(free.pop() if free else registers)
        registers = max(registers, register[-1] + 1)
        placed.append((register[-1], register[first], register[second], action))
        free += [register[v] for v in {first, second, count + at} if last_use.get(v, at) == at]
    return RegisterProgram(placed, [register[value] for value in outputs], registers)
