"""Show on standard error how far long work is. Short work shows nothing."""

from __future__ import annotations

import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Self

from gfgraph.core.progress import Advance

_QUIET_SECONDS = 1.0
_TERMINAL_INTERVAL = 0.2
_LOG_INTERVAL = 3.0


@dataclass
class _Task:
    """One piece of long work, of which `done` out of `total` units are finished."""

    label: str
    total: int | None
    done: int = 0
    started: float = field(default_factory=time.monotonic)
    first_seen: tuple[float, int] | None = None
    """The time, and the units done, when the task was first described."""

    def advance(self, amount: int) -> None:
        """Record that `amount` more units are done."""
        self.done += amount

    def describe(self) -> str:
        """Return a progress line such as "Sweep: 40%, about 12 s left".

        Without a total, it gives the time spent instead. The time left is judged from the pace
        since the first call, which this records, so it appears only once more units are done.
        """
        now = time.monotonic()
        if not self.total:
            return f"{self.label}: {_format_duration(now - self.started)}"
        # Judge the pace from here on, as resumed work starts with much already done.
        since, done_then = self.first_seen = self.first_seen or (now, self.done)
        text = f"{self.label}: {min(self.done * 100 // self.total, 100)}%"
        if done_then < self.done < self.total:
            left = (now - since) * (self.total - self.done) / (self.done - done_then)
            text += f", about {_format_duration(left)} left"
        return text


class ProgressMeter:
    """A progress line, redrawn in a terminal and repeated now and then in a log."""

    def __init__(self) -> None:
        """Prepare a meter on standard error. Its thread starts when the `with` block is entered."""
        self._tasks: list[_Task] = []
        self._terminal = sys.stderr.isatty()
        self._drawn = 0
        self._started = time.monotonic()
        self._lock = threading.Lock()
        self._stop = threading.Event()

    def __enter__(self) -> Self:
        threading.Thread(target=self._tick, daemon=True).start()
        return self

    def __exit__(self, *error: object) -> None:
        self._stop.set()

    @contextmanager
    def task(self, label: str, total: int | None, blocking: bool) -> Iterator[Advance]:
        """Show a task while the `with` block runs, and give it a function that adds units done.

        Args:
            label: What is being done.
            total: How many units of work there are; None if that is unknown.
            blocking: The work is one call into a library, during which Python handles no signal.
                Ctrl-C then ends the process at once.
        """
        current = _Task(label, total)
        with self._lock:
            self._tasks.append(current)
            if blocking and self._terminal:  # the ticking thread will not get to run
                self._draw(f"{label}…")
        try:
            with _exit_at_once_on_interrupt() if blocking else nullcontext():
                yield current.advance
        finally:
            with self._lock:
                self._tasks = [task for task in self._tasks if task is not current]
                if self._drawn and not self._tasks:
                    self._draw("")

    def _tick(self) -> None:
        """Show the innermost task at intervals, from its own thread, until the meter closes.

        It writes to standard error every 0.2 s in a terminal, and every 3 s otherwise. It shows
        nothing in the meter's first second, or while there is no task.
        """
        while not self._stop.wait(_TERMINAL_INTERVAL if self._terminal else _LOG_INTERVAL):
            with self._lock:
                if not self._tasks or time.monotonic() - self._started < _QUIET_SECONDS:
                    continue
                if self._terminal:
                    self._draw(self._tasks[-1].describe())
                else:
                    print(self._tasks[-1].describe(), file=sys.stderr, flush=True)

    def _draw(self, text: str) -> None:
        """Overwrite the terminal's progress line with `text`. An empty text erases it."""
        text = text[: shutil.get_terminal_size().columns - 1]
        print(f"\r{text.ljust(self._drawn)}\r", end="", file=sys.stderr, flush=True)
        self._drawn = len(text)


@contextmanager
def _exit_at_once_on_interrupt() -> Iterator[None]:
    """Let Ctrl-C kill the process at once during a `with` block, with no `KeyboardInterrupt`.

    It is for long calls into compiled libraries, during which Python handles no signal. It does
    nothing outside the main thread, or if SIGINT has a handler other than Python's default.
    """
    ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _format_duration(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
