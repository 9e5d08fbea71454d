"""Frame t shows the image of the t-th power."""

import pytest
from hypothesis import given, settings
from pypdf import PdfReader

from gfgraph import plot
from gfgraph.plot.drawing import draw_view
from gfgraph.plot.options import parse_options
from gfgraph.plot.subject import Subject
from tests.networks import networks
from tests.oracle import Model
from tests.plot.cases import CASES, drawing, nodes, state_named
from tests.plot.measuring import flaws


def film(network):
    return draw_view(Subject(network, parse_options({}), animated=True), "collapse").frames


def clocks(scene):
    return [text.text for text in scene.labels if text.about == ("time",)]


@settings(max_examples=25)
@given(networks(most_states=130))
def test_each_frame_fills_the_states_that_can_occur_then(network):
    model, frames = Model(network), film(network)
    image = set(model.states())
    for time, frame in enumerate(frames):
        markers = {state_named(name): marker for name, marker in nodes(frame).items()}
        assert {x for x, marker in markers.items() if marker.style.role != "gone"} == image & set(
            markers
        )
        assert clocks(frame)[0].startswith(f"t = {time}: {len(image)} ")
        assert frame.size == frames[0].size
        assert all(marker.at == nodes(frames[0])[name].at for name, marker in nodes(frame).items())
        image, before = set(map(model.step, image)), image
        assert (image == before) == (frame is frames[-1])
    assert flaws(frames[-1]) == []


@pytest.mark.slow
def test_the_first_example_takes_five_pages(tmp_path):
    plot.save(CASES["paper-1"], tmp_path / "f.pdf", view="collapse")
    assert len(PdfReader(tmp_path / "f.pdf").pages) == 5


@pytest.mark.parametrize("width", [8.5, 17.5])
def test_a_still_picture_has_a_panel_for_each_step(width):
    scene = drawing("small-sync", "collapse", width=width).scene
    assert clocks(scene) == ["t = 0: 81 states", "t = 1: 27 states", "t = 2: 9 cyclic states"]
    assert flaws(scene) == []
