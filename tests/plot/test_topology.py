"""Topologies, read back from their geometry."""

import math
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gfgraph import InputError, Network
from gfgraph.plot.scene.shapes import Edge, Marker
from tests.plot.cases import CASES, arrows, drawing, nodes, uniform
from tests.plot.measuring import flaws


def network_of(graph, loops=False):
    """Weights from 1 to 4, the same both ways."""
    hears = nx.to_numpy_array(graph, sorted(graph), dtype=int).T + loops * np.eye(
        len(graph), dtype=int
    )
    ranks = np.arange(len(graph))
    return Network(hears * (np.add.outer(ranks, ranks) % 4 + 1), field=5)


def matrix_drawn(scene):
    agents = nodes(scene)
    weights = {text.about: int(text.text) for text in scene.labels if isinstance(text.about, Edge)}

    def agent_at(point):
        return next(int(name) - 1 for name, marker in agents.items() if marker.covers(point, 1.5))

    matrix = np.zeros((len(agents),) * 2, int)
    for arrow in arrows(scene):
        i, j = agent_at((arrow.head or arrow.points[-1:])[0]), agent_at(arrow.points[0])
        matrix[i, j] = weights.get(arrow.edge, -1)
        if not arrow.head:
            matrix[j, i] = matrix[i, j]
    return matrix


def crossings(scene):
    def sides(a, b, points):
        return math.prod(((point - a) * (b - a).conjugate()).imag for point in points)

    lines = [(list(arrow.trace()), arrow.box) for arrow in arrows(scene)]
    return sum(
        any(
            sides(*s, t) < -1e-9 and sides(*t, s) < -1e-9
            for s in pairwise(first)
            for t in pairwise(second)
        )
        for (first, box), (second, other) in combinations(lines, 2)
        if box.meets(other)
    )


def places(scene):
    return [nodes(scene)[str(k + 1)].at for k in range(len(nodes(scene)))]


@pytest.mark.parametrize(
    ("graph", "loops", "crossed"),
    [
        (nx.balanced_tree(2, 3, nx.DiGraph), False, 0),
        (nx.path_graph(6), True, 0),
        (nx.path_graph(25, nx.DiGraph), False, 0),
        (nx.star_graph(7), True, 0),
        (nx.grid_2d_graph(4, 4), True, 0),
        (nx.cycle_graph(20), True, 0),
        (nx.complete_graph(4), True, 1),
    ],
)
def test_the_usual_graphs_fit_a_column_with_their_weights(graph, loops, crossed):
    network = network_of(graph, loops)
    scene = drawing(network, "topology", width="column").scene
    assert (matrix_drawn(scene) == network.matrix).all()
    assert crossings(scene) == crossed
    assert flaws(scene) == []


