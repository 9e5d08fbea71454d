"""One way to draw a view. A view offers several, best first."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from gfgraph.plot.options import Page
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject


class Candidate(NamedTuple):
    """One way to draw a view, which is tried on each page in turn until it fits."""

    summary: str
    """What it shows, for the line that says what was drawn."""
    draw: Callable[[Page], Scene | list[Scene]]
    """The function that draws it on a page, or raises `DoesNotFit`.

    A list is an animation.
    """
    labelled: bool = False
    """Whether its states carry their labels."""
    notes: tuple[str, ...] = ()
    """What the user is to be told, if this is the candidate drawn."""


def layout_suffix(subject: Subject) -> str:
    """Return ", by Graphviz's dot" or the like for a summary, or "" for the radial layout."""
    layout = subject.request.layout
    return "" if layout == "radial" else f", by Graphviz's {layout}"
