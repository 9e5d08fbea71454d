"""The radial layout: the cycle in the middle, and one ring for each depth."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from gfgraph.plot.layout.uneven_angles import spread_angles

TOP = -math.pi / 2
DEEP = 9
"""The depth past which the rings share the space that so many would take."""
_CLOSEST = 10
_LOOP_ANGLE = 1.3
_WIDEST_FAN = 0.75 * math.pi
"""The widest angle between a state's children, so that no edge turns back past the centre."""


@dataclass(frozen=True)
class Basin:
    """The radial layout of one basin, by state index.

    Angles are radians, clockwise from the right, with y downward.
    """

    cycle: tuple[int, ...]
    successor: Mapping[int, int]
    rings: tuple[tuple[int, ...], ...]
    """The states at each depth, clockwise."""
    angle: Mapping[int, float]
    wedge: Mapping[int, float]
    """The angle that a state and its subtree have to themselves."""
    gap: float
    """An angle at which no state lies."""

    @property
    def depth(self) -> int:
        """The greatest number of steps to the cycle."""
        return len(self.rings) - 1

    @property
    def states(self) -> list[int]:
        """The states by depth, the cyclic ones first."""
        return [*self.cycle, *self.transients]

    @property
    def transients(self) -> list[int]:
        """The states off the cycle, by depth."""
        return [state for ring in self.rings[1:] for state in ring]

    @property
    def is_lopsided(self) -> bool:
        """Whether the states leave gaps on the rings on which they are drawn, one for each depth.

        That is taken to be so if the leaves of the trees lie at different depths, or if only some
        cyclic states have a tree.
        """
        parents = {self.successor[state] for state in self.transients}
        return not all(parents.issuperset(ring) for ring in self.rings[:-1])

    def positions(self, radii: Sequence[float]) -> dict[int, complex]:
        """Map each state index to its position x + yj about the centre 0, with y downward.

        `radii` holds the radius for each depth (steps to the cycle), the cycle's first. States
        deeper than it reaches are left out.
        """
        rings = zip(self.rings, radii, strict=False)
        return {s: cmath.rect(radius, self.angle[s]) for ring, radius in rings for s in ring}

    def reshaped(self, turn: float, spread: float) -> Basin:
        """Return a copy turned clockwise by `turn` radians, then spread out at the top and bottom.

        Labels lie side by side there, and need more space. Angles between states grow there by the
        share `spread`, and shrink as much at the sides; it runs from 0, for no change, to about
        0.5. The widths in `wedge` are not updated.
        """

        def moved(angle: float) -> float:
            return angle + turn - spread / 2 * math.sin(2 * (angle + turn))

        angle = {state: moved(old) for state, old in self.angle.items()}
        return replace(self, angle=angle, gap=moved(self.gap))

    def ring_fraction(self, depth: int) -> float:
        """Return how far out the ring of this depth lies, from 0 at the cycle to 1."""
        return _ring_fraction(depth, self.depth)

    def even_radii(self, outer: float, spacing: float = 16) -> list[float]:
        """Return each depth's radius, out to `outer`, with cyclic states about `spacing` apart.

        All lengths are in points, and the list starts with the cycle's. A fixed point has the
        radius 0, and a bare cycle `outer`. Cyclic states come closer where the trees need the room.
        """
        length = len(self.cycle)
        if length == 1:
            return [outer * self.ring_fraction(k) for k in range(self.depth + 1)]
        if self.depth == 0:
            return [outer]
        depth = min(self.depth, DEEP)
        inner = max(length * spacing / math.tau, 0.55 * outer / (depth + 0.55))
        trees = max(9 * depth, min(0.22 * outer, outer - length * _CLOSEST / math.tau))
        inner = min(inner, max(outer - trees, outer / (depth + 1), min(0.35 * outer, 5 + length)))
        inner = min(inner, 0.45 * outer) if self.depth > DEEP else inner
        return [inner + (outer - inner) * self.ring_fraction(k) for k in range(self.depth + 1)]


