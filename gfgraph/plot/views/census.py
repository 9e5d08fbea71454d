"""The compact view's upper half: each type of cycle once, with the number of its copies."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace
from itertools import pairwise

from gfgraph.plot.layout.piece import either
from gfgraph.plot.layout.radial import TOP
from gfgraph.plot.layout.wheels import cycle_name, untold_depths
from gfgraph.plot.options import Page
from gfgraph.plot.scene import arrows, marks, palette
from gfgraph.plot.scene.frame import rows_of
from gfgraph.plot.scene.numerals import times
from gfgraph.plot.scene.shapes import Marker, Node, Scene, label
from gfgraph.plot.scene.shelf import GAP, footprint, shelved
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Spot, Subject

_LONGEST_WHOLE_RING = 6
_MOST_ROWS = 2
_ROW_WIDTH_FOR_A_TYPE = 55


@dataclass(frozen=True)
class CycleType:
    length: int
    in_sync_set: bool
    copies: int

    def name(self, subject: Subject) -> str:
        side = "inside" if self.in_sync_set else "not inside"
        name = plain(cycle_name(subject, self.length))
        return f"{name}, {side} S" if subject.has_sync_set else name


def cycle_types(subject: Subject) -> list[CycleType]:
    """Those inside S first. Without the whole census, only those."""
    inside, cycles = subject.analysis.synchronized_cycles, subject.analysis.cycles
    if inside is None and subject.has_sync_set:
        return []
    inside = inside or {}
    types = [CycleType(length, True, copies) for length, copies in inside.items()]
    for length, copies in (cycles or {}).items():
        if copies > inside.get(length, 0):
            types.append(CycleType(length, False, copies - inside.get(length, 0)))
    return types


def drawn(subject: Subject, types: list[CycleType], page: Page) -> tuple[Scene, list[CycleType]]:
    """As many types as fit, and which those are."""
    most = min(len(types), _MOST_ROWS * int(page.width / _ROW_WIDTH_FOR_A_TYPE))
    for count in range(most, 0, -1):
        shown = chosen(types, count)
        rings = [_ring(subject, kind, page) for kind in shown]
        captions = [[label(cycle_name(subject, kind.length), 0, page.small)] for kind in shown]
        widths = [footprint(r.box, c).real for r, c in zip(rings, captions, strict=True)]
        if len(rows_of(widths, page.width, GAP)) <= _MOST_ROWS:
            return shelved(rings, captions, page.width), shown
    return Scene(), []


def dot(subject: Subject, in_sync_set: bool, at: complex = 0j) -> Marker:
    """A state of a cycle. It is grey if some cycles that are not inside S meet it."""
    marker = marks.dot(Spot("", "", in_sync_set, True), at, 6.6)
    if in_sync_set:
        return replace(marker, size=0.9 * marker.size)
    return either(marker) if 0 in untold_depths(subject, subject.analysis) else marker


def chosen(types: list[CycleType], count: int) -> list[CycleType]:
    """The shortest and the longest, both inside S and not."""
    ranked: list[tuple[int, int, CycleType]] = []
    for side in (True, False):
        group = [kind for kind in types if kind.in_sync_set == side]
        ranked += [
            (1 if kind is group[-1] and i else 2 * i, side, kind) for i, kind in enumerate(group)
        ]
    best = [entry[2] for entry in sorted(ranked, key=lambda entry: entry[:2])[:count]]
    return sorted(best, key=lambda kind: (not kind.in_sync_set, kind.length))


def remainder(subject: Subject, types: list[CycleType], shown: list[CycleType]) -> str:
    states = (subject.analysis.cyclic_states or 0) - sum(k.length * k.copies for k in shown)
    if not states:
        return ""
    amount = subject.quantity(states, "cyclic state")
    if subject.analysis.cycles is None or not types:
        return f"{'and ' if shown else ''}{amount} whose cycle lengths were not computed"
    return f"and {amount} in {subject.quantity(len(types) - len(shown), 'more type')}"


def _ring(subject: Subject, kind: CycleType, page: Page) -> Scene:
    """A cycle about 0. A long one is broken: three of its states, and dots for the rest."""
    scene, ink = Scene(), palette.cycle_edge(kind.in_sync_set)
    whole = kind.length <= _LONGEST_WHOLE_RING
    radius = 5.5 if kind.length == 1 else 10.0 if kind.length <= 4 else 12.0
    if whole:
        first = TOP - math.pi / kind.length if kind.length <= 2 else TOP
        angles = [first + k * math.tau / kind.length for k in range(kind.length)]
    else:
        angles = [TOP + k * 1.15 for k in (-1, 0, 1)]
    copies = times(kind.copies, subject.scalars, kind.length)
    dots: list[Marker] = []
    for k, angle in enumerate(angles):
        node = Node(f"{kind.name(subject)}, state {k + 1}", remark="" if k else plain(copies))
        dots.append(replace(dot(subject, kind.in_sync_set, cmath.rect(radius, angle)), node=node))
    scene.add(*(arrows.clockwise(a, b, 0, ink, 3.2) for a, b in pairwise(dots)))
    closing = ink if whole else replace(ink, dashes=(0.8, 1.6))
    remark = "" if whole else plain(cycle_name(subject, kind.length))
    scene.add(arrows.clockwise(dots[-1], dots[0], 0, closing, 3.2, remark))
    scene.add(*dots)
    about = ("cycles", kind.length, kind.in_sync_set)
    scene.add(label(copies, radius + 5, page.text, "left", about=about))
    return scene
