"""The verdict, as a phrase for a title and as the sentences that open every result."""

from __future__ import annotations

from gfgraph.analysis import Analysis
from gfgraph.core.numbers.integers import pluralize
from gfgraph.present.wording import agree_verb, cycle_counts_text, partition_text

_DEADLINES = {True: ", by a common deadline", False: ", but with no common deadline", None: ""}


def verdict_phrase(result: Analysis) -> str:
    """Return the verdict in a few words, such as `reaches consensus`, for a title or a repr.

    The phrase has no subject and no full stop, and may be `is undecided`. For a map with no set of
    synchronized states it is like `3 cycles`, or `cycles not counted`.
    """
    clusters = result.model.clusters
    if not result.applies("synchronizes"):
        if result.cycles is None:
            return "cycles not counted"
        return pluralize(sum(result.cycles.values()), "cycle", result.model.space.base)
    if result.synchronizes is None:
        return "is undecided"
    if not result.synchronizes and _only_almost_surely(result):
        return "synchronizes almost surely"
    if not result.synchronizes:
        fails = "may fail to" if result.model.branching else "does not"
        return f"{fails} synchronize in some cluster" if clusters else f"{fails} synchronize"
    holds = "reaches consensus" if result.consensus else "synchronizes"
    return f"{holds} in each cluster" if clusters else holds


def verdict_sentence(result: Analysis) -> str:
    """Return the plain sentence that says whether the system synchronizes, and reaches consensus.

    It speaks of the clusters if there are any, of the sequences of modes under arbitrary switching,
    and says so if the answer is not known. For a map with no set of synchronized states, it counts
    the cycles instead.
    """
    model = result.model
    if not result.applies("synchronizes"):
        if result.cycles is None:
            return "The cycles of the map were not all found."
        return f"The map has {cycle_counts_text(result.cycles, model.space.base, 4)}."
    subject = f"The {model.noun}"
    if model.clusters:
        subject = (
            "Each cluster" if result.synchronizes or _only_almost_surely(result) else "Some cluster"
        )
    if model.branching:
        return f"{subject} {_switching_verdict_text(result)}."
    if result.synchronizes is None:
        return "Whether the agents come to agree is undecided."
    if result.synchronizes and result.consensus is None:
        return f"{subject} synchronizes; whether it reaches consensus is undecided."
    if result.consensus:
        return f"{subject} synchronizes and reaches consensus."
    if result.synchronizes:
        rest = "not all come to rest" if model.clusters else "does not reach consensus"
        return f"{subject} synchronizes, but {rest}."
    return f"{subject} does not synchronize."


def _only_almost_surely(result: Analysis) -> bool:
    """Return whether given probabilities synchronize the system, though some sequence does not."""
    fails = result.model.is_random and result.synchronizes is False
    return fails and bool(result.synchronizes_almost_surely)


def _switching_verdict_text(result: Analysis) -> str:
    """Return the verdict under arbitrary switching, as a sentence without subject or full stop.

    An example is `synchronizes under every sequence of modes, by a common deadline`. An undecided
    verdict is worded as such.
    """
    sequence = "allowed sequence of modes" if result.model.is_random else "sequence of modes"
    if result.synchronizes is None and result.synchronizes_with_deadline is None:
        return f"is undecided: it is not known whether every {sequence} synchronizes"
    if result.synchronizes is None:
        return f"has no deadline; whether every {sequence} synchronizes is undecided"
    if result.synchronizes:
        deadline = _DEADLINES[result.synchronizes_with_deadline]
        rest = ", and reaches consensus" if result.consensus else ""
        return f"synchronizes under every {sequence}{deadline}{rest}"
    if _only_almost_surely(result):
        return f"synchronizes almost surely, but some {sequence} keeps agents apart"
    return f"is not sure to synchronize: some {sequence} keeps agents apart"


def agreement_sentence(result: Analysis) -> str | None:
    """Return a sentence on when all agents agree or, if they do not, on which of them do.

    It is None if there is nothing to add to the verdict. Agents count from 1. If the system
    synchronizes but its time was not computed, it gives the reason.
    """
    model, time = result.model, result.synchronization_time
    if time is not None:
        who = "The agents of each cluster" if model.clusters else "All agents"
        who += f" {agree_verb(model)}"
        start = "the start at phase 0" if model.space.phased else "the start"
        claim = who if model.has_agents else "The state is in S"
        return f"{claim} from t = {time} on, whatever {start}."
    if result.synchronizes and (reason := result.why_not("synchronization_time")):
        return f"The synchronization time was not computed: {reason}."
    if result.final_clusters is None or (result.synchronizes and not model.branching):
        return None
    when = "by a common deadline" if model.branching else "in the end"
    if len(result.final_clusters) == model.agents and model.branching:
        return f"For no two agents is there a time by which they must {agree_verb(model)}."
    if len(result.final_clusters) == model.agents:
        return f"No two agents are sure to {agree_verb(model)} {when}."
    return f"Agents that {agree_verb(model)} {when}: {partition_text(result.final_clusters)}."
