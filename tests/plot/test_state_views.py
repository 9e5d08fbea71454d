"""The full and basin views show true edges, true marks and true counts."""

import re
from collections import Counter

import networkx as nx
import pytest
from hypothesis import assume, given, settings

from gfgraph import LimitError, Network
from gfgraph.plot.layout.radial import basins_of
from gfgraph.plot.scene import palette
from tests.networks import networks
from tests.oracle import Model
from tests.plot.cases import CASES, arrows, drawing, nodes, state_named, uniform


def drawn_edges(scene):
    """Read from the geometry: the markers nearest to where each arrow starts and ends."""
    markers = nodes(scene)

    def touched(point, name):
        assert markers[name].covers(point, 1.5)
        return state_named(name)

    return [
        (touched(a.points[0], a.edge.source), touched((a.head or a.points[-1:])[0], a.edge.target))
        for a in arrows(scene)
    ]


def assert_true_to(network, scene):
    model = Model(network)
    edges = drawn_edges(scene)
    assert edges
    assert [target for _, target in edges] == [model.step(source) for source, _ in edges]
    for name, marker in nodes(scene).items():
        assert (marker.ink.fill == palette.BLUE) == model.agrees(state_named(name))
    return edges


def full_view(network, **options):
    try:
        return drawing(network, "full", **options).scene
    except LimitError:
        assume(False)


@settings(max_examples=40)
@given(networks(most_states=300))
def test_full_shows_whole_basins_whose_copies_make_up_the_graph(network):
    scene = full_view(network)
    edges = assert_true_to(network, scene)
    truth, shown = Model(network).graph(), nx.DiGraph(edges)
    assert len(edges) == len(shown) == len(nodes(scene))
    copies = {
        state_named(text.about[1]): int(text.text.split("×")[1])
        for text in scene.labels
        if isinstance(text.about, tuple)
    }

    def kind(graph, basin):
        cycle = next(nx.attracting_components(graph.subgraph(basin)))
        return len(basin), len(cycle), all(map(Model(network).agrees, cycle))

    told = Counter()
    for basin in nx.weakly_connected_components(shown):
        told[kind(shown, basin)] += sum(copies.get(state, 0) for state in basin) or 1
    assert told == Counter(kind(truth, basin) for basin in nx.weakly_connected_components(truth))
    cyclic = set().union(*nx.attracting_components(truth))
    for name, marker in nodes(scene).items():
        apart = state_named(name) in cyclic and not Model(network).agrees(state_named(name))
        assert (marker.form in ("diamond", "lozenge")) == apart


def test_the_first_example_has_two_types_and_its_orbit_in_black():
    scene = drawing("paper-1", "full").scene
    assert len(assert_true_to(CASES["paper-1"], scene)) == 625 + 1875
    assert {"fixed point × 1", "3-cycle × 8"} <= {text.text for text in scene.labels}
    orbit = [arrow.edge.source for arrow in arrows(scene) if arrow.ink == palette.ORBIT]
    assert (len(orbit), orbit[0]) == (4, "2,2,4,0,1,1")
    assert nodes(scene)[orbit[0]].form == "star"


@pytest.mark.parametrize(
    ("style", "text"), [("auto", "(1,11)"), ("digits", "1 11"), ("index", "24")]
)
def test_each_state_carries_its_own_label(style, text):
    scene = drawing("two-digit-entries", "full", labels=style).scene
    labels = {label.about: label for label in scene.labels if label.about}
    assert len({label.text for label in labels.values()}) == 169
    assert labels["1,11"].text == text
    assert all(marker.covers(labels[name].at) for name, marker in nodes(scene).items())


def test_81_labelled_states_fit_one_row_of_two_columns():
    figure = drawing("small-sync", "auto")
    assert (figure.view, figure.summary) == ("full", "every state, labelled")
    assert figure.scene.size.imag < figure.scene.size.real / 2


