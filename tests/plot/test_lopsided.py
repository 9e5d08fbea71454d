"""Basins with uneven trees keep every label, with no overlap and no crossing."""

import numpy as np
import pytest

from gfgraph import FiniteMap, Network
from gfgraph.plot.options import DOUBLE
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Edge, Marker, Node, Scene, Stroke
from tests.plot.cases import drawing, nodes, slow
from tests.plot.measuring import edge_flaws, flaws
from tests.plot.test_state_views import drawn_edges


def assert_labelled_and_clean(table, scene):
    assert sorted(drawn_edges(scene)) == [((x,), (y,)) for x, y in enumerate(table)]
    inside = {t.about: t.text for t in scene.labels if t.about in nodes(scene)}
    assert inside == {str(x): str(x) for x in range(len(table))}
    assert flaws(scene) + edge_flaws(scene) == []


def ring_numbers(scene):
    return [text.text for text in scene.labels if text.text.isdigit() and text.about is None]


def test_x_squared_plus_one_mod_101_fills_a_double_page():
    scene = drawing(Network(rules="x = x^2 + 1", field=101), "auto").scene
    assert_labelled_and_clean([(x * x + 1) % 101 for x in range(101)], scene)
    assert scene.size.real == pytest.approx(DOUBLE)
    assert scene.size.imag < DOUBLE


@pytest.mark.parametrize("seed", [seed if seed < 5 else slow(seed) for seed in range(200)])
def test_a_random_map_labels_every_state(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(20, 121))
    table = random.integers(0, size, size)
    scene = drawing(FiniteMap(size, table.__getitem__), "auto").scene
    assert_labelled_and_clean(table.tolist(), scene)


@pytest.mark.parametrize(
    "table",
    [
        pytest.param([max(0, x - 1) for x in range(60)], id="a long path"),
        pytest.param([0, 0, *[1] * 25], id="a broom"),
        pytest.param([*((x + 1) % 40 for x in range(40)), 0, 40, 41, 7], id="a long cycle"),
        pytest.param([*range(30), 0, 0, 30], id="many fixed points"),
    ],
)
def test_extreme_shapes(table):
    scene = drawing(FiniteMap(len(table), np.array(table).__getitem__), "auto").scene
    assert_labelled_and_clean(table, scene)


@pytest.mark.parametrize("digits", [3, 6, 9])
def test_a_crowd_on_a_short_cycle_stays_off_its_arcs(digits):
    table = np.array([1, 0, *[0] * 11, 2, 2, 1])
    figure = drawing(FiniteMap(16, table.__getitem__), "full", labels=lambda x: f"{x[0]:0{digits}}")
    assert flaws(figure.scene) + edge_flaws(figure.scene) == []


def test_the_gene_network_is_no_tall_column():
    scene = drawing("genes", "auto").scene
    assert (len(nodes(scene)), flaws(scene) + edge_flaws(scene)) == (32, [])
    assert scene.size.imag < 1.2 * scene.size.real


def test_even_trees_keep_their_rings_which_are_numbered_only_among_words():
    squares = drawing(Network(rules="x = x^2", field=17), "full").scene
    assert any(shape.style == palette.GUIDE for shape in squares.shapes)
    assert ring_numbers(squares) == []
    assert ring_numbers(drawing("small-sync", "full").scene)
    assert ring_numbers(drawing("small-sync", "full", labels="index").scene) == []


def test_the_measure_finds_a_crossing_and_an_edge_through_a_box():
    def edge(name, *points):
        return Stroke(points, palette.TREE_EDGE, edge=Edge(name, name))

    box = Marker("pill", 8 + 8j, 2 + 2j, palette.TRANSIENT, Node("c"))
    found = edge_flaws(Scene([edge("a", 0j, 10 + 10j), edge("b", 6j, 6 + 0j), box]))
    assert ["crosses" in found[0], "enters c" in found[1], len(found)] == [True, True, 2]
