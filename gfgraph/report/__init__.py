"""The HTML report, and a result's display in a notebook."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.analysis import Analysis, Orbit, analyze
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.core.typing import StateLike
from gfgraph.models import SystemLike

__all__ = ["write_report"]


def write_report(
    network: SystemLike,
    path: PathLike,
    *,
    start: StateLike | None = None,
    modes: Sequence[int] | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
    attractors: int | None = None,
) -> None:
    """Write one HTML file that works offline: verdict, graph, derivation, checks and figures.

    Args:
        network: A `Network` or a `FiniteMap`, or any result that came from one. An `Analysis` is
            shown as it is, and an `Orbit` gives its start.
        path: The file to write, whose name ends in .html or .htm.
        start: The state whose orbit is shown first; by default the one that `orbit` takes.
        modes: Under arbitrary switching, the modes that this orbit repeats, counted from 0.
        budget: The seconds allowed for each search, such as the factoring behind a cycle length.
        attractors: How many cycles to list, as for `analyze`. Given this, an `Analysis` is made
            anew.

    Returns:
        Nothing.

    Raises:
        InputError: The start or the modes do not fit the system, or the file cannot be written.

    >>> write_report(gfgraph.read("example:small-apart"), "apart.html", start=[2, 1, 0])
    """
    from gfgraph.plot.options import parse_options
    from gfgraph.report.page import page_html

    require_html(path)
    if isinstance(network, Analysis) and attractors is None:
        result = network
    else:
        result = analyze(network, budget=budget, attractors=attractors)
    if isinstance(network, Orbit) and start is None:
        start, modes = network.at(0), network.modes if modes is None else modes
    request = parse_options({"start": start, "modes": modes, "budget": budget})
    write_atomically(path, page_html(result, request))


def require_html(path: PathLike) -> None:
    """Raise `InputError` unless `path` ends in .html or .htm."""
    output_format(path, ("html", "htm"))
