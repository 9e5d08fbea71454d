"""A description of a transition graph that isomorphic graphs share, and no others."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from gfgraph.core.results import Children, CycleCounts, Forest


class BasinShape(NamedTuple):
    """A basin up to isomorphism: the length of its cycle, and the trees in order round it."""

    length: int
    word: tuple[int, ...]
    """The shortest repeating part of the least rotation, as positions in `CanonicalForm.trees`."""


class CanonicalForm(NamedTuple):
    """A transition graph up to isomorphism. Multisets are kept as counts, so it can be tiny."""

    subtrees: tuple[Children, ...]
    """As in `Forest`."""
    trees: tuple[Children, ...]
    """Each distinct set of transient children of a cyclic state, sorted."""
    basins: tuple[tuple[BasinShape, int], ...]
    """Each distinct basin with its number of copies, sorted."""

    @classmethod
    def with_one_tree(cls, forest: Forest, cycles: CycleCounts) -> CanonicalForm:
        """Return the form of a graph in which every cyclic state carries the same tree."""
        ((tree, _),) = forest.roots
        basins = ((BasinShape(length, (0,)), count) for length, count in sorted(cycles.items()))
        return cls(forest.subtrees, (tree,), tuple(basins))

    def signature(self) -> str:
        """Return the SHA-256 digest of the form, in hexadecimal.

        Users store these digests, so the text that is digested must never change. It has three
        lines, for the subtrees, the trees and the basins.
        """
        lines = (
            _format_rows(map(chain.from_iterable, self.subtrees)),
            _format_rows(map(chain.from_iterable, self.trees)),
            _format_rows((count, basin.length, *basin.word) for basin, count in self.basins),
        )
        return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def _format_rows(rows: Iterable[Iterable[int]]) -> str:
    """Write rows of numbers in hexadecimal, since Python refuses very long decimal numbers."""
    return "".join(",".join(map(hex, row)) + ";" for row in rows)
