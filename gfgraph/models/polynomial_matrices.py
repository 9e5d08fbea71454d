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
from gfgraph.core.numbers.integers import format_value, parse_integer
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.elements import ElementReader
from gfgraph.models.stepping.elementwise import ArrayArithmetic
from gfgraph.models.stepping.programs import evaluate
from gfgraph.models.stepping.register_machine import compile_operations
from gfgraph.notation.entries import entry_texts
from gfgraph.notation.rules import Program, Terms, expand_polynomials, parse_expressions

MAX_PARAMETERS = 1_000

_NAME = re.compile(r"[^\W\d]\w*")
_INTEGER = re.compile(r"[-+]?[0-9]+")
_arithmetic = lru_cache(maxsize=2)(ArrayArithmetic)


class ParametricMatrices:
    """The matrices of a network with parameters: A alone, the modes, or the lags.

    Attributes:
        scalars: The field or ring.
        parameters: Their names, in the order in which values are given.
        texts: Each entry as text, in an array of shape (matrices, N, N).
        warnings: Where an expression may mean something other than what is read.
    """

    def __init__(self, given: Mapping[str, Any], parameters: Any, reader: ElementReader) -> None:
        """Parse square matrices of one size, whose entries are polynomials in `parameters`.

        Args:
            given: Each matrix as the user gave it, under its name in messages, such as "mode 2".
            parameters: The user's list of names, which is checked here.
            reader: Reads the entries that are bare integers, and knows the field or ring.

        Raises:
            InputError: A name is invalid, the matrices differ in size, or an entry is not a
                polynomial in the parameters.
        """
        self.scalars = reader.field
        self.parameters = read_parameter_names(parameters, reader.field.degree)
        tables = {what: entry_texts(value, what) for what, value in given.items()}
        if len(set(map(len, tables.values()))) > 1:
            raise InputError(f"the {next(iter(given)).split()[0]}s must all have one size")
        self.texts: Array = np.array(list(tables.values()), dtype=object)
        self.texts.flags.writeable = False
        # A bare integer means what it does in any matrix; in an expression it is 1 + ... + 1.
        self._is_expression = np.vectorize(lambda text: not _INTEGER.fullmatch(text))(self.texts)
        self._integers = np.array(
            [_integer_entries(rows, what, reader) for what, rows in tables.items()]
        )
        labels = list(given)
        places = [
            f"{labels[k]}, entry ({i + 1}, {j + 1})" for k, i, j in np.argwhere(self._is_expression)
        ]
        texts = self.texts[self._is_expression].tolist()
        self._program = parse_expressions(texts, places, self.parameters, self.scalars)
        self.warnings = self._program.warnings
        if any(kind in ("min", "max") for kind, *_ in self._program.operations):
            raise InputError("the entries must be polynomials: integers, parameters, + - * and ^")

    @cached_property
    def with_all_links(self) -> tuple[Array, ...]:
        """The matrices with 1 for each expression, which have every link that any values give."""
        return self._fill_in([1] * len(self._program.outputs))

    def at(self, values: Sequence[int]) -> tuple[Array, ...]:
        """Return the matrices for one element for each parameter, in the order of `parameters`."""
        return self._fill_in(evaluate(self._program, values))

    def at_each(self, values: Array) -> Array:
        """Return the entries of the matrices for many settings of the parameters at once.

        `values` holds elements as integers 0..q-1, with a row for each of `parameters` and a column
        for each setting. The result has the same columns, and a row for each entry: matrix by
        matrix, and in each row by row. The size q of the field or ring must be at most 2^40, or
        2^24 for GF(p^k) with k > 1; that is not checked here.
        """
        entries = self._integers.reshape(-1, 1).repeat(values.shape[1], axis=1)
        entries[self._is_expression.ravel()] = evaluate_arrays(self._program, values)
        return entries

    def polynomials(self) -> list[list[Terms]]:
        """Return the rows of the first matrix, with each entry multiplied out into its terms.

        An entry is a dict from monomials to coefficients. A monomial is a tuple of pairs (position
        in `parameters`, exponent), and `()` is the constant term. A bare integer c gives `{(): c}`,
        even if c is 0. Raise `LimitError` if an entry has too many terms for `expand_polynomials`.
        """
        found = expand_polynomials(self._program)
        return [
            [next(found) if varies else {(): int(bare)} for varies, bare in zip(*row, strict=True)]
            for row in zip(self._is_expression[0], self._integers[0], strict=True)
        ]

    def _fill_in(self, outputs: Sequence[int]) -> tuple[Array, ...]:
        """Return the matrices with these elements in place of the expressions, in reading order."""
        matrices = self._integers.copy()
        matrices[self._is_expression] = np.array(outputs, element_dtype(self.scalars))
        return tuple(matrices)


def evaluate_arrays(program: Program, variables: Array) -> Array:
    """Evaluate a program at many points, and return a row for each output and a column a point.

    `variables` is an integer array of elements, with a row for each variable of the program and a
    column for each point. The field or ring may have up to 2^40 elements, and GF(p^k) with k > 1 up
    to 2^24; that is not checked here.
    """
    outputs = compile_operations(program).run(_arithmetic(program.scalars), variables)
    return np.array(outputs).reshape(-1, variables.shape[1])


def parse_signed_integer(text: str, what: str) -> int:
    """Return the integer in text such as "-2^8". `what` is its name in an error message."""
    # A sign belongs to the first term alone: -2^3 + 1 is -7.
    return parse_integer(f"0{text}" if re.match("[-+] *[0-9]", text) else text, what)


def _integer_entries(rows: list[list[str]], what: str, reader: ElementReader) -> Array:
    """Return a matrix of entry texts as elements: each integer's own, and 0 for each expression.

    `reader` turns the integers into elements of its field or ring, and raises `InputError` for one
    out of range over GF(p^k). `what` names the matrix in messages.
    """
    integers = [
        [parse_signed_integer(e, what) if _INTEGER.fullmatch(e) else 0 for e in row] for row in rows
    ]
    return reader.matrix(integers, what)


def read_parameter_names(parameters: Any, degree: int) -> tuple[str, ...]:
    """Return the user's `parameters` as checked names. `degree` is k in GF(p^k), and else 1.

    Raises:
        InputError: It is not a non-empty list or tuple of distinct names (text such as "w_12", or
            SymPy symbols), or one is "alpha" while `degree` is above 1.
        LimitError: There are more than `MAX_PARAMETERS`.
    """
    if not isinstance(parameters, list | tuple) or not parameters:
        raise InputError(
            f'parameters must be a list such as ["a", "b"], not {format_value(parameters)}'
        )
    if len(parameters) > MAX_PARAMETERS:
        raise LimitError(f"a network has at most {MAX_PARAMETERS:,} parameters")
    names = [str(name) if hasattr(name, "free_symbols") else name for name in parameters]
    for name in names:
        if not isinstance(name, str) or not _NAME.fullmatch(name):
            raise InputError(f"the parameter {format_value(name)} must be a name such as a or w_12")
        if names.count(name) > 1:
            raise InputError(f"the parameter {format_value(name)} is named twice")
        if name == "alpha" and degree > 1:
            raise InputError("over GF(p^k), alpha is the root of the modulus; rename the parameter")
    return tuple(names)
