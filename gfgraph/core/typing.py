"""The types of the arguments that the public functions accept."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Protocol, SupportsIndex, TypeAlias

from numpy.typing import ArrayLike

from gfgraph.core.numbers.field import Field, Ring


class SupportsToList(Protocol):
    """A matrix or vector that can list its entries, such as those of SymPy and FLINT."""

    def tolist(self) -> Any: ...


class SupportsToArray(Protocol):
    """A sparse matrix, such as those of SciPy."""

    def toarray(self) -> Any: ...


class GraphLike(Protocol):
    """A NetworkX graph."""

    def is_multigraph(self) -> bool: ...


class GaloisPolynomial(Protocol):
    """A `galois.Poly`."""

    @property
    def coeffs(self) -> Any: ...


FieldLike: TypeAlias = SupportsIndex | str | Field | type
"""A field: its size, text such as `"3^2"` or `"GF(9)"`, or a `galois` field class."""

RingLike: TypeAlias = SupportsIndex | str | Ring
"""The integers mod n: the number n, or text such as `"2^32"` or `"Z/12"`."""

PolynomialLike: TypeAlias = str | Sequence[int] | SupportsToList | GaloisPolynomial
"""A polynomial: text such as `"x^2 + 1"`, or its coefficients, highest degree first."""

MatrixLike: TypeAlias = Sequence[Any] | ArrayLike | SupportsToList | SupportsToArray | GraphLike
"""A matrix: its rows, a grid of blocks, text, another library's matrix, or a weighted graph."""

StateLike: TypeAlias = SupportsIndex | Iterable[SupportsIndex] | SupportsToList
"""A state: its coordinates in order, or one integer where the states are numbered."""
