"""Run kernels on slices of the states, on all cores.

These are Python's threads and not Numba's, which need a system library to be safe after a fork.
The main thread only waits, so it can report progress and hear Ctrl-C.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self, TypeVar

import numba

from gfgraph.core.progress import progress_task
from gfgraph.core.values.arrays import Array
from gfgraph.graph.compiled import bitsets, kernels
from gfgraph.graph.compiled.tables import Tables

SLICE_WORDS = 2**16
"""The most words in one call of a kernel. Ctrl-C waits for no more than that."""
_MOST_PRIVATE_SETS = 4
QUEUED_STATES = 2**27
"""From here on a bitset is so far beyond the cache that sorting the writes to it pays."""

Result = TypeVar("Result")


def thread_count() -> int:
    """Return the number of usable cores, unless NUMBA_NUM_THREADS says otherwise."""
    return numba.config.NUMBA_NUM_THREADS


class WorkerThreads:
    """A pool of threads for work on bitsets of `size` states, which ends with its `with` block.

    `slices` holds the ranges (start, stop) of words into which such a bitset is divided.
    """

    def __init__(self, size: int) -> None:
        self._size, self._threads = size, thread_count()
        self._pool = ThreadPoolExecutor(self._threads)
        self._spare_sets: list[Array] = []
        self.slices = self._slices(-(-size // 64))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._pool.shutdown(cancel_futures=True)
        self._spare_sets.clear()

    def run(self, work: Callable[..., Result], jobs: Iterable[tuple[Any, ...]]) -> Iterator[Result]:
        """Call `work(*job)` for each job on the threads, and yield the results in order."""
        return self._pool.map(lambda job: work(*job), jobs)

    def over_slices(self, kernel: Callable[..., Result], *args: Any) -> Iterator[Result]:
        """Call `kernel(start, stop, *args)` for each slice of words, and yield the results."""
        return self.run(kernel, [(*bounds, *args) for bounds in self.slices])

    def image(self, tables: Tables, source: Array, label: str) -> Array:
        """Return a new bitset of the successors, under `tables`, of the states in `source`.

        `source` is a bitset, and is left unchanged. The result is for this pool's `size` states. Up
        to four threads each fill a bitset of their own, which takes that much more memory; more
        threads share one. `label` names the work in the display of progress.
        """
        # An atomic write costs several plain ones, so a few threads do better with a set each.
        shared = self._threads > _MOST_PRIVATE_SETS
        sets = [self._empty_set() for _ in range(1 if shared else self._threads)]
        queued = not shared and not tables.near and self._size >= QUEUED_STATES
        free: list[tuple[Any, ...]]
        if queued:
            kernel = kernels.queue_image
            free = [(bits, *kernels.empty_queues(self._size)) for bits in sets]
        else:
            kernel = kernels.add_near_image if tables.near else kernels.add_image
            free = [(bits, shared) for bits in sets] * (self._threads if shared else 1)

        def add_slice(start: int, stop: int) -> None:
            own = free.pop()
            kernel(start, stop, tables, source, *own)
            free.append(own)

        jobs = self._slices(len(source))
        with progress_task(label, len(jobs)) as advance:
            for _ in self.run(add_slice, jobs):
                advance(1)
        if queued:
            list(self.run(kernels.write_queues, free))
        list(self.over_slices(_move_into_first, *sets))
        self._spare_sets += sets[1:]
        return sets[0]

    def recycle(self, bits: Array) -> None:
        """Hand back a bitset that is no longer needed. Clearing it is faster than new memory."""
        bits.fill(0)
        self._spare_sets.append(bits)

    def _empty_set(self) -> Array:
        return self._spare_sets.pop() if self._spare_sets else bitsets.empty(self._size)

    def _slices(self, words: int) -> list[tuple[int, int]]:
        length = min(SLICE_WORDS, -(-words // self._threads))
        return [(start, min(start + length, words)) for start in range(0, words, length)]


def _move_into_first(start: int, stop: int, first: Array, *others: Array) -> None:
    for other in others:
        first[start:stop] |= other[start:stop]
        other[start:stop] = 0
