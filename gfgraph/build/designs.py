"""The result of a design, and the check by `analyze` that every design must pass."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from gfgraph.analysis import Analysis, analyze
from gfgraph.core.display import display
from gfgraph.core.errors import CrossCheckError
from gfgraph.core.results import Note
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.values.arrays import Array, Rows
from gfgraph.models.network import Network


@dataclass(frozen=True, repr=False)
class Design(StablePickle):
    """A designed network that synchronizes, with the analysis that confirms it."""

    network: Network
    """The closed loop: the network with the designed weights or gain in place."""
    analysis: Analysis
    """The analysis of `network`, which confirmed that it does what the design promises."""
    alive: bool
    """Whether the agents' common trajectory is nontrivial, so that not every state goes to 0."""
    gain: Rows | None = None
    """The rows of K in u = K x, or for a protocol in u_i = K Σ_j a_ij (x_j - x_i); else None."""
    leader: int | None = None
    """The agent, from 0, that all others follow; None unless the design chose a tree."""
    nodes: tuple[Hashable, ...] | None = None
    """The node of the graph that each agent stands for; None for a feedback gain."""
    weights: Rows | None = None
    """The n x n table a_ij of a protocol or of an average; None for other designs."""
    inputs: Rows | None = None
    """The rows of each agent's input matrix B, for a protocol; None for other designs."""
    fastest: bool = True
    """Whether it is proved that no design is faster, except one that sends every state to 0."""
    plant: Network | None = None
    """The open loop of a feedback gain, or of one agent if the weights were kept; else None."""

    @property
    def notes(self) -> tuple[Note, ...]:
        """The remarks and warnings on how the input was read, such as that weights were ignored."""
        return self.network.notes

    def to_latex(self) -> str:
        """Return the design as LaTeX paragraphs, as `gfgraph design --latex` prints them."""
        return display("design_latex", self)

    def _values(self) -> dict[str, Any]:
        values = super()._values()
        if self.plant is None:
            del values["plant"]
        return values

    def __repr__(self) -> str:
        time = self.analysis.synchronization_time
        fate = "nontrivial" if self.alive else "every state goes to 0"
        return f"<Design of {self.network!r}: agreement from t = {time}, {fate}>"


def verify_design(
    network: Network,
    *,
    times: tuple[int, int],
    alive: bool = True,
    hears: Array | None = None,
    average: bool = False,
) -> Analysis:
    """Analyze a designed network, and return the analysis if the network does what was promised.

    The agents must agree for good after a number of steps within `times`, both ends included.

    Args:
        network: The network with the designed weights or gain in place.
        times: The least and the greatest synchronization time that the design allows.
        alive: True if some start must never reach 0; False if every start must.
        hears: n x n booleans; entry (i, j) says that agent i may hear j. None allows every link.
        average: Whether the agents must reach the average of their starts.

    Raises:
        CrossCheckError: The analysis contradicts a promise, or fails a check, which is a bug.
    """
    analysis = analyze(network)
    _ = analysis.checks  # without enumeration they would wait until someone reads them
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
