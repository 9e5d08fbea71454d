"""The spring layout of a basin: a small circle, from which each tree runs where there is room.

The trees start in wedges of their own, where no edges cross, and `relaxation` then evens them out.
Points are x + yj, with y downward, and a size is width + height * 1j.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.link_routing import box_distance
from gfgraph.plot.layout.radial import TOP, Basin
from gfgraph.plot.layout.relaxation import relax
from gfgraph.plot.scene.frame import DoesNotFit

ARROW = 10.5 + 10.5j
"""The space between the labels at the two ends of an edge, in points."""
_SHORTEST_ARROW = 6.5
_WIDEST_FAN = 2.7
"""The angle in radians within which the tree on a cyclic state starts."""
_FAN_ABOUT_A_LOOP = 4.2


def cycle_positions(length: int, box: complex, first: float) -> Array:
    """Return points clockwise on a small circle about 0 that holds labels of size `box`.

    The result is a complex array of `length` positions x + yj, with y downward, and `box` is width
    + height * 1j, both in points. A single position is 0. The first lies near the angle `first`, in
    radians clockwise from the right. Wide labels get more of the top and the bottom, where they lie
    side by side, if that makes the circle much smaller.
    """
    if length == 1:
        return np.zeros(1, complex)
    even = (first + np.arange(length) * math.tau / length) % math.tau
    angles = np.linspace(0, math.tau, 361)
    passed = box_distance(1j * np.exp(0.5j * (angles[1:] + angles[:-1])), box + ARROW).cumsum()
    packed = np.interp(even / math.tau * passed[-1], [0, *passed], angles)
    circles, numbers = [], np.arange(length)
    for share in (0, 0.5, 1):
        units = np.exp(1j * (even + share * (packed - even)))
        neighbours = box_distance(units - np.roll(units, 1), box + ARROW)
        others = box_distance(units[:, None] - units, box + 4 + 4j) + np.eye(length)
        # A wide label near the top or the bottom must not reach the circle's other side.
        turns = np.angle(np.roll(units, -1) / units) % math.tau
        arcs = units[:, None] * np.exp(1j * turns[:, None] * np.linspace(0, 1, 9))
        passing = _passing_distances(arcs, units, numbers, np.roll(numbers, -1), box)
        radius = 1 / min(neighbours.min(), others.min(), passing.min())
        circles.append((radius * (1 + 0.12 * share), radius * units))
    return min(circles, key=lambda circle: circle[0])[1]


def loop_angle(basin: Basin) -> float:
    """Return the direction of a fixed point's loop: opposite a single branch, and otherwise up."""
    return 0 if basin.depth and len(basin.rings[1]) == 1 else TOP


def spring_positions(basin: Basin, box: complex, room: complex) -> dict[int, complex]:
    """Return each state's position about the cycle's centre, with no overlap and no crossing.

    The result maps state indices to x + yj, and both sizes are width + height * 1j, all in points.
    The labels have the size `box`. The trees bend to stay within a rectangle of size `room`, but
    exceed it if they must. Raises `DoesNotFit` if the cycle alone is wider.
    """
    number = {state: k for k, state in enumerate(basin.states)}
    parents = tuple(number[basin.successor[state]] for state in number)
    places = _numbered_positions(parents, len(basin.cycle), loop_angle(basin), box, room)
    return dict(zip(number, places.tolist(), strict=True))


@lru_cache(maxsize=64)
def _numbered_positions(
    successors: tuple[int, ...], length: int, loop: float, box: complex, room: complex
) -> Array:
    """Return the spring layout of a basin, as a complex array of x + yj about the cycle's centre.

    States are numbered from 0 by depth, the `length` cyclic ones first and in order, and
    `successors` holds the number of each one's successor. `loop` is the angle in radians of a fixed
    point's loop. `box` is the size of a label and `room` that of the rectangle to aim for, both as
    width + height * 1j in points. Raises `DoesNotFit` if the cycle alone is wider than `room`. The
    array is cached, and must not be changed.
    """
    parents, count = np.array(successors), len(successors)
    directions = _edge_directions(parents, length, loop)
    cycle = cycle_positions(length, box, directions[0])
    diameter = 2 * abs(cycle[0])
    if diameter + box.real > room.real:
        raise DoesNotFit("a cycle does not fit at this width")
    if length == count:
        return cycle

    # A fence of pinned points around the cycle's arcs keeps the trees away from them.
    if length == 1:
        middle = box.real / 2 + 3 if loop == 0 else box.imag / 2 + 4
        posts = (middle + np.array([-2j, 2j])) * np.exp(1j * loop)
    else:
        quarters = np.angle(np.roll(cycle, -1) / cycle) % math.tau / 4
        posts = (cycle / np.cos(quarters) * np.exp(1j * np.outer([1, 3], quarters))).ravel()
    moving, fence = np.arange(length, count), count + np.arange(2 * length)
    edges = [
        [*moving, *fence, *fence[:length]],
        [*parents[moving], *range(length), *parents[:length], *fence[length:]],
    ]

    # The axes are scaled so that each edge should have the length 1, whatever its direction.
    unit = box + ARROW
    shrink = complex(1 / unit.real, 1 / unit.imag)
    points = _stretched(np.concatenate([cycle, np.zeros(len(moving)), posts]), shrink)
    steps = _stretched(np.exp(1j * directions), shrink)
    # About five labels fit around their successor, but only two outside a cycle; more move out.
    siblings = np.bincount(parents)[parents]
    reach = np.maximum(
        1, np.where((parents < length) & (length > 2), siblings / 3, (siblings + 1) / 6)
    )
    distances = abs(points[:, None] - points)
    for k in moving:
        points[k] = points[parents[k]] + reach[k] * steps[k] / abs(steps[k])
        distances[k] = distances[:, k] = distances[parents[k]] + reach[k]
        distances[k, k] = 0
    height = max(room.imag - box.imag, diameter + 3 * unit.imag)
    inner = complex((room - box).real / unit.real, height / unit.imag)
    places = _stretched(relax(points, np.array(edges), moving, distances, inner)[:count], unit)
    return places * _clearing_factor(places, moving, parents[moving], box)


