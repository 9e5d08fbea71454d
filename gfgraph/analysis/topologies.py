"""Who hears whom."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.lazy import cached_property
from gfgraph.core.portable import Portable
from gfgraph.core.values.arrays import Array
from gfgraph.models import model_of

if TYPE_CHECKING:
    import networkx as nx


class Topology(Portable):
    """The communication graph, with agents counted from 0. Each may use its own state."""

    def __init__(self, hears: Array) -> None:
        self._hears = hears

    @cached_property
    def graph(self) -> nx.DiGraph:
        """An edge j -> i for each nonzero block A_ij."""
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(range(len(self._hears)))
        graph.add_edges_from(np.argwhere(self._hears.T).tolist())
        return graph

    @property
    def roots(self) -> tuple[int, ...]:
        """The agents that reach all others."""
        return tuple(np.flatnonzero(self._within[-1].all(axis=0)).tolist())

    @cached_property
    def radius(self) -> int | None:
        """The fewest steps in which some agent reaches all others; None without a root."""
        if not self.roots:
            return None
        if len(self._hears) == 1:
            return 0
        reached, too_few = np.eye(len(self._hears), dtype=bool), 0
        for level in reversed(range(len(self._within))):
            further = _compose(self._within[level], reached) if too_few else self._within[level]
            if not further.all(axis=0).any():
                reached, too_few = further, too_few + 2**level
        return too_few + 1

    @cached_property
    def _within(self) -> list[Array]:
        """Entry s says who hears whom within 2^s steps; the last, at all.

        Dense networks of thousands of agents have too many links to search with NetworkX.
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


def topology(network: Any) -> Topology:
    """Who hears whom, in any mode; without agents, which coordinate depends on which.

    Returns:
        An object with `graph`, `roots` and `radius`.

    >>> topology(gfgraph.read("example:small-consensus")).roots
    (0,)
    """
    links = model_of(network).links()
    if links is None:
        raise InputError("a FiniteMap has no agents or coordinates, and so no topology")
    return Topology(links)


def _compose(first: Array, second: Array) -> Array:
    return first.astype(np.float32) @ second.astype(np.float32) > 0
