"""Every state, or one basin for each type of cycle."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from gfgraph.plot.layout.wheels import MAX_BASIN, MAX_LABELLED, Wheels
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.subject import MAX_ENUMERATED, Subject
from gfgraph.plot.views import union
from gfgraph.plot.views.variant import Variant

MAX_TYPES = 6
_MAX_UNLABELLED_BASINS = 30


def variants(subject: Subject) -> Iterator[Variant]:
    if subject.switched:
        yield from union.variants(subject)
        return
    _require_drawable(subject)
    start = None if subject.start is None else subject.system.index_of(subject.start)
    types = _basins_by_type(subject)
    basins = sum(map(len, types))
    if subject.system.states <= MAX_LABELLED:
        every = dict.fromkeys(int(leader) for leaders in types for leader in leaders)
        whole = Wheels(subject, every, start, subject.frame())
        yield Variant("every state, labelled", whole.labelled)
        if subject.request.labels == "none" and basins <= _MAX_UNLABELLED_BASINS:
            yield Variant("every state", whole.dotted)
    frame = subject.frame(
        aside=f"{subject.system.states:,} states in {subject.quantity(basins, 'basin')}"
    )
    copies = _representatives(subject, types, start)
    if len(copies) < basins:
        frame.hints.append("×\u00a0*k*: one representative of *k* basins.")
    some = Wheels(subject, copies, start, frame)
    summary = "one basin for each type" if len(copies) < basins else "every state"
    yield Variant(f"{summary}, labelled", some.labelled)
    if len(types) > MAX_TYPES:
        raise NoRoom(f"there are {len(types)} types of cycle, and {MAX_TYPES} fit")
    yield Variant(summary, some.dotted)


def _require_drawable(subject: Subject) -> None:
    """Ask the algebra first, which spares the enumeration of a graph that cannot be drawn."""
    states = subject.system.states
    if states > MAX_ENUMERATED:
        raise NoRoom(f"{subject.size_in_words} are too many to draw one by one")
    cycles, cyclic = subject.analysis.cycles, subject.analysis.cyclic_states
    if cycles is None or cyclic is None:
        cycles, cyclic = subject.graph.cycles, subject.graph.cyclic_states
    largest = max(cycles) * states // cyclic
    if largest > MAX_BASIN:
        raise NoRoom(f"a basin has {largest:,} states, and {MAX_BASIN:,} fit")


def _basins_by_type(subject: Subject) -> list[np.ndarray]:
    """A type is a length, and whether the cycle lies in S. Those in S come first."""
    graph = subject.graph
    leaders, lengths = np.unique(graph.basin[graph.depth == 0], return_counts=True)
    kinds = lengths + graph.size * ~graph.stays_synchronized[leaders]
    return [leaders[kinds == kind] for kind in np.unique(kinds)]


def _representatives(
    subject: Subject, types: list[np.ndarray], start: int | None
) -> dict[int, int | None]:
    """The basins with a marked state are all drawn; one of them stands for the rest of its type."""
    marked = [subject.system.index_of(state) for state in subject.highlighted]
    wanted = subject.graph.basin[marked + ([] if start is None else [start])]
    copies: dict[int, int | None] = {}
    for leaders in types:
        # The zero state is the least typical, so it comes last in the choice.
        first, *others = leaders[np.isin(leaders, wanted)].tolist() or [
            int(leaders[leaders.astype(bool).argmax()])
        ]
        copies |= {first: len(leaders) - len(others), **dict.fromkeys(others, 1)}
    return copies
