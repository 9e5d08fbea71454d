"""An analysis as one screen of text. Lines come one by one, so the verdict waits for nothing."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from functools import partial

from gfgraph.analysis import Analysis, orbit
from gfgraph.analysis.derivation import Derivation
from gfgraph.analysis.orbits import repeating_unit
from gfgraph.analysis.quantities import ITEMS
from gfgraph.core.numbers.integers import counted, readable
from gfgraph.core.numbers.polynomials import Polynomial, format_factored
from gfgraph.core.results import Witness
from gfgraph.core.states import State
from gfgraph.core.values.numbering import numbered
from gfgraph.models import Model
from gfgraph.present import verdicts, wording
from gfgraph.present.attractors import attractor_table
from gfgraph.present.given import given_lines
from gfgraph.present.notes import warning_lines
from gfgraph.present.switching import notion_entries
from gfgraph.present.values import value_cell
from gfgraph.present.wording import WIDTH

_LABEL_WIDTH = 10
_CYCLE_STATES_SHOWN = 6


def analysis_lines(result: Analysis) -> Iterator[str]:
    model = result.model
    yield from textwrap.wrap(verdicts.verdict_sentence(result), WIDTH)
    yield from warning_lines(model.notes)
    if sentence := verdicts.agreement_sentence(result):
        yield from textwrap.wrap(sentence, WIDTH)
    yield ""
    name = f"{wording.printable(model.name)}: " if model.name else ""
    states = counted(result.states, "state", model.space.base)
    noun = "Network" if model.agents else "Map"
    yield from _entry(noun, f"{name}{wording.network_text(model)}; {states}")
    yield from _block("Given", given_lines(model, WIDTH - _LABEL_WIDTH))
    if result.witness is not None:
        yield from _witness(result, result.witness)
    if result.consensus_value is not None:
        yield from _entry("Value", wording.common_value_text(result.consensus_value, model))
    if model.space.has_sync_set:
        yield from _reason(result)
    if result.algebra is not None:
        yield from _invariants(result.algebra, model)
    if not model.branching:
        yield from _shape(result)
    yield from _attractors(result)
    if (model.agents or 0) > 1 and result.topology:
        yield from _entry("Topology", wording.topology_text(result.topology, model))
    yield from _checks(result)
    for note in result.notes:
        if not note.warning:
            yield from _entry("Note", note.message)


def _entry(label: str, text: str) -> list[str]:
    return textwrap.wrap(
        text,
        WIDTH,
        initial_indent=label.ljust(_LABEL_WIDTH),
        subsequent_indent=" " * _LABEL_WIDTH,
        break_on_hyphens=False,
    )


def _block(label: str, lines: Iterable[str]) -> Iterator[str]:
    return (f"{'' if at else label:{_LABEL_WIDTH}}{line}".rstrip() for at, line in enumerate(lines))


def _witness(result: Analysis, witness: Witness) -> Iterator[str]:
    model = result.model
    # The whole sequence may be longer than an orbit can repeat.
    modes = witness.modes and repeating_unit(witness.modes)[:_CYCLE_STATES_SHOWN]
    path = orbit(model, witness.state, steps=_CYCLE_STATES_SHOWN, modes=modes, budget=0)
    steps = len(witness.modes) if witness.modes else None
    if steps is None and witness.state in path.states[1:]:
        steps = path.states.index(witness.state, 1)
    along = f", with the modes {numbered(witness.modes)}" if witness.modes else ""
    pair = model.space.differing_agents(witness.state)
    apart = (
        f"agents {pair[0] + 1} and {pair[1] + 1} {wording.differ(model)}"
        if pair
        else "S does not hold the state"
    )
    yield from _entry("Witness", f"{apart} at the start of this cycle{along}:")

    def text(state: State) -> str:
        """With no place to break, if it fits on a line."""
        written = wording.state_text(model, state)
        return written.replace(" ", "\0") if len(written) < WIDTH - 20 else written

    shown = path.states[: (steps or _CYCLE_STATES_SHOWN) + 1]
    closed = steps is not None and steps <= _CYCLE_STATES_SHOWN
    if not closed:
        shown = shown[: 2 if len(witness.state) > 12 else 4]
    cycle = " -> ".join(map(text, shown)) + ("" if closed else " -> …")
    yield from (line.replace("\0", " ") for line in _entry("", cycle))


def _reason(result: Analysis) -> Iterator[str]:
    if result.model.branching:
        for label, text in notion_entries(result):
            yield from _entry(label, text)
    elif result.synchronizes is None:
        yield from _entry("Reason", f"not computed: {result.why_not('synchronizes')}")
    elif result.algebra is not None:
        yield from _theorem(result.algebra)
    else:
        how = "every cycle lies in S" if result.synchronizes else "a cycle leaves S"
        phases = ", taking every phase into account" * result.model.space.phased
        yield from _entry("Reason", f"Lemma 2: {how}{phases}")


def _factored(algebra: Derivation, polynomial: Polynomial) -> str:
    text = format_factored(algebra.factor(polynomial))
    return text if len(text) <= WIDTH - 20 else f"{text[: WIDTH - 44]}… (in full with --json)"


def _invariants(algebra: Derivation, model: Model) -> Iterator[str]:
    whole, (minimal, reason) = algebra.characteristic_polynomial, algebra._minimal
    shown = "P_A" if minimal == whole else minimal and _factored(algebra, minimal)
    facts = [f"rank {algebra.rank}, minimal polynomial {shown or f'not computed: {reason}'}"]
    if not model.agents:
        facts.insert(0, f"P_A = {_factored(algebra, whole)}")
    facts += ["P_A and these are of the matrix that steps a whole history"] * (
        model.space.history > 1
    )
    for place, fact in enumerate(facts):
        yield from _entry("" if place else "Matrix", fact)


def _theorem(algebra: Derivation) -> Iterator[str]:
    factored = partial(_factored, algebra)
    invariant, size = algebra.sync_set_invariant, len(algebra.characteristic_polynomial) - 1
    theorem = "Theorem 1 (S is invariant)" if invariant else "Theorem 2 (S is not invariant)"
    if algebra.P_Q is None or algebra.d is None:
        yield from _entry("Reason", "no state stays in S")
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
    q = result.model.space.base
    if result.depths is None and result.max_depth is not None:
        yield from _entry("Depths", f"0 to {result.max_depth}; only enumeration counts the states")
    elif result.depths is None:
        yield from _entry("Depths", f"not computed: {result.why_not('depths')}")
    elif len(result.depths) == 1:
        yield from _entry("Depths", "every state is cyclic")
    else:
        counts = [readable(count, q, digits=9) for count in result.depths[:8]]
        if len(result.depths) > 8:
            counts[4:] = ["…", readable(result.depths[-1], q, digits=9)]
        yield from _entry("Depths", f"0 to {result.max_depth}, with {'; '.join(counts)} states")
    cyclic = counted(result.cyclic_states or 0, "cyclic state", q)
    if result.cyclic_states is None:
        yield from _entry("Cycles", f"not computed: {result.why_not('cyclic_states')}")
    elif result.cycles is None:
        yield from _entry("Cycles", f"{cyclic}; census not computed: {result.why_not('cycles')}")
    else:
        told = not result.applies("synchronizes") and len(result.cycles) <= 4  # by the first line
        census = "" if told else f": {wording.census_text(result.cycles, q)}"
        yield from _entry("Cycles", cyclic + census)


def _attractors(result: Analysis) -> Iterator[str]:
    if result.period is not None:
        is_order = result.max_depth == 0 and result.model.homogeneous
        yield from _entry("Period", readable(result.period) + ", the order of A" * is_order)
    if result.attractors:
        table = attractor_table(result, 2 * _CYCLE_STATES_SHOWN, WIDTH - 30)
        rows = [[*map(wording.printable, row)] for row in (table.head, *table.rows)]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        yield from _entry("Listed", wording.printable(table.caption))
        yield from _block("", (" ".join(map(str.rjust, row, widths)) for row in rows))
    elif result.cycles is not None and (reason := result.why_not("attractors")):
        yield from _entry("Listed", f"not computed: {reason}")


def _checks(result: Analysis) -> Iterator[str]:
    summary = wording.checks_text(result)
    if any(ITEMS[check.name].brief for check in result.checks):
        yield f"{'Checks':{_LABEL_WIDTH}}{summary:32}{'graph':>12}{'algebra':>12}"
    else:
        yield from _entry("Checks", summary)
    names = {check.name for check in result.checks}
    for check in result.checks:
        repeats = check.name == "synchronizes" and "lemma2_vs_theorem2" in names
        if (label := ITEMS[check.name].brief) and not repeats:
            sides = (value_cell(check.name, v, result.model) for v in (check.graph, check.algebra))
            yield f"{'':{_LABEL_WIDTH}}{label:32}" + "".join(f"{side:>12}" for side in sides)
    unchecked = [name for name in result.unchecked if name != "topology" or result.model.agents]
    if result.method == "both" and unchecked:
        yield from _entry("Unchecked", ", ".join(unchecked))
