"""Schoolbook arithmetic on single elements, in plain integers. The algebra route has its own."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from typing import TypeVar

from gfgraph.core.numbers.field import Scalars

_Factor = TypeVar("_Factor")


def plus(scalars: Scalars, a: int, b: int, scale: int = 1) -> int:
    """Return a + `scale` · b in the field or ring `scalars`; a `scale` of -1 subtracts.

    a, b and the result are elements 0..q-1. Over GF(p^k), an element's digits in base p are its
    coefficients. `scale` is any integer, and counts copies of b: it is not read as an element.
    """
    p = scalars.characteristic
    if scalars.degree == 1:
        return (a + scale * b) % p
    if p == 2:
        return a ^ b if scale % 2 else a
    places = (p**k for k in range(scalars.degree))
    return sum((a // place + scale * (b // place)) % p * place for place in places)


def negative(scalars: Scalars, a: int) -> int:
    """Return -a in the field or ring."""
    return plus(scalars, 0, a, -1)


def times(scalars: Scalars, a: int, b: int) -> int:
    """Return the product of two elements of the field or ring.

    Elements are the integers 0..q-1. Over GF(p^k), an element's digits in base p are its
    coefficients.
    """
    if scalars.degree == 1:
        return a * b % scalars.characteristic
    total = 0
    for multiple in reversed(basis_multiples(scalars, a)):
        b, digit = divmod(b, scalars.characteristic)
        if digit:
            total = plus(scalars, total, multiple, digit)
    return total


def power(scalars: Scalars, a: int, exponent: int) -> int:
    """Return the element a to a power of 0 or more, where 0^0 is 1.

    `a` and the result are elements 0..q-1 of the field or ring `scalars`. Over GF(p^k), an
    element's digits in base p are its coefficients.
    """
    if scalars.degree == 1:
        return pow(a, exponent, scalars.characteristic)
    if exponent == 0:
        return 1
    return square_and_multiply(a, (exponent - 1) % (scalars.order - 1) + 1, partial(times, scalars))


def square_and_multiply(
    base: _Factor, exponent: int, product: Callable[[_Factor, _Factor], _Factor]
) -> _Factor:
    """Return `base` to a power of at least 1, with `product` as the multiplication."""
    result = base
    for bit in f"{exponent:b}"[1:]:
        result = product(result, result)
        if bit == "1":
            result = product(result, base)
    return result


@lru_cache(maxsize=4096)
def basis_multiples(scalars: Scalars, element: int) -> tuple[int, ...]:
    """Return an element of GF(p^k) times each of x^(k-1), ..., x, 1, for the modulus's root x.

    `element` and the k products are integers 0..q-1, whose digits in base p are the coefficients of
    a polynomial in x. Over a prime field or a ring the result is `(element,)`.
    """
    p, found = scalars.characteristic, [element]
    lower_terms = sum(c * p**i for i, c in enumerate((scalars.modulus or ())[:0:-1]))
    while len(found) < scalars.degree:
        top, shifted = divmod(found[-1] * p, scalars.order)
        found.append(plus(scalars, shifted, lower_terms, -top))
    return tuple(reversed(found))
