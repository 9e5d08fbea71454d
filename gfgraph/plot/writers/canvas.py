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
from matplotlib.transforms import ScaledTranslation

from gfgraph.plot.scene.fonts import advance, quiet_fonts
from gfgraph.plot.scene.shapes import Ink, Label, Scene, Shape, Stroke
from gfgraph.plot.scene.text import Span
from gfgraph.plot.theme import Theme

_SETTINGS = {
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "path.simplify": False,
}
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


class _Unhinted(Text):
    """Text as wide as it was measured. Hinting widens it on a screen, and the edge clips it."""

    def draw(self, renderer: RendererBase) -> None:
        with _SETTINGS_LOCK:
            hinting = matplotlib.rcParams["text.hinting"]
            matplotlib.rcParams["text.hinting"] = "no_hinting"  # `rc_context` copies every setting
            try:
                super().draw(renderer)
            finally:
                matplotlib.rcParams["text.hinting"] = hinting


def rendered(frames: Sequence[Scene], theme: Theme, extension: str, dpi: float = 300) -> bytes:
    """The bytes of a file, which depend on nothing but the arguments."""
    file = io.BytesIO()
    with _own_settings():
        figures = (_figure(scene, theme, dpi) for scene in frames)
        if extension == "pdf":
            from matplotlib.backends.backend_pdf import PdfPages

            with PdfPages(file, metadata={"CreationDate": None, "Creator": "gfgraph"}) as pages:
                for figure in figures:
                    pages.savefig(figure)
        elif extension == "gif":
            _write_gif(figures, len(frames), file)
        else:
            maker = {"Software" if extension == "png" else "Creator": "gfgraph"}
            next(figures).savefig(
                file, format=extension, metadata=maker, transparent=theme.transparent
            )
    content = file.getvalue()
    return (
        re.sub(rb"%%CreationDate: .*\n", b"", content, count=1) if extension == "eps" else content
    )


def paint(scene: Scene, theme: Theme, ax: Axes, room: complex) -> None:
    """Paint at the top of an Axes that measures `room`. Its data units become points."""
    spare, colour = (room.real - scene.size.real) / 2, cache(theme.colour)
    ax.set(xlim=(-spare, room.real - spare), ylim=(room.imag, 0), aspect="equal", anchor="N")
    ax.set_axis_off()
    for ink, shapes in scene.batches():
        _add_paths(ax, [_path(shape) for shape in shapes], ink, colour)
        heads = [_polygon(s.head) for s in shapes if isinstance(s, Stroke) and s.head]
        _add_paths(ax, heads, Ink(fill=ink.line), colour)
    for text in scene.labels:
        _add_label(ax, replace(text, colour=colour(text.colour)))


@contextmanager
def _own_settings() -> Iterator[None]:
    """Our settings, for one thread at a time. A drawing's own notes name any missing letter."""
    style = matplotlib.style.context(["default", _SETTINGS])
    with _SETTINGS_LOCK, style, quiet_fonts(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
        yield


def _figure(scene: Scene, theme: Theme, dpi: float) -> Figure:
    size = scene.size.real / 72, scene.size.imag / 72
    figure = Figure(size, dpi, facecolor=theme.ground or "none", edgecolor="none")
    paint(scene, theme, figure.add_axes((0, 0, 1, 1)), scene.size)
    return figure


def _write_gif(figures: Iterator[Figure], count: int, file: io.BytesIO) -> None:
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


def _add_paths(ax: Axes, paths: list[_Outline], ink: Ink, colour: Callable[[str], str]) -> None:
    if not paths:
        return
    dashes = [length / ink.width for length in ink.dashes]  # Matplotlib scales them by the width
    points = np.array([point for points, _ in paths for point in points], complex)
    patch = PathPatch(
        Path(points.view(float).reshape(-1, 2), [code for _, codes in paths for code in codes]),
        facecolor=colour(ink.fill) if ink.fill else "none",
        edgecolor=colour(ink.line) if ink.line else "none",
        linewidth=ink.width if ink.line else 0,
        linestyle=(0, dashes) if dashes else "solid",
        joinstyle="round",
        capstyle="butt",
        snap=False,
        clip_on=False,
        in_layout=False,
    )
    ax.add_artist(patch)


def _path(shape: Shape) -> _Outline:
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
    codes = [Path.MOVETO, *[Path.LINETO] * (len(corners) - 1), Path.CLOSEPOLY]
    return (*corners, corners[0]), codes


def _add_label(ax: Axes, text: Label) -> None:
    if len(text.spans) == 1:
        # A single span keeps its anchor, so it stays in place if an editor changes the font.
        _add_span(ax, text, text.spans[0], 0, text.align.replace("centre", "center"))
        return
    x = -text.lead
    for span in text.spans:
        indent = advance(" ", span.font) * span.size if span.text.startswith(" ") else 0
        if span.text.strip():
            _add_span(ax, text, span, x + indent, "left")
        x += span.width


def _add_span(ax: Axes, text: Label, span: Span, x: float, align: Any) -> None:
    shift = complex(x, span.rise) * (1j if text.turned else 1) / 72
    font = FontProperties(
        family=span.font.family,
        style="italic" if span.font.face == "italic" else "normal",
        weight="bold" if span.font.face == "bold" else "normal",
        size=span.size,
        fname=span.font.path,
    )
    inches: Any = ax.figure.dpi_scale_trans
    artist = _Unhinted(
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
        transform=ax.transData + ScaledTranslation(shift.real, shift.imag, inches),
        clip_on=False,
        in_layout=False,
    )
    ax.add_artist(artist)
