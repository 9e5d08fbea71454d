"""Angles for a basin whose trees differ: large trees spread over the space left by small ones."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

_WIDEST_TREE = 1.25 * math.pi
_WIDEST_LEAF = 0.55


def spread_angles(
    rings: Sequence[Sequence[int]],
    children: Mapping[int, Sequence[int]],
    weight: Mapping[int, float],
    cycle_angles: Mapping[int, float],
    radii: Sequence[float],
) -> tuple[dict[int, float], dict[int, float]]:
    """Return each state's angle, and the angle between it and its nearer neighbour, in radians.

    `rings` holds the states at each depth, and `radii` their radius. `children` lists each state's
    transient predecessors in clockwise order, `weight` is the relative width of each subtree, and
    `cycle_angles` the angle of each cyclic state. Each subtree has a wedge in proportion to its
    weight. Its states move there ring by ring, never so fast that an edge would cut back through
    the ring that it leads to. All mappings, and the two dicts returned, are keyed by state index.
    The radii must increase, and some cyclic state must have a tree.
    """
    goal, width = _wedges(rings, children, weight, cycle_angles)
    angle, room = dict(cycle_angles), dict.fromkeys(cycle_angles, math.tau / len(cycle_angles))
    ring = list(cycle_angles)
    for inner, outer in pairwise(radii):
        reach, wanted = min(0.75 * math.acos(inner / outer), 1.8 * (1 - inner / outer)), {}
        for parent in (parent for parent in ring if children[parent]):
            turns = [goal[child] - angle[parent] for child in children[parent]]
            squeeze = min(1, 2 * reach / (turns[-1] - turns[0] or 1e-9))
            middle, half = (turns[0] + turns[-1]) / 2, squeeze * (turns[-1] - turns[0]) / 2
            centre = angle[parent] + max(half - reach, min(reach - half, middle))
            for child, turn in zip(children[parent], turns, strict=True):
                wanted[child] = centre + squeeze * (turn - middle)
        ring = list(wanted)
        least = [min(width[state], reach / len(ring)) for state in ring]
        angles = _separate_angles(list(wanted.values()), least)
        gaps = [b - a for a, b in pairwise([angles[-1] - math.tau, *angles, angles[0] + math.tau])]
        angle |= zip(ring, angles, strict=True)
        room |= zip(ring, (max(1e-6, min(pair)) for pair in pairwise(gaps)), strict=True)
    return angle, room


def _wedges(
    rings: Sequence[Sequence[int]],
    children: Mapping[int, Sequence[int]],
    weight: Mapping[int, float],
    cycle_angles: Mapping[int, float],
) -> tuple[dict[int, float], dict[int, float]]:
    """Return the middle angle and the width, in radians, of the wedge of each state's subtree.

    `rings` holds the states at each depth, `children` each state's transient predecessors in
    clockwise order, `weight` the relative width of each subtree, and `cycle_angles` the angle of
    each cyclic state. The two dicts are keyed by state index, and leave out cyclic states without a
    tree. At least one must have a tree.
    """
    trees = [root for root in cycle_angles if children[root]]
    unit = min(_WIDEST_LEAF, 0.9 * math.tau / sum(weight[root] for root in trees))
    width = {root: min(_WIDEST_TREE, unit * weight[root]) for root in trees}
    middles = _separate_angles([cycle_angles[root] for root in trees], [*width.values()])
    goal = dict(zip(trees, middles, strict=True))
    for parent in (parent for ring in rings for parent in ring if children[parent]):
        total = sum(weight[child] for child in children[parent])
        edge = goal[parent] - width[parent] * total / weight[parent] / 2
        for child in children[parent]:
            width[child] = width[parent] * weight[child] / weight[parent]
            goal[child] = edge + width[child] / 2
            edge += width[child]
    return goal, width


def _separate_angles(angles: list[float], widths: list[float]) -> list[float]:
    """Return the nearest angles, in the same circular order, that keep arcs of `widths` apart.

    The lists have one entry for each arc, which is centred on its angle. Both are in radians. The
    angles ascend around one turn, and the widths should sum to no more than a turn. Nearest is
    meant by least squares, and the results are not reduced modulo 2π.
    """
    count = len(angles)
    laps = [angle + lap * math.tau for lap in (-1, 0, 1) for angle in angles]
    offsets = list(accumulate(((a + b) / 2 for a, b in pairwise(widths * 3)), initial=0))
    blocks: list[tuple[float, int]] = []
    for angle, offset in zip(laps, offsets, strict=True):  # pool adjacent violators
        total, size = angle - offset, 1
        while blocks and blocks[-1][0] / blocks[-1][1] > total / size:
            more, count_before = blocks.pop()
            total, size = total + more, size + count_before
        blocks.append((total, size))
    levels = [total / size for total, size in blocks for _ in range(size)]
    return [levels[k] + offsets[k] for k in range(count, 2 * count)]
