"""Choose the basins that a figure shows, and the states of those too large to show whole."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gfgraph.core.numbers.integers import pluralize
from gfgraph.core.values.arrays import Array
from gfgraph.graph.isomorphism import Basins

DEEPEST = 200
LONGEST_CYCLE = 7_000
SELECTION_SIZES = ((8, 1500), (6, 600), (3, 300), (1, 100))
"""The attempts at a figure: how many basins, and how many transient states of the largest."""


@dataclass(frozen=True)
class ShownBasin:
    """A basin that was chosen for a figure.

    `leader` is the least state index on its cycle, `length` the cycle's length, and `size` the
    basin's number of states.
    """

    leader: int
    length: int
    size: int
    copies: int | None = None
    """How many isomorphic basins it stands for, or None if it has no caption."""
    kept: tuple[int, ...] | None = None
    """The indices of the states to draw, which include the successor of each; None for all."""

    @property
    def drawn(self) -> int:
        """The number of its states that are drawn."""
        return self.size if self.kept is None else len(self.kept)


def shown_basin(basins: Basins, position: int, copies: int | None = None) -> ShownBasin:
    """Return the basin at this position in the arrays of `basins`, standing for `copies` of it."""
    leader, length = int(basins.leaders[position]), int(basins.lengths[position])
    return ShownBasin(leader, length, int(basins.sizes[position]), copies)


def representatives(basins: Basins, wanted: Array, types: Array | None = None) -> list[ShownBasin]:
    """Return one basin for each isomorphism type, with the number of `copies` that it stands for.

    `types` is an integer array of the numbers in `basins.types` to take, in order; None takes all,
    ascending. `wanted` is an array that names preferred basins by their least cyclic state index.
    If several of one type are wanted, all are returned: each after the first has `copies` 1, and
    the first counts the rest of the type. If none is, the first basin whose cycle avoids state 0
    is taken, where there is one.
    """
    parts = []
    for kind in range(basins.types.max() + 1) if types is None else types:
        alike = np.flatnonzero(basins.types == kind)
        leaders = basins.leaders[alike]
        # The zero state is the least typical, so it comes last in the choice.
        first, *others = alike[np.isin(leaders, wanted)].tolist() or [alike[(leaders > 0).argmax()]]
        parts.append(shown_basin(basins, first, len(alike) - len(others)))
        parts += [shown_basin(basins, other, 1) for other in others]
    return parts


def pruned(
    graph: Any, part: ShownBasin, max_transients: int, marked: Sequence[int] = ()
) -> ShownBasin:
    """Return the basin cut down to its cycle and the transient states that most orbits pass.

    `graph` is the `TransitionGraph`. The result is `part` with `kept` set to the cycle, at most
    `max_transients` other states, and on top of those the orbits of the `marked` state indices that
    lie in this basin. No state more than `DEEPEST` (200) steps from the cycle is kept, and a marked
    state that deep is ignored. A basin within both limits is returned as it is. One whose cycle is
    longer than `LONGEST_CYCLE` (7,000) keeps no state.
    """
    if part.length > LONGEST_CYCLE:
        return replace(part, kept=())
    states = np.flatnonzero(graph.basin == part.leader)
    depth = graph.depth[states]
    if part.size <= max_transients + part.length and depth.max() <= DEEPEST:
        return part
    parents = np.searchsorted(states, graph.successor[states])
    flow = _orbit_counts(parents, depth)
    # Among equals, take turns between the parents, so that none is left looking bare.
    by_parent = np.lexsort((-flow, parents))
    turn = np.empty(len(states), np.int64)
    in_order = parents[by_parent]
    turn[by_parent] = np.arange(len(states)) - np.searchsorted(in_order, in_order)
    chosen = np.lexsort((turn, -flow))[: max_transients + part.length]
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


def pruning_caveats(graph: Any, parts: Sequence[ShownBasin]) -> list[str]:
    """Return a sentence on which states are drawn if any of these basins was pruned, else []."""
    near = f", within {DEEPEST} steps of the cycle" if len(graph.depths) > DEEPEST + 1 else ""
    text = f"Where not all states are drawn, they are those that most orbits pass{near}."
    return [text] if any(part.kept for part in parts) else []


def omission_caveats(parts: Sequence[ShownBasin], basins: int, states: int) -> list[str]:
    """Return a list of one sentence that counts the basins and states left out of a figure, or [].

    `parts` are the basins that are shown. Each stands for its `copies` basins, or for none if that
    is None. `basins` and `states` are the totals in the whole graph. [] means that no basin is left
    out.
    """
    basins -= sum(part.copies or 0 for part in parts)
    states -= sum(part.size * (part.copies or 0) for part in parts)
    caveat = f"Left out: {pluralize(basins, 'more basin')}, with {pluralize(states, 'state')}."
    return [caveat] if basins else []


def _orbit_counts(parents: Array, depth: Array) -> Array:
    """Return for each state of one basin how many orbits pass it, to rank the states for drawing.

    Both arguments are integer arrays with one entry for each state of the basin: `parents` holds
    the position of its successor in these arrays, and `depth` its steps to the cycle. A state's own
    orbit counts. Cyclic states get one more than the number of states, so that they rank first, and
    those deeper than `DEEPEST` (200) get 0.
    """
    jump = np.where(depth > DEEPEST, parents, np.arange(len(depth)))
    for _ in range(int(max(0, depth.max() - DEEPEST)).bit_length()):
        jump = jump[jump]
    flow = np.bincount(jump, minlength=len(depth))
    levels = np.split(depth.argsort(), np.bincount(np.minimum(depth, DEEPEST + 1)).cumsum())
    for level in reversed(levels[1 : DEEPEST + 1]):
        np.add.at(flow, parents[level], flow[level])
    flow[depth == 0] = len(depth) + 1
    return flow
