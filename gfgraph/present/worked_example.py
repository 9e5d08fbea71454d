"""The argument for one network, step by step, for LaTeX and HTML alike."""

from __future__ import annotations

from collections.abc import Iterator

from gfgraph.analysis import Analysis
from gfgraph.analysis.derivation import Derivation
from gfgraph.core.numbers.field import Field
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
from gfgraph.core.numbers.polynomials import Polynomial
from gfgraph.models import Model
from gfgraph.present import verdicts, wording
from gfgraph.present.attractors import attractor_table
from gfgraph.present.control import control_steps
from gfgraph.present.formulas import (
    Display,
    Matrix,
    Part,
    Step,
    Table,
    column_formula,
    factored_formula,
    order_formula,
    typeset,
)
from gfgraph.present.switching_proofs import switching_steps

Parts = Iterator[Part]

LEMMA_2 = "Lemma 2 (Lemma 3.1 in print)"
THEOREM_1 = "Theorem 1 (Theorem 3.1 in print)"
THEOREM_2 = "Theorem 2 (Theorem 3.2 in print)"
PREPRINT = "arXiv:2405.07558"
SOURCE = f"{wording.AUTHORS}, {PREPRINT}"

_MOST_MATRICES = 12


def worked_example(result: Analysis, *, list_attractors: bool = True) -> list[Step]:
    """Return the steps that state the system, derive its verdict and draw the conclusion.

    Each `Step` has a title, and text, formulas and tables that can be written as LaTeX or HTML.
    Which steps there are depends on the system, and on whether the algebra ran. If
    `list_attractors` is false, the table of cycles is left out. Quantities that are not yet known
    are computed.
    """
    algebra, model = result.algebra, result.model
    steps = {f"The {model.noun}": _system_statement(model)}
    if algebra is not None and not model.has_agents:
        steps["The polynomials"] = _polynomials_step(algebra, model)
    elif algebra is not None:
        if algebra.block_row_sums is None:
            steps["The states that stay in $S$"] = _staying_set_step(model, algebra)
        else:
            steps["The block row sums"] = _row_sums_step(model, algebra)
            steps["The states that stay in $S$"] = _restriction_step(model, algebra)
        steps["The characteristic polynomials"] = _polynomials_step(algebra, model)
    if model.branching:
        steps |= switching_steps(result)
    else:
        steps["The transition graph"] = _graph_step(result, list_attractors)
    if model.space.has_sync_set:
        steps["The conclusion"] = _conclusion_step(result)
    steps |= control_steps(result)
    return [Step(title, tuple(parts)) for title, parts in steps.items()]


def _system_statement(model: Model) -> Parts:
    """Yield the text and formulas that state a system: its field or ring, and its rule for x(t+1).

    At most the first 12 matrices and 12 integer tables are shown. If there are agents, the last
    sentence defines S as the set of states in which they agree. Formulas in the text stand between
    dollar signs.
    """
    field, stated = model.space.scalars, model.describe()
    yield f"Consider {typeset(wording.network_text(model))}."
    if order := order_formula(field):
        yield f"The size of the {'field' if isinstance(field, Field) else 'ring'} is"
        yield (order,)
    if field is not None and field.modulus is not None:
        yield (
            f"The field is not the integers mod {'$q$' if order else format_integer(field.order)}: "
            f"an entry, written in base {format_integer(field.characteristic)}, lists the "
            f"coefficients of a polynomial modulo ${factored_formula(((field.modulus, 1),), 'z')}$."
        )
    named = list(stated.matrices.items())[:_MOST_MATRICES]
    shown: Display = (
        *(Matrix(name, matrix, field, model.agent_dimension) for name, matrix in named),
        *(Matrix(name, table, None) for name, table in [*stated.tables.items()][:_MOST_MATRICES]),
        *(Matrix(name, rows, None) for name, rows in stated.probabilities.items()),
        *(f"{name} = {column_formula(vector)}" for name, vector in stated.vectors.items()),
    )
    yield f"The {model.noun} is {stated.law}{', with' if shown else '.'}"
    if shown:
        yield shown
    if stated.rules:
        yield Table("Its rules are", (), tuple((rule,) for rule in stated.rules))
    if len(stated.matrices) > _MOST_MATRICES:
        yield f"These are the first {_MOST_MATRICES} modes."
    if delay := model.space.history - 1:
        history = f"(x(t), …, x(t - {delay}))" if delay > 1 else "(x(t), x(t - 1))"
        yield (
            f"A state is the history ${history}$, and from here on $A$ is the matrix that steps it."
        )
    if model.space.phased:
        yield "A state is a phase together with a vector, and $t = 0$ is at phase 0."
    if model.has_agents:
        who = "the agents of each cluster" if model.clusters else "all agents"
        when = " at time $t$" if delay else ""
        how = ", once each has subtracted its $θ_i$" if model.has_formation else ""
        yield f"Let $S$ be the set of states in which {who} agree{when}{how}."


