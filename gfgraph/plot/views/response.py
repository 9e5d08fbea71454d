"""The response and errors views: each agent over time, as up to eight lines or as a grid."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, elements, palette
from gfgraph.plot.scene.frame import DoesNotFit, LegendKey
from gfgraph.plot.scene.shapes import (
    Form,
    Marker,
    PlotArea,
    Scene,
    Shape,
    Stroke,
    Style,
    label,
    rectangle,
)
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import AGREEMENT, Subject
from gfgraph.plot.views import response_grid
from gfgraph.plot.views.candidate import Candidate
from gfgraph.plot.views.time_axis import TimeAxis, fit_time_axis, shown_depth

_MOST_COMPONENTS = 4
_MOST_AGENTS_WITH_BITS = 4
_LARGEST_FIELD = 10**5
_NESTED: tuple[tuple[Form, float, Style], ...] = (
    ("rectangle", 6.2, Style(palette.SYNC, 0.7, palette.GROUND, role="mark 1")),
    ("disc", 4.1, Style(palette.CYCLE, 0.7, palette.GROUND, role="mark 2")),
    ("disc", 1.9, Style(fill=palette.INK, role="mark 3")),
)
"""Each agent's marker fits inside the one before, so equal values hide nothing."""
_OPEN: tuple[tuple[complex, ...], ...] = (
    (-2.5j, 2.5j, 0j, -2.5, 2.5),
    (-3.1j, 2.7 + 1.55j, -2.7 + 1.55j, -3.1j, 2.7 + 1.55j),
    (-3.3j, 2.6, 3.3j, -2.6, -3.3j, 2.6),
    (-2 - 2j, 2 + 2j, 0j, 2 - 2j, -2 + 2j),
    (3.1j, 2.7 - 1.55j, -2.7 - 1.55j, 3.1j, 2.7 - 1.55j),
    (3.1, -1.55 + 2.7j, -1.55 - 2.7j, 3.1, -1.55 + 2.7j),
)
"""The lines of the markers that follow the square and the circle, where there are over three.

They are not filled, so that they show through each other.
"""
_LINES = (
    *palette.SERIES,
    Style(palette.ACCENTS[3], 0.6, dashes=(1.5, 1)),
    Style(palette.ACCENTS[2], 0.6, dashes=(7, 1.2, 2, 1.2)),
)
_AS_ONE = Style(palette.INK, 0.8, role="as one")
_ALONE = Style(palette.MUTED, 0.6, role="line")
_STEP = 7.6
_STEP_FOR_MANY = 13.0
_PANEL_GAP = 6.0


def candidates(subject: Subject, leaders: tuple[int, ...] = ()) -> Iterator[Candidate]:
    """Yield the ways to draw each agent's state against time: as lines, and then as a grid.

    The grid of shaded cells is always offered. Lines come first if at most eight agents are drawn,
    each has at most four components, and the field or ring has fewer than 100,000 elements. If it
    has only two, as GF(2) does, lines also need a network of at most four agents. `leaders`, if not
    empty, holds for each agent the number from 0 of the agent that it is compared with. The
    differences from those leaders are then shown, and a leader gets no line.
    """
    few = len(_drawn_agents(subject, leaders)) <= len(_LINES)
    noun = "agent" if subject.model.has_agents else "coordinate"
    summary = "each agent's error over time" if leaders else f"each {noun} over time"
    # Without agents to compare, bits read best as cells, and so do the bits of many agents.
    bits_as_lines = subject.model.has_agents and subject.agents <= _MOST_AGENTS_WITH_BITS
    suits_field = (1 if bits_as_lines else 2) < subject.space.base < _LARGEST_FIELD
    if few and suits_field and subject.components <= _MOST_COMPONENTS:
        yield Candidate(summary, partial(_draw_lines, subject, leaders))
    yield Candidate(f"{summary}, as a grid", partial(response_grid.draw, subject, leaders))


