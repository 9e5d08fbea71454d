"""The result of a design, which exists only once `analyze` has confirmed it."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

from gfgraph.analysis import Analysis, analyze
from gfgraph.core.display import display
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.portable import Portable
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array
from gfgraph.models.network import Network

Rows = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, repr=False)
class Design(Portable):
    """A network that synchronizes, with the analysis that shows it."""

    network: Network
    analysis: Analysis
    alive: bool
    """Whether the agents keep a common motion (C_A ≠ {0}), rather than all going to 0."""
    gain: Rows | None = None
    """The rows of K: in u = K x, or for a protocol in u_i = K Σ_j a_ij (x_j - x_i)."""
    leader: int | None = None
    """From `design_topology`: the agent, counted from 0, that all others follow."""
    nodes: tuple[Hashable, ...] | None = None
    """From `design_topology`: the node of the graph that each agent stands for."""
    weights: Rows | None = None
    """The n x n table a_ij of a protocol, or of an average."""
    inputs: Rows | None = None
    """The rows of B, for a protocol."""
    fastest: bool = True
    """Whether it is proved that no design is faster; if this one is alive, none that is too."""

    @property
    def notes(self) -> tuple[Note, ...]:
        """The remarks and warnings on how the input was read, such as that weights were ignored."""
        return self.network.notes

    def to_latex(self) -> str:
        """What `gfgraph design --latex` prints."""
        return display("design_latex", self)

    def __repr__(self) -> str:
        time, fate = self.analysis.synchronization_time, "alive" if self.alive else "dying out"
        return f"<Design of {self.network!r}: agreement from t = {time}, {fate}>"


def as_rows(matrix: Array) -> Rows:
    return tuple(tuple(row.tolist()) for row in matrix)


def verify_design(
    network: Network,
    *,
    times: tuple[int, int],
    alive: bool = True,
    hears: Array | None = None,
    average: bool = False,
) -> Analysis:
    """The analysis of a designed network, which must do what its design promises.

    Args:
        times: The least and the greatest synchronization time that the design allows.
        hears: The links that it may use.
    """
    analysis = analyze(network)
    time = analysis.synchronization_time
    promises = {
        f"a synchronization time from {times[0]} to {times[1]}, not {time}": (
            time is not None and times[0] <= time <= times[1]
        ),
        "a common motion" if alive else "to die out": bool(analysis.cyclic_dimension) == alive,
        "only the given links": hears is None or not (analysis.model.links() & ~hears).any(),
        "the average": not average or getattr(analysis.consensus_value, "average", False),
    }
    for promise, kept in promises.items():
        if not kept:
            raise CrossCheckError(
                f"the design promises {promise}, but the analysis finds otherwise, so no design "
                "is given. This is a bug."
            )
    return analysis
