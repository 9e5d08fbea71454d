"""The values of quantities and checks as JSON and as text, by the form that each one declares.

In JSON, counts are decimal strings. Agents and modes count from 1.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from gfgraph.analysis.checks import ITEMS
from gfgraph.analysis.declarations import Form
from gfgraph.core.numbers.integers import decimal_digits, format_integer, pluralize
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.results import Attractor, Forest, Overlap, Witness
from gfgraph.core.values.numbering import format_from_one, join_limited
from gfgraph.models import Model
from gfgraph.present import wording
from gfgraph.present.formulas import number_digits
from gfgraph.present.markov import decimal_text, fraction_text

_MOST_LISTED = 12


def value_json(name: str, value: Any) -> Any:
    """Return `value`, which the quantity or check called `name` has, as plain JSON data.

    `name` is a key of `ITEMS`, such as "cycles", whose entry says what kind of value it is. None
    and booleans are returned as they are. Counts become decimal strings, and agents and modes count
    from 1. For any other `name`, only tuples are changed, into lists.
    """
    plain = value is None or isinstance(value, bool)
    form = ITEMS[name].form if name in ITEMS else "plain"  # a `Steering` declares no forms
    return value if plain else _FORMS[form].json(value)


def value_text(name: str, value: Any, model: Model) -> str:
    """Return a short plain phrase for `value`, which the quantity or check called `name` has.

    `name` must be a key of `ITEMS`, such as "cycles", and `model` is the system that was analyzed.
    None, True and False read `none`, `yes` and `no`. Long lists are shortened.
    """
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    return _FORMS[ITEMS[name].form].text(value, model)


def value_cell(name: str, value: Any, model: Model) -> str:
    """Return one number or word that sums up the `value` of a check, to fit a narrow column.

    `name` is the check's key in `ITEMS`. A mapping, such as cycle counts by length, gives the sum
    of its values. A tuple gives its last index: the degree of a polynomial, or the greatest depth.
    From 10^9 on, these read like `12 digits`. A fraction of over 11 characters is cut to four
    decimals, and any other value is written as by `value_text`.
    """
    if isinstance(value, Mapping | tuple):
        number = sum(value.values()) if isinstance(value, Mapping) else len(value) - 1
        return format_integer(number) if number < 10**9 else f"{len(decimal_digits(number))} digits"
    text = value_text(name, value, model)
    return decimal_text(value) if isinstance(value, Fraction) and len(text) > 11 else text


def tuples_to_lists(value: Any) -> Any:
    """Turn a tuple, or nested tuples, into lists. Any other value is returned as it is."""
    if not isinstance(value, tuple):
        return value
    return [*map(tuples_to_lists, value)] if value and isinstance(value[0], tuple) else list(value)


def numbers_from_one(numbers: Sequence[int]) -> list[int]:
    """Renumber agents or modes from 1, as output does, where Python counts them from 0."""
    return [number + 1 for number in numbers]


def counts_json(counts: Any) -> dict[str, str]:
    """Write both the keys and the values of a mapping, or of pairs, as decimal strings."""
    return {decimal_digits(key): decimal_digits(count) for key, count in dict(counts).items()}


def _forest_json(forest: Forest) -> dict[str, Any]:
    roots = [{"children": counts_json(c), "states": decimal_digits(n)} for c, n in forest.roots]
    return {"subtrees": [*map(counts_json, forest.subtrees)], "roots": roots}


def _forest_text(forest: Forest, model: Model) -> str:
    """Describe the trees of transient states that hang on the cycles, as in `4 of height 2`.

    Each kind of cyclic state in `forest.roots` gets a part, and semicolons separate these. A part
    counts the transient states that step straight to it, for at most 6 shapes of the tree behind
    them, or reads `none`. The height of such a state is the length of the longest path into it.
    `model` is not used.
    """
    heights: list[int] = []
    for subtree in forest.subtrees:
        heights.append(max((heights[position] + 1 for position, _ in subtree), default=0))
    return "; ".join(
        join_limited((f"{n:,} of height {heights[at]}" for at, n in children), len(children), 6)
        or "none"
        for children, _ in forest.roots
    )


def _number_text(number: int, model: Model) -> str:
    return format_integer(number, model.space.base)


def _depths_text(depths: Sequence[int], model: Model) -> str:
    counts = [_number_text(count, model) for count in depths]
    return "; ".join(counts if len(counts) <= _MOST_LISTED else [*counts[:6], "…", counts[-1]])


def _overlap_text(value: Overlap, model: Model) -> str:
    states = pluralize(value.states, "state", model.space.base)
    return f"{states}, {_number_text(value.shared, model)} shared"


def _states_text(states: Sequence[Sequence[int]], model: Model) -> str:
    texts = (wording.vector_text(state, model.agent_dimension, 8) for state in states)
    return join_limited(texts, len(states), 4) or "none"


def _witness_json(witness: Witness) -> dict[str, Any]:
    modes = {} if witness.modes is None else {"modes": numbers_from_one(witness.modes)}
    return {"state": list(witness.state)} | modes


def _attractors_json(attractors: Sequence[Attractor]) -> list[dict[str, Any]]:
    """Return a dict with the keys `length`, `basin` and `states` for each cycle, in order.

    The first two are decimal strings, except that an unknown basin size is None. `states` holds the
    cycle's listed states, each as a list of integers.
    """
    return [
        {
            "length": decimal_digits(a.length),
            "basin": a.basin and decimal_digits(a.basin),
            "states": tuples_to_lists(a.states),
        }
        for a in attractors
    ]


def _attractors_text(attractors: Sequence[Attractor], model: Model) -> str:
    return "lengths " + join_limited(
        (format_integer(a.length) for a in attractors), len(attractors), 8
    )


class _Writers(NamedTuple):
    """The two functions that write one form of value: as JSON data, and as a phrase."""

    json: Callable[[Any], Any]
    text: Callable[[Any, Model], str]


_FORMS: dict[Form, _Writers] = {
    "plain": _Writers(tuples_to_lists, _number_text),
    "count": _Writers(decimal_digits, _number_text),
    "census": _Writers(
        counts_json, lambda c, m: wording.cycle_counts_text(c, m.space.base) or "none"
    ),
    "depths": _Writers(lambda depths: [*map(decimal_digits, depths)], _depths_text),
    "agents": _Writers(
        lambda c: [*map(numbers_from_one, c)], lambda c, _: wording.partition_text(c)
    ),
    "agent_list": _Writers(numbers_from_one, lambda agents, _: format_from_one(agents) or "none"),
    "mode": _Writers(lambda mode: mode + 1, lambda mode, _: str(mode + 1)),
    "fraction": _Writers(number_digits, lambda value, _: fraction_text(value)),
    "fractions": _Writers(
        lambda values: [*map(number_digits, values)],
        lambda values, _: join_limited(map(fraction_text, values), len(values), 6),
    ),
    "trees": _Writers(_forest_json, _forest_text),
    "overlap": _Writers(
        lambda v: {k: decimal_digits(n) for k, n in v._asdict().items()}, _overlap_text
    ),
    "states": _Writers(tuples_to_lists, _states_text),
    "list": _Writers(list, lambda numbers, _: join_limited(map(str, numbers), len(numbers), 20)),
    "polynomial": _Writers(list, lambda polynomial, _: format_polynomial(polynomial)),
    "witness": _Writers(_witness_json, lambda witness, model: _states_text([witness.state], model)),
    "attractors": _Writers(_attractors_json, _attractors_text),
}
