"""Read integers as elements of a field."""

from __future__ import annotations

from typing import Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.field import Scalars, element_dtype, make_field
from gfgraph.core.numbers.integers import format_integer, format_value, pluralize
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array, galois_field_of, integer_matrix, integer_vector
from gfgraph.core.values.other_libraries import flint_modulus


class ElementReader:
    """Makes read-only arrays of field elements, and notes each one that it had to reduce."""

    def __init__(self, field: Scalars) -> None:
        self.field = field
        self.notes: list[Note] = []

    def matrix(self, value: Any, what: str) -> Array:
        """Return a user's matrix as a new, read-only, two-dimensional array of elements 0..q-1.

        Over GF(p) and Z/n other integers are reduced, which adds to `notes`. InputError is raised
        if `integer_matrix` refuses the value, an entry is out of range over GF(p^k), or the value
        belongs to another field; LimitError for more than `MAX_DIMENSION` rows. `what` names it in
        notes and errors.
        """
        self._check_own_field(value, what)
        return self._reduce_to_field(integer_matrix(value, what), what)

    def vector(self, value: Any, what: str, lengths: tuple[int, ...]) -> Array:
        """Return a user's vector as a read-only, one-dimensional array of elements 0..q-1.

        Over GF(p) and Z/n other integers are reduced, which adds to `notes`. InputError is raised
        if the length is not one of `lengths`, an entry is not an integer or is out of range over
        GF(p^k), or the value belongs to another field. `what` names it in notes and errors.
        """
        self._check_own_field(value, what)
        vector = integer_vector(value, what)
        if len(vector) not in lengths:
            wanted = " or ".join(str(length) for length in dict.fromkeys(lengths))
            raise InputError(f"{what} has length {len(vector)}, but a state has length {wanted}")
        return self._reduce_to_field(vector, what)

    def _check_own_field(self, value: Any, what: str) -> None:
        """Raise InputError if `value` comes with a field or modulus other than `self.field`.

        That can be so for a FLINT matrix of residues, or for `galois` arrays, also inside lists.
        Plain integers always pass. `what` names the value in the message.
        """
        own, residues = galois_field_of(value), flint_modulus(value)
        if residues and (residues.order, 1) != (self.field.order, self.field.degree):
            raise InputError(
                f"{what} is a FLINT matrix mod {format_integer(residues.order)}, but {self.field} "
                "is given; leave out `field` and `ring`, or pass integers"
            )
        if own is not None and make_field(own) != self.field:
            raise InputError(
                f"{what} is a galois array over {make_field(own)}, which is not the given "
                f"{self.field} with its modulus; leave out `field` and `modulus`, or pass integers"
            )

    def _reduce_to_field(self, integers: Array, what: str) -> Array:
        """Return a non-empty integer array as a new, read-only array of elements 0..q-1.

        Over GF(p) and Z/n, integers out of range are reduced, and one note is added to `notes`.
        Over GF(p^k) they raise InputError instead. `what` names the array in both.
        """
        field, dtype = self.field, element_dtype(self.field)
        if dtype is object:
            integers = integers.astype(object)
        if integers.min() < 0 or integers.max() >= field.order:
            outside = (integers < 0) | (integers >= field.order)
            if field.degree > 1:
                raise self._outside_error(integers, outside, what)
            integers = integers % field.order
            count = pluralize(int(outside.sum()), "value")
            self.notes.append(
                Note("reduced", f"Reduced {count} of {what} mod {format_integer(field.order)}.")
            )
        elements: Array = np.array(integers, dtype=dtype, order="C")
        elements.flags.writeable = False
        return elements

    def _outside_error(self, integers: Array, outside: Array, what: str) -> InputError:
        """Return the error for the first entry of `what` that the boolean mask `outside` marks.

        `integers` is the user's vector or matrix, and `outside` has its shape and marks at least
        one entry. The message counts places from 1. The error is not raised here.
        """
        index = tuple(np.argwhere(outside)[0])
        names = ("row", "column") if len(index) == 2 else ("entry",)
        place = ", ".join(f"{name} {i + 1}" for name, i in zip(names, index, strict=True))
        return InputError(
            f"{what}, {place}: {format_value(int(integers[index]))} is not an element of "
            f"{self.field}, whose elements are written 0 to "
            f"{format_integer(self.field.order - 1)}; only prime fields reduce other integers"
        )
