"""Find each state's cycle and depth, in about five bytes a state, however long the tails are.

The states that are equally far from the same cycle form a layer. If few states have a predecessor,
only those are studied. Otherwise the trees are peeled from the leaves, and one cell a state holds
in turn its successor, a link to a state that was peeled before it, and its layer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array
from gfgraph.graph.peeled import kernels, memory_use
from gfgraph.graph.peeled.kernels import DEEPER, LEADER, STATES
from gfgraph.models.stepping.affine import BLOCK_SIZE

Successors = Callable[[Array], Array]
_BLOCKS_AHEAD = 3
_NOT_A_FUNCTION = "successors gave two different answers for one state; it must be a function"


class LayerTable:
    """The layers of a map, and the layer of each state.

    Attributes:
        layers: A row for each layer, with the columns that `kernels` names. Row 0 is unused, and
            the cycles follow by rising least state.
        cycles: The number of cycles.
    """

    def __init__(self, size: int, successors: Successors, reserve: Callable[[int], None]) -> None:
        """Sort the states of a map into layers, each the states at one depth from one cycle.

        It sets `layers` and `cycles`. Raises `InputError` if `successors` is caught giving two
        answers for one state.

        Args:
            size: The number of states.
            successors: Takes a flat int64 array of state indices, and returns those of their
                successors.
            reserve: Is told the bytes that the layers are about to take, and may raise to refuse.
        """
        self._size, self._successors, self._reserve = size, successors, reserve
        self._dtype = np.dtype(f"u{memory_use.cell_bytes(size)}")
        self.layers, self._used = np.zeros((1, 4), self._dtype), 1
        self._image: Array | None = None
        bits = np.zeros(size // 64 + 1, np.uint64)
        self._scan_successors("Finding the image", lambda block, found: kernels.mark(found, bits))
        counts = np.bitwise_count(bits)
        if (count := int(counts.sum())) <= memory_use.largest_inner_image(size):
            self._image = np.column_stack([bits, counts.cumsum(dtype=np.uint64) - counts])
            self._from_image(count, self._image)
        else:
            self._peel()
        self.layers = self.layers[: self._used]

    def layers_of(self, indices: Array) -> Array:
        """Return for each state index the number of the row of `layers` that counts that state.

        A row stands for the states at one depth from one cycle, and its columns LEADER and DEPTH
        give that cycle's least state and the depth. `indices` is a flat int64 array, whose range is
        not checked.
        """
        layers = self._known_layers(indices)
        if len(leaves := (layers == 0).nonzero()[0]):
            above = self._known_layers(self._successors(indices[leaves]))
            layers[leaves] = self.layers[:, DEEPER][above]
        return layers

    def is_cyclic(self, indices: Array) -> Array:
        """Return a Boolean array that says whether each of these state indices lies on a cycle."""
        layers = self._known_layers(indices)
        return (layers > 0) & (layers <= self.cycles)

    def _known_layers(self, indices: Array) -> Array:
        """Return the stored row of each state index; 0 for a state outside a stored image."""
        if self._image is None:
            return self._cells[indices]
        return self._cells[kernels.positions(indices, self._image)]

    def _from_image(self, count: int, bits: Array) -> None:
        """Set `layers`, `cycles` and `_cells` by studying only the states that have a predecessor.

        There are `count` of those. `bits` is a uint64 matrix with a row for each word of their
        bitset: the word, and the number of members before it. `layers` counts all states by cycle
        and depth, but `_cells` gets the row in `layers` of just the members, by rank, and then a 0.
        Raises `InputError` if a successor is now no member, which shows that the map is no
        function.
        """
        image = np.zeros((3, count + 1), self._dtype)

        def tally(block: slice, found: Array) -> None:
            targets = kernels.positions(found, bits)
            if targets.min() < 0:
                raise InputError(_NOT_A_FUNCTION)
            kernels.tally(block.start, targets, bits, image)

        self._scan_successors("Counting predecessors", tally)
        members, table, arrivals = image
        inner = LayerTable(count, lambda at: table.take(at).astype(np.int64), self._reserve)
        self.cycles: int = inner.cycles
        self.layers, self._used = inner.layers.astype(self._dtype), len(inner.layers)
        self.layers[:, LEADER] = members[self.layers[:, LEADER]]
        self._reserve_rows(self.cycles)
        self.layers[self.cycles + 1 :, STATES] = 0
        self._cells = np.zeros(count + 1, self._dtype)
        for block in slices(count):
            own = self._cells[block]
            own[:] = inner.layers_of(np.arange(block.start, block.stop))
            self._used = kernels.add_predecessors(own, arrivals[block], self.layers, self._used)

    def _peel(self) -> None:
        """Find the layers by peeling the trees, walking the cycles, and undoing the peeling.

        It sets `layers` and `cycles`, and leaves each state's row in `_cells`. Raises `InputError`
        if the map is caught giving two answers for one state.

        To peel is to remove states without a predecessor until only the cycles are left. A layer,
        which is a row of `layers`, stands for the states at one depth from one cycle.
        """
        cells = self._cells = np.empty(self._size, self._dtype)
        in_degrees = np.zeros(self._size, np.uint8)

        def store(block: slice, found: Array) -> None:
            cells[block] = found
            kernels.count_arrivals(found, in_degrees)

        self._scan_successors("Finding successors", store)
        blocks = [*slices(self._size)]
        hubs = np.concatenate(
            [b.start + (in_degrees[b] == kernels.HUB).nonzero()[0] for b in blocks]
        )
        hub_degrees = np.zeros(len(hubs), np.int64)
        for block in blocks if len(hubs) else ():
            kernels.count_hubs(cells[block], in_degrees, hubs, hub_degrees)
        last, peeled = np.zeros(BLOCK_SIZE, np.int64), 0
        lanes, progress = np.empty(kernels.LANES, np.uint64), np.zeros(3, np.int64)
        with progress_task("Peeling the trees", self._size) as advance:
            while more := kernels.peel(cells, in_degrees, hubs, hub_degrees, last, lanes, progress):
                peeled += more
                advance(more)
        self._walk_cycles(in_degrees, self._size - peeled)
        with progress_task("Finding depths and basins", peeled) as advance:
            while peeled:
                batch = last[: (peeled - 1) % BLOCK_SIZE + 1]
                self._reserve_rows(len(batch))
                found = self._successors(batch)
                self._used = kernels.inherit(batch, found, cells, self.layers, self._used)
                if not self._used:
                    raise InputError(_NOT_A_FUNCTION)
                peeled -= len(batch)
                advance(len(batch))

    def _walk_cycles(self, in_degrees: Array, states: int) -> None:
        """Give each cycle a row of `layers`, from row 1 on, with its least state and its length.

        `states` is the number of cyclic states. `in_degrees` has a byte for each state, nonzero for
        exactly those, and is cleared. Their entries of `_cells` must be their successors, and
        become their rows. `cycles` and `_used` are set.
        """
        progress = np.zeros(3, np.int64)
        with progress_task("Walking the cycles", states) as advance:
            while states:
                self._reserve_rows(min(states, BLOCK_SIZE))
                walked = kernels.walk_cycles(self._cells, in_degrees, self.layers, progress)
                self.cycles = int(progress[2])
                self._used, states = self.cycles + 1, states - walked
                advance(walked)

    def _reserve_rows(self, more: int) -> None:
        """Enlarge `layers`, if necessary, so that it has `more` free rows.

        The new size is first told to the constructor's `reserve`, which may raise. The array is
        replaced, and its new rows are zeros.
        """
        if self._used + more > len(self.layers):
            rows = min(max(self._used + more, 2 * self._used), self._size + more + 1)
            self._reserve(rows * self.layers[0].nbytes)
            grown = np.zeros((rows, 4), self.layers.dtype)
            grown[: self._used] = self.layers[: self._used]
            self.layers = grown

    def _scan_successors(self, label: str, use: Callable[[slice, Array], None]) -> None:
        """Call `use(block, successors)` for each block of states, under the progress label `label`.

        A second thread makes those calls in order, while this one finds the next block's
        successors.

        `block` is a slice of up to `BLOCK_SIZE` state indices, and `successors` the array of their
        successors' indices. All calls are over on return, and an error in one is raised here.
        """
        with progress_task(label, self._size) as advance, ThreadPoolExecutor(1) as helper:
            under_way = []
            for block in slices(self._size):
                found = self._successors(np.arange(block.start, block.stop))
                under_way.append(helper.submit(use, block, found))
                if len(under_way) > _BLOCKS_AHEAD:
                    under_way.pop(0).result()
                advance(block.stop - block.start)
            for job in under_way:
                job.result()


def slices(size: int) -> Iterator[slice]:
    """Yield the slices that divide `range(size)` into blocks of `BLOCK_SIZE` entries."""
    return (slice(start, min(start + BLOCK_SIZE, size)) for start in range(0, size, BLOCK_SIZE))
