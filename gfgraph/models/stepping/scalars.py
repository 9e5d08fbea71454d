"""Multiply in GF(p^k) with `galois`, without waiting for its compiler."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from gfgraph.core.numbers.field import Field


@lru_cache(maxsize=4096)
def multiples(field: Field, element: int) -> tuple[int, ...]:
    """The element times x^(k-1), ..., x, 1."""
    arithmetic = _own_class(field)
    powers = [field.characteristic**j for j in reversed(range(field.degree))]
    return tuple(int(product) for product in arithmetic(powers) * arithmetic(element))


@lru_cache(maxsize=16)
def _own_class(field: Field) -> Any:
    import galois

    p = field.characteristic
    if not any(known.order == p for known in galois.FieldArray.__subclasses__()):
        # Making a prime field in its default mode compiles code; switching to that mode does not.
        galois.GF(p, compile="python-calculate").compile("auto")
    # galois shares one class for each modulus and primitive element. Products do not use that
    # element, so naming 1 gives a class that no user has, whose compile mode is ours to choose.
    return galois.GF(
        p,
        field.degree,
        irreducible_poly=list(field.modulus or ()),
        primitive_element=1,
        verify=False,
        compile="python-calculate",
    )
