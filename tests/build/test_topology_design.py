import pickle

import networkx as nx
import numpy as np
import pytest

from gfgraph import CrossCheckError, InputError, LimitError, ReadingWarning
from gfgraph.analysis import topology
from gfgraph.build import topology_design
from gfgraph.build.examples import example
from gfgraph.build.topology_design import design_topology
from gfgraph.core.errors import NoDesignError
from tests.build.exhaustive import all_matrices, digraphs, times_and_lives


@pytest.mark.parametrize(("p", "n", "m"), [(2, 1, 2), (2, 2, 2), (2, 3, 1), (3, 3, 1), (2, 4, 1)])
def test_no_lasting_network_is_faster_and_none_means_none(p, n, m):
    matrices = all_matrices(p, n * m, n * m)
    times, lives = times_and_lives(matrices, p, list(range(m)) * n)
    good = lives & np.isfinite(times)
    used = matrices[good].reshape(-1, n, m, n, m).any(axis=(2, 4))
    for graph in digraphs(n):
        forbidden = (nx.to_numpy_array(graph).T + np.eye(n)) == 0
        possible = times[good][~(used & forbidden).any(axis=(1, 2))]
        if len(possible):
            design = design_topology(graph, field=p, dimension=m)
            assert not (design.analysis.model.links() & forbidden).any()
            time, alive = times_and_lives(design.network.matrix[None], p, list(range(m)) * n)
            assert (time[0], alive[0]) == (possible.min(), True)
            continue
        with pytest.raises(NoDesignError) as refusal:
            design_topology(graph, field=p, dimension=m)
        first, second = map(set, refusal.value.groups)
        assert first and second and not first & second
        for group in (first, second):
            assert all(nx.ancestors(graph, agent) <= group for agent in group)


@pytest.mark.parametrize(
    ("field", "dynamics", "consensus"),
    [(3, [[0, 1], [1, 1]], False), (4, [[2]], False), (5, [[1, 0], [3, 0]], True)],
)
def test_the_agents_follow_the_dynamics(field, dynamics, consensus):
    design = design_topology(nx.cycle_graph(4, nx.DiGraph), field=field, dynamics=dynamics)
    assert np.array_equal(design.analysis.algebra.Q, dynamics)
    assert (design.analysis.synchronization_time, design.analysis.consensus) == (3, consensus)
    assert design.alive and design.gain is None


def test_a_large_ring_takes_half_its_length():
    design = design_topology(nx.cycle_graph(101), field=2**127 - 1)
    assert (design.analysis.method, design.analysis.synchronization_time) == ("algebra", 50)


def test_agents_are_numbered_by_integer_nodes_or_else_by_order():
    numbered = design_topology(nx.DiGraph([(30, 10), (30, 20)]), field=2)
    assert (numbered.nodes, numbered.leader) == ((10, 20, 30), 2)
    named = design_topology(nx.MultiDiGraph([("z", "a"), ("z", "a")]), field=2)
    assert (named.nodes, named.leader) == (("z", "a"), 0)
    assert (numbered.network.names, named.network.names) == (("10", "20", "30"), ("z", "a"))
    assert design_topology(nx.path_graph(2), field=2).network.names is None
    assert design_topology(topology(example("paper-1")), field=2).network.agents == 3


def test_a_chosen_leader_is_fastest_only_at_a_centre():
    path = nx.path_graph("abcde")
    found = [design_topology(path, field=2, leader=leader) for leader in (0, "b", 2)]
    assert [(d.leader, d.analysis.synchronization_time, d.fastest) for d in found] == [
        (0, 4, False),
        (1, 3, False),
        (2, 2, True),
    ]


def test_a_long_path_is_led_from_its_middle():
    design = design_topology(nx.path_graph(1200), field=5)
    assert (design.leader, design.analysis.synchronization_time) == (599, 600)


def test_a_design_that_needs_another_link_is_never_returned(monkeypatch):
    monkeypatch.setattr(
        topology_design, "_breadth_first_tree", lambda wiring, leader: (np.array([0, 0, 0]), 1)
    )
    with pytest.raises(CrossCheckError, match="only the given links"):
        design_topology(nx.path_graph(3), field=3, leader=0)


def test_a_wrong_design_is_never_returned(monkeypatch):
    monkeypatch.setattr(
        topology_design, "_breadth_first_tree", lambda wiring, leader: (np.array([0, 1]), 1)
    )
    with pytest.raises(CrossCheckError, match="no design is given"):
        design_topology(nx.path_graph(2), field=3)


@pytest.mark.parametrize(
    ("graph", "options", "error", "words"),
    [
        (nx.path_graph(2), {"dynamics": [[1, 2], [1, 2]]}, NoDesignError, "nilpotent"),
        (nx.path_graph(2), {"dynamics": [[1]], "dimension": 2}, InputError, "must be 2 x 2"),
        (nx.path_graph(2), {"dynamics": [[1, 2]]}, InputError, "is 1 x 2"),
        (nx.path_graph(2), {"dimension": 10**6}, LimitError, "limit is 5,000"),
        (nx.path_graph(2), {"dynamics": [[1]], "inputs": [[0], [1]]}, InputError, "have 1 row"),
        (nx.path_graph(2), {"leader": 2}, InputError, "from 0 to 1"),
        (nx.path_graph(2), {"leader": True}, InputError, "from 0 to 1"),
        (nx.DiGraph([(0, 1)]), {"leader": 1}, NoDesignError, r"never reaches the agents \{0\}"),
        (nx.path_graph(2), {"average": True, "leader": 0}, InputError, "with `leader`"),
        (nx.path_graph(2), {"average": True, "dimension": 2}, InputError, "with `dimension`"),
        (nx.path_graph(2), {"average": "no"}, InputError, "True or False"),
        (nx.path_graph(301), {"average": True}, LimitError, "up to 256 agents"),
        (nx.DiGraph(), {}, InputError, "no agents"),
        ([(0, 1)], {}, InputError, "NetworkX graph"),
    ],
)
def test_refusals(graph, options, error, words):
    with pytest.raises(error, match=words):
        design_topology(graph, field=3, **options)


@pytest.mark.parametrize("average", [False, True])
def test_the_weights_of_a_graph_get_one_warning_that_a_pickle_keeps(average):
    graph = nx.from_numpy_array(np.array([[0, 1], [2, 0]]), create_using=nx.DiGraph)
    with pytest.warns(ReadingWarning, match="edge from 1 to 0 has the weight 2") as caught:
        design = design_topology(graph, field=3, average=average)
    assert [warning.filename for warning in caught] == [__file__]
    assert [note.code for note in pickle.loads(pickle.dumps(design)).notes] == ["weights_ignored"]


@pytest.mark.filterwarnings("error")
def test_unit_weights_and_foreign_attributes_get_no_warning():
    graph = nx.from_numpy_array(np.ones((2, 2)))
    graph.graph["notes"] = 3
    assert design_topology(graph, field=3).notes == ()


def test_a_design_too_large_to_enumerate_is_checked_before_it_is_given(monkeypatch):
    def fail(routes):
        raise CrossCheckError("stepping finds otherwise")

    monkeypatch.setattr("gfgraph.analysis.result.compare", fail)
    with pytest.raises(CrossCheckError, match="stepping finds otherwise"):
        design_topology(nx.path_graph(60), field=5)
