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
"""A basis in echelon form, as pairs of the place of a row's leading 1 and the row."""


class _Elimination:
    """Gaussian elimination on the vectors of a state space over a field, in Python integers."""

    def __init__(self, space: StateSpace) -> None:
        """Take the field and the dimension N from `space`."""
        self._space = space
        self._field: Any = self._space.scalars
        self._size = size = self._space.dimension
        self._zero = (0,) * size
        self._units = [(*self._zero[:i], 1, *self._zero[i + 1 :]) for i in range(size)]

    def _add_multiple(self, xs: Vector, scale: int, ys: Vector) -> State:
        """Return the tuple xs + scale · ys over the field, for two vectors of equal length.

        `scale` and all entries are field elements, written as the integers 0, ..., q - 1.
        """
        field, pairs = self._field, zip(xs, ys, strict=True)
        if field.degree == 1:
            return tuple([(x + scale * y) % field.order for x, y in pairs])
        return tuple([plus(field, x, times(field, scale, y)) if y else x for x, y in pairs])

    def _subtract(self, xs: Vector, ys: Vector) -> State:
        return self._add_multiple(xs, negative(self._field, 1), ys)

    def add(self, xs: Vector, ys: Vector) -> State:
        """Return xs + ys over the field."""
        return self._add_multiple(xs, 1, ys)

    def independent(self, rows: Iterable[Vector]) -> list[Vector]:
        """Return those of the rows that do not depend on the rows before them."""
        span: Span = []
        return [row for row in rows if self._extend(span, row) is None]

    def _extend(self, span: Span, row: Vector) -> Vector | None:
        """Reduce `row` by `span`, and append it to `span` unless it depends on the rows there.

        `span` is a list of pairs (pivot, row), each row as long as `row`, with its leading 1 at the
        pivot and 0 at all earlier rows' pivots. The reduced row is appended in that form. Only the
        first N entries count, where N is the dimension of the space; any others are carried along.
        Returns None if the row was appended, and otherwise those other entries, as reduced.
        """
        for pivot, other in span:
            if row[pivot]:
                row = self._add_multiple(row, negative(self._field, row[pivot]), other)
        for pivot in range(self._size):
            if row[pivot]:
                inverse = power(self._field, row[pivot], 2 * self._field.order - 3)
                span.append((pivot, self._add_multiple((0,) * len(row), inverse, row)))
                return None
        return row[self._size :]


class LinearPart(_Elimination):
    """The matrix A of a map x -> A x + b, known only through the map's successors.

    A v is the successor of v, less that of zero. `successor` takes and returns a state's index.
    Polynomials have the highest degree first.
    """

    def __init__(self, space: StateSpace, successor: Callable[[int], int]) -> None:
        super().__init__(space)
        self._next, self._offset = successor, space.state_at(successor(0))

    def image(self, vector: Vector) -> State:
        """Return A · vector."""
        successor = self._space.state_at(self._next(self._space.index_of(tuple(vector))))
        return self._subtract(successor, self._offset) if any(self._offset) else successor

    @cached_property
    def characteristic_polynomial(self) -> Polynomial:
        """The characteristic polynomial of A."""
        return self.product(relation for _, relation in self._chains)

    def restricted_polynomial(self, basis: Iterable[Vector]) -> Polynomial:
        """Return the characteristic polynomial of A on the invariant subspace with this basis.

        `basis` yields vectors of field elements, each as long as a state. The result has the
        highest degree first, and is (1,) for no vectors.
        """
        span: Span = []
        return self.product([self._relation(vector, span) for vector in basis])

    @property
    def minimal_polynomial(self) -> Polynomial:
        """The minimal polynomial of A, highest degree first."""
        (_, minimal), *others = self._chains
        for start, _ in others:
            left = self._zero
            for coefficient in minimal:
                left = self._add_multiple(self.image(left), coefficient, start)
            minimal = self.product([minimal, self._relation(left, [])])
        return minimal

    def product(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """Return the product over the field of polynomials, each with its highest degree first."""
        total: Polynomial = (1,)
        for polynomial in polynomials:
            before, total = total, (0,) * (len(total) + len(polynomial) - 1)
            for place, coefficient in enumerate(polynomial):
                shifted = (0,) * place + before + (0,) * (len(polynomial) - 1 - place)
                total = self._add_multiple(total, coefficient, shifted)
        return total

    @cached_property
    def _chains(self) -> list[tuple[State, Polynomial]]:
        """Pairs (u, g) of a unit vector and a polynomial, in the order of the coordinates.

        g is the least monic polynomial, highest degree first, for which g(A) u lies in the span of
        the orbits v, A v, A² v, ... of the earlier unit vectors v. A u that lies there itself is
        left out. So the orbits span the space, and the g multiply to the characteristic polynomial.
        """
        span: Span = []
        found = [(u, self._relation(u, span)) for u in self._units if len(span) < self._size]
        return [(unit, relation) for unit, relation in found if len(relation) > 1]

    def _relation(self, vector: Vector, span: Span) -> Polynomial:
        """Return the least monic g with g(A) v in `span`, and add v, A v, A² v, ... to that span.

        v is `vector`, which has N field elements. g has the highest degree first, and is (1,) if v
        lies in the span already. `span` is an empty list, or one that only earlier calls have
        filled. It gains deg g pairs (place of the leading 1, row), which keep it an echelon basis.
        A row is N coordinates and then N + 1 zeros, which are room for the coefficients of g.
        """
        known, blank = len(span), (*self._zero, 0)
        degree = 0
        while not (left := self._extend(span, (*vector, *blank[:degree], 1, *blank[degree + 1 :]))):
            vector, degree = self.image(vector), degree + 1
        span[known:] = [(pivot, (*row[: self._size], *blank)) for pivot, row in span[known:]]
        return tuple(left[degree::-1])


def image_dimensions(space: StateSpace, successors: Array) -> tuple[int, ...]:
    """Return the dimension of the affine span of all possible x(t), for t = 0, 1, ...

    x(0) is any state of `space`, which must be over a field, and any mode may act at any step.
    Entry (k, i) of `successors` is the index of the successor of state index i under mode k, which
    must be affine. The result starts with the dimension of the whole space and falls strictly; its
    last entry holds for all later t.
    """
    vectors = _Elimination(space)
    points, dimensions = [vectors._zero, *vectors._units], [space.dimension]
    while True:
        indices = successors[:, [space.index_of(point) for point in points]]
        origin, *images = space.states_at(indices.ravel())
        new = vectors.independent(vectors._subtract(x, origin) for x in images)
        if len(new) == dimensions[-1]:
            return tuple(dimensions)
        points = [origin, *(vectors.add(origin, difference) for difference in new)]
        dimensions.append(len(new))
