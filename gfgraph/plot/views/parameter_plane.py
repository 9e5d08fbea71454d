"""The plane of two parameters, with a mark at each pair of values that synchronizes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gfgraph.plot.options import Page, Request
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.formulas import with_formulas
from gfgraph.plot.scene.frame import Frame, LegendKey
from gfgraph.plot.scene.shapes import Form, Marker, Scene, Stroke, Style, label
from gfgraph.plot.scene.text import verbatim, width_of
from gfgraph.present.sweep_text import (
    PLANE_VERDICTS,
    SweepSummary,
    agents_vary,
    format_tuple,
    scope_text,
)

_MARKS: dict[str, tuple[Form, Style, str]] = {
    "consensus": ("disc", Style(fill=palette.SYNC, role="consensus"), "reaches consensus"),
    "synchronizes": (
        "diamond",
        Style(palette.SYNC, 0.6, palette.SYNC_TINT, role="synchronizes"),
        "synchronizes without consensus",
    ),
    "disagreement": ("star", Style(fill=palette.CYCLE, role="disagreement"), "the routes disagree"),
}
_LARGEST_SIDE, _LEAST_SIDE = 190.0, 60.0
_GAP, _AROUND = 8.0, 36.0
_LARGEST_MARK = 7.0


class ParameterPlanes:
    """The sweeps of one network's two parameters over several fields, to be drawn as one figure."""

    def __init__(self, results: Sequence[SweepSummary]) -> None:
        self.results, scope = results, results[0].scope
        self.systems = sum(result.systems for result in results)
        by_field = f"All values of {format_tuple(scope.parameters)}, by field"
        self.description = by_field if len(results) > 1 else scope_text(scope)


def plane_scene(planes: ParameterPlanes, request: Request, axes_size: complex | None) -> Scene:
    """Return the figure of a sweep over two parameters, with a square panel for each field.

    A mark shows each pair of values at which the network synchronizes. The panels are at most 190
    points wide, in as many rows as they need, between a title and a legend. `axes_size` is the size
    in points of an Axes to fill, as width + height * 1j, or None to use the width of `request`.
    """
    results, page, frame = planes.results, request.pages(axes_size)[0], _frame(planes, request)
    margin = width_of("000", page.small) + page.text + 10
    across = max(1, min(len(results), int(page.width // (_LEAST_SIDE + margin))))
    side = min(_LARGEST_SIDE, page.width / across - margin - _GAP)
    if page.fixed_height:
        side = max(30, min(side, frame.inside(page).height - _AROUND))
    body = Scene()
    for place, result in enumerate(results):
        panel, (row, column) = _draw_plane(result, side, page), divmod(place, across)
        if len(results) > 1:
            agents = f", *n* = {result.scope.agents}" if agents_vary(results) else ""
            heading = f"{result.scope.scalars}{agents}: {result.synchronizing:,}"
            panel.add(label(heading, complex(side / 2, -side - 7), page.text))
        body.place(panel, complex(column * (side + margin + _GAP), row * (side + _AROUND + _GAP)))
    return frame.around(body, page)


def _frame(planes: ParameterPlanes, request: Request) -> Frame:
    """Return the title and legend for the figure of a sweep over two parameters.

    The legend has a key for each kind of mark that occurs: for consensus, for synchronization
    without it, and for a case on which enumeration and algebra disagree.
    """
    results, title = planes.results, planes.description
    title = title if request.title is True else request.title or ""
    frame = Frame(with_formulas(title) if request.math else verbatim(title), legend=request.legend)
    present = {verdict for result in results for row in result.plane or () for verdict in set(row)}
    for verdict, (_, _, meaning) in _MARKS.items():
        if PLANE_VERDICTS.index(verdict) in present:
            frame.keys.append(LegendKey((_mark(verdict, 0j, 5.0),), meaning))
    frame.caveats.append("Without a mark, the network does not synchronize.")
    if len(results) > 1:
        frame.caveats.append("Each heading gives the field and its number of solutions.")
    return frame


def _draw_plane(result: SweepSummary, side: float, page: Page) -> Scene:
    """Return a square chart with a mark at each pair of parameter values that synchronizes.

    `result` must be a sweep over two parameters, which has a `plane`. The first runs to the right,
    and the second upward. The square is `side` points wide, with its lower left corner at the
    origin; since y runs downward, it lies at negative y.
    """
    scene, q = Scene(), result.scope.scalars.order
    step = side / q

    def along(value: int) -> float:
        return (value + 0.5) * step

    ticks = axes.horizontal_ticks(0, q - 1, step, page.small + 1)
    for value in range(q) if step >= 4 else ticks:
        scene.add(Stroke((complex(along(value)), complex(along(value), -side)), palette.GUIDE))
        scene.add(Stroke((-along(value) * 1j, complex(side, -along(value))), palette.GUIDE))
    scene.add(Stroke((0j, complex(side), side - side * 1j, -side * 1j, 0j), palette.AXIS))
    axes.ticks_below(scene, ticks, along, 0, page.small)
    for value in ticks:
        axes.tick_left(scene, str(value), -along(value) * 1j, page.small)
    first, second = (f"*{verbatim(name, 24)}*" for name in result.scope.parameters)
    scene.add(label(second, complex(scene.box.left - 6, -side / 2), page.text, turned=True))
    scene.add(label(first, complex(side / 2, page.small + 11), page.text))
    verdicts = np.frombuffer(b"".join(result.plane or ()), np.uint8).reshape(q, q)
    # Few solutions in a large field get marks larger than their cells, to be seen at all.
    size = min(_LARGEST_MARK, max(0.75 * step, 3.0 if result.synchronizing <= 2 * q else 0))
    for a, b in np.argwhere(verdicts).tolist():
        scene.add(_mark(PLANE_VERDICTS[verdicts[a, b]], complex(along(a), -along(b)), size))
    return scene


def _mark(verdict: str, at: complex, size: float) -> Marker:
    """Return the marker, about `size` points across, for one verdict in a sweep's chart.

    "consensus" gives a disc, "synchronizes" a diamond, and "disagreement" (between enumeration and
    algebra) a star. Its centre `at` is a complex number x + y * 1j, in points, with y downward.
    """
    form, style, _ = _MARKS[verdict]
    scale = 1 if form == "disc" else 1.15
    return Marker(form, at, complex(size, size) * scale, style.scaled(min(1, size / 5)))
