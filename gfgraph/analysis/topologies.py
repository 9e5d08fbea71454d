"""The communication graph of a network: who hears whom, and who reaches all others.

Throughout, `hears` is a Boolean matrix whose entry (i, j) says that agent i uses the state of j.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.lazy import cached_property
from gfgraph.core.stable_pickle import StablePickle
from gfgraph.core.values.arrays import Array
from gfgraph.models import SystemLike, model_of

if TYPE_CHECKING:
    import networkx as nx

# Below this many agents, products of matrices take less time than loading SciPy.
_LEAST_SEARCHED = 1_000
_SEARCHES_AT_ONCE = 256


class Topology(StablePickle):
    """The communication graph, with agents counted from 0. Get one from `topology`.

    Each agent may use its own state. `hears[i, j]` says that agent i uses the state of agent j.
    """

    def __init__(self, hears: Array) -> None:
        self._hears = hears

    @cached_property
    def graph(self) -> nx.DiGraph:
        """The NetworkX graph on the agents 0..n-1, with an edge j -> i if i uses the state of j.

        An agent that uses its own state has a loop. The edges have no weights.
        """
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(range(len(self._hears)))
        graph.add_edges_from(np.argwhere(self._hears.T).tolist())
        return graph

    @cached_property
    def roots(self) -> tuple[int, ...]:
        """The agents from which a path leads to every other agent.

        They are counted from 0 and sorted. There may be none.
        """
        if self._is_sparse:
            first, *others = closed_groups(self._hears)
            return () if others else first
        return tuple(np.flatnonzero(self._reach_by_level[-1].all(axis=0)).tolist())

    @property
    def radius(self) -> int | None:
        """The fewest steps in which some agent reaches all others; None without a root."""
        return self._centre[1] if self.roots else None

    @cached_property
    def _centre(self) -> tuple[int, int]:
        """The pair of the agent that reaches all others soonest, and the steps that it takes.

        Agents are counted from 0, and the first wins a tie. Some agent must reach all others, which
        means that `roots` is not empty.
        """
        if len(self._hears) == 1:
            return 0, 0
        if self._is_sparse:
            steps = [int(row.max()) for row in distances(self._hears, self.roots)]
            return self.roots[steps.index(min(steps))], min(steps)
        reached, too_few, centre = np.eye(len(self._hears), dtype=bool), 0, self.roots[0]
        for level, reach in reversed([*enumerate(self._reach_by_level)]):
            further = _compose(reach, reached) if too_few else reach
            if (enough := further.all(axis=0)).any():
                centre = int(enough.argmax())  # the last such level tries the radius itself
            else:
                reached, too_few = further, too_few + 2**level
        return centre, too_few + 1

    @cached_property
    def _is_sparse(self) -> bool:
        size = len(self._hears)
        return size >= _LEAST_SEARCHED and int(np.count_nonzero(self._hears)) * 200 <= size * size

    @cached_property
    def _reach_by_level(self) -> list[Array]:
        """The list of n x n Boolean matrices that say who is reached in 1, 2, 4, ... steps.

        Entry (i, j) of matrix s, from 0, is true if a path of at most 2^s links leads from agent j
        to agent i, or i = j. The last matrix holds for paths of any length. Squaring is used since
        dense networks of thousands of agents have too many links to search with NetworkX.
        """
        levels = [self._hears | np.eye(len(self._hears), dtype=bool)]
        while not levels[-1].all():
            doubled = _compose(levels[-1], levels[-1])
            if np.array_equal(doubled, levels[-1]):
                break
            levels.append(doubled)
        return levels

    def _values(self) -> dict[str, Any]:
        return {"hears": self._hears}

    def __repr__(self) -> str:
        return f"<Topology: {len(self._hears)} agents, roots {self.roots}, radius {self.radius}>"


def topology(network: SystemLike) -> Topology:
    """Return the communication graph of a network, which says who hears whom.

    Agent i hears agent j if its next state uses that of j, under switching in any mode. In a map
    without agents, each coordinate takes the place of an agent.

    Args:
        network: A `Network`, or any result that came from one.

    Returns:
        A `Topology`. Its NetworkX `graph` has an edge j -> i if i hears j, its `roots` are the
            agents, from 0, that reach all others, and its `radius` is the fewest steps for that.

    Raises:
        InputError: The system is a map given as a function or a table.

    >>> topology(gfgraph.read("example:small-consensus")).roots
    (0,)
    """
    links = model_of(network).links()
    if links is None:
        raise InputError("a map given as a function or a table has no topology")
    return Topology(links)


def closed_groups(hears: Array) -> list[tuple[int, ...]]:
    """Return the strongly connected groups of agents that hear nobody outside their group.

    `hears[i, j]` says that agent i hears agent j. Each group is a sorted tuple of agents, counted
    from 0, and the groups are in order of their first agent.
    """
    from scipy.sparse import csgraph, csr_matrix

    links = csr_matrix(hears)
    labels = csgraph.connected_components(links, connection="strong")[1]
    listeners, speakers = (labels[ends] for ends in links.nonzero())
    groups: dict[int, list[int]] = {}
    for agent in np.flatnonzero(~np.isin(labels, listeners[listeners != speakers])).tolist():
        groups.setdefault(labels[agent], []).append(agent)
    return [*map(tuple, groups.values())]


def distances(hears: Array, speakers: Sequence[int]) -> Iterator[Array]:
    """Yield for each agent in `speakers` the steps that its state needs to reach every agent.

    `hears[i, j]` says that agent i hears agent j, and agents are counted from 0. Each result is an
    array of n floats, with 0 for the speaker itself and infinity for an agent that is not reached.
    """
    from scipy.sparse import csgraph, csr_matrix

    links = csr_matrix(hears).T.tocsr().astype(float)
    for start in range(0, len(speakers), _SEARCHES_AT_ONCE):
        yield from csgraph.dijkstra(links, indices=speakers[start : start + _SEARCHES_AT_ONCE])


def _compose(first: Array, second: Array) -> Array:
    return first.astype(np.float32) @ second.astype(np.float32) > 0
