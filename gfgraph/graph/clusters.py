"""Find which agents agree throughout a set of states."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from gfgraph.core.numbers.scalars import negative
from gfgraph.core.results import NotComputed
from gfgraph.core.states import StateSpace
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.models.stepping.affine import BLOCK_SIZE, AffineMap, place_values


def agreeing_agents(space: StateSpace, indices: Array) -> Partition:
    """Return the classes of agents, from 0, that agree in all the states with these indices.

    The classes are sorted tuples, in order of their first agent. `indices` is a flat integer array;
    if it is empty, all agents form one class. If `space` has a formation, its offsets are
    subtracted before agents are compared. Raises `NotComputed` if the space has no agents.
    """
    agreement = space.agreement
    if agreement is None:
        raise NotComputed("the map has no agents")
    values = space.base**agreement.agent_dimension
    places = _agent_places(space.base, values, agreement.agents, space.dimension)
    blocks: Any = [
        indices[start : start + BLOCK_SIZE] for start in range(0, len(indices), BLOCK_SIZE)
    ]
    if len(blocks) > 1:  # states from all over the set often tell every agent apart at once
        blocks.insert(0, np.random.default_rng(0).choice(indices, 64))
    if theta := agreement.formation:
        scalars: Any = space.scalars
        back = np.array([negative(scalars, entry) for entry in theta])
        blocks = map(AffineMap.over(scalars, np.eye(len(back), dtype=int), back).at, blocks)
    return classes_of_agents(agreement.agents, (block // places % values for block in blocks))


def classes_of_agents(agents: int, tables: Iterable[Array]) -> Partition:
    """Return the classes of agents, from 0, that have equal rows in each of the tables.

    Each table is a matrix with one row for each of the `agents` agents. The classes are sorted
    tuples, in order of their first agent. No more tables are read once every agent is alone.
    """
    labels = [0] * agents
    for table in tables:
        rows = map(tuple if table.dtype == object else np.ndarray.tobytes, table)
        seen: dict[tuple[int, Any], int] = {}
        labels = [seen.setdefault(key, len(seen)) for key in zip(labels, rows, strict=True)]
        if len(seen) == len(labels):
            break
    classes: dict[int, list[int]] = {}
    for agent, label in enumerate(labels):
        classes.setdefault(label, []).append(agent)
    return tuple(map(tuple, classes.values()))


@lru_cache(maxsize=64)
def _agent_places(order: int, values: int, agents: int, dimension: int) -> Array:
    """Return the place value of each agent's vector in a state's index, in the shape (agents, 1).

    `index // result % values` is then each agent's vector as a number, agent 0 first. A state has
    `dimension` coordinates with `order` values each, the first most significant, and an agent's
    vector takes `values` values. Any earlier vectors of a state with delays follow the agents'.
    The array is cached, so do not change it.
    """
    return place_values(values, agents)[:, None] * (order**dimension // values**agents)
