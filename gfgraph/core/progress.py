"""Let long work report its progress, without knowing who shows it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar

Advance = Callable[[int], None]
Listener = Callable[[str, int | None, bool], AbstractContextManager[Advance]]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_NO_LISTENER: AbstractContextManager[Advance] = nullcontext(lambda amount: None)


def progress_task(
    label: str, total: int | None = None, *, blocking: bool = False
) -> AbstractContextManager[Advance]:
    """Return a context manager that announces a piece of work to the current listener, if any.

    The value of the `with` is a function, to be called with each further amount that is done.

    Args:
        label: What to call the work, such as "Finding successors".
        total: The whole amount of work, or None if it is unknown.
        blocking: Whether it is one long foreign call, during which Python cannot handle Ctrl-C.
    """
    listener = _listener.get()
    return _NO_LISTENER if listener is None else listener(label, total, blocking)


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    """Send the progress of all work inside the `with` block to `listener`; None silences it.

    Each piece of work calls `listener(label, total, blocking)` with the arguments of
    `progress_task`. It must return a context manager that lasts as long as the work, and whose
    value is a function to be called with each further amount that is done.
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
