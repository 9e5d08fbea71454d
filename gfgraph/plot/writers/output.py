"""Write a figure in the format that its file's name asks for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.values.arguments import one_of
from gfgraph.models.network import Network
from gfgraph.plot.choices import View
from gfgraph.plot.drawing import Drawing, drawing_of, missing_letters
from gfgraph.plot.options import between, request_of
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.table import VIEWS
from gfgraph.plot.writers.canvas import rendered
from gfgraph.plot.writers.svg import svg_of

FORMATS = ("pdf", "svg", "png", "eps", "gif", "tex", "dot")
_MOST_PIXELS = 2 * 10**8


def write_figure(
    source: Network | Analysis, path: PathLike, view: str, dpi: float, options: Mapping[str, Any]
) -> Drawing:
    extension, request = output_format(path, FORMATS), request_of(options)
    if one_of(view, View, "the view") != "auto" and extension == "dot" and not VIEWS[view].is_graph:
        raise InputError(
            f"the {view} view is a chart, and DOT holds only graphs; use another format"
        )
    if extension == "gif" and request.theme.transparent:
        raise InputError("a GIF cannot blend its text into a transparent ground; use PDF or PNG")
    dpi = between(dpi, 30, 2400, "the resolution", "dpi")
    subject = Subject(
        source, request, needs_graph=extension == "dot", is_film=extension in ("pdf", "gif")
    )
    drawing = drawing_of(subject, view)
    if extension == "dot":
        from gfgraph.plot.writers.dot import dot_of

        write_atomically(path, dot_of(drawing.scene, drawing.theme, request.font_size - 1))
    else:
        write_atomically(path, picture(drawing, extension, _title(subject, drawing), dpi))
    missing = missing_letters(drawing.scene) if extension not in ("svg", "tex", "dot") else ()
    return replace(drawing, notes=drawing.notes + missing)


def subject_svg(subject: Subject, drawing: Drawing) -> str:
    return svg_of(drawing.scene, drawing.theme, _title(subject, drawing), inline=True)


def picture(drawing: Drawing, extension: str, title: str, dpi: float) -> str | bytes:
    if extension == "svg":
        return svg_of(drawing.scene, drawing.theme, title)
    if extension == "tex":
        from gfgraph.plot.writers.tikz import tikz_of

        return tikz_of(drawing.scene, drawing.theme)
    area = sum(scene.size.real * scene.size.imag for scene in drawing.frames)
    if extension in ("png", "gif") and area * (dpi / 72) ** 2 > _MOST_PIXELS:
        raise LimitError(
            f"the {extension.upper()} would pass {_MOST_PIXELS:,} pixels; lower the dpi, or use PDF"
        )
    return rendered(drawing.frames, drawing.theme, extension, dpi)


def _title(subject: Subject, drawing: Drawing) -> str:
    return f"{plain(subject.name)}: {drawing.summary}"
