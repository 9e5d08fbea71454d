import math
import subprocess

import numpy as np
import pytest

from gfgraph import Network, analyze
from gfgraph.algebra.cycles import census, factoring
from gfgraph.core.budget import Budget
from gfgraph.core.results import NotComputed


def cycles(matrix, field=2, **options):
    return analyze(Network(matrix, field=field), method="algebra", **options).cycles


def rule90(cells):
    shift = np.roll(np.eye(cells, dtype=int), 1, axis=1)
    return shift + shift.T


def companion(size, taps):
    matrix = np.eye(size, k=1, dtype=int)
    matrix[-1, taps] = 1
    return matrix


@pytest.fixture
def without_tables(monkeypatch):
    monkeypatch.setattr(factoring, "known_divisors", lambda number: [])
    monkeypatch.setattr(factoring, "_found", {})
    factoring.quick_factors.cache_clear()
    yield
    factoring.quick_factors.cache_clear()


def test_the_two_polynomials_do_not_fix_the_census():
    one_block, two_blocks = np.eye(4, dtype=int), np.eye(4, dtype=int)
    one_block[1, 2] = two_blocks[0, 1] = two_blocks[2, 3] = 1
    assert cycles(one_block) == {1: 8, 2: 4}
    assert cycles(two_blocks) == {1: 4, 2: 6}


def test_known_long_cycles():
    assert max(cycles(rule90(37))) == 87_381  # OEIS A085587
    assert cycles(companion(168, [0, 151, 153, 166])) == {1: 1, 2**168 - 1: 1}
    assert cycles(np.eye(64, dtype=int)) == {1: 2**64}


def test_a_quarter_turn_over_a_prime_past_63_bits():
    prime = 2**64 - 59
    assert cycles([[0, -1], [1, 0]], prime) == {1: 1, 4: (prime**2 - 1) // 4}


@pytest.mark.parametrize(("size", "q"), [(60, 2), (45, 3), (35, 5), (24, 4), (131, 5)])
def test_a_rotation_has_as_many_cycles_as_there_are_necklaces(size, q):
    """A budget of 0 allows no factoring, and none is needed when the order is small."""
    necklaces = sum(q ** math.gcd(shift, size) for shift in range(size)) // size
    assert sum(cycles(np.roll(np.eye(size, dtype=int), 1, axis=1), q).values()) == necklaces


def test_a_child_process_factors_what_no_table_holds(without_tables):
    assert factoring.quick_factors(2, 137)[1]
    assert cycles(companion(137, [0, 21]), budget=60) == {1: 1, 2**137 - 1: 1}


def test_wrong_table_rows_do_no_harm(without_tables, monkeypatch):
    monkeypatch.setattr(factoring, "known_divisors", lambda number: [15, 193707721 * 3, 10**30])
    assert factoring.quick_factors(2, 67) == ({193707721, 761838257287}, ())


def test_past_the_budget_the_verdict_stands_and_the_reason_is_given(without_tables):
    result = analyze(Network(companion(137, [0, 21]), field=2), budget=0)
    assert (result.synchronizes, result.cycles, result.cyclic_states) == (False, None, 2**137)
    assert set(result.not_computed) == {"cycles", "period"}
    assert "--budget" in result.why_not("cycles")
    assert "Known:" in result.why_not("cycles")


def test_factoring_that_overruns_is_killed(monkeypatch):
    children, start = [], subprocess.Popen
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: children.append(start(*a, **k)) or children[-1]
    )
    with pytest.raises(NotComputed, match="340-digit divisor of n was not factored"):
        factoring.slow_factors((2**521 - 1) * (2**607 - 1), "n", Budget(0.3))
    assert children[0].poll() is not None


def test_the_verdict_and_the_depths_never_factor(monkeypatch):
    monkeypatch.setattr(census, "irreducible_order", None)
    result = analyze(Network(np.random.default_rng(0).integers(5, size=(200, 200)), field=5))
    assert result.synchronizes is result.algebra.theorem2 is False
    assert sum(result.depths) == 5**200


def test_too_many_lengths_are_not_listed(monkeypatch):
    monkeypatch.setattr(census, "MAX_LENGTHS", 2)
    result = analyze(Network(np.diag([12, 3, 5]), field=13), method="algebra")
    assert "different cycle lengths" in result.why_not("cycles")


@pytest.mark.parametrize("offset", [None, [0] * 64])
def test_2_to_the_64_states_need_no_budget(offset):
    network = Network(np.eye(64, dtype=int), field=2, offset=offset)
    assert analyze(network, budget=0).cycles == {1: 2**64}
