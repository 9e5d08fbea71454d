"""Graphviz's layouts show what the radial one shows."""

from collections import Counter

import networkx as nx
import pytest

from gfgraph import LimitError, plot
from tests.oracle import Model
from tests.plot.cases import CASES, arrows, drawing, nodes, slow
from tests.plot.measuring import flaws
from tests.plot.reading import dot_edges
from tests.plot.test_state_views import assert_true_to, copies_told

PROGRAMS = ["dot", "neato", "twopi", "circo"]


@pytest.mark.parametrize("layout", PROGRAMS)
@pytest.mark.parametrize("name", ["small-sync", "small-apart", slow("paper-1")])
def test_the_same_states_marks_and_copies_in_other_places(name, layout):
    figure, radial = drawing(name, "auto", layout=layout), drawing(name, "auto")
    assert f"Graphviz's {layout}" in figure.summary
    assert sorted(assert_true_to(CASES[name], figure.scene)) == sorted(
        assert_true_to(CASES[name], radial.scene)
    )
    assert {m.node for m in nodes(figure.scene).values()} == {
        m.node for m in nodes(radial.scene).values()
    }
    assert copies_told(figure.scene) == copies_told(radial.scene)
    assert flaws(figure.scene) == []


@pytest.mark.parametrize("layout", PROGRAMS)
@pytest.mark.parametrize(("name", "lengths"), [("paper-2", [1, 4]), ("paper-3", [1])])
def test_the_larger_examples_get_their_trees_to_a_stated_depth(name, lengths, layout):
    figure = drawing(name, "auto", layout=layout, width="column")
    assert (figure.view, flaws(figure.scene)) == ("compact", [])
    assert "cut at depth 4 of 7" in figure.scene.caption
    graph = nx.DiGraph(
        (a.edge.source, a.edge.target) for a in arrows(figure.scene) if "state" in a.edge.source
    )
    assert sorted(map(len, nx.simple_cycles(graph))) == lengths
    q = CASES[name].field.order
    degrees = Counter(degree for _, degree in graph.in_degree)
    assert degrees == {q: sum(lengths) * q**3, 0: sum(lengths) * (q**4 - q**3)}


@pytest.mark.parametrize(
    "name", ["dense-60", "many-blocks", "huge-prime", "long-cycle", "periodic"]
)
def test_any_network_has_a_compact_view_by_graphviz(name):
    figure = drawing(name, "compact", layout="twopi")
    assert (figure.notes, flaws(figure.scene)) == ((), [])


@pytest.mark.parametrize(("name", "layout"), [("periodic", "dot"), ("switched", "circo")])
def test_dot_has_exactly_the_edges(tmp_path, name, layout):
    assert plot.save(CASES[name], tmp_path / "f.dot", layout=layout) == "full"
    assert dot_edges(tmp_path / "f.dot") == sorted(Model(CASES[name]).graph().edges)


def test_a_layout_that_runs_out_of_time_gives_a_summary_and_says_so(tmp_path):
    options = {"layout": "dot", "time_limit": 0.001}
    with pytest.warns(UserWarning, match="Graphviz's dot"):
        assert plot.save(CASES["small-sync"], tmp_path / "f.svg", **options) == "compact"
    with pytest.raises(LimitError, match=r"did not finish in 0\.001 s.*compact view can be drawn"):
        plot.save(CASES["small-sync"], tmp_path / "g.svg", view="full", **options)
