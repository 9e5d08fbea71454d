"""One way to draw a view. A view offers several, best first."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from gfgraph.plot.options import Page
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject


class Variant(NamedTuple):
    summary: str
    """What it shows, for the line that says what was drawn."""
    draw: Callable[[Page], Scene | list[Scene]]
    """Raises `NoRoom` if it does not fit. A list is a film, for a subject that `is_film`."""
    labelled: bool = False
    """Its states carry their labels."""
    notes: tuple[str, ...] = ()
    """What the user is to be told, if this is the variant drawn."""


def by_program(subject: Subject) -> str:
    """For a summary: who placed the nodes, if the user chose."""
    layout = subject.request.layout
    return "" if layout == "radial" else f", by Graphviz's {layout}"
