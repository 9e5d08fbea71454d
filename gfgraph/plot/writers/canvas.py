"""Paint a scene with Matplotlib: on an Axes, or as PDF, SVG or PNG."""

from __future__ import annotations

import io
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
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

from gfgraph.plot.scene.fonts import advance
from gfgraph.plot.scene.shapes import Ink, Label, Marker, Scene, Shape, Stroke
from gfgraph.plot.scene.text import Span

_SETTINGS = {
    "pdf.fonttype": 42,
    "svg.hashsalt": "gfgraph",
    "path.simplify": False,
}
_UNDATED: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None, "Creator": "gfgraph"},
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "png": {"Software": "gfgraph"},
}
_QUARTER = np.array([1 + 0.5523j, 0.5523 + 1j, 1j])
_CIRCLE = np.concatenate([[1], _QUARTER, 1j * _QUARTER, -_QUARTER, -1j * _QUARTER, [1]])
"""Four Béziers. Matplotlib's own circle has eight, which doubles a file of many dots."""
_CIRCLE_CODES = np.array([Path.MOVETO, *[Path.CURVE4] * 12, Path.CLOSEPOLY])


class _Unhinted(Text):
    """Text as wide as it was measured. Hinting widens it on a screen, and the edge clips it."""

    def draw(self, renderer: RendererBase) -> None:
        hinting = matplotlib.rcParams["text.hinting"]
        matplotlib.rcParams["text.hinting"] = "no_hinting"  # `rc_context` copies every setting
        try:
            super().draw(renderer)
        finally:
            matplotlib.rcParams["text.hinting"] = hinting


def rendered(scene: Scene, extension: str, dpi: float = 300) -> bytes:
    """The bytes of a file, which depend on nothing but the arguments."""
    with matplotlib.style.context(["default", _SETTINGS]), quiet_fonts():
        figure = Figure(figsize=(scene.size.real / 72, scene.size.imag / 72))
        paint(scene, figure.add_axes((0, 0, 1, 1)), scene.size)
        file = io.BytesIO()
        figure.savefig(file, format=extension, dpi=dpi, metadata=_UNDATED[extension])
    return file.getvalue()


def paint(scene: Scene, ax: Axes, room: complex) -> None:
    """Paint at the top of an Axes that measures `room`. Its data units become points."""
    spare = (room.real - scene.size.real) / 2
    ax.set(xlim=(-spare, room.real - spare), ylim=(room.imag, 0), aspect="equal", anchor="N")
    ax.set_axis_off()
    for ink, shapes in scene.batches():
        _add_paths(ax, [_path(shape) for shape in shapes], ink)
        heads = [_polygon(s.head) for s in shapes if isinstance(s, Stroke) and s.head]
        _add_paths(ax, heads, Ink(fill=ink.line))
    for text in scene.labels:
        _add_label(ax, text)


@contextmanager
def quiet_fonts() -> Iterator[None]:
    """Keep back the font libraries' remarks: a drawing's own notes name any missing letter."""
    logger = logging.getLogger("fontTools")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            yield
    finally:
        logger.setLevel(level)


def _add_paths(ax: Axes, paths: list[Path], ink: Ink) -> None:
    if not paths:
        return
    dashes = [length / ink.width for length in ink.dashes]  # Matplotlib scales them by the width
    patch = PathPatch(
        Path.make_compound_path(*paths),
        facecolor=ink.fill or "none",
        edgecolor=ink.line or "none",
        linewidth=ink.width if ink.line else 0,
        linestyle=(0, dashes) if dashes else "solid",
        joinstyle="round",
        capstyle="butt",
        snap=False,
        clip_on=False,
        in_layout=False,
    )
    ax.add_artist(patch)


def _path(shape: Shape) -> Path:
    if isinstance(shape, Marker):
        return _outline(shape)
    code = Path.CURVE4 if shape.curved else Path.LINETO
    return Path(_pairs(shape.points), [Path.MOVETO] + [code] * (len(shape.points) - 1))


def _outline(marker: Marker) -> Path:
    size = marker.size
    if marker.form == "disc":
        return Path(_pairs(marker.at + _CIRCLE * size.real / 2), _CIRCLE_CODES)
    if marker.form == "pill":
        corner = marker.at - size / 2
        return BoxStyle.Round(0, marker.rounding)(corner.real, corner.imag, size.real, size.imag, 1)
    return _polygon(marker.corners())


def _polygon(corners: Any) -> Path:
    return Path(_pairs((*corners, corners[0])), closed=True)


def _pairs(points: Any) -> Any:
    return np.array(points, dtype=complex).view(float).reshape(-1, 2)


def _add_label(ax: Axes, text: Label) -> None:
    if len(text.spans) == 1:
        # A single span keeps its anchor, so it stays in place if an editor changes the font.
        _add_span(ax, text, text.spans[0], 0, text.align.replace("centre", "center"))
        return
    x = -text.lead
    for span in text.spans:
        indent = advance(" ", span.font) * span.size * span.text.startswith(" ")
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
        rotation=90 * text.turned,
        rotation_mode="anchor",
        usetex=False,
        parse_math=False,
        transform=ax.transData + ScaledTranslation(shift.real, shift.imag, inches),
        clip_on=False,
        in_layout=False,
    )
    ax.add_artist(artist)
