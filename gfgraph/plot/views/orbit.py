"""One orbit alone, as the letter ρ: a tail that runs up into a cycle."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise

from gfgraph.plot.layout.basin_painter import start_box, start_star
from gfgraph.plot.layout.spring import ARROW, cycle_positions
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame
from gfgraph.plot.scene.shapes import Marker, Scene, Stroke, label
from gfgraph.plot.scene.text import wrapped
from gfgraph.plot.subject import StateInfo, Subject
from gfgraph.plot.views import orbit_branches
from gfgraph.plot.views.candidate import Candidate

_MOST_STATES = ((150, 80), (10, 13), (6, 7), (3, 4))
"""The attempts at a figure: how many states of the tail, and how many of the cycle."""
_LONGEST_STEM = 12
"""A longer tail winds in rows, unless the cycle is as tall."""
_WIDEST_LABEL = 150.0
_CUT_LABEL = 56.0
_HEAD = 4.2


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the ways to draw one orbit: whole, then with ever fewer states, then with cut labels.

    It first replaces `subject.orbit` by the orbit from the same initial state, with its cycle
    sought for the whole time budget. The whole orbit is offered only with at most 150 transient and
    80 cyclic states. If the cycle was reached, a single column of states is tried before any label
    is cut.
    """
    subject.orbit = orbit = subject.orbit_from(subject.request.start, patient=True)
    labelled = subject.request.labels != "none"
    for cut in (False, True):
        for most in _MOST_STATES[1:] if cut or orbit.depth is None else _MOST_STATES:
            times = _run(0, orbit.depth, most[0])
            if orbit.depth is not None:
                times += _run(orbit.depth, orbit.period, most[1])
            whole = orbit.period is not None and len(times) == times[-1] + 1
            if whole or most != _MOST_STATES[0]:
                summary = "every state of the orbit" if whole else "part of the orbit"
                yield Candidate(summary, partial(_draw, subject, times, cut), labelled)
        if not cut and orbit.depth is not None:  # one column holds labels as wide as the page
            yield next(orbit_branches.candidates(subject, _lengths(subject), with_branches=False))


def _run(first: int, count: int | None, most: int) -> list[int]:
    """Return the `count` consecutive integers from `first`, or `most` of them if there are more.

    A shortened list has the last `most // 3`, and the others from the beginning. A `count` of None
    means that the end is unknown, and gives the first `most`.
    """
    if count is None or count <= most:
        return list(range(first, first + (most if count is None else count)))
    last = most // 3
    return [*range(first, first + most - last), *range(first + count - last, first + count)]


def _draw(subject: Subject, times: list[int], cut: bool, page: Page) -> Scene:
    """Return the figure of `subject.orbit` at these times, as a tail and a cycle, with its legend.

    `times` ascend from 0, may have gaps, and include `orbit.depth`, the first time on the cycle, if
    that is known. If `cut`, only the beginning of a long label is shown. Raises `DoesNotFit` if a
    label is over 150 points wide, or the figure exceeds the page.
    """
    infos = _state_infos(subject, times)
    for k, info in enumerate(infos) if cut else ():
        first, *rest = wrapped(info.text, _CUT_LABEL, page.small)
        infos[k] = replace(info, text=f"{first}…" if rest else first)
    labelled = subject.request.labels != "none"
    box = marks.box_size(infos, page.small, subject.least_box) if labelled else marks.DOT * (1 + 1j)
    if box.real > _WIDEST_LABEL:
        raise DoesNotFit("the labels do not fit")
    frame = _frame(subject, times, infos, cut)
    inside = frame.inside(page)
    places = _positions(times, subject.orbit.depth, box, inside)
    markers = [
        marks.marker(info, at, box if labelled else None)
        for info, at in zip(infos, places, strict=True)
    ]
    markers[0] = start_box(markers[0]) if labelled else start_star(markers[0])
    if subject.orbit.depth is None:  # it is not known whether these states are cyclic
        markers = [replace(m, node=m.node and replace(m.node, facts=())) for m in markers]
    body = Scene(list(_arrows(subject, times, markers)))
    marks.add_states(body, list(zip(infos, markers, strict=True)), page.small if labelled else None)
    for time, marker in zip(times, markers, strict=True):
        if time in (0, subject.orbit.depth):
            text = f"*x*({subject.numeral(time)})"
            if time == subject.orbit.depth:
                body.add(label(text, marker.at - marker.size.real / 2 - 4, page.text, "right"))
            else:
                body.add(label(text, marker.at + (box.imag / 2 + 7) * 1j, page.text))
    if body.box.width > page.width or body.box.height > inside.height:
        raise DoesNotFit("the labels do not fit")
    return frame.around(body, page)


