"""The attractor table: a row for each coordinate, and for each cycle a block of its states."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from gfgraph.analysis import analyze
from gfgraph.core.results import Attractor
from gfgraph.plot.options import PAGE_HEIGHT, Page
from gfgraph.plot.scene import marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey, break_into_rows
from gfgraph.plot.scene.shapes import Marker, Scene, Stroke, Style, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.candidate import Candidate
from gfgraph.present.attractors import coordinate_names

_LISTED = 20
_MOST_STATES = 16
_GAP = 7.0
_ON, _OFF = (
    Style(palette.GROUND, 0.6, palette.grey(level), role=role)
    for level, role in ((0.12, "on"), (0.89, "off"))
)


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the one way to draw the attractor view: a table of the states of each cycle.

    If the subject's analysis lists no cycles, the system is analyzed again for up to 20. Raises
    `DoesNotFit` if that lists none either.
    """
    analysis = subject.analysis
    if not analysis.attractors:
        analysis = analyze(subject.model, budget=subject.request.budget, attractors=_LISTED)
    if not analysis.attractors:
        reason = subject.why_not(analysis, "attractors")
        raise DoesNotFit(f"the attractors were not computed ({reason})")
    total = sum((analysis.cycles or {}).values())
    table = _AttractorTable(subject, analysis.attractors, total)
    yield Candidate("each cycle's states", table.draw)


