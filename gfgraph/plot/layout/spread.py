"""Draw one basin where a Graphviz program puts its states."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.diagram import apart, least_factor
from gfgraph.plot.layout.graphviz import INCH, placed, sketch
from gfgraph.plot.layout.piece import AMPLE, Piece
from gfgraph.plot.layout.radial import Basin
from gfgraph.plot.layout.wheel import Wheel
from gfgraph.plot.options import Page, Request
from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Box, Ink, Marker, Scene, Stroke
from gfgraph.plot.subject import Spot

_DOT = 4 + 4j
_MOST_STATES = 5_000
_SHORTEST_EDGE = 0.03
_FAN = 4.2


def pieces_of(
    basins: Sequence[Basin],
    spots: Mapping[int, Spot],
    request: Request,
    box: complex | None,
    start: int | None = None,
    untold: Container[int] = (),
) -> list[Piece]:
    """The basins in the layout that was asked for. `box` is the size of a label; None for dots."""
    pairs = [(basin, {state: spots[state] for state in basin.angle}) for basin in basins]
    if request.layout == "radial" or not basins:
        return [Wheel(*pair, start, untold) for pair in pairs]
    places = _places(basins, request.layout, box, request.time_limit)
    kind = Layers if request.layout == "dot" else Spread
    return [kind(*pair, start, untold, at) for pair, at in zip(pairs, places, strict=True)]


def _places(
    basins: Sequence[Basin], program: str, box: complex | None, seconds: float
) -> list[dict[int, complex]]:
    """Each basin by itself. Under dot, depth grows to the right; elsewhere cycles run clockwise."""
    if (largest := max(len(basin.angle) for basin in basins)) > _MOST_STATES:
        raise NoRoom(f"a basin has {largest:,} states, and Graphviz gets at most {_MOST_STATES:,}")
    sketches = tuple(_sketch(basin, program, box) for basin in basins)
    distinct = tuple(dict.fromkeys(sketches))
    found = dict(zip(distinct, placed(distinct, program, seconds), strict=True))
    return [
        _oriented(basin, np.array(found[dot].places[: len(basin.angle)]), program)
        for basin, dot in zip(basins, sketches, strict=True)
    ]


def _states(basin: Basin) -> list[int]:
    return [state for ring in basin.rings for state in ring]


def _subtree_sizes(basin: Basin) -> dict[int, int]:
    sizes = dict.fromkeys(basin.angle, 1)
    for state in reversed(_states(basin)[len(basin.cycle) :]):
        sizes[basin.successor[state]] += sizes[state]
    return sizes


def _sketch(basin: Basin, program: str, box: complex | None) -> str:
    states, length = _states(basin), len(basin.cycle)
    number = {state: k for k, state in enumerate(states)}
    parents = {number[state]: number[basin.successor[state]] for state in states[length:]}
    tree = [f"{parent} -> {child}" for child, parent in parents.items()]
    ring = [f"{k} -> {(k + 1) % length}" for k in range(length if length > 2 else length - 1)]
    size = box or _DOT
    step = (size.real + 14) / INCH
    if program == "dot":
        settings = f"rankdir=LR; nodesep={0.045 if box else 0.02}; ranksep=0.25; nslimit=5"
        chain = " -> ".join(map(str, range(length)))
        lines = [f"{{rank=same; edge [minlen={5 if box else 8}]; {chain}}}", *tree]
    elif program == "twopi":  # about an unseen hub, so that a state's ring is its depth
        settings = f"ranksep={step:.3f}; root={len(states) if length > 1 else 0}"
        lines = [*(f"{len(states)} -> {k}" for k in range(length) if length > 1), *tree]
    elif program == "circo":
        settings, lines = "mindist=0.05; root=0", [*ring, *tree]
    else:
        # Majorization keeps the symmetry of its start, but on a large deep tree it takes minutes.
        rounds = min(30, 10_000_000 // len(states) ** 2)
        settings = f"maxiter={max(3, rounds)}" if len(states) > 150 else "maxiter=200"
        if len(states) > 150 and basin.depth > 5:
            settings = f"mode=sgd; maxiter={max(8, rounds)}"
        if box:
            settings += '; overlap=vpsc; sep="+3"'
        lines = list(_springs(basin, parents, ring, step, 0.2 if box else 0.65))
    return sketch(len(states), size, settings, lines)


def _springs(
    basin: Basin, parents: Mapping[int, int], ring: list[str], step: float, power: float
) -> Iterator[str]:
    """Larger subtrees hang on longer edges. A tidy start keeps neato from twisting the cycle."""
    states, length = _states(basin), len(basin.cycle)
    sizes = _subtree_sizes(basin)
    side = step * max(1.2, (len(states) / length) ** power / 4)
    radius = side / (2 * math.sin(math.pi / length)) if length > 1 else 0.0
    heading = {k: basin.angle[state] for k, state in enumerate(states)}
    places = [cmath.rect(radius, heading[k]) for k in range(length)]
    for child, parent in parents.items():
        reach = step * sizes[states[child]] ** power
        if parent < length:
            reach *= max(1, (len(basin.rings[1]) / 4) ** power)
        else:  # siblings fan out about the way that their parent points
            turn = basin.angle[states[child]] - basin.angle[states[parent]]
            turn *= _FAN / max(basin.wedge[states[parent]], 2 * abs(turn))
            heading[child] = heading[parent] + turn
        places.append(places[parent] + cmath.rect(reach, heading[child]))
        yield f"{parent} -> {child} [len={reach:.3f}]"
    yield from (f"{link} [len={side:.3f}]" for link in ring)
    yield from (f'{k} [pos="{at.real:.3f},{-at.imag:.3f}"]' for k, at in enumerate(places))


def _oriented(basin: Basin, points: Array, program: str) -> dict[int, complex]:
    if program == "dot" and len(basin.cycle) == 1 and basin.depth:  # dot leaves it to one side
        children = points[1 : 1 + len(basin.rings[1])].imag
        points[0] = complex(points[0].real, (children.min() + children.max()) / 2)
    cycle = points[: len(basin.cycle)]
    points, cycle = points - cycle.mean(), cycle - cycle.mean()
    if program == "circo" and len(cycle) == 1 and basin.depth > 2:
        points = _parted(basin, points)
    if program == "dot":
        backward = cycle[0].imag > cycle[-1].imag
    else:
        backward = (cycle.conj() * np.roll(cycle, -1)).imag.sum() < 0
    return dict(zip(_states(basin), (points.conj() if backward else points).tolist(), strict=True))


def _parted(basin: Basin, points: Array) -> Array:
    """Circo lets the trees on a fixed point overlap, so move each of them outward."""
    shifts = {basin.cycle[0]: 0j}
    for state, at in list(zip(_states(basin), points, strict=True))[1:]:
        shifts[state] = shifts[basin.successor[state]] or 0.45 * at
    return points + list(shifts.values())


@dataclass(frozen=True)
class Spread(Piece):
    """As neato, twopi and circo lay it out: the trees about the cycle."""

    places: Mapping[int, complex] = field(default_factory=dict)

    def dotted(self, radius: float, page: Page) -> Scene:
        places = self._scaled(radius, page)
        edges = [abs(at - places[self.basin.successor[state]]) for state, at in places.items()]
        if len(edges) > 2 and np.median(edges) < _SHORTEST_EDGE:
            raise NoRoom("Graphviz puts most of its states too close to tell apart")
        rooms = self._rooms(places)
        markers = self.dots(places, rooms)
        sizes = _subtree_sizes(self.basin)  # a trunk stays visible where its states are crowded
        trunks = {state: max(room, min(2.5, sizes[state] / 8)) for state, room in rooms.items()}
        return _centred(self.painted(markers, self._cycle_edges(markers), trunks))

    def labelled(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """Enlarged until no box touches another or lies on an edge."""
        shapes = [
            self._cleared({s: complex(at.real * wide, at.imag) for s, at in places.items()}, box)
            for places in self._openings(box)
            for wide in (1, 1.25, 1.6)
        ]
        places = min(shapes, key=lambda shape: _area(shape, box))
        if np.ptp(np.real(list(places.values()))) + box.real > page.width:
            raise NoRoom("the labels do not fit")
        return partial(self._labelled, places, box, page)

    def _labelled(
        self, places: Mapping[int, complex], box: complex, page: Page, stretch: float
    ) -> Scene:
        markers = self.boxes({state: at * stretch for state, at in places.items()}, box)
        return _centred(self.painted(markers, self._cycle_edges(markers), size=page.small))

    def _openings(self, box: complex) -> list[Mapping[int, complex]]:
        unit = abs(apart(list(self.places.values()))).min(initial=1e9)
        return [self._opened(self.places, side * unit) for side in (0, 1.5, 2.5, 4)]

    def _cleared(self, places: Mapping[int, complex], box: complex) -> dict[int, complex]:
        points = np.array(list(places.values()))
        targets = np.array([places[self.basin.successor[state]] for state in places])
        steps, length = targets - points, len(self.basin.cycle)
        along = points[length:, None] + steps[length:, None] * np.linspace(0, 1, 17)
        others = (points != points[length:, None]) & (points != targets[length:, None])
        factor = max(
            least_factor(apart(points.tolist()), box + 2 + 2j),
            least_factor(steps[length:], box + 7.5 + 7.5j),
            least_factor(steps[:length], box + 11 + 11j) if length > 1 else 0,
            least_factor((along[:, None] - points[:, None])[others], box / 2 + 0.5 + 0.5j),
            least_factor(points[1:] - points[0], box + 12 + 12j) if length == 1 else 0,
        )
        return {state: at * factor for state, at in places.items()}

    def _scaled(self, radius: float, page: Page) -> Mapping[int, complex]:
        length, places = len(self.basin.cycle), self.places
        side = min(20, (0.4 if self.basin.depth else 1) * math.tau * radius / length)
        for _ in range(3):
            points = np.array(list(places.values()))
            factor = 2 * radius / max(np.ptp(points.real), np.ptp(points.imag), 1e-9)
            places = {state: at * factor for state, at in places.items()}
            scaled, places = places, self._opened(places, side)
        return scaled

    def _opened(self, places: Mapping[int, complex], side: float) -> Mapping[int, complex]:
        """With the cycle widened until its edges average `side`. Each tree moves with its root."""
        basin = self.basin
        mean = np.mean([abs(places[basin.successor[s]] - places[s]) for s in basin.cycle])
        if not 0 < mean < side:
            return places
        shifts = {state: places[state] * float(side / mean - 1) for state in basin.cycle}
        for state in _states(basin)[len(basin.cycle) :]:
            shifts[state] = shifts[basin.successor[state]]
        return {state: at + shifts[state] for state, at in places.items()}

    def _rooms(self, places: Mapping[int, complex]) -> dict[int, float]:
        """One size of dot for each depth, which the closer of its states can bear."""
        points, rooms = np.array(list(places.values()), np.complex64), dict[int, float]()
        for ring in self.basin.rings:
            sample = np.array([places[s] for s in ring[:: 1 + len(ring) // 200]], np.complex64)
            gaps = abs(sample[:, None] - points)
            nearest = np.where(gaps > 0, gaps, AMPLE).min(axis=1)
            rooms |= dict.fromkeys(ring, float(np.quantile(nearest, 0.25)))
        if len(self.basin.cycle) == 1:
            rooms[self.basin.cycle[0]] = AMPLE
        return rooms

    def _cycle_edges(self, markers: Mapping[int, Marker]) -> list[Stroke]:
        cycle, ink = self.basin.cycle, palette.cycle_edge(self.in_sync_set)
        if len(cycle) == 1:
            return [arrows.loop(markers[cycle[0]], self._open_side(markers), ink, 4.4)]
        bulge = min(0.29, math.tan(math.pi / 2 / len(cycle)) / 2)
        ends = [(markers[state], markers[self.basin.successor[state]]) for state in cycle]
        return [
            _link(a, b, ink, min(9 if len(cycle) == 2 else 20, bulge * abs(a.at - b.at)))
            for a, b in ends
        ]

    def _open_side(self, markers: Mapping[int, Marker]) -> complex:
        """The middle of the widest angle between the edges into a fixed point."""
        centre, children = markers[self.basin.cycle[0]].at, self.basin.rings[1:2] or [()]
        angles = sorted(cmath.phase(markers[state].at - centre) for state in children[0])
        if not angles:
            return -1j
        gaps = pairwise([*angles, angles[0] + math.tau])
        return cmath.rect(1, sum(max(gaps, key=lambda gap: round(gap[1] - gap[0], 2))) / 2)


class Layers(Spread):
    """As dot lays it out: a column for each depth, or with dots a row."""

    def extent(self, radius: float, page: Page) -> Box:
        across, down = self._size(radius, page)
        return Box(-across / 2 - 4, -16, across / 2 + 4, down + 4)

    def labelled(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """The columns move apart until no edge runs over a box."""
        basin, places = self.basin, dict(self.places)
        x = 0.0
        for ring in basin.rings[1:]:
            rise = max(abs((places[s] - places[basin.successor[s]]).imag) for s in ring)
            x += box.real + max(14, min(0.5 * rise, 44))
            places |= {state: complex(x, places[state].imag) for state in ring}
        return partial(self._labelled, places, box, page)

    def tree_edge(self, source: Marker, target: Marker, ink: Ink, head: float) -> Stroke:
        if not _is_box(source):
            return super().tree_edge(source, target, ink, head)
        lean = (source.at - target.at).imag / (source.at - target.at).real
        tip = target.at + target.size.real / 2 + 0.7 + 1j * max(-3, min(3, 3 * lean))
        start = source.at - source.size.real / 2
        return arrows.elbowed((start, tip), ink, arrows.edge_between(source, target))

    def _size(self, radius: float, page: Page) -> tuple[float, float]:
        basin = self.basin
        parents = {basin.successor[state] for state in _states(basin)[len(basin.cycle) :]}
        leaves = len(basin.angle) - len(parents)
        across = max(7 * (leaves - 1), 16 * (len(basin.cycle) - 1))
        return min(page.width - 12, math.tau * radius, across), min(0.7 * radius, 32 * basin.depth)

    def _scaled(self, radius: float, page: Page) -> Mapping[int, complex]:
        points = np.array(list(self.places.values()))
        across, down = self._size(radius, page)
        x, y = across / (np.ptp(points.imag) or 1), down / (np.ptp(points.real) or 1)
        return {state: complex(at.imag * x, at.real * y) for state, at in self.places.items()}

    def _cycle_edges(self, markers: Mapping[int, Marker]) -> list[Stroke]:
        """The way back passes on the side that has no trees."""
        ends = [markers[state] for state in self.basin.cycle]
        ink, boxed = palette.cycle_edge(self.in_sync_set), _is_box(ends[0])
        side = -1 if boxed else -1j
        if len(ends) == 1:
            return [arrows.loop(ends[0], side, ink, 4.4)]
        start, tip = (end.at + side * (end.size.real / 2) for end in (ends[-1], ends[0]))
        out = side * min(16, 6 + abs(tip - start) / 8)
        head = arrows.arrowhead(tip + 0.7 * side, tip + (0.7 + arrows.HEAD) * side)
        base = tip + arrows.HEAD * side
        back = (start, start + 1.3 * out, base + out, base)
        way_back = Stroke(back, ink, True, head, arrows.edge_between(ends[-1], ends[0]))
        return [*(_link(a, b, ink, 0) for a, b in pairwise(ends)), way_back]


def _is_box(marker: Marker) -> bool:
    return bool(marker.node and marker.node.text)


def _link(source: Marker, target: Marker, ink: Ink, bend: float) -> Stroke:
    if abs(source.at - target.at) < 11:
        return arrows.straight(source, target, ink, 0)
    return arrows.bent(source, target, ink, bend) if bend else arrows.straight(source, target, ink)


def _centred(scene: Scene) -> Scene:
    box, centred = scene.box, Scene()
    centred.place(scene, -complex(box.left + box.right, box.top + box.bottom) / 2)
    return centred


def _area(places: Mapping[int, complex], box: complex) -> float:
    points = np.array(list(places.values()))
    return float((np.ptp(points.real) + box.real) ** 1.2 * (np.ptp(points.imag) + box.imag))
