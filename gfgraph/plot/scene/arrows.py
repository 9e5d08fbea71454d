"""Arrows between markers, cut where they leave one marker and reach the other.

An arrow between two markers that stand for nodes stands for the edge between them. Its `remark` is
that edge's label in DOT, and is not drawn here.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from gfgraph.plot.scene.shapes import Edge, Head, Marker, Stroke, Style

Curve = Callable[[float], complex]
"""A path from one centre, at 0, to another, at 1."""

HEAD = 3.8
_CLEARANCE = 0.7


def straight(
    source: Marker, target: Marker, style: Style, head_length: float = HEAD, remark: str = ""
) -> Stroke:
    """Return a straight arrow between two markers, whose head is `head_length` points long.

    With a length of 0 it is a line from centre to centre, for the markers to be painted over.
    `remark` is the edge's label in DOT.
    """
    if not head_length:
        return Stroke((source.at, target.at), style, edge=edge_between(source, target, remark))
    step = target.at - source.at
    return _arrow(lambda t: source.at + t * step, 0, source, target, style, head_length, remark)


def bent(
    source: Marker,
    target: Marker,
    style: Style,
    bend: float,
    remark: str = "",
    waypoints: Sequence[complex] = (),
) -> Stroke:
    """Return an arrow between two markers that follows the line through any `waypoints`.

    `waypoints` are positions x + yj in points, with y downward. The arrow's middle is moved `bend`
    points to the left of that line, or if negative to the right. The markers' centres must differ.
    `remark` is the edge's label in DOT.
    """
    corners = np.array([source.at, *waypoints, target.at])
    along = distances_along(corners)
    step = target.at - source.at
    side = -1j * step / abs(step) * bend

    def curve(t: float) -> complex:
        return complex(np.interp(t * along[-1], along, corners)) + 4 * t * (1 - t) * side

    segments = math.ceil(along[-1] / 18) if len(waypoints) else 1
    return _arrow(curve, segments, source, target, style, HEAD, remark)


def distances_along(corners: np.ndarray) -> np.ndarray:
    """Return the distance along a polyline from its start to each corner, given as x + yj."""
    return np.concatenate([[0], abs(np.diff(corners)).cumsum()])


def clockwise(
    source: Marker,
    target: Marker,
    centre: complex,
    style: Style,
    head_length: float = HEAD,
    remark: str = "",
) -> Stroke:
    """Return an arrow that runs clockwise about `centre`, from one marker to another.

    `centre` is a position x + yj in points, and the markers should be equally far from it. If the
    two are the same it makes a full turn. `head_length` is in points, with 0 for no head, and
    `remark` is the edge's label in DOT.
    """
    arm = source.at - centre
    turn = cmath.phase((target.at - centre) / arm) % math.tau or math.tau
    segments = math.ceil(turn / 0.8)

    def curve(t: float) -> complex:
        return centre + arm * cmath.rect(1, t * turn)

    return _arrow(curve, segments, source, target, style, head_length, remark)


def loop(
    marker: Marker, direction: complex, style: Style, radius: float = 5, remark: str = ""
) -> Stroke:
    """Return an arrow from a marker to itself, as a circle of `radius` points.

    It lies on the side that `direction` points to, a unit vector x + yj with y downward. `remark`
    is the edge's label in DOT.
    """
    rim = _bisect(lambda t: marker.covers(marker.at + 400 * t * direction), 0, 1) * 400
    centre = marker.at + direction * max(rim + 0.55 * radius, radius)

    def curve(t: float) -> complex:
        return centre - direction * cmath.rect(radius, t * math.tau)

    return _arrow(curve, 6, marker, marker, style, 0.85 * HEAD, remark)


def elbowed(corners: Sequence[complex], style: Style, edge: Edge | None = None) -> Stroke:
    """Return an arrow along straight lines through `corners`, with its tip at the last one.

    `corners` holds at least two positions x + yj in points, of which the last two must differ.
    `edge` is the edge of the graph that it stands for, if any.
    """
    *shaft, tip = corners
    back = (shaft[-1] - tip) / abs(shaft[-1] - tip) * HEAD
    return Stroke((*shaft, tip + 0.8 * back), style, head=arrowhead(tip, tip + back), edge=edge)


def arc(centre: complex, radius: float, angle: float, turn: float) -> tuple[complex, ...]:
    """Return the Bézier controls of an arc that runs clockwise from `angle` by `turn` radians.

    `centre` and the controls are x + yj in points, with y downward. `angle` is measured clockwise
    from the right, and `turn` must be positive.
    """
    segments = math.ceil(turn / 0.6)
    return _beziers(lambda t: centre + cmath.rect(radius, t), angle, angle + turn, segments)


def arrowhead(tip: complex, base: complex) -> tuple[complex, ...]:
    """Return the three corners of an arrowhead, tip first, given the middle of its base."""
    side = (tip - base) * 0.36j
    return (tip, base + side, base - side)


def with_head(arrow: Stroke, head: Head) -> Stroke:
    """Return an arrow that ends in this kind of head, where it had its arrowhead.

    For "normal" it is the arrow itself. For "tee" (a bar) and "diamond" it is a copy, and `arrow`
    must have a head.
    """
    if head == "normal":
        return arrow
    # Each corner is given as the points beyond the arrow's tip, plus 1j times those to the side.
    corners: tuple[complex, ...]
    if head == "tee":
        corners, end = (-0.9, -0.9 + 2.3j, -2 + 2.3j, -2 - 2.3j, -0.9 - 2.3j), -1.5
    else:
        corners, end = (0, -2.7 + 1.8j, -5.4, -2.7 - 1.8j), -3.0
    tip = arrow.head[0]
    forward = (tip - arrow.points[-1]) / abs(tip - arrow.points[-1])
    points = [*arrow.points[:-1], tip + end * forward]
    if arrow.curved:  # the curve meets the head squarely
        points[-2] = points[-1] - abs(points[-1] - points[-2]) * forward
    return replace(
        arrow,
        points=tuple(points),
        head=tuple(tip + corner * forward for corner in corners),
        edge=arrow.edge and replace(arrow.edge, head=head),
    )


def edge_between(source: Marker, target: Marker, remark: str = "") -> Edge | None:
    """Return the edge between the nodes of two markers, or None if either stands for no node."""
    if source.node is None or target.node is None:
        return None
    return Edge(source.node.name, target.node.name, remark)


def _arrow(
    curve: Curve,
    segments: int,
    source: Marker,
    target: Marker,
    style: Style,
    head_length: float,
    remark: str,
) -> Stroke:
    """Return an arrow along the part of `curve` that lies outside the two markers.

    The curve runs from the centre of `source`, at 0, to that of `target`, at 1. It is drawn as
    `segments` cubic Béziers, or for 0 as one straight line. `head_length` is in points, with 0 for
    no head, and `remark` is the edge's label in DOT. Its values are positions x + yj, in points.
    """
    outside = (t for t in (0.5, 0.3, 0.7) if not any(m.covers(curve(t)) for m in (source, target)))
    free = next(outside, 0.5)
    start = _bisect(lambda t: source.covers(curve(t)), 0, free)
    end = _bisect(lambda t: target.covers(curve(t), _CLEARANCE if head_length else 0), 1, free)
    corners: tuple[complex, ...] = ()
    if head_length:
        tip = curve(end)
        base = _bisect(lambda t: abs(curve(t) - tip) < head_length, end, start)
        corners = arrowhead(tip, curve(base))
        end = base + 0.2 * (end - base)
    points = _beziers(curve, start, end, segments) if segments else (curve(start), curve(end))
    return Stroke(points, style, bool(segments), corners, edge_between(source, target, remark))


def _bisect(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """Return the parameter between `inside`, where `holds` is true, and `outside` where it ends.

    The interval is halved 14 times, and the end on the side of `outside` is returned. Either
    argument may be the greater.
    """
    for _ in range(14):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return outside


def _beziers(curve: Curve, start: float, end: float, segments: int) -> tuple[complex, ...]:
    """Return the 3 * segments + 1 controls of cubic Béziers that follow part of a curve.

    `curve` maps a parameter to a position x + yj, and the controls are such positions. The part
    runs from the parameter `start` to `end`, and `segments` must be at least 1.
    """
    step = (end - start) / segments

    def handle(t: float) -> complex:
        return (curve(t + step / 20) - curve(t - step / 20)) * 10 / 3

    points = [curve(start)]
    for segment in range(segments):
        a, b = start + segment * step, start + (segment + 1) * step
        points += [curve(a) + handle(a), curve(b) - handle(b), curve(b)]
    return tuple(points)
