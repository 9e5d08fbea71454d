"""A sweep's columns from the transition graph of each matrix."""

from __future__ import annotations

import numpy as np

from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.scalars import times
from gfgraph.core.values.arrays import Array


class GraphBatch:
    """The graph route for many matrices of one size over one small field."""

    def __init__(self, field: Field, agents: int, agent_dimension: int) -> None:
        """Prepare the tables for matrices with `agents * agent_dimension` rows over `field`.

        The tables have an entry for every state, so the states must be few. That is not checked.
        """
        p, q = field.characteristic, field.order
        self._p, self._q, self._size = p, q, agents * agent_dimension
        states, values = q**self._size, q**agent_dimension
        self._multiples = np.array(
            [[times(field, a, p**i) for a in range(q)] for i in range(1, field.degree)], np.uint16
        )
        self._apart = np.ones(states, np.uint8)
        self._apart[:: (states - 1) // (values - 1)] = 0
        # Over GF(2^k) a sum is an exclusive or, and needs no table.
        self._spread, self._folded = _addition_tables(p, 0 if p == 2 else self._size * field.degree)
        self._dimensions = np.full(states + 1, -1, np.int8)
        self._dimensions[q ** np.arange(self._size + 1)] = range(self._size + 1)

    def columns(self, entries: Array) -> dict[str, Array]:
        """Enumerate the graph of x -> A x for many matrices A, and return named arrays of results.

        `entries` has the shape (N², matrices), for the constructor's N = agents · agent_dimension.
        Each column holds one matrix, row after row, as elements 0, ..., q - 1.

        Each array has a value for each matrix. The keys are "synchronizes" and "consensus"
        (Boolean), "synchronization_time" (-1 for never), "d" (the dimension of the space of states
        from which the agents agree at all times), "cyclic_dimension" (that of the states on
        cycles), and "period" (the length of the longest cycle). A dimension is -1 if the number of
        those states is no power of q.
        """
        from gfgraph.graph.batch import kernels

        found = np.empty((5, entries.shape[1]), np.int32)
        images = self._images(entries)
        kernels.analyze_matrices(images, self._p, self._spread, self._folded, self._apart, found)
        cyclic_apart, steps_apart, staying, cyclic, longest = found
        synchronizes = cyclic_apart == 0
        return {
            "synchronizes": synchronizes,
            "consensus": synchronizes & (longest == 1),
            "synchronization_time": np.where(synchronizes, steps_apart, -1),
            "d": self._dimensions.take(staying),
            "cyclic_dimension": self._dimensions.take(cyclic),
            "period": longest,
        }

    def _images(self, entries: Array) -> Array:
        """Return the successors of the states with the indices 1, p, p^2, ..., under many matrices.

        Each column of `entries` holds one N x N matrix over GF(p^k), row after row. The result is a
        uint32 array of the shape (N k, matrices). Its entry (j, i) is the index of the successor of
        the state with index p^j, under matrix i.
        """
        size = self._size
        scaled = [entries, *(table.take(entries) for table in self._multiples)]
        images = np.zeros((size, len(scaled), entries.shape[1]), np.uint32)
        for power, matrices in enumerate(scaled):
            column = images[::-1, power]
            for row in matrices.reshape(size, size, -1):
                column *= self._q
                column += row
        return images.reshape(-1, entries.shape[1])


def _addition_tables(p: int, digits: int) -> tuple[Array, Array]:
    """Return tables (spread, folded) that add two numbers of `digits` digits, digitwise mod p.

    With s = spread[x] + spread[y], the sum is `folded[0, s % 2^32] + folded[1, s >> 32]`. In
    between the digits are written in base 2p - 1, so that none carries.
    """
    half, wide = (digits + 1) // 2, 2 * p - 1

    def rewritten(base: int, new_base: int) -> Array:
        numbers = np.arange(base**half)
        return sum((numbers // base**i % base % p * new_base**i for i in range(half)), 0 * numbers)

    spread, folded = rewritten(p, wide), rewritten(wide, p)
    high, low = np.divmod(np.arange(p**digits), p**half)
    return (
        (spread[high] << 32 | spread[low]).astype(np.uint64),
        np.array([folded, folded * p**half], np.uint32),
    )
