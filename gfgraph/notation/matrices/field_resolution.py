"""Decide a matrix's field or ring from what its text states and what the user gives."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field, field_order, make_field
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.results import Note
from gfgraph.core.typing import FieldLike
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.elements import evaluate_entries, single_root_name
from gfgraph.notation.matrices.found_matrices import CONWAY, UNKNOWN_MODULUS, ParsedMatrix
from gfgraph.notation.matrices.numbers import PARAMETER_ADVICE
from gfgraph.notation.matrices.stated_fields import check_entries_in_prime_field, field_or_none


@dataclass(frozen=True)
class ResolvedMatrix:
    """A matrix of integers, with `field`, `modulus` and `ring` as `Network` takes them, or None."""

    entries: Array
    field: Any
    modulus: Any
    ring: Any
    names: tuple[str, ...] | None
    notes: tuple[Note, ...]

    def with_stated(self, key: str, value: str, wording: str) -> ResolvedMatrix:
        """Return a copy whose `key` is the value that the text states, with a note that says so.

        `key` is "field", "ring" or "modulus", and `wording` is how the note spells the value.
        """
        note = Note("field_stated", f"Took the {key} that the text states, {wording}.")
        changes: dict[str, Any] = {key: value, "notes": (*self.notes, note)}
        return replace(self, **changes)


def resolve_field(
    parsed: ParsedMatrix, *, field: Any = None, modulus: Any = None, ring: Any = None
) -> ResolvedMatrix:
    """Return the matrix with its field or ring decided, and entries such as `a+1` evaluated.

    `field`, `modulus` and `ring` are what the user gives, as for `Network`, or None. What the text
    of `parsed` states fills in what is not given. If neither side names a field or a ring, both
    stay None. Integer entries are not reduced, except beside entries such as `a+1`.

    Raises:
        InputError: If the text contradicts what is given, if its modulus is needed but could not be
            read, or if there are entries such as `a+1` and the field is no GF(p^k) with k > 1.
    """
    resolved = ResolvedMatrix(parsed.entries, field, modulus, ring, parsed.names, parsed.notes)
    if field is None and ring is None:
        if parsed.field:
            resolved = resolved.with_stated("field", parsed.field, f"GF({parsed.field})")
        elif parsed.ring:
            resolved = resolved.with_stated("ring", parsed.ring, f"the integers mod {parsed.ring}")
    if resolved.field is not None:
        resolved = _check_against_field(parsed, resolved)
    elif resolved.ring is not None:
        _check_ring(parsed, field_order(getattr(resolved.ring, "order", resolved.ring)))
    return _evaluate_letters(parsed, resolved) if parsed.letters else resolved


def _evaluate_letters(parsed: ParsedMatrix, resolved: ResolvedMatrix) -> ResolvedMatrix:
    """Return `resolved` with the entries of `parsed` such as `a+1` evaluated to integers.

    The letter is taken for a root of the modulus, and a note says so. `InputError` is raised unless
    `resolved` has a field GF(p^k) with k > 1.
    """
    field = None if resolved.field is None else make_field(resolved.field, resolved.modulus)
    if field is None or field.modulus is None:
        raise InputError(
            f"{parsed.letters} is not an integer; a letter is read only over GF(p^k), as the root "
            f"of the modulus; {PARAMETER_ADVICE}"
        )
    modulus = format_polynomial(field.modulus, "x")
    note = Note("root", f"Took {single_root_name(parsed.entries)} for a root of {modulus}.")
    entries = evaluate_entries(parsed.entries, field)
    return replace(resolved, entries=entries, notes=(*resolved.notes, note))


def _check_against_field(parsed: ParsedMatrix, resolved: ResolvedMatrix) -> ResolvedMatrix:
    """Check `resolved.field` against the text of `parsed`, and return `resolved` with any modulus.

    `resolved` holds the field to work in, which must not be None, and the user's modulus. If the
    user gave none, the result has the one that the text states.

    Raises:
        InputError: If the text states a ring, another field or another modulus, or its prose names
            only other fields. Over GF(p^k) with k > 1, also if letters that were skipped as labels
            could be entries, if an integer outside 0..p-1 means 1 + ... + 1, or if the text's
            modulus could not be read and none is given.
    """
    if parsed.ring:
        raise InputError(
            f"the text works mod {parsed.ring}, and the integers mod {parsed.ring} are no field; "
            f"give `ring` (--ring {parsed.ring}) in place of the field, or the bare entries"
        )
    if parsed.has_letters_aside and make_field(resolved.field, resolved.modulus).degree > 1:
        raise InputError(
            "the letters at the edge of the table could be labels or entries; remove the labels, "
            "or put the rows in brackets, as in [a, 1; 0, a+1]"
        )
    if not (parsed.field or parsed.modulus or parsed.counts_ones or parsed.mentions):
        return resolved
    given = make_field(resolved.field, resolved.modulus)
    is_extension = parsed.extends and parsed.field == str(given.characteristic)
    if parsed.field and not is_extension and field_or_none(parsed.field, given.modulus) != given:
        raise _contradiction_error(f"states GF({parsed.field})", f"the field given is {given}")
    if not parsed.field:
        _check_mentions(parsed, given)
    if given.degree == 1:
        return resolved
    check_entries_in_prime_field(parsed, given)
    return _with_modulus(parsed, resolved, given)


def _check_ring(parsed: ParsedMatrix, order: int) -> None:
    """Raise `InputError` if the text of `parsed` contradicts working in the integers mod `order`.

    It does if it states another field or ring, or states none and its prose names only others. A
    prime field agrees with the integers mod its order.
    """
    given = f"the ring given is the integers mod {order}"
    if parsed.ring and field_order(parsed.ring) != order:
        raise _contradiction_error(f"works mod {parsed.ring}", given)
    if parsed.field and field_or_none(parsed.field) != Field(order):
        raise _contradiction_error(f"states GF({parsed.field})", given)
    if parsed.ring or parsed.field or not parsed.mentions:
        return
    for size, is_ring in parsed.mentions:
        if field_order(size) == order and (is_ring or field_or_none(size) == Field(order)):
            return
    raise _contradiction_error(_describe_mention(parsed), given)


def _check_mentions(parsed: ParsedMatrix, given: Field) -> None:
    """Raise `InputError` if the prose around the matrix names fields, but not the `given` one.

    Those are `parsed.mentions`. "mod n" counts as GF(n) only for a prime n.
    """
    for size, is_ring in parsed.mentions:
        if field_or_none(size, given.modulus) == given and not (is_ring and given.degree > 1):
            return
        if parsed.modulus == UNKNOWN_MODULUS and size == str(given.characteristic):
            return  # as in F_2[x]/(f)
    if parsed.mentions:
        raise _contradiction_error(_describe_mention(parsed), f"the field given is {given}")


def _describe_mention(parsed: ParsedMatrix) -> str:
    size, is_ring = parsed.mentions[0]
    return f"speaks of the integers mod {size}" if is_ring else f"speaks of GF({size})"


def _contradiction_error(claim: str, given: str) -> InputError:
    return InputError(f"the text {claim}, but {given}; remove or correct one of them")


def has_own_modulus(field: FieldLike) -> bool:
    """Return whether `field` is an object that fixes its modulus, unlike a size or its text."""
    return isinstance(field, Field) or hasattr(field, "irreducible_poly")


def _with_modulus(parsed: ParsedMatrix, resolved: ResolvedMatrix, given: Field) -> ResolvedMatrix:
    """Return `resolved` with the modulus that the text of `parsed` states, or refuse a conflict.

    `given` is the extension field that `resolved` stands for so far. `InputError` is raised if the
    user chose a different modulus, or chose none where the text has one that could not be read. If
    the text states none, or the same, `resolved` is returned as it is.
    """
    is_chosen = resolved.modulus is not None or has_own_modulus(resolved.field)
    if parsed.modulus == UNKNOWN_MODULUS and not is_chosen:
        raise InputError(
            f"the text has its own modulus for {given}, which may not be the Conway polynomial; "
            "give it as `modulus` (--modulus)"
        )
    if parsed.modulus in (None, UNKNOWN_MODULUS):
        return resolved
    polynomial = None if parsed.modulus == CONWAY else parsed.modulus
    if make_field(given.order, polynomial) == given:
        return resolved
    if is_chosen or polynomial is None:
        raise InputError(
            f"the entries rest on {polynomial or 'the Conway polynomial'}, but another modulus is "
            "given; remove `modulus`"
        )
    return resolved.with_stated("modulus", polynomial, polynomial)
