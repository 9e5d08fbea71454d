"""The basin of one state, with its orbit marked."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gfgraph.plot.layout.basin_figure import MAX_BASIN, BasinFigure
from gfgraph.plot.layout.basin_selection import ShownBasin, pruned, pruning_caveats
from gfgraph.plot.subject import MAX_ENUMERATED, Subject
from gfgraph.plot.views import orbit_branches
from gfgraph.plot.views.basin_candidate import BasinCandidate
from gfgraph.plot.views.candidate import Candidate


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the ways to draw the basin view, best first: the basin, and then only one orbit in it.

    The basin is that of the initial state of `subject.orbit`. It is offered only if its size is
    known and the system has at most 2^22 states, and for a system of matrices only if the basin has
    at most 2,200. On coming to the orbit, this raises `DoesNotFit` if its cycle was not reached.
    """
    states, size = subject.space.size, _basin_size(subject)
    if size is not None and states <= MAX_ENUMERATED:
        aside = f"{subject.numeral(size)} of {subject.quantity(states, 'state')}"
        if size <= MAX_BASIN or not subject.model.solved_by_algebra:
            for candidate in _basin_candidates(subject, size, aside):
                yield candidate.framed(subject)
    aside = "" if size is None else f"basin of {subject.quantity(size, 'state')}"
    yield from orbit_branches.candidates(subject, aside)


def _basin_candidates(subject: Subject, size: int, aside: str) -> Iterator[BasinCandidate]:
    """Yield ways to draw the basin of `subject.orbit`, of `size` states, in ever less detail.

    They keep up to 2,200 of its transient states, and for a system without matrices then 600 and
    200, besides the orbits of the initial and the highlighted states. Each comes with labels and
    then as dots. Nothing is yielded if the initial state is over 200 steps from its cycle, or that
    is longer than 7,000. `aside` is the markup beside the title.
    """
    graph, start = subject.graph, subject.space.index_of(subject.orbit.at(0))
    leader = int(graph.basin[start])
    whole = ShownBasin(leader, int(np.count_nonzero(graph.basin[graph.depth == 0] == leader)), size)
    marked = [start, *map(subject.space.index_of, subject.highlighted)]
    by_algebra = subject.model.solved_by_algebra
    for most in (MAX_BASIN,) if by_algebra else (MAX_BASIN, 600, 200):
        part, frame = pruned(graph, whole, most, marked), subject.frame("one basin", aside)
        if part.kept is not None and start not in part.kept:
            return
        frame.caveats += pruning_caveats(graph, [part])
        figure = BasinFigure(subject, [part], start, frame, squeezed=not by_algebra)
        summary = "the whole basin" if part.kept is None else "the main ways through the basin"
        yield BasinCandidate(summary, figure.draw_labelled, True)
        yield BasinCandidate(summary, figure.draw_dots)


def _basin_size(subject: Subject) -> int | None:
    """Return the number of states in the basin that holds `subject.orbit`, or None if unknown.

    If basins are in proportion to their cycles, as for a linear map, it follows from the period and
    the number of cyclic states, and is None if either is unknown. Any other map is enumerated, and
    gives None past 2^22 states.
    """
    states = subject.space.size
    if subject.model.has_even_basins:
        period, cyclic = subject.orbit.period, subject.analysis.cyclic_states
        return None if period is None or cyclic is None else period * states // cyclic
    if states > MAX_ENUMERATED:
        return None
    basin = subject.graph.basin
    return int(np.count_nonzero(basin == basin[subject.space.index_of(subject.orbit.at(0))]))
