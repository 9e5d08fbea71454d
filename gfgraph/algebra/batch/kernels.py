"""Linear algebra over GF(p) on many matrices in step, one in each lane of a vector.

The last axis of every array is the lanes, and no branch depends on an entry. Entries have 16 bits:
the caller makes sure that a row times a column fits.
"""

from __future__ import annotations

import numpy as np
from numba import uint16, uint32, uint64

from gfgraph.core.compiling import kernel, kernel_helper
from gfgraph.core.values.arrays import Array

LANES = 128


@kernel
def solve(entries: Array, blocks: Array, inverses: Array, agents: int, found: Array) -> None:
    """Analyse many square matrices over GF(p^k), and write four numbers for each into `found`.

    Each matrix A is first written over GF(p), where it has N rows. The numbers refer to that.

    Args:
        entries: Shape (side², count). Each column holds one matrix, row after row.
        blocks: Shape (k, k, p^k). blocks[:, :, e] multiplies by the element e over GF(p).
        inverses: The inverse of each element of GF(p), with 0 for 0.
        agents: The number of agents, which divides the side.
        found: Shape (4, count). Its rows receive the number of t in 0..N with D A^t ≠ 0; dim W;
            the rank of A^N; and the minimal polynomial, as the digits of a number in base p.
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
        _count_powers_outside(powers, size, m, work[0], result[0])
        _differences_on_sync_set(powers, size, m, p, rows)
        _eliminate(rows, m, m * (size - m), m * (size - m), p, work, result[1])
        for i in range(size):
            for j in range(size):
                _copy(powers[size, i * size + j], rows[i, j])
        _eliminate(rows, size, size, size, p, work, result[2])
        _eliminate(powers, size + 1, cells, cells + size + 1, p, work, result[3])
        _minimal_polynomial_code(powers, cells, inverses, work, result[3])
        for lane in range(count):
            at = uint64(start + lane)
            found[0, at], found[1, at] = result[0, lane], m - result[1, lane]
            found[2, at], found[3, at] = result[2, lane], result[3, lane]


@kernel_helper
def _reduced(value: int, p: int, reciprocal: int) -> int:
    """Return a 16-bit value modulo p, where `reciprocal` is 65536 // p.

    This is Barrett's reduction. The estimated quotient is short by at most one.
    """
    quotient = uint16((uint32(uint16(value)) * uint32(reciprocal)) >> uint32(16))
    rest = uint16(value - quotient * p)
    return min(rest, uint16(rest - p))


@kernel_helper
def _fill(row: Array, value: int) -> None:
    for lane in range(LANES):
        row[lane] = value


@kernel_helper
def _copy(source: Array, target: Array) -> None:
    for lane in range(LANES):
        target[lane] = source[lane]


@kernel_helper
def _start_powers(
    entries: Array, start: int, count: int, blocks: Array, side: int, powers: Array
) -> None:
    """Write I and A over GF(p) into powers[0] and powers[1], for `count` matrices from `start` on.

    `entries` and `blocks` are as in `solve`, and `side` is the size of a matrix over GF(p^k).
    `powers` has shape (N + 1, N² + N + 1, LANES): each power's entries row by row, and then its
    coefficients in I, A, A², ..., which are set here for all powers. Spare lanes get A = 0.
    """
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


@kernel_helper
def _multiply(a: Array, b: Array, product: Array, size: int, p: int) -> None:
    """Write a b modulo p into `product`, in each lane.

    Each array holds `size` x `size` matrices, with entry (i, j) at [i * size + j, lane].
    """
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


@kernel_helper
def _count_powers_outside(powers: Array, size: int, m: int, apart: Array, count: Array) -> None:
    """Write into `count`, for each lane, how many of A^0, ..., A^size have a column outside S.

    powers[t, i * size + j, lane] is entry (i, j) of A^t, and `m` is the dimension of an agent.
    `apart` is scratch space with one entry for each lane.
    """
    _fill(count, 0)
    for t in range(size + 1):
        _fill(apart, 0)
        for cell in range(m * size, size * size):
            x, y = powers[t, cell], powers[t, cell - m * size]
            for lane in range(LANES):
                apart[lane] |= x[lane] ^ y[lane]
        for lane in range(LANES):
            count[lane] += apart[lane] != 0


@kernel_helper
def _differences_on_sync_set(powers: Array, size: int, m: int, p: int, rows: Array) -> None:
    """Write into `rows` a matrix of m rows whose rank is m - dim W, in each lane.

    Row c has D A^t (1 ⊗ e_c) modulo p for t = 1..m, where m is the dimension of an agent and D
    takes each agent's difference from the one before. powers[t, i * size + j, lane] is entry (i, j)
    of A^t.
    """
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


@kernel_helper
def _eliminate(
    rows: Array, count: int, columns: int, carried: int, p: int, work: Array, rank: Array
) -> None:
    """Eliminate in place modulo p, without division, and write each lane's rank into `rank`.

    Args:
        rows: The matrices, indexed [row, column, lane].
        count: How many rows take part.
        columns: Pivots lie in so many first columns. A row that depends on those above it ends
            as 0 there.
        carried: The row operations apply to so many first columns, at least `columns`.
        p: The prime.
        work: Scratch space of shape (3 or more, LANES).
        rank: The output, with one entry for each lane.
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


@kernel_helper
def _find_pivots(row: Array, columns: int, pivot: Array, place: Array) -> None:
    """Write each lane's last nonzero entry of row[:columns] to `pivot`, its column to `place`.

    `row` is indexed [column, lane]. A lane without such an entry gets 0 and `columns`.
    """
    _fill(pivot, 0)
    _fill(place, columns)
    for j in range(columns):
        x, column = row[j], uint16(j)
        for lane in range(LANES):
            keep = uint16(0xFFFF * (x[lane] == 0))
            pivot[lane] = pivot[lane] & keep | x[lane]
            place[lane] = place[lane] & keep | column & ~keep


@kernel_helper
def _negated_at(row: Array, columns: int, place: Array, prime: int, factor: Array) -> None:
    """Set factor[lane] to prime - row[place[lane], lane], or 0 if place[lane] is `columns`."""
    _fill(factor, 0)
    for j in range(columns):
        x, column = row[j], uint16(j)
        for lane in range(LANES):
            factor[lane] |= (prime - x[lane]) & uint16(0xFFFF * (place[lane] == column))


@kernel_helper
def _minimal_polynomial_code(
    powers: Array, cells: int, inverses: Array, work: Array, rank: Array
) -> None:
    """Replace each lane's `rank` by its minimal polynomial, as the digits of a number in base p.

    `powers` is the array of `_start_powers` after `_eliminate`, which also gave `rank`. Its row of
    that number holds, after the `cells` = N² entries, the first relation among the powers.
    `inverses` has the inverse of each element of GF(p), and `work` is scratch of shape (3, LANES).
    """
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
