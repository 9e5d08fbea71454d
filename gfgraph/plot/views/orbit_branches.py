"""Draw an orbit from top to bottom, and beside each state its other predecessors."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

from gfgraph.analysis import predecessors
from gfgraph.core.states import State
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame
from gfgraph.plot.scene.shapes import Marker, Scene, Stroke, Style, label
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import StateInfo, Subject
from gfgraph.plot.views.candidate import Candidate

_ROW = 22.0
_MOST_BRANCHES = 6
_MOST_ROWS = 13


@dataclass(frozen=True)
class _Row:
    """The orbit's state at one time, and those of its other predecessors that may be drawn."""

    time: int
    info: StateInfo
    branches: list[StateInfo]
    count: int
    """The number of its predecessors off the orbit, whether they are drawn or not."""


def candidates(subject: Subject, aside: str, with_branches: bool = True) -> Iterator[Candidate]:
    """Yield ways to draw `subject.orbit` as a column, beside its states' other predecessors.

    The first has labels, unless the option `labels` is "none", and the last has dots. `aside` is
    the markup beside the title. The orbit stands alone without `with_branches`, or if the system
    cannot give predecessors. Raises `DoesNotFit` if the orbit's cycle was not reached.
    """
    _orbit_depth(subject)
    with_branches &= subject.model.has_predecessors
    draw = partial(_draw, subject, cache(partial(_row_at, subject, with_branches)), aside)
    summary = "the orbit and its near branches" if with_branches else "the orbit"
    if subject.request.labels != "none":
        yield Candidate(f"{summary}, labelled", partial(draw, True), True)
    yield Candidate(summary, partial(draw, False))


