"""Paint a scene with Matplotlib: on an Axes, or as PDF, EPS, PNG or GIF."""

from __future__ import annotations

import io
import re
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import BoxStyle, PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation, Transform

from gfgraph.plot.scene.axes import X_LABEL, Y_LABEL
from gfgraph.plot.scene.fonts import advance, quiet_fonts
from gfgraph.plot.scene.shapes import Label, Scene, Shape, Stroke, Style
from gfgraph.plot.scene.text import Span
from gfgraph.plot.theme import Theme

_SETTINGS = {"pdf.fonttype": 42, "ps.fonttype": 42, "path.simplify": False}
# Matplotlib's settings are global. It draws each figure under this lock, so taking the same one
# keeps other threads from drawing with ours, and cannot deadlock with them.
_SETTINGS_LOCK = getattr(Figure, "_render_lock", None) or threading.RLock()
_FRAME_MS, _LAST_FRAME_MS = 900, 2500
_QUARTER = np.array([1 + 0.5523j, 0.5523 + 1j, 1j])
_CIRCLE = np.concatenate([[1], _QUARTER, 1j * _QUARTER, -_QUARTER, -1j * _QUARTER, [1]])
"""Four Béziers. Matplotlib's own circle has eight, which doubles a file of many dots."""
_CIRCLE_CODES = [Path.MOVETO, *[Path.CURVE4] * 12, Path.CLOSEPOLY]
_Outline = tuple[Sequence[complex], Sequence[Any]]
"""Points and their codes. A `Path` for each of thousands of dots would take most of the time."""


class _UnhintedText(Text):
    """Text as wide as it was measured.

    Hinting widens it on a screen, and the edge clips it.
    """

    gives_way_to: Text | None = None
    """The label of an axis, which takes this text's place once an author has set it."""

    def draw(self, renderer: RendererBase) -> None:
        """Draw the text with font hinting switched off, and then restore Matplotlib's setting.

        Nothing is drawn if `self.gives_way_to`, an axis label that may replace it, has any text.
        """
        if self.gives_way_to is not None and self.gives_way_to.get_text():
            return
        with _SETTINGS_LOCK:
            hinting = matplotlib.rcParams["text.hinting"]
            matplotlib.rcParams["text.hinting"] = "no_hinting"  # `rc_context` copies every setting
            try:
                super().draw(renderer)
            finally:
                matplotlib.rcParams["text.hinting"] = hinting


def render_bytes(frames: Sequence[Scene], theme: Theme, extension: str, dpi: float = 300) -> bytes:
    """Return the bytes of a "pdf", "gif", "png" or "eps" file of the scenes, with no timestamp.

    A PDF has a page for each of the frames and a GIF plays them; the others show the first.
    `frames` must not be empty, and `dpi` is the resolution of a PNG or a GIF.
    """
    file = io.BytesIO()
    with _matplotlib_settings():
        figures = (_painted_figure(scene, theme, dpi) for scene in frames)
        if extension == "pdf":
            from matplotlib.backends.backend_pdf import PdfPages

            with PdfPages(file, metadata={"CreationDate": None, "Creator": "gfgraph"}) as pages:
                for figure in figures:
                    pages.savefig(figure)
        elif extension == "gif":
            _write_gif(figures, len(frames), file)
        else:
            maker = {"Software" if extension == "png" else "Creator": "gfgraph"}
            figure = next(figures)
            figure.savefig(file, format=extension, metadata=maker, transparent=theme.transparent)
    content = file.getvalue()
    if extension == "eps":
        return re.sub(rb"%%CreationDate: .*\n", b"", content, count=1)
    return content


def paint(scene: Scene, theme: Theme, ax: Axes, axes_size: complex) -> None:
    """Paint the scene at the top centre of an Axes, whose data units become points.

    `axes_size` is the size of the Axes in points, as width + height * 1j. The Axes' limits and
    aspect are set, with y downward, and its frame and ticks are turned off.
    """
    spare = (axes_size.real - scene.size.real) / 2
    ax.set(xlim=(-spare, axes_size.real - spare), ylim=(axes_size.imag, 0))
    ax.set(aspect="equal", anchor="N")
    ax.set_axis_off()
    add_artists(scene, theme, ax, ax.transData)


def add_artists(scene: Scene, theme: Theme, ax: Axes, transform: Transform) -> None:
    """Add the scene's shapes and labels to an Axes, where `transform` takes their points.

    `transform` maps the scene's (x, y), in points with y downward, to display coordinates. Line
    widths and font sizes are not scaled by it.
    """
    colour = cache(theme.colour)
    for style, shapes in scene.batches():
        _add_paths(ax, transform, [_outline(shape) for shape in shapes], style, colour)
        heads = [_polygon(s.head) for s in shapes if isinstance(s, Stroke) and s.head]
        _add_paths(ax, transform, heads, Style(fill=style.line), colour)
    for text in scene.labels:
        _add_label(ax, transform, replace(text, colour=colour(text.colour)))


