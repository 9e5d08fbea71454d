"""Choose what to draw: the first variant of a view that fits a page."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gfgraph.core.errors import LimitError
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import font_for
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.table import AUTO, VIEWS
from gfgraph.plot.views.variant import Variant


@dataclass(frozen=True)
class Drawing:
    frames: tuple[Scene, ...]
    """One, unless it is a film."""
    view: str
    summary: str
    notes: tuple[str, ...]
    """What was asked for and is not in the figure."""

    @property
    def scene(self) -> Scene:
        return self.frames[0]


def drawing_of(subject: Subject, view: str, room: complex | None = None) -> Drawing:
    """`room` is the size of an Axes to fill."""
    reasons = []
    for candidate in AUTO if view == "auto" else (view,):
        if subject.needs_graph and not VIEWS[candidate].is_graph:
            continue
        try:
            drawing = _drawn(subject, candidate, room)
        except NoRoom as reason:
            reasons.append(str(reason))
            continue
        if reasons and subject.request.layout != "radial":
            return replace(drawing, notes=(f"{reasons[0]}, so this is a summary.", *drawing.notes))
        return drawing
    raise refusal(subject, view, reasons[0])


def refusal(subject: Subject, view: str, reason: str) -> LimitError:
    """The error for a view that cannot be drawn. It names one that was tried and can."""
    for other in AUTO[1:] if view != "compact" and view != "depths" else AUTO:
        if other == view or (subject.needs_graph and not VIEWS[other].is_graph):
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
    for variant in VIEWS[view].variants(subject):
        for page in subject.request.pages(room):
            try:
                drawn = variant.draw(page)
            except NoRoom as no_room:
                reason = no_room
                continue
            frames = [
                s.scaled(subject.request.zoom)
                for s in ([drawn] if isinstance(drawn, Scene) else drawn)
            ]
            if subject.request.greyscale:
                frames = [scene.recoloured(palette.in_grey) for scene in frames]
            notes = (
                *variant.notes,
                *unused_options(subject, view),
                *_left_out(subject, view, variant, frames[0]),
            )
            start = f"; x(0) is {subject.orbit.start_reason}" if VIEWS[view].follows_orbit else ""
            return Drawing(tuple(frames), view, variant.summary + start, notes)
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
    for option in given:
        unmarked = option == "start" and view == "full" and (subject.switched or not orbits)
        if given[option] and (option not in VIEWS[view].uses or unmarked):
            yield f"The {view} view has no use for the {option} that you gave."


def _left_out(subject: Subject, view: str, variant: Variant, scene: Scene) -> Iterator[str]:
    if "labels" in VIEWS[view].uses:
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
