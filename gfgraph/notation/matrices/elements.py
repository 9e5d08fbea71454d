"""Read entries that are field elements, such as `a + 1`, `z^2` and GAP's `Z(5)^3`."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import flint
import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field, make_field
from gfgraph.core.numbers.integers import decimal_digits, format_value
from gfgraph.core.numbers.tables import conway_polynomial
from gfgraph.core.values.arrays import Array, exact_array
from gfgraph.notation.matrices.found_matrices import CONWAY, ParsedMatrix

USUAL_ROOT = re.compile(r"[aαzζwωx]|\\?(?:alpha|omega|zeta)|z[0-9]{1,4}|(?:\w+|\$)\.1")
"""The names that may stand for the root of the modulus without being declared."""

_COUNT = "[0-9]{1,400}"
_POWER = rf"(?:(?:\^|\*\*) ?\(?(?P<power>-?{_COUNT})\)?)?"
_TERM = re.compile(
    rf" *(?P<sign>[-+]?) *(?:(?P<count>{_COUNT})(?: ?\*? ?(?=[^-+ ]))?)?"
    rf"(?:(?P<root>Z\([0-9]{{1,40}}(?:[,^][0-9]{{1,3}})?\)|(?:\w+|\$)\.1|\\?[^\W\d]\w*) ?{_POWER}"
    rf"(?:\*(?P<factor>{_COUNT}))?)? *(?=[-+]|\Z)"
)
_RESIDUE = re.compile(rf"(?:Zmod[pn]ZObj|fmpz_mod|nmod|Mod)\((-?{_COUNT}),({_COUNT})\)")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


class Term(NamedTuple):
    """One term, times * root^power, of a sum. A constant has the root None and the power 0."""

    times: int
    root: str | None
    power: int


def parse_terms(cell: str) -> list[Term] | None:
    """Return the terms of a sum of powers such as "a^2 + 1", or None if `cell` is anything else.

    They come in the order of the text, and like terms are not joined: "a^2 + 1" gives `[Term(1,
    "a", 2), Term(1, None, 0)]`.
    """
    cell = re.sub("[⁰¹²³⁴-⁹]+", lambda match: "^" + match[0].translate(_SUPERSCRIPTS), cell)
    terms, at, cell = list[Term](), 0, " ".join(cell.split())
    while at < len(cell):
        term = _TERM.match(cell, at)
        if term is None or not (term["count"] or term["root"]):
            return None
        count = int(term["sign"] + (term["count"] or "1")) * int(term["factor"] or 1)
        terms.append(Term(count, term["root"], int(term["power"] or 1) if term["root"] else 0))
        at = term.end()
    return terms or None


def roots_in(cell: str) -> set[str]:
    """Return the symbols in a sum of powers, such as {"a"} for "a^2 + 1"; none for other text."""
    return {term.root for term in parse_terms(cell) or () if term.root}


def is_generator_polynomial(cell: str) -> bool:
    """Return whether `cell` is a polynomial in a usual name of the field's root, as `a+1` is."""
    roots = roots_in(cell)
    return bool(roots) and all(map(USUAL_ROOT.fullmatch, roots))


def is_gap_element(cell: str) -> bool:
    """Return whether `cell` names its own field or ring, as `Z(5)^3` and `Mod(1,12)` do."""
    roots = roots_in(cell)
    return bool(_RESIDUE.fullmatch(cell) or (roots and all(root[:2] == "Z(" for root in roots)))


