"""Warnings for the places where a rule may mean something other than what gfgraph reads."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal

from gfgraph.core.numbers.field import Ring, Scalars
from gfgraph.core.numbers.integers import format_value, pluralize
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.results import Note

Dialect = Literal["plain", "boolnet", "cyclone"]
"""Whose rules these are: gfgraph's own, a Boolean model's (as in .bnet) or Cyclone's (.pds)."""

FIELD_DEPENDENT_CODES = ("integer_reduced", "caret_is_power", "sum_wraps", "plus_is_xor")
"""The codes of the warnings that are void once the rules are read in another field or ring."""


def format_element(element: int, scalars: Scalars) -> str:
    """Return the text that means `element`, one of 0..q-1, as a factor in a rule over `scalars`.

    It is decimal below the characteristic. From there on it is hexadecimal over GF(2^k), and
    otherwise a polynomial in alpha within parentheses.
    """
    p = scalars.characteristic
    if element < p:
        return str(element)
    return hex(element) if p == 2 else f"({_alpha_polynomial(element, scalars)})"


def _alpha_polynomial(element: int, scalars: Scalars) -> str:
    p = scalars.characteristic
    digits = [element // p**k % p for k in reversed(range(scalars.degree))]
    return re.sub("(?<=[0-9])alpha", "*alpha", format_polynomial(digits, "alpha"))


class Doubts:
    """The doubts met in one set of expressions. Each kind is reported once, at its first place."""

    def __init__(self, scalars: Scalars, dialect: Dialect) -> None:
        self._scalars, self._dialect = scalars, dialect
        self._messages: dict[str, str] = {}
        self._places: dict[str, set[str]] = {}
        self.place = ""
        """Where the reader stands, in words that can follow "In"."""

    def add(self, code: str, doubt: str) -> None:
        """Record a doubt at the present place. `doubt` continues the sentence "In line 3, ..."."""
        self._messages.setdefault(code, f"In {self.place}, {doubt}.")
        self._places.setdefault(code, set()).add(self.place)

    def warnings(self) -> tuple[Note, ...]:
        """Return one warning for each code that was recorded, in the order of first occurrence.

        Each describes the first place where it arose, and says in how many more it did.
        """
        notes = []
        for code, message in self._messages.items():
            if others := len(self._places[code]) - 1:
                message += f" The same doubt arises in {pluralize(others, 'more expression')}."
            notes.append(Note(code, message, warning=True))
        return tuple(notes)

    def check_number(self, number: int, function: str) -> None:
        """Record a warning if reducing an integer in a rule mod the characteristic p may surprise.

        `function` is the name of the function of which it is a whole argument, or "" if there is
        none. The warning "integer_reduced" is recorded at `self.place` if p <= number < q, where it
        could mean an element of GF(q), and for any number from p on in "min" or "max".
        """
        scalars, p = self._scalars, self._scalars.characteristic
        if p <= number < scalars.order:
            element = _alpha_polynomial(number, scalars)
            other = f"for the element that is numbered {format_value(number)}, write {element}"
            if p == 2:
                other += f", or in hexadecimal {number:#x}"
        elif number >= p and function in ("min", "max"):
            other = f"for a bound of {format_value(number)}, choose a larger field or ring"
        else:
            return
        typed, value = format_value(number), format_value(number % p)
        reading = f"{typed} is read as 1 + ... + 1, which is {value} in {scalars}"
        self.add("integer_reduced", f"{reading}; {other}")

    def check_exponent(self, exponent: int, sign: str) -> None:
        """Record a warning at `self.place` if a power in a rule may mean something else.

        `sign` is "^" or "**", as it was typed, or "" for a superscript. `^ 0` and `^ 1` modulo a
        power of 2 could be an exclusive or, and get "caret_is_power". In a file of the program
        Cyclone over the ring mod n, an exponent of at least n gets "exponent_not_reduced", since
        Cyclone would reduce it.
        """
        order = self._scalars.order
        holds_bits = self._scalars.degree == 1 and order.bit_count() == 1
        if sign == "^" and exponent < 2 and holds_bits:
            xor = "exclusive or is +" if order == 2 else "for exclusive or, use a FiniteMap"
            self.add("caret_is_power", f"^ {exponent} is read as a power, as ** always is; {xor}")
        if self._dialect == "cyclone" and isinstance(self._scalars, Ring) and exponent >= order:
            self.add(
                "exponent_not_reduced",
                f"the exponent {format_value(exponent)} is taken as written, but Cyclone reduces "
                f"it as if {format_value(order)} were prime; for Cyclone's result, write the "
                f"exponent {format_value((exponent - 1) % (order - 1) + 1)}",
            )

    def check_bound(self, function: str, numbers: set[int]) -> None:
        """Record a warning for min(x + 1, q - 1) or max(x - 1, 0), where the sum wraps round first.

        Call it for a call in a rule that has a sum among its arguments. `function` is its name, and
        `numbers` are its arguments that are plain integers. The warning "sum_wraps" is recorded at
        `self.place` if "min" has q - 1 among them, or "max" has 0, where q is the number of
        elements of the field or ring.
        """
        order = self._scalars.order
        bound = {"min": order - 1, "max": 0}.get(function)
        if bound in numbers:
            other = (
                f"min(x, {format_value(order - 2)}) + 1" if function == "min" else "max(x, 1) - 1"
            )
            self.add(
                "sum_wraps",
                f"the sum wraps round in {self._scalars} before {function} compares it, so the "
                f"bound {format_value(bound)} has no effect; to stop at the bound, write it like "
                f"{other}",
            )

    def check_counted(self, function: str, arguments: Sequence[int]) -> None:
        """Record a warning if a rule in BoolNet's format repeats an argument that is counted.

        `function` is its name, such as "maj" or "sumgt". `arguments` has an identifying number for
        each counted expression, so that equal numbers mean a repeat. BoolNet drops repeats, but
        gfgraph counts them. Rules in other formats get no warning.
        """
        if self._dialect == "boolnet" and len(set(arguments)) < len(arguments):
            self.add(
                "repeated_argument",
                f"a repeated argument of {function} counts each time, but BoolNet drops the "
                "repeats; for BoolNet's result, write it once",
            )
