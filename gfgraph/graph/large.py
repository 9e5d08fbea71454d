"""What the graphs share that are too large to keep an array of successors."""

from __future__ import annotations

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.progress import task
from gfgraph.core.results import Forest, NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.graph import memory
from gfgraph.graph.base import read_only
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.trees import bare_cycles, forest_of
from gfgraph.models import Model
from gfgraph.models.stepping.affine import index_blocks


class LargeGraph(TransitionGraph):
    """Gives the answers of `TransitionGraph`. Arrays by state are made only when they are read."""

    def __init__(self, model: Model, max_memory: int | None, granted: int) -> None:
        super().__init__(model, max_memory)
        self._granted = granted

    @cached_property
    def successor(self) -> Array:
        self._reserve("the array of successors", kept=8 * self.size)
        return read_only(self._successor_table())

    @cached_property
    def trees(self) -> Forest:
        if self.cyclic_states == self.size:
            return bare_cycles(self.size)
        if self.size > AUTO_ENUMERATION_STATES:
            raise NotComputed("the graph route compares the trees of at most 2^24 states")
        self._reserve("comparing the trees", passing=memory.TREE_BYTES * self.size)
        with task("Comparing trees"):
            return forest_of(self._successor_table(), np.concatenate([*self._cyclic_blocks()]))

    def _next(self, index: int) -> int:
        return self._step(np.array([index])).item()

    def _successor_table(self) -> Array:
        table = np.empty(self.size, np.int64)
        for block in index_blocks(self.size):
            table[block[0] : block[-1] + 1] = self._step(block)
        return table

    def _reserve(self, what: str, *, kept: int = 0, passing: int = 0) -> None:
        """Refuse unless that many more bytes fit. Only `kept` ones count from now on."""
        held = 0 if self._max_memory is None else self._granted
        if reason := memory.shortfall(held + kept + passing, self._max_memory):
            raise NotComputed(f"for {self.size:,} states, {what} {reason}; raise --max-memory")
        self._granted += kept
