"""Markov and random switching, against the definitions."""

import pickle
from collections import Counter
from copy import deepcopy
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from gfgraph import CrossCheckError, InputError, Network, analyze, orbit
from gfgraph.algebra.switching import cycle_condition, route, stacked, times
from gfgraph.analysis.markov_orbits import random_time
from gfgraph.graph import markov_times
from gfgraph.models import model_of
from gfgraph.models.markov_chain import ModeChain
from tests.analysis.markov_oracle import Pairs, random_network


def chain_of_agents(agents=3, field=3, up=Fraction(1, 2)):
    """Each agent copies the one before it if its link is up, and else holds its value."""
    modes, law = [], []
    for links in product([1, 0], repeat=agents - 1):
        modes.append(np.eye(agents, dtype=int)[np.arange(agents) - (0, *links)])
        law.append(up ** sum(links) * (1 - up) ** links.count(0))
    return Network(modes=modes, field=field, probabilities=law)


COPY, HOLD, SWAP = [[1, 0], [1, 0]], [[1, 0], [0, 1]], [[0, 1], [1, 0]]
BURSTS = Network(modes=[COPY, HOLD], field=3, probabilities=[["9/10", "1/10"], ["1/3", "2/3"]])
STUCK = Network(modes=[COPY, HOLD], field=3, probabilities=[[1, 0], [0, 1]])


def tally(seeds):
    seen = Counter()
    for seed in seeds:
        network = random_network(seed)
        pairs = Pairs(network)
        expected, both = pairs.findings(), analyze(network, method="both")
        assert both.skipped_checks == {}, seed
        for result in (both, analyze(network, method="graph")):
            assert {name: getattr(result, name) for name in expected} == expected, seed
            if not result.synchronizes:
                assert pairs.is_cycle(result.witness), seed
                assert not pairs.model.agrees(result.witness.state), seed
            elif not result.consensus:
                assert pairs.is_cycle(witness := result.restless_witness), seed
                assert pairs.model.step(witness.state, witness.modes[0]) != witness.state, seed
            if not result.synchronizes_almost_surely:
                mode = result.trapped_first_mode
                firsts = pairs.modes if mode is None else [mode]
                assert {(k, result.trapped_state) for k in firsts} <= pairs.trapped, seed
        start = pairs.states[seed * 7919 % len(pairs.states)]
        time, (mean, _, mode) = random_time(both.model, start, 5, 10), pairs.worst([start])
        assert (time.expected, time.first_mode, time.skipped_checks) == (mean, mode, {}), seed
        assert time.probabilities == pairs.distribution(start, mode, 5), seed
        free = analyze(network.replace(probabilities=None), method="both")
        seen.update(name for name in expected if getattr(free, name) != expected[name])
        seen.update(
            key
            for key in ("offset", "formation", "clusters", "delays")
            if getattr(network, key) is not None
        )
        seen["rests at random only"] += both.consensus_almost_surely and not both.consensus
        seen["never rests"] += both.synchronizes_almost_surely and not both.consensus_almost_surely
    return seen


def test_each_value_is_that_of_its_definition():
    tally(range(60))


def test_the_partial_maps_find_allowed_witnesses(monkeypatch):
    monkeypatch.setattr(cycle_condition, "short_words", lambda action: iter(()))
    tally(range(60, 90))


@pytest.mark.slow
def test_two_thousand_systems_meet_every_case():
    seen = tally(range(2000))
    assert len(seen) == 15
    assert min(seen.values()) >= 20


@pytest.mark.parametrize("method", ["both", "algebra", "graph"])
def test_three_agents_whose_links_are_up_half_the_time(method):
    result = analyze(chain_of_agents(), method=method)
    assert (result.synchronizes, result.consensus_almost_surely) == (False, True)
    assert (result.expected_time, result.worst_start) == (4, (0, 1, 1))
    time = orbit(result, result.worst_start, steps=4).random_time
    assert time.probabilities == (0, 0, Fraction(1, 4), Fraction(1, 2), Fraction(11, 16))


def test_an_orbit_prints_the_law_of_its_time():
    path = orbit(chain_of_agents(), [0, 1, 1], steps=4)
    document = path.to_dict()
    assert (document["expected_time"], document["time_distribution"][-1]) == ("4", "11/16")
    assert {"expected_time", "time_distribution"} <= {check.name for check in path.checks}
    assert "4 11/16 0.6875" in " ".join(str(path).split())
    assert "11/16" in path.to_latex()
    assert "is infinite" in " ".join(str(orbit(STUCK, [0, 1])).split())


def test_a_table_starts_with_its_worst_mode():
    result = analyze(BURSTS)
    assert (result.expected_time, result.worst_first_mode) == (4, 1)
    document = pickle.loads(pickle.dumps(result)).to_dict()
    assert (document["expected_time"], document["worst_first_mode"]) == ("4", 2)
    assert "4 steps to lasting agreement from the worst start, (0 1) with mode 2" in " ".join(
        str(result).split()
    )


