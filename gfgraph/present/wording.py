"""The phrases in which every kind of output states a result."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from gfgraph.core.numbers.integers import counted, readable
from gfgraph.core.results import Census
from gfgraph.models.network import Network, longest_delay, matrices_of

if TYPE_CHECKING:
    from gfgraph.analysis import Analysis
    from gfgraph.analysis.consensus import ConsensusValue


def printable(text: str) -> str:
    """A user's text without the characters that would command a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def verdict_sentence(result: Analysis) -> str:
    subject = "Each cluster" if result.network.clusters else "The network"
    if result.network.kind == "switched":
        if result.network.clusters and not result.synchronizes:
            subject = "Some cluster"
        return f"{subject} {_switched_verdict(result)}."
    if result.consensus:
        return f"{subject} synchronizes and reaches consensus."
    if result.synchronizes:
        rest = "not all come to rest" if result.network.clusters else "does not reach consensus"
        return f"{subject} synchronizes, but {rest}."
    return f"{'Some cluster' if result.network.clusters else subject} does not synchronize."


def _switched_verdict(result: Analysis) -> str:
    if result.synchronizes is None:
        return "has no deadline; whether every sequence of modes synchronizes is undecided"
    if result.synchronizes:
        deadline = "by a" if result.synchronizes_with_deadline else "but with no"
        return f"synchronizes under every sequence of modes, {deadline} common deadline"
    return "is not sure to synchronize: some sequence of modes keeps agents apart"


def agreement_sentence(result: Analysis) -> str | None:
    """From when the agents agree or, failing that, who ends up agreeing with whom."""
    if result.synchronization_time is not None:
        who = "The agents of each cluster" if result.network.clusters else "All agents"
        start = "the start at phase 0" if result.network.kind == "periodic" else "the start"
        return f"{who} agree from t = {result.synchronization_time} on, whatever {start}."
    if result.final_clusters is None:
        return None
    when = "by a common deadline" if result.network.kind == "switched" else "in the end"
    if len(result.final_clusters) == result.network.agents:
        return f"No two agents are sure to agree {when}."
    return f"Agents that agree {when}: {partition_text(result.final_clusters)}."


def network_text(network: Network) -> str:
    text = f"{counted(network.agents, 'agent')} of dimension {network.agent_dimension}"
    parts = [f"{text} over {network.field}"]
    if network.offset is not None:
        parts.append("with an offset")
    if network.delays is not None:
        parts.append(f"delays up to {longest_delay(network)}")
    if network.kind == "switched":
        parts.append(f"{counted(len(matrices_of(network)), 'mode')} in any order")
    if isinstance(network.switching, tuple):
        parts.append(f"modes {numbered(network.switching)} repeated")
    if network.clusters:
        parts.append(f"clusters {partition_text(network.clusters)}")
    return ", ".join(parts)


def census_text(cycles: Census, base: int, most: int = 6) -> str:
    """`1 fixed point, 8 cycles of length 3`, with the middle left out of a long census."""

    def entry(length: int) -> str:
        count, plural = readable(cycles[length], base), "s" * (cycles[length] != 1)
        if length == 1:
            return f"{count} fixed point{plural}"
        return f"{count} cycle{plural} of length {readable(length)}"

    lengths = list(cycles)
    if len(lengths) <= most:
        return ", ".join(map(entry, lengths))
    shortest = ", ".join(map(entry, lengths[: most - 3]))
    return f"{shortest}, …, {entry(lengths[-1])} ({len(lengths):,} lengths in all)"


def value_text(value: ConsensusValue, network: Network) -> str:
    if value.trivial and not any(value.constant):
        return "0 from every start: the network dies out (a trivial consensus)"
    if value.trivial:
        return f"{vector_text(value.constant)} from every start"
    if value.average and network.clusters:
        return "the average of the starts within each cluster"
    if value.average:
        return "the average of the agents' starts"
    formula = f"{matrix_text(value.weights)} x(0)"
    if any(value.constant):
        formula += f" + {vector_text(value.constant)}"
    if longest_delay(network):
        formula += ", where x(0) is the whole history"
    if value.leader is not None and network.agents > 1:
        return f"{formula}: all follow agent {value.leader + 1}"
    return formula


def topology_text(result: Analysis) -> str:
    roots, radius = result.topology.roots, result.topology.radius
    if not roots:
        return "no agent reaches all others"
    if len(roots) == result.network.agents:
        return f"every agent reaches all others; radius {radius}"
    who = f"agent {roots[0] + 1} reaches" if len(roots) == 1 else f"agents {numbered(roots)} reach"
    return f"{who} all others; radius {radius}"


def vector_text(vector: Sequence[int], agent_dimension: int = 1, most: int = 24) -> str:
    """`(2 2 | 4 0)`: a bar between agents that hold several coordinates."""
    entries = [readable(entry).replace(",", "") for entry in vector[:most]]
    if agent_dimension > 1:
        groups = range(0, len(entries), agent_dimension)
        text = " | ".join(" ".join(entries[i : i + agent_dimension]) for i in groups)
    else:
        text = " ".join(entries)
    return f"({text}{' …' * (len(vector) > most)})"


def matrix_text(rows: Sequence[Sequence[int]], width: int = 62) -> str:
    """`[3 3; 4 1]`, or only the size if that would be wider than `width`."""
    columns = len(rows[0]) if rows else 0
    if len(rows) * columns <= width:
        text = "[" + "; ".join(" ".join(map(str, row)) for row in rows) + "]"
        if len(text) <= width:
            return text
    return f"[{len(rows)} x {columns} matrix]"


def numbered(numbers: Sequence[int], most: int = 12) -> str:
    """Agents or modes, counted from 1."""
    return elided((str(number + 1) for number in numbers), len(numbers), most)


def partition_text(clusters: Sequence[Sequence[int]]) -> str:
    return elided((f"{{{numbered(cluster, 8)}}}" for cluster in clusters), len(clusters), 8)


def elided(items: Iterable[str], count: int, most: int) -> str:
    return ", ".join(islice(items, most)) + (f", … ({count:,} in all)" if count > most else "")
