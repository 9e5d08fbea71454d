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
from gfgraph.plot.layout.basin_painter import AMPLE_SPACING, BasinPainter
from gfgraph.plot.layout.graphviz import INCH, layout_dot, place_nodes
from gfgraph.plot.layout.link_routing import clearing_factor, pairwise_offsets
from gfgraph.plot.layout.radial import Basin
from gfgraph.plot.layout.radial_painter import RadialPainter
from gfgraph.plot.options import Page, Request
from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.scene.shapes import Box, Marker, Scene, Stroke, Style
from gfgraph.plot.subject import StateInfo

_DOT = 4 + 4j
_MOST_STATES = 5_000
_SHORTEST_EDGE = 0.03
_FAN = 4.2


def make_painters(
    basins: Sequence[Basin],
    infos: Mapping[int, StateInfo],
    request: Request,
    box: complex | None,
    start: int | None = None,
    mixed_depths: Container[int] = (),
) -> list[BasinPainter]:
    """Return a painter for each basin, in the layout that the request asks for.

    `infos` describes each state by its index. `box` is the size of a label, as width + height * 1j,
    or None for dots. `start` is a state whose orbit is to be marked. At `mixed_depths` states are
    grey, since the copies of a basin differ there on which are synchronized. Any layout but the
    radial one runs Graphviz, and raises `DoesNotFit` if a basin has over 5,000 states, or if
    Graphviz crashes or passes the request's time limit.
    """
    pairs = [(basin, {state: infos[state] for state in basin.angle}) for basin in basins]
    if request.layout == "radial" or not basins:
        return [RadialPainter(*pair, start, mixed_depths) for pair in pairs]
    places = _graphviz_positions(basins, request.layout, box, request.time_limit)
    painter = LayeredPainter if request.layout == "dot" else GraphvizPainter
    return [painter(*pair, start, mixed_depths, at) for pair, at in zip(pairs, places, strict=True)]


def _graphviz_positions(
    basins: Sequence[Basin], program: str, box: complex | None, seconds: float
) -> list[dict[int, complex]]:
    """Return for each basin the position x + yj of each state, as a Graphviz program lays it out.

    There must be a basin, and `program` is "dot", "neato", "twopi" or "circo". Each dict is keyed
    by state index, with positions in points about the cycle's centre. `box` is the size of a label,
    as width + height * 1j, or None for dots. Raises `DoesNotFit` if a basin has over 5,000 states,
    or if Graphviz crashes or takes over `seconds`.
    """
    if (largest := max(len(basin.angle) for basin in basins)) > _MOST_STATES:
        raise DoesNotFit(
            f"a basin has {largest:,} states, and Graphviz gets at most {_MOST_STATES:,}"
        )
    graphs = tuple(_basin_dot(basin, program, box) for basin in basins)
    distinct = tuple(dict.fromkeys(graphs))
    found = dict(zip(distinct, place_nodes(distinct, program, seconds), strict=True))
    return [
        _centre_and_orient(basin, np.array(found[dot].places[: len(basin.angle)]), program)
        for basin, dot in zip(basins, graphs, strict=True)
    ]


def _subtree_sizes(basin: Basin) -> dict[int, int]:
    """Return for each state the number of states in the tree that flows into it, with itself.

    Keys are state indices. A cyclic state counts only its own tree, and not the rest of the cycle.
    """
    sizes = dict.fromkeys(basin.angle, 1)
    for state in reversed(basin.transients):
        sizes[basin.successor[state]] += sizes[state]
    return sizes


def _basin_dot(basin: Basin, program: str, box: complex | None) -> str:
    """Return the DOT from which this Graphviz program lays out the basin.

    `program` is "dot", "twopi" or "circo"; any other gets the settings of neato. Node k is
    `basin.states[k]`, and for twopi a cycle of several states gets one more node as its hub. `box`
    is the size of a label, as width + height * 1j in points, or None for dots.
    """
    states, length = basin.states, len(basin.cycle)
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
        lines = list(_neato_statements(basin, parents, ring, step, 0.2 if box else 0.65))
    return layout_dot(len(states), size, settings, lines)


