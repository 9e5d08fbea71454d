"""A sweep's columns from the powers of each matrix.

Over GF(p^k) a matrix is first written over GF(p), which multiplies each dimension by k.
"""

from __future__ import annotations

import math

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.cycles.orders import polynomial_order
from gfgraph.core.budget import Budget
from gfgraph.core.numbers.field import Field
from gfgraph.core.values.arrays import Array


def fits_in_16_bits(field: Field, size: int) -> bool:
    """Return whether `AlgebraBatch` takes matrices of `size` rows over this field.

    The kernels' sums of products must stay within 16 bits.
    """
    return max(2, size * field.degree) * field.characteristic**2 < 2**16


class AlgebraBatch:
    """The algebra route for many networks of one shape, for which `fits_in_16_bits` must hold."""

    def __init__(self, field: Field, agents: int, agent_dimension: int) -> None:
        p, gf = field.characteristic, arithmetic_for(field)
        self._field, self._agents = field, agents
        self._size = agents * agent_dimension * field.degree
        places = p ** np.arange(field.degree)
        multiples = gf.multiply(gf.array(places[:, None]), gf.array([range(field.order)]))
        self._blocks = (multiples.astype(int) // places[:, None, None] % p).astype(np.uint16)
        self._inverses = np.array([0, *(pow(a, -1, p) for a in range(1, p))], np.uint16)
        self._orders = np.zeros(2 * p**self._size, np.int32)
        """By minimal polynomial; 0 until one is met."""

    def columns(self, entries: Array) -> dict[str, Array]:
        """Analyse x -> A x for many matrices A, and return one array by name for each quantity.

        `entries` has the shape (N², matrices): each column holds the elements 0..q-1 of one N x N
        matrix, row after row, where N is the number of agents times their dimension.

        Each array has one value for each matrix. "synchronizes" says whether the agents come to
        agree for good from every start, and "consensus" whether they also stop moving. The others
        are integers: "synchronization_time" is the most steps until they agree for good, or -1 for
        never; "d" is the dimension of the states that agree for ever; "cyclic_dimension" is that of
        the states on cycles; and "period" is the lcm of the cycle lengths.
        """
        from gfgraph.algebra.batch import kernels

        found = np.empty((4, entries.shape[1]), np.int32)
        kernels.solve(entries, self._blocks, self._inverses, self._agents, found)
        steps_apart, staying, rank, minimal = found
        synchronizes, period = steps_apart <= self._size, self._periods(minimal)
        return {
            "synchronizes": synchronizes,
            "consensus": synchronizes & (period == 1),
            "synchronization_time": np.where(synchronizes, steps_apart, -1),
            "d": staying // self._field.degree,
            "cyclic_dimension": rank // self._field.degree,
            "period": period,
        }

    def _periods(self, minimal: Array) -> Array:
        """Return the lcm of the cycle lengths of each matrix, from a vector of minimal polynomials.

        Each is over GF(p), and coded as the integer whose digit at p^i is its coefficient of λ^i.
        The result is an integer vector in the same order. Each polynomial's value is cached.
        """
        periods = self._orders.take(minimal, mode="clip")
        if periods.all():
            return periods
        for code in np.unique(minimal[periods == 0]).clip(1, len(self._orders) - 1).tolist():
            self._orders[code] = self._order(code)
        return self._orders.take(minimal, mode="clip")

    def _order(self, code: int) -> int:
        """Return the lcm of a matrix's cycle lengths, from its minimal polynomial over GF(p).

        The digit of `code` at p^i is the coefficient of λ^i. The result is the least L with λ^L = 1
        modulo that polynomial without its factors λ.
        """
        p = self._field.characteristic
        digits = np.trim_zeros([code // p**i % p for i in range(self._size, -1, -1)])
        return polynomial_order(arithmetic_for(Field(p)).ring, tuple(digits), Budget(math.inf))
