"""The compact view's upper half: each type of cycle once, with the number of its copies."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from itertools import pairwise

from gfgraph.plot.layout.basin_figure import cycle_name, find_mixed_depths
from gfgraph.plot.layout.basin_painter import mixed_dot
from gfgraph.plot.layout.radial import TOP
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import break_into_rows
from gfgraph.plot.scene.numerals import multiplicity
from gfgraph.plot.scene.row_layout import GAP, arrange_in_rows, footprint
from gfgraph.plot.scene.shapes import Marker, Node, Scene, label
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import StateInfo, Subject

_LONGEST_WHOLE_RING = 6
_MOST_ROWS = 2
_ROW_WIDTH_FOR_A_TYPE = 55


@dataclass(frozen=True)
class CycleType:
    """All `copies` cycles of one length that lie inside the synchronization set S, or do not."""

    length: int
    in_sync_set: bool
    copies: int

    def name(self, subject: Subject) -> str:
        """Return plain text such as "4-cycle, inside S", which names its nodes in DOT."""
        side = "inside" if self.in_sync_set else "not inside"
        name = plain(cycle_name(subject, self.length))
        return f"{name}, {side} S" if subject.has_sync_set else name


def cycle_types(subject: Subject) -> list[CycleType]:
    """Return the system's cycles, counted by length and by whether they stay synchronized.

    Each `CycleType` holds one such count. Those whose cycles lie inside the synchronization set
    come first, and each group is by ascending length. If not all cycles were counted, only the
    first group is returned; if that is unknown, [].
    """
    inside, cycles = subject.analysis.synchronized_cycles, subject.analysis.cycles
    if inside is None and subject.has_sync_set:
        return []
    inside = inside or {}
    types = [CycleType(length, True, copies) for length, copies in inside.items()]
    for length, copies in (cycles or {}).items():
        if copies > inside.get(length, 0):
            types.append(CycleType(length, False, copies - inside.get(length, 0)))
    return types


def draw_cycles(
    subject: Subject, types: list[CycleType], page: Page
) -> tuple[Scene, list[CycleType]]:
    """Return (scene, types drawn), with a small ring for as many of `types` as fit in two rows.

    A type stands for all cycles of one length that are synchronized, or that are not. `types` must
    be ordered as `cycle_types` gives them. If not all fit, short cycles and the longest are
    preferred. If none fits, the scene and the list are empty.
    """
    most = min(len(types), _MOST_ROWS * int(page.width / _ROW_WIDTH_FOR_A_TYPE))
    for count in range(most, 0, -1):
        shown = select_types(types, count)
        rings = [_draw_cycle(subject, kind, page) for kind in shown]
        captions = [[label(cycle_name(subject, kind.length), 0, page.small)] for kind in shown]
        widths = [footprint(r.box, c).real for r, c in zip(rings, captions, strict=True)]
        if len(break_into_rows(widths, page.width, GAP)) <= _MOST_ROWS:
            return arrange_in_rows(rings, captions, page.width), shown
    return Scene(), []


def cycle_dot(subject: Subject, in_sync_set: bool, at: complex = 0j) -> Marker:
    """Return the dot for a cyclic state, whose whole cycle is synchronized if `in_sync_set`.

    Otherwise one dot stands for states of many cycles, and it is grey if some of these states may
    be synchronized. Its centre `at` is a complex number x + y * 1j, in points, with y downward.
    """
    marker = marks.dot(StateInfo("", "", in_sync_set, True), at, 6.6)
    if in_sync_set:
        return replace(marker, size=0.9 * marker.size)
    return mixed_dot(marker) if 0 in find_mixed_depths(subject, subject.analysis) else marker


def select_types(types: list[CycleType], count: int) -> list[CycleType]:
    """Return up to `count` of the cycle types: the synchronized ones first, each group by length.

    The synchronized types and the others take turns in being chosen. Each group gives its shortest,
    then its longest, then the rest from the shortest up. Within each group, `types` must be in
    ascending order of length.
    """
    ranked: list[tuple[int, int, CycleType]] = []
    for side in (True, False):
        group = [kind for kind in types if kind.in_sync_set == side]
        ranked += [
            (1 if kind is group[-1] and i else 2 * i, side, kind) for i, kind in enumerate(group)
        ]
    best = [entry[2] for entry in sorted(ranked, key=lambda entry: entry[:2])[:count]]
    return sorted(best, key=lambda kind: (not kind.in_sync_set, kind.length))


def remainder_text(subject: Subject, types: list[CycleType], shown: list[CycleType]) -> str:
    """Return markup that counts the cyclic states whose cycles are not drawn, or "" if all are.

    A type stands for all cycles of one length that are synchronized, or that are not. `types` holds
    all known types, and `shown` those drawn. The text is like "and 24 cyclic states in 2 more
    types", or says that their cycle lengths were not computed.
    """
    states = (subject.analysis.cyclic_states or 0) - sum(k.length * k.copies for k in shown)
    if not states:
        return ""
    amount = subject.quantity(states, "cyclic state")
    if subject.analysis.cycles is None or not types:
        return f"{'and ' if shown else ''}{amount} whose cycle lengths were not computed"
    return f"and {amount} in {subject.quantity(len(types) - len(shown), 'more type')}"


def _draw_cycle(subject: Subject, kind: CycleType, page: Page) -> Scene:
    """Return a scene of one cycle of `kind.length` states, as a ring of dots about the origin.

    The number of such cycles, `kind.copies`, stands at its right. A cycle of more than six states
    shows three of them, and a dotted arrow for the rest.
    """
    scene, style = Scene(), palette.cycle_edge(kind.in_sync_set)
    whole = kind.length <= _LONGEST_WHOLE_RING
    radius = 5.5 if kind.length == 1 else 10.0 if kind.length <= 4 else 12.0
    if whole:
        first = TOP - math.pi / kind.length if kind.length <= 2 else TOP
        angles = [first + k * math.tau / kind.length for k in range(kind.length)]
    else:
        angles = [TOP + k * 1.15 for k in (-1, 0, 1)]
    copies = multiplicity(kind.copies, subject.scalars, kind.length)
    dots: list[Marker] = []
    for k, angle in enumerate(angles):
        node = Node(f"{kind.name(subject)}, state {k + 1}", remark="" if k else plain(copies))
        dot = cycle_dot(subject, kind.in_sync_set, cmath.rect(radius, angle))
        dots.append(replace(dot, node=node))
    scene.add(*(arrows.clockwise(a, b, 0, style, 3.2) for a, b in pairwise(dots)))
    closing = style if whole else replace(style, dashes=(0.8, 1.6))
    remark = "" if whole else plain(cycle_name(subject, kind.length))
    scene.add(arrows.clockwise(dots[-1], dots[0], 0, closing, 3.2, remark))
    scene.add(*dots)
    about = ("cycles", kind.length, kind.in_sync_set)
    scene.add(label(copies, radius + 5, page.text, "left", about=about))
    return scene
