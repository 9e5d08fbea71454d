"""The primary decomposition of a matrix, which the depths, the cycles and the certificate share."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from itertools import chain, islice

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic
from gfgraph.algebra.linear.transients import kernel_levels
from gfgraph.algebra.matrices.components import polynomial_by_components
from gfgraph.algebra.matrices.krylov import random_vectors, walk
from gfgraph.algebra.matrices.sparse import SparseMatrix, coordinate_groups, sparse_form
from gfgraph.algebra.matrices.sparse_kernels import FilledUp, SparseKernels
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.lazy import cached_property
from gfgraph.core.numbers.polynomials import Factorization, Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array

SPARE_VECTORS = 100
"""So many random vectors are tried where each succeeds with probability 1/2 or more."""


class Decomposition:
    """The characteristic polynomial of a matrix A, and the kernels of h(A)^j for its factors h.

    Each is computed once, when first needed, and by sparse methods if the matrix allows them.

    Args:
        gf: The arithmetic of the field.
        matrix: A square matrix, which is [[1, 0], [b, A]] if `shift` is 1.
        shift: The number of coordinates before a state's own, 0 or 1.
    """

    def __init__(self, gf: Arithmetic, matrix: Array, shift: int = 0) -> None:
        self.gf, self.matrix, self.shift = gf, matrix, shift
        self._linear = Decomposition(gf, matrix[1:, 1:]) if shift else None
        self._levels: dict[Polynomial, list[Array]] = {}
        self._drawn: list[dict[Polynomial, Array]] = []

    @property
    def linear(self) -> Decomposition:
        """The decomposition of the matrix without its extra coordinate."""
        return self._linear or self

    @cached_property
    def characteristic(self) -> Polynomial:
        """The characteristic polynomial of `matrix`, as field elements, highest degree first.

        For an affine map, that is the one of [[1, 0], [b, A]], and not of A alone.
        """
        gf = self.gf
        if self.shift:
            return gf.ring.product(self.linear.characteristic, (1, gf.field.characteristic - 1))
        if self._sparse:
            return polynomial_by_components(self._sparse, self.matrix, self._components)
        return gf.characteristic_polynomial(self.matrix)

    @cached_property
    def factors(self) -> Factorization:
        """The characteristic polynomial's pairs (monic irreducible factor, multiplicity).

        Each factor is a tuple of coefficients, highest degree first. They are sorted by degree and
        then as tuples, so λ = (1, 0) is first if it occurs.
        """
        with progress_task(
            "Factoring the characteristic polynomial", blocking=len(self.matrix) > 500
        ):
            return self.gf.ring.factor(self.characteristic)

    def levels(self, factor: Polynomial, times: int) -> list[Array]:
        """Return a list whose entry j has rows that extend a basis of ker h(A)^j to ker h(A)^(j+1).

        A is the decomposed matrix, and h the monic irreducible `factor`, highest degree first.
        `times` must be its multiplicity in the characteristic polynomial; with 0 the list is empty.
        The list ends where the kernels stop growing. It is cached, and must not be changed.
        """
        if not times:
            return []
        if factor not in self._levels:
            self._levels[factor] = self._find_levels(factor, (len(factor) - 1) * times)
        return self._levels[factor]

    def _find_levels(self, factor: Polynomial, total: int) -> list[Array]:
        """Return a list whose entry j has rows that extend ker h(A)^j to ker h(A)^(j+1), uncached.

        h is the irreducible `factor`, and `total` must be the dimension of ker h(A)^N. If the
        sparse method fills up, `sparse_kernels` is set to None and the dense one is used from then
        on.
        """
        if self.sparse_kernels:
            try:
                levels = self.sparse_kernels.levels(factor, total)
            except FilledUp:
                self.sparse_kernels = None
            else:
                missing = (total - sum(map(len, levels))) // (len(factor) - 1)
                if missing:
                    levels += self._longest_chain(factor, len(levels) + missing)[-missing:]
                return levels
        return kernel_levels(self.gf, evaluate_polynomial(self.gf, factor, self.matrix), total)

    def _longest_chain(self, factor: Polynomial, length: int) -> list[Array]:
        """Return the subspaces, from the bottom up, of one longest Jordan chain of a factor h.

        `factor` is h, a repeated irreducible factor of the characteristic polynomial, and `length`
        must be its exponent in the minimal polynomial. The result has `length` matrices. Entry j
        has deg h rows that lie in ker h(A)^(j+1) but not in ker h(A)^j.

        They are found by applying h(A) to a random vector of ker h(A)^length. CrossCheckError is
        raised if none of `SPARE_VECTORS` vectors has so long a chain.
        """
        repeated = {h: times for h, times in self.factors if times > 1}
        vectors = islice(random_vectors(self.gf, len(self.matrix)), SPARE_VECTORS)
        for draw, vector in enumerate(vectors):
            if draw == len(self._drawn):  # one walk serves all factors
                self._drawn.append(self.split_vector(vector, repeated))
            top = walk(self.step, self._drawn[draw][factor][None], len(factor) - 1)
            rows = walk(partial(self.apply, factor), top, length)
            if rows[-1].any():
                return [rows[level::length] for level in reversed(range(length))]
        raise CrossCheckError("the walks contradict the characteristic polynomial: a bug")

    def split_vector(
        self, vector: Array, multiplicities: dict[Polynomial, int]
    ) -> dict[Polynomial, Array]:
        """Return for each factor h of multiplicity e the vector (P / h^e)(A) v, in ker h(A)^e.

        A is the decomposed matrix, P its characteristic polynomial, and v the `vector`, given as a
        matrix of one row. `multiplicities` maps one or more irreducible factors h of P, highest
        degree first, to their e. The result has the same keys, and flat vectors as values.
        """
        gf, ring = self.gf, self.gf.ring
        powers = (ring.power(factor, times) for factor, times in multiplicities.items())
        cofactors = [ring.quotient(self.characteristic, power) for power in powers]
        length = max(map(len, cofactors))
        weights = gf.array([c[::-1] + (0,) * (length - len(c)) for c in cofactors])
        parts = gf.multiply(weights, walk(self.step, vector, length))
        return dict(zip(multiplicities, parts, strict=True))

    def apply(self, polynomial: Polynomial, rows: Array) -> Array:
        """Return polynomial(A) v for each row v and a monic polynomial, by Horner's rule.

        The coefficients come highest degree first. `rows` is a matrix of elements with one vector
        in each row, and the result has the same shape.
        """
        gf, value = self.gf, rows
        scale = gf.multiplier(rows.reshape(1, -1))
        for coefficient in gf.array(polynomial[1:]).reshape(-1, 1, 1):
            value = gf.add(self.step(value), scale(coefficient).reshape(rows.shape))
        return value

    @cached_property
    def step(self) -> Callable[[Array], Array]:
        """The function that takes each row v of a matrix to A v."""
        return self._sparse.stepper() if self._sparse else self.gf.multiplier(self.matrix.T)

    @cached_property
    def sparse_kernels(self) -> SparseKernels | None:
        """The sparse way to the kernels; None if there is none, or once it has filled up."""
        if not self._sparse or self.gf.field.degree > 1:
            return None
        return SparseKernels(self._sparse, list(chain.from_iterable(self._components)))

    @cached_property
    def _sparse(self) -> SparseMatrix | None:
        return sparse_form(self.gf, self.matrix)

    @cached_property
    def _components(self) -> list[list[int]]:
        assert self._sparse
        return coordinate_groups(self._sparse)


def evaluate_polynomial(gf: Arithmetic, polynomial: Polynomial, matrix: Array) -> Array:
    """Return polynomial(matrix), for a monic polynomial of degree 1 or more, highest degree first.

    This is Horner's rule in A^s, on pieces of s coefficients (Paterson and Stockmeyer).
    """
    size, width = len(matrix), min(math.isqrt(len(polynomial) - 1) + 1, 8)
    if polynomial == (1, 0):
        return matrix
    if len(polynomial) == 2:
        return gf.add(matrix, gf.identity(size) * polynomial[1])
    powers = [gf.identity(size), matrix]
    while len(powers) < width:
        powers.append(gf.multiply(powers[-1], matrix))
    weigh = gf.multiplier(np.stack(powers[::-1]).reshape(width, size * size))
    pieces = gf.array((0,) * (-len(polynomial) % width) + polynomial).reshape(-1, 1, width)
    value = weigh(pieces[0]).reshape(size, size)
    if len(pieces) > 1:
        shift = gf.multiplier(gf.multiply(powers[-1], matrix))
        for piece in pieces[1:]:
            value = gf.add(shift(value), weigh(piece).reshape(size, size))
    return value
