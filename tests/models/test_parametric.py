import numpy as np
import pytest
import sympy

import gfgraph
from gfgraph import InputError, Network
from gfgraph.models.parametric import substitute_values

a, b = sympy.symbols("a b")


def weights(matrix="[1-a, a; -b, 2]", **keys):
    return Network(matrix, **{"parameters": ["a", "b"], "field": 7} | keys)


@pytest.mark.parametrize(
    "matrix",
    [
        "[1-a, a; -b, 2]",
        "[1 - a  a; -b +2]",
        "1-a, a,\n-b, 2  # the second agent\n",
        "[[1 - a, a],\n [-(b), 9]]",
        "[(1 -a) a^8*a**5; 6 * b -5]",
        [["1-a", "a"], ["-b", 2]],
        ["1-a, a", "-b, 2"],
        np.array([["1-a", "a"], ["-b", "2"]]),
        sympy.Matrix([[1 - a, a], [-b, 2]]),
    ],
)
def test_spellings(matrix):
    assert weights(matrix).substitute(a=3, b=-2) == Network([[5, 3], [2, 2]], field=7)


def test_a_bare_integer_is_an_element_and_one_in_an_expression_a_sum_of_ones():
    network = weights("[2, 2*a; alpha*a, b]", field=4)
    assert substitute_values(network, "a=2, b=3").matrix.tolist() == [[2, 0], [3, 3]]


def test_a_large_field_is_exact():
    p = 2**127 - 1
    assert weights(field=p).substitute(a=2**100, b=1).matrix.tolist()[0] == [p + 1 - 2**100, 2**100]


@pytest.mark.parametrize("ending", ["toml", "json"])
@pytest.mark.parametrize("network", [weights(), weights(None, modes=["[a]", "[b^2]"])])
def test_a_system_file_keeps_the_expressions(tmp_path, network, ending):
    gfgraph.write(network, tmp_path / f"a.{ending}")
    assert gfgraph.read(tmp_path / f"a.{ending}") == network != network.replace(field=5)


@pytest.mark.parametrize("work", [gfgraph.analyze, gfgraph.transition_graph, gfgraph.topology])
def test_other_work_points_to_set(work):
    with pytest.raises(InputError, match="--set a=1,b=1"):
        work(weights())


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"matrix": "[a, c; 0, 1]"}, r"entry \(1, 2\), column 1: 'c' is not among"),
        ({"matrix": "[a, b; 0]"}, "row 2 has 1 column"),
        ({"matrix": "[a, ; 0, 1]"}, "row 1 has 1 column"),
        ({"matrix": "[1 -a]"}, "must be square"),
        ({"matrix": "[a/2]"}, "not '/'"),
        ({"matrix": "[min(a, b)]"}, "must be polynomials"),
        ({"matrix": [[0.5]]}, "row 1, column 1"),
        ({"matrix": ""}, "must be a matrix"),
        ({"matrix": "[-1]", "field": 4}, "not an element"),
        ({"matrix": None, "modes": ["[a]", "[a, b; 0, 0]"]}, "one size"),
        ({"parameters": "ab"}, "must be a list"),
        ({"parameters": ["a", "a"]}, "named twice"),
        ({"parameters": ["a", "1b"]}, "must be a name"),
        ({"parameters": ["alpha"], "field": 4}, "root of the modulus"),
    ],
)
def test_a_bad_matrix_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        weights(**keys)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ("a=1", "'b' has no value"),
        ("a=1,b=1,c=1", "'c' is not among"),
        ("a=1,a=2", "two values"),
        ("a=1,b", "like a=2,b=6"),
        ("a=1,b=x", "value of 'b'"),
        ("a=1,b=4", "not an element of GF"),
        ({"a": 1, "b": 0.5}, "b"),
    ],
)
def test_bad_values_are_refused(values, words):
    with pytest.raises(InputError, match=words):
        substitute_values(weights(field=4), values)


@pytest.mark.parametrize(("text", "value"), [("-2^3+1", -7), ("-1-1", -2), ("-3", -3), ("+4", 4)])
def test_the_sign_of_a_value_belongs_to_its_first_term(text, value):
    network = substitute_values(weights("[a]", parameters=["a"], field=11), f"a={text}")
    assert network.matrix.tolist() == [[value % 11]]
