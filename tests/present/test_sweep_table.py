"""The table of a map with parameters says what was checked."""

from dataclasses import replace

import pytest

from gfgraph import Network, sweep

MATRIX = Network([["a"]], field=3, agents=False, parameters=["a"])
PERIODIC = Network(
    modes=[[["a"]], [[2]]], switching=[0, 1], field=3, agents=False, parameters=["a"]
)
RULES = Network(rules=["x = x^2 + a"], field=3, parameters=["a"])


@pytest.mark.parametrize(("network", "listed"), [(MATRIX, False), (PERIODIC, True), (RULES, True)])
def test_the_class_is_listed_unless_both_routes_found_it(network, listed):
    table = sweep(network)
    assert ("Unchecked: the class" in str(table)) == listed
    assert ("% Unchecked: the class" in table.to_latex()) == listed
    assert ("isomorphism_class" in table.to_dict()["unchecked"]) == listed


def test_the_rows_that_are_unchecked_can_be_told():
    table = sweep(MATRIX)
    unchecked = [replace(row, checked=False) for row in table.rows]
    lines = str(replace(table, rows=(table.rows[0], *unchecked[1:]))).splitlines()
    assert "checked" in lines[1]
    assert [line.split()[3] for line in lines[2:5]] == ["yes", "no", "no"]
    assert "Unchecked: the other rows." in lines
    text = str(replace(table, rows=tuple(unchecked)))
    assert ("agree" in text, "Unchecked: every row" in text) == (False, True)


def test_in_latex_each_cycle_length_has_a_line():
    assert "2 & 3 & 0 & 1 & 1 \\\\\n &  &  & 2 & 1 \\\\" in sweep(MATRIX).to_latex()
