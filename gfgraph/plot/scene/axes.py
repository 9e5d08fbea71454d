"""Ticks, for the views that are charts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count

from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Label, Marker, Scene, Stroke, label, rectangle
from gfgraph.plot.scene.text import width_of

TICK = 2.2


def round_steps() -> Iterator[int]:
    return (digit * 10**exponent for exponent in count() for digit in (1, 2, 5))


def spaced(first: int, last: int, unit: float, room: float) -> list[int]:
    """Round numbers from `first` to `last` that lie `room` apart when 1 measures `unit`."""
    step = next(step for step in round_steps() if step * unit >= room or step > last)
    ticks = list(range(-(-first // step) * step, last + 1, step))
    return [first, *ticks] if not ticks or (ticks[0] - first) * unit >= room else ticks


def spaced_across(first: int, last: int, unit: float, size: float) -> list[int]:
    """`spaced`, for numbers that are written side by side."""
    return spaced(first, last, unit, width_of(str(last), size) + 3.5)


def ticks_below(
    scene: Scene, values: Sequence[int], x_of: Callable[[int], float], y: float, size: float | None
) -> None:
    """Ticks that hang from the line at `y`; without a `size` they have no numbers."""
    for value in values:
        at = complex(x_of(value), y)
        scene.add(Stroke((at, at + TICK * 1j), palette.AXIS))
        if size:
            scene.add(label(str(value), at + (TICK + 1.5 + size / 2) * 1j, size))


def tick_left(scene: Scene, markup: str, at: complex, size: float) -> None:
    scene.add(Stroke((at, at - TICK), palette.AXIS), label(markup, at - TICK - 1.5, size, "right"))


def backing(text: Label) -> Marker:
    """The ground behind a label, to keep the guide lines out of it."""
    left, top, right, bottom = text.box
    return rectangle(complex(left, top), complex(right, bottom), palette.BACKING)
