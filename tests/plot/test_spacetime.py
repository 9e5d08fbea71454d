"""The spacetime view."""

import numpy as np
import pytest

from gfgraph import LimitError, Network, read
from gfgraph.plot.scene.shapes import Marker
from tests.oracle import Model
from tests.plot.cases import CASES, drawing
from tests.plot.measuring import flaws

_EYE = np.eye(64, dtype=int)
RULE_150 = Network(_EYE + np.roll(_EYE, 1, 0) + np.roll(_EYE, -1, 0), field=2, agents=False)


def by_role(scene, role):
    return [shape for shape in scene.shapes if shape.style.role == role]


def rows_beside(scene, role, columns):
    """Where the first line of this role starts and ends, in rows."""
    border, line = by_role(scene, "border")[0], by_role(scene, role)[0]
    top, cell = border.at.imag - border.size.imag / 2, border.size.real / columns
    return [round((point.imag - top) / cell) for point in (line.points[0], line.points[-1])]


def test_rule_150_on_64_cells_is_painted_cell_for_cell():
    figure = drawing(RULE_150, "spacetime", width="column")
    scene, (border,) = figure.scene, by_role(figure.scene, "border")
    corner, cell = border.at - border.size / 2, border.size.real / 64
    painted = np.zeros((round(border.size.imag / cell), 64), int)
    for run in by_role(scene, "cell"):
        assert isinstance(run, Marker) and run.size.imag == pytest.approx(cell)
        first, last = ((run.at + side * run.size / 2 - corner) / cell for side in (-1, 1))
        painted[round(first.imag), round(first.real) : round(last.real)] += 1
    row = _EYE[32]
    for drawn in painted:
        assert (drawn == row).all()
        row = row ^ np.roll(row, 1) ^ np.roll(row, -1)
    assert len(painted) == 65
    assert rows_beside(scene, "cycle", 64) == [0, 32]
    assert figure.summary.endswith("a single 1")
    assert flaws(scene) == []


def test_it_writes_the_entries_and_marks_the_cycle_and_the_agreement():
    network, scene = CASES["paper-1"], drawing("paper-1", "spacetime", steps=9).scene
    entries = {text.about: int(text.text) for text in scene.labels if text.about}
    state = tuple(network.initial)
    for time in range(10):
        assert tuple(entries[time, k] for k in range(6)) == state
        state = Model(network).step(state, 0)
    assert (rows_beside(scene, "cycle", 6), rows_beside(scene, "agreed", 6)) == ([4, 7], [4, 10])


def test_a_cycle_beyond_the_last_row_is_told_in_words():
    scene = drawing("paper-1", "spacetime", steps=2).scene
    assert not by_role(scene, "cycle")
    assert "Later: period 3 from t = 4." in scene.caption


def test_it_shows_the_modes_that_it_follows():
    scene = drawing("switched", "spacetime", start=(0, 1), modes=[0, 1, 1], steps=4).scene
    assert [text.text for text in scene.labels if text.about] == list("12212")


@pytest.mark.parametrize("steps", [4000, 10**30])
def test_too_many_steps_are_refused(steps):
    with pytest.raises(LimitError, match=r"cannot draw the spacetime view.*view can be drawn"):
        drawing(RULE_150, "spacetime", steps=steps)


def test_an_automaton_whose_cycles_are_out_of_reach_is_drawn_as_automata_are():
    assert drawing(read("rule:30:70"), "auto", budget=0).view == "spacetime"
