"""Choose what to draw: the first candidate of a view that fits a page."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import format_value
from gfgraph.plot.option_types import Swept
from gfgraph.plot.options import Page, Request
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import has_glyph
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Subject, node_name
from gfgraph.plot.theme import LEGIBLE, Theme
from gfgraph.plot.views.candidate import Candidate
from gfgraph.plot.views.registry import AUTO, VIEWS
from gfgraph.plot.views.sweep_chart import sweep_scene


@dataclass(frozen=True)
class Drawing:
    """A finished figure at its final size, ready for a writer."""

    frames: tuple[Scene, ...]
    """The scenes: one, or for an animation one for each time."""
    theme: Theme
    view: str
    summary: str
    """What the figure shows, in a few words."""
    title: str
    """The system's name and the summary, as a text alternative to the picture."""
    notes: tuple[str, ...]
    """Sentences that tell the user what was asked for and is not in the figure."""

    @property
    def scene(self) -> Scene:
        """The first frame, which is the whole figure unless it is an animation."""
        return self.frames[0]


def draw_figure(
    source: Any, view: str, request: Request, axes_size: complex | None = None, **format_flags: bool
) -> Drawing:
    """Return the finished figure of the named view of a system, or of the chart of a sweep.

    `source` is a system, any result that came from one, or a sweep's result. `view` is "auto",
    "sweep" or a key of `VIEWS`, and `request` holds the checked options. `axes_size` is the size
    in points of an Axes to fill, as width + height * 1j; what does not fit it is drawn larger, for
    the caller to shrink. `format_flags` may say that the file holds only nodes and edges, as DOT
    does (`needs_graph`), or can hold several frames (`animated`).

    Raises `LimitError` if the view cannot be drawn. Raises `InputError` for an option that does not
    suit the system, a sweep with a system's view or `needs_graph`, or a system with "sweep".
    """
    if isinstance(source, Swept):
        if view not in ("auto", "sweep") or format_flags.get("needs_graph"):
            raise InputError("a sweep has only its chart; use `plot.sweep`, or a picture format")
        with request.theme.typeface.in_use():
            frames = (sweep_scene(source, request, axes_size),)
        chart = Drawing(frames, request.theme, "sweep", "its distributions", source.description, ())
        return _at_final_size(chart, request)
    if view == "sweep":
        raise InputError(f"expected the result of gfgraph.sweep, not {format_value(source)}")
    subject = Subject(source, request, **format_flags)
    # What does not fit an Axes is drawn larger, to be shrunk.
    for factor in (1, 1.15, 1.5, 2.2) if axes_size else ():
        with suppress(DoesNotFit):
            return _resolve_and_draw(subject, view, factor * (axes_size or 0))
    return draw_view(subject, view)


def draw_view(subject: Subject, view: str) -> Drawing:
    """Draw the named view, or for "auto" the first view that fits.

    `subject` is the system with the figure's options, and `view` a key of `VIEWS` or "auto". Raises
    `LimitError` if it cannot be drawn. Any other view that the message advises has been tried, and
    can be drawn.
    """
    try:
        return _resolve_and_draw(subject, view, None)
    except DoesNotFit as reason:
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
    """Return the name of the first view that "auto" would try and that fits, or None.

    The view named `excluded`, if any, is skipped. It finds out by drawing each view of `subject`,
    the system with the figure's options, and discards the drawings.
    """
    for view in automatic_views(subject):
        with suppress(LimitError):
            if view != excluded and draw_first_fit(subject, view):
                return view
    return None


def automatic_views(subject: Subject) -> Iterator[str]:
    """Yield the names of the views that `auto` tries for this system and format, in order."""
    held = (view for view in AUTO if VIEWS[view].is_graph or not subject.needs_graph)
    return (view for view in held if VIEWS[view].suits(subject))


def _resolve_and_draw(subject: Subject, view: str, axes_size: complex | None) -> Drawing:
    """Draw the named view, or for "auto" the first one that fits.

    `axes_size` is the size in points of an Axes to fill, as width + height * 1j, or None. Raises
    `DoesNotFit` with the first view's reason if none fits. If "auto" falls back on a later view
    although a Graphviz layout was asked for, a note says why.
    """
    reasons = []
    for name in automatic_views(subject) if view == "auto" else (view,):
        try:
            drawing = draw_first_fit(subject, name, axes_size)
        except DoesNotFit as reason:
            reasons.append(reason)
            continue
        if reasons and subject.request.layout != "radial":
            note = f"{reasons[0]}, so this is a summary."
            return replace(drawing, notes=(note[0].upper() + note[1:], *drawing.notes))
        return drawing
    raise reasons[0]


