"""The checker of a certificate: it walks each chain, and trusts nothing that it is handed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from gfgraph.core.certificate import Certificate, Chain
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.core.results import Check
from gfgraph.core.values.arrays import Array
from gfgraph.graph.stepped.law import BatchLaw
from gfgraph.graph.stepped.polynomials import expand

LAMBDA = (1, 0)


def require(holds: bool | np.bool_, flaw: str) -> None:
    """Raise a `CrossCheckError` that names a flaw of the certificate, unless `holds` is true."""
    if not holds:
        message = f"the algebra's certificate is wrong: {flaw}. This is a bug."
        raise CrossCheckError(message, (Check("certificate", False, True),))


class Walks:
    """The walks of a certificate's chains, proved to be a basis of a space that a round keeps.

    On that space, a round is then the sum of the companion matrices of the chains' polynomials.
    That their factors are irreducible is not yet proved.

    Args:
        law: The law to step.
        certificate: The chains. If their starts lack the first entry c of a row of `law`, they are
            differences, and the chain of the state 0 is added to them.
        dimension: The dimension that the space must have, counting c.
        others: Rows in that space, perhaps none, whose `coordinates` are wanted.

    Raises:
        CrossCheckError: The certificate is wrong.
        NotComputed: The budget of `law` is spent.
    """

    rows: Array
    """The basis: the rows of each walk but its last, one walk after another."""
    coordinates: Array
    """Each of the `others` as a combination of `rows`."""
    rounds: Array
    """For each row, how many rounds it is from the start of its walk."""
    lifetimes: Array
    """For each row, after how many rounds it is zero; 0 for a row on a cycle."""
    state_exponent: int
    """The e for which the one chain that starts at a state has the polynomial (λ - 1)^e."""
    exponents: dict[Polynomial, Counter[int]]
    """For each factor h, how many of the other chains have h^e, by e."""

    def __init__(
        self, law: BatchLaw, certificate: Certificate, dimension: int, others: Array
    ) -> None:
        """Step each chain of a certificate, and prove that the rows met are a basis.

        A chain is a start v with a polynomial g, for which g(A) v = 0 is claimed; A is one step of
        `law`, or one period of switching. The degrees must add up to `dimension`, less 1 if the
        starts lack the first entry c of a row. `others` is a matrix of rows of `law.size` entries
        in that span, perhaps none, whose `coordinates` are wanted. Raises `CrossCheckError` if the
        certificate is wrong, and `NotComputed` past the budget of `law`.
        """
        self._law, self._gf = law, law.gf
        self._lambda_less_one = (1, law.gf.scalars.characteristic - 1)
        chains = self._well_formed(certificate)
        degrees = np.array([len(chain.polynomial) - 1 for chain in chains])
        require(degrees.sum() == dimension, "its degrees do not add up to the dimension")
        self.exponents = {}
        for chain in chains:
            if chain.start[0]:
                self.state_exponent = chain.exponent
            else:
                self.exponents.setdefault(chain.factor, Counter())[chain.exponent] += 1
        self.rounds = np.concatenate([np.arange(degree) for degree in degrees])
        dies = np.repeat([chain.factor == LAMBDA for chain in chains], degrees)
        self.lifetimes = np.where(dies, np.repeat(degrees, degrees) - self.rounds, 0)
        self.rows = self._walk(chains, degrees)
        solved, pivots = self._gf.echelon(np.concatenate([self.rows, others]).T.copy())
        require(set(pivots) >= set(range(dimension)), "its walks are dependent")
        self.coordinates = solved[np.argsort(pivots), dimension:].T

    def _well_formed(self, certificate: Certificate) -> list[Chain]:
        """Check the form of a certificate, and return its chains with each start written as (c, x).

        A chain is a start vector with a polynomial that is a power of one factor. c is 1 if x is a
        state, and 0 if it is a difference of states; a start that lacks c gets 0. If all lack it,
        a chain is appended for the state 0, with the polynomial λ - 1.

        Raises `CrossCheckError` if a start or a factor is malformed, if a polynomial is not the
        stated power, or unless just one chain has c ≠ 0, and that has c = 1 and the factor λ - 1.
        """
        gf, size, q = self._gf, self._law.size, self._law.space.base
        for start, polynomial, factor, exponent in certificate:
            require(start.shape in ((size,), (size - 1,)), "a start has the wrong length")
            require(start.dtype.kind in "iuO", "a start does not hold integers")
            require(0 <= start.min() <= start.max() < q, "a start is not over the field")
            require(all(0 <= c < q for c in factor), "a factor is not over the field")
            require(len(factor) > 1 and factor[0] == 1, "a factor is not monic")
            require(factor == LAMBDA or factor[-1] != 0, "λ divides another factor")
            require(0 < exponent < len(polynomial), "an exponent is out of range")
        for polynomial, factor, exponent in {chain[1:] for chain in certificate}:
            require(polynomial == expand(gf, [(factor, exponent)]), "a power is wrong")
        rows = np.zeros((len(certificate) + 1, size), gf.dtype)
        for row, chain in zip(rows, certificate, strict=False):
            row[size - len(chain.start) :] = chain.start
        chains = [c._replace(start=row) for row, c in zip(rows, certificate, strict=False)]
        if all(len(chain.start) < size for chain in certificate):
            rows[-1, 0] = 1
            chains.append(Chain(rows[-1], self._lambda_less_one, self._lambda_less_one, 1))
        states = [(chain.start[0], chain.factor) for chain in chains if chain.start[0]]
        require(states == [(1, self._lambda_less_one)], "just one chain must start at a state")
        return chains

    def _walk(self, chains: list[Chain], degrees: Array) -> Array:
        """Return a matrix of the rows v, A v, ..., A^(d-1) v of each chain, one after another.

        v is the chain's start, which has `law.size` entries, and A is one step, or one period of
        switching. `degrees` holds the degree d of each chain's polynomial g. Raises
        `CrossCheckError` unless g(A) v = 0 for every chain, and `NotComputed` past the budget.
        """
        gf, firsts = self._gf, np.cumsum(degrees + 1) - degrees - 1
        walked = np.empty((degrees.sum() + len(chains), self._law.size), gf.dtype)
        walked[firsts] = [chain.start for chain in chains]
        for time in range(degrees.max()):
            latest = firsts[degrees > time] + time
            walked[latest + 1] = self._law.round(walked[latest])
        for first, chain in zip(firsts, chains, strict=True):
            walk = walked[first : first + len(chain.polynomial)]
            if chain.factor != LAMBDA:
                walk = gf.multiply(gf.array([chain.polynomial[::-1]]), walk)
            require(not walk[-1].any(), "a walk does not obey its polynomial")
        return np.delete(walked, firsts + degrees, axis=0)

    def divisors(self) -> Iterator[tuple[Polynomial, int, int]]:
        """Yield (h, e, multiplicity) for the elementary divisors h^e of A on the span of `rows`.

        A is the linear part of one step, or of one period of switching, and acts on differences of
        states. h is a monic tuple, highest degree first, whose irreducibility is not yet proved.
        They are not sorted, and one power of λ - 1 may come twice; its multiplicities then add.
        """
        if self.state_exponent > 1:
            yield self._lambda_less_one, self.state_exponent - 1, 1
        for factor, exponents in self.exponents.items():
            for exponent, times in exponents.items():
                yield factor, exponent, times

    def characteristic_polynomial(self) -> Polynomial:
        """Return the characteristic polynomial of A on the differences."""
        return expand(self._gf, ((h, e * times) for h, e, times in self.divisors()))
