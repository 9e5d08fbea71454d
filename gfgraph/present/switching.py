"""The verdicts under arbitrary switching, in words, with their evidence and their witnesses.

Agents may agree by a common deadline, under every sequence of modes, or almost surely.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.core.values.numbering import format_from_one, join_limited
from gfgraph.present import wording
from gfgraph.present.formulas import Display, column_formula

_NOTIONS = (
    ("Deadline", "synchronizes_with_deadline", "one time serves every sequence"),
    ("Always", "synchronizes", "every sequence synchronizes"),
    ("At random", "synchronizes_almost_surely", "it synchronizes almost surely"),
    ("At rest", "consensus", "every sequence reaches consensus"),
)
_WITNESSES = {
    "synchronizes": ("witness", "a witness"),
    "synchronizes_almost_surely": ("trapped_state", "a start that never leads to agreement"),
    "consensus": ("restless_witness", "a state that never comes to rest"),
}
"""For a verdict that fails: the quantity that shows it, and that quantity in words."""
_METHODS = {
    "levitzki": "Levitzki's theorem, since the modes keep the states in question",
    "product": "repeating one short sequence of modes",
    "partial_maps": "the partial maps that the sequences of modes induce",
    "invertible": "the ranks of the modes on the last $V_t$, where none loses a disagreement",
    "images": "the graph of the images of the whole space",
}
_ANSWERS = {True: "this holds", False: "this fails", None: "this is undecided"}


def switching_verdict_rows(result: Analysis) -> Iterator[tuple[str, str]]:
    """Yield a label and a phrase for each verdict under arbitrary switching.

    A row with an empty label gives evidence for the verdict above it.
    """
    for label, name, meaning in _NOTIONS:
        value = getattr(result, name)
        if value is None:
            yield label, f"{meaning}: undecided, as {result.why_not(name)}"
        else:
            yield label, f"{meaning}: {'yes' if value else 'no'}"
        if name == "synchronizes_with_deadline" and result.dimensions:
            yield "", f"dimension of the span of all x(t), as t grows: {_dimensions_text(result)}"
        if name == "synchronizes_almost_surely" and result.trapped_state:
            state = wording.state_text(result.model, result.trapped_state)
            yield "", f"from {state}, no sequence brings lasting agreement"
        if name == "consensus" and (witness := result.restless_witness) and witness.modes:
            state = wording.state_text(result.model, witness.state)
            yield (
                "",
                f"{state} moves, and returns, along the modes {format_from_one(witness.modes)}",
            )
        if name in _WITNESSES and value is False:
            quantity, sought = _WITNESSES[name]
            if reason := result.why_not(quantity):
                yield "", f"{sought} was not computed: {reason}"


def switching_argument(result: Analysis) -> Iterator[str | Display]:
    """Yield the prose and formulas that define each verdict under switching, and decide it."""
    evidence: Any = getattr(result._routes.algebra, "evidence", None)

    def answer(name: str, method: str) -> str:
        how = _METHODS.get(getattr(evidence, method, ""))
        return _ANSWERS[getattr(result, name)] + (f", by {how}." if how else ".")

    dimensions = f"is {_dimensions_text(result)} for $t = 0, 1, …$, and then stays"
    yield (
        "The union graph has an edge from each state to its successor under each mode. Let $V_t$ "
        "be the least flat that holds every possible $x(t)$. Its dimension "
        f"{dimensions if result.dimensions else 'was not computed'}. The agents come to agree "
        "by a common deadline exactly when the last $V_t$ lies in $S$; "
        f"{_ANSWERS[result.synchronizes_with_deadline]}."
    )
    yield (
        "They come to agree under every sequence exactly when every state on a cycle lies in $S$; "
        + answer("synchronizes", "every_sequence")
    )
    yield (
        "They come to agree almost surely, under random modes, exactly when every attracting "
        f"component lies in $S$; {answer('synchronizes_almost_surely', 'almost_surely')}"
    )
    if result.trapped_state:
        yield "No sequence brings lasting agreement from"
        yield (f"x = {column_formula(result.trapped_state)}",)
    yield (
        "They also come to rest under every sequence exactly when every edge on a cycle is a loop "
        f"in $S$; {answer('consensus', 'consensus')}"
    )
    if (witness := result.restless_witness) and witness.modes:
        yield f"This state moves, and returns, along the modes {format_from_one(witness.modes)}:"
        yield (f"x = {column_formula(witness.state)}",)


def _dimensions_text(result: Analysis) -> str:
    """List the dimensions of the least flats that hold every x(t), for t = 0, 1, and so on."""
    dimensions = result.dimensions or ()
    shown = [*dimensions[:4], "…", dimensions[-1]] if len(dimensions) > 12 else dimensions
    return join_limited(map(str, shown), len(shown), 12)
