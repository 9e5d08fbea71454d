"""Choose what to draw: the first variant of a view that fits a page."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from gfgraph.core.errors import LimitError
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import font_for
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import basin, compact, depths, full, response, topology
from gfgraph.plot.views.variant import Variant

VIEWS: dict[str, Callable[[Subject], Iterator[Variant]]] = {
    "full": full.variants,
    "compact": compact.variants,
    "basin": basin.variants,
    "response": response.variants,
    "topology": topology.variants,
    "depths": depths.variants,
}
GRAPH_VIEWS = ("full", "compact", "basin", "topology")
_ORBIT_VIEWS = ("basin", "response")
_AUTO = ("full", "compact", "response", "topology")
_USERS_OF_OPTIONS = {
    "labels": ("full", "basin"),
    "highlight": ("full", "basin"),
    "start": ("full", "basin", "response"),
    "steps": ("response",),
    "modes": ("response",),
}


@dataclass(frozen=True)
class Drawing:
    scene: Scene
    view: str
    summary: str
    notes: tuple[str, ...]
    """What was asked for and is not in the figure."""


def drawing_of(
    subject: Subject, view: str, room: complex | None = None, *, skip: str = ""
) -> Drawing:
    """`room` is the size of an Axes to fill. `skip` is a view that `auto` is not to take."""
    reasons = []
    for candidate in _AUTO if view == "auto" else (view,):
        if candidate == skip or (subject.needs_graph and candidate not in GRAPH_VIEWS):
            continue
        try:
            return _drawn(subject, candidate, room)
        except NoRoom as reason:
            reasons.append(str(reason))
    raise refusal(subject, view, reasons[0])


def refusal(subject: Subject, view: str, reason: str) -> LimitError:
    """The error for a view that cannot be drawn. It names one that was tried and can."""
    for other in _AUTO[1:] if view != "compact" and view != "depths" else _AUTO:
        if other == view or (subject.needs_graph and other not in GRAPH_VIEWS):
            continue
        try:
            _drawn(subject, other, None)
        except LimitError:
            continue
        return LimitError(f"cannot draw the {view} view: {reason}; the {other} view can be drawn")
    return LimitError(
        f"cannot draw the {view} view: {reason}; try a greater width, or a picture format"
    )


def _drawn(subject: Subject, view: str, room: complex | None) -> Drawing:
    reason = NoRoom("it does not fit")
    for variant in VIEWS[view](subject):
        for page in subject.request.pages(room):
            try:
                scene = variant.draw(page).scaled(subject.request.zoom)
            except NoRoom as no_room:
                reason = no_room
                continue
            if subject.request.greyscale:
                scene = scene.recoloured(palette.in_grey)
            notes = (*unused_options(subject, view), *_left_out(subject, view, variant, scene))
            start = f"; x(0) is {subject.orbit.start_reason}" if view in _ORBIT_VIEWS else ""
            return Drawing(scene, view, variant.summary + start, notes)
    raise reason


def unused_options(subject: Subject, view: str, *, orbits: bool = True) -> Iterator[str]:
    """A note for each. Without `orbits`, the full view is one that marks no start."""
    request = subject.request
    given = {
        "labels": request.labels not in ("auto", "none"),
        "highlight": bool(request.highlight),
        "start": request.start is not None,
        "steps": request.steps is not None,
        "modes": request.modes is not None,
    }
    for option, users in _USERS_OF_OPTIONS.items():
        unmarked = option == "start" and view == "full" and (subject.switched or not orbits)
        if given[option] and (view not in users or unmarked):
            yield f"The {view} view has no use for the {option} that you gave."


def _left_out(subject: Subject, view: str, variant: Variant, scene: Scene) -> Iterator[str]:
    if view in _USERS_OF_OPTIONS["labels"]:
        if subject.request.labels not in ("auto", "none") and not variant.summary.endswith(
            "labelled"
        ):
            yield "The labels do not fit, so the states are dots."
        drawn = {node.name for shape in scene.shapes if (node := getattr(shape, "node", None))}
        if any(subject.spot(state, False).name not in drawn for state in subject.highlighted):
            yield "Not every highlighted state is among those drawn."


def missing_letters(scene: Scene) -> tuple[str, ...]:
    """A note, if Matplotlib has no font for some letter."""
    letters = dict.fromkeys(letter for text in scene.labels for letter in text.text)
    missing = "".join(letter for letter in letters if font_for(letter, "roman") is None)
    return (f"No installed TrueType font has {missing}; SVG and DOT keep it.",) if missing else ()
