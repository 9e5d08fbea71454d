"""The largest basins of a graph too large to store: each cycle, and some orbits that reach it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gfgraph.core.results import Attractor
from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout import basin_selection
from gfgraph.plot.layout.basin_figure import BasinFigure
from gfgraph.plot.layout.basin_selection import DEEPEST, LONGEST_CYCLE, SELECTION_SIZES, ShownBasin
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.subject import StateInfo, Subject
from gfgraph.plot.views.basin_candidate import BasinCandidate

_STARTS = 4_000
_MOST_STEPS = 500


def basin_candidates(subject: Subject, marked: list[int]) -> Iterator[BasinCandidate]:
    """Yield ways to draw the largest basins as dots, with ever fewer states, by sampling the graph.

    Their sizes come from the analysis, and the states drawn lie on the orbits of random states.
    `marked` holds the indices of states whose orbits are drawn in preference to those. If
    `subject.start` is set, its index must be the last. Raises `DoesNotFit` if the basins are
    unknown, or if the eight largest all have cycles of over 7,000 states.
    """
    cycles = subject.analysis.attractors or ()
    if not cycles or cycles[0].basin is None:
        raise DoesNotFit(f"{subject.size_in_words} are too many to draw one by one")
    rings = [_cycle_states(subject, cycle) for cycle in cycles[: SELECTION_SIZES[0][0]]]
    if not any(rings):
        raise DoesNotFit(f"its largest basins have cycles of more than {LONGEST_CYCLE:,} states")
    tails = _sample_transients(subject, rings, marked)
    count = sum(subject.require("cycles").values())
    for shown, most in SELECTION_SIZES:
        parts, successor, infos = [], dict[int, int](), dict[int, StateInfo]()
        for cycle, ring, own in zip(cycles[:shown], rings, tails, strict=False):
            leader, size = subject.space.index_of(cycle.states[0]), cycle.basin or 0
            depths = dict.fromkeys(ring, 0)
            successor |= zip(ring, [*ring[1:], *ring[:1]], strict=True)
            for tail in own:
                if len(depths) - len(ring) < most * max(0.2, (size / cycles[0].basin) ** 0.5):
                    successor |= zip(tail[1:], tail, strict=False)
                    depths |= {state: depth for depth, state in enumerate(tail)}
            for state, depth in depths.items():
                infos[state] = _sampled_info(subject, state, depth, leader)
            parts.append(ShownBasin(leader, cycle.length, size, 1, tuple(depths)))
        size = subject.space.size
        aside = f"{subject.quantity(size, 'state')} in {subject.quantity(count, 'basin')}"
        frame = subject.frame(aside=aside)
        frame.caveats.append("The states drawn lie on orbits from random starts.")
        frame.caveats += basin_selection.omission_caveats(parts, count, size)
        start = marked[-1] if subject.start is not None else None
        figure = BasinFigure(subject, parts, start, frame, squeezed=True, sample=(successor, infos))
        yield BasinCandidate("the largest basins", figure.draw_dots)


def _cycle_states(subject: Subject, cycle: Attractor) -> list[int]:
    """Return the indices of all of a cycle's states in the order of the steps, or [] past 7,000.

    They start with `cycle.states[0]`, and those that `cycle` does not list are found by stepping.
    """
    if cycle.length > LONGEST_CYCLE:
        return []
    states = list(cycle.states)
    while len(states) < cycle.length:
        states.append(subject.model.step(states[-1]))
    return [subject.space.index_of(state) for state in states]


def _sample_transients(
    subject: Subject, cycles: list[list[int]], marked: list[int]
) -> list[list[list[int]]]:
    """Return for each cycle the paths by which the `marked` states and 4,000 random ones reach it.

    `marked`, each cycle and each path are lists of state indices. A path starts with the cyclic
    state that it enters and runs backward, so a state's position in it is its depth; it is cut at
    depth 200. The paths of `marked` come first, and the random seed is fixed. A state that reaches
    none of the cycles in under 500 steps gives no path.
    """
    owner = {state: k for k, ring in enumerate(cycles) for state in ring}
    cyclic, dynamics = np.array(list(owner)), subject.model.dynamics()
    starts = np.random.default_rng(0).integers(0, subject.space.size, _STARTS)
    steps: list[Array] = [np.concatenate([np.array(marked, np.int64), starts])]
    arrived = [np.isin(steps[0], cyclic)]
    while len(steps) < _MOST_STEPS and not arrived[-1].all():
        steps.append(dynamics.successors(steps[-1]))
        arrived.append(np.isin(steps[-1], cyclic))
    tails: list[list[list[int]]] = [[] for _ in cycles]
    for path, flags in zip(np.array(steps).T, np.array(arrived).T, strict=True):
        if flags[-1]:
            tail = path[flags.argmax() :: -1][: DEEPEST + 1].tolist()
            tails[owner[tail[0]]].append(tail)
    return tails


def _sampled_info(subject: Subject, index: int, depth: int, leader: int) -> StateInfo:
    """Return how to draw the state of this index, whose cycle has the least state `leader`."""
    info = subject.state_info(subject.space.state_at(index), not depth, depth)
    by_basin = subject.request.color_by == "basin"
    return replace(info, tint=subject.colouring.tint(leader)) if by_basin else info
