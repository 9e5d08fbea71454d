"""Check lists of agents and modes, which files count from 1 and Python from 0."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import check_integer, format_value, pluralize

Partition = tuple[tuple[int, ...], ...]


def parse_clusters(value: Any, agents: int, *, first: int = 0) -> Partition:
    """Check a user's partition of the agents, and return it with the agents counted from 0.

    `value` is a list of lists of agent numbers, from `first` to `first + agents - 1`. The result
    has a sorted tuple for each group, in order of their least agents. InputError is raised if the
    list or a group is empty, or an agent is out of range, listed twice or left out.
    """
    clusters = [
        sorted(_zero_based_numbers(cluster, "clusters", "agent", agents, first))
        for cluster in _nonempty_list(value, "clusters", "lists of agents")
    ]
    seen: set[int] = set()
    for agent in (agent for cluster in clusters for agent in cluster):
        if agent in seen:
            raise InputError(f"clusters lists agent {agent + first} twice")
        seen.add(agent)
    if len(seen) < agents:
        missing = min(set(range(agents)) - seen) + first
        raise InputError(
            f"clusters leaves out agent {missing}; write [{missing}] for an agent on its own"
        )
    return tuple(sorted(tuple(cluster) for cluster in clusters))


def parse_modes(value: Any, modes: int, what: str, *, first: int = 0) -> tuple[int, ...]:
    """Check a user's sequence of mode numbers, and return it counted from 0.

    `value` counts from `first`, `modes` is how many there are, and `what` names it in errors.
    InputError is raised unless it is a non-empty list of whole numbers in range. They may repeat.
    """
    return tuple(_zero_based_numbers(value, what, "mode", modes, first))


def _zero_based_numbers(value: Any, what: str, noun: str, count: int, first: int) -> list[int]:
    """Check a list of numbers of `count` things, counted from `first`; return it counted from 0.

    In error messages, `what` names the list and `noun` one thing, such as "agent".

    InputError is raised if `value` is empty or not a list, or an item is not a whole number from
    `first` to `first + count - 1`.
    """
    numbers = []
    for item in _nonempty_list(value, what, f"{noun} numbers"):
        number = check_integer(item, f"each {noun} in {what}", least=first)
        if number - first >= count:
            raise InputError(
                f"{what} names {noun} {format_value(number)}, but the network has "
                f"{pluralize(count, noun)}, counted from {first}"
            )
        numbers.append(number - first)
    return numbers


def _nonempty_list(value: Any, what: str, kind: str) -> list[Any]:
    """Return the items of a user's iterable `value` as a new list, which has at least one.

    An empty iterable, a string, bytes, a dict or anything not iterable raises the InputError
    "`what` needs a non-empty list of `kind`", as in "clusters" and "lists of agents".
    """
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | dict)
    items = list(value) if is_list and getattr(value, "shape", None) != () else []
    if not items:
        raise InputError(f"{what} needs a non-empty list of {kind}, not {format_value(value)}")
    return items


def format_from_one(numbers: Sequence[int], most: int = 12) -> str:
    """Format agents or modes, given from 0, as a list from 1 that stops after `most` of them."""
    return join_limited((str(number + 1) for number in numbers), len(numbers), most)


def join_limited(items: Iterable[str], count: int, most: int) -> str:
    """Join the first `most` of `count` items with commas, and give the total if there are more."""
    return ", ".join(islice(items, most)) + (f", … ({count:,} in all)" if count > most else "")
