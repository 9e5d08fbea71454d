"""Outputs, probabilities, tables, held variables and single steps."""

import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import gfgraph
from gfgraph import FiniteMap, InputError, Network
from gfgraph.models import model_of

A, B = [[1, 0], [2, 2]], [[0, 1], [0, 1]]
THIRD, QUARTER = Fraction(1, 3), Fraction(1, 4)


def random_modes(probabilities, **keys):
    return Network(**{"modes": [A, B], "field": 3, "probabilities": probabilities} | keys)


@pytest.mark.parametrize(
    ("given", "read"),
    [
        (["1/3", "2 / 3"], (THIRD, 2 * THIRD)),
        ("1/3, 2/3", (THIRD, 2 * THIRD)),
        ([0.1, 0.9], (Fraction(1, 10), Fraction(9, 10))),
        ([1e-5, 0.99999], (Fraction(1, 10**5), Fraction(99999, 10**5))),
        (np.array([0.25, 0.75]), (QUARTER, 3 * QUARTER)),
        ([[0, 1], [THIRD, "2/3"]], ((0, 1), (THIRD, 2 * THIRD))),
        ("[0 1; .25 3/4]", ((0, 1), (QUARTER, 3 * QUARTER))),
    ],
)
def test_probabilities_are_exact_and_are_stored(given, read, tmp_path):
    network = random_modes(given)
    assert network.probabilities == read
    assert pickle.loads(pickle.dumps(network)) == network != random_modes([0.5, 0.5])
    for name in ("a.toml", "a.json"):
        gfgraph.write(network, tmp_path / name)
        assert gfgraph.read(tmp_path / name) == network


@pytest.mark.parametrize(
    ("given", "keys", "words"),
    [
        ([0.33, 0.66], {}, "the sum must be exactly 1, but is '99/100'"),
        ([[1, 0], [1, 1]], {}, "row 2: the sum must be exactly 1"),
        (["-1/2", "3/2"], {}, "entry 1: a probability cannot be negative"),
        ([1 / 3, 2 / 3], {}, "may be rounded"),
        ([1], {}, "length 1, but the network has 2 modes"),
        ([0.5, 0.25, 0.25], {}, "length 3, but the network has 2 modes"),
        ([[1, 0], [1]], {}, "row 2 has length 1"),
        ([[0.5, 0.5]], {}, "length 1, but the network has 2 modes"),
        ([[0.5], [0.5]], {}, "row 1 has length 1"),
        (["1/0", 1], {}, "entry 1: '1/0' is not a number"),
        ([True, False], {}, "is not a number"),
        ([float("nan"), 1], {}, "is not a number"),
        (["1e999999999", 1], {}, "is not a number"),
        (0.5, {}, "must be a list"),
        ([0.5, 0.5], {"switching": [0, 1]}, "not both"),
        ([0.5, 0.5], {"agents": False}, "random switching without agents"),
        ([1], {"modes": None, "matrix": A}, "`probabilities` needs `modes`"),
    ],
)
def test_bad_probabilities_are_refused(given, keys, words):
    with pytest.raises(InputError, match=words):
        random_modes(given, **keys)


def test_only_modes_that_can_be_drawn_act():
    chain, coin = model_of(random_modes([[0, 1], [0.5, 0.5]])), model_of(random_modes([0, 1]))
    assert (chain.first_modes, chain.modes_after(0), chain.modes_after(1)) == ((0, 1), (1,), (0, 1))
    assert coin.first_modes == coin.modes_after(1) == (1,)
    assert coin.links().tolist() == [[False, True], [False, True]]
    with pytest.raises(InputError, match="mode 1 follows mode 1 is 0"):
        chain.with_mode_sequence([0])


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"matrix": A, "outputs": [[1], [0]]}, "outputs has 1 column, but the matrix has 2"),
        ({"matrix": A, "inputs": [[1, 0]]}, "inputs has 1 row, but the matrix has 2"),
        ({"modes": [A], "outputs": [[1, 0]]}, "together with `outputs`"),
        ({"table": [0, 1]}, r"length 2, but over GF\(3\) the number of states is a power of 3"),
        ({"table": [1, 2, 3]}, "sends state 2 to 3, but it has the states 0 to 2"),
        ({"table": [0, -1, 2**70]}, "sends state 1 to -1"),
        ({"table": []}, "table is empty"),
        ({"table": [0, 0.5, 1]}, "table, entry 2"),
        ({"table": [0] * 9, "agents": 4}, "cannot share 2 coordinates"),
        ({"table": [0], "field": None, "agents": 1}, "needs coordinates"),
        ({"table": [0, 0], "field": None, "names": ["a"]}, "a label for each"),
        ({"table": [0, 0], "field": None, "names": ["a", "a"]}, "2 states have the label 'a'"),
        ({"rules": "c = c + 1", "parameters": ["c"]}, "cannot have a rule"),
    ],
)
def test_bad_arguments_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        Network(**{"field": 3} | keys)