def lay_out_basins(successor: Mapping[int, int], opening: float = 0.0) -> list[Basin]:
    """Return the radial layout of each basin of a map, in the order of their least cyclic states.

    A layout groups the states by depth and gives each an angle, but fixes no radii. `successor`
    maps state indices to state indices, and must have each of its values as a key. `opening` is the
    angle in radians to try to leave empty after each cyclic state's tree, where these are alike.
    """
    children = defaultdict(list)
    for state in sorted(successor):
        children[successor[state]].append(state)
    cycles = _find_cycles(successor)
    return [_lay_out_basin(cycle, successor, children, opening) for cycle in cycles]


def _ring_fraction(depth: int, deepest: int) -> float:
    """Return how far out the ring for `depth` lies, from 0 at depth 0 to 1 at depth `deepest`.

    Up to 9 rings are evenly spaced. Of more, the inner ones get more space.
    """
    return float((depth / max(1, deepest)) ** (1 if deepest <= DEEP else 0.65))


def _find_cycles(successor: Mapping[int, int]) -> list[tuple[int, ...]]:
    """Return the cycles of the map, sorted, each in the order of its steps from its least state.

    `successor` maps state indices to state indices, and must have each of its values as a key.
    """
    cycles = []
    seen: set[int] = set()
    for state in successor:
        path = []
        while state not in seen:
            seen.add(state)
            path.append(state)
            state = successor[state]
        if state in path:
            cycle = path[path.index(state) :]
            least = cycle.index(min(cycle))
            cycles.append((*cycle[least:], *cycle[:least]))
    return sorted(cycles)


def _lay_out_basin(
    cycle: tuple[int, ...],
    successor: Mapping[int, int],
    children: dict[int, list[int]],
    opening: float,
) -> Basin:
    """Return the radial layout of the basin of `cycle`, with each subtree in a wedge of its own.

    `children` lists each state's predecessors, as a defaultdict; the cyclic ones are removed from
    it. `opening` is the angle in radians to leave empty after each tree. `cycle` holds state
    indices in the order of their steps, and `successor` maps each state to the next.
    """
    for state in cycle:
        children[successor[state]].remove(state)
    rings = [cycle]
    while ring := tuple(child for state in rings[-1] for child in children[state]):
        rings.append(ring)
    weight = _subtree_weights(rings, children)
    share = math.tau / len(cycle)
    first = TOP - share / 2 if len(cycle) <= 2 else TOP
    angle = {state: first + k * share for k, state in enumerate(cycle)}
    own = {state: successor[state] for ring in rings for state in ring}
    if len({weight[state] for state in cycle}) > 1 or len(rings) > 2 * DEEP:
        return _lay_out_uneven_basin(own, rings, children, weight, angle)
    wedge = dict.fromkeys(cycle, share)
    for depth, ring in enumerate(rings[:-1]):
        for state in (state for state in ring if children[state]):
            total = sum(weight[child] for child in children[state])
            if successor[state] == state:
                order = _heaviest_at_ends(children[state], weight)
                beside_loop = math.tau * min(weight[order[0]], weight[order[-1]]) / total
                fan = math.tau - max(opening, _LOOP_ANGLE - beside_loop)
            else:
                order = _interleave_by_weight(children[state], weight)
                empty = 0 if depth else min(opening, share / 5)
                fan = wedge[state] * total / weight[state] - empty
                spread = 1 - min(weight[order[0]], weight[order[-1]]) / total
                fan = min(fan, _WIDEST_FAN / spread) if spread else fan
            edge = angle[state] - fan / 2
            for child in order:
                wedge[child] = fan * weight[child] / total
                angle[child] = edge + wedge[child] / 2
                edge += wedge[child]
    ordered = tuple(tuple(sorted(ring, key=angle.__getitem__)) for ring in rings)
    return Basin(cycle, own, ordered, angle, wedge, first + share / 2)


