"""The argument for one network, step by step, for LaTeX and HTML alike."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.analysis import Analysis
from gfgraph.analysis.derivation import Derivation
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import counted, decimal, readable
from gfgraph.core.values.numbering import numbered
from gfgraph.models import Model
from gfgraph.present import verdicts, wording
from gfgraph.present.attractors import attractor_table
from gfgraph.present.formulas import (
    Display,
    Matrix,
    Part,
    Step,
    Table,
    column,
    factored,
    order_formula,
    typeset,
)
from gfgraph.present.switching import notion_parts

Parts = Iterator[Part]

LEMMA_2 = "Lemma 2 (Lemma 3.1 in print)"
THEOREM_1 = "Theorem 1 (Theorem 3.1 in print)"
THEOREM_2 = "Theorem 2 (Theorem 3.2 in print)"
SOURCE = "Zou, Li and Zhu, arXiv:2405.07558"

_MOST_MATRICES = 12


def worked_example(result: Analysis) -> list[Step]:
    algebra, model = result.algebra, result.model
    steps = {"The network" if model.agents else "The map": _setting(model)}
    if algebra is not None and not model.agents:
        steps["The polynomials"] = _polynomials(algebra, model)
    elif algebra is not None:
        if algebra.block_row_sums is None:
            steps["The states that stay in $S$"] = _staying_set(model, algebra)
        else:
            steps["The block row sums"] = _row_sums(model, algebra)
            steps["The states that stay in $S$"] = _restriction(model, algebra)
        steps["The characteristic polynomials"] = _polynomials(algebra, model)
    if model.branching:
        steps["The three notions"] = notion_parts(result)
    else:
        steps["The transition graph"] = _shape(result)
    if model.space.has_sync_set:
        steps["The conclusion"] = _conclusion(result)
    return [Step(title, tuple(parts)) for title, parts in steps.items()]


def _setting(model: Model) -> Parts:
    field, stated = model.space.scalars, model.describe()
    yield f"Consider {typeset(wording.network_text(model))}."
    if order := order_formula(field):
        yield f"The size of the {'field' if isinstance(field, Field) else 'ring'} is"
        yield (order,)
    if field is not None and field.modulus is not None:
        yield (
            f"The field is not the integers mod {'$q$' if order else readable(field.order)}: an "
            "entry, written in base "
            f"{readable(field.characteristic)}, lists the coefficients of a polynomial modulo "
            f"${factored(((field.modulus, 1),), 'z')}$."
        )
    named = list(stated.matrices.items())[:_MOST_MATRICES]
    shown: Display = (
        *(Matrix(name, matrix, field, model.agent_dimension) for name, matrix in named),
        *(Matrix(name, table, None) for name, table in [*stated.tables.items()][:_MOST_MATRICES]),
        *(f"{name} = {column(vector)}" for name, vector in stated.vectors.items()),
    )
    yield f"The {'network' if model.agents else 'map'} is {stated.law}{', with' if shown else '.'}"
    if shown:
        yield shown
    if stated.rules:
        yield Table("Its rules are", (), tuple((rule,) for rule in stated.rules))
    if len(stated.matrices) > _MOST_MATRICES:
        yield f"These are the first {_MOST_MATRICES} modes."
    if delay := model.space.history - 1:
        yield (
            f"A state is the history $(x(t), {'…, ' * (delay > 1)}x(t - {delay}))$, and from here "
            "on $A$ is the matrix that steps it."
        )
    if model.space.phased:
        yield "A state is a phase together with a vector, and $t = 0$ is at phase 0."
    if model.agents:
        who = "the agents of each cluster" if model.clusters else "all agents"
        how = " at time $t$" * bool(delay) + ", each less its $θ_i$" * ("θ" in stated.vectors)
        yield f"Let $S$ be the set of states in which {who} agree{how}."


def _row_sums(model: Model, algebra: Derivation) -> Parts:
    sums, field = algebra.block_row_sums or (), model.space.scalars
    if algebra.sync_set_invariant:
        yield "The block row sums $A_i = ∑_j A_{ij}$ are all equal, so $S$ is invariant:"
        names = [f"A_{{{i}}}" for i in range(1, len(sums) + 1)]
        yield (
            Matrix(" = ".join(names if len(sums) < 4 else ["A_1", "…", names[-1]]), sums[0], field),
        )
        return
    agents = list(range(len(sums)))
    if len(sums) > _MOST_MATRICES:
        agents = [0, next(i for i in agents if sums[i] != sums[0])]
    example = "; for instance" if len(agents) < len(sums) else ":"
    yield f"The block row sums $A_i = ∑_j A_{{ij}}$ differ, so $S$ is not invariant{example}"
    yield tuple(Matrix(f"A_{{{i + 1}}}", sums[i], field) for i in agents)


def _restriction(model: Model, algebra: Derivation) -> Parts:
    if algebra.sync_set_invariant:
        yield (
            f"No state leaves $S$, so $W_1$ is the whole space of one agent, $d = m = {algebra.d}$ "
            "and $Q = A_1$."
        )
        return
    yield (
        "A state in which all agents hold $α$ stays in $S$ exactly when $α$ lies in $W_1$, the "
        f"common kernel of all $(A_i - A_1) A_1^t$ with $t < m = {model.agent_dimension}$."
    )
    if not algebra.W1 or not algebra.Q:
        yield r"Here $W_1 = \{0\}$, so $d = 0$ and the restriction $Q$ of $A_1$ to $W_1$ is empty."
        return
    yield (
        f"Here $d = dim W_1 = {algebra.d}$. The columns of $V$ are a basis of $W_1$, and $Q$ is "
        "$A_1$ in that basis, so that $A_1 V = V Q$:"
    )
    basis = list(zip(*algebra.W1, strict=True))
    yield Matrix("V", basis, model.space.scalars), Matrix("Q", algebra.Q, model.space.scalars)


def _staying_set(model: Model, algebra: Derivation) -> Parts:
    if algebra.d is None:
        yield "Every trajectory leaves $S$ at some time."
        return
    space, part = (
        ("a subspace", "") if not model.describe().vectors else ("a flat", " the directions of")
    )
    yield (
        f"The states whose whole trajectory lies in $S$ form {space} $W$ of dimension "
        f"$d = {algebra.d}$. Let $Q$ be the restriction of $A$ to{part} $W$."
    )


def _polynomials(algebra: Derivation, model: Model) -> Parts:
    size = len(algebra.characteristic_polynomial) - 1
    of_a = f"P_A(λ) = {factored(algebra.factor(algebra.characteristic_polynomial))}"
    if not model.agents or algebra.P_Q is None:
        yield "In irreducible factors, the characteristic polynomial of $A$ is"
        yield (of_a,)
    else:
        yield (
            f"In irreducible factors, the characteristic polynomials, of degrees "
            f"{size} and {algebra.d}, are"
        )
        yield (
            of_a,
            f"{_restricted_polynomial(algebra)}(λ) = {factored(algebra.factor(algebra.P_Q))}",
        )
    minimal, rank = algebra.minimal_polynomial, f"The rank of $A$ is {algebra.rank}"
    if minimal is None or minimal == algebra.characteristic_polynomial:
        yield rank + (", and its minimal polynomial is $P_A$." if minimal else ".")
    else:
        yield f"{rank}, and its minimal polynomial is"
        yield (factored(algebra.factor(minimal)),)


def _by_theorem_1(algebra: Derivation) -> bool:
    return algebra.sync_set_invariant and algebra.block_row_sums is not None


def _restricted_polynomial(algebra: Derivation) -> str:
    return "P_{A_1}" if _by_theorem_1(algebra) else "P_Q"


def _shape(result: Analysis) -> Parts:
    q = result.model.space.base
    if result.cyclic_states is None:
        yield "The cycles were not computed."
        return
    cyclic = readable(result.cyclic_states or 0, q)
    verb = "lies on a cycle" if result.cyclic_states == 1 else "lie on cycles"
    text = f"Of the {counted(result.states, 'state', q)}, {cyclic} {verb}"
    if result.cyclic_states == result.states:
        text = f"All {cyclic} states lie on cycles"
    if result.cycles is None:
        yield typeset(f"{text}. The cycle lengths were not computed.")
    else:
        yield typeset(f"{text}: {wording.census_text(result.cycles, q)}.")
    if result.max_depth:
        yield f"All other states reach a cycle within {counted(result.max_depth, 'step')}."
    if result.period is not None and len(result.cycles or ()) != 1:
        yield typeset(f"The period of the whole map is {readable(result.period)}.")
    if result.attractors:
        yield attractor_table(result, 16, 36)


def _conclusion(result: Analysis) -> Parts:
    if not result.model.branching:
        yield from criterion(result)
    yield verdicts.verdict_sentence(result)
    if sentence := verdicts.agreement_sentence(result):
        yield typeset(sentence)
    yield from _witness(result)
    yield from _value(result)


def criterion(result: Analysis) -> Parts:
    algebra = result.algebra
    plain = algebra is not None and algebra.block_row_sums is not None
    if algebra is None or algebra.d is None:
        here = {True: "they do", False: "some do not", None: "that is undecided"}[
            result.synchronizes
        ]
        fate = "the agents come to agree" if result.model.agents else "every orbit ends in $S$"
        yield (f"By {LEMMA_2}, {fate} exactly when all cycles lie in $S$; here {here}.")
    else:
        first, name = _by_theorem_1(algebra), _restricted_polynomial(algebra)
        size = len(algebra.characteristic_polynomial) - 1
        shift = f"{factored((((1, 0), size - algebra.d),))} " * (size > algebra.d)
        theorem = THEOREM_1 if first else THEOREM_2
        yield (
            f"By {'' if plain else 'the argument of '}{theorem}, the agents come to agree exactly "
            f"when $P_A = λ^{{N-{'m' if first else 'd'}}} {name}$. Here $N = {size}$ and "
            f"$P_A {'=' if algebra.theorem2 else '≠'} {shift}{name}$."
        )
    if not result.synchronizes:
        return
    if plain and result.consensus:
        yield (
            "The minimal polynomial of $Q$ divides $λ^s (λ - 1)$ for some $s$, so they "
            "also come to rest."
        )
    elif plain:
        yield (
            "The minimal polynomial of $Q$ divides no $λ^s (λ - 1)$, so they need not come to rest."
        )
    else:
        yield f"They {'rest on every' if result.consensus else 'keep moving on some'} cycle."


def _witness(result: Analysis) -> Parts:
    if result.witness is None:
        return
    state, modes = result.witness.state, result.witness.modes
    where = ""
    if result.model.space.phased:
        where, state = f", at phase {decimal(state[0])},", state[1:]
    how = f"returns along the modes {numbered(modes)}" if modes else "lies on a cycle"
    yield f"As a witness, this state{where} is outside $S$ and {how}:"
    yield (f"x = {column(state)}",)


def _value(result: Analysis) -> Parts:
    value, model = result.consensus_value, result.model
    if value is None:
        return
    if value.average or wording.dies_out(value, model):
        subject = "In each cluster, the" if model.clusters else "The"
        yield f"{subject} common value is {wording.common_value_text(value, model)}."
        return
    terms: dict[str, str | Matrix] = {}
    if not value.trivial:
        terms["L x(0)"] = Matrix("L", value.weights, model.space.scalars)
    if any(value.constant) or value.trivial:
        terms["c"] = f"c = {column(value.constant)}"
    if value.leader is not None and model.agents != 1:
        yield f"All follow agent {value.leader + 1}."
    subject = "The clusters' values, stacked, are" if model.clusters else "The common value is"
    history = " $x(0)$ is the whole history and" * bool(
        model.space.history > 1 and not value.trivial
    )
    yield f"{subject} ${' + '.join(terms)}$, where{history}"
    yield tuple(terms.values())