def test_a_link_that_never_fails_twice_gives_a_deadline():
    network = BURSTS.replace(probabilities=[["1/2", "1/2"], [1, 0]])
    result = analyze(network)
    assert (result.synchronization_time, result.consensus, result.dimensions) == (2, True, None)
    assert ModeChain(result.model).caution.endswith("mode 2 never follows mode 2.")
    with pytest.raises(InputError, match="mode 2 follows mode 2 is 0"):
        orbit(network, [0, 1], modes=[1, 0, 1])


def test_the_size_of_the_field_does_not_matter_to_two_agents():
    assert analyze(BURSTS.replace(modes=[COPY, HOLD], field=2**89 - 1)).expected_time == 4


def test_rare_links_are_exact_on_both_routes():
    result = analyze(chain_of_agents(up=Fraction(1, 10**9)))
    assert (result.expected_time, result.skipped_checks) == (2 * 10**9, {})


def test_a_link_too_rare_for_enumeration_is_unchecked():
    result = analyze(chain_of_agents(2, up=Fraction(1, 10**30)))
    assert result.expected_time == 10**30
    assert "expected_time" in result.unchecked


def test_past_the_limit_the_verdicts_stand():
    result = analyze(chain_of_agents(5, 1009))
    assert (result.consensus_almost_surely, result.expected_time) == (True, None)
    assert "more than 200,000 pairs" in result.why_not("expected_time")
    assert random_time(result.model, (1, 0, 0, 0, 0), 0, 10).expected == 8


def test_too_many_coupled_equations_leave_the_distribution(monkeypatch):
    monkeypatch.setattr(times, "MAX_COUPLED", 0)
    time = random_time(model_of(chain_of_agents()), (0, 1, 1), 2, 10)
    assert (time.expected, time.probabilities[2]) == (None, Fraction(1, 4))
    assert "solved together" in time.not_computed["expected_time"]
    assert [check.name for check in time.checks] == ["time_distribution"]


def _spoil(owner, name, wrap):
    return owner, name, wrap(getattr(owner, name))


def _chain_with(change):
    def wrap(original):
        def initialize(self, modes, chain, *others):
            change(chain := deepcopy(chain))
            original(self, modes, chain, *others)

        return initialize

    return _spoil(times.AgreementTimes, "__init__", wrap)


_LAWS_BY_THE_WRONG_MODE = _chain_with(lambda chain: chain.law_after.reverse())
_FIRST_MODES_SWAPPED = _chain_with(lambda chain: chain.first_laws.reverse())
_REST_IS_NOT_ASKED = (
    route.SwitchedMaps,
    "_rest_condition",
    property(lambda self: self._agreement_condition),
)
FAULTS = {
    "expected_time": (BURSTS, _LAWS_BY_THE_WRONG_MODE),
    "worst_first_mode": (BURSTS, _FIRST_MODES_SWAPPED),
    "worst_start": (
        chain_of_agents(),
        _spoil(times.AgreementTimes, "_representatives", lambda f: lambda *a: f(*a)[::-1]),
    ),
    "consensus_almost_surely": (
        Network(modes=[[[2, 0], [2, 0]], SWAP], field=3),
        _REST_IS_NOT_ASKED,
    ),
    "trapped_first_mode": (
        STUCK,
        _spoil(route.SwitchedMaps, "trapped_first_mode", lambda _: property(lambda self: 0)),
    ),
    "witness": (
        Network(modes=[SWAP, HOLD], field=2, probabilities=[[0, 1], [1, 0]]),
        (stacked.StackedModes, "loops", lambda self, word: [(0,)]),
    ),
    "synchronizes": (
        BURSTS.replace(probabilities=[[0, 1], [1, 0]]),
        (route, "StackedModes", lambda gf, steps, _: stacked.StackedModes(gf, [steps[1]] * 2, _)),
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_trips_its_check(name, monkeypatch):
    network, fault = FAULTS[name]
    assert name in {check.name for check in analyze(network).checks}
    monkeypatch.setattr(*fault)
    with pytest.raises(CrossCheckError, match=f"\n  {name}: "):
        analyze(network)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("expected_time", _LAWS_BY_THE_WRONG_MODE),
        ("time_distribution", _LAWS_BY_THE_WRONG_MODE),
        ("worst_first_mode", _FIRST_MODES_SWAPPED),
        ("time_distribution", (markov_times, "settled_pairs", lambda table, *_: table == 0)),
    ],
)
def test_a_fault_trips_the_check_of_one_start(name, fault, monkeypatch):
    monkeypatch.setattr(*fault)
    with pytest.raises(CrossCheckError, match=f"\n  {name}: "):
        random_time(model_of(BURSTS), (0, 1), None, 10)
