"""The main facts of an analysis, as labelled prose for a page."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.analysis import Analysis
from gfgraph.analysis.quantities import ITEMS, QUANTITIES
from gfgraph.core.numbers.integers import counted
from gfgraph.core.values.numbering import numbered
from gfgraph.present import wording
from gfgraph.present.formulas import order_formula, typeset
from gfgraph.present.switching import notion_entries
from gfgraph.present.values import value_text
from gfgraph.present.worked_example import criterion

_TOLD_ELSEWHERE = {
    *("synchronizes", "consensus", "synchronization_time", "cyclic_dimension", "attractors"),
    *("synchronizes_with_deadline", "synchronizes_almost_surely", "dimensions"),
    *("witness", "restless_witness", "trapped_state"),
}
"""By the verdict, its reason and the derivation. Any other quantity gets a row."""

Fact = tuple[str, str]


def facts(result: Analysis) -> Iterator[Fact]:
    """A label and its text, both prose. An empty label goes on with the fact before it."""
    model = result.model
    states = counted(result.states, "state", model.space.base)
    yield "Network" if model.agents else "Map", typeset(f"{wording.network_text(model)}; {states}")
    if order := order_formula(model.space.scalars):
        yield "Size", f"${order}$"
    if model.space.has_sync_set:
        yield from _witness(result)
        yield from _reason(result)
    if result.consensus_value is not None:
        yield "Value", typeset(wording.common_value_text(result.consensus_value, model))
    for name, quantity in QUANTITIES.items():
        if quantity.in_json and name not in _TOLD_ELSEWHERE and result.applies(name):
            yield quantity.label, typeset(_value(result, name))
    if (model.agents or 0) > 1 and result.topology:
        yield "Topology", typeset(wording.topology_text(result.topology, model))
    yield "Checks", typeset(wording.checks_text(result))
    if result.unchecked:
        names = (ITEMS[n].label if n in ITEMS else n.replace("_", " ") for n in result.unchecked)
        yield "Unchecked", "; ".join(name[0].lower() + name[1:] for name in names)


def _witness(result: Analysis) -> Iterator[Fact]:
    if (witness := result.witness) is None:
        return
    pair = result.model.space.differing_agents(witness.state)
    differ = wording.differ(result.model)
    apart = f"agents {pair[0] + 1} and {pair[1] + 1} {differ} in it" if pair else "is outside $S$"
    modes = witness.modes
    how = f"returns along the modes {numbered(modes)}" if modes else "lies on a cycle"
    yield "Witness", f"{wording.state_text(result.model, witness.state)} {how}, and {apart}"


def _reason(result: Analysis) -> Iterator[Fact]:
    if result.model.branching:
        yield from ((label, typeset(text)) for label, text in notion_entries(result))
    elif reason := result.why_not("synchronizes"):
        yield "Reason", f"not computed: {typeset(reason)}"
    elif result.model.agents:
        yield "Reason", str(next(criterion(result)))
    else:
        yield "Reason", "every cycle lies in $S$" if result.synchronizes else "a cycle leaves $S$"


def _value(result: Analysis, name: str) -> str:
    model, value = result.model, getattr(result, name)
    if reason := result.why_not(name):
        return f"not computed: {reason}"
    text = value_text(name, value, model)
    if QUANTITIES[name].form != "agents":
        return text
    if len(value) == model.agents != 1:
        text = f"no two agents are sure to {wording.agree(model)}"
    return text + " by a common deadline" * model.branching
