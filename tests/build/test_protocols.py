import itertools
import pickle
import pickletools

import networkx as nx
import numpy as np
import pytest

from gfgraph import CrossCheckError, Design, NoDesignError, design_topology
from gfgraph.build import topology_design
from tests.build.exhaustive import all_matrices, allowed_links, digraphs, times_and_lives

DOUBLE_INTEGRATOR = {"dynamics": [[1, 1], [0, 1]], "inputs": [[0], [1]]}


def closed_loops(p, F, B, gains, weights):
    """I ⊗ F - L ⊗ B K, for each table of weights and then each gain."""
    n = weights.shape[1]
    laplacians = weights.sum(axis=2)[:, :, None] * np.eye(n, dtype=int) - weights
    coupled = np.einsum("wij,kab->wkiajb", laplacians, B @ gains)
    return (np.kron(np.eye(n, dtype=int), F) - coupled.reshape(-1, n * len(F), n * len(F))) % p


@pytest.mark.parametrize(
    ("p", "n", "m", "width"),
    [
        (2, 1, 2, 1),
        (2, 2, 2, 1),
        (3, 3, 1, 1),
        pytest.param(2, 2, 2, 2, marks=pytest.mark.slow),
        pytest.param(2, 3, 2, 1, marks=pytest.mark.slow),
        pytest.param(3, 2, 2, 1, marks=pytest.mark.slow),
    ],
)
def test_a_protocol_exists_exactly_when_some_weights_and_gain_work(p, n, m, width):
    tables = all_matrices(p, n, n)
    tables = tables[~tables[:, range(n), range(n)].any(axis=1)]
    gains, graphs, seen = all_matrices(p, width, m), list(digraphs(n)), set()
    for F, B in itertools.product(all_matrices(p, m, m), all_matrices(p, m, width)):
        times, lives = times_and_lives(closed_loops(p, F, B, gains, tables), p, [*range(m)] * n)
        best = np.where(lives, times, np.inf).reshape(len(tables), -1).min(axis=1)
        for graph, leader in itertools.product(graphs, (None, n - 1)):
            allowed = allowed_links(graph)
            if leader is not None:
                allowed[leader] = False  # a leader listens to nobody
            least = best[~tables[:, ~allowed].any(axis=1)].min()
            seen.add(least < np.inf)
            try:
                design = design_topology(graph, field=p, dynamics=F, inputs=B, leader=leader)
            except NoDesignError:
                assert least == np.inf
                continue
            weights, time = np.array([design.weights]), design.analysis.synchronization_time
            (loop,) = closed_loops(p, F, B, np.array([design.gain]), weights)
            assert np.array_equal(loop, design.network.matrix) and not weights[0, ~allowed].any()
            assert times_and_lives(loop[None], p, [*range(m)] * n) == (time, True)
            assert time == least or not design.fastest
    assert seen == {False, True}


def test_a_mode_out_of_reach_matters_unless_it_dies_out():
    options = {"field": 3, "inputs": [[0], [0], [1]]}
    with pytest.raises(NoDesignError, match=r"factor λ\^2 \+ 1"):
        design_topology(nx.path_graph(2), dynamics=[[0, 1, 0], [2, 0, 0], [0, 1, 1]], **options)
    dying = [[0, 1, 0], [0, 0, 0], [1, 1, 1]]
    assert design_topology(nx.path_graph(2), dynamics=dying, **options).analysis.consensus


@pytest.mark.parametrize(("field", "agents"), [(9, 5), (2**127 - 1, 5), (5, 150)])
def test_double_integrators_take_two_steps_a_link(field, agents):
    design = design_topology(nx.path_graph(agents), field=field, leader=0, **DOUBLE_INTEGRATOR)
    assert (design.gain, design.analysis.synchronization_time) == (((1, 2),), 2 * agents - 2)


def test_a_wrong_gain_is_never_returned(monkeypatch):
    monkeypatch.setattr(topology_design, "deadbeat_gain", lambda gf, *_: (gf.array([[1, 1]]), 2))
    with pytest.raises(CrossCheckError, match="no design is given"):
        design_topology(nx.path_graph(3), field=5, **DOUBLE_INTEGRATOR)


def test_a_pickle_names_no_private_module_and_an_old_one_gets_defaults():
    design = design_topology(nx.path_graph(3), field=5, **DOUBLE_INTEGRATOR)
    data = pickle.dumps(design)
    assert not [word for _, word, _ in pickletools.genops(data) if "gfgraph." in str(word)]
    copy = pickle.loads(data)
    assert (copy.network, copy.weights, copy.fastest) == (design.network, design.weights, False)
    old = object.__new__(Design)
    old.__setstate__({key: vars(design)[key] for key in Design.__match_args__[:6]})
    assert (old.gain, old.weights, old.inputs) == (design.gain, None, None)
