"""The compact and depths views, read back from their printed numbers."""

import re

import pytest
from hypothesis import given, settings

from gfgraph import Network
from gfgraph.core.numbers.field import make_field
from gfgraph.plot import subject
from gfgraph.plot.options import CM
from gfgraph.plot.scene.numerals import multiplicity, numeral
from gfgraph.plot.scene.text import plain
from tests.networks import networks
from tests.oracle import map_findings
from tests.plot.cases import CASES, drawing, jordan, nodes, uniform


def value(text):
    """The number that `×(4·5^3−1)/2` stands for."""
    difference, _, divisor = re.sub("[×(),]", "", text).partition("/")
    first, *others = (_product(term) for term in difference.split("−"))
    return (first - sum(others)) // int(divisor or 1)


def _product(term):
    factor, base, exponent = re.fullmatch(r"(?:(\d+)·)?(\d+)(?:\^(\d+))?", term).groups("1")
    return int(factor) * int(base) ** int(exponent)


def numbers(scene, kind):
    return {
        text.about[1:]: value(text.text)
        for text in scene.labels
        if isinstance(text.about, tuple) and text.about[0] == kind and text.text != "…"
    }


def states_told(scene):
    """Cycles times their lengths, times the tree as its multiplicities build it."""
    children = numbers(scene, "children")
    deepest = len({depth for depth, _ in children})
    size = {0: 1}
    for height in range(1, deepest + 1):
        own = {h: count for (depth, h), count in children.items() if depth == deepest - height}
        size[height] = 1 + sum(count * size[h] for h, count in own.items())
    cyclic = sum(length * count for (length, _), count in numbers(scene, "cycles").items())
    return cyclic * size[deepest]


@pytest.mark.parametrize(
    "name",
    [
        *("paper-1", "paper-2", "paper-3", "one-entry-off", "mixed-tree", "zero", "long-cycle"),
        *("two-digit-entries", "identity-64", "one-way", "dense-60", "affine", "clusters"),
    ],
)
def test_the_multiplicities_add_up_to_the_number_of_states(name):
    network = CASES[name]
    assert (
        states_told(drawing(name, "compact").scene) == network.field.order**network.total_dimension
    )


@settings(max_examples=40)
@given(networks(most_states=260))
def test_the_numbers_are_those_of_the_enumerated_graph(network):
    scene, truth = drawing(network, "compact", width=30).scene, map_findings(network)
    cycles = numbers(scene, "cycles")
    assert {k: n for (k, inside), n in cycles.items() if inside} == truth["synchronized_cycles"]
    for length, count in truth["cycles"].items():
        assert cycles.get((length, True), 0) + cycles.get((length, False), 0) == count
    depths = truth["depths"]
    on_cycles_inside = sum(k * n for k, n in truth["synchronized_cycles"].items())
    for name, marker in nodes(scene).items():
        apart = "not inside" in name and truth["sync_set_depths"][0] == on_cycles_inside
        assert (marker.form == "diamond") == apart
    if network.kind != "periodic" and len(depths) <= 8:
        assert states_told(scene) == sum(depths)
    for (depth,), count in numbers(scene, "per tree").items():
        assert count * depths[0] == depths[depth]
    for (depth,), count in (numbers(scene, "in *S*, total") | numbers(scene, "in *S*")).items():
        assert count == truth["sync_set_depths"][depth]
    bars = numbers(drawing(network, "depths", width=30).scene, "states")
    assert bars == {(depth,): count for depth, count in enumerate(depths)}


def test_siblings_of_different_heights_hang_as_stubs():
    children = numbers(drawing("mixed-tree", "compact").scene, "children")
    assert children == {(0, 3): 2, (0, 1): 6, (1, 2): 3, (1, 1): 6, (2, 1): 9, (3, 0): 9}


def test_types_that_do_not_fit_are_summed_up():
    scene = drawing(
        jordan(31, [], [1, 30, 5, 2, 3]).replace(clusters=[[0, 1, 2], [3], [4]]), "compact", width=5
    ).scene
    shown = sum(length * count for (length, _), count in numbers(scene, "cycles").items())
    rest = re.search(r"and (\S+) cyclic states in \d+ more", " ".join(t.text for t in scene.labels))
    assert shown + value(rest[1]) == 31**5


def test_it_never_enumerates_and_stays_small(monkeypatch):
    monkeypatch.setattr(subject, "transition_graph", None)
    for network in (CASES["paper-1"], CASES["many-blocks"], jordan(5, [300])):
        size = drawing(network, "compact").scene.size
        assert size.real == pytest.approx(8.5 * CM)
        assert size.imag < 8 * CM


def test_it_draws_when_the_census_is_out_of_reach():
    scene = drawing(uniform(3, 200, 4), "compact", budget=0).scene
    words = " ".join(text.text for text in scene.labels)
    assert "cyclic states whose cycle lengths were not computed" in words
    assert "3^200 states" in words


@pytest.mark.parametrize(
    ("number", "q", "text"),
    [
        (9_999_999, 5, "9,999,999"),
        (4 * 5**39, 5, "4·5^39"),
        (2**64 - 2, 2, "2^64−2"),
        (2**41, 4, "2·4^20"),
        (123_456_789, 5, "123,456,789"),
        (1_249 * 10**30 + 1, 7, "≈1.2·10^33"),
        (9_951 * 10**30 + 1, 7, "≈1.0·10^34"),
        ((2**61 - 1) ** 3 - 1, 2**61 - 1, "q^3−1"),
    ],
)
def test_a_numeral_is_exact_or_marked(number, q, text):
    assert plain(numeral(number, make_field(q))) == text


def test_copies_of_a_cycle_may_be_a_quotient():
    assert plain(multiplicity((5**60 - 1) // 13, make_field(5), 13)) == "×(5^60−1)/13"
    huge = Network([[0, -1], [1, 0]], field=2**64 - 59)
    assert "q = 18,446,744,073,709,551,557." in drawing(huge, "compact").scene.caption


def test_a_cycle_is_marked_outside_s_only_if_all_its_copies_are():
    def forms(network):
        return {
            m.form for name, m in nodes(drawing(network, "compact").scene).items() if "not" in name
        }

    assert forms(Network([[2, 1], [1, 1]], field=11)) == {"disc"}
    assert forms(Network([[0, 1], [1, 0]], field=11)) == {"diamond"}
