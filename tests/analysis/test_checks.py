"""A check is worth having only if it can fail: corrupt each route in turn, and see it do so."""

import pytest

from gfgraph import CrossCheckError, analyze
from gfgraph.algebra.backends.prime_field import PrimeArithmetic
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.analysis import run as running
from gfgraph.build.catalogue import example
from gfgraph.core.results import NotComputed
from gfgraph.graph import transition_graph

AGREEING, APART = example("small-consensus"), example("small-apart")


def test_a_fault_in_the_algebras_arithmetic_does_not_reach_the_graph(monkeypatch, run):
    monkeypatch.setattr(PrimeArithmetic, "characteristic_polynomial", lambda *_: (1, 1, 0, 0))
    assert analyze(APART, method="graph").cycles == {1: 3, 2: 3}
    with pytest.raises(CrossCheckError) as error:
        analyze(APART)
    assert ("cyclic_dimension", 2, 1) in [(c.name, c.graph, c.algebra) for c in error.value.checks]
    outcome = run("analyze", "example:small-apart", "--json")
    assert (outcome.code, outcome.out) == (4, "")
    assert "cyclic_dimension: the graph gives 2, the algebra gives 1" in outcome.err


def test_a_graph_of_the_wrong_map_is_caught(monkeypatch):
    transposed = transition_graph(AGREEING.replace(matrix=AGREEING.matrix.T))
    monkeypatch.setattr(running, "transition_graph", lambda *_, **__: transposed)
    with pytest.raises(CrossCheckError, match="lemma2_vs_theorem2"):
        analyze(AGREEING)


def test_a_skipped_check_is_listed_and_the_other_route_answers(monkeypatch):
    def give_up(self):
        raise NotComputed("too hard")

    monkeypatch.setattr(SingleMap, "cycles", property(give_up))
    result = analyze(APART)
    assert (result.skipped_checks, result.cycles) == (
        dict.fromkeys(("cycles", "period"), "too hard"),
        {1: 3, 2: 3},
    )
