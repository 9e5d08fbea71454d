"""No labels overlap, nothing is clipped, and no text is under 6 pt."""

import io
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.image import imread

from gfgraph import LimitError, Network
from gfgraph.plot.options import CM
from gfgraph.plot.scene.shapes import Scene, Stroke, Style, label
from gfgraph.plot.theme import PAPER
from gfgraph.plot.views.registry import VIEWS
from gfgraph.plot.writers.canvas import render_bytes
from tests.networks import networks
from tests.plot.cases import CASES, drawing, jordan, slow, suited
from tests.plot.measuring import flaws

_TOO_LARGE_TO_ENUMERATE = {"identity-64", "one-way", "dense-60", "many-blocks", "huge-prime"}
_SLOW = {"paper-1", "paper-3", "mixed-tree", "one-entry-off"}
_TOO_LARGE_FOR_FULL = {"paper-2", "paper-3", "zero", "long-cycle", *_TOO_LARGE_TO_ENUMERATE}


@pytest.mark.parametrize("name", [slow(name) if name in _SLOW else name for name in CASES])
def test_each_view_is_clean_at_both_widths_or_names_one_that_is(name):
    refused = set()
    for view in VIEWS:
        for width in (8.5, 17.5):
            try:
                scene = drawing(name, view, width=width).scene
            except LimitError as error:
                if width > 10 or name != "mixed-tree":
                    refused.add(view)
                other = re.search(r"the (\w+) view can be drawn", str(error))[1]
                scene = drawing(name, other, width=width).scene
            assert flaws(scene) == [], (view, width)
            assert scene.size.real == pytest.approx(width * CM)
            assert scene.size.imag < 25 * CM
    expected = {"full", "collapse"} if name in _TOO_LARGE_FOR_FULL else set()
    expected |= {"attractors"} if name in _TOO_LARGE_TO_ENUMERATE else set()
    of_one_map = {"compact", "basin", "orbit", "depths", "collapse", "attractors"}
    never = {"probability", "errors"} if name == "genes" else {"probability"}
    assert refused == never | (of_one_map if name == "switched" else expected)


@settings(max_examples=40)
@given(
    networks(most_states=130),
    st.sampled_from(["auto", "compact", "basin", "response", "topology", "depths"]),
    st.sampled_from([None, 7, 12]),
    st.sampled_from([6, 8, 11]),
    st.sampled_from(["auto", "vector", "index", "none"]),
)
def test_any_network_is_clean_with_any_options(network, view, width, font_size, labels):
    scene = drawing(network, view, width=width, font_size=font_size, labels=labels).scene
    assert flaws(scene) == []


def test_stubs_with_long_counts_stay_apart():
    assert flaws(drawing(jordan(101, [1] * 8 + [2] * 4 + [3, 3, 5]), "compact").scene) == []


@pytest.mark.parametrize("view", VIEWS)
def test_a_long_name_is_wrapped(view):
    network = CASES["small-apart"].replace(name="W" * 90 + " and more words" * 400)
    assert flaws(drawing(suited(network, view), view, width=8.5).scene) == []


@pytest.mark.parametrize(("q", "agents", "m"), [(2, 250, 1), (3, 2, 20), (2, 1, 30), (13, 5, 2)])
def test_charts_of_large_networks_are_clean(q, agents, m):
    size = agents * m
    network = Network(np.eye(size, k=-1, dtype=int), field=q, agents=agents)
    for view in ("response", "topology", "depths"):
        assert flaws(drawing(network, view, width=8.5).scene) == []


@pytest.mark.parametrize("view", VIEWS)
def test_the_painted_picture_leaves_its_border_white(view):
    png = render_bytes(drawing(suited("small-consensus", view), view).frames, PAPER, "png", 200)
    pixels = imread(io.BytesIO(png))[..., :3]
    assert pixels.min() < 0.3
    assert min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min()) == 1


def test_the_measures_find_each_kind_of_flaw():
    scene = Scene(size=100 + 100j)
    scene.add(label("one", 20 + 20j, 8), label("two", 26 + 22j, 8), label("tiny", 50 + 50j, 5))
    scene.add(label("edge", 99 + 80j, 8), Stroke((50 + 40j, 50 + 60j), Style("#000000")))
    assert flaws(scene) == [
        "'tiny' is small",
        "'one' overlaps 'two'",
        "something is clipped",
        "a line crosses 'tiny'",
    ]
