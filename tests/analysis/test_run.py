import pickle
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import InputError, LimitError, Network, analyze, orbit, topology
from gfgraph.build.examples import example
from tests.networks import MAP_KINDS, networks, structured_network
from tests.oracle import Model, map_findings, switched_findings

PAPER = {
    "paper-1": (False, 4, {1: 1, 3: 8}, 25, 5, (1, 1, 1, 0, 0, 0, 0), ((1, 0), (0, 1))),
    "paper-2": (False, 7, {1: 1, 4: 2}, 9, 3, (1, 0, 1, *[0] * 7), ((1, 0, 1), (0, 1, 1))),
    "paper-3": (True, 7, {1: 25}, 25, 5, (1, 3, 1, *[0] * 7), ((1, 4, 0), (0, 0, 1))),
}


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_examples(name):
    consensus, time, cycles, cyclic, q, polynomial, basis = PAPER[name]
    result = analyze(example(name))
    assert (result.method, result.skipped_checks, result.not_computed) == ("both", {}, {})
    assert (result.synchronizes, result.consensus) == (True, consensus)
    assert (result.synchronization_time, result.cycles) == (time, cycles)
    assert result.depths == (cyclic, *(cyclic * (q - 1) * q**k for k in range(time)))
    algebra = result.algebra
    assert (algebra.characteristic_polynomial, algebra.W1) == (polynomial, basis)
    assert algebra.theorem1 is (True if name == "paper-1" else None)
    columns = np.array(algebra.W1).T
    assert not ((algebra.block_row_sums[0] @ columns - columns @ algebra.Q) % q).any()


@pytest.mark.parametrize("kind", [*MAP_KINDS, "combined"])
@given(data=st.data())
@settings(max_examples=35)
def test_each_route_and_both_agree_with_the_definitions(kind, data):
    network = data.draw(networks(kind))
    expected = map_findings(network)
    for method in ("both", "graph", "algebra"):
        result = analyze(network, method=method)
        assert {name: getattr(result, name) for name in expected} == expected
        assert (result.witness is None) == result.synchronizes
        if result.witness:
            assert not Model(network).agrees(result.witness.state)


@given(networks("switched", "combined switched", most_states=100))
@settings(max_examples=80)
def test_the_three_notions_of_switching_agree_with_the_definitions(network):
    expected, model = switched_findings(network), Model(network)
    for method in ("both", "graph", "algebra"):
        result = analyze(network, method=method)
        for name, value in expected.items():
            assert getattr(result, name) == value
        if result.synchronizes is False:
            state = result.witness.state
            for mode in result.witness.modes:
                state = model.step(state, mode)
            assert state == result.witness.state
            assert result.witness.modes
            assert not model.agrees(state)
    for modes in (None, *([mode] for mode in range(len(network.modes)))):
        path = orbit(network, modes=modes, steps=1)
        assert path.states[1] == model.step(path.states[0], path.modes[0])
    assert str(result)


def test_the_generators_often_give_the_hard_cases():
    seen = Counter()
    for seed in range(200):
        result = analyze(structured_network(seed), method="algebra")
        algebra = result.algebra
        seen["alive in S"] += result.synchronizes and result.cyclic_dimension > 0
        seen["S not invariant"] += result.synchronizes and not algebra.sync_set_invariant
        seen["mixed blocks"] += len(result.trees.roots[0][0]) > 1
        seen["repeated factors"] += any(e > 1 for _, e in algebra.factor(algebra.f_A))
        seen["apart"] += not result.synchronizes
    assert min(seen.values()) >= 20, seen


def test_a_network_that_dies_out_reaches_a_trivial_consensus():
    result = analyze(Network([[0, 1], [0, 0]], field=2))
    assert (result.consensus, result.algebra.d, result.consensus_value.trivial) == (True, 0, True)


def test_a_state_is_a_column():
    assert analyze(Network([[0, 1], [0, 1]], field=2)).consensus
    assert not analyze(Network([[0, 0], [1, 1]], field=2)).synchronizes