@contextmanager
def _matplotlib_settings() -> Iterator[None]:
    """Apply gfgraph's Matplotlib settings for a `with` block, in one thread at a time.

    Warnings of missing glyphs are silenced, since a drawing's own notes name them.
    """
    style = matplotlib.style.context(["default", _SETTINGS])
    with _SETTINGS_LOCK, style, quiet_fonts(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
        yield


def _painted_figure(scene: Scene, theme: Theme, dpi: float) -> Figure:
    """Return a new Matplotlib figure of the scene's size, with the scene painted on it."""
    size = scene.size.real / 72, scene.size.imag / 72
    figure = Figure(size, dpi, facecolor=theme.ground or "none", edgecolor="none")
    paint(scene, theme, figure.add_axes((0, 0, 1, 1)), scene.size)
    return figure


def _write_gif(figures: Iterator[Figure], count: int, file: io.BytesIO) -> None:
    """Write the figures to the file as a looping GIF that pauses on its last frame.

    `count` must be the number of figures that the iterator yields, and at least 1.
    """
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    def image(figure: Figure) -> Image.Image:
        pixels, size = FigureCanvasAgg(figure).print_to_buffer()
        # Of the fast methods, only this one keeps the ground and the inks exact.
        flat = Image.frombytes("RGBA", size, pixels).convert("RGB")
        return flat.quantize(method=Image.Quantize.MAXCOVERAGE)

    first, *rest = map(image, figures)
    times = [_FRAME_MS] * (count - 1) + [_LAST_FRAME_MS]
    first.save(file, "GIF", save_all=True, append_images=rest, duration=times, loop=0)


def _add_paths(
    ax: Axes,
    transform: Transform,
    paths: list[_Outline],
    style: Style,
    colour: Callable[[str], str],
) -> None:
    """Add the outlines, each as (points, path codes), to the Axes as one patch in this style.

    The points are complex numbers x + yj, which `transform` maps to display coordinates. `colour`
    turns the name of a colour into `#RRGGBB`. Nothing is added if `paths` is empty.
    """
    if not paths:
        return
    # Matplotlib scales the dashes by the width.
    dashes = [length / style.width for length in style.dashes]
    points = np.array([point for points, _ in paths for point in points], complex)
    patch = PathPatch(
        Path(points.view(float).reshape(-1, 2), [code for _, codes in paths for code in codes]),
        facecolor=colour(style.fill) if style.fill else "none",
        edgecolor=colour(style.line) if style.line else "none",
        linewidth=style.width if style.line else 0,
        linestyle=(0, dashes) if dashes else "solid",
        joinstyle="round",
        capstyle="butt",
        transform=transform,
        snap=False,
        clip_on=False,
        in_layout=False,
    )
    ax.add_artist(patch)


def _outline(shape: Shape) -> _Outline:
    """Return (points, Matplotlib path codes) for a shape's outline, without any arrowhead.

    There is one code for each point, and a point is a complex number x + y * 1j in the scene's own
    coordinates.
    """
    if isinstance(shape, Stroke):
        code = Path.CURVE4 if shape.curved else Path.LINETO
        return shape.points, [Path.MOVETO] + [code] * (len(shape.points) - 1)
    if shape.form == "disc":
        return (shape.at + _CIRCLE * (shape.size.real / 2)).tolist(), _CIRCLE_CODES
    if shape.form != "pill":
        return _polygon(shape.corners())
    corner, size = shape.at - shape.size / 2, shape.size
    box: Any = BoxStyle.Round(0, shape.rounding)(corner.real, corner.imag, size.real, size.imag, 1)
    return (box.vertices @ (1, 1j)).tolist(), box.codes.tolist()


def _polygon(corners: Sequence[complex]) -> _Outline:
    """Return the points and the Matplotlib path codes of a closed polygon."""
    codes = [Path.MOVETO, *[Path.LINETO] * (len(corners) - 1), Path.CLOSEPOLY]
    return (*corners, corners[0]), codes


def _add_label(ax: Axes, transform: Transform, text: Label) -> None:
    """Add a label to the Axes, as one Matplotlib text for each run of characters in one font.

    `text.colour` must already be `#RRGGBB`. `transform` maps the scene's (x, y), in points with y
    downward, to display coordinates.
    """
    if len(text.spans) == 1:
        # A single span keeps its anchor, so it stays in place if an editor changes the font.
        _add_span(ax, transform, text, text.spans[0], 0, text.align.replace("centre", "center"))
        return
    x = -text.lead
    for span in text.spans:
        indent = advance(" ", span.font) * span.size if span.text.startswith(" ") else 0
        if span.text.strip():
            _add_span(ax, transform, text, span, x + indent, "left")
        x += span.width


def _add_span(
    ax: Axes, transform: Transform, text: Label, span: Span, x: float, align: Any
) -> None:
    """Add `span`, one run of characters of the label `text`, to the Axes as a Matplotlib text.

    It is placed `x` points along the baseline from `text.at`, and `align` says which part of it
    lies there: "left", "center" or "right". `transform` maps the scene's points to display
    coordinates, and `text.colour` must be `#RRGGBB`. If the label names a chart's axis, it is
    hidden once the user sets that axis' own label.
    """
    shift = complex(x, span.rise) * (1j if text.turned else 1) / 72
    font = FontProperties(
        family=span.font.family,
        style="italic" if span.font.face == "italic" else "normal",
        weight="bold" if span.font.face == "bold" else "normal",
        size=span.size,
        fname=span.font.path,
    )
    inches: Any = ax.figure.dpi_scale_trans
    artist = _UnhintedText(
        text.at.real,
        text.at.imag,
        span.text.strip(),
        color=text.colour,
        fontproperties=font,
        horizontalalignment=align,
        verticalalignment="baseline",
        rotation=90 if text.turned else 0,
        rotation_mode="anchor",
        usetex=False,
        parse_math=False,
        transform=transform + ScaledTranslation(shift.real, shift.imag, inches),
        clip_on=False,
        in_layout=False,
    )
    if text.about in (X_LABEL, Y_LABEL):
        artist.gives_way_to = (ax.xaxis if text.about == X_LABEL else ax.yaxis).label
    ax.add_artist(artist)
