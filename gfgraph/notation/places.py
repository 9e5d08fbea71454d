"""Say where in the input a refusal arose."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from gfgraph.core.errors import InputError, LimitError


@contextmanager
def prefix_errors(place: str) -> Iterator[None]:
    """Within this context, start the message of any `InputError` or `LimitError` with `place`."""
    try:
        yield
    except (InputError, LimitError) as error:
        raise type(error)(f"{place}: {error}") from None
