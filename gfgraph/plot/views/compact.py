"""The whole graph in one panel of bounded size, from the algebra alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from gfgraph.plot.layout.piece import EITHER
from gfgraph.plot.layout.wheels import EITHER_KEY
from gfgraph.plot.options import Page
from gfgraph.plot.scene import marks
from gfgraph.plot.scene.frame import Key, paragraph
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import census, spine, unfolded
from gfgraph.plot.views.variant import Variant, by_program


def variants(subject: Subject) -> Iterator[Variant]:
    subject.known("depths")
    summary, plain_rings = "each type of cycle and the tree, once", partial(_draw, subject, 0)
    if subject.request.layout == "radial":
        yield Variant(summary, plain_rings)
        return
    for count in (6, 3):
        yield Variant(summary + by_program(subject), partial(_draw, subject, count))
    note = f"Graphviz's {subject.request.layout} found no layout that fits, in the time allowed."
    yield Variant(summary, plain_rings, notes=(note,))


def _draw(subject: Subject, by_graphviz: int, page: Page) -> Scene:
    """`by_graphviz` is the most types that Graphviz is to lay out; 0 for plain rings."""
    frame, body = subject.frame(), Scene()
    types, depths, hints = census.cycle_types(subject), subject.analysis.depths or (), list[str]()
    if by_graphviz and types:
        shown = census.chosen(types, by_graphviz)
        cycles = unfolded.drawn(subject, shown, page, frame)
    else:
        cycles, shown = census.drawn(subject, types, page)
    y = _stack(body, cycles, 0) if shown else 0
    if rest := census.remainder(subject, types, shown):
        y = paragraph(body, rest, y + 3, page.width, page.small, "centre")
    y = paragraph(body, _heading(subject), y + 5, page.width, page.text, face="italic")
    if len(depths) > 1:
        tree, hints = spine.drawn(subject, page)
        _stack(body, tree, y + 3)
    for inside in sorted({kind.in_sync_set for kind in types if subject.has_sync_set}):
        agreement = f" ({subject.sync_set_meaning})" if subject.sync_set_meaning else ""
        meaning = f"cycle inside *S*{agreement}" if inside else "cycle not inside *S*"
        sample = marks.unnamed(census.dot(subject, inside))
        if sample.ink != EITHER or EITHER_KEY not in frame.keys:
            meets = "; some meet it" if sample.ink == EITHER else ""
            frame.keys.insert(0, Key((sample,), meaning + meets))
    frame.hints = ["×*k*: *k* copies, drawn once.", *hints] if types or len(depths) > 1 else hints
    scene = frame.around(body, page, centred=False)
    scene.caption = "\n".join(filter(None, (scene.caption, cycles.caption, plain(rest))))
    return scene


def _heading(subject: Subject) -> str:
    cyclic, *transient = subject.analysis.depths or ()
    if not transient:
        agreeing = subject.analysis.sync_set_depths
        share = f"; *S* holds {subject.numeral(agreeing[0])} of them" if agreeing else ""
        return f"Every state lies on a cycle{share}."
    if spine.tree_of(subject) is None:
        return "States by their steps to a cycle:"
    if cyclic == 1:
        return "Tree on the cyclic state:"
    return f"Tree on each of the {subject.numeral(cyclic)} cyclic states:"


def _stack(scene: Scene, part: Scene, top: float) -> float:
    box = part.box
    scene.place(part, (top - box.top) * 1j)
    return top + box.height
