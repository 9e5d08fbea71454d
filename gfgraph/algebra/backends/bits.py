"""Matrices over GF(2) with 64 entries to a word, so that adding rows is an exclusive or.

A packed row is padded with zeros to whole words. Its bytes hold the columns in order, each byte
from its highest bit down. Read as one integer, its first nonzero column is thus its highest bit.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gfgraph.algebra.backends.work import announce_work
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array

# Up to this many rows, tables of sums cost more to build than they save.
_FEW_ROWS = 16
# The tables that are built together should stay in the processor's cache.
_TABLE_BYTES = 2**19
_ROWS_REDUCED_TOGETHER = 64


def pack(matrix: Array) -> Array:
    """Return a matrix of zeros and ones with each row packed into uint64 words.

    The result has one row for each row of `matrix`, and one word for each 64 columns, padded with
    zeros. `unpack` is the inverse.
    """
    rows, columns = matrix.shape
    padded = np.zeros((rows, columns + -columns % 64), np.uint8)
    # Narrowing before transposing moves a quarter of the bytes out of order.
    padded[:, :columns] = matrix.astype(np.uint8) if matrix.flags.f_contiguous else matrix
    return np.packbits(padded, axis=1).view(np.uint64)


def unpack(packed: Array, columns: int) -> Array:
    """Return the first `columns` entries of each packed row, as a uint8 matrix."""
    return np.unpackbits(packed.view(np.uint8), axis=1, count=columns)


def product(a: Array, b: Array) -> Array:
    """Return the product a b in packed form, where `a` is a plain matrix and `b` is packed."""
    result = np.zeros((len(a), b.shape[1]), np.uint64)
    _add_product(result, a, b)
    return result


def _add_product(total: Array, a: Array, b: Array) -> None:
    """Add a b to the packed matrix `total` in place, where `a` is plain and `b` is packed.

    This is the method of four Russians: a byte of a picks one of the 256 sums of eight rows of b.

    `a` has the shape (r, k), and any nonzero entry counts as 1. `b` has k rows and `total` has r,
    both of equally many uint64 words, as `pack` makes them.
    """
    announce_work(3 * len(a) * b.size, a.size)
    if len(a) <= _FEW_ROWS:
        for row, chosen in zip(total, a != 0, strict=True):
            row ^= _sum_of(b, chosen)
        return
    picks, picked = pack(a).view(np.uint8).T, np.empty_like(total)
    eights = max(1, _TABLE_BYTES // (256 * b[:1].nbytes or 1))
    for first in range(0, len(b), 8 * eights):
        sums = _sums_of_eights(b[first : first + 8 * eights])
        count = sums.shape[1]
        places = picks[first // 8 :][:count].astype(np.intp, order="C") * count
        table = sums.reshape(256 * count, b.shape[1])
        for eight in range(count):
            # No index is out of range, but the default mode would copy `out`.
            total ^= table[eight:].take(places[eight], 0, picked, "clip")


def _sum_of(rows: Array, chosen: Array) -> Array:
    """Return the sum of those packed rows for which the boolean vector `chosen` is true."""
    return np.bitwise_xor.reduce(rows.compress(chosen, 0), axis=0)


def _sums_of_eights(rows: Array) -> Array:
    """Return all 256 sums of each group of eight packed rows, with shape (256, groups, words).

    Entry (byte, i) sums the rows of group i that the byte's bits choose, from its highest bit.
    """
    count, words = -(-len(rows) // 8), rows.shape[1]
    sums = np.empty((256, count, words), np.uint64)
    sums[0] = 0
    for bit in range(8):
        terms, addend = rows[7 - bit :: 8], np.zeros((count, words), np.uint64)
        addend[: len(terms)] = terms
        np.bitwise_xor(sums[: 1 << bit], addend, out=sums[1 << bit : 2 << bit])
    return sums


def echelon(packed: Array) -> tuple[Array, list[int]]:
    """Return a packed matrix's reduced echelon form, as packed nonzero rows and their pivots.

    A block of rows is reduced alone, and one product clears its pivots from all the others.

    `packed` holds rows of uint64 words, as `pack` makes them, and is left as it is. The pivots are
    the columns, from 0 and in rising order, in which the rows start.
    """
    if len(packed) <= _ROWS_REDUCED_TOGETHER:
        return _reduce(packed)
    rows, waiting = packed.copy(), 0
    pivots: list[int] = []
    while len(places := waiting + np.flatnonzero(rows[waiting:].any(axis=1))):
        places = places[:_ROWS_REDUCED_TOGETHER]
        block, starts = _reduce(rows[places])
        byte, bit = np.divmod(starts, 8)
        entries = rows.view(np.uint8).take(byte, 1) & (128 >> bit).astype(np.uint8)
        _add_product(rows, entries, block)
        # That has also cleared the block's own rows, which makes room after the finished ones.
        rows[len(pivots) : len(pivots) + len(block)] = block
        pivots += starts
        waiting = places[-1] + 1
    return rows[np.argsort(pivots)], sorted(pivots)


def _reduce(packed: Array) -> tuple[Array, list[int]]:
    """Return the reduced echelon form of a few packed rows, by treating each as one integer.

    The result is the nonzero rows, as a read-only array of uint64 words like `packed`, and the
    column in which each starts, from 0 and in rising order.
    """
    size, data = 8 * packed.shape[1], packed.tobytes()
    by_length: dict[int, int] = {}
    for index in range(len(packed)):
        row = int.from_bytes(data[index * size : (index + 1) * size])
        while other := by_length.get(row.bit_length()):
            row ^= other
        if row:
            by_length[row.bit_length()] = row
    lengths, later_pivots = sorted(by_length, reverse=True), 0
    for length in reversed(lengths):
        row = by_length[length]
        while uncleared := row & later_pivots:
            row ^= by_length[uncleared.bit_length()]
        by_length[length] = row
        later_pivots |= 1 << length - 1
    data = b"".join([by_length[length].to_bytes(size) for length in lengths])
    rows = np.frombuffer(data, np.uint64).reshape(len(lengths), packed.shape[1])
    return rows, [8 * size - length for length in lengths]


def krylov_polynomials(packed: Array, advance: Callable[[int], None]) -> list[Polynomial]:
    """Return polynomials whose product is the characteristic polynomial of a matrix A over GF(2).

    `packed` is the square A, with its rows in uint64 words as `pack` makes them. Each polynomial is
    a tuple of zeros and ones, highest degree first. `advance(1)` is called once for each dimension
    that is done, to report progress.

    Each polynomial belongs to one sequence v, v A, v A², ..., modulo those before it. A vector
    v f(A) is one integer with f in its low bits, so that eliminating it keeps track of f.
    """
    size, width = len(packed), 8 * packed.shape[1]
    announce_work(size**3, 0)
    low = size + 1
    by_length = [0] * (low + 8 * width + 1)
    polynomials = []
    for column in range(size):
        length = low + 8 * width - column
        if by_length[length]:
            continue
        vector, chain = 1 << length - 1 | 1, []
        while (length := vector.bit_length()) > low:
            by_length[length] = vector
            chain.append(length)
            entries = np.frombuffer((vector >> low).to_bytes(width), np.uint8)
            image = _sum_of(packed, np.unpackbits(entries, count=size).view(bool))
            vector = int.from_bytes(image.tobytes()) << low | (vector & (1 << low) - 1) << 1
            while other := by_length[vector.bit_length()]:
                vector ^= other
            advance(1)
        polynomials.append(tuple(map(int, f"{vector:b}")))
        for length in chain:  # to the chains that follow, these vectors count as zero
            by_length[length] = by_length[length] >> low << low
    return polynomials
