"""Put a sweep's networks through `analyze`, with all its checks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from operator import attrgetter
from typing import Any

from gfgraph.analysis import Analysis
from gfgraph.analysis.quantities import QUANTITIES
from gfgraph.analysis.run import Routes, cross_checked, routes_for
from gfgraph.core.errors import CrossCheckError, InputError, LimitError
from gfgraph.core.progress import reporting_to
from gfgraph.models.network import Network
from gfgraph.models.stated_system import matrices_of
from gfgraph.sweeps.chunks import Outcome
from gfgraph.sweeps.family import BaseFamily

ClaimFunction = Callable[[Network, Analysis], Any]
"""A claim as a Python function of a network and its analysis, which returns whether it holds."""

_MAX_GROUP_NETWORKS = 32
_MAX_GROUP_STATES = 2**14
_FINDINGS = [name for name, q in QUANTITIES.items() if q.compared and not q.branching]
_STEPS = (
    attrgetter("algebra.argument.theorem2"),
    *(attrgetter(f"{route}.{name}") for route in ("graph", "algebra") for name in _FINDINGS),
    attrgetter("algebra.witness"),
)


def analyze_networks(
    family: BaseFamily, numbers: Sequence[int], claim: ClaimFunction | None = None
) -> list[Outcome]:
    """Put the family's networks `numbers`, counted from 0, through `analyze`; list their outcomes.

    The outcomes are in the order of `numbers`. Where enumeration and algebra disagree, the outcome
    has only `disagreement` set. Unless `claim` is None, each other outcome records whether
    `claim(network, analysis)` is true. An error in checking a network, or from `claim`, is raised
    with a note that names the network.

    Raises:
        LimitError: Whether a network synchronizes, or reaches consensus, is undecided.
        InputError: The claim returned None.
    """
    outcomes = []
    with reporting_to(None):  # the sweep reports its own progress
        for number, network, routes in _prepared_routes(family, numbers):
            try:
                outcomes.append(_checked_outcome(number, network, routes, claim))
            except Exception as error:
                matrices = "\n".join(map(str, matrices_of(network)))
                error.add_note(f"It arose on network {number} of the sweep:\n{matrices}")
                raise
    return outcomes


def _prepared_routes(
    family: BaseFamily, numbers: Sequence[int]
) -> Iterator[tuple[int, Network, Routes]]:
    """Yield (number, network, routes) for each of the family's networks `numbers`, in order.

    `routes` holds the network's two independent computations, by enumeration and by algebra, which
    are not yet compared. For speed, small networks go through each step of these beforehand, in
    groups of at most 32 networks and 2^14 states, while the step's code is in the processor's
    cache. `routes` remembers the results. An error in such a step is ignored here, and arises again
    when the two are compared.
    """
    size = max(1, min(_MAX_GROUP_NETWORKS, _MAX_GROUP_STATES // family.states))
    for start in range(0, len(numbers), size):
        group = numbers[start : start + size]
        networks = [family.network(number) for number in group]
        batch = [routes_for(network, family.method) for network in networks]
        if size > 1 and family.batch_shape is not None:
            for step in _STEPS:
                with suppress(Exception):
                    for routes in batch:
                        step(routes)
        yield from zip(group, networks, batch, strict=True)


def _checked_outcome(
    number: int, network: Network, routes: Routes, claim: ClaimFunction | None
) -> Outcome:
    """Cross-check the two routes of one network, and return its outcome or their disagreement.

    The routes are enumeration and algebra. If they disagree, or the arithmetic raises
    `ArithmeticError`, the outcome has only `disagreement`: the names of the failed checks, or else
    of the exception.

    Args:
        number: The network's number in the sweep, for a message.
        network: The network, which is passed to `claim`.
        routes: Its routes, from `routes_for`.
        claim: The user's function of (network, analysis); None leaves the outcome's `claim` unset.

    Raises:
        LimitError: Whether it synchronizes, or reaches consensus, is undecided.
        InputError: The claim returned None.
    """
    try:
        analysis = cross_checked(routes)
        algebra, cycles = analysis.algebra, analysis.cycles
        outcome = Outcome(
            analysis.synchronizes,
            analysis.consensus,
            analysis.synchronization_time,
            None if algebra is None else algebra.d,
            analysis.cyclic_dimension,
            max(cycles) if cycles else None,
        )
    except (CrossCheckError, ArithmeticError) as error:
        failed = [check.name for check in getattr(error, "checks", ())]
        return Outcome(disagreement=" ".join(failed) or type(error).__name__)
    for name in ("synchronizes", "consensus"):
        if getattr(outcome, name) is None and analysis.applies(name):
            raise LimitError(
                f"network {number} of the sweep is undecided: {analysis.why_not(name)}"
            )
    if claim is None:
        return outcome
    if (verdict := claim(network, analysis)) is None:
        raise InputError("the claim returned None; it must return whether it holds")
    return outcome._replace(claim=bool(verdict))
