"""Each form of value, as JSON and as text. Counts are decimal strings; agents count from 1."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from gfgraph.analysis.quantities import ITEMS, Form
from gfgraph.core.numbers.integers import counted, decimal, readable
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.results import Attractor, Forest, Overlap, Witness
from gfgraph.core.values.numbering import elided
from gfgraph.models import Model
from gfgraph.present import wording

_MOST_LISTED = 12


def value_json(name: str, value: Any) -> Any:
    plain = value is None or isinstance(value, bool)
    return value if plain else _FORMS[ITEMS[name].form].json(value)


def value_text(name: str, value: Any, model: Model) -> str:
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    return _FORMS[ITEMS[name].form].text(value, model)


def value_cell(name: str, value: Any, model: Model) -> str:
    """One number or word, for a narrow column."""
    if isinstance(value, Mapping | tuple):
        return readable(sum(value.values()) if isinstance(value, Mapping) else len(value) - 1)
    return value_text(name, value, model)


def lists(value: Any) -> Any:
    if not isinstance(value, tuple):
        return value
    return [*map(lists, value)] if value and isinstance(value[0], tuple) else list(value)


def from_one(numbers: Sequence[int]) -> list[int]:
    return [number + 1 for number in numbers]


def _census_json(census: Any) -> dict[str, str]:
    return {decimal(key): decimal(count) for key, count in dict(census).items()}


def _forest_json(forest: Forest) -> dict[str, Any]:
    roots = [{"children": _census_json(c), "states": decimal(n)} for c, n in forest.roots]
    return {"subtrees": [*map(_census_json, forest.subtrees)], "roots": roots}


def _forest_text(forest: Forest, model: Model) -> str:
    heights: list[int] = []
    for subtree in forest.subtrees:
        heights.append(max((heights[position] + 1 for position, _ in subtree), default=0))
    return "; ".join(
        elided((f"{n:,} of height {heights[at]}" for at, n in children), len(children), 6) or "none"
        for children, _ in forest.roots
    )


def _number_text(number: int, model: Model) -> str:
    return readable(number, model.space.base)


def _depths_text(depths: Sequence[int], model: Model) -> str:
    counts = [_number_text(count, model) for count in depths]
    return "; ".join(counts if len(counts) <= _MOST_LISTED else [*counts[:6], "…", counts[-1]])


def _overlap_text(value: Overlap, model: Model) -> str:
    states = counted(value.states, "state", model.space.base)
    return f"{states}, {_number_text(value.shared, model)} shared"


def _states_text(states: Sequence[Sequence[int]], model: Model) -> str:
    texts = (wording.vector_text(state, model.agent_dimension, 8) for state in states)
    return elided(texts, len(states), 4) or "none"


def _witness_json(witness: Witness) -> dict[str, Any]:
    modes = {} if witness.modes is None else {"modes": from_one(witness.modes)}
    return {"state": list(witness.state)} | modes


def _attractors_json(attractors: Sequence[Attractor]) -> list[dict[str, Any]]:
    return [
        {
            "length": decimal(a.length),
            "basin": a.basin and decimal(a.basin),
            "states": lists(a.states),
        }
        for a in attractors
    ]


def _attractors_text(attractors: Sequence[Attractor], model: Model) -> str:
    return "lengths " + elided((readable(a.length) for a in attractors), len(attractors), 8)


class _Writers(NamedTuple):
    json: Callable[[Any], Any]
    text: Callable[[Any, Model], str]


_FORMS: dict[Form, _Writers] = {
    "plain": _Writers(lists, _number_text),
    "count": _Writers(decimal, _number_text),
    "census": _Writers(_census_json, lambda c, m: wording.census_text(c, m.space.base) or "none"),
    "depths": _Writers(lambda depths: [*map(decimal, depths)], _depths_text),
    "agents": _Writers(lambda c: [*map(from_one, c)], lambda c, _: wording.partition_text(c)),
    "trees": _Writers(_forest_json, _forest_text),
    "overlap": _Writers(lambda v: {k: decimal(n) for k, n in v._asdict().items()}, _overlap_text),
    "states": _Writers(lists, _states_text),
    "list": _Writers(list, lambda numbers, _: elided(map(str, numbers), len(numbers), 20)),
    "polynomial": _Writers(list, lambda polynomial, _: format_polynomial(polynomial)),
    "witness": _Writers(_witness_json, lambda witness, model: _states_text([witness.state], model)),
    "attractors": _Writers(_attractors_json, _attractors_text),
}
