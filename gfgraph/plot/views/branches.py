"""An orbit from top to bottom, and beside each state the others that step to it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import pairwise

from gfgraph.analysis import predecessors
from gfgraph.core.states import State
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import Frame, NoRoom
from gfgraph.plot.scene.shapes import Ink, Marker, Scene, Stroke, label
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Spot, Subject
from gfgraph.plot.views.variant import Variant

_ROW = 22.0
_MOST_BRANCHES = 6
_MOST_ROWS = 13


@dataclass(frozen=True)
class _Row:
    time: int
    spot: Spot
    branches: list[Spot]
    count: int
    """Of the branches, drawn or not."""


def variants(subject: Subject, aside: str) -> Iterator[Variant]:
    _depth(subject)
    draw = partial(_draw, subject, cache(partial(_row, subject)), aside)
    summary = "the orbit and its near branches" if subject.model.has_predecessors else "the orbit"
    if subject.request.labels != "none":
        yield Variant(f"{summary}, labelled", partial(draw, True), True)
    yield Variant(summary, partial(draw, False))


def _draw(
    subject: Subject, row_at: Callable[[int], _Row], aside: str, labelled: bool, page: Page
) -> Scene:
    rows = [row_at(time) for time in _times(subject, page)]
    spots = [spot for row in rows for spot in (row.spot, *row.branches)]
    box = marks.box_size(spots, page.small) if labelled else marks.DOT * (1 + 1j)
    names = max(width_of(_name(subject, row.time), page.text) for row in rows)
    more = max(width_of(_more(subject, row.count), page.small) for row in rows) + 5
    room = page.width - names - 34 - box.real
    most = max(len(row.branches) for row in rows)
    all_fit = all(row.count <= min(_MOST_BRANCHES, room // (box.real + 4)) for row in rows)
    shown = most if all_fit else min(most, int((room - more) // (box.real + 4)))
    if room < 0 or shown < min(most, 1 if page.last else 2):
        raise NoRoom("the labels do not fit")
    rows = [replace(row, branches=row.branches[:shown]) for row in rows]
    body = _body(subject, rows, box, page, labelled)
    return _frame(subject, rows, aside, labelled).around(body, page)


def _depth(subject: Subject) -> int:
    if subject.orbit.depth is None:
        raise NoRoom("its orbit did not reach a cycle in the time allowed")
    return subject.orbit.depth


def _times(subject: Subject, page: Page) -> list[int]:
    """Every time until the cycle closes, or the first few and the last of each stretch."""
    depth, period = _depth(subject), subject.orbit.period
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


def _row(subject: Subject, time: int) -> _Row:
    orbit = subject.orbit
    state = orbit.at(time)
    on_orbit: set[State] = {orbit.at(time - 1)} if time else set()
    if time == orbit.depth and orbit.period is not None:
        on_orbit.add(orbit.at(time + orbit.period - 1))
    # Without the period, the cyclic state that steps here cannot be told from the transient ones.
    unknown = time == orbit.depth and orbit.period is None
    depth = max(0, _depth(subject) - time)
    spot = subject.spot(state, depth == 0, depth)
    if not subject.model.has_predecessors:
        return _Row(time, spot, [], 0)
    count, found = predecessors(subject.model, state, 0 if unknown else _MOST_BRANCHES + 2)
    branches = [subject.spot(other, False, depth + 1) for other in found if other not in on_orbit]
    return _Row(time, spot, branches[:_MOST_BRANCHES], count - len(on_orbit) - unknown)


def _body(subject: Subject, rows: list[_Row], box: complex, page: Page, labelled: bool) -> Scene:
    scene, states, chain, y = Scene(), [], [], 0.0
    left = box.real / 2 + 14
    for row, before in zip(rows, [None, *rows], strict=False):
        y += _ROW * (1.4 if before and row.time > before.time + 1 else 1)
        chain.append(marks.marker(row.spot, y * 1j, box if labelled else None))
        states.append((row.spot, chain[-1]))
        scene.add(label(_name(subject, row.time), complex(-left, y), page.text, "right"))
        x = left
        for spot in row.branches:
            at = complex(x + box.real / 2, y - box.imag / 2 - 4)
            states.append((spot, marks.marker(spot, at, box if labelled else None)))
            scene.add(_hooked(states[-1][1], chain[-1]))
            x += box.real + 4
        if row.count > len(row.branches):
            at = complex(x, y - box.imag / 2 - 4)
            text = _more(subject, row.count - len(row.branches))
            scene.add(label(text, at, page.small, "left", about=("more", row.spot.name)))
    _add_orbit(scene, subject, rows, chain)
    marks.add_states(scene, states, page.small if labelled else None)
    return scene


def _add_orbit(scene: Scene, subject: Subject, rows: list[_Row], chain: list[Marker]) -> None:
    orbit = subject.orbit
    cycle_ink = palette.cycle_edge(orbit.synchronized_from is not None)
    for (row, source), (following, target) in pairwise(zip(rows, chain, strict=True)):
        ink = cycle_ink if row.spot.cyclic else palette.ORBIT
        if following.time == row.time + 1:
            scene.add(arrows.straight(source, target, ink, 4.2))
        else:
            scene.add(replace(arrows.straight(source, target, _dotted(ink), 4.2), edge=None))
    if orbit.period is None:
        below = chain[-1].at + 1j * chain[-1].size.imag / 2
        scene.add(Stroke((below, below + 14j), _dotted(cycle_ink)))
    elif orbit.period == 1:
        scene.add(arrows.loop(chain[-1], 1j, cycle_ink, 4.4))
    else:
        entry = next(marker for row, marker in zip(rows, chain, strict=True) if row.spot.cyclic)
        scene.add(_way_back(chain[-1], entry, cycle_ink))


def _hooked(source: Marker, target: Marker) -> Stroke:
    """Down from a branch, then left into the orbit."""
    corner = complex(source.at.real, target.at.imag)
    tip = target.at + target.size.real / 2 + 0.7
    corners = (source.at + source.size.imag / 2 * 1j, corner, tip)
    return arrows.elbowed(corners, palette.TREE_EDGE, arrows.edge_between(source, target))


def _way_back(source: Marker, target: Marker, ink: Ink) -> Stroke:
    start, tip = source.at - source.size.real / 2, target.at - target.size.real / 2 - 0.7
    x = tip.real - 9
    corners = (start, complex(x, start.imag), complex(x, tip.imag), tip)
    return arrows.elbowed(corners, ink, arrows.edge_between(source, target))


def _frame(subject: Subject, rows: list[_Row], aside: str, labelled: bool) -> Frame:
    frame = subject.frame("one orbit", aside)
    spots = [spot for row in rows for spot in (row.spot, *row.branches)]
    frame.keys = marks.state_keys(spots, subject.sync_set_meaning, labelled)
    frame.hints = subject.label_hints() if labelled else []
    if any(row.count for row in rows):
        frame.hints.append("Beside each state are the others that step to it, without their trees.")
    if not subject.model.has_predecessors:
        frame.caveats.append("The other states of its basin are left out.")
    period = subject.orbit.period
    if period is None:
        frame.caveats.append("The period was not computed.")
    elif len(rows) < _depth(subject) + period:
        frame.caveats.append(f"Dotted arrows skip states; the period is {subject.numeral(period)}.")
    return frame


def _dotted(ink: Ink) -> Ink:
    return replace(ink, dashes=(ink.width, 1.6))


def _name(subject: Subject, time: int) -> str:
    if time < 10**7:
        return f"*x*({time:,})"
    return "last"


def _more(subject: Subject, count: int) -> str:
    return f"+ {subject.numeral(count)} more"
