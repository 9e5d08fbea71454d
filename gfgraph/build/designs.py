"""The result of a design, which exists only once `analyze` has confirmed it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from gfgraph.analysis import Analysis, analyze
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.portable import Portable
from gfgraph.models.network import Network


@dataclass(frozen=True, repr=False)
class Design(Portable):
    """A network that synchronizes, with the analysis that shows it."""

    network: Network
    analysis: Analysis
    alive: bool
    """Whether the agents keep a common motion (C_A ≠ {0}), rather than all going to 0."""
    gain: tuple[tuple[int, ...], ...] | None = None
    """From `design_feedback`: the rows of K in u = K x."""
    leader: int | None = None
    """From `design_topology`: the agent, counted from 0, that all others follow."""
    nodes: tuple[Hashable, ...] | None = None
    """From `design_topology`: the node of the graph that each agent stands for."""

    def __repr__(self) -> str:
        time, fate = self.analysis.synchronization_time, "alive" if self.alive else "dying out"
        return f"<Design of {self.network!r}: agreement from t = {time}, {fate}>"


def verified(network: Network, *, time: int, alive: bool) -> Analysis:
    """The analysis of a designed network, which must do what its design promises."""
    analysis = analyze(network)
    found = analysis.synchronization_time, bool(analysis.cyclic_dimension)
    if found != (time, alive):
        raise CrossCheckError(
            f"the design promises (synchronization time, alive) = {(time, alive)}, but the "
            f"analysis gives {found}, so no design is given. This is a bug."
        )
    return analysis