def _state_infos(subject: Subject, times: list[int]) -> list[StateInfo]:
    """Return the facts for drawing the state of `subject.orbit` at each of these times.

    `times` must start with 0 and ascend, and may have gaps. If the orbit's cycle was not reached,
    every state counts as transient, with the depth None.
    """
    orbit, states = subject.orbit, [subject.orbit.at(0)]
    for before, time in pairwise(times):
        states.append(subject.model.step(states[-1]) if time == before + 1 else orbit.at(time))
    depths = (None if orbit.depth is None else max(0, orbit.depth - time) for time in times)
    return [subject.state_info(x, d == 0, d) for x, d in zip(states, depths, strict=True)]


def _positions(times: list[int], depth: int | None, box: complex, page: Page) -> list[complex]:
    """Return the centre of the state at each time, as a complex number x + y * 1j in points.

    y runs downward. `times` ascend from 0 and include `depth`, from which on the states lie on a
    circle about the origin; if `depth` is None, all are in the tail. The tail rises at the circle's
    left. If it is long, it first winds in rows below the circle. Where times are skipped, a place
    stays empty. `box` is a state's size in points, as the complex number width + height * 1j.
    """
    slots = list(accumulate((min(2, b - a) for a, b in pairwise(times)), initial=0))
    tail = slots[-1] + 1 if depth is None else slots[times.index(depth)]
    cyclic, step = slots[-1] + 1 - tail, box + ARROW + 1 + 1j
    cycle = cycle_positions(max(1, cyclic), box + 1 + 1j, math.pi).tolist()
    radius = abs(cycle[0])
    left = -radius - (box.real + 2 if cyclic > 1 else 0)
    beside = math.ceil(radius / step.imag) + 1
    stem = tail if tail <= max(beside + 3, _LONGEST_STEM) else beside
    places = [complex(left, (k + 1) * step.imag) for k in range(stem)]
    wanted = max((radius - left) / step.real + 1, math.sqrt(2 * tail * step.imag / step.real))
    columns = max(1, int(min(wanted, (page.width - box.real - 20) / step.real + 1)))
    for k in range(1, tail - stem + 1):
        row, column = divmod(k, columns)
        column = columns - 1 - column if row % 2 else column
        places.append(complex(left + column * step.real, (stem + 1.2 * row) * step.imag))
    places = [*reversed(places), *cycle]
    return [places[slot] for slot in slots]


def _arrows(subject: Subject, times: list[int], markers: list[Marker]) -> Iterator[Stroke]:
    """Yield the arrow that leaves the marker of each time of `subject.orbit`, in order.

    `times` ascend and include the first time on the cycle, if that is known. `markers` holds one
    marker for each, with the cyclic ones clockwise about the origin. The last arrow closes the
    cycle, or ends in the open if the cycle was not reached. An arrow that is not known to be a
    single step is dotted, and has no `edge`.
    """
    depth, period = subject.orbit.depth, subject.orbit.period
    on_cycle = palette.cycle_edge(subject.orbit.synchronized_from is not None)
    if depth is None:
        closing, end = Marker("disc", markers[-1].at.real - 4j, 0j, palette.ORBIT), None
    else:
        closing, end = markers[times.index(depth)], period and depth + period
    steps = zip(times, [*times[1:], end], markers, [*markers[1:], closing], strict=True)
    for time, following, source, target in steps:
        if depth is None or time < depth:
            arrow = arrows.straight(source, target, palette.ORBIT, _HEAD)
        elif period == 1:
            arrow = arrows.loop(source, -1j, on_cycle, 4.4)
        else:
            arrow = arrows.clockwise(source, target, 0, on_cycle, _HEAD)
        dotted = replace(arrow, style=orbit_branches.dotted_style(arrow.style), edge=None)
        yield arrow if following == time + 1 else dotted


def _lengths(subject: Subject) -> str:
    """Return markup such as "tail 4, period 15", with as much as is known of the orbit."""
    lengths = {"tail": subject.orbit.depth, "period": subject.orbit.period}
    return ", ".join(f"{name} {subject.numeral(n)}" for name, n in lengths.items() if n is not None)


def _frame(subject: Subject, times: list[int], infos: list[StateInfo], cut: bool) -> Frame:
    """Return the title and the legend for a figure of the orbit's states at these times.

    `times` ascend from 0, and `infos` describes the state at each. The legend says how many states
    each gap in the times skips, whether the cycle or the period is unknown, and if `cut` that long
    labels are shortened.
    """
    depth, period = subject.orbit.depth, subject.orbit.period
    frame = subject.frame("one orbit", _lengths(subject))
    labelled = subject.request.labels != "none"
    frame.hints = subject.label_hints() if labelled else []
    if depth is None:
        frame.caveats.append("The orbit did not reach its cycle in the time allowed.")
    else:
        frame.keys = marks.state_keys(infos, subject.sync_set_meaning, labelled)
        if period is None:
            frame.caveats.append("The period was not computed.")
    for before, time in pairwise(times):
        if time > before + 1:
            part = "tail" if time < (depth or 0) else "cycle"
            skipped = subject.quantity(time - before - 1, "state")
            frame.caveats.append(f"The dotted arrow in the {part} skips {skipped}.")
    if cut:
        frame.caveats.append("Long labels are cut short.")
    return frame
