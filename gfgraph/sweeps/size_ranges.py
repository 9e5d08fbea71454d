"""Lists and ranges of sizes, such as `2..43` and `2,3,4`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import islice, product
from pathlib import Path
from typing import Any

import flint

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.field import field_order
from gfgraph.core.numbers.integers import decimal, parse_integer, shown
from gfgraph.sweeps.family import BaseFamily

MAX_SIZES = 1_000


def is_list_or_range(text: str | None) -> bool:
    return text is not None and ("," in text or ".." in text)


def parse_sizes(
    field: str | None, agents: str | None, dimension: str | None
) -> list[tuple[Any, ...]]:
    """Each (q, n, m), with None for what is not given."""
    flags = {"--field": field, "--agents": agents, "--dimension": dimension}
    lists = [[None] if text is None else _parse_list(text, flag) for flag, text in flags.items()]
    if math.prod(map(len, lists)) > MAX_SIZES:
        raise LimitError(f"a sweep takes at most {MAX_SIZES:,} sizes; give shorter ranges")
    return list(product(*lists))


def smallest_first(families: Iterable[BaseFamily]) -> list[BaseFamily]:
    """By the number of matrices of the size, q^(N²); then by q, then by n."""

    def size(family: BaseFamily) -> tuple[Any, ...]:
        scalars, agents, agent_dimension, *_ = family.scope
        bits = (agents * agent_dimension) ** 2 * math.log2(scalars.order)
        return round(bits, 9), scalars.order, agents

    return sorted(families, key=size)


def size_directory(family: BaseFamily, out: str) -> str:
    scalars, agents, agent_dimension, *_ = family.scope
    return str(Path(out, f"q{decimal(scalars.order)}-n{agents}-m{agent_dimension}"))


def _parse_list(text: str, flag: str) -> list[Any]:
    found = (number for part in text.split(",") for number in _expand_range(part, flag))
    numbers = list(islice(found, MAX_SIZES + 1))
    if not numbers:
        raise InputError(f"{flag} {shown(text)} holds no prime power, so there is no such field")
    return numbers if len(numbers) > MAX_SIZES else sorted(set(numbers))


def _expand_range(text: str, flag: str) -> Iterator[int]:
    ends = [
        field_order(end) if flag == "--field" else parse_integer(end, flag)
        for end in text.split("..", 1)
    ]
    if ends[0] > ends[-1]:
        raise InputError(f"the range {shown(text)} of {flag} is empty; write the smaller end first")
    if flag != "--field" or len(ends) == 1:
        yield from range(ends[0], ends[-1] + 1)
    elif ends[1] > 2**64:
        raise LimitError("a range of fields ends at 2^64 at most; list larger fields one by one")
    else:
        yield from (q for q in range(ends[0], ends[1] + 1) if len(flint.fmpz(q).factor()) == 1)
