"""The picture of a transition graph that a notebook shows."""

from __future__ import annotations

from contextlib import suppress

from gfgraph.core.errors import LimitError
from gfgraph.graph.base import StateGraph
from gfgraph.plot.drawing import draw_first_fit
from gfgraph.plot.options import Request
from gfgraph.plot.subject import Subject
from gfgraph.plot.writers.output import inline_svg


def graph_svg(graph: StateGraph) -> str | None:
    """Return an SVG picture of the transition graph to embed in HTML, or None if none fits.

    It shows the states, as `plot.full` does, or if they do not fit the summary of `plot.compact`.
    """
    for view in ("full", "compact"):
        with suppress(LimitError):
            return inline_svg(draw_first_fit(Subject(graph, Request()), view))
    return None
