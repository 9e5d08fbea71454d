"""Run a sweep's chunks in this process, in local workers, on the user's executor, or on Dask."""

from __future__ import annotations

import os
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import lru_cache
from itertools import islice
from multiprocessing import resource_tracker
from typing import Any

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import check_integer, format_value
from gfgraph.core.progress import progress_task
from gfgraph.sweeps.chunks import Chunk

ChunkFunction = Callable[[range], Chunk]

_TASKS_PER_WORKER = 3
_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 5
_PARENT_POLL_SECONDS = 0.5
_THREAD_LIMITS = (
    *("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"),
    *("VECLIB_MAXIMUM_THREADS", "NUMBA_NUM_THREADS"),
)


class ChunkExecutor:
    """The place where chunks are computed, as the user chose it.

    Args:
        jobs: The number of local workers, or of the executor's workers to keep busy. None means one
            for each core. 1, without an executor, means this process.
        executor: The user's own executor, which is left open; or None.
        scheduler: The address of a Dask scheduler, which excludes the other two; or None.
    """

    def __init__(
        self, jobs: int | None, executor: futures.Executor | None, scheduler: str | None
    ) -> None:
        """Check and store the user's choice, as the class describes it; no worker is started yet.

        Raise `InputError` if `jobs` is not a positive integer, `executor` is no `Executor`, or
        `scheduler` is blank, is not text or comes with one of the others. None passes for each.
        """
        if scheduler is not None and (jobs is not None or executor is not None):
            other = "jobs (--jobs)" if executor is None else "an executor"
            raise InputError(f"give a scheduler (--scheduler) or {other}, not both")
        if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
            raise InputError(
                "the scheduler must be an address such as tcp://HOST:8786, not "
                f"{format_value(scheduler)}"
            )
        if executor is not None and not isinstance(executor, futures.Executor):
            raise InputError(
                f"the executor must be a concurrent.futures.Executor, not {format_value(executor)}"
            )
        self._jobs = None if jobs is None else check_integer(jobs, "jobs", least=1)
        self._executor, self._scheduler = executor, scheduler

    def run(
        self, compute: ChunkFunction, chunks: list[range], record: Callable[[Chunk], None]
    ) -> None:
        """Call `compute` on each range of network numbers in `chunks`, and wait for all of them.

        `record` is called in this thread with each result, in any order. An error of `compute` or
        `record` is passed on.

        Raises:
            InputError: `compute` cannot be pickled for the workers, or a scheduler was given and
                Dask is missing or cannot reach it.
            LimitError: A worker, or the connection to the scheduler, was lost.
        """
        if not chunks:
            return
        workers = min(self._jobs or _core_count(), len(chunks))
        if self._scheduler is None and self._executor is None and workers == 1:
            for chunk in chunks:
                with _interrupt_deferred(also_at_once=True):  # the compiler can swallow it
                    record(compute(chunk))
            return
        if not isinstance(self._executor, futures.ThreadPoolExecutor):
            compute = _make_picklable(compute)
        if self._scheduler is not None:
            with _dask_executor(self._scheduler) as (executor, threads):
                _submit_chunks(executor, threads, compute, chunks, record)
        elif self._executor is not None:
            _submit_chunks(self._executor, lambda: workers, compute, chunks, record)
        else:
            with _local_workers(workers) as executor:
                # loky prints a traceback if it is shut down with a cancelled task in its queue.
                _submit_chunks(executor, lambda: workers, compute, chunks, record, cancel=False)


def _submit_chunks(
    executor: futures.Executor,
    workers: Callable[[], int],
    compute: ChunkFunction,
    chunks: Iterable[range],
    record: Callable[[Chunk], None],
    cancel: bool = True,
) -> None:
    """Compute all the chunks on an executor, with only a few in flight for each worker.

    Args:
        executor: Where to submit them.
        workers: Returns the present number of workers, which may change.
        compute: Turns a range of network numbers into its chunk.
        chunks: The ranges to compute.
        record: Is called in this thread with each finished chunk, in any order.
        cancel: Whether to cancel the pending tasks after an error or an interrupt.

    Raises:
        LimitError: A worker was killed, or a task cancelled. An error of `compute` is passed on.
    """
    waiting = iter(chunks)
    running: set[futures.Future[Chunk]] = set()
    try:
        while True:
            free_slots = max(0, _TASKS_PER_WORKER * workers() - len(running))
            running.update(executor.submit(compute, chunk) for chunk in islice(waiting, free_slots))
            if not running:
                return
            done, running = futures.wait(running, _RECOUNT_SECONDS, futures.FIRST_COMPLETED)
            for future in done:
                record(future.result())
    except (futures.BrokenExecutor, futures.CancelledError) as error:
        raise _stopped_error(
            "a worker was killed, perhaps for lack of memory, or its task cancelled"
        ) from error
    finally:
        if cancel:
            for future in running:
                future.cancel()


