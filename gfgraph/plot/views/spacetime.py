"""An orbit as automata are drawn: a row of square cells for each time, which runs down."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from gfgraph.analysis import Orbit
from gfgraph.core.numbers.integers import readable
from gfgraph.core.states import State
from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, elements, marks, palette
from gfgraph.plot.scene.frame import Frame, Key, NoRoom
from gfgraph.plot.scene.shapes import Ink, Label, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import grid
from gfgraph.plot.views.timeline import (
    agreement_words,
    is_told,
    modes_along,
    modes_in_words,
    states_of,
)
from gfgraph.plot.views.variant import Variant

_MOST_CELLS = 300_000
_MOST_STEPS_UNASKED = 256
_LARGEST_CELL = 13.0
_SMALLEST_CELL, _AMPLE_CELL = 0.35, 1.5
_SHADES = 16
_MOST_KEYS = 8
_CYCLE = Ink(palette.CYCLE, 0.9, role="cycle")
_AGREED = Ink(palette.SYNC, 2.2, role="agreed")
_BETWEEN_AGENTS = Ink(palette.GROUND, 1.8, role="between agents")
_BORDER = Ink(palette.EDGE, 0.4, role="border")


def variants(subject: Subject) -> Iterator[Variant]:
    seed = single_cell(subject)
    path = subject.orbit if seed is None else subject.followed(seed)
    steps, width = subject.request.steps or _telling_steps(subject, path), subject.space.width
    if (steps + 1) * width > _MOST_CELLS:
        raise NoRoom(f"{readable(steps)} steps do not fit, but {_MOST_CELLS // width - 1:,} might")
    states = states_of(path, steps)
    rows = [subject.space.split(state)[1][:width] for state in states]
    diagram = _Diagram(subject, path, rows, modes_along(subject, path, states))
    start = path.start_reason if seed is None else "a single 1"
    yield Variant(f"a row for each time; x(0) is {start}", diagram.draw)


def single_cell(subject: Subject) -> State | None:
    """An automaton on a ring, whose cells are all wired alike, starts from a 1 in the middle."""
    space, links = subject.space, subject.model.links()
    if subject.start is not None or subject.has_sync_set or links is None or space.width < 3:
        return None
    alike = np.array_equal(links, np.roll(links, 1, (0, 1)))
    return tuple(int(k == space.width // 2) for k in range(space.width)) if alike else None


def _telling_steps(subject: Subject, path: Orbit) -> int:
    """The way to the cycle and two periods, or one, while the picture stays nearly square."""
    square = min(
        max(24, subject.space.width), _MOST_STEPS_UNASKED, _MOST_CELLS // subject.space.width - 1
    )
    if path.depth is not None and path.period is not None:
        if (twice := path.depth + max(2 * path.period, 3)) <= square:
            return twice
        if (once := path.depth + path.period) <= min(max(48, 1.25 * square), _MOST_STEPS_UNASKED):
            return once
    return max(32, square // 2)


@dataclass(frozen=True)
class _Diagram:
    subject: Subject
    path: Orbit
    rows: list[State]
    modes: list[int]

    def draw(self, page: Page) -> Scene:
        subject, width, times = self.subject, self.subject.space.width, len(self.rows)
        shades = self._shades()
        frame = self._frame(shades)
        left = width_of(str(times), page.small) + page.text + 10
        right = 18 + (width_of("mode", page.small) + 3 if self.modes else 0)
        above = 24 + min(70, max((width_of(n, page.small) for n in self._names()), default=0))
        room = complex(page.width - left - right, frame.inside(page).height - above)
        largest = 2 * _LARGEST_CELL if page.fixed_height else _LARGEST_CELL
        cell = min(room.real / width, room.imag / times, largest)
        if cell < (_SMALLEST_CELL if page.last else _AMPLE_CELL):
            raise NoRoom(f"{times:,} rows of {width:,} cells would be too small to see")
        scene = Scene()
        self._add_cells(scene, shades, cell)
        fits = cell >= max(page.small + 3, grid.widest_element(subject, page) + 1.5)
        if fits and subject.space.base > 2:
            scene.add(*self._entries(shades, cell, page))
            frame.keys = [key for key in frame.keys if isinstance(key.sample[0], Stroke)]
        self._add_columns(scene, cell, page)
        for time in axes.spaced(0, times - 1, cell, page.small + (2 if cell > 9 else 12)):
            axes.tick_left(scene, str(time), (time + 0.5) * cell * 1j, page.small)
        at = complex(-left + page.text / 2 + 1, times * cell / 2)
        scene.add(label("time *t*", at, page.text, turned=True))
        self._add_margin(scene, frame, cell, page)
        return frame.around(scene, page)

    def _shades(self) -> dict[int, str]:
        """From the ground for 0 to the ink for the last value, in order."""
        subject = self.subject
        ranks = {v: elements.rank(v, subject.scalars) for row in self.rows for v in set(row)}
        last = max(1, subject.space.base - 1)
        steps = min(last, _SHADES)
        return {
            value: palette.grey(1 + (-ranks[value] * steps // last) / steps)
            for value in sorted(ranks, key=ranks.__getitem__)
        }

    def _frame(self, shades: dict[int, str]) -> Frame:
        subject, path = self.subject, self.path
        frame = subject.frame("space and time", subject.quantity(len(self.rows) - 1, "step"))
        values = list(shades)
        name = subject.element if elements.is_lettered(subject.scalars) else subject.numeral
        for value in values if len(values) <= _MOST_KEYS else (values[0], values[-1]):
            frame.keys.append(marks.swatch_key(Ink(palette.EDGE, 0.4, shades[value]), name(value)))
        if len(values) > _MOST_KEYS:
            frame.hints.append("Shades run evenly through the values.")
        if path.depth is None:
            frame.caveats.append("The cycle was not reached.")
        else:
            words = f"{self._period_words()} from *t* = {path.depth:,}"
            if path.depth < len(self.rows):
                frame.keys.append(Key((Stroke((-3j, 3 - 3j, 3 + 3j, 3j), _CYCLE),), words))
            else:
                frame.caveats.append(f"Later: {words}.")
        if is_told(subject, path):
            agree, _, never = agreement_words(subject)
            time = path.synchronized_from
            if time is None:
                frame.hints.append(f"{never[0].upper()}{never[1:]}.")
            elif time < len(self.rows):
                words = f"{agree} from *t* = {time:,}"
                frame.keys.append(Key((Stroke((-3j, 3j), _AGREED),), words))
        return frame

    def _period_words(self) -> str:
        period = self.path.period
        if period is None:
            return "a cycle, of a period not computed,"
        return "fixed" if period == 1 else f"period {self.subject.numeral(period)}"

    def _add_cells(self, scene: Scene, shades: dict[int, str], cell: float) -> None:
        """Runs of one shade, painted together so that no seams show."""
        runs: dict[str, list[tuple[complex, complex]]] = {}
        for time, row in enumerate(self.rows):
            first = 0
            for colour, run in groupby(shades[value] for value in row):
                last = first + len(list(run))
                if row[first]:
                    corners = complex(first, time) * cell, complex(last, time + 1) * cell
                    runs.setdefault(colour, []).append(corners)
                first = last
        for colour, boxes in runs.items():
            ink = Ink(fill=colour, role="cell" if len(runs) == 1 else "")
            scene.add(*(rectangle(*corners, ink) for corners in boxes))
        size = complex(self.subject.space.width, len(self.rows)) * cell
        if cell >= 6:
            faint = Ink(palette.FAINT, 0.3, role="grid")
            across = (complex(0, time * cell) for time in range(1, len(self.rows)))
            scene.add(*(Stroke((at, at + size.real), faint) for at in across))
            downward = (complex(k * cell) for k in range(1, self.subject.space.width))
            scene.add(*(Stroke((at, at + size.imag * 1j), faint) for at in downward))
        scene.add(rectangle(0, size, _BORDER))

    def _entries(self, shades: dict[int, str], cell: float, page: Page) -> Iterator[Label]:
        for time, row in enumerate(self.rows):
            for k, value in enumerate(row):
                at, colour = complex(k + 0.5, time + 0.5) * cell, palette.readable_on(shades[value])
                text = self.subject.element(value)
                yield label(text, at, page.small, colour=colour, about=(time, k))

    def _names(self) -> list[str]:
        subject = self.subject
        return subject.agent_names or subject.coordinate_names

    def _add_columns(self, scene: Scene, cell: float, page: Page) -> None:
        """Number or name each agent's columns, or without agents each coordinate's."""
        subject, names, size = self.subject, self._names(), page.small
        by_agent = subject.agents > 1 and len(names) in (0, subject.agents)
        count = subject.agents if by_agent else subject.space.width
        unit, height = cell * subject.space.width / count, len(self.rows) * cell
        if unit > 1.5 * cell and cell >= 6:
            rules = (complex(k * unit, -0.3) for k in range(1, count))
            scene.add(
                *(Stroke((at, complex(at.real, height + 0.3)), _BETWEEN_AGENTS) for at in rules)
            )
        widest = max((width_of(name, size) for name in names), default=0)
        if names and unit >= size + 1 and widest <= 70:
            level = widest + 2 <= unit
            for k, name in enumerate(names):
                at = complex((k + 0.5) * unit, -6 if level else -3)
                scene.add(label(name, at, size, "centre" if level else "left", turned=not level))
            return
        if count == 1:
            return
        for number in axes.spaced_across(1, count, unit, size):
            at = complex((number - 0.5) * unit)
            scene.add(label(str(number), at - 7j, size))
            if cell < 6:
                scene.add(Stroke((at, at - axes.TICK * 1j), palette.AXIS))
        noun = "agent" if by_agent else "component" if subject.model.has_agents else "cell"
        scene.add(label(noun, complex(count * unit / 2, -17.5), page.text))

    def _add_margin(self, scene: Scene, frame: Frame, cell: float, page: Page) -> None:
        """On the right: a bar where the agents agree, a bracket on one period, and the modes."""
        path, times, x = self.path, len(self.rows), self.subject.space.width * cell + 3
        if is_told(self.subject, path) and path.synchronized_from in range(times):
            start = (path.synchronized_from or 0) * cell
            scene.add(Stroke((complex(x, start), complex(x, times * cell)), _AGREED))
            x += 3.5
        if path.depth is not None and path.depth < times:
            end = path.depth + (path.period or times + 1)
            top, bottom = complex(x, path.depth * cell), complex(x, min(end, times) * cell)
            corners = (top - 1, top + 2.5, bottom + 2.5, bottom - 1)
            scene.add(Stroke(corners if end <= times else corners[:3], _CYCLE))
        if self.modes and cell >= page.small + 1:
            x += 6 + width_of("mode", page.small) / 2
            scene.add(label("mode", complex(x, -7), page.small))
            for time, mode in enumerate(self.modes):
                at = complex(x, (time + 0.5) * cell)
                scene.add(label(str(mode + 1), at, page.small, about=("mode", time)))
        elif self.modes:
            frame.hints.append(modes_in_words(self.modes))
