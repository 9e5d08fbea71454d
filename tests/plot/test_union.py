"""The union graph: every edge under its mode, and a witness that can be followed."""

import numpy as np
import pytest
from hypothesis import given, settings

from gfgraph import LimitError, Network, analyze
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Stroke
from tests.networks import networks
from tests.oracle import Model
from tests.plot.cases import CASES, arrows, drawing, state_named
from tests.plot.measuring import flaws

THREE_MODES = Network(modes=np.random.default_rng(3).integers(0, 3, (3, 3, 3)), field=3)


def steps(network, edges):
    """(state, mode, successor) for each, once its ends are seen to touch those states."""
    every = range(len(network.modes))
    return [
        (state_named(edge.source), mode, state_named(edge.target))
        for edge in edges
        for mode in (every if edge.remark == "all" else [int(edge.remark) - 1])
    ]


def assert_every_edge(network, scene):
    model, modes = Model(network), range(len(network.modes))
    markers = [shape for shape in scene.shapes if getattr(shape, "node", None)]
    for arrow in arrows(scene):
        for point, name in (
            (arrow.points[0], arrow.edge.source),
            (arrow.head[0], arrow.edge.target),
        ):
            assert any(marker.covers(point, 1.5) for marker in markers if marker.node.name == name)
    found = sorted(steps(network, [arrow.edge for arrow in arrows(scene)]))
    assert found == [(x, k, model.step(x, k)) for x in model.states() for k in modes]
    styles = {(arrow.edge.remark, arrow.style.dashes, arrow.style.width) for arrow in arrows(scene)}
    assert len({style[1:] for style in styles}) == len({style[0] for style in styles})
    assert not {arrow.style.line for arrow in arrows(scene)} & {palette.SYNC, palette.CYCLE}


@settings(max_examples=8)
@given(networks("switched", most_states=9))
def test_each_edge_is_marked_by_its_mode_and_none_is_blue(network):
    assert_every_edge(network, drawing(network, "full").scene)


@pytest.mark.parametrize("width", [8.5, 17.5])
def test_27_states_under_three_modes_get_a_clean_panel_for_each(width):
    figure = drawing(THREE_MODES, "full", width=width)
    assert "mode by mode" in figure.summary
    assert_every_edge(THREE_MODES, figure.scene)
    assert flaws(figure.scene) == []


def test_panels_are_tightened_before_a_column_gets_a_tangle():
    modes = [
        [[2, 1, 1], [2, 1, 1], [1, 2, 1]],
        [[1, 0, 0], [1, 0, 0], [0, 1, 0]],
        [[0, 1, 0], [0, 0, 1], [2, 2, 0]],
    ]
    figure = drawing(network := Network(modes=modes, field=3), "full", width="column")
    assert ("mode by mode" in figure.summary, flaws(figure.scene)) == (True, [])
    assert_every_edge(network, figure.scene)


@pytest.mark.parametrize("network", [CASES["switched"], THREE_MODES])
def test_the_witness_is_banded_and_spelled_out(network):
    scene, model = drawing(network, "full").scene, Model(network)
    starts = {
        s.points[0] for s in scene.shapes if isinstance(s, Stroke) and s.style.role == "witness"
    }
    banded = steps(network, [arrow.edge for arrow in arrows(scene) if arrow.points[0] in starts])
    assert sorted(step[0] for step in banded) == sorted(step[2] for step in banded)
    assert not all(model.agrees(step[0]) for step in banded)
    words = sorted((t for t in scene.labels if t.about == ("witness",)), key=lambda t: t.at.real)
    states = [tuple(map(int, text.text)) for text in words[::2]]
    modes = [int(text.text) - 1 for text in words[1::2]]
    assert sorted(zip(states, modes, states[1:], strict=False)) == sorted(banded)


def test_a_large_union_graph_gives_way_to_the_response():
    network = Network(modes=[[[1, 2], [3, 4]], [[0, 1], [1, 0]]], field=101)
    with pytest.raises(LimitError, match=r"10,201 states.*the response view can be drawn"):
        drawing(network, "full")
    assert drawing(network, "auto").view == "response"


def test_a_tangled_union_graph_is_refused_before_graphviz_runs(monkeypatch):
    monkeypatch.setattr("gfgraph.plot.views.union_graph.place_nodes", None)
    network = Network(modes=[[[2]], [[3]], [[5]]], field=101)
    with pytest.raises(LimitError, match=r"joins 300 pairs.*the response view can be drawn"):
        drawing(network, "full")


def test_the_witness_is_the_one_in_the_text_and_the_parts_stand_in_a_row():
    network = Network(field=3, modes=["1 0 0; 1 0 0; 0 0 1", "1 0 0; 0 1 0; 0 1 0"])
    scene, witness = drawing(network, "full").scene, analyze(network).witness
    spelled = [text.text for text in scene.labels if text.about == ("witness",)]
    assert "".join(map(str, witness.state)) in spelled and str(witness.modes[0] + 1) in spelled
    assert scene.size.imag < 0.45 * scene.size.real
    assert_every_edge(network, scene)
    assert not flaws(scene)
