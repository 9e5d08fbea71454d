"""Linear algebra over GF(p) on many matrices in step, one in each lane of a vector.

The last axis of every array is the lanes, and no branch depends on an entry. Entries have 16 bits:
the caller makes sure that a row times a column fits.
"""

from __future__ import annotations

import numpy as np
from numba import uint16, uint32, uint64

from gfgraph.core.compiling import helper, kernel
from gfgraph.core.values.arrays import Array

LANES = 128


@kernel
def solve(entries: Array, blocks: Array, inverses: Array, agents: int, found: Array) -> None:
    """Fill the four rows of `found` for each column of `entries`, which holds a matrix by rows.

    They are: for how many t up to N is D A^t not 0; dim W; rank A^N; and the minimal polynomial,
    whose coefficients are its digits in base p. `blocks` writes each element over GF(p).
    """
    p, degree = len(inverses), blocks.shape[1]
    side = round(len(entries) ** 0.5)
    size, m = side * degree, side * degree // agents
    cells = size * size
    # After each power come its coefficients in I, A, A^2, ..., which elimination carries along.
    powers = np.empty((size + 1, cells + size + 1, LANES), np.uint16)
    rows = np.empty((size, max(size, m * (size - m)), LANES), np.uint16)
    work = np.empty((4, LANES), np.uint16)
    result = np.empty((4, LANES), np.uint32)
    for start in range(0, entries.shape[1], LANES):
        count = min(LANES, entries.shape[1] - start)
        _start_powers(entries, start, count, blocks, side, powers)
        for t in range(2, size + 1):
            _multiply(powers[t - 1], powers[1], powers[t], size, p)
        _count_apart(powers, size, m, work[0], result[0])
        _differences_on_sync_set(powers, size, m, p, rows)
        _eliminate(rows, m, m * (size - m), m * (size - m), p, work, result[1])
        for i in range(size):
            for j in range(size):
                _copy(powers[size, i * size + j], rows[i, j])
        _eliminate(rows, size, size, size, p, work, result[2])
        _eliminate(powers, size + 1, cells, cells + size + 1, p, work, result[3])
        _first_relation(powers, cells, inverses, work, result[3])
        for lane in range(count):
            at = uint64(start + lane)
            found[0, at], found[1, at] = result[0, lane], m - result[1, lane]
            found[2, at], found[3, at] = result[2, lane], result[3, lane]


@helper
def _reduced(value: int, p: int, reciprocal: int) -> int:
    """Barrett's reduction of 16 bits. The estimated quotient is short by at most one."""
    quotient = uint16((uint32(uint16(value)) * uint32(reciprocal)) >> uint32(16))
    rest = uint16(value - quotient * p)
    return min(rest, uint16(rest - p))


@helper
def _fill(row: Array, value: int) -> None:
    for lane in range(LANES):
        row[lane] = value


@helper
def _copy(source: Array, target: Array) -> None:
    for lane in range(LANES):
        target[lane] = source[lane]


