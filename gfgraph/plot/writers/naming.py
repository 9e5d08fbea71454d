"""Names for the parts of a scene, in the formats that an author edits."""

from __future__ import annotations

import re
from collections import Counter

from gfgraph.plot.scene.shapes import Label, Marker, Node, Scene


def slug(words: str) -> str:
    """Letters, digits and hyphens, which mean nothing special to CSS or TikZ."""
    return re.sub("[^A-Za-z0-9]+", "-", words).strip("-")


class Names:
    def __init__(self) -> None:
        self._taken: Counter[str] = Counter()

    def fresh(self, words: str) -> str:
        """A slug that was not given out before."""
        name = slug(words)
        self._taken[name] += 1
        return name if self._taken[name] == 1 else f"{name}--{self._taken[name]}"


def is_cyclic(node: Node) -> bool:
    return ("cyclic", True) in node.facts


def take_node_labels(scene: Scene) -> tuple[dict[str, Label], list[Label]]:
    """The label inside each node, by the node's name, and the other labels.

    A name that two markers share, as in a strip of frames, takes none.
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
