"""Figures of a system, laid out at their final size.

Each view takes a `Network` or a `FiniteMap`, or any result that came from one; an `Orbit` brings
its start. It draws on `ax`, by default a new figure of the right size. `save` writes a file.
`help` on any of them lists its options. A view that cannot be drawn raises `LimitError`, which
names one that can.
"""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Unpack

from gfgraph.plot import option_types
from gfgraph.plot.option_help import list_options
from gfgraph.plot.option_types import Layout, Options, SaveOptions, StyleOptions, Swept, View

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gfgraph.core.files import PathLike
    from gfgraph.models import SystemLike

__all__ = [
    "attractors", "auto", "basin", "collapse", "compact", "depths", "errors", "full", "orbit",
    "probability", "response", "save", "spacetime", "sweep", "topology",
]  # fmt: skip


def __dir__() -> list[str]:
    return list(__all__)


def _draw(
    source: SystemLike | Swept, view: str, ax: Axes | None, options: Mapping[str, object]
) -> Axes:
    """Draw the named view on `ax`, or on a new figure, importing Matplotlib on first use.

    `options` holds unchecked keys of `Options`. Returns the Axes. Raises `InputError` for a bad
    option, and `LimitError` if the view cannot be drawn.
    """
    from gfgraph.plot.writers.on_axes import draw_on_axes

    return draw_on_axes(source, view, ax, options)


