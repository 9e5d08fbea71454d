"""Every state, or one basin for each type, or the largest basins."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.likeness import Basins, sorted_basins
from gfgraph.plot.layout.parts import DEEPEST, Part, part_at, pruned, representatives
from gfgraph.plot.layout.wheels import MAX_BASIN, MAX_LABELLED, Wheels, untold_depths
from gfgraph.plot.options import Page
from gfgraph.plot.scene.frame import Frame, NoRoom
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import MAX_ENUMERATED, Subject
from gfgraph.plot.views import union
from gfgraph.plot.views.variant import Variant, by_program

MAX_TYPES = 12
_MAX_DOTS = 6 * MAX_BASIN
_MAX_UNLABELLED_BASINS = 30
_MAX_ON_A_POSTER = 100_000
_MAX_BASINS_ON_A_POSTER = 2_000


class Plate(NamedTuple):
    """One way to draw basins."""

    summary: str
    parts: Callable[[Page], tuple[Frame, Scene]]
    labelled: bool = False

    def variant(self, subject: Subject) -> Variant:
        summary = self.summary + by_program(subject) + ", labelled" * self.labelled
        return Variant(summary, lambda page: framed(*self.parts(page), page), self.labelled)


def framed(frame: Frame, body: Scene, page: Page) -> Scene:
    scene = frame.around(body, page)
    return replace(scene, caption=f"{scene.caption}\n{body.caption}".strip())


def variants(subject: Subject) -> Iterator[Variant]:
    if subject.switched:
        yield from union.variants(subject)
    else:
        yield from (plate.variant(subject) for plate in plates(subject))


def plates(subject: Subject, with_start: bool = True) -> Iterator[Plate]:
    """Best first."""
    _require_drawable(subject)
    graph, request = subject.graph, subject.request
    start = (
        subject.space.index_of(subject.start) if with_start and subject.start is not None else None
    )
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
    marked = [subject.space.index_of(s) for s in subject.highlighted] + (
        [] if start is None else [start]
    )
    some = Wheels(subject, (), start, frame)
    if shallow and basins.sizes.max() <= MAX_BASIN:
        yield from _by_type(some, basins, marked)
        if request.color_by == "set" and subject.has_sync_set:
            cycles_inside = graph.stays_synchronized & (graph.depth == 0)
            shapes = _sorted(subject, cycles_inside)
            if shapes.types.max() < basins.types.max():
                yield from _by_type(
                    replace(some, untold=untold_depths(subject, graph)), shapes, marked
                )
    if not _summed_up_by_algebra(subject):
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
    subject, graph = wheels.subject, wheels.subject.graph
    wanted = graph.basin[marked]
    firsts = np.unique(basins.types, return_index=True)[1]
    for count, most in ((8, 1500), (6, 600), (4, 200), (1, 60)):
        largest = np.argsort(-basins.sizes[firsts], kind="stable")[:count]
        types = np.union1d(largest, basins.types[np.isin(basins.leaders, wanted)])
        parts = sorted(representatives(basins, wanted, types), key=lambda part: -part.size)
        shares = [max(40, int(most * (part.size / parts[0].size) ** 0.5)) for part in parts]
        parts = [pruned(graph, *chosen, marked) for chosen in zip(parts, shares, strict=True)]
        caveats = [*wheels.frame.caveats, *pruning_caveats(parts)]
        if left := len(basins.leaders) - sum(part.copies or 0 for part in parts):
            states = graph.size - sum(part.size * (part.copies or 0) for part in parts)
            caveats.append(
                f"Left out: {subject.quantity(left, 'more basin')}, "
                f"with {subject.quantity(states, 'state')} in all."
            )
        frame = replace(wheels.frame, caveats=caveats)
        some = _with(replace(wheels, frame=frame, squeezed=True), parts)
        yield Plate("the largest basins", some.dotted)


def pruning_caveats(parts: list[Part]) -> list[str]:
    text = "Where not all states are drawn, they are those that most orbits pass."
    return [text] * any(part.kept for part in parts)


def _with(wheels: Wheels, parts: list[Part]) -> Wheels:
    hints = ["×\u00a0*k*: one of *k* basins that are alike."] * any(p.copies != 1 for p in parts)
    return replace(wheels, parts=parts, frame=replace(wheels.frame, hints=hints))


def _ordered(subject: Subject, parts: list[Part]) -> list[Part]:
    """Cycles in S first, and then by length."""
    inside = subject.graph.stays_synchronized if subject.has_sync_set else None
    return sorted(parts, key=lambda p: (inside is None or not inside[p.leader], p.length, -p.size))


def _marks(subject: Subject) -> Array:
    """A number for each state, equal only where the figure shows no difference."""
    graph, colours = subject.graph, subject.colour_classes()
    inside = graph.in_sync_set if subject.has_sync_set else np.zeros(graph.size, bool)
    return inside if colours is None else inside + 2 * colours.astype(np.int64)


def _sorted(subject: Subject, marks: Array) -> Basins:
    graph = subject.graph
    return sorted_basins(graph.successor, graph.depth, graph.basin, marks)


def _summed_up_by_algebra(subject: Subject) -> bool:
    """Then the compact view tells all, and a part of the graph would be the poorer picture."""
    return subject.model.system is not None


def _require_drawable(subject: Subject) -> None:
    """Ask the algebra first, which spares the enumeration of a graph that cannot be drawn."""
    states = subject.space.size
    if states > (_MAX_ON_A_POSTER if subject.request.every_state else MAX_ENUMERATED):
        raise NoRoom(f"{subject.size_in_words} are too many to draw one by one")
    if subject.request.every_state or not _summed_up_by_algebra(subject):
        return
    cycles, cyclic = subject.analysis.cycles, subject.analysis.cyclic_states
    if cycles is None or cyclic is None:
        cycles, cyclic = subject.graph.cycles, subject.graph.cyclic_states
    largest = max(cycles) * states // cyclic
    if largest > MAX_BASIN:
        raise NoRoom(f"a basin has {largest:,} states, and {MAX_BASIN:,} fit")
