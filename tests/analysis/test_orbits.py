import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import InputError, LimitError, Network, analyze, orbit
from gfgraph.algebra.linear import rounds
from gfgraph.analysis import predecessors
from gfgraph.build.examples import example
from tests.networks import networks
from tests.oracle import Model


@pytest.mark.parametrize(
    ("name", "expected"), [("paper-1", (4, 3, 4)), ("paper-2", (7, 4, 7)), ("paper-3", (6, 1, 6))]
)
def test_the_papers_starts(name, expected):
    path = orbit(example(name))
    assert (path.depth, path.period, path.synchronized_from) == expected
    assert len(path.states) == path.depth + path.period + 1


@given(networks(), st.data())
@settings(max_examples=120)
def test_an_orbit_agrees_with_stepping(network, data):
    model = Model(network)
    start = data.draw(st.sampled_from(model.states()))
    states = [start]
    while (following := model.step(states[-1])) not in states:
        states.append(following)
    depth = states.index(following)
    period = len(states) - depth
    last_apart = max((t for t, x in enumerate(states) if not model.agrees(x)), default=-1)

    path = orbit(network, start, steps=len(states))
    assert path.states == (*states, following)
    assert (path.depth, path.period) == (depth, period)
    assert path.synchronized_from == (last_apart + 1 if last_apart < depth else None)
    assert path.at(depth // 2) == states[depth // 2]
    assert path.at(2**128) == states[depth + (2**128 - depth) % period]
    before = sorted(x for x in model.states() if model.step(x) == start)
    count, listed = predecessors(network, start, 10**6)
    assert (count, sorted(listed)) == (len(before), before)


@given(networks("linear", "affine", "delayed"))
def test_the_default_start_is_a_witness_or_a_deepest_state(network):
    path, result = orbit(network), analyze(network, method="algebra")
    if result.synchronizes:
        assert (path.depth, path.start_reason) == (result.max_depth, "a deepest state")
    else:
        assert (path.depth, path.synchronized_from) == (0, None)


@given(networks("switched", most_states=100), st.lists(st.just(0) | st.just(-1), max_size=3))
def test_a_switched_orbit_repeats_its_modes(network, picks):
    modes = [pick % len(network.modes) for pick in picks] or None
    path, model = orbit(network, modes=modes, steps=7), Model(network)
    for time in range(7):
        mode = path.modes[time % len(path.modes)]
        assert path.states[time + 1] == model.step(path.states[time], mode)
    tail = [path.at(path.depth + time) for time in range(2 * path.period * len(path.modes) + 1)]
    assert path.period == next(p for p in range(1, len(tail)) if tail[p:] == tail[:-p])
    if modes is None and not analyze(network).synchronizes:
        assert path.synchronized_from is None


def test_a_witness_longer_than_any_sequence_is_followed_and_printed():
    register = np.eye(15, k=1, dtype=int)
    register[-1, [0, 1]] = 1
    network = Network(modes=[register], field=2)
    path = orbit(network)
    assert (len(path.modes), path.depth, path.period) == (32_767, 0, 32_767)
    assert "(32,767 in all)" in str(analyze(network))


def test_the_default_orbit_of_a_large_switched_ring():
    turn = np.roll(np.eye(200, dtype=int), 1, axis=0)
    assert orbit(Network(modes=[turn, turn.T], field=2)).period == 2


def test_the_period_of_the_states_need_not_be_a_multiple_of_the_sequence():
    network = Network(modes=[[[2, 0], [0, 1]], [[2, 0], [0, 3]]], field=7)
    assert orbit(network, [1, 0], modes=[0, 0, 0, 0, 0, 1]).period == 3
    assert orbit(network, [1, 1], modes=[0, 0, 0, 0, 0, 1]).period == 36


def test_a_limit_on_sequences_stops_nobody_who_gave_none(monkeypatch):
    monkeypatch.setattr(rounds, "MAX_PHASES", 1)
    network = Network(modes=[[[0, 1], [0, 0]], [[0, 0], [1, 0]]], field=3)
    assert analyze(network, method="algebra").witness.modes in ((0, 1), (1, 0))


def test_entries_near_the_word_size():
    prime = 2**31 - 1
    assert orbit(Network([[-1] * 3] * 3, field=prime), [-1] * 3).at(1) == (3, 3, 3)


def test_an_orbit_too_long_to_list_has_its_period():
    matrix = np.eye(127, k=1, dtype=int)
    matrix[-1, [0, 1]] = 1
    path = orbit(Network(matrix, field=2))
    assert (path.period, len(path.states)) == (2**127 - 1, 101)
    assert path.at(2**127 + 4) == path.states[5]


def test_a_start_of_n_entries_is_a_constant_history():
    network = Network([[0, 1], [1, 0]], field=3, delays=[[0, 2], [0, 0]], initial=[1, 2])
    assert orbit(network).states[0] == (1, 2, 1, 2, 1, 2)


def test_bad_requests():
    network = example("small-sync")
    with pytest.raises(InputError, match="length 2"):
        orbit(network, [1, 2])
    with pytest.raises(InputError, match="arbitrary switching"):
        orbit(network, modes=[0])
    with pytest.raises(LimitError, match="--at"):
        orbit(network, steps=2**128)


def test_predecessors_are_refused_under_arbitrary_switching():
    with pytest.raises(InputError, match="no algebra gives the predecessors"):
        predecessors(Network(modes=[[[1]], [[0]]], field=2), [0], 5)


def test_a_bare_integer_is_a_state_of_one_variable():
    rule = Network(rules=["x = x^2 + 1"], field=11)
    assert orbit(rule, 2, steps=2).states == ((2,), (5,), (4,))
    assert orbit(rule, 13).start_reason == orbit(rule, [13]).start_reason
    assert orbit(rule, 0, to=5).steps == orbit(Network([[2]], field=11), 1, to=8).steps == 3
