"""Hold what a text says of its field against what the user gives."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Field, field_order, make_field
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.notation.matrices.elements import evaluated, sole_root
from gfgraph.notation.matrices.found import CONWAY, UNREAD, Written
from gfgraph.notation.matrices.stated import field_or_none, require_sums_of_ones_agree


@dataclass(frozen=True)
class Settled:
    """A matrix, with `field`, `modulus` and `ring` as `Network` takes them, or None."""

    entries: Array
    field: Any
    modulus: Any
    ring: Any
    names: tuple[str, ...] | None
    notes: tuple[Note, ...]

    def taking(self, what: str, **stated: Any) -> Settled:
        note = Note("field_stated", f"Took the {next(iter(stated))} that the text states, {what}.")
        return replace(self, notes=(*self.notes, note), **stated)


def settle(
    written: Written, *, field: Any = None, modulus: Any = None, ring: Any = None
) -> Settled:
    """What the text states fills in what is not given, and must agree with the rest."""
    settled = Settled(written.entries, field, modulus, ring, written.names, written.notes)
    if field is None and ring is None:
        if written.field:
            settled = settled.taking(f"GF({written.field})", field=written.field)
        elif written.ring:
            settled = settled.taking(f"the integers mod {written.ring}", ring=written.ring)
    if settled.field is not None:
        settled = _in_field(written, settled)
    elif settled.ring is not None:
        _check_ring(written, field_order(getattr(settled.ring, "order", settled.ring)))
    return _without_letters(written, settled) if written.letters else settled


def _without_letters(written: Written, settled: Settled) -> Settled:
    field = None if settled.field is None else make_field(settled.field, settled.modulus)
    if field is None or field.modulus is None:
        raise InputError(
            f"{written.letters} is not an integer; a letter is read only over GF(p^k), as the root "
            "of the modulus"
        )
    modulus = format_polynomial(field.modulus, "x")
    note = Note("root", f"Took {sole_root(written.entries)} for a root of {modulus}.")
    return replace(settled, entries=evaluated(written.entries, field), notes=(*settled.notes, note))


def _in_field(written: Written, settled: Settled) -> Settled:
    if written.ring:
        raise InputError(
            f"the text works mod {written.ring}, and the integers mod {written.ring} are no field; "
            f"give `ring` (--ring {written.ring}) in place of the field, or the bare entries"
        )
    if written.has_letters_aside and make_field(settled.field, settled.modulus).degree > 1:
        raise InputError(
            "the letters at the edge of the table could be labels or entries; remove the labels, "
            "or put the rows in brackets, as in [a, 1; 0, a+1]"
        )
    if not (written.field or written.modulus or written.counts_ones or written.mentions):
        return settled
    given = make_field(settled.field, settled.modulus)
    is_extension = written.extends and written.field == str(given.characteristic)
    if written.field and not is_extension and field_or_none(written.field, given.modulus) != given:
        raise _contradiction(f"states GF({written.field})", f"the field given is {given}")
    if not written.field:
        _check_mentions(written, given)
    if given.degree == 1:
        return settled
    require_sums_of_ones_agree(written, given)
    return _with_modulus(written, settled, given)


def _check_ring(written: Written, order: int) -> None:
    given = f"the ring given is the integers mod {order}"
    if written.ring and field_order(written.ring) != order:
        raise _contradiction(f"works mod {written.ring}", given)
    if written.field and field_or_none(written.field) != Field(order):
        raise _contradiction(f"states GF({written.field})", given)
    if written.ring or written.field or not written.mentions:
        return
    for size, is_ring in written.mentions:
        if field_order(size) == order and (is_ring or field_or_none(size) == Field(order)):
            return
    raise _contradiction(_speaks_of(written), given)


def _check_mentions(written: Written, given: Field) -> None:
    for size, is_ring in written.mentions:
        if field_or_none(size, given.modulus) == given and not (is_ring and given.degree > 1):
            return
        if written.modulus == UNREAD and size == str(given.characteristic):  # as in F_2[x]/(f)
            return
    if written.mentions:
        raise _contradiction(_speaks_of(written), f"the field given is {given}")


def _speaks_of(written: Written) -> str:
    size, is_ring = written.mentions[0]
    return f"speaks of the integers mod {size}" if is_ring else f"speaks of GF({size})"


def _contradiction(claim: str, given: str) -> InputError:
    return InputError(f"the text {claim}, but {given}; remove or correct one of them")


def _with_modulus(written: Written, settled: Settled, given: Field) -> Settled:
    brings_modulus = isinstance(settled.field, Field) or hasattr(settled.field, "irreducible_poly")
    is_chosen = settled.modulus is not None or brings_modulus
    if written.modulus == UNREAD and not is_chosen:
        raise InputError(
            f"the text has its own modulus for {given}, which may not be the Conway polynomial; "
            "give it as `modulus` (--modulus)"
        )
    if written.modulus in (None, UNREAD):
        return settled
    polynomial = None if written.modulus == CONWAY else written.modulus
    if make_field(given.order, polynomial) == given:
        return settled
    if is_chosen or polynomial is None:
        raise InputError(
            f"the entries rest on {polynomial or 'the Conway polynomial'}, but another modulus is "
            "given; remove `modulus`"
        )
    return settled.taking(polynomial, modulus=polynomial)
