"""Exactly uniform random values that depend only on a key, on every machine and library version.

Users cite seeds in print, so nothing here may change what a key yields.
"""

from __future__ import annotations

from collections.abc import Callable
from hashlib import shake_256
from typing import TypeVar

import numpy as np

from gfgraph.core.numbers.field import Field, element_dtype
from gfgraph.core.values.arrays import Array

T = TypeVar("T")


class SeededRandom:
    """A random number generator whose whole stream is fixed by the integers in `key`.

    Request i takes its bytes from SHAKE-256 of the key and i. Values that are too large are
    rejected, so that every result is exactly uniform.
    """

    def __init__(self, *key: int) -> None:
        self._key = "gfgraph" + "".join(f" {part:x}" for part in key)
        self._requests = 0

    def integer_below(self, bound: int) -> int:
        """Return a uniform integer from 0 to `bound` - 1; `bound` is positive and of any size."""
        bits = (bound - 1).bit_length()
        while True:
            number = int.from_bytes(self._bytes((bits + 7) // 8), "little") & ((1 << bits) - 1)
            if number < bound:
                return number

    def bernoulli(self, numerator: int, denominator: int) -> bool:
        """Return True with probability exactly `numerator` / `denominator`."""
        return self.integer_below(denominator) < numerator

    def field_matrix(self, field: Field, rows: int, columns: int) -> Array:
        """Return a `rows` x `columns` array of uniform field elements, as integers below q."""
        count, order = rows * columns, field.order
        if element_dtype(field) is object:
            entries = np.array([self.integer_below(order) for _ in range(count)], dtype=object)
            return entries.reshape(rows, columns)
        bits = (order - 1).bit_length()
        width = next(size for size in (1, 2, 4, 8) if bits <= 8 * size)
        entries = np.empty(0, dtype=np.int64)
        while len(entries) < count:
            data = self._bytes((2 * (count - len(entries)) + 16) * width)
            words = np.frombuffer(data, dtype=f"<u{width}") & ((1 << bits) - 1)
            entries = np.concatenate([entries, words[words <= order - 1].astype(np.int64)])
        return entries[:count].reshape(rows, columns)

    def sample_until(
        self, draw: Callable[[SeededRandom], T], accept: Callable[[SeededRandom, T], bool]
    ) -> T:
        """Return the first value of `draw(self)` for which `accept(self, value)` is true."""
        while not accept(self, value := draw(self)):
            pass
        return value

    def _bytes(self, count: int) -> bytes:
        """Return `count` bytes for the next request."""
        self._requests += 1
        return shake_256(f"{self._key}/{self._requests}".encode()).digest(count)
