"""The verdict, as a phrase for a title and as the sentences that open every result."""

from __future__ import annotations

from gfgraph.analysis import Analysis
from gfgraph.core.numbers.integers import counted
from gfgraph.present.wording import agree, census_text, partition_text


def verdict_phrase(result: Analysis) -> str:
    clustered = bool(result.model.clusters)
    if not result.applies("synchronizes"):
        if result.cycles is None:
            return "cycles not counted"
        return counted(sum(result.cycles.values()), "cycle", result.model.space.base)
    if result.synchronizes is None:
        return "is undecided"
    if not result.synchronizes:
        fails = "may fail to" if result.model.branching else "does not"
        return f"{fails} synchronize" + " in some cluster" * clustered
    holds = "reaches consensus" if result.consensus else "synchronizes"
    return holds + " in each cluster" * clustered


def verdict_sentence(result: Analysis) -> str:
    model = result.model
    if not result.applies("synchronizes"):
        if result.cycles is None:
            return "The cycles of the map were not all found."
        return f"The map has {census_text(result.cycles, model.space.base, 4)}."
    subject = "The network" if model.agents else "The map"
    if model.clusters:
        subject = "Each cluster" if result.synchronizes else "Some cluster"
    if model.branching:
        return f"{subject} {_under_switching(result)}."
    if result.synchronizes is None:
        return "Whether the agents come to agree is undecided."
    if result.consensus:
        return f"{subject} synchronizes and reaches consensus."
    if result.synchronizes:
        rest = "not all come to rest" if model.clusters else "does not reach consensus"
        return f"{subject} synchronizes, but {rest}."
    return f"{subject} does not synchronize."


def _under_switching(result: Analysis) -> str:
    if result.synchronizes is None:
        return "has no deadline; whether every sequence of modes synchronizes is undecided"
    if result.synchronizes:
        deadline = "by a" if result.synchronizes_with_deadline else "but with no"
        rest = ", and reaches consensus" * bool(result.consensus)
        return f"synchronizes under every sequence of modes, {deadline} common deadline{rest}"
    return "is not sure to synchronize: some sequence of modes keeps agents apart"


def agreement_sentence(result: Analysis) -> str | None:
    """From when the agents agree or, failing that, who ends up agreeing with whom."""
    model, time = result.model, result.synchronization_time
    if time is not None:
        who = "The agents of each cluster" if model.clusters else "All agents"
        who += f" {agree(model)}"
        start = "the start at phase 0" if model.space.phased else "the start"
        return (
            f"{who if model.agents else 'The state is in S'} from t = {time} on, whatever {start}."
        )
    if result.final_clusters is None or (result.synchronizes and not model.branching):
        return None
    when = "by a common deadline" if model.branching else "in the end"
    if len(result.final_clusters) == model.agents:
        return f"No two agents are sure to {agree(model)} {when}."
    return f"Agents that {agree(model)} {when}: {partition_text(result.final_clusters)}."
