"""Check lists of agents and modes, which files count from 1 and Python from 0."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import counted, shown, whole_number

Partition = tuple[tuple[int, ...], ...]


def parse_clusters(value: Any, agents: int, *, first: int = 0) -> Partition:
    """A partition of the agents, sorted and counted from 0. `value` counts from `first`."""
    clusters = [
        sorted(_numbers(cluster, "clusters", "agent", agents, first))
        for cluster in _items(value, "clusters", "lists of agents")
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
    """A sequence of modes, counted from 0. `value` counts from `first`."""
    return tuple(_numbers(value, what, "mode", modes, first))


def _numbers(value: Any, what: str, noun: str, count: int, first: int) -> list[int]:
    numbers = []
    for item in _items(value, what, f"{noun} numbers"):
        number = whole_number(item, f"each {noun} in {what}", least=first)
        if number - first >= count:
            raise InputError(
                f"{what} names {noun} {shown(number)}, but the network has "
                f"{counted(count, noun)}, counted from {first}"
            )
        numbers.append(number - first)
    return numbers


def _items(value: Any, what: str, kind: str) -> list[Any]:
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | dict)
    items = list(value) if is_list and getattr(value, "shape", None) != () else []
    if not items:
        raise InputError(f"{what} needs a non-empty list of {kind}, not {shown(value)}")
    return items


def numbered(numbers: Sequence[int], most: int = 12) -> str:
    """Agents or modes, counted from 1."""
    return elided((str(number + 1) for number in numbers), len(numbers), most)


def elided(items: Iterable[str], count: int, most: int) -> str:
    return ", ".join(islice(items, most)) + (f", … ({count:,} in all)" if count > most else "")