def test_a_dict_labels_the_states(tmp_path):
    labelled = FiniteMap.from_table({3: 1, 1: 2, 2: 2})
    assert (labelled.labels, labelled.successors(np.arange(3)).tolist()) == ((3, 1, 2), [1, 2, 2])
    assert gfgraph.orbit(labelled, 1).states == gfgraph.orbit(labelled, (1,)).states
    assert gfgraph.orbit(labelled, 3).depth == 2
    gfgraph.write(labelled, tmp_path / "a.toml")
    copy = gfgraph.read(tmp_path / "a.toml")
    assert (copy.table.tolist(), copy.names) == ([1, 2, 2], ("3", "1", "2"))
    assert copy.replace(initial="3").names == copy.names
    assert copy.replace(initial="3").initial == (0,)
    assert FiniteMap.from_table({1: 1, 0: 1}) == FiniteMap.from_table(np.array([1, 1]))
    with pytest.raises(InputError, match="sends 'a' to 'b', which is not among its keys"):
        FiniteMap.from_table({"a": "b"})
    with pytest.raises(InputError, match="taken for the number of a state"):
        FiniteMap.from_table({(5,): (5,)})
    with pytest.raises(InputError, match="index does not count from 0"):
        FiniteMap.from_table(pd.Series([0, 0], index=[1, 0]))


def test_a_table_is_copied_and_may_be_long():
    values = np.arange(2**16)[::-1].copy()
    table = FiniteMap.from_table(values)
    values[:] = 0
    assert gfgraph.analyze(table).cycles == {2: 2**15}
    assert FiniteMap.from_table(range(10**4)).size == 10**4


@pytest.mark.parametrize("field", [5, 4, 9])
def test_a_parameter_of_rules_is_any_element(field):
    family = Network(rules="x = c*x^2 + c", parameters=["c"], field=field)
    assert pickle.loads(pickle.dumps(family)) == family
    assert [family.substitute(c=c).step(0) for c in range(field)] == [(c,) for c in range(field)]
    with pytest.raises(InputError, match="--set c=1"):
        gfgraph.analyze(family)


@pytest.mark.parametrize(
    "network",
    [
        Network(rules="a = a*b + 1; b = a + b^2", field=3),
        Network(rules="a = a + 2*b + 1; b = a", field=3),
        Network(table=[5, 3, 8, 0, 1, 1, 7, 2, 4], field=3, names=["a", "b"]),
    ],
)
def test_a_variable_is_held(network):
    for value in range(3):
        first, second = network.substitute(a=value), network.substitute(b=value)
        for state in np.ndindex(3, 3):
            a, b = network.step(state)
            assert (first.step(state), second.step(state)) == ((value, b), (a, value))
        assert (first.names, first.notes[-1].code) == (("a", "b"), "variable_held")
    with pytest.raises(InputError, match=r"'c' is not among the variables \['a', 'b'\]"):
        network.substitute(c=0)
    with pytest.raises(InputError, match=r"a cannot be held at 3: over GF\(3\)"):
        network.substitute(a=3)


def test_a_variable_is_held_before_the_parameters_are_set():
    family = Network(rules="x = x*y + c; y = d*x", parameters=["c", "d"], field=5)
    assert family.substitute(y=1).substitute(c=2, d=3) == family.substitute(y=1, c=2, d=3)
    with pytest.raises(InputError, match="'d' has no value"):
        family.substitute(c=1)
    with pytest.raises(InputError, match="no named variables"):
        Network(A, field=3).substitute(x=1)


def test_a_step_takes_a_mode_only_where_one_is_chosen():
    switched = Network(modes=[A, B], field=3)
    assert (switched.step([1, 2], 0), switched.step([1, 2], mode=1)) == ((1, 0), (2, 2))
    assert switched.replace(switching=[1, 0]).step([1, 2]) == (1, 2, 2)
    for network, mode in ((switched, None), (switched, 2), (Network(A, field=3), 0)):
        with pytest.raises(InputError, match="mode"):
            network.step([1, 2], mode)


def test_the_start_of_one_variable_may_be_a_bare_integer():
    assert Network(rules="x = x^2", field=5, initial=3).initial == (3,)


def test_a_map_shows_its_rule():
    assert repr(Network(rules="x = x^2 + 1", field=101)) == "<Network: x = x^2 + 1 over GF(101)>"
    assert repr(Network(rules="s = 5*s + 3", ring=16)) == "<Network: s = 5*s + 3 over Z/16>"
    assert repr(Network(table=[1, 0])) == "<Network: table [1, 0]>"
    assert repr(Network(table=[0] * 1000)) == "<Network: table of 1,000 states>"


def test_the_agent_count_is_in_doubt_only_if_it_could_differ():
    models = {n: model_of(Network(np.eye(n), field=2)) for n in range(1, 10)}
    assert [n for n, model in models.items() if model.could_have_other_agents] == [4, 6, 8, 9]


def test_keys_that_are_not_used_are_not_pickled():
    assert not {"outputs", "lags", "table", "probabilities"} & Network(A, field=3)._values().keys()


@pytest.mark.parametrize(
    "text", ["[[1/2, 1/2], [1, 0]]", "1/2 1/2; 1 0;", "0.5 0.5;\n1 0", "5e-1 5e-1\n1 0"]
)
def test_a_table_of_probabilities_may_be_typed_in_many_ways(text):
    network = Network(modes=[[[1]], [[2]]], field=3, probabilities=text)
    assert network.probabilities == ((0.5, 0.5), (1, 0))


def test_a_numpy_integer_is_a_start_too():
    assert Network(rules=["x = x^2"], field=3, initial=np.int64(2)).initial == (2,)
