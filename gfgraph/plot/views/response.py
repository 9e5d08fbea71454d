"""The response view: each agent over time, as lines for up to three agents and else as a grid."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, elements, palette
from gfgraph.plot.scene.frame import DoesNotFit, LegendKey
from gfgraph.plot.scene.shapes import Form, Marker, Scene, Stroke, Style, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import AGREEMENT, Subject
from gfgraph.plot.views import response_grid
from gfgraph.plot.views.candidate import Candidate
from gfgraph.plot.views.time_axis import TimeAxis, fit_time_axis

_MOST_COMPONENTS = 4
_LARGEST_FIELD = 10**5
_NESTED: tuple[tuple[Form, float, Style], ...] = (
    ("rectangle", 6.2, Style(palette.SYNC, 0.7, palette.GROUND, role="mark 1")),
    ("disc", 4.1, Style(palette.CYCLE, 0.7, palette.GROUND, role="mark 2")),
    ("disc", 1.9, Style(fill=palette.INK, role="mark 3")),
)
"""Each agent's marker fits inside the one before, so equal values hide nothing."""
_ALONE = Style(palette.MUTED, 0.6, role="line")
_STEP = 7.6
_PANEL_GAP = 6.0


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the candidates for the response view: lines if the agents are few, and then a grid."""
    few = subject.agents <= len(_NESTED) and subject.components <= _MOST_COMPONENTS
    summary = f"each {'agent' if subject.model.has_agents else 'coordinate'} over time"
    # Without agents to compare, bits read best as cells.
    if few and (1 if subject.model.has_agents else 2) < subject.space.base < _LARGEST_FIELD:
        yield Candidate(summary, partial(_draw_lines, subject))
    yield Candidate(f"{summary}, as a grid", partial(response_grid.draw, subject))


def _draw_lines(subject: Subject, page: Page) -> Scene:
    """Return the framed response, with a panel for each component, or raise `DoesNotFit`."""
    top_value, panels = subject.space.base - 1, subject.components
    for_modes = 24 if subject.switched or subject.space.phased else 0
    left = max(response_grid.element_width(subject, page) + page.symbol + 11.5, for_modes)
    axis = fit_time_axis(subject, page, left, least_step=_STEP, ample_step=_STEP)
    if axis.times[-1] < (subject.orbit.depth or 0) and subject.request.steps is None:
        raise DoesNotFit("the way to the cycle is too long for markers")
    frame = axis.frame()
    for agent in range(subject.agents) if subject.agents > 1 else ():
        sample = (Stroke((-9 + 0j, 9 + 0j), palette.SERIES[agent]), _marker(agent, 0))
        name = subject.agent_name(agent)
        frame.keys.append(LegendKey(sample, name if subject.agent_names else f"agent {name}"))
    height: float = max(46, min(12 * top_value + 12, (130, 76, 60, 52)[panels - 1]))
    if page.fixed_height:
        room = frame.inside(page).height - axis.margins()
        height = max(30, (room + _PANEL_GAP) / panels - _PANEL_GAP)
    scene = Scene()
    for component in range(panels):
        panel = _draw_panel(axis, component, height)
        scene.place(panel, component * (height + _PANEL_GAP) * 1j)
    axis.add_annotations(scene, panels * (height + _PANEL_GAP) - _PANEL_GAP)
    return frame.around(scene, page)


def _draw_panel(axis: TimeAxis, component: int, height: float) -> Scene:
    """Return the chart of one component, from 0, with a line and markers for each agent.

    Its top left corner is at 0, and it is `height` points tall. Raises `DoesNotFit` if its name is
    too long.
    """
    subject, page, scene = axis.subject, axis.page, Scene()
    field = subject.scalars
    top_value = subject.space.base - 1
    unit = (height - 13) / top_value

    def y_of(value: int) -> float:
        return height - 6.5 - value * unit

    if axis.agreement_time is not None:
        corner = complex(axis.x(axis.agreement_time) if axis.agreement_time else 0)
        tint = Style(fill=palette.SYNC_TINT, role="agreed")
        scene.add(rectangle(corner, complex(axis.width, height), tint))
    for value in axes.tick_values(0, top_value, unit, page.small + (3 if field.degree > 1 else 1)):
        scene.add(Stroke((y_of(value) * 1j, complex(axis.width, y_of(value))), palette.GUIDE))
        axes.tick_left(scene, elements.element_at_rank(value, field), y_of(value) * 1j, page.small)
    name = response_grid.component_name(subject, component)
    size = page.symbol if width_of(name, page.symbol) < height else page.small
    if width_of(name, size) > height + _PANEL_GAP - 1:
        raise DoesNotFit("the names do not fit")
    scene.add(label(name, complex(scene.box.left - 9.5, height / 2), size, turned=True))
    scene.add(Stroke((0j, height * 1j, complex(axis.width, height)), palette.AXIS))
    axes.ticks_below(scene, axis.ticks(), axis.x, height, None)
    axis.add_agreement_line(scene, 0, height)
    series = []
    for agent in range(subject.agents):
        ranks = (elements.rank(axis.value(time, agent, component), field) for time in axis.times)
        series.append([complex(axis.x(time), y_of(rank)) for time, rank in enumerate(ranks)])
    as_one = axis.agreement_time if subject.sync_set_meaning == AGREEMENT else None
    if not subject.model.has_agents:  # blue would speak of S
        dots = (Marker("disc", at, 3 + 3j, _NESTED[2][2]) for at in series[0])
        scene.add(Stroke(tuple(series[0]), _ALONE), *dots)
        return scene
    for agent, points in enumerate(series):
        apart = points if as_one is None else points[: as_one + 1]
        if len(apart) > 1:
            scene.add(Stroke(tuple(apart), palette.SERIES[agent]))
    if as_one is not None and as_one < axis.times[-1]:
        scene.add(Stroke(tuple(series[0][as_one:]), Style(palette.INK, 0.8, role="as one")))
    for agent, points in enumerate(series):
        scene.add(*(_marker(agent, point) for point in points))
    return scene


def _marker(agent: int, at: complex) -> Marker:
    form, size, style = _NESTED[agent]
    return Marker(form, at, size * (1 + 1j), style)
