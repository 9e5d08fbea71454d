"""How a graph shows itself in a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gfgraph.core.errors import LimitError
from gfgraph.plot.drawing import drawing_of
from gfgraph.plot.options import Request
from gfgraph.plot.subject import Subject
from gfgraph.plot.writers.output import subject_svg

if TYPE_CHECKING:
    from gfgraph.graph.base import StateGraph


def graph_svg(graph: StateGraph) -> str | None:
    """The full view if it can be read, else the compact one. None if there is neither."""
    if graph.network is None:
        return None
    subject = Subject(graph.network, Request(), graph)
    for view in ("full", "compact"):
        try:
            return subject_svg(subject, drawing_of(subject, view))
        except LimitError:
            continue
    return None
