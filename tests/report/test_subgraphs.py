"""What the explorer holds, against the definitions."""

from collections import Counter
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph.analysis import orbit
from gfgraph.report import subgraphs
from gfgraph.report.explorer import explorer_html
from tests.networks import networks
from tests.oracle import Model
from tests.report.cases import CASES


def depth_of(model, state):
    visited = []
    while state not in visited:
        visited.append(state)
        state = model.step(state)
    return visited.index(state)


@settings(max_examples=40)
@given(networks(), st.sampled_from([0, subgraphs.MAX_WHOLE]), st.sampled_from([8, 30]))
def test_steps_depths_and_hidden_counts_are_true(network, most_whole, room):
    model, path = Model(network), orbit(network)
    with mock.patch.multiple(subgraphs, MAX_WHOLE=most_whole, MAX_PART=room):
        part = subgraphs.subgraph_around(path)
        assert 'id="data"' in explorer_html(path)
    assert path.at(0) in part.successors
    assert len(part.successors) == len(model.states()) if most_whole else len(part.depths) <= room
    for state, (target,) in part.successors.items():
        assert state in part.skips if target is None else target == model.step(state)
        assert part.depths[state] == depth_of(model, state)
        assert (state in part.cyclic) == (part.depths[state] == 0)
    unseen = Counter(model.step(state) for state in model.states() if state not in part.successors)
    assert all(count in (None, unseen[state]) for state, count in part.hidden.items())
    assert all(model.step(state) not in part.successors for state in part.skips)


@settings(max_examples=30)
@given(networks("switched", most_states=100), st.sampled_from([0, 2_000]))
def test_each_mode_steps_as_its_matrix_does(network, most_edges):
    model, path = Model(network), orbit(network)
    with mock.patch.multiple(
        subgraphs, MAX_WHOLE_UNION_EDGES=most_edges, MAX_UNION_EDGES_IN_PART=16
    ):
        part = subgraphs.subgraph_around(path)
        assert 'id="data"' in explorer_html(path)
    assert part.layout_map.keys() == part.successors.keys()
    for state, targets in part.successors.items():
        steps = [model.step(state, mode) for mode in range(len(network.modes))]
        assert list(targets) == [step if step in part.successors else None for step in steps]


def test_a_long_way_to_the_cycle_is_cut_and_keeps_its_depths():
    path = orbit(CASES["deep"])
    part = subgraphs.subgraph_around(path)
    assert part.skips == {path.at(19): path.at(129)}
    assert [part.depths[path.at(time)] for time in (0, 19, 129)] == [129, 110, 0]


@pytest.mark.parametrize("name", ["paper-3", "sixty", "deep", "huge-prime", "switched-large"])
def test_a_large_network_takes_little_room(name):
    assert len(explorer_html(orbit(CASES[name], budget=0))) < 200_000