def test_highlighted_states_are_drawn_even_among_representatives():
    states = [(0, 1, 0, 1, 0, 1), (1, 0, 0, 0, 0, 0), (1, 1, 0, 0, 0, 0)]
    scene = drawing("one-entry-off", "full", highlight=states).scene
    halos = {shape.at for shape in scene.shapes if shape.ink == palette.HIGHLIGHT}
    assert all(nodes(scene)[",".join(map(str, state))].at in halos for state in states)
    copies = [int(t.text.split("×")[1]) for t in scene.labels if isinstance(t.about, tuple)]
    assert sum(copies) == 74


@settings(max_examples=25)
@given(networks(most_states=200))
def test_a_small_basin_is_drawn_whole(network):
    start = Model(network).states()[-1]
    figure = drawing(network, "basin", start=start)
    shown = {source for source, _ in assert_true_to(network, figure.scene)}
    if figure.summary.startswith("the whole basin"):
        assert shown == nx.node_connected_component(Model(network).graph().to_undirected(), start)


@pytest.mark.parametrize(
    ("name", "in_degree"),
    [("paper-2", 3), ("paper-3", 5), ("zero", 3125), ("long-cycle", 1), ("one-way", 125)],
)
def test_a_large_basin_shows_the_orbit_and_counts_every_branch(name, in_degree):
    figure = drawing(name, "basin")
    assert figure.summary.startswith("the orbit and its near branches")
    assert_true_to(CASES[name], figure.scene)
    entering = Counter(arrow.edge.target for arrow in arrows(figure.scene))
    for text in (text for text in figure.scene.labels if isinstance(text.about, tuple)):
        entering[text.about[1]] += int(re.sub(r"\D", "", text.text))
    assert set(entering.values()) == {in_degree}


def test_an_orbit_whose_period_is_out_of_reach_says_so():
    scene = drawing(uniform(3, 200, 4), "basin", budget=0).scene
    assert "The period was not computed." in scene.caption


@settings(max_examples=8)
@given(networks("switched", most_states=9))
def test_the_union_graph_marks_each_edge_by_its_mode(network):
    scene, model = full_view(network), Model(network)
    modes = range(len(network.modes))
    found, inks = [], set()
    for (source, target), arrow in zip(drawn_edges(scene), arrows(scene), strict=True):
        marked = modes if arrow.edge.remark == "all" else [int(arrow.edge.remark) - 1]
        found += [(source, mode, target) for mode in marked]
        inks.add((arrow.edge.remark, arrow.ink.dashes, arrow.ink.width))
    assert sorted(found) == [(x, k, model.step(x, k)) for x in model.states() for k in modes]
    assert len({ink[1:] for ink in inks}) == len({ink[0] for ink in inks})


def test_a_large_union_graph_gives_way_to_the_response():
    network = Network(modes=[[[1, 2], [3, 4]], [[0, 1], [1, 0]]], field=101)
    with pytest.raises(LimitError, match=r"10,201 states.*the response view can be drawn"):
        drawing(network, "full")
    assert drawing(network, "auto").view == "response"


def test_a_tangled_union_graph_is_refused_before_graphviz_runs(monkeypatch):
    monkeypatch.setattr("gfgraph.plot.views.union.run_graphviz", None)
    network = Network(modes=[[[2]], [[3]], [[5]]], field=101)
    with pytest.raises(LimitError, match=r"joins 300 pairs.*the response view can be drawn"):
        drawing(network, "full")


def test_the_radial_layout_puts_each_state_on_the_ring_of_its_depth():
    (basin,) = basins_of({0: 1, 1: 2, 2: 0, 3: 0, 4: 3, 5: 3})
    places = basin.positions([10, 20, 30])
    assert [round(abs(places[state])) for state in range(6)] == [10, 10, 10, 20, 30, 30]
    assert basin.angle[0] < basin.angle[1] < basin.angle[2]
    assert basin.angle[4] < basin.angle[3] < basin.angle[5]
