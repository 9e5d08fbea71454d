"""Signatures, `isomorphic` and the difference behind a "no"."""

import pickle
import random
from itertools import product

import networkx as nx
import numpy as np
import pytest

import gfgraph
from gfgraph import FiniteMap, Network, analyze, isomorphic
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis.isomorphism import find_difference
from gfgraph.graph.isomorphism import canonical_form


def form(table):
    return canonical_form(gfgraph.transition_graph(FiniteMap.from_table(table)))


def relabelled(table, seed):
    new_name = np.random.default_rng(seed).permutation(len(table))
    copy = np.empty_like(new_name)
    copy[new_name] = new_name[np.asarray(table)]
    return copy


@pytest.mark.parametrize(
    ("points", "classes"),
    [(1, 1), (2, 3), (3, 7), (4, 19), (5, 47), pytest.param(6, 130, marks=pytest.mark.slow)],
)
def test_the_maps_on_a_few_points_fall_into_the_known_classes(points, classes):
    """The counts are OEIS A001372."""
    tables = product(range(points), repeat=points)
    assert len({form(list(table)).signature() for table in tables}) == classes


def test_it_agrees_with_networkx_and_each_no_has_a_true_difference():
    generator, seen = random.Random(1), set()
    for _ in range(400):
        size = generator.randint(5, 9)
        first = [1, 2, 3, 0] + [generator.randrange(i) for i in range(4, size)]
        second = list(first)
        second[generator.randrange(3, size)] = generator.randrange(size)
        tables = first, relabelled(second, 0).tolist()
        graphs = [nx.DiGraph(enumerate(table)) for table in tables]
        results = [analyze(FiniteMap.from_table(table)) for table in tables]
        expected = nx.is_isomorphic(*graphs)
        assert isomorphic(*results) == expected
        if expected:
            seen.add("same")
            continue
        difference = find_difference(*results)
        seen.add(difference.counted)
        assert difference.counts[0] != difference.counts[1]
        if (basin := difference.basin) is not None:
            parts = [[g.subgraph(c) for c in nx.weakly_connected_components(g)] for g in graphs]
            named = next(part for part in parts[basin.system] if basin.state[0] in part)
            copies = tuple(sum(nx.is_isomorphic(named, part) for part in each) for each in parts)
            assert (difference.counts, sum(basin.tree_sizes)) == (copies, len(named))
    assert seen == {"same", "cycles", "depths", "basins"}


@pytest.mark.parametrize("image", [30, 600, 3000])
def test_renaming_the_states_of_a_large_map_keeps_its_form(image):
    table = np.random.default_rng(image).integers(image, size=3000)
    assert form(table) == form(relabelled(table, 1))


def test_the_order_round_the_cycle_and_its_direction_matter():
    first, second = (analyze(FiniteMap.from_table([1, 2, 3, 0, 0, last])) for last in (1, 2))
    assert (first.cycles, first.trees) == (second.cycles, second.trees)
    assert not isomorphic(first, second)
    assert form([1, 2, 0, 0, 1, 1]) != form([2, 0, 1, 0, 1, 1])


def test_a_long_tail_needs_no_deep_stack():
    tail = np.maximum(np.arange(20_000) - 1, 0)
    assert isomorphic(FiniteMap.from_table(tail), FiniteMap.from_table(relabelled(tail, 2)))


@pytest.mark.parametrize(
    "options",
    [{"field": 2}, {"field": 4}, {"ring": 12}, {"field": 3, "offset": [1, 0, 2]}],
    ids=str,
)
def test_algebra_graph_and_table_give_one_signature(options):
    generator = np.random.default_rng(3)
    for _ in range(25):
        order = options.get("field") or options["ring"]
        matrix = generator.integers(order, size=(3, 3)) * generator.integers(2, size=(3, 3))
        network = Network(matrix, **options)
        table = FiniteMap.from_table(gfgraph.transition_graph(network).successor)
        signatures = {analyze(network, method=m).signature for m in ("algebra", "graph", "both")}
        assert signatures == {analyze(table).signature} != {None}


def test_signatures_never_change():
    table = analyze(FiniteMap.from_table([1, 2, 3, 0, 0, 1]))
    assert table.signature == "c63e679a11da1ca867e1c3904f939d9e0885d27429461e84d104dec1eb84ce89"
    paper = analyze(gfgraph.read("example:paper-1"))
    assert paper.signature == "9ba2029740a2d3169fc0a1773a468ba5fd1f258d5e044534279d05e847f6a173"
    assert "signature" not in table.to_dict()


def test_a_pickled_result_finds_its_signature():
    result = analyze(Network(rules=["x = x^2 + 1"], field=11))
    assert pickle.loads(pickle.dumps(result)).signature == result.signature is not None


def test_huge_registers_are_compared_by_algebra():
    first, second, third = (
        gfgraph.read(f"lfsr:{text}", field=2)
        for text in ("x^64+x^4+x^3+x+1", "x^64+x^63+x^61+x^60+1", "x^64+1")
    )
    assert (isomorphic(first, second), isomorphic(first, third)) == (True, False)


def test_a_fault_in_the_algebra_is_caught_when_the_signature_is_read(monkeypatch):
    result = analyze(gfgraph.read("example:small-sync"))
    monkeypatch.setattr(SingleMap, "cycles", property(lambda self: {1: 9}))
    with pytest.raises(gfgraph.CrossCheckError, match="signature"):
        _ = result.signature


def test_what_cannot_be_compared_is_refused():
    switched = Network(modes=["1 0; 1 0", "0 1; 0 1"], field=2)
    assert analyze(switched).signature is None
    with pytest.raises(gfgraph.InputError, match="one successor"):
        isomorphic(switched, switched)
    genes = Network(rules=[f"g{i} = g0 & g1" for i in range(40)], field=2)
    with pytest.raises(gfgraph.LimitError, match="first system is out of reach"):
        isomorphic(genes, genes)
