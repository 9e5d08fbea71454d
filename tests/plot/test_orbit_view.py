"""The orbit view shows true steps, and says what it skips."""

import re

import numpy as np
import pytest

from gfgraph import FiniteMap, Network
from gfgraph.plot.scene.rule_text import rule_markup
from gfgraph.plot.scene.text import plain
from tests.plot.cases import drawing, nodes
from tests.plot.measuring import edge_flaws, flaws
from tests.plot.test_state_views import drawn_edges


def pollard(n, **options):
    return drawing(Network(rules="x = x^2 + 1", ring=n), "orbit", start=[2], **options)


def walk(n):
    times, x = {}, 2
    while x not in times:
        times[x], x = len(times), (x * x + 1) % n
    return times, times[x], len(times) - times[x]


@pytest.mark.parametrize("n", [5, 97, 1009, 8051, 10403, 100_003])
def test_each_state_is_drawn_or_counted_as_skipped(n):
    scene, (times, tail, period) = pollard(n).scene, walk(n)
    assert all(y == (x * x + 1) % n for (x,), (y,) in drawn_edges(scene))
    for name, marker in nodes(scene).items():
        assert dict(marker.node.facts)["depth"] == max(0, tail - times[int(name)])
        assert marker.node.text == name
    skipped = sum(map(int, re.findall(r"skips (\d+) state", scene.caption)))
    assert len(nodes(scene)) + skipped == tail + period
    assert (skipped > 0) == (n > 10_000)
    assert {f"tail {tail}, period {period}", f"x({tail})"} <= {t.text for t in scene.labels}
    assert flaws(scene) + edge_flaws(scene) == []


@pytest.mark.parametrize("tail", [0, 1, 12, 13, 27, 70])
@pytest.mark.parametrize("period", [1, 2, 3, 20])
def test_any_tail_meets_any_cycle_cleanly(tail, period):
    table = np.array([*range(1, tail + period), tail])
    scene = drawing(FiniteMap(len(table), table.__getitem__), "orbit", start=[0]).scene
    assert sorted(drawn_edges(scene)) == [((x,), (y,)) for x, y in enumerate(table)]
    assert flaws(scene) + edge_flaws(scene) == []


def test_an_orbit_that_does_not_close_in_time_claims_nothing():
    scene = pollard(2**61 - 1, budget=0.05).scene
    assert "did not reach its cycle" in scene.caption
    assert list(nodes(scene))[:4] == ["2", "5", "26", "677"]
    assert {marker.node.facts for marker in nodes(scene).values()} == {()}


@pytest.mark.parametrize(("size", "is_cut"), [(80, False), (200, True)])
def test_labels_are_cut_only_if_wider_than_the_page(size, is_cut):
    scene = drawing(
        Network(np.roll(np.eye(size, dtype=int), 1, 0), field=2),
        "orbit",
        start=[1] + [0] * (size - 1),
    ).scene
    assert ("cut short" in scene.caption, flaws(scene)) == (is_cut, [])


@pytest.mark.parametrize(
    ("rules", "title"),
    [
        ("x = 3*x**10-x", "x ↦ 3x^10 − x"),
        ("x = -y; y = x*(y + 1)*2*3", "(x, y) ↦ (−y, x·(y + 1)·2·3)"),
        ("x = 2^3*5 + x^-1", "x ↦ 2^3·5 + x^−1"),
        ("x = x*y; y = xy; xy = 1", "(x, y, xy) ↦ (x·y, xy, 1)"),
        ("Start = !Stop; Stop = Start", "(Start, Stop) ↦ (!Stop, Start)"),
    ],
)
def test_a_title_spells_the_rule(rules, title):
    assert plain(rule_markup(rules)) == title
