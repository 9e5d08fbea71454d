"""The nilpotent part: the kernels of the powers of A, and the depths and trees that they give."""

from __future__ import annotations

import operator
from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.matrices.subspaces import extend, free_columns
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.progress import progress_task
from gfgraph.core.results import Forest
from gfgraph.core.values.arrays import Array


def kernel_levels(gf: Arithmetic, matrix: Array, total: int) -> list[Array]:
    """Return a list whose entry j has rows that extend a basis of ker A^j to one of ker A^(j+1).

    A is the square `matrix`, and `total` must be the dimension of ker A^N. One elimination serves
    all levels: each is found from preimages of the last, where a rank for each power would cost N
    times as much.

    Each level begins with the tops of the Jordan chains that go no higher: as many rows as it has
    more than the next.

    The list is empty if `total` is 0. CrossCheckError is raised if the kernels stop growing before
    they reach `total`.
    """
    if not total:
        return []
    size = len(matrix)
    rows, pivots = gf.echelon(np.concatenate([matrix.T, gf.identity(size)], axis=1))
    rank = bisect_left(pivots, size)
    levels, nullity = [rows[rank:, size:]], size - rank
    if nullity == total:
        return levels
    # v · lift = (what keeps v out of the image of A | a preimage of v, if that is zero)
    outside = free_columns(Echelon(rows[:rank, :size], pivots[:rank]))
    lift = gf.zeros(size, nullity + size)
    lift[outside, range(nullity)] = 1
    lift[pivots[:rank], :nullity] = gf.negate(rows[:rank, outside])
    lift[pivots[:rank], nullity:] = rows[:rank, size:]
    apply_lift, found = gf.multiplier(lift), nullity
    ended = Echelon(lift[:0], [])
    cancel = gf.multiplier(ended.rows)
    with progress_task("Kernels of the powers of A", total) as advance:
        while found < total:
            lifted = apply_lift(levels[-1])
            if ended.pivots:
                lifted = gf.subtract(lifted, cancel(lifted[:, ended.pivots]))
            if lifted[:, :nullity].any():
                # Some chains end here. Later vectors may cancel their obstruction against these.
                tops = gf.echelon(lifted[:, :nullity].T)
                levels[-1] = levels[-1][tops.pivots + free_columns(tops)]
                stopped, lifted = np.split(gf.echelon(lifted).rows, [len(tops.pivots)])
                ended = extend(gf, ended, stopped)
                cancel = gf.multiplier(ended.rows)
            if not len(lifted):
                raise CrossCheckError("the kernels of A^j contradict the rank of A^N: a bug")
            levels.append(lifted[:, nullity:])
            found += len(lifted)
            advance(len(lifted))
    return levels


def increments(totals: Sequence[int]) -> tuple[int, ...]:
    """Return the counts at exactly k steps, from the running totals within k steps."""
    return tuple(map(operator.sub, totals, [0, *totals]))


def forest(branching: Sequence[int], cyclic_states: int) -> Forest:
    """Return the trees of transient states of a linear map A, one on each of its cyclic states.

    `branching[j]` is |ker A^(j+1)| / |ker A^j|, for as long as that exceeds 1, and `cyclic_states`
    is the number of states on cycles.

    A shape is a tuple of pairs (height of a child's subtree, number of such children). In the
    result, `subtrees[h]` is the shape of the subtree of height h, and `roots` holds the one pair
    (shape on a cyclic state, `cyclic_states`), since all the trees are alike.
    """
    shorter: tuple[tuple[int, int], ...] = ()
    subtrees = [shorter] if branching else []
    for height, (size, next_size) in enumerate(pairwise([*branching, 1])):
        subtrees.append((*shorter, (height, size)))
        if size != next_size:
            shorter = (*shorter, (height, size - next_size))
    return Forest(tuple(subtrees[: len(branching)]), ((shorter, cyclic_states),))
