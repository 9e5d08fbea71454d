"""Who hears whom, read from the law, and who reaches all others, by breadth-first search."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from gfgraph.core.budget import Budget
from gfgraph.core.lazy import cached_attempt
from gfgraph.graph.stepped.law import law_of
from gfgraph.models import Model
from gfgraph.notation.rules import Program

_FREE_VISITS = 10**6


class TopologySearch:
    """The roots and the radius of a model's topology, with sets of agents as the bits of an int.

    Agents are counted from 0. Each result raises `NotComputed` once `seconds` have passed.
    """

    def __init__(self, model: Model, seconds: float) -> None:
        self._model, self._seconds = model, seconds
        self._agents = model.space.width // model.agent_dimension
        self._everyone = (1 << self._agents) - 1

    @cached_attempt
    def roots(self) -> tuple[int, ...]:
        """The agents from which a path leads to every other agent."""
        self._listeners, speakers = _neighbours(self._model)
        self._budget, seen, last = Budget(self._seconds, _FREE_VISITS), 0, 0
        while seen != self._everyone:  # if there are roots, the last search starts at one
            last = (self._everyone ^ seen).bit_length() - 1
            seen = max(self._search(last, self._listeners, seen))
        if max(self._search(last, self._listeners)) != self._everyone:
            return ()
        reach_last = max(self._search(last, speakers))
        return tuple(agent for agent in range(self._agents) if reach_last >> agent & 1)

    @property
    def radius(self) -> int | None:
        """The fewest steps in which some agent reaches all others; None without a root."""
        radius = self._agents
        for root in self.roots:
            sooner = enumerate(islice(self._search(root, self._listeners), radius))
            radius = next((steps for steps, seen in sooner if seen == self._everyone), radius)
        return radius if self.roots else None

    def _search(self, start: int, neighbours: list[int], seen: int = 0) -> Iterator[int]:
        """Yield the agents in `seen` or within 0, 1, 2, ... steps of `start`, while they grow."""
        frontier = 1 << start
        while frontier:
            yield (seen := seen | frontier)
            reached, visits = seen, 0
            while frontier and reached != self._everyone:
                agent, visits = frontier.bit_length() - 1, visits + 1
                reached, frontier = reached | neighbours[agent], frontier ^ (1 << agent)
            self._budget.charge("the topology was not searched", visits)
            frontier = reached ^ seen


def _neighbours(model: Model) -> tuple[list[int], list[int]]:
    """Return for each agent those who hear it, and those whom it hears, as the bits of an int."""
    law, width, m = law_of(model), model.space.width, model.agent_dimension
    listeners, speakers = [0] * (width // m), [0] * (width // m)
    for mode in model.first_modes if model.branching else set(law.modes):
        rules: Any = law.maps[mode]
        if isinstance(rules, Program):
            reads = rules.mentioned_variables()
        else:
            reads = [one.entries for one in rules]
        for coordinate, entries in enumerate(reads):
            for speaker in {entry % width // m for entry in entries}:
                listeners[speaker] |= 1 << (coordinate // m)
                speakers[coordinate // m] |= 1 << speaker
    return listeners, speakers
