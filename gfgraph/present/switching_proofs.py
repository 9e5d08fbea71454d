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
_MOVES = "mode $k$ maps $U_i$ onto $U_j$ for $j = u_{ik}$"
_MOST_CYCLE_STATES = 8


def switching_argument(result: Analysis) -> Parts:
    """Yield the prose and formulas that state each verdict under switching, and prove it."""
    return _Argument(result).parts()


class _Argument:
    """The argument for one result. W holds the vectors that stay in S, and R those at rest."""

    def __init__(self, result: Analysis) -> None:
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

    def parts(self) -> Parts:
        """Yield the whole argument."""
        result = self._result
        yield from self._conventions()
        yield from self._deadline()
        if not result.synchronizes_with_deadline:
            yield (
                f"They come to agree under {self._every} exactly when every cycle lies in $S$. "
                + _ANSWERS[result.synchronizes]
            )
            yield from self._on_cycles("synchronizes", "witness", "W")
        if result.synchronizes is not False:
            yield (
                f"They also come to rest under {self._every} exactly when every cycle is one state "
                f"of $S$. {_ANSWERS[result.consensus]}"
            )
            yield from self._on_cycles("consensus", "restless_witness", "R")
        if not result.synchronizes:
            yield from self._at_random("synchronizes_almost_surely", "come to agree", "W")
        if result.trapped_state:
            mode = result.trapped_first_mode
            first = "" if mode is None else f", if mode {mode + 1} acts first,"
            yield f"Agreement never lasts{first} from"
            yield (f"x = {column_formula(result.trapped_state)}",)
        if not result.consensus and result.synchronizes_almost_surely is not False:
            yield from self._at_random("consensus_almost_surely", "reach consensus", "R")
        yield from self._expected_time()

    def _conventions(self) -> Parts:
        """Yield the prose that says which sequences count, and how to read the subspaces."""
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
                f"To keep to allowed sequences, a vector has {len(chain.acting)} blocks, and lies "
                "in $S$ if all do. A start lies in block 1. From here on, mode $k$ applies the "
                "network's mode $j = a_{ck}$ to each block $c$, and adds the result to block $b_j$:"
            )
            after = Matrix("b", np.array([chain.context_after]) + 1, None)
            yield Matrix("a", np.array(chain.acting) + 1, None), after
        elif chain.forbids:
            yield f"From here on, mode {chain.acting[0][0] + 1} stands in for those never drawn."

    def _deadline(self) -> Parts:
        """Yield the prose and the spans V_t that decide whether there is a common deadline."""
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

    def _on_cycles(self, verdict: str, witness_name: str, kept: str) -> Parts:
        """Yield the witness or the proof of a verdict on all cycles. `kept` is "W" or "R"."""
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
                f"lie in $U_1$, and by its good steps {_MOVES}. Following a repeated word from "
                "$U_1$ in the table $u$ ends at the $U_i$ that holds its cycles of good steps. For "
                "each $i$, summing images along the table shows that all long products of the "
                f"words that end at $U_i$ map into $U_i + {kept}$, so there are no other cycles:"
            )
        yield self._table(proof)

    def _at_random(self, verdict: str, aim: str, kept: str) -> Parts:
        """Yield the proof of an almost sure verdict, that the agents `aim`, by "W" or "R"."""
        fate = "agree for ever" if kept == "W" else "agree and rest for ever"
        yield (
            f"They {aim} almost surely exactly when some word of modes takes every start to where "
            f"they must {fate}, since that word occurs sooner or later. "
            + _ANSWERS[getattr(self._result, verdict)]
        )
        proof = yield from self._proof(verdict, kept)
        if proof is None:
            return
        if proof.method == "word":
            word = ", ".join(str(mode + 1) for mode in proof.word)
            yield f"The modes {word}, in this order, map the whole space into ${kept}$."
            return
        yield (
            f"The subspace $Z$ contains ${kept}$, and every mode maps it into itself. Modulo $Z$, "
            f"{_MOVES}, and no $U_i$ is zero. So no word maps $U_1$ into ${kept}$:"
        )
        yield self._subspace("Z", proof.lost), *self._table(proof)

    def _expected_time(self) -> Parts:
        """Yield the prose on the expected time and the worst start, if that time is finite."""
        result = self._result
        if result.expected_time is None or result.worst_start is None:
            return
        mode = result.worst_first_mode
        yield (
            "Let $T$ be the first time from which no allowed sequence can part the agents, given "
            "the mode $k$ that is about to act. Its mean $e(k, x)$ is 0 where $T = 0$, and is "
            "otherwise 1 plus the mean of $e$ after the step. These equations give at most "
            f"{mean_text(result.expected_time)}, which is attained "
            f"{'with the first mode drawn' if mode is None else f'with mode {mode + 1} first'} from"
        )
        yield (f"x = {column_formula(result.worst_start)}",)

    def _cycle(self, witness: Witness, fault: str) -> Parts:
        """Yield the first states of a witness's cycle, of which `fault` says what is wrong."""
        modes, states = witness.modes or (), [witness.state]
        for mode in modes[:_MOST_CYCLE_STATES]:
            states.append(self._model.step(states[-1], mode))
        yield (
            f"Along the network's modes {format_from_one(modes)}, this path {fault} and returns at "
            f"$t = {len(modes)}$:"
        )
        yield tuple(f"x({t}) = {column_formula(state)}" for t, state in enumerate(states))

    def _proof(self, verdict: str, kept: str) -> Generator[Part, None, Proof | None]:
        """Return the proof of a verdict, if there is one, after defining the subspace `kept`."""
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
        return (
            Matrix(name, rows.T, self._model.space.scalars) if len(rows) else rf"{name} = \{{0\}}"
        )
