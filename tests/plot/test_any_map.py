"""Maps whose trees differ from state to state: true edges, true sizes, and word of the rest."""

import re
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from gfgraph import FiniteMap, Network, read
from gfgraph.plot.layout.link_routing import crossing_pairs
from gfgraph.plot.layout.radial import lay_out_basins
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Marker
from gfgraph.plot.views.registry import VIEWS
from tests.plot.cases import arrows, drawing, nodes
from tests.plot.measuring import flaws
from tests.plot.test_state_views import basin_forms


def random_map(size, seed):
    table = np.random.default_rng(seed).integers(0, size, size)
    return table, FiniteMap(size, table.__getitem__)


def edges(scene):
    return {int(arrow.edge.source): int(arrow.edge.target) for arrow in arrows(scene)}


def words(scene):
    return " ".join(text.text for text in scene.labels)


def copies(scene):
    told = (text for text in scene.labels if isinstance(text.about, tuple))
    return {text.about[1]: int(text.text.partition("×")[2] or 1) for text in told}


def assert_sizes_add_up(table, scene):
    """Each basin drawn has its true size under it, and the caveat holds the rest."""
    assert all(table[source] == target for source, target in edges(scene).items())
    graph = nx.Graph(enumerate(table.tolist()))
    sizes = sorted(map(len, nx.connected_components(graph)), reverse=True)
    drawn = []
    for leader, count in copies(scene).items():
        size = len(nx.node_connected_component(graph, int(leader)))
        drawn += [size] * count
        assert f"{size:,} states" in words(scene) or size < 10
    assert drawn == sizes[: len(drawn)]
    rest = re.search(r"Left out: (\d+) more basins?, with ([\d,]+) state", words(scene))
    told = (int(rest[1]), int(rest[2].replace(",", ""))) if rest else (0, 0)
    assert told == (len(sizes) - len(drawn), sum(sizes[len(drawn) :]))


@settings(max_examples=25)
@given(st.integers(1, 60), st.integers(1, 4), st.integers(0, 999))
def test_copies_are_isomorphic_and_no_state_is_marked_for_s(size, times, seed):
    one, other = random_map(size, seed)[0], random_map(size, seed + 1)[0]
    table = np.concatenate([own + k * size for k, own in enumerate([one] * times + [other])])
    scene = drawing(FiniteMap(len(table), table.__getitem__), "full", width=8.5).scene
    told = Counter()
    for leader, form in basin_forms(edges(scene), lambda *_: 0).items():
        told[form] += copies(scene).get(str(leader), 1)
    assert told == Counter(basin_forms(dict(enumerate(table.tolist())), lambda *_: 0).values())
    assert all(marker.style.fill != palette.SYNC for marker in nodes(scene).values())
    assert ("S" not in words(scene).split(), flaws(scene)) == (True, [])


@pytest.mark.parametrize("width", [8.5, 17.5])
def test_a_large_map_shows_its_largest_basins_with_their_true_sizes(width):
    table, finite_map = random_map(30_000, 2)
    figure = drawing(finite_map, "auto", width=width)
    assert (figure.summary, flaws(figure.scene)) == ("the largest basins", [])
    assert_sizes_add_up(table, figure.scene)
    assert "those that most orbits pass" in figure.scene.caption


def test_a_graph_too_large_to_store_is_drawn_from_some_orbits(monkeypatch):
    monkeypatch.setattr("gfgraph.plot.views.full.MAX_ENUMERATED", 100)
    table, finite_map = random_map(3_000, 4)
    scene = drawing(finite_map, "full", start=(7,), highlight=[(8,)]).scene
    assert_sizes_add_up(table, scene)
    assert nodes(scene)["7"].form == "star"
    assert "8" in nodes(scene)
    assert "orbits from random starts" in scene.caption


