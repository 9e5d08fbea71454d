"""The verdicts under arbitrary and Markov switching, as rows of text with their evidence.

Agents may agree by a common deadline, under every sequence of modes, or almost surely.
"""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.analysis import Analysis
from gfgraph.core.states import State
from gfgraph.core.values.numbering import format_from_one, join_limited
from gfgraph.present import wording
from gfgraph.present.markov import mean_text

_QUESTIONS = (
    ("Deadline", "synchronizes_with_deadline", "do they agree by one fixed time, under every {}?"),
    ("Always", "synchronizes", "do they agree sooner or later, under every {}?"),
    ("At rest", "consensus", "do they also come to rest (consensus), under every {}?"),
    (
        "At random",
        "synchronizes_almost_surely",
        "do they agree almost surely (with probability 1)?",
    ),
    ("", "consensus_almost_surely", "do they also come to rest, almost surely?"),
)
_WITNESSES = {
    "synchronizes": ("witness", "a witness"),
    "synchronizes_almost_surely": ("trapped_state", "a start that never leads to agreement"),
    "consensus": ("restless_witness", "a state that never comes to rest"),
}
"""For a verdict that fails: the quantity that shows it, and that quantity in words."""


def switching_verdict_rows(result: Analysis) -> Iterator[tuple[str, str]]:
    """Yield `(label, text)` for each verdict on a system that switches arbitrarily or at random.

    The first row says which sequences of modes are allowed. The verdicts follow: agreement by a
    deadline, agreement and consensus under every sequence, and both of these almost surely.
    Evidence follows a verdict where it is known. If the modes have probabilities, a last row gives
    the expected time. The text is plain, with modes counted from 1, and an empty label continues
    the row above it.
    """
    model = result.model
    sequence = "allowed sequence" if model.is_random else "sequence"
    order = "any mode may follow any; at random, each has some positive probability"
    if model.is_random:
        order = "a sequence is allowed if each of its steps has a positive probability"
    yield "Modes", order
    for label, name, question in _QUESTIONS:
        value = getattr(result, name)
        answer = {True: "yes", False: "no", None: f"undecided, as {result.why_not(name)}"}[value]
        yield label, f"{question.format(sequence)} {answer}"
        if name == "synchronizes_with_deadline" and result.dimensions:
            yield "", _dimensions_text(result)
        if name == "synchronizes_almost_surely" and result.trapped_state:
            start = _start_text(result, result.trapped_state, result.trapped_first_mode)
            yield "", f"from {start}, no {sequence} brings lasting agreement"
        if name == "consensus" and (witness := result.restless_witness) and witness.modes:
            state, modes = wording.state_text(model, witness.state), format_from_one(witness.modes)
            yield "", f"{state} moves, and returns, along the modes {modes}"
        if name in _WITNESSES and value is False:
            quantity, sought = _WITNESSES[name]
            if reason := result.why_not(quantity):
                yield "", f"{sought} was not computed: {reason}"
    if model.is_random:
        yield "Mean time", _expected_time_text(result)


def _expected_time_text(result: Analysis) -> str:
    """Return a phrase for the expected time to lasting agreement, and for the worst start.

    The system must give probabilities for its modes. The phrase says so if the time is infinite,
    and gives the reason if it was not computed.
    """
    if reason := result.why_not("expected_time"):
        return f"not computed: {reason}"
    if result.expected_time is None or result.worst_start is None:
        return "infinite, since from some start agreement may never last"
    start = _start_text(result, result.worst_start, result.worst_first_mode)
    return f"{mean_text(result.expected_time)} to lasting agreement from the worst start, {start}"


def _start_text(result: Analysis, state: State, first_mode: int | None) -> str:
    """Write a start, and its `first_mode` unless None: given from 0, but written from 1."""
    first = "" if first_mode is None else f" with mode {first_mode + 1} first"
    return wording.state_text(result.model, state) + first


def _dimensions_text(result: Analysis) -> str:
    """Return a phrase that lists `result.dimensions`, which must not be None or empty.

    Entry t is the dimension of the affine span of the states that are possible at time t, under
    arbitrary switching. Of more than 12, the first 4 and the last are shown.
    """
    dimensions = result.dimensions or ()
    if len(dimensions) == 1:
        return f"at every time, the possible states span a space of dimension {dimensions[0]}"
    shown = [*dimensions[:4], "…", dimensions[-1]] if len(dimensions) > 12 else dimensions
    listed = join_limited(map(str, shown), len(shown), 12)
    return f"dimensions that the possible x(0), x(1), … span: {listed}"
