"""The elements of a field as markup.

Those of GF(p^k) are written in α, so that they do not pass for integers.
"""

from __future__ import annotations

from functools import cache

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal_digits
from gfgraph.core.numbers.polynomials import format_polynomial

_LARGEST_LETTERED = 2**16
_POWER = "^{{{}}}"


def uses_alpha(scalars: Scalars) -> bool:
    """Return whether the elements are written in α, as in an extension field of up to 2^16."""
    return scalars.degree > 1 and scalars.order <= _LARGEST_LETTERED


def element(value: int, scalars: Scalars) -> str:
    """Return markup for the element with this integer code: `0`, `1`, `α`, `α^{2}` and so on.

    The code's digits in base p, the characteristic, are the element's coefficients in α. Where α is
    not primitive the markup is a polynomial in α. In a prime field, a ring or a field of over 2^16
    elements it is the integer itself.
    """
    if value < 2 or not uses_alpha(scalars):
        return decimal_digits(value)
    if logarithms := _logarithms(scalars):
        coefficients = [1] + [0] * logarithms[value]
    else:
        p = scalars.characteristic
        coefficients = [value // p**k % p for k in reversed(range(scalars.degree))]
    return format_polynomial(coefficients, "*α*", _POWER).replace(" ", "")


def rank(value: int, scalars: Scalars) -> int:
    """Return an element's position on an axis, from 0, where powers of α go by their exponents."""
    logarithms = _logarithms(scalars)
    return logarithms[value] + 1 if logarithms and value else value


def element_at_rank(place: int, scalars: Scalars) -> str:
    """Return markup for the element at this position on an axis, as `rank` numbers them."""
    logarithms = _logarithms(scalars)
    return element(list(logarithms)[place - 1] if logarithms and place else place, scalars)


def legend(scalars: Scalars) -> list[str]:
    """Return the sentences, as markup, that explain α in the legend of a figure over these scalars.

    A prime field or a ring gives []. An extension field gives one, that α is a root of its modulus.
    Past 2^16 elements, which are then written as integers, a second says how to read those.
    """
    if scalars.modulus is None:
        return []
    modulus = format_polynomial(scalars.modulus, "*x*", _POWER)
    lines = [f"*α* is a root of {modulus if len(modulus) < 150 else 'the modulus'}."]
    numbered = "An entry’s digits in base *p*, the characteristic, are its coefficients in *α*."
    return lines if uses_alpha(scalars) else [*lines, numbered]


@cache
def _logarithms(scalars: Scalars) -> dict[int, int]:
    """Map each nonzero element α^k of GF(p^n) to k, in the order of k from 0.

    α is the root of the field's modulus, and an element is the integer whose digits in base p are
    its coefficients in α. The dict is empty unless n > 1, p^n <= 2^16 and α is primitive. It is
    cached, and must not be changed.
    """
    if scalars.modulus is None or not uses_alpha(scalars):
        return {}
    p, (_, *tail) = scalars.characteristic, scalars.modulus
    logarithms: dict[int, int] = {}
    power, value = [0] * (scalars.degree - 1) + [1], 1
    while value not in logarithms:
        logarithms[value] = len(logarithms)
        power = [(a - power[0] * b) % p for a, b in zip([*power[1:], 0], tail, strict=True)]
        value = 0
        for coefficient in power:
            value = value * p + coefficient
    return logarithms if len(logarithms) == scalars.order - 1 else {}
