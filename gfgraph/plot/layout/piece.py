"""One basin of a figure: how its states and edges are painted, wherever a layout puts them."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, replace

from gfgraph.plot.layout.radial import DEEP, Basin
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.shapes import Box, Ink, Marker, Scene, Stroke
from gfgraph.plot.subject import Spot

AMPLE = 99.0
EITHER = Ink(palette.MUTED, 0.5, palette.grey(0.74), role="in S or not")
"""For a state that stands for some inside S and some outside."""


def outlined(box: Marker) -> Marker:
    """The mark of a start that has a label."""
    return replace(box, ink=replace(box.ink, line=palette.INK, width=1.3, role="start"))


def star(dot: Marker) -> Marker:
    """The mark of a start. It keeps the fill, unless that is a crowded dot's grey."""
    fill = palette.GROUND if dot.ink.fill == palette.MUTED else dot.ink.fill
    return replace(dot, form="star", size=9 + 9j, ink=Ink(palette.INK, 0.7, fill, role="start"))


def either(dot: Marker) -> Marker:
    """The same dot, with no word on S."""
    node = dot.node
    if node:
        node = replace(node, facts=tuple(fact for fact in node.facts if fact[0] != "in_sync_set"))
    size = min(dot.size.real, marks.HOLLOW + 0.4) * (1 + 1j)
    ink = EITHER if dot.ink.line else replace(dot.ink, fill=palette.MUTED)
    return replace(dot, form="disc", size=size, ink=ink, node=node)


@dataclass(frozen=True)
class Piece(ABC):
    """It is drawn about the point 0."""

    basin: Basin
    spots: Mapping[int, Spot]
    start: int | None = None
    """A state whose orbit is marked, if it lies in this basin."""
    untold: Container[int] = ()
    """The depths at which its copies may differ as to S. A cycle in S is marked all the same."""

    @abstractmethod
    def dotted(self, radius: float, page: Page) -> Scene:
        """It fills `extent`."""

    @abstractmethod
    def labelled(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """What draws it with labels, so many times larger than the least. Raises `NoRoom`."""

    def extent(self, radius: float, page: Page) -> Box:
        return Box(-radius - 4, -radius - 5, radius + 4, radius + 5)

    def radius_for(
        self, spacing: float, cycle_spacing: float, step: float, cycle: float = math.inf
    ) -> float:
        """The radius at which most dots, cyclic states and rings are this far apart.

        The cycle itself gets a radius of at most `cycle`.
        """
        basin, length = self.basin, len(self.basin.cycle)
        inner = 0 if length == 1 else max(length * cycle_spacing / math.tau, 0.7 * cycle_spacing)
        crowded = (
            spacing / sorted(basin.wedge[s] for s in ring)[len(ring) // 4] / basin.share(k)
            for k, ring in enumerate(basin.rings[1:], 1)
            if cycle == math.inf or len(ring) > 50
        )
        rings = min(basin.depth, DEEP - 1 + basin.depth / 25)
        return max(min(inner, cycle) + step * rings, *crowded, 6 if basin.depth == 0 else 15)

    @property
    def in_sync_set(self) -> bool:
        """Whether the whole cycle is."""
        return all(self.spots[state].in_sync_set for state in self.basin.cycle)

    def dots(self, places: Mapping[int, complex], rooms: Mapping[int, float]) -> dict[int, Marker]:
        """`rooms` tells how far each state is from its neighbours."""
        markers, whole_cycle = {}, self.in_sync_set
        for depth, ring in enumerate(self.basin.rings):
            vague = depth in self.untold and bool(depth or not whole_cycle)
            agreeing = sum(self.spots[state].in_sync_set for state in ring)
            few_agree = agreeing * 12 < sum(rooms[state] for state in ring) and not vague
            for state in ring:
                spot = self.spots[state]
                rare = spot.in_sync_set and few_agree and not spot.cyclic
                room = AMPLE if spot.highlighted or rare else rooms[state]
                markers[state] = marks.dot(
                    spot, places[state], max(room, 3.2 if spot.cyclic else 0)
                )
                if vague:
                    markers[state] = either(markers[state])
        if self.start in markers:
            markers[self.start] = star(markers[self.start])
        return markers

    def boxes(self, places: Mapping[int, complex], box: complex) -> dict[int, Marker]:
        markers = {state: marks.boxed(self.spots[state], at, box) for state, at in places.items()}
        if self.start in markers:
            markers[self.start] = outlined(markers[self.start])
        return markers

    def painted(
        self,
        markers: Mapping[int, Marker],
        cycle: list[Stroke],
        rooms: Mapping[int, float] | None = None,
        size: float | None = None,
    ) -> Scene:
        """Dots come with their `rooms`, and boxes with the `size` of their labels."""
        basin, scene, orbit = self.basin, Scene(), self._orbit()
        widths = {s: min(10, max(3, round(4 * room))) / 20 for s, room in (rooms or {}).items()}
        inks = {width: replace(palette.TREE_EDGE, width=width) for width in {0.5, *widths.values()}}
        plain = [state for ring in basin.rings[1:] for state in ring if state not in orbit]
        for state in sorted(plain, key=lambda state: widths.get(state, 0.5)):
            ends = markers[state], markers[basin.successor[state]]
            scene.add(self.tree_edge(*ends, inks[widths.get(state, 0.5)], 3.2 if size else 0))
        scene.add(*cycle)
        marks.add_states(scene, [(self.spots[s], marker) for s, marker in markers.items()], size)
        for state in orbit:
            ends = markers[state], markers[basin.successor[state]]
            head = min(4.6, abs(ends[0].at - ends[1].at) / 2.5)
            scene.add(self.tree_edge(*ends, palette.ORBIT, head if head > 2 else 0))
        if not size and self.start in markers:
            scene.shapes.sort(key=lambda shape: isinstance(shape, Marker) and shape.form == "star")
        return scene

    def tree_edge(self, source: Marker, target: Marker, ink: Ink, head: float) -> Stroke:
        return arrows.straight(source, target, ink, head)

    def _orbit(self) -> list[int]:
        """The transient states from the start on."""
        states, state = [], self.start
        while state is not None and state in self.basin.successor and not self.spots[state].cyclic:
            states.append(state)
            state = self.basin.successor[state]
        return states