def _row_sums_step(model: Model, algebra: Derivation) -> Parts:
    """Yield a sentence, and then a tuple of matrices, that compare the block row sums of a network.

    The sum of agent i is A_i = Σ_j A_ij, where the block A_ij is the weight that it gives to agent
    j. All are equal exactly when synchronized states stay synchronized. `algebra.block_row_sums`
    must not be None. Equal sums are shown once. Of more than 12 that are not all equal, only the
    first is shown, and the first that differs from it.
    """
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


def _restriction_step(model: Model, algebra: Derivation) -> Parts:
    """Yield the text and matrices that define the subspace W_1, its dimension d and the matrix Q.

    W_1 holds each value α such that agents who all start at α agree for ever, and Q is the matrix
    by which that common value steps. `algebra.block_row_sums` must not be None. The basis of W_1,
    and Q, are displayed only if W_1 is neither {0} nor the whole space of one agent.
    """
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


def _staying_set_step(model: Model, algebra: Derivation) -> Parts:
    """Yield one text that defines W, the states that stay synchronized for ever, and the map on it.

    The text gives the dimension of W, and defines Q as the system's matrix restricted to W, with
    formulas between dollar signs. If W is empty, it says only that. It serves networks whose
    `algebra.block_row_sums` is None, such as those with clusters or an offset.
    """
    if algebra.d is None:
        yield "Every trajectory leaves $S$ at some time."
        return
    space = "a subspace" if model.is_linear_about_zero else "an affine subspace"
    part = "" if model.is_linear_about_zero else " the directions of"
    yield (
        f"The states whose whole trajectory lies in $S$ form {space} $W$ of dimension "
        f"$d = {algebra.d}$. Let $Q$ be the restriction of $A$ to{part} $W$."
    )


def _polynomials_step(algebra: Derivation, model: Model) -> Parts:
    """Yield the text and formulas with a matrix's factored characteristic polynomial and its rank.

    The matrix is that of the system. If there are agents and some state stays synchronized for
    ever, the characteristic polynomial on those states is given too. The minimal polynomial comes
    last, if it was computed.
    """

    def factored(polynomial: Polynomial) -> str:
        characteristic = algebra._route.gf.field.characteristic
        return factored_formula(algebra.factor(polynomial), "λ", characteristic)

    size = len(algebra.characteristic_polynomial) - 1
    of_a = f"P_A(λ) = {factored(algebra.characteristic_polynomial)}"
    if not model.has_agents or algebra.P_Q is None:
        yield "In irreducible factors, the characteristic polynomial of $A$ is"
        yield (of_a,)
    else:
        yield (
            f"In irreducible factors, the characteristic polynomials, of degrees "
            f"{size} and {algebra.d}, are"
        )
        name = _restricted_polynomial_name(algebra)
        yield of_a, f"{name}(λ) = {factored(algebra.P_Q)}"
    minimal, rank = algebra.minimal_polynomial, f"The rank of $A$ is {algebra.rank}"
    if minimal is None or minimal == algebra.characteristic_polynomial:
        yield rank + (", and its minimal polynomial is $P_A$." if minimal else ".")
    else:
        yield f"{rank}, and its minimal polynomial is"
        yield (factored(minimal),)


def _by_theorem_1(algebra: Derivation) -> bool:
    """Return whether Theorem 1 applies, as the block row sums are equal, and not Theorem 2."""
    return algebra.sync_set_invariant and algebra.block_row_sums is not None


def _restricted_polynomial_name(algebra: Derivation) -> str:
    return "P_{A_1}" if _by_theorem_1(algebra) else "P_Q"


def _graph_step(result: Analysis, list_attractors: bool) -> Parts:
    """Yield sentences on the transition graph's cycles, greatest depth and period.

    If `list_attractors` is true and `result` lists any, a `Table` follows, with at most 16 states
    of each cycle. If the cyclic states were not counted, one sentence says so. Formulas stand
    between dollar signs. The system must not switch arbitrarily or at random.
    """
    q = result.model.space.base
    if result.cyclic_states is None:
        yield "The cycles were not computed."
        return
    cyclic = format_integer(result.cyclic_states or 0, q)
    verb = "lies on a cycle" if result.cyclic_states == 1 else "lie on cycles"
    text = f"Of the {pluralize(result.states, 'state', q)}, {cyclic} {verb}"
    if result.cyclic_states == result.states:
        text = f"All {cyclic} states lie on cycles"
    if result.cycles is None:
        yield typeset(f"{text}. The cycle lengths were not computed.")
    else:
        yield typeset(f"{text}: {wording.cycle_counts_text(result.cycles, q)}.")
    if result.max_depth:
        yield f"All other states reach a cycle within {pluralize(result.max_depth, 'step')}."
    if result.period is not None and len(result.cycles or ()) != 1:
        yield typeset(f"The period of the whole map is {format_integer(result.period)}.")
    if list_attractors and result.attractors:
        yield attractor_table(result, 16, 36)


