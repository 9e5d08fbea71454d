"""The argument for each verdict under switching, with the data by which a reader can confirm it."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from gfgraph.analysis import Analysis
from gfgraph.analysis.routes import ask
from gfgraph.core.results import NotComputed, Witness
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import format_from_one
from gfgraph.models.markov_chain import ModeChain
from gfgraph.present.formulas import Display, Matrix, Part, column_formula
from gfgraph.present.markov import mean_text

if TYPE_CHECKING:
    from gfgraph.algebra.switching.proofs import Proof

Parts = Iterator[Part]

_ANSWERS = {True: "This holds.", False: "This fails.", None: "This is undecided."}
_MOVES = "mode $k$ maps $U_i$ onto $U_j$ for $j = u(i, k)$"
_MOST_CYCLE_STATES = 8


def switching_steps(result: Analysis) -> dict[str, Parts]:
    """Return the steps of a worked example that state and prove each verdict under switching.

    The system must switch arbitrarily or at random. The dict maps each step's title to an iterator
    over its text, formulas and matrices. Consume these once and in order, since a symbol is defined
    only at its first use. A verdict that follows from an earlier one gets no step.
    """
    argument = _Argument(result)
    steps = {"The sequences of modes": argument.conventions(), "A deadline": argument.deadline()}
    if not result.synchronizes_with_deadline:
        steps["Every sequence"] = argument.on_cycles("synchronizes")
    if result.synchronizes is not False:
        steps["Consensus"] = argument.on_cycles("consensus")
    if not result.synchronizes:
        steps["Random modes"] = argument.at_random("synchronizes_almost_surely")
    if not result.consensus and result.synchronizes_almost_surely is not False:
        steps["Consensus under random modes"] = argument.at_random("consensus_almost_surely")
    if result.expected_time is not None:
        steps["The expected time"] = argument.expected_time()
    return steps


class _Argument:
    """The argument for one result. W holds the vectors that stay in S, and R those at rest."""

    def __init__(self, result: Analysis) -> None:
        """Ask the algebra route for the subspaces behind the verdicts of `result`.

        If that route did not run, or cannot give them, the reason is kept and printed in their
        place.
        """
        self._result, self._model = result, result.model
        self._chain = ModeChain(result.model)
        self._every = "every allowed sequence" if result.model.is_random else "every sequence"
        self._defined: set[str] = set()
        try:
            if result._routes.algebra is None:
                raise NotComputed("enumeration ran alone")
            self._evidence, self._why_not = ask(result._routes.algebra, "evidence"), ""
        except NotComputed as reason:
            self._evidence, self._why_not = None, str(reason)

    def conventions(self) -> Parts:
        """Yield the text that opens the proofs: which sequences of modes count, and the notation.

        The proofs print subspaces. The text says how to read them, or why the algebra gave none. If
        the allowed modes depend on the last one, two matrices that encode this follow, with entries
        counted from 1. Formulas in the text stand between dollar signs.
        """
        model, chain = self._model, self._chain
        order = "Any mode may follow any."
        if model.is_random:
            order = "A sequence of modes is allowed if each of its steps has positive probability."
        yield f"{order} A cycle is a path of states that such a sequence can repeat for ever."
        if self._evidence is None:
            yield f"The subspaces behind the verdicts are left out, as {self._why_not}."
            return
        yield "Each subspace is given by a matrix whose columns are a basis."
        if not model.is_linear_about_zero:
            yield "A state $x$ is written $(1, x)$, to make the modes and $S$ linear."
        if len(chain.acting) > 1:
            yield (
                f"To keep to allowed sequences, the subspaces hold vectors of {len(chain.acting)} "
                "blocks, and a start lies in block 1. On them, mode $k$ applies the network's mode "
                "$j = a(c, k)$ to each block $c$, and adds the result to block $β(j)$. A vector "
                "lies in $S$, or is fixed, if that holds for each block. The tables are"
            )
            after = Matrix("β", np.array([chain.context_after]) + 1, None)
            yield Matrix("a", np.array(chain.acting) + 1, None), after
        elif chain.forbids:
            yield f"From here on, mode {chain.acting[0][0] + 1} stands in for those never drawn."

    def deadline(self) -> Parts:
        """Yield the text and matrices that show whether the agents agree by a common deadline.

        A deadline is one time that serves for every start and every allowed sequence of modes.
        There is one exactly when some V_t, the span of the states that are possible at time t,
        holds only synchronized states. The criterion and the verdict come first, with formulas
        between dollar signs. Bases of the V_t follow if the algebra found them.
        """
        result, time = self._result, self._result.synchronization_time
        yield (
            "Let $V_0$ be the whole space and $V_{t+1} = ∑_k A^{(k)} V_t$, the span of the "
            f"possible $x(t+1)$. The agents agree by one deadline under {self._every} exactly when "
            f"some $V_t$ lies in $S$. {_ANSWERS[result.synchronizes_with_deadline]}"
        )
        if self._evidence is None:
            return
        spans = self._evidence.spans[:time]
        last = f"V_{{{len(spans)}}}"
        claim = f"${last} ⊆ S$" if time is not None else f"$V_{{{len(spans) + 1}}} = {last}$"
        claim += "" if time is not None else ", which is not in $S$"
        yield f"Indeed {claim}{', where' if spans else '.'}"
        if spans:
            yield self._subspaces("V", spans)

    def on_cycles(self, verdict: str) -> Parts:
        """Yield the text and formulas that decide a verdict under every allowed sequence of modes.

        `verdict` is "synchronizes" or "consensus". The criterion, which is about the cycles of
        states, comes first with the answer. Where they are known, a verdict that fails then gets a
        cycle that refutes it, and one that holds gets the subspaces that prove it.
        """
        kept, witness_name = (
            ("R", "restless_witness") if verdict == "consensus" else ("W", "witness")
        )
        aim, cycle = ("rest in $S$", "is one state of") if kept == "R" else ("agree", "lies in")
        yield (
            f"The agents come to {aim} under {self._every} exactly when every cycle {cycle} $S$. "
            + _ANSWERS[getattr(self._result, verdict)]
        )
        if witness := getattr(self._result, witness_name):
            yield from self._cycle(witness, "starts outside $S$" if kept == "W" else "moves")
        elif reason := self._result.why_not(witness_name):
            yield f"No cycle is printed: {reason}."
        proof = yield from self._proof(verdict, kept)
        if proof is None:
            return
        if proof.method == "images" and not len(proof.spaces[0]):
            yield "That is the whole space."
            return
        good = "lies in $S$" if kept == "W" else "lies in $S$ and is fixed by the mode that acts"
        if proof.method == "images":
            yield (
                f"Modulo ${kept}$, the whole space is $U_1$, and {_MOVES}. On each cycle of the "
                f"table $u$, every vector of each $U_i$ {good}:"
            )
        else:
            yield (
                f"Call a step good if its vector {good}. Modulo ${kept}$, all cycles of good steps "
                f"lie in $U_1$, and by its good steps within $U_1$, {_MOVES}. Following a repeated "
                "word from $U_1$ in the table $u$ ends at the $U_i$ that holds its cycles of good "
                "steps. For each $i$, summing images along the table shows that all long products "
                f"of the words that end at $U_i$ map into $U_i + {kept}$, so no other cycle exists:"
            )
        yield self._table(proof)

    def at_random(self, verdict: str) -> Parts:
        """Yield the text and formulas that decide a verdict with probability 1 under random modes.

        `verdict` is "synchronizes_almost_surely" or "consensus_almost_surely". The criterion and
        the answer come first, and then the proof, if it is known. If the first of these verdicts
        fails, a start from which agreement never lasts follows, if one was found.
        """
        result = self._result
        kept, aim = ("R", "rest in $S$") if "consensus" in verdict else ("W", "agree")
        yield (
            f"Under random modes, the agents come to {aim} almost surely exactly when some finite "
            f"sequence takes every start to where they must {aim} for ever, since that sequence "
            f"occurs sooner or later. {_ANSWERS[getattr(result, verdict)]}"
        )
        proof = yield from self._proof(verdict, kept)
        if proof and proof.method == "word":
            word = ", ".join(str(mode + 1) for mode in proof.word)
            yield f"The sequence of modes {word} maps the whole space into ${kept}$."
        elif proof:
            yield (
                f"The subspace $Z$ contains ${kept}$, and every mode maps it into itself. Modulo "
                f"$Z$, {_MOVES}, and no $U_i$ is zero. So no sequence maps $U_1$ into ${kept}$:"
            )
            yield self._subspace("Z", proof.lost), *self._table(proof)
        if kept == "W" and result.trapped_state:
            mode = result.trapped_first_mode
            first = "" if mode is None else f", if mode {mode + 1} acts first,"
            yield f"Agreement never lasts{first} from"
            yield (f"x = {column_formula(result.trapped_state)}",)

    def expected_time(self) -> Parts:
        """Yield a text with the greatest mean time to agreement, then its start as a formula.

        The mean is over randomly drawn modes. The `expected_time` of the analysis that this object
        was made from must not be None. Formulas in the text stand between dollar signs.
        """
        result = self._result
        assert result.expected_time is not None
        mode = result.worst_first_mode
        first = "the first mode drawn too" if mode is None else f"mode {mode + 1} first"
        yield (
            "Let $T$ be the first time from which no allowed sequence can part the agents, given "
            "the mode $k$ that is about to act. Its mean $e(k, x)$ is 0 where $T = 0$, and is "
            "otherwise 1 plus the mean of $e$ after the step. By these equations, the greatest "
            f"mean is {mean_text(result.expected_time)}. It occurs with {first}, at the start"
        )
        yield (f"x = {column_formula(result.worst_start or ())}",)

    def _cycle(self, witness: Witness, fault: str) -> Parts:
        """Yield a sentence, and then a tuple of formulas `x(t) = ...`, for the cycle of `witness`.

        The formulas follow `witness.modes` from `witness.state`, for at most 8 steps. `fault` says
        what is wrong with the cycle, such as `moves`, and completes "this path, which ...".
        """
        modes, states = witness.modes or (), [witness.state]
        for mode in modes[:_MOST_CYCLE_STATES]:
            states.append(self._model.step(states[-1], mode))
        yield (
            f"The network's sequence of modes {format_from_one(modes)} gives this path, which "
            f"{fault} and returns at $t = {len(modes)}$:"
        )
        yield tuple(f"x({t}) = {column_formula(state)}" for t, state in enumerate(states))

    def _proof(self, verdict: str, kept: str) -> Generator[Part, None, Proof | None]:
        """Yield the definition of the subspace that a verdict's proof uses, and return the proof.

        Call it with `yield from`. The definition is a text and a basis, and is yielded only the
        first time that each subspace is needed.

        Args:
            verdict: "synchronizes" or "consensus", perhaps with "_almost_surely" appended.
            kept: The subspace's letter. For synchronization it is "W", the vectors that stay
                synchronized under all modes; for consensus "R", those that also stay at rest.

        Returns:
            The proof, or None if the algebra gave no subspaces, the verdict is undecided, a cycle
                refutes it, or the proof is too large to print, which a yielded sentence then says.
        """
        value = getattr(self._result, verdict)
        by_witness = value is False and verdict in ("synchronizes", "consensus")
        if self._evidence is None or value is None or by_witness:
            return None
        if (proof := self._evidence.proofs.get(verdict)) is None:
            yield "The subspaces that show it are too many to print."
        elif kept not in self._defined:
            self._defined.add(kept)
            what = "no sequence takes out of $S$" if kept == "W" else "rest in $S$ for ever"
            yield f"The vectors that {what} form"
            yield (self._subspace(kept, proof.staying),)
        return proof

    def _table(self, proof: Proof) -> Display:
        return *self._subspaces("U", proof.spaces), Matrix("u", np.array(proof.moves) + 1, None)

    def _subspaces(self, letter: str, spaces: Sequence[Array]) -> Display:
        return tuple(self._subspace(f"{letter}_{{{i}}}", rows) for i, rows in enumerate(spaces, 1))

    def _subspace(self, name: str, rows: Array) -> str | Matrix:
        """Return a matrix `name` whose columns are the basis `rows`; if empty, `name = {0}`."""
        return (
            Matrix(name, rows.T, self._model.space.scalars) if len(rows) else rf"{name} = \{{0\}}"
        )
