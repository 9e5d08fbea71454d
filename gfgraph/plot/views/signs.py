"""Decide whether each input of a Boolean rule activates it, inhibits it, or does both.

An input activates if, in some row of the rule's truth table, turning it on turns the rule on. It
inhibits if in some row that turns the rule off. A SAT solver seeks these rows, so that a rule may
have many inputs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Literal

from gfgraph.core.budget import Budget
from gfgraph.models import Model
from gfgraph.models.law_data import SuccessorTable, WeightedSum
from gfgraph.notation.rules.program import Program, operands

Sign = Literal["+", "−", "±"]

_SIGNS: dict[tuple[bool, ...], Sign] = {(True, False): "+", (False, True): "−", (True, True): "±"}
_GATES = {"plus": (0, 1, 1, 0), "times": (0, 0, 0, 1), "min": (0, 0, 0, 1), "max": (0, 1, 1, 1)}
"""The results for 00, 01, 10 and 11. Over GF(2), "negative" and "power" change nothing."""
_CONFLICTS_AT_A_TIME = 1_000
_FREE_SEARCHES = 300


def link_signs(model: Model, seconds: float) -> dict[tuple[int, int], Sign] | None:
    """Return the sign of each link (i, j), by which the rule of i depends on j, counted from 0.

    An input that never changes the rule's value is left out. Returns None unless the system is one
    Boolean map without agents, and raises `NotComputed` if `seconds` do not suffice. A sign is "+"
    (activates), "−" (inhibits) or "±" (does both). A map with delays, or given by a table of
    successors, gives None too.
    """
    is_boolean = model.space.base == 2 and model.space.history == 1 and model.is_time_invariant
    law = model.law() if is_boolean and not model.has_agents else None
    if law is None or isinstance(rules := law.maps[0], SuccessorTable):
        return None
    if not isinstance(rules, Program):
        return _linear_signs(rules)
    budget, written = Budget(seconds, _FREE_SEARCHES), _written_signs(rules)
    return {
        (rule, variable): sign
        for rule, output in enumerate(rules.outputs)
        for variable, sign in _rule_signs(rules, output, written[output], budget)
    }


def _linear_signs(rules: Sequence[WeightedSum]) -> dict[tuple[int, int], Sign]:
    """Return the sign of each link (i, j) of a Boolean network whose rules are sums mod 2.

    The key says that rule i reads variable j, both from 0. A rule's only input gets "+" (it
    activates), or "−" (it inhibits) if the rule adds 1. Each of several inputs gets "±" (both).
    """
    return {
        (i, j): "±" if len(rule.entries) > 1 else "−" if rule.constant else "+"
        for i, rule in enumerate(rules)
        for j in rule.entries
    }


def _written_signs(program: Program) -> list[tuple[int, int]]:
    """Return bit masks (may activate, may inhibit) for each value of a program over GF(2).

    The list has the variables and then the results of the operations, and bit k stands for variable
    k. A variable activates a value if turning it on can turn the value on, and inhibits it if that
    can turn it off. The masks come from the form of the rule, so they may allow an effect that
    never occurs, but they miss none. They spare a SAT solver long proofs, such as that no input
    inhibits a majority.
    """
    masks = [(1 << variable, 0) for variable in range(len(program.names))]
    ones = set()
    for operation in program.operations:
        read, up, down = operands(operation), 0, 0
        for value in read:
            up, down = up | masks[value][0], down | masks[value][1]
        if operation == ("constant", 1, 0):
            ones.add(len(masks))
        elif operation[0] == "plus":
            up, down = (down, up) if ones.intersection(read) else (up | down, up | down)
        masks.append((up, down))
    return masks


def _rule_signs(
    program: Program, output: int, written: tuple[int, int], budget: Budget
) -> Iterator[tuple[int, Sign]]:
    """Yield (variable from 0, sign) for each variable that can change the value numbered `output`.

    The program is over GF(2), and its values are numbered from 0: the variables, and then the
    results of the operations. The sign is "+" if turning the variable on can only turn the value
    on, "−" if only off, and "±" if either. `written` holds two bit masks, of the variables that may
    activate the value and that may inhibit it; no other effect is sought. The SAT searches are
    charged to `budget`, which raises `NotComputed` when it is spent.
    """
    from pysat.solvers import Minisat22

    # The rule is evaluated on two rows, in which value v has the literals on[v] and on[v] + 1.
    # The rule is on in the first and off in the second. Literal on[v] + 2 makes v equal in both.
    on = {value: 3 * place + 1 for place, value in enumerate(program.needed([output]))}
    inputs = [value for value in on if value < len(program.names)]
    with Minisat22(bootstrap_with=[[on[output]], [-on[output] - 1]]) as solver:
        for value, k in on.items():
            if value < len(program.names):
                solver.append_formula([[-k - 2, -k, k + 1], [-k - 2, k, -k - 1]])
            else:
                solver.append_formula(list(_gate_clauses(program, value, on)))

        def is_possible(assumptions: list[int]) -> bool:
            answer = None
            while answer is None:
                budget.charge("the signs were not found")
                solver.conf_budget(_CONFLICTS_AT_A_TIME)
                answer = solver.solve_limited(assumptions)
            return bool(answer)

        for variable in inputs:
            k, same = on[variable], [on[other] + 2 for other in inputs if other != variable]
            effects = tuple(
                bool(mask >> variable & 1) and is_possible([*change, *same])
                for mask, change in zip(written, ([k, -k - 1], [-k, k + 1]), strict=True)
            )
            if effects in _SIGNS:
                yield variable, _SIGNS[effects]


def _gate_clauses(program: Program, value: int, literals: dict[int, int]) -> Iterator[list[int]]:
    """Yield the SAT clauses that tie the result of one operation over GF(2) to its operands.

    The program's values are numbered from 0, variables first, and `value` is that result's number.
    The clauses cover two evaluations of the program: value v is the SAT variable `literals[v]` in
    the first, and `literals[v] + 1` in the second. A clause is a list of these numbers, negative
    where negated.
    """
    operation = program.operations[value - len(program.names)]
    read = [*operands(operation), value]
    results = _GATES.get(operation[0], (operation[1],) if len(read) == 1 else (0, 1))
    for bits, result in zip(product((0, 1), repeat=len(read) - 1), results, strict=True):
        ruled_out = list(zip(read, (*bits, 1 - result), strict=True))
        for row in (0, 1):
            yield [-literals[v] - row if bit else literals[v] + row for v, bit in ruled_out]
