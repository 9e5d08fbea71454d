"""The law and the states of a model, as the data that `assets/law.js` steps."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from gfgraph.core.numbers.integers import decimal
from gfgraph.models import Model
from gfgraph.models.law import Sum
from gfgraph.notation.rules import Program
from gfgraph.present import wording
from gfgraph.present.attractors import coordinate_names


def law_data(model: Model) -> dict[str, Any]:
    space, law = model.space, model.law()
    scalars, agreement = space.scalars, space.agreement
    agents = model.agent_names or [f"agent {i + 1}" for i in range(model.agents or 0)]
    # Z/n has no chain of ideals longer than the bits of n.
    chain = 1 if model.over_field else space.base.bit_length()
    return {
        "base": decimal(space.base),
        "characteristic": scalars and decimal(scalars.characteristic),
        "modulus": scalars and _exact(scalars.modulus),
        "width": space.width,
        "history": space.history,
        "phased": space.phased,
        "branching": model.branching,
        "modes": list(law.modes) if law else [0],
        "maps": law and [_map(step) for step in law.maps],
        "deepestRounds": space.dimension * chain if model.system else None,
        "leaders": agreement and agreement.leaders,
        "formation": agreement and _exact(agreement.formation),
        "agreement": agreement_phrases(model),
        "agentDimension": model.agent_dimension,
        "agents": [*map(wording.printable, agents)],
        "names": [*map(wording.printable, coordinate_names(model)[space.phased :][: space.width])],
    }


def agreement_phrases(model: Model) -> tuple[str, str, str] | None:
    """Of a state in S, of one outside it, and of an orbit that never stays in it."""
    if not model.agents:
        phrases = "the state is in S", "outside S", "It never stays in S"
        return phrases if model.space.has_sync_set else None
    who = "the agents of each cluster" if model.clusters else "all agents"
    never = f"{'The formation' if wording.in_formation(model) else 'Agreement'} never lasts"
    return f"{who} {wording.agree(model)}", f"agents {wording.differ(model)}", never


def _map(step: Sequence[Sum] | Program) -> dict[str, Any]:
    if isinstance(step, Program):
        operations = [[kind, *map(_integer, numbers)] for kind, *numbers in step.operations]
        return {"operations": operations, "outputs": step.outputs}
    return {"sums": [[_gaps(s.entries), _exact(s.weights), _integer(s.constant)] for s in step]}


def _gaps(entries: list[int]) -> list[int]:
    """In a dense row each takes one digit."""
    return [after - before for before, after in pairwise([0, *entries])]


def _exact(numbers: Sequence[int] | None) -> list[int | str] | None:
    return None if numbers is None else [*map(_integer, numbers)]


def _integer(number: int) -> int | str:
    """JavaScript would round a long one."""
    return int(number) if number < 2**53 else decimal(number)
