"""The main facts of an analysis, as the labelled rows at the top of a report."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.analysis import Analysis
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.core.numbers.integers import pluralize
from gfgraph.present import wording
from gfgraph.present.control import control_rows, starts_text
from gfgraph.present.formulas import order_formula, typeset
from gfgraph.present.switching import switching_verdict_rows
from gfgraph.present.values import value_text
from gfgraph.present.worked_example import criterion_sentences

_SHOWN_ELSEWHERE = {
    *("synchronizes", "consensus", "synchronization_time", "cyclic_dimension", "attractors"),
    *("synchronizes_with_deadline", "synchronizes_almost_surely", "dimensions"),
    *("witness", "restless_witness", "trapped_state", "synchronizing_starts", "trapped_first_mode"),
    *("consensus_almost_surely", "expected_time", "worst_start", "worst_first_mode"),
}
"""The quantities that the verdict, its reason or the derivation state. Any other gets a row."""

Fact = tuple[str, str]


def summary_facts(result: Analysis) -> Iterator[Fact]:
    """Yield `(label, text)` for each main fact of the analysis, as the top of a report lists them.

    Both strings may hold formulas between dollar signs. An empty label continues the row before it.
    Iterating computes each quantity that is shown and is not yet known.
    """
    model = result.model
    states = pluralize(result.states, "state", model.space.base)
    yield model.noun.capitalize(), typeset(f"{wording.network_text(model)}; {states}")
    if order := order_formula(model.space.scalars):
        yield "Size", f"${order}$"
    if model.space.has_sync_set:
        yield "Set $S$", wording.sync_set_text(model)
        yield from _witness_fact(result)
        yield from _reason_facts(result)
    if result.consensus_value is not None:
        yield "Value", typeset(wording.common_value_text(result.consensus_value, model))
    if starts := starts_text(result):
        yield "Starts", typeset(starts)
    for name, quantity in QUANTITIES.items():
        if quantity.in_json and name not in _SHOWN_ELSEWHERE and result.applies(name):
            yield quantity.label, typeset(_quantity_text(result, name))
    if (model.agents or 0) > 1 and result.topology:
        yield "Topology", typeset(wording.topology_text(result.topology, model))
    yield from ((label, typeset(text)) for label, text in control_rows(result))
    yield "Checks", typeset(wording.checks_text(result))
    if unchecked := wording.unchecked_text(result):
        yield "Unchecked", unchecked


def _witness_fact(result: Analysis) -> Iterator[Fact]:
    """Yield one row `("Witness", text)` that names a state which is on a cycle and unsynchronized.

    Nothing is yielded if `result.witness` is None. The text also names two agents, counted from 1,
    that differ in the state, if any do. It may hold formulas between dollar signs.
    """
    if (witness := result.witness) is None:
        return
    state = wording.state_text(result.model, witness.state)
    pair = wording.differing_agents_text(result.model, witness.state)
    apart = f"{pair} in it" if pair else "is outside $S$"
    yield "Witness", f"{state} {wording.witness_cycle_text(witness)}, and {apart}"


def _reason_facts(result: Analysis) -> Iterator[Fact]:
    """Yield rows `(label, text)` that say why the system does or does not synchronize.

    The system must have a set of synchronized states. There is one row, `Reason`, or under
    arbitrary or random switching those of `switching_verdict_rows`. Formulas in the text stand
    between dollar signs.
    """
    if result.model.branching:
        yield from ((label, typeset(text)) for label, text in switching_verdict_rows(result))
    elif reason := result.why_not("synchronizes"):
        yield "Reason", f"not computed: {typeset(reason)}"
    elif result.model.has_agents:
        yield "Reason", str(next(criterion_sentences(result)))
    else:
        yield "Reason", "every cycle lies in $S$" if result.synchronizes else "a cycle leaves $S$"


def _quantity_text(result: Analysis, name: str) -> str:
    """Return a plain phrase for the value of one quantity, or for why it was not computed.

    `name` is an attribute of `result` that `QUANTITIES` lists, such as "max_depth". It must apply
    to the system.
    """
    model, value = result.model, getattr(result, name)
    if reason := result.why_not(name):
        return f"not computed: {reason}"
    text = value_text(name, value, model)
    if QUANTITIES[name].form != "agents":
        return text
    if len(value) == model.agents != 1:
        text = f"no two agents are sure to {wording.agree_verb(model)}"
    return f"{text} by a common deadline" if model.branching else text
