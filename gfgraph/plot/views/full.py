"""The full view: every state, or one basin for each type, or the largest basins."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.graph.isomorphism import Basins, classify_basins
from gfgraph.plot.layout import basin_selection
from gfgraph.plot.layout.basin_figure import MAX_BASIN, MAX_LABELLED, BasinFigure, find_mixed_depths
from gfgraph.plot.layout.basin_selection import DEEPEST, SELECTION_SIZES, ShownBasin, pruned
from gfgraph.plot.scene.frame import DoesNotFit
from gfgraph.plot.subject import MAX_ENUMERATED, Subject
from gfgraph.plot.views import sampled_basins, union_graph
from gfgraph.plot.views.basin_candidate import BasinCandidate
from gfgraph.plot.views.candidate import Candidate

MAX_TYPES = 12
_MAX_DOTS = 6 * MAX_BASIN
_MAX_UNLABELLED_BASINS = 30
_MAX_ON_A_POSTER = 100_000
_MAX_BASINS_ON_A_POSTER = 2_000


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the ways to draw the whole transition graph, best first, for the full view.

    Under arbitrary switching they draw the transitions of all modes. Raises `DoesNotFit` if the
    graph is too large to draw.
    """
    if subject.switched:
        yield from union_graph.candidates(subject)
    else:
        yield from (candidate.framed(subject) for candidate in basin_candidates(subject))


def basin_candidates(subject: Subject, with_start: bool = True) -> Iterator[BasinCandidate]:
    """Yield ways to draw the transition graph of a system with one successor for each state.

    They come best first: every state, one basin of each isomorphism type, and for a system without
    matrices parts of the largest basins, which past 2^22 states are sampled. Without `with_start`,
    the orbit of the requested initial state is not marked, and nothing is sampled.

    Raises `DoesNotFit` past 2^22 states, unless they can be sampled. For a system of matrices it
    also raises past 2,200 states in a basin or, after the last yield, past 12 types of basin. With
    the option `every_state` the limits are instead 100,000 states, 2,000 basins and depth 200.
    """
    start = subject.space.index_of(subject.start) if with_start and subject.start else None
    marked = list(map(subject.space.index_of, subject.highlighted))
    if start is not None:
        marked.append(start)
    too_large = subject.space.size > MAX_ENUMERATED and not subject.request.every_state
    if too_large and with_start and not subject.model.solved_by_algebra:
        yield from sampled_basins.basin_candidates(subject, marked)
        return
    _require_drawable(subject)
    graph, request = subject.graph, subject.request
    basins = _classify(subject, _appearance_classes(subject))
    count, shallow = len(basins.leaders), len(graph.depths) <= DEEPEST + 1
    sizes = filter(None, (subject.usual_aside, subject.quantity(count, "basin")))
    frame = subject.frame(aside=" in ".join(sizes))
    if request.every_state and (count > _MAX_BASINS_ON_A_POSTER or not shallow):
        raise DoesNotFit(
            f"every state fits up to {_MAX_BASINS_ON_A_POSTER:,} basins and depth {DEEPEST}"
        )
    if shallow and (graph.size <= MAX_LABELLED or request.every_state):
        every = [
            basin_selection.shown_basin(basins, k) for k in basins.types.argsort(kind="stable")
        ]
        whole = BasinFigure(subject, _in_display_order(subject, every), start, subject.frame())
        yield BasinCandidate("every state", whole.draw_labelled, True)
        wants_dots = request.labels == "none" or subject.avoids_rings
        if request.every_state or (wants_dots and count <= _MAX_UNLABELLED_BASINS):
            yield BasinCandidate("every state", whole.draw_dots)
    if request.every_state:
        return
    some = BasinFigure(subject, (), start, frame, squeezed=not subject.model.solved_by_algebra)
    if shallow and basins.sizes.max() <= MAX_BASIN:
        yield from _one_basin_per_type(some, basins, marked)
        if request.color_by == "set" and subject.has_sync_set:
            cycles_inside = graph.stays_synchronized & (graph.depth == 0)
            shapes = _classify(subject, cycles_inside)
            if shapes.types.max() < basins.types.max():
                ignoring_sync_set = replace(some, mixed_depths=find_mixed_depths(subject, graph))
                yield from _one_basin_per_type(ignoring_sync_set, shapes, marked)
    if not subject.model.solved_by_algebra:
        # Where the algebra can give the compact view, that is better than a part of the graph.
        yield from _largest_basins(some, basins, marked)
    elif (types := int(basins.types.max()) + 1) > MAX_TYPES:
        raise DoesNotFit(f"there are {types:,} types of basin, and {MAX_TYPES} fit")


