"""Choose what to draw: the first variant of a view that fits a page."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from gfgraph.core.errors import LimitError
from gfgraph.plot.options import Request
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import has_letter
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject, name_of
from gfgraph.plot.theme import LEGIBLE, Theme
from gfgraph.plot.views.table import AUTO, VIEWS
from gfgraph.plot.views.variant import Variant


@dataclass(frozen=True)
class Drawing:
    frames: tuple[Scene, ...]
    """One, unless it is a film."""
    theme: Theme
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
    with subject.request.theme.typeface.in_use():
        for variant in VIEWS[view].variants(subject):
            for page in subject.request.pages(room):
                try:
                    return _finished(subject, view, variant, variant.draw(page))
                except NoRoom as no_room:
                    reason = no_room
    raise reason


def _finished(subject: Subject, view: str, variant: Variant, drawn: Scene | list[Scene]) -> Drawing:
    request = subject.request
    frames = [drawn] if isinstance(drawn, Scene) else drawn
    theme = request.theme
    if tints := subject.colouring.colours(frames):
        # Blue and orange edges would be read as two more of the user's colours.
        neutral = dict.fromkeys((palette.SYNC, palette.CYCLE), palette.INK)
        theme = replace(theme, colours={**theme.colours, **tints, **neutral})
    notes = (
        *variant.notes,
        *_unused_options(subject, view),
        *_left_out(subject, view, variant, frames[0]),
    )
    start = f"; x(0) is {subject.orbit.start_reason}" if VIEWS[view].follows_orbit else ""
    return at_final_size(
        Drawing(tuple(frames), theme, view, variant.summary + start, notes), request
    )


def at_final_size(drawing: Drawing, request: Request) -> Drawing:
    theme, frames = (
        drawing.theme,
        [scene.padded(request.padding).scaled(request.zoom) for scene in drawing.frames],
    )
    for scene in frames if theme.transparent else ():
        scene.shapes = [shape for shape in scene.shapes if shape.ink.role != palette.BACKING.role]
    faint = theme.contrast(palette.INK) < LEGIBLE
    notes = drawing.notes + ("The theme's ink is hard to read on its ground.",) * faint
    return replace(drawing, frames=tuple(frames), notes=notes)


def _unused_options(subject: Subject, view: str) -> Iterator[str]:
    request, usual = subject.request, Request()
    heeded = {*VIEWS[view].uses, *["labels"] * (request.labels == "none")}
    if subject.switched and view == "full":
        heeded -= {"start", *["color_by"] * isinstance(request.color_by, str)}
    for option in dict.fromkeys(option for row in VIEWS.values() for option in row.uses):
        value, default = getattr(request, option), getattr(usual, option)
        if option not in heeded and (value is not None if default is None else value != default):
            yield f"The {view} view has no use for the {option} that you gave."


def _left_out(subject: Subject, view: str, variant: Variant, scene: Scene) -> Iterator[str]:
    uses = VIEWS[view].uses
    labelled = variant.labelled or variant.summary.endswith("labelled")
    if "labels" in uses and subject.request.labels not in ("auto", "none") and not labelled:
        yield "The labels do not fit, so the states are dots."
    drawn = {node.name for shape in scene.shapes if (node := getattr(shape, "node", None))}
    if "highlight" in uses and any(name_of(state) not in drawn for state in subject.highlighted):
        yield "Not every highlighted state is among those drawn."


def missing_letters(scene: Scene) -> tuple[str, ...]:
    """A note, if Matplotlib has no font for some letter."""
    spans = (span for text in scene.labels for span in text.spans)
    letters = (
        letter for span in spans for letter in span.text if not has_letter(span.font, letter)
    )
    missing = "".join(dict.fromkeys(letters))
    return (f"No installed TrueType font has {missing}; SVG and DOT keep it.",) if missing else ()
