"""Find each state's cycle and depth, in about five bytes a state, however long the tails are.

The states that are equally far from the same cycle form a layer. One cell a state holds in turn
its in-degree, its successor, a link to a state that was peeled before it, and its layer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from gfgraph.core.errors import InputError
from gfgraph.core.progress import task
from gfgraph.core.values.arrays import Array
from gfgraph.graph.peeled import kernels, room
from gfgraph.graph.peeled.kernels import DEEPER, LEADER, STATES
from gfgraph.models.stepping.affine import BLOCK

Successors = Callable[[Array], Array]
_FICKLE = "successors gave two different answers for one state; it must be a function"


class Survey:
    """`layers` has a row for each layer; row 0 is unused, and the cycles follow by rising leader.

    `reserve` is told the bytes that the layers are about to take, and may refuse.
    """

    def __init__(self, size: int, successors: Successors, reserve: Callable[[int], None]) -> None:
        self._size, self._successors, self._reserve = size, successors, reserve
        self._cells = np.zeros(size, f"u{room.cell_bytes(size)}")
        self.layers = np.zeros((1, 4), self._cells.dtype)
        self._used, self._checksum = 1, 0
        for _, found in self._all_successors("Counting predecessors"):
            kernels.count_arrivals(found, self._cells)
            self._checksum += int(found.sum())
        if (image := int(np.count_nonzero(self._cells))) <= room.largest_inner_image(size):
            self._from_image(image)
        else:
            self._peel()
        self.layers = self.layers[: self._used]

    def layers_of(self, indices: Array) -> Array:
        layers = self._cells[indices]
        if len(leaves := (layers == 0).nonzero()[0]):
            layers[leaves] = self.layers[self._cells[self._successors(indices[leaves])], DEEPER]
        return layers

    def is_cyclic(self, indices: Array | slice) -> Array:
        layers = self._cells[indices]
        return (layers > 0) & (layers <= self.cycles)

    def _from_image(self, image: int) -> None:
        """The image holds every cycle, and its in-degrees count the rest, whose cells stay 0."""
        cells = self._cells
        members, arrivals = kernels.number_image(cells, image)
        table = np.empty_like(members)
        for block in slices(len(members)):
            kernels.gather(cells, self._successors(members[block].astype(np.int64)), table[block])
        inner = Survey(len(members), lambda at: table.take(at).astype(np.int64), self._reserve)
        self.cycles: int = inner.cycles
        self.layers, self._used = inner.layers.astype(cells.dtype), len(inner.layers)
        self.layers[:, LEADER] = members[self.layers[:, LEADER]]
        self._make_room(self.cycles)
        self.layers[self.cycles + 1 :, STATES] = 0
        for block in slices(image):
            layers = inner.layers_of(np.arange(block.start, block.stop)).astype(cells.dtype)
            self._used = kernels.add_predecessors(
                members[block], layers, arrivals[block], cells, self.layers, self._used
            )

    def _peel(self) -> None:
        cells = self._cells
        waiting = np.empty(self._size, np.uint8)
        hubs = kernels.narrow_degrees(cells, waiting)
        hub_degrees = cells[hubs]
        for block, found in self._all_successors("Finding successors"):
            cells[block] = found
            self._checksum -= int(found.sum())
        if self._checksum:
            raise InputError(_FICKLE)
        last, peeled = np.zeros(BLOCK, np.int64), 0
        lanes, progress = np.empty(kernels.LANES, np.uint64), np.zeros(3, np.int64)
        with task("Peeling the trees", self._size) as advance:
            while more := kernels.peel(cells, waiting, hubs, hub_degrees, last, lanes, progress):
                peeled += more
                advance(more)
        self._walk_cycles(waiting, self._size - peeled)
        del waiting
        with task("Finding depths and basins", peeled) as advance:
            while peeled:
                batch = last[: (peeled - 1) % BLOCK + 1]
                self._make_room(len(batch))
                found = self._successors(batch)
                self._used = kernels.inherit(batch, found, cells, self.layers, self._used)
                if not self._used:
                    raise InputError(_FICKLE)
                peeled -= len(batch)
                advance(len(batch))

    def _walk_cycles(self, waiting: Array, states: int) -> None:
        progress = np.zeros(3, np.int64)
        with task("Walking the cycles", states) as advance:
            while states:
                self._make_room(min(states, BLOCK))
                walked = kernels.walk_cycles(self._cells, waiting, self.layers, progress)
                if not walked:
                    raise InputError(_FICKLE)
                self.cycles = int(progress[2])
                self._used, states = self.cycles + 1, states - walked
                advance(walked)

    def _make_room(self, more: int) -> None:
        if self._used + more > len(self.layers):
            rows = min(max(self._used + more, 2 * self._used), self._size + more + 1)
            self._reserve(rows * self.layers[0].nbytes)
            grown = np.zeros((rows, 4), self.layers.dtype)
            grown[: self._used] = self.layers[: self._used]
            self.layers = grown

    def _all_successors(self, label: str) -> Iterator[tuple[slice, Array]]:
        with task(label, self._size) as advance:
            for block in slices(self._size):
                yield block, self._successors(np.arange(block.start, block.stop))
                advance(block.stop - block.start)


def slices(size: int) -> Iterator[slice]:
    return (slice(start, min(start + BLOCK, size)) for start in range(0, size, BLOCK))
