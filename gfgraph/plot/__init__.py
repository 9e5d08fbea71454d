"""Figures of a system, laid out at their final size.

Each view takes a `Network` or a `FiniteMap`, or any result that came from one; an `Orbit` brings
its start. It draws on `ax`, by default a new figure of the right size. `save` writes a file.
`docs/figures.md` explains the options, which `Options` lists. A view that cannot be drawn raises
`LimitError`, which names one that can.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any, Protocol, Unpack

from gfgraph.plot.choices import DEFAULT_DPI, DEFAULT_TIME_LIMIT, Layout, Options, View

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gfgraph.core.files import PathLike

__all__ = [
    "attractors", "auto", "basin", "collapse", "compact", "depths", "full", "response", "save",
    "spacetime", "sweep", "topology",
]  # fmt: skip


class _ViewFunction(Protocol):
    def __call__(
        self, network: Any, *, ax: Axes | None = None, **options: Unpack[Options]
    ) -> Axes: ...


def _view(name: View, summary: str, drawn: str | None = None) -> _ViewFunction:
    def draw(network: Any, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
        from gfgraph.plot.writers.panels import on_axes

        return on_axes(network, name, ax, options)

    draw.__name__ = draw.__qualname__ = name
    draw.__doc__ = f"""{summary}

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.{name}(gfgraph.read("example:small-apart")).get_label()
    {drawn or name!r}
    """
    return draw


auto = _view("auto", "The full view if it can be read, else a summary.", "full")
full = _view("full", "Every state, or one basin of each type; under switching, the union graph.")
compact = _view("compact", "The whole graph in one panel, by algebra, for any number of states.")
basin = _view("basin", "The basin of `start`; if that is too large, the orbit's near branches.")
response = _view("response", "Each agent or coordinate over time, from `start`.")
spacetime = _view("spacetime", "The orbit of `start` as rows of cells, with time running down.")
collapse = _view("collapse", "The states that are left after each step. `save` makes it a film.")
attractors = _view("attractors", "Each cycle's states, with the size of its basin.")
topology = _view("topology", "Who hears whom; without agents, who depends on whom.")
depths = _view("depths", "The number of states at each depth.")


def sweep(
    result: Any,
    *,
    ax: Axes | None = None,
    width: float | str | None = None,
    font_size: float | None = None,
    greyscale: bool = False,
    title: bool | str = True,
    **options: Any,
) -> Axes:
    """How many networks of a sweep have each synchronization time, each d and each period.

    Returns:
        The Axes.

    >>> gfgraph.plot.sweep(gfgraph.sweep(field=2, agents=2, jobs=1)).get_label()
    'sweep'
    """
    from gfgraph.plot.writers.panels import on_axes

    options |= {"width": width, "font_size": font_size, "greyscale": greyscale, "title": title}
    return on_axes(result, "sweep", ax, options)


def save(
    network: Any,
    path: PathLike,
    *,
    view: View = "auto",
    layout: Layout = "radial",
    dpi: float = DEFAULT_DPI,
    time_limit: float = DEFAULT_TIME_LIMIT,
    **options: Any,
) -> str:
    """Write a view, or a `Sweep`'s chart, as .pdf, .svg, .png, .eps, .gif, .tex or .dot.

    Returns:
        The name of the view drawn.

    >>> gfgraph.plot.save(gfgraph.read("example:paper-3"), "graph.svg")
    'compact'
    """
    from gfgraph.plot.writers.output import write_figure

    options |= {"layout": layout, "time_limit": time_limit}
    drawing = write_figure(network, path, view, dpi, options)
    for note in drawing.notes:
        warnings.warn(note, stacklevel=2)
    return drawing.view
