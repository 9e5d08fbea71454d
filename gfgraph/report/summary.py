"""The verdict and the main facts, for the report and for notebooks."""

from __future__ import annotations

import re
from html import escape

from gfgraph.analysis import Analysis
from gfgraph.present import verdicts, wording
from gfgraph.present.facts import summary_facts
from gfgraph.present.notes import remarks, warning_texts
from gfgraph.report.markup import phrase_html, prose_html

_MOST_RULES = 12


def name_html(result: Analysis) -> str:
    """Return the system's name, escaped for HTML; an empty string if it has none."""
    return escape(wording.escape_controls(result.model.name or ""))


def verdict_html(result: Analysis) -> str:
    """Return an HTML paragraph with the verdict and when the agents agree, then one per warning."""
    mood = {True: "agree", False: "apart", None: "undecided"}[result.synchronizes]
    agreement = phrase_html(verdicts.agreement_sentence(result) or "")
    verdict = phrase_html(verdicts.verdict_sentence(result))
    blocks = [f'<p class="verdict {mood}"><strong>{verdict}</strong> {agreement}</p>']
    for text in warning_texts(result.model.notes):
        blocks.append(f'<p class="warning" role="note">{escape(text)}</p>')
    return "\n".join(blocks)


def _note_html(text: str) -> str:
    """Return HTML for a note, with what stands between backticks set as code."""
    return re.sub("`([^`]+)`", r"<code>\1</code>", escape(text))


def facts_html(result: Analysis) -> str:
    """Return the main facts of an analysis, and its notes other than warnings, as an HTML `<dl>`.

    The system's update rules are among them if it has at most 12.
    """
    rows = [(prose_html(label), prose_html(text)) for label, text in summary_facts(result)]
    model = result.model
    rules = (model.short_rule,) if model.short_rule else model.describe().rules
    if 0 < len(rules) <= _MOST_RULES:
        lines = (f"<code>{escape(wording.escape_controls(rule))}</code>" for rule in rules)
        rows.insert(1, ("Rule" if len(rules) == 1 else "Rules", "<br>".join(lines)))
    rows += [("Note", _note_html(text)) for text in remarks(result.notes, model)]
    items = ((f"<dt>{term}</dt>" if term else "") + f"<dd>{text}</dd>\n" for term, text in rows)
    return f'<dl class="facts">\n{"".join(items)}</dl>'
