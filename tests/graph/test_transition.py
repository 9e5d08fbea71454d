import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

from gfgraph.build.examples import example
from gfgraph.core.errors import InputError, LimitError
from gfgraph.graph import base, functional, transition_graph
from gfgraph.models.finite_map import FiniteMap
from gfgraph.models.network import Network
from tests.networks import networks
from tests.oracle import Model, map_findings


@pytest.mark.parametrize("worth_shrinking", [2, 2048])
@settings(max_examples=75)
@given(networks())
def test_findings_match_networkx(worth_shrinking, network):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(functional, "_WORTH_SHRINKING", worth_shrinking)
        graph, expected = transition_graph(network), map_findings(network)
        assert {name: getattr(graph, name) for name in expected} == expected
    assert (graph.witness is None) == graph.synchronizes
    if graph.witness is not None:
        assert graph.witness.state in graph.cycle_set
        assert not Model(network).agrees(graph.witness.state)


@settings(max_examples=60)
@given(networks(most_states=130))
def test_the_digraph_has_the_edges_and_attributes_of_the_definitions(network):
    graph, model = transition_graph(network), Model(network)
    digraph, expected = graph.to_networkx(), model.graph()
    assert list(digraph) == model.states() == [graph.state_at(i) for i in range(graph.size)]
    assert set(digraph.edges) == set(expected.edges)
    for index, (state, data) in enumerate(digraph.nodes(data=True)):
        orbit = list(nx.dfs_preorder_nodes(expected, state))
        depth = orbit.index(model.step(orbit[-1]))
        assert graph.index_of(state) == index
        assert data == {
            "depth": depth,
            "cyclic": depth == 0,
            "in_sync_set": model.agrees(state),
            "stays_synchronized": all(map(model.agrees, orbit)),
            "basin": graph.index_of(min(orbit[depth:])),
        }
        assert {type(value) for value in (*state, *data.values())} == {int, bool}


@pytest.mark.parametrize("radius", [0, 1, 2, 10**9])
def test_a_neighbourhood_runs_both_ways(radius):
    graph = transition_graph(example("small-sync"))
    whole, part = graph.to_networkx(), graph.to_networkx(around=[(1, 0, 0, 2), 5], radius=radius)
    near = [nx.ego_graph(whole, x, radius, undirected=True) for x in [(1, 0, 0, 2), (0, 0, 1, 2)]]
    assert nx.utils.graphs_equal(part, nx.DiGraph(whole.subgraph([*near[0], *near[1]])))


def test_a_basin_is_a_component():
    graph = transition_graph(example("small-apart"))
    expected = nx.node_connected_component(graph.to_networkx().to_undirected(), (1, 2, 2))
    assert set(graph.to_networkx(basin=(1, 2, 2))) == set(graph.to_networkx(basin=17)) == expected
    assert len(expected) < graph.size


@pytest.mark.parametrize("part", [{}, {"basin": 0}, {"around": [0], "radius": 2}])
def test_too_many_nodes_are_refused(monkeypatch, part):
    monkeypatch.setattr(base, "MAX_NETWORKX_NODES", 10)
    with pytest.raises(LimitError, match="limited to 10 nodes"):
        transition_graph(example("paper-1")).to_networkx(**part)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda g: g.state_at(27), "less than 27"),
        (lambda g: g.index_of((1, 2)), "length 2"),
        (lambda g: g.is_cyclic([-1]), "between 0 and 26"),
        (lambda g: g.stays([27]), "between 0 and 26"),
        (lambda g: g.stays([0.5]), "integers"),
        (lambda g: g.follow(0, -1), "steps"),
        (lambda g: g.to_networkx(basin=0, around=[0]), "not both"),
        (lambda g: g.to_networkx(around=3), "list of states"),
        (lambda g: g.to_networkx(around=[3], radius=-1), "radius"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call(transition_graph(example("small-apart")))


def test_the_cycle_set_is_a_set_and_the_arrays_are_read_only():
    graph = transition_graph(Network([[0, 1], [0, 1]], field=2))
    assert graph.cycle_set == {(0, 0), (1, 1)}
    assert graph.cycle_set & {(1, 1), (0, 1)} == {(1, 1)}
    assert not any(x in graph.cycle_set for x in [(0, 1), (0, 3), (0,), 0, "00", (0.5, 0)])
    for name in ("successor", "depth", "basin", "in_sync_set", "stays_synchronized"):
        assert not getattr(graph, name).flags.writeable


def test_following_for_very_long():
    graph = transition_graph(Network([[1, 0], [0, 0]], field=101, offset=[1, 0]))
    assert graph.state_at(graph.follow(7, 10**30)) == (10**30 % 101, 0)
    assert graph.follow(7, 0) == 7


def test_the_papers_third_example_needs_no_heavy_library():
    program = (
        "import sys; from gfgraph.build.examples import example;"
        "from gfgraph.graph import transition_graph; g = transition_graph(example('paper-3'));"
        "print(g.consensus, g.synchronization_time, sum(g.depths), len(g.trees.roots),"
        "{'numba', 'galois', 'scipy', 'networkx'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    matrix = example("paper-3").matrix
    powers = [np.linalg.matrix_power(matrix, t) % 5 for t in range(10)]
    time = next(t for t, a in enumerate(powers) if (a == np.tile(a[:3], (3, 1))).all())
    assert output == f"True {time} 1953125 1 set()\n"


def test_predecessors_and_the_states_without_any():
    graph = transition_graph(Network(rules=["x = x^2 + 1"], field=7))
    assert [graph.predecessors([x]) for x in (1, 2, 4)] == [((0,),), ((1,), (6,)), ()]
    assert (graph.predecessors(2), graph.garden_of_eden) == (((1,), (6,)), 3)


def test_an_integer_is_a_label_where_the_states_have_labels():
    graph = transition_graph(FiniteMap.from_table({5: 0, 0: 5, 1: 5, 7: 7}))
    assert graph.predecessors(0) == ((graph.index_of(5),),)
    assert len(graph.to_networkx(basin=7)) == 1


def test_indices_may_come_from_any_iterable_of_integers():
    graph = transition_graph(Network([[0]], field=3))
    assert graph.is_cyclic(iter([0, 1])).tolist() == [True, False]
    assert graph.is_cyclic({0}).tolist() == [True]
    with pytest.raises(InputError, match="must be integers"):
        graph.is_cyclic([[0], [1, 2]])
