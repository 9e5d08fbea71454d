"""Join markers that have their places: lanes for parallel links, loops, and words on links."""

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
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.scene.shapes import Box, Ink, Label, Marker, Scene, Stroke, label
from gfgraph.plot.scene.text import unicode

LOOP = 4.8
_LANE = 7.0
_COMPASS = [cmath.rect(1, (k - 2) * math.tau / 8) for k in (0, 4, 6, 2, 7, 1, 5, 3)]
_CLEAR = 1.5


class Link(NamedTuple):
    source: int
    target: int
    ink: Ink
    remark: str = ""
    """Markup."""
    headless: bool = False


def wired(
    markers: Sequence[Marker],
    links: Sequence[Link],
    ways: Mapping[Pair, Sequence[complex]],
    centre: complex | None = None,
) -> dict[Link, Stroke]:
    """A stroke for each link. Loops point away from `centre`, if one is given."""
    bundles, strokes = defaultdict(list), {}
    for link in links:
        if link.source != link.target:
            bundles[min(link[:2]), max(link[:2])].append(link)
    for pair, bundle in bundles.items():
        detour = 0 if pair in ways else _detour(markers, *pair, len(bundle))
        for lane, link in enumerate(sorted(bundle, key=lambda link: link.source)):
            bend = detour + _LANE * ((len(bundle) - 1) / 2 - lane)
            strokes[link] = _stroke(markers, link, ways.get(link[:2], ()), bend)
    loops = [link for link in links if link.source == link.target]
    return strokes | _loops(markers, loops, strokes.values(), centre)


def add_remarks(
    scene: Scene, strokes: Mapping[Link, Stroke], size: float, centre: complex | None
) -> None:
    """Set each remark beside its link, clear of all else, and if it can, away from `centre`."""
    lines = [_dense(stroke) for stroke in strokes.values()]
    boxes = [item.box for item in scene.items() if not isinstance(item, Stroke)]
    for k, (link, stroke) in enumerate(strokes.items()):
        if link.remark:
            words = label(link.remark, 0, size, colour=palette.INK, about=stroke.edge)
            others = np.concatenate([[1e9], *lines[:k], *lines[k + 1 :]])
            scene.add(words := _beside(words, lines[k], others, boxes, centre))
            boxes.append(words.box)


def crossings(placement: Placement, pairs: Sequence[Pair]) -> int:
    """How many pairs of lines cross, of those that share no node."""
    places, ways = placement.places, placement.ways
    lines = [(places[a], *ways.get((a, b), ())[::2], places[b]) for a, b in pairs]
    return sum(not {*pairs[i]} & {*pairs[j]} for i, j in crossed(lines))


def crossed(lines: Iterable[Iterable[complex]]) -> set[Pair]:
    """Which of these lines, each given by its corners, cross which."""
    segments = [(k, *ends) for k, corners in enumerate(lines) for ends in pairwise(corners)]
    if not segments:
        return set()
    line, start, end = (np.array(column) for column in zip(*segments, strict=True))
    along = (end - start).conj()[:, None]
    sides = [((point - start[:, None]) * along).imag for point in (start, end)]
    straddles = sides[0] * sides[1] < -1e-9
    i, j = np.nonzero(straddles & straddles.T & (line[:, None] < line))
    return set(zip(line[i].tolist(), line[j].tolist(), strict=True))


def least_factor(offsets: Array, reach: complex) -> float:
    """How much these offsets must grow until none lies within a box of this half size."""
    clear = np.maximum(abs(offsets.real) / reach.real, abs(offsets.imag) / reach.imag)
    return 1 / max(1e-6, float(clear.min(initial=1e6)))


def apart(places: Sequence[complex]) -> Array:
    """The offset between each two places."""
    return np.array([a - b for a, b in combinations(places, 2)], complex)


def _stroke(markers: Sequence[Marker], link: Link, way: Sequence[complex], bend: float) -> Stroke:
    """`bend` is to the left of the way from the lower node to the higher."""
    ends, remark = (markers[link.source], markers[link.target]), unicode(link.remark)
    if bend or way:
        bend *= 1 if link.source < link.target else -1
        stroke = arrows.routed(*ends, way, link.ink, bend, remark)
    else:
        stroke = arrows.straight(*ends, link.ink, remark=remark)
    if not link.headless:
        return stroke
    rim = stroke.head[0] + (stroke.head[0] - stroke.points[-1]) * 0.25
    return replace(stroke, points=(*stroke.points[:-1], rim), head=())


def _detour(markers: Sequence[Marker], first: int, last: int, lanes: int) -> float:
    """The least bend that takes a bundle of links past the markers between its ends."""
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
        if (np.hypot(x, y) > corner + 2 + _LANE * (lanes - 1) / 2 * bow).all():
            return bend
    raise NoRoom("a link would run through a node")


def _loops(
    markers: Sequence[Marker], links: list[Link], strokes: Iterable[Stroke], centre: complex | None
) -> dict[Link, Stroke]:
    """All on one side if that is clear, else each on the side that is farthest from all else."""
    if not links:
        return {}
    outlines = [np.array(marker.corners()) for marker in markers]
    lines = np.concatenate([[1e9], *map(_dense, strokes)])

    def drawn(link: Link, side: complex) -> tuple[float, Stroke]:
        own = markers[link.source]
        loop = arrows.loop(own, side, link.ink, LOOP, unicode(link.remark))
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
        lines = np.concatenate([lines, _dense(loops[link])])
    return loops


def _beside(
    words: Label, own: Array, others: Array, boxes: list[Box], centre: complex | None
) -> Label:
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
                    distance(box, own) > 0.7
                    and distance(box, others) > margin
                    and not any(box.meets(other, 0.5) for other in boxes)
                ):
                    return moved
    raise NoRoom("the marks on the links do not fit")


def distance(box: Box, points: Array) -> float:
    x = np.maximum(0, np.maximum(box.left - points.real, points.real - box.right))
    y = np.maximum(0, np.maximum(box.top - points.imag, points.imag - box.bottom))
    return float(np.hypot(x, y).min())


def _dense(stroke: Stroke) -> Array:
    """Points along a stroke, at most a point apart."""
    corners = np.array([*stroke.trace(), *stroke.head[:1]])
    along = arrows.distances_along(corners)
    return np.interp(np.linspace(0, along[-1], max(12, int(along[-1]) + 2)), along, corners)
