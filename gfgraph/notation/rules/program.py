"""`Program`, which holds expressions as one flat list of operations, and its builder."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from operator import or_
from typing import Literal

from gfgraph.core.errors import LimitError
from gfgraph.core.numbers.field import Scalars
from gfgraph.core.results import Note

MAX_OPERATIONS = 500_000

Operator = Literal["constant", "negative", "power", "plus", "times", "min", "max"]
Operation = tuple[Operator, int, int]
"""One step of a program, whose operands are the numbers of earlier values.

It is `("constant", element, 0)`, `("negative", value, 0)`, `("power", value, exponent)` with an
exponent of at least 2, or `(operator, value, value)`.
"""


@dataclass(frozen=True)
class Program:
    """Parsed expressions, as a list of operations on numbered values.

    The values are the variables, from 0, and then the result of each operation in turn. Over GF(2),
    `a & b` is "times", `a | b` is "max" and `!a` is a + 1. "min" and "max" compare elements as the
    integers 0..q-1.
    """

    scalars: Scalars
    names: tuple[str, ...] = field(compare=False)
    """The name of each variable, and then of each parameter."""
    operations: tuple[Operation, ...]
    outputs: tuple[int, ...]
    """The number of each expression's value; for rules, of each variable's next value."""
    texts: tuple[str, ...] = field(compare=False)
    """Each expression as it was typed."""
    notes: tuple[Note, ...] = field(default=(), compare=False)
    """What was assumed, and as warnings, where the text may mean something else."""
    initial: tuple[int, ...] | None = field(default=None, compare=False)
    """The state that BooleanNet's start values give, if they give one."""

    @property
    def warnings(self) -> tuple[Note, ...]:
        """Those of the notes that are warnings."""
        return tuple(note for note in self.notes if note.warning)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables of rules, without the parameters."""
        return self.names[: len(self.outputs)]

    @property
    def rules(self) -> tuple[str, ...]:
        """The lines from which `parse_rules` makes this program again."""
        pairs = zip(self.variables, self.texts, strict=True)
        return tuple(f"{name} = {text}" for name, text in pairs)

    def needed(self, values: Iterable[int]) -> list[int]:
        """Return the numbers of these values and of all that they are computed from, sorted.

        Values are numbered from 0: first the variables and parameters, and then the operations.
        """
        found = set(values)
        waiting = list(found)
        while waiting:
            if (position := waiting.pop() - len(self.names)) >= 0:
                fresh = set(operands(self.operations[position])) - found
                found |= fresh
                waiting += fresh
        return sorted(found)

    def mentioned_variables(self) -> list[list[int]]:
        """Return, for each output in order, the variables and parameters that it is computed from.

        Each list holds ascending indices into `names`. It follows the operations, not the function
        that they compute, so `x - x` mentions x.
        """
        # One pass with a bit for each variable, since outputs may share very many operations.
        masks = [1 << variable for variable in range(len(self.names))]
        for operation in self.operations:
            masks.append(reduce(or_, (masks[value] for value in operands(operation)), 0))
        digits = (f"{masks[output]:b}"[::-1] for output in self.outputs)
        return [[found.start() for found in re.finditer("1", bits)] for bits in digits]


def operands(operation: Operation) -> tuple[int, ...]:
    """Return the indices of the earlier values that an operation (operator, first, second) reads.

    That is () for "constant", (first,) for "negative" and "power", and else (first, second).
    """
    operator, first, second = operation
    if operator == "constant":
        return ()
    return (first,) if operator in ("negative", "power") else (first, second)


class ProgramBuilder:
    """Collects the operations of a `Program`, and makes each only once.

    Its methods take and return the numbers of values. The first `variables` values are the
    variables.
    """

    def __init__(self, scalars: Scalars, variables: int) -> None:
        self.scalars = scalars
        self._variables = variables
        self.values: dict[Operation, int] = {}
        self._thresholds: dict[tuple[int, tuple[int, ...]], int] = {}

    def make(self, operator: Operator, first: int, second: int = 0) -> int:
        """Return the index of this operation's result in the program, adding it if it is new."""
        if len(self.values) >= MAX_OPERATIONS:
            raise LimitError(f"the rules take more than {MAX_OPERATIONS:,} operations, the limit")
        return self.values.setdefault((operator, first, second), self._variables + len(self.values))

    def integer(self, number: int) -> int:
        """Return the index in the program of the constant 1 + ... + 1, with `number` terms."""
        return self.make("constant", number % self.scalars.characteristic)

    def power(self, value: int, exponent: int) -> int:
        """Return the index in the program of the value at index `value` to an `exponent` >= 0."""
        if exponent < 2:
            return value if exponent else self.integer(1)
        return self.make("power", value, exponent)

    def complement(self, value: int) -> int:
        """Return the index of q - 1 - v, for v at index `value`; over GF(2) that is "not v"."""
        negative = value if self.scalars.characteristic == 2 else self.make("negative", value)
        return self.make("plus", negative, self.make("constant", self.scalars.order - 1))

    def combine(self, operator: Operator, values: Sequence[int]) -> int:
        """Add operations that join `values` by "plus", "times", "min" or "max"; return the result.

        `values` and the result are indices of values in the program, where the variables come
        first and then the operations. There must be at least one, and a single one is returned as
        it is. They are joined in a balanced tree, so that a long sum is cheap to multiply out.
        Raises `LimitError` past `MAX_OPERATIONS` operations.
        """
        if len(values) == 1:
            return values[0]
        half = (len(values) + 1) // 2
        pair = self.combine(operator, values[:half]), self.combine(operator, values[half:])
        return self.make(operator, min(pair), max(pair))

    def at_least(self, count: int, bits: Sequence[int]) -> int:
        """Add operations that give 1 if at least `count` of `bits` are 1, and else 0, over GF(2).

        `bits` are indices of values in the program, where the variables come first and then the
        operations. Returns the index of the result, which is a constant if `count` is not from 1 to
        len(bits). Raises `LimitError` past `MAX_OPERATIONS` operations.
        """
        if not 0 < count <= len(bits):
            return self.integer(count <= 0)
        # It takes about len(bits)^2 operations, so rules that count the same bits share them.
        key = count, tuple(sorted(bits))
        if key not in self._thresholds:
            self._thresholds[key] = self._count_up_to(*key)
        return self._thresholds[key]

    def _count_up_to(self, count: int, bits: Sequence[int]) -> int:
        """Return the number of a value that is 1 if at least `count` of `bits` are 1, over GF(2).

        `bits` are the numbers of values in the program, and 0 < count <= len(bits) must hold. The
        "times" and "max" operations that it needs are added to the builder.
        """
        reached: dict[int, int] = {}  # for each level, whether that many of the bits seen are 1
        for seen, bit in enumerate(bits, 1):
            for level in range(min(seen, count), max(0, count - len(bits) + seen - 1), -1):
                now = bit if level == 1 else self.combine("times", [reached[level - 1], bit])
                if level < seen:
                    now = self.combine("max", [reached[level], now])
                reached[level] = now
        return reached[count]
