import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from gfgraph import Network, analyze, topology
from gfgraph.analysis import Topology


@given(st.integers(1, 14), st.integers(0, 2**32))
def test_roots_and_radius_agree_with_networkx(agents, seed):
    matrix = np.random.default_rng(seed).random((agents, agents)) < 2 / agents
    found = topology(Network(matrix.astype(int), field=2))
    assert set(found.graph.edges) == {(j, i) for i, j in np.argwhere(matrix)}
    distances = dict(nx.all_pairs_shortest_path_length(found.graph))
    reach = {root: max(to.values()) for root, to in distances.items() if len(to) == agents}
    assert (found.roots, found.radius) == (tuple(reach), min(reach.values(), default=None))
    searched = Topology(matrix)
    searched._is_sparse = True  # as for thousands of agents
    assert (searched.roots, searched.radius) == (found.roots, found.radius)
    if reach:
        assert found._centre[0] == searched._centre[0] == min(reach, key=reach.get)


def test_a_topology_without_a_root_is_reported():
    result = analyze(Network([[1, 0, 0], [0, 1, 0], [1, 1, 0]], field=3, agents=3))
    assert [note.code for note in result.notes] == ["no_root"]
    assert "only by dying out" in str(result)


def test_only_the_modes_in_use_count():
    modes = [[[1, 0], [1, 0]], [[0, 1], [0, 1]]]
    assert topology(Network(modes=modes, field=2)).roots == (0, 1)
    assert topology(Network(modes=modes, field=2, switching=[1])).roots == (1,)
