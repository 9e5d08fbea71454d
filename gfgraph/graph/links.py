"""Who hears whom, read from the law, and who reaches all others, by breadth-first search."""

from __future__ import annotations

import operator
from functools import reduce
from typing import Any

from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_attempt
from gfgraph.graph.stepped.law import law_of
from gfgraph.models import Model
from gfgraph.notation.rules import Program

_FREE_VISITS = 10**6

Neighbours = list[list[int]]
"""For each agent, the agents at the other ends of its links in one direction, perhaps repeated."""


class TopologySearch:
    """The roots and the radius of a model's topology, with agents counted from 0.

    The radius raises `NotComputed` once `seconds` have passed.
    """

    def __init__(self, model: Model, seconds: float) -> None:
        self._model, self._seconds = model, seconds

    @cached_attempt
    def roots(self) -> tuple[int, ...]:
        """The sorted agents, counted from 0, from which a path leads to every other agent.

        There may be none. An edge j -> i means that the update of agent i reads agent j, in some
        mode that can act. Reading this also stores those edges for `radius`. Raises `NotComputed`
        past 10^7 / m² edges, for agents of dimension m.
        """
        self._listeners, speakers = _neighbours(self._model)
        seen, last = set[int](), 0
        for agent in range(len(speakers)):  # if there are roots, the last search starts at one
            if agent not in seen:
                _reach(last := agent, self._listeners, seen)
        if len(_reach(last, self._listeners, set())) < len(speakers):
            return ()
        return tuple(sorted(_reach(last, speakers, set())))

    @property
    def radius(self) -> int | None:
        """The least r such that some agent has a path of at most r edges to every other; else None.

        An edge j -> i means that the update of agent i reads agent j, in some mode that can act.
        The search starts from all `roots` at once, with a bit for each.

        Raises `NotComputed` once the constructor's `seconds` have passed and 10^6 edges were
        followed, or if there are over 10^7 / m² edges, for agents of dimension m.
        """
        if not (news := {root: 1 << root for root in self.roots}):
            return None
        heard = [news.get(agent, 0) for agent in range(len(self._listeners))]
        budget, steps = Budget(self._seconds, _FREE_VISITS), 0
        while not (all(heard) and reduce(operator.and_, heard)):
            speaking, news, steps = news, {}, steps + 1
            for speaker, roots in speaking.items():
                budget.charge("the topology was not searched", len(self._listeners[speaker]))
                for agent in self._listeners[speaker]:
                    if (more := heard[agent] | roots) != heard[agent]:
                        heard[agent] = news[agent] = more
        return steps


def _reach(start: int, neighbours: Neighbours, seen: set[int]) -> set[int]:
    """Add to the set `seen` the agent `start` and all that it reaches, and return that same set.

    `neighbours[i]` lists the agents that one edge leads to from agent i. The search does not go on
    from an agent that was in `seen` before, other than `start`.
    """
    frontier = {start}
    while frontier:
        seen |= frontier
        frontier = set().union(*(neighbours[agent] for agent in frontier)) - seen
    return seen


def _neighbours(model: Model) -> tuple[Neighbours, Neighbours]:
    """Return two lists by agent: the agents whose updates read it, and those that its own reads.

    All modes that can act are taken together. Agents are counted from 0, and may be listed more
    than once, or for themselves. Without agents, each coordinate counts as one. The model must have
    matrices or rules. Raises `NotComputed` past 10^7 / m² links, for agents of dimension m.
    """
    law, width, m = law_of(model), model.space.width, model.agent_dimension
    listeners, speakers = ([list[int]() for _ in range(width // m)] for _ in range(2))
    for mode in model.first_modes if model.branching else set(law.modes):
        rules: Any = law.maps[mode]
        if isinstance(rules, Program):
            reads = rules.mentioned_variables()
        else:
            reads = [one.entries for one in rules]
        for coordinate, entries in enumerate(reads):
            agent, heard = coordinate // m, {entry % width // m for entry in entries}
            speakers[agent] += heard
            for speaker in heard:
                listeners[speaker].append(agent)
    return listeners, speakers
