"""Paint a chart on a Matplotlib Axes that has its data coordinates, for an author to add to."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import Bbox, BboxTransformFrom, BboxTransformTo

from gfgraph.plot.scene.axes import X_LABEL, Y_LABEL
from gfgraph.plot.scene.shapes import PlotArea, Scene
from gfgraph.plot.theme import Theme
from gfgraph.plot.writers.canvas import add_artists

_LARGEST_EXPONENT = 300


@dataclass
class _PlotLocator:
    """Matplotlib's locator for an Axes that takes only the part `share` of its space."""

    ax: Axes
    share: Bbox
    previous: Any
    """The locator that the Axes had, as an inset does, or None if the layout places it."""

    def __call__(self, ax: Any, renderer: Any) -> Bbox:
        space = self.previous(ax, renderer) if self.previous else ax.get_position(original=True)
        return self.share.transformed(BboxTransformTo(space))

    def get_subplotspec(self) -> Any:
        """Return the Axes' place in its grid, which `tight_layout` asks a locator for."""
        return self.ax.get_subplotspec()


def restore_space(ax: Axes) -> None:
    """Give an Axes that has held a chart its whole space again."""
    if isinstance(locator := ax.get_axes_locator(), _PlotLocator):
        ax.set(axes_locator=locator.previous, box_aspect=None)
        ax.apply_aspect(locator.previous and locator.previous(ax, None))


def paint_chart(
    scene: Scene, theme: Theme, ax: Axes, axes_size: complex, ground: Artist | None
) -> None:
    """Paint a chart at the top centre of the space of `ax`, and shrink `ax` to where its data lie.

    `scene.plot_areas` holds the rectangle in which each panel shows its data, and must not be
    empty. `ax` gets the data coordinates of the first, and an inset Axes for each. `axes_size` is
    the whole space in points, as width + height * 1j. `ground` is None, or a background artist on
    the unit square, whose transform is reset so that it still fills the whole space.
    """
    first, spare = scene.plot_areas[0], (axes_size.real - scene.size.real) / 2
    whole = _bbox(complex(-spare), axes_size - spare)
    plot = _bbox(first.corner, scene.plot_areas[-1].opposite)
    to_axes = BboxTransformFrom(plot)
    locator = _PlotLocator(ax, plot.transformed(BboxTransformFrom(whole)), ax.get_axes_locator())
    ax.set_axes_locator(locator)
    ax.set(aspect="auto", box_aspect=-plot.height / plot.width, anchor="N")
    _set_coordinates(ax, first, plot)
    for area in scene.plot_areas:
        box = _bbox(area.corner, area.opposite)
        _set_coordinates(ax.inset_axes(box.transformed(to_axes).bounds), area, box)
    # An empty Axes keeps a tight bounding box, and an author's title, clear of the whole view.
    ax.inset_axes(whole.transformed(to_axes).bounds, frame_on=False, xticks=[], yticks=[])
    if ground is not None:
        ground.set_transform(BboxTransformTo(whole) + to_axes + ax.transAxes)
    add_artists(scene, theme, ax, to_axes + ax.transAxes)
    for about, axis in ((X_LABEL, ax.xaxis), (Y_LABEL, ax.yaxis)):
        if own := [text for text in scene.labels if text.about == about]:
            at, size = sum(text.at for text in own) / len(own), own[0].spans[0].size
            axis.set_label_coords(*to_axes.transform((at.real, at.imag)))
            font = FontProperties(family=theme.typeface.roman.family, size=size)
            axis.label.set(fontproperties=font, color=theme.colour(own[0].colour), va="baseline")
            axis.label.set_math_fontfamily("dejavusans" if theme.typeface.sans else "stix")
    ax.apply_aspect(locator(ax, None))


def _bbox(corner: complex, opposite: complex) -> Bbox:
    """Return the box with this top left and bottom right corner, from its bottom to its top."""
    return Bbox.from_extents(corner.real, opposite.imag, opposite.real, corner.imag)


def _set_coordinates(ax: Axes, area: PlotArea, box: Bbox) -> None:
    """Set the limits of `ax` to the data coordinates of `area`, and remove its frame and ticks.

    `box` is the part of the scene that `ax` covers, in points with y downward; its `y0` is the
    bottom edge, so y0 > y1. A logarithmic area gets a log scale, unless it reaches 10^300: then y
    is the exponent of ten, on a linear scale.
    """
    xs = (box.intervalx - area.origin.real) / area.unit.real
    ys = (box.intervaly - area.origin.imag) / area.unit.imag
    if area.logarithmic and ys.max() < _LARGEST_EXPONENT:  # beyond floats, y stays the exponent
        ax.set_yscale("log")
        ys = 10**ys
    ax.set(xlim=xs, ylim=ys, xticks=[], yticks=[], frame_on=False)
    ax.minorticks_off()
    ax.set_axis_on()