@dataclass(frozen=True)
class _AttractorTable:
    """The table of some cycles of a system that has `total` cycles in all."""

    subject: Subject
    cycles: Sequence[Attractor]
    total: int

    @cached_property
    def names(self) -> list[str]:
        """The markup that names each coordinate's row."""
        return [self.subject.users_text(name, 30) for name in coordinate_names(self.subject.model)]

    @property
    def is_boolean(self) -> bool:
        """Whether every coordinate is 0 or 1, so that a cell's shade can replace its value."""
        return max(self.subject.space.radices) <= 2 and not self.subject.space.labels

    def heading(self, cycle: Attractor) -> dict[str, str]:
        """Return the lines of markup above a cycle's states, by name, from the top down.

        "length" gives the cycle's length. If the size of its basin is known, "basin" gives that,
        and "share" the percentage of all states that it holds.
        """
        lines = {"length": self.subject.numeral(cycle.length)}
        if cycle.basin is not None:
            lines["basin"] = self.subject.numeral(cycle.basin)
            lines["share"] = _percentage(cycle.basin, self.subject.space.size)
        return lines

    def draw(self, page: Page) -> Scene:
        """Return the table of as many cycles as fit the page, with its title and legend.

        It has a row for each coordinate and a column for each state, up to 16 of a cycle, and wraps
        into bands one under another. Raises `DoesNotFit` if the rows would be too low for their
        text, or a cycle is too wide. Unless `page.is_widest`, it also raises if some cycle would be
        left out or there would be more than two bands.
        """
        size, rows = page.small, [*self.heading(self.cycles[0]), *self.names]
        left = max(width_of(name, size) for name in rows) + 6
        lines = len(rows) + self.subject.has_sync_set
        if not page.is_widest and lines > 25:  # a wider page would be no less tall
            page = replace(page, height=PAGE_HEIGHT)
        room = self._frame(self.cycles[:1], 1).inside(page).height - 12
        row = min(size + 3, (room - 8) / lines)
        column = row if self.is_boolean else max(row, self._widest_entry(size) + 4)
        most = min(_MOST_STATES, int((page.width - left - 10) // column))
        if row < size + 0.6 or most < 1:
            raise DoesNotFit(
                f"its states have {len(self.names):,} entries, which do not fit as a table"
            )
        cell = complex(column, row)
        blocks = [self._block(cycle, most, cell, size) for cycle in self.cycles]
        widths, pitch = [block.box.width for block in blocks], lines * row + 16
        if max(widths) > page.width - left:
            raise DoesNotFit("its counts do not fit this width")
        count = len(blocks)
        while (
            len(bands := break_into_rows(widths[:count], page.width - left, _GAP)) * pitch
            > room + 8
        ):
            count -= 1
        if not count or (not page.is_widest and (len(bands) > 2 or count < len(blocks))):
            raise DoesNotFit("its table does not fit")
        scene = Scene()
        for number, band in enumerate(bands):
            x, y = left, number * pitch * 1j
            for k in band:
                scene.place(blocks[k], x - blocks[k].box.left + y)
                x += widths[k] + _GAP
            scene.place(self._row_names(left - 6, x - _GAP, row, size), y)
        return self._frame(self.cycles[:count], most).around(scene, page)

    def _row_names(self, right: float, end: float, row_height: float, font_size: float) -> Scene:
        """Return a scene of the table's row names, right-aligned at x = `right`, and one rule.

        The coordinates' rows run down from y = 0, and the names of the headings ("length" and so
        on) stand above that. The rule lies between the two, from x = 0 to `end`. All lengths are in
        points, with y downward.
        """
        scene, above = Scene(), list(self.heading(self.cycles[0]))
        for k, name in enumerate(above):
            at = complex(right, (k - len(above) + 0.5) * row_height - 5)
            scene.add(label(name, at, font_size, "right", face="italic"))
        scene.add(Stroke((-3.5j, end - 3.5j), Style(palette.EDGE, 0.35, role="rule")))
        for k, name in enumerate(self.names):
            scene.add(label(name, complex(right, (k + 0.5) * row_height), font_size, "right"))
        return scene

    def _block(self, cycle: Attractor, max_states: int, cell: complex, font_size: float) -> Scene:
        """Return a scene of one cycle's part of the table: a column of cells for each state.

        Its length and basin stand above. At most `max_states` states are shown, and "…" stands for
        the rest. `cell` is the size of a cell in points, as the complex number width + height * 1j.
        The first cell's top left corner is at the origin, with y downward.
        """
        scene, subject, states = Scene(), self.subject, cycle.states[:max_states]
        for time, state in enumerate(states):
            x = (time + 0.5) * cell.real
            for k, text in enumerate(self._entries(state)):
                at = complex(x, (k + 0.5) * cell.imag)
                style = _ON if self.is_boolean and state[k] else _OFF
                scene.add(Marker("rectangle", at, cell, style))
                if not self.is_boolean:
                    scene.add(label(text, at, font_size, colour=palette.readable_on(style.fill)))
            if subject.has_sync_set:
                at = complex(x, (len(state) + 0.55) * cell.imag)
                scene.add(marks.without_node(marks.dot(subject.state_info(state, True, 0), at)))
        width, heading = len(states) * cell.real, self.heading(cycle)
        if len(states) < cycle.length:
            at = complex(width + 1.5, len(self.names) * cell.imag / 2)
            scene.add(label("…", at, font_size, "left"))
        for k, (name, text) in enumerate(heading.items()):
            at = complex(width / 2, (k - len(heading) + 0.5) * cell.imag - 5)
            scene.add(label(text, at, font_size, about=(name, cycle.states[0])))
        return scene

    def _entries(self, state: tuple[int, ...]) -> list[str]:
        """Return markup for each entry of a state, in order, as the cells of its column.

        Under periodic switching the first is the position in the period. A state that has a name
        gives that name alone.
        """
        if self.subject.space.labels:
            return [self.subject.state_label(state, "auto")]
        phase, vector = self.subject.space.split(state)
        entries = list(map(self.subject.element, vector))
        return [str(phase), *entries] if self.subject.space.phased else entries

    def _widest_entry(self, size: float) -> float:
        """Return the width in points of the widest text in any cell, at the font size `size`.

        A cell holds one entry of a state. Only the first 16 states of each cycle are measured.
        """
        states = (state for cycle in self.cycles for state in cycle.states[:_MOST_STATES])
        return max(width_of(text, size) for state in states for text in self._entries(state))

    def _frame(self, shown: Sequence[Attractor], max_states: int) -> Frame:
        """Return the title and legend for the cycles `shown`, each cut to `max_states`.

        `shown` must not be empty, and `max_states` is the most states drawn of one cycle. The
        legend says which cycles, states and basin sizes are left out.
        """
        subject = self.subject
        cycles = subject.quantity(self.total, "cycle")
        states = subject.quantity(subject.space.size, "state")
        frame = subject.frame("attractors", f"{cycles}, {states}")
        for value, style in enumerate((_OFF, _ON) if self.is_boolean else ()):
            frame.keys.append(LegendKey((rectangle(-3.5j, 7 + 3.5j, style),), str(value)))
        if subject.has_sync_set:
            drawn = (state for cycle in shown for state in cycle.states[:max_states])
            infos = [subject.state_info(state, True, 0) for state in drawn]
            frame.keys += marks.state_keys(infos, subject.sync_set_meaning, False)
        frame.hints.append("Each column is a state; time runs to the right.")
        if len(shown) < self.total:
            order = "shortest" if shown[0].basin is None else "with the largest basins"
            frame.caveats.append(f"Shown: the {len(shown):,} {order}.")
        if any(cycle.length > max_states for cycle in shown):
            frame.caveats.append(f"Long cycles show their first {max_states} states.")
        if shown[0].basin is None:
            frame.caveats.append("The basins were not computed.")
        return frame


def _percentage(part: int, whole: int) -> str:
    """Return part / whole as a percentage to one decimal, never rounded to 0% or to 100%.

    It needs 0 < part ≤ whole. The text is like "12.5%" or "50%", and at the extremes "<0.1%" or
    ">99.9%".
    """
    tenths = (2000 * part + whole) // (2 * whole)
    if part < whole and tenths in (0, 1000):
        return ">99.9%" if tenths else "<0.1%"
    return f"{tenths / 10:g}%"
