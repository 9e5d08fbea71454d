"""`orbit` with a target, against a search of all states."""

import pickle
import random

import networkx as nx
import numpy as np
import pytest

from gfgraph import CrossCheckError, FiniteMap, InputError, Network, orbit
from gfgraph.algebra import steering
from gfgraph.analysis import steering as answers
from tests import oracle
from tests.analysis.test_control import TWINS, UNLIKE, after, input_graph, with_inputs_and_outputs
from tests.networks import MAP_KINDS, structured_network

PRIME = 2**31 - 1
MODES = [[[0, 1], [1, 0]], [[2, 0], [0, 1]]]


def check_way(network, graph, chance):
    model, start = oracle.Model(network), chance.choice(list(graph))
    distances = nx.single_source_shortest_path_length(graph, start)
    for target in (chance.choice(list(graph)), chance.choice([*distances]), [*distances][-1]):
        way = orbit(network, start, to=target)
        assert (way.steps, way.reached) == (distances.get(target), target in distances)
        assert (way.states[0], len(way.states)) == (start, 1 + (way.steps or 0))
        assert way.states[-1] == target or not way.reached
        if network.inputs is not None and way.reached:
            state = start
            for u in way.inputs:
                push = model.gf.apply(network.inputs.tolist(), u)
                state = tuple(map(model.gf.add, model.step(state), push))
            assert (state, len(way.inputs), way.skipped_checks) == (target, way.steps, {})
    return way.steps


@pytest.mark.parametrize("count", [50, pytest.param(2000, marks=pytest.mark.slow)])
def test_the_steps_are_those_of_a_shortest_path(count):
    kinds, beyond_n = (*MAP_KINDS, "combined"), 0
    for seed in range(count):
        network, chance = with_inputs_and_outputs(seed), random.Random(seed)
        beyond_n += check_way(network, input_graph(network), chance) > network.total_dimension
        free = structured_network(seed, kinds[seed % len(kinds)], most_states=130)
        check_way(free, oracle.Model(free).graph(), chance)
    assert beyond_n


def test_three_inputs_steer_zero_to_a_state_that_twins_cannot_reach():
    assert orbit(UNLIKE, [0, 0, 0], to=[0, 1, 2]).inputs == ((1,), (2,), (0,))
    never = orbit(TWINS, [0, 0, 0], to=[0, 1, 2])
    assert (never.reached, never.steps, never.inputs) == (False, None, None)
    assert orbit(TWINS, [0, 1, 2], to=[0, 1, 2]).inputs == ()


@pytest.mark.parametrize("steps", [2, 3, 4, 5, 6, 7, 8, 9, 500])
def test_the_part_that_no_input_reaches_comes_round_by_itself(steps):
    network = Network([[1, 1], [0, 7]], field=PRIME, inputs=[[1], [0]])
    way = orbit(network, [0, 1], to=[5, pow(7, steps, PRIME)])
    assert (way.steps, set(way.inputs[:-1])) == (steps, {(0,)})
    assert ([check.name for check in way.checks], [*way.skipped_checks]) == (["replay"], ["steps"])


def test_a_long_wait_is_found_or_left_undecided(monkeypatch):
    network, target = Network([[3]], field=7_340_033), [pow(3, 5 * 10**6, 7_340_033)]
    monkeypatch.setattr(answers, "quick_steps", lambda model: 10)
    way = orbit(network, [1], to=[pow(3, 300_000, 7_340_033)], budget=0)
    assert (way.steps, way.states, [*way.skipped_checks]) == (300_000, ((1,),), ["steps"])
    way = orbit(network, [1], to=target, budget=0)
    assert (way.reached, way.steps, "--budget" in way.not_computed["steps"]) == (None, None, True)


def test_inputs_that_were_not_replayed_are_not_given(monkeypatch):
    monkeypatch.setattr(answers, "quick_steps", lambda model: 10)
    network = Network([[1, 1], [0, 7]], field=PRIME, inputs=[[1], [0]])
    way = orbit(network, [0, 1], to=[5, pow(7, 500, PRIME)], budget=0)
    assert (way.reached, way.inputs) == (None, None)
    assert "500 steps" in way.not_computed["steps"]


def test_a_long_chain_is_filled_from_its_head():
    size, target = 120, [i % 5 for i in range(120)]
    chain = Network(np.eye(size, k=-1, dtype=int), field=5, inputs=np.eye(size, 1, dtype=int))
    assert orbit(chain, [0] * size, to=target).inputs == tuple((u,) for u in target[::-1])


def test_a_target_without_a_phase_or_history_matches_any():
    periodic = Network(modes=MODES, switching=[0, 1], field=3)
    assert orbit(periodic, [1, 0], to=[0, 1]).steps == 1
    assert orbit(periodic, [1, 0], to=[0, 0, 1]).steps == 2
    delayed = Network([[2]], field=5, delays=[[1]])
    assert [orbit(delayed, [1], to=target).steps for target in ([2], [2, 2])] == [1, 2]


def test_rules_tables_and_chosen_modes_are_followed():
    assert orbit(Network(rules=["x = x^2 + 1"], field=17), [0], to=[9]).steps == 4
    assert orbit(FiniteMap.from_table([1, 2, 1, 0]), [0], to=[3]).reached is False
    way = orbit(Network(modes=MODES, field=3), [1, 0], to=[0, 2], modes=[1, 0])
    assert way.states == ((1, 0), (2, 0), (0, 2))


@pytest.mark.parametrize(
    ("network", "arguments", "message"),
    [
        (TWINS, {}, "needs a start"),
        (TWINS, {"start": [0, 0, 0], "steps": 2}, "leave out --steps"),
        (TWINS.replace(offset=[1, 0, 0]), {"start": [0, 0, 0]}, "not to a system with `offset`"),
        (Network(modes=MODES, field=3), {"start": [0, 0]}, "--modes"),
        (Network(MODES[0], field=3), {"start": [0, 0]}, "the target"),
    ],
)
def test_what_cannot_be_answered_is_refused(network, arguments, message):
    with pytest.raises(InputError, match=message):
        orbit(network, to=[0, 1, 2], **arguments)


def test_the_answer_survives_a_pickle():
    way = orbit(UNLIKE, [0, 0, 0], to=[0, 1, 2])
    assert pickle.loads(pickle.dumps(way)) == way


@pytest.mark.parametrize(
    ("network", "target", "fault", "check"),
    [
        (UNLIKE, [0, 1, 2], after(steering, "solve", lambda u: u[::-1]), "replay"),
        (UNLIKE, [1, 0, 0], after(steering, "solve", lambda u: u[::-1]), "steps"),
        (Network([[2]], field=11), [3], after(steering, "_meeting_time", lambda t: None), "steps"),
    ],
)
def test_a_fault_is_caught(network, target, fault, check, monkeypatch):
    start = [0, 0, 0] if network is UNLIKE else [1]
    assert orbit(network, start, to=target).reached
    monkeypatch.setattr(*fault)
    with pytest.raises(CrossCheckError, match=check):
        orbit(network, start, to=target)
