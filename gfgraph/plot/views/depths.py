"""The depths view: how many states lie at each depth, on a logarithmic scale."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, marks, palette
from gfgraph.plot.scene.log_bars import LogBarChart, LogScale, power_of_ten
from gfgraph.plot.scene.shapes import Box, Scene, Style, label
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.candidate import Candidate

_ALL = Style(fill=palette.grey(0.76), role="bar")
_AGREEING = Style(fill=palette.SYNC, role="bar in S")


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the one candidate for the depths view."""
    yield Candidate("the number of states at each depth", partial(_draw, subject))


def _draw(subject: Subject, page: Page) -> Scene:
    """Return the bar chart of the number of states at each depth, with its title and legend.

    Narrower bars count the synchronized states, if known. The scale of the counts is logarithmic.
    Raises `DoesNotFit` if the depths were not computed.
    """
    depths, agreeing = subject.require("depths"), subject.analysis.sync_set_depths or ()
    frame = subject.frame("states by depth")
    if agreeing:
        in_sync_set = marks.sync_set_caption(subject.sync_set_meaning)
        frame.keys.append(marks.swatch_key(_ALL, "all states"))
        frame.keys.append(marks.swatch_key(_AGREEING, in_sync_set))
    height = min(150, 0.46 * page.width)
    if page.fixed_height:
        height = max(50, frame.inside(page).height - 34)
    scale = LogScale(max(depths), height, tick_gap=14)
    width = page.width - width_of(power_of_ten(scale.ticks[-1]), page.small) - page.symbol - 14
    chart = LogBarChart(scale, width, 0, len(depths) - 1, widest_step=60.0)
    scene, step = chart.background(page, "states", 7, axes.Y_LABEL), chart.step
    for counts, style, share in ((depths, _ALL, 0.4), (agreeing, _AGREEING, 0.2)):
        half = max(0.5, step * share)
        scene.add(*(chart.bar(k, count, half, style) for k, count in enumerate(counts) if count))
    tops = [chart.top(depth, count) - 5.5j for depth, count in enumerate(depths)]
    _add_counts(scene, subject, tops, step, page)
    scene.add(chart.axis_lines())
    ticks = axes.horizontal_ticks(0, len(depths) - 1, step, page.small)
    axes.ticks_below(scene, ticks, chart.x, 0, page.small)
    at = complex(width / 2, 18)
    scene.add(label("depth (steps to a cycle)", at, page.text, about=axes.X_LABEL))
    scene.plot_areas.append(chart.plot_area())
    return frame.around(scene, page)


def _add_counts(
    scene: Scene, subject: Subject, tops: list[complex], step: float, page: Page
) -> None:
    """Add to the scene the number of states at each depth over its bar, if all these numbers fit.

    `tops[k]` is the centre of the number for depth k, 5.5 points above its bar, as a complex number
    x + y * 1j with y downward and the chart's axes meeting at 0. `step` is the distance between the
    bars' centres in points. Nothing is added if it is below 8, or if a number would touch another,
    a bar or the chart's edge.
    """
    if step < 8:
        return
    depths = subject.analysis.depths or ()
    counts = [
        label(subject.numeral(count), tops[depth], page.small, about=("states", depth))
        for depth, count in enumerate(depths)
    ]
    bars = [Box(top.real - 0.4 * step, top.imag + 5.5, top.real + 0.4 * step, 0) for top in tops]
    boxes = [count.box for count in counts]
    within = boxes[0].left > 1 and boxes[-1].right < tops[-1].real + step / 2 + 3
    if within and not any(
        a.meets(b, 1) for a, b in [*combinations(boxes, 2), *product(boxes, bars)]
    ):
        scene.add(*map(axes.backing, counts), *counts)
