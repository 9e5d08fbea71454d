"""What a figure is made of, whatever its format.

Lengths are points at final size. A point in the plane is a complex number, with x to the right
and y downward. Shapes are painted in order, and labels over them.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Literal, NamedTuple

from gfgraph.plot.scene.fonts import Face, current_typeface
from gfgraph.plot.scene.text import Span, typeset

Align = Literal["left", "centre", "right"]
Form = Literal["disc", "rectangle", "pill", "diamond", "lozenge", "star"]

INK = "ink"
_SHARE_BEFORE_ANCHOR = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def meets(self, other: Box, gap: float = 0.0) -> bool:
        return (
            min(self.right, other.right) - max(self.left, other.left) > -gap
            and min(self.bottom, other.bottom) - max(self.top, other.top) > -gap
        )


def box_around(points: Iterable[complex], margin: float = 0.0) -> Box:
    points = list(points)
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return Box(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)


@dataclass(frozen=True)
class Ink:
    line: str | None = None
    width: float = 0.5
    fill: str | None = None
    dashes: tuple[float, ...] = ()
    role: str = ""
    """What it marks, in a few plain words: the name of a style in TikZ, and of a class in SVG."""

    def scaled(self, factor: float) -> Ink:
        if factor == 1:
            return self
        dashes = tuple(length * factor for length in self.dashes)
        return replace(self, width=self.width * factor, dashes=dashes)


@dataclass(frozen=True)
class Node:
    """What a marker stands for, in formats that know of graphs."""

    name: str
    text: str = ""
    remark: str = ""
    facts: tuple[tuple[str, int | bool], ...] = ()


@dataclass(frozen=True)
class Edge:
    """What a stroke stands for: an edge between the nodes of these names."""

    source: str
    target: str
    remark: str = ""


@dataclass(frozen=True)
class Marker:
    form: Form
    at: complex
    size: complex
    ink: Ink
    node: Node | None = None
    about: str | None = None
    """The name of a node that it adorns, and moves with."""

    @property
    def box(self) -> Box:
        reach = (self.size + (self.ink.width if self.ink.line else 0) * (1 + 1j)) / 2
        first, last = self.at - reach, self.at + reach
        return Box(first.real, first.imag, last.real, last.imag)

    @property
    def rounding(self) -> float:
        """The radius of a pill's corners."""
        return 0.32 * self.size.imag

    def corners(self) -> list[complex]:
        """The outline of a form with straight sides."""
        x, y = self.size.real / 2, self.size.imag / 2 * 1j
        if self.form == "star":
            offsets = [
                -y * (0.45 if k % 2 else 1) * cmath.rect(1, k * math.pi / 5) for k in range(10)
            ]
        elif self.form == "diamond":
            offsets = [-y, x, y, -x]
        elif self.form == "lozenge":
            flat = x - 0.28 * self.size.imag
            offsets = [-flat - y, flat - y, x, flat + y, -flat + y, -x]
        else:
            offsets = [-x - y, x - y, x + y, -x + y]
        return [self.at + offset for offset in offsets]

    def covers(self, point: complex, margin: float = 0.0) -> bool:
        x, y = abs((point - self.at).real), abs((point - self.at).imag)
        reach_x, reach_y = self.size.real / 2 + margin, self.size.imag / 2 + margin
        if self.form in ("disc", "star"):
            return math.hypot(x, y) <= reach_x
        if self.form == "diamond":
            return x + y <= reach_x + 0.4 * margin
        cut = 0.0 if self.form == "rectangle" else 0.22 * self.size.imag
        return x <= reach_x and y <= reach_y and x + y <= reach_x + reach_y - cut

    def moved(self, shift: complex, factor: float = 1) -> Marker:
        at, ink = self.at * factor + shift, self.ink.scaled(factor)
        return Marker(self.form, at, self.size * factor, ink, self.node, self.about)


