"""What all the models of a `Network` share: its agents, its names and its states."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.core.states import StateSpace, agreement_pattern
from gfgraph.models.base import Model
from gfgraph.models.links import history_of
from gfgraph.models.network import Network
from gfgraph.models.short_rules import short_rule
from gfgraph.models.stated_system import numbered_space, scalars_of
from gfgraph.models.system import AgreementGoal


class NetworkModel(Model):
    """The base of every model that is made from a `Network`."""

    source: Network

    def __init__(self, network: Network, phases: int | None = None, history: int = 0) -> None:
        """Copy the network's agents and names, and build its state space.

        Args:
            network: The network.
            phases: The length of the repeated sequence of modes, or None if there is none.
            history: How many vectors a state holds, or 0 for as many as the delays need.
        """
        self.source, self.kind, self.name = network, network.kind, network.name
        self.notes, self.initial, self.clusters = network.notes, network.initial, network.clusters
        n, m, width = network.agents, network.agent_dimension, network.total_dimension
        names, scalars = network.names or (), scalars_of(network)
        history = history or history_of(network)
        self.agents, self.agent_dimension = n or None, m
        self.agent_names = names if n and len(names) == n else None
        self.inputs, self.outputs = network.inputs, network.outputs
        self.space = numbered_space(network) or StateSpace(
            scalars.order,
            width,
            scalars,
            agreement_pattern(n, m, self.clusters, width * history, network.formation)
            if n
            else None,
            history,
            phases or 1,
            phases is not None,
            names if len(names) == width else None,
        )

    @property
    def agreement_goal(self) -> AgreementGoal | None:
        """The agents' number, dimension, clusters and formation in a record; None without agents.

        The algebra derives from it the set of states in which the agents agree.
        """
        network = self.source
        if not network.agents:
            return None
        sizes = network.agents, network.agent_dimension, self.space.dimension
        return AgreementGoal(*sizes, network.clusters, network.formation)

    @property
    def short_rule(self) -> str | None:
        return short_rule(self.source)

    def _formation_vectors(self) -> dict[str, Sequence[int]]:
        """Return the formation under its symbol θ, for `Description.vectors`; empty if none."""
        return {"θ": self.source.formation} if self.source.formation else {}
