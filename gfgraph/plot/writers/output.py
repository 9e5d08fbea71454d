"""Write a figure in the format that its file's name asks for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.values.arguments import one_of
from gfgraph.models.network import Network
from gfgraph.plot.choices import View
from gfgraph.plot.drawing import (
    Drawing,
    drawing_of,
    missing_letters,
)
from gfgraph.plot.options import between, request_of
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.table import VIEWS
from gfgraph.plot.writers.canvas import rendered
from gfgraph.plot.writers.svg import svg_of
from gfgraph.plot.writers.tikz import tikz_of

FORMATS = ("pdf", "svg", "png", "tex", "dot")
_MOST_PIXELS = 2 * 10**8


@dataclass(frozen=True)
class Written:
    view: str
    summary: str
    notes: tuple[str, ...]


def write_figure(
    source: Network | Analysis,
    path: PathLike,
    view: str,
    dpi: float,
    options: Mapping[str, Any],
) -> Written:
    extension = output_format(path, FORMATS)
    request = request_of(options)
    _require_compatible(one_of(view, View, "the view"), extension)
    dpi = between(dpi, 30, 2400, "the resolution", "dpi")
    subject = Subject(source, request, needs_graph=extension == "dot", is_film=extension == "pdf")
    drawing = drawing_of(subject, view)
    write_atomically(path, _content(subject, drawing, extension, dpi))
    missing = missing_letters(drawing.scene) if extension in ("pdf", "png") else ()
    return Written(drawing.view, drawing.summary, drawing.notes + missing)


def subject_svg(subject: Subject, drawing: Drawing) -> str:
    return svg_of(drawing.scene, _title(subject, drawing))


def picture(scene: Scene, extension: str, title: str, dpi: float) -> str | bytes:
    """A scene as PDF, SVG, PNG or TikZ."""
    if extension == "svg":
        return svg_of(scene, title)
    if extension == "tex":
        return tikz_of(scene)
    if extension == "png" and scene.size.real * scene.size.imag * (dpi / 72) ** 2 > _MOST_PIXELS:
        raise LimitError(f"the PNG would pass {_MOST_PIXELS:,} pixels; lower the dpi, or use PDF")
    return rendered(scene, extension, dpi)


def _require_compatible(view: str, extension: str) -> None:
    if extension == "dot" and view != "auto" and not VIEWS[view].is_graph:
        raise InputError(
            f"the {view} view is a chart, and DOT holds only graphs; use another format"
        )


def _content(subject: Subject, drawing: Drawing, extension: str, dpi: float) -> str | bytes:
    if extension == "dot":
        from gfgraph.plot.writers.dot import dot_of

        return dot_of(drawing.scene, subject.request.font_size - 1)
    return picture(drawing.scene, extension, _title(subject, drawing), dpi)


def _title(subject: Subject, drawing: Drawing) -> str:
    return f"{plain(subject.name)}: {drawing.summary}"
