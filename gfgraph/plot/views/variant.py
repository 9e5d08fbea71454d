"""One way to draw a view. A view offers several, best first."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from gfgraph.plot.options import Page
from gfgraph.plot.scene.shapes import Scene


class Variant(NamedTuple):
    summary: str
    """What it shows, for the line that says what was drawn."""
    draw: Callable[[Page], Scene]
    """Raises `NoRoom` if it does not fit the page."""
