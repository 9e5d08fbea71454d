"""Each view that can be drawn, as inline SVG."""

from __future__ import annotations

from dataclasses import replace
from html import escape

from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.errors import LimitError
from gfgraph.plot.drawing import first_fit
from gfgraph.plot.options import COLUMN
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.table import VIEWS
from gfgraph.plot.writers.output import inline_svg
from gfgraph.report.colours import PageTheme
from gfgraph.report.downloads import figure_links
from gfgraph.report.markup import scrolling

_VIEWS = ("compact", "response", "spacetime", "topology", "depths", "full", "basin")
_NEEDLESS_AFTER = {"basin": "full", "spacetime": "response"}
"""Each would show the same thing again."""


def _applies(view: str, subject: Subject) -> bool:
    if view == "topology":
        return subject.model.links() is not None
    return all(QUANTITIES[name].applies(subject.model) for name in VIEWS[view].needs)


def figures_html(subject: Subject, theme: PageTheme) -> str:
    figures: dict[str, str] = {}
    absent = []
    for view in _VIEWS:
        if not _applies(view, subject) or _NEEDLESS_AFTER.get(view) in figures:
            continue
        try:
            drawing = first_fit(subject, view)
        except LimitError as reason:
            absent.append(f'<p class="absent">No {view} view: {escape(str(reason))}.</p>')
            continue
        picture = scrolling(inline_svg(replace(drawing, theme=theme)), f"The {view} view")
        width = drawing.scene.size.real
        hint = ' <span class="sideways">Swipe sideways for the rest.</span>' * (
            width > 1.2 * COLUMN
        )
        figures[view] = (
            f'<figure id="view-{view}" style="--width:{width:.0f}pt">{picture}'
            f"<figcaption><b>{view}</b>: {escape(drawing.summary)}.{hint} "
            f"{figure_links(drawing, subject.model)}</figcaption></figure>\n"
        )
    return f'<div class="figures">\n{"".join(figures.values())}</div>\n{"".join(absent)}'
