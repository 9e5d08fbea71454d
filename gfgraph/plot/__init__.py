"""Figures of a network, laid out at their final size.

Each view takes a `Network` or an `Analysis`, draws on `ax` (by default a new figure of the right
size) and returns that Axes. `save` writes a file. `docs/figures.md` explains the options:
`width`, `font_size`, `greyscale`, `labels`, `highlight`, `title`, `legend`, `start`, `steps`,
`modes` and `budget`. A view that cannot be drawn raises `LimitError`, which names one that can.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Unpack

from gfgraph.plot.choices import DEFAULT_DPI, Options, View

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gfgraph.analysis import Analysis
    from gfgraph.core.files import PathLike
    from gfgraph.models.network import Network
    from gfgraph.sweeps import Sweep

__all__ = ["auto", "basin", "compact", "depths", "full", "response", "save", "sweep", "topology"]


def auto(
    network: Network | Analysis, *, ax: Axes | None = None, **options: Unpack[Options]
) -> Axes:
    """The full view if it can be read, else a summary. The Axes' `get_label()` says which."""
    return _on_axes(network, "auto", ax, options)


def full(
    network: Network | Analysis, *, ax: Axes | None = None, **options: Unpack[Options]
) -> Axes:
    """Every state, or one basin for each type of cycle; under switching, the union graph."""
    return _on_axes(network, "full", ax, options)


def compact(
    network: Network | Analysis, *, ax: Axes | None = None, **options: Unpack[Options]
) -> Axes:
    """The whole graph in one panel, by the algebra alone, for any number of states."""
    return _on_axes(network, "compact", ax, options)


def basin(
    network: Network | Analysis, *, ax: Axes | None = None, **options: Unpack[Options]
) -> Axes:
    """The basin of `start` with its orbit; if that is too large, the orbit's near branches."""
    return _on_axes(network, "basin", ax, options)


def response(
    network: Network | Analysis, *, ax: Axes | None = None, **options: Unpack[Options]
) -> Axes:
    """Each agent over time, from `start`."""
    return _on_axes(network, "response", ax, options)


def topology(
    network: Network | Analysis, *, ax: Axes | None = None, **options: Unpack[Options]
) -> Axes:
    """Who hears whom."""
    return _on_axes(network, "topology", ax, options)


def depths(
    network: Network | Analysis, *, ax: Axes | None = None, **options: Unpack[Options]
) -> Axes:
    """The number of states at each depth."""
    return _on_axes(network, "depths", ax, options)


def sweep(
    result: Sweep,
    *,
    ax: Axes | None = None,
    width: float | str | None = None,
    font_size: float | None = None,
    greyscale: bool = False,
    title: bool | str = True,
) -> Axes:
    """How many networks of a sweep have each synchronization time, each d and each period."""
    from gfgraph.plot.writers.sweep_output import sweep_on_axes

    options = {"width": width, "font_size": font_size, "greyscale": greyscale, "title": title}
    return sweep_on_axes(result, ax, options)


def save(
    network: Network | Analysis,
    path: PathLike,
    *,
    view: View = "auto",
    dpi: float = DEFAULT_DPI,
    **options: Unpack[Options],
) -> str:
    """Write a view as .pdf, .svg, .png, .tex or .dot, and return the name of the view drawn.

    Args:
        layout: For the full view; all but `"radial"` are laid out and rendered by Graphviz.
        dpi: The resolution of a PNG.
        time_limit: The seconds allowed to Graphviz's layout.
    """
    from gfgraph.plot.writers.output import write_figure

    written = write_figure(network, path, view, dpi, options)
    for note in written.notes:
        warnings.warn(note, stacklevel=2)
    return written.view


def _on_axes(network: Network | Analysis, view: View, ax: Axes | None, options: Options) -> Axes:
    from gfgraph.plot.writers.panels import on_axes

    return on_axes(network, view, ax, options)
