"""The sweep of a map over its parameters."""

import pickle

import networkx as nx
import pytest

import gfgraph
from gfgraph import Network


def squares(field):
    return Network(rules=["x = x^2 + c"], parameters=["c"], field=field)


def test_each_row_is_what_networkx_finds():
    table = gfgraph.sweep(squares(17))
    graphs = [nx.DiGraph((x, (x * x + c) % 17) for x in range(17)) for c in range(17)]
    assert table.classes == 16
    for row, graph in zip(table.rows, graphs, strict=True):
        cycles = list(nx.simple_cycles(graph))
        lengths = [len(cycle) for cycle in cycles]
        depths = nx.multi_source_dijkstra_path_length(graph.reverse(), set().union(*cycles))
        assert row.cycles == {length: lengths.count(length) for length in lengths}
        assert row.max_depth == max(depths.values())
        alike = [other.isomorphism_class == row.isomorphism_class for other in table.rows]
        assert alike == [nx.is_isomorphic(graph, other) for other in graphs]
    assert pickle.loads(pickle.dumps(table)) == table


def test_rules_with_agents_get_verdicts_and_a_matrix_without_gets_a_table():
    rules = Network(rules=["x = y^2", "y = c*y^2"], parameters=["c"], field=3, agents=2)
    assert [row.consensus for row in gfgraph.sweep(rules).rows] == [True, True, False]
    scaling = gfgraph.sweep(Network("[a]", parameters=["a"], field=5, agents=False))
    assert [row.isomorphism_class for row in scaling.rows] == [1, 2, 3, 3, 4]
    assert all(row.checked for row in scaling.rows)


def test_the_command_takes_a_name_without_a_rule_for_a_parameter(run, tmp_path):
    (tmp_path / "f.rules").write_text("x = x^2 + c\n")
    arguments = "sweep", tmp_path / "f.rules", "--field"
    assert "give 3 graphs, up to isomorphism" in run(*arguments, 3).out
    assert r"\begin{tabular}" in run(*arguments, 3, "--latex").out
    assert run(*arguments, 3, "--json").json()["rows"][2]["cycles"] == {"2": "1"}
    assert len(run(*arguments, "2,3", "--json").json()["sweeps"]) == 2
    refused = run(*arguments, 3, "--claim", "period > 1")
    assert (refused.code, "takes no --claim" in refused.err) == (2, True)


def test_a_table_that_is_too_long_is_refused_at_once():
    with pytest.raises(gfgraph.LimitError, match="65,537 rows"):
        gfgraph.sweep(squares(65537))


def test_the_limit_counts_the_longest_history_that_any_value_gives():
    late = Network("[1-a]", delays=[[2]], parameters=["a"], field=251, agents=False)
    with pytest.raises(gfgraph.LimitError, match="251 rows of 15,813,251 states"):
        gfgraph.sweep(late)


def test_a_row_past_the_limit_of_enumeration_is_not_enumerated(monkeypatch):
    monkeypatch.setattr("gfgraph.sweeps.parameter_table.AUTO_ENUMERATION_STATES", 4)
    monkeypatch.setattr("gfgraph.analysis.run.transition_graph", None)
    row = gfgraph.sweep(squares(7)).rows[3]
    assert (row.cycles, row.signature) == ({3: 1}, None)


def test_a_matrix_too_large_to_enumerate_is_checked_by_stepping():
    late = Network("[1-a]", delays=[[30]], parameters=["a"], field=2, agents=False)
    assert [row.checked for row in gfgraph.sweep(late).rows] == [True, True]


def test_a_formation_is_not_carried_into_another_field():
    rules = ["x = x^2 + c", "y = x^2"]
    network = Network(rules=rules, parameters=["c"], field=7, agents=2, formation=[-1, 0])
    with pytest.raises(gfgraph.InputError, match="give `formation` again"):
        gfgraph.sweep(network, field=5)
    assert network.replace(field=5, formation=[-1, 0]).formation == (4, 0)
