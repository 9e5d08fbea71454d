"""Every comparison between the two routes, side by side."""

from __future__ import annotations

from gfgraph.analysis import Analysis
from gfgraph.analysis.checks import ITEMS
from gfgraph.core.results import Check
from gfgraph.models import Model
from gfgraph.present.values import value_text
from gfgraph.present.wording import checks_text
from gfgraph.report.markup import phrase_html, prose_html, scroll_box

_INTRODUCTION = (
    "The graph route visits every state, and the second route enumerates none. They share no "
    "arithmetic. Values are compared in full, also where they are shortened here."
)


def checks_html(result: Analysis) -> str:
    """Return an HTML paragraph on how the analysis was cross-checked, and a table of the checks.

    A row sets the value from enumeration, or from stepping a few states, beside that from algebra
    or the SAT solver. A skipped check gets its reason. If no check was made or skipped, there is
    only a paragraph that says so.
    """
    if not (result.checks or result.skipped_checks):
        return f"<p>The {result.method} route ran alone, so there is nothing to compare.</p>"
    rows = [_row(check, result.model) for check in result.checks]
    rows += [
        f'<tr>{_heading(name)}<td colspan="3">skipped: {phrase_html(reason)}</td></tr>'
        for name, reason in result.skipped_checks.items()
    ]
    first = "Graph" if result.method == "both" else "Stepping"
    second = "Algebra" if result.model.solved_by_algebra else "SAT solver"
    head = "".join(f'<th scope="col">{name}</th>' for name in ("Check", first, second, "Agree"))
    body = "\n".join(rows)
    table = f'<table class="checks"><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>'
    introduction = _INTRODUCTION if result.method == "both" else phrase_html(checks_text(result))
    return f"<p>{introduction}</p>\n{scroll_box(table, 'Checks')}"


def _heading(name: str) -> str:
    return f'<th scope="row">{prose_html(ITEMS[name].label)}</th>'


def _row(check: Check, model: Model) -> str:
    sides = (value_text(check.name, side, model) for side in (check.graph, check.algebra))
    cells = "".join(f"<td>{phrase_html(side)}</td>" for side in sides)
    return f"<tr>{_heading(check.name)}{cells}<td>{'✓' if check.agree else '✗'}</td></tr>"
