"""Say where in the input a refusal arose."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from gfgraph.core.errors import InputError, LimitError


@contextmanager
def prefix_errors(place: str) -> Iterator[None]:
    """Within this context, put "`place`: " before the message of an `InputError` or `LimitError`.

    `place` is text such as "line 3". The error is raised again as a new one of the same type.
    """
    try:
        yield
    except (InputError, LimitError) as error:
        raise type(error)(f"{place}: {error}") from None
