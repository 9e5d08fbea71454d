"""Import a formatter on first use, so that result classes do not depend on `present`."""

from __future__ import annotations

from importlib import import_module
from typing import Any

_HOMES = {
    "analysis_html": "report.notebook",
    "analysis_json": "present.result_json",
    "analysis_latex": "present.result_latex",
    "analysis_lines": "present.result_text",
    "analysis_notes": "present.wording",
    "design_latex": "present.designs",
    "graph_svg": "plot.notebook",
    "orbit_json": "present.result_json",
    "orbit_latex": "present.result_latex",
    "orbit_lines": "present.orbit_text",
    "reason_text": "present.wording",
    "start_text": "present.orbit_text",
    "steering_json": "present.steering",
    "steering_latex": "present.steering",
    "steering_lines": "present.steering",
    "verdict_phrase": "present.verdicts",
}


def display(form: str, *subject: Any) -> Any:
    """Call the formatter named `form`, a key of `_HOMES`, on `subject`, and return its result."""
    return getattr(import_module(f"gfgraph.{_HOMES[form]}"), form)(*subject)
