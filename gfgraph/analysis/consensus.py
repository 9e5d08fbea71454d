"""What the agents agree on, as a function of the start."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from gfgraph.analysis.algebras import Route
from gfgraph.analysis.declarations import (
    CheckGroup,
    Comparisons,
    Item,
    Sides,
    joint_comparisons,
    row_sides,
)
from gfgraph.analysis.routes import Routes, ask
from gfgraph.core.numbers.field import element_dtype
from gfgraph.core.numbers.scalars import plus
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.values.arrays import Array
from gfgraph.graph import TransitionGraph
from gfgraph.models import Model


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
    """Return the checks of the value that the agents agree on, as a function of the start.

    The result maps the name of each check to a function that returns (value on `routes.graph`,
    value by `routes.algebra`). It is empty unless both are there, and the model has agents and one
    matrix or a periodic sequence of them, and the graph shows consensus.
    """
    model, graph, algebra = routes.model, routes.graph, routes.algebra
    if not isinstance(graph, TransitionGraph) or algebra is None:
        return {}
    if not (model.has_limit_map and model.has_agents and graph.consensus):
        return {}
    return consensus_comparisons(model, algebra, lambda: _destinations_on_graph(graph), row_sides)


def consensus_comparisons(
    model: Model,
    algebra: Route,
    destinations: Callable[[], Array | None],
    as_sides: Callable[[Array, Array], Sides],
) -> Comparisons:
    """Return the checks of where the starts come to rest, and of each part of `ConsensusValue`.

    The result maps "consensus_value", "consensus_weights", "average", "leader" and "trivial" each
    to a function that returns (value by stepping, algebra's value), or None without consensus.
    Nothing is computed until one is called.

    Args:
        model: A linear or affine model with agents.
        algebra: What `algebra_route` returns for it.
        destinations: Returns an array with a row for the start 0 and then for each unit vector,
            which is the vector at which stepping leaves it at rest; None without consensus.
        as_sides: Takes a matrix found by stepping and the algebra's, and returns two values that
            are equal if the matrices are.
    """

    def sides() -> dict[str, Sides]:
        """Return the sides of all these checks by name; none if there is no consensus.

        Each value is the pair (value by stepping, algebra's value). The keys are those of
        `CONSENSUS_CHECKS.items`.
        """
        if (ends := destinations()) is None:
            return {}
        constant, linear = ask(algebra, "limit_map")
        by_algebra = np.vstack([constant, _add_arrays(model, linear.T, constant)])
        ours, theirs = _value_by_definition(model, ends), consensus_value(model, None, algebra)
        weights = (
            np.array([v.constant, *zip(*v.weights, strict=True)], object) for v in (ours, theirs)
        )
        leaders = (None if v.leader is None else (v.leader,) for v in (ours, theirs))
        return {
            "consensus_value": as_sides(ends, by_algebra),
            "consensus_weights": as_sides(*weights),
            "average": (ours.average, theirs.average),
            "leader": (next(leaders), next(leaders)),
            "trivial": (ours.trivial, theirs.trivial),
        }

    return joint_comparisons(CONSENSUS_CHECKS.items, sides)


CONSENSUS_CHECKS = CheckGroup(
    _comparisons,
    {
        "consensus_value": Item("Where zero and each unit vector end", "states"),
        "consensus_weights": Item("The common value's constant, and each start's weight", "states"),
        "average": Item("The common value is the average"),
        "leader": Item("The leader, whose start alone counts", "agent_list"),
        "trivial": Item("The common value is the same for all starts"),
    },
)


def _destinations_on_graph(graph: TransitionGraph) -> Array:
    """Return as rows the vectors at which zero and each unit vector come to rest, by stepping."""
    space, steps = graph.model.space, len(graph.depths) - 1
    starts = [0, *(space.base**place for place in reversed(range(space.dimension)))]
    return np.array([space.split(space.state_at(graph.follow(i, steps)))[1] for i in starts])


def _value_by_definition(model: Model, ends: Array) -> ConsensusValue:
    """Return the value that the agents agree on, as an affine function of the start.

    The model must be linear or affine, and reach consensus. Row 0 of `ends` is the whole vector at
    which the start 0 comes to rest, and row j + 1 that for unit vector j. This checks
    `consensus_value`, so it shares no code with it, and reads each cluster's last agent.
    """
    space: Any = model.space
    m, add = model.agent_dimension, partial(plus, space.scalars)
    clusters = model.clusters or [range(model.agents or 0)]
    read = [(c, i, c[-1] * m + i) for c in clusters for i in range(m)]
    theta = space.agreement.formation or [0] * space.width
    constant, weights, average, heard = [], [], True, dict[int, set[int]]()
    for cluster, i, coordinate in read:
        from_zero, *from_units = ends[:, coordinate].tolist()
        constant.append(add(from_zero, theta[coordinate], -1))
        weights.append(tuple([add(end, from_zero, -1) for end in from_units]))
        used = {start: add(0, w, len(cluster)) for start, w in enumerate(weights[-1]) if w}
        average = average and not constant[-1] and used == {a * m + i: 1 for a in cluster}
        heard.setdefault(cluster[0], set()).update(start % space.width // m for start in used)
    first, *others = heard.values()
    leader = min(first) if len(first) == 1 and all(other == first for other in others) else None
    return ConsensusValue(tuple(weights), tuple(constant), average, leader, not any(heard.values()))


def _add_arrays(model: Model, a: Array, b: Array, scale: int = 1) -> Array:
    """Return a + scale · b entry by entry over the model's field or ring, for a scale of 1 or -1.

    Both arrays hold elements 0..q-1, and `b` must broadcast to the shape of `a`. If `b` is zero,
    the result is `a` itself, not a copy.
    """
    scalars: Any = model.space.scalars
    add: Any = plus  # its formula serves arrays too
    dtype = element_dtype(scalars)
    return add(scalars, a.astype(dtype), b.astype(dtype), scale) if b.any() else a


def consensus_value(model: Model, graph: Any, algebra: Route | None) -> ConsensusValue:
    """Return the value that the agents agree on, as `weights` · x(0) + `constant`.

    The model must be linear or affine, and be known to reach consensus. The value is read from
    `algebra`, which `algebra_route` made for the model, and `graph` is then ignored. If `algebra`
    is None, it is found by stepping in `graph`, the model's `TransitionGraph`.
    """
    if algebra is None:
        ends = _destinations_on_graph(graph)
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
    """Return whether `weights` · x(0) is the mean of the agents' starts in each cluster.

    `clusters` lists the agents of each cluster, counted from 0. If an agent has m coordinates, row
    c m + i of `weights` gives coordinate i of cluster c's value, and column a m + i belongs to
    coordinate i of agent a. The answer is False if a cluster's size has no inverse in the model's
    field or ring.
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
