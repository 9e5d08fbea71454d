"""A network issues each warning once, and keeps it as long as it applies."""

import pickle
import re

import pytest

from gfgraph import Network, ReadingWarning
from gfgraph.models import model_of

pytestmark = pytest.mark.filterwarnings("error::gfgraph.ReadingWarning")


def warnings_of(network):
    return [note for note in network.notes if note.warning]


def warned(make, *arguments, **options):
    with pytest.warns(ReadingWarning) as caught:
        network = make(*arguments, **options)
    assert [warning.filename for warning in caught] == [__file__]
    return network


@pytest.mark.parametrize("rule", ["x = 5*x^3", "x = 5*x"], ids=["nonlinear", "linear"])
def test_copies_keep_a_warning_and_do_not_issue_it(rule):
    network = warned(Network, rules=f"# a comment\n{rule}", field=8)
    assert "line 2" in warnings_of(network)[0].message
    for copy in (network.replace(name="copy"), pickle.loads(pickle.dumps(network))):
        assert warnings_of(copy) == warnings_of(network)


def test_a_new_law_or_field_is_judged_afresh():
    network = warned(Network, rules="x = 5*x^3", field=8)
    assert not warnings_of(network.replace(field=7))
    assert not warnings_of(network.replace(rules="x = x^3"))
    assert "GF(9)" in warnings_of(warned(network.replace, field=9))[0].message


def test_a_warning_outlives_the_parameters():
    network = warned(Network, "[2*a, 1; 0, 3]", parameters=["a"], field=4)
    assert warnings_of(network.substitute(a=1)) == warnings_of(network)


def test_the_advice_gives_the_aes_s_box():
    options = {"field": 256, "modulus": "x^8 + x^4 + x^3 + x + 1"}
    coefficients = {254: 5, 253: 9, 251: 249, 247: 37, 239: 244, 223: 1, 191: 181, 127: 143, 0: 99}
    terms = []
    for exponent, number in coefficients.items():
        element = "1"
        if number > 1:
            network = warned(Network, rules=f"x = {number}*x^2", **options)
            element = re.search(r"write ([^,]*),", warnings_of(network)[0].message)[1]
        terms.append(f"({element})*x^{exponent}")
    s_box = Network(rules="x = " + " + ".join(terms), **options)
    assert [model_of(s_box).step((x,))[0] for x in (0, 1, 0x53)] == [0x63, 0x7C, 0xED]
    assert "In a rule, an integer is 1 + ... + 1" in s_box.notes[-1].message
