"""The compact view's cycles as Graphviz lays them out, with as much of their trees as fits.

The trees are built from the algebra's account of them, so no state is enumerated.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from gfgraph.core.results import Forest
from gfgraph.plot.layout.radial import DEEP, basins_of
from gfgraph.plot.layout.spread import pieces_of
from gfgraph.plot.layout.wheels import EITHER_KEY, cycle_name, dotted_shelf, untold_depths
from gfgraph.plot.options import Page
from gfgraph.plot.scene import marks
from gfgraph.plot.scene.frame import Frame
from gfgraph.plot.scene.numerals import times
from gfgraph.plot.scene.shapes import Scene, label
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Spot, Subject
from gfgraph.plot.views.census import CycleType
from gfgraph.plot.views.spine import tree_of

_MOST_IN_A_BASIN = 650
_MOST_STATES = 1_300
_LONGEST_CYCLE = 40


def _reach(subject: Subject, types: Sequence[CycleType]) -> int:
    """The depth to which the trees are drawn."""
    depths, lengths = subject.analysis.depths or (), [_drawn_length(kind) for kind in types]
    depth = 0
    while tree_of(subject) and depth < min(DEEP, len(depths) - 1):
        size = sum(depths[: depth + 2]) // depths[0]
        if size * max(lengths, default=0) > _MOST_IN_A_BASIN or size * sum(lengths) > _MOST_STATES:
            break
        depth += 1
    return depth


def drawn(subject: Subject, types: Sequence[CycleType], page: Page, frame: Frame) -> Scene:
    """The frame gains the keys of the trees, and word of what they leave out."""
    successor, spots, depth = dict[int, int](), dict[int, Spot](), _reach(subject, types)
    for kind in types:
        first, length = len(spots), _drawn_length(kind)
        parents = [((k + 1) % length, 0) for k in range(length)]
        for k, (parent, own) in enumerate(_grown(parents, tree_of(subject), depth)):
            successor[first + k] = first + parent
            name = f"{kind.name(subject)}, state {k + 1}"
            inside = kind.in_sync_set and not own
            spots[first + k] = Spot(
                name, "", inside, not own, own, has_sync_set=subject.has_sync_set
            )
    untold = untold_depths(subject, subject.analysis)
    pieces = iter(pieces_of(basins_of(successor), spots, subject.request, None, untold=untold))
    field = subject.scalars
    told = [f"{cycle_name(subject, k.length)} {times(k.copies, field, k.length)}" for k in types]
    captions = [
        [label(text, 0, page.text, about=kind)] for text, kind in zip(told, types, strict=True)
    ]
    plain_states = [spot for spot in spots.values() if spot.depth and spot.depth not in untold]
    frame.keys += marks.state_keys(plain_states, subject.sync_set_meaning, False)
    if any(0 < own <= depth for own in untold):
        frame.keys.append(EITHER_KEY)
    if depth < (deepest := len(subject.analysis.depths or ()) - 1):
        frame.caveats.append(f"The trees at the top are cut at depth {depth} of {deepest}.")
    chosen = [next(pieces) if _drawn_length(kind) else None for kind in types]
    room = replace(page, height=min(page.height - 130, 230), last=True, fixed_height=True)
    return replace(dotted_shelf(chosen, captions, room), caption=plain("; ".join(told)))


def _drawn_length(kind: CycleType) -> int:
    return kind.length if kind.length <= _LONGEST_CYCLE else 0


def _grown(
    cycle: list[tuple[int, int]], forest: Forest | None, deepest: int
) -> list[tuple[int, int]]:
    """The successor and the depth of each state of a basin, the cyclic ones first."""
    states = list(cycle)
    level = [(k, forest.roots[0][0]) for k in range(len(cycle))] if forest else []
    for depth in range(1, deepest + 1):
        parents, level = level, []
        for parent, children in parents:
            for kind in (kind for kind, count in children for _ in range(count)):
                level.append((len(states), forest.subtrees[kind] if forest else ()))
                states.append((parent, depth))
    return states