@helper
def _start_powers(
    entries: Array, start: int, count: int, blocks: Array, side: int, powers: Array
) -> None:
    degree = blocks.shape[1]
    size = side * degree
    for t in range(size + 1):
        for j in range(size + 1):
            _fill(powers[t, size * size + j], j == t)
    for i in range(size):
        for j in range(size):
            _fill(powers[0, i * size + j], i == j)
            source = entries[i // degree * side + j // degree, start:]
            digits, target = blocks[i % degree, j % degree], powers[1, i * size + j]
            for lane in range(count):
                target[lane] = source[lane] if degree == 1 else digits[source[lane]]
            for lane in range(count, LANES):
                target[lane] = 0


@helper
def _multiply(a: Array, b: Array, product: Array, size: int, p: int) -> None:
    prime, reciprocal = uint16(p), uint16(65536 // p)
    for i in range(size):
        for j in range(size):
            total, x, y = product[i * size + j], a[i * size], b[j]
            for lane in range(LANES):
                total[lane] = x[lane] * y[lane]
            for k in range(1, size):
                x, y = a[i * size + k], b[k * size + j]
                for lane in range(LANES):
                    total[lane] += x[lane] * y[lane]
            for lane in range(LANES):
                total[lane] = _reduced(total[lane], prime, reciprocal)


@helper
def _count_apart(powers: Array, size: int, m: int, apart: Array, count: Array) -> None:
    _fill(count, 0)
    for t in range(size + 1):
        _fill(apart, 0)
        for cell in range(m * size, size * size):
            x, y = powers[t, cell], powers[t, cell - m * size]
            for lane in range(LANES):
                apart[lane] |= x[lane] ^ y[lane]
        for lane in range(LANES):
            count[lane] += apart[lane] != 0


@helper
def _differences_on_sync_set(powers: Array, size: int, m: int, p: int, rows: Array) -> None:
    """Row c has D A^t (1 ⊗ e_c) for t = 1..m, so the rank is m - dim W."""
    prime, reciprocal = uint16(p), uint16(65536 // p)
    for c in range(m):
        for t in range(1, m + 1):
            for i in range(m, size):
                total = rows[c, (t - 1) * (size - m) + i - m]
                _fill(total, 0)
                for j in range(c, size, m):
                    x, y = powers[t, i * size + j], powers[t, (i - m) * size + j]
                    for lane in range(LANES):
                        total[lane] += x[lane] + prime - y[lane]
                for lane in range(LANES):
                    total[lane] = _reduced(total[lane], prime, reciprocal)


@helper
def _eliminate(
    rows: Array, count: int, columns: int, carried: int, p: int, work: Array, rank: Array
) -> None:
    """Clear each row's pivot from the rows below, without division.

    Pivots lie in the first `columns`. A row that depends on those above it ends as 0 there.
    """
    prime, reciprocal = uint16(p), uint16(65536 // p)
    pivot, place, factor = work[0], work[1], work[2]
    _fill(rank, 0)
    for r in range(count):
        _find_pivots(rows[r], columns, pivot, place)
        for lane in range(LANES):
            rank[lane] += pivot[lane] != 0
            pivot[lane] = max(pivot[lane], uint16(1))
        for below in range(r + 1, count):
            _negated_at(rows[below], columns, place, prime, factor)
            for j in range(min(carried, columns + below + 1)):
                x, y = rows[below, j], rows[r, j]
                for lane in range(LANES):
                    value = x[lane] * pivot[lane] + y[lane] * factor[lane]
                    x[lane] = _reduced(value, prime, reciprocal)


@helper
def _find_pivots(row: Array, columns: int, pivot: Array, place: Array) -> None:
    """A nonzero entry of the row and its column; else 0 and `columns`."""
    _fill(pivot, 0)
    _fill(place, columns)
    for j in range(columns):
        x, column = row[j], uint16(j)
        for lane in range(LANES):
            keep = uint16(0xFFFF * (x[lane] == 0))
            pivot[lane] = pivot[lane] & keep | x[lane]
            place[lane] = place[lane] & keep | column & ~keep


@helper
def _negated_at(row: Array, columns: int, place: Array, prime: int, factor: Array) -> None:
    _fill(factor, 0)
    for j in range(columns):
        x, column = row[j], uint16(j)
        for lane in range(LANES):
            factor[lane] |= (prime - x[lane]) & uint16(0xFFFF * (place[lane] == column))


@helper
def _first_relation(powers: Array, cells: int, inverses: Array, work: Array, rank: Array) -> None:
    """Replace the rank of the powers by the relation that the next one has, made monic."""
    p = len(inverses)
    prime, reciprocal = uint16(p), uint16(65536 // p)
    degree, scale, digit = work[0], work[1], work[2]
    _copy(rank, degree)
    _fill(rank, 0)
    for lane in range(LANES):
        scale[lane] = inverses[powers[degree[lane], uint64(cells + degree[lane]), lane]]
    for j in range(len(powers) - 1, -1, -1):
        _fill(digit, 0)
        for t in range(j, len(powers)):
            x, power = powers[t, cells + j], uint16(t)
            for lane in range(LANES):
                digit[lane] |= x[lane] & uint16(0xFFFF * (degree[lane] == power))
        for lane in range(LANES):
            rank[lane] = rank[lane] * p + _reduced(digit[lane] * scale[lane], prime, reciprocal)