def _lay_out_uneven_basin(
    successor: dict[int, int],
    rings: list[tuple[int, ...]],
    children: dict[int, list[int]],
    weight: dict[int, float],
    cycle_angles: dict[int, float],
) -> Basin:
    """Return the radial layout of a basin whose trees differ in size, or are very deep.

    `rings` holds the states at each depth, `children` each state's transient predecessors, `weight`
    the space that each subtree needs, and `cycle_angles` the angle of each cyclic state. Angles are
    radians. `successor` maps each state index of this basin to the next, and must list the states
    by depth. There must be a transient state. The cycle is `rings[0]`, and all dicts are keyed by
    state index.
    """
    deepest = len(rings) - 1
    length = len(cycle_angles)
    inner = max(0.45 / min(deepest, 4), min(0.45, length / 40)) if length > 1 else 0.0
    radii = [inner + (1 - inner) * _ring_fraction(depth, deepest) for depth in range(deepest + 1)]
    mingled, lean = {}, defaultdict[int, float](float)
    for state in successor:  # side branches take turns, so that a long trunk runs straight
        mingled[state] = order = _interleave_by_weight(children[state], weight)
        if order:
            trunk = max(order, key=weight.__getitem__)
            k = order.index(trunk)
            more = sum(weight[s] for s in order[:k]) - sum(weight[s] for s in order[k + 1 :])
            if more * lean[state] > 0:
                order.reverse()
                more = -more
            lean[trunk] = lean[state] + more
    angle, wedge = spread_angles(rings, mingled, weight, cycle_angles, radii)
    ordered = tuple(tuple(sorted(ring, key=angle.__getitem__)) for ring in rings)
    taken = sorted(angle[state] % math.tau for ring in rings[1:] for state in ring)
    widest = max(pairwise([*taken, taken[0] + math.tau]), key=lambda ends: ends[1] - ends[0])
    return Basin(rings[0], successor, ordered, angle, wedge, sum(widest) / 2)


def _subtree_weights(
    rings: list[tuple[int, ...]], children: dict[int, list[int]]
) -> dict[int, float]:
    """Return the relative angle that each state's subtree needs in a radial drawing of a basin.

    `rings` holds the state indices at each depth, the cycle first, and `children` must give each of
    them its transient predecessors. A subtree needs a share for each leaf, more for a leaf near the
    centre, and a gap. The result is keyed by state index. Only the ratios of its values matter; a
    cyclic state without a tree gets 0.
    """
    weight: dict[int, float] = {}
    for depth in reversed(range(len(rings))):
        alone = min(len(rings) / (depth + 1), DEEP + 1 if len(rings) <= DEEP + 1 else 2)
        for state in rings[depth]:
            below = sum(weight[child] for child in children[state])
            gap = 0.07 * below + 0.1 if len(children[state]) > 1 else 0.0
            weight[state] = max(alone if depth else 0.0, below + gap)
    return weight


def _interleave_by_weight(states: list[int], weight: dict[int, float]) -> list[int]:
    """Return sibling states reordered, so that those of equal weight are spread evenly apart.

    `weight` maps each state index to the relative angle that its subtree needs.
    """
    groups = defaultdict(list)
    for state in states:
        groups[weight[state]].append(state)
    place = {s: (k + 0.5) / len(group) for group in groups.values() for k, s in enumerate(group)}
    return sorted(states, key=place.__getitem__)


def _heaviest_at_ends(states: list[int], weight: dict[int, float]) -> list[int]:
    """Return sibling states ordered with the two heaviest subtrees first and last.

    `weight` maps each state index to the relative angle that its subtree needs. The wide wedges
    keep the edges away from a fixed point's loop. `states` must not be empty, and is itself
    returned if all weigh the same.
    """
    if len({weight[state] for state in states}) == 1:
        return states
    *rest, last, first = sorted(states, key=weight.__getitem__)
    return [first, *_interleave_by_weight(rest, weight), last]
