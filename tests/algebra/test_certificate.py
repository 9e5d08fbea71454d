import itertools
import random
from collections import Counter

import numpy as np
import pytest

from gfgraph import Network
from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.linear.homogeneous import shift_of, step_matrices
from gfgraph.algebra.matrices.subspaces import solve
from gfgraph.analysis.algebras import algebra_route
from gfgraph.core.numbers.field import make_field
from gfgraph.core.results import NotComputed
from gfgraph.models import model_of
from tests.networks import combined_network


def route_of(network, budget=60):
    return algebra_route(model_of(network), budget)


def confirmed_divisors(network, certificate=None):
    """Walk every chain of the network's certificate, and count the pairs (factor, exponent)."""
    system, is_whole = model_of(network).system, certificate is None
    certificate = certificate or route_of(network).certificate
    gf, shift = arithmetic_for(system.field), shift_of(system)
    steps, basis = [gf.multiplier(mode.T) for mode in step_matrices(gf, system)], []
    for start, polynomial, factor, exponent in certificate:
        assert polynomial == gf.ring.product(*[factor] * exponent)
        assert gf.ring.factor(factor) == ((factor, 1),)
        rows = [start[None]]
        for _ in polynomial[1:]:
            rows.append(rows[-1])
            for step in steps:
                rows[-1] = step(rows[-1])
        assert not gf.multiply(gf.array([polynomial[::-1]]), np.concatenate(rows)).any()
        basis += rows[:-1]
    assert gf.rank(np.concatenate(basis)) == len(basis)
    assert not is_whole or len(basis) == system.dimension + shift
    if shift:
        states = [(chain.start[0], chain.factor) for chain in certificate if chain.start[0]]
        assert states == [(1, (1, gf.field.characteristic - 1))]
    return Counter((chain.factor, chain.exponent) for chain in certificate)


def planted(gf, divisors, seed):
    """A dense matrix with these elementary divisors, each a pair (factor, exponent)."""
    polynomials = [gf.ring.product(*[factor] * exponent) for factor, exponent in divisors]
    size, end = sum(len(g) - 1 for g in polynomials), 0
    matrix, chance = gf.array(np.eye(size, k=-1, dtype=int)), np.random.default_rng(seed)
    for g in polynomials:
        start, end = end, end + len(g) - 1
        matrix[:, end - 1] = 0
        matrix[start:end, end - 1] = gf.negate(gf.array(g[:0:-1]))
    while gf.rank(basis := gf.array(chance.integers(min(gf.order, 99), size=(size, size)))) < size:
        pass
    return solve(gf, basis, gf.multiply(matrix, basis))


def test_small_networks_of_every_kind_get_a_certificate():
    networks = [network for seed in range(250) if (network := combined_network(seed)).ring is None]
    assert sum(max(confirmed_divisors(network).values()) > 1 for network in networks) > 20


def test_the_states_that_stay_in_s_get_a_certificate():
    nontrivial = 0
    for network in (n for seed in range(250) if (n := combined_network(seed)).ring is None):
        model, chains = model_of(network), route_of(network).staying_certificate
        space, shift = model.space, shift_of(model.system)

        def stays(vector, model=model, space=space):
            state = space.join(0, vector)
            for _ in range(space.phases * (space.dimension + 1)):
                if not space.agrees(state):
                    return False
                state = model.step(state)
            return True

        staying = set(filter(stays, itertools.product(range(space.base), repeat=space.dimension)))
        if chains:
            confirmed_divisors(network, chains)
            gf = arithmetic_for(space.scalars)
            origin = sum(chain.start for chain in chains if shift and chain.start[0])
            for start in (chain.start for chain in chains):
                state = gf.add(start, origin) if shift and not start[0] else start
                assert tuple(state[shift:].tolist()) in staying
            degrees = sum(len(chain.polynomial) - 1 for chain in chains)
            assert len(staying) == space.base ** (degrees - shift)
            nontrivial += 1 < len(staying) < space.vectors
        else:
            assert len(staying) == 1 - shift
    assert nontrivial > 20


@pytest.mark.parametrize("q", [2, 3, 4, 9, 2**16, 65521, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize("seed", range(3))
def test_the_chains_are_the_elementary_divisors(q, seed):
    gf, chance = arithmetic_for(make_field(q)), random.Random(seed)
    source = (1, *(chance.randrange(q) for _ in range(5)), 0)
    factors = [factor for factor, _ in gf.ring.factor(source)]
    divisors = [(chance.choice(factors), chance.choice([1, 1, 2, 3])) for _ in range(2 + 3 * seed)]
    matrix = planted(gf, divisors, seed)
    assert confirmed_divisors(Network(matrix, field=q)) == Counter(divisors)
    assert confirmed_divisors(Network(matrix, field=q, offset=matrix[0] // 2)).total()


def test_many_chains_of_one_quadratic_factor():
    divisors = [((1, 1, 1), exponent) for exponent in [1] * 12 + [2] * 5 + [4, 4]]
    matrix = planted(arithmetic_for(make_field(2)), divisors, 0)
    assert confirmed_divisors(Network(matrix, field=2)) == Counter(divisors)


def test_many_repeated_factors_and_the_same_starts_on_every_run():
    divisors = [((1, root), exponent) for root in range(20) for exponent in (1, 1, 1 + root % 3)]
    network = Network(planted(arithmetic_for(make_field(101)), divisors, 0), field=101)
    assert confirmed_divisors(network) == Counter(divisors)
    first, second = ([c.start.tolist() for c in route_of(network).certificate] for _ in range(2))
    assert first == second


def test_a_long_search_is_held_to_the_budget(monkeypatch):
    monkeypatch.setattr("gfgraph.algebra.linear.certificate._FREE_PASSES", 2)
    network = Network(np.diag(np.arange(40) % 4), field=5)
    with pytest.raises(NotComputed, match="no certificate was found within the budget of 0 s"):
        _ = route_of(network, 0).certificate


def test_the_order_of_a_factor_comes_with_its_own_primes():
    route = route_of(Network([[1]], field=2))
    assert route.factor_order((1, 1)) == (1, ())
    assert route.factor_order((1, 1, 1, 1, 1)) == (5, (5,))
    primes = (3, 5, 17, 257, 641, 65537, 6700417)
    assert route.factor_order((1, *[0] * 59, 1, 1, 0, 1, 1)) == (2**64 - 1, primes)
