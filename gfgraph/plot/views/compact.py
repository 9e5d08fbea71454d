"""The whole graph in one panel of bounded size, from the algebra alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from gfgraph.plot.options import Page
from gfgraph.plot.scene import marks
from gfgraph.plot.scene.frame import Key, NoRoom, paragraph
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Spot, Subject
from gfgraph.plot.views import census, spine
from gfgraph.plot.views.variant import Variant


def variants(subject: Subject) -> Iterator[Variant]:
    if subject.switched:
        raise NoRoom("under arbitrary switching there are no cycles and trees to count")
    if subject.analysis.depths is None:
        raise NoRoom(f"the depths were not computed ({subject.analysis.why_not('depths')})")
    yield Variant("each type of cycle and the tree, once", partial(_draw, subject))


def _draw(subject: Subject, page: Page) -> Scene:
    frame, body = subject.frame(), Scene()
    types = census.cycle_types(subject)
    cycles = census.drawn(subject, types, page)
    y = _stack(body, cycles, 0)
    depths, hints = subject.analysis.depths or (), list[str]()
    y = paragraph(body, _heading(subject), y + 5, page.width, page.text, face="italic")
    if len(depths) > 1:
        tree, hints = spine.drawn(subject, page)
        _stack(body, tree, y + 3)
    for inside in sorted({kind.in_sync_set for kind in types}, reverse=True):
        meaning = f"cycle inside 𝕊 ({subject.sync_set_meaning})" if inside else "cycle not inside 𝕊"
        sample = marks.dot(Spot("", "", inside, True), 0)
        frame.keys.append(Key((marks.unnamed(sample),), meaning))
    frame.hints = ["×*k*: *k* copies, drawn once."] * bool(types or len(depths) > 1) + hints
    scene = frame.around(body, page, centred=False)
    scene.caption = f"{scene.caption}\n{cycles.caption}".strip()
    return scene


def _heading(subject: Subject) -> str:
    cyclic, *transient = subject.analysis.depths or ()
    if not transient:
        agreeing = subject.analysis.sync_set_depths
        share = f"; 𝕊 holds {subject.numeral(agreeing[0])} of them" if agreeing else ""
        return f"Every state lies on a cycle{share}."
    if subject.system.periodic or subject.analysis.trees is None:
        return "States by their steps to a cycle:"
    if cyclic == 1:
        return "Tree on the cyclic state:"
    return f"Tree on each of the {subject.numeral(cyclic)} cyclic states:"


def _stack(scene: Scene, part: Scene, top: float) -> float:
    box = part.box
    scene.place(part, (top - box.top) * 1j)
    return top + box.height
