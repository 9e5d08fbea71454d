"""A bar chart of counts on a logarithmic scale, for the depths view and the chart of a sweep."""

from __future__ import annotations

import math

from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.shapes import Marker, PlotArea, Scene, Stroke, Style, label, rectangle


def power_of_ten(exponent: int) -> str:
    """Return markup for the tick at 10^exponent: `1`, `10`, `10^{2}` and so on."""
    return str(10**exponent) if exponent < 2 else f"10^{{{exponent}}}"


class LogScale:
    """A vertical axis for counts from 1 to `largest`, which rises `height` points from y = 0.

    `ticks` holds the exponents of ten to mark, which lie at least `tick_gap` points apart.
    """

    def __init__(self, largest: int, height: float, tick_gap: float) -> None:
        self.height, self.decades = height, max(1, math.ceil(math.log10(largest)))
        self.ticks = axes.tick_values(0, self.decades, self.y(0) - self.y(1), tick_gap)

    def y(self, exponent: float) -> float:
        """Return the y of the count 10^exponent, which is negative since y runs downward."""
        floor = max(0.35, 0.06 * self.decades)  # a count of 1 needs a bar too
        return -self.height * (exponent + floor) / (self.decades + floor)


class LogBarChart:
    """A chart `width` points wide whose axes meet at 0, with bars at positions `first` to `last`.

    Neighbouring positions are `step` points apart, which is at most `widest_step`.
    """

    def __init__(
        self, scale: LogScale, width: float, first: int, last: int, widest_step: float
    ) -> None:
        self.scale, self.width, self.first, self.last = scale, width, first, last
        self.step = min(widest_step, (width - 4) / (last - first + 1))

    def x(self, position: int) -> float:
        """Return the x of the middle of the bar at this position."""
        return self.width / 2 + (position - (self.first + self.last) / 2) * self.step

    def top(self, position: int, count: int) -> complex:
        """Return the middle of the top of the bar for a positive count."""
        return complex(self.x(position), self.scale.y(math.log10(count)))

    def bar(self, position: int, count: int, half_width: float, style: Style) -> Marker:
        """Return the bar for a positive count."""
        top = self.top(position, count)
        return rectangle(top.real - half_width, top + half_width, style)

    def plot_area(self) -> PlotArea:
        """Return the area in which x is a bar's position, and y a count."""
        scale = self.scale
        origin, unit = complex(self.x(0), scale.y(0)), complex(self.step, scale.y(1) - scale.y(0))
        return PlotArea(-scale.height * 1j, complex(self.width), origin, unit, logarithmic=True)

    def axis_lines(self) -> Stroke:
        """Return both axes, as one line."""
        return Stroke((-self.scale.height * 1j, 0j, complex(self.width)), palette.AXIS)

    def background(
        self, page: Page, title: str | None, title_gap: float, about: str | None = None
    ) -> Scene:
        """Return a new scene with a horizontal guide line at each marked power of ten.

        The chart's axes meet at 0. `title` is the markup that names the vertical axis, and is set
        `title_gap` points left of its numbered ticks, in the fonts of `page`. If it is None, only
        the lines are drawn. `about` becomes the `about` of the title's label, such as "y label".
        """
        scene = Scene()
        for exponent in self.scale.ticks:
            y = self.scale.y(exponent)
            scene.add(Stroke((y * 1j, complex(self.width, y)), palette.GUIDE))
            if title:
                axes.tick_left(scene, power_of_ten(exponent), y * 1j, page.small)
        if title:
            at = complex(scene.box.left - title_gap, -self.scale.height / 2)
            scene.add(label(title, at, page.text, turned=True, about=about))
        return scene
