"""A response as a grid of agents by time, in which agreement shows as vertical stripes."""

from __future__ import annotations

from contextlib import suppress
from itertools import groupby

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, elements, marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey
from gfgraph.plot.scene.shapes import Marker, PlotArea, Scene, Style, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.time_axis import TimeAxis, fit_time_axis

_MOST_ROWS = 200
_MOST_NAMED_ROWS = 50
_MOST_PANELS = 12
_MOST_KEYS = 7
_ROW = 10.0
_PANEL_GAP = 4.0
_SHADES = 32

_Rows = list[tuple[int, int]]
"""The agent and the component in each row of a panel."""


def component_name(subject: Subject, component: int, of_error: bool) -> str:
    """Return markup that names a component, counted from 0, of an agent's state.

    For 1 it is `*x*_{*i*2}`, or with e for x if `of_error`. The i is left out for a single agent,
    and the number for a single component. A single agent's named coordinates give their names.
    """
    if subject.agents == 1 and subject.coordinate_names:
        return subject.coordinate_names[component]
    agent = "" if subject.agents == 1 else "*i*"
    index = agent + ("" if subject.components == 1 else str(component + 1))
    letter = "*e*" if of_error else "*x*"
    return f"{letter}_{{{index}}}" if index else letter


def element_width(subject: Subject, page: Page) -> float:
    """Return the width in points of the field's last element, as a tick or a cell shows it."""
    field = subject.scalars
    return width_of(elements.element_at_rank(subject.space.base - 1, field), page.small)


def draw(subject: Subject, leaders: tuple[int, ...], page: Page) -> Scene:
    """Return the figure of `subject.orbit` as shaded cells: a row an agent, and a column a time.

    It has its title and legend, and the user's names for the rows if all fit. `leaders`, if not
    empty, holds for each agent the agent that it is compared with, from 0, and the differences from
    those are then shown. Raises `DoesNotFit` if the steps do not fit. Unless `page.is_widest`, it
    also raises if there are up to 50 names and the rows are too low for them.
    """
    names = subject.coordinate_names if subject.agents == 1 else subject.agent_names
    if names and max(width_of(name, page.small) for name in names) < page.width / 3:
        if len(names) <= _MOST_NAMED_ROWS and not page.is_widest:  # a wider page is taller too
            return _draw_with_names(subject, leaders, page, names)
        with suppress(DoesNotFit):
            return _draw_with_names(subject, leaders, page, names)
    return _draw_with_names(subject, leaders, page, [])


def _draw_with_names(
    subject: Subject, leaders: tuple[int, ...], page: Page, names: list[str]
) -> Scene:
    """Return the grid of shaded cells for agents by time, with its title and legend.

    `names` holds the markup for each row of a panel; if it is empty, the rows are numbered.
    `leaders`, if not empty, holds for each agent the agent that it is compared with, from 0, and
    the differences from those are then shown. Values are written in the cells if they fit;
    otherwise the legend explains the shades, or of more than seven the first and the last. Raises
    `DoesNotFit` if the steps or the names do not fit the page.
    """
    panels = _panels(subject)
    rows = sum(map(len, panels))
    count = subject.components if subject.agents == 1 else subject.agents
    numbers = max(width_of(name, page.small) for name in names or [str(count)])
    left = numbers + (5 if names else 18.5)
    if len(panels) > 1:
        left += width_of(component_name(subject, len(panels), bool(leaders)), page.symbol) + 4
    digits = element_width(subject, page) + 3
    ample_step = digits if digits < 16 else 6
    axis = fit_time_axis(
        subject, page, left, least_step=1.5, ample_step=ample_step, leaders=leaders
    )
    frame = axis.frame()
    _add_caveats(frame, subject, panels)
    room = frame.inside(page).height - axis.margins() - _PANEL_GAP * (len(panels) - 1)
    least_row = (page.symbol + 2 - _PANEL_GAP) / len(panels[0]) if len(panels) > 1 else 0.5
    row = max(least_row, min(_ROW * (1.5 if page.fixed_height else 1), min(room - 14, 420) / rows))
    line_height = page.small + (3 if subject.scalars.degree > 1 else 1)
    written = row >= line_height and axis.step >= digits - 1
    shades = _shades(axis, panels)
    if not written:
        frame.keys = _colour_keys(subject, shades)
        if subject.space.base > _SHADES and len(shades) > _MOST_KEYS:
            shared = "; close values share one" if len(shades) > _SHADES else ""
            frame.caveats.append(f"Shades go by rank{shared}.")
        row = row if names else min(row, max(least_row, 170 / rows))
    if names and row < page.small + 1:
        raise DoesNotFit("the names do not fit")
    scene, top = Scene(), 0.0
    for panel in panels:
        drawn = _draw_panel(axis, panel, shades, row, written, len(panels) > 1, names)
        scene.place(drawn, top * 1j)
        top += row * len(panel) + _PANEL_GAP
    height = top - _PANEL_GAP
    if not names:
        name = _row_noun(subject) if subject.agents == 1 else "agent *i*"
        at = complex(-numbers - 12.5, height / 2)
        scene.add(label(name, at, page.text, turned=True, about=axes.Y_LABEL))
    axis.add_annotations(scene, height, shift=-0.5)
    return frame.around(scene, page)


