"""The one way to run Python in a child process, for work that may crash or never end."""

from __future__ import annotations

import math
import os
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from gfgraph.core.errors import LimitError

# The alarm ends the child even if its parent is killed first.
_PREAMBLE = "import signal, sys; sys.path[:] = {!a}; getattr(signal, 'alarm', int)({})\n"
_LONGEST_WAIT_SECONDS = 2_000_000
_ALARM, _KILLED = -14, (-9, -15)


class ChildTimeout(LimitError):
    """A child process used up its time."""


class ChildFailure(LimitError):
    """A child process did not start, or stopped early.

    `crashed` says whether a fault in compiled code ended it, and `complaints` holds what it wrote
    to standard error.
    """

    def __init__(self, message: str, code: int = 1, complaints: str = "") -> None:
        super().__init__(message)
        self.crashed, self.complaints = code not in (1, *_KILLED), complaints


def run_child(
    what: str,
    program: str,
    data: bytes,
    seconds: float,
    before_kill: Callable[[int], None] | None = None,
    **options: Any,
) -> tuple[bytes, str]:
    """Run Python source in a child process, and return its standard output and standard error.

    The child imports from this process's `sys.path`. Ctrl-C reaches the parent alone, which ends
    the child.

    No wait is longer than 2,000,000 seconds, even if `seconds` is `math.inf`. The output is
    returned as bytes, and the errors as stripped text.

    Args:
        what: The name of the work, for error messages.
        program: The Python source to run.
        data: The child's standard input.
        seconds: The time after which the child is killed.
        before_kill: A function that is called with the process id just before the kill.
        options: Further arguments for `subprocess.Popen`.

    Raises:
        ChildTimeout: The time ran out.
        ChildFailure: The child did not start, or exited with an error.
    """
    wait = min(seconds, _LONGEST_WAIT_SECONDS)
    path = [os.path.realpath(entry) for entry in sys.path if isinstance(entry, str)]
    command = [sys.executable, "-P", "-c", _PREAMBLE.format(path, math.ceil(wait) + 1) + program]
    options |= dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    try:
        child = subprocess.Popen(command, start_new_session=True, **options)
    except (OSError, TypeError) as error:  # an embedded Python may have no executable
        raise ChildFailure(f"{what} failed: cannot start Python ({error})") from None
    with child:
        try:
            output, errors = child.communicate(data, timeout=wait)
            code = child.returncode
        except subprocess.TimeoutExpired:
            code = _ALARM
        finally:
            if child.poll() is None:
                if before_kill:
                    before_kill(child.pid)
                child.kill()
                child.wait()
    if code == _ALARM:
        raise ChildTimeout(f"{what} did not finish in {seconds:g} s")
    complaints = errors.decode(errors="replace").strip()
    if code:
        cause = complaints.rpartition("\n")[2] or f"exit code {code}"
        raise ChildFailure(f"{what} failed ({cause})", code, complaints)
    return output, complaints


def limit_memory(more_bytes: int) -> None:
    """Let this process take at most `more_bytes` more address space, and turn off core dumps.

    The limit lasts until the process ends, and is silently left out where the system has none.
    Child processes call it, so that a damaged length in a file fails to allocate instead of filling
    the machine.
    """
    with suppress(ImportError, ValueError, OSError):  # not every system has this limit
        import resource

        import psutil

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        most = psutil.Process().memory_info().vms + more_bytes
        resource.setrlimit(resource.RLIMIT_AS, (most, most))
