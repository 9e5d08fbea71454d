"""An orbit as text."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.analysis import Orbit
from gfgraph.core.numbers.integers import decimal, readable
from gfgraph.models.system import State, system_of
from gfgraph.present import wording


def orbit_lines(orbit: Orbit, far_time: int | None = None) -> Iterator[str]:
    yield f"Start: {orbit.start_reason}."
    if orbit.modes is not None:
        yield f"Modes: {wording.numbered(orbit.modes)}, repeated."
    yield from _listing(orbit)
    if far_time is not None:
        yield f"x({readable(far_time, 2)}) = {_state_text(orbit, orbit.at(far_time))}"
    clustered = bool(orbit.network.clusters)
    if orbit.synchronized_from is None:
        yield f"The agents{' of some cluster' * clustered} never agree for good."
    else:
        who = f"The agents{' of each cluster' * clustered}"
        yield f"{who} agree from t = {orbit.synchronized_from} on."
    if orbit.period is None:
        yield f"Depth {orbit.depth}; period not computed: {orbit.not_computed['period']}."
    else:
        yield f"Depth {orbit.depth}, period {readable(orbit.period)}."


def _listing(orbit: Orbit) -> Iterator[str]:
    system, width = system_of(orbit.network), len(str(len(orbit.states) - 1))
    for time, state in enumerate(orbit.states):
        marks = ["in S"] * system.agrees(state)
        marks += ["cycle starts"] * (time == orbit.depth)
        yield f"x({time:{width}}) = {_state_text(orbit, state)}  {', '.join(marks)}".rstrip()


def _state_text(orbit: Orbit, state: State) -> str:
    """Every digit, in columns: `(2 2 | 4 0)`, with a history as several such vectors."""
    network = orbit.network
    phase = f"phase {state[0]} " if network.kind == "periodic" else ""
    width = len(decimal(network.field.order - 1))
    entries = [decimal(entry).rjust(width if width < 5 else 0) for entry in state[bool(phase) :]]
    m, size = network.agent_dimension, network.total_dimension
    agents = [" ".join(entries[i : i + m]) for i in range(0, len(entries), m)]
    between = " | " if m > 1 else " "
    vectors = (between.join(agents[i : i + size // m]) for i in range(0, len(agents), size // m))
    return phase + " ".join(f"({vector})" for vector in vectors)