def _stretched(points: Array, factors: complex) -> Array:
    """Return the points with x multiplied by `factors.real`, and y by `factors.imag`."""
    return points.real * factors.real + 1j * points.imag * factors.imag


def _edge_directions(parents: Array, length: int, loop: float) -> Array:
    """Return for each state the angle at which it first lies, as seen from its successor.

    States are numbered by depth, the `length` cyclic ones first, and `parents` holds the number of
    each one's successor. A cyclic state is seen from the centre, and a fixed point's trees lie
    opposite the angle `loop`. The cyclic states must be in the order of their steps. Each subtree
    has a wedge in proportion to its states. Angles are radians, clockwise from the right, and both
    arrays are one-dimensional.
    """
    children: list[list[int]] = [[] for _ in parents]
    sizes = np.ones(len(parents))
    for k in reversed(range(length, len(parents))):
        children[parents[k]].insert(0, k)
        sizes[parents[k]] += sizes[k]
    directions, wedges, leans = np.zeros((3, len(parents)))
    directions[:length] = _root_angles(sizes[:length] - 1) if length > 1 else loop + math.pi
    wedges[:length] = min(_WIDEST_FAN, math.tau / length) if length > 1 else _FAN_ABOUT_A_LOOP
    for k in (k for k, own in enumerate(children) if own):
        trunk, *others = sorted(children[k], key=lambda child: -sizes[child])
        order, leans[trunk] = [trunk], leans[k]
        for child in others:  # side branches take turns, so that a long trunk runs straight
            side = -1 if leans[trunk] > 0 else 1
            order = [*order, child] if side > 0 else [child, *order]
            leans[trunk] += side * sizes[child]
        wedges[order] = wedges[k] * sizes[order] / (sizes[k] - 1)
        directions[order] = directions[k] + wedges[order].cumsum() - (wedges[order] + wedges[k]) / 2
    return directions


def _root_angles(tree_sizes: Array) -> Array:
    """Return an angle for each state of a cycle, such that the largest trees run left and right.

    `tree_sizes` is a one-dimensional array of the number of transient states that flow into each,
    in the cycle's order. The result is like it, in radians clockwise from the right. The angles are
    evenly spaced, and symmetric about the horizontal axis.
    """
    half_step = math.pi / len(tree_sizes)
    angles = 2 * half_step * np.arange(len(tree_sizes))
    axis = np.angle((tree_sizes**2 * np.exp(2j * angles)).sum()) / 2
    if (tree_sizes * np.cos(angles - axis)).sum() > -1e-9:
        axis += math.pi
    return angles - round(axis / half_step) * half_step


def _passing_distances(
    along: Array, places: Array, sources: Array, targets: Array, box: complex
) -> Array:
    """Return how near each edge comes to the label at each place, where 1 is just clear of it.

    `along` is a complex array with a row of positions x + yj for each edge, `places` a
    one-dimensional one of the labels' centres, and `box` their size as width + height * 1j, all in
    points. The result has a row for each edge and a column for each place, and under 1 means too
    close. An edge's own ends, whose indices in `places` are in `sources` and `targets`, get
    infinity. The unit is half a label's width or height, plus a margin of 1.5 points.
    """
    passing = box_distance(along[:, :, None] - places, box / 2 + 1.5 + 1.5j).min(axis=1)
    passing[np.arange(len(along)), [sources, targets]] = math.inf
    return passing


def _clearing_factor(places: Array, sources: Array, targets: Array, box: complex) -> float:
    """Return the least factor, from 1, that parts labels of size `box` from labels and edges.

    The factor is for multiplying `places`, a one-dimensional complex array of centres x + yj. `box`
    is width + height * 1j, and both are in points. An edge runs from each index in the integer
    array `sources` to that in `targets`, and must be long enough for its arrow. There must be at
    least one.
    """
    apart = box_distance(places[:, None] - places, box + 2 + 2j) + np.eye(len(places))
    steps = places[targets] - places[sources]
    along = places[sources, None] + steps[:, None] * np.linspace(0, 1, 21)
    passing = _passing_distances(along, places, sources, targets, box)
    cramped = 1 / box_distance(steps, box) + _SHORTEST_ARROW / abs(steps)
    return float(max(1, 1 / apart.min(), 1 / passing.min(), cramped.max()))
