"""Every state, or one basin for each type, or the largest basins."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.likeness import Basins, sorted_basins
from gfgraph.plot.layout.parts import (
    DEEPEST,
    SHARES,
    Part,
    left_out,
    part_at,
    pruned,
    pruning_caveats,
    representatives,
)
from gfgraph.plot.layout.wheels import MAX_BASIN, MAX_LABELLED, Wheels, untold_depths
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.subject import MAX_ENUMERATED, Subject
from gfgraph.plot.views import sampled, union
from gfgraph.plot.views.plate import Plate
from gfgraph.plot.views.variant import Variant

MAX_TYPES = 12
_MAX_DOTS = 6 * MAX_BASIN
_MAX_UNLABELLED_BASINS = 30
_MAX_ON_A_POSTER = 100_000
_MAX_BASINS_ON_A_POSTER = 2_000


def variants(subject: Subject) -> Iterator[Variant]:
    if subject.switched:
        yield from union.variants(subject)
    else:
        yield from (plate.variant(subject) for plate in plates(subject))


def plates(subject: Subject, with_start: bool = True) -> Iterator[Plate]:
    """Best first."""
    start = subject.space.index_of(subject.start) if with_start and subject.start else None
    marked = list(map(subject.space.index_of, subject.highlighted))
    if start is not None:
        marked.append(start)
    too_large = subject.space.size > MAX_ENUMERATED and not subject.request.every_state
    if too_large and with_start and not subject.model.solved_by_algebra:
        yield from sampled.plates(subject, marked)
        return
    _require_drawable(subject)
    graph, request = subject.graph, subject.request
    basins = _sorted(subject, _marks(subject))
    count, shallow = len(basins.leaders), len(graph.depths) <= DEEPEST + 1
    frame = subject.frame(aside=f"{graph.size:,} states in {subject.quantity(count, 'basin')}")
    if request.every_state and (count > _MAX_BASINS_ON_A_POSTER or not shallow):
        raise NoRoom(
            f"every state fits up to {_MAX_BASINS_ON_A_POSTER:,} basins and depth {DEEPEST}"
        )
    if shallow and (graph.size <= MAX_LABELLED or request.every_state):
        every = [part_at(basins, k) for k in basins.types.argsort(kind="stable")]
        whole = Wheels(subject, _ordered(subject, every), start, subject.frame())
        yield Plate("every state", whole.labelled, True)
        if request.every_state or (request.labels == "none" and count <= _MAX_UNLABELLED_BASINS):
            yield Plate("every state", whole.dotted)
    if request.every_state:
        return
    some = Wheels(subject, (), start, frame, squeezed=not subject.model.solved_by_algebra)
    if shallow and basins.sizes.max() <= MAX_BASIN:
        yield from _by_type(some, basins, marked)
        if request.color_by == "set" and subject.has_sync_set:
            cycles_inside = graph.stays_synchronized & (graph.depth == 0)
            shapes = _sorted(subject, cycles_inside)
            if shapes.types.max() < basins.types.max():
                ignoring_sync_set = replace(some, untold=untold_depths(subject, graph))
                yield from _by_type(ignoring_sync_set, shapes, marked)
    if not subject.model.solved_by_algebra:
        # Where the algebra can give the compact view, that is better than a part of the graph.
        yield from _largest(some, basins, marked)
    elif (types := int(basins.types.max()) + 1) > MAX_TYPES:
        raise NoRoom(f"there are {types:,} types of basin, and {MAX_TYPES} fit")


def _by_type(wheels: Wheels, basins: Basins, marked: list[int]) -> Iterator[Plate]:
    if basins.types.max() >= MAX_LABELLED:
        return
    parts = representatives(basins, wheels.subject.graph.basin[marked])
    wheels = _with(wheels, _ordered(wheels.subject, parts))
    summary = "one basin for each type" if len(parts) < len(basins.leaders) else "every state"
    if not wheels.untold:
        yield Plate(summary, wheels.labelled, True)
    if basins.types.max() < MAX_TYPES and sum(part.size for part in parts) <= _MAX_DOTS:
        yield Plate(summary, wheels.dotted)


def _largest(wheels: Wheels, basins: Basins, marked: list[int]) -> Iterator[Plate]:
    """Fewer basins, and fewer states of each, until they fit."""
    graph = wheels.subject.graph
    wanted = graph.basin[marked]
    firsts = np.unique(basins.types, return_index=True)[1]
    for count, most in SHARES:
        largest = np.argsort(-basins.sizes[firsts], kind="stable")[:count]
        types = np.union1d(largest, basins.types[np.isin(basins.leaders, wanted)])
        parts = sorted(representatives(basins, wanted, types), key=lambda part: -part.size)
        shares = [max(most // 5, int(most * (part.size / parts[0].size) ** 0.5)) for part in parts]
        parts = [pruned(graph, *chosen, marked) for chosen in zip(parts, shares, strict=True)]
        missing = left_out(parts, len(basins.leaders), graph.size)
        caveats = [*wheels.frame.caveats, *pruning_caveats(graph, parts), *missing]
        frame = replace(wheels.frame, caveats=caveats)
        some = _with(replace(wheels, frame=frame), parts)
        yield Plate("the largest basins", some.dotted)


def _with(wheels: Wheels, parts: list[Part]) -> Wheels:
    hint = "×\u00a0*k*: one of *k* basins that are alike."
    hints = [hint] if any(part.copies != 1 for part in parts) else []
    return replace(wheels, parts=parts, frame=replace(wheels.frame, hints=hints))


def _ordered(subject: Subject, parts: list[Part]) -> list[Part]:
    """Cycles in S first, and then by length; where basins differ in kind, the largest first."""
    if not subject.model.solved_by_algebra:
        return sorted(parts, key=lambda part: (-part.size, part.length))
    inside = subject.graph.stays_synchronized if subject.has_sync_set else None
    return sorted(parts, key=lambda p: (inside is None or not inside[p.leader], p.length))


def _marks(subject: Subject) -> Array:
    """A number for each state, equal only where the figure shows no difference."""
    graph, colours = subject.graph, subject.colour_classes()
    inside = graph.in_sync_set if subject.has_sync_set else np.zeros(graph.size, bool)
    return inside if colours is None else inside + 2 * colours.astype(np.int64)


def _sorted(subject: Subject, marks: Array) -> Basins:
    graph = subject.graph
    return sorted_basins(graph.successor, graph.depth, graph.basin, marks)


def _require_drawable(subject: Subject) -> None:
    """Ask the algebra first, which spares the enumeration of a graph that cannot be drawn."""
    states = subject.space.size
    if states > (_MAX_ON_A_POSTER if subject.request.every_state else MAX_ENUMERATED):
        raise NoRoom(f"{subject.size_in_words} are too many to draw one by one")
    if subject.request.every_state or not subject.model.solved_by_algebra:
        return
    cycles, cyclic = subject.analysis.cycles, subject.analysis.cyclic_states
    if cycles is None or cyclic is None:
        cycles, cyclic = subject.graph.cycles, subject.graph.cyclic_states
    largest = max(cycles) * states // cyclic
    if largest > MAX_BASIN:
        raise NoRoom(f"a basin has {largest:,} states, and {MAX_BASIN:,} fit")
