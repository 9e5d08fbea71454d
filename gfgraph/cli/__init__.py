"""The `gfgraph` command, which parses its arguments, calls the library and prints the result."""

from __future__ import annotations

import inspect
import re
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from gfgraph.cli.streams import prepare_streams
from gfgraph.core.errors import CrossCheckError, GFGraphError, LimitError, ReadingWarning

_INTERRUPTED = 130
_READER_GONE = 141
# Under an address-space limit, a library or a thread may be the first to find no room.
_NO_MEMORY = re.compile("failed to map segment|[Cc]annot allocate memory|can't start new thread")
_WAYS_TO_SAVE_MEMORY = {
    "method": "--method algebra",
    "max_memory": "a smaller --max-memory",
    "jobs": "fewer --jobs",
}


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line, and exit with its code. An expected error gets one message.

    The codes are 0 when done; 1 for the answer "no", as when --expect is not met; 2 for bad input;
    3 at a limit of time, size or memory; 4 if a cross-check fails, which is a bug; 130 after
    Ctrl-C; and 141 if standard output is a pipe that was closed.

    Args:
        arguments: The words after the program's name; by default those of `sys.argv`.
    """
    prepare_streams()
    try:
        try:
            from gfgraph.cli.app import run

            # The commands print the same warnings themselves, from the notes.
            with warnings.catch_warnings(action="ignore", category=ReadingWarning):
                run(arguments)
        finally:
            sys.stdout.flush()
    except CrossCheckError as error:
        _fail(str(error), 4)
    except LimitError as error:
        _fail(str(error), 3)
    except GFGraphError as error:
        _fail(str(error), 2)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except BrokenPipeError:
        sys.exit(_READER_GONE)
    except (MemoryError, ImportError, RuntimeError, OSError) as error:
        if _is_out_of_memory(error):
            _fail(_memory_advice(sys.argv[1:] if arguments is None else arguments), 3)
        if not isinstance(error, OSError):
            raise
        _fail(str(error), 2)
    sys.exit(0)


def _is_out_of_memory(error: BaseException | None) -> bool:
    """Return whether `error`, or one that was being handled when it arose, is a lack of memory.

    That is a `MemoryError`, or any error whose message says that memory, a library or a thread
    could not be had. None gives False.
    """
    return error is not None and (
        isinstance(error, MemoryError)
        or bool(_NO_MEMORY.search(str(error)))
        or _is_out_of_memory(error.__context__)
    )


def _memory_advice(arguments: Sequence[str]) -> str:
    """Return the message for running out of memory, with the flags that could still help.

    `arguments` are the words of the command line, from the command's name on.
    """
    command = getattr(sys.modules.get(f"{__name__}.{''.join(arguments[:1])}"), "command", None)
    flags = inspect.signature(command).parameters if command else ()
    ways = [way for flag, way in _WAYS_TO_SAVE_MEMORY.items() if flag in flags]
    typed = " ".join(arguments)
    if re.search(r"--method[ =]algebra\b", typed):  # --max-memory bounds enumeration alone
        ways = []
    elif re.search(r"(--jobs[ =]|-j ?)1\b", typed):
        ways = [way for way in ways if "--jobs" not in way]
    return f"out of memory; try {', or '.join([*ways, 'a smaller system'])}"


def _fail(message: str, code: int) -> NoReturn:
    """Print `message` on standard error, and exit with `code`."""
    print(f"gfgraph: {message}", file=sys.stderr)
    sys.exit(code)