def evaluate_gap_elements(cells: Iterable[str]) -> tuple[ParsedMatrix, dict[str, int]]:
    """Evaluate entries that name their own field or ring, such as GAP's `Z(5)^3` and `Mod(1,12)`.

    An element of GF(p^k) becomes the integer whose digits in base p are its coefficients modulo the
    Conway polynomial. A residue `Mod(a,n)` becomes a, which is not reduced.

    Args:
        cells: The texts of the entries, at least one, in a collection that can be iterated twice.
            Each must pass `is_gap_element`.

    Returns:
        A 1 x 1 zero matrix that records the smallest field or the ring that holds them all, and a
        dict from each text to its integer.

    Raises:
        InputError: If the characteristics or moduli differ, or the Conway polynomial is not known.
    """
    blank = ParsedMatrix(np.zeros((1, 1), dtype=np.int64))
    residues = {cell: match for cell in cells if (match := _RESIDUE.fullmatch(cell))}
    sums = {cell: parse_terms(cell) or [] for cell in cells if cell not in residues}
    roots = {term.root for terms in sums.values() for term in terms if term.root}
    fields = {root: make_field(root[2:-1].replace(",", "^")) for root in roots}
    primes = {field.characteristic for field in fields.values()}
    primes |= {int(match[2]) for match in residues.values()}
    if len(primes) > 1:
        raise InputError("the entries lie in fields of different characteristics")
    prime, values = primes.pop(), {cell: int(match[1]) for cell, match in residues.items()}
    if not flint.fmpz(prime).is_probable_prime():
        return replace(blank, ring=decimal_digits(prime)), values
    degree = math.lcm(*(field.degree for field in fields.values()))
    field = make_field(f"{prime}^{degree}")
    if sums:
        conway = conway_polynomial(prime, degree)
        if conway is None:
            raise InputError(f"the value of Z({prime}) is not known here; apply IntFFE in GAP")
        # Z(q) is the root of the Conway polynomial, and a subfield's Z is a power of it.
        steps = {root: (field.order - 1) // (own.order - 1) for root, own in fields.items()}
        for cell, terms in sums.items():
            powers = [t._replace(power=t.power * steps.get(t.root or "", 0)) for t in terms]
            values[cell] = _evaluate_terms(powers, prime, conway)
    if degree == 1:
        return replace(blank, field=decimal_digits(prime), extends=True, counts_ones=True), values
    return replace(blank, field=decimal_digits(field.order), modulus=CONWAY), values


def _evaluate_terms(terms: list[Term], prime: int, modulus: Iterable[int]) -> int:
    """Return the sum of `terms`, each `times * root^power`, as an element of GF(prime^k).

    Whatever its name, each root is taken for a root of `modulus`, an irreducible polynomial of
    degree k whose coefficients come highest degree first. The result is the integer whose digits in
    base `prime` are the element's coefficients, with the constant term as the lowest digit.
    """
    ring = flint.fmpz_mod_poly_ctx(prime)
    polynomial = ring([int(c) for c in modulus][::-1])
    root, period = ring([0, 1]) % polynomial, prime ** polynomial.degree() - 1
    total = sum((root.pow_mod(t.power % period, polynomial) * t.times for t in terms), ring(0))
    return sum(int(c) * prime**k for k, c in enumerate(total.coeffs()))


def single_root_name(entries: Array) -> str | None:
    """Return the letter in which the text entries of a matrix are written, such as "a" for `a+1`.

    `entries` holds integers and strings. The result is None if no string has a letter, and two
    different letters raise `InputError`.
    """
    if entries.dtype != object:
        return None
    cells = {cell for cell in entries.flat if isinstance(cell, str)}
    roots = sorted({root for cell in cells for root in roots_in(cell)})
    if len(roots) > 1:
        raise InputError(
            f"the entries hold both {format_value(roots[0])} and {format_value(roots[1])}; write "
            "them in one letter, the root of the modulus"
        )
    return roots[0] if roots else None


def evaluate_entries(entries: Array, field: Field) -> Array:
    """Return `entries`, an array of integers and texts such as `a+1`, as elements of `field`.

    `field` must be GF(p^k) with k > 1, and the letter stands for a root of its modulus. The result
    has the same shape, and each element is the integer whose digits in base p are its coefficients.
    An integer entry between -p and p is taken mod p. Any other raises `InputError`, since it could
    also mean a polynomial.
    """
    prime, values = field.characteristic, {}
    for cell in set(entries.flat):
        if isinstance(cell, str):
            values[cell] = _evaluate_terms(parse_terms(cell) or [], prime, field.modulus or ())
        elif abs(cell) < prime:
            values[cell] = cell % prime
        else:
            raise InputError(
                f"among entries in a letter, {format_value(int(cell))} could be taken mod {prime} "
                "or as a polynomial; write it in that letter"
            )
    return exact_array([values[cell] for cell in entries.flat]).reshape(entries.shape)
