"""Who hears whom: as arrows on a circle while they can be followed, else as a matrix."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from gfgraph.analysis import topology
from gfgraph.models.network import links
from gfgraph.plot.layout.radial import TOP
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom
from gfgraph.plot.scene.shapes import Ink, Label, Marker, Node, Scene, Stroke, label
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import pattern
from gfgraph.plot.views.variant import Variant

_MOST_LINKS = 30
_MOST_LINKS_IN_DOT = 5_000
_AGENT = Ink(palette.BLACK, 0.6, palette.WHITE)
_LINK = Ink(palette.BLACK, 0.6)
_DIAMETER = 13.5
_LOOP_ROOM = 17.0


def variants(subject: Subject) -> Iterator[Variant]:
    hears = links(subject.network)
    count = int(hears.sum() - hears.trace())
    aside = f"{subject.quantity(count, 'link')}, {subject.quantity(int(hears.trace()), 'loop')}"
    if subject.needs_graph:
        if count > _MOST_LINKS_IN_DOT:
            raise NoRoom(f"it has {count:,} links, and DOT gets at most {_MOST_LINKS_IN_DOT:,}")
        yield Variant("who hears whom", partial(_draw, subject, aside, False))
        return
    if max(count, len(hears)) <= _MOST_LINKS:
        yield Variant("who hears whom", partial(_draw, subject, aside, True))
    yield Variant("who hears whom, as a matrix", partial(pattern.draw, subject, aside))


def _draw(subject: Subject, aside: str, bounded: bool, page: Page) -> Scene:
    count, frame = subject.network.agents, subject.frame("who hears whom", aside)
    roots = topology(subject.network).roots
    _explain(frame, subject, bool(roots))
    radius = max(40.0, count * 42 / math.tau) * (count > 1)
    if bounded:
        radius = min(
            radius,
            min(page.width, frame.inside(page).height) / 2
            - _LOOP_ROOM
            - 6 * pattern.is_marked(subject),
        )
        if count > 1 and radius * math.tau / count < _DIAMETER + 9:
            raise NoRoom("the agents do not fit on a circle")
    first = math.pi if count == 2 else TOP
    units = [cmath.rect(1, first + agent * math.tau / count) for agent in range(count)]
    agents = [
        Marker(
            "disc",
            radius * unit,
            _DIAMETER * (1 + 1j),
            _AGENT,
            Node(str(i + 1), str(i + 1), facts=(("root", i in roots),)),
        )
        for i, unit in enumerate(units)
    ]
    scene = Scene()
    strokes = list(_links(subject, agents, units))
    scene.add(*strokes, *agents, *(_inner_ring(agents[root]) for root in roots))
    scene.add(*(label(str(i + 1), agent.at, page.small) for i, agent in enumerate(agents)))
    for stroke in strokes if bounded else ():
        if stroke.edge and stroke.edge.remark:
            scene.add(_remark(stroke, stroke.edge.remark, scene, page))
    return frame.around(scene, page)


def _links(subject: Subject, agents: list[Marker], units: list[complex]) -> Iterator[Stroke]:
    hears = links(subject.network)
    for i, j in np.argwhere(hears).tolist():
        remark = pattern.remark(subject, i, j)
        source, target = agents[j], agents[i]
        if i == j:
            yield arrows.loop(target, units[i], _LINK, 5.2, remark)
        elif bend := _bend(source, target, agents, bool(hears[j, i])):
            yield arrows.bent(source, target, _LINK, bend, remark)
        else:
            yield arrows.straight(source, target, _LINK, remark=remark)


def _bend(source: Marker, target: Marker, agents: list[Marker], two_way: bool) -> float:
    """Part a two-way pair, and bow a chord inward if it would graze the agents that it passes."""
    step, middle = target.at - source.at, (source.at + target.at) / 2
    bend = min(6.0, 0.1 * abs(step) + 1) * two_way
    neighbours = abs(step) < 1.01 * abs(agents[1].at - agents[0].at)
    lacking = _DIAMETER / 2 + 3 + bend - (abs(source.at) - abs(middle))
    if neighbours or lacking <= 0:
        return bend
    inward = 1 if (-1j * step * middle.conjugate()).real < 0 else -1
    return bend + inward * lacking


def _remark(stroke: Stroke, text: str, scene: Scene, page: Page) -> Label:
    """Beside the arrow, at the first place that is clear of all else."""
    lines = [_dense(shape) for shape in scene.shapes if isinstance(shape, Stroke)]
    points = np.concatenate(lines)
    boxes = [item.box for item in scene.items() if not isinstance(item, Stroke)]
    own = _dense(stroke)
    for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2):
        k = int(share * len(own))
        left = -1j * (own[k + 1] - own[k - 1]) / abs(own[k + 1] - own[k - 1])
        for side in (left, -left):
            words = label(text, own[k], page.small, colour=palette.BLUE, about=stroke.edge)
            words = words.moved(
                side * (abs(side.real) * words.width / 2 + abs(side.imag) * 2.8 + 2)
            )
            box = words.box
            xs, ys = points.real, points.imag
            crossed = (
                (xs > box.left - 1)
                & (xs < box.right + 1)
                & (ys > box.top - 1)
                & (ys < box.bottom + 1)
            )
            if not crossed.any() and not any(box.meets(other, 0.5) for other in boxes):
                return words
    raise NoRoom("the marks on the links do not fit")


def _dense(stroke: Stroke) -> np.ndarray:
    corners = np.array([*stroke.trace(), stroke.head[0]])
    along = arrows.distances_along(corners)
    return np.interp(np.linspace(0, along[-1], max(12, int(along[-1]))), along, corners)


def _inner_ring(agent: Marker) -> Marker:
    return replace(agent, size=agent.size - 2.6 - 2.6j, ink=Ink(palette.BLACK, 0.4), node=None)


def _explain(frame: Frame, subject: Subject, has_roots: bool) -> None:
    frame.keys = [marks.arrow_key(_LINK, "from *j* to *i*: *i* hears *j*")] * bool(
        links(subject.network).any()
    )
    if has_roots:
        sample = Marker("disc", 0, 8 + 8j, _AGENT)
        frame.keys.append(Key((sample, _inner_ring(sample)), "reaches every agent"))
    else:
        frame.hints.append("No agent reaches all others.")
    frame.hints += pattern.remark_hints(subject)
