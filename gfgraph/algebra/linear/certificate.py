"""Find a certificate: starts whose walks put a matrix into its primary rational canonical form.

The *component* of an irreducible factor h of multiplicity e in P_A is the kernel of h(A)^e. The
components are independent, so the chains are found in each of them apart.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import itemgetter

import numpy as np

from gfgraph.algebra.backends.arithmetic import Arithmetic, Echelon
from gfgraph.algebra.linear.decomposition import SPARE_VECTORS, Decomposition
from gfgraph.algebra.matrices.krylov import random_vectors, walk
from gfgraph.algebra.matrices.subspaces import extend, remainder, restriction
from gfgraph.core.budget import Budget
from gfgraph.core.certificate import Certificate, Chain
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array

# Each pass costs about one elimination of the whole matrix. So many are made with any budget.
_FREE_PASSES = 32

Starts = list[tuple[Array, int]]
"""The start and the exponent of each chain of one factor, longest first."""


class CertificateSearch:
    """The search for the certificate of one matrix. It finds the same one on every run.

    Args:
        parts: The decomposition of the matrix.
        budget: It limits the search only if many factors are repeated.
    """

    def __init__(self, parts: Decomposition, budget: Budget) -> None:
        self._parts, self._gf, self._matrix = parts, parts.gf, parts.matrix
        self._budget, self._passes = budget, 0

    def run(self) -> Certificate:
        """Return a tuple with a `Chain` for each elementary divisor h^e of the matrix.

        Each holds a start vector whose minimal polynomial is h^e, and the orbits of the starts
        together span the whole space. They come by rising degree of h, and for one h by falling e.
        For an affine map [[1, 0], [b, A]], one start begins with 1 and all other starts with 0.
        NotComputed is raised past the budget.
        """
        gf, parts, chains = self._gf, self._parts, []
        multiplicities = dict(parts.factors)
        # A factor takes about one random vector for each repetition, but all share the vectors.
        # Where that is more than one pass for each repeated factor, the kernels are quicker.
        repeated = 0 if parts.sparse_kernels else sum(e > 1 for e in multiplicities.values())
        rare = {h: times for h, times in multiplicities.items() if times <= max(1, repeated)}
        with progress_task("Finding a certificate", len(self._matrix)) as advance:
            found = dict(self._starts_from_random_vectors(rare))
            for factor, times in multiplicities.items():
                if factor not in found:
                    self._count_pass()
                    found[factor] = _starts_from_kernels(parts, factor, times)
                starts = found[factor]
                if parts.shift and factor == (1, gf.field.characteristic - 1):
                    starts = _with_one_state(gf, starts)
                chains += [Chain(v, gf.ring.power(factor, e), factor, e) for v, e in starts]
                advance((len(factor) - 1) * times)
        return tuple(chains)

    def _starts_from_random_vectors(
        self, multiplicities: dict[Polynomial, int]
    ) -> Iterator[tuple[Polynomial, Starts]]:
        """Yield each of these factors h with its starts, in any order.

        `multiplicities` maps irreducible factors to their multiplicities in the characteristic
        polynomial. The starts are a list with a pair (flat vector v, exponent e) for each
        elementary divisor h^e, the largest e first, where h^e is the minimal polynomial of v. A
        repeated factor is studied on ker h(A)^N, once the orbits of random vectors span that.

        NotComputed is raised past the budget, and CrossCheckError if `SPARE_VECTORS` further
        vectors do not suffice, which is a bug.
        """
        if not multiplicities:
            return
        gf, step, waiting = self._gf, self._parts.step, dict(multiplicities)
        spans: dict[Polynomial, Echelon] = {}
        vectors = random_vectors(gf, len(self._matrix))
        for _ in range(max(waiting.values()) + SPARE_VECTORS):
            self._count_pass()
            for factor, part in self._parts.split_vector(next(vectors), waiting).items():
                times = waiting[factor]
                if times > 1:
                    dimension = (len(factor) - 1) * times
                    span = spans.get(factor, Echelon(self._matrix[:0], []))
                    span = spans[factor] = extend(gf, span, walk(step, part[None], dimension))
                    if len(span.pivots) == dimension:
                        del waiting[factor]
                        yield factor, self._starts_in_component(span, factor, times)
                elif part.any():
                    del waiting[factor]
                    yield factor, [(part, 1)]
            if not waiting:
                return
        raise CrossCheckError("the walks contradict the characteristic polynomial: a bug")

    def _starts_in_component(self, span: Echelon, factor: Polynomial, times: int) -> Starts:
        """Return a pair (v, e) for each elementary divisor h^e of the matrix, by falling e.

        h is the irreducible `factor`, of multiplicity `times`. `span` is the reduced echelon basis
        of ker h(A)^times, as rows. Each v is a flat vector of the whole space, whose minimal
        polynomial is h^e.
        """
        gf = self._gf
        component = Decomposition(gf, restriction(gf, self._matrix, span))
        inside = _starts_from_kernels(component, factor, times)
        starts = gf.multiply(np.stack([start for start, _ in inside]), span.rows)
        return [(start, exponent) for start, (_, exponent) in zip(starts, inside, strict=True)]

    def _count_pass(self) -> None:
        self._passes += 1
        if self._passes > _FREE_PASSES:
            states = self._gf.order ** (len(self._matrix) - self._parts.shift)
            self._budget.check(states, "no certificate was found")


def subspace_certificate(parts: Decomposition, basis: Array, budget: Budget) -> Certificate:
    """Return the certificate of a map on a subspace, with its starts as whole vectors.

    The rows of `basis` are a basis of the subspace, and `parts` decomposes the matrix by which the
    map acts on coordinates in that basis. The certificate has a `Chain` for each elementary
    divisor, with a start vector that has it as its minimal polynomial.

    An empty basis gives the empty tuple. NotComputed is raised if the search outlasts the budget.
    """
    if not len(basis):
        return ()
    chains = CertificateSearch(parts, budget).run()
    starts = parts.gf.multiply(np.stack([chain.start for chain in chains]), basis)
    return tuple(chain._replace(start=start) for chain, start in zip(chains, starts, strict=True))


def _starts_from_kernels(parts: Decomposition, factor: Polynomial, times: int) -> Starts:
    """Return the starts of a factor h of multiplicity `times`, from the Jordan chains of h(A).

    A is the matrix of `parts`. The result has a pair (vector v, exponent e) for each elementary
    divisor h^e, the largest e first, where h^e is the minimal polynomial of v.
    """
    levels = parts.levels(factor, times)
    starts: Starts = []
    for exponent, (level, higher) in enumerate(pairwise([*levels, parts.matrix[:0]]), 1):
        tops = level[: len(level) - len(higher)]
        starts += [(top, exponent) for top in tops]
    return starts[::-1] if len(factor) == 2 else _one_for_each_chain(parts, factor, starts[::-1])


def _one_for_each_chain(parts: Decomposition, factor: Polynomial, tops: Starts) -> Starts:
    """Choose one vector for each elementary divisor h^e of A, among the tops of the chains of h(A).

    A is the matrix of `parts`, and h the irreducible `factor`. `tops` has a pair (flat vector v,
    length e) for each Jordan chain v, h(A) v, ..., h(A)^(e-1) v of h(A), by falling e. The result
    keeps one in every deg h of the pairs, in that order, so that their orbits under A span
    independent subspaces.

    That holds just if it does for the chains' last vectors, h(A)^(e-1) v.
    """
    gf, degree = parts.gf, len(factor) - 1
    held = Echelon(parts.matrix[:0], [])
    starts: Starts = []
    for exponent, group in groupby(tops, key=itemgetter(1)):
        candidates = np.stack([top for top, _ in group])
        wanted = len(held.pivots) + len(candidates)
        for batch in np.array_split(candidates, degree):
            if len(held.pivots) == wanted:
                break
            ends = batch
            for _ in range(exponent - 1):
                ends = parts.apply(factor, ends)
            walks = remainder(gf, walk(parts.step, ends, degree), held)
            new = gf.echelon(walks.T).pivots[::degree]
            starts += [(batch[row // degree], exponent) for row in new]
            held = extend(gf, held, walks)
    return starts


def _with_one_state(gf: Arithmetic, starts: Starts) -> Starts:
    """Combine the generators of the Jordan chains at 1 so that all but one begin with 0.

    The matrix is [[1, 0], [b, A]]. `starts` has a pair (flat vector, length of its chain) for each
    of its Jordan chains of the eigenvalue 1, longest first, and some vector must not begin with 0.

    The result is a new list with the same lengths. The last such vector is scaled to begin with 1,
    and multiples of it are subtracted from the others, so that they begin with 0. Subtracting a
    shorter chain from a longer one keeps its length, and the span of both.
    """
    rows = np.stack([start for start, _ in starts])
    shortest = np.flatnonzero(rows[:, 0])[-1]
    state = gf.echelon(rows[shortest][None]).rows
    rows = gf.subtract(rows, gf.multiply(rows[:, :1], state))
    rows[shortest] = state[0]
    return [(row, exponent) for row, (_, exponent) in zip(rows, starts, strict=True)]
