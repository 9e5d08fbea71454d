"""The full view at each time t, with the states that can still occur filled and the rest faint."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gfgraph.plot.options import Page
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom, leading
from gfgraph.plot.scene.shapes import Ink, Label, Marker, Scene, Shape, Stroke, label
from gfgraph.plot.scene.shelf import GAP, shelved
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.full import plates
from gfgraph.plot.views.plate import Plate, framed
from gfgraph.plot.views.variant import Variant, by_program

_MOST_FRAMES = 40
_MOST_IN_A_STRIP = 9
_SMALLEST_PANEL = 55.0
_CLOCK = ("time",)
_DOT = Marker("disc", 0, 3.6 + 3.6j, palette.TRANSIENT)


@dataclass(frozen=True)
class _Moment:
    time: int
    image: np.ndarray
    """For each state, whether some orbit is there at this time."""

    def words(self, subject: Subject, last: bool) -> str:
        left = subject.quantity(int(self.image.sum()), "cyclic state" if last else "state")
        return f"*t* = {self.time:,}: {left}"


def variants(subject: Subject) -> Iterator[Variant]:
    for plate in plates(subject, with_start=False):
        summary = plate.summary + by_program(subject)
        if subject.is_film:
            draw_film = partial(_film, subject, plate)
            yield Variant(f"{summary}, step by step", draw_film, plate.labelled)
        elif not plate.labelled or subject.request.labels != "auto":
            draw_strip = partial(_strip, subject, plate)
            yield Variant(f"{summary}, a panel a step", draw_strip, plate.labelled)


def _moments(subject: Subject, most: int) -> list[_Moment]:
    """From the start until only cycles are left, in even strides if there are too many steps."""
    graph = subject.graph
    deepest = len(graph.depths) - 1
    stride = max(1, math.ceil(deepest / (most - 1)))
    jump, power = np.arange(graph.size), graph.successor
    for bit in reversed(f"{stride:b}"):
        jump, power = power[jump] if bit == "1" else jump, power[power]
    moments = [_Moment(0, np.ones(graph.size, bool))]
    while moments[-1].time < deepest:
        image = np.zeros(graph.size, bool)
        image[jump[moments[-1].image]] = True
        moments.append(_Moment(min(deepest, moments[-1].time + stride), image))
    return moments


def _parts(subject: Subject, plate: Plate, page: Page) -> tuple[Frame, Scene]:
    frame, body = plate.parts(page)
    gone = Marker("pill", 0, 10 + 6j, palette.TRANSIENT) if plate.labelled else _DOT
    keys = [Key(tuple(map(_filled, key.sample)), key.meaning) for key in frame.keys]
    if len(subject.graph.depths) > 1:
        keys.append(Key((_faint(gone),), "no orbit is there at time *t*"))
    return replace(frame, keys=keys), body


def _film(subject: Subject, plate: Plate, page: Page) -> list[Scene]:
    """Every frame is the same drawing, so nothing moves but the inks and the time."""
    line = leading(page.symbol) + 12
    frame, body = _parts(subject, plate, replace(page, height=page.height - line - 10))
    box = body.box
    at = complex((box.left + box.right) / 2, box.top - 9)
    body.add(label("*t* = (0)", at, page.symbol, about=_CLOCK))
    scene, moments, frames = framed(frame, body, page), _moments(subject, _MOST_FRAMES), []
    for moment in moments:
        spans = label(moment.words(subject, moment is moments[-1]), 0, page.symbol).spans
        shot = _at(subject, scene, moment)
        shot.labels = [replace(t, spans=spans) if t.about == _CLOCK else t for t in shot.labels]
        frames.append(shot)
    return frames


def _strip(subject: Subject, plate: Plate, page: Page) -> Scene:
    """Dots may shrink, so that more panels stand abreast; labels may not."""
    frame, body = _parts(subject, plate, page)
    moments, words = _moments(subject, _MOST_IN_A_STRIP), body.caption
    if not plate.labelled:
        body = Scene([shape for shape in body.shapes if shape.ink != palette.GUIDE])
        frame.hints = [hint for hint in frame.hints if "ings count" not in hint]
        if words:
            frame.caveats = [*frame.caveats, f"Drawn: {words}."]
    box, room = body.box, frame.inside(page).height
    least_for_dots = min(1, max(0.25 if page.last else 0.7, _SMALLEST_PANEL / box.width))
    least = 1 if plate.labelled else least_for_dots
    for columns in (2, 3, 1):
        factor = min(1, ((page.width + GAP) / columns - GAP - 9) / box.width)
        if factor < least:
            continue
        panels = [Scene() for _ in moments]
        for panel, moment in zip(panels, moments, strict=True):
            middle = complex(box.left + box.right, box.top + box.bottom) / 2
            panel.place(_at(subject, body, moment), -factor * middle, factor)
            size = factor * complex(box.width, box.height) + 8 + 8j
            panel.add(Marker("rectangle", 0, size, palette.GUIDE))
        captions = [
            [label(m.words(subject, m is moments[-1]), 0, page.text, about=_CLOCK)] for m in moments
        ]
        strip = shelved(panels, captions, page.width)
        if strip.box.height <= room:
            return frame.around(strip, page)
    raise NoRoom("its steps do not fit on one page; a PDF or a GIF has a frame for each")


def _at(subject: Subject, scene: Scene, moment: _Moment) -> Scene:
    """What is gone is painted first, so that it hides nothing."""
    names = {shape.node.name for shape in scene.shapes if isinstance(shape, Marker) and shape.node}
    index_of = subject.space.index_of
    gone = {name for name in names if not moment.image[index_of(tuple(map(int, name.split(","))))]}
    under, over = list[Shape](), list[Shape]()
    for shape in scene.shapes:
        if _owner(shape) in gone:
            under.append(_faint(shape))
        elif shape.ink == palette.GUIDE:
            under.append(shape)
        else:
            over.append(_filled(shape))
    fills = {s.node.name: s.ink.fill for s in over if isinstance(s, Marker) and s.node}

    def inked(text: Label) -> Label:
        if text.about not in names:
            return text
        fill = fills.get(str(text.about))
        return replace(text, colour=palette.readable_on(fill) if fill else palette.MUTED)

    return replace(scene, shapes=under + over, labels=[inked(text) for text in scene.labels])


def _owner(shape: Shape) -> str | None:
    """The state whose fate a shape shares."""
    if isinstance(shape, Stroke):
        return shape.edge.source if shape.edge else None
    return shape.node.name if shape.node else shape.about


def _filled(shape: Shape) -> Shape:
    if isinstance(shape, Stroke) or shape.ink != palette.TRANSIENT:
        return shape
    fill = palette.MUTED if shape.form == "disc" else palette.grey(0.8)
    return replace(shape, ink=replace(shape.ink, fill=fill))


def _faint(shape: Shape) -> Shape:
    ink = shape.ink
    fill = ink.fill and (palette.GROUND if ink.line else palette.FAINT)
    line = ink.line and (palette.FAINT if isinstance(shape, Marker) else palette.grey(0.9))
    role = "gone edge" if isinstance(shape, Stroke) else "gone"
    return replace(shape, ink=Ink(line, min(0.5, ink.width), fill, role=role))
