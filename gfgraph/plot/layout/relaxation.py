"""Even out a drawing of a graph, and press it into a rectangle, without letting edges cross.

The points move so that their distances follow those along the graph (stress majorization). Points
also repel points and edges that come near, and walls close in on the drawing. In one round a point
and an edge approach each other by less than their gap, so they never pass through each other.

Points are x + yj, a size is width + height * 1j, and the unit is the usual length of an edge.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array

_OPENING_ROUNDS = 45
_SETTLING_ROUNDS = 70
_WALL_SPEED = 0.12
_LONGEST_STEP = 0.45
"""It is under half of the distance, 1, within which points and edges are watched."""
_EDGE_REACH = 0.7
"""The distance within which an edge repels a point."""


class _Contacts(NamedTuple):
    """The pairs of a point and an edge that are near each other, with one entry for each pair."""

    point: Array
    first: Array
    last: Array
    """The edge's two ends are the points numbered `first` and `last`."""
    share: Array
    """How far along the edge, from 0 to 1, its nearest place lies."""
    offset: Array
    """The vector from that place to the point."""


def relax(points: Array, edges: Array, moving: Array, distances: Array, room: complex) -> Array:
    """Return the points of a drawing without crossings, evened out and pressed toward size `room`.

    `points` is a one-dimensional complex array of n positions x + yj, and the result is a new one
    like it. `room` is width + height * 1j. The unit of all lengths is the usual length of an edge.
    `edges` is an integer array of shape (2, m) that holds the indices in `points` of each edge's
    ends; no edges may cross at the start. Only the points whose indices are in the integer array
    `moving` move, and at least one must stay. `distances` is the n × n matrix of the distances
    along the graph. The walls are soft, so the result may exceed `room`.
    """
    weights = (distances + 1e-3) ** -2.6 * (1 - np.eye(len(points)))
    weights[edges[0], edges[1]] = weights[edges[1], edges[0]] = 12
    distances = np.minimum(distances, 2 * (distances / 2) ** 0.95)
    speed, centre = np.zeros(len(points), complex), 0j
    size = complex(np.ptp(points.real), np.ptp(points.imag))
    closing = int(max(0, (size - room).real, (size - room).imag) / _WALL_SPEED)
    for left in reversed(range(_OPENING_ROUNDS + closing + _SETTLING_ROUNDS)):
        contacts = _find_contacts(points, edges)
        force, stiffness = _forces(points, weights, distances, contacts)
        if left >= closing + _SETTLING_ROUNDS:
            size = complex(np.ptp(points.real), np.ptp(points.imag))
            centre = complex(points.real.min(), points.imag.min()) + size / 2
        else:
            open_share = max(0, left - _SETTLING_ROUNDS) / max(1, closing)
            beyond = _beyond(points - centre, room + open_share * (size - room))
            force -= 3 * beyond
            stiffness += np.diag(1.5 * (beyond != 0))
            centre += beyond.sum() / max(1, np.count_nonzero(beyond))
        step = np.linalg.solve(stiffness[np.ix_(moving, moving)], force[moving])
        speed[moving] = min(0.85, left / 20) * speed[moving] + 0.7 * step
        speed = _without_crossing(speed, contacts)
        points = points + speed
    return points


def _find_contacts(points: Array, edges: Array) -> _Contacts:
    """Return the pairs of a point and an edge that lie within 1 of each other, as parallel arrays.

    `points` is a one-dimensional complex array of positions x + yj. `edges` is an integer array of
    shape (2, m) that holds the indices in `points` of each edge's ends, which must not coincide,
    and are not paired with their own edge. For each pair the result holds the indices `point`,
    `first` and `last`, the `share` of the way from first to last at which the edge comes nearest,
    and the `offset` from there to the point.
    """
    first, last = edges
    steps, offsets = points[last] - points[first], points[:, None] - points[first]
    shares = (offsets / steps).real.clip(0, 1)
    offsets -= shares * steps
    near = abs(offsets) < 1
    near[edges, np.arange(len(steps))] = False
    point, edge = np.nonzero(near)
    return _Contacts(point, first[edge], last[edge], shares[near], offsets[near])


def _forces(
    points: Array, weights: Array, distances: Array, contacts: _Contacts
) -> tuple[Array, Array]:
    """Return the force on each point, and a stiffness matrix K such that K⁻¹ force is a good step.

    `points` and the forces are complex arrays of n vectors x + yj, in units of an edge's usual
    length. `weights`, `distances` and K are real and n × n. K approximates minus the derivative of
    the forces, and is singular until some point is held fixed. Each two points have a spring of
    length `distances` and strength `weights`. Points nearer than 1 push each other apart, and so
    do a point and an edge in `contacts`, the result of `_find_contacts`.
    """
    own = np.eye(len(points))
    between = points[:, None] - points
    apart = abs(between) + own
    touching = 30 * (apart < 1)
    force = ((weights * (distances - apart) + touching * (1 - apart)) / apart * between).sum(axis=1)
    springs = weights + touching / 2
    stiffness = np.diag(springs.sum(axis=1)) - springs

    near = abs(contacts.offset) < _EDGE_REACH
    point, first, last, share, offset = (column[near] for column in contacts)
    levers = own[point].T - (1 - share) * own[first].T - share * own[last].T
    hardness = 2 / abs(offset) ** 2
    force += levers @ (hardness * (_EDGE_REACH / abs(offset) - 1) * offset)
    return force, stiffness + (levers * hardness * (1 - abs(offset) / 0.8)) @ levers.T


def _beyond(offsets: Array, size: complex) -> Array:
    """Return the vector by which each offset lies outside a rectangle of this size about 0.

    `offsets` and the result are complex arrays of x + yj, and `size` is width + height * 1j. An
    offset inside gives 0.
    """
    x, y = size.real / 2, size.imag / 2
    return offsets - offsets.real.clip(-x, x) - 1j * offsets.imag.clip(-y, y)


def _without_crossing(steps: Array, contacts: _Contacts) -> Array:
    """Return the points' moves, shortened so that no point can pass through an edge.

    `steps` and the result are one-dimensional complex arrays with a move x + yj for each point, in
    units of an edge's usual length. `contacts` lists the pairs of a point and an edge that are near
    each other. Each move keeps its direction, closes at most a third of the gap in such a pair, and
    is at most 0.45 long.
    """
    excess = np.maximum(1, abs(steps) / _LONGEST_STEP)
    for moved, sign in ((contacts.point, -1), (contacts.first, 1), (contacts.last, 1)):
        np.maximum.at(excess, moved, 3 * sign * (steps[moved] / contacts.offset).real)
    return steps / excess