def _row_noun(subject: Subject) -> str:
    return "component" if subject.model.has_agents else "coordinate"


def _panels(subject: Subject) -> list[_Rows]:
    """Return the (agent, component) of each row, from 0, in one panel for each component.

    A single agent gets one panel, with a row for each component. At most 200 rows in all and 12
    panels are kept.
    """
    agents, components = subject.agents, subject.components
    if agents == 1:
        return [[(0, component) for component in range(min(components, _MOST_ROWS))]]
    count = max(1, min(components, _MOST_PANELS, _MOST_ROWS // agents))
    return [[(agent, c) for agent in range(min(agents, _MOST_ROWS))] for c in range(count)]


def _add_caveats(frame: Frame, subject: Subject, panels: list[_Rows]) -> None:
    """Add a sentence to the frame if the panels leave out some agents, and one for components.

    `frame` is the figure's title and legend, whose `caveats` grow. Each panel lists the (agent,
    component), from 0, of its rows. A sentence is like "Only the first 200 of 500 agents."
    """
    agent, component = panels[-1][-1]
    for last, count, noun in (
        (agent, subject.agents, "agents"),
        (component, subject.components, f"{_row_noun(subject)}s"),
    ):
        if last + 1 < count:
            frame.caveats.append(f"Only the first {last + 1} of {count:,} {noun}.")


def _draw_panel(
    axis: TimeAxis,
    rows: _Rows,
    shades: dict[int, str],
    row_height: float,
    with_values: bool,
    with_component: bool,
    names: list[str],
) -> Scene:
    """Return one panel of the grid, with a shaded cell for each row and time.

    The panel's top left corner is at the point (0, 0), with y downward. It is `axis.width` points
    wide, and each row is `row_height` points tall. `rows` holds each row's (agent, component), both
    from 0, and `shades` maps each field element that occurs to a colour name. `with_values` writes
    each element in its cell, and `with_component` names the component at the left. `names` holds
    markup for the rows, or is empty to number them from 1. A dashed line marks any time of
    agreement after 0.
    """
    scene, page, height = Scene(), axis.page, row_height * len(rows)
    origin, unit = complex(axis.x(0), -row_height / 2), complex(axis.step, row_height)
    scene.plot_areas.append(PlotArea(0, complex(axis.width, height), origin, unit))
    cells: list[Marker] = []
    for time in axis.times:
        values = [axis.value(time, *place) for place in rows]
        x, first = axis.x(time), 0
        for colour, run in groupby(shades[value] for value in values):
            last = first + len(list(run))
            corner = complex(x - axis.step / 2, first * row_height)
            # A hairline of the cell's own colour closes the seams that viewers show between cells.
            style = Style(colour, 0.1, colour)
            cells.append(rectangle(corner, complex(x + axis.step / 2, last * row_height), style))
            for index in range(first, last) if with_values else ():
                at, about = complex(x, (index + 0.5) * row_height), (time, *rows[index])
                text = axis.subject.element(values[index])
                readable = palette.readable_on(colour)
                scene.add(label(text, at, page.small, colour=readable, about=about))
            first = last
    scene.add(*sorted(cells, key=lambda cell: cell.style.fill or ""))
    scene.add(rectangle(0, complex(axis.width, height), palette.AXIS))
    if axis.agreement_time:
        x = axis.x(axis.agreement_time - 0.5)
        scene.add(rectangle(x - 0.9, complex(x + 0.9, height), Style(fill=palette.GROUND)))
        axis.add_agreement_line(scene, 0, height, -0.5)
    for number in axes.tick_values(
        1, len(rows), row_height, page.small + (0.5 if row_height > page.small else 6)
    ):
        text = names[number - 1] if names else str(number)
        axes.tick_left(scene, text, (number - 0.5) * row_height * 1j, page.small)
    if with_component:
        name = component_name(axis.subject, rows[0][1], bool(axis.leaders))
        scene.add(label(name, complex(-axis.left, height / 2), page.symbol, "left"))
    return scene


def _shades(axis: TimeAxis, panels: list[_Rows]) -> dict[int, str]:
    """Map each field element that the grid may show to a colour name, in the elements' axis order.

    If the field or ring has at most 32 elements, all are keys. With more, the keys are the values
    that `axis` gives for the rows of `panels`, each a list of (agent, component) from 0. They are
    spread over at most 32 colours by their position among these values, not by their size.
    """
    field = axis.subject.scalars
    order = axis.subject.space.base
    places = [place for panel in panels for place in panel]
    seen = {axis.value(time, *place) for time in axis.times for place in places}
    possible = range(order) if order <= _SHADES else seen
    values = sorted(possible, key=lambda value: elements.rank(value, field))
    if order == 2 and not axis.subject.model.has_agents:  # off and on
        return {0: palette.grey(0.95), 1: palette.INK}
    steps = min(len(values), _SHADES)
    return {
        value: palette.ramp(rank * steps // len(values) / max(steps - 1, 1))
        for rank, value in enumerate(values)
    }


def _colour_keys(subject: Subject, shades: dict[int, str]) -> list[LegendKey]:
    """Return a legend key for each value in `shades`, or of many for the first and last."""
    values = shades if len(shades) <= _MOST_KEYS else list(shades)[:: len(shades) - 1]
    return [marks.swatch_key(Style(fill=shades[v]), subject.short_element(v)) for v in values]
