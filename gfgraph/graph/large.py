"""The base of the graphs that are too large to keep an array of successors."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.limits import AUTO_ENUMERATION_STATES
from gfgraph.core.progress import progress_task
from gfgraph.core.results import Forest, NotComputed
from gfgraph.core.values.arrays import Array
from gfgraph.graph import memory
from gfgraph.graph.base import read_only
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.trees import bare_cycles, forest_of


class LargeGraph(TransitionGraph):
    """A `TransitionGraph` that makes an array by state only when it is read, if memory allows."""

    @abstractmethod
    def _working_bytes(self) -> int:
        """Return the peak of memory that the graph takes before any array by state is read."""

    _kept_bytes = 0
    """The memory of the arrays that have been made and kept since."""

    @cached_property
    def successor(self) -> Array:
        self._reserve("the array of successors", kept=8 * self.size)
        return read_only(self._dynamics.successor_table())

    @cached_property
    def trees(self) -> Forest:
        """The trees of transient states that hang on the cycles, up to isomorphism.

        Unless every state is cyclic, it raises `NotComputed` past 2^24 states, or if comparing the
        trees does not fit in memory.
        """
        if self.cyclic_states == self.size:
            return bare_cycles(self.size)
        if self.size > AUTO_ENUMERATION_STATES:
            raise NotComputed("the graph route compares the trees of at most 2^24 states")
        self._reserve("comparing the trees", passing=memory.TREE_BYTES * self.size)
        with progress_task("Comparing trees"):
            cyclic = np.concatenate([*self._cyclic_blocks()])
            return forest_of(self._dynamics.successor_table(), cyclic)

    def _next(self, index: int) -> int:
        return self._step(np.array([index])).item()

    def _reserve(self, what: str, *, kept: int = 0, passing: int = 0) -> None:
        """Raise `NotComputed` unless `kept + passing` more bytes fit in memory.

        `kept` bytes stay taken, and `passing` ones are freed at once. `what` names their use in the
        refusal, as in "the array of depths".

        The limit is the graph's `max_memory`, less what it holds already, or else a safe share of
        what is free. If they fit, `kept` is added to `_kept_bytes`. Nothing is allocated.
        """
        held = 0 if self._max_memory is None else self._working_bytes() + self._kept_bytes
        if reason := memory.shortfall(held + kept + passing, self._max_memory):
            advice = "; raise --max-memory" if kept + passing <= memory.free_memory() else ""
            raise NotComputed(f"for {self.size:,} states, {what} {reason}{advice}")
        self._kept_bytes += kept
