"""Turn a program into the steps of a small register machine, so that no model is compiled."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.models.stepping.elementwise import Elementwise
from gfgraph.notation.rules.program import Program, operands

Bit = tuple[int, int]
"""A value, and -1 if it is to be inverted, else 0."""


class Listing(NamedTuple):
    """The first registers hold the variables."""

    steps: list[tuple[int, int, int, Any]]
    """The register of the result, those of both operands, and what to do."""
    outputs: list[int]
    registers: int


def operations_of(program: Program) -> Listing:
    """What to do is an operator, with its element or its exponent."""
    steps = []
    for operation in program.operations:
        operator, first, second = operation
        read = operands(operation) or (0,)
        number = {"constant": first, "power": second}.get(operator, 0)
        steps.append((read[0], read[-1], (operator, number)))
    return _allocated(steps, len(program.names), program.outputs)


def lookups_of(program: Program, arithmetic: Elementwise) -> tuple[Array, Array, int, Array]:
    """Each step is (result, a, b, start, stride), for `tables[start + stride * b + a]`."""
    listing, q = operations_of(program), program.scalars.order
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
    joined = np.concatenate([[0] * (not tables), *tables]).astype(np.uint16)
    return steps.reshape(-1, 5), np.array(listing.outputs, np.uint64), listing.registers, joined


def gates_of(program: Program) -> tuple[Array, Array, int]:
    """Over GF(2). Each step is (result, a, b, is it an "and", a's mask, b's mask), else an "xor".

    Inverting costs no step: the gate that reads the value applies a mask. So does each output.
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
    listing = _allocated(gates, count, values)
    steps = np.array([(*step[:3], *step[3]) for step in listing.steps], np.int64)
    outputs = np.array([*zip(listing.outputs, masks, strict=True)], np.int64)
    return steps.view(np.uint64), outputs.view(np.uint64), listing.registers


def _allocated(steps: list[tuple[int, int, Any]], count: int, outputs: Sequence[int]) -> Listing:
    """Reuse registers, to stay in the cache. A result never shares one with its operands, which
    would keep the compiler from using vector instructions."""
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
    return Listing(placed, [register[value] for value in outputs], registers)
