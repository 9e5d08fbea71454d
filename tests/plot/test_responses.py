"""Curves for many agents, errors, the law of a random time, and charts that an author adds to."""

import io

import numpy as np
import pytest
from matplotlib.figure import Figure

from gfgraph import FiniteMap, InputError, LimitError, Network, orbit, plot
from gfgraph.plot.scene.shapes import Marker, Stroke
from tests.plot.cases import CASES, drawing
from tests.plot.measuring import flaws

LINKS = Network(
    field=3,
    probabilities=["1/4"] * 4,
    modes=[[[1, 0, 0], [a, 1 - a, 0], [0, b, 1 - b]] for a in (1, 0) for b in (1, 0)],
)
BURSTS = Network(field=3, modes=["1 0; 1 0", "1 0; 0 1"], probabilities=[["1/2", "1/2"], [1, 0]])


def followers(heard, **options):
    """Agent i doubles the value of agent heard[i]."""
    return Network(2 * np.eye(len(heard), dtype=int)[heard], field=7, **options)


def data(scene, points):
    area = scene.plot_areas[0]
    offsets = np.array(points) - area.origin
    return np.round([offsets.real / area.unit.real, offsets.imag / area.unit.imag], 6).tolist()


def curves(scene):
    """The values along each agent's line, and then along the common one."""
    area, lines = scene.plot_areas[0], []
    for shape in scene.shapes:
        is_line = isinstance(shape, Stroke) and shape.style.role.split(" ")[0] in ("line", "as", "")
        if is_line and shape.box.bottom < area.opposite.imag:
            lines.append(data(scene, shape.points)[1])
    return lines


def sentences(scene):
    return " ".join(text.text for text in scene.labels)


@pytest.mark.parametrize("agents", [4, 8])
def test_up_to_eight_agents_are_curves(agents):
    network, start = followers([0, 0, 1, 2, 0, 1, 2, 0][:agents]), [1, 3, 0, 4, 6, 2, 5, 3][:agents]
    scene = drawing(network, "response", start=start, steps=6).scene
    states = np.array(orbit(network, start, steps=6).states)
    assert curves(scene) == [*states[:4].T.tolist(), states[3:, 0].tolist()]
    assert not flaws(scene)


def test_nine_agents_are_a_grid_and_their_eight_errors_are_curves():
    assert "grid" in drawing(followers([0] * 9), "response").summary
    assert "grid" not in drawing(followers([0] * 9), "errors").summary


@pytest.mark.parametrize(
    ("network", "start", "errors", "formula"),
    [
        (followers([0, 0, 1]), [1, 3, 0], [[2, 0, 0], [6, 4, 0], [0] * 2], "ei = xi − x1."),
        (followers([1, 2, 2]), [0, 3, 1], [[6, 4, 0], [2, 0, 0], [0] * 2], "ei = xi − x3."),
        (followers([1, 2, 0]), [1, 3, 0], [[2, 1, 4, 2], [6, 3, 5, 6]], "ei = xi − x1."),
        (
            followers([0, 0, 3, 3], clusters=[[0, 1], [2, 3]]),
            [1, 3, 0, 4],
            [[2, 0], [3, 0], [0] * 3],
            "The leaders are 1, 4.",
        ),
        (
            Network("1 0; 1 0", field=7, offset=[0, 2], formation=[1, 3]),
            [1, 6],
            [[3, 0], [0] * 3],
            "ei = xi − x1 − (θi − θ1).",
        ),
    ],
)
def test_errors_are_differences_from_the_leader(network, start, errors, formula):
    scene = drawing(network, "errors", start=start, steps=3).scene
    assert curves(scene) == errors
    assert formula in sentences(scene)
    assert not flaws(scene)


def test_errors_need_agents_and_a_probability_needs_probabilities():
    with pytest.raises(LimitError, match="errors need two or more agents"):
        drawing("genes", "errors")
    with pytest.raises(LimitError, match="`probabilities`"):
        drawing("switched", "probability")


def test_with_delays_the_fixed_point_starts_when_the_drawn_agents_rest():
    network = Network("1 0 0; 1 0 0; 0 1 0", field=5, delays=[[0, 0, 0], [2, 0, 0], [0, 1, 0]])
    followed = orbit(network, [1, 2, 3])
    assert [followed.at(t)[:3] for t in (2, 3)] == [(1, 1, 2), (1, 1, 1)] and followed.depth == 5
    scene = drawing(network, "response", start=[1, 2, 3]).scene
    brackets = [s for s in scene.shapes if s.style.role == "axis" and len(s.points) == 3]
    assert data(scene, brackets[-1].points)[0][0] == 3
    assert "fixed from t = 3" in sentences(drawing(network, "spacetime", start=[1, 2, 3]).scene)


