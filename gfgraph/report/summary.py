"""The verdict and the main facts, for the report and for notebooks."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from gfgraph.analysis import Analysis
from gfgraph.core.numbers.integers import counted
from gfgraph.present import verdicts, wording
from gfgraph.present.formulas import order_formula
from gfgraph.present.values import value_text
from gfgraph.report.checks import checks_summary
from gfgraph.report.markup import phrase_html


def name_html(result: Analysis) -> str:
    return escape(wording.printable(result.model.name or ""))


def verdict_html(result: Analysis) -> str:
    mood = {True: "agree", False: "apart", None: "undecided"}[result.synchronizes]
    agreement = phrase_html(verdicts.agreement_sentence(result) or "")
    verdict = phrase_html(verdicts.verdict_sentence(result))
    return f'<p class="verdict {mood}"><strong>{verdict}</strong> {agreement}</p>'


def facts_html(result: Analysis) -> str:
    rows = (f"<dt>{label}</dt><dd>{phrase_html(text)}</dd>\n" for label, text in _facts(result))
    notes = (f"<dt>Note</dt><dd>{escape(note.message)}</dd>\n" for note in result.notes)
    return f'<dl class="facts">\n{"".join([*rows, *notes])}</dl>'


def _facts(result: Analysis) -> Iterator[tuple[str, str]]:
    model = result.model
    states = counted(result.states, "state", model.space.base)
    yield "Network", f"{wording.network_text(model)}; {states}"
    if order := order_formula(model.space.scalars):
        yield "Field size", f"${order}$"
    if result.consensus_value is not None:
        yield "Value", wording.common_value_text(result.consensus_value, model)
    if result.final_clusters is not None:
        label = "Agree by a deadline" if model.branching else "Final clusters"
        yield label, wording.partition_text(result.final_clusters)
    if model.branching:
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
        yield label, text or value_text(name, getattr(result, name), model)
    if (model.agents or 0) > 1 and result.topology:
        yield "Topology", wording.topology_text(result.topology, model)
    yield "Checks", checks_summary(result)
