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
from gfgraph.report.checks import checks_html
from gfgraph.report.colours import PageTheme
from gfgraph.report.downloads import files_html
from gfgraph.report.explorer import explorer_html
from gfgraph.report.figures import figures_html
from gfgraph.report.markup import asset, steps_html
from gfgraph.report.summary import facts_html, name_html, verdict_html

_STEPPING = ("scalars", "law", "span", "walk", "worker")
"""A worker runs these too."""
_SHOWING = (
    *("words", "orbit", "graphs", "viewport", "drawing", "labels", "response", "panel"),
    *("explorer", "controls", "page"),
)


def page_html(result: Analysis, request: Request) -> str:
    subject, theme = Subject(result, request), PageTheme()
    noun = "network" if result.model.agents else "map"
    stepping, showing = (
        "\n".join(asset(f"{name}.js") for name in names) for names in (_STEPPING, _SHOWING)
    )
    figures = figures_html(subject, theme)
    return Template(asset("page.html")).substitute(
        title=name_html(result) or f"{result.model.kind.capitalize()} {noun}",
        styles=theme.styles() + "".join(asset(f"{n}.css") for n in ("result", "page", "print")),
        verdict=verdict_html(result),
        facts=facts_html(result),
        explorer=explorer_html(subject.orbit),
        steps=steps_html(worked_example(result)),
        checks=checks_html(result),
        figures=figures,
        files=files_html(result),
        source=f" Lemmas and theorems are those of {SOURCE}." * result.model.space.has_sync_set,
        version=gfgraph.__version__,
        stepping=stepping,
        showing=showing,
        hashes=" ".join(map(_hash, (stepping, showing))),
    )


def _hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
