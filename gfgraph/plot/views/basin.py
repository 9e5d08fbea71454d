"""The basin of one state, with its orbit marked."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gfgraph.plot.layout.parts import Part, pruned, pruning_caveats
from gfgraph.plot.layout.wheels import MAX_BASIN, Wheels
from gfgraph.plot.subject import MAX_ENUMERATED, Subject
from gfgraph.plot.views import branches
from gfgraph.plot.views.plate import Plate
from gfgraph.plot.views.variant import Variant


def variants(subject: Subject) -> Iterator[Variant]:
    states, size = subject.space.size, _size(subject)
    if size is not None and states <= MAX_ENUMERATED:
        aside = f"{subject.numeral(size)} of {subject.quantity(states, 'state')}"
        if size <= MAX_BASIN or not subject.model.solved_by_algebra:
            yield from (plate.variant(subject) for plate in _plates(subject, size, aside))
    aside = "" if size is None else f"basin of {subject.quantity(size, 'state')}"
    yield from branches.variants(subject, aside)


def _plates(subject: Subject, size: int, aside: str) -> Iterator[Plate]:
    """Whole, and then with fewer and fewer of its states."""
    graph, start = subject.graph, subject.space.index_of(subject.orbit.at(0))
    leader = int(graph.basin[start])
    whole = Part(leader, int(np.count_nonzero(graph.basin[graph.depth == 0] == leader)), size)
    marked = [start, *map(subject.space.index_of, subject.highlighted)]
    by_algebra = subject.model.solved_by_algebra
    for most in (MAX_BASIN,) if by_algebra else (MAX_BASIN, 600, 200):
        part, frame = pruned(graph, whole, most, marked), subject.frame("one basin", aside)
        if part.kept is not None and start not in part.kept:
            return
        frame.caveats += pruning_caveats(graph, [part])
        wheels = Wheels(subject, [part], start, frame, squeezed=not by_algebra)
        summary = "the whole basin" if part.kept is None else "the main ways through the basin"
        yield Plate(summary, wheels.labelled, True)
        yield Plate(summary, wheels.dotted)


def _size(subject: Subject) -> int | None:
    """Matrices share the states out evenly among the turns of a cycle; other maps must count."""
    states = subject.space.size
    if subject.model.has_even_basins:
        period, cyclic = subject.orbit.period, subject.analysis.cyclic_states
        return None if period is None or cyclic is None else period * states // cyclic
    if states > MAX_ENUMERATED:
        return None
    basin = subject.graph.basin
    return int(np.count_nonzero(basin == basin[subject.space.index_of(subject.orbit.at(0))]))
