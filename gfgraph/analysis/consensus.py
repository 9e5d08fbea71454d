"""What the agents agree on, as a function of the start."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from gfgraph.algebra.backends.fields import arithmetic_for
from gfgraph.algebra.linear.periodic import PeriodicMap
from gfgraph.algebra.linear.single_map import SingleMap
from gfgraph.core.values.arrays import Array
from gfgraph.graph import TransitionGraph
from gfgraph.models.network import Network
from gfgraph.models.system import State, System

Destinations = tuple[State, ...]
"""Where zero comes to rest, and then where each unit vector does."""


@dataclass(frozen=True)
class ConsensusValue:
    """The agents come to rest at `weights` · x(0) + `constant`.

    There are m rows; with clusters, m for each cluster. With delays, x(0) is the whole history.
    """

    weights: tuple[tuple[int, ...], ...]
    constant: tuple[int, ...]
    average: bool
    """The value is the mean of the agents' starts (with clusters, of each cluster's)."""
    leader: int | None
    """The agent, counted from 0, on whose start alone the value depends."""
    trivial: bool
    """The value does not depend on the start: without an offset, the network dies out."""


def destinations_on_graph(system: System, graph: TransitionGraph) -> Destinations:
    q, steps = system.field.order, len(graph.depths) - 1
    starts = [0, *(q**place for place in reversed(range(system.dimension)))]
    return tuple(system.split(system.state_at(graph.follow(i, steps)))[1] for i in starts)


def destinations_by_algebra(algebra: SingleMap | PeriodicMap) -> Destinations:
    constant, linear = algebra.limit_map
    rows = algebra.gf.add(linear.T, constant[None]).tolist()
    return (tuple(constant.tolist()), *map(tuple, rows))


def limit_map_on_graph(system: System, graph: TransitionGraph) -> tuple[Array, Array]:
    gf = arithmetic_for(system.field)
    destinations = gf.array(destinations_on_graph(system, graph))
    return destinations[0], gf.subtract(destinations[1:], destinations[:1]).T


def consensus_value(network: Network, constant: Array, linear: Array) -> ConsensusValue:
    m = network.agent_dimension
    clusters = network.clusters or (tuple(range(network.agents)),)
    rows = [cluster[0] * m + i for cluster in clusters for i in range(m)]
    weights, constant = linear[rows], constant[rows]
    heard = {int(column) % network.total_dimension // m for column in weights.nonzero()[1]}
    all_listen = weights.reshape(len(clusters), -1).any(axis=1).all()
    return ConsensusValue(
        weights=tuple(map(tuple, weights.tolist())),
        constant=tuple(constant.tolist()),
        average=not constant.any() and _is_average(network, clusters, weights),
        leader=min(heard) if len(heard) == 1 and all_listen else None,
        trivial=not heard,
    )


def _is_average(network: Network, clusters: tuple[tuple[int, ...], ...], weights: Array) -> bool:
    prime, m = network.field.characteristic, network.agent_dimension
    mean, coordinates = np.zeros_like(weights), np.arange(m)
    for number, cluster in enumerate(clusters):
        if len(cluster) % prime == 0:
            return False
        for agent in cluster:
            mean[number * m + coordinates, agent * m + coordinates] = pow(len(cluster), -1, prime)
    return np.array_equal(weights, mean)
