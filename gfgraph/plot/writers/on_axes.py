"""Draw a view on a Matplotlib Axes."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgba
from matplotlib.patches import Rectangle

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.plot.drawing import Drawing, draw_figure, missing_glyph_notes
from gfgraph.plot.options import CM, Request, parse_options
from gfgraph.plot.scene.text import SMALLEST
from gfgraph.plot.theme import is_dark
from gfgraph.plot.writers.canvas import paint
from gfgraph.plot.writers.chart_axes import paint_chart, restore_space


def draw_on_axes(source: Any, view: str, ax: Axes | None, options: Mapping[str, Any]) -> Axes:
    """Draw the named view of a system or a sweep on `ax`, or on a new figure, and return the Axes.

    `view` is a name such as "auto" or "full", and `options` holds the user's keywords, those of
    `plot.Options`, which are checked here. Notes on the drawing are issued as warnings. Raises
    `InputError` for a bad view or option, if `ax` is not one Axes, or if it comes with the option
    `width`. Raises `LimitError` if the view cannot be drawn.
    """
    request, axes_size = _request_for_axes(ax, options), None if ax is None else _size_in_points(ax)
    return _paint_drawing(draw_figure(source, view, request, axes_size), ax, axes_size)


def _request_for_axes(ax: Axes | None, options: Mapping[str, Any]) -> Request:
    """Return the user's plot options as a checked `Request`, for `ax` or for None a new figure.

    Unless a theme is asked for, the colours suit the background of `ax`. Raises `InputError` for a
    bad option, if `ax` is not one Axes, or if it comes with the option `width`.
    """
    if ax is None:
        return parse_options(options)
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one Matplotlib Axes, not {format_value(ax)}")
    if options.get("width") is not None:
        raise InputError("a view on a given Axes takes that Axes' width; leave out `width` or `ax`")
    if options.get("theme") is None:
        options = {**options, "theme": {"colors": {"ground": _background_of(ax)}}}
    return parse_options(options)


def _paint_drawing(drawing: Drawing, ax: Axes | None, axes_size: complex | None) -> Axes:
    """Paint the drawing on `ax`, issue its notes as warnings, and return the Axes.

    `axes_size` is the size of `ax` in points, as width + height * 1j. If either is None, a new
    figure is made. A scene larger than the Axes is shrunk to it, with a warning if its text falls
    under 6 points.
    """
    scene, theme = drawing.scene, drawing.theme
    notes = [*drawing.notes, *missing_glyph_notes(scene)]
    ground = None
    if ax is None or axes_size is None:
        ax, axes_size = _new_axes(scene.size, theme.ground), scene.size
    elif theme.ground and theme.ground != _opaque(ax.figure.figure.get_facecolor(), theme.ground):
        ground = Rectangle((0, 0), 1, 1, transform=ax.transAxes, facecolor=theme.ground)
        ax.add_artist(ground).set(edgecolor="none", in_layout=False, clip_on=False)
    factor = min(1.0, axes_size.real / scene.size.real, axes_size.imag / scene.size.imag)
    if factor < 0.999:
        needed = f"{scene.size.real / CM:.1f} × {scene.size.imag / CM:.1f} cm"
        scene = scene.scaled(factor)
        if min((s.size for text in scene.labels for s in text.spans), default=99) < SMALLEST:
            notes.append(
                f"The {drawing.view} view needs an Axes of {needed}; its text is now under 6 pt."
            )
    if scene.plot_areas:
        paint_chart(scene, theme, ax, axes_size, ground)
    else:
        paint(scene, theme, ax, axes_size)
    ax.set_label(drawing.view)
    for note in notes:
        warnings.warn(note, stacklevel=5)
    return ax


def _background_of(ax: Axes) -> str:
    """Return the `#RRGGBB` colour that a drawing on this Axes should take as its background.

    It is the figure's face colour, unless the Axes is dark on a light figure, or was set to a light
    colour on a dark one; then it is the Axes' own. That also serves if the figure is transparent.
    If both are, it is white or black, whichever suits Matplotlib's text colour.
    """
    unseen = "#FFFFFF" if is_dark(to_hex(rcParams["text.color"])) else "#000000"
    own = _opaque(ax.get_facecolor(), "")
    figure = _opaque(ax.figure.figure.get_facecolor(), own or unseen)
    is_set = to_rgba(ax.get_facecolor()) != to_rgba(rcParams["axes.facecolor"])
    return own if own and is_dark(own) != is_dark(figure) and (is_set or is_dark(own)) else figure


def _opaque(colour: Any, otherwise: str) -> str:
    """Return a Matplotlib colour as `#RRGGBB`, or `otherwise` if it is mostly transparent."""
    return to_hex(colour).upper() if to_rgba(colour)[3] > 0.5 else otherwise


def _size_in_points(ax: Axes) -> complex:
    """Return the size of the Axes in points, as width + height * 1j, once it is ready to draw on.

    This hides its frame and ticks, undoes any shrinking to an earlier chart's data area, and runs
    the figure's layout engine. Its artists stay.
    """
    restore_space(ax)
    ax.set_axis_off()
    figure: Any = ax.figure.figure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    box = ax.get_window_extent()
    return complex(box.width, box.height) * 72 / figure.dpi


def _new_axes(size: complex, ground: str | None) -> Axes:
    """Return an Axes that fills a new pyplot figure of `size` points, given as width + height * 1j.

    `ground` is its background colour, or None for a transparent one.
    """
    from matplotlib import pyplot

    inches = size.real / 72, size.imag / 72
    figure = pyplot.figure(None, inches, layout="none", facecolor=ground or "none")
    return figure.add_axes((0, 0, 1, 1))
