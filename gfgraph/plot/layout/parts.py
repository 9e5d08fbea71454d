"""Choose the basins that a figure shows, and the states of those too large to show whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gfgraph.core.numbers.integers import counted
from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.likeness import Basins

DEEPEST = 200
LONGEST_CYCLE = 7_000
SHARES = ((8, 1500), (6, 600), (3, 300), (1, 100))
"""How many basins to try, and how many states off its cycle for the largest."""


@dataclass(frozen=True)
class Part:
    """One basin in a figure."""

    leader: int
    length: int
    size: int
    copies: int | None = None
    """How many basins it stands for, if that is told."""
    kept: tuple[int, ...] | None = None
    """The states to draw, if not all. They hold the successor of each."""

    @property
    def drawn(self) -> int:
        return self.size if self.kept is None else len(self.kept)


def part_at(basins: Basins, position: int, copies: int | None = None) -> Part:
    leader, length = int(basins.leaders[position]), int(basins.lengths[position])
    return Part(leader, length, int(basins.sizes[position]), copies)


def representatives(basins: Basins, wanted: Array, types: Array | None = None) -> list[Part]:
    """A basin for each of the `types`, by default all, and each whose leader is `wanted`."""
    parts = []
    for kind in range(basins.types.max() + 1) if types is None else types:
        alike = np.flatnonzero(basins.types == kind)
        leaders = basins.leaders[alike]
        # The zero state is the least typical, so it comes last in the choice.
        first, *others = alike[np.isin(leaders, wanted)].tolist() or [alike[(leaders > 0).argmax()]]
        parts.append(part_at(basins, first, len(alike) - len(others)))
        parts += [part_at(basins, other, 1) for other in others]
    return parts


def pruned(graph: Any, part: Part, most: int, marked: Sequence[int] = ()) -> Part:
    """Keep the cycle, about `most` states that most orbits pass, and the orbits of the `marked`."""
    if part.length > LONGEST_CYCLE:
        return replace(part, kept=())
    states = np.flatnonzero(graph.basin == part.leader)
    depth = graph.depth[states]
    if part.size <= most + part.length and depth.max() <= DEEPEST:
        return part
    parents = np.searchsorted(states, graph.successor[states])
    flow = _flow(parents, depth)
    # Among equals, take turns between the parents, so that none is left looking bare.
    by_parent = np.lexsort((-flow, parents))
    turn = np.empty(len(states), np.int64)
    in_order = parents[by_parent]
    turn[by_parent] = np.arange(len(states)) - np.searchsorted(in_order, in_order)
    chosen = np.lexsort((turn, -flow))[: most + part.length]
    kept = set(states[chosen[depth[chosen] <= DEEPEST]].tolist())
    for state in marked:
        while (
            graph.basin[state] == part.leader
            and graph.depth[state] <= DEEPEST
            and state not in kept
        ):
            kept.add(state)
            state = int(graph.successor[state])
    return replace(part, kept=tuple(sorted(kept)))


def pruning_caveats(graph: Any, parts: Sequence[Part]) -> list[str]:
    near = f", within {DEEPEST} steps of the cycle" if len(graph.depths) > DEEPEST + 1 else ""
    text = f"Where not all states are drawn, they are those that most orbits pass{near}."
    return [text] if any(part.kept for part in parts) else []


def left_out(parts: Sequence[Part], basins: int, states: int) -> list[str]:
    """A caveat, unless the parts stand for all these basins."""
    basins -= sum(part.copies or 0 for part in parts)
    states -= sum(part.size * (part.copies or 0) for part in parts)
    caveat = f"Left out: {counted(basins, 'more basin')}, with {counted(states, 'state')}."
    return [caveat] if basins else []


def _flow(parents: Array, depth: Array) -> Array:
    """How many orbits pass each state: all for a cyclic one, and none past the deepest drawn."""
    jump = np.where(depth > DEEPEST, parents, np.arange(len(depth)))
    for _ in range(int(max(0, depth.max() - DEEPEST)).bit_length()):
        jump = jump[jump]
    flow = np.bincount(jump, minlength=len(depth))
    levels = np.split(depth.argsort(), np.bincount(np.minimum(depth, DEEPEST + 1)).cumsum())
    for level in reversed(levels[1 : DEEPEST + 1]):
        np.add.at(flow, parents[level], flow[level])
    flow[depth == 0] = len(depth) + 1
    return flow
