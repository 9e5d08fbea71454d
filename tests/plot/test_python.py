"""The functions of `gfgraph.plot`, and their options."""

import inspect
import io
import re
import warnings

import matplotlib
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import gfgraph
from gfgraph import InputError, plot
from gfgraph.plot.notebook import graph_svg
from gfgraph.plot.option_types import Options
from gfgraph.plot.options import CM
from gfgraph.plot.scene import palette
from gfgraph.plot.views import registry
from tests.plot.cases import CASES, drawing, suited

NETWORK = CASES["small-consensus"]
VIEWS = ["auto", *registry.VIEWS]


def texts(ax):
    return [text.get_text() for text in ax.texts]


@pytest.mark.parametrize("view", VIEWS)
def test_a_view_stays_inside_the_given_axes_and_changes_no_setting(view):
    figure = Figure(figsize=(7, 3), dpi=600, layout="constrained")
    ax, neighbour = figure.subplots(1, 2)
    settings = dict(matplotlib.rcParams.copy().items())
    with warnings.catch_warnings(action="error"):
        assert getattr(plot, view)(suited(NETWORK, view), ax=ax) is ax
    assert dict(matplotlib.rcParams.copy().items()) == settings
    assert ax.get_label() == ("full" if view == "auto" else view)
    figure.draw_without_rendering()
    room = ax.get_position(original=True).transformed(figure.transFigure).padded(6)
    for artist in (*ax.texts, *ax.patches):
        assert all(room.contains(*corner) for corner in artist.get_window_extent().corners())
    assert min(text.get_fontsize() for text in ax.texts) >= 6
    assert not neighbour.texts


def test_without_axes_a_view_makes_a_figure_of_its_size():
    ax = plot.compact(gfgraph.analyze(NETWORK), width=10)
    assert ax.figure.get_figwidth() == pytest.approx(10 / 2.54)
    assert "Following a leader: reaches consensus" in texts(ax)
    pyplot.close(ax.figure)


def test_axes_that_are_too_small_get_a_warning_with_the_size_needed():
    with pytest.warns(UserWarning, match=r"needs an Axes of .* cm; its text is now under 6 pt"):
        plot.full(NETWORK, ax=Figure(figsize=(1, 1)).subplots())


def test_title_and_legend_can_be_left_out():
    bare = drawing(NETWORK, "full", title=False, legend=False).scene
    assert all(text.text.isdigit() for text in bare.labels)
    assert bare.size.imag < drawing(NETWORK, "full").scene.size.imag - 30


@pytest.mark.parametrize("view", VIEWS)
def test_greyscale_has_only_greys(view):
    name = "small-apart" if view == "probability" else "one-entry-off"
    figure = drawing(suited(name, view), view, greyscale=True)
    scene = figure.scene
    colours = {text.colour for text in scene.labels}
    colours |= {colour for s in scene.shapes for colour in (s.style.line, s.style.fill) if colour}
    assert all(colour[1:] == colour[1:3] * 3 for colour in map(figure.theme.colour, colours))


def test_a_larger_font_keeps_the_width():
    scene = drawing("paper-2", "compact", font_size=12, width="double").scene
    assert scene.size.real == pytest.approx(17.5 * CM)
    assert scene.labels[0].spans[0].size == 12


def test_an_option_without_effect_is_reported():
    assert drawing(NETWORK, "depths", highlight=[(0, 0, 1)]).notes == (
        "The depths view has no use for the highlight that you gave.",
    )
    assert "labels do not fit" in drawing("one-entry-off", "full", labels="vector").notes[0]
    assert (
        "highlighted state"
        in drawing(NETWORK, "basin", start=(0, 0, 0), highlight=[(1, 1, 1)]).notes[0]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"grayscale": True}, "did you mean `greyscale`"),
        ({"width": "wide"}, "column, double or a number of cm"),
        ({"width": float("nan")}, "from 5 to 100 cm"),
        ({"font_size": 5}, "from 6 to 24 pt"),
        ({"font_size": 16, "width": "column"}, "at least 10 cm"),
        ({"labels": "hex"}, "labels must be one of"),
        ({"highlight": (0, 1, 2)}, "a list of states"),
        ({"start": (0, 1)}, "the start has length 2"),
        ({"modes": [0]}, "needs a network with arbitrary switching"),
        ({"ax": "left"}, "one Matplotlib Axes"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(InputError, match=message):
        plot.full(NETWORK, **options)


def test_graphs_show_themselves_in_a_notebook():
    assert ">112<" in gfgraph.transition_graph(NETWORK)._repr_svg_()
    assert ">1,458<" in gfgraph.transition_graph(CASES["paper-2"])._repr_svg_()
    assert ">mode 2<" in gfgraph.transition_graph(CASES["switched"])._repr_svg_()
    assert (
        graph_svg(
            gfgraph.transition_graph(
                CASES["switched"].replace(field=101, modes=CASES["switched"].modes)
            )
        )
        is None
    )


def test_a_raster_does_not_depend_on_the_users_hinting():
    """Hinted text is wider than was measured, so a full line would be clipped."""

    def pixels(hinting):
        file = io.BytesIO()
        with matplotlib.rc_context({"text.hinting": hinting}):
            figure = Figure(figsize=(3.4, 2.5))
            plot.compact(NETWORK, ax=figure.add_axes((0, 0, 1, 1)))
            figure.savefig(file, format="raw", dpi=130)
            assert matplotlib.rcParams["text.hinting"] == hinting
        return file.getvalue()

    assert pixels("default") == pixels("no_hinting")


def test_the_key_for_a_highlight_has_a_state_in_its_halo():
    *_, halo, state = drawing("small-apart", "full", highlight=[(2, 1, 0)]).scene.shapes
    assert (halo.style, state.style, halo.at) == (palette.HIGHLIGHT, palette.TRANSIENT, state.at)


def test_a_switch_is_read_by_its_truth(tmp_path):
    for name, legend in (("a.svg", "yes"), ("b.svg", True)):
        plot.save(CASES["small-apart"], tmp_path / name, legend=legend)
    assert (tmp_path / "a.svg").read_text() == (tmp_path / "b.svg").read_text()


def test_the_module_shows_only_its_public_names():
    assert dir(plot) == sorted(plot.__all__)


@pytest.mark.parametrize("name", plot.__all__)
def test_help_describes_every_parameter_and_option(name):
    function = getattr(plot, name)
    parameters = inspect.signature(function).parameters
    assert {"width", "theme", "title"} <= set(parameters)
    if name != "sweep":
        assert set(Options.__annotations__) <= set(parameters)
    for parameter in parameters:
        assert re.search(rf"^    (\*\*)?{parameter}: \S", function.__doc__, re.M), parameter


def test_a_warning_points_at_the_line_that_drew_the_figure():
    with pytest.warns(UserWarning, match="no use for the steps") as caught:
        pyplot.close(plot.depths(NETWORK, steps=3).figure)
    assert caught[0].filename == __file__
