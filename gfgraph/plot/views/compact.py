"""The whole graph in one panel of bounded size, from the algebra alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from gfgraph.plot.layout.basin_figure import MIXED_KEY
from gfgraph.plot.layout.basin_painter import MIXED
from gfgraph.plot.options import Page
from gfgraph.plot.scene import marks
from gfgraph.plot.scene.frame import LegendKey, paragraph
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import plain
from gfgraph.plot.subject import Subject
from gfgraph.plot.views import compact_cycles, compact_graphviz, compact_tree
from gfgraph.plot.views.candidate import Candidate, layout_suffix


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the ways to draw the compact view, which shows equal cycles and equal trees only once.

    If a Graphviz layout was asked for, it is tried first, with up to six and then three kinds of
    cycle. The last way draws the cycles as small rings. Raises `DoesNotFit` if the numbers of
    states by depth were not computed.
    """
    subject.require("depths")
    summary, plain_rings = "each type of cycle and the tree, once", partial(_draw, subject, 0)
    if subject.request.layout == "radial":
        yield Candidate(summary, plain_rings)
        return
    for count in (6, 3):
        yield Candidate(summary + layout_suffix(subject), partial(_draw, subject, count))
    note = f"Graphviz's {subject.request.layout} found no layout that fits, in the time allowed."
    yield Candidate(summary, plain_rings, notes=(note,))


def _draw(subject: Subject, graphviz_types: int, page: Page) -> Scene:
    """Return the compact view with its title and legend: the cycles above, and the tree below.

    Cycles of one type (the same length, and inside the synchronization set or not) are drawn once.
    The tree of transient states stands over a table of counts by depth. `graphviz_types` is the
    most types that Graphviz is to lay out, or 0 for plain rings. Raises `DoesNotFit` if the counts
    do not fit the page, or if Graphviz finds no layout that does.
    """
    frame, body = subject.frame(), Scene()
    types, depths = compact_cycles.cycle_types(subject), subject.analysis.depths or ()
    hints: list[str] = []
    if graphviz_types and types:
        shown = compact_cycles.select_types(types, graphviz_types)
        cycles = compact_graphviz.draw_cycles(subject, shown, page, frame)
    else:
        cycles, shown = compact_cycles.draw_cycles(subject, types, page)
    y = _add_below(body, cycles, 0) if shown else 0
    if rest := compact_cycles.remainder_text(subject, types, shown):
        y = paragraph(body, rest, y + 3, page.width, page.small, "centre")
    y = paragraph(body, _tree_heading(subject), y + 5, page.width, page.text, face="italic")
    if len(depths) > 1:
        tree, hints = compact_tree.draw_tree(subject, page)
        _add_below(body, tree, y + 3)
    for inside in sorted({kind.in_sync_set for kind in types if subject.has_sync_set}):
        agreement = f" ({subject.sync_set_meaning})" if subject.sync_set_meaning else ""
        meaning = f"cycle inside *S*{agreement}" if inside else "cycle not inside *S*"
        sample = marks.without_node(compact_cycles.cycle_dot(subject, inside))
        if sample.style != MIXED or MIXED_KEY not in frame.keys:
            meets = "; some meet it" if sample.style == MIXED else ""
            frame.keys.insert(0, LegendKey((sample,), meaning + meets))
    frame.hints = ["×*k*: *k* copies, drawn once.", *hints] if types or len(depths) > 1 else hints
    scene = frame.around(body, page, centred=False)
    scene.caption = "\n".join(filter(None, (scene.caption, cycles.caption, plain(rest))))
    return scene


def _tree_heading(subject: Subject) -> str:
    """Return the markup that heads the compact view's tree, such as "Tree on the cyclic state:".

    It is "States by their steps to a cycle:" unless all cyclic states are known to carry the same
    tree. Without transient states it says that every state lies on a cycle, and how many are
    synchronized if that is known. The analysis must have its `depths`.
    """
    cyclic, *transient = subject.analysis.depths or ()
    if not transient:
        agreeing = subject.analysis.sync_set_depths
        share = f"; *S* holds {subject.numeral(agreeing[0])} of them" if agreeing else ""
        return f"Every state lies on a cycle{share}."
    if compact_tree.common_tree(subject) is None:
        return "States by their steps to a cycle:"
    if cyclic == 1:
        return "Tree on the cyclic state:"
    return f"Tree on each of the {subject.numeral(cyclic)} cyclic states:"


def _add_below(scene: Scene, part: Scene, top: float) -> float:
    """Add `part` to the scene with its top at y = `top`, and return the y of its bottom.

    Lengths are in points, with y downward. The part keeps its x.
    """
    box = part.box
    scene.place(part, (top - box.top) * 1j)
    return top + box.height
