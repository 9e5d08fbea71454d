"""A response as a grid of agents by time, in which agreement shows as vertical stripes."""

from __future__ import annotations

from contextlib import suppress
from itertools import groupby

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, elements, marks, palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom
from gfgraph.plot.scene.shapes import Ink, Marker, Scene, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.timeline import Timeline, timeline

_MOST_ROWS = 200
_MOST_PANELS = 12
_MOST_KEYS = 7
_ROW = 10.0
_PANEL_GAP = 4.0
_SHADES = 32

_Rows = list[tuple[int, int]]
"""The agent and the component in each row of a panel."""


def component_name(subject: Subject, component: int) -> str:
    if subject.agents == 1 and subject.coordinate_names:
        return subject.coordinate_names[component]
    agent = "" if subject.agents == 1 else "*i*"
    index = agent + ("" if subject.components == 1 else str(component + 1))
    return f"*x*_{{{index}}}" if index else "*x*"


def widest_element(subject: Subject, page: Page) -> float:
    field = subject.scalars
    return width_of(elements.ranked(subject.space.base - 1, field), page.small)


def draw(subject: Subject, page: Page) -> Scene:
    """With the user's names for the rows, if there is room for all."""
    names = subject.coordinate_names if subject.agents == 1 else subject.agent_names
    if names and max(width_of(name, page.small) for name in names) < page.width / 3:
        with suppress(NoRoom):
            return _draw(subject, page, names)
    return _draw(subject, page, [])


def _draw(subject: Subject, page: Page, names: list[str]) -> Scene:
    panels = _panels(subject)
    rows = sum(map(len, panels))
    count = subject.components if subject.agents == 1 else subject.agents
    numbers = max(width_of(name, page.small) for name in names or [str(count)])
    left = numbers + (5 if names else 18.5)
    if len(panels) > 1:
        left += width_of(component_name(subject, len(panels)), page.symbol) + 4
    digits = widest_element(subject, page) + 3
    line = timeline(subject, page, left, least_step=1.5, ample_step=digits if digits < 16 else 6)
    frame = line.frame()
    _add_caveats(frame, subject, panels)
    room = frame.inside(page).height - line.margins() - _PANEL_GAP * (len(panels) - 1)
    least_row = (page.symbol + 2 - _PANEL_GAP) / len(panels[0]) if len(panels) > 1 else 0.5
    row = max(least_row, min(_ROW * (1.5 if page.fixed_height else 1), min(room - 14, 420) / rows))
    line_height = page.small + (3 if subject.scalars.degree > 1 else 1)
    written = row >= line_height and line.step >= digits - 1
    shades = _shades(line, panels)
    if not written:
        frame.keys = _colour_keys(subject, shades)
        if subject.space.base > _SHADES and len(shades) > _MOST_KEYS:
            shared = "; close values share one" if len(shades) > _SHADES else ""
            frame.caveats.append(f"Shades go by rank{shared}.")
        row = row if names else min(row, max(least_row, 170 / rows))
    if names and row < page.small + 1:
        raise NoRoom("the names do not fit")
    scene, top = Scene(), 0.0
    for panel in panels:
        scene.place(_panel(line, panel, shades, row, written, len(panels) > 1, names), top * 1j)
        top += row * len(panel) + _PANEL_GAP
    height = top - _PANEL_GAP
    if not names:
        name = _noun(subject) if subject.agents == 1 else "agent *i*"
        scene.add(label(name, complex(-numbers - 12.5, height / 2), page.text, turned=True))
    line.add_surroundings(scene, height, shift=-0.5)
    return frame.around(scene, page)


def _noun(subject: Subject) -> str:
    return "component" if subject.model.has_agents else "coordinate"


def _panels(subject: Subject) -> list[_Rows]:
    agents, components = subject.agents, subject.components
    if agents == 1:
        return [[(0, component) for component in range(min(components, _MOST_ROWS))]]
    count = max(1, min(components, _MOST_PANELS, _MOST_ROWS // agents))
    return [[(agent, c) for agent in range(min(agents, _MOST_ROWS))] for c in range(count)]


def _add_caveats(frame: Frame, subject: Subject, panels: list[_Rows]) -> None:
    agent, component = panels[-1][-1]
    for last, count, noun in (
        (agent, subject.agents, "agents"),
        (component, subject.components, f"{_noun(subject)}s"),
    ):
        if last + 1 < count:
            frame.caveats.append(f"Only the first {last + 1} of {count:,} {noun}.")


def _panel(
    line: Timeline,
    rows: _Rows,
    shades: dict[int, str],
    row: float,
    written: bool,
    named: bool,
    names: list[str],
) -> Scene:
    scene, page, height = Scene(), line.page, row * len(rows)
    cells: list[Marker] = []
    for time in line.times:
        values = [line.value(time, *place) for place in rows]
        x, first = line.x(time), 0
        for colour, run in groupby(shades[value] for value in values):
            last = first + len(list(run))
            corner = complex(x - line.step / 2, first * row)
            # A hairline of the cell's own colour closes the seams that viewers show between cells.
            cells.append(
                rectangle(corner, complex(x + line.step / 2, last * row), Ink(colour, 0.1, colour))
            )
            for index in range(first, last) if written else ():
                at, about = complex(x, (index + 0.5) * row), (time, *rows[index])
                text = line.subject.element(values[index])
                scene.add(
                    label(text, at, page.small, colour=palette.readable_on(colour), about=about)
                )
            first = last
    scene.add(*sorted(cells, key=lambda cell: cell.ink.fill or ""))
    scene.add(rectangle(0, complex(line.width, height), palette.AXIS))
    if line.agreed:
        x = line.x(line.agreed - 0.5)
        scene.add(rectangle(x - 0.9, complex(x + 0.9, height), Ink(fill=palette.GROUND)))
        line.add_rule(scene, 0, height, -0.5)
    for number in axes.spaced(1, len(rows), row, page.small + (0.5 if row > page.small else 6)):
        text = names[number - 1] if names else str(number)
        axes.tick_left(scene, text, (number - 0.5) * row * 1j, page.small)
    if named:
        name = component_name(line.subject, rows[0][1])
        scene.add(label(name, complex(-line.left, height / 2), page.symbol, "left"))
    return scene


def _shades(line: Timeline, panels: list[_Rows]) -> dict[int, str]:
    """A colour for each value. In a large field it goes by rank, or 0 and 1 would look alike."""
    field = line.subject.scalars
    order = line.subject.space.base
    places = [place for panel in panels for place in panel]
    seen = {line.value(time, *place) for time in line.times for place in places}
    values = sorted(
        range(order) if order <= _SHADES else seen, key=lambda v: elements.rank(v, field)
    )
    if order == 2 and not line.subject.model.has_agents:  # off and on
        return {0: palette.grey(0.95), 1: palette.INK}
    steps = min(len(values), _SHADES)
    return {
        value: palette.ramp(rank * steps // len(values) / max(steps - 1, 1))
        for rank, value in enumerate(values)
    }


def _colour_keys(subject: Subject, shades: dict[int, str]) -> list[Key]:
    values = shades if len(shades) <= _MOST_KEYS else list(shades)[:: len(shades) - 1]
    name = subject.element if elements.is_lettered(subject.scalars) else subject.numeral
    return [marks.swatch_key(Ink(fill=shades[value]), name(value)) for value in values]
