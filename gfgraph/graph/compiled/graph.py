"""A transition graph that holds bitsets and one byte a state, and computes successors afresh."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import progress_task
from gfgraph.core.results import CycleCounts, NotComputed
from gfgraph.core.states import AgreementPattern, agreement_pattern
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph import memory
from gfgraph.graph.base import read_only
from gfgraph.graph.clusters import agreeing_agents
from gfgraph.graph.compiled import bitsets, kernels
from gfgraph.graph.compiled.cycles import count_cycles, label_cycles
from gfgraph.graph.compiled.depths import DepthData, depth_counts, find_depths
from gfgraph.graph.compiled.tables import Tables, successor_tables
from gfgraph.graph.compiled.threads import WorkerThreads
from gfgraph.graph.large import LargeGraph
from gfgraph.models.stepping.affine import agreeing_vectors


class CompiledGraph(LargeGraph):
    """The transition graph of a large linear or affine map, in about two bytes a state."""

    def _working_bytes(self) -> int:
        return memory.compiled_bytes(self.size)

    @cached_property
    def depth(self) -> Array:
        self._reserve("the array of depths", kept=8 * self.size)
        return read_only(self._depth_data.depth[: self.size].astype(np.int64))

    @cached_property
    def basin(self) -> Array:
        """For each state index, the least index on the cycle that the state reaches.

        It is a read-only int64 array. Raises `NotComputed` if that does not fit in memory.
        """
        self._reserve("the array of basins", kept=8 * self.size)
        labels = np.empty(self.size, np.int64)
        label_cycles(self._tables, self._depth_data.cyclic.copy(), labels)
        with (
            WorkerThreads(self.size) as workers,
            progress_task("Finding basins", self.max_depth) as advance,
        ):
            for depth in range(1, len(self.depths)):
                work = (self._tables, self._depth_data.depth, depth, labels)
                list(workers.over_slices(kernels.inherit_labels, *work))
                advance(1)
        return read_only(labels)

    @cached_property
    def in_sync_set(self) -> Array:
        self._reserve("the array that marks S", kept=self.size)
        return read_only(bitsets.flags(self._sync_bits)[: self.size])

    @cached_property
    def stays_synchronized(self) -> Array:
        self._reserve("the array that marks W", kept=self.size)
        return read_only(bitsets.flags(self._staying_bits)[: self.size])

    @cached_property
    def depths(self) -> tuple[int, ...]:
        return self._depth_data.depths

    @cached_property
    def cycles(self) -> CycleCounts:
        if self._depth_data.at_rest:
            return {1: self.size}
        return count_cycles(self._tables, self._depth_data.cyclic.copy())

    @cached_property
    def synchronization_time(self) -> int | None:
        if not self.synchronizes:
            return None
        return self._time_from_sparse_image() or self._time_from_all_starts()

    @cached_property
    def synchronized_cycles(self) -> CycleCounts:
        if self.synchronizes:
            return dict(self.cycles)
        return count_cycles(self._tables, self._depth_data.cyclic & self._staying_bits)

    @cached_property
    def sync_set_depths(self) -> tuple[int, ...]:
        with WorkerThreads(self.size) as workers:
            counts = depth_counts(workers, self._sync_bits, self._depth_data.depth)
        return tuple(counts[: len(self.depths)].tolist())

    @cached_property
    def staying_states(self) -> int:
        return bitsets.count(self._staying_bits)

    @cached_property
    def synchronizing_starts(self) -> int:
        """The number of states whose cycle lies in S. All cyclic states carry equal trees."""
        inside = bitsets.count(self._depth_data.cyclic & self._staying_bits)
        return inside * (self.size // self.cyclic_states)

    @cached_property
    def final_clusters(self) -> Partition:
        """The classes of agents, counted from 0, that agree in every cyclic state.

        They are sorted tuples, in order of their first agent. Raises `NotComputed` if the map has
        no agents. The result is exact: a guess from a few cyclic states is tested on all, and
        refined until none contradicts it.
        """
        cyclic, asked = self._depth_data.cyclic, self._space.agreement
        sample = bitsets.sample(cyclic)
        while True:
            clusters = agreeing_agents(self._space, sample)
            if asked is None or len(clusters) == asked.agents:
                return clusters
            size, m = self._space.dimension, asked.agent_dimension
            guess = agreement_pattern(asked.agents, m, clusters, size, asked.formation)
            apart = bitsets.first_outside(
                cyclic, self._sync_bits if guess == asked else self._agreeing_bits(guess)
            )
            if apart is None:
                return clusters
            sample = np.append(sample, apart)

    def is_cyclic(self, indices: Iterable[int] | Array) -> Array:
        return bitsets.contains(self._depth_data.cyclic, self._checked_indices(indices))

    def stays(self, indices: Iterable[int] | Array) -> Array:
        return bitsets.contains(self._staying_bits, self._checked_indices(indices))

    @cached_property
    def _tables(self) -> Tables:
        return successor_tables(self._dynamics.affine_maps)

    @cached_property
    def _depth_data(self) -> DepthData:
        return find_depths(self._tables, self.size)

    @cached_property
    def _sync_bits(self) -> Array:
        if self._space.agreement is None:
            raise NotComputed("the map has no set S")
        return self._agreeing_bits(self._space.agreement)

    @cached_property
    def _staying_bits(self) -> Array:
        """The bitset of the states from which the agents agree at all times.

        State index i is bit i % 64 of word i // 64. Raises `NotComputed` if the map has no agents.
        """
        bits = self._sync_bits.copy()
        with (
            WorkerThreads(self.size) as workers,
            progress_task("Finding the states that stay synchronized"),
        ):
            while sum(workers.over_slices(kernels.drop_leaving, self._tables, bits)):
                pass
        return bits

    @cached_property
    def _first_cyclic_outside(self) -> int | None:
        return bitsets.first_outside(self._depth_data.cyclic, self._sync_bits)

    def _time_from_sparse_image(self) -> int | None:
        """Return the least T from which the agents agree for good, if a few states can show it.

        T is over all starts at phase 0. Only the possible x(t) are followed, from the first t at
        which they are under 1/256 of all states. Returns None if there is no such t, or if T is at
        most that t. The agents must come to agree from every start, or this never ends.
        """
        if self._depth_data.sparse_image is None:
            return None
        start, possible = self._depth_data.sparse_image
        possible = possible[possible // self._space.vectors == start % self._space.phases]
        time = start
        while len(possible := possible[~self.stays(possible)]):
            possible, time = self._step(possible), time + 1
        return time if time > start else None

    def _time_from_all_starts(self) -> int:
        """Return the synchronization time of a map that synchronizes, by stepping all starts.

        It is the least t from which the agents agree for good, from every start at phase 0. If the
        map does not synchronize, this never ends.
        """
        possible, time = bitsets.first_states(self._space.vectors, self.size), 0
        with WorkerThreads(self.size) as workers:
            while bitsets.first_outside(possible, self._staying_bits) is not None:
                before, time = possible, time + 1
                possible = workers.image(self._tables, before, f"Following all states, step {time}")
                workers.recycle(before)
        return time

    def _agreeing_bits(self, agreement: AgreementPattern) -> Array:
        """Return a new bitset of the states, at all phases, that obey the equalities `agreement`.

        `agreement` must be for this graph's number of coordinates. State index i is bit i % 64 of
        word i // 64.
        """
        span = agreeing_vectors(self._space, agreement)
        count = span.size * self._space.phases
        source = bitsets.first_states(count, count)
        if count == self.size:
            return source
        with WorkerThreads(self.size) as workers:
            tables = successor_tables([span] * self._space.phases)
            return workers.image(tables, source, "Listing the states in which agents agree")

    def _cyclic_blocks(self) -> Iterator[Array]:
        return bitsets.members(self._depth_data.cyclic)

    def _step(self, indices: Array) -> Array:
        return kernels.successors_of(self._tables, indices)
