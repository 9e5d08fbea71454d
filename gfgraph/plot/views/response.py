"""Each agent over time: as lines for up to three agents, else as a grid."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, elements, palette
from gfgraph.plot.scene.frame import Key, NoRoom
from gfgraph.plot.scene.shapes import Form, Ink, Marker, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import AGREEMENT, Subject
from gfgraph.plot.views import grid
from gfgraph.plot.views.timeline import Timeline, timeline
from gfgraph.plot.views.variant import Variant

_MOST_COMPONENTS = 4
_LARGEST_FIELD = 10**5
_NESTED: tuple[tuple[Form, float, Ink], ...] = (
    ("rectangle", 6.2, Ink(palette.SYNC, 0.7, palette.GROUND, role="mark 1")),
    ("disc", 4.1, Ink(palette.CYCLE, 0.7, palette.GROUND, role="mark 2")),
    ("disc", 1.9, Ink(fill=palette.INK, role="mark 3")),
)
"""Each agent's marker fits inside the one before, so equal values hide nothing."""
_ALONE = Ink(palette.MUTED, 0.6, role="line")
_STEP = 7.6
_PANEL_GAP = 6.0


def variants(subject: Subject) -> Iterator[Variant]:
    few = subject.agents <= len(_NESTED) and subject.components <= _MOST_COMPONENTS
    summary = f"each {'agent' if subject.model.has_agents else 'coordinate'} over time"
    # Without agents to compare, bits read best as cells.
    if few and (1 if subject.model.has_agents else 2) < subject.space.base < _LARGEST_FIELD:
        yield Variant(summary, partial(_draw, subject))
    yield Variant(f"{summary}, as a grid", partial(grid.draw, subject))


def _draw(subject: Subject, page: Page) -> Scene:
    top_value, panels = subject.space.base - 1, subject.components
    for_modes = 24 if subject.switched or subject.space.phased else 0
    left = max(grid.widest_element(subject, page) + page.symbol + 11.5, for_modes)
    line = timeline(subject, page, left, least_step=_STEP, ample_step=_STEP)
    if line.times[-1] < (subject.orbit.depth or 0) and subject.request.steps is None:
        raise NoRoom("the way to the cycle is too long for markers")
    frame = line.frame()
    for agent in range(subject.agents) if subject.agents > 1 else ():
        sample = (Stroke((-9 + 0j, 9 + 0j), palette.SERIES[agent]), _marker(agent, 0))
        name = subject.agent_name(agent)
        frame.keys.append(Key(sample, name if subject.agent_names else f"agent {name}"))
    height: float = max(46, min(12 * top_value + 12, (130, 76, 60, 52)[panels - 1]))
    if page.fixed_height:
        room = frame.inside(page).height - line.margins()
        height = max(30, (room + _PANEL_GAP) / panels - _PANEL_GAP)
    scene = Scene()
    for component in range(panels):
        panel = _panel(line, component, height)
        scene.place(panel, component * (height + _PANEL_GAP) * 1j)
    line.add_surroundings(scene, panels * (height + _PANEL_GAP) - _PANEL_GAP)
    return frame.around(scene, page)


def _panel(line: Timeline, component: int, height: float) -> Scene:
    subject, page, scene = line.subject, line.page, Scene()
    field = subject.scalars
    top_value = subject.space.base - 1
    unit = (height - 13) / top_value

    def y_of(value: int) -> float:
        return height - 6.5 - value * unit

    if line.agreed is not None:
        corner = complex(line.x(line.agreed) if line.agreed else 0)
        tint = Ink(fill=palette.SYNC_TINT, role="agreed")
        scene.add(rectangle(corner, complex(line.width, height), tint))
    for value in axes.spaced(0, top_value, unit, page.small + (3 if field.degree > 1 else 1)):
        scene.add(Stroke((y_of(value) * 1j, complex(line.width, y_of(value))), palette.GUIDE))
        axes.tick_left(scene, elements.ranked(value, field), y_of(value) * 1j, page.small)
    name = grid.component_name(subject, component)
    size = page.symbol if width_of(name, page.symbol) < height else page.small
    if width_of(name, size) > height + _PANEL_GAP - 1:
        raise NoRoom("the names do not fit")
    scene.add(label(name, complex(scene.box.left - 9.5, height / 2), size, turned=True))
    scene.add(Stroke((0j, height * 1j, complex(line.width, height)), palette.AXIS))
    axes.ticks_below(scene, line.ticks(), line.x, height, None)
    line.add_rule(scene, 0, height)
    series = [
        [
            complex(line.x(time), y_of(elements.rank(line.value(time, agent, component), field)))
            for time in line.times
        ]
        for agent in range(subject.agents)
    ]
    as_one = line.agreed if subject.sync_set_meaning == AGREEMENT else None
    if not subject.model.has_agents:  # blue would speak of S
        dots = (Marker("disc", at, 3 + 3j, _NESTED[2][2]) for at in series[0])
        scene.add(Stroke(tuple(series[0]), _ALONE), *dots)
        return scene
    for agent, points in enumerate(series):
        apart = points if as_one is None else points[: as_one + 1]
        if len(apart) > 1:
            scene.add(Stroke(tuple(apart), palette.SERIES[agent]))
    if as_one is not None and as_one < line.times[-1]:
        scene.add(Stroke(tuple(series[0][as_one:]), Ink(palette.INK, 0.8, role="as one")))
    for agent, points in enumerate(series):
        scene.add(*(_marker(agent, point) for point in points))
    return scene


def _marker(agent: int, at: complex) -> Marker:
    form, size, ink = _NESTED[agent]
    return Marker(form, at, size * (1 + 1j), ink)