@dataclass(frozen=True)
class Stroke:
    """A line through `points`, or if `curved` a chain of cubic Béziers with these controls."""

    points: tuple[complex, ...]
    ink: Ink
    curved: bool = False
    head: tuple[complex, ...] = ()
    """An arrowhead's corners, tip first."""
    edge: Edge | None = None
    about: Edge | None = None
    """An edge that it adorns, and moves with."""

    @property
    def box(self) -> Box:
        return box_around(
            (*(self.trace() if self.curved else self.points), *self.head), self.ink.width / 2
        )

    def trace(self) -> Iterator[complex]:
        """The corners of a line that is close to this one."""
        if not self.curved:
            yield from self.points
            return
        for start in range(0, len(self.points) - 1, 3):
            a, b, c, d = self.points[start : start + 4]
            for t in (step / 8 for step in range(9)):
                yield (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d

    def moved(self, shift: complex, factor: float = 1) -> Stroke:
        points = tuple(point * factor + shift for point in self.points)
        head = tuple(point * factor + shift for point in self.head)
        return Stroke(points, self.ink.scaled(factor), self.curved, head, self.edge, self.about)


@dataclass(frozen=True)
class Label:
    """One line of text, anchored on its baseline. A `turned` one reads upward."""

    spans: tuple[Span, ...]
    at: complex
    align: Align = "centre"
    colour: str = INK
    turned: bool = False
    about: Hashable = None
    """What the text tells of. With a node's name or an `Edge`, it moves with that."""

    @property
    def text(self) -> str:
        return "".join(("^" if span.rise > 0 else "") + span.text for span in self.spans)

    @property
    def width(self) -> float:
        return sum(span.width for span in self.spans)

    @property
    def lead(self) -> float:
        """How far before the anchor the text starts."""
        return self.width * _SHARE_BEFORE_ANCHOR[self.align]

    @property
    def middle(self) -> complex:
        """Near the middle of a level line of digits."""
        return self.at + self.width / 2 - self.lead - 0.35j * max(s.size for s in self.spans)

    @property
    def box(self) -> Box:
        top = max(span.rise + 0.72 * span.size for span in self.spans)
        bottom = min(
            span.rise - (0.03 if span.text.isdigit() else 0.22) * span.size for span in self.spans
        )
        corners = (complex(-self.lead, -top), complex(self.width - self.lead, -bottom))
        return box_around(self.at + corner * (-1j if self.turned else 1) for corner in corners)

    def moved(self, shift: complex, factor: float = 1) -> Label:
        spans = tuple(replace(s, size=s.size * factor, rise=s.rise * factor) for s in self.spans)
        return replace(self, spans=spans, at=self.at * factor + shift)


Shape = Marker | Stroke


def label(
    markup: str,
    at: complex,
    size: float,
    align: Align = "centre",
    *,
    face: Face = "roman",
    colour: str = INK,
    turned: bool = False,
    about: Hashable = None,
) -> Label:
    """A label whose digits have their middle on the line through `at`."""
    baseline = at + current_typeface().digit_height / 2 * size * (1 if turned else 1j)
    return Label(typeset(markup, size, face), baseline, align, colour, turned, about)


def rectangle(corner: complex, opposite: complex, ink: Ink) -> Marker:
    size = opposite - corner
    return Marker("rectangle", corner + size / 2, complex(abs(size.real), abs(size.imag)), ink)


@dataclass
class Scene:
    """Shapes and labels. Once framed, they lie between 0 and `size`."""

    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    size: complex = 0j
    caption: str = ""
    """The figure's words, for a format that places none."""

    def add(self, *items: Shape | Label) -> None:
        for item in items:
            if isinstance(item, Label):
                self.labels.append(item)
            else:
                self.shapes.append(item)

    def place(self, other: Scene, shift: complex = 0j, factor: float = 1) -> None:
        self.add(*(item.moved(shift, factor) for item in other.items()))

    def items(self) -> list[Shape | Label]:
        return [*self.shapes, *self.labels]

    @property
    def box(self) -> Box:
        lefts, tops, rights, bottoms = zip(*(item.box for item in self.items()), strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def scaled(self, factor: float) -> Scene:
        if factor == 1:
            return self
        scene = Scene(size=self.size * factor, caption=self.caption)
        scene.place(self, 0j, factor)
        return scene

    def padded(self, margin: float) -> Scene:
        if not margin:
            return self
        scene = Scene(size=self.size + 2 * margin * (1 + 1j), caption=self.caption)
        scene.place(self, margin * (1 + 1j))
        return scene

    def batches(self) -> Iterator[tuple[Ink, list[Shape]]]:
        """Runs of shapes that a writer may paint at once."""
        for ink, shapes in groupby(self.shapes, key=lambda shape: shape.ink):
            yield ink, list(shapes)
