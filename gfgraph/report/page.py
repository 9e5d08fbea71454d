"""The report as one HTML document."""

from __future__ import annotations

import base64
import hashlib
from string import Template

import gfgraph
from gfgraph.analysis import Analysis
from gfgraph.plot.options import Request
from gfgraph.plot.subject import Subject
from gfgraph.present.worked_example import SOURCE, worked_example
from gfgraph.report.attractors import attractors_html
from gfgraph.report.checks import checks_html
from gfgraph.report.colours import PageTheme
from gfgraph.report.downloads import files_html
from gfgraph.report.explorer import explorer_html
from gfgraph.report.figures import figures_html
from gfgraph.report.markup import read_asset, steps_html
from gfgraph.report.summary import facts_html, name_html, verdict_html

_STEPPING_SCRIPTS = ("scalars", "law", "span", "walk", "worker")
"""The scripts that compute orbits. Both the page and its web worker run them."""
_INTERFACE_SCRIPTS = (
    *("notation", "orbit", "graphs", "viewport", "drawing", "labels", "response", "panel"),
    *("explorer", "controls", "page"),
)


def page_html(result: Analysis, request: Request) -> str:
    """Return the whole report on an analysis as one HTML document that needs no other file.

    `request` holds drawing options, from `parse_options`. It gives the start and modes of the orbit
    that is shown first, and the seconds allowed for each search that the figures need.
    """
    subject, theme = Subject(result, request), PageTheme()
    source = f" Lemmas and theorems are those of {SOURCE}."
    stepping, showing = (
        "\n".join(read_asset(f"{name}.js") for name in names)
        for names in (_STEPPING_SCRIPTS, _INTERFACE_SCRIPTS)
    )
    # The figures come before the styles, since they record in `theme` the colours that they use.
    sections = [
        ("attractors", "Attractors", attractors_html(result)),
        ("explore", "Graph", explorer_html(subject.orbit)),
        ("derivation", "Derivation", steps_html(worked_example(result, list_attractors=False))),
        ("checks", "Checks", checks_html(result)),
        ("figures", "Figures", figures_html(subject, theme)),
        ("files", "Files", files_html(result)),
    ]
    return Template(read_asset("page.html")).substitute(
        title=name_html(result) or f"{result.model.kind.capitalize()} {result.model.noun}",
        styles=theme.styles()
        + "".join(read_asset(f"{n}.css") for n in ("result", "page", "print")),
        verdict=verdict_html(result),
        facts=facts_html(result),
        links=" ".join(f'<a href="#{name}">{title}</a>' for name, title, html in sections if html),
        sections="\n".join(
            f'<section tabindex="-1" id="{name}">\n<h2>{title}</h2>\n{html}\n</section>'
            for name, title, html in sections
            if html
        ),
        source=source if result.model.space.has_sync_set else "",
        version=gfgraph.__version__,
        stepping=stepping,
        showing=showing,
        hashes=" ".join(map(_script_hash, (stepping, showing))),
    )


def _script_hash(script: str) -> str:
    """Return the entry of a Content-Security-Policy that lets exactly this inline script run."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
