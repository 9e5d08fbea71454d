"""Choose what to draw: the first variant of a view that fits a page."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import shown
from gfgraph.plot.choices import Swept
from gfgraph.plot.options import Request
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import has_letter
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Subject, name_of
from gfgraph.plot.theme import LEGIBLE, Theme
from gfgraph.plot.views.sweep_chart import sweep_scene
from gfgraph.plot.views.table import AUTO, VIEWS
from gfgraph.plot.views.variant import Variant


@dataclass(frozen=True)
class Drawing:
    frames: tuple[Scene, ...]
    """One, unless it is a film."""
    theme: Theme
    view: str
    summary: str
    title: str
    """For readers that cannot see it."""
    notes: tuple[str, ...]
    """What was asked for and is not in the figure."""

    @property
    def scene(self) -> Scene:
        return self.frames[0]


def figure_of(
    source: Any, view: str, request: Request, room: complex | None = None, **holds: bool
) -> Drawing:
    """Of a system or a sweep. `room` is the size of an Axes to fill; `holds` is for `Subject`."""
    if isinstance(source, Swept):
        if view not in ("auto", "sweep") or holds.get("needs_graph"):
            raise InputError("a sweep has only its chart; use `plot.sweep`, or a picture format")
        with request.theme.typeface.in_use():
            frames = (sweep_scene(source, request, room),)
        chart = Drawing(frames, request.theme, "sweep", "its distributions", source.description, ())
        return _at_final_size(chart, request)
    if view == "sweep":
        raise InputError(f"expected the result of gfgraph.sweep, not {shown(source)}")
    subject = Subject(source, request, **holds)
    # What does not fit an Axes is drawn larger, to be shrunk.
    for factor in (1, 1.15, 1.5, 2.2) if room else ():
        with suppress(NoRoom):
            return _first_view(subject, view, factor * (room or 0))
    return drawing_of(subject, view)


def drawing_of(subject: Subject, view: str) -> Drawing:
    """The error for a view that cannot be drawn names one that was tried and can."""
    try:
        return _first_view(subject, view, None)
    except NoRoom as reason:
        problem = f"cannot draw the {view} view: {reason}"
    if view != "auto" and (other := _drawable_view(subject, view)):
        problem += f"; the {other} view can be drawn"
    elif subject.needs_graph:
        picture = copy(subject)
        picture.needs_graph = False
        if other := _drawable_view(picture, None):
            problem += f"; the {other} view can be drawn in a picture format, such as SVG"
    raise LimitError(problem)


def _drawable_view(subject: Subject, excluded: str | None) -> str | None:
    """Return the first view that `auto` tries and that fits, other than `excluded`, or None."""
    for view in _automatic(subject):
        with suppress(LimitError):
            if view != excluded and first_fit(subject, view):
                return view
    return None


def _automatic(subject: Subject) -> Iterator[str]:
    held = (view for view in AUTO if VIEWS[view].is_graph or not subject.needs_graph)
    return (view for view in held if VIEWS[view].suits(subject))


def _first_view(subject: Subject, view: str, room: complex | None) -> Drawing:
    reasons = []
    for candidate in _automatic(subject) if view == "auto" else (view,):
        try:
            drawing = first_fit(subject, candidate, room)
        except NoRoom as reason:
            reasons.append(reason)
            continue
        if reasons and subject.request.layout != "radial":
            note = f"{reasons[0]}, so this is a summary."
            return replace(drawing, notes=(note[0].upper() + note[1:], *drawing.notes))
        return drawing
    raise reasons[0]


def first_fit(subject: Subject, view: str, room: complex | None = None) -> Drawing:
    """One view, or `NoRoom` with the bare reason."""
    for name in VIEWS[view].needs:
        if not QUANTITIES[name].applies(subject.model):
            setting = "under arbitrary switching" if subject.switched else "in this system"
            raise NoRoom(f"{setting} there are no {name}")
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
    theme, frames = subject.request.theme, (drawn,) if isinstance(drawn, Scene) else tuple(drawn)
    if tints := subject.colouring.colours(frames):
        # Blue and orange edges would be read as two more of the user's colours.
        neutral = dict.fromkeys((palette.SYNC, palette.CYCLE), palette.INK)
        theme = replace(theme, colours={**theme.colours, **tints, **neutral})
    notes = *variant.notes, *_unheeded(subject, view, variant, frames[0])
    start = f"; x(0) is {subject.orbit.start_reason}" if VIEWS[view].follows_orbit else ""
    title = f"{plain(subject.name)}: {variant.summary}{start}"
    drawing = Drawing(frames, theme, view, variant.summary + start, title, notes)
    return _at_final_size(drawing, subject.request)


def _at_final_size(drawing: Drawing, request: Request) -> Drawing:
    frames = tuple(scene.padded(request.padding).scaled(request.zoom) for scene in drawing.frames)
    for scene in frames if drawing.theme.transparent else ():
        scene.shapes = [shape for shape in scene.shapes if shape.ink.role != palette.BACKING.role]
    notes = drawing.notes
    if drawing.theme.contrast(palette.INK) < LEGIBLE:
        notes += ("The theme's ink is hard to read on its ground.",)
    return replace(drawing, frames=frames, notes=notes)


def _unheeded(subject: Subject, view: str, variant: Variant, scene: Scene) -> Iterator[str]:
    request, usual = subject.request, Request()
    heeded = set(VIEWS[view].uses)
    if request.labels == "none":
        heeded.add("labels")
    if subject.switched and view == "full":
        heeded -= {"start", "color_by"} if isinstance(request.color_by, str) else {"start"}
    for option in dict.fromkeys(option for row in VIEWS.values() for option in row.uses):
        value, default = getattr(request, option), getattr(usual, option)
        if option not in heeded and (value is not None if default is None else value != default):
            yield f"The {view} view has no use for the {option} that you gave."
    if "labels" in heeded and request.labels not in ("auto", "none") and not variant.labelled:
        yield "The labels do not fit, so the states are dots."
    drawn = {node.name for shape in scene.shapes if (node := getattr(shape, "node", None))}
    if "highlight" in heeded and any(name_of(state) not in drawn for state in subject.highlighted):
        yield "Not every highlighted state is among those drawn."


def missing_letters(scene: Scene) -> tuple[str, ...]:
    """A note, if Matplotlib has no font for some letter."""
    spans = (span for text in scene.labels for span in text.spans)
    lacking = (c for span in spans for c in span.text if not has_letter(span.font, c))
    missing = "".join(dict.fromkeys(lacking))
    return (f"No installed TrueType font has {missing}; SVG and DOT keep it.",) if missing else ()
