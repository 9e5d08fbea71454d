import networkx as nx
import pytest

from gfgraph import Network
from gfgraph.present.sweep_latex import sweeps_latex
from gfgraph.present.sweep_text import counterexample_heading, sizes_lines
from gfgraph.sweeps import sweep

PAIR = Network("[1-a, a; b, 1-b]", parameters=["a", "b"], field=3)
LINK = nx.DiGraph([(0, 1)])


@pytest.mark.parametrize(
    ("family", "among"),
    [
        ({}, ""),
        ({"samples": 3}, " among the samples,"),
        ({"topology": LINK}, " on the topology,"),
        ({"topology": LINK, "samples": 3}, " among the samples on the topology,"),
        ({"network": PAIR}, " among the values of (a, b),"),
    ],
)
def test_a_counterexample_is_sparsest_only_of_what_was_swept(family, among):
    scope = sweep(field=2, agents=2, jobs=1, **family).scope
    assert f"sparsest counterexample{among} with 2 agents" in counterexample_heading(scope)


def test_samples_of_several_sizes_name_their_topology():
    results = [sweep(field=q, topology=LINK, samples=2, jobs=1) for q in (2, 3)]
    assert next(sizes_lines(results)) == "Random networks on the topology, seed 0"


def test_conditions_name_the_number_of_agents_if_it_varies():
    results = [sweep(PAIR, agents=n, jobs=1) for n in (1, 2)]
    assert list(sizes_lines(results))[-3:] == [
        "For n = 1 and q = 3, it synchronizes at all values.",
        "For n = 2 and q = 3, it synchronizes iff",
        "  a + b - 1 = 0",
    ]
    assert "For $n = 2$ and $q = 3$, the network" in sweeps_latex(results)


def test_networks_without_a_value_of_d_are_counted():
    assert "1 (3); no value (6)\n" in str(sweep(PAIR.replace(formation=[0, 1]), jobs=1))


def test_latex_says_what_was_not_cross_checked():
    tables = [sweep(field=q, agents=2, samples=1, jobs=1).to_latex() for q in (2, 65537)]
    assert ["not cross-checked" in table for table in tables] == [False, True]
