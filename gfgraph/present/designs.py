"""A design as text, as JSON and as LaTeX."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from gfgraph.build.designs import Design
from gfgraph.core.errors import NoDesignError
from gfgraph.core.numbers.integers import format_value
from gfgraph.present import verdicts, wording
from gfgraph.present.formulas import Matrix, Part, Table, order_formula, typeset
from gfgraph.present.notes import notes_json, warning_lines
from gfgraph.present.result_json import SCHEMA
from gfgraph.present.result_latex import latex_fragment

_NAMED_AGENTS = 12
_LISTED_AGENTS = 30


def design_lines(design: Design) -> Iterator[str]:
    """Yield the lines that `gfgraph design` prints: verdict, warnings, gain, weights and leader.

    Agents count from 1, and a long matrix is given by its size alone. The topology's nodes, up to
    12, are named unless they are 1, 2, … in order. The last line says how the design was checked.
    """
    verdict, *findings = _result_sentences(design)
    yield verdict
    yield from warning_lines(design.network.notes)
    yield from findings
    if design.gain is not None:
        law = "u = K x" if design.inputs is None else "u_i = K Σ_j a_ij (x_j - x_i)"
        yield f"Gain K = {wording.matrix_text(design.gain)}, in {law}"
    if design.weights is not None:
        name = "A" if _is_average(design) else "Weights a_ij"
        yield f"{name} = {wording.matrix_text(design.weights)}"
    if design.leader is not None:
        yield f"All follow agent {design.leader + 1}."
    if (nodes := design.nodes or ()) != tuple(range(1, len(nodes) + 1)):
        names = wording.join_limited(
            (format_value(node, 30) for node in nodes), len(nodes), _NAMED_AGENTS
        )
        yield f"Agents 1 to {len(nodes)} are the nodes {names}."
    yield _verification_sentence(design)


def _verification_sentence(design: Design) -> str:
    """Return the sentence that says how the designed network was shown to synchronize.

    That was by both enumeration and algebra, by algebra and stepping a few orbits, or by algebra
    alone.
    """
    if design.analysis.method == "both":
        return "Verified by enumeration and algebra."
    if any(check.name == "synchronization_time" for check in design.analysis.checks):
        return "Verified by algebra, and checked by stepping a few orbits."
    return "Found by algebra alone, and not cross-checked."


def _result_sentences(design: Design) -> Iterator[str]:
    """Yield plain sentences on the designed network, which must synchronize.

    In order, they give its verdict, the time from which its agents agree, and where they end up. A
    fourth follows if it is proved that no design is faster.
    """
    analysis = design.analysis
    yield verdicts.verdict_sentence(analysis)
    yield f"{verdicts.agreement_sentence(analysis)}"
    if _is_average(design):
        yield "They come to rest at the average of their starts."
    elif design.alive:
        yield (
            "Their agreement is nontrivial: the states on cycles form a space of "
            f"dimension {analysis.cyclic_dimension}."
        )
    else:
        yield "Every state goes to 0, as it does under every gain that synchronizes the agents."
    if design.fastest and design.alive:
        yield "No design is faster, except one that sends every state to 0."
    elif design.fastest:
        yield "No design is faster."


def _is_average(design: Design) -> bool:
    """Return whether the design is one of weights that reach the average of the starts."""
    return design.weights is not None and design.gain is None


def design_json(design: Design) -> dict[str, Any]:
    """Return the object that `gfgraph design --json` prints when a design exists.

    It holds the fields of `design`, and the verdicts of its analysis. `gain`, `weights`, `leader`
    (counted from 1) and `nodes` are None where the design has none. `fastest` is True if it is
    proved that no design is faster, apart from one that sends every state to 0, and else None.
    """
    found = ("synchronizes", "consensus", "synchronization_time", "cyclic_dimension", "method")
    return {
        "schema": SCHEMA,
        "exists": True,
        "gain": design.gain,
        "weights": design.weights,
        "leader": None if design.leader is None else design.leader + 1,
        "nodes": design.nodes,
        "alive": design.alive,
        "fastest": design.fastest or None,
        **{name: getattr(design.analysis, name) for name in found},
        "notes": notes_json(design.network.notes),
    }


def refusal_json(error: NoDesignError) -> dict[str, Any]:
    """Return the object that `gfgraph design --json` prints when no design exists.

    The keys are `schema`, `exists` (False), `reason` (the error's message) and `groups`, which is
    `error.groups` with its agents counted from 1, or None if that is None.
    """
    groups = error.groups and [[agent + 1 for agent in group] for group in error.groups]
    return {"schema": SCHEMA, "exists": False, "reason": str(error), "groups": groups}


def design_latex(design: Design) -> str:
    """Return LaTeX paragraphs with the control law, its matrices and the closed loop's verdict.

    They need amsmath and amssymb. A matrix too large for a line is given by its size. A table of
    the agents' names follows if they have names and are at most 30.
    """
    model = design.analysis.model
    field, names = model.space.scalars, model.agent_names or ()
    closed, m = model.describe().matrices["A"], model.agent_dimension
    given: dict[str, Any] = {"A_0": None, "F": None, "B": design.inputs, "K": design.gain}
    if design.plant is not None:
        given["A_0" if design.weights is None else "F"] = design.plant.matrix
        given["B"] = design.plant.inputs
    if design.leader is not None:  # who follows F alone
        own = slice(design.leader * m, (design.leader + 1) * m)
        given["F"] = closed[own, own]
    given["(a_{ij})"] = None if _is_average(design) else design.weights
    display: list[str | Matrix] = [*filter(None, [order_formula(field)])]
    display += [Matrix(name, rows, field) for name, rows in given.items() if rows is not None]
    parts: list[Part] = [
        f"Consider {typeset(wording.network_text(model))}. {_control_law_prose(design)}"
    ]
    if display:
        parts.append(tuple(display))
    parts += ["The closed loop is $x(t+1) = A x(t)$, with", (Matrix("A", closed, field, m),)]
    parts.append(typeset(" ".join(_result_sentences(design))))
    if 0 < len(names) <= _LISTED_AGENTS:
        rows = tuple((str(number), name) for number, name in enumerate(names, 1))
        parts.append(Table("", ("Agent", "Name"), rows))
    heading = "A design from gfgraph. It needs \\usepackage{amsmath,amssymb}."
    return latex_fragment([heading, _verification_sentence(design)], design.network.notes, parts)


def _control_law_prose(design: Design) -> str:
    """Return text, with formulas between dollar signs, that states the design's control law.

    The last sentence ends in "where" or "and", so the caller must display the matrices next. It is
    complete only for a design whose weights make the agents reach the average of their starts.
    """
    if _is_average(design):
        return (
            "Each takes $x_i(t+1) = ∑_j a_{ij} x_j(t)$, over itself and the agents that it hears."
        )
    if design.leader is None and design.weights is None:
        return "The plant $x(t+1) = A_0 x(t) + B u(t)$ is given the feedback $u = K x$, where"
    if design.leader is not None and design.inputs is None:
        return (
            f"Agent {design.leader + 1} leads with $x(t+1) = F x(t)$, and every other agent $i$ "
            "takes $x_i(t+1) = F x_j(t)$ from its parent $j$ in a breadth-first tree, where"
        )
    roles = "where" if design.leader is None else f"in which agent {design.leader + 1} leads and"
    return (
        "Each follows $x_i(t+1) = F x_i(t) + B u_i(t)$ under the protocol "
        f"$u_i = K ∑_j a_{{ij}} (x_j - x_i)$, {roles}"
    )