def draw_first_fit(subject: Subject, view: str, axes_size: complex | None = None) -> Drawing:
    """Return the finished figure of a view, drawn in the best of its ways that fits a page.

    `subject` is the system with the figure's options, which set the page sizes to try. `view` is a
    key of `VIEWS`, and not "auto". `axes_size` is the size in points of an Axes to fill instead, as
    width + height * 1j. Raises `DoesNotFit` with the reason if no way fits.
    """
    with subject.request.theme.typeface.in_use():
        _, candidate, drawn = fitting_candidate(subject, view, subject.request.pages(axes_size))
        return finish_drawing(subject, view, candidate, drawn)


def fitting_candidate(
    subject: Subject, view: str, pages: list[Page], skip_labelled: bool = False
) -> tuple[int, Candidate, Scene | list[Scene]]:
    """Return (rank from 0, candidate, what it drew) for a view's first candidate that fits a page.

    `view` is a key of `VIEWS`, and its candidates are its ways to be drawn, best first. Each is
    tried on all `pages` in order, and draws a scene, or for an animation a list of them. If
    `skip_labelled`, those whose states carry labels are not tried. Raises `DoesNotFit` with the
    last reason if none fits, or if the system lacks a quantity that the view needs.
    """
    for name in VIEWS[view].needs:
        if not QUANTITIES[name].applies(subject.model):
            setting = "under arbitrary switching" if subject.switched else "in this system"
            raise DoesNotFit(f"{setting} there are no {name}")
    reason = DoesNotFit("it does not fit")
    for rank, candidate in enumerate(VIEWS[view].candidates(subject)):
        for page in () if skip_labelled and candidate.labelled else pages:
            try:
                return rank, candidate, candidate.draw(page)
            except DoesNotFit as no_room:
                reason = no_room
    raise reason


def finish_drawing(
    subject: Subject, view: str, candidate: Candidate, drawn: Scene | list[Scene]
) -> Drawing:
    """Return the finished figure for `drawn`, which is a scene or an animation's list of scenes.

    `subject` is the system with the figure's options, `view` a key of `VIEWS`, and `candidate` the
    way of drawing that view which gave `drawn`. This chooses the colours for `color_by`, adds a
    plain-text title and the notes for the user, and pads and enlarges the scenes to their final
    size. Raises `InputError` if `color_by` gave more values than colours can tell apart.
    """
    theme, frames = subject.request.theme, (drawn,) if isinstance(drawn, Scene) else tuple(drawn)
    if tints := subject.colouring.colours(frames):
        # Blue and orange edges would be read as two more of the user's colours.
        neutral = dict.fromkeys((palette.SYNC, palette.CYCLE), palette.INK)
        theme = replace(theme, colours={**theme.colours, **tints, **neutral})
    notes = *candidate.notes, *_ignored_option_notes(subject, view, candidate, frames[0])
    start = f"; x(0) is {subject.orbit.start_reason}" if VIEWS[view].follows_orbit else ""
    title = f"{plain(subject.name)}: {candidate.summary}{start}"
    drawing = Drawing(frames, theme, view, candidate.summary + start, title, notes)
    return _at_final_size(drawing, subject.request)


def _at_final_size(drawing: Drawing, request: Request) -> Drawing:
    """Return a copy of the drawing, padded by `request.padding` and enlarged by `request.zoom`.

    A transparent figure loses the patches behind its labels; with no padding and no zoom, so do
    the scenes of `drawing` itself. Text that is hard to read on the background gets a note.
    """
    frames = tuple(scene.padded(request.padding).scaled(request.zoom) for scene in drawing.frames)
    for scene in frames if drawing.theme.transparent else ():
        scene.shapes = [shape for shape in scene.shapes if shape.style.role != palette.BACKING.role]
    notes = drawing.notes
    if drawing.theme.contrast(palette.INK) < LEGIBLE:
        notes += ("The theme's ink is hard to read on its ground.",)
    return replace(drawing, frames=frames, notes=notes)


def _ignored_option_notes(
    subject: Subject, view: str, candidate: Candidate, scene: Scene
) -> Iterator[str]:
    """Yield a sentence for each option that the user gave and that the drawn scene ignores.

    Labels that did not fit, and highlighted states that are not drawn, get a sentence too.
    `subject` is the system with the figure's options, and `view` a key of `VIEWS`. `candidate` is
    the way of drawing that view which was chosen, and `scene` is what it drew.
    """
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
    if "labels" in heeded and request.labels not in ("auto", "none") and not candidate.labelled:
        yield "The labels do not fit, so the states are dots."
    drawn = {node.name for shape in scene.shapes if (node := getattr(shape, "node", None))}
    if "highlight" in heeded and any(
        node_name(state) not in drawn for state in subject.highlighted
    ):
        yield "Not every highlighted state is among those drawn."


def missing_glyph_notes(scene: Scene) -> tuple[str, ...]:
    """Return one note that lists the scene's characters which no font has, or () if it has none."""
    spans = (span for text in scene.labels for span in text.spans)
    lacking = (c for span in spans for c in span.text if not has_glyph(span.font, c))
    missing = "".join(dict.fromkeys(lacking))
    return (f"No installed TrueType font has {missing}; SVG and DOT keep it.",) if missing else ()
