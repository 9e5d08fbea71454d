"""Matrices whose entries are polynomials in parameters."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.field import element_dtype
from gfgraph.core.numbers.integers import parse_integer, shown
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.models.stepping.elementwise import Elementwise
from gfgraph.models.stepping.listings import operations_of
from gfgraph.models.stepping.programs import evaluate
from gfgraph.notation.entries import entry_texts
from gfgraph.notation.rules import Program, Terms, multiplied_out, parse_expressions

MAX_PARAMETERS = 1_000

_NAME = re.compile(r"[^\W\d]\w*")
_BARE = re.compile(r"[-+]?[0-9]+")
_arithmetic = lru_cache(maxsize=2)(Elementwise)


class Parametric:
    """The matrices of a network with parameters: A alone, or the modes."""

    def __init__(self, given: Mapping[str, Any], parameters: Any, reader: ElementReader) -> None:
        """`given` has each matrix under its name, such as "mode 2"."""
        self.scalars, self.parameters = reader.field, _names(parameters, reader.field.degree)
        tables = {what: entry_texts(value, what) for what, value in given.items()}
        if len(set(map(len, tables.values()))) > 1:
            raise InputError("the modes must all have one size")
        self.texts: Array = np.array(list(tables.values()), dtype=object)
        self.texts.flags.writeable = False
        # A bare integer means what it does in any matrix; in an expression it is 1 + ... + 1.
        self._varies = np.vectorize(lambda text: not _BARE.fullmatch(text))(self.texts)
        self._bare = np.array([_bare(rows, what, reader) for what, rows in tables.items()])
        labels = list(given)
        places = [f"{labels[k]}, entry ({i + 1}, {j + 1})" for k, i, j in np.argwhere(self._varies)]
        texts = self.texts[self._varies].tolist()
        self._program = parse_expressions(texts, places, self.parameters, self.scalars)
        self.warnings = self._program.warnings
        if any(kind in ("min", "max") for kind, *_ in self._program.operations):
            raise InputError("the entries must be polynomials: integers, parameters, + - * and ^")

    @cached_property
    def fullest(self) -> tuple[Array, ...]:
        """With 1 for each expression: every link that any values can give."""
        return self._filled([1] * len(self._program.outputs))

    def at(self, values: Sequence[int]) -> tuple[Array, ...]:
        return self._filled(evaluate(self._program, values))

    def elements(self, values: Mapping[str, Any], reader: ElementReader) -> list[int]:
        """The user's value of each parameter, in their order."""
        names = self.parameters
        for name in values:
            if name not in names:
                raise InputError(f"{shown(name)} is not among the parameters {shown(list(names))}")
        if missing := [name for name in names if name not in values]:
            raise InputError(f"the parameter {shown(missing[0])} has no value; give one to each")
        return [reader.vector([values[name]], name, (1,)).item() for name in names]

    def at_each(self, values: Array) -> Array:
        """For each column of `values`, a column with all entries by rows."""
        entries = self._bare.reshape(-1, 1).repeat(values.shape[1], axis=1)
        entries[self._varies.ravel()] = evaluate_arrays(self._program, values)
        return entries

    def polynomials(self) -> list[list[Terms]]:
        """The entries of the first matrix, multiplied out."""
        found = multiplied_out(self._program)
        return [
            [next(found) if varies else {(): int(bare)} for varies, bare in zip(*row, strict=True)]
            for row in zip(self._varies[0], self._bare[0], strict=True)
        ]

    def _filled(self, outputs: Sequence[int]) -> tuple[Array, ...]:
        matrices = self._bare.copy()
        matrices[self._varies] = np.array(outputs, element_dtype(self.scalars))
        return tuple(matrices)


def evaluate_arrays(program: Program, variables: Array) -> Array:
    """A row for each output, from a row for each variable."""
    arithmetic, listing = _arithmetic(program.scalars), operations_of(program)
    held: dict[int, Array] = dict(enumerate(variables.astype(arithmetic.dtype)))
    for result, first, second, (kind, number) in listing.steps:
        held[result] = arithmetic.apply(kind, number, held[first], held[second])
    return np.array([held[place] for place in listing.outputs]).reshape(-1, variables.shape[1])


def signed_integer(text: str, what: str) -> int:
    size = parse_integer(text[text.startswith(("+", "-")) :], what)
    return -size if text.startswith("-") else size


def _bare(rows: list[list[str]], what: str, reader: ElementReader) -> Array:
    integers = [[signed_integer(e, what) if _BARE.fullmatch(e) else 0 for e in row] for row in rows]
    return reader.matrix(integers, what)


def _names(parameters: Any, degree: int) -> tuple[str, ...]:
    if not isinstance(parameters, list | tuple) or not parameters:
        raise InputError(f'parameters must be a list such as ["a", "b"], not {shown(parameters)}')
    if len(parameters) > MAX_PARAMETERS:
        raise LimitError(f"a network has at most {MAX_PARAMETERS:,} parameters")
    names = [str(name) if hasattr(name, "free_symbols") else name for name in parameters]
    for name in names:
        if not isinstance(name, str) or not _NAME.fullmatch(name):
            raise InputError(f"the parameter {shown(name)} must be a name such as a or w_12")
        if names.count(name) > 1:
            raise InputError(f"the parameter {shown(name)} is named twice")
        if name == "alpha" and degree > 1:
            raise InputError("over GF(p^k), alpha is the root of the modulus; rename the parameter")
    return tuple(names)
