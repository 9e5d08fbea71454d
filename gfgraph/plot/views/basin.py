"""The basin of one state, with its orbit marked."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.plot.layout.parts import Part
from gfgraph.plot.layout.wheels import MAX_BASIN, Wheels
from gfgraph.plot.scene.frame import NoRoom
from gfgraph.plot.subject import MAX_ENUMERATED, Subject
from gfgraph.plot.views import branches
from gfgraph.plot.views.full import Plate
from gfgraph.plot.views.variant import Variant


def variants(subject: Subject) -> Iterator[Variant]:
    if subject.switched:
        raise NoRoom("under arbitrary switching a state has no basin of its own")
    states, period = subject.system.states, subject.orbit.period
    cyclic = subject.analysis.cyclic_states
    size = None if period is None or cyclic is None else period * states // cyclic
    aside = (
        "" if size is None else f"{subject.numeral(size)} of {subject.quantity(states, 'state')}"
    )
    if size is not None and size <= MAX_BASIN and states <= MAX_ENUMERATED:
        start = subject.system.index_of(subject.orbit.states[0])
        frame = subject.frame("one basin", aside)
        part = Part(int(subject.graph.basin[start]), period or 0, size)
        wheels = Wheels(subject, [part], start, frame)
        yield Plate("the whole basin", wheels.labelled, True).variant(subject)
        yield Plate("the whole basin", wheels.dotted).variant(subject)
    aside = "" if size is None else f"basin of {subject.quantity(size, 'state')}"
    yield from branches.variants(subject, aside)
