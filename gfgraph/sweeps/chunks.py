"""The unit of work: a range of numbers goes to a worker, and a row for each comes back."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from operator import attrgetter
from typing import Any, NamedTuple

from gfgraph.analysis import Analysis
from gfgraph.analysis.checks import MAP_FINDINGS
from gfgraph.analysis.run import Routes, cross_checked, routes_for
from gfgraph.core.errors import CrossCheckError, InputError
from gfgraph.core.progress import reporting_to
from gfgraph.models.network import Network
from gfgraph.sweeps.family import Family

Claim = Callable[[Network, Analysis], Any]

_MOST_CHUNKS = 2**16
_NETWORKS_IN_STEP = 32
_STATES_IN_STEP = 2**14
_STEPS = (
    attrgetter("algebra.argument.theorem2"),
    *(attrgetter(f"{route}.{name}") for route in ("graph", "algebra") for name in MAP_FINDINGS),
    attrgetter("algebra.witness"),
)


class Row(NamedTuple):
    """One network's result. If the routes disagree, it has only `number` and `disagreement`."""

    number: int
    synchronizes: bool | None = None
    consensus: bool | None = None
    synchronization_time: int | None = None
    d: int | None = None
    cyclic_dimension: int | None = None
    period: int | None = None
    claim: bool | None = None
    disagreement: str | None = None


def chunk_size(family: Family) -> int:
    """A fraction of a second's work, and the same for every engine."""
    if family.method == "both":
        size = min(256, 2**21 // family.states)
    else:
        size = 2**12 // family.states.bit_length() ** 2
    return max(1, size, family.count // _MOST_CHUNKS)


def run_chunk(family: Family, numbers: range, claim: Claim | None) -> list[Row]:
    rows = []
    with reporting_to(None):  # the sweep reports its own progress
        for number, routes in _in_step(family, numbers):
            try:
                rows.append(_row(number, routes, claim))
            except Exception as error:
                matrix = routes.network.matrix
                error.add_note(f"It arose on network {number} of the sweep:\n{matrix}")
                raise
    return rows


def _in_step(family: Family, numbers: range) -> Iterator[tuple[int, Routes]]:
    """Take small networks through each step together, while its code is in the processor's cache.

    A finding that fails is not kept, so it fails again in the cross-check, which reports it.
    """
    size = max(1, min(_NETWORKS_IN_STEP, _STATES_IN_STEP // family.states))
    for start in range(0, len(numbers), size):
        group = numbers[start : start + size]
        networks = [family.network(number) for number in group]
        batch = [routes_for(network, family.method) for network in networks]
        if size > 1:
            for step in _STEPS:
                with suppress(Exception):
                    for routes in batch:
                        step(routes)
        yield from zip(group, batch, strict=True)


def _row(number: int, routes: Routes, claim: Claim | None) -> Row:
    try:
        analysis = cross_checked(routes)
        algebra, cycles = analysis.algebra, analysis.cycles
        found = (
            analysis.synchronizes,
            analysis.consensus,
            analysis.synchronization_time,
            None if algebra is None else algebra.d,
            analysis.cyclic_dimension,
            # Under a linear map, the length of every cycle divides the longest.
            max(cycles) if cycles else None,
        )
    except (CrossCheckError, ArithmeticError) as error:
        failed = [check.name for check in getattr(error, "checks", ())]
        return Row(number, disagreement=" ".join(failed) or type(error).__name__)
    return Row(number, *found, None if claim is None else _holds(claim, routes.network, analysis))


def _holds(claim: Claim, network: Network, analysis: Analysis) -> bool:
    verdict = claim(network, analysis)
    if verdict is None:
        raise InputError("the claim returned None; it must return whether it holds")
    return bool(verdict)
