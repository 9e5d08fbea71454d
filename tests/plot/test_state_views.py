"""The full and basin views show true edges, true marks and true counts."""

import re
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from gfgraph import FiniteMap, LimitError, Network, transition_graph
from gfgraph.graph.isomorphism import classify_basins
from gfgraph.plot.layout.basin_painter import MIXED
from gfgraph.plot.layout.radial import lay_out_basins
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
        assert (marker.style.fill == palette.SYNC) == model.agrees(state_named(name))
    return edges


def full_view(network, **options):
    try:
        return drawing(network, "full", **options).scene
    except LimitError:
        assume(False)


def basin_forms(successor, mark):
    """Each basin by its least state, in a form that two share only if they are alike."""
    graph = nx.DiGraph(successor.items())
    forms = {}
    for states in nx.weakly_connected_components(graph):
        cycle = [edge[0] for edge in nx.find_cycle(graph, min(states))]

        def tree(state, cycle=cycle):
            below = (child for child in graph.predecessors(state) if child not in cycle)
            return mark(state, state in cycle), tuple(sorted(map(tree, below)))

        word = [tree(state) for state in cycle]
        forms[min(cycle)] = min(tuple(word[k:] + word[:k]) for k in range(len(word)))
    return forms


def copies_told(scene):
    return {
        state_named(text.about[1]): int(text.text.split("×")[1].replace(",", ""))
        for text in scene.labels
        if isinstance(text.about, tuple) and "×" in text.text
    }


def assert_copies_make_up(network, scene, true_mark):
    """Marks are read from how each state looks."""
    model, markers, copies = Model(network), nodes(scene), copies_told(scene)
    edges = drawn_edges(scene)
    assert len(edges) == len(markers)

    def drawn_mark(state, _):
        marker = markers[",".join(map(str, state))]
        return marker.style.fill == palette.SYNC, marker.form in ("diamond", "lozenge")

    told = Counter()
    for leader, form in basin_forms(dict(edges), drawn_mark).items():
        told[form] += copies.get(leader, 1)
    truth = basin_forms({state: model.step(state) for state in model.states()}, true_mark)
    assert told == Counter(truth.values())


def usual_mark(network):
    agrees = Model(network).agrees
    return lambda state, cyclic: (agrees(state), cyclic and not agrees(state))


@settings(max_examples=60)
@given(networks(most_states=800), st.sampled_from([5, 8.5]), st.sampled_from(["auto", "none"]))
def test_every_times_k_holds_with_its_marks(network, width, labels):
    scene = full_view(network, width=width, labels=labels)
    assume(all(shape.style != MIXED for shape in scene.shapes))
    assume(all(marker.form != "star" for marker in nodes(scene).values()))
    assert_true_to(network, scene)
    assert_copies_make_up(network, scene, usual_mark(network))


@settings(max_examples=300)
@given(st.data(), st.integers(1, 7), st.integers(1, 5))
def test_basins_of_any_map_share_a_type_only_if_they_are_alike(data, size, copies):
    """Copies of one small map, with a few edges and marks changed, so that many nearly agree."""
    one = data.draw(st.lists(st.integers(0, size - 1), min_size=size, max_size=size))
    count = size * copies
    successor = np.array([target + k * size for k in range(copies) for target in one])
    states = st.integers(0, count - 1)
    for source, target in data.draw(st.lists(st.tuples(states, states), max_size=2)):
        successor[source] = target
    marks = np.isin(np.arange(count), data.draw(st.lists(states, max_size=6)))
    graph = transition_graph(FiniteMap(count, successor.__getitem__))
    basins = classify_basins(successor, graph.depth, graph.basin, marks)
    forms = basin_forms(dict(enumerate(successor.tolist())), lambda state, _: marks[state])
    pairs = {
        (forms[leader], kind) for leader, kind in zip(basins.leaders, basins.types, strict=True)
    }
    assert len(pairs) == len(set(forms.values())) == len(set(basins.types))


def test_the_cat_map_splits_its_five_cycles_by_how_they_meet_s():
    cat = Network([[2, 1], [1, 1]], field=11)
    scene = drawing(cat, "full", width="column").scene
    assert sorted(copies_told(scene).values()) == [1, 10, 14]
    assert_copies_make_up(cat, scene, usual_mark(cat))


def test_copies_that_meet_s_in_too_many_ways_are_drawn_without_it():
    network = Network([[6, 10, 3], [8, 7, 0], [4, 9, 6]], field=11, clusters=[[0, 1], [2]])
    scene, graph = drawing(network, "full", width=8.5).scene, transition_graph(network)
    assert sum(copies_told(scene).values()) == sum(graph.cycles.values())
    told = [
        name for name, marker in nodes(scene).items() if "in_sync_set" in dict(marker.node.facts)
    ]
    assert told == ["0,0,0"]
    assert "in S or not" in [text.text for text in scene.labels]


def test_copies_share_their_colours_too():
    network = Network([[0, 1], [1, 0]], field=23)
    scene = drawing(network, "full", width=8.5, color_by=lambda state: state[0] == 0).scene
    assert sorted(copies_told(scene).values()) == [1, 22, 22, 231]


@pytest.mark.slow
def test_a_poster_has_every_state():
    scene = drawing("one-entry-off", "full", every_state=True).scene
    assert len(nodes(scene)) == 5**6
    assert not copies_told(scene)


def test_the_first_example_has_two_types_and_its_orbit_in_black():
    scene = drawing("paper-1", "full").scene
    assert len(assert_true_to(CASES["paper-1"], scene)) == 625 + 1875
    assert {"fixed point × 1", "3-cycle × 8"} <= {text.text for text in scene.labels}
    orbit = [arrow.edge.source for arrow in arrows(scene) if arrow.style == palette.ORBIT]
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
    halos = {shape.at for shape in scene.shapes if shape.style == palette.HIGHLIGHT}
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


def test_the_radial_layout_puts_each_state_on_the_ring_of_its_depth():
    (basin,) = lay_out_basins({0: 1, 1: 2, 2: 0, 3: 0, 4: 3, 5: 3})
    places = basin.positions([10, 20, 30])
    assert [round(abs(places[state])) for state in range(6)] == [10, 10, 10, 20, 30, 30]
    assert basin.angle[0] < basin.angle[1] < basin.angle[2]
    assert basin.angle[4] < basin.angle[3] < basin.angle[5]