@list_options(Options)
def auto(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw the transition graph as `full` does if that can be read, and otherwise a summary.

    The summary is the first that fits of the compact, attractors, spacetime, response and topology
    views. Raises `LimitError` if none fits.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.auto(gfgraph.read("example:small-apart")).get_label()
    'full'
    """
    return _draw(network, "auto", ax, options)


@list_options(Options)
def full(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw the transition graph: every state, or one basin of each shape with its count.

    Under arbitrary switching this is the union graph of all modes. Raises `LimitError` if the graph
    is too large, as it is past 2^22 states for matrices, 100,000 with `every_state`, or 128 under
    arbitrary switching.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.full(gfgraph.read("example:small-apart")).get_label()
    'full'
    """
    return _draw(network, "full", ax, options)


@list_options(Options)
def compact(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw a summary of the transition graph, in which like cycles are drawn once and counted.

    Under them is the tree that flows into each cyclic state, or if the trees differ the states by
    their steps to a cycle.

    For a system given by matrices no state is enumerated, so it may have any number of states.
    Raises `LimitError` under arbitrary switching, or if the depths cannot be computed.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.compact(gfgraph.read("example:small-apart")).get_label()
    'compact'
    """
    return _draw(network, "compact", ax, options)


@list_options(Options)
def basin(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw the basin of `start`, with its orbit marked.

    If the basin is too large, only the orbit and the states that step onto it are drawn. Raises
    `LimitError` under arbitrary switching, or if the orbit's cycle is not reached in time.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `start`, `width` and `theme`. `start` is a
            state; by default the system's `initial`, or without that one is chosen.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.basin(gfgraph.read("example:small-apart")).get_label()
    'basin'
    """
    return _draw(network, "basin", ax, options)


@list_options(Options)
def orbit(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw the orbit of `start` alone, as the letter ρ: a tail that runs into a cycle.

    The system may have any number of states. Of a long tail or cycle, the middle is skipped. Raises
    `LimitError` under arbitrary switching.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `start`, `width` and `theme`. `start` is a
            state; by default the system's `initial`, or without that one is chosen.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> pollard = gfgraph.Network(rules="x = x^2 + 1", ring=8051)
    >>> gfgraph.plot.orbit(pollard, start=[2]).get_label()
    'orbit'
    """
    return _draw(network, "orbit", ax, options)


@list_options(Options)
def response(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw each agent or coordinate against time, along the orbit of `start`.

    Few agents are lines; otherwise the values are shaded cells, in at most 200 rows. Raises
    `LimitError` if the `steps` asked for do not fit.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `start`, `steps` and `width`. `start` is a
            state; by default the system's `initial`, or without that one is chosen.

    Returns:
        The Axes, in which x is the time, and y the value in the first panel or the row of a grid.

    >>> gfgraph.plot.response(gfgraph.read("example:small-apart")).get_label()
    'response'
    """
    return _draw(network, "response", ax, options)


@list_options(Options)
def errors(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw each agent's difference from the leader against time, along the orbit of `start`.

    The leader is the one agent that others read and that reads no other, or else the first. Each
    cluster has its own, and a formation's offsets are subtracted, so all errors are 0 at agreement.
    Raises `LimitError` unless two or more agents are to agree.

    Args:
        network: A `Network`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `start`, `steps` and `width`. `start` is a
            state; by default the system's `initial`, or without that one is chosen.

    Returns:
        The Axes, in which x is the time and y the error.

    >>> gfgraph.plot.errors(gfgraph.read("example:small-apart")).get_label()
    'errors'
    """
    return _draw(network, "errors", ax, options)


@list_options(Options)
def probability(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw P(T ≤ t) against t, where T is the time to lasting agreement under random switching.

    Without `start` or `initial`, it takes the start with the longest mean time. Raises `LimitError`
    for a system without agents or `probabilities`, or if the distribution cannot be computed.

    Args:
        network: A `Network` with `probabilities`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes, in which x is the time and y the probability.

    >>> lossy = gfgraph.Network(modes=["1 0; 1 0", "1 0; 0 1"], field=3, probabilities=[0.5, 0.5])
    >>> gfgraph.plot.probability(lossy).get_label()
    'probability'
    """
    return _draw(network, "probability", ax, options)


@list_options(Options)
def spacetime(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw the orbit of `start` as rows of shaded cells, with time running down.

    Without a start, an automaton on a ring begins with a single 1. Raises `LimitError` for more
    than 300,000 cells, or if they would be too small to see.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `start`, `steps` and `width`. `start` is a
            state; by default the system's `initial`, or without that one is chosen.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.spacetime(gfgraph.read("example:small-apart")).get_label()
    'spacetime'
    """
    return _draw(network, "spacetime", ax, options)


@list_options(Options)
def collapse(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw which states can still occur after each step, in one panel for each time.

    `save` makes it an animation, as a GIF or as a PDF of several pages. Of more than nine times,
    evenly spaced ones get a panel. Raises `LimitError` under arbitrary switching, or if the graph
    or the panels do not fit.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.collapse(gfgraph.read("example:small-apart")).get_label()
    'collapse'
    """
    return _draw(network, "collapse", ax, options)


@list_options(Options)
def attractors(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw a table of the cycles, with the states of each and the size of its basin.

    It lists as many cycles as fit, with at most 16 states of each. Raises `LimitError` if the
    cycles are unknown, or if a state has too many coordinates for the page.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.attractors(gfgraph.read("example:small-apart")).get_label()
    'attractors'
    """
    return _draw(network, "attractors", ax, options)


@list_options(Options)
def topology(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw the graph of the agents, with an arrow from j to i if the update of i reads j.

    Without agents, the nodes are the coordinates. In a Boolean network an arrow activates, a bar
    inhibits, and a diamond does both. Where arrows could not be followed, as past 150 nodes, the
    adjacency matrix is drawn. Raises `LimitError` for a map with neither agents nor coordinates.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes. Its `get_label()` names the view.

    >>> gfgraph.plot.topology(gfgraph.read("example:small-apart")).get_label()
    'topology'
    """
    return _draw(network, "topology", ax, options)


@list_options(Options)
def depths(network: SystemLike, *, ax: Axes | None = None, **options: Unpack[Options]) -> Axes:
    """Draw a bar chart of the number of states at each depth (steps to a cycle).

    The scale of the counts is logarithmic. Raises `LimitError` under arbitrary switching, or if the
    depths cannot be computed.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The Axes, in which x is the depth and y the number of states.

    >>> gfgraph.plot.depths(gfgraph.read("example:small-apart")).get_label()
    'depths'
    """
    return _draw(network, "depths", ax, options)


@list_options(StyleOptions)
def sweep(
    result: Swept,
    *,
    ax: Axes | None = None,
    width: float | str | None = None,
    font_size: float | None = None,
    greyscale: bool = False,
    title: bool | str = True,
    **options: Unpack[StyleOptions],
) -> Axes:
    """Draw how many networks of a sweep have each synchronization time, dim W and period.

    W is the set of states that stay synchronized. A sweep over two parameters is drawn instead as
    their plane, with a mark at each pair of values that synchronizes. Raises `InputError` for a bad
    option, or if `result` is not a sweep.

    Args:
        result: The result of `gfgraph.sweep`.
        ax: The Matplotlib Axes to fill. By default a new figure of the right size is made.
        width: "column" (8.5 cm, the default), "double" (17.5 cm), or 5 to 100 cm. It cannot be
            given together with an Axes.
        font_size: The size of the text, from 6 to 24 pt. By default the theme's.
        greyscale: Whether to draw without colour.
        title: The text of the title, or False for none. By default it describes the sweep.
        **options: Further options, such as `theme`.

    Returns:
        The Axes.

    >>> gfgraph.plot.sweep(gfgraph.sweep(field=2, agents=2, jobs=1)).get_label()
    'sweep'
    """
    named = {"width": width, "font_size": font_size, "greyscale": greyscale, "title": title}
    return _draw(result, "sweep", ax, {**options, **named})


@list_options(SaveOptions)
def save(
    network: SystemLike | Swept | Sequence[SystemLike],
    path: PathLike,
    *,
    view: View = "auto",
    layout: Layout = "radial",
    dpi: float = option_types.DEFAULT_DPI,
    time_limit: float = option_types.DEFAULT_TIME_LIMIT,
    **options: Unpack[SaveOptions],
) -> str:
    """Write a view of a system, a plate of several, or the chart of a sweep to a file.

    An existing file is replaced. What was asked for and is not in the figure gives a warning.
    Raises `InputError` for a bad option or a format that cannot hold the view, and `LimitError` if
    the view cannot be drawn.

    Args:
        network: A `Network` or a `FiniteMap`, any result that came from one, or a `Sweep`. A list
            of systems gives a plate, with a lettered panel for each and one legend.
        path: The file. Its ending picks the format: .pdf, .svg, .png, .eps, .gif, .tex or .dot.
        view: The name of one of this module's view functions, such as "full" or "response".
        layout: "radial", or Graphviz's "dot", "neato", "twopi" or "circo".
        dpi: The resolution of a PNG or a GIF, from 30 to 2400.
        time_limit: The seconds allowed for each run of Graphviz.
        **options: The figure's options, such as `width`, `theme` and `title`.

    Returns:
        The name of the view drawn.

    >>> gfgraph.plot.save(gfgraph.read("example:paper-3"), "graph.svg")
    'compact'
    """
    from gfgraph.plot.writers.output import write_figure

    named = {"layout": layout, "time_limit": time_limit}
    drawing = write_figure(network, path, view, dpi, {**options, **named})
    for note in drawing.notes:
        warnings.warn(note, stacklevel=2)
    return drawing.view
