"""Multiply expressions out, to tell which are linear. x*x keeps degree 2 in every field."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers import scalars
from gfgraph.core.numbers.integers import format_value
from gfgraph.notation.rules.program import Operation, Program

MAX_PRODUCTS = 100_000
"""The most products of two terms that are made in multiplying sums by sums."""
_MAX_WORK = 5_000_000
"""The most work in all, counted in additions of one term. It takes a few seconds."""

Monomial = tuple[tuple[int, int], ...]
"""Pairs of a variable and its exponent, by rising variable. The constant term has none."""
Terms = dict[Monomial, int]
"""A polynomial: the coefficient of each monomial, as one of the nonzero elements 1..q-1."""


def expand_polynomials(program: Program) -> Iterator[Terms]:
    """Yield each output of the program as a polynomial, computed only when it is asked for.

    A polynomial is a dict from each monomial to its coefficient, one of 1..q-1. A monomial is a
    sorted tuple of (variable from 0, exponent) pairs, and () is the constant term. Exponents are
    not reduced by x^q = x.

    Raises:
        InputError: If `min` or `max` makes it no polynomial.
        LimitError: If multiplying out passes `MAX_PRODUCTS` or `_MAX_WORK`.

    >>> from gfgraph.core.numbers.field import Field
    >>> from gfgraph.notation.rules import parse_rules
    >>> list(expand_polynomials(parse_rules("x = (x + 1)^3", Field(3))))
    [{(): 1, ((0, 3),): 1}]
    """
    expansion = _Expansion(program)
    for output, text in zip(program.outputs, program.texts, strict=True):
        yield expansion.terms(output, text)


def affine_form(program: Program) -> tuple[list[dict[int, int]], list[int]] | None:
    """Return (rows, offset) such that the program computes A x + offset, or None if it does not.

    `rows[i]` is row i of A, as a dict from each column, counted from 0, to its nonzero entry. The
    columns follow `program.names`, and the rows its outputs. The result is None if a term has a
    degree above 1, as x*x has even over GF(2), if an output is no polynomial, or if one is too long
    to multiply out.

    >>> from gfgraph.core.numbers.field import Field
    >>> from gfgraph.notation.rules import parse_rules
    >>> affine_form(parse_rules(["x = (y + 1)^2 - y*y", "y = x"], Field(5)))
    ([{1: 2}, {0: 1}], [1, 0])
    """
    rows, offset = [], []
    try:
        for terms in expand_polynomials(program):
            offset.append(terms.pop((), 0))
            if any(len(monomial) > 1 or monomial[0][1] > 1 for monomial in terms):
                return None
            rows.append({monomial[0][0]: entry for monomial, entry in terms.items()})
    except (InputError, LimitError):
        return None
    return rows, offset


class _Expansion:
    """The polynomials of a program's values, each computed once, within one limit on the work."""

    def __init__(self, program: Program) -> None:
        self._program, self._scalars = program, program.scalars
        self._sums: dict[int, Terms] = {i: {((i, 1),): 1} for i in range(len(program.names))}
        self._products = self._work = 0
        self._product_cost = self._scalars.degree ** (1 if self._scalars.characteristic == 2 else 2)

    def terms(self, output: int, text: str) -> Terms:
        """Return the polynomial of the value numbered `output`. Errors quote `text`.

        It raises `InputError` if `min` or `max` makes it no polynomial, and `LimitError` once the
        work of all calls passes `MAX_PRODUCTS` or `_MAX_WORK`. The result maps each monomial, a
        tuple of (variable, exponent) pairs, to its nonzero coefficient. Values are numbered as in
        `Program`: the variables from 0, and then the operations.
        """
        self._text = text
        for value in self._program.needed([output]):
            if value not in self._sums:
                operation = self._program.operations[value - len(self._program.names)]
                self._sums[value] = self._result(operation)
        return dict(sorted(self._sums[output].items()))

    def _result(self, operation: Operation) -> Terms:
        """Return the polynomial of one `operation`, as a dict from monomial to coefficient.

        `operation` is ("constant", element, 0), ("negative", value, 0), ("power", value, exponent)
        or (operator, value, value). Each value is the key of a polynomial that must already be in
        `_sums`. Except over GF(2), `min` or `max` of anything but constants raises `InputError`.
        Work past `MAX_PRODUCTS` or `_MAX_WORK` raises `LimitError`.
        """
        operator, first, second = operation
        if operator == "constant":
            return self._constant(first)
        left = self._sums[first]
        if operator == "negative":
            return self._negative(left)
        if operator == "power":
            return self._power(left, second)
        right = self._sums[second]
        if operator == "plus":
            return self._plus(left, right)
        if operator == "times" or self._scalars.order == 2:
            product = self._times(left, right)
            return self._plus(self._plus(left, right), product) if operator == "max" else product
        if (left.keys() | right.keys()) - {()}:
            raise InputError(
                f"{format_value(self._text)} is not a polynomial, because of its {operator}"
            )
        pair = left.get((), 0), right.get((), 0)
        return self._constant(min(pair) if operator == "min" else max(pair))

    def _constant(self, element: int) -> Terms:
        return {(): element} if element else {}

    def _negative(self, terms: Terms) -> Terms:
        self._spend(len(terms))
        return {monomial: scalars.negative(self._scalars, c) for monomial, c in terms.items()}

    def _plus(self, left: Terms, right: Terms) -> Terms:
        """Return the sum of two polynomials, or raise `LimitError` if the work passes `_MAX_WORK`.

        Each is a dict from a monomial to its coefficient, one of 1..q-1. Terms that cancel are left
        out, and the arguments are not changed.
        """
        self._spend(len(left) + len(right))
        total = left | right
        for monomial in left.keys() & right.keys():
            total[monomial] = scalars.plus(self._scalars, left[monomial], right[monomial])
            if not total[monomial]:
                del total[monomial]
        return total

    def _times(self, left: Terms, right: Terms) -> Terms:
        """Return the product of two polynomials, as a new dict without zero terms.

        Each maps a monomial, a sorted tuple of (variable, exponent) pairs, to its coefficient, one
        of 1..q-1. Exponents are added, and are not reduced by x^q = x. `LimitError` is raised once
        the work so far passes `MAX_PRODUCTS` or `_MAX_WORK`.
        """
        if min(len(left), len(right)) > 1:
            self._products += len(left) * len(right)
        self._spend(len(left) * sum(map(len, right)) + len(right) * sum(map(len, left)))
        self._spend(len(left) * len(right) * self._product_cost)
        product: Terms = {}
        for first, a in left.items():
            for second, b in right.items():
                exponents = dict(first)
                for variable, exponent in second:
                    exponents[variable] = exponents.get(variable, 0) + exponent
                monomial = tuple(sorted(exponents.items()))
                term = scalars.times(self._scalars, a, b)
                product[monomial] = scalars.plus(self._scalars, product.get(monomial, 0), term)
        return {monomial: c for monomial, c in product.items() if c}

    def _power(self, base: Terms, exponent: int) -> Terms:
        """Return the polynomial `base` raised to an `exponent` of at least 2.

        Both polynomials are dicts from a monomial to its nonzero coefficient. Exponents are not
        reduced by x^q = x. Work past `MAX_PRODUCTS` or `_MAX_WORK` raises `LimitError`.
        """
        if list(base) == [()]:
            self._spend(min(exponent, self._scalars.order).bit_length() * self._product_cost)
            return self._constant(scalars.power(self._scalars, base[()], exponent))
        return scalars.square_and_multiply(base, exponent, self._times)

    def _spend(self, work: int) -> None:
        """Count `work` additions of one term, and raise LimitError once a limit is passed."""
        self._work += work
        if self._products > MAX_PRODUCTS or self._work > _MAX_WORK:
            raise LimitError(f"{format_value(self._text)} has too many terms to multiply out")