def test_the_law_of_the_time_is_drawn_from_the_worst_start():
    drawn = drawing(LINKS, "probability", steps=5)
    scene = drawn.scene
    dots = [shape.at for shape in scene.shapes if isinstance(shape, Marker)]
    assert data(scene, dots) == [[*range(6)], [0, 0, 1 / 4, 1 / 2, 11 / 16, 13 / 16]]
    mean = next(shape for shape in scene.shapes if shape.style.role == "mean")
    assert data(scene, mean.points)[0] == [4, 4]
    assert "worst start" in drawn.summary
    assert not flaws(scene)


def test_the_law_names_a_first_mode_and_a_mean_that_is_not_drawn():
    assert "Mode 2 acts first." in drawing(BURSTS, "probability").scene.caption
    assert "The mean of T is 4." in drawing(LINKS, "probability", steps=2).scene.caption
    never = Network(field=3, modes=["1 0; 0 1", "0 1; 1 0"], probabilities=["1/2", "1/2"])
    scene = drawing(never, "probability").scene
    assert "The mean of T is infinite." in scene.caption
    assert not flaws(scene)


def test_no_figure_shows_forbidden_modes_silently():
    assert "mode 2 never follows mode 2" in drawing(BURSTS, "full", legend=False).scene.caption
    for view in ("response", "errors", "spacetime"):
        with pytest.raises(InputError, match="cannot be repeated"):
            drawing(BURSTS, view, modes=[1])


def test_forty_genes_keep_their_names_and_numbered_states_are_said_to_be():
    genes = Network(rules=[f"g{k} = g{(k + 1) % 40} & g{k}" for k in range(40)], field=2)
    assert "g39" in sentences(drawing(genes, "response").scene)
    table = FiniteMap.from_table({"5": "7", "7": "9", "9": "7"})
    for view in ("response", "spacetime"):
        assert "numbered from 0" in drawing(table, view).scene.caption


def anchor(ax, words, which=0):
    """The place on the canvas of one of the chart's own texts."""
    text = [text for text in ax.texts if text.get_text() == words][which]
    return text.get_transform().transform(text.get_position())


@pytest.mark.parametrize("place", ["constrained", "tight", "inset", "reused"])
def test_a_charts_axes_has_data_coordinates(place):
    figure = Figure((6, 5), dpi=72, layout=place if place in ("constrained", "tight") else None)
    ax = figure.subplots()
    if place == "inset":
        ax = ax.inset_axes((0.2, 0.2, 0.7, 0.7))
    if place == "reused":
        space = plot.depths(CASES["paper-1"], ax=ax).get_window_extent().bounds
        ax.clear()
        again = plot.depths(CASES["paper-1"], ax=ax).get_window_extent().bounds
        assert again == pytest.approx(space)
        ax.clear()
    plot.response(CASES["paper-1"], ax=ax)
    figure.draw_without_rendering()
    assert ax.transData.transform((7, 0))[0] == pytest.approx(anchor(ax, "7")[0])
    for panel, owner in ((0, ax), (0, ax.child_axes[0]), (1, ax.child_axes[1])):
        baseline = anchor(ax, "2", panel)[1]
        assert owner.transData.transform((0, 2))[1] == pytest.approx(baseline + 2.4, abs=0.5)
    if place == "inset":
        assert ax.get_window_extent().x0 > figure.axes[0].transAxes.transform((0.2, 0))[0]


def test_an_authors_label_takes_the_place_of_the_charts():
    figure = Figure((4, 3), dpi=72)
    ax = plot.depths(CASES["paper-1"], ax=figure.subplots())
    ax.set_xlabel("mine")
    figure.draw_without_rendering()
    own = anchor(ax, "depth (steps to a cycle)")
    assert ax.xaxis.label.get_window_extent().contains(own[0], own[1] + 1)
    assert ax.transData.transform((2, 500)) == pytest.approx(anchor(ax, "500") - (0, 3.1), abs=0.3)
    figure.savefig(svg := io.StringIO(), format="svg")
    assert "mine" in svg.getvalue() and "steps to a cycle" not in svg.getvalue()
