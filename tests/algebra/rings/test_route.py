import math
import pickle
import random

import numpy as np
import pytest

from gfgraph.algebra.rings import residues
from gfgraph.algebra.rings.route import RingMap
from gfgraph.core.errors import LimitError
from gfgraph.core.results import NotComputed
from tests.algebra.rings.brute import Brute, random_system, system

CAT = [[2, 1], [1, 1]]
UNFACTORED = (2**521 - 1) * (2**127 - 1) * (2**107 - 1)


def assert_matches_brute_force(seed):
    given = random_system(seed)
    route, brute = RingMap(given, math.inf), Brute(given)
    expected = brute.findings()
    assert {name: getattr(route, name) for name in expected} == expected, seed
    assert list(route.cycles) == sorted(route.cycles)
    if not route.synchronizes:
        assert route.witness.state in brute.cyclic & brute.apart, seed
    starts = [state for state in brute.next if not given.split(state)[0]]
    rounds = {state: -(-brute.depth[state] // given.phases) for state in starts}
    assert rounds[route.deepest_state] == max(rounds.values()), seed
    if route.consensus:
        (constant, linear), start = route.limit_map, random.Random(seed).choice(starts)
        limit = (linear @ given.split(start)[1] + constant) % given.field.order
        assert tuple(limit) == given.split(brute.orbit(start)[-1])[1], seed


def test_every_finding_matches_brute_force():
    for seed in range(150):
        assert_matches_brute_force(seed)


@pytest.mark.slow
def test_thousands_more():
    for seed in range(150, 2_250):
        assert_matches_brute_force(seed)


def test_big_integers_give_the_same(monkeypatch):
    monkeypatch.setattr(residues, "WORD_BITS", 0)
    monkeypatch.setattr(residues, "_SMALL_PRODUCT", 20)
    for seed in range(100):
        assert_matches_brute_force(seed)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (system(12, CAT), {"cycles": {1: 1, 3: 5, 4: 2, 12: 10}, "period": 12}),
        (system(256, CAT), {"cycles": {1: 1, 3: 5} | {3 << k: 4 << k for k in range(1, 7)}}),
        (system(2**60, CAT), {"period": 3 * 2**58, "depths": (2**120,)}),
        (system(2**1024, CAT), {"period": 3 * 2**1022}),
        (system(10**300, CAT), {"period": 75 * 10**298}),  # half the Pisano period
        (system(16, [[5]], offset=[3]), {"cycles": {16: 1}, "synchronization_time": 0}),
        (system(2**48, [[0x5DEECE66D]], offset=[11]), {"cycles": {2**48: 1}}),
        (system(2**31, [[65539]]), {"period": 2**29}),
        (system(2**31 - 1, [[16807]]), {"cycles": {1: 1, 2**31 - 2: 1}}),
        (system((2**61 - 1) ** 2, [[1]], offset=[2**61 - 1]), {"cycles": {2**61 - 1: 2**61 - 1}}),
        (system(4, [[1, 0], [3, 0]]), {"synchronizes": False, "depths": (4, 12)}),
        (system(2**1024, [[2, 0], [0, 0]]), {"synchronization_time": 1024, "cycles": {1: 1}}),
        (
            system(8, [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 1]]),
            {"synchronization_time": 7, "depths": (1, 7, 24, 96, 128, 256, 512, 1024, 2048)},
        ),
    ],
)
def test_known_values(given, expected):
    route = RingMap(given, math.inf)
    assert {name: getattr(route, name) for name in expected} == expected


@pytest.mark.parametrize("n", [2**32, 3**30, 2**64, 5**3 * 7**2 * 11])
def test_the_census_counts_the_points_that_each_power_fixes(n):
    rng = random.Random(n)
    matrix = [[rng.randrange(n) for _ in range(8)] for _ in range(8)]
    route, zn = RingMap(system(n, matrix), math.inf), residues.ModularArithmetic(n)
    assert sum(length * count for length, count in route.cycles.items()) == route.cyclic_states
    for length in rng.sample(list(route.cycles), 5):
        fixed = zn.span_size(zn.kernel(zn.minus_identity(zn.power(zn.array(matrix), length))))
        assert fixed == sum(d * count for d, count in route.cycles.items() if length % d == 0)


@pytest.mark.parametrize("n", [2**7, 3**4])
@pytest.mark.parametrize("seed", range(5))
def test_long_jordan_blocks_with_an_offset_inside_s(n, seed):
    """Too many states to walk, so each period's states are counted by solving for them."""
    rng, zn, size = np.random.default_rng(seed), residues.ModularArithmetic(n), 12
    prime, step = 2 + n % 2, np.eye(size + 1, dtype=np.int64)
    step[:-1] += np.triu(rng.integers(n, size=(size, size + 1)), 1)
    step[:-1] += prime * rng.integers(n, size=(size, size + 1))
    step[1] = step[0] + n // prime**2 * step[1]
    step %= n
    given = system(
        n, step[:-1, :-1], offset=step[:-1, -1], clusters=((0, 1), *((i,) for i in range(2, size)))
    )
    route, powers = RingMap(given, math.inf), [zn.power(step, t) for t in range(1, size + 2)]
    staying = np.array([(power[0] - power[1]) % n for power in powers])
    for census, equations in ((route.cycles, staying[:0]), (route.synchronized_cycles, staying)):
        for length in (prime**i for i in range(13)):
            rows = np.concatenate([equations, zn.minus_identity(zn.power(step, length))])
            span = zn.echelon(rows)  # the constant is last, so a contradiction has its pivot there
            fixed = 0 if size in span.pivots else n**size // zn.span_size(span)
            assert fixed == sum(d * count for d, count in census.items() if length % d == 0)


def test_only_cycle_lengths_need_the_factors_of_n():
    route = RingMap(system(UNFACTORED, [[2**127 - 1, 0], [0, 3]]), 0.5)
    assert (route.synchronizes, route.final_clusters) == (False, ((0,), (1,)))
    assert route.depths[0] == route.cyclic_states == UNFACTORED**2 // (2**127 - 1)
    with pytest.raises(NotComputed, match="divisor of the modulus was not factored"):
        _ = route.period


def test_the_verdicts_need_no_budget():
    route = RingMap(system(2**40, [[2, 1], [2, 1]]), 0)
    assert (route.synchronizes, route.consensus, route.synchronization_time) == (True, False, 1)
    for name in ("cycles", "period", "depths", "trees", "staying_states"):
        with pytest.raises(NotComputed, match="within the budget"):
            getattr(route, name)


def test_small_systems_need_no_budget():
    assert RingMap(system(2**32, CAT), 0).period == 3 * 2**30
    assert RingMap(system(4, *[[[3]]] * 1_001), 0).cycles == {1_001: 2, 2_002: 1}


def test_the_period_is_found_where_the_lengths_are_too_many(monkeypatch):
    monkeypatch.setattr("gfgraph.algebra.cycles.census.MAX_LENGTHS", 3)
    route = RingMap(system(12, CAT), 5)
    assert route.period == 12
    with pytest.raises(NotComputed, match="different cycle lengths"):
        _ = route.cycles


def test_a_route_pickles():
    route = RingMap(system(12, CAT), 5)
    assert route.depths == (144,)
    assert pickle.loads(pickle.dumps(route)).period == 12


def test_large_sizes_are_refused_at_once():
    with pytest.raises(LimitError, match=r"up to 100 rows.*smaller network"):
        RingMap(system(2**1000, np.eye(101, dtype=int).tolist()), 5)
    with pytest.raises(LimitError, match="shorter sequence"):
        RingMap(system(4, *[[[1]]] * 10_001), 5)
