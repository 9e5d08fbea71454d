"""Put a sweep's chart on an Axes, or in a file."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.numbers.integers import shown
from gfgraph.plot.choices import DEFAULT_DPI
from gfgraph.plot.options import Request, request_of
from gfgraph.plot.views.sweep_chart import sweep_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gfgraph.sweeps import Sweep

FORMATS = ("pdf", "svg", "png", "tex")


def sweep_on_axes(result: Sweep, ax: Axes | None, options: Mapping[str, Any]) -> Axes:
    from matplotlib.axes import Axes

    from gfgraph.plot.writers.panels import new_axes, paint_within, room_of

    if not hasattr(result, "synchronization_times"):
        raise InputError(f"expected the result of gfgraph.sweep, not {shown(result)}")
    request = request_of(options)
    if ax is None:
        scene = sweep_scene(result, request)
        ax, room = new_axes(scene.size), scene.size
    elif isinstance(ax, Axes) and request.width is None:
        room = room_of(ax)
        scene = sweep_scene(result, request, room)
    else:
        raise InputError("ax must be one Matplotlib Axes, and sets the width; leave out `width`")
    for note in paint_within(scene, "sweep", ax, room):
        warnings.warn(note, stacklevel=3)
    return ax


def write_sweep(result: Sweep, path: PathLike) -> None:
    from gfgraph.plot.writers.output import picture

    extension, scene = output_format(path, FORMATS), sweep_scene(result, Request(width=17.5))
    write_atomically(path, picture(scene, extension, result.description, DEFAULT_DPI))