def test_periodic_switching_is_judged_at_every_phase():
    oscillating = analyze(Network(modes=[[[2, 0], [2, 0]]], switching=[0, 0], field=3))
    assert (oscillating.synchronizes, oscillating.consensus) == (True, False)
    modes = [[[1, 0], [0, 0]], [[1, 0], [1, 0]]]
    assert analyze(Network(modes=modes, switching=[0, 1], field=2)).witness.state == (1, 1, 0)


def test_what_the_algebra_cannot_decide_is_none_with_the_reason(monkeypatch):
    monkeypatch.setattr("gfgraph.algebra.switching.search_budget.MAX_SUBSPACES", 0)
    network = Network(modes=[[[1, 0], [1, 0]], [[0, 0], [1, 0]]], field=2)
    assert analyze(network).synchronizes is True
    result = analyze(network, method="algebra")
    assert (result.synchronizes, result.synchronizes_with_deadline) == (None, False)
    assert "partial maps" in result.not_computed["synchronizes"]


def test_auto_says_when_it_did_not_enumerate_and_both_refuses():
    for network, memory in (
        (Network(np.eye(25, dtype=int), field=2), None),
        (example("paper-3"), 9),
    ):
        result = analyze(network, max_memory=memory)
        assert (result.method, result.checks[0].name) == ("algebra", "certificate")
        assert "algebra_alone" in [note.code for note in result.notes]
    with pytest.raises(LimitError, match="--method algebra"):
        analyze(example("paper-3"), method="both", max_memory=9)


@pytest.mark.parametrize("options", [{"method": "fast"}, {"budget": -1}, {"budget": float("nan")}])
def test_bad_options(options):
    with pytest.raises(InputError):
        analyze(example("small-sync"), **options)


def test_a_result_cannot_change():
    result = analyze(example("small-sync"))
    with pytest.raises(AttributeError):
        result.synchronizes = False
    with pytest.raises(TypeError):
        result.cycles[1] = 7


@given(networks(*MAP_KINDS, "switched"), st.sampled_from(["both", "graph", "algebra"]))
@settings(max_examples=40)
def test_results_can_be_sent_to_another_process(network, method):
    for result in (analyze(network, method=method), orbit(network)):
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()


def test_factor_reads_its_polynomial_in_the_field():
    assert analyze(Network([[1]], field=5)).algebra.factor("x^2 - 1") == (((1, 1), 1), ((1, 4), 1))
    with pytest.raises(InputError, match="not an element"):
        analyze(Network([[1]], field=4)).algebra.factor((1, 0, -1))
    with pytest.raises(InputError, match="is zero"):
        analyze(Network([[1]], field=5)).algebra.factor("5x")


@pytest.mark.parametrize("function", [analyze, orbit, topology])
def test_a_bare_matrix_is_not_taken_for_a_network(function):
    with pytest.raises(InputError, match="expected a Network"):
        function([[1]])


def test_the_verdict_says_what_was_asked():
    clustered = Network([[1, 0], [0, 2]], field=3, clusters=[[0], [1]])
    assert analyze(clustered).verdict == "synchronizes in each cluster"
    switched = Network(modes=[[[0, 1], [0, 0]], [[0, 0], [1, 0]]], field=2)
    assert analyze(switched).verdict == "may fail to synchronize"


@pytest.mark.parametrize("method", ["both", "algebra"])
def test_the_period_the_rank_and_the_minimal_polynomial(method):
    jordan = [[2, 1, 0, 0, 0], [0, 2, 0, 0, 0], [0, 0, 2, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0]]
    result = analyze(Network(jordan, field=3), method=method)
    assert (result.period, result.algebra.rank) == (6, 3)
    assert result.algebra.minimal_polynomial == (1, 2, 1, 0)  # λ (λ - 2)^2
    assert analyze(Network([[2, 1], [1, 1]], field=7), method=method).period == 8


def test_the_period_needs_no_list_of_lengths(monkeypatch):
    network = Network(np.diag([2, 3, 10, 1]), field=11, offset=[0, 0, 0, 1])
    monkeypatch.setattr("gfgraph.algebra.cycles.census.MAX_LENGTHS", 2)
    result = analyze(network, method="algebra")
    assert (result.cycles, result.period) == (None, 110)


def test_a_misspelt_name_is_refused():
    with pytest.raises(InputError, match="no value named 'cycels'"):
        analyze(example("small-sync")).why_not("cycels")
