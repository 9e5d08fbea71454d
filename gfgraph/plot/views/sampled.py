"""The largest basins of a graph too large to store: each cycle, and some orbits that reach it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gfgraph.core.results import Attractor
from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.parts import DEEPEST, LONGEST_CYCLE, SHARES, Part, left_out
from gfgraph.plot.layout.wheels import Wheels
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.subject import Spot, Subject
from gfgraph.plot.views.plate import Plate

_STARTS = 4_000
_MOST_STEPS = 500


def plates(subject: Subject, marked: list[int]) -> Iterator[Plate]:
    """The sizes are the analysis's. The orbits of the `marked` states come first."""
    cycles = subject.analysis.attractors or ()
    if not cycles or cycles[0].basin is None:
        raise NoRoom(f"{subject.size_in_words} are too many to draw one by one")
    rings = [_ring(subject, cycle) for cycle in cycles[: SHARES[0][0]]]
    if not any(rings):
        raise NoRoom(f"its largest basins have cycles of more than {LONGEST_CYCLE:,} states")
    tails, count = _tails(subject, rings, marked), sum(subject.known("cycles").values())
    for shown, most in SHARES:
        parts, successor, spots = [], dict[int, int](), dict[int, Spot]()
        for cycle, ring, own in zip(cycles[:shown], rings, tails, strict=False):
            leader, size = subject.space.index_of(cycle.states[0]), cycle.basin or 0
            depths = dict.fromkeys(ring, 0)
            successor |= zip(ring, [*ring[1:], *ring[:1]], strict=True)
            for tail in own:
                if len(depths) - len(ring) < most * max(0.2, (size / cycles[0].basin) ** 0.5):
                    successor |= zip(tail[1:], tail, strict=False)
                    depths |= {state: depth for depth, state in enumerate(tail)}
            spots |= {state: _spot(subject, state, depths[state], leader) for state in depths}
            parts.append(Part(leader, cycle.length, size, 1, tuple(depths)))
        size = subject.space.size
        frame = subject.frame(
            aside=f"{subject.quantity(size, 'state')} in {subject.quantity(count, 'basin')}"
        )
        frame.caveats += [
            "The states drawn lie on orbits from random starts.",
            *left_out(parts, count, size),
        ]
        start = marked[-1] if subject.start is not None else None
        wheels = Wheels(subject, parts, start, frame, squeezed=True, sample=(successor, spots))
        yield Plate("the largest basins", wheels.dotted)


def _ring(subject: Subject, cycle: Attractor) -> list[int]:
    """Empty if it is too long to draw."""
    if cycle.length > LONGEST_CYCLE:
        return []
    states = list(cycle.states)
    while len(states) < cycle.length:
        states.append(subject.model.step(states[-1]))
    return [subject.space.index_of(state) for state in states]


def _tails(subject: Subject, rings: list[list[int]], marked: list[int]) -> list[list[list[int]]]:
    """For each cycle the ends of the orbits that reach it, each read backward from the cycle."""
    owner = {state: k for k, ring in enumerate(rings) for state in ring}
    cyclic, dynamics = np.array(list(owner)), subject.model.dynamics()
    starts = np.random.default_rng(0).integers(0, subject.space.size, _STARTS)
    steps: list[Array] = [np.concatenate([np.array(marked, np.int64), starts])]
    arrived = [np.isin(steps[0], cyclic)]
    while len(steps) < _MOST_STEPS and not arrived[-1].all():
        steps.append(dynamics.successors(steps[-1]))
        arrived.append(np.isin(steps[-1], cyclic))
    tails: list[list[list[int]]] = [[] for _ in rings]
    for path, flags in zip(np.array(steps).T, np.array(arrived).T, strict=True):
        if flags[-1]:
            tail = path[flags.argmax() :: -1][: DEEPEST + 1].tolist()
            tails[owner[tail[0]]].append(tail)
    return tails


def _spot(subject: Subject, index: int, depth: int, leader: int) -> Spot:
    spot = subject.spot(subject.space.state_at(index), not depth, depth)
    by_basin = subject.request.color_by == "basin"
    return replace(spot, tint=subject.colouring.tint(leader)) if by_basin else spot
