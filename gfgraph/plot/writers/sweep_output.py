"""Put a sweep's chart on an Axes, or in a file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from gfgraph.core.errors import InputError
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.numbers.integers import shown
from gfgraph.plot.choices import DEFAULT_DPI
from gfgraph.plot.drawing import Drawing, at_final_size
from gfgraph.plot.options import Request
from gfgraph.plot.views.sweep_chart import sweep_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gfgraph.sweeps import Sweep

FORMATS = ("pdf", "svg", "png", "eps", "tex")


def sweep_on_axes(result: Sweep, ax: Axes | None, options: Mapping[str, Any]) -> Axes:
    from gfgraph.plot.writers.panels import painted, request_on, room_of

    if not hasattr(result, "synchronization_times"):
        raise InputError(f"expected the result of gfgraph.sweep, not {shown(result)}")
    request, room = request_on(ax, options), None if ax is None else room_of(ax)
    return painted(_drawing(result, request, room), ax, room)


def write_sweep(result: Sweep, path: PathLike) -> None:
    from gfgraph.plot.writers.output import picture

    extension, drawing = output_format(path, FORMATS), _drawing(result, Request(width=17.5), None)
    write_atomically(path, picture(drawing, extension, result.description, DEFAULT_DPI))


def _drawing(result: Sweep, request: Request, room: complex | None) -> Drawing:
    with request.theme.typeface.in_use():
        scene = sweep_scene(result, request, room)
    return at_final_size(Drawing((scene,), request.theme, "sweep", "", ()), request)
