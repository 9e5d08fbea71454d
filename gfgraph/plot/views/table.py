"""The views, one row each."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gfgraph.plot.subject import Subject
from gfgraph.plot.views import (
    attractors,
    basin,
    collapse,
    compact,
    depths,
    full,
    response,
    spacetime,
    topology,
)
from gfgraph.plot.views.variant import Variant


class Row(NamedTuple):
    variants: Callable[[Subject], Iterator[Variant]]
    uses: tuple[str, ...] = ()
    """The options that it heeds, of those that not every view does."""
    needs: tuple[str, ...] = ()
    """The quantities without which it means nothing."""
    is_graph: bool = False
    """It is made of nodes and edges, so DOT can hold it."""
    follows_orbit: bool = False
    suits: Callable[[Subject], object] = lambda _: True
    """Whether `auto` is to try it."""


_OF_STATES = ("labels", "highlight", "color_by", "start")

VIEWS = {
    "full": Row(full.variants, (*_OF_STATES, "layout", "every_state"), is_graph=True),
    "compact": Row(compact.variants, ("layout",), needs=("depths",), is_graph=True),
    "basin": Row(
        basin.variants, (*_OF_STATES, "layout"), ("depths",), is_graph=True, follows_orbit=True
    ),
    "response": Row(response.variants, ("start", "steps", "modes"), follows_orbit=True),
    "topology": Row(topology.variants, ("layout", "positions"), is_graph=True),
    "collapse": Row(
        collapse.variants, ("labels", "highlight", "color_by", "layout", "every_state"), ("depths",)
    ),
    "attractors": Row(attractors.variants, needs=("cycles",)),
    "depths": Row(depths.variants, needs=("depths",)),
    "spacetime": Row(spacetime.variants, ("start", "steps", "modes"), suits=spacetime.single_cell),
}
AUTO = ("full", "compact", "attractors", "spacetime", "response", "topology")
"""What `auto` tries, in order."""
