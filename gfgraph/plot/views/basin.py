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
    """Yield the candidates for the basin view: the start's basin, and then only its orbit.

    The basin is offered only if its size is known and the system has at most `MAX_ENUMERATED`
    states, and for matrices only if it has at most `MAX_BASIN` states. The orbit's candidates raise
    `DoesNotFit` if its cycle was not reached.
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
    """Yield the start's basin, which has `size` states, whole and then with ever fewer of them.

    Each item is a way to draw the basin. Each size comes with labels and then as dots. `aside` is
    the markup beside the title. A basin is pruned to about `MAX_BASIN` states, and for a system
    without matrices then to 600 and 200. The candidates end once pruning would lose the start.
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
    """Return the number of states in the start's basin, or None if that cannot be found.

    Where every cyclic state has an equal share of the states, it follows from the period. Other
    maps must be enumerated. So the result is None if the period or the number of cyclic states is
    unknown, or for other maps past `MAX_ENUMERATED` states.
    """
    states = subject.space.size
    if subject.model.has_even_basins:
        period, cyclic = subject.orbit.period, subject.analysis.cyclic_states
        return None if period is None or cyclic is None else period * states // cyclic
    if states > MAX_ENUMERATED:
        return None
    basin = subject.graph.basin
    return int(np.count_nonzero(basin == basin[subject.space.index_of(subject.orbit.at(0))]))
