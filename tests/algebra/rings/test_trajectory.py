import math
import random

import pytest

from gfgraph.algebra.linear.preimages import preimages
from gfgraph.algebra.rings.trajectory import RingTrajectory
from gfgraph.core.results import NotComputed
from tests.algebra.rings.brute import Brute, random_system, step, system


def assert_matches_brute_force(seed):
    given, rng = random_system(seed, 600), random.Random(seed)
    brute = Brute(given)
    for start in (rng.choice(list(brute.next)), rng.choice(sorted(brute.layers[-1]))):
        trajectory, orbit = RingTrajectory(given, start, math.inf), brute.orbit(start)
        depth = brute.depth[start]
        cycle = orbit[depth:]
        assert (trajectory.depth, trajectory.period) == (depth, len(cycle)), seed
        assert trajectory.states(len(orbit)) == (*orbit, cycle[0])
        early, late = rng.randrange(len(orbit)), rng.getrandbits(100)
        assert trajectory.at(early) == orbit[early]
        assert trajectory.at(depth + late) == cycle[late % len(cycle)]
        vectors = [given.split(state)[1] for state in cycle]
        shift = next(s for s in range(1, len(cycle) + 1) if vectors[s:] + vectors[:s] == vectors)
        assert trajectory.vector_period == shift, seed
        staying = (time for time, state in enumerate(orbit) if state not in brute.leaving)
        assert trajectory.synchronized_from == next(staying, None), seed
        for state in (start, orbit[-1]):
            total, found = preimages(given, state, 10**6)
            assert (total, sorted(found)) == (len(brute.before[state]), brute.before[state]), seed
            assert preimages(given, state, 2) == (total, found[:2])
            assert preimages(given, state, 0) == (total, ())


def test_orbits_and_preimages_match_brute_force():
    for seed in range(250):
        assert_matches_brute_force(seed)


def test_big_integers_give_the_same(monkeypatch):
    monkeypatch.setattr("gfgraph.algebra.rings.residues.WORD_BITS", 0)
    for seed in range(100):
        assert_matches_brute_force(seed)


@pytest.mark.parametrize("n", [2**32, 2**50 - 1, 2**62, 2**64, 10**40, 2**1024])
def test_large_moduli_step_exactly(n):
    rng = random.Random(n)
    *matrix, offset, start = ([rng.randrange(n) for _ in range(15)] for _ in range(17))
    given, state = system(n, matrix, offset=offset), tuple(start)
    for _ in range(40):
        state = step(given, state)
    trajectory = RingTrajectory(given, tuple(start), 5)
    assert trajectory.at(40) == trajectory.states(40)[-1] == state
    total, found = preimages(given, state, 3)
    assert [step(given, earlier) for earlier in found] == [state] * min(total, 3) != []


def test_long_periods():
    assert RingTrajectory(system(2**48, [[0x5DEECE66D]], offset=[11]), (0,), 0).period == 2**48
    assert RingTrajectory(system(2**1024, [[2, 1], [1, 1]]), (0, 4), 60).period == 3 * 2**1020


def test_only_the_period_needs_the_factors_of_n():
    prime = 2**127 - 1
    trajectory = RingTrajectory(system(prime**3 * (2**521 - 1), [[prime]]), (1,), 0)
    assert (trajectory.depth, trajectory.synchronized_from) == (3, 0)
    with pytest.raises(NotComputed, match="modulus was not factored"):
        _ = trajectory.period
