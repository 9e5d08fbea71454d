"""Paint the states and edges of one basin, wherever a layout puts them."""

from __future__ import annotations

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, replace

from gfgraph.plot.layout.radial import DEEP, Basin
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.shapes import Box, Marker, Scene, Stroke, Style
from gfgraph.plot.subject import StateInfo

AMPLE_SPACING = 99.0
"""A distance between neighbours, in points, at which every dot has its full size."""
MIXED = Style(palette.MUTED, 0.5, palette.grey(0.74), role="in S or not")
"""The style of a state that is in S in some copies of the basin and not in others."""


def start_box(box: Marker) -> Marker:
    """Return a state's box with the heavy outline that marks the start of an orbit."""
    return replace(box, style=replace(box.style, line=palette.INK, width=1.3, role="start"))


def start_star(dot: Marker) -> Marker:
    """Return a state's dot as the star that marks the start, with its fill unless that is grey."""
    fill = palette.GROUND if dot.style.fill == palette.MUTED else dot.style.fill
    return replace(dot, form="star", size=9 + 9j, style=Style(palette.INK, 0.7, fill, role="start"))


def mixed_dot(dot: Marker) -> Marker:
    """Return a copy of a state's dot as a small grey disc, which leaves open whether it is in S.

    It is for a basin that stands for several of one shape, where the state lies in the
    synchronization set S in only some of them. Its node loses the fact "in_sync_set".
    """
    node = dot.node
    if node:
        node = replace(node, facts=tuple(fact for fact in node.facts if fact[0] != "in_sync_set"))
    size = min(dot.size.real, marks.HOLLOW + 0.4) * (1 + 1j)
    style = MIXED if dot.style.line else replace(dot.style, fill=palette.MUTED)
    return replace(dot, form="disc", size=size, style=style, node=node)


