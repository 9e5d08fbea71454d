"""The full view at each time t, with the states that can still occur filled and the rest faint."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gfgraph.plot.options import Page
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey, leading
from gfgraph.plot.scene.row_layout import GAP, arrange_in_rows
from gfgraph.plot.scene.shapes import Label, Marker, Scene, Shape, Stroke, Style, label
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.basin_candidate import BasinCandidate, frame_basins
from gfgraph.plot.views.candidate import Candidate, layout_suffix
from gfgraph.plot.views.full import basin_candidates

_MOST_FRAMES = 40
_MOST_IN_A_STRIP = 9
_SMALLEST_PANEL = 55.0
_CLOCK = ("time",)
_DOT = Marker("disc", 0, 3.6 + 3.6j, palette.TRANSIENT)


@dataclass(frozen=True)
class _Snapshot:
    """The states that can still occur after `time` steps."""

    time: int
    image: np.ndarray
    """For each state, whether some orbit is there at this time."""

    def caption(self, subject: Subject, last: bool) -> str:
        """Return markup such as "t = 2: 9 states", which calls them cyclic if `last`."""
        left = subject.quantity(int(self.image.sum()), "cyclic state" if last else "state")
        return f"*t* = {self.time:,}: {left}"


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield ways, best first, to draw how the set of states that can occur shrinks with time.

    Each shows the transition graph at successive times: as an animation if `subject.animated`, and
    else as panels of one figure. Panels have labelled states only if the option `labels` is not
    "auto". Raises `DoesNotFit` if the graph is too large to draw.
    """
    for candidate in basin_candidates(subject, with_start=False):
        summary = candidate.summary + layout_suffix(subject)
        if subject.animated:
            draw_film = partial(_draw_animation, subject, candidate)
            yield Candidate(f"{summary}, step by step", draw_film, candidate.labelled)
        elif not candidate.labelled or subject.request.labels != "auto":
            draw_strip = partial(_draw_panels, subject, candidate)
            yield Candidate(f"{summary}, a panel a step", draw_strip, candidate.labelled)


def _snapshots(subject: Subject, most: int) -> list[_Snapshot]:
    """Return the image of the whole state space after t steps, from t = 0 until only cycles remain.

    Each snapshot has its `time`, and its `image` as a Boolean array by state index. If there would
    be over `most`, which must be at least 2, the times go in equal strides; the last is always the
    graph's greatest depth.
    """
    graph = subject.graph
    deepest = len(graph.depths) - 1
    stride = max(1, math.ceil(deepest / (most - 1)))
    jump, power = np.arange(graph.size), graph.successor
    for bit in reversed(f"{stride:b}"):
        jump, power = power[jump] if bit == "1" else jump, power[power]
    snapshots = [_Snapshot(0, np.ones(graph.size, bool))]
    while snapshots[-1].time < deepest:
        image = np.zeros(graph.size, bool)
        image[jump[snapshots[-1].image]] = True
        snapshots.append(_Snapshot(min(deepest, snapshots[-1].time + stride), image))
    return snapshots


def _frame_and_body(subject: Subject, candidate: BasinCandidate, page: Page) -> tuple[Frame, Scene]:
    """Return (title and legend, picture of the basins) as the candidate draws them on the page.

    The legend is adapted to a figure in which the states that can still occur at time t are filled,
    and the others faint. The picture is left for the caller to restyle. Raises `DoesNotFit` if the
    candidate does not fit.
    """
    frame, body = candidate.draw_parts(page)
    gone = Marker("pill", 0, 10 + 6j, palette.TRANSIENT) if candidate.labelled else _DOT
    keys = [LegendKey(tuple(map(_filled, key.sample)), key.meaning) for key in frame.keys]
    if len(subject.graph.depths) > 1:
        keys.append(LegendKey((_faint(gone),), "no orbit is there at time *t*"))
    return replace(frame, keys=keys), body


def _draw_animation(subject: Subject, candidate: BasinCandidate, page: Page) -> list[Scene]:
    """Return the scenes of an animation, one for each time, each with its title and legend.

    Each shows the candidate's basins, with the states that can still occur at that time filled and
    the others faint. There are at most 40 scenes; a deeper graph goes in even strides. Raises
    `DoesNotFit` if the candidate does not fit the page.
    """
    line = leading(page.symbol) + 12
    frame, body = _frame_and_body(subject, candidate, replace(page, height=page.height - line - 10))
    box = body.box
    at = complex((box.left + box.right) / 2, box.top - 9)
    body.add(label("*t* = (0)", at, page.symbol, about=_CLOCK))
    scene, snapshots = frame_basins(frame, body, page), _snapshots(subject, _MOST_FRAMES)
    frames = []
    for snapshot in snapshots:
        spans = label(snapshot.caption(subject, snapshot is snapshots[-1]), 0, page.symbol).spans
        shot = _scene_at(subject, scene, snapshot)
        shot.labels = [replace(t, spans=spans) if t.about == _CLOCK else t for t in shot.labels]
        frames.append(shot)
    return frames


