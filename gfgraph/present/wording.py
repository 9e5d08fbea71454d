"""The phrases in which every kind of output states a result."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from gfgraph.analysis import Analysis
from gfgraph.analysis.consensus import ConsensusValue
from gfgraph.analysis.topologies import Topology
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
from gfgraph.core.results import CycleCounts, NotComputed, Note, Witness
from gfgraph.core.states import State
from gfgraph.core.values.numbering import format_from_one, join_limited
from gfgraph.models import Model

WIDTH = 88
"""The most characters on a line of text output."""
AUTHORS = "Zou, Li and Zhu"
"""The authors of the paper whose lemmas and theorems the output cites."""

_UNCHECKED_NAMES = {
    "garden_of_eden": "Garden of Eden states",
    "max_depth": "greatest depth",
    "irreducibility": "irreducibility of the factors",
    "staying_states": "states that stay in S",
    "sync_set_depths": "depths within S",
    "sync_set_invariant": "invariance of S",
}


def escape_controls(text: str) -> str:
    """Return a user's text with a backslash escape for each character that is not printable.

    The result stays on one line, and cannot command a terminal.
    """
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def aligned_columns(
    rows: Sequence[Sequence[str]], pad: Callable[[str, int], str] = str.rjust, gap: str = "  "
) -> list[str]:
    """Return a line for each row of cells, in columns that `pad` fills and `gap` separates.

    All rows must have the same number of cells. `pad` takes a cell and its column's width, as
    `str.rjust` does. Spaces at the end of a line are dropped.
    """
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [gap.join(map(pad, row, widths)).rstrip() for row in rows]


def reason_text(reason: NotComputed) -> str:
    """Say why a value was not computed, which flag would help, and what is known all the same."""
    text = str(reason)
    if reason.remedy == "method":
        text += " (--method both or graph)"
    elif reason.remedy:
        text += f"; raise it with --{reason.remedy} (in Python, {reason.remedy}=)"
    return f"{text}. Known: {reason.known}" if reason.known else text


def analysis_notes(result: Analysis, skip_reason: str | None) -> tuple[Note, ...]:
    """Return the notes of the system, followed by up to three on how it was analyzed.

    Their codes are `algebra_alone` if `skip_reason` is given, `inputs_unused` if the system has
    inputs, and `no_root` if it has agents without clusters, none of which reaches all others.

    `skip_reason` is why the states were not enumerated: "size" or "memory". It is None if they
    were, or if the user chose the method.
    """
    model, notes = result.model, list(result.model.notes)
    if skip_reason:
        states = format_integer(result.states, model.space.base)
        why = f"{states} states are more than the 2^24 of --method auto"
        why = why if skip_reason == "size" else "the graph does not fit in the memory allowed"
        notes.append(Note("algebra_alone", f"The states were not enumerated: {why}."))
    if model.inputs is not None:
        message = "The verdict and the graph are for u = 0."
        if model.over_field and model.obstacle_to_one_matrix() is None:
            message += " `orbit --to` and `design` use the inputs."
        notes.append(Note("inputs_unused", message))
    if model.has_agents and not model.clusters and result.topology and not result.topology.roots:
        fate = "dying out" if model.is_linear_about_zero else "forgetting their start"
        message = f"No agent reaches all others, so the agents can agree only by {fate}."
        notes.append(Note("no_root", message))
    return tuple(notes)


def checks_text(result: Analysis) -> str:
    """Return a sentence that says which two methods were compared, and in how many checks.

    One method is enumeration or, failing that, stepping a few states. The other is algebra or the
    SAT solver. If nothing was compared, the sentence starts with `None`, and gives the cause where
    one is known.
    """
    second = second_route_name(result.model)
    count = {1: "the one check", 2: "both checks"}.get(
        len(result.checks), f"all {len(result.checks)} checks"
    )
    if result.method != "both" and result.checks:
        certified = any(check.name == "certificate" for check in result.checks)
        stepped = "a few orbits (a certificate)" if certified else "a few states"
        return f"Stepping {stepped}, not every state, agrees with {second} in {count}."
    if result.method != "both":
        cause = "".join(f", as {reason}" for reason in list(result.skipped_checks.values())[:1])
        return (
            f"None: only {'enumeration' if result.method == 'graph' else second} was used{cause}."
        )
    if not result.model.solved_by_algebra and (why := result.skipped_checks.get("cycles")):
        walked = "Only the listed cycles were checked, by walking them" if result.checks else "None"
        return f"{walked}, as {why}."
    return f"Enumeration and {second} agree in {count}."


def second_route_name(model: Model) -> str:
    """Return the name of the route that does not enumerate: `algebra`, or `the SAT solver`."""
    return "algebra" if model.solved_by_algebra else "the SAT solver"


def unchecked_text(result: Analysis) -> str:
    """Return the names, in words and with commas, of the results that only one method found.

    An example is `greatest depth, invariance of S`. The text is empty if there are none, and also
    if the analysis neither made nor skipped any cross-check.
    """
    if not (result.checks or result.skipped_checks):
        return ""
    names = (name for name in result.unchecked if name != "topology" or result.model.has_agents)
    return ", ".join(_UNCHECKED_NAMES.get(name, name.replace("_", " ")) for name in names)


def sync_set_text(model: Model) -> str:
    """Return a phrase for the synchronized states, such as `the states in which all agents agree`.

    The system must have such a set: by having agents, or as a map with its own test of a state.
    """
    if not model.has_agents:
        return "the states that the map's own test accepts"
    who = "the agents of each cluster" if model.clusters else "all agents"
    when = " now (a state is a history, newest first)" if model.space.history > 1 else ""
    return f"the states in which {who} {agree_verb(model)}{when}"


def network_text(model: Model) -> str:
    """Describe the system in a phrase, such as `3 agents of dimension 2 over GF(5)`.

    The phrase is plain text. It goes on to name any further features, a formation, and the clusters
    with agents counted from 1.
    """
    space = model.space
    if space.scalars is None:
        return f"a map {model.describe().features[0]}"
    agents = f"{pluralize(model.agents or 0, 'agent')} of dimension {model.agent_dimension}"
    size = agents if model.has_agents else pluralize(space.width, "coordinate")
    parts = [f"{size} over {space.scalars}", *model.describe().features]
    if model.has_formation:
        parts.append("in a formation")
    if model.clusters:
        parts.append(f"clusters {partition_text(model.clusters)}")
    return ", ".join(parts)


def cycle_counts_text(cycles: CycleCounts, base: int, most: int = 6) -> str:
    """Write the counts of cycles as in `1 fixed point, 8 cycles of length 3`; empty for no cycles.

    Args:
        cycles: The number of cycles of each length, in the order in which to write them.
        base: The size of the field or ring. A huge count may be written with a power of it.
        most: Of more lengths than this, only the first `most` - 3 and the last are written, with
            the number of lengths. It should be at least 4.
    """

    def entry(length: int) -> str:
        count, plural = format_integer(cycles[length], base), "" if cycles[length] == 1 else "s"
        if length == 1:
            return f"{count} fixed point{plural}"
        return f"{count} cycle{plural} of length {format_integer(length)}"

    lengths = list(cycles)
    if len(lengths) <= most:
        return ", ".join(map(entry, lengths))
    shortest = ", ".join(map(entry, lengths[: most - 3]))
    return f"{shortest}, …, {entry(lengths[-1])} ({len(lengths):,} lengths in all)"


def agree_verb(model: Model) -> str:
    """Return `agree`, or `keep the formation` if the agents have one to keep."""
    return "keep the formation" if model.has_formation else "agree"


def differ_verb(model: Model) -> str:
    """Return `differ`, or `break the formation` if the agents have one to keep."""
    return "break the formation" if model.has_formation else "differ"


def differing_agents_text(model: Model, state: State) -> str | None:
    """Return a phrase such as `agents 1 and 3 differ`, or None if no two agents do in `state`."""
    pair = model.space.differing_agents(state)
    return f"agents {pair[0] + 1} and {pair[1] + 1} {differ_verb(model)}" if pair else None


def witness_cycle_text(witness: Witness) -> str:
    """Return `lies on a cycle` or, under arbitrary switching, `returns along the modes 1, 2`."""
    modes = witness.modes
    return f"returns along the modes {format_from_one(modes)}" if modes else "lies on a cycle"


def dies_out(value: ConsensusValue, model: Model) -> bool:
    """Return whether the consensus is on 0, from every start and with no formation."""
    return value.trivial and not any(value.constant) and not model.has_formation


def common_value_text(value: ConsensusValue, model: Model) -> str:
    """Return a phrase for the value at which the agents come to rest, in terms of the start."""
    text = _common_value(value, model)
    return f"{text}; each agent rests at that plus its θ" if model.has_formation else text


def _common_value(value: ConsensusValue, model: Model) -> str:
    """Return a plain phrase for the value at which the agents come to rest.

    It is 0, another constant, the average of the starts, or a matrix times x(0) plus any constant.
    An agent whom all follow is named, counted from 1. The offsets that the agents keep from this
    value in a formation are not mentioned.
    """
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
    """Return a phrase such as `agent 1 reaches all others; radius 2` for the topology of `model`.

    It names, counted from 1, the agents from which a directed path of links leads to every other.
    The radius is the fewest steps in which one of them reaches all. If there are no such agents,
    the phrase says only that.
    """
    roots, radius = topology.roots, topology.radius
    if not roots:
        return "no agent reaches all others"
    if len(roots) == model.agents:
        return f"every agent reaches all others; radius {radius}"
    who = (
        f"agent {roots[0] + 1} reaches"
        if len(roots) == 1
        else f"agents {format_from_one(roots)} reach"
    )
    return f"{who} all others; radius {radius}"


def state_text(model: Model, state: State, width: int | None = None) -> str:
    """Write a state as in `phase 1 (2 2 | 4 0)`, or as its label if the states have labels.

    Args:
        model: The system. Bars separate its agents if each has several coordinates.
        state: One flat tuple of integers, with the phase first under periodic switching. With
            delays it holds several vectors, newest first, and each gets its own brackets.
        width: If given, every entry is written in full, padded to this many characters. By default
            dots stand for what is past 4 vectors, or past 24 entries of one.
    """
    if model.space.labels:
        return escape_controls(model.space.labels[state[0]])
    (phase, entries), size = model.space.split(state), model.space.width
    m, history = model.agent_dimension, range(0, len(entries), size)
    vectors = [vector_text(entries[at : at + size], m, width=width) for at in history]
    if width is None and len(vectors) > 4:
        vectors[4:] = ["…"]
    return " ".join([f"phase {phase}", *vectors] if model.space.phased else vectors)


def vector_text(
    vector: Sequence[int], agent_dimension: int = 1, most: int = 24, width: int | None = None
) -> str:
    """Write a vector as in `(2 2 | 4 0)`, with a bar between agents of several coordinates.

    Args:
        vector: The entries, agent by agent.
        agent_dimension: How many entries each agent has.
        most: Dots stand for the entries past this many.
        width: If given, all entries are written in full, each padded to this many characters.
    """
    entries = [format_integer(entry).replace(",", "") for entry in vector[:most]]
    if width is not None:
        entries = [decimal_digits(entry).rjust(width) for entry in vector]
    if agent_dimension > 1:
        groups = range(0, len(entries), agent_dimension)
        text = " | ".join(" ".join(entries[i : i + agent_dimension]) for i in groups)
    else:
        text = " ".join(entries)
    return f"({text} …)" if len(vector) > len(entries) else f"({text})"


def matrix_text(rows: Sequence[Sequence[int]], width: int = 62) -> str:
    """Write a matrix as in `[3 3; 4 1]`, or only its size if that takes over `width` characters."""
    columns = len(rows[0]) if rows else 0
    if len(rows) * columns <= width:
        text = "[" + "; ".join(" ".join(map(str, row)) for row in rows) + "]"
        if len(text) <= width:
            return text
    return f"[{len(rows)} x {columns} matrix]"


def partition_text(clusters: Sequence[Sequence[int]]) -> str:
    """Write groups of agents, given from 0, as in `{1, 2}, {3}`. Long lists are shortened."""
    return join_limited(
        (f"{{{format_from_one(cluster, 8)}}}" for cluster in clusters), len(clusters), 8
    )
