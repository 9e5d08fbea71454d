"""The shapes and labels that a figure is made of, whatever its format.

Lengths are points at final size. A point in the plane is a complex number x + yj, with x to the
right and y downward, and a size is width + height * 1j. Shapes are painted in order, and labels
over them.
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
Head = Literal["normal", "tee", "diamond"]
"""The end of an edge, by Graphviz's names: an arrow, a bar or a diamond."""

INK = "ink"
_SHARE_BEFORE_ANCHOR = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Box(NamedTuple):
    """An upright bounding box, in which `top` is less than `bottom`."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        """The distance from the left side to the right."""
        return self.right - self.left

    @property
    def height(self) -> float:
        """The distance from the top to the bottom."""
        return self.bottom - self.top

    def meets(self, other: Box, gap: float = 0.0) -> bool:
        """Return whether the two boxes overlap, or come closer than `gap`."""
        overlap_x = min(self.right, other.right) - max(self.left, other.left)
        return overlap_x > -gap and min(self.bottom, other.bottom) - max(self.top, other.top) > -gap


def box_around(points: Iterable[complex], margin: float = 0.0) -> Box:
    """Return the bounding box of the points x + yj, widened by `margin` on each side."""
    points = list(points)
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return Box(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)


@dataclass(frozen=True)
class Style:
    """How a shape is painted: its outline's colour, width and dashes, and its fill.

    Colours are names of `palette`, and None leaves that part unpainted.
    """

    line: str | None = None
    width: float = 0.5
    fill: str | None = None
    dashes: tuple[float, ...] = ()
    role: str = ""
    """What it marks, in a few plain words, which name a style in TikZ and a class in SVG."""

    def scaled(self, factor: float) -> Style:
        """Return the style with its line width and its dashes multiplied by `factor`."""
        if factor == 1:
            return self
        dashes = tuple(length * factor for length in self.dashes)
        return replace(self, width=self.width * factor, dashes=dashes)


@dataclass(frozen=True)
class Node:
    """The node of a graph that a marker stands for, in DOT, SVG and TikZ.

    `text` is its label, `remark` a note beside it, and `facts` its attributes, such as `("depth",
    2)`.
    """

    name: str
    text: str = ""
    remark: str = ""
    facts: tuple[tuple[str, int | bool], ...] = ()


@dataclass(frozen=True)
class Edge:
    """The edge that a stroke stands for, between the nodes of these names, with its label."""

    source: str
    target: str
    remark: str = ""
    head: Head = "normal"


@dataclass(frozen=True)
class Marker:
    """A closed shape, centred on `at`, whose `size` is width + height * 1j."""

    form: Form
    at: complex
    size: complex
    style: Style
    node: Node | None = None
    about: str | None = None
    """The name of a node that it decorates, and moves with when the figure is edited."""

    @property
    def box(self) -> Box:
        """The bounding box, including the width of the outline."""
        reach = (self.size + (self.style.width if self.style.line else 0) * (1 + 1j)) / 2
        first, last = self.at - reach, self.at + reach
        return Box(first.real, first.imag, last.real, last.imag)

    @property
    def rounding(self) -> float:
        """The radius of a pill's corners."""
        return 0.32 * self.size.imag

    def corners(self) -> list[complex]:
        """Return the corners of the outline; for a disc or a pill, those of its bounding box.

        They are positions x + yj in points, in clockwise order.
        """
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
        """Return whether the point lies on the marker, or within about `margin` points of it.

        `point` is a position x + yj. A star counts as a disc, and a pill or a lozenge as a
        rectangle with its corners cut off.
        """
        x, y = abs((point - self.at).real), abs((point - self.at).imag)
        reach_x, reach_y = self.size.real / 2 + margin, self.size.imag / 2 + margin
        if self.form in ("disc", "star"):
            return math.hypot(x, y) <= reach_x
        if self.form == "diamond":
            return x + y <= reach_x + 0.4 * margin
        cut = 0.0 if self.form == "rectangle" else 0.22 * self.size.imag
        return x <= reach_x and y <= reach_y and x + y <= reach_x + reach_y - cut

    def moved(self, shift: complex, factor: float = 1) -> Marker:
        """Return a copy that is scaled by `factor` about the point 0, and then shifted.

        `shift` is a vector x + yj, in points. The outline's width is scaled too.
        """
        at, style = self.at * factor + shift, self.style.scaled(factor)
        return Marker(self.form, at, self.size * factor, style, self.node, self.about)


