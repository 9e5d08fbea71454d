"""The kernels of the powers of h(A) for a sparse A over GF(p), by elimination on dictionaries."""

from __future__ import annotations

from heapq import heappop, heappush

from gfgraph.algebra.matrices.sparse import SparseMatrix
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array

Vector = dict[int, int]
"""The nonzero entries of a vector, by their place in the order of elimination."""

# N sparse steps take about as long as eliminating vectors with N² entries in all, divided by this.
_WALK_GAIN = 512


class FilledUp(Exception):
    """The vectors have so many entries that dense elimination is faster."""


class SparseKernels:
    """Finds what `kernel_levels` does, while the vectors stay sparse.

    Args:
        matrix: A, over a prime field.
        order: All coordinates, each after those on which it depends as far as that is possible.
            In that order most columns of a triangular h(A) need no elimination at all.
    """

    def __init__(self, matrix: SparseMatrix, order: list[int]) -> None:
        self._gf, self._prime, self._order = matrix.gf, matrix.gf.order, order
        place = {coordinate: number for number, coordinate in enumerate(order)}
        self._columns: list[Vector] = [{} for _ in order]
        entries = matrix.rows.tolist(), matrix.columns.tolist(), matrix.values.tolist()
        for row, column, value in zip(*entries, strict=True):
            self._columns[place[column]][place[row]] = value

    def levels(self, factor: Polynomial, total: int) -> list[Array]:
        """Return a list whose entry j has rows that extend a basis of ker h(A)^j to ker h(A)^(j+1).

        A is this object's N x N matrix. h is the monic irreducible `factor`, highest degree first,
        and `total` must be the dimension of ker h(A)^N. The entries are dense matrices in A's own
        coordinates, and each begins with the tops of the Jordan chains that go no higher. The last
        entries are left out if they belong to a single chain whose vectors are far from sparse, so
        there may be fewer than `total` rows in all.

        Raises:
            FilledUp: It has added more than N² / 4 entries, so dense elimination is faster.
            CrossCheckError: The kernels stop growing before they reach `total`, which is a bug.
        """
        size = len(self._order)
        self._work_left = size * size // 4
        self._pivots: dict[int, tuple[Vector, Vector]] = {}
        level = []
        for column in reversed(range(size)):  # from the leaves up, the pivot rows stay shorter
            if not self._eliminate(self._value_at(factor, column), preimage := {column: 1}):
                level.append(preimage)
        levels = []
        while (total := total - len(level)) > 0:
            if len(level) == len(factor) - 1 and total * len(level[0]) > size * size // _WALK_GAIN:
                break
            ended, continued, later = [], [], []
            for vector in level:
                if self._eliminate(dict(vector), preimage := {}):
                    ended.append(vector)
                else:
                    continued.append(vector)
                    later.append(preimage)
            if not later:
                raise CrossCheckError("the kernels of A^j contradict the polynomial of A: a bug")
            levels.append(ended + continued)
            level = later
        return [self._dense(vectors) for vectors in (*levels, level)]

    def _value_at(self, factor: Polynomial, column: int) -> Vector:
        """Return one column of factor(A), as a dict from a row to its nonzero entry.

        `factor` is monic, highest degree first. `column` and the rows are positions in the order of
        elimination, not A's own coordinates. FilledUp is raised once the allowance of work is
        spent.
        """
        value = {column: 1}
        for coefficient in factor[1:]:
            earlier, value = value, {column: coefficient} if coefficient else {}
            for place, entry in earlier.items():
                self._add(value, entry, self._columns[place])
        return value

    def _eliminate(self, image: Vector, preimage: Vector) -> bool:
        """Reduce `image` in place by the stored pivot rows, and apply the same steps to `preimage`.

        Both are dicts from a position in the order of elimination to an entry 1..p-1. Return
        whether something is left of the image. The pair is then stored in `_pivots`, under the
        image's least position. FilledUp is raised once the allowance of work is spent.
        """
        places = sorted(image)  # a heap, which may also hold places that have become zero
        while image:
            if (pivot := heappop(places)) not in image:
                continue
            if pivot not in self._pivots:
                self._pivots[pivot] = image, preimage
                return True
            other_image, other_preimage = self._pivots[pivot]
            scale = -image[pivot] * pow(other_image[pivot], -1, self._prime)
            for place in other_image:
                if place not in image:
                    heappush(places, place)
            self._add(image, scale, other_image)
            self._add(preimage, scale, other_preimage)
        return False

    def _add(self, total: Vector, scale: int, vector: Vector) -> None:
        """Add scale · vector to `total` in place, modulo the prime p.

        Both vectors are dicts from a position to an entry 1..p-1, and `scale` is any integer that p
        does not divide. Entries that become zero are removed. The entries of `vector` are charged
        to `_work_left`, and FilledUp is raised before any change if that falls below 0.
        """
        self._work_left -= len(vector)
        if self._work_left < 0:
            raise FilledUp
        for place, entry in vector.items():
            if value := (total.get(place, 0) + scale * entry) % self._prime:
                total[place] = value
            else:
                del total[place]

    def _dense(self, vectors: list[Vector]) -> Array:
        """Return sparse vectors as the rows of a dense matrix, in the original coordinates.

        Each vector is a dict from a position in the order of elimination to its nonzero entry.
        Position i becomes column `_order[i]`.
        """
        rows = self._gf.zeros(len(vectors), len(self._order))
        for row, vector in zip(rows, vectors, strict=True):
            row[[self._order[place] for place in vector]] = list(vector.values())
        return rows
