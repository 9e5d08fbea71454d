"""Each statement of Zou, Li and Zhu, arXiv:2405.07558, as one function.

A docstring gives the statement's number in print and its label in the paper's source. Where the
paper asks that a minimal polynomial *equal* λ^s (λ - 1), we ask that it divide one: the paper's
form misses the networks that die out.
"""

from __future__ import annotations

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.linear.sync_set import SyncSet
from gfgraph.algebra.matrices.powers import MatrixPowers
from gfgraph.algebra.matrices.subspaces import remainder, restriction
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.values.arrays import Array


def dimension_lemma(P_A: Polynomial) -> int:
    """Return the dimension of the set of the states on cycles of a matrix A.

    Lemma 2.1 (lemma-dim): it is the degree of `P_A` without its factors λ. `P_A` is the
    characteristic polynomial of A, highest degree first.
    """
    return max(place for place, coefficient in enumerate(P_A) if coefficient)


def dying_lemma(P_M: Polynomial) -> bool:
    """Return whether every orbit of a matrix M ends at zero.

    Lemma 2.2 (lem4): that holds iff `P_M` is a power of λ. `P_M` is the characteristic polynomial
    of M, highest degree first.
    """
    return not any(P_M[1:])


def resting_lemma(gf: Arithmetic, M: Array) -> bool:
    """Return whether every orbit of the square matrix M ends at a fixed point; True if M is 0 x 0.

    Lemma 2.3 (lem5): that holds iff M^s (M - I) = 0 for some s.
    """
    stable = MatrixPowers(gf, M).stable if len(M) else M
    return not len(M) or np.array_equal(gf.multiply(stable, M), stable)


def lemma2_synchronizes(S: SyncSet, C_A: Array) -> bool:
    """Return whether the agents of a linear network come to agree for good from every start.

    Lemma 3.1 (i) (lem2): that holds iff every state on a cycle lies in `S`, the set of the states
    in which they agree. `C_A` is a matrix whose columns span the states on cycles.
    """
    return S.holds(C_A)


def lemma2_rests(gf: Arithmetic, A: Array, C_A: Array) -> bool:
    """Return whether the square matrix A fixes every column of the matrix `C_A`.

    Lemma 3.1 (ii) (lem2): if the columns span the states on cycles of x -> A x, then a network
    that synchronizes reaches consensus iff this holds.
    """
    return np.array_equal(gf.multiply(A, C_A), C_A)


def invariance_lemma(S: SyncSet, row_sums: Array) -> bool:
    """Return whether a matrix A maps `S`, the set of the states whose agents agree, into itself.

    Lemma 3.2 (lem3.1): that holds iff the block row sums of A are all equal. `row_sums` has them
    one under the other: it is A · `S.basis_columns()`.
    """
    return S.holds(row_sums)


def theorem1(P_A: Polynomial, P_A1: Polynomial) -> bool:
    """Return whether a network that keeps S synchronizes, from two characteristic polynomials.

    Theorem 3.1 (th1): that holds iff P_A = λ^(N-m) P_(A_1).

    S is the set of states in which the agents agree. The polynomials are those of the N x N matrix
    A and of its m x m block row sum A_1, highest degree first.
    """
    return P_A1 + (0,) * (len(P_A) - len(P_A1)) == P_A


def row_sum_corollary(gf: Arithmetic, P_A: Polynomial, row_sum: Array) -> bool:
    """Return whether a network of scalar agents whose rows all add up to a synchronizes.

    Corollary (cor1): that holds iff P_A = λ^(n-1) (λ - a). `row_sum` is the 1 x 1 matrix [a].

    `P_A` is the characteristic polynomial of the n x n matrix, highest degree first.
    """
    return theorem1(P_A, (1, int(gf.negate(row_sum)[0, 0])))


def invariant_consensus_corollary(gf: Arithmetic, by_theorem1: bool, A_1: Array) -> bool:
    """Return whether a network that keeps S reaches consensus, given the verdict of `theorem1`.

    Corollary (cor2): that needs the verdict, and a block row sum A_1 that comes to rest.

    `A_1` is a square matrix. It comes to rest if each of its orbits ends at a fixed point.
    """
    return by_theorem1 and resting_lemma(gf, A_1)


def powers_lemma(gf: Arithmetic, row_sums: Array) -> int:
    """Return the dimension of the set of the states from which the agents agree for ever.

    Lemma 3.3 (lem3.2): it is that of the vectors α for which A_i^t α is the same for all agents i,
    at each t = 1, ..., m. A_i is the sum of the m x m blocks in agent i's rows of the matrix.
    For n agents, `row_sums` has the A_i one under the other, in the shape (n m, m).
    """
    m = row_sums.shape[1]
    blocks = powers = list(row_sums.reshape(-1, m, m))
    differences = []
    for _ in range(m):
        differences += [gf.subtract(power, powers[0]) for power in powers]
        powers = [gf.multiply(power, A_i) for power, A_i in zip(powers, blocks, strict=True)]
    return m - gf.rank(np.concatenate(differences))


def restriction_lemma(gf: Arithmetic, A_1: Array, W_1: Echelon) -> Array:
    """Return Q, the d x d matrix of A_1 on its invariant subspace W_1 of dimension d.

    Lemma 3.4 (lem3.3): A_1 keeps W_1, so that A_1 V = V Q for its basis V.

    `A_1` is square and acts on columns, as Q does. `W_1` holds the basis as rows in reduced echelon
    form, so V is `W_1.rows.T`. Q is 0 x 0 if there are no rows.
    """
    return restriction(gf, A_1, W_1) if W_1.pivots else gf.zeros(0, 0)


def entering_lemma(gf: Arithmetic, C_A: Array, W: Array) -> bool:
    """Return whether the network synchronizes, given columns that span C_A and rows that span W.

    Lemma 3.5 (lem3.4): that holds iff every orbit enters W, so that C_A lies in W.

    C_A is the set of the states on cycles, and W that of the states whose agents agree for ever.
    The matrix `W` may have no rows.
    """
    return not (remainder(gf, C_A.T, gf.echelon(W)) if len(W) else C_A).any()


def theorem2(P_A: Polynomial, P_Q: Polynomial, d: int) -> bool:
    """Return whether the network synchronizes, from two characteristic polynomials and d = dim W.

    Theorem 3.2 (th2): that holds iff P_A = λ^(N-d) P_Q.

    W is the subspace of the states whose agents agree for ever. The polynomials are those of the N
    x N matrix A and of its restriction Q to W, highest degree first.
    """
    return P_Q + (0,) * (len(P_A) - 1 - d) == P_A


def consensus_corollary(gf: Arithmetic, by_theorem2: bool, Q: Array) -> bool:
    """Return whether the network reaches consensus, given the verdict of `theorem2`.

    Corollary 3.1 (coro3.1): that needs the verdict, and a Q that comes to rest.

    `Q` is the square matrix of `restriction_lemma`, and may be 0 x 0. It comes to rest if each of
    its orbits ends at a fixed point.
    """
    return by_theorem2 and resting_lemma(gf, Q)
