"""The law and the states of a model, as the data that `assets/law.js` steps."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from gfgraph.core.numbers.integers import decimal_digits
from gfgraph.models import Model
from gfgraph.models.law_data import SuccessorTable, WeightedSum
from gfgraph.notation.rules import Program
from gfgraph.present import wording
from gfgraph.present.attractors import coordinate_names

_LONGEST_TABLE = 2**18


def law_data(model: Model) -> dict[str, Any]:
    """Return the JSON data with which the page's scripts step a state, name it and test agreement.

    The dict is for `assets/law.js`, and describes the field or ring, the layout and names of a
    state, and which coordinates must agree. Its key `maps` has the update rule of each mode, as
    `_map_data` gives it, or is None for a Python function or a table of more than 2^18 states.
    Modes count from 0, and integers that JavaScript could round are decimal strings.
    """
    space, law = model.space, model.law()
    if law and isinstance(law.maps[0], SuccessorTable) and space.size > _LONGEST_TABLE:
        law = None
    scalars, agreement = space.scalars, space.agreement
    agents = model.agent_names or [f"agent {i + 1}" for i in range(model.agents or 0)]
    names = coordinate_names(model)[1:] if space.phased else coordinate_names(model)
    # Z/n has no chain of ideals longer than the bits of n.
    chain = 1 if model.over_field else space.base.bit_length()
    return {
        "base": decimal_digits(space.base),
        "characteristic": decimal_digits(scalars.characteristic if scalars else space.base),
        "modulus": scalars and _json_integers(scalars.modulus),
        "width": space.width,
        "history": space.history,
        "phased": space.phased,
        "branching": model.branching,
        "modes": list(law.modes) if law else [0],
        "followers": [model.modes_after(k) for k in range(model.choices)]
        if model.is_random
        else None,
        "maps": law and [_map_data(step) for step in law.maps],
        "deepestRounds": space.dimension * chain if model.depth_bounded_by_dimension else None,
        "leaders": agreement and agreement.leaders,
        "formation": agreement and _json_integers(agreement.formation),
        "agreement": agreement_phrases(model),
        "agentDimension": model.agent_dimension,
        "agents": [*map(wording.escape_controls, agents)],
        "isNamed": bool(space.names or model.agent_names),
        "labels": space.labels and [*map(wording.escape_controls, space.labels)],
        "names": [*map(wording.escape_controls, names[: space.width])],
    }


def agreement_phrases(model: Model) -> tuple[str, str, str] | None:
    """Return phrases for a synchronized state, any other state, and an orbit that fails to agree.

    An example is ("all agents agree", "agents differ", "Agreement never lasts"). The result is None
    if the system has no set of synchronized states.
    """
    if not model.has_agents:
        phrases = "the state is in S", "outside S", "It never stays in S"
        return phrases if model.space.has_sync_set else None
    who = "the agents of each cluster" if model.clusters else "all agents"
    never = f"{'The formation' if model.has_formation else 'Agreement'} never lasts"
    return f"{who} {wording.agree_verb(model)}", f"agents {wording.differ_verb(model)}", never


def _map_data(step: Sequence[WeightedSum] | Program | SuccessorTable) -> dict[str, Any]:
    """Return one mode's update rule as JSON data, in one of three forms.

    A table gives {"table": the index of each state's successor}. A `Program` gives its "operations"
    and "outputs". Weighted sums give {"sums": a list with `[gaps, weights, constant]` for each
    coordinate}, where the running totals of `gaps` are the sum's `entries`, the positions that the
    weights multiply. Weights, constants and operands of 2^53 or more are decimal strings.
    """
    if isinstance(step, SuccessorTable):
        return {"table": step.successors.tolist()}
    if isinstance(step, Program):
        operations = [[kind, *map(_json_integer, numbers)] for kind, *numbers in step.operations]
        return {"operations": operations, "outputs": step.outputs}
    return {
        "sums": [
            [_gaps(s.entries), _json_integers(s.weights), _json_integer(s.constant)] for s in step
        ]
    }


def _gaps(entries: list[int]) -> list[int]:
    """Return the differences of successive indices, which in a dense row are one digit each."""
    return [after - before for before, after in pairwise([0, *entries])]


def _json_integers(numbers: Sequence[int] | None) -> list[int | str] | None:
    return None if numbers is None else [*map(_json_integer, numbers)]


def _json_integer(number: int) -> int | str:
    """Return a number as it is, or as a string if JavaScript would round it."""
    return int(number) if number < 2**53 else decimal_digits(number)
