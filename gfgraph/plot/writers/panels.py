"""Draw a view on a Matplotlib Axes."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from matplotlib.axes import Axes

from gfgraph.analysis import Analysis
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import shown
from gfgraph.models.network import Network
from gfgraph.plot.drawing import Drawing, drawing_of, missing_letters
from gfgraph.plot.options import CM, request_of
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import SMALLEST
from gfgraph.plot.subject import Subject
from gfgraph.plot.writers.canvas import paint


def on_axes(
    source: Network | Analysis, view: str, ax: Axes | None, options: Mapping[str, Any]
) -> Axes:
    subject = Subject(source, request_of(options))
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax must be one Matplotlib Axes, not {shown(ax)}")
    if ax is not None and subject.request.width is not None:
        raise InputError("a view on a given Axes takes that Axes' width; leave out `width` or `ax`")
    room = None if ax is None else room_of(ax)
    drawing = drawing_of(subject, view) if room is None else _drawing_for(subject, view, room)
    scene, notes = drawing.scene, [*drawing.notes, *missing_letters(drawing.scene)]
    if ax is None or room is None:
        ax, room = new_axes(scene.size), scene.size
    for note in notes + paint_within(scene, drawing.view, ax, room):
        warnings.warn(note, stacklevel=4)
    return ax


def paint_within(scene: Scene, view: str, ax: Axes, room: complex) -> list[str]:
    """Shrink the scene if it must be, and return a note if that spoils its text."""
    notes = []
    factor = min(1.0, room.real / scene.size.real, room.imag / scene.size.imag)
    if factor < 0.999:
        needed = f"{scene.size.real / CM:.1f} × {scene.size.imag / CM:.1f} cm"
        scene = scene.scaled(factor)
        if min(span.size for text in scene.labels for span in text.spans) < SMALLEST:
            notes.append(f"The {view} view needs an Axes of {needed}; its text is now under 6 pt.")
    paint(scene, ax, room)
    ax.set_label(view)
    return notes


def _drawing_for(subject: Subject, view: str, room: complex) -> Drawing:
    """At the Axes' size, or else at a greater one, to be shrunk."""
    for factor in (1, 1.15, 1.5, 2.2):
        with suppress(LimitError):
            return drawing_of(subject, view, room * factor)
    return drawing_of(subject, view)


def room_of(ax: Axes) -> complex:
    """Its size in points, once the figure's layout engine has given it the room of its ticks."""
    ax.set_axis_off()
    figure: Any = ax.figure.figure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    box = ax.get_window_extent()
    return complex(box.width, box.height) * 72 / figure.dpi


def new_axes(size: complex) -> Axes:
    from matplotlib import pyplot

    figure = pyplot.figure(figsize=(size.real / 72, size.imag / 72), layout="none")
    return figure.add_axes((0, 0, 1, 1))