def error_candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the ways to draw each agent's difference from a leader against time, best first.

    The leader is the one agent of its cluster, or of the network if there are no clusters, that
    influences others in it and depends on none of them. Unless there is exactly one such, it is the
    first. Raises `DoesNotFit` unless at least two agents are to agree.
    """
    hears, leaders = subject.model.links(), list(range(subject.agents))
    if subject.space.agreement is not None:
        for cluster in subject.model.clusters or (range(subject.agents),):
            found = []
            if hears is not None:
                within = hears[np.ix_(cluster, cluster)] & ~np.eye(len(cluster), dtype=bool)
                found = np.flatnonzero(within.any(axis=0) & ~within.any(axis=1)).tolist()
            for agent in cluster:
                leaders[agent] = cluster[found[0] if len(found) == 1 else 0]
    if len(set(leaders)) == subject.agents:
        raise DoesNotFit("errors need two or more agents that are to agree")
    yield from candidates(subject, tuple(leaders))


def _drawn_agents(subject: Subject, leaders: tuple[int, ...]) -> list[int]:
    """Return the agents, from 0, that get a line. A leader has none, since its error is 0."""
    return sorted(set(range(subject.agents)).difference(leaders))


def _draw_lines(subject: Subject, leaders: tuple[int, ...], page: Page) -> Scene:
    """Return the line charts of the agents' values along `subject.orbit`, with title and legend.

    Each component of an agent's state gets one chart against time. `leaders`, if not empty, holds
    for each agent the agent that it is compared with, from 0; the differences from those are then
    shown, and a leader gets no line. There must be at most eight lines and four components. Raises
    `DoesNotFit` if the requested steps, by default the transient, or the names do not fit.
    """
    top_value, panels = subject.space.base - 1, subject.components
    agents = _drawn_agents(subject, leaders)
    many = len(agents) > len(_NESTED)
    for_modes = 24 if subject.switched or subject.space.phased else 0
    left = max(response_grid.element_width(subject, page) + page.symbol + 11.5, for_modes)
    axis = fit_time_axis(subject, page, left, _STEP, _STEP_FOR_MANY if many else _STEP, leaders)
    settled = subject.orbit.synchronized_from if leaders else None
    settled = shown_depth(subject.orbit) if settled is None else settled
    if axis.times[-1] < (settled or 0) and subject.request.steps is None:
        raise DoesNotFit("the way to the cycle is too long for markers")
    frame = axis.frame()
    for k, agent in enumerate(agents) if subject.agents > 1 else ():
        sample = (Stroke((-9 + 0j, 9 + 0j), _LINES[k]), _marker(k, 0, many))
        name = subject.agent_name(agent)
        frame.keys.append(LegendKey(sample, name if subject.agent_names else f"agent {name}"))
    if many and _merging_time(axis) is not None:
        frame.keys.append(LegendKey((Stroke((-9 + 0j, 9 + 0j), _AS_ONE), _dot(0)), "all of them"))
    unit, tallest = (18, (150, 100, 80, 70)) if many else (12, (130, 76, 60, 52))
    height: float = max(46, min(unit * top_value + 12, tallest[panels - 1]))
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
    """Return the chart of one component against time, with a line and markers for each agent.

    `component` counts from 0 within an agent's state. The chart's top left corner is at the point
    (0, 0), with y downward; it is `axis.width` points wide and `height` points tall. It has its
    axes, its `PlotArea` and a tint from the time of agreement on, but no numbers on the time axis.
    If the axis has `leaders`, it shows the other agents' differences from them. Raises `DoesNotFit`
    if the component's name is longer than the vertical axis.
    """
    subject, page, scene = axis.subject, axis.page, Scene()
    field = subject.scalars
    top_value = subject.space.base - 1
    unit = (height - 13) / top_value

    def y_of(value: int) -> float:
        return height - 6.5 - value * unit

    origin = complex(axis.x(0), y_of(0))
    scene.plot_areas.append(
        PlotArea(0, complex(axis.width, height), origin, complex(axis.step, -unit))
    )
    if axis.agreement_time is not None:
        corner = complex(axis.x(axis.agreement_time) if axis.agreement_time else 0)
        tint = Style(fill=palette.SYNC_TINT, role="agreed")
        scene.add(rectangle(corner, complex(axis.width, height), tint))
    for value in axes.tick_values(0, top_value, unit, page.small + (3 if field.degree > 1 else 1)):
        scene.add(Stroke((y_of(value) * 1j, complex(axis.width, y_of(value))), palette.GUIDE))
        axes.tick_left(scene, elements.element_at_rank(value, field), y_of(value) * 1j, page.small)
    name = response_grid.component_name(subject, component, bool(axis.leaders))
    size = page.symbol if width_of(name, page.symbol) < height else page.small
    if width_of(name, size) > height + _PANEL_GAP - 1:
        raise DoesNotFit("the names do not fit")
    at = complex(scene.box.left - 9.5, height / 2)
    scene.add(label(name, at, size, turned=True, about=axes.Y_LABEL))
    scene.add(Stroke((0j, height * 1j, complex(axis.width, height)), palette.AXIS))
    axes.ticks_below(scene, axis.ticks(), axis.x, height, None)
    axis.add_agreement_line(scene, 0, height)
    series = []
    for agent in _drawn_agents(subject, axis.leaders):
        ranks = (elements.rank(axis.value(time, agent, component), field) for time in axis.times)
        series.append([complex(axis.x(time), y_of(rank)) for time, rank in enumerate(ranks)])
    if subject.model.has_agents:
        _add_series(scene, series, _merging_time(axis))
    else:  # blue would speak of S
        scene.add(Stroke(tuple(series[0]), _ALONE), *map(_dot, series[0]))
    return scene


def _merging_time(axis: TimeAxis) -> int | None:
    """Return the time from which all lines are one, or None unless it is shown."""
    merge = axis.leaders or axis.subject.sync_set_meaning == AGREEMENT
    return axis.agreement_time if merge else None


def _add_series(scene: Scene, series: list[list[complex]], as_one: int | None) -> None:
    """Add to the scene a line and markers for each of up to eight agents.

    `series[k][t]` is the position of line k at time t, as a complex number x + y * 1j, in points,
    with y downward. From the time `as_one` on, the series must coincide, and a single line stands
    for all; None keeps them apart.
    """
    many = len(series) > len(_NESTED)
    for k, points in enumerate(series):
        apart = points if as_one is None else points[: as_one + 1]
        if len(apart) > 1:
            scene.add(Stroke(tuple(apart), _LINES[k]))
    together = [] if as_one is None else series[0][as_one:]
    if len(together) > 1:
        scene.add(Stroke(tuple(together), _AS_ONE))
    if many:  # all the open markers in one place would be a blot
        series = [points[:as_one] for points in series]
        scene.add(*map(_dot, together))
    for k, points in enumerate(series):
        scene.add(*(_marker(k, point, many) for point in points))


def _dot(at: complex) -> Marker:
    """Return a small solid dot centred on `at`, a complex number x + y * 1j in points."""
    return Marker("disc", at, 3 + 3j, _NESTED[2][2])


def _marker(line: int, at: complex, many: bool) -> Shape:
    """Return the symbol that marks a data point of the chart's line number `line`, from 0 to 7.

    Its centre `at` is a complex number x + y * 1j, in points, with y downward. `many` says that the
    chart has over three lines; otherwise `line` must be at most 2. Lines 0, 1 and 2 get a square, a
    circle and a dot, each of which fits inside the one before. If `many`, those from 2 on instead
    get unfilled outlines, as a `Stroke`.
    """
    if line < 2 or not many:
        form, size, style = _NESTED[line]
        return Marker(form, at, size * (1 + 1j), style)
    style = Style(_LINES[line].line, 0.7, role=f"mark {line + 1}")
    return Stroke(tuple(at + corner for corner in _OPEN[line - 2]), style)
