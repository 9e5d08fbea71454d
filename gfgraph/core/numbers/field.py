"""The finite fields and rings that a system can be over. Each route has its own arithmetic."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import flint
import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_FIELD_BITS
from gfgraph.core.numbers.integers import (
    check_integer,
    decimal_digits,
    format_integer,
    format_value,
    parse_integer,
    split_power,
)
from gfgraph.core.numbers.polynomials import format_polynomial, parse_polynomial
from gfgraph.core.numbers.tables import conway_polynomial
from gfgraph.core.stable_pickle import StablePickle

_FIELD_NAME = re.compile(r"(?:GF|F|𝔽|\\mathbb\s*\{?F\}?)\s*_?\s*[({]?([^()]*?)[)}]?", re.IGNORECASE)
_RING_NAME = re.compile(r"[Zℤ]\s*[/_]\s*[({]?([^()]*?)[)}]?[Zℤ]?")
_BIT_MASK = re.compile(r"0x[0-9a-f]{1,300}|0b[01]{1,1200}", re.IGNORECASE)


@dataclass(frozen=True)
class Field(StablePickle):
    """GF(p^k). Its elements are the integers 0..q-1, read in base p as polynomials."""

    characteristic: int
    """The prime p."""
    degree: int = 1
    """The exponent k; 1 for a prime field."""
    modulus: tuple[int, ...] | None = None
    """The defining polynomial, highest degree first; None for a prime field."""

    @cached_property
    def order(self) -> int:
        """The number of elements, q."""
        return self.characteristic**self.degree

    def __str__(self) -> str:
        if self.degree > 1 and self.order > 1024:
            return f"GF({decimal_digits(self.characteristic)}^{self.degree})"
        return f"GF({decimal_digits(self.order)})"


@dataclass(frozen=True)
class Ring(StablePickle):
    """The integers mod n, also where n is prime. It has the attributes of a `Field`."""

    order: int
    """The modulus n, which is the number of elements."""
    degree = 1
    modulus = None

    @property
    def characteristic(self) -> int:
        """The modulus n."""
        return self.order

    def __str__(self) -> str:
        factor, exponent = split_power(self.order, 2)
        return (
            f"Z/2^{exponent}"
            if factor == 1 and exponent > 10
            else f"Z/{decimal_digits(self.order)}"
        )


Scalars = Field | Ring


def element_dtype(field: Scalars) -> type:
    """Return the array type that holds any element, and the sum of any two."""
    return np.int64 if field.order < 2**62 else object


def make_field(size: Any, modulus: Any = None) -> Field:
    """Return the field named by `9`, `"3^2"`, `"GF(9)"`, `"F_9"`, a `galois` class or a `Field`.

    `modulus` is the irreducible polynomial that defines GF(p^k), as text or as coefficients,
    highest degree first. By default it is that of a given `Field` or `galois` class, and otherwise
    the Conway polynomial.

    Raises:
        InputError: `size` is None, unreadable or not a prime power; the modulus is reducible, of
            the wrong degree or given for a prime field; or one is needed and no Conway polynomial
            is known.
        LimitError: The size is above 2^1024.
    """
    if size is None:
        raise InputError(
            "the field is missing, and is never guessed; give `field` (on the command line, "
            "--field), such as 5 or 2^8"
        )
    if isinstance(size, Field):
        if modulus is None:
            return size
        size = size.order
    elif hasattr(size, "irreducible_poly"):
        if modulus is None and size.degree > 1:
            modulus = size.irreducible_poly
        size = size.order
    characteristic, degree = _prime_power(field_order(size))
    if modulus is None:
        return _conway_field(characteristic, degree)
    if degree == 1:
        raise InputError(f"GF({characteristic}) is a prime field and takes no modulus; remove it")
    return Field(characteristic, degree, _checked_modulus(modulus, characteristic, degree))


def make_ring(size: Any) -> Ring:
    """Return the ring named by `12`, `"2^32"`, `"Z/12"` or a `Ring`.

    InputError is raised unless the modulus is a whole number of at least 2, and LimitError if it is
    above 2^1024.
    """
    if isinstance(size, Ring):
        return size
    if isinstance(size, str):
        name = _RING_NAME.fullmatch(size.strip())
        size = parse_integer(name[1] if name else size, "the ring's modulus")
    return Ring(_within_limit(check_integer(size, "the ring's modulus", least=2), "ring"))


def _within_limit(order: int, noun: str) -> int:
    """Return `order`, the size of a field or ring, or raise LimitError if it is above 2^1024.

    `noun` is "field" or "ring", for the message.
    """
    if order > 2**MAX_FIELD_BITS:
        raise LimitError(
            f"the {noun} size has {order.bit_length():,} bits and the limit is "
            f"2^{MAX_FIELD_BITS}; use a smaller {noun}"
        )
    return order


def field_order(size: Any) -> int:
    """Return the size named by `9`, `"3^2"` or `"GF(9)"`, without asking for a prime power.

    InputError is raised unless it is a whole number of at least 2, and LimitError if text spells a
    number of more than a million bits.
    """
    if not isinstance(size, str):
        return check_integer(size, "the field size", least=2)
    name = _FIELD_NAME.fullmatch(size.strip())
    inner = name[1] if name else size
    try:
        order = parse_integer(inner, "the field size")
    except InputError:
        raise InputError(
            f"cannot read the field {format_value(size)}; write it as 9, 3^2, GF(9) or F_9"
        ) from None
    return check_integer(order, "the field size", least=2)


@lru_cache(maxsize=64)
def _prime_power(order: int) -> tuple[int, int]:
    """Return (p, k) with p prime and p^k = order, or raise InputError if there are none.

    LimitError is raised if `order` is above 2^1024.
    """
    number = flint.fmpz(_within_limit(order, "field"))
    # FLINT ends the process when it computes modulo a composite, so primality is proved here.
    for degree in range(1, order.bit_length()):
        root = number.root(degree)
        if root**degree == number and root.is_prime():
            return int(root), degree
    raise InputError(
        f"there is no field with {format_integer(order)} elements: the size of a finite field is a "
        f"prime or a prime power, and {format_integer(order)} is neither; for the integers mod "
        f"{format_integer(order)}, give `ring` (on the command line, --ring) instead"
    )


@lru_cache(maxsize=64)
def _conway_field(characteristic: int, degree: int) -> Field:
    """Return GF(p^k) as its Conway polynomial defines it; raise InputError if none is known.

    `characteristic` is p, which must be prime, and `degree` is k. A prime field gets no modulus.
    """
    if degree == 1:
        return Field(characteristic)
    modulus = conway_polynomial(characteristic, degree)
    if modulus is None:
        raise InputError(
            f"no Conway polynomial is known for GF({format_integer(characteristic)}^{degree}); "
            f"give `modulus`, an irreducible polynomial of degree {degree}"
        )
    return Field(characteristic, degree, _checked_modulus(modulus, characteristic, degree))


def _checked_modulus(modulus: Any, characteristic: int, degree: int) -> tuple[int, ...]:
    """Return the user's modulus for GF(p^k) as monic coefficients, highest degree first.

    Raises InputError unless it is irreducible and of that degree.

    `modulus` is text such as "x^2 + x + 1", a list of coefficients or a `galois.Poly`. If p is 2,
    it may also be a bit mask as text, such as "0x11b". The coefficients are reduced mod p.
    """
    if characteristic == 2 and isinstance(modulus, str) and _BIT_MASK.fullmatch(modulus):
        modulus = [int(bit) for bit in f"{int(modulus, 0):b}"]
    coefficients = [c % characteristic for c in parse_polynomial(modulus, "the modulus")]
    ring = flint.fmpz_mod_poly_ctx(characteristic)
    polynomial = ring(coefficients[::-1])
    text = format_value(format_polynomial(coefficients, "x"))
    if polynomial.degree() != degree:
        raise InputError(
            f"the modulus {text} must have degree {degree} to define "
            f"GF({format_integer(characteristic**degree)})"
        )
    if not polynomial.is_irreducible():
        raise InputError(
            f"the modulus {text} is reducible over GF({characteristic}), so it defines no field; "
            "give an irreducible polynomial, or none for the Conway polynomial"
        )
    return tuple(int(c) for c in reversed(polynomial.monic().coeffs()))