def _stopped_error(cause: str) -> LimitError:
    """Return the error for a sweep that stopped for `cause`, which says how to resume it."""
    return LimitError(f"the sweep stopped: {cause}; with --out, the same command resumes it")


def _core_count() -> int:
    """Return the number of cores that this process may use."""
    import loky

    return loky.cpu_count()


def _make_picklable(compute: ChunkFunction) -> ChunkFunction:
    """Wrap `compute` so that plain pickle can send it, even with a lambda or a notebook's function.

    Raise `InputError` if it cannot be sent even so.
    """
    import loky

    picklable = loky.wrap_non_picklable_objects(compute, keep_wrapper=False)
    try:
        picklable.__reduce__()
    except Exception as error:
        raise InputError(
            f"the claim cannot be sent to a worker ({error}); to run it here, pass jobs=1 and no "
            "executor or scheduler"
        ) from None
    return picklable


@contextmanager
def _local_workers(count: int) -> Iterator[futures.Executor]:
    """Give a `with` block a loky pool of `count` worker processes, and kill them when it ends.

    Tasks that are still running then are lost. The workers start afresh, but do not run the user's
    script again. Each limits its numerical libraries to one thread, ignores Ctrl-C, and exits if
    this process ends.
    """
    import loky

    with ExitStack() as stack:
        with _interrupt_deferred():
            executor = loky.ProcessPoolExecutor(
                count,
                initializer=_initialize_worker,
                initargs=(os.getpid(),),
                env=dict.fromkeys(_THREAD_LIMITS, "1"),
            )
            stack.callback(_kill_workers, executor)
            with _interrupt_blocked():
                executor.submit(int)  # this starts every worker
        yield executor


def _kill_workers(executor: Any) -> None:
    """Shut a loky executor down at once, without being cut short by Ctrl-C."""
    with _interrupt_deferred():
        executor.shutdown(kill_workers=True)


@contextmanager
def _interrupt_deferred(also_at_once: bool = False) -> Iterator[None]:
    """Make Ctrl-C take effect after the `with` block, so that no worker is left half started.

    With `also_at_once`, it interrupts the block as usual, and is raised again afterwards if the
    block swallowed it. Outside the main thread this does nothing.
    """
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield
        return
    pressed = []

    def handler(number: int, frame: Any) -> None:
        pressed.append(number)
        if also_at_once:
            previous(number, frame)
            pressed.pop()  # the program's own handler chose to go on

    signal.signal(signal.SIGINT, handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if pressed:
        previous(pressed[0], None)


@contextmanager
def _interrupt_blocked() -> Iterator[None]:
    """Block SIGINT during the `with` block, on platforms that have signal masks.

    Children started in the block inherit the mask, which shields them while they import.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # loky would start it with the first child, and it unblocks
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _initialize_worker(parent: int) -> None:
    """Make this worker ignore Ctrl-C, and exit when the process with the id `parent` ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Ctrl-C the parent ends its workers
    threading.Thread(target=_exit_with_parent, args=(parent,), daemon=True).start()


def _exit_with_parent(parent: int) -> None:
    """Wait until the process with the id `parent` has ended, and then end this process."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_PARENT_POLL_SECONDS)
    os._exit(1)


@contextmanager
def _dask_executor(address: str) -> Iterator[tuple[futures.Executor, Callable[[], int]]]:
    """Connect to the Dask scheduler at `address` for a `with` block, and wait for a worker.

    Yields:
        An executor, and a function that counts the cluster's threads, which may come and go.

    Raises:
        InputError: Dask is not installed, or the scheduler cannot be reached.
        LimitError: Workers or the connection were lost during the block.
    """
    try:
        import distributed
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'gfgraph[cluster]'") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {format_value(address)}: {error}"
        ) from None

    @lru_cache(maxsize=1)
    def threads(interval: float) -> int:
        return max(1, sum(client.nthreads().values()))

    with closing(client):
        try:
            with progress_task("Waiting for a Dask worker"):
                client.wait_for_workers(1)
            yield (
                client.get_executor(pure=False),
                lambda: threads(time.monotonic() // _RECOUNT_SECONDS),
            )
        except distributed.KilledWorker:
            raise _stopped_error(
                "one chunk killed several workers, perhaps for lack of memory"
            ) from None
        except Exception as error:
            is_closed = isinstance(error, distributed.comm.CommClosedError)
            if client.status == "running" and not is_closed:
                raise
            raise _stopped_error("the connection to the scheduler was lost") from error
