"""Each view that can be drawn, as inline SVG."""

from __future__ import annotations

from dataclasses import replace
from html import escape

from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.errors import LimitError
from gfgraph.plot.drawing import draw_first_fit
from gfgraph.plot.options import COLUMN
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.registry import VIEWS
from gfgraph.plot.writers.output import inline_svg
from gfgraph.report.colours import PageTheme
from gfgraph.report.downloads import figure_links
from gfgraph.report.markup import scroll_box

_VIEWS = ("compact", "response", "spacetime", "topology", "depths", "full", "basin")
_REDUNDANT_WITH = {"basin": "full", "spacetime": "response"}
"""For a view, the other view that shows the same, and after which it is left out."""
_SWIPE_HINT = ' <span class="sideways">Swipe sideways for the rest.</span>'


def _applies(view: str, subject: Subject) -> bool:
    """Return whether a kind of figure has a meaning for the subject's kind of system.

    `view` is a key of `VIEWS`, such as "topology" or "depths". Limits of size are not tested.
    """
    if view == "topology":
        return subject.model.links() is not None
    if view in ("response", "spacetime") and subject.space.labels:  # labels have no order to plot
        return False
    return all(QUANTITIES[name].applies(subject.model) for name in VIEWS[view].needs)


def figures_html(subject: Subject, theme: PageTheme) -> str:
    """Return the HTML of the report's Figures section: each figure as SVG, with download links.

    A kind of figure, such as `topology` or `depths`, is left out if it has no meaning for the
    system or shows the same as an earlier one. One that is past a limit gets a paragraph with the
    reason. The colours that are used are added to `theme.used`.
    """
    figures: dict[str, str] = {}
    absent = []
    for view in _VIEWS:
        if not _applies(view, subject) or _REDUNDANT_WITH.get(view) in figures:
            continue
        try:
            drawing = draw_first_fit(subject, view)
        except LimitError as reason:
            absent.append(f'<p class="absent">No {view} view: {escape(str(reason))}.</p>')
            continue
        picture = scroll_box(inline_svg(replace(drawing, theme=theme)), f"The {view} view")
        width = drawing.scene.size.real
        hint = _SWIPE_HINT if width > 1.2 * COLUMN else ""
        figures[view] = (
            f'<figure id="view-{view}" style="--width:{width:.0f}pt">{picture}'
            f"<figcaption><b>{view}</b>: {escape(drawing.summary)}.{hint} "
            f"{figure_links(drawing, subject.model)}</figcaption></figure>\n"
        )
    return f'<div class="figures">\n{"".join(figures.values())}</div>\n{"".join(absent)}'