def _one_basin_per_type(
    figure: BasinFigure, basins: Basins, marked: list[int]
) -> Iterator[BasinCandidate]:
    """Yield ways to draw one basin of each isomorphism type in `basins`: labelled, then as dots.

    Each is a copy of `figure` with those basins in place of its own. The basins of the `marked`
    state indices are always among them. Nothing is yielded for more than 400 types. Labels are not
    offered if basins of one type may differ on which states are synchronized
    (`figure.mixed_depths`), nor dots for more than 12 types or 13,200 states.
    """
    if basins.types.max() >= MAX_LABELLED:
        return
    parts = basin_selection.representatives(basins, figure.subject.graph.basin[marked])
    figure = _with_basins(figure, _in_display_order(figure.subject, parts))
    summary = "one basin for each type" if len(parts) < len(basins.leaders) else "every state"
    if not figure.mixed_depths:
        yield BasinCandidate(summary, figure.draw_labelled, True)
    if basins.types.max() < MAX_TYPES and sum(part.size for part in parts) <= _MAX_DOTS:
        yield BasinCandidate(summary, figure.draw_dots)


def _largest_basins(
    figure: BasinFigure, basins: Basins, marked: list[int]
) -> Iterator[BasinCandidate]:
    """Yield four ways to draw the largest of `basins` as dots, with ever fewer basins and states.

    Each is a copy of `figure` with one basin of each of the 8, 6, 3 or 1 largest isomorphism types,
    and up to 1,500, 600, 300 or 100 transient states of a basin. On top of these come the basins of
    the `marked` state indices, and their orbits if they reach the cycle within 200 steps. The
    legends say what is left out.
    """
    graph = figure.subject.graph
    wanted = graph.basin[marked]
    firsts = np.unique(basins.types, return_index=True)[1]
    for count, most in SELECTION_SIZES:
        largest = np.argsort(-basins.sizes[firsts], kind="stable")[:count]
        types = np.union1d(largest, basins.types[np.isin(basins.leaders, wanted)])
        parts = sorted(
            basin_selection.representatives(basins, wanted, types), key=lambda part: -part.size
        )
        shares = [max(most // 5, int(most * (part.size / parts[0].size) ** 0.5)) for part in parts]
        parts = [pruned(graph, *chosen, marked) for chosen in zip(parts, shares, strict=True)]
        missing = basin_selection.omission_caveats(parts, len(basins.leaders), graph.size)
        caveats = [*figure.frame.caveats, *basin_selection.pruning_caveats(graph, parts), *missing]
        frame = replace(figure.frame, caveats=caveats)
        some = _with_basins(replace(figure, frame=frame), parts)
        yield BasinCandidate("the largest basins", some.draw_dots)


def _with_basins(figure: BasinFigure, parts: list[ShownBasin]) -> BasinFigure:
    """Return `figure` showing these basins, with a hint on "× k" if any stands for several."""
    hint = "×\u00a0*k*: one of *k* basins that are alike."
    hints = [hint] if any(part.copies != 1 for part in parts) else []
    return replace(figure, parts=parts, frame=replace(figure.frame, hints=hints))


def _in_display_order(subject: Subject, parts: list[ShownBasin]) -> list[ShownBasin]:
    """Return a new list of the basins `parts`, in the order to draw them.

    For a system of matrices, those whose cycles stay synchronized come first, and each group is by
    ascending length of the cycle. For other maps the largest basins come first.
    """
    if not subject.model.solved_by_algebra:
        return sorted(parts, key=lambda part: (-part.size, part.length))
    inside = subject.graph.stays_synchronized if subject.has_sync_set else None
    return sorted(parts, key=lambda p: (inside is None or not inside[p.leader], p.length))


def _appearance_classes(subject: Subject) -> Array:
    """Return an integer for each state index, equal only where two states look the same."""
    graph, colours = subject.graph, subject.colour_classes()
    inside = graph.in_sync_set if subject.has_sync_set else np.zeros(graph.size, bool)
    return inside if colours is None else inside + 2 * colours.astype(np.int64)


def _classify(subject: Subject, marks: Array) -> Basins:
    """Return every basin of the subject's transition graph, each with its isomorphism type.

    `marks` is an integer or Boolean array with one entry for each state index. Two basins share a
    type only if some isomorphism maps each state to one with the same mark.
    """
    graph = subject.graph
    return classify_basins(graph.successor, graph.depth, graph.basin, marks)


def _require_drawable(subject: Subject) -> None:
    """Raise `DoesNotFit` if the graph, or one of its basins, has too many states for the full view.

    The limit is 2^22 states, or 100,000 with the option `every_state`. Without that option, a
    system of matrices may also have at most 2,200 states in a basin. That size comes from the
    analysis where it can, which spares the enumeration of a graph that cannot be drawn.
    """
    states = subject.space.size
    if states > (_MAX_ON_A_POSTER if subject.request.every_state else MAX_ENUMERATED):
        raise DoesNotFit(f"{subject.size_in_words} are too many to draw one by one")
    if subject.request.every_state or not subject.model.solved_by_algebra:
        return
    cycles, cyclic = subject.analysis.cycles, subject.analysis.cyclic_states
    if cycles is None or cyclic is None:
        cycles, cyclic = subject.graph.cycles, subject.graph.cyclic_states
    largest = max(cycles) * states // cyclic
    if largest > MAX_BASIN:
        raise DoesNotFit(f"a basin has {largest:,} states, and {MAX_BASIN:,} fit")
