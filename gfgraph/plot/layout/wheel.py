"""Draw one basin in the radial layout, about the point 0."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from gfgraph.plot.layout.clearance import radii_for_boxes
from gfgraph.plot.layout.radial import Basin
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Ink, Marker, Scene, Stroke, label
from gfgraph.plot.subject import Spot

_AMPLE = 99.0


def outlined(box: Marker) -> Marker:
    """The mark of a start that has a label."""
    return replace(box, ink=replace(box.ink, line=palette.BLACK, width=1.3))


def star(dot: Marker) -> Marker:
    """The mark of a start. It keeps the fill, unless that is a crowded dot's grey."""
    fill = palette.WHITE if dot.ink.fill == palette.DARK_GREY else dot.ink.fill
    return replace(dot, form="star", size=9 + 9j, ink=Ink(palette.BLACK, 0.7, fill))


@dataclass(frozen=True)
class Wheel:
    basin: Basin
    spots: Mapping[int, Spot]
    start: int | None = None
    """A state whose orbit is marked, if it lies in this basin."""

    def radius_for(self, spacing: float, cycle_spacing: float, step: float) -> float:
        """The radius at which dots, cyclic states and rings are this far apart."""
        length, depth = len(self.basin.cycle), self.basin.depth
        inner = 0 if length == 1 else max(length * cycle_spacing / math.tau, 0.7 * cycle_spacing)
        crowded = (
            spacing / min(self.basin.wedge[state] for state in ring) * depth / k
            for k, ring in enumerate(self.basin.rings[1:], 1)
        )
        return max(inner + step * depth, *crowded, 6 if depth == 0 else 15)

    def dotted(self, radius: float, page: Page) -> Scene:
        radii = self.basin.even_radii(radius)
        places = self.basin.positions(radii)
        markers, rooms = {}, {}
        for ring, ring_radius in zip(self.basin.rings, radii, strict=True):
            agreeing = sum(self.spots[state].in_sync_set for state in ring)
            few_agree = agreeing * 12 < math.tau * ring_radius
            for state in ring:
                spot = self.spots[state]
                rooms[state] = ring_radius * self.basin.wedge[state] or _AMPLE
                stands_out = spot.highlighted or (
                    spot.in_sync_set and few_agree and not spot.cyclic
                )
                markers[state] = marks.dot(
                    spot, places[state], _AMPLE if stands_out else rooms[state]
                )
        if self.start in markers:
            markers[self.start] = star(markers[self.start])
        inks = {
            s: Ink(palette.GREY, min(10, max(3, round(4 * room))) / 20) for s, room in rooms.items()
        }
        head = min(arrows.HEAD, rooms[self.basin.cycle[0]] - 9.5)
        return self._drawn(markers, radii, inks, page, head, None)

    def fitted(self, box: complex, page: Page) -> tuple[Wheel, list[float]]:
        """The shape that holds labels in the least room, and its radii."""
        basin, limit = self.basin, min(page.width - box.real, page.height - box.imag) / 2
        # Wide labels stack best: one or two branches of a fixed point, or a bare pair.
        upright = [len(ring) for ring in basin.rings[:2]] in ([1, 1], [1, 2], [2])
        clear = box + 1.8 * any(spot.highlighted for spot in self.spots.values()) * (1 + 1j)
        best = None
        for spread in (0, 0.2, 0.35, 0.5):
            shape = basin.reshaped(upright * math.pi / 2, spread)
            if radii := radii_for_boxes(shape, clear, limit):
                best, limit = (replace(self, basin=shape), radii), 0.94 * radii[-1] - 1
        if best is None:
            raise NoRoom("the labels do not fit")
        return best

    def labelled(self, box: complex, radii: list[float], page: Page) -> Scene:
        places = self.basin.positions(radii)
        markers = {state: marks.boxed(self.spots[state], at, box) for state, at in places.items()}
        if self.start in markers:
            markers[self.start] = outlined(markers[self.start])
        inks = dict.fromkeys(markers, palette.TREE_EDGE)
        return self._drawn(markers, radii, inks, page, head=arrows.HEAD + 0.4, size=page.small)

    def _drawn(
        self,
        markers: dict[int, Marker],
        radii: list[float],
        inks: dict[int, Ink],
        page: Page,
        head: float,
        size: float | None,
    ) -> Scene:
        basin, scene, orbit = self.basin, Scene(), self._orbit()
        plain = [state for ring in basin.rings[1:] for state in ring if state not in orbit]
        for state in sorted(plain, key=lambda state: inks[state].width):
            ends = markers[state], markers[basin.successor[state]]
            scene.add(arrows.straight(*ends, inks[state], 3.2 if size else 0))
        scene.add(*self._cycle_edges(markers, head))
        marks.add_states(scene, [(self.spots[s], marker) for s, marker in markers.items()], size)
        for state in orbit:
            ends = markers[state], markers[basin.successor[state]]
            scene.add(
                arrows.straight(*ends, palette.ORBIT, min(4.6, abs(ends[0].at - ends[1].at) / 2.5))
            )
        if not size and self.start in markers:
            scene.shapes.sort(key=lambda shape: isinstance(shape, Marker) and shape.form == "star")
        return self._with_rings(scene, radii[1:], page)

    def _cycle_edges(self, markers: dict[int, Marker], head: float) -> list[Stroke]:
        cycle = self.basin.cycle
        ink = palette.cycle_edge(all(self.spots[state].in_sync_set for state in cycle))
        if len(cycle) == 1:
            return [arrows.loop(markers[cycle[0]], cmath.rect(1, self.basin.gap), ink, 4.4)]
        ends = [(markers[state], markers[self.basin.successor[state]]) for state in cycle]
        return [arrows.clockwise(a, b, 0, ink, head if head >= 2.4 else 0) for a, b in ends]

    def _with_rings(self, drawing: Scene, radii: list[float], page: Page) -> Scene:
        """Lay faint rings under the drawing, numbered along its gap wherever a number is clear."""
        scene = Scene()
        taken = [shape.box for shape in drawing.shapes if isinstance(shape, Marker) or shape.curved]
        for depth, radius in enumerate(radii, 1):
            at = cmath.rect(radius, self.basin.gap)
            number = label(str(depth), at, page.small, colour=palette.DARK_GREY)
            box = number.box
            opening = 0.0
            if not any(box.meets(other, 1.4) for other in taken):
                taken.append(box)
                scene.add(number)
                opening = min(1.0, (box.width / 2 + 2.4) / radius)
            arc = arrows.arc(0, radius, self.basin.gap + opening, math.tau - 2 * opening)
            scene.add(Stroke(arc, palette.GUIDE, curved=True))
        scene.add(*drawing.items())
        return scene

    def _orbit(self) -> list[int]:
        """The transient states from the start on."""
        states, state = [], self.start
        while state is not None and state in self.basin.successor and not self.spots[state].cyclic:
            states.append(state)
            state = self.basin.successor[state]
        return states
