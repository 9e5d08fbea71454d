"""Counts of any size, as short markup."""

from __future__ import annotations

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal_digits, split_power

_WRITTEN_OUT = 10**7


def numeral(number: int, field: Scalars) -> str:
    """Return markup for a count: `62,500`, or from ten million `4·5^{39}` or `2^{64}−2`.

    The powers are those of the field's size or characteristic. A count with no such form is
    rounded, and marked with ≈.
    """
    return _exact_numeral(number, field) or _rounded_numeral(number)


def quantity(number: int, noun: str, field: Scalars) -> str:
    """Return markup for a count and its noun, given in the singular: `1 state`, `5^{60} states`."""
    return f"{numeral(number, field)} {noun}{'' if number == 1 else 's'}"


def multiplicity(number: int, field: Scalars, divisor: int = 1) -> str:
    """Return markup for a number of copies, such as `×8`.

    A long count is often a short one over `divisor`, and if that is under 1,000 it is then written
    as `×(5^{60}−1)/4`. Powers are those of the size or characteristic of `field`. A count with no
    short form is rounded, and marked with ≈.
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
    """Return short exact markup for a count, in digits or powers of the field's size, or None.

    Counts under 10^7 are written in digits. Larger ones are written as c·b^k or b^k − b^j if they
    can be, where b is the field's size or characteristic, and else in digits only under 10^9.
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
