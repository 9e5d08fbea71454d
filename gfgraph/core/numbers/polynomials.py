"""Polynomials as text and as coefficient lists, highest degree first."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.integers import decimal_digits, format_value

Polynomial = tuple[int, ...]
Factorization = tuple[tuple[Polynomial, int], ...]
"""Monic irreducible factors, each with its multiplicity."""

_TERM = re.compile(
    r"([+-]?)([0-9]{1,1000})?(?:\*?([^\W\d_])(?:(?:\^|\*\*)\{?([0-9]{1,9})\}?)?)?(?=[+-]|$)"
)


def parse_polynomial(value: Any, what: str) -> list[int]:
    """Return the coefficients, highest degree first, of text, a list or a `galois.Poly`.

    They are integers, not yet reduced to a field. `what` names the polynomial in error messages.

    Raises:
        InputError: The text is unreadable or repeats a degree, or the value is not a non-empty
            list, tuple or array of integers.
        LimitError: Text has a degree above `MAX_DIMENSION`.
    """
    if isinstance(value, str):
        return _parse_text(value, what)
    coefficients = getattr(value, "coeffs", value)
    if hasattr(coefficients, "tolist"):
        coefficients = coefficients.tolist()
    if isinstance(coefficients, list | tuple) and set(map(type, coefficients)) == {int}:
        return list(coefficients)
    raise InputError(
        f'{what} must be a polynomial such as "x^2 + x + 1" or its coefficients, highest degree '
        f"first, not {format_value(value)}"
    )


def _parse_text(text: str, what: str) -> list[int]:
    """Return the integer coefficients, highest degree first, of text like `x^2 - 3x + 1`.

    The variable is any one letter, a power is written with `^` or `**`, and the terms may come in
    any order. Nothing is reduced to a field. `what` names the polynomial in error messages.

    Raises:
        InputError: The text is empty or unreadable, has two different letters, or has two terms of
            one degree.
        LimitError: The degree is above `MAX_DIMENSION`.
    """
    unreadable = InputError(f'cannot read {what} {format_value(text)}; write it like "x^2 + x + 1"')
    if re.search(r"[0-9]\s+[0-9]", text):
        raise unreadable
    compact = "".join(text.split()).replace("−", "-")
    terms: dict[int, int] = {}
    variables = set()
    position = 0
    while position < len(compact):
        term = _TERM.match(compact, position)
        if term is None or not (term[2] or term[3]):
            raise unreadable
        degree = int(term[4] or 1) if term[3] else 0
        if degree in terms:  # their sum would depend on the field
            raise InputError(
                f"{what} {format_value(text)} has two terms of degree {degree}; add them up"
            )
        terms[degree] = int(term[1] + (term[2] or "1"))
        variables.add(term[3])
        position = term.end()
    if not terms or len(variables - {None}) > 1:
        raise unreadable
    if max(terms) > MAX_DIMENSION:
        raise LimitError(f"{what} has degree {max(terms):,}; the limit is {MAX_DIMENSION:,}")
    return [terms.get(degree, 0) for degree in range(max(terms), -1, -1)]


def format_polynomial(coefficients: Sequence[int], variable: str = "λ", power: str = "^{}") -> str:
    """Format coefficients, highest degree first, as in `λ^2 + 4λ + 1`.

    `power` is the format string of an exponent: pass `"^{{{}}}"` for TeX.

    Terms with the coefficient 0 are left out, and the zero polynomial is "0".
    """
    terms = []
    for degree, coefficient in zip(range(len(coefficients) - 1, -1, -1), coefficients, strict=True):
        if coefficient:
            number = "" if coefficient == 1 and degree else decimal_digits(coefficient)
            terms.append(number + (variable + _exponent(degree, power) if degree else ""))
    return " + ".join(terms) or "0"


def format_factored(
    factors: Factorization, variable: str = "λ", power: str = "^{}", characteristic: int = 2
) -> str:
    """Format pairs (factor, multiplicity) as in `λ^4 (λ^2 + 1)`; no factors give "1".

    A factor is monic, and is given by its coefficients, highest degree first, as elements 0..q-1.
    `power` is the format string of an exponent. If the field's `characteristic` is odd, λ + c with
    c > 1 is written by its root, so that λ + 4 over GF(5) is `λ - 1`. The default of 2 changes no
    factor, and so is safe for any field.
    """
    parts = []
    for factor, multiplicity in factors:
        text = format_polynomial(factor, variable, power)
        if characteristic > 2 and len(factor) == 2 and factor[1] > 1:
            text = f"{variable} - {decimal_digits(_negative(factor[1], characteristic))}"
        bare = " " not in text or (len(factors) == 1 and multiplicity == 1)
        parts.append((text if bare else f"({text})") + _exponent(multiplicity, power))
    return " ".join(parts) or "1"


def _negative(element: int, characteristic: int) -> int:
    """Return minus a field element, whose digits in base `characteristic` are its coefficients."""
    if element == 0:
        return 0
    higher, digit = divmod(element, characteristic)
    return _negative(higher, characteristic) * characteristic + -digit % characteristic


def _exponent(exponent: int, power: str) -> str:
    return "" if exponent == 1 else power.format(exponent)
