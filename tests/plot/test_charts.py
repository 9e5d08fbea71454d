"""The response and topology views."""

import numpy as np
import pytest

from gfgraph import LimitError, Network
from gfgraph.plot.scene.axes import X_LABEL, Y_LABEL
from gfgraph.plot.scene.shapes import Marker
from tests.oracle import Model
from tests.plot.cases import CASES, drawing


def words(scene):
    unsaid = (None, X_LABEL, Y_LABEL)
    return {text.about: text.text for text in scene.labels if text.about not in unsaid}


def simulated(network, start, steps, modes=(0,)):
    states = [tuple(start)]
    for time in range(steps):
        states.append(Model(network).step(states[-1], modes[time % len(modes)]))
    return states


def plotted(scene, form, size, panels):
    """One agent's values, panel by panel, read off against the nearest tick label."""
    ticks = [text for text in scene.labels if text.align == "right" and text.text.isdigit()]
    points = [
        shape.at
        for shape in scene.shapes
        if isinstance(shape, Marker) and (shape.form, shape.size.real) == (form, size)
    ][:-1]  # the last is the legend's

    def value(point):
        return int(min(ticks, key=lambda tick: abs(tick.at.imag - 2.3 - point.imag)).text)

    return np.array([value(point) for point in points]).reshape(panels, -1)


@pytest.mark.parametrize(
    ("name", "agreement", "period", "steps"),
    [
        ("paper-1", "agree from t = 4", "period 3", 10),
        ("paper-2", "agree from t = 7", "period 4", 15),
        ("paper-3", "agree from t = 6", "fixed point", 10),
    ],
)
def test_the_papers_responses(name, agreement, period, steps):
    network, scene = CASES[name], drawing(name, "response").scene
    assert words(scene) == {"agreement": agreement, "period": period}
    m, states = network.agent_dimension, np.array(simulated(network, network.initial, steps))
    for agent, (form, size) in enumerate([("rectangle", 6.2), ("disc", 4.1), ("disc", 1.9)]):
        assert (plotted(scene, form, size, m) == states[:, agent * m : (agent + 1) * m].T).all()
    worst = "From any start, the agents agree by t = 7."
    assert (worst in [text.text for text in scene.labels]) == (name == "paper-3")


def test_agreement_that_does_not_last_is_not_marked():
    scene = drawing("small-apart", "response", start=(1, 1, 1)).scene
    assert words(scene)["agreement"] == "no lasting agreement"


def test_many_agents_make_a_grid_of_their_values():
    start = (1, 2, 3, 4) * 3
    scene = drawing("one-way", "response", start=start, steps=15, width="column").scene
    cells = {place: int(text) for place, text in words(scene).items() if isinstance(place, tuple)}
    states = simulated(CASES["one-way"], start, 15)
    assert cells == {(t, i, 0): state[i] for t, state in enumerate(states) for i in range(12)}


def test_a_switched_response_follows_and_shows_its_modes():
    scene = drawing("switched", "response", start=(0, 1), modes=[0, 1, 1], steps=5).scene
    states = np.array(simulated(CASES["switched"], (0, 1), 5, [0, 1, 1]))
    assert (plotted(scene, "rectangle", 6.2, 1) == states[:, 0]).all()
    assert [words(scene)["mode", time] for time in range(6)] == list("122122")


def test_too_many_steps_are_refused_with_the_number_that_fits():
    with pytest.raises(LimitError, match=r"1,000,000 steps do not fit, but \d+ would"):
        drawing("paper-1", "response", steps=10**6)


def test_the_worst_time_of_a_periodic_network_names_its_phase():
    scene = drawing("periodic", "response", start=(2, 1, 0)).scene
    assert words(scene)["agreement"] == "agree from t = 4"
    assert scene.labels[-1].text == "From any start at phase 0, the agents agree by t = 3."


def test_clusters_are_not_said_to_agree_with_each_other():
    scene = drawing("clusters", "response", start=(1, 1, 2)).scene
    assert words(scene)["agreement"] == "each cluster agrees from t = 0"
    assert scene.labels[-1].text == "From any start, each cluster agrees by t = 1."


def test_shades_that_go_by_rank_say_so():
    doubling = Network([[2]], field=2**61 - 1)
    assert "Shades go by rank." in drawing(doubling, "response", start=(1,)).scene.caption