def test_a_very_deep_tail_is_cut_and_says_so():
    scene = drawing(FiniteMap(200_000, lambda x: np.maximum(x - 1, 0)), "full").scene
    assert edges(scene) == {state: max(0, state - 1) for state in range(201)}
    assert "200,000 states 201 drawn" in words(scene)
    assert "within 200 steps of the cycle" in scene.caption


def test_the_basin_of_a_start_keeps_its_whole_orbit():
    table, finite_map = random_map(30_000, 2)
    scene, state = drawing(finite_map, "basin", start=(5,)).scene, 5
    for _ in range(1000):
        assert edges(scene)[state] == table[state]
        state = int(table[state])


@settings(max_examples=30)
@example(77, 0)
@given(st.integers(2, 300), st.integers(0, 999))
def test_uneven_trees_do_not_cross(size, seed):
    for basin in lay_out_basins(dict(enumerate(random_map(size, seed)[0].tolist()))):
        at = basin.positions(basin.even_radii(200))
        tree = [(at[s], at[basin.successor[s]]) for ring in basin.rings[1:] for s in ring]
        assert not crossing_pairs(tree)


def test_rules_show_who_depends_on_whom_under_their_names():
    network = Network(rules=["a = b & c", "b = !a", "c = c | b"], field=2)
    figure = drawing(network, "topology")
    name = {key: marker.node.text for key, marker in nodes(figure.scene).items()}
    links = {name[arrow.edge.source] + name[arrow.edge.target] for arrow in arrows(figure.scene)}
    assert (figure.summary, links) == ("who depends on whom", {"ba", "ca", "ab", "bc", "cc"})


def test_the_attractor_table_holds_each_cycle_with_its_basin():
    network = Network(rules=["a = b", "b = a", "c = a & b"], field=2)
    scene = drawing(network, "attractors").scene
    told = {text.about: text.text for text in scene.labels if text.about}
    heads = [[told[row, x] for row in ("length", "basin", "share")] for x in ((0, 1, 0), (1, 1, 1))]
    assert heads == [["2", "4", "50%"], ["1", "2", "25%"]]
    cells = [s for s in scene.shapes if isinstance(s, Marker) and s.size == 10 + 10j]
    cells.sort(key=lambda cell: (cell.at.real, cell.at.imag))
    assert "".join(str(int(cell.style.role == "on")) for cell in cells) == "010100000111"
    assert {"a", "b", "c"} <= set(words(scene).split())


def test_the_attractor_table_says_what_it_leaves_out():
    scene = drawing(read("rule:30:12"), "attractors", width=8.5).scene
    assert re.search(r"Shown: the \d with the largest basins.\nLong cycles show", scene.caption)
    assert flaws(scene) == []


def test_a_ring_is_drawn_like_a_field():
    scene = drawing(Network([[2, 1], [1, 1]], ring=12, agents=False), "full", width=8.5).scene
    assert sorted(copies(scene).values()) == [1, 2, 5, 10]


@pytest.mark.parametrize("view", VIEWS)
def test_no_view_speaks_of_agents_where_there_are_none(view):
    linear = Network([[1, 1], [0, 0]], field=3, agents=False)
    for system in (linear, Network(rules=["x = y^2", "y = x + y"], field=3)):
        if view not in ("errors", "probability"):
            figure = drawing(system, view)
            assert not re.search("agent|agree|hears", f"{words(figure.scene)} {figure.title}")


def test_the_states_of_a_table_keep_their_names():
    scene = drawing(
        FiniteMap.from_table({"ice": "water", "water": "ice", "a*b": "ice"}), "full"
    ).scene
    assert {marker.node.text for marker in nodes(scene).values()} == {"ice", "water", "a*b"}


def test_a_tables_names_stand_as_typed_in_the_start_and_the_attractors():
    table = FiniteMap.from_table({"a: b,c": "z", "z": "a: b,c"})
    response = drawing(table, "response", start="a: b,c").scene
    assert "x(0) = a: b,c" in {text.text for text in response.labels}
    assert {"a: b,c", "z"} <= {text.text for text in drawing(table, "attractors").scene.labels}
