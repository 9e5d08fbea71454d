"""The checker of certificates: its arithmetic, what it reads off, and what it rejects."""

import itertools
import random
from functools import reduce
from types import SimpleNamespace

import flint
import numpy as np
import pytest

from gfgraph import CrossCheckError, Network, transition_graph
from gfgraph.analysis.algebras import algebra_route
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.certificate import Chain, FactorOrder
from gfgraph.core.numbers.field import make_field, make_ring
from gfgraph.core.numbers.scalars import plus, times
from gfgraph.core.results import NotComputed
from gfgraph.graph.stepped.arithmetic import ModularArrays
from gfgraph.graph.stepped.certified import CertifiedMap
from gfgraph.graph.stepped.law import BatchLaw
from gfgraph.graph.stepped.maps import SteppedMap, SteppedModes
from gfgraph.graph.stepped.polynomials import has_order, is_irreducible
from gfgraph.models import model_of
from tests.networks import MAP_KINDS, structured_network

# Around each change of the types in which elements and sums are held.
FIELDS = (2, 11, 13, 181, 191, 4093, 46349, 2**26 - 5, 2**31 - 1, 2**61 - 1, 2**89 - 1)
EXTENSIONS = (4, 9, 2**8, 3**5, 251**2, 2**32, 2**64)


@pytest.mark.parametrize(
    "scalars", [*map(make_field, FIELDS + EXTENSIONS), make_ring(2**32)], ids=str
)
def test_products_are_exact(scalars):
    gf, chance, q = ModularArrays(scalars), random.Random(0), scalars.order
    a, b = (
        [[chance.choice([q - 1, chance.randrange(q)]) for _ in range(9)] for _ in range(3)]
        for _ in "ab"
    )
    sums = [[[times(scalars, *pair) for pair in zip(x, y, strict=True)] for y in b] for x in a]
    expected = [[reduce(lambda s, t: plus(scalars, s, t), terms) for terms in row] for row in sums]
    assert gf.multiply(gf.array(a), gf.array(b).T).tolist() == expected
    assert gf.outer(gf.array(a[0]), gf.array(b[0])).diagonal().tolist() == sums[0][0]
    assert gf.add(gf.add(gf.array(a), gf.array(b)), gf.array(b), -1).tolist() == a


@pytest.mark.parametrize("p", [2, 5, 65521, 2**61 - 1])
def test_elimination_gives_the_reduced_echelon_form(p):
    gf, chance = ModularArrays(make_field(p)), np.random.default_rng(p)
    left, right = chance.integers(3, size=(90, 50)) // 2, chance.integers(p, size=(50, 70))
    rows = left.astype(object) @ (right * (chance.random(70) < 0.9)) % p
    basis, pivots = gf.echelon(gf.array(rows))
    expected, rank = flint.nmod_mat(rows.tolist(), p).rref()
    assert basis[np.argsort(pivots)].tolist() == [[*map(int, r)] for r in expected.tolist()[:rank]]


@pytest.mark.parametrize(("q", "degree", "count"), [(2, 6, 9), (3, 4, 18), (4, 3, 20), (5, 2, 10)])
def test_rabins_test_finds_as_many_irreducibles_as_gauss_counts(q, degree, count):
    gf, tails = ModularArrays(make_field(q)), itertools.product(range(q), repeat=degree)
    assert sum(is_irreducible(gf, (1, *tail)) for tail in tails) == count


def test_only_the_true_order_with_its_primes_passes():
    gf, h = ModularArrays(make_field(2)), (1, 0, 1, 0, 1, 1, 1)
    assert has_order(gf, h, 21, (3, 7))
    wrong = [(63, (3, 7)), (63, (7,)), (63, (7, 9)), (7, (7,)), (21, (3, 5, 7)), (42, (3, 7))]
    assert not any(has_order(gf, h, *claim) for claim in [*wrong, (0, ()), (63, (63,)), (1, ())])


@pytest.mark.parametrize("q", [5, 9, 2**61 - 1])
def test_a_sparse_law_with_delays_steps_as_the_model_does(q):
    chance = np.random.default_rng(0)
    matrix = chance.integers(q, size=(60, 60)) * (chance.random((60, 60)) < 0.03)
    keys = {"delays": chance.integers(3, size=(30, 30)), "offset": chance.integers(q, size=60)}
    model = model_of(Network(matrix, field=q, agents=30, **keys))
    law, state = BatchLaw(model, 5), chance.integers(q, size=180).tolist()
    assert law.step(law.gf.array([[1, *state]])).tolist() == [[1, *model.step(tuple(state))]]


