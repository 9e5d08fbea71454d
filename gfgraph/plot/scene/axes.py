"""Ticks and their numbers, for the views that are charts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Label, Marker, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import width_of

TICK = 2.2
X_LABEL, Y_LABEL = "x label", "y label"
"""The `about` of the labels that name a chart's axes, which an author may replace."""


def round_steps() -> Iterator[int]:
    """Yield 1, 2, 5, 10, 20, 50 and so on without end."""
    return (digit * 10**exponent for exponent in count() for digit in (1, 2, 5))


def tick_values(first: int, last: int, unit: float, gap: float) -> list[int]:
    """Return ascending round integers for an axis' ticks, between `first` and `last` inclusive.

    `unit` is the distance in points between consecutive integers, and 0 <= `first` <= `last`. The
    ticks are the multiples of the least step, out of 1, 2, 5, 10, 20 and so on, that keeps them
    `gap` points apart. `first` is put before them if there is room for it, or if there are none.
    """
    step = next(step for step in round_steps() if step * unit >= gap or step > last)
    ticks = list(range(-(-first // step) * step, last + 1, step))
    return [first, *ticks] if not ticks or (ticks[0] - first) * unit >= gap else ticks


def horizontal_ticks(first: int, last: int, unit: float, size: float) -> list[int]:
    """Return `tick_values` far enough apart to set numbers side by side in this font size."""
    return tick_values(first, last, unit, width_of(str(last), size) + 3.5)


def ticks_below(
    scene: Scene, values: Sequence[int], x_of: Callable[[int], float], y: float, size: float | None
) -> None:
    """Add a tick for each value, hanging from the horizontal line at `y`, at x = `x_of(value)`.

    `size` is the font size of their numbers, or None for ticks without numbers.
    """
    for value in values:
        at = complex(x_of(value), y)
        scene.add(Stroke((at, at + TICK * 1j), palette.AXIS))
        if size:
            scene.add(label(str(value), at + (TICK + 1.5 + size / 2) * 1j, size))


def tick_left(scene: Scene, markup: str, at: complex, size: float) -> None:
    """Add a tick that points left from `at`, with the markup beside it in this font size."""
    scene.add(Stroke((at, at - TICK), palette.AXIS), label(markup, at - TICK - 1.5, size, "right"))


def backing(text: Label) -> Marker:
    """Return a rectangle in the background colour to go behind a label and hide the guide lines."""
    left, top, right, bottom = text.box
    return rectangle(complex(left, top), complex(right, bottom), palette.BACKING)