def _conclusion_step(result: Analysis) -> Parts:
    """Yield the text and formulas that conclude a worked example with the verdict.

    The system must have a set of synchronized states. The criterion comes before the verdict. After
    it come, where they apply, the time of agreement, an unsynchronized state on a cycle, and the
    value of a consensus. Under arbitrary or random switching, the criterion and that state are left
    out, since earlier steps give them.
    """
    if not result.model.branching:
        yield from criterion_sentences(result)
    yield verdicts.verdict_sentence(result)
    if sentence := verdicts.agreement_sentence(result):
        yield typeset(sentence)
    yield from _witness_parts(result)
    yield from _common_value_parts(result)


def criterion_sentences(result: Analysis) -> Parts:
    """Yield a string that states the criterion for synchronization, and applies it to the system.

    It is Theorem 1 or 2 of Zou, Li and Zhu, on characteristic polynomials, if the algebra found
    states that stay synchronized. Otherwise it is their Lemma 2: every cycle must consist of
    synchronized states. If the system synchronizes, a second string says whether it comes to rest.
    Formulas stand between dollar signs.

    The system must have a set of synchronized states, and not switch arbitrarily or at random.
    """
    algebra = result.algebra
    plain = algebra is not None and algebra.block_row_sums is not None
    if algebra is None or algebra.d is None:
        answers = {True: "they do", False: "some do not", None: "that is undecided"}
        here = answers[result.synchronizes]
        fate = "the agents come to agree" if result.model.has_agents else "every orbit ends in $S$"
        yield (f"By {LEMMA_2}, {fate} exactly when all cycles lie in $S$; here {here}.")
    else:
        first, name = _by_theorem_1(algebra), _restricted_polynomial_name(algebra)
        size = len(algebra.characteristic_polynomial) - 1
        shift = f"{factored_formula((((1, 0), size - algebra.d),))} " if size > algebra.d else ""
        theorem = THEOREM_1 if first else THEOREM_2
        yield (
            f"By {'' if plain else 'the argument of '}{theorem}, the agents come to agree exactly "
            f"when $P_A = λ^{{N-{'m' if first else 'd'}}} {name}$. Here $A$ has $N = {size}$ "
            f"rows, and $P_A {'=' if algebra.theorem2 else '≠'} {shift}{name}$."
        )
    if not result.synchronizes:
        return
    if result.consensus is None:
        yield "Whether they also come to rest is undecided."
    elif plain and result.consensus:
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


def _witness_parts(result: Analysis) -> Parts:
    """Yield a sentence and a displayed formula that give an unsynchronized state on a cycle.

    Nothing is yielded if `result.witness` is None, or under arbitrary or random switching, where
    the proof of the verdict shows the whole cycle.
    """
    if result.witness is None or result.model.branching:  # the verdicts' step shows its cycle
        return
    state, where = result.witness.state, ""
    if result.model.space.phased:
        where, state = f", at phase {decimal_digits(state[0])},", state[1:]
    how = wording.witness_cycle_text(result.witness)
    yield f"As a witness, this state{where} is outside $S$ and {how}:"
    yield (f"x = {column_formula(state)}",)


def _common_value_parts(result: Analysis) -> Parts:
    """Yield the text and formulas for the value at which the agents come to rest.

    Nothing is yielded if `result.consensus_value` is None. The value is shown as L x(0) + c, with
    the matrix L and the vector c, and without a term that is zero. An agent whom all follow is
    named, counted from 1. If the value is the average of the starts, or every state goes to 0, one
    sentence says so instead.
    """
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
        terms["c"] = f"c = {column_formula(value.constant)}"
    if value.leader is not None and model.agents != 1:
        yield f"All follow agent {value.leader + 1}."
    subject = "The clusters' values, stacked, are" if model.clusters else "The common value is"
    uses_history = model.space.history > 1 and not value.trivial
    history = " $x(0)$ is the whole history and" if uses_history else ""
    yield f"{subject} ${' + '.join(terms)}$, where{history}"
    yield tuple(terms.values())
