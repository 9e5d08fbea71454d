"""What both pictures of a topology say: who hears whom, under which names, with which marks."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gfgraph.analysis import topology
from gfgraph.core.values.arrays import Array
from gfgraph.plot.scene.frame import Frame, NoRoom
from gfgraph.plot.subject import Subject

_MEANINGS = {"delays": "delay", "modes": "modes, unless it is in all"}


@dataclass(frozen=True)
class Wiring:
    subject: Subject
    weighted: bool = True
    """False to leave the weights out."""
    bare: bool = False
    """One line for each linked pair, with no words on it, and a shade in place of a loop."""

    @property
    def noun(self) -> str:
        return "agent" if self.subject.model.has_agents else "coordinate"

    @property
    def verb(self) -> str:
        return "hears" if self.subject.model.has_agents else "depends on"

    @property
    def topic(self) -> str:
        return f"who {self.verb} whom"

    @cached_property
    def hears(self) -> Array:
        links = self.subject.model.links()
        if links is None:
            raise NoRoom("the map has no agents or coordinates to link")
        return links

    @cached_property
    def roots(self) -> tuple[int, ...]:
        return topology(self.subject.model).roots

    @cached_property
    def names(self) -> list[str]:
        return [self.subject.agent_name(agent) for agent in range(len(self.hears))]

    @property
    def link_count(self) -> int:
        return int(self.hears.sum() - self.hears.trace())

    @cached_property
    def is_forest(self) -> bool:
        import networkx as nx

        return bool(self.link_count) and nx.is_forest(nx.Graph(np.triu(self.either_way, 1)))

    @property
    def either_way(self) -> Array:
        return self.hears | self.hears.T

    @cached_property
    def _weights(self) -> Array | None:
        return self.subject.model.link_weights()

    @cached_property
    def _marks(self) -> tuple[str, dict[tuple[int, int], str]]:
        return self.subject.model.link_labels() or ("", {})

    @cached_property
    def weights_differ(self) -> bool:
        used = np.array([]) if self._weights is None else self._weights[self.hears]
        return len(used) > 0 and bool(np.any(used != used[0]))

    def weight(self, listener: int, speaker: int) -> int | None:
        return None if self._weights is None else int(self._weights[listener, speaker])

    def remark(self, listener: int, speaker: int) -> str:
        """Markup: a link's weight unless all have the same, and its delay or its modes."""
        if self.bare:
            return ""
        mark, weight = self._marks[1].get((listener, speaker), ""), self.weight(listener, speaker)
        if weight is None or not (self.weighted and self.weights_differ):
            return mark
        return self.subject.element(weight) + (f" ({mark})" if mark else "")

    def frame(self, remarks: bool = True) -> Frame:
        """`remarks` says that the picture shows them."""
        subject, remarks = self.subject, remarks and not self.bare
        counts = {"link": self.link_count, "loop": int(self.hears.trace())}
        aside = ", ".join(subject.quantity(count, noun) for noun, count in counts.items() if count)
        frame = subject.frame(self.topic, aside)
        if len(self.roots) in (0, len(self.hears)) and len(self.hears) > 1:
            frame.hints.append(f"{'Each' if self.roots else 'No'} {self.noun} reaches all others.")
        weighted = remarks and self.weighted and self.weights_differ
        if self.weights_differ and not weighted:
            frame.caveats.append("The weights are left out.")
        elif self._weights is not None and self.hears.any() and not self.weights_differ:
            weight = int(self._weights[self.hears][0])
            frame.hints.append(f"Every weight is {subject.element(weight)}.")
        kind, texts = self._marks
        marks = _MEANINGS[kind] if texts else ""
        if weighted:
            brackets = f", and in brackets its {marks}" if marks else ""
            frame.hints.append(f"A link gives its weight{brackets}.")
        elif marks and remarks:
            frame.hints.append(f"A link gives its {marks}.")
        elif marks:
            frame.caveats.append(f"The {kind} are left out.")
        if subject.space.history > 1 and kind != "delays":
            frame.caveats.append("The delays are left out.")
        return frame
