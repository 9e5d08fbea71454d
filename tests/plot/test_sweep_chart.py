from functools import cache
from itertools import combinations

import pytest
from matplotlib.figure import Figure

from gfgraph import InputError, Network, plot
from gfgraph.plot.options import Request
from gfgraph.plot.views.parameter_plane import ParameterPlanes, plane_scene
from gfgraph.plot.views.sweep_chart import sweep_scene
from gfgraph.sweeps import sweep

FAMILIES = {
    "all": {"field": 3, "agents": 2},
    "none synchronizes": {"field": 7, "agents": 12, "samples": 40},
    "one": {"field": 2, "agents": 1, "samples": 1},
}


@cache
def swept(name):
    return sweep(**FAMILIES[name], jobs=1)


def test_each_bar_states_its_count():
    result = swept("all")
    stated = {text.about: text.text for text in sweep_scene(result, Request()).labels if text.about}
    charts = {
        "synchronization time": result.synchronization_times,
        "*d* = dim *W*": result.d,
        "period": result.periods,
    }
    assert stated == {
        (caption, str(value)): str(count)
        for caption, counts in charts.items()
        for value, count in counts.items()
    }


@pytest.mark.parametrize("width", [5, 8.5, 12, 17.5])
@pytest.mark.parametrize("name", FAMILIES)
def test_all_lies_on_the_page_and_no_texts_meet(name, width):
    scene = sweep_scene(swept(name), Request(width=width))
    left, top, right, bottom = scene.box
    assert min(left, top) >= 0 and right <= scene.size.real and bottom <= scene.size.imag
    assert not [(a.text, b.text) for a, b in combinations(scene.labels, 2) if a.box.meets(b.box)]


def test_it_draws_on_a_given_axes():
    ax = Figure(figsize=(6, 3)).add_subplot()
    before = len(ax.get_children())
    assert plot.sweep(swept("all"), ax=ax) is ax
    assert len(ax.get_children()) > before
    with pytest.raises(InputError, match="leave out `width`"):
        plot.sweep(swept("all"), ax=ax, width=9)
    with pytest.raises(InputError, match=r"result of gfgraph\.sweep"):
        plot.sweep([1, 2])


def test_axes_that_are_too_small_get_a_warning():
    with pytest.warns(UserWarning, match="The sweep view needs an Axes of .* under 6 pt"):
        plot.sweep(swept("all"), ax=Figure(figsize=(2, 2)).subplots())


def test_planes_that_differ_in_their_agents_say_so():
    matrix = "[1-a, a, 0; a, 1-a-b, b; 0, b, 1-b]"
    networks = [Network(matrix, field=3, parameters=["a", "b"], agents=n) for n in (1, 3)]
    scene = plane_scene(ParameterPlanes([sweep(one, jobs=1) for one in networks]), Request(), None)
    headings = [text.text for text in scene.labels if text.text.startswith("GF")]
    assert headings == ["GF(3), n = 1: 9", "GF(3), n = 3: 0"]