def _neato_statements(
    basin: Basin, parents: Mapping[int, int], cycle_edges: list[str], step: float, power: float
) -> Iterator[str]:
    """Yield the DOT lines that give neato each edge's length and each node's starting position.

    Node k is `basin.states[k]`, so the cyclic states come first. `parents` maps each transient node
    to its successor, in ascending order of the nodes, and `cycle_edges` holds the cycle's edges as
    "a -> b". A subtree of n states hangs on an edge of `step` * n ** `power` inches. A tidy start
    keeps neato from twisting the cycle.
    """
    states, length = basin.states, len(basin.cycle)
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
    yield from (f"{link} [len={side:.3f}]" for link in cycle_edges)
    yield from (f'{k} [pos="{at.real:.3f},{-at.imag:.3f}"]' for k, at in enumerate(places))


def _centre_and_orient(basin: Basin, points: Array, program: str) -> dict[int, complex]:
    """Map each state to its position from Graphviz, with the cycle centred on 0.

    `points` is a one-dimensional complex array of positions x + yj, in the order of `basin.states`,
    and the result is keyed by state index. They are mirrored if need be, so that the cycle runs
    clockwise, or if `program` is "dot" downward. Under "dot" a fixed point is centred beside its
    predecessors, which changes `points[0]` in place. Under "circo" deep trees on a fixed point are
    moved apart.
    """
    if program == "dot" and len(basin.cycle) == 1 and basin.depth:  # dot leaves it to one side
        children = points[1 : 1 + len(basin.rings[1])].imag
        points[0] = complex(points[0].real, (children.min() + children.max()) / 2)
    cycle = points[: len(basin.cycle)]
    points, cycle = points - cycle.mean(), cycle - cycle.mean()
    if program == "circo" and len(cycle) == 1 and basin.depth > 2:
        points = _separate_trees(basin, points)
    if program == "dot":
        backward = cycle[0].imag > cycle[-1].imag
    else:
        backward = (cycle.conj() * np.roll(cycle, -1)).imag.sum() < 0
    oriented = points.conj() if backward else points
    return dict(zip(basin.states, oriented.tolist(), strict=True))


def _separate_trees(basin: Basin, points: Array) -> Array:
    """Return the positions, ordered by depth, with each tree on a fixed point moved outward.

    `points` and the result are one-dimensional complex arrays of x + yj, in the order of
    `basin.states`. The basin's cycle must be a fixed point that lies at 0. Circo lets those trees
    overlap. Each tree is shifted as a whole, by 0.45 times the position of its state at depth 1.
    """
    shifts = {basin.cycle[0]: 0j}
    for state, at in list(zip(basin.states, points, strict=True))[1:]:
        shifts[state] = shifts[basin.successor[state]] or 0.45 * at
    return points + list(shifts.values())


