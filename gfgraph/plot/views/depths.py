"""How many states lie at each depth, on a logarithmic scale."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, marks, palette
from gfgraph.plot.scene.frame import Key
from gfgraph.plot.scene.shapes import Box, Ink, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.variant import Variant

_ALL = Ink(fill=palette.grey(0.76), role="bar")
_AGREEING = Ink(fill=palette.SYNC, role="bar in S")


def variants(subject: Subject) -> Iterator[Variant]:
    yield Variant("the number of states at each depth", partial(_draw, subject))


def _draw(subject: Subject, page: Page) -> Scene:
    depths, agreeing = subject.known("depths"), subject.analysis.sync_set_depths or ()
    frame = subject.frame("states by depth")
    if agreeing:
        frame.keys = [Key((rectangle(-3j, 6 + 3j, _ALL),), "all states")]
        frame.keys.append(
            Key((rectangle(-3j, 6 + 3j, _AGREEING),), marks.in_sync_set(subject.sync_set_meaning))
        )
    height = (
        max(50, frame.inside(page).height - 34)
        if page.fixed_height
        else min(150, 0.46 * page.width)
    )
    decades = max(1, math.ceil(math.log10(max(depths))))
    y_of = axes.log_scale(decades, height)
    scene = Scene()
    ticks = axes.spaced(0, decades, y_of(0) - y_of(1), 14)
    width = page.width - width_of(axes.power_of_ten(ticks[-1]), page.small) - page.symbol - 14
    for tick in ticks:
        scene.add(Stroke((y_of(tick) * 1j, complex(width, y_of(tick))), palette.GUIDE))
        axes.tick_left(scene, axes.power_of_ten(tick), y_of(tick) * 1j, page.small)
    scene.add(label("states", complex(scene.box.left - 7, -height / 2), page.text, turned=True))
    step = min(60.0, (width - 4) / len(depths))

    def x_of(depth: int) -> float:
        return width / 2 + (depth - (len(depths) - 1) / 2) * step

    for counts, ink, share in ((depths, _ALL, 0.4), (agreeing, _AGREEING, 0.2)):
        half = max(0.5, step * share)
        for depth, count in enumerate(counts):
            if count:
                top = complex(x_of(depth) + half, y_of(math.log10(count)))
                scene.add(rectangle(x_of(depth) - half, top, ink))
    tops = [
        complex(x_of(depth), y_of(math.log10(count)) - 5.5) for depth, count in enumerate(depths)
    ]
    _add_counts(scene, subject, tops, step, page)
    scene.add(Stroke((-height * 1j, 0j, complex(width)), palette.AXIS))
    axes.ticks_below(
        scene, axes.spaced_across(0, len(depths) - 1, step, page.small), x_of, 0, page.small
    )
    scene.add(label("depth (steps to a cycle)", complex(width / 2, 18), page.text))
    return frame.around(scene, page)


def _add_counts(
    scene: Scene, subject: Subject, tops: list[complex], step: float, page: Page
) -> None:
    """Write each count over its bar, if all fit."""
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
