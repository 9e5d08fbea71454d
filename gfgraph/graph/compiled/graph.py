"""A transition graph that holds bitsets and one byte a state, and computes successors afresh."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from gfgraph.core.lazy import cached_property
from gfgraph.core.progress import task
from gfgraph.core.results import Census, NotComputed
from gfgraph.core.states import Agreement, agreement_of
from gfgraph.core.values.arrays import Array
from gfgraph.core.values.numbering import Partition
from gfgraph.graph import memory
from gfgraph.graph.base import read_only
from gfgraph.graph.clusters import agreeing_agents
from gfgraph.graph.compiled import bitsets, census, kernels
from gfgraph.graph.compiled.crew import Crew
from gfgraph.graph.compiled.depths import Layers, depth_counts, layers_of
from gfgraph.graph.compiled.tables import Tables, tables_of
from gfgraph.graph.large import LargeGraph
from gfgraph.models.stepping.affine import agreeing_vectors


class CompiledGraph(LargeGraph):
    def _working_bytes(self) -> int:
        return memory.compiled_bytes(self.size)

    @cached_property
    def depth(self) -> Array:
        self._reserve("the array of depths", kept=8 * self.size)
        return read_only(self._layers.depth[: self.size].astype(np.int64))

    @cached_property
    def basin(self) -> Array:
        self._reserve("the array of basins", kept=8 * self.size)
        labels = np.empty(self.size, np.int64)
        census.label_cycles(self._tables, self._layers.cyclic.copy(), labels)
        with Crew(self.size) as crew, task("Finding basins", len(self.depths) - 1) as advance:
            for depth in range(1, len(self.depths)):
                work = (self._tables, self._layers.depth, depth, labels)
                list(crew.over_slices(kernels.inherit_labels, *work))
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
        return self._layers.depths

    @cached_property
    def cycles(self) -> Census:
        if self._layers.at_rest:
            return {1: self.size}
        return census.census_of(self._tables, self._layers.cyclic.copy())

    @cached_property
    def synchronization_time(self) -> int | None:
        if not self.synchronizes:
            return None
        return self._time_from_sparse_image() or self._time_from_all_starts()

    @cached_property
    def synchronized_cycles(self) -> Census:
        if self.synchronizes:
            return dict(self.cycles)
        return census.census_of(self._tables, self._layers.cyclic & self._staying_bits)

    @cached_property
    def sync_set_depths(self) -> tuple[int, ...]:
        with Crew(self.size) as crew:
            counts = depth_counts(crew, self._sync_bits, self._layers.depth)
        return tuple(counts[: len(self.depths)].tolist())

    @cached_property
    def staying_states(self) -> int:
        return bitsets.count(self._staying_bits)

    @cached_property
    def final_clusters(self) -> Partition:
        """Guess from a few cyclic states, and add any other that contradicts the guess."""
        cyclic, asked = self._layers.cyclic, self._space.agreement
        sample = bitsets.sample(cyclic)
        while True:
            clusters = agreeing_agents(self._space, sample)
            if asked is None or len(clusters) == asked.agents:
                return clusters
            size, m = self._space.dimension, asked.agent_dimension
            guess = agreement_of(asked.agents, m, clusters, size, asked.formation)
            apart = bitsets.first_outside(
                cyclic, self._sync_bits if guess == asked else self._set(guess)
            )
            if apart is None:
                return clusters
            sample = np.append(sample, apart)

    def is_cyclic(self, indices: Iterable[int] | Array) -> Array:
        return bitsets.contains(self._layers.cyclic, self._checked_indices(indices))

    def stays(self, indices: Iterable[int] | Array) -> Array:
        return bitsets.contains(self._staying_bits, self._checked_indices(indices))

    @cached_property
    def _tables(self) -> Tables:
        return tables_of(self._dynamics.affine_maps)

    @cached_property
    def _layers(self) -> Layers:
        return layers_of(self._tables, self.size)

    @cached_property
    def _sync_bits(self) -> Array:
        if self._space.agreement is None:
            raise NotComputed("the map has no set S")
        return self._set(self._space.agreement)

    @cached_property
    def _staying_bits(self) -> Array:
        bits = self._sync_bits.copy()
        with Crew(self.size) as crew, task("Finding the states that stay synchronized"):
            while sum(crew.over_slices(kernels.drop_leaving, self._tables, bits)):
                pass
        return bits

    @cached_property
    def _first_cyclic_outside(self) -> int | None:
        return bitsets.first_outside(self._layers.cyclic, self._sync_bits)

    def _time_from_sparse_image(self) -> int | None:
        """A short cut for when some of those few states have yet to enter W."""
        if self._layers.sparse_image is None:
            return None
        start, possible = self._layers.sparse_image
        possible = possible[possible // self._space.vectors == start % self._space.phases]
        time = start
        while len(possible := possible[~self.stays(possible)]):
            possible, time = self._step(possible), time + 1
        return time if time > start else None

    def _time_from_all_starts(self) -> int:
        possible, time = bitsets.first_states(self._space.vectors, self.size), 0
        with Crew(self.size) as crew:
            while bitsets.first_outside(possible, self._staying_bits) is not None:
                before, time = possible, time + 1
                possible = crew.image(self._tables, before, f"Following all states, step {time}")
                crew.recycle(before)
        return time

    def _set(self, agreement: Agreement) -> Array:
        """The states that keep an agreement."""
        span = agreeing_vectors(self._space, agreement)
        count = span.size * self._space.phases
        source = bitsets.first_states(count, count)
        if count == self.size:
            return source
        with Crew(self.size) as crew:
            tables = tables_of([span] * self._space.phases)
            return crew.image(tables, source, "Listing the states in which agents agree")

    def _cyclic_blocks(self) -> Iterator[Array]:
        return bitsets.members(self._layers.cyclic)

    def _step(self, indices: Array) -> Array:
        return kernels.successors_of(self._tables, indices)