@dataclass(frozen=True)
class BasinPainter(ABC):
    """The drawing of one basin about the point 0.

    Each layout is a subclass. `infos` says how to draw each state, by its index.
    """

    basin: Basin
    infos: Mapping[int, StateInfo]
    start: int | None = None
    """The index of a state whose orbit is marked, if it lies in this basin."""
    mixed_depths: Container[int] = ()
    """The depths at which the basin's copies differ on which states are in S.

    States there are grey, except on a cycle that lies in S.
    """

    @abstractmethod
    def draw_dots(self, radius: float, page: Page) -> Scene:
        """Return the basin with its states as dots, within `extent(radius, page)`."""

    @abstractmethod
    def fit_labels(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """Lay the basin out with labels of size `box`, and return a function that draws it.

        The size is width + height * 1j. The function takes a factor, from 1, by which to stretch
        the tightest layout. Raises `DoesNotFit` if the labels do not fit the page.
        """

    def extent(self, radius: float, page: Page) -> Box:
        """Return the bounding box that `draw_dots` fills at this radius."""
        return Box(-radius - 4, -radius - 5, radius + 4, radius + 5)

    def radius_for(
        self,
        spacing: float,
        cycle_spacing: float,
        ring_spacing: float,
        max_cycle_radius: float = math.inf,
    ) -> float:
        """Return the radius that the basin needs as dots, with a ring for each depth.

        Most dots on a ring are then `spacing` apart, cyclic states `cycle_spacing` apart, and the
        rings `ring_spacing` apart, or closer if there are over 8. All distances are in points. A
        finite `max_cycle_radius` caps what is allowed for the cycle, and waives `spacing` on rings
        of up to 50 states.
        """
        basin, length = self.basin, len(self.basin.cycle)
        inner = 0 if length == 1 else max(length * cycle_spacing / math.tau, 0.7 * cycle_spacing)
        crowded = (
            spacing / sorted(basin.wedge[s] for s in ring)[len(ring) // 4] / basin.ring_fraction(k)
            for k, ring in enumerate(basin.rings[1:], 1)
            if max_cycle_radius == math.inf or len(ring) > 50
        )
        rings = min(basin.depth, DEEP - 1 + basin.depth / 25)
        smallest = 6 if basin.depth == 0 else 15
        return max(min(inner, max_cycle_radius) + ring_spacing * rings, *crowded, smallest)

    @property
    def in_sync_set(self) -> bool:
        """Whether the whole cycle lies in the synchronization set S."""
        return all(self.infos[state].in_sync_set for state in self.basin.cycle)

    def dot_markers(
        self, places: Mapping[int, complex], spacings: Mapping[int, float]
    ) -> dict[int, Marker]:
        """Return the dot for each state of the basin, by state index.

        `places` maps every state index to its position x + yj, and `spacings` to its distance from
        its neighbours, both in points. Crowded dots are smaller, and the state `self.start` is a
        star. States are grey at `self.mixed_depths`, where the basins that this one stands for may
        differ on which states are synchronized, except on a wholly synchronized cycle.
        """
        markers, whole_cycle = {}, self.in_sync_set
        for depth, ring in enumerate(self.basin.rings):
            vague = depth in self.mixed_depths and bool(depth or not whole_cycle)
            agreeing = sum(self.infos[state].in_sync_set for state in ring)
            few_agree = agreeing * 12 < sum(spacings[state] for state in ring) and not vague
            for state in ring:
                info = self.infos[state]
                rare = info.in_sync_set and few_agree and not info.cyclic
                room = AMPLE_SPACING if info.highlighted or rare else spacings[state]
                spacing = max(room, 3.2) if info.cyclic else room
                markers[state] = marks.dot(info, places[state], spacing)
                if vague:
                    markers[state] = mixed_dot(markers[state])
        if self.start in markers:
            markers[self.start] = start_star(markers[self.start])
        return markers

    def box_markers(self, places: Mapping[int, complex], box: complex) -> dict[int, Marker]:
        """Return the box for each state in `places`, by state index.

        `places` maps state indices to centres x + yj, and `box` is the size of each as width +
        height * 1j, both in points. The start gets a heavy outline.
        """
        markers = {state: marks.boxed(self.infos[state], at, box) for state, at in places.items()}
        if self.start in markers:
            markers[self.start] = start_box(markers[self.start])
        return markers

    def paint(
        self,
        markers: Mapping[int, Marker],
        cycle_edges: list[Stroke],
        spacings: Mapping[int, float] | None = None,
        font_size: float | None = None,
    ) -> Scene:
        """Return a scene of the markers, by state index, with all edges and the start's orbit.

        `markers` must hold every state of the basin. The orbit of `self.start` gets heavy arrows as
        far as the cycle. `cycle_edges` are the finished arrows of the cycle; the other edges are
        made here. For dots give `spacings`, each state's distance in points from its neighbours,
        which thins the edges of crowded states. For boxes give the `font_size` of their labels.
        """
        basin, scene, orbit = self.basin, Scene(), self._transient_orbit()
        widths = {s: min(10, max(3, round(4 * room))) / 20 for s, room in (spacings or {}).items()}
        styles = {w: replace(palette.TREE_EDGE, width=w) for w in {0.5, *widths.values()}}
        plain = [state for state in basin.transients if state not in orbit]
        for state in sorted(plain, key=lambda state: widths.get(state, 0.5)):
            ends = markers[state], markers[basin.successor[state]]
            style = styles[widths.get(state, 0.5)]
            scene.add(self.tree_edge(*ends, style, 3.2 if font_size else 0))
        scene.add(*cycle_edges)
        states = [(self.infos[state], marker) for state, marker in markers.items()]
        marks.add_states(scene, states, font_size)
        for state in orbit:
            ends = markers[state], markers[basin.successor[state]]
            head = min(4.6, abs(ends[0].at - ends[1].at) / 2.5)
            scene.add(self.tree_edge(*ends, palette.ORBIT, head if head > 2 else 0))
        if not font_size and self.start in markers:
            scene.shapes.sort(key=lambda shape: isinstance(shape, Marker) and shape.form == "star")
        return scene

    def circle_edges(
        self, markers: dict[int, Marker], head_length: float, loop: float
    ) -> list[Stroke]:
        """Return the arrows of the basin's cycle, whose states lie on a circle about the point 0.

        `markers` maps each state index to its marker. The arrows run clockwise, with heads
        `head_length` points long, or none if that is under 2.4. States under 5 points apart are
        joined by bare lines. A fixed point gets a loop at the angle `loop`, in radians clockwise
        from the right.
        """
        cycle, style = self.basin.cycle, palette.cycle_edge(self.in_sync_set)
        if len(cycle) == 1:
            return [arrows.loop(markers[cycle[0]], cmath.rect(1, loop), style, 4.4)]
        ends = [(markers[state], markers[self.basin.successor[state]]) for state in cycle]
        if abs(ends[0][0].at - ends[0][1].at) < 5:
            return [arrows.straight(a, b, style, 0) for a, b in ends]
        head = head_length if head_length >= 2.4 else 0
        return [arrows.clockwise(a, b, 0, style, head) for a, b in ends]

    def tree_edge(self, source: Marker, target: Marker, style: Style, head: float) -> Stroke:
        """Return the edge from a transient state to its successor, with a head of `head` points."""
        return arrows.straight(source, target, style, head)

    def _transient_orbit(self) -> list[int]:
        """Return the indices of the states on the way from `self.start` to the cycle, in order.

        The start is included, and no cyclic state is. The list is empty if the start is None, is
        cyclic or lies in another basin.
        """
        states, state = [], self.start
        while state is not None and state in self.basin.successor and not self.infos[state].cyclic:
            states.append(state)
            state = self.basin.successor[state]
        return states
