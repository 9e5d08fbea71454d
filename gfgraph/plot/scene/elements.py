"""The elements of a field as markup. Those of GF(p^k) must not pass for integers."""

from __future__ import annotations

from functools import cache

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal
from gfgraph.core.numbers.polynomials import format_polynomial

_LARGEST_LETTERED = 2**16
_POWER = "^{{{}}}"


def is_lettered(scalars: Scalars) -> bool:
    """Whether its elements are written in α."""
    return scalars.degree > 1 and scalars.order <= _LARGEST_LETTERED


def element(value: int, scalars: Scalars) -> str:
    """`0`, `1`, `α`, `α^{2}`; polynomials in α where that is not primitive."""
    if value < 2 or not is_lettered(scalars):
        return decimal(value)
    if logarithms := _logarithms(scalars):
        coefficients = [1] + [0] * logarithms[value]
    else:
        p = scalars.characteristic
        coefficients = [value // p**k % p for k in reversed(range(scalars.degree))]
    return format_polynomial(coefficients, "*α*", _POWER).replace(" ", "")


def rank(value: int, scalars: Scalars) -> int:
    """Its place on an axis, where powers of α go by their exponents."""
    logarithms = _logarithms(scalars)
    return logarithms[value] + 1 if logarithms and value else value


def ranked(place: int, scalars: Scalars) -> str:
    """The element that has this rank."""
    logarithms = _logarithms(scalars)
    return element(list(logarithms)[place - 1] if logarithms and place else place, scalars)


def legend(scalars: Scalars) -> list[str]:
    """What α is."""
    if scalars.modulus is None:
        return []
    modulus = format_polynomial(scalars.modulus, "*x*", _POWER)
    lines = [f"*α* is a root of {modulus if len(modulus) < 150 else 'the modulus'}."]
    numbered = "An entry’s digits in base *p*, the characteristic, are its coefficients in *α*."
    return lines if is_lettered(scalars) else [*lines, numbered]


@cache
def _logarithms(scalars: Scalars) -> dict[int, int]:
    """The exponent of each power of α, in order. Empty unless α is primitive."""
    if scalars.modulus is None or not is_lettered(scalars):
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
