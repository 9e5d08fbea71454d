"""Draw one basin in the radial layout."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from gfgraph.plot.layout.basin_painter import AMPLE_SPACING, BasinPainter
from gfgraph.plot.layout.link_routing import distance_to_box
from gfgraph.plot.layout.radial import DEEP
from gfgraph.plot.layout.ring_radii import radii_for_boxes
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.scene.shapes import Box, Marker, Scene, Stroke, label


class RadialPainter(BasinPainter):
    """A basin with its cycle in the middle, and one faint numbered ring for each depth."""

    def draw_dots(self, radius: float, page: Page) -> Scene:
        """Return the basin with its states as dots, and its outer ring `radius` points from 0."""
        basin = self.basin
        radii = basin.even_radii(radius)
        steps = [AMPLE_SPACING, *(outer - inner for inner, outer in pairwise(radii))]
        rings = zip(basin.rings, radii, strict=True)
        arcs = {s: r * basin.wedge[s] or AMPLE_SPACING for ring, r in rings for s in ring}
        spacings = {
            s: min(arcs[s], 0.7 * steps[k]) for k, ring in enumerate(basin.rings) for s in ring
        }
        markers = self.dot_markers(basin.positions(radii), spacings)
        cycle = self.circle_edges(markers, min(arrows.HEAD, arcs[basin.cycle[0]] - 9.5), basin.gap)
        return self._with_rings(self.paint(markers, cycle, arcs), radii, page)

    def fit_labels(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """Find tight rings that hold a label at each state, and return a function that draws them.

        `box` is the size of a label, as width + height * 1j in points. The function takes a factor,
        from 1, by which to stretch the radii, and returns the basin about 0. Raises `DoesNotFit` if
        the basin does not fit the page even at 1.
        """
        basin, limit = self.basin, min(page.width - box.real, page.height - box.imag) / 2
        # Wide labels stack best: one or two branches of a fixed point, or a bare pair.
        upright = [len(ring) for ring in basin.rings[:2]] in ([1, 1], [1, 2], [2])
        clear = box + 1.8 + 1.8j if any(info.highlighted for info in self.infos.values()) else box
        best = None
        for spread in (0, 0.2, 0.35, 0.5):
            shape = basin.reshaped(math.pi / 2 if upright else 0, spread)
            if radii := radii_for_boxes(shape, clear, limit):
                best = partial(replace(self, basin=shape)._draw_labelled, box, radii, page)
                limit = 0.94 * radii[-1] - 1
        if best is None:
            raise DoesNotFit("the labels do not fit")
        return best

    def _draw_labelled(self, box: complex, radii: list[float], page: Page, stretch: float) -> Scene:
        """Return the basin with labels of size `box`, on rings of `radii` times `stretch`.

        `box` is width + height * 1j, and `radii` holds a radius for each depth from 0, both in
        points.
        """
        radii = [radius * stretch for radius in radii]
        markers = self.box_markers(self.basin.positions(radii), box)
        cycle = self.circle_edges(markers, arrows.HEAD + 0.4, self.basin.gap)
        return self._with_rings(self.paint(markers, cycle, font_size=page.small), radii, page, True)

    def _with_rings(
        self, drawing: Scene, radii: list[float], page: Page, labelled: bool = False
    ) -> Scene:
        """Return a new scene of the drawing over a faint ring for each depth, numbered where clear.

        `radii` holds a radius about 0 for each depth from 0, in points; the cycle gets no ring.
        Past 9 depths, numbered rings are drawn only at round intervals. If the states are
        `labelled`, a ring whose states all lie to one side is drawn only there, and if a label is a
        number no ring is numbered. `page` gives the font size.
        """
        scene, deepest = Scene(), self.basin.depth
        numbered = not labelled or not any(info.is_number for info in self.infos.values())
        taken = [shape.box for shape in drawing.shapes if isinstance(shape, Marker) or shape.curved]
        strides = (k for k in (2, 5, 10, 20, 50, deepest) if deepest < 7 * k)
        stride = 1 if deepest <= DEEP or not numbered else next(strides)
        for depth in range(stride, deepest + 1, stride):
            radius = radii[depth]
            first, turn = self._ring_arc(depth, radius) if labelled else (self.basin.gap, math.tau)
            at = cmath.rect(radius, first)
            number = label(str(depth), at, page.small, colour=palette.MUTED)
            box = number.box
            opening = 0.0
            is_clear = numbered and not any(box.meets(other, 1.4) for other in taken)
            if is_clear and not _edge_crosses(drawing, box):
                taken.append(box)
                scene.add(number)
                opening = min(1.0, (box.width / 2 + 2.4) / radius)
            cut = 2 * opening if turn == math.tau else opening
            arc = arrows.arc(0, radius, first + opening, turn - cut)
            scene.add(Stroke(arc, palette.GUIDE, curved=True))
        scene.add(*drawing.items())
        return scene

    def _ring_arc(self, depth: int, radius: float) -> tuple[float, float]:
        """Return the starting angle and the extent, in radians, of the ring to draw for this depth.

        Angles run clockwise from the right, and `radius` is the ring's, in points. It is a full
        turn unless the ring's states all lie to one side.
        """
        angles = sorted(self.basin.angle[state] % math.tau for state in self.basin.rings[depth])
        gaps = pairwise([*angles, angles[0] + math.tau])
        last, first = max(gaps, key=lambda ends: ends[1] - ends[0])
        beyond = min(0.9, 22 / radius)
        if first - last < 1.05 * math.pi:
            return self.basin.gap, math.tau
        return first - beyond, math.tau - (first - last) + 2 * beyond


def _edge_crosses(drawing: Scene, box: Box) -> bool:
    """Return whether any straight line of the drawing passes through the box.

    Only strokes of two points count, and each is tested at 16 places along it.
    """
    lines = [shape.points for shape in drawing.shapes if isinstance(shape, Stroke)]
    ends = np.array([line for line in lines if len(line) == 2], complex).reshape(-1, 2)
    points = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * np.linspace(0, 1, 16)
    return distance_to_box(box, np.append(points, 1e9)) < 0.1
