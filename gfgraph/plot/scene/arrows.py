"""Arrows between markers, cut where they leave one and reach the other."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence

import numpy as np

from gfgraph.plot.scene.shapes import Edge, Ink, Marker, Stroke

Curve = Callable[[float], complex]
"""A path from one centre, at 0, to another, at 1."""

HEAD = 3.8
_CLEARANCE = 0.7


def straight(
    source: Marker, target: Marker, ink: Ink, head: float = HEAD, remark: str = ""
) -> Stroke:
    """With no head, the line runs from centre to centre, to be painted over."""
    if not head:
        return Stroke((source.at, target.at), ink, edge=edge_between(source, target, remark))
    step = target.at - source.at
    return _arrow(lambda t: source.at + t * step, 0, source, target, ink, head, remark)


def bent(source: Marker, target: Marker, ink: Ink, bend: float, remark: str = "") -> Stroke:
    """An arrow whose middle lies `bend` points to the left of the straight one."""
    return routed(source, target, (), ink, bend, remark)


def routed(
    source: Marker, target: Marker, way: Sequence[complex], ink: Ink, bend: float, remark: str
) -> Stroke:
    """`bent`, but about the line through the points `way`."""
    corners = np.array([source.at, *way, target.at])
    along = distances_along(corners)
    step = target.at - source.at
    side = -1j * step / abs(step) * bend

    def curve(t: float) -> complex:
        return complex(np.interp(t * along[-1], along, corners)) + 4 * t * (1 - t) * side

    pieces = math.ceil(along[-1] / 18) if len(way) else 1
    return _arrow(curve, pieces, source, target, ink, HEAD, remark)


def distances_along(corners: np.ndarray) -> np.ndarray:
    return np.concatenate([[0], abs(np.diff(corners)).cumsum()])


def clockwise(
    source: Marker, target: Marker, centre: complex, ink: Ink, head: float = HEAD, remark: str = ""
) -> Stroke:
    """An arc about `centre`; all the way round if the two markers are one."""
    arm = source.at - centre
    turn = cmath.phase((target.at - centre) / arm) % math.tau or math.tau
    pieces = math.ceil(turn / 0.8)
    return _arrow(
        lambda t: centre + arm * cmath.rect(1, t * turn), pieces, source, target, ink, head, remark
    )


def loop(
    marker: Marker, direction: complex, ink: Ink, radius: float = 5, remark: str = ""
) -> Stroke:
    """An arrow from a marker to itself, on the side that the unit vector `direction` points to."""
    rim = _boundary(lambda t: marker.covers(marker.at + 400 * t * direction), 0, 1) * 400
    centre = marker.at + direction * max(rim + 0.55 * radius, radius)

    def curve(t: float) -> complex:
        return centre - direction * cmath.rect(radius, t * math.tau)

    return _arrow(curve, 6, marker, marker, ink, 0.85 * HEAD, remark)


def elbowed(corners: Sequence[complex], ink: Ink, edge: Edge | None = None) -> Stroke:
    """An arrow along straight lines, with its tip at the last corner."""
    *shaft, tip = corners
    back = (shaft[-1] - tip) / abs(shaft[-1] - tip) * HEAD
    return Stroke((*shaft, tip + 0.8 * back), ink, head=arrowhead(tip, tip + back), edge=edge)


def arc(centre: complex, radius: float, angle: float, turn: float) -> tuple[complex, ...]:
    """The Bézier controls of an arc that runs clockwise from `angle`."""
    return _beziers(
        lambda t: centre + cmath.rect(radius, t), angle, angle + turn, math.ceil(turn / 0.6)
    )


def arrowhead(tip: complex, base: complex) -> tuple[complex, ...]:
    side = (tip - base) * 0.36j
    return (tip, base + side, base - side)


def edge_between(source: Marker, target: Marker, remark: str = "") -> Edge | None:
    if source.node is None or target.node is None:
        return None
    return Edge(source.node.name, target.node.name, remark)


def _arrow(
    curve: Curve, pieces: int, source: Marker, target: Marker, ink: Ink, head: float, remark: str
) -> Stroke:
    free = next(
        (t for t in (0.5, 0.3, 0.7) if not source.covers(curve(t)) and not target.covers(curve(t))),
        0.5,
    )
    start = _boundary(lambda t: source.covers(curve(t)), 0, free)
    end = _boundary(lambda t: target.covers(curve(t), _CLEARANCE if head else 0), 1, free)
    corners: tuple[complex, ...] = ()
    if head:
        tip = curve(end)
        base = _boundary(lambda t: abs(curve(t) - tip) < head, end, start)
        corners = arrowhead(tip, curve(base))
        end = base + 0.2 * (end - base)
    points = _beziers(curve, start, end, pieces) if pieces else (curve(start), curve(end))
    return Stroke(points, ink, bool(pieces), corners, edge_between(source, target, remark))


def _boundary(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    for _ in range(14):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return outside


def _beziers(curve: Curve, start: float, end: float, pieces: int) -> tuple[complex, ...]:
    step = (end - start) / pieces

    def handle(t: float) -> complex:
        return (curve(t + step / 20) - curve(t - step / 20)) * 10 / 3

    points = [curve(start)]
    for piece in range(pieces):
        a, b = start + piece * step, start + (piece + 1) * step
        points += [curve(a) + handle(a), curve(b) - handle(b), curve(b)]
    return tuple(points)
