"""Each view that can be drawn, as inline SVG."""

from __future__ import annotations

import re
from html import escape

from gfgraph.core.errors import LimitError
from gfgraph.plot.drawing import drawing_of
from gfgraph.plot.options import COLUMN
from gfgraph.plot.subject import Subject
from gfgraph.plot.writers.output import subject_svg
from gfgraph.report.markup import scrolling

_VIEWS = ("compact", "response", "topology", "depths", "full", "basin")
_VIEWS_OF_A_UNION = ("response", "topology", "full")


def figures_html(subject: Subject) -> str:
    figures: dict[str, str] = {}
    absent = []
    for view in _VIEWS_OF_A_UNION if subject.switched else _VIEWS:
        if view == "basin" and "full" in figures:  # it would show the same basin again
            continue
        try:
            drawing = drawing_of(subject, view)
        except LimitError as refusal:
            reason = re.sub(r"; the \w+ view can be drawn$", "", str(refusal))
            absent.append(f'<p class="absent">gfgraph {escape(reason)}.</p>')
            continue
        picture = scrolling(subject_svg(subject, drawing), f"The {view} view")
        width = drawing.scene.size.real
        hint = ' <span class="sideways">Swipe sideways for the rest.</span>' * (
            width > 1.2 * COLUMN
        )
        figures[view] = (
            f'<figure id="view-{view}" style="--width:{width:.0f}pt">{picture}'
            f"<figcaption><b>{view}</b>: {escape(drawing.summary)}.{hint}</figcaption></figure>\n"
        )
    return f'<div class="figures">\n{"".join(figures.values())}</div>\n{"".join(absent)}'
