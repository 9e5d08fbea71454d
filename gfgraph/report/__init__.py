"""The HTML report, and a result's display in a notebook."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.analysis import Analysis, analyze
from gfgraph.core.files import PathLike, output_format, write_atomically
from gfgraph.core.limits import DEFAULT_BUDGET_SECONDS
from gfgraph.models.network import Network

__all__ = ["write_report"]


def write_report(
    network: Network | Analysis,
    path: PathLike,
    *,
    start: Sequence[int] | None = None,
    modes: Sequence[int] | None = None,
    budget: float = DEFAULT_BUDGET_SECONDS,
) -> None:
    """Write one HTML file that works offline: verdict, graph, derivation, checks and figures.

    Args:
        network: To choose the method or the memory limit, pass the result of `analyze`.
        path: Ends in .html or .htm.
        start: The state whose orbit is shown first; by default the one that `orbit` takes.
        modes: Under arbitrary switching, the modes that this orbit repeats, counted from 0.
        budget: The seconds that a cycle length or the census may spend on factoring.
    """
    from gfgraph.plot.options import request_of
    from gfgraph.report.page import page_html

    require_html(path)
    result = network if isinstance(network, Analysis) else analyze(network, budget=budget)
    request = request_of({"start": start, "modes": modes, "budget": budget})
    write_atomically(path, page_html(result, request))


def require_html(path: PathLike) -> None:
    output_format(path, ("html", "htm"))
