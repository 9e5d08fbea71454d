"""How an `Analysis` shows itself in a notebook."""

from __future__ import annotations

from gfgraph.analysis import Analysis
from gfgraph.present.worked_example import worked_example
from gfgraph.report.checks import checks_html
from gfgraph.report.markup import read_asset, steps_html
from gfgraph.report.summary import facts_html, name_html, verdict_html


def analysis_html(result: Analysis) -> str:
    """Return the HTML that a notebook shows: verdict, warnings, facts, derivation and checks.

    It is a fragment without scripts, whose styles reach nothing outside it.
    """
    folded = {"Derivation": steps_html(worked_example(result))}
    if result.checks:
        folded["Checks"] = checks_html(result)
    parts = [
        # The other two classes keep MathJax from reading dollar signs in the name.
        '<div class="gfgraph tex2jax_ignore mathjax_ignore">',
        f"<style>{read_asset('result.css')}</style>",
        f'<p class="name">{name_html(result)}</p>' if result.model.name else "",
        verdict_html(result),
        facts_html(result),
        *(f"<details><summary>{title}</summary>{html}</details>" for title, html in folded.items()),
        "</div>",
    ]
    return "\n".join(parts)
