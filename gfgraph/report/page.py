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
from gfgraph.report.explorer import explorer_html
from gfgraph.report.figures import figures_html
from gfgraph.report.markup import asset, steps_html
from gfgraph.report.summary import facts_html, name_html, verdict_html

_SCRIPTS = ("states.js", "viewport.js", "drawing.js", "labels.js", "explorer.js")


def page_html(result: Analysis, request: Request) -> str:
    subject = Subject(result, request)
    noun = "network" if result.model.agents else "map"
    script = "\n".join(map(asset, _SCRIPTS))
    return Template(asset("page.html")).substitute(
        title=name_html(result) or f"{result.model.kind.capitalize()} {noun}",
        styles=asset("result.css") + asset("page.css"),
        verdict=verdict_html(result),
        facts=facts_html(result),
        explorer=explorer_html(subject.orbit),
        steps=steps_html(worked_example(result)),
        checks=checks_html(result),
        figures=figures_html(subject),
        source=SOURCE,
        version=gfgraph.__version__,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
