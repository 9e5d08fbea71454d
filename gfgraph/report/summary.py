"""The verdict and the main facts, for the report and for notebooks."""

from __future__ import annotations

from html import escape

from gfgraph.analysis import Analysis
from gfgraph.present import verdicts, wording
from gfgraph.present.facts import facts
from gfgraph.present.notes import warning_texts
from gfgraph.report.markup import phrase_html, prose_html


def name_html(result: Analysis) -> str:
    return escape(wording.printable(result.model.name or ""))


def verdict_html(result: Analysis) -> str:
    mood = {True: "agree", False: "apart", None: "undecided"}[result.synchronizes]
    agreement = phrase_html(verdicts.agreement_sentence(result) or "")
    verdict = phrase_html(verdicts.verdict_sentence(result))
    blocks = [f'<p class="verdict {mood}"><strong>{verdict}</strong> {agreement}</p>']
    for text in warning_texts(result.model.notes):
        blocks.append(f'<p class="warning" role="note">{escape(text)}</p>')
    return "\n".join(blocks)


def facts_html(result: Analysis) -> str:
    rows = [(prose_html(label), prose_html(text)) for label, text in facts(result)]
    rows += [("Note", escape(note.message)) for note in result.notes if not note.warning]
    items = (f"<dt>{label}</dt>" * bool(label) + f"<dd>{text}</dd>\n" for label, text in rows)
    return f'<dl class="facts">\n{"".join(items)}</dl>'
