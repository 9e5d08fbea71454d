"""Record what a text says about the field of its matrix."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field, field_order, make_field
from gfgraph.core.numbers.polynomials import format_polynomial, parse_polynomial
from gfgraph.notation.matrices.found_matrices import (
    CONWAY,
    UNKNOWN_MODULUS,
    FieldMention,
    ParsedMatrix,
)
from gfgraph.notation.matrices.latex_markup import GROUP

_SIZE = r"(?P<size>[1-9][0-9]{0,400}(?: ?\^ {0,2}[0-9]{1,4})?)(?![0-9]| ?\^)"
_DIMENSIONS = re.compile(rf"(_ ?(?:{GROUP}|[0-9]{{1,400}})) ?\^")  # as in F_5^{2 x 2}
_MARKUP = re.compile(r"\\(?:math(?:rm|bf|sf)|text\w{0,2}|operatorname|left|right|[,;! ])|[{}$~]")
MENTION = re.compile(
    r"(?:(?P<ring>(?<![a-zA-Z])[pb]?mod(?:ulo|ulus(?= ?[=:]))? ?[(=:]?"
    r"|\bmod\((?:[^(),]|\([^()]*\)){1,99},|(?:\\mathbb ?Z|\\Z|ℤ) ?[_/]|\\in Z ?_)"
    r"|(?<![a-zA-Z])GF ?[(_]|(?:\\mathbb ?F|\\FF?|𝔽|(?:\bin|\bover|∈) F) ?_"
    rf"|[Ff]ield(?: of)? (?:size|order) ?[=:]?|^[Ff]ield) ?{_SIZE}"
)
_PRINTED_BY_MATLAB = re.compile(
    r"GF\(2(?:\^([0-9]{1,2}))?\) array\.(?: Primitive [pP]olynomial = ([D0-9^+ ]*[D0-9]))?"
)
_HEADER = re.compile(
    r"(?:(?:^[#%/ \t]*[Ff]ield ?[=:] ?|\bfield=)(?:GF\(|F_?)?|z = Z\( ?(?P<gap>)"
    r"|(?P<ring>^[#%/ \t]*ring ?= ?(?:Z/)?|matrix over Integers mod |integer matrix mod ))"
    r"(?P<size>[1-9][0-9]{0,400}+(?:(?(gap)(?:, ?|\^)|\^)[0-9]{1,4})?)(?![.^]?\w)",
    re.MULTILINE,
)
_GAP_MODULO = re.compile(r"ZmodnZ matrix:(?s:.*)^modulo ([0-9]{1,400})$", re.MULTILINE)
_OWN_MODULUS = re.compile(r"(?i:primitive|irreducible|defining) poly|\[ ?\\?\w+ ?\] ?/")
# For other degrees the default of MATLAB's gf may differ from the Conway polynomial.
_MATLAB_AGREES = ("1", "2", "3", "4", "5", "8")


def with_stated_field(
    matrix: ParsedMatrix, size: str | None, modulus: str | None = None
) -> ParsedMatrix:
    """Return a copy of `matrix` that is recorded as being over GF(`size`), with the same entries.

    `size` is text such as "7" or "2^8". `modulus` is the text of a polynomial, `CONWAY` or
    `UNKNOWN_MODULUS`. None for either keeps what the matrix has.

    Raises:
        InputError: If `size` is given, and the matrix already states a ring or another field. A
            stated GF(p) may become GF(p^k) if `matrix.extends` is set.
    """
    if size is None:
        return replace(matrix, modulus=modulus or matrix.modulus)
    size = size.replace("**", "^").replace(" ", "")
    if matrix.ring:
        raise _conflict_error(matrix, f"GF({size})")
    if matrix.field:
        old, new = make_field(matrix.field), make_field(size)
        if old != new and not (matrix.extends and old.order == new.characteristic):
            raise _conflict_error(matrix, f"GF({size})")
    return replace(matrix, field=size, modulus=modulus or matrix.modulus, extends=False)


def with_stated_ring(matrix: ParsedMatrix, size: str) -> ParsedMatrix:
    """Return a copy of `matrix` that is recorded as being over the integers mod `size`.

    `size` is text such as "12" or "2^8". It goes into the copy's `field` if it is prime, and into
    its `ring` otherwise. The entries are not reduced. `InputError` is raised if the matrix already
    states another field or ring.
    """
    order = field_order(size)
    field = field_or_none(order)
    if field and field.degree == 1:
        return with_stated_field(matrix, size)
    if matrix.field or (matrix.ring and field_order(matrix.ring) != order):
        raise _conflict_error(matrix, f"the integers mod {size}")
    return replace(matrix, ring=size)


def _conflict_error(matrix: ParsedMatrix, other: str) -> InputError:
    first = f"GF({matrix.field})" if matrix.field else f"the integers mod {matrix.ring}"
    return InputError(f"the text states both {first} and {other}; keep one")


def field_or_none(size: Any, modulus: Any = None) -> Field | None:
    """Return the field of this size and modulus, as `make_field` does, or None if there is none."""
    try:
        return make_field(size, modulus)
    except InputError:
        return None


def check_entries_in_prime_field(matrix: ParsedMatrix, field: Field) -> None:
    """Raise `InputError` if an integer entry of `matrix` would be misread over `field` = GF(p^k).

    gfgraph reads an integer as a polynomial, by its digits in base p. If `matrix.counts_ones` is
    set, the text means n as 1 + ... + 1 instead, and an entry outside 0..p-1 is then refused. A
    prime field, and a matrix with entries such as `a+1`, always pass.
    """
    entries, prime = matrix.entries, field.characteristic
    if matrix.letters or not matrix.counts_ones or field.degree == 1:
        return
    if entries.min() < 0 or entries.max() >= prime:
        raise InputError(
            f"here an integer is taken mod {prime}, but gfgraph reads it as a polynomial in "
            f"{field}; give the bare entries that you mean"
        )


def normalize_modulus(text: str) -> str:
    """Return the text of a polynomial such as `D^2+D+1` in the form "x^2 + x + 1".

    Text that cannot be parsed gives the string `UNKNOWN_MODULUS`.
    """
    try:
        return format_polynomial(parse_polynomial(text.replace("D", "x"), "the modulus"), "x")
    except InputError:
        return UNKNOWN_MODULUS


def binary_polynomial(bits: int) -> str:
    """Return the polynomial whose coefficients are the bits of `bits`: 7 gives "x^2 + x + 1"."""
    return format_polynomial([int(bit) for bit in f"{bits:b}"], "x")


def with_matlab_field(matrix: ParsedMatrix, degree: str, polynomial: str | None) -> ParsedMatrix:
    """Return a copy of `matrix` that is recorded as being over GF(2^degree), as by MATLAB's `gf`.

    `degree` is decimal text. `polynomial` is the modulus, as in "D^2+D+1" or as the number "7"
    whose bits are its coefficients, or None for MATLAB's default. One that cannot be read, or a
    default that may not be the Conway polynomial, is recorded as `UNKNOWN_MODULUS`. `InputError` is
    raised if the matrix already states a ring or another field.
    """
    if degree == "1":
        return with_stated_field(matrix, "2")
    if polynomial is None:
        modulus = CONWAY if degree in _MATLAB_AGREES else UNKNOWN_MODULUS
    else:
        if re.fullmatch("[0-9]{1,9}", polynomial):
            polynomial = binary_polynomial(int(polynomial))
        modulus = normalize_modulus(polynomial) if "+" in polynomial else UNKNOWN_MODULUS
    return with_stated_field(matrix, f"2^{degree}", modulus)


def without_markup(text: str) -> str:
    """Return LaTeX `text` without fonts, braces and dollars, so that its fields can be found."""
    return " ".join(_MARKUP.sub(" ", _DIMENSIONS.sub(r"\1;", text)).split())


def mentions_in(text: str) -> tuple[FieldMention, ...]:
    """Return the fields and moduli that prose or TeX names, each once."""
    matches = MENTION.finditer(without_markup(text))
    found = (FieldMention(match["size"].replace(" ", ""), bool(match["ring"])) for match in matches)
    return tuple(dict.fromkeys(mention for mention in found if mention.size != "1"))


def with_field_from_settings(matrix: ParsedMatrix, text: str) -> ParsedMatrix:
    """Return the matrix with the field or ring that a setting in `text`, like `field=7`, states.

    Without a setting it is returned as it is. Two statements that conflict raise `InputError`.
    """
    for header in _HEADER.finditer(text):
        size = header["size"].replace(" ", "").replace(",", "^")
        if header["ring"]:
            matrix = with_stated_ring(matrix, size)
        else:
            matrix = with_stated_field(matrix, size, None if header["gap"] is None else CONWAY)
    modulo = _GAP_MODULO.search(text)
    return with_stated_ring(matrix, modulo[1]) if modulo else matrix


def with_field_from_remarks(matrix: ParsedMatrix, remarks: str) -> ParsedMatrix:
    """Return the matrix with what `remarks`, the titles or prose around it, say of its field.

    A setting such as `field=7`, or the heading of MATLAB's `gf`, states the field; a conflict
    raises `InputError`. A field that prose only names is added to `mentions`, and words such as
    "primitive polynomial" mark the modulus as unknown.
    """
    printed = _PRINTED_BY_MATLAB.search(remarks)
    if printed:
        return with_matlab_field(matrix, printed[1] or "1", printed[2])
    matrix = with_field_from_settings(matrix, remarks)
    if _OWN_MODULUS.search(remarks):
        matrix = with_stated_field(matrix, None, UNKNOWN_MODULUS)
    settings = re.findall(r"(?m)^[Ff]ield [0-9^]+$", remarks)
    mentions = (mention for text in (remarks, *settings) for mention in mentions_in(text))
    return replace(matrix, mentions=(*matrix.mentions, *mentions, *_fields_in_settings(remarks)))


def _fields_in_settings(remarks: str) -> list[FieldMention]:
    """Return the field that a line such as `q=7 n=3` in `remarks` names, as a list of one or none.

    Its size is the value of q, or else that of p, unless a degree d, e, k, m or r is set too. A
    size of which there is no field gives [].
    """
    lines = re.findall(r"(?m)^(?:[A-Za-z]{1,9} ?= ?[0-9]{1,400}[,; ]*+)++$", remarks)
    values = dict(re.findall(r"(\w+) ?= ?([0-9]+)", " ".join(lines)))
    size = values.get("q") or (None if values.keys() & {*"dekmr"} else values.get("p"))
    return [FieldMention(size, is_ring=False)] if size and field_or_none(size) else []
