"""Write a figure in the format that its file's name asks for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.values.arguments import one_of
from gfgraph.plot.choices import PICTURES, View
from gfgraph.plot.drawing import Drawing, figure_of, missing_letters
from gfgraph.plot.options import between, request_of
from gfgraph.plot.views.table import VIEWS
from gfgraph.plot.writers.svg import svg_of

_MOST_PIXELS = 2 * 10**8


def write_figure(
    source: Any, path: PathLike, view: str, dpi: float, options: Mapping[str, Any]
) -> Drawing:
    extension, request = output_format(path, (*PICTURES, "dot")), request_of(options)
    if one_of(view, View, "the view") != "auto" and extension == "dot" and not VIEWS[view].is_graph:
        raise InputError(
            f"the {view} view is a chart, and DOT holds only graphs; use another format"
        )
    if extension == "gif" and request.theme.transparent:
        raise InputError("a GIF cannot blend its text into a transparent ground; use PDF or PNG")
    dpi = between(dpi, 30, 2400, "the resolution", "dpi")
    holds = {"needs_graph": extension == "dot", "is_film": extension in ("pdf", "gif")}
    drawing = figure_of(source, view, request, None, **holds)
    write_atomically(path, _content(drawing, extension, dpi, request.font_size - 1))
    missing = missing_letters(drawing.scene) if extension not in ("svg", "tex", "dot") else ()
    return replace(drawing, notes=drawing.notes + missing)


def inline_svg(drawing: Drawing) -> str:
    return svg_of(drawing.scene, drawing.theme, drawing.title, inline=True)


def _content(drawing: Drawing, extension: str, dpi: float, label_size: float) -> str | bytes:
    if extension == "svg":
        return svg_of(drawing.scene, drawing.theme, drawing.title)
    if extension == "dot":
        from gfgraph.plot.writers.dot import dot_of

        return dot_of(drawing.scene, drawing.theme, label_size)
    if extension == "tex":
        from gfgraph.plot.writers.tikz import tikz_of

        return tikz_of(drawing.scene, drawing.theme)
    from gfgraph.plot.writers.canvas import rendered

    area = sum(scene.size.real * scene.size.imag for scene in drawing.frames)
    if extension in ("png", "gif") and area * (dpi / 72) ** 2 > _MOST_PIXELS:
        raise LimitError(
            f"the {extension.upper()} would pass {_MOST_PIXELS:,} pixels; lower the dpi, or use PDF"
        )
    return rendered(drawing.frames, drawing.theme, extension, dpi)
