"""The plane of two parameters, with a mark at each pair of values that synchronizes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gfgraph.plot.options import Page, Request
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.frame import Frame, Key
from gfgraph.plot.scene.shapes import Form, Ink, Marker, Scene, Stroke, label
from gfgraph.plot.scene.text import verbatim, width_of
from gfgraph.present.sweep_text import PLANE_VERDICTS, Summary, agents_vary, description, tupled

_MARKS: dict[str, tuple[Form, Ink, str]] = {
    "consensus": ("disc", Ink(fill=palette.SYNC, role="consensus"), "reaches consensus"),
    "synchronizes": (
        "diamond",
        Ink(palette.SYNC, 0.6, palette.SYNC_TINT, role="synchronizes"),
        "synchronizes without consensus",
    ),
    "disagreement": ("star", Ink(fill=palette.CYCLE, role="disagreement"), "the routes disagree"),
}
_LARGEST_SIDE, _LEAST_SIDE = 190.0, 60.0
_GAP, _AROUND = 8.0, 36.0
_LARGEST_MARK = 7.0


class Planes:
    """The sweeps of one network over several fields, to be drawn as one."""

    def __init__(self, results: Sequence[Summary]) -> None:
        self.results, scope = results, results[0].scope
        self.systems = sum(result.systems for result in results)
        by_field = f"All values of {tupled(scope.parameters)}, by field"
        self.description = by_field if len(results) > 1 else description(scope)


def plane_scene(planes: Planes, request: Request, room: complex | None) -> Scene:
    """A panel for each field. `room` is the size of an Axes to fill."""
    results, page, frame = planes.results, request.pages(room)[0], _frame(planes, request)
    margin = width_of("000", page.small) + page.text + 10
    across = max(1, min(len(results), int(page.width // (_LEAST_SIDE + margin))))
    side = min(_LARGEST_SIDE, page.width / across - margin - _GAP)
    if page.fixed_height:
        side = max(30, min(side, frame.inside(page).height - _AROUND))
    body = Scene()
    for place, result in enumerate(results):
        panel, (row, column) = _panel(result, side, page), divmod(place, across)
        if len(results) > 1:
            agents = f", *n* = {result.scope.agents}" if agents_vary(results) else ""
            heading = f"{result.scope.scalars}{agents}: {result.synchronizing:,}"
            panel.add(label(heading, complex(side / 2, -side - 7), page.text))
        body.place(panel, complex(column * (side + margin + _GAP), row * (side + _AROUND + _GAP)))
    return frame.around(body, page)


def _frame(planes: Planes, request: Request) -> Frame:
    results, title = planes.results, planes.description
    frame = Frame(
        verbatim(title if request.title is True else request.title or ""), legend=request.legend
    )
    present = {verdict for result in results for row in result.plane or () for verdict in set(row)}
    frame.keys += [
        Key((_mark(verdict, 0j, 5.0),), meaning)
        for verdict, (_, _, meaning) in _MARKS.items()
        if PLANE_VERDICTS.index(verdict) in present
    ]
    frame.caveats.append("Without a mark, the network does not synchronize.")
    if len(results) > 1:
        frame.caveats.append("Each heading gives the field and its number of solutions.")
    return frame


def _panel(result: Summary, side: float, page: Page) -> Scene:
    """The first parameter runs to the right of 0, and the second upward."""
    scene, q = Scene(), result.scope.scalars.order
    step = side / q

    def along(value: int) -> float:
        return (value + 0.5) * step

    ticks = axes.spaced_across(0, q - 1, step, page.small + 1)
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
    form, ink, _ = _MARKS[verdict]
    scale = 1 if form == "disc" else 1.15
    return Marker(form, at, complex(size, size) * scale, ink.scaled(min(1, size / 5)))
