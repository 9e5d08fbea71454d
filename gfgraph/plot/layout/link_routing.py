"""Draw the links between markers that are already placed: parallel links, loops and labels."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.graphviz import Pair, Placement
from gfgraph.plot.scene import arrows, palette
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.scene.shapes import Box, Head, Label, Marker, Scene, Stroke, Style, label
from gfgraph.plot.scene.text import unicode

LOOP = 4.8
_LANE, _LANE_FOR_BARS = 7.0, 12.0
_COMPASS = [cmath.rect(1, (k - 2) * math.tau / 8) for k in (0, 4, 6, 2, 7, 1, 5, 3)]
_CLEAR = 1.5


class Link(NamedTuple):
    """A link to draw between two markers, given by their indices; `headless` if it has no arrow."""

    source: int
    target: int
    style: Style
    remark: str = ""
    """The markup of its label, such as a weight."""
    headless: bool = False
    head: Head = "normal"


def route_links(
    markers: Sequence[Marker],
    links: Sequence[Link],
    waypoints: Mapping[Pair, Sequence[complex]],
    centre: complex | None = None,
) -> dict[Link, Stroke]:
    """Return a stroke for each link between these markers, with parallel links side by side.

    A link names its ends by their indices in `markers`. `waypoints` maps (source, target) to the
    positions x + yj to pass, in points, and must also hold (target, source) with them reversed.
    Other links bend just enough to miss the markers. Loops prefer the side away from the position
    `centre`, if one is given. Raises `DoesNotFit` if a link cannot avoid a marker.
    """
    bundles, strokes = defaultdict(list), {}
    for link in links:
        if link.source != link.target:
            bundles[min(link[:2]), max(link[:2])].append(link)
    # A link that passes a marker has to clear the bars around it too.
    gap = 2.0 if all(link.head == "normal" for link in links) else 4.5
    for pair, bundle in bundles.items():
        apart = _LANE if all(link.head == "normal" for link in bundle) else _LANE_FOR_BARS
        spread = apart * (len(bundle) - 1) / 2
        detour = 0 if pair in waypoints else _bend_to_avoid(markers, *pair, spread, gap)
        for lane, link in enumerate(sorted(bundle, key=lambda link: link.source)):
            bend = detour + spread - apart * lane
            strokes[link] = _link_stroke(markers, link, waypoints.get(link[:2], ()), bend)
    loops = [link for link in links if link.source == link.target]
    strokes |= _loop_strokes(markers, loops, strokes.values(), centre)
    return {link: arrows.with_head(stroke, link.head) for link, stroke in strokes.items()}


def loop_is_crossed(strokes: Mapping[Link, Stroke]) -> bool:
    """Return whether the stroke of some link touches the loop of another.

    A loop is a link from a marker to itself, and to touch is to come within 1 point.
    """
    points = {link: _sample_points(stroke) for link, stroke in strokes.items()}
    for loop in (link for link in strokes if link.source == link.target):
        others = np.concatenate([[1e9], *(line for link, line in points.items() if link != loop)])
        near = others[abs(others - points[loop][0]) < 4 * LOOP]
        if abs(near[:, None] - points[loop]).min(initial=9) < 1:
            return True
    return False


def add_link_labels(
    scene: Scene, strokes: Mapping[Link, Stroke], size: float, centre: complex | None
) -> None:
    """Add each link's remark in this font size, beside its stroke and clear of all else.

    A remark is the markup of a link's label, such as its weight; a link without one is skipped. The
    labels are added to `scene`, which should hold the markers already. The side away from the
    position `centre` (x + yj) is preferred, if one is given. Raises `DoesNotFit` if a label finds
    no place, and those added before it then remain.
    """
    lines = [_sample_points(stroke) for stroke in strokes.values()]
    boxes = [item.box for item in scene.items() if not isinstance(item, Stroke)]
    for k, (link, stroke) in enumerate(strokes.items()):
        if link.remark:
            words = label(link.remark, 0, size, colour=palette.INK, about=stroke.edge)
            others = np.concatenate([[1e9], *lines[:k], *lines[k + 1 :]])
            scene.add(words := _place_label(words, lines[k], others, boxes, centre))
            boxes.append(words.box)


def crossings(placement: Placement, pairs: Sequence[Pair]) -> int:
    """Return how many pairs of links cross, among those that share no node.

    `pairs` lists the two nodes of each link, as indices into `placement.places`. A link is taken
    to run straight, or through every second one of its waypoints in the placement.
    """
    places, waypoints = placement.places, placement.waypoints
    lines = [(places[a], *waypoints.get((a, b), ())[::2], places[b]) for a, b in pairs]
    return sum(not {*pairs[i]} & {*pairs[j]} for i, j in crossing_pairs(lines))


def crossing_pairs(lines: Iterable[Iterable[complex]]) -> set[Pair]:
    """Return the pairs of indices (i, j), with i < j, of the polylines that cross each other.

    Each of `lines` is given by its corners, as complex numbers x + yj, and they are numbered from
    0. Segments that only touch, or that overlap along one line, do not cross.
    """
    segments = [(k, *ends) for k, corners in enumerate(lines) for ends in pairwise(corners)]
    if not segments:
        return set()
    line, start, end = (np.array(column) for column in zip(*segments, strict=True))
    along = (end - start).conj()[:, None]
    sides = [((point - start[:, None]) * along).imag for point in (start, end)]
    # Rounding can put a shared end on either side, but segments that share one only touch.
    shares_end = (start == end[:, None]) | (end == end[:, None])
    straddles = (sides[0] * sides[1] < -1e-9) & ~shares_end
    i, j = np.nonzero(straddles & straddles.T & (line[:, None] < line))
    return set(zip(line[i].tolist(), line[j].tolist(), strict=True))


def box_distance(offsets: Array, box: complex) -> Array:
    """Return the length of each offset, in the unit at which two boxes of size `box` touch.

    `offsets` is a complex array of x + yj, of any shape, and `box` is width + height * 1j. The
    result has that shape, and holds the greater of |x| / width and |y| / height.
    """
    return np.maximum(abs(offsets.real) / box.real, abs(offsets.imag) / box.imag)


def clearing_factor(offsets: Array, half_size: complex) -> float:
    """Return the least factor that takes every offset x + yj out of a box about 0.

    `offsets` is a complex array of any shape. `half_size` is half the box's width, plus 1j times
    half its height. The factor lies between 1e-6, for no offsets, and 1e6, for an offset of 0.
    """
    return 1 / max(1e-6, float(box_distance(offsets, half_size).min(initial=1e6)))


def pairwise_offsets(places: Sequence[complex]) -> Array:
    """Return the difference between each two of these points, once for each pair."""
    return np.array([a - b for a, b in combinations(places, 2)], complex)


def _link_stroke(
    markers: Sequence[Marker], link: Link, waypoints: Sequence[complex], bend: float
) -> Stroke:
    """Return the stroke of a link between two different markers, through any `waypoints`.

    `link` names its ends by their indices in `markers`, and `waypoints` are positions x + yj in
    points. It bends `bend` points to the left, as seen from the marker of lower index. A headless
    link runs up to its target's rim.
    """
    ends, remark = (markers[link.source], markers[link.target]), unicode(link.remark)
    if bend or waypoints:
        bend *= 1 if link.source < link.target else -1
        stroke = arrows.bent(*ends, link.style, bend, remark, waypoints)
    else:
        stroke = arrows.straight(*ends, link.style, remark=remark)
    if not link.headless:
        return stroke
    rim = stroke.head[0] + (stroke.head[0] - stroke.points[-1]) * 0.25
    return replace(stroke, points=(*stroke.points[:-1], rim), head=())


def _bend_to_avoid(
    markers: Sequence[Marker], first: int, last: int, spread: float, gap: float
) -> float:
    """Return the least bend that takes the links between two markers past all other markers.

    A bend is how far their middle moves to the left, as seen from `markers[first]` toward
    `markers[last]`, or if negative to the right. The links fan out by `spread` to each side, and
    stay `gap` from the other markers. All lengths are in points. Bends are tried in steps of 3 up
    to 45, and `DoesNotFit` is raised if none does.
    """
    start, step = markers[first].at, markers[last].at - markers[first].at
    others = [marker for k, marker in enumerate(markers) if k not in (first, last)]
    places = np.array([marker.at for marker in others], complex)[:, None]
    halves = np.array([marker.size / 2 for marker in others], complex)[:, None]
    corner = np.minimum(halves.real, halves.imag)
    t = np.linspace(0, 1, 25)
    bow = 4 * t * (1 - t)
    for bend in (0, *(side * size for size in range(3, 46, 3) for side in (1, -1))):
        offsets = start + t * step - 1j * step / abs(step) * bend * bow - places
        x = np.maximum(0, abs(offsets.real) - halves.real + corner)
        y = np.maximum(0, abs(offsets.imag) - halves.imag + corner)
        if (np.hypot(x, y) > corner + gap + spread * bow).all():
            return bend
    raise DoesNotFit("a link would run through a node")


def _loop_strokes(
    markers: Sequence[Marker], links: list[Link], strokes: Iterable[Stroke], centre: complex | None
) -> dict[Link, Stroke]:
    """Return a stroke for each link from a marker to itself, clear of the markers and `strokes`.

    `links` must all be loops, and name their marker by its index. Without a `centre`, all loops go
    on one side if that is clear. Otherwise each takes its freest side, even if that is not clear,
    and among equals the one away from the position `centre` (x + yj).
    """
    if not links:
        return {}
    corners = (np.array(marker.corners()) for marker in markers)
    outlines = [np.append(points, (points + np.roll(points, 1)) / 2) for points in corners]
    lines = np.concatenate([[1e9], *map(_sample_points, strokes)])

    def drawn(link: Link, side: complex) -> tuple[float, Stroke]:
        own = markers[link.source]
        loop = arrows.loop(own, side, link.style, LOOP, unicode(link.remark))
        taken = np.concatenate([lines, *outlines[: link.source], *outlines[link.source + 1 :]])
        near = taken[abs(taken - own.at) < own.size.real + 30]
        gap = abs(loop.points[9] - side * LOOP - near).min(initial=LOOP + 6) - LOOP
        return float(gap), loop

    for side in _COMPASS if centre is None and len({k.source for k in links}) == len(links) else ():
        if all(drawn(link, side)[0] >= _CLEAR for link in links):
            return {link: drawn(link, side)[1] for link in links}
    loops = {}
    for link in links:
        arm = 0 if centre is None else markers[link.source].at - centre
        sides = [arm / abs(arm)] if abs(arm) > 1 else []
        sides += [*_COMPASS, *(side * cmath.rect(1, math.tau / 16) for side in _COMPASS)]
        loops[link] = max((drawn(link, side) for side in sides), key=lambda f: round(2 * f[0]))[1]
        lines = np.concatenate([lines, _sample_points(loops[link])])
    return loops


def _place_label(
    words: Label, own: Array, others: Array, boxes: list[Box], centre: complex | None
) -> Label:
    """Return the label `words`, given about 0, moved to a clear place beside its link.

    `own` holds positions in order along that link, and `others` at least one position along the
    other links, both as one-dimensional complex arrays of x + yj in points. `boxes` is the space
    that is taken. The side away from the position `centre` is tried first, if one is given. Raises
    `DoesNotFit` if there is no place.
    """
    for margin in (7.0, 5.0, 3.0, 1.6):
        for share in (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82):
            k = int(share * len(own))
            left = -1j * (own[k + 1] - own[k - 1]) / abs(own[k + 1] - own[k - 1])
            inward = centre is not None and (left / (own[k] - centre or 1)).real < 0
            for side in (-left, left) if inward else (left, -left):
                reach = abs(side.real) * words.width / 2 + abs(side.imag) * words.box.height / 2
                middle = (words.box.top + words.box.bottom) / 2 * 1j
                moved = words.moved(own[k] + side * (reach + 1.5) - middle)
                box = moved.box
                if (
                    distance_to_box(box, own) > 0.7
                    and distance_to_box(box, others) > margin
                    and not any(box.meets(other, 0.5) for other in boxes)
                ):
                    return moved
    raise DoesNotFit("the marks on the links do not fit")


def distance_to_box(box: Box, points: Array) -> float:
    """Return the distance from the box to the nearest of the points x + yj; 0 if one is inside."""
    x = np.maximum(0, np.maximum(box.left - points.real, points.real - box.right))
    y = np.maximum(0, np.maximum(box.top - points.imag, points.imag - box.bottom))
    return float(np.hypot(x, y).min())


def _sample_points(stroke: Stroke) -> Array:
    """Return points x + yj along a stroke, up to its arrow's tip, at most 1 pt apart."""
    corners = np.array([*stroke.trace(), *stroke.head[:1]])
    along = arrows.distances_along(corners)
    return np.interp(np.linspace(0, along[-1], max(12, int(along[-1]) + 2)), along, corners)
