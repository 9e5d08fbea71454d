"""What the agents agree on, as a function of the start."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gfgraph.analysis.algebras import Route
from gfgraph.analysis.declarations import CheckGroup, Comparisons, Item, Sides
from gfgraph.analysis.routes import Routes, ask
from gfgraph.core.numbers.scalars import plus
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.states import State
from gfgraph.core.values.arrays import Array
from gfgraph.graph import TransitionGraph
from gfgraph.models import Model

Destinations = tuple[State, ...]
"""Where zero comes to rest, and then where each unit vector does."""


@dataclass(frozen=True)
class ConsensusValue(StablePickle):
    """The value at which the agents come to rest, which is `weights` · x(0) + `constant`.

    There are m rows; with clusters, m for each cluster. With delays, x(0) is the whole history. In
    a formation, it is the value of each x_i - θ_i.
    """

    weights: tuple[tuple[int, ...], ...]
    """The matrix, by rows, that multiplies the start."""
    constant: tuple[int, ...]
    """The value that is reached from the start 0."""
    average: bool
    """Whether the value is the mean of the agents' starts (with clusters, of each cluster's)."""
    leader: int | None
    """The agent, counted from 0, on whose start alone the value depends, if there is one."""
    trivial: bool
    """Whether the value is the same for all starts: without an offset, the network dies out."""


def _comparisons(routes: Routes) -> Comparisons:
    """Return the check of the common value, if both routes run and the value is affine in x(0)."""
    model, graph, algebra = routes.model, routes.graph, routes.algebra
    if not isinstance(graph, TransitionGraph) or algebra is None:
        return {}

    def destinations() -> Sides:
        if not (model.has_limit_map and model.has_agents and graph.consensus):
            return None
        return _destinations_on_graph(graph), _destinations_by_algebra(model, algebra)

    return {"consensus_value": destinations}


CONSENSUS_CHECKS = CheckGroup(
    _comparisons, {"consensus_value": Item("Where zero and each unit vector end", "states")}
)


def _destinations_on_graph(graph: TransitionGraph) -> Destinations:
    """Return the vectors at which zero and each unit vector come to rest, by stepping."""
    space, steps = graph.model.space, len(graph.depths) - 1
    starts = [0, *(space.base**place for place in reversed(range(space.dimension)))]
    return tuple(space.split(space.state_at(graph.follow(i, steps)))[1] for i in starts)


def _destinations_by_algebra(model: Model, algebra: Route) -> Destinations:
    """Return the vectors at which zero and each unit vector come to rest, by the limit map."""
    constant, linear = ask(algebra, "limit_map")
    return (tuple(constant.tolist()), *map(tuple, _add_arrays(model, linear.T, constant).tolist()))


def _add_arrays(model: Model, a: Array, b: Array, scale: int = 1) -> Array:
    """Return a + scale · b entry by entry, over the model's scalars, for a scale of 1 or -1."""
    scalars: Any = model.space.scalars
    return np.frompyfunc(lambda x, y: plus(scalars, x, y, scale), 2, 1)(a, b) if b.any() else a


def consensus_value(model: Model, graph: Any, algebra: Route | None) -> ConsensusValue:
    """Return the common value of a linear or affine model that is known to reach consensus.

    It is read from the route `algebra`, or from the `TransitionGraph` `graph` if that is None.
    """
    if algebra is None:
        ends = np.array(_destinations_on_graph(graph))
        constant, linear = ends[0], _add_arrays(model, ends[1:], ends[0], -1).T
    else:
        constant, linear = ask(algebra, "limit_map")
    m, clusters = model.agent_dimension, model.clusters or (tuple(range(model.agents or 0)),)
    rows = [cluster[0] * m + i for cluster in clusters for i in range(m)]
    weights, constant = linear[rows], constant[rows]
    if theta := model.space.agreement and model.space.agreement.formation:
        constant = _add_arrays(model, constant, np.array(theta, object)[rows], -1)
    heard = {int(column) % model.space.width // m for column in weights.nonzero()[1]}
    all_listen = weights.reshape(len(clusters), -1).any(axis=1).all()
    return ConsensusValue(
        weights=tuple(map(tuple, weights.tolist())),
        constant=tuple(constant.tolist()),
        average=not constant.any() and _is_average(model, clusters, weights),
        leader=min(heard) if len(heard) == 1 and all_listen else None,
        trivial=not heard,
    )


def _is_average(model: Model, clusters: tuple[tuple[int, ...], ...], weights: Array) -> bool:
    """Return whether `ConsensusValue.weights`, given as an array, take the mean of each cluster.

    `clusters` lists the agents of each cluster, counted from 0.
    """
    scalars: Any = model.space.scalars
    prime, m = scalars.characteristic, model.agent_dimension
    mean, coordinates = np.zeros_like(weights), np.arange(m)
    for number, cluster in enumerate(clusters):
        if math.gcd(len(cluster), prime) > 1:
            return False
        for agent in cluster:
            mean[number * m + coordinates, agent * m + coordinates] = pow(len(cluster), -1, prime)
    return np.array_equal(weights, mean)
