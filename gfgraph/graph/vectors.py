"""What the successors of a few vectors tell of a linear map, by elimination in plain integers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.numbers.scalars import negative, plus, power, times
from gfgraph.core.states import State, StateSpace
from gfgraph.core.values.arrays import Array

Vector = Sequence[int]
Span = list[tuple[int, Vector]]
"""Rows, each after the place of its leading 1."""


class _Vectors:
    def __init__(self, space: StateSpace) -> None:
        self._space = space
        self._field: Any = self._space.scalars
        self._size = size = self._space.dimension
        self._zero = (0,) * size
        self._units = [(*self._zero[:i], 1, *self._zero[i + 1 :]) for i in range(size)]

    def _add(self, xs: Vector, scale: int, ys: Vector) -> State:
        """xs + scale · ys."""
        field, pairs = self._field, zip(xs, ys, strict=True)
        if field.degree == 1:
            return tuple([(x + scale * y) % field.order for x, y in pairs])
        return tuple([plus(field, x, times(field, scale, y)) if y else x for x, y in pairs])

    def _less(self, xs: Vector, ys: Vector) -> State:
        return self._add(xs, negative(self._field, 1), ys)

    def _extend(self, span: Span, row: Vector) -> Vector | None:
        """Add the row to the span; or if its first N entries lie there, give what is left."""
        for pivot, other in span:
            if row[pivot]:
                row = self._add(row, negative(self._field, row[pivot]), other)
        for pivot in range(self._size):
            if row[pivot]:
                inverse = power(self._field, row[pivot], 2 * self._field.order - 3)
                span.append((pivot, self._add((0,) * len(row), inverse, row)))
                return None
        return row[self._size :]


class LinearPart(_Vectors):
    """A v is the successor of v, less that of zero."""

    def __init__(self, space: StateSpace, successor: Callable[[int], int]) -> None:
        super().__init__(space)
        self._next, self._offset = successor, space.state_at(successor(0))

    def image(self, vector: Vector) -> State:
        successor = self._space.state_at(self._next(self._space.index_of(tuple(vector))))
        return self._less(successor, self._offset) if any(self._offset) else successor

    @cached_property
    def characteristic_polynomial(self) -> Polynomial:
        return self.product(relation for _, relation in self._chains)

    def restricted_polynomial(self, basis: Iterable[Vector]) -> Polynomial:
        """The characteristic polynomial on the least invariant subspace that holds the basis."""
        span: Span = []
        return self.product([self._relation(vector, span) for vector in basis])

    @property
    def minimal_polynomial(self) -> Polynomial:
        (_, minimal), *others = self._chains
        for start, _ in others:
            left = self._zero
            for coefficient in minimal:
                left = self._add(self.image(left), coefficient, start)
            minimal = self.product([minimal, self._relation(left, [])])
        return minimal

    def product(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        total: Polynomial = (1,)
        for polynomial in polynomials:
            before, total = total, (0,) * (len(total) + len(polynomial) - 1)
            for place, coefficient in enumerate(polynomial):
                shifted = (0,) * place + before + (0,) * (len(polynomial) - 1 - place)
                total = self._add(total, coefficient, shifted)
        return total

    @cached_property
    def _chains(self) -> list[tuple[State, Polynomial]]:
        """Vectors whose orbits span everything, each with its relation modulo those before."""
        span: Span = []
        found = [(u, self._relation(u, span)) for u in self._units if len(span) < self._size]
        return [(unit, relation) for unit, relation in found if len(relation) > 1]

    def _relation(self, vector: Vector, span: Span) -> Polynomial:
        """The least monic g with g(A) v in the span, which then grows by the orbit of v."""
        known, blank = len(span), (*self._zero, 0)
        degree = 0
        while not (left := self._extend(span, (*vector, *blank[:degree], 1, *blank[degree + 1 :]))):
            vector, degree = self.image(vector), degree + 1
        span[known:] = [(pivot, (*row[: self._size], *blank)) for pivot, row in span[known:]]
        return tuple(left[degree::-1])


def image_dimensions(space: StateSpace, successors: Array) -> tuple[int, ...]:
    """The dimension of the least flat that holds every possible x(t), until it stops falling."""
    vectors = _Vectors(space)
    points, dimensions = [vectors._zero, *vectors._units], [space.dimension]
    while True:
        indices = successors[:, [space.index_of(point) for point in points]]
        origin, *images = space.states_at(indices.ravel())
        span: Span = []
        new = [x for x in images if vectors._extend(span, vectors._less(x, origin)) is None]
        if len(new) == dimensions[-1]:
            return tuple(dimensions)
        points, dimensions = [origin, *new], [*dimensions, len(new)]
