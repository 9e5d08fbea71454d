"""Counts of any size, as short markup."""

from __future__ import annotations

from gfgraph.core.numbers.field import Scalars
from gfgraph.core.numbers.integers import decimal, split_power

_WRITTEN_OUT = 10**7


def numeral(number: int, field: Scalars) -> str:
    """`62,500`; from ten million `4·5^{39}` or `2^{64}−2`, and failing that a marked rounding."""
    return _exact(number, field) or _rounded(number)


def quantity(number: int, noun: str, field: Scalars) -> str:
    """`1 state`, `5^{60} states`."""
    return f"{numeral(number, field)} {noun}{'' if number == 1 else 's'}"


def times(number: int, field: Scalars, divisor: int = 1) -> str:
    """`×8`. A long number is often a short one over `divisor`, as in `×(5^{60}−1)/4`."""
    text = _exact(number, field)
    if text is None and divisor < 1000 and (whole := _exact(number * divisor, field)):
        return f"×({whole})/{divisor}"
    text = text or _rounded(number)
    return f"×({text})" if "−" in text or "≈" in text else f"×{text}"


def is_lettered(field: Scalars) -> bool:
    """Whether the field's size is so long that numerals call it q."""
    return field.characteristic >= 10**5


def _exact(number: int, field: Scalars) -> str | None:
    if number < _WRITTEN_OUT:
        return f"{number:,}"
    if is_lettered(field):
        powers = _by_powers(number, field.order, "*q*")
    else:
        bases = (base for base in (field.order, field.characteristic) if base < 10**5)
        powers = next(filter(None, (_by_powers(number, base, str(base)) for base in bases)), None)
    return powers or (f"{number:,}" if number < 10**9 else None)


def _by_powers(number: int, base: int, name: str) -> str | None:
    def raised(exponent: int) -> str:
        if base**exponent < 100:
            return str(base**exponent)
        return name if exponent == 1 else f"{name}^{{{exponent}}}"

    factor, exponent = split_power(number, base)
    if exponent and factor < 1000:
        return raised(exponent) if factor == 1 else f"{factor}·{raised(exponent)}"
    rest, more = split_power(factor + 1, base)
    return f"{raised(exponent + more)}−{raised(exponent)}" if rest == 1 else None


def _rounded(number: int) -> str:
    digits = decimal(number)
    leading = str((int(digits[:3]) + 5) // 10)
    return f"≈{leading[0]}.{leading[1]}·10^{{{len(digits) + len(leading) - 3}}}"
