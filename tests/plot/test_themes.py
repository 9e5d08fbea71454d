"""Themes, dark Axes, and Matplotlib's settings."""

import io
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread

from gfgraph import InputError, LimitError, plot
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import FOLDER
from gfgraph.plot.scene.shapes import Marker
from gfgraph.plot.views.registry import VIEWS
from tests.plot.cases import CASES, drawing, slow, suited
from tests.plot.measuring import flaws

NETWORK = CASES["small-apart"]
_SHOWN = ("small-apart", "mixed-tree", "one-way", "delayed", "switched")


def contrast(first, second):
    def luminance(colour):
        c = np.array(to_rgb(colour))
        linear = np.where(c <= 0.04045, c / 12.92, ((c + 0.055) / 1.055) ** 2.4)
        return linear @ (0.2126, 0.7152, 0.0722) + 0.05

    return max(luminance(first) / luminance(second), luminance(second) / luminance(first))


def contrasts(figure):
    """Of each text, against the last fill that is painted under its middle."""
    for scene in figure.frames:
        filled = [s for s in scene.shapes if isinstance(s, Marker) and s.style.fill][::-1]
        for text in scene.labels:
            box = text.box
            middle = complex(box.left + box.right, box.top + box.bottom) / 2
            under = next((s.style.fill for s in filled if s.covers(middle)), palette.GROUND)
            yield contrast(*map(figure.theme.colour, (text.colour, under))), text.text


@pytest.mark.parametrize(
    "options",
    [
        slow({"theme": "paper"}),
        slow({"theme": "slides"}),
        {"theme": "dark"},
        slow({"theme": "dark", "greyscale": True}),
        slow({"theme": {"colors": {"ground": "#5A6470"}}}),
    ],
    ids=str,
)
@pytest.mark.parametrize("view", VIEWS)
def test_all_text_is_legible_in_each_theme(view, options):
    measured = 0
    for name in [suited("small-consensus", view)] if view == "probability" else _SHOWN:
        try:
            figure = drawing(name, view, **options)
        except LimitError:
            continue
        measured += 1
        ratio, text = min(contrasts(figure))
        assert ratio >= (4.5 if isinstance(options["theme"], str) else 2.5), (name, text)
        assert flaws(figure.scene) == [], name
    assert measured


@pytest.mark.parametrize("theme", ["paper", "dark"])
@pytest.mark.parametrize("key", ["basin", "depth", "stays", sum, lambda x: x[0] / 2 + x[1] / 7])
def test_labels_are_legible_on_any_colouring(theme, key):
    assert min(contrasts(drawing(NETWORK, "full", theme=theme, color_by=key)))[0] >= 4.5


def test_slides_are_larger_and_sans_serif():
    paper, slide = (drawing(NETWORK, "full", theme=t).scene.labels[0] for t in ("paper", "slides"))
    assert (paper.spans[0].font.family, paper.spans[0].size) == ("STIXGeneral", 8)
    assert (slide.spans[0].font.family, slide.spans[0].size) == ("DejaVu Sans", pytest.approx(11))


def test_a_file_of_the_users_reaches_every_writer(tmp_path):
    (tmp_path / "mine.ttf").write_bytes((FOLDER / "DejaVuSerif.ttf").read_bytes())
    theme = tmp_path / "mine.toml"
    theme.write_text('font = "mine.ttf"\n[colors]\nground = "#102030"\nsync = "gold"')
    for end in ("svg", "tex", "dot", "png", "pdf"):
        plot.save(NETWORK, tmp_path / f"f.{end}", theme=theme, dpi=100)
    for end in ("svg", "tex", "dot"):
        text = (tmp_path / f"f.{end}").read_text("utf-8")
        assert "102030" in text and "FFD700" in text and "005A8F" not in text
    pixels = imread(tmp_path / "f.png")
    assert to_hex(pixels[0, 0]) == "#102030"
    assert (abs(pixels[..., :3] - to_rgb("gold")).max(axis=2) < 0.01).any()
    assert b"DejaVuSerif" in (tmp_path / "f.pdf").read_bytes()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("fonts = 'serif'", "no key 'fonts'; it has base, font"),
        ("font = 'No Such Font'", "no TrueType font 'No Such Font'"),
        ("font = 'mine.toml.ttf'", "no TrueType font"),
        ("font_size = 'large'", "the font size must be from 6 to 24"),
        ("base = ['dark']", "`base` must be one of paper"),
        ("ramp = 'nice'", "a Matplotlib colormap"),
        ("colors = 3", "`colors` must be a table"),
        ("[colors]\nblue = 'red'", "no colour 'blue'"),
        ("[colors]\nink = '#12'", "`ink` must be an opaque colour"),
        ("[colors]\nink = 'none'", "`ink` must be an opaque colour"),
        ("[colors]\naccents = 'red'", "a list of up to 6 colours"),
        ("font = ", "mine.toml: Invalid value"),
    ],
)
def test_a_bad_theme_is_named(tmp_path, content, message):
    (tmp_path / "mine.toml").write_text(content)
    with pytest.raises(InputError, match=message):
        plot.save(NETWORK, tmp_path / "f.svg", theme=tmp_path / "mine.toml")


def test_an_ink_that_cannot_be_read_gets_a_note():
    assert "hard to read" in drawing(NETWORK, "full", theme={"colors": {"ink": "ivory"}}).notes[0]


def test_a_transparent_figure_paints_no_ground(tmp_path):
    for end in ("png", "svg"):
        plot.save(NETWORK, tmp_path / f"f.{end}", theme="dark", transparent=True, dpi=50)
    alpha = imread(tmp_path / "f.png")[..., 3]
    assert (alpha[0, 0], alpha.max()) == (0, 1)
    assert not ElementTree.parse(tmp_path / "f.svg").findall("{*}rect")


@pytest.mark.parametrize("darkened", ["style", "axes", "figure"])
def test_dark_axes_get_light_text_and_rings_fainter_than_edges(darkened):
    with matplotlib.style.context("dark_background" if darkened == "style" else "default"):
        figure = Figure(figsize=(4, 4), facecolor="black" if darkened == "figure" else None)
        ax = figure.add_axes((0, 0, 1, 1), facecolor="black" if darkened == "axes" else None)
        plot.full(NETWORK, ax=ax)
        figure.savefig(file := io.BytesIO(), format="png", dpi=40)
    file.seek(0)
    assert to_hex(imread(file)[-1, 0]) == "#000000"
    assert contrast(ax.texts[0].get_color(), "black") > 7
    by_width = {
        p.get_linewidth(): p.get_edgecolor() for p in ax.patches if not p.get_facecolor()[3]
    }
    ring, edge = (
        contrast(by_width[style.width], "black") for style in (palette.GUIDE, palette.TREE_EDGE)
    )
    assert ring < 2 < 3 < edge


@pytest.mark.slow
def test_threads_leave_the_settings_alone_and_keep_their_fonts(tmp_path):
    def saved(number):
        path = tmp_path / f"{number}.pdf"
        plot.save(NETWORK, path, view="depths", theme=("paper", "slides")[number % 2])
        return path.read_bytes()

    alone, settings = [saved(0), saved(1)], dict(matplotlib.rcParams.copy().items())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(3) as pool:
            assert list(pool.map(saved, range(8))) == alone * 4
    finally:
        sys.setswitchinterval(interval)
    assert dict(matplotlib.rcParams.copy().items()) == settings
    assert b"/Type3" not in alone[0]
