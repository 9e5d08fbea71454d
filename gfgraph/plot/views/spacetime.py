"""The spacetime view: an orbit as a row of square cells for each time, which runs down."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from gfgraph.analysis import Orbit
from gfgraph.core.numbers.integers import format_integer
from gfgraph.core.states import State
from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, elements, marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey
from gfgraph.plot.scene.shapes import Label, Scene, Stroke, Style, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import response_grid, time_axis
from gfgraph.plot.views.candidate import Candidate

_MOST_CELLS = 300_000
_MOST_STEPS_UNASKED = 256
_LARGEST_CELL = 13.0
_SMALLEST_CELL, _AMPLE_CELL = 0.35, 1.5
_SHADES = 16
_MOST_KEYS = 8
_CYCLE = Style(palette.CYCLE, 0.9, role="cycle")
_AGREED = Style(palette.SYNC, 2.2, role="agreed")
_BETWEEN_AGENTS = Style(palette.GROUND, 1.8, role="between agents")
_BORDER = Style(palette.EDGE, 0.4, role="border")


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the one way to draw an orbit as a grid, with a row of cells for each time.

    The orbit is `subject.orbit`, but a cellular automaton on a ring starts by default from a single
    1. Raises `DoesNotFit` past 300,000 cells: the times shown, multiplied by the coordinates.
    """
    seed = automaton_start(subject)
    orbit = subject.orbit if seed is None else subject.orbit_from(seed)
    steps, width = subject.request.steps or _default_steps(subject, orbit), subject.space.width
    if (steps + 1) * width > _MOST_CELLS:
        raise DoesNotFit(
            f"{format_integer(steps)} steps do not fit, but {_MOST_CELLS // width - 1:,} might"
        )
    states = time_axis.orbit_states(orbit, steps)
    rows = [subject.space.split(state)[1][:width] for state in states]
    diagram = _SpacetimeDiagram(subject, orbit, rows, time_axis.modes_along(subject, orbit, states))
    start = orbit.start_reason if seed is None else "a single 1"
    yield Candidate(f"a row for each time; x(0) is {start}", diagram.draw)


