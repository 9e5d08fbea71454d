"""Every comparison between the two routes, side by side."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.analysis.checks import Overlap
from gfgraph.core.numbers.integers import counted, readable
from gfgraph.core.results import Check, Children, Forest
from gfgraph.models.network import Network
from gfgraph.present import wording
from gfgraph.report.markup import phrase_html, prose_html, scrolling

_MOST_LISTED = 12
_INTRODUCTION = (
    "The graph route visits every state, and the algebra route visits none. They share no "
    "arithmetic. Values are compared in full, also where they are shortened here."
)

LABELS = {
    "lemma2_vs_theorem2": "$C_A ⊆ S$ against Theorem 2",
    "lemma2_vs_theorem1": "$C_A ⊆ S$ against Theorem 1",
    "row_sum_corollary": "$C_A ⊆ S$ against the row sums",
    "consensus_corollary": "Rest against the minimal polynomial of $Q$",
    "cyclic_dimension": "$dim C_A$ against $deg f_A$",
    "cycle_set": "The set $C_A$ of cyclic states",
    "staying_set": "The set $W$ of states that stay in $S$",
    "synchronizes": "Synchronizes",
    "synchronizes_with_deadline": "Synchronizes by a deadline",
    "synchronizes_almost_surely": "Synchronizes almost surely",
    "consensus": "Reaches consensus",
    "synchronization_time": "Synchronization time",
    "cyclic_states": "Cyclic states",
    "cycles": "Cycles",
    "depths": "States by depth",
    "trees": "Trees: children of a cyclic state",
    "sync_set_invariant": "$S$ is invariant",
    "staying_states": "States that stay in $S$",
    "sync_set_depths": "States of $S$ by depth",
    "synchronized_cycles": "Cycles inside $S$",
    "final_clusters": "Final clusters",
    "witness": "The witness is cyclic and outside $S$",
    "consensus_value": "Where zero and each unit vector end",
}


def checks_summary(result: Analysis) -> str:
    if result.method != "both":
        return f"none: the {result.method} route ran alone"
    skipped = f", {len(result.skipped_checks)} skipped" * bool(result.skipped_checks)
    return f"both routes ran; all {len(result.checks)} comparisons agree{skipped}"


def checks_html(result: Analysis) -> str:
    if result.method != "both":
        return f"<p>The {result.method} route ran alone, so there is nothing to compare.</p>"
    rows = [_row(check, result.network) for check in result.checks]
    rows += [
        f'<tr>{_heading(name)}<td colspan="3">skipped: {phrase_html(reason)}</td></tr>'
        for name, reason in result.skipped_checks.items()
    ]
    head = "".join(
        f'<th scope="col">{name}</th>' for name in ("Check", "Graph", "Algebra", "Agree")
    )
    body = "\n".join(rows)
    table = f'<table class="checks"><thead><tr>{head}</tr></thead><tbody>\n{body}\n</tbody></table>'
    return f"<p>{_INTRODUCTION}</p>\n{scrolling(table, 'Checks')}"


def value_text(name: str, value: Any, network: Network) -> str:
    q = network.field.order
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    if isinstance(value, int):
        return readable(value, q)
    if isinstance(value, Mapping):
        return wording.census_text(value, q) or "none"
    if isinstance(value, Overlap):
        return f"{counted(value.states, 'state', q)}, {readable(value.shared, q)} shared"
    if isinstance(value, Forest):
        return "; ".join(_tree_text(value, children) for children, _ in value.roots)
    if name == "final_clusters":
        return wording.partition_text(value)
    if name == "consensus_value":
        ends = (wording.vector_text(end, network.agent_dimension, 8) for end in value)
        return wording.elided(ends, len(value), 4)
    counts = [readable(count, q) for count in value]
    return "; ".join(counts if len(counts) <= _MOST_LISTED else [*counts[:6], "…", counts[-1]])


def _tree_text(forest: Forest, children: Children) -> str:
    heights: list[int] = []
    for subtree in forest.subtrees:
        heights.append(max((heights[position] + 1 for position, _ in subtree), default=0))
    texts = (f"{count:,} of height {heights[position]}" for position, count in children)
    return wording.elided(texts, len(children), 6) or "none"


def _heading(name: str) -> str:
    return f'<th scope="row">{prose_html(LABELS.get(name, name))}</th>'


def _row(check: Check, network: Network) -> str:
    sides = (value_text(check.name, side, network) for side in (check.graph, check.algebra))
    cells = "".join(f"<td>{phrase_html(side)}</td>" for side in sides)
    return f"<tr>{_heading(check.name)}{cells}<td>{'✓' if check.agree else '✗'}</td></tr>"
