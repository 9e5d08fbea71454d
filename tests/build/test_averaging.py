import galois
import networkx as nx
import numpy as np
import pytest

from gfgraph import CrossCheckError, LimitError, NoDesignError, design_topology
from gfgraph.build import averaging, topology_design
from gfgraph.core.numbers.field import make_field
from tests.build.exhaustive import all_matrices, allowed_links, digraphs


def all_averages(q, n):
    """Every A whose rows add up to 1 and that has n A^n = 1 1ᵀ."""
    field = galois.GF(q, compile="python-calculate")
    elements = field.elements
    plus, minus, times = (
        np.array(way.outer(elements, elements)) for way in (np.add, np.subtract, np.multiply)
    )
    free = all_matrices(q, n, n - 1) if n > 1 else np.zeros((1, 1, 0), int)
    last = np.ones(free.shape[:2], int)
    for column in range(n - 1):
        last = minus[last, free[..., column]]
    matrices = power = np.concatenate([free, last[..., None]], axis=2).astype(np.uint8)
    for _ in range(n - 1):
        terms, power = times[power[..., None], matrices[:, None]], 0
        for inner in range(n):
            power = plus[power, terms[:, :, inner]]
    return matrices[(times[n % field.characteristic, power] == 1).all(axis=(1, 2))]


@pytest.mark.parametrize(
    ("q", "n"),
    [
        (2, 1),
        (2, 2),
        (3, 2),
        (9, 2),
        (2, 3),
        (3, 3),
        (4, 3),
        (5, 3),
        (7, 3),
        pytest.param(3, 4, marks=pytest.mark.slow),
    ],
)
def test_an_average_exists_exactly_when_some_matrix_reaches_it(q, n, monkeypatch):
    monkeypatch.setattr(averaging, "_MAX_SUGGESTED_PRIME", 0)
    monkeypatch.setattr(averaging, "_BATCH_ENTRIES", 100)
    averages = all_averages(q, n)
    for graph in digraphs(n):
        possible = averages[~averages[:, ~allowed_links(graph)].any(axis=1)]
        if len(possible):
            design = design_topology(graph, field=q, average=True, budget=600)
            assert design.network.matrix.tolist() in possible.tolist()
        else:
            with pytest.raises(NoDesignError):
                design_topology(graph, field=q, average=True, budget=600)


@pytest.mark.parametrize("q", [2, 3, 4, 9])
def test_the_search_meets_every_candidate_once(q):
    graph = nx.cycle_graph(5)
    space = averaging._CandidateSpace(allowed_links(graph), make_field(q))
    candidates = np.concatenate(list(space.batches()))
    assert len(np.unique(candidates, axis=0)) == len(candidates) == q ** (10 - 5)


@pytest.mark.parametrize("q", [3, 5])
def test_the_least_prime_for_a_path_of_three(q):
    with pytest.raises(NoDesignError, match=rf"works is 2, and the least above {q} is 7$"):
        design_topology(nx.path_graph(3), field=q, average=True, budget=0)


def test_the_least_prime_may_be_smaller_larger_or_missing():
    with pytest.raises(NoDesignError, match=r"3 is 0 in GF\(3\).* works is 2, and .* is 5$"):
        design_topology(nx.complete_graph(3), field=3, average=True)
    with pytest.raises(NoDesignError, match=r"works is 3$"):
        design_topology(nx.path_graph(2), field=2, average=True)
    with pytest.raises(NoDesignError, match=r"an exhaustive search shows$"):
        design_topology(nx.cycle_graph(3, nx.DiGraph), field=5, average=True)


@pytest.mark.parametrize(
    ("graph", "q"),
    [
        (nx.path_graph(3), 25),
        (nx.path_graph(3), 4099),
        (nx.path_graph(2), 2**31 - 1),
        (nx.DiGraph([(0, 1), (1, 0)]), 2**127 - 1),
        (nx.complete_graph(70), 3),
        (nx.petersen_graph(), 3),
    ],
)
def test_larger_fields_and_graphs(graph, q):
    design = design_topology(graph, field=q, average=True, budget=600)
    assert design.analysis.consensus_value.average


@pytest.mark.parametrize("q", [2**31 - 1, 2**127 - 1])
def test_a_huge_field_is_searched_exactly(q):
    space = averaging._CandidateSpace(np.ones((2, 2), bool), make_field(q))
    assert space.first_design(next(space.batches())).tolist() == [[(q + 1) // 2] * 2] * 2
    with pytest.raises(LimitError, match="undecided"):
        design_topology(nx.path_graph(3), field=q, average=True, budget=0)


def test_a_sparse_subgraph_is_preferred():
    graph = nx.complete_graph(5)
    graph.remove_edge(0, 1)
    weights = np.array(design_topology(graph, field=7, average=True, budget=600).weights)
    assert np.count_nonzero(weights - np.diag(weights.diagonal())) <= 10


def test_a_consensus_that_is_no_average_is_never_returned(monkeypatch):
    monkeypatch.setattr(topology_design, "average_weights", lambda *_: np.array([[1, 0], [1, 0]]))
    with pytest.raises(CrossCheckError, match="promises the average"):
        design_topology(nx.path_graph(2), field=3, average=True)