def automaton_start(subject: Subject) -> State | None:
    """Return the state with a single 1 in the middle, if the system is wired as a ring of cells.

    That is a system of three or more coordinates, without a synchronization set, whose matrix of
    dependencies is circulant. Returns None for any other, or if an initial state was given.
    """
    space, links = subject.space, subject.model.links()
    if subject.start is not None or subject.has_sync_set or links is None or space.width < 3:
        return None
    alike = np.array_equal(links, np.roll(links, 1, (0, 1)))
    return tuple(int(k == space.width // 2) for k in range(space.width)) if alike else None


def _default_steps(subject: Subject, orbit: Orbit) -> int:
    """Return how many steps of the orbit to show by default, so that the diagram is about square.

    That is the transient and two periods (at least 3 steps) if they are short enough, else the
    transient and one. If that is too long or unknown, it is about half the number of coordinates,
    but from 32 to 128. It is never more than 256.
    """
    width = subject.space.width
    square = min(max(24, width), _MOST_STEPS_UNASKED, _MOST_CELLS // width - 1)
    if orbit.depth is not None and orbit.period is not None:
        if (twice := orbit.depth + max(2 * orbit.period, 3)) <= square:
            return twice
        if (once := orbit.depth + orbit.period) <= min(max(48, 1.25 * square), _MOST_STEPS_UNASKED):
            return once
    return max(32, square // 2)


@dataclass(frozen=True)
class _SpacetimeDiagram:
    """The diagram of an orbit, given x(t) and any mode, from 0, at each time."""

    subject: Subject
    orbit: Orbit
    rows: list[State]
    modes: list[int]

    def draw(self, page: Page) -> Scene:
        """Return the diagram, a row of shaded cells for each time, with its title and legend.

        A cell is at most 13 points wide, or 26 if `page.fixed_height`. Raises `DoesNotFit` if it
        would be under 1.5 points, or if `page.is_widest` under 0.35.
        """
        subject, width, times = self.subject, self.subject.space.width, len(self.rows)
        shades = self._shades()
        frame = self._frame(shades)
        left = width_of(str(times), page.small) + page.text + 10
        right = 18 + (width_of("mode", page.small) + 3 if self.modes else 0)
        above = 24 + min(70, max((width_of(n, page.small) for n in self._names()), default=0))
        room = complex(page.width - left - right, frame.inside(page).height - above)
        largest = 2 * _LARGEST_CELL if page.fixed_height else _LARGEST_CELL
        cell_size = min(room.real / width, room.imag / times, largest)
        if cell_size < (_SMALLEST_CELL if page.is_widest else _AMPLE_CELL):
            raise DoesNotFit(f"{times:,} rows of {width:,} cells would be too small to see")
        scene = Scene()
        self._add_cells(scene, shades, cell_size)
        fits = cell_size >= max(page.small + 3, response_grid.element_width(subject, page) + 1.5)
        if fits and subject.space.base > 2:
            scene.add(*self._cell_labels(shades, cell_size, page))
            frame.keys = [key for key in frame.keys if isinstance(key.sample[0], Stroke)]
        self._add_column_labels(scene, cell_size, page)
        for time in axes.tick_values(
            0, times - 1, cell_size, page.small + (2 if cell_size > 9 else 12)
        ):
            axes.tick_left(scene, str(time), (time + 0.5) * cell_size * 1j, page.small)
        at = complex(-left + page.text / 2 + 1, times * cell_size / 2)
        scene.add(label("time *t*", at, page.text, turned=True))
        self._add_right_margin(scene, frame, cell_size, page)
        return frame.around(scene, page)

    def _shades(self) -> dict[int, str]:
        """Map each field element in the diagram to the name of a grey, from light to dark.

        0 gets the background's colour, and the field's last element the text's. There are at most
        17 greys, so in a large field close elements share one.
        """
        subject = self.subject
        ranks = {v: elements.rank(v, subject.scalars) for row in self.rows for v in set(row)}
        last = max(1, subject.space.base - 1)
        steps = min(last, _SHADES)
        return {
            value: palette.grey(1 + (-ranks[value] * steps // last) / steps)
            for value in sorted(ranks, key=ranks.__getitem__)
        }

    def _frame(self, shades: dict[int, str]) -> Frame:
        """Return the title, and a legend for the values' `shades`, the cycle and agreement.

        `shades` maps each value, in order, to a colour name. Of more than eight values, only the
        first and the last get a key.
        """
        subject, orbit = self.subject, self.orbit
        frame = subject.frame("space and time", subject.quantity(len(self.rows) - 1, "step"))
        values = list(shades)
        for value in values if len(values) <= _MOST_KEYS else (values[0], values[-1]):
            style = Style(palette.EDGE, 0.4, shades[value])
            frame.keys.append(marks.swatch_key(style, subject.short_element(value)))
        if len(values) > _MOST_KEYS:
            frame.hints.append("Shades run evenly through the values.")
        if subject.space.labels:
            frame.caveats.append(time_axis.NUMBERED_STATES)
        if (depth := time_axis.shown_depth(orbit)) is None:
            frame.caveats.append("The cycle was not reached.")
        else:
            words = f"{self._period_words()} from *t* = {depth:,}"
            if depth < len(self.rows):
                frame.keys.append(LegendKey((Stroke((-3j, 3 - 3j, 3 + 3j, 3j), _CYCLE),), words))
            else:
                frame.caveats.append(f"Later: {words}.")
        if time_axis.shows_agreement(subject, orbit):
            agree, _, never = time_axis.agreement_words(subject)
            time = orbit.synchronized_from
            if time is None:
                frame.hints.append(f"{never[0].upper()}{never[1:]}.")
            elif time < len(self.rows):
                words = f"{agree} from *t* = {time:,}"
                frame.keys.append(LegendKey((Stroke((-3j, 3j), _AGREED),), words))
        return frame

    def _period_words(self) -> str:
        """Return the legend's markup for the orbit's period, to be followed by "from t = ...".

        It is like "period 4", or is "fixed" for 1, or "a cycle, of a period not computed," for
        None.
        """
        period = self.orbit.period
        if period is None:
            return "a cycle, of a period not computed,"
        return "fixed" if period == 1 else f"period {self.subject.numeral(period)}"

    def _add_cells(self, scene: Scene, shades: dict[int, str], cell_size: float) -> None:
        """Add to `scene` a row of square cells for each time, with their grid and border.

        `shades` maps each value to a colour name, but cells of the value 0 stay unpainted.
        `cell_size` is a cell's side in points, and cells under 6 points get no grid. The top left
        corner is at the origin. Runs of one shade are painted together, so that no seams show.
        """
        runs: dict[str, list[tuple[complex, complex]]] = {}
        for time, row in enumerate(self.rows):
            first = 0
            for colour, run in groupby(shades[value] for value in row):
                last = first + len(list(run))
                if row[first]:
                    corners = complex(first, time) * cell_size, complex(last, time + 1) * cell_size
                    runs.setdefault(colour, []).append(corners)
                first = last
        for colour, boxes in runs.items():
            style = Style(fill=colour, role="cell" if len(runs) == 1 else "")
            scene.add(*(rectangle(*corners, style) for corners in boxes))
        size = complex(self.subject.space.width, len(self.rows)) * cell_size
        if cell_size >= 6:
            faint = Style(palette.FAINT, 0.3, role="grid")
            across = (complex(0, time * cell_size) for time in range(1, len(self.rows)))
            scene.add(*(Stroke((at, at + size.real), faint) for at in across))
            downward = (complex(k * cell_size) for k in range(1, self.subject.space.width))
            scene.add(*(Stroke((at, at + size.imag * 1j), faint) for at in downward))
        scene.add(rectangle(0, size, _BORDER))

    def _cell_labels(self, shades: dict[int, str], cell_size: float, page: Page) -> Iterator[Label]:
        """Yield a label with the value of each cell, in a colour that can be read on its shade.

        `shades` maps each value to a colour name. `cell_size` is a cell's side in points, and the
        top left corner is at the origin.
        """
        for time, row in enumerate(self.rows):
            for k, value in enumerate(row):
                at = complex(k + 0.5, time + 0.5) * cell_size
                colour = palette.readable_on(shades[value])
                text = self.subject.element(value)
                yield label(text, at, page.small, colour=colour, about=(time, k))

    def _names(self) -> list[str]:
        return self.subject.agent_names or self.subject.coordinate_names

    def _add_column_labels(self, scene: Scene, cell_size: float, page: Page) -> None:
        """Add to `scene` the name or number above each agent's columns, or else each coordinate's.

        The cells have sides of `cell_size` points, and their top left corner is at the origin. If
        the names are over 70 points wide or too close together, some columns are numbered instead,
        from 1. Agents of several columns are also separated by lines, if cells are at least 6
        points wide.
        """
        subject, names, size = self.subject, self._names(), page.small
        by_agent = subject.agents > 1 and len(names) in (0, subject.agents)
        count = subject.agents if by_agent else subject.space.width
        unit, height = cell_size * subject.space.width / count, len(self.rows) * cell_size
        if unit > 1.5 * cell_size and cell_size >= 6:
            rules = (complex(k * unit, -0.3) for k in range(1, count))
            for at in rules:
                scene.add(Stroke((at, complex(at.real, height + 0.3)), _BETWEEN_AGENTS))
        widest = max((width_of(name, size) for name in names), default=0)
        if names and unit >= size + 1 and widest <= 70:
            level = widest + 2 <= unit
            for k, name in enumerate(names):
                at = complex((k + 0.5) * unit, -6 if level else -3)
                scene.add(label(name, at, size, "centre" if level else "left", turned=not level))
            return
        if count == 1:
            return
        for number in axes.horizontal_ticks(1, count, unit, size):
            at = complex((number - 0.5) * unit)
            scene.add(label(str(number), at - 7j, size))
            if cell_size < 6:
                scene.add(Stroke((at, at - axes.TICK * 1j), palette.AXIS))
        noun = "agent" if by_agent else "component" if subject.model.has_agents else "cell"
        scene.add(label(noun, complex(count * unit / 2, -17.5), page.text))

    def _add_right_margin(self, scene: Scene, frame: Frame, cell_size: float, page: Page) -> None:
        """Add a bar where the agents agree, a bracket on one period, and the mode at each time.

        If the modes do not fit beside the rows, they go into the legend, `frame`, as a sentence.
        The marks go into `scene`, right of the cells, whose side is `cell_size` points. Modes are
        written from 1.
        """
        orbit, times, x = self.orbit, len(self.rows), self.subject.space.width * cell_size + 3
        agreed = orbit.synchronized_from
        if agreed is not None and agreed < times and time_axis.shows_agreement(self.subject, orbit):
            start = agreed * cell_size
            scene.add(Stroke((complex(x, start), complex(x, times * cell_size)), _AGREED))
            x += 3.5
        if (depth := time_axis.shown_depth(orbit)) is not None and depth < times:
            end = depth + (orbit.period or times + 1)
            top = complex(x, depth * cell_size)
            bottom = complex(x, min(end, times) * cell_size)
            corners = (top - 1, top + 2.5, bottom + 2.5, bottom - 1)
            scene.add(Stroke(corners if end <= times else corners[:3], _CYCLE))
        if self.modes and cell_size >= page.small + 1:
            x += 6 + width_of("mode", page.small) / 2
            scene.add(label("mode", complex(x, -7), page.small))
            for time, mode in enumerate(self.modes):
                at = complex(x, (time + 0.5) * cell_size)
                scene.add(label(str(mode + 1), at, page.small, about=("mode", time)))
        elif self.modes:
            frame.hints.append(time_axis.modes_in_words(self.modes))
