"""A transition graph that keeps each state's layer, and computes successors afresh."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.results import CycleCounts
from gfgraph.core.values.arrays import Array
from gfgraph.graph import functional
from gfgraph.graph.base import read_only
from gfgraph.graph.large import LargeGraph
from gfgraph.graph.peeled.kernels import DEPTH, LEADER, STATES
from gfgraph.graph.peeled.layers import LayerTable, slices
from gfgraph.graph.peeled.memory_use import peeled_bytes
from gfgraph.models.stepping.affine import index_blocks

_NUMPY_BYTES = 64
"""The bytes to reserve for each member of a set that NumPy works on."""


class PeeledGraph(LargeGraph):
    """The transition graph of a large map whose depth is unknown, in about five bytes a state."""

    def _working_bytes(self) -> int:
        return peeled_bytes(self.size)

    @cached_property
    def depth(self) -> Array:
        return self._by_state("the array of depths", DEPTH)

    @cached_property
    def basin(self) -> Array:
        return self._by_state("the array of basins", LEADER)

    @cached_property
    def in_sync_set(self) -> Array:
        self._reserve("the array that marks S", kept=self.size)
        return read_only(self._dynamics.sync_table())

    @cached_property
    def stays_synchronized(self) -> Array:
        """For each state index, whether its whole orbit lies in the set S, where the agents agree.

        It is a read-only Boolean array. Raises `NotComputed` if the map has no set S, or the work
        does not fit in memory.
        """
        inside = self._sync_indices
        self._reserve("the array that marks W", kept=self.size)
        staying = np.zeros(self.size, bool)
        if len(inside):
            successors = np.concatenate([self._step(inside[at]) for at in slices(len(inside))])
            kept = self.in_sync_set[successors]
            inner = np.where(kept, inside.searchsorted(successors), 0)
            staying[inside] = functional.never_leaving(inner, kept)
        return read_only(staying)

    @cached_property
    def depths(self) -> tuple[int, ...]:
        layers = self._table.layers
        return tuple(_sum_by_key(layers[:, DEPTH], layers[:, STATES]).tolist())

    @cached_property
    def cycles(self) -> CycleCounts:
        return _count_lengths(self._table.layers[1 : self._table.cycles + 1, STATES])

    @cached_property
    def synchronization_time(self) -> int | None:
        """The least T from which every orbit stays in S, where the agents agree; None if none is.

        It is found as the most steps to a cycle, once all states whose orbits stay in S are merged
        into one fixed point. Raises `NotComputed` if the map has no set S, or the work does not fit
        in memory.
        """
        if not self.synchronizes:
            return None
        if self.staying_states == self.size:
            return 0
        staying = self.stays_synchronized
        sink = staying.argmax()

        def until_inside(indices: Array) -> Array:
            successors = self._step(indices)
            return np.where(staying[successors], sink, successors)

        self._reserve("the synchronization time", passing=peeled_bytes(self.size))
        return int(self._find_layers(until_inside).layers[:, DEPTH].max())

    @cached_property
    def synchronized_cycles(self) -> CycleCounts:
        cycles = self._table.layers[1 : self._table.cycles + 1]
        return _count_lengths(cycles[self.stays_synchronized[cycles[:, LEADER]], STATES])

    @cached_property
    def synchronizing_starts(self) -> int:
        layers = self._table.layers[1:]
        return int(layers[self.stays_synchronized[layers[:, LEADER]], STATES].sum(dtype=np.int64))

    @cached_property
    def sync_set_depths(self) -> tuple[int, ...]:
        depths = self._column(self._sync_indices, DEPTH)
        return tuple(np.bincount(depths, minlength=len(self.depths)).tolist())

    def is_cyclic(self, indices: Iterable[int] | Array) -> Array:
        checked = self._checked_indices(indices)
        return self._table.is_cyclic(checked.ravel()).reshape(checked.shape)

    @cached_property
    def _table(self) -> LayerTable:
        return self._find_layers(self._step)

    @cached_property
    def _cycle_table(self) -> tuple[Array, Array, Array]:
        """Three arrays with each cycle's least index, length and size of basin, by rising index.

        Raises `NotComputed` if they do not fit in memory.
        """
        layers, count = self._table.layers[1:], self._table.cycles
        self._reserve("listing the cycles", passing=_NUMPY_BYTES * len(layers))
        leaders, lengths = layers[:count, [LEADER, STATES]].T.astype(np.int64)
        return (
            leaders,
            lengths,
            _sum_by_key(leaders.searchsorted(layers[:, LEADER]), layers[:, STATES]),
        )

    @cached_property
    def _cyclic(self) -> Array:
        self._reserve("listing the cyclic states", kept=16 * self.cyclic_states)
        return np.concatenate([at[self._table.is_cyclic(at)] for at in index_blocks(self.size)])

    @cached_property
    def _sync_indices(self) -> Array:
        count = int(np.count_nonzero(self.in_sync_set))
        self._reserve("following the states of S", kept=_NUMPY_BYTES * count)
        return self.in_sync_set.nonzero()[0]

    def _find_layers(self, successors: Callable[[Array], Array]) -> LayerTable:
        """Return a `LayerTable`, which groups the states by their cycle and their steps to it.

        The map is `successors`, which need not be the graph's own. It takes a flat int64 array of
        indices below `size`, and returns those of their successors. Raises `NotComputed` if the
        table does not fit in memory, and `InputError` if one state is caught with two successors.
        """

        def reserve(amount: int) -> None:
            self._reserve("counting the states by cycle and depth", passing=amount)

        return LayerTable(self.size, successors, reserve)

    def _column(self, indices: Array, column: int) -> Array:
        """Return an int64 array with the depth, or the cycle, of each state index in `indices`.

        `indices` is a flat integer array. `column` is a column of `LayerTable.layers`: `DEPTH` for
        the steps to the cycle, or `LEADER` for the least index on that cycle.
        """
        found = np.empty(len(indices), np.int64)
        for at in slices(len(indices)):
            found[at] = self._table.layers[self._table.layers_of(indices[at]), column]
        return found

    def _by_state(self, what: str, column: int) -> Array:
        """Return one column of the layers for every state. `what` names the array in a refusal."""
        self._reserve(what, kept=8 * self.size, passing=8 * self.size)
        return read_only(self._column(np.arange(self.size), column))

    def _step(self, indices: Array) -> Array:
        # A copy, since a user's function may return an array that it goes on to use.
        return np.array(self._dynamics.successors(indices), np.int64)


def _sum_by_key(keys: Array, amounts: Array) -> Array:
    totals = np.zeros(int(keys.max()) + 1, np.int64)
    np.add.at(totals, keys, amounts.astype(np.int64))
    return totals


def _count_lengths(lengths: Array) -> CycleCounts:
    distinct, counts = np.unique(lengths, return_counts=True)
    return dict(zip(distinct.tolist(), counts.tolist(), strict=True))
