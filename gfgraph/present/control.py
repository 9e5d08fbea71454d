"""The starts that synchronize, and what inputs reach and outputs tell, in every kind of output."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.analysis.control import AffineSet, control_obstacle, is_set_printed
from gfgraph.core.control import Basis, Observability, Reachability
from gfgraph.core.numbers.integers import format_integer, pluralize
from gfgraph.core.values.numbering import format_from_one
from gfgraph.models import Model
from gfgraph.present import wording
from gfgraph.present.attractors import coordinate_names
from gfgraph.present.formulas import Matrix, Part, column_formula, typeset
from gfgraph.present.values import value_json

_MOST_EQUATIONS = 6
_MOST_VECTORS = 4
_MOST_COORDINATES = 24


def starts_text(result: Analysis) -> str | None:
    """Return a phrase on which initial states synchronize, for a system in which not all do.

    It is like "9 of the 27 starts synchronize, namely ...", with the set only if that is cheap to
    find, or it says why they were not counted. It is None unless `result.synchronizes` is False and
    `synchronizing_starts` applies to the system.
    """
    if not result.applies("synchronizing_starts") or result.synchronizes is not False:
        return None
    if reason := result.why_not("synchronizing_starts"):
        return f"those that synchronize were not counted: {reason}"
    count, found = _starts_count(result), _listed_set(result)
    return f"{count}, namely {_set_phrases(result.model, found)[0]}" if found else count


def control_rows(result: Analysis) -> Iterator[tuple[str, str]]:
    """Yield the rows (label, phrase) of the text report on controllability and observability.

    The label "Inputs" comes only if the system has an input matrix B, and then "Outputs" only if it
    has an output matrix C. A row with the label "" continues the one before it. Where they cannot
    be studied, the phrase gives the reason.
    """
    model = result.model
    for label, matrix, first, basis, phrases in (
        ("Inputs", model.inputs, "controllable", result.reachable_basis, _input_phrases),
        ("Outputs", model.outputs, "observable", result.unobservable_basis, _output_phrases),
    ):
        if matrix is None:
            continue
        if basis is None:
            yield label, f"not studied: {control_obstacle(model) or result.why_not(first)}"
            continue
        verdict, *others = phrases(result)
        if not getattr(result, first):
            which, *also = _set_phrases(model, AffineSet((0,) * model.space.dimension, basis))
            verdict += f", namely {which}"
            others[:0] = [f"these are {phrase}" for phrase in also]
        yield label, verdict
        yield from (("", phrase) for phrase in others)


def control_steps(result: Analysis) -> dict[str, Iterator[Part]]:
    """Return the steps of a worked example on synchronizing initial states, inputs and outputs.

    Each key is a title, and its value is a one-shot iterator of the step's prose and formulas. The
    first step is there only if the system does not synchronize and the initial states that do were
    counted. The second needs an input matrix B, and the third an output matrix C. So the result may
    be empty.
    """
    steps = {}
    if result.synchronizes is False and result.synchronizing_starts is not None:
        steps["The starts that synchronize"] = _starts_step(result)
    if result.model.inputs is not None:
        steps["The inputs"] = _inputs_step(result)
    if result.model.outputs is not None:
        steps["The outputs"] = _outputs_step(result)
    return steps


def control_json(result: Analysis) -> tuple[dict[str, Any], dict[str, str]]:
    """Return (values, reasons) for what `analyze --json` says on control and initial states.

    Both are by JSON key, and `reasons` says why a value was not computed. The keys are the fields
    of `Reachability` if there is an input matrix, and of `Observability` if there is an output
    matrix. A system of agents that was solved by algebra also gets `synchronizing_set`: the
    `origin` and `basis` of the initial states that synchronize, or None if all or none do, or they
    are unknown or too many to print.
    """
    model, document, reasons = result.model, {}, {}
    names: list[str] = []
    if model.inputs is not None:
        names += Reachability._fields
    if model.outputs is not None:
        names += Observability._fields
    for name in names:
        document[name] = value_json(name, getattr(result, name))
        if reason := control_obstacle(model) or result.why_not(name):
            reasons[name] = reason
    if result.algebra is not None and model.has_agents:
        found = _listed_set(result)
        document["synchronizing_set"] = found and {
            "origin": list(found.origin),
            "basis": [*map(list, found.basis)],
        }
        if found is None and result.synchronizes is False and result.synchronizing_starts:
            reasons["synchronizing_set"] = "it is too large to print; read it in Python"
    return document, reasons


def _listed_set(result: Analysis) -> AffineSet | None:
    """Return the affine set of the initial states that synchronize, if it is to be printed.

    It is None if its basis would be too large, if the system was not solved by algebra, if these
    states were not counted, or if all or none synchronize.
    """
    if result.algebra is None or result.synchronizes or not (count := result.synchronizing_starts):
        return None
    return result.synchronizing_set if is_set_printed(result.model, count) else None


def _share(count: int | None, result: Analysis, noun: str) -> str:
    """Return a phrase such as `9 of the 27 states`."""
    q = result.model.space.base
    return f"{format_integer(count or 0, q)} of the {pluralize(result.states, noun, q)}"


def _starts_count(result: Analysis) -> str:
    """Return a phrase such as `9 of the 27 starts synchronize`, or `no start synchronizes`.

    A start is an initial state. `result.synchronizing_starts` must have been computed.
    """
    count = result.synchronizing_starts
    if not count:
        return "no start synchronizes"
    return f"{_share(count, result, 'start')} synchronize{'s' if count == 1 else ''}"


def _input_phrases(result: Analysis) -> Iterator[str]:
    """Yield a phrase on whether the system is controllable, and one on its controllability index.

    They are plain text, and `result.controllable` must not be None. An index of 0 is left out.
    """
    if result.controllable:
        yield "controllable: the inputs can steer any state to any other"
    else:
        reached = _share(result.reachable_states, result, "state")
        yield f"not controllable: from 0 the inputs reach {reached}"
    if index := result.controllability_index:
        steps = pluralize(index, "step")
        yield f"from 0 the inputs need at most {steps} (the controllability index)"


def _output_phrases(result: Analysis) -> Iterator[str]:
    """Yield plain phrases for the verdict on the outputs, and then for the observability index.

    Observability must have been computed. An index of 0 is left out. If the system is not
    observable, a last phrase lists the agents, from 1, whose start can be recovered and those whose
    start cannot, if that is known.
    """
    if result.observable:
        yield "observable: the outputs determine the start"
    else:
        hidden = _share(result.unobservable_states, result, "start")
        yield f"not observable: the outputs stay 0 from {hidden}"
    if index := result.observability_index:
        yield f"nothing new is learnt after {pluralize(index, 'output')} (the observability index)"
    known = result.observable_agents
    if known is not None and not result.observable:
        private = sorted(set(range(result.model.agents or 0)) - set(known))
        yield (
            f"agents whose start can be recovered: {format_from_one(known) or 'none'}; "
            f"whose start stays private: {format_from_one(private)}"
        )


def _set_phrases(model: Model, found: AffineSet) -> list[str]:
    """Return one or two plain phrases that describe the affine set of states `found`.

    Its basis must be in reduced row echelon form, and its origin 0 at the pivots. One phrase gives
    its equations, if there are at most 6 and they are short. The next gives its basis, if that has
    at most 4 vectors of at most 24 entries. Either may be missing; if both are, the one phrase
    gives the dimension. A set of one state is written as that state.
    """
    m, size = model.agent_dimension, model.space.dimension
    origin = wording.vector_text(found.origin, m)
    if not found.basis:
        return [origin if any(found.origin) else "0"]
    phrases = []
    if size - len(found.basis) <= _MOST_EQUATIONS:
        equations = wording.escape_controls(", ".join(_equations(model, found)))
        if len(equations) <= 2 * wording.WIDTH and "$" not in equations:  # which starts a formula
            phrases.append(f"those with {equations}")
    if len(found.basis) <= _MOST_VECTORS and size <= _MOST_COORDINATES:
        span = "the span of " + ", ".join(wording.vector_text(v, m) for v in found.basis)
        phrases.append(f"{origin} plus {span}" if any(found.origin) else span)
    space = "an affine subspace" if any(found.origin) else "a subspace"
    return phrases or [f"{space} of dimension {len(found.basis):,}, whose basis --json gives"]


def _equations(model: Model, found: AffineSet) -> Iterator[str]:
    """Yield equations such as `x3 = 2 x1 + 1` that define the affine set of states `found`.

    The vectors of its basis must be the rows of a reduced row echelon form, and its origin 0 at the
    pivots. The pivots are the free coordinates, and each other coordinate gets one equation, in
    order. Coefficients are written as integers, and the model's names are not escaped.
    """
    names = coordinate_names(model)
    free = [vector.index(1) for vector in found.basis]
    for place in sorted(set(range(len(names))) - set(free)):
        terms = [
            names[own] if vector[place] == 1 else f"{vector[place]} {names[own]}"
            for own, vector in zip(free, found.basis, strict=True)
            if vector[place]
        ]
        if found.origin[place] or not terms:
            terms.append(str(found.origin[place]))
        yield f"{names[place]} = {' + '.join(terms)}"


def _sentence(phrase: str) -> str:
    return typeset(f"{phrase[0].upper()}{phrase[1:]}.")


def _columns(name: str, basis: Basis, model: Model) -> Matrix:
    return Matrix(name, list(zip(*basis, strict=True)), model.space.scalars)


def _starts_step(result: Analysis) -> Iterator[Part]:
    """Yield the parts of a worked example's step on the initial states that synchronize.

    A part is a string of prose or a tuple of displayed formulas. They give the number of these
    states, which must have been computed, and then their origin and basis, if the algebra found
    them and they are small enough to print.
    """
    model, found = result.model, _listed_set(result)
    count = _starts_count(result)
    yield _sentence(f"exactly {count}" if result.synchronizing_starts else count)
    if found is None:
        return
    origin = (f"x_0 = {column_formula(found.origin)}",) if any(found.origin) else ()
    if found.basis:
        yield f"They are {'$x_0$ plus ' if origin else ''}the span of the columns of $Z$:"
        yield *origin, _columns("Z", found.basis, model)
    elif origin:
        yield from ("It is $x_0$, where", origin)
    else:
        yield "It is $0$."


def _inputs_step(result: Analysis) -> Iterator[Part]:
    """Yield the parts of a worked example's step that applies Kalman's test of controllability.

    A part is a string of prose or a tuple of displayed formulas. They give the input matrix B, the
    rank and the verdict, and then a basis of the reachable states, unless these are all states or 0
    alone. If they were not computed, there is only a sentence on when inputs are studied.
    """
    model, basis = result.model, result.reachable_basis
    if basis is None or model.inputs is None:
        yield "The inputs are studied only for $x(t+1) = A x(t) + B u(t)$ over a field."
        return
    yield "With inputs, $x(t+1) = A x(t) + B u(t)$, where"
    yield (Matrix("B", model.inputs, model.space.scalars),)
    size = model.space.dimension
    yield f"The matrix $[B, A B, …, A^{{N-1}} B]$ has rank {len(basis)}, and $N = {size}$."
    verdict, *others = _input_phrases(result)
    yield from map(_sentence, [f"so the system is {verdict}", *others])
    if basis and not result.controllable:
        yield "The reachable states are the span of the columns of"
        yield (_columns("R", basis, model),)


def _outputs_step(result: Analysis) -> Iterator[Part]:
    """Yield the parts of a worked example's step that applies Kalman's test of observability.

    A part is a string of prose or a tuple of displayed formulas. They give the output matrix C, the
    dimension of the unobservable states and the verdict, and then a basis of these, unless they are
    0 alone. If they were not computed, there is only a sentence on when outputs are studied.
    """
    model, basis = result.model, result.unobservable_basis
    if basis is None or model.outputs is None:
        yield "The outputs are studied only for $x(t+1) = A x(t)$ over a field."
        return
    yield "The outputs are $y(t) = C x(t)$, where"
    yield (Matrix("C", model.outputs, model.space.scalars),)
    yield f"The common kernel of $C, C A, …, C A^{{N-1}}$ has dimension {len(basis)}."
    verdict, *others = _output_phrases(result)
    yield from map(_sentence, [f"so the system is {verdict}", *others])
    if basis:
        yield "The unobservable states are the span of the columns of"
        yield (_columns("U", basis, model),)
