"""What all the models of a `Network` share: its agents, its names and its states."""

from __future__ import annotations

from collections.abc import Sequence

from gfgraph.core.states import StateSpace, agreement_of
from gfgraph.models.base import Model
from gfgraph.models.network import Network, history_of, scalars_of


class Stated(Model):
    source: Network

    def __init__(self, network: Network, phases: int | None = None, history: int = 0) -> None:
        self.source, self.kind, self.name = network, network.kind, network.name
        self.notes, self.initial, self.clusters = network.notes, network.initial, network.clusters
        n, m, width = network.agents, network.agent_dimension, network.total_dimension
        names, scalars, history = (
            network.names or (),
            scalars_of(network),
            history or history_of(network),
        )
        self.agents, self.agent_dimension = n or None, m
        self.agent_names = names if n and len(names) == n else None
        self.space = StateSpace(
            scalars.order,
            width,
            scalars,
            agreement_of(n, m, self.clusters, width * history, network.formation) if n else None,
            history,
            phases or 1,
            phases is not None,
            names if len(names) == width else None,
        )

    def _formation(self) -> dict[str, Sequence[int]]:
        """For a description's vectors."""
        return {"θ": self.source.formation} if self.source.formation else {}
