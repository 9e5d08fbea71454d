"""Identifiers for the parts of a scene in SVG and TikZ, the formats that an author edits."""

from __future__ import annotations

import re
from collections import Counter

from gfgraph.plot.scene.shapes import Label, Marker, Node, Scene


def slug(words: str) -> str:
    """Return the words as letters, digits and hyphens, which are safe in CSS or TikZ."""
    return re.sub("[^A-Za-z0-9]+", "-", words).strip("-")


class UniqueNames:
    """A source of identifiers, none of which is given out twice."""

    def __init__(self) -> None:
        self._taken: Counter[str] = Counter()

    def fresh(self, words: str) -> str:
        """Return the slug of these words, numbered if it was given out before."""
        name = slug(words)
        self._taken[name] += 1
        return name if self._taken[name] == 1 else f"{name}--{self._taken[name]}"


def is_cyclic(node: Node) -> bool:
    """Return whether the node is a state on a cycle."""
    return ("cyclic", True) in node.facts


def split_node_labels(scene: Scene) -> tuple[dict[str, Label], list[Label]]:
    """Return the label inside each node, by the node's name, and a list of the other labels.

    A name that two markers share, as in a figure of several panels, gets no label.
    """
    markers = [shape for shape in scene.shapes if isinstance(shape, Marker) and shape.node]
    counts = Counter(marker.node.name for marker in markers if marker.node)
    single = {m.node.name: m for m in markers if m.node and counts[m.node.name] == 1}
    inside: dict[str, Label] = {}
    others = []
    for text in scene.labels:
        name = text.about if isinstance(text.about, str) else ""
        if name in single and name not in inside and abs(text.middle - single[name].at) < 0.8:
            inside[name] = text
        else:
            others.append(text)
    return inside, others