def assert_stepping_equals_enumeration(network):
    model, graph = model_of(network), transition_graph(network)
    law = BatchLaw(model, 5)
    routes = [SteppedModes(law, model.choices) if model.branching else SteppedMap(law)]
    if model.over_field and not model.branching:
        routes.append(CertifiedMap(law, algebra_route(model, 5)))
        for index in range(0, graph.size, 1 + graph.size // 8):
            assert routes[1].is_cyclic(graph.state_at(index)) == graph.is_cyclic([index])[0]
    for route in routes:
        lacking = {"trees", "sync_set_depths"} if model.space.phased else set()
        for name in (route.provides & QUANTITIES.keys()) - lacking:
            assert getattr(route, name) == getattr(graph, name), name


@pytest.mark.parametrize("seeds", [25, pytest.param(600, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", [*MAP_KINDS, "combined", "combined switched"])
def test_what_stepping_reads_off_equals_enumeration(kind, seeds):
    for seed in range(seeds):
        assert_stepping_equals_enumeration(structured_network(seed, kind, 300 + 4 * seed))


def jordan_sum(*blocks):
    matrix, start = np.zeros((sum(map(len, blocks)),) * 2, int), 0
    for block in blocks:
        matrix[start : start + len(block), start : start + len(block)] = block
        start += len(block)
    return matrix


# Over GF(3), with an offset: λ^2, λ, λ^2 + 1, (λ + 1)^2, and λ - 1 for the offset.
BLOCKS = jordan_sum([[0, 1], [0, 0]], [[0]], [[0, 1], [2, 0]], [[2, 1], [0, 2]])
AFFINE = Network(BLOCKS, field=3, offset=[1, 0, 0, 1, 0, 0, 2])


def changed(at, **fields):
    """Spoil the longest chain of the factor `at`. A function is given that chain and all others."""

    def spoil(chains):
        old = next(chain for chain in chains if chain.factor == at)
        new = {k: v(old, chains) if callable(v) else v for k, v in fields.items()}
        return [old._replace(**new) if chain is old else chain for chain in chains]

    return spoil


def start_of(factor):
    return lambda _, chains: next(chain.start for chain in chains if chain.factor == factor)


def merged(chains):
    """A true decomposition, but with (λ + 1)^2 passed off as irreducible."""
    return changed((1, 1), factor=(1, 2, 1), exponent=1)(chains)


X, TURN, STATE = (1, 0), (1, 0, 1), (1, 2)
SPOILERS = {
    "no chains": lambda chains: [],
    "a chain lost": lambda chains: chains[1:],
    "a chain twice": lambda chains: [*chains, chains[0]],
    "a zero start": changed(X, start=lambda c, _: c.start * 0),
    "a start one step on": changed(X, start=np.eye(8, dtype=int)[1]),
    "another chain's start": changed(TURN, start=start_of((1, 1))),
    "a start too long": changed(TURN, start=lambda c, _: np.append(c.start, 0)),
    "a start too short": changed(TURN, start=lambda c, _: c.start[2:]),
    "an entry past the field": changed(TURN, start=lambda c, _: c.start * 4),
    "a negative entry": changed(TURN, start=lambda c, _: c.start - 3),
    "entries that are no integers": changed(TURN, start=lambda c, _: c.start * 1.25),
    "a state taken for a difference": changed(
        STATE, start=lambda c, _: c.start * (np.arange(8) > 0)
    ),
    "twice a state": changed(STATE, start=lambda c, _: c.start * 2 % 3),
    "a second state": changed(X, start=start_of(STATE)),
    "the offset ignored": lambda chains: [
        c._replace(start=c.start[1:]) for c in chains if not c.start[0]
    ],
    "another polynomial": changed(TURN, polynomial=(1, 1, 2), factor=(1, 1, 2)),
    "a polynomial that is no power of its factor": changed(TURN, polynomial=(1, 1, 2)),
    "another factor": changed(TURN, factor=(1, 1, 2)),
    "a factor that is not monic": changed(TURN, polynomial=(2, 0, 2), factor=(2, 0, 2)),
    "a coefficient past the field": changed(TURN, polynomial=(1, 3, 1), factor=(1, 3, 1)),
    "λ^2 passed off as invertible": changed(X, factor=(1, 0, 0), exponent=1),
    "a chain cut short": changed(X, polynomial=X, exponent=1),
    "a chain drawn out": changed(X, polynomial=(1, 0, 0, 0), exponent=3),
    "a chain cut in two": lambda chains: [
        *changed(X, polynomial=X, exponent=1)(chains),
        Chain(np.eye(8, dtype=int)[1], X, X, 1),
    ],
    "an exponent of 0": changed(X, exponent=0),
    "a constant polynomial": lambda chains: [*chains, Chain(chains[0].start, (1,), (1,), 1)],
    "a reducible factor": merged,
}


def checker(network, **claims):
    model = model_of(network)
    algebra = algebra_route(model, 5)
    names = ("certificate", "staying_certificate", "factor_order")
    honest = {name: getattr(algebra, name) for name in names}
    spoilt = {name: spoil(honest[name]) for name, spoil in claims.items()}
    return CertifiedMap(BatchLaw(model, 5), SimpleNamespace(**honest | spoilt))


@pytest.mark.parametrize("name", SPOILERS)
def test_a_spoilt_certificate_is_rejected(name):
    assert checker(AFFINE).cycles == transition_graph(AFFINE).cycles
    with pytest.raises(CrossCheckError, match="certificate is wrong"):
        _ = checker(AFFINE, certificate=SPOILERS[name]).minimal_polynomial


def test_a_wrong_order_is_rejected():
    with pytest.raises(CrossCheckError, match="order of a factor"):
        _ = checker(AFFINE, factor_order=lambda _: lambda h: FactorOrder(8, (2,))).cycles


@pytest.mark.parametrize("start", [[1, 0], [0, 0]])
def test_walks_that_are_not_those_of_w_are_rejected(start):
    network = Network([[2, 0], [0, 2]], field=3)
    assert checker(network).synchronized_cycles == {1: 1, 2: 1}
    with pytest.raises(CrossCheckError, match="certificate is wrong"):
        spoil = changed((1, 1), start=np.array(start))
        _ = checker(network, staying_certificate=spoil).synchronized_cycles


def test_large_work_gives_up_once_the_budget_is_spent():
    gf = ModularArrays(make_field(2**61 - 1), 0)
    with pytest.raises(NotComputed, match="budget of 0 s"):
        gf.charge(10**9)
