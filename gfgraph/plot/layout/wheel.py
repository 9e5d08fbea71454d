"""Draw one basin in the radial layout."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from gfgraph.plot.layout.clearance import radii_for_boxes
from gfgraph.plot.layout.diagram import distance
from gfgraph.plot.layout.piece import AMPLE, Piece
from gfgraph.plot.layout.radial import DEEP
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Box, Marker, Scene, Stroke, label


class Wheel(Piece):
    def dotted(self, radius: float, page: Page) -> Scene:
        basin = self.basin
        radii = basin.even_radii(radius)
        steps = [AMPLE, *(outer - inner for inner, outer in pairwise(radii))]
        arcs = {
            state: ring_radius * basin.wedge[state] or AMPLE
            for ring, ring_radius in zip(basin.rings, radii, strict=True)
            for state in ring
        }
        rooms = {
            s: min(arcs[s], 0.7 * steps[k]) for k, ring in enumerate(basin.rings) for s in ring
        }
        markers = self.dots(basin.positions(radii), rooms)
        cycle = self._cycle_edges(markers, min(arrows.HEAD, arcs[basin.cycle[0]] - 9.5))
        return self._with_rings(self.painted(markers, cycle, arcs), radii, page)

    def labelled(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """Of several shapes, the one that holds labels in the least room."""
        basin, limit = self.basin, min(page.width - box.real, page.height - box.imag) / 2
        # Wide labels stack best: one or two branches of a fixed point, or a bare pair.
        upright = [len(ring) for ring in basin.rings[:2]] in ([1, 1], [1, 2], [2])
        clear = box + 1.8 + 1.8j if any(spot.highlighted for spot in self.spots.values()) else box
        best = None
        for spread in (0, 0.2, 0.35, 0.5):
            shape = basin.reshaped(math.pi / 2 if upright else 0, spread)
            if radii := radii_for_boxes(shape, clear, limit):
                best = partial(replace(self, basin=shape)._labelled, box, radii, page)
                limit = 0.94 * radii[-1] - 1
        if best is None:
            raise NoRoom("the labels do not fit")
        return best

    def _labelled(self, box: complex, radii: list[float], page: Page, stretch: float) -> Scene:
        radii = [radius * stretch for radius in radii]
        markers = self.boxes(self.basin.positions(radii), box)
        cycle = self._cycle_edges(markers, arrows.HEAD + 0.4)
        return self._with_rings(self.painted(markers, cycle, size=page.small), radii, page, True)

    def _cycle_edges(self, markers: dict[int, Marker], head: float) -> list[Stroke]:
        cycle, ink = self.basin.cycle, palette.cycle_edge(self.in_sync_set)
        if len(cycle) == 1:
            return [arrows.loop(markers[cycle[0]], cmath.rect(1, self.basin.gap), ink, 4.4)]
        ends = [(markers[state], markers[self.basin.successor[state]]) for state in cycle]
        if abs(ends[0][0].at - ends[0][1].at) < 5:
            return [arrows.straight(a, b, ink, 0) for a, b in ends]
        return [arrows.clockwise(a, b, 0, ink, head if head >= 2.4 else 0) for a, b in ends]

    def _with_rings(
        self, drawing: Scene, radii: list[float], page: Page, trimmed: bool = False
    ) -> Scene:
        """Lay faint rings under the drawing, numbered along its gap wherever a number is clear.

        If `trimmed`, a ring whose states all lie to one side is drawn only there.
        """
        scene, deepest = Scene(), self.basin.depth
        taken = [shape.box for shape in drawing.shapes if isinstance(shape, Marker) or shape.curved]
        strides = (k for k in (2, 5, 10, 20, 50, deepest) if deepest < 7 * k)
        stride = 1 if deepest <= DEEP else next(strides)
        for depth in range(stride, deepest + 1, stride):
            radius = radii[depth]
            first, turn = self._sweep(depth, radius) if trimmed else (self.basin.gap, math.tau)
            at = cmath.rect(radius, first)
            number = label(str(depth), at, page.small, colour=palette.MUTED)
            box = number.box
            opening = 0.0
            if not any(box.meets(other, 1.4) for other in taken) and not _crossed(drawing, box):
                taken.append(box)
                scene.add(number)
                opening = min(1.0, (box.width / 2 + 2.4) / radius)
            cut = 2 * opening if turn == math.tau else opening
            arc = arrows.arc(0, radius, first + opening, turn - cut)
            scene.add(Stroke(arc, palette.GUIDE, curved=True))
        scene.add(*drawing.items())
        return scene

    def _sweep(self, depth: int, radius: float) -> tuple[float, float]:
        """Where a ring starts, and how far it goes."""
        angles = sorted(self.basin.angle[state] % math.tau for state in self.basin.rings[depth])
        gaps = pairwise([*angles, angles[0] + math.tau])
        last, first = max(gaps, key=lambda ends: ends[1] - ends[0])
        beyond = min(0.9, 22 / radius)
        if first - last < 1.05 * math.pi:
            return self.basin.gap, math.tau
        return first - beyond, math.tau - (first - last) + 2 * beyond


def _crossed(drawing: Scene, box: Box) -> bool:
    lines = [shape.points for shape in drawing.shapes if isinstance(shape, Stroke)]
    ends = np.array([line for line in lines if len(line) == 2], complex).reshape(-1, 2)
    points = ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * np.linspace(0, 1, 16)
    return distance(box, np.append(points, 1e9)) < 0.1
