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
from gfgraph.plot.choices import Layout, View
from gfgraph.plot.drawing import (
    GRAPH_VIEWS,
    Drawing,
    drawing_of,
    missing_letters,
    refusal,
    unused_options,
)
from gfgraph.plot.options import between, request_of
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Subject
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
    layout: str,
    dpi: float,
    time_limit: float,
    options: Mapping[str, Any],
) -> Written:
    extension = output_format(path, FORMATS)
    _require_compatible(
        one_of(view, View, "the view"), one_of(layout, Layout, "the layout"), extension
    )
    dpi = between(dpi, 30, 2400, "the resolution", "dpi")
    time_limit = between(time_limit, 0.001, 86_400, "the time limit", "seconds")
    subject = Subject(source, request_of(options), needs_graph=extension == "dot")
    reasons: tuple[str, ...] = ()
    if layout != "radial":
        from gfgraph.plot.layout import graphviz

        try:
            content, notes = graphviz.rendered(subject, layout, extension, time_limit, dpi)
        except NoRoom as reason:
            if view == "full":
                raise refusal(subject, view, str(reason)) from None
            reasons = (f"{reason}, so this is a summary.",)
        else:
            write_atomically(path, content)
            notes += unused_options(subject, "full", orbits=False)
            return Written("full", f"every state, by Graphviz's {layout}", tuple(notes))
    drawing = drawing_of(subject, view, skip="full" if reasons else "")
    write_atomically(path, _content(subject, drawing, extension, dpi))
    missing = missing_letters(drawing.scene) if extension in ("pdf", "png") else ()
    return Written(drawing.view, drawing.summary, reasons + drawing.notes + missing)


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


def _require_compatible(view: str, layout: str, extension: str) -> None:
    if layout != "radial" and view not in ("auto", "full"):
        raise InputError(f"the {layout} layout is for the full view, not for {view}")
    if layout != "radial" and extension == "tex":
        raise InputError(f"Graphviz's {layout} writes no TikZ; use the radial layout, or PDF")
    if extension == "dot" and view not in ("auto", *GRAPH_VIEWS):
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
