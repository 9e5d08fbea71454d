"""Read the lists and ranges of sizes that `gfgraph sweep` takes, such as `2..43` and `2,3,4`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import islice, product
from pathlib import Path
from typing import Any

import flint

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.field import field_order
from gfgraph.core.numbers.integers import decimal_digits, format_value, parse_integer
from gfgraph.sweeps.family import BaseFamily

MAX_SIZES = 1_000


def is_list_or_range(text: str | None) -> bool:
    """Return whether a flag's text, which is None if it was not given, is like "2,3" or "2..5"."""
    return text is not None and ("," in text or ".." in text)


def parse_sizes(
    field: str | None, agents: str | None, dimension: str | None
) -> list[tuple[Any, ...]]:
    """Return every triple (q, n, m) that the texts of --field, --agents and --dimension give.

    q is the size of the field, n the number of agents, and m the coordinates of each. Each text is
    a number, a list such as "2,3" or an inclusive range such as "2..5"; a range of fields holds
    only prime powers. For a text that is None, every triple has None in its place. The triples are
    distinct and in rising order.

    Raises:
        InputError: A text cannot be read, or a range is empty.
        LimitError: There are over 1,000 triples, or a range of fields ends above 2^64.
    """
    flags = {"--field": field, "--agents": agents, "--dimension": dimension}
    lists = [[None] if text is None else _parse_list(text, flag) for flag, text in flags.items()]
    if math.prod(map(len, lists)) > MAX_SIZES:
        raise LimitError(f"a sweep takes at most {MAX_SIZES:,} sizes; give shorter ranges")
    return list(product(*lists))


def smallest_first(families: Iterable[BaseFamily]) -> list[BaseFamily]:
    """Return the families sorted by q^(N²), the number of matrices of their size; then q, then n.

    q is the size of the field or ring, n the number of agents, and N the number of coordinates of
    all agents together.
    """

    def size(family: BaseFamily) -> tuple[Any, ...]:
        scalars, agents, agent_dimension, *_ = family.scope
        bits = (agents * agent_dimension) ** 2 * math.log2(scalars.order)
        return round(bits, 9), scalars.order, agents

    return sorted(families, key=size)


def size_directory(family: BaseFamily, out: str) -> str:
    """Return the directory inside `out`, such as `out/q5-n2-m1`, for a family of this size."""
    scalars, agents, agent_dimension, *_ = family.scope
    return str(Path(out, f"q{decimal_digits(scalars.order)}-n{agents}-m{agent_dimension}"))


def _parse_list(text: str, flag: str) -> list[Any]:
    """Return the distinct numbers, in rising order, of a text such as "2,5..7".

    `flag` is the option that gave the text; for "--field", a range holds only prime powers. If the
    text gives over 1,000 numbers, the first 1,001 are returned as they come, for the caller to
    refuse.

    Raises:
        InputError: A part is invalid, or the ranges of fields hold no prime power.
        LimitError: A range of fields ends above 2^64.
    """
    found = (number for part in text.split(",") for number in _expand_range(part, flag))
    numbers = list(islice(found, MAX_SIZES + 1))
    if not numbers:
        raise InputError(
            f"{flag} {format_value(text)} holds no prime power, so there is no such field"
        )
    return numbers if len(numbers) > MAX_SIZES else sorted(set(numbers))


def _expand_range(text: str, flag: str) -> Iterator[int]:
    """Yield the numbers of one number or inclusive range, such as "5" or "2..7".

    `flag` is the option that gave the text. For "--field", the ends may be written like "3^2", and
    a range yields only prime powers.

    Raises:
        InputError: An end cannot be read, or the first is above the second.
        LimitError: A range of fields ends above 2^64.
    """
    ends = [
        field_order(end) if flag == "--field" else parse_integer(end, flag)
        for end in text.split("..", 1)
    ]
    if ends[0] > ends[-1]:
        raise InputError(
            f"the range {format_value(text)} of {flag} is empty; write the smaller end first"
        )
    if flag != "--field" or len(ends) == 1:
        yield from range(ends[0], ends[-1] + 1)
    elif ends[1] > 2**64:
        raise LimitError("a range of fields ends at 2^64 at most; list larger fields one by one")
    else:
        yield from (q for q in range(ends[0], ends[1] + 1) if len(flint.fmpz(q).factor()) == 1)
