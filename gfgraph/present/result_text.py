"""An analysis as one screen of text."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from functools import partial

from gfgraph.analysis import Analysis, orbit
from gfgraph.analysis.checks import ITEMS
from gfgraph.analysis.derivation import Derivation
from gfgraph.analysis.orbits import repeating_unit
from gfgraph.core.numbers.integers import format_integer, pluralize
from gfgraph.core.numbers.polynomials import Polynomial, format_factored
from gfgraph.core.results import Witness
from gfgraph.core.states import State
from gfgraph.core.values.numbering import format_from_one
from gfgraph.models import Model
from gfgraph.present import verdicts, wording
from gfgraph.present.attractors import attractor_table
from gfgraph.present.control import control_rows, starts_text
from gfgraph.present.input_text import input_lines
from gfgraph.present.notes import remarks, warning_lines
from gfgraph.present.switching import switching_verdict_rows
from gfgraph.present.values import value_cell
from gfgraph.present.wording import WIDTH

_LABEL_WIDTH = 10
_CYCLE_STATES_SHOWN = 6


def analysis_lines(result: Analysis) -> Iterator[str]:
    """Yield the lines that `gfgraph analyze` prints, the verdict first.

    Each quantity is computed only when its line is due, so the verdict waits for nothing else.
    """
    model = result.model
    yield from textwrap.wrap(verdicts.verdict_sentence(result), WIDTH)
    yield from warning_lines(model.notes)
    if sentence := verdicts.agreement_sentence(result):
        yield from textwrap.wrap(sentence, WIDTH)
    yield ""
    name = f"{wording.escape_controls(model.name)}: " if model.name else ""
    states = pluralize(result.states, "state", model.space.base)
    described = wording.network_text(model).removeprefix("a map ")
    yield from _row(model.noun.capitalize(), f"{name}{described}; {states}")
    yield from _unwrapped_rows("Given", input_lines(model, WIDTH - _LABEL_WIDTH))
    if model.space.has_sync_set:
        yield from _agreement_rows(result)
    if result.algebra is not None:
        yield from _matrix_rows(result.algebra, model)
    if not model.branching:
        yield from _depth_and_cycle_rows(result)
    yield from _attractor_rows(result)
    if (model.agents or 0) > 1 and result.topology:
        yield from _row("Topology", wording.topology_text(result.topology, model))
    for label, text in control_rows(result):
        yield from _row(label, text)
    yield from _check_rows(result)
    for text in remarks(result.notes, model):
        yield from _row("Note", text)


def _row(label: str, text: str) -> list[str]:
    """Return the lines of one row: `label`, which may be empty, and `text` wrapped beside it.

    The label takes 10 columns, and a line at most `WIDTH`. An empty `text` gives no lines.
    """
    return textwrap.wrap(
        text,
        WIDTH,
        initial_indent=label.ljust(_LABEL_WIDTH),
        subsequent_indent=" " * _LABEL_WIDTH,
        break_on_hyphens=False,
    )


def _unwrapped_rows(label: str, lines: Iterable[str]) -> Iterator[str]:
    """Yield `lines` as they are, indented, with `label` beside the first."""
    return (f"{'' if at else label:{_LABEL_WIDTH}}{line}".rstrip() for at, line in enumerate(lines))


def _agreement_rows(result: Analysis) -> Iterator[str]:
    """Yield the lines of text that define the set S of synchronized states, and back the verdict.

    The system must have such a set. After its definition come, where they apply, a cycle that
    leaves S, the value of a consensus, the reason for the verdict, and which starts synchronize.
    """
    model, meaning = result.model, wording.sync_set_text(result.model)
    if result.algebra is not None:  # invariance selects the theorem
        meaning += (
            "; S is invariant" if result.algebra.sync_set_invariant else "; S is not invariant"
        )
    yield from _row("Set S", meaning)
    if result.witness is not None:
        yield from _witness_rows(result, result.witness)
    if result.consensus_value is not None:
        value = wording.common_value_text(result.consensus_value, model)
        yield from _row("Value", f"the common value is {value}")
    elif model.has_agents and result.synchronizes and result.consensus is False:
        yield from _row("Value", "the common value can keep moving; for consensus it must rest")
    yield from _reason_rows(result)
    if starts := starts_text(result):
        yield from _row("Starts", starts)


def _witness_rows(result: Analysis, witness: Witness) -> Iterator[str]:
    """Yield the lines of text that show the cycle through `witness`, an unsynchronized state.

    The first names two agents that differ in it, if any do, and any modes that are repeated. A
    cycle of up to 6 steps is shown whole. Of a longer one, 4 states are shown, or 2 if they have
    over 12 entries, and then dots.
    """
    model = result.model
    # The whole sequence may be longer than an orbit can repeat.
    modes = witness.modes and repeating_unit(witness.modes)[:_CYCLE_STATES_SHOWN]
    path = orbit(model, witness.state, steps=_CYCLE_STATES_SHOWN, modes=modes, budget=0)
    steps = len(witness.modes) if witness.modes else None
    if steps is None and witness.state in path.states[1:]:
        steps = path.states.index(witness.state, 1)
    along = ""
    if witness.modes:
        noun = "mode" if len(witness.modes) == 1 else "the modes"
        along = f", repeating {noun} {format_from_one(witness.modes)}"
    apart = wording.differing_agents_text(model, witness.state) or "the state is outside S"
    yield from _row("Witness", f"{apart} at the start of this cycle{along}:")

    def text(state: State) -> str:
        """Write a state, with NUL for each space if it fits on a line, so that it is not broken."""
        written = wording.state_text(model, state)
        return written.replace(" ", "\0") if len(written) < WIDTH - 20 else written

    shown = path.states[: (steps or _CYCLE_STATES_SHOWN) + 1]
    closed = steps is not None and steps <= _CYCLE_STATES_SHOWN
    if not closed:
        shown = shown[: 2 if len(witness.state) > 12 else 4]
    cycle = " -> ".join(map(text, shown)) + ("" if closed else " -> …")
    yield from (line.replace("\0", " ") for line in _row("", cycle))


def _reason_rows(result: Analysis) -> Iterator[str]:
    """Yield the lines of text that say why the system does or does not synchronize.

    The system must have a set of synchronized states. Under arbitrary or random switching, the
    lines give each verdict with its evidence. Otherwise they compare characteristic polynomials if
    `result.algebra` is known, and else say whether every cycle lies in that set. An undecided
    verdict gets its cause.
    """
    if result.model.branching:
        for label, text in switching_verdict_rows(result):
            yield from _row(label, text)
    elif result.synchronizes is None:
        yield from _row("Reason", f"not computed: {result.why_not('synchronizes')}")
    elif result.algebra is not None:
        yield from _theorem_rows(result.algebra)
    else:
        how = "every cycle lies in S" if result.synchronizes else "a cycle leaves S"
        phases = ", taking every phase into account" if result.model.space.phased else ""
        yield from _row("Reason", f"{how}{phases} (Lemma 2 of {wording.AUTHORS})")


def _factored_text(algebra: Derivation, polynomial: Polynomial) -> str:
    """Return `polynomial` as text in irreducible factors, cut short if it would not fit on a line.

    `polynomial` is a tuple of coefficients, highest power first, over the field of `algebra`.
    """
    characteristic = algebra._route.gf.field.characteristic
    text = format_factored(algebra.factor(polynomial), characteristic=characteristic)
    return text if len(text) <= WIDTH - 20 else f"{text[: WIDTH - 44]}… (in full with --json)"


def _matrix_rows(algebra: Derivation, model: Model) -> Iterator[str]:
    """Yield the lines of text with the rank and the minimal polynomial of the system's matrix.

    If there are no agents, the characteristic polynomial comes first. Polynomials are written in
    factors, and a minimal polynomial that was not computed is replaced by the reason.
    """
    whole, (minimal, reason) = algebra.characteristic_polynomial, algebra._minimal
    shown = "P_A" if minimal == whole else minimal and _factored_text(algebra, minimal)
    facts = [f"rank {algebra.rank}, minimal polynomial {shown or f'not computed: {reason}'}"]
    if not model.has_agents:
        facts.insert(0, f"characteristic polynomial P_A = {_factored_text(algebra, whole)}")
    if model.space.history > 1:
        facts.append("in these rows, A is the larger matrix that steps a whole history")
    for place, fact in enumerate(facts):
        yield from _row("" if place else "Matrix", fact)


def _theorem_rows(algebra: Derivation) -> Iterator[str]:
    """Yield the lines of text that say whether P_A = λ^k P_Q holds, and give both polynomials.

    This is the criterion for synchronization, and the system must have agents. P_A is the
    characteristic polynomial of its matrix A, P_Q is that of A on the states that stay
    synchronized, and k is the difference of their degrees. Theorem 1 of Zou, Li and Zhu is cited if
    all synchronized states stay so, and else their Theorem 2. If none does, the lines say so and
    give P_A alone.
    """
    factored = partial(_factored_text, algebra)
    invariant, size = algebra.sync_set_invariant, len(algebra.characteristic_polynomial) - 1
    if algebra.P_Q is None or algebra.d is None:
        yield from _row("Reason", "no state stays in S")
    else:
        theorem = f"Theorem {1 if invariant else 2} of {wording.AUTHORS}"
        source = f"as in {theorem}" if algebra.block_row_sums is None else theorem
        outcome = "holds" if algebra.theorem2 else "fails"
        shift = format_factored((((1, 0), size - algebra.d),)) + " " if size > algebra.d else ""
        yield from _row("Reason", f"the criterion P_A = {shift}P_Q {outcome} ({source})")
    whole = factored(algebra.characteristic_polynomial)
    yield from _row("", f"P_A = {whole}, the characteristic polynomial of A")
    if algebra.P_Q is not None and not algebra.d:
        yield from _row("", "P_Q = 1, as only one state stays in S (dimension d = 0)")
    elif algebra.P_Q is not None:
        matrix = "" if algebra.Q is None else f" = {wording.matrix_text(algebra.Q, 40)}"
        domain = "S" if invariant else "the states that stay in S"
        meaning = f"Q{matrix}, which is A on {domain} (dimension d = {algebra.d})"
        yield from _row("", f"P_Q = {factored(algebra.P_Q)}, that of {meaning}")


def _depth_and_cycle_rows(result: Analysis) -> Iterator[str]:
    """Yield the lines of text that count the states by depth, and the cycles by length.

    A state's depth is the number of steps that it takes to reach a cycle. Of more than 8 depths,
    the first 4 and the last are shown. The states without a predecessor are counted too. What was
    not computed is replaced by the reason. The system must not switch arbitrarily or at random.
    """
    q = result.model.space.base
    span = f"0 to {pluralize(result.max_depth or 0, 'step')} from a cycle"
    if result.depths is None and result.max_depth is not None:
        yield from _row("Depths", f"{span}; only enumeration counts the states")
    elif result.depths is None:
        yield from _row("Depths", f"not computed: {result.why_not('depths')}")
    elif len(result.depths) == 1:
        yield from _row("Depths", "every state lies on a cycle")
    else:
        counts = [format_integer(count, q, digits=9) for count in result.depths[:8]]
        if len(result.depths) > 8:
            counts[4:] = ["…", format_integer(result.depths[-1], q, digits=9)]
        yield from _row("Depths", f"{span}; states per depth: {'; '.join(counts)}")
    if result.garden_of_eden:
        count = pluralize(result.garden_of_eden, "Garden of Eden state", q)
        yield from _row("", f"{count} (without a predecessor)")
    cyclic = pluralize(result.cyclic_states or 0, "cyclic state", q)
    if result.model.over_field:
        cyclic += " (the set C_A)"
    if result.cyclic_states is None:
        yield from _row("Cycles", f"not computed: {result.why_not('cyclic_states')}")
    elif result.cycles is None:
        yield from _row(
            "Cycles", f"{cyclic}; cycle lengths not computed: {result.why_not('cycles')}"
        )
    else:
        told = not result.applies("synchronizes") and len(result.cycles) <= 4  # by the first line
        lengths = "" if told else f": {wording.cycle_counts_text(result.cycles, q)}"
        yield from _row("Cycles", cyclic + lengths)


def _attractor_rows(result: Analysis) -> Iterator[str]:
    """Yield the lines of text with the period of the whole map, and a table of `result.attractors`.

    The period is the least common multiple of the cycle lengths, and is left out if unknown. At
    most 12 states of each cycle are shown. If the cycles were counted but could not be listed, the
    reason stands in place of the table.
    """
    if result.period is not None:
        invertible = result.max_depth == 0 and result.model.homogeneous
        meaning = (
            "the order of A" if invertible else "the least common multiple of the cycle lengths"
        )
        yield from _row("Period", f"{format_integer(result.period)}, {meaning}")
    if result.attractors:
        table = attractor_table(result, 2 * _CYCLE_STATES_SHOWN, WIDTH - 30)
        rows = [[*map(wording.escape_controls, row)] for row in (table.head, *table.rows)]
        yield from _row("Listed", wording.escape_controls(table.caption))
        yield from _unwrapped_rows("", wording.aligned_columns(rows, gap=" "))
    elif result.cycles is not None and (reason := result.why_not("attractors")):
        yield from _row("Listed", f"not computed: {reason}")


def _check_rows(result: Analysis) -> Iterator[str]:
    """Yield the lines of text that say how the analysis was cross-checked.

    A summary comes first. A table then sets the main values found by enumeration, or by stepping a
    few states, beside those of algebra or the SAT solver. Last come the names of any results that
    were found in only one way.
    """
    yield from _row("Checks", wording.checks_text(result))
    if any(ITEMS[check.name].brief for check in result.checks):
        second = wording.second_route_name(result.model).removeprefix("the ")
        first = "enumeration" if result.method == "both" else "stepping"
        yield f"{'':{_LABEL_WIDTH}}{'Among them:':32}{first:>12}{second:>12}"
    names = {check.name for check in result.checks}
    for check in result.checks:
        repeats = check.name == "synchronizes" and "lemma2_vs_theorem2" in names
        if (label := ITEMS[check.name].brief) and not repeats:
            sides = (value_cell(check.name, v, result.model) for v in (check.graph, check.algebra))
            yield f"{'':{_LABEL_WIDTH}}{label:32}" + "".join(f" {side:>11}" for side in sides)
    if unchecked := wording.unchecked_text(result):
        yield from _row("Unchecked", f"{unchecked} (found in only one way)")