def _draw(
    subject: Subject, row_at: Callable[[int], _Row], aside: str, labelled: bool, page: Page
) -> Scene:
    """Return the orbit from top to bottom, a row for each time, with its title and legend.

    `row_at` gives for a time the orbit's state and its predecessors off the orbit, and `aside` is
    the markup beside the title. States are dots unless `labelled`. Raises `DoesNotFit` if the page
    is too narrow. A row shows at most six predecessors, and counts the rest.
    """
    rows = [row_at(time) for time in _times_to_show(subject, page)]
    infos = [info for row in rows for info in (row.info, *row.branches)]
    box = marks.box_size(infos, page.small) if labelled else marks.DOT * (1 + 1j)
    names = max(width_of(_time_label(row.time), page.text) for row in rows)
    more = max(width_of(_more_label(subject, row.count), page.small) for row in rows) + 5
    room = page.width - names - 34 - box.real
    most = max(len(row.branches) for row in rows)
    all_fit = all(row.count <= min(_MOST_BRANCHES, room // (box.real + 4)) for row in rows)
    shown = most if all_fit else min(most, int((room - more) // (box.real + 4)))
    if room < 0 or shown < min(most, 1 if page.is_widest else 2):
        raise DoesNotFit("the labels do not fit")
    rows = [replace(row, branches=row.branches[:shown]) for row in rows]
    body = _draw_rows(subject, rows, box, page, labelled)
    return _frame(subject, rows, aside, labelled).around(body, page)


def _orbit_depth(subject: Subject) -> int:
    """Return the steps from the start to its cycle, or raise `DoesNotFit` if it was not reached."""
    if subject.orbit.depth is None:
        raise DoesNotFit("its orbit did not reach a cycle in the time allowed")
    return subject.orbit.depth


def _times_to_show(subject: Subject, page: Page) -> list[int]:
    """Return the times of `subject.orbit` to draw, ascending: all until it repeats, if they fit.

    There is room for 13, or on a page of fixed height for 7 to 13. A longer orbit keeps the first
    few and the last of its transient times, and the same of one period. If the period is unknown,
    the cycle gets its first four times. Raises `DoesNotFit` if the cycle was not reached.
    """
    depth, period = _orbit_depth(subject), subject.orbit.period
    fitting = max(7, min(_MOST_ROWS, int((page.height - 70) / _ROW)))
    most = fitting if page.fixed_height else _MOST_ROWS
    if period is not None and depth + period <= most:
        return list(range(depth + period))
    cyclic = min(period or most, max(4, most - depth - 1))
    transient = most - cyclic - 1
    tail = list(range(depth)) if depth <= transient else [*range(transient - 1), depth - 1]
    if period is None:
        return [*tail, *range(depth, depth + 4)]
    return [*tail, *range(depth, depth + cyclic - 1), depth + period - 1]


def _row_at(subject: Subject, with_branches: bool, time: int) -> _Row:
    """Return the state of `subject.orbit` at this time, with its predecessors off the orbit.

    The row's `branches` lists at most six of these, and its `count` is the number of them all;
    without `with_branches` they are [] and 0. Where the orbit enters a cycle of unknown period,
    they are counted but not listed. `time` must come before the orbit repeats. Raises `DoesNotFit`
    if the cycle was not reached.
    """
    orbit = subject.orbit
    state = orbit.at(time)
    on_orbit: set[State] = {orbit.at(time - 1)} if time else set()
    if time == orbit.depth and orbit.period is not None:
        on_orbit.add(orbit.at(time + orbit.period - 1))
    # Without the period, the cyclic state that steps here cannot be told from the transient ones.
    unknown = time == orbit.depth and orbit.period is None
    depth = max(0, _orbit_depth(subject) - time)
    info = subject.state_info(state, depth == 0, depth)
    if not with_branches:
        return _Row(time, info, [], 0)
    count, found = predecessors(subject.model, state, 0 if unknown else _MOST_BRANCHES + 2)
    branches = [subject.state_info(x, False, depth + 1) for x in found if x not in on_orbit]
    return _Row(time, info, branches[:_MOST_BRANCHES], count - len(on_orbit) - unknown)


def _draw_rows(
    subject: Subject, rows: list[_Row], box: complex, page: Page, labelled: bool
) -> Scene:
    """Return the orbit down x = 0, with each row's predecessors to its right, and no legend.

    Each row holds the orbit's state at one time and its predecessors off the orbit; the times
    ascend. `box` is the size of a state's marker in points, as the complex number width + height *
    1j. States are dots unless `labelled`.
    """
    scene, states, chain, y = Scene(), [], [], 0.0
    left = box.real / 2 + 14
    for row, before in zip(rows, [None, *rows], strict=False):
        y += _ROW * (1.4 if before and row.time > before.time + 1 else 1)
        chain.append(marks.marker(row.info, y * 1j, box if labelled else None))
        states.append((row.info, chain[-1]))
        scene.add(label(_time_label(row.time), complex(-left, y), page.text, "right"))
        x = left
        for info in row.branches:
            at = complex(x + box.real / 2, y - box.imag / 2 - 4)
            states.append((info, marks.marker(info, at, box if labelled else None)))
            scene.add(_branch_arrow(states[-1][1], chain[-1]))
            x += box.real + 4
        if row.count > len(row.branches):
            at = complex(x, y - box.imag / 2 - 4)
            text = _more_label(subject, row.count - len(row.branches))
            scene.add(label(text, at, page.small, "left", about=("more", row.info.name)))
    _add_arrows(scene, subject, rows, chain)
    marks.add_states(scene, states, page.small if labelled else None)
    return scene


def _add_arrows(scene: Scene, subject: Subject, rows: list[_Row], markers: list[Marker]) -> None:
    """Add the orbit's arrows, dotted where times are skipped, and the one that closes its cycle.

    They go into `scene`. `rows` holds the orbit's states by ascending time, and `markers` the
    marker of each. The cycle is closed by an arrow from the last state back to the first cyclic
    one; if the period is unknown, a dotted line leads on instead.
    """
    orbit = subject.orbit
    cycle_ink = palette.cycle_edge(orbit.synchronized_from is not None)
    for (row, source), (following, target) in pairwise(zip(rows, markers, strict=True)):
        style = cycle_ink if row.info.cyclic else palette.ORBIT
        if following.time == row.time + 1:
            scene.add(arrows.straight(source, target, style, 4.2))
        else:
            skipping = arrows.straight(source, target, dotted_style(style), 4.2)
            scene.add(replace(skipping, edge=None))
    if orbit.period is None:
        below = markers[-1].at + 1j * markers[-1].size.imag / 2
        scene.add(Stroke((below, below + 14j), dotted_style(cycle_ink)))
    elif orbit.period == 1:
        scene.add(arrows.loop(markers[-1], 1j, cycle_ink, 4.4))
    else:
        entry = next(marker for row, marker in zip(rows, markers, strict=True) if row.info.cyclic)
        scene.add(_closing_arrow(markers[-1], entry, cycle_ink))


def _branch_arrow(source: Marker, target: Marker) -> Stroke:
    """Return an arrow that runs down from `source`, and then left into the right side of `target`.

    So `source` must lie above `target` and to its right.
    """
    corner = complex(source.at.real, target.at.imag)
    tip = target.at + target.size.real / 2 + 0.7
    corners = (source.at + source.size.imag / 2 * 1j, corner, tip)
    return arrows.elbowed(corners, palette.TREE_EDGE, arrows.edge_between(source, target))


def _closing_arrow(source: Marker, target: Marker, style: Style) -> Stroke:
    """Return an arrow that leaves `source` to the left, runs up, and enters `target` from the left.

    `target` must lie straight above `source`, as the first state of a cycle does above its last.
    """
    start, tip = source.at - source.size.real / 2, target.at - target.size.real / 2 - 0.7
    x = tip.real - 9
    corners = (start, complex(x, start.imag), complex(x, tip.imag), tip)
    return arrows.elbowed(corners, style, arrows.edge_between(source, target))


def _frame(subject: Subject, rows: list[_Row], aside: str, labelled: bool) -> Frame:
    """Return the title and legend for a figure of one orbit, with markup `aside` by the title.

    Each of `rows` holds the orbit's state at one time and its other predecessors. The keys show
    states as boxes if `labelled`, and else as dots. The legend also says if states are left out or
    the period is unknown.
    """
    frame = subject.frame("one orbit", aside)
    infos = [info for row in rows for info in (row.info, *row.branches)]
    frame.keys = marks.state_keys(infos, subject.sync_set_meaning, labelled)
    frame.hints = subject.label_hints() if labelled else []
    if any(row.count for row in rows):
        frame.hints.append("Beside each state are the others that step to it, without their trees.")
    if not subject.model.has_predecessors:
        frame.caveats.append("The other states of its basin are left out.")
    period = subject.orbit.period
    if period is None:
        frame.caveats.append("The period was not computed.")
    elif len(rows) < _orbit_depth(subject) + period:
        frame.caveats.append(f"Dotted arrows skip states; the period is {subject.numeral(period)}.")
    return frame


def dotted_style(style: Style) -> Style:
    """Return the style with dots, for an arrow that skips states."""
    return replace(style, dashes=(style.width, 1.6))


def _time_label(time: int) -> str:
    """Return the markup "x(t)" for this time, or "last" from ten million on."""
    return f"*x*({time:,})" if time < 10**7 else "last"


def _more_label(subject: Subject, count: int) -> str:
    return f"+ {subject.numeral(count)} more"
