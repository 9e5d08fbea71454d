"""A sweep's three distributions, as bars on one logarithmic scale."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from gfgraph.core.numbers.integers import counted
from gfgraph.plot.options import Page, Request
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.formulas import with_formulas
from gfgraph.plot.scene.frame import Frame
from gfgraph.plot.scene.shapes import Ink, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import verbatim, width_of
from gfgraph.plot.views.plane import Planes, plane_scene
from gfgraph.present.sweep_text import Summary, description

_BAR = Ink(fill=palette.SYNC, role="bar")
_GAP = 10.0
_WIDEST_STEP = 44.0
_BELOW_AXIS = 32.0
_SIDE_BY_SIDE_FROM = 330.0


class _Chart(NamedTuple):
    caption: str
    counts: Mapping[int, int]
    """Place on the axis -> networks."""
    tick: Callable[[int], str] = str
    ticks_all: bool = False


def sweep_scene(result: Any, request: Request, room: complex | None = None) -> Scene:
    """Two parameters get their plane instead. `room` is the size of an Axes to fill."""
    if isinstance(result, Planes):
        return plane_scene(result, request, room)
    if result.plane is not None:
        return plane_scene(Planes([result]), request, room)
    return _distributions(result, request, room)


def _distributions(result: Summary, request: Request, room: complex | None) -> Scene:
    page, frame = request.pages(room)[0], _frame(result, request)
    beside = page.width >= _SIDE_BY_SIDE_FROM or (
        page.fixed_height and page.height < page.width / 2
    )
    margin = width_of("10^{10}", page.small) + page.symbol + 10
    whole = page.width - margin - 2
    widths = [(whole - 2 * _GAP) * share for share in (0.3, 0.25, 0.45)] if beside else [whole] * 3
    charts = [
        _Chart("synchronization time", result.synchronization_times),
        _Chart("*d* = dim *W*", result.d),
        _period_chart(result.periods, widths[2], page),
    ]
    height = 100.0 if beside else 58.0
    if page.fixed_height:
        height = max(30, frame.inside(page).height / (1 if beside else 3) - _BELOW_AXIS - 6)
    decades = max(1, math.ceil(math.log10(result.systems)))
    body, corner = Scene(), 0j
    for chart, width in zip(charts, widths, strict=True):
        body.place(_panel(chart, complex(width, height), decades, page, not corner.real), corner)
        corner += width + _GAP if beside else (height + _BELOW_AXIS + 6) * 1j
    return frame.around(body, page)


def _frame(result: Summary, request: Request) -> Frame:
    title = description(result.scope) if request.title is True else request.title or ""
    frame = Frame(with_formulas(title) if request.math else verbatim(title))
    frame.caveats.append(
        f"Synchronizing: {result.synchronizing:,}. Reaching consensus: {result.consensus:,}. "
        "The period is the length of the longest cycle."
    )
    if result.disagreements:
        networks = counted(len(result.disagreements), "network")
        frame.caveats.append(f"Left out: {networks} on which the routes disagree.")
    if result.periods_not_computed:
        networks = counted(result.periods_not_computed, "network")
        frame.caveats.append(f"The period is not computed for {networks}.")
    return frame


def _period_chart(periods: Mapping[int, int], width: float, page: Page) -> _Chart:
    """A bar for each period if all can be named, else one for each octave."""
    if max(periods, default=0) < 10**6:
        names = list(map(str, periods))
        if not names or len(names) * (width_of(names[-1], page.small) + 3.5) <= width:
            return _Chart("period", dict(enumerate(periods.values())), names.__getitem__, True)
    octaves: Counter[int] = Counter()
    for period, count in periods.items():
        octaves[period.bit_length() - 1] += count
    return _Chart("period, by octave", octaves, lambda k: f"2^{{{k}}}")


def _panel(chart: _Chart, size: complex, decades: int, page: Page, with_scale: bool) -> Scene:
    """A chart whose axes meet at 0."""
    scene, width, height = Scene(), size.real, size.imag
    y_of = axes.log_scale(decades, height)
    for tick in axes.spaced(0, decades, y_of(0) - y_of(1), 10):
        scene.add(Stroke((y_of(tick) * 1j, complex(width, y_of(tick))), palette.GUIDE))
        if with_scale:
            axes.tick_left(scene, axes.power_of_ten(tick), y_of(tick) * 1j, page.small)
    if with_scale:
        scene.add(
            label("networks", complex(scene.box.left - 6, -height / 2), page.text, turned=True)
        )
    if chart.counts:
        _add_bars(scene, chart, width, y_of, page)
    else:
        scene.add(label("none", complex(width / 2, 7), page.small))
    scene.add(Stroke((-height * 1j, 0j, complex(width)), palette.AXIS))
    scene.add(label(chart.caption, complex(width / 2, 19), page.text))
    return scene


def _add_bars(
    scene: Scene, chart: _Chart, width: float, y_of: Callable[[float], float], page: Page
) -> None:
    first, last = min(chart.counts), max(chart.counts)
    step = min(_WIDEST_STEP, (width - 4) / (last - first + 1))

    def x_of(place: int) -> float:
        return width / 2 + (place - (first + last) / 2) * step

    half = max(0.3, 0.4 * step)
    named = width_of(f"{max(chart.counts.values()):,}", page.small) + 1 <= step
    for place, count in chart.counts.items():
        top = complex(x_of(place), y_of(math.log10(count)))
        scene.add(rectangle(top.real - half, top + half, _BAR))
        if named:
            text = label(
                f"{count:,}", top - 5.5j, page.small, about=(chart.caption, chart.tick(place))
            )
            scene.add(axes.backing(text), text)
    room = 1 if chart.ticks_all else width_of(chart.tick(last), page.small) + 3.5
    ticks = axes.spaced(first, last, step, room)
    axes.ticks_below(scene, ticks, x_of, 0, None)
    for place in ticks:
        at = complex(x_of(place), axes.TICK + 2.5 + page.small / 2)
        scene.add(label(chart.tick(place), at, page.small))
