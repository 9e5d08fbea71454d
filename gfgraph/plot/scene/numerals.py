"""Counts of any size, as short markup."""

from __future__ import annotations

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal_digits, split_power

_WRITTEN_OUT = 10**7


def numeral(number: int, field: Scalars) -> str:
    """Return markup for a count: `62,500`, or from ten million `4·5^{39}` or `2^{64}−2`.

    The powers are those of the field's size or characteristic; the size is written `*q*` if the
    characteristic is 10^5 or more. A count with no such form is written in digits under 10^9, and
    else rounded, as in `≈1.2·10^{15}`.
    """
    return _exact_numeral(number, field) or _rounded_numeral(number)


def quantity(number: int, noun: str, field: Scalars) -> str:
    """Return markup for a count and its noun, given in the singular: `1 state`, `5^{60} states`."""
    return f"{numeral(number, field)} {noun}{'' if number == 1 else 's'}"


def multiplicity(number: int, field: Scalars, divisor: int = 1) -> str:
    """Return markup for a number of copies, such as `×8` or `×5^{60}`.

    Counts from ten million are written in powers of the size or characteristic of `field`, where
    they can be. If `number` has no short form but `number * divisor` has, and `divisor` (such as
    a cycle's length) is under 1,000, the result is like `×(5^{60}−1)/4`. Otherwise a count from
    10^9 is rounded, as in `×(≈1.2·10^{15})`.
    """
    text = _exact_numeral(number, field)
    if text is None and divisor < 1000 and (whole := _exact_numeral(number * divisor, field)):
        return f"×({whole})/{divisor}"
    text = text or _rounded_numeral(number)
    return f"×({text})" if "−" in text or "≈" in text else f"×{text}"


def uses_q(field: Scalars) -> bool:
    """Return whether the field's size is so long that counts are written in powers of `q`."""
    return field.characteristic >= 10**5


def _exact_numeral(number: int, field: Scalars) -> str | None:
    """Return short exact markup for a count, such as `62,500` or `4·5^{39}`, or else None.

    Counts under 10^7 are written in digits. Larger ones are written as c·b^k with c < 1000, or as
    b^k − b^j, if they can be, and else in digits only under 10^9. The base b is the field's size or
    characteristic, if under 10^5. Where neither is, it is the size, written `*q*`.
    """
    if number < _WRITTEN_OUT:
        return f"{number:,}"
    if uses_q(field):
        powers = _as_powers(number, field.order, "*q*")
    else:
        bases = (base for base in (field.order, field.characteristic) if base < 10**5)
        powers = next(filter(None, (_as_powers(number, base, str(base)) for base in bases)), None)
    return powers or (f"{number:,}" if number < 10**9 else None)


def _as_powers(number: int, base: int, name: str) -> str | None:
    """Return markup for `number` as c·base^k with c < 1000, or as base^k − base^j, or else None.

    `number` must be positive and `base` at least 2. `name` is the markup to write for the base, and
    a power under 100 is written in digits.
    """

    def raised(exponent: int) -> str:
        if base**exponent < 100:
            return str(base**exponent)
        return name if exponent == 1 else f"{name}^{{{exponent}}}"

    factor, exponent = split_power(number, base)
    if exponent and factor < 1000:
        return raised(exponent) if factor == 1 else f"{factor}·{raised(exponent)}"
    rest, more = split_power(factor + 1, base)
    return f"{raised(exponent + more)}−{raised(exponent)}" if rest == 1 else None


def _rounded_numeral(number: int) -> str:
    """Return markup for a large count, rounded to two digits, such as `≈1.2·10^{15}`."""
    digits = decimal_digits(number)
    leading = str((int(digits[:3]) + 5) // 10)
    return f"≈{leading[0]}.{leading[1]}·10^{{{len(digits) + len(leading) - 3}}}"
