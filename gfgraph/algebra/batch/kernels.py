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

    Each matrix is first written as an N x N matrix A over GF(p), with N = side · k. A vector has
    one equal block for each agent, and the agents agree if the blocks are equal. The numbers are:

    0. how many of A^0, ..., A^N have a column in which the agents do not agree;
    1. the dimension over GF(p) of the vectors x for which they agree in every A^t x, t ≥ 0;
    2. the rank of A^N;
    3. the minimal polynomial of A, as the integer whose digit at p^i is the coefficient of λ^i.

    Args:
        entries: Shape (side², count). Each column holds one matrix, row after row.
        blocks: Shape (k, k, p^k). blocks[:, :, e] multiplies by the element e over GF(p).
        inverses: The inverse of each element of GF(p), with 0 for 0. max(2, N) p² must be below
            2^16.
        agents: The number of agents, which divides the side.
        found: The output, an integer array of shape (4, count).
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

    Args:
        entries: Each column holds a `side` x `side` matrix over GF(p^k), row after row.
        start: The first column to take, from 0.
        count: How many to take, at most `LANES`. The rest of the last axis of `powers` gets A = 0.
        blocks: Shape (k, k, p^k). blocks[:, :, e] multiplies by the element e over GF(p).
        side: The size of a matrix over GF(p^k). Over GF(p) it has N = side · k rows.
        powers: Shape (N + 1, N² + N + 1, LANES), with one matrix at each index of the last axis.
            powers[t] is for the entries of A^t, row by row, and then N + 1 more. Those are set
            here for every t, to the unit vector with its 1 at t.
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
    """Write the matrix products a b modulo p into `product`, for `LANES` pairs at once.

    Each array is uint16, with entry (i, j) of matrix number `lane` at [i * size + j, lane].
    size · p² must be below 2^16, and `product` must not overlap `a` or `b`.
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
    """Write into count[lane] how many of A^0, ..., A^size have a column whose agents disagree.

    There is one matrix A for each lane 0..LANES-1, and powers[t, i * size + j, lane] is entry
    (i, j) of A^t. The agents agree in a column if its successive blocks of `m` entries are equal.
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
    """Write into `rows` how the agents differ during m steps from each unit state of agreement.

    There is one `size` x `size` matrix A over GF(p) for each lane 0..LANES-1, and
    powers[t, i * size + j, lane] is entry (i, j) of A^t. Each agent has `m` successive coordinates.

    For each c < m, let x have a 1 at coordinate c of every agent, and 0 elsewhere. The first
    m (size - m) entries of rows[c, :, lane] get each agent's difference from the one before in
    A^t x, for t = 1..m in turn. The states that agree for ever have the dimension m less the rank
    of these rows.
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
    """Do Gaussian elimination modulo p in place on `LANES` matrices, and write their ranks.

    It never divides or swaps rows, so each row ends as a nonzero multiple of itself plus a
    combination of those above it.

    Args:
        rows: The matrices, as uint16 elements 0..p-1 indexed [row, column, matrix].
        count: How many of the first rows take part.
        columns: Pivots and ranks are those of so many first columns. A row that depends on those
            above it ends as 0 there.
        carried: The row operations apply to so many first columns, at least `columns`. The part
            after `columns` must be lower triangular, as an identity is.
        p: The prime, with 2 p² below 2^16.
        work: Scratch space of shape (3 or more, LANES).
        rank: The output, with one entry for each matrix.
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
    """Find the last nonzero entry among the first `columns` in each of `LANES` vectors.

    `row` is a uint16 array indexed [column, lane], with one vector in each lane. pivot[lane] gets
    the entry and place[lane] its column, from 0. If there is none, they get 0 and `columns`.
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
    """Set factor[lane] to prime - row[place[lane], lane], for each lane 0..LANES-1.

    `row` holds elements 0..prime-1, and the result is not reduced, so 0 gives `prime`. Where
    place[lane] is `columns` or more, factor[lane] is set to 0. All arrays are uint16.
    """
    _fill(factor, 0)
    for j in range(columns):
        x, column = row[j], uint16(j)
        for lane in range(LANES):
            factor[lane] |= (prime - x[lane]) & uint16(0xFFFF * (place[lane] == column))


@kernel_helper
def _minimal_polynomial_code(
    powers: Array, cells: int, inverses: Array, work: Array, rank: Array
) -> None:
    """Overwrite rank[lane] with the minimal polynomial of each of `LANES` matrices over GF(p).

    It is written as the integer whose digit at p^i is the coefficient of λ^i.

    Args:
        powers: Shape (N + 1, N² + N + 1, LANES). In each lane, the rows (entries of A^t, unit
            vector t) for t = 0..N, after `_eliminate` with pivots in the first `cells` columns.
        cells: N², for N x N matrices A.
        inverses: The inverse of each element 0..p-1 of GF(p), with 0 for 0.
        work: Scratch space of shape (3 or more, LANES).
        rank: On entry, the ranks from that elimination, which are the polynomials' degrees.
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
