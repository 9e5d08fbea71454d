"""The links, names and weights of a topology, which its arrows and its matrix both show."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gfgraph.analysis.topologies import Topology
from gfgraph.core.results import NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame
from gfgraph.plot.scene.shapes import Head, Style
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.signs import Sign, link_signs

_MEANINGS = {"delays": "delay", "modes": "modes, unless it is in all"}
SIGN_MARKS: dict[Sign, tuple[Style, Head]] = {
    "+": (Style(palette.INK, 0.6, role="activates"), "normal"),
    "−": (Style(palette.ACCENTS[4], 0.6, role="inhibits"), "tee"),
    "±": (Style(palette.ACCENTS[3], 0.6, role="does both"), "diamond"),
}
"""The line and the head of a link of each sign. The role is also its meaning in the legend."""


@dataclass(frozen=True)
class WiringDiagram:
    """Which agent hears which; without agents, which coordinate depends on which."""

    subject: Subject
    weighted: bool = True
    """Whether the weights are shown."""
    bare: bool = False
    """Whether each linked pair gets one line without a label, and a loop becomes a shaded node."""

    @property
    def noun(self) -> str:
        """The word for a node: "agent", "coordinate", or in a Boolean network "variable"."""
        if self.subject.model.has_agents:
            return "agent"
        return "variable" if self.signs else "coordinate"

    @property
    def verb(self) -> str:
        """The word for a link: "hears" or "depends on"."""
        return "hears" if self.subject.model.has_agents else "depends on"

    @property
    def topic(self) -> str:
        """The title's words for the figure, such as "who hears whom"."""
        return f"who {self.verb} whom"

    @cached_property
    def hears(self) -> Array:
        """The square Boolean matrix whose entry (i, j) says that agent i depends on agent j.

        Without agents it relates the coordinates. A Boolean rule's inputs that are found never to
        change its value do not count. Raises `DoesNotFit` if the map has no agents or coordinates.
        """
        links = self.subject.model.links()
        if links is None:
            raise DoesNotFit("the map has no agents or coordinates to link")
        if isinstance(self._signs, dict):
            links = np.zeros_like(links)
            for link in self._signs:
                links[link] = True
        return links

    @cached_property
    def _signs(self) -> dict[tuple[int, int], Sign] | NotComputed | None:
        try:
            return link_signs(self.subject.model, self.subject.request.budget)
        except NotComputed as reason:
            return reason

    @property
    def signs(self) -> dict[tuple[int, int], Sign]:
        """The sign of each link (i, j) of a Boolean network; empty for any other system."""
        return self._signs if isinstance(self._signs, dict) else {}

    @cached_property
    def roots(self) -> tuple[int, ...]:
        """The agents, from 0, that reach all others."""
        return Topology(self.hears).roots

    @cached_property
    def names(self) -> list[str]:
        """The markup that names each agent."""
        return [self.subject.agent_name(agent) for agent in range(len(self.hears))]

    @property
    def link_count(self) -> int:
        """The number of directed links, without loops."""
        return int(self.hears.sum() - self.hears.trace())

    @cached_property
    def is_forest(self) -> bool:
        """Whether there are links, and they form no cycle even when taken as undirected."""
        import networkx as nx

        return bool(self.link_count) and nx.is_forest(nx.Graph(np.triu(self.either_way, 1)))

    @property
    def either_way(self) -> Array:
        """The symmetric Boolean matrix of the pairs in which one hears the other."""
        return self.hears | self.hears.T

    @cached_property
    def _weights(self) -> Array | None:
        return None if self.signs else self.subject.model.link_weights()

    @cached_property
    def _link_labels(self) -> tuple[str, dict[tuple[int, int], str]]:
        """What the links' labels are ("delays", "modes" or ""), and the label of each (i, j)."""
        return self.subject.model.link_labels() or ("", {})

    @cached_property
    def weights_differ(self) -> bool:
        """Whether the links have weights, and not all the same one."""
        used = np.array([]) if self._weights is None else self._weights[self.hears]
        return len(used) > 0 and bool(np.any(used != used[0]))

    def weight(self, listener: int, speaker: int) -> int | None:
        """Return the weight of a link between agents from 0, or None if links have no weights."""
        return None if self._weights is None else int(self._weights[listener, speaker])

    def remark(self, listener: int, speaker: int) -> str:
        """Return the label, as markup, of the link by which `listener` depends on `speaker`.

        Both count from 0. It gives the link's weight, if `self.weighted` and the weights differ,
        and any delay or modes that the link has, in brackets after a weight. It is "" if there is
        neither, or if `self.bare` is set.
        """
        if self.bare:
            return ""
        mark = self._link_labels[1].get((listener, speaker), "")
        weight = self.weight(listener, speaker)
        if weight is None or not (self.weighted and self.weights_differ):
            return mark
        return self.subject.element(weight) + (f" ({mark})" if mark else "")

    def frame(self, with_link_labels: bool = True) -> Frame:
        """Return the title and legend, with sentences on the links' labels and what is left out.

        `with_link_labels` says whether the picture shows the weights, delays or modes on its links.
        The numbers of links and loops stand beside the title, and the legend has no keys yet.
        """
        subject, with_link_labels = self.subject, with_link_labels and not self.bare
        counts = {"link": self.link_count, "self-loop": int(self.hears.trace())}
        aside = ", ".join(subject.quantity(count, noun) for noun, count in counts.items() if count)
        frame = subject.frame(self.topic, aside)
        if len(self.roots) in (0, len(self.hears)) and len(self.hears) > 1:
            frame.hints.append(f"{'Each' if self.roots else 'No'} {self.noun} reaches all others.")
        weighted = with_link_labels and self.weighted and self.weights_differ
        if self.weights_differ and not weighted:
            frame.caveats.append("The weights are left out.")
        elif self._weights is not None and self.hears.any() and not self.weights_differ:
            weight = int(self._weights[self.hears][0])
            frame.hints.append(f"Every weight is {subject.element(weight)}.")
        if isinstance(self._signs, NotComputed):
            frame.caveats.append("The signs were not found within the budget.")
        elif self._signs is not None and (self.hears != subject.model.links()).any():
            frame.caveats.append("Inputs that never change a rule’s value are left out.")
        kind, texts = self._link_labels
        marks = _MEANINGS[kind] if texts else ""
        if weighted:
            brackets = f", and in brackets its {marks}" if marks else ""
            frame.hints.append(f"A link gives its weight{brackets}.")
        elif marks and with_link_labels:
            frame.hints.append(f"A link gives its {marks}.")
        elif marks:
            frame.caveats.append(f"The {kind} are left out.")
        if subject.space.history > 1 and kind != "delays":
            frame.caveats.append("The delays are left out.")
        return frame
