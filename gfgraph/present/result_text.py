"""An analysis as one screen of text. Lines come one by one, so the verdict waits for nothing."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import Any

from gfgraph.analysis import Analysis, orbit
from gfgraph.analysis.derivation import Derivation
from gfgraph.analysis.orbits import repeating_unit
from gfgraph.core.numbers.integers import counted, readable
from gfgraph.core.numbers.polynomials import Polynomial, format_factored
from gfgraph.core.results import Witness
from gfgraph.models.network import Network
from gfgraph.models.system import State, system_of
from gfgraph.present import wording

WIDTH = 88
_LABEL_WIDTH = 10
_CYCLE_STATES_SHOWN = 6

# The checks whose two values are printed. The JSON result and the report have them all.
_SHOWN_CHECKS = {
    "lemma2_vs_theorem2": "C_A ⊆ S against Theorem 2",
    "cyclic_dimension": "dim C_A against deg f_A",
    "synchronizes": "synchronizes",
    "synchronizes_with_deadline": "with a deadline",
    "synchronizes_almost_surely": "almost surely",
    "consensus": "consensus",
    "synchronization_time": "synchronization time",
    "cycles": "cycles",
    "depths": "greatest depth",
}


def analysis_lines(result: Analysis) -> Iterator[str]:
    network = result.network
    yield wording.verdict_sentence(result)
    if sentence := wording.agreement_sentence(result):
        yield from textwrap.wrap(sentence, WIDTH)
    yield ""
    name = f"{wording.printable(network.name)}: " if network.name else ""
    states = readable(result.states, network.field.order)
    yield from _entry("Network", f"{name}{wording.network_text(network)}; {states} states")
    if result.witness is not None:
        yield from _witness(result, result.witness)
    if result.consensus_value is not None:
        yield from _entry("Value", wording.value_text(result.consensus_value, network))
    yield from _reason(result)
    if network.kind != "switched":
        yield from _shape(result)
    if network.agents > 1:
        yield from _entry("Topology", wording.topology_text(result))
    yield from _checks(result)
    for note in result.notes:
        yield from _entry("Note", note.message)


def _entry(label: str, text: str) -> list[str]:
    return textwrap.wrap(
        text,
        WIDTH,
        initial_indent=label.ljust(_LABEL_WIDTH),
        subsequent_indent=" " * _LABEL_WIDTH,
        break_on_hyphens=False,
    )


def _witness(result: Analysis, witness: Witness) -> Iterator[str]:
    network = result.network
    # The whole sequence may be longer than an orbit can repeat.
    modes = witness.modes and repeating_unit(witness.modes)[:_CYCLE_STATES_SHOWN]
    path = orbit(network, witness.state, steps=_CYCLE_STATES_SHOWN, modes=modes, budget=0)
    steps = len(witness.modes) if witness.modes else None
    if steps is None and witness.state in path.states[1:]:
        steps = path.states.index(witness.state, 1)
    along = f", with the modes {wording.numbered(witness.modes)}" if witness.modes else ""
    first, second = _differing_agents(network, witness.state)
    yield from _entry(
        "Witness", f"agents {first} and {second} differ at the start of this cycle{along}:"
    )

    def text(state: State) -> str:
        phase = f"phase {state[0]} " if network.kind == "periodic" else ""
        entries, size = state[bool(phase) :], network.total_dimension
        history = [entries[start : start + size] for start in range(0, len(entries), size)]
        vectors = [wording.vector_text(vector, network.agent_dimension) for vector in history[:4]]
        joined = phase + " ".join(vectors) + " …" * (len(history) > 4)
        return (
            joined.replace(" ", "\0") if len(joined) < WIDTH - 20 else joined
        )  # keep it on a line

    shown = path.states[: (steps or _CYCLE_STATES_SHOWN) + 1]
    closed = steps is not None and steps <= _CYCLE_STATES_SHOWN
    if not closed:
        shown = shown[: 2 if len(witness.state) > 12 else 4]
    cycle = " -> ".join(map(text, shown)) + ("" if closed else " -> …")
    yield from (line.replace("\0", " ") for line in _entry("", cycle))


def _differing_agents(network: Network, state: State) -> tuple[int, int]:
    """Two agents that ought to agree and do not, counted from 1."""
    system, m = system_of(network), network.agent_dimension
    vector, leaders = system.split(state)[1], system.agreement.leaders
    apart = next(c for c, leader in enumerate(leaders) if vector[c] != vector[leader])
    return leaders[apart] // m + 1, apart // m + 1


def _reason(result: Analysis) -> Iterator[str]:
    if result.network.kind == "switched":
        yield from _notions(result)
    elif result.algebra is not None:
        yield from _theorem(result.algebra)
    else:
        how = "every cycle lies in S" if result.synchronizes else "a cycle leaves S"
        phases = ", taking every phase into account" * (result.network.kind == "periodic")
        yield from _entry("Reason", f"Lemma 2: {how}{phases}")


def _notions(result: Analysis) -> Iterator[str]:
    for label, name, meaning in (
        ("Deadline", "synchronizes_with_deadline", "one time serves every sequence"),
        ("Always", "synchronizes", "every sequence synchronizes"),
        ("At random", "synchronizes_almost_surely", "it synchronizes almost surely"),
    ):
        value = getattr(result, name)
        answer = f"undecided, as {result.why_not(name)}" if value is None else _cell(name, value)
        yield from _entry(label, f"{meaning}: {answer}")
    if result.synchronizes is False and result.witness is None:
        yield from _entry("Witness", f"not computed: {result.why_not('witness')}")


def _theorem(algebra: Derivation) -> Iterator[str]:
    def factored(polynomial: Polynomial) -> str:
        text = format_factored(algebra.factor(polynomial))
        return text if len(text) <= WIDTH - 20 else f"{text[: WIDTH - 44]}… (in full with --json)"

    invariant, size = algebra.sync_set_invariant, len(algebra.characteristic_polynomial) - 1
    theorem = "Theorem 1 (S is invariant)" if invariant else "Theorem 2 (S is not invariant)"
    if algebra.P_Q is None or algebra.d is None:
        yield from _entry("Reason", "no state stays in S, because of the offset")
    else:
        relation = "=" if algebra.theorem2 else "≠"
        shift = format_factored((((1, 0), size - algebra.d),)) + " " if size > algebra.d else ""
        yield from _entry("Reason", f"{theorem}: P_A {relation} {shift}P_Q")
    yield from _entry("", f"P_A = {factored(algebra.characteristic_polynomial)}")
    if algebra.P_Q is not None:
        parts = [f"P_Q = {factored(algebra.P_Q)}", f"d = {algebra.d}"]
        if algebra.d and algebra.Q is not None:
            parts.append(f"Q = {'A_1 = ' * invariant}{wording.matrix_text(algebra.Q, 40)}")
        yield from _entry("", ", ".join(parts))


def _shape(result: Analysis) -> Iterator[str]:
    q = result.network.field.order
    if result.depths is None:
        yield from _entry("Depths", f"not computed: {result.why_not('depths')}")
    elif len(result.depths) == 1:
        yield from _entry("Depths", "every state is cyclic")
    else:
        counts = [readable(count, q, digits=9) for count in result.depths[:8]]
        if len(result.depths) > 8:
            counts[4:] = ["…", readable(result.depths[-1], q, digits=9)]
        yield from _entry("Depths", f"0 to {result.max_depth}, with {'; '.join(counts)} states")
    cyclic = counted(result.cyclic_states or 0, "cyclic state", q)
    if result.cycles is None:
        yield from _entry("Cycles", f"{cyclic}; census not computed: {result.why_not('cycles')}")
    else:
        yield from _entry("Cycles", f"{cyclic}: {wording.census_text(result.cycles, q)}")


def _checks(result: Analysis) -> Iterator[str]:
    if result.method != "both":
        yield from _entry("Checks", f"none: the {result.method} route ran alone")
        return
    summary = f"both routes ran; all {len(result.checks)} agree"
    yield f"{'Checks':{_LABEL_WIDTH}}{summary:32}{'graph':>12}{'algebra':>12}"
    names = {check.name for check in result.checks}
    for check in result.checks:
        repeats = check.name == "synchronizes" and "lemma2_vs_theorem2" in names
        if check.name in _SHOWN_CHECKS and not repeats:
            graph, algebra = (_cell(check.name, side) for side in (check.graph, check.algebra))
            yield f"{'':{_LABEL_WIDTH}}{_SHOWN_CHECKS[check.name]:32}{graph:>12}{algebra:>12}"
    if result.skipped_checks:
        yield from _entry("", f"skipped: {', '.join(result.skipped_checks)}")


def _cell(name: str, value: Any) -> str:
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if name == "cycles":
        return readable(sum(value.values()))
    return readable(len(value) - 1 if name == "depths" else value)
