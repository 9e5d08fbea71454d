"""A sweep's three distributions, as bars on one logarithmic scale."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from gfgraph.core.numbers.integers import pluralize
from gfgraph.plot.options import Page, Request
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.formulas import with_formulas
from gfgraph.plot.scene.frame import Frame
from gfgraph.plot.scene.log_bars import LogBarChart, LogScale
from gfgraph.plot.scene.shapes import Scene, Style, label
from gfgraph.plot.scene.text import verbatim, width_of
from gfgraph.plot.views.parameter_plane import ParameterPlanes, plane_scene
from gfgraph.present.sweep_text import SweepSummary, scope_text

_BAR = Style(fill=palette.SYNC, role="bar")
_GAP = 10.0
_WIDEST_STEP = 44.0
_BELOW_AXIS = 32.0
_SIDE_BY_SIDE_FROM = 330.0


class _Distribution(NamedTuple):
    """One distribution.

    `tick` gives the markup for a position, and `ticks_all` names every one.
    """

    caption: str
    counts: Mapping[int, int]
    """The number of networks at each position on the horizontal axis."""
    tick: Callable[[int], str] = str
    ticks_all: bool = False


def sweep_scene(result: Any, request: Request, axes_size: complex | None = None) -> Scene:
    """Return the figure of a sweep, with its title and legend.

    `result` is a `SweepSummary`, which gives bar charts, or if it ranges over two parameters a
    chart of the pairs that synchronize. `ParameterPlanes` gives one such chart for each field.
    `axes_size` is the size in points of an Axes to fill, as width + height * 1j, or None to use the
    width of `request`.
    """
    if isinstance(result, ParameterPlanes):
        return plane_scene(result, request, axes_size)
    if result.plane is not None:
        return plane_scene(ParameterPlanes([result]), request, axes_size)
    return _draw_distributions(result, request, axes_size)


def _draw_distributions(result: SweepSummary, request: Request, axes_size: complex | None) -> Scene:
    """Return bar charts of a sweep's synchronization times, dim W and periods, with their title.

    W is the set of states that stay synchronized. The three charts count networks on one
    logarithmic scale, side by side on a wide page and else stacked. `axes_size` is the size in
    points of an Axes to fill, as width + height * 1j, or None.
    """
    page, frame = request.pages(axes_size)[0], _frame(result, request)
    is_flat = page.fixed_height and page.height < page.width / 2
    beside = page.width >= _SIDE_BY_SIDE_FROM or is_flat
    margin = width_of("10^{10}", page.small) + page.symbol + 10
    whole = page.width - margin - 2
    widths = [(whole - 2 * _GAP) * share for share in (0.3, 0.25, 0.45)] if beside else [whole] * 3
    charts = [
        _Distribution("synchronization time", result.synchronization_times),
        _Distribution("*d* = dim *W*", result.d),
        _period_distribution(result.periods, widths[2], page),
    ]
    height = 100.0 if beside else 58.0
    if page.fixed_height:
        height = max(30, frame.inside(page).height / (1 if beside else 3) - _BELOW_AXIS - 6)
    scale = LogScale(result.systems, height, tick_gap=10)
    body, corner = Scene(), 0j
    for chart, width in zip(charts, widths, strict=True):
        body.place(_draw_chart(chart, width, scale, page, not corner.real), corner)
        corner += width + _GAP if beside else (height + _BELOW_AXIS + 6) * 1j
    return frame.around(body, page)


def _frame(result: SweepSummary, request: Request) -> Frame:
    """Return the title of a sweep's bar charts, and the sentences to go under them.

    These count the networks that synchronize and that reach consensus, and any whose period was not
    computed or on which enumeration and algebra disagree.
    """
    title = scope_text(result.scope) if request.title is True else request.title or ""
    frame = Frame(with_formulas(title) if request.math else verbatim(title))
    frame.caveats.append(
        f"Synchronizing: {result.synchronizing:,}. Reaching consensus: {result.consensus:,}. "
        "The period is the length of the longest cycle."
    )
    if result.disagreements:
        networks = pluralize(len(result.disagreements), "network")
        frame.caveats.append(f"Left out: {networks} on which the routes disagree.")
    if result.periods_not_computed:
        networks = pluralize(result.periods_not_computed, "network")
        frame.caveats.append(f"The period is not computed for {networks}.")
    return frame


def _period_distribution(periods: Mapping[int, int], width: float, page: Page) -> _Distribution:
    """Return the bars of a chart of `periods`, which maps each period, ascending, to its networks.

    The values are counts. If all periods are below a million and their numbers fit side by side in
    `width` points, bar k, from 0, is for the kth of them. Otherwise bar k counts the periods from
    2^k up to 2^(k + 1) − 1.
    """
    if max(periods, default=0) < 10**6:
        names = list(map(str, periods))
        if not names or len(names) * (width_of(names[-1], page.small) + 3.5) <= width:
            counts = dict(enumerate(periods.values()))
            return _Distribution("period", counts, names.__getitem__, True)
    octaves: Counter[int] = Counter()
    for period, count in periods.items():
        octaves[period.bit_length() - 1] += count
    return _Distribution("period, by octave", octaves, lambda k: f"2^{{{k}}}")


def _draw_chart(
    chart: _Distribution, width: float, scale: LogScale, page: Page, with_scale: bool
) -> Scene:
    """Return a scene of one bar chart of `chart.counts`, whose axes meet at the origin.

    It is `width` points wide and rises to negative y, as high as the logarithmic `scale` says. Its
    vertical axis has numbers only if `with_scale`. A distribution without counts shows "none".
    """
    first, last = min(chart.counts, default=0), max(chart.counts, default=0)
    bars = LogBarChart(scale, width, first, last, _WIDEST_STEP)
    scene = bars.background(page, "networks" if with_scale else None, 6)
    if chart.counts:
        _add_bars(scene, chart, bars, page)
    else:
        scene.add(label("none", complex(width / 2, 7), page.small))
    scene.add(bars.axis_lines(), label(chart.caption, complex(width / 2, 19), page.text))
    return scene


def _add_bars(scene: Scene, chart: _Distribution, bars: LogBarChart, page: Page) -> None:
    """Add to `scene` a bar for each of `chart.counts`, and the ticks of the horizontal axis.

    `bars` is the chart's geometry, and must span the keys of `chart.counts`, which must not be
    empty. The counts are written over the bars if the largest is narrower than the step between
    bars.
    """
    half = max(0.3, 0.4 * bars.step)
    named = width_of(f"{max(chart.counts.values()):,}", page.small) + 1 <= bars.step
    for place, count in chart.counts.items():
        scene.add(bars.bar(place, count, half, _BAR))
        if named:
            at, about = bars.top(place, count) - 5.5j, (chart.caption, chart.tick(place))
            text = label(f"{count:,}", at, page.small, about=about)
            scene.add(axes.backing(text), text)
    room = 1 if chart.ticks_all else width_of(chart.tick(bars.last), page.small) + 3.5
    ticks = axes.tick_values(bars.first, bars.last, bars.step, room)
    axes.ticks_below(scene, ticks, bars.x, 0, None)
    for place in ticks:
        at = complex(bars.x(place), axes.TICK + 2.5 + page.small / 2)
        scene.add(label(chart.tick(place), at, page.small))
