"""Search the weights on given links for a matrix A that takes every start to its average.

That needs A 1 = 1, 1ᵀ A = 1ᵀ and tr A = 1. These conditions are linear, so the candidates form an
affine space, and those with A^(n-1) = (1/n) 1 1ᵀ are the designs. Over GF(p^k) each entry is
replaced by the k x k matrix that multiplies by it, so that all the work is over GF(p).
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import flint
import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.matrices.subspaces import annihilator, solve
from gfgraph.build.seeded_random import SeededRandom
from gfgraph.build.wiring import Wiring
from gfgraph.core.budget import Budget
from gfgraph.core.errors import LimitError, NoDesignError
from gfgraph.core.numbers.field import Field, element_dtype
from gfgraph.core.numbers.integers import format_integer
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array

MAX_LINKS, MAX_ROWS = 2_000, 256

_BATCH_ENTRIES = 2**18
_BATCHES_FOR_A_SUBGRAPH = 96
_SPARE_LINKS = (0, 0, 0, 0, 0, 2, 2, 2, 4, 6)
"""For each subgraph that is tried, how many links it keeps beyond those of a two-way tree."""
# So little work is never cut short, so that its result does not depend on the machine's speed.
_ALWAYS_FINISHED_ENTRIES = 2**17
_SUGGESTION_SECONDS, _MAX_SUGGESTED_PRIME = 2.5, 500


def average_weights(wiring: Wiring, field: Field, seconds: float) -> Array:
    """Return an n x n matrix A over `field` whose powers take every start to its average.

    Entry (i, j) is an element 0..q-1, and is 0 unless `wiring` lets agent i hear agent j. After at
    most n - 1 steps of x -> A x, every agent holds the mean of the n starting values.

    Args:
        wiring: The agents and their links. Every agent must reach all others.
        field: The field of the weights.
        seconds: The time that the search may take.

    Raises:
        NoDesignError: There are no such weights. The message may suggest primes that work.
        LimitError: The graph is too large, or the time ran out.
    """
    search, budget, agents = _WeightSearch(wiring.hears), Budget(seconds), len(wiring.nodes)
    if agents % field.characteristic == 0:
        reason = f"{agents} is 0 in {field}, so {agents} agents have no average there"
    elif (weights := search.run(field, budget)) is not None:
        return weights
    else:
        reason = (
            f"no weights over {field} on these links reach the average, as an exhaustive search "
            "shows"
        )
    raise NoDesignError(reason + _suggest_primes(search, field, budget))


def _suggest_primes(search: _WeightSearch, field: Field, budget: Budget) -> str:
    """Return a clause, beginning with "; ", that names primes with averaging weights.

    `field` is the field that has no such weights. The clause names the least prime over which
    `search` succeeds and, if that is below the order of `field`, also the least one above. Only
    primes below 500 are tried, for about 2.5 seconds or what is left of `budget`, whichever is
    less. The clause is empty if none is found; running out of time raises nothing.
    """
    budget, hint = Budget(min(budget.left, _SUGGESTION_SECONDS)), ""
    with suppress(LimitError):
        least = search.first_prime(range(2, _MAX_SUGGESTED_PRIME), field, budget)
        hint = f"; the least prime that works is {least}" if least else ""
        above = range(min(field.order, _MAX_SUGGESTED_PRIME), _MAX_SUGGESTED_PRIME)
        if least and least < field.order and (prime := search.first_prime(above, field, budget)):
            hint += f", and the least above {field.order} is {prime}"
    return hint


class _WeightSearch:
    """A search for averaging weights on one graph, over one field after another.

    The order of the candidates is fixed, so more time never changes a design.

    Args:
        hears: n x n booleans; entry (i, j) says that agent i may hear j. The diagonal is true.
    """

    def __init__(self, hears: Array) -> None:
        self._hears, self._entries_tried = hears, 0
        self._subgraphs: list[Array] | None = None

    def run(self, field: Field, budget: Budget) -> Array | None:
        """Return n x n averaging weights over `field`, or None if it is proved that there are none.

        They form a matrix A, nonzero only on the graph's links, whose powers take every start to
        its average. Sparse subgraphs are tried first, and then every candidate on the whole graph.
        The number of agents must not be 0 in the field. A complete graph needs no search, and has
        no limit.

        Raises:
            LimitError: The graph has more than `MAX_LINKS` links, n k is above `MAX_ROWS` over
                GF(p^k), or `budget` ran out.
        """
        hears, agents = self._hears, len(self._hears)
        if hears.all():
            return np.full(hears.shape, pow(agents, -1, field.characteristic), element_dtype(field))
        links = int(hears.sum()) - agents
        if links > MAX_LINKS or agents * field.degree > MAX_ROWS:
            raise LimitError(
                f"undecided: the search for an average takes up to {MAX_ROWS // field.degree} "
                f"agents over {field} and {MAX_LINKS:,} links, and this graph has {agents:,} and "
                f"{links:,}; use a smaller graph"
            )
        if self._subgraphs is None:
            self._subgraphs = _sparse_subgraphs(hears)
        with progress_task(f"Searching weights over {field}"):
            for graph in (*self._subgraphs, hears):
                candidates = _CandidateSpace(graph, field)
                batch_limit = None if graph is hears else _BATCHES_FOR_A_SUBGRAPH
                for batch in islice(candidates.batches(), batch_limit):
                    self._entries_tried += batch.size + 1_000
                    if (weights := candidates.first_design(batch)) is not None:
                        return weights
                    if self._entries_tried > _ALWAYS_FINISHED_ENTRIES and budget.left <= 0:
                        raise _undecided_error(field, links - agents, budget)
        return None

    def first_prime(self, numbers: range, failed: Field, budget: Budget) -> int | None:
        """Return the first prime p in `numbers` over which the graph has averaging weights.

        Those are weights in GF(p) on its links that take every start to its average. The result is
        None if no prime has them. The field `failed` is skipped, since it is known to have none,
        and so are primes that divide the number of agents. Raise `LimitError` if `budget` runs out,
        or the graph is too large to search.
        """
        for number in numbers:
            is_new = number != failed.order and flint.fmpz(number).is_prime()
            if is_new and len(self._hears) % number and self.run(Field(number), budget) is not None:
                return number
        return None


def _undecided_error(field: Field, dimension: int, budget: Budget) -> LimitError:
    """Return, without raising it, the error for a search for averaging weights that timed out.

    Its message gives the seconds of `budget`, and q^`dimension` as the number of candidates, where
    q is the order of `field`.
    """
    count = f"{format_integer(field.order)}^{dimension}"
    return LimitError(
        f"undecided: no weights for the average were found within the budget of "
        f"{budget.seconds:g} s, and not all {count} candidates were tried; raise it with "
        "--budget (in Python, budget=)"
    )


def _sparse_subgraphs(hears: Array) -> list[Array]:
    """Return up to ten distinct, sparser, strongly connected subgraphs of such a graph.

    The graph `hears` and each result are n x n booleans with a true diagonal, in which entry (i, j)
    says that agent i hears j. Links are removed at random, with fixed seeds, until none can go or
    about 2 (n - 1) are left, as in a tree whose edges go both ways. So many links leave as many
    weights free as averaging puts conditions on them. The list is empty if no link can be removed.
    """
    import networkx as nx

    agents, found = len(hears), {}
    for attempt, spare in enumerate(_SPARE_LINKS):
        rng, kept = SeededRandom(attempt), hears & ~np.eye(len(hears), dtype=bool)
        graph, pairs = nx.DiGraph(kept), np.argwhere(np.triu(kept | kept.T)).tolist()
        while pairs and np.count_nonzero(kept) > 2 * (agents - 1) + spare:
            i, j = pairs.pop(rng.integer_below(len(pairs)))
            links = [link for link in ((i, j), (j, i)) if kept[link]]
            graph.remove_edges_from(links)
            if all(nx.has_path(graph, *link) for link in links):
                kept[i, j] = kept[j, i] = False
            else:
                graph.add_edges_from(links)
        np.fill_diagonal(kept, True)
        found[kept.tobytes()] = kept
    found.pop(hears.tobytes(), None)
    return list(found.values())


class _CandidateSpace:
    """The affine space of the matrices on given links with A 1 = 1, 1ᵀ A = 1ᵀ and tr A = 1.

    A candidate is held as a row of integers mod p: for each link in row-major order, the k x k
    block that multiplies by its weight in GF(p^k).

    Args:
        hears: n x n booleans that mark the entries which may be nonzero.
        field: The field of the weights.
    """

    def __init__(self, hears: Array, field: Field) -> None:
        """Index the entries that the n x n booleans `hears` allow, for weights in `field`."""
        self._field, self._hears = field, hears
        prime, k = field.characteristic, field.degree
        self._size = size = len(hears) * k
        self._gf = arithmetic_for(Field(prime))
        rows, columns = np.nonzero(hears)
        within = np.indices((k, k)).reshape(2, 1, -1)
        positions = np.stack([rows, columns])[..., None] * k + within
        self._rows, self._columns = positions.reshape(2, -1)
        places = np.full((size, size), -1)
        places[self._rows, self._columns] = range(len(self._rows))
        mirrored = places[self._columns, self._rows]
        self._mirrored_entries = np.flatnonzero(mirrored >= 0), mirrored[mirrored >= 0]
        # Every sum of products below is a whole number that this type holds exactly.
        largest = max(len(self._rows), 64) * prime**2
        self._float_type: type = np.float32 if largest < 2**24 else np.float64
        self._int_type: type = np.int32 if largest < 2**24 else np.int64
        if largest >= 2**53:
            self._float_type = self._int_type = object

    def batches(self) -> Iterator[Array]:
        """Yield each matrix with A 1 = 1, 1ᵀ A = 1ᵀ and tr A = 1 on the links once, in batches.

        A batch is an array of integers mod p with one matrix in each row: for each allowed entry in
        row-major order, the k x k block that multiplies by its weight in GF(p^k). The order is
        fixed, and stops after 2^62 matrices. Nothing is yielded if there are none.
        """
        if (spanning := self._spanning_rows()) is None:
            return
        prime, dimension = self._field.characteristic, len(spanning) - 1
        # No search gets as far as 2^62, so any higher digits stay 0.
        places = np.array([prime**i for i in range(min(dimension, 62)) if prime**i < 2**62], int)
        rows: Array = spanning[: len(places) + 1].astype(self._float_type)
        count, total = max(_BATCH_ENTRIES // self._size**2, 1), min(prime**dimension, 2**62)
        for start in range(0, total, count):
            digits = np.arange(start, min(start + count, total))[:, None] // places
            digits %= min(prime, 2**62)
            yield self._mod_p(digits.astype(self._float_type) @ rows[1:] + rows[0])

    def first_design(self, batch: Array) -> Array | None:
        """Return the first matrix A in `batch` with A^(n-1) = (1/n) 1 1ᵀ, or None if there is none.

        Such an A takes every start to its average. `batch` is one of the arrays that `batches`
        yields, with one encoded matrix in each row. The result is an n x n array of field elements,
        as Python integers. The number n of agents must not be 0 in the field.
        """
        field, size, agents = self._field, self._size, len(self._hears)
        prime, k = field.characteristic, field.degree
        there, back = self._mirrored_entries
        traces = (batch[:, there] * batch[:, back]).sum(axis=1)
        batch = batch[(traces - k) % prime == 0]  # tr A² = 1 rules out most, and cheaply
        matrices: Array = np.zeros((len(batch), size, size), self._int_type)
        matrices[:, self._rows, self._columns] = batch
        powers = matrices
        for _ in range((agents - 2).bit_length()):
            reals: Array = powers.astype(self._float_type)
            powers = self._mod_p(reals @ reals)
        mean: Array = np.tile(np.eye(k, dtype=self._int_type), (agents, agents))
        mean *= pow(agents, -1, prime)
        designs = matrices[(powers == mean).all(axis=(1, 2))]
        if not len(designs):
            return None
        digits = designs[0, :, ::k].reshape(agents, k, agents).astype(object)
        return np.sum([digits[:, i] * prime**i for i in range(k)], axis=0)

    def _spanning_rows(self) -> Array | None:
        """Return rows that span the matrices with A 1 = 1, 1ᵀ A = 1ᵀ and tr A = 1 on the links.

        Row 0 is one such matrix. The other rows are independent over GF(p), and adding their
        combinations to it gives the rest; at most 62 k are returned over GF(p^k), since no search
        gets further. A row has integers mod p: for each allowed entry in row-major order, the k x k
        block that multiplies by its weight. Return None if there is no such matrix.
        """
        gf, (rows, columns) = self._gf, np.nonzero(self._hears)
        agents = np.arange(len(self._hears))[:, None]
        sums = gf.array(np.vstack([rows == agents, columns == agents, rows == columns]).astype(int))
        if (origin := solve(gf, sums, gf.array([[1]] * len(sums)))) is None:
            return None
        basis = annihilator(gf, gf.echelon(sums))
        # Counting changes only the first few coefficients, so each must affect all the weights.
        count = min(len(basis), 62) + 1
        mixing = gf.array(np.triu(SeededRandom().field_matrix(gf.field, count, len(basis) + 1)))
        np.fill_diagonal(mixing, 1)
        mixed = gf.multiply(mixing, np.concatenate([origin.T, basis]))
        blocks = _multiplication_matrices(self._field).reshape(self._field.degree, -1)
        spanning = np.concatenate([np.kron(mixed[:1], blocks[:1]), np.kron(mixed[1:], blocks)])
        return spanning % self._field.characteristic

    def _mod_p(self, numbers: Array) -> Array:
        """Return an array of whole numbers, perhaps held as floats, as integers mod p."""
        whole: Array = numbers.astype(self._int_type)
        prime = self._field.characteristic
        return whole - whole // prime * prime  # NumPy's remainder is slower


def _multiplication_matrices(field: Field) -> Array:
    """Return the k matrices over GF(p), each k x k, that multiply by 1, x, ..., x^(k-1) in GF(p^k).

    They act on the column of an element's coefficients, lowest degree first.
    """
    gf, k = arithmetic_for(Field(field.characteristic)), field.degree
    shift = gf.array(np.eye(k, k=-1, dtype=int))
    shift[:, -1] = gf.negate(gf.array((field.modulus or (1, 0))[:0:-1]))
    return np.stack([gf.power(shift, i) for i in range(k)])
