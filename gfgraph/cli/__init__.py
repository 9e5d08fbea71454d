"""The `gfgraph` command: parse, call, print."""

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
    prepare_streams()
    try:
        try:
            from gfgraph.cli.app import run

            # The commands print the same warnings themselves, from the notes.
            with warnings.catch_warnings(action="ignore", category=ReadingWarning):
                run(arguments)
        finally:
            sys.stdout.flush()
    except GFGraphError as error:
        code = (
            4 if isinstance(error, CrossCheckError) else 3 if isinstance(error, LimitError) else 2
        )
        _fail(str(error), code)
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
    return error is not None and (
        isinstance(error, MemoryError)
        or bool(_NO_MEMORY.search(str(error)))
        or _is_out_of_memory(error.__context__)
    )


def _memory_advice(arguments: Sequence[str]) -> str:
    """It names only the flags that the command has."""
    command = getattr(sys.modules.get(f"{__name__}.{''.join(arguments[:1])}"), "command", None)
    flags = inspect.signature(command).parameters if command else ()
    ways = [way for flag, way in _WAYS_TO_SAVE_MEMORY.items() if flag in flags]
    return f"out of memory; try {', or '.join([*ways, 'a smaller network'])}"


def _fail(message: str, code: int) -> NoReturn:
    print(f"gfgraph: {message}", file=sys.stderr)
    sys.exit(code)