@dataclass(frozen=True)
class GraphvizPainter(BasinPainter):
    """A basin as neato, twopi and circo lay it out, with the trees about the cycle.

    `places` holds the position that Graphviz gave each state.
    """

    places: Mapping[int, complex] = field(default_factory=dict)

    def draw_dots(self, radius: float, page: Page) -> Scene:
        """Return the basin with its states as dots, scaled to about `radius` points around 0.

        Raises `DoesNotFit` if most edges would be under 0.03 points long.
        """
        places = self._fit_to_radius(radius, page)
        edges = [abs(at - places[self.basin.successor[state]]) for state, at in places.items()]
        if len(edges) > 2 and np.median(edges) < _SHORTEST_EDGE:
            raise DoesNotFit("Graphviz puts most of its states too close to tell apart")
        spacings = self._dot_spacings(places)
        markers = self.dot_markers(places, spacings)
        sizes = _subtree_sizes(self.basin)  # a trunk stays visible where its states are crowded
        trunks = {state: max(room, min(2.5, sizes[state] / 8)) for state, room in spacings.items()}
        return _centred(self.paint(markers, self._cycle_edges(markers), trunks))

    def fit_labels(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """Scale Graphviz's layout to hold a label at each state; return a function that draws it.

        Labels of size `box`, as width + height * 1j in points, then touch no other label and lie on
        no transient state's edge. The function takes a factor, from 1, by which to stretch the
        positions. Raises `DoesNotFit` if the basin is wider than the page even at 1.
        """
        shapes = [
            self._scale_for_labels(
                {s: complex(at.real * wide, at.imag) for s, at in places.items()}, box
            )
            for places in self._cycle_widenings(box)
            for wide in (1, 1.25, 1.6)
        ]
        places = min(shapes, key=lambda shape: _layout_cost(shape, box))
        if np.ptp(np.real(list(places.values()))) + box.real > page.width:
            raise DoesNotFit("the labels do not fit")
        return partial(self._draw_labelled, places, box, page)

    def _draw_labelled(
        self, places: Mapping[int, complex], box: complex, page: Page, stretch: float
    ) -> Scene:
        """Return the basin with labels of size `box`, at `places` multiplied by `stretch`.

        `places` maps state indices to x + yj, and `box` is width + height * 1j, both in points. The
        scene is centred on 0.
        """
        markers = self.box_markers({state: at * stretch for state, at in places.items()}, box)
        return _centred(self.paint(markers, self._cycle_edges(markers), font_size=page.small))

    def _cycle_widenings(self, box: complex) -> list[Mapping[int, complex]]:
        """Return the positions as they are, and with the cycle widened by three amounts."""
        unit = abs(pairwise_offsets(list(self.places.values()))).min(initial=1e9)
        return [self._widen_cycle(self.places, side * unit) for side in (0, 1.5, 2.5, 4)]

    def _scale_for_labels(self, places: Mapping[int, complex], box: complex) -> dict[int, complex]:
        """Return the positions, scaled so that labels of size `box` and their arrows just fit.

        `places` and the result map every state index of the basin to x + yj, and `places` must list
        the cyclic states first. They are scaled about 0, up or down. `box` is width + height * 1j,
        in points.
        """
        points = np.array(list(places.values()))
        targets = np.array([places[self.basin.successor[state]] for state in places])
        steps, length = targets - points, len(self.basin.cycle)
        along = points[length:, None] + steps[length:, None] * np.linspace(0, 1, 17)
        others = (points != points[length:, None]) & (points != targets[length:, None])
        factor = max(
            clearing_factor(pairwise_offsets(points.tolist()), box + 2 + 2j),
            clearing_factor(steps[length:], box + 7.5 + 7.5j),
            clearing_factor(steps[:length], box + 11 + 11j) if length > 1 else 0,
            clearing_factor((along[:, None] - points[:, None])[others], box / 2 + 0.5 + 0.5j),
            clearing_factor(points[1:] - points[0], box + 12 + 12j) if length == 1 else 0,
        )
        return {state: at * factor for state, at in places.items()}

    def _fit_to_radius(self, radius: float, page: Page) -> Mapping[int, complex]:
        """Return the states' positions scaled to span 2 * `radius`, with a tight cycle widened.

        The result maps state indices to x + yj in points, and the span is the greater of its width
        and height. `page` is not used here.
        """
        length, places = len(self.basin.cycle), self.places
        side = min(20, (0.4 if self.basin.depth else 1) * math.tau * radius / length)
        for _ in range(3):
            points = np.array(list(places.values()))
            factor = 2 * radius / max(np.ptp(points.real), np.ptp(points.imag), 1e-9)
            places = {state: at * factor for state, at in places.items()}
            scaled, places = places, self._widen_cycle(places, side)
        return scaled

    def _widen_cycle(self, places: Mapping[int, complex], side: float) -> Mapping[int, complex]:
        """Return the positions with the cycle widened until its edges average at least `side`.

        `places` and the result map state indices to x + yj, with the cycle centred on 0, and `side`
        is in the same unit. Each tree moves with its root. For a fixed point, or a cycle that is
        wide enough, `places` itself is returned.
        """
        basin = self.basin
        mean = np.mean([abs(places[basin.successor[s]] - places[s]) for s in basin.cycle])
        if not 0 < mean < side:
            return places
        shifts = {state: places[state] * float(side / mean - 1) for state in basin.cycle}
        for state in basin.transients:
            shifts[state] = shifts[basin.successor[state]]
        return {state: at + shifts[state] for state, at in places.items()}

    def _dot_spacings(self, places: Mapping[int, complex]) -> dict[int, float]:
        """Return for each state the distance between neighbours that sets the size of its dot.

        `places` maps every state index of the basin to x + yj in points, and the result has the
        same keys. All states of one depth get the same: the lower quartile of their distances to
        the nearest state, from a sample of at most 200. It is at most 99, which a fixed point gets.
        """
        points, spacings = np.array(list(places.values()), np.complex64), dict[int, float]()
        for ring in self.basin.rings:
            sample = np.array([places[s] for s in ring[:: 1 + len(ring) // 200]], np.complex64)
            gaps = abs(sample[:, None] - points)
            nearest = np.where(gaps > 0, gaps, AMPLE_SPACING).min(axis=1)
            spacings |= dict.fromkeys(ring, float(np.quantile(nearest, 0.25)))
        if len(self.basin.cycle) == 1:
            spacings[self.basin.cycle[0]] = AMPLE_SPACING
        return spacings

    def _cycle_edges(self, markers: Mapping[int, Marker]) -> list[Stroke]:
        """Return the arrows of the basin's cycle, bowed outward, in the cycle's order.

        `markers` maps each state index to its marker. A fixed point gets one loop, and states under
        11 points apart are joined by a bare line.
        """
        cycle, style = self.basin.cycle, palette.cycle_edge(self.in_sync_set)
        if len(cycle) == 1:
            return [arrows.loop(markers[cycle[0]], self._loop_direction(markers), style, 4.4)]
        bulge = min(0.29, math.tan(math.pi / 2 / len(cycle)) / 2)
        ends = [(markers[state], markers[self.basin.successor[state]]) for state in cycle]
        most = 9 if len(cycle) == 2 else 20
        return [_cycle_arrow(a, b, style, min(most, bulge * abs(a.at - b.at))) for a, b in ends]

    def _loop_direction(self, markers: Mapping[int, Marker]) -> complex:
        """Return the unit vector into the widest angle between the edges into the fixed point.

        `markers` is keyed by state index, and the vector is x + yj with y downward. Without such
        edges it is -1j, which points up.
        """
        centre, children = markers[self.basin.cycle[0]].at, self.basin.rings[1:2] or [()]
        angles = sorted(cmath.phase(markers[state].at - centre) for state in children[0])
        if not angles:
            return -1j
        gaps = pairwise([*angles, angles[0] + math.tau])
        return cmath.rect(1, sum(max(gaps, key=lambda gap: round(gap[1] - gap[0], 2))) / 2)


class LayeredPainter(GraphvizPainter):
    """A basin as dot lays it out: a column for each depth, or with dots a row."""

    def extent(self, radius: float, page: Page) -> Box:
        """Return the bounding box that `draw_dots` fills at this radius."""
        across, down = self._size(radius, page)
        return Box(-across / 2 - 4, -16, across / 2 + 4, down + 4)

    def fit_labels(self, box: complex, page: Page) -> Callable[[float], Scene]:
        """Lay the basin out in a column for each depth, and return a function that draws it.

        Each state is a label of size `box`, as width + height * 1j in points, and the columns move
        apart to keep edges off the labels. The function takes a factor, from 1, by which to stretch
        the positions. `page` gives the font size; whether the basin fits it is not checked.
        """
        basin, places = self.basin, dict(self.places)
        x = 0.0
        for ring in basin.rings[1:]:
            rise = max(abs((places[s] - places[basin.successor[s]]).imag) for s in ring)
            x += box.real + max(14, min(0.5 * rise, 44))
            places |= {state: complex(x, places[state].imag) for state in ring}
        return partial(self._draw_labelled, places, box, page)

    def tree_edge(self, source: Marker, target: Marker, style: Style, head: float) -> Stroke:
        """Return the straight edge from the marker of a transient state to that of its successor.

        Between dots, `head` is the length in points of the arrowhead, or 0 for none. Between
        labelled boxes it is ignored: an arrow runs from the left side of `source` to the right side
        of `target`, which must lie further left.
        """
        if not _is_box(source):
            return super().tree_edge(source, target, style, head)
        lean = (source.at - target.at).imag / (source.at - target.at).real
        tip = target.at + target.size.real / 2 + 0.7 + 1j * max(-3, min(3, 3 * lean))
        start = source.at - source.size.real / 2
        return arrows.elbowed((start, tip), style, arrows.edge_between(source, target))

    def _size(self, radius: float, page: Page) -> tuple[float, float]:
        """Return the width and height in points of the basin as dots, with a row for each depth.

        `radius` is the radius in points that a round layout would be given. The width is at most
        the circumference of that circle, and fits the page; the height is at most 0.7 * `radius`.
        """
        basin = self.basin
        parents = {basin.successor[state] for state in basin.transients}
        leaves = len(basin.angle) - len(parents)
        across = max(7 * (leaves - 1), 16 * (len(basin.cycle) - 1))
        return min(page.width - 12, math.tau * radius, across), min(0.7 * radius, 32 * basin.depth)

    def _fit_to_radius(self, radius: float, page: Page) -> Mapping[int, complex]:
        """Return the positions of the basin's dots, in a row for each depth, with the cycle on top.

        The result maps state indices to x + yj, in points and with y downward. `radius` is the
        radius that a round layout would get; the rows are no wider than its circumference or the
        page, and in all no higher than 0.7 * `radius`.
        """
        points = np.array(list(self.places.values()))
        across, down = self._size(radius, page)
        x, y = across / (np.ptp(points.imag) or 1), down / (np.ptp(points.real) or 1)
        return {state: complex(at.imag * x, at.real * y) for state, at in self.places.items()}

    def _cycle_edges(self, markers: Mapping[int, Marker]) -> list[Stroke]:
        """Return the arrows of the basin's cycle, whose states lie in one column or row.

        `markers` maps each state index to its marker. Straight arrows join the states in order, and
        a last, curved one leads back to the first. That one, or a fixed point's loop, lies on the
        side without trees: left of boxes, and above dots.
        """
        ends = [markers[state] for state in self.basin.cycle]
        style, boxed = palette.cycle_edge(self.in_sync_set), _is_box(ends[0])
        side = -1 if boxed else -1j
        if len(ends) == 1:
            return [arrows.loop(ends[0], side, style, 4.4)]
        start, tip = (end.at + side * (end.size.real / 2) for end in (ends[-1], ends[0]))
        out = side * min(16, 6 + abs(tip - start) / 8)
        head = arrows.arrowhead(tip + 0.7 * side, tip + (0.7 + arrows.HEAD) * side)
        base = tip + arrows.HEAD * side
        back = (start, start + 1.3 * out, base + out, base)
        way_back = Stroke(back, style, True, head, arrows.edge_between(ends[-1], ends[0]))
        return [*(_cycle_arrow(a, b, style, 0) for a, b in pairwise(ends)), way_back]


def _is_box(marker: Marker) -> bool:
    return bool(marker.node and marker.node.text)


def _cycle_arrow(source: Marker, target: Marker, style: Style, bend: float) -> Stroke:
    """Return an arrow bent `bend` points to the left, or a bare line if the markers are close.

    Close means that their centres are under 11 points apart.
    """
    if abs(source.at - target.at) < 11:
        return arrows.straight(source, target, style, 0)
    ends = source, target
    return arrows.bent(*ends, style, bend) if bend else arrows.straight(*ends, style)


def _centred(scene: Scene) -> Scene:
    """Return a copy of the scene with the centre of its bounding box at 0."""
    box, centred = scene.box, Scene()
    centred.place(scene, -complex(box.left + box.right, box.top + box.bottom) / 2)
    return centred


def _layout_cost(places: Mapping[int, complex], box: complex) -> float:
    """Return a score for the space that labels of size `box` at these places take; less is better.

    It is width^1.2 * height of their bounding box. The values of `places` are the labels' centres
    x + yj, and `box` is width + height * 1j.
    """
    points = np.array(list(places.values()))
    return float((np.ptp(points.real) + box.real) ** 1.2 * (np.ptp(points.imag) + box.imag))
