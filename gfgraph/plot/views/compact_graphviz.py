"""The compact view's cycles as Graphviz lays them out, with as much of their trees as fits.

The trees are built from the algebra's description of them, so no state is enumerated.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from gfgraph.core.results import Forest
from gfgraph.plot.layout.basin_figure import (
    MIXED_KEY,
    arrange_dotted,
    cycle_name,
    find_mixed_depths,
)
from gfgraph.plot.layout.graphviz_painters import make_painters
from gfgraph.plot.layout.radial import DEEP, lay_out_basins
from gfgraph.plot.options import Page
from gfgraph.plot.scene import marks
from gfgraph.plot.scene.frame import Frame
from gfgraph.plot.scene.numerals import multiplicity
from gfgraph.plot.scene.shapes import Scene, label
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import StateInfo, Subject
from gfgraph.plot.views.compact_cycles import CycleType
from gfgraph.plot.views.compact_tree import common_tree

_MOST_IN_A_BASIN = 650
_MOST_STATES = 1_300
_LONGEST_CYCLE = 40


def _drawn_depth(subject: Subject, types: Sequence[CycleType]) -> int:
    """Return the depth, up to 9, to which the trees on one cycle of each type can be drawn.

    That allows 650 states in a basin and 1,300 in all. Cycles of over 40 states are not drawn, and
    do not count. The result is at most the graph's depth, and is 0 unless all cyclic states are
    known to carry the same tree.
    """
    depths, lengths = subject.analysis.depths or (), [_drawn_length(kind) for kind in types]
    depth = 0
    while common_tree(subject) and depth < min(DEEP, len(depths) - 1):
        size = sum(depths[: depth + 2]) // depths[0]
        if size * max(lengths, default=0) > _MOST_IN_A_BASIN or size * sum(lengths) > _MOST_STATES:
            break
        depth += 1
    return depth


def draw_cycles(subject: Subject, types: Sequence[CycleType], page: Page, frame: Frame) -> Scene:
    """Return a scene of one basin for each of `types`, as dots that Graphviz lays out, in rows.

    A type stands for all cycles of one length that are synchronized, or that are not. A cycle of
    more than 40 states is only named, and trees are cut to the depth that fits. This also adds to
    `frame`, the figure's title and legend, the keys for the trees and a sentence on any cut. Raises
    `DoesNotFit` if Graphviz fails or runs out of time, or the basins do not fit.
    """
    successor, infos, depth = dict[int, int](), dict[int, StateInfo](), _drawn_depth(subject, types)
    for kind in types:
        first, length = len(infos), _drawn_length(kind)
        parents = [((k + 1) % length, 0) for k in range(length)]
        for k, (parent, own) in enumerate(_grow_trees(parents, common_tree(subject), depth)):
            successor[first + k] = first + parent
            name = f"{kind.name(subject)}, state {k + 1}"
            inside = kind.in_sync_set and not own
            info = StateInfo(name, "", inside, not own, own, has_sync_set=subject.has_sync_set)
            infos[first + k] = info
    mixed_depths = find_mixed_depths(subject, subject.analysis)
    basins = lay_out_basins(successor)
    painters = iter(make_painters(basins, infos, subject.request, None, mixed_depths=mixed_depths))
    field = subject.scalars
    counts = {kind: multiplicity(kind.copies, field, kind.length) for kind in types}
    texts = {kind: f"{cycle_name(subject, kind.length)} {counts[kind]}" for kind in types}
    captions = [[label(texts[kind], 0, page.text, about=kind)] for kind in types]
    plain_states = [s for s in infos.values() if s.depth and s.depth not in mixed_depths]
    frame.keys += marks.state_keys(plain_states, subject.sync_set_meaning, False)
    if any(0 < own <= depth for own in mixed_depths):
        frame.keys.append(MIXED_KEY)
    if depth < (deepest := len(subject.analysis.depths or ()) - 1):
        frame.caveats.append(f"The trees at the top are cut at depth {depth} of {deepest}.")
    chosen = [next(painters) if _drawn_length(kind) else None for kind in types]
    room = replace(page, height=min(page.height - 130, 230), is_widest=True, fixed_height=True)
    return replace(arrange_dotted(chosen, captions, room), caption=plain("; ".join(texts.values())))


def _drawn_length(kind: CycleType) -> int:
    """Return the length of the cycle, or 0 if it is too long for its states to be drawn."""
    return kind.length if kind.length <= _LONGEST_CYCLE else 0


def _grow_trees(
    cycle: list[tuple[int, int]], forest: Forest | None, deepest: int
) -> list[tuple[int, int]]:
    """Return (successor, depth) for each state of a basin, down to the depth `deepest`.

    States are numbered by their position in the list, from 0. It starts with `cycle`, which holds
    these pairs for the cyclic states, and goes on by ascending depth. `forest` must give every
    cyclic state the same tree, which is copied onto each. For None no states are added.
    """
    states = list(cycle)
    level = [(k, forest.roots[0][0]) for k in range(len(cycle))] if forest else []
    for depth in range(1, deepest + 1):
        parents, level = level, []
        for parent, children in parents:
            for kind in (kind for kind, count in children for _ in range(count)):
                level.append((len(states), forest.subtrees[kind] if forest else ()))
                states.append((parent, depth))
    return states
