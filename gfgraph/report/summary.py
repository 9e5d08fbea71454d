"""The verdict and the main facts, for the report and for notebooks."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from gfgraph.analysis import Analysis
from gfgraph.core.numbers.integers import counted
from gfgraph.present import wording
from gfgraph.present.formulas import order_formula
from gfgraph.report.checks import checks_summary, value_text
from gfgraph.report.markup import phrase_html


def name_html(result: Analysis) -> str:
    return escape(wording.printable(result.network.name or ""))


def verdict_html(result: Analysis) -> str:
    mood = {True: "agree", False: "apart", None: "undecided"}[result.synchronizes]
    agreement = phrase_html(wording.agreement_sentence(result) or "")
    verdict = phrase_html(wording.verdict_sentence(result))
    return f'<p class="verdict {mood}"><strong>{verdict}</strong> {agreement}</p>'


def facts_html(result: Analysis) -> str:
    rows = (f"<dt>{label}</dt><dd>{phrase_html(text)}</dd>\n" for label, text in _facts(result))
    notes = (f"<dt>Note</dt><dd>{escape(note.message)}</dd>\n" for note in result.notes)
    return f'<dl class="facts">\n{"".join([*rows, *notes])}</dl>'


def _facts(result: Analysis) -> Iterator[tuple[str, str]]:
    network = result.network
    states = counted(result.states, "state", network.field.order)
    yield "Network", f"{wording.network_text(network)}; {states}"
    if order := order_formula(network.field):
        yield "Field size", f"${order}$"
    if result.consensus_value is not None:
        yield "Value", wording.value_text(result.consensus_value, network)
    if result.final_clusters is not None:
        label = "Agree by a deadline" if network.kind == "switched" else "Final clusters"
        yield label, wording.partition_text(result.final_clusters)
    if network.kind == "switched":
        names = {
            "With a deadline": "synchronizes_with_deadline",
            "Every sequence": "synchronizes",
            "Almost surely": "synchronizes_almost_surely",
        }
    else:
        names = {"Cycles": "cycles", "Greatest depth": "max_depth"}
    for label, name in names.items():
        reason = result.why_not(name)
        text = reason and f"not computed: {reason}"
        yield label, text or value_text(name, getattr(result, name), network)
    if network.agents > 1:
        yield "Topology", wording.topology_text(result)
    yield "Checks", checks_summary(result)