@settings(max_examples=30)
@given(st.integers(2, 40), st.integers(0, 999), st.sampled_from(["both", "out", "mixed"]))
def test_no_tree_has_a_crossing(count, seed, way):
    tree = nx.random_labeled_tree(count, seed=seed)
    graph = {"both": tree, "out": nx.bfs_tree(tree, 0), "mixed": nx.DiGraph(list(tree.edges))}[way]
    network = network_of(graph)
    scene = drawing(network, "topology").scene
    assert ((matrix_drawn(scene) != 0) == (network.matrix != 0)).all()
    assert crossings(scene) == 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_tree_of_up_to_sixty_agents_stays_a_tree_at_either_width(seed):
    count, rng = 60 - seed, np.random.default_rng(seed)
    tree = [
        nx.random_labeled_tree(count, seed=seed),
        nx.barabasi_albert_graph(count, 1, seed=seed),
        nx.star_graph(count - 1),
        nx.Graph((int(rng.integers(min(k, 3))), k) for k in range(1, count)),  # three hubs
        nx.Graph((0 if k > count // 2 else k - 1, k) for k in range(1, count)),  # a broom
        nx.Graph((max(0, k - 3), k) for k in range(1, count)),  # three long legs
    ][seed % 6]
    graph = [tree, nx.bfs_tree(tree, 0), nx.bfs_tree(tree, 0).reverse()][seed // 4]
    hears = nx.to_numpy_array(graph, range(count), dtype=int).T
    hears += np.diag(rng.random(count) < rng.choice([0, 0.5, 1]))
    network = Network(hears * rng.integers(1, 5, hears.shape), field=5)
    for width in ("column", "double")[: 1 + (seed < 6)]:
        scene = drawing(network, "topology", width=width).scene
        shaded = np.diag([nodes(scene)[str(k + 1)].style.role != "agent" for k in range(count)])
        assert ((matrix_drawn(scene) != 0) | shaded == (hears != 0)).all()
        assert (crossings(scene), flaws(scene)) == (0, [])


def test_a_star_stays_round_when_its_hub_has_a_loop_among_double_links():
    hears = nx.to_numpy_array(nx.star_graph(7), dtype=int)
    network = Network(hears + np.tril(hears) + 3 * np.eye(8, dtype=int), field=5)
    scene = drawing(network, "topology", width="column").scene
    hub, *rim = places(scene)
    assert np.ptp(abs(np.array(rim) - hub)) < 1e-6
    assert (matrix_drawn(scene) == network.matrix).all()
    assert (crossings(scene), flaws(scene)) == (0, [])


def test_a_grid_is_a_grid_in_reading_order():
    at = np.array(places(drawing(network_of(nx.grid_2d_graph(4, 4)), "topology").scene))
    assert (at - at[0]) / (at[1] - at[0]).real == pytest.approx(
        np.add.outer(1j * np.arange(4), np.arange(4)).ravel()
    )


@pytest.mark.parametrize("layout", ["radial", "dot", "neato", "twopi", "circo"])
def test_an_arrow_runs_from_the_agent_heard_to_the_one_that_hears(layout):
    figure = drawing("one-way", "topology", layout=layout)
    assert (matrix_drawn(figure.scene) == CASES["one-way"].matrix).all()
    assert [s.about for s in figure.scene.shapes if isinstance(s, Marker) and s.about] == ["1"]
    assert (flaws(figure.scene), figure.notes) == ([], ())


def test_links_carry_their_delays_and_modes():
    delays = [[0, 3], [2, 7]]
    for network, marks in (
        (Network([[1, 1], [1, 0]], field=2, delays=delays), {"21": "3", "12": "2"}),
        (
            Network([[1, 2], [1, 0]], field=3, delays=delays),
            {"11": "1", "21": "2 (3)", "12": "1 (2)"},
        ),
        (CASES["switched"], {"21": "1", "12": "2"}),
    ):
        found = [t for t in drawing(network, "topology").scene.labels if isinstance(t.about, Edge)]
        assert {text.about.source + text.about.target: text.text for text in found} == marks


@pytest.mark.parametrize(
    "positions", [[(0, 0), (1, 0), (2, 0), (1, 1)], {3: (5, 5), 0: (0, 0), 1: (5, 0), 2: (10, 0)}]
)
def test_the_users_positions_are_kept_and_links_go_round_what_is_between(positions):
    network = network_of(nx.complete_graph(4))
    scene = drawing(network, "topology", positions=positions).scene
    at = np.array(places(scene))
    assert (at - at[0]) / (at[1] - at[0]).real == pytest.approx([0, 1, 2, 1 - 1j])
    assert (matrix_drawn(scene) == network.matrix).all()
    assert flaws(scene) == []


@pytest.mark.parametrize(
    ("positions", "message"),
    [
        ([(0, 0)], "must be 2 pairs"),
        ([(0, 0), (1, float("nan"))], "finite numbers"),
        ("ab", "must be 2 pairs"),
        ([(1, 1), (1, 1)], "two agents in one place"),
        ({0: (0, 0)}, "no place for agent 1"),
        ({"x": (0, 0)}, "which is no agent"),
    ],
)
def test_bad_positions_are_refused(positions, message):
    with pytest.raises(InputError, match=message):
        drawing("switched", "topology", positions=positions)


def test_positions_go_by_the_whole_name_though_it_is_shown_shortened():
    name = 41 * "a"
    network = Network([[1, 0], [1, 0]], field=3, names=[name, "b"])
    first, second = places(
        drawing(network, "topology", positions={name: (0, 0), "b": (0, 1)}).scene
    )
    assert first.real == pytest.approx(second.real)
    assert first.imag > second.imag


def test_places_that_no_page_could_tell_apart_are_one_place():
    with pytest.raises(InputError, match="two agents in one place"):
        drawing("small-apart", "topology", positions=[(0, 0), (1e-300, 0), (1, 1)])


def test_delays_that_give_way_to_modes_are_said_to_be_left_out():
    modes = [[[1, 0], [1, 0]], [[0, 1], [1, 0]]]
    for delays in (None, [[0, 1], [0, 0]]):
        scene = drawing(Network(modes=modes, delays=delays, field=2), "topology").scene
        assert ("The delays are left out." in scene.caption) == bool(delays)


def test_many_crossings_make_a_matrix():
    network = uniform(2, 12, 12)
    figure = drawing(network, "topology")
    *cells, frame = [shape for shape in figure.scene.shapes if isinstance(shape, Marker)]
    cells = [(cell.at - frame.at + frame.size / 2) * 12 / frame.size.real for cell in cells]
    assert [[int(at.imag), int(at.real)] for at in cells] == np.argwhere(network.matrix).tolist()
