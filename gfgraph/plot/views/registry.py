"""The registry of views, with what each needs and which options it uses."""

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
    orbit,
    probability,
    response,
    spacetime,
    topology,
)
from gfgraph.plot.views.candidate import Candidate


class ViewSpec(NamedTuple):
    """The entry for one view."""

    candidates: Callable[[Subject], Iterator[Candidate]]
    """The function that yields the ways to draw it, best first."""
    uses: tuple[str, ...] = ()
    """The options that it uses, of those that not every view does."""
    needs: tuple[str, ...] = ()
    """The quantities that a system must have for the view to mean anything."""
    is_graph: bool = False
    """Whether it is made of nodes and edges, so that DOT can hold it."""
    follows_orbit: bool = False
    """Whether it shows one orbit, so that its summary says how the start was chosen."""
    suits: Callable[[Subject], object] = lambda _: True
    """The function that says whether `auto` is to try it on a system."""


_OF_STATES = ("labels", "highlight", "color_by", "start")

VIEWS = {
    "full": ViewSpec(full.candidates, (*_OF_STATES, "layout", "every_state"), is_graph=True),
    "compact": ViewSpec(compact.candidates, ("layout",), needs=("depths",), is_graph=True),
    "basin": ViewSpec(
        basin.candidates, (*_OF_STATES, "layout"), ("depths",), is_graph=True, follows_orbit=True
    ),
    "orbit": ViewSpec(orbit.candidates, _OF_STATES, ("depths",), is_graph=True, follows_orbit=True),
    "response": ViewSpec(response.candidates, ("start", "steps", "modes"), follows_orbit=True),
    "errors": ViewSpec(response.error_candidates, ("start", "steps", "modes"), follows_orbit=True),
    "probability": ViewSpec(probability.candidates, ("start", "steps")),
    "topology": ViewSpec(topology.candidates, ("layout", "positions"), is_graph=True),
    "collapse": ViewSpec(
        collapse.candidates,
        ("labels", "highlight", "color_by", "layout", "every_state"),
        ("depths",),
    ),
    "attractors": ViewSpec(attractors.candidates, needs=("cycles",)),
    "depths": ViewSpec(depths.candidates, needs=("depths",)),
    "spacetime": ViewSpec(
        spacetime.candidates, ("start", "steps", "modes"), suits=spacetime.automaton_start
    ),
}
AUTO = ("full", "compact", "attractors", "spacetime", "response", "topology")
"""The views that `auto` tries, in order."""
