"""Write a figure in the format that its file's name asks for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.values.arguments import check_choice
from gfgraph.plot.drawing import Drawing, draw_figure, missing_glyph_notes
from gfgraph.plot.option_types import PICTURES, View
from gfgraph.plot.options import check_range, parse_options
from gfgraph.plot.plate import draw_plate
from gfgraph.plot.views.registry import VIEWS
from gfgraph.plot.writers.svg import scene_to_svg

_MOST_PIXELS = 2 * 10**8


def write_figure(
    source: Any, path: PathLike, view: str, dpi: float, options: Mapping[str, Any]
) -> Drawing:
    """Draw the named view of a system, or a sweep's chart, write it to `path` and return it.

    A list of systems gives one figure with a panel for each. The path's ending picks the format,
    and the file is replaced atomically. `dpi` applies to PNG and GIF. `options` holds the user's
    keywords, those of `plot.Options`, which are checked here. The result's `notes` are for the
    caller to show.

    Raises `InputError` for an unknown ending, view or option, a `dpi` outside 30 to 2,400, a chart
    or a list of systems as DOT, or a transparent GIF. Raises `LimitError` if the view cannot be
    drawn, or if a PNG or GIF would have over 200 million pixels.
    """
    extension, request = output_format(path, (*PICTURES, "dot")), parse_options(options)
    if (
        check_choice(view, View, "the view") != "auto"
        and extension == "dot"
        and not VIEWS[view].is_graph
    ):
        raise InputError(
            f"the {view} view is a chart, and DOT holds only graphs; use another format"
        )
    if extension == "gif" and request.theme.transparent:
        raise InputError("a GIF cannot blend its text into a transparent ground; use PDF or PNG")
    dpi = check_range(dpi, 30, 2400, "the resolution", "dpi")
    flags = {"needs_graph": extension == "dot", "animated": extension in ("pdf", "gif")}
    if not isinstance(source, list | tuple):
        drawing = draw_figure(source, view, request, None, **flags)
    elif extension == "dot":
        raise InputError("DOT holds the graph of one system; give a plate another format")
    else:
        drawing = draw_plate(source, view, request)
    write_atomically(path, _file_content(drawing, extension, dpi, request.font_size - 1))
    missing = missing_glyph_notes(drawing.scene) if extension not in ("svg", "tex", "dot") else ()
    return replace(drawing, notes=drawing.notes + missing)


def inline_svg(drawing: Drawing) -> str:
    """Return the drawing as an `<svg>` element without ids, so that a page may hold several."""
    return scene_to_svg(drawing.scene, drawing.theme, drawing.title, inline=True)


def _file_content(drawing: Drawing, extension: str, dpi: float, label_size: float) -> str | bytes:
    """Return the content of a file of the drawing, in the format that `extension` names.

    It is text for "svg", "dot" and "tex", and bytes for "pdf", "eps", "png" and "gif". `label_size`
    is the font size in DOT, in points, and `dpi` the resolution of a PNG or GIF. Raises
    `LimitError` if one of those would have over 200 million pixels in all its frames.
    """
    if extension == "svg":
        return scene_to_svg(drawing.scene, drawing.theme, drawing.title)
    if extension == "dot":
        from gfgraph.plot.writers.dot import scene_to_dot

        return scene_to_dot(drawing.scene, drawing.theme, label_size)
    if extension == "tex":
        from gfgraph.plot.writers.tikz import scene_to_tikz

        return scene_to_tikz(drawing.scene, drawing.theme)
    from gfgraph.plot.writers.canvas import render_bytes

    area = sum(scene.size.real * scene.size.imag for scene in drawing.frames)
    if extension in ("png", "gif") and area * (dpi / 72) ** 2 > _MOST_PIXELS:
        raise LimitError(
            f"the {extension.upper()} would pass {_MOST_PIXELS:,} pixels; lower the dpi, or use PDF"
        )
    return render_bytes(drawing.frames, drawing.theme, extension, dpi)