def _draw_panels(subject: Subject, candidate: BasinCandidate, page: Page) -> Scene:
    """Return one figure, with title and legend, that has a panel of the basins for each time.

    The states that can still occur at that time are filled, and the others faint. Dots may shrink,
    so that more panels fit side by side; labels may not. There are at most nine panels, in up to
    three columns; a deeper graph goes in even strides. Raises `DoesNotFit` if they do not fit the
    page.
    """
    frame, body = _frame_and_body(subject, candidate, page)
    snapshots, words = _snapshots(subject, _MOST_IN_A_STRIP), body.caption
    if not candidate.labelled:
        body = Scene([shape for shape in body.shapes if shape.style != palette.GUIDE])
        frame.hints = [hint for hint in frame.hints if "ings count" not in hint]
        if words:
            frame.caveats = [*frame.caveats, f"Drawn: {words}."]
    box, room = body.box, frame.inside(page).height
    least_for_dots = min(1, max(0.25 if page.is_widest else 0.7, _SMALLEST_PANEL / box.width))
    least = 1 if candidate.labelled else least_for_dots
    for columns in (2, 3, 1):
        factor = min(1, ((page.width + GAP) / columns - GAP - 9) / box.width)
        if factor < least:
            continue
        panels = [Scene() for _ in snapshots]
        for panel, snapshot in zip(panels, snapshots, strict=True):
            middle = complex(box.left + box.right, box.top + box.bottom) / 2
            panel.place(_scene_at(subject, body, snapshot), -factor * middle, factor)
            size = factor * complex(box.width, box.height) + 8 + 8j
            panel.add(Marker("rectangle", 0, size, palette.GUIDE))
        texts = (snapshot.caption(subject, snapshot is snapshots[-1]) for snapshot in snapshots)
        captions = [[label(text, 0, page.text, about=_CLOCK)] for text in texts]
        strip = arrange_in_rows(panels, captions, page.width)
        if strip.box.height <= room:
            return frame.around(strip, page)
    raise DoesNotFit("its steps do not fit on one page; a PDF or a GIF has a frame for each")


def _scene_at(subject: Subject, scene: Scene, snapshot: _Snapshot) -> Scene:
    """Return a copy of the scene with the states of `snapshot.image` filled, and the others faint.

    That image is the set of states that can still occur at the snapshot's time. Edges from the
    other states are faint too, and all faint shapes are painted first, so that they hide nothing.
    The scene's nodes must be named by their coordinates, such as "0,1".
    """
    names = {shape.node.name for shape in scene.shapes if isinstance(shape, Marker) and shape.node}
    index_of = subject.space.index_of
    states = {name: tuple(map(int, name.split(","))) for name in names}
    gone = {name for name, state in states.items() if not snapshot.image[index_of(state)]}
    under, over = list[Shape](), list[Shape]()
    for shape in scene.shapes:
        if _state_name(shape) in gone:
            under.append(_faint(shape))
        elif shape.style == palette.GUIDE:
            under.append(shape)
        else:
            over.append(_filled(shape))
    fills = {s.node.name: s.style.fill for s in over if isinstance(s, Marker) and s.node}

    def inked(text: Label) -> Label:
        if text.about not in names:
            return text
        fill = fills.get(str(text.about))
        return replace(text, colour=palette.readable_on(fill) if fill else palette.MUTED)

    return replace(scene, shapes=under + over, labels=[inked(text) for text in scene.labels])


def _state_name(shape: Shape) -> str | None:
    """Return the name of the state that a shape belongs to (for an edge, its source), or None."""
    if isinstance(shape, Stroke):
        return shape.edge.source if shape.edge else None
    return shape.node.name if shape.node else shape.about


def _filled(shape: Shape) -> Shape:
    """Return the shape filled in grey if it is a marker in the style `palette.TRANSIENT`.

    That is the hollow style of a state that lies on no cycle. Any other shape is returned as it is.
    """
    if isinstance(shape, Stroke) or shape.style != palette.TRANSIENT:
        return shape
    fill = palette.MUTED if shape.form == "disc" else palette.grey(0.8)
    return replace(shape, style=replace(shape.style, fill=fill))


def _faint(shape: Shape) -> Shape:
    """Return the shape in the pale style of a state, or an edge, that can no longer occur."""
    style = shape.style
    fill = style.fill and (palette.GROUND if style.line else palette.FAINT)
    line = style.line and (palette.FAINT if isinstance(shape, Marker) else palette.grey(0.9))
    role = "gone edge" if isinstance(shape, Stroke) else "gone"
    return replace(shape, style=Style(line, min(0.5, style.width), fill, role=role))
