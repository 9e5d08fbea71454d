"""Read the field elements that GAP prints: `0*Z(5)`, `Z(5)^3`, `Z(2^2)`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

import flint

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field, make_field
from gfgraph.core.numbers.tables import conway_polynomial

_ELEMENT = re.compile(r"(0\*)?Z\(([0-9]{1,5}(?:\^[0-9]{1,2})?)\)(?:\^([0-9]{1,9}))?")


def gap_elements(cells: Iterable[str]) -> tuple[Field | None, dict[str, int]]:
    """The least field that holds the GAP elements among `cells`, and the integer for each."""
    matches = [match for cell in dict.fromkeys(cells) if (match := _ELEMENT.fullmatch(cell))]
    fields = {match[2]: make_field(match[2]) for match in matches}
    primes = {field.characteristic for field in fields.values()}
    if not primes:
        return None, {}
    if len(primes) > 1:
        raise InputError("the entries lie in fields of different characteristics")
    prime, degree = primes.pop(), math.lcm(*(field.degree for field in fields.values()))
    field, conway = make_field(f"{prime}^{degree}"), conway_polynomial(prime, degree)
    if conway is None:
        raise InputError(f"the value of Z({prime}) is not known here; apply IntFFE in GAP")
    # Z(q) is the root x of the Conway polynomial, and a subfield's Z is a power of it.
    ring = flint.fmpz_mod_poly_ctx(prime)
    modulus, values = ring([int(c) for c in conway][::-1]), {}
    for match in matches:
        step = (field.order - 1) // (fields[match[2]].order - 1)
        power = (ring([0, 1]) % modulus).pow_mod(step * int(match[3] or 1), modulus)
        value = sum(int(c) * prime**k for k, c in enumerate(power.coeffs()))
        values[match[0]] = 0 if match[1] else value
    return field, values
