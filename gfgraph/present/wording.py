"""The phrases in which every kind of output states a result."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.analysis import Analysis
from gfgraph.analysis.consensus import ConsensusValue
from gfgraph.analysis.topologies import Topology
from gfgraph.core.numbers.integers import counted, decimal, readable
from gfgraph.core.results import Census, NotComputed, Note
from gfgraph.core.states import State
from gfgraph.core.values.numbering import elided, numbered
from gfgraph.models import Model

WIDTH = 88
"""The most characters on a line of text output."""


def printable(text: str) -> str:
    """A user's text without the characters that would command a terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def reason_text(reason: NotComputed) -> str:
    text = str(reason)
    if reason.remedy == "method":
        text += " (--method both or graph)"
    elif reason.remedy:
        text += f"; raise it with --{reason.remedy} (in Python, {reason.remedy}=)"
    return f"{text}. Known: {reason.known}" if reason.known else text


def analysis_notes(result: Analysis, spared: str | None) -> tuple[Note, ...]:
    model, notes = result.model, list(result.model.notes)
    if spared:
        states = readable(result.states, model.space.base)
        why = f"{states} states are more than the 2^24 of --method auto"
        why = why if spared == "size" else "the graph does not fit in the memory allowed"
        notes.append(Note("algebra_alone", f"The states were not enumerated: {why}."))
    if result.network is not None and result.network.inputs is not None:
        notes.append(Note("inputs_unused", "The inputs are for `design`; here u = 0."))
    if model.agents and not model.clusters and result.topology and not result.topology.roots:
        fate = "dying out" if model.system and not model.describe().vectors else None
        message = "No agent reaches all others, so the agents can agree only by "
        notes.append(Note("no_root", f"{message}{fate or 'forgetting their start'}."))
    return tuple(notes)


def checks_text(result: Analysis) -> str:
    if result.method != "both":
        return f"none: the {result.method} route ran alone"
    if not result.model.system and (why := result.skipped_checks.get("cycles")):
        walked = "only the listed cycles were checked, by walking them" if result.checks else "none"
        return f"{walked}, as {why}"
    return f"both routes ran; all {len(result.checks)} agree"


def network_text(model: Model) -> str:
    space = model.space
    if space.scalars is None:
        return "a map given as a function"
    who = f"{counted(model.agents or 0, 'agent')} of dimension {model.agent_dimension}"
    parts = [f"{who if model.agents else counted(space.width, 'coordinate')} over {space.scalars}"]
    parts += model.describe().features
    parts += ["in a formation"] * in_formation(model)
    if model.clusters:
        parts.append(f"clusters {partition_text(model.clusters)}")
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


def in_formation(model: Model) -> bool:
    return model.space.agreement is not None and model.space.agreement.formation is not None


def agree(model: Model) -> str:
    return "keep the formation" if in_formation(model) else "agree"


def differ(model: Model) -> str:
    return "break the formation" if in_formation(model) else "differ"


def dies_out(value: ConsensusValue, model: Model) -> bool:
    return value.trivial and not any(value.constant) and not in_formation(model)


def common_value_text(value: ConsensusValue, model: Model) -> str:
    return _common_value(value, model) + "; each agent rests at that plus its θ" * in_formation(
        model
    )


def _common_value(value: ConsensusValue, model: Model) -> str:
    if dies_out(value, model):
        return "0 from every start: the network dies out (a trivial consensus)"
    if value.trivial:
        return f"{vector_text(value.constant)} from every start"
    if value.average and model.clusters:
        return "the average of the starts within each cluster"
    if value.average:
        return "the average of the agents' starts"
    formula = f"{matrix_text(value.weights)} x(0)"
    if any(value.constant):
        formula += f" + {vector_text(value.constant)}"
    if model.space.history > 1:
        formula += ", where x(0) is the whole history"
    if value.leader is not None and model.agents != 1:
        return f"{formula}: all follow agent {value.leader + 1}"
    return formula


def topology_text(topology: Topology, model: Model) -> str:
    roots, radius = topology.roots, topology.radius
    if not roots:
        return "no agent reaches all others"
    if len(roots) == model.agents:
        return f"every agent reaches all others; radius {radius}"
    who = f"agent {roots[0] + 1} reaches" if len(roots) == 1 else f"agents {numbered(roots)} reach"
    return f"{who} all others; radius {radius}"


def state_text(model: Model, state: State, width: int | None = None) -> str:
    """`phase 1 (2 2 | 4 0)`, with a history as several vectors. With `width`, every digit."""
    (phase, entries), size = model.space.split(state), model.space.width
    m, history = model.agent_dimension, range(0, len(entries), size)
    vectors = [vector_text(entries[at : at + size], m, width=width) for at in history]
    if width is None and len(vectors) > 4:
        vectors[4:] = ["…"]
    return f"phase {phase} " * model.space.phased + " ".join(vectors)


def vector_text(
    vector: Sequence[int], agent_dimension: int = 1, most: int = 24, width: int | None = None
) -> str:
    """`(2 2 | 4 0)`: a bar between agents that hold several coordinates."""
    entries = [readable(entry).replace(",", "") for entry in vector[:most]]
    if width is not None:
        entries = [decimal(entry).rjust(width) for entry in vector]
    if agent_dimension > 1:
        groups = range(0, len(entries), agent_dimension)
        text = " | ".join(" ".join(entries[i : i + agent_dimension]) for i in groups)
    else:
        text = " ".join(entries)
    return f"({text}{' …' * (len(vector) > len(entries))})"


def matrix_text(rows: Sequence[Sequence[int]], width: int = 62) -> str:
    """`[3 3; 4 1]`, or only the size if that would be wider than `width`."""
    columns = len(rows[0]) if rows else 0
    if len(rows) * columns <= width:
        text = "[" + "; ".join(" ".join(map(str, row)) for row in rows) + "]"
        if len(text) <= width:
            return text
    return f"[{len(rows)} x {columns} matrix]"


def partition_text(clusters: Sequence[Sequence[int]]) -> str:
    return elided((f"{{{numbered(cluster, 8)}}}" for cluster in clusters), len(clusters), 8)
