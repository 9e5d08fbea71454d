import networkx as nx
import pytest
from hypothesis import given, settings

from gfgraph.graph import UnionGraph, transition_graph
from gfgraph.models.network import Network
from tests.networks import networks
from tests.oracle import Model, switched_findings


@settings(max_examples=100)
@given(networks("switched", most_states=130))
def test_findings_match_networkx(network):
    graph, expected = transition_graph(network), switched_findings(network)
    assert isinstance(graph, UnionGraph)
    assert {name: getattr(graph, name) for name in expected} == expected
    assert (graph.witness is None) == graph.synchronizes
    if graph.witness is not None:
        model, state = Model(network), graph.witness.state
        assert graph.witness.modes
        assert not model.agrees(state)
        for mode in graph.witness.modes:
            state = model.step(state, mode)
        assert state == graph.witness.state


@settings(max_examples=100)
@given(networks("switched", most_states=130))
def test_rest_and_traps_match_networkx(network):
    graph, model = transition_graph(network), Model(network)
    plain = model.graph()
    at_rest = nx.number_strongly_connected_components(plain) == len(plain)
    assert graph.consensus == (graph.synchronizes and at_rest)
    assert (graph.restless_witness is None) == (at_rest or not graph.synchronizes)
    if graph.restless_witness is not None:
        path = [graph.restless_witness.state]
        for mode in graph.restless_witness.modes:
            path.append(model.step(path[-1], mode))
        assert path[1] != path[0] == path[-1]

    def leading_to(states):
        return {x for layer in nx.bfs_layers(plain.reverse(), list(states)) for x in layer}

    staying = set(plain) - leading_to(x for x in plain if not model.agrees(x))
    trapped = set(plain) - leading_to(staying)
    assert graph.trapped_state in (trapped or {None})
    assert all(graph._is_trapped(x) == (x in trapped) for x in list(plain)[:8])


@settings(max_examples=30)
@given(networks("switched", most_states=130))
def test_each_edge_names_its_modes(network):
    model, expected = Model(network), {}
    for state in model.states():
        for mode in range(len(network.modes)):
            edge = (state, model.step(state, mode))
            expected[edge] = (*expected.get(edge, ()), mode)
    digraph = transition_graph(network).to_networkx()
    assert {(x, y): modes for x, y, modes in digraph.edges(data="modes")} == expected


@pytest.mark.parametrize(
    ("modes", "verdicts"),
    [
        ([[[1, 0], [1, 0]], [[0, 1], [0, 1]]], (True, True, True)),
        ([[[0, 1], [0, 0]], [[0, 0], [1, 0]]], (False, False, True)),
        ([[[1, 0], [0, 1]], [[0, 1], [1, 0]]], (False, False, False)),
    ],
)
def test_the_notions_differ(modes, verdicts):
    graph = transition_graph(Network(modes=modes, field=2))
    found = graph.synchronizes_with_deadline, graph.synchronizes, graph.synchronizes_almost_surely
    assert found == verdicts