@dataclass(frozen=True)
class Stroke:
    """A line through `points`, or if `curved` a chain of cubic Béziers with these controls."""

    points: tuple[complex, ...]
    style: Style
    curved: bool = False
    head: tuple[complex, ...] = ()
    """The corners of its arrowhead, tip first; empty if it has none."""
    edge: Edge | None = None
    about: Edge | None = None
    """An edge that it decorates, and moves with when the figure is edited."""

    @property
    def box(self) -> Box:
        """The bounding box, including the arrowhead and the width of the line."""
        return box_around((*self.trace(), *self.head), self.style.width / 2)

    def trace(self) -> Iterator[complex]:
        """Yield the corners of a polyline that follows the stroke closely, without its head.

        They are positions x + yj, in points. Each Bézier gives nine, so the joints come twice.
        """
        if not self.curved:
            yield from self.points
            return
        for start in range(0, len(self.points) - 1, 3):
            a, b, c, d = self.points[start : start + 4]
            for t in (step / 8 for step in range(9)):
                yield (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d

    def moved(self, shift: complex, factor: float = 1) -> Stroke:
        """Return a copy that is scaled by `factor` about the point 0, and then shifted.

        `shift` is a vector x + yj, in points. The line's width is scaled too.
        """
        points = tuple(point * factor + shift for point in self.points)
        head = tuple(point * factor + shift for point in self.head)
        return Stroke(points, self.style.scaled(factor), self.curved, head, self.edge, self.about)


@dataclass(frozen=True)
class Label:
    """One line of text, anchored at `at` on its baseline, which reads upward if `turned`."""

    spans: tuple[Span, ...]
    at: complex
    align: Align = "centre"
    colour: str = INK
    turned: bool = False
    about: Hashable = None
    """What the text describes.

    Given a node's name or an `Edge`, it moves with that.
    """

    @property
    def text(self) -> str:
        """The plain text, with `^` before a superscript."""
        return "".join(("^" if span.rise > 0 else "") + span.text for span in self.spans)

    @property
    def width(self) -> float:
        """The length of the text in points."""
        return sum(span.width for span in self.spans)

    @property
    def lead(self) -> float:
        """The distance from the start of the text to its anchor."""
        return self.width * _SHARE_BEFORE_ANCHOR[self.align]

    @property
    def middle(self) -> complex:
        """The approximate centre of the text, if it is horizontal and made of digits."""
        return self.at + self.width / 2 - self.lead - 0.35j * max(s.size for s in self.spans)

    @property
    def box(self) -> Box:
        """The upright box about the text, in points with y downward; its height is an estimate."""
        top = max(span.rise + 0.72 * span.size for span in self.spans)
        bottom = min(s.rise - (0.03 if s.text.isdigit() else 0.22) * s.size for s in self.spans)
        corners = (complex(-self.lead, -top), complex(self.width - self.lead, -bottom))
        return box_around(self.at + corner * (-1j if self.turned else 1) for corner in corners)

    def moved(self, shift: complex, factor: float = 1) -> Label:
        """Return a copy that is scaled by `factor` about the point 0, and then shifted.

        `shift` is a vector x + yj, in points. The font size is scaled too.
        """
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
    """Return a one-line label of font `size`, aligned on `at` and centred on it vertically.

    `at` is a position x + yj in points, with y downward. `markup` has `*x*` for italics and
    `^{...}` and `_{...}` for scripts, and `colour` is a name of `palette`. A `turned` label reads
    upward. `about` says what the text describes, such as a node's name or an `Edge`.
    """
    baseline = at + current_typeface().digit_height / 2 * size * (1 if turned else 1j)
    return Label(typeset(markup, size, face), baseline, align, colour, turned, about)


def rectangle(corner: complex, opposite: complex, style: Style) -> Marker:
    """Return the upright rectangle with these two opposite corners."""
    size = opposite - corner
    return Marker("rectangle", corner + size / 2, complex(abs(size.real), abs(size.imag)), style)


@dataclass(frozen=True)
class PlotArea:
    """The rectangle in which a chart plots its data, from its top left to its bottom right corner.

    The data (x, y) lie at `origin` + x * `unit.real` + y * `unit.imag` * 1j. If `logarithmic`, that
    y is the exponent of ten.
    """

    corner: complex
    opposite: complex
    origin: complex
    unit: complex
    logarithmic: bool = False

    def moved(self, shift: complex, factor: float = 1) -> PlotArea:
        """Return a copy that is scaled by `factor` about the point 0, and then shifted.

        `shift` is a vector x + yj, in points.
        """
        corner, opposite, origin = (
            point * factor + shift for point in (self.corner, self.opposite, self.origin)
        )
        return PlotArea(corner, opposite, origin, self.unit * factor, self.logarithmic)


@dataclass
class Scene:
    """A drawing, as shapes and labels.

    Once it is framed, they lie between 0 and `size`.
    """

    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    size: complex = 0j
    caption: str = ""
    """The figure's words as plain text, for DOT, which places no labels of its own."""
    plot_areas: list[PlotArea] = field(default_factory=list)
    """The panels of a chart, from the top; none in other figures."""

    def add(self, *items: Shape | Label) -> None:
        """Append shapes and labels. Later ones are painted on top, and labels over shapes."""
        for item in items:
            if isinstance(item, Label):
                self.labels.append(item)
            else:
                self.shapes.append(item)

    def place(self, other: Scene, shift: complex = 0j, factor: float = 1) -> None:
        """Add all of another scene, scaled by `factor` about the point 0 and then shifted.

        `shift` is a vector x + yj, in points. This scene keeps its size and its caption.
        """
        self.add(*(item.moved(shift, factor) for item in other.items()))
        self.plot_areas += [area.moved(shift, factor) for area in other.plot_areas]

    def items(self) -> list[Shape | Label]:
        """Return the shapes and then the labels."""
        return [*self.shapes, *self.labels]

    @property
    def box(self) -> Box:
        """The bounding box of everything in the scene, which must not be empty."""
        lefts, tops, rights, bottoms = zip(*(item.box for item in self.items()), strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def scaled(self, factor: float) -> Scene:
        """Return the scene enlarged by `factor` about the point 0, or itself if that is 1."""
        if factor == 1:
            return self
        scene = Scene(size=self.size * factor, caption=self.caption)
        scene.place(self, 0j, factor)
        return scene

    def padded(self, margin: float) -> Scene:
        """Return a copy with a border of `margin` points, or the scene itself if that is 0.

        The contents move right and down by `margin`, and `size` grows by twice that each way.
        """
        if not margin:
            return self
        scene = Scene(size=self.size + 2 * margin * (1 + 1j), caption=self.caption)
        scene.place(self, margin * (1 + 1j))
        return scene

    def batches(self) -> Iterator[tuple[Style, list[Shape]]]:
        """Yield each run of consecutive shapes of one style, which a writer may paint at once."""
        for style, shapes in groupby(self.shapes, key=lambda shape: shape.style):
            yield style, list(shapes)
