"""Attributes that are computed when first read, and computations that are not tried twice."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar

from gfgraph.core.results import NotComputed

T = TypeVar("T")

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property:
        """`functools.cached_property` without the lock that it has in Python 3.11.

        That lock is shared by all instances, and costs a tenth of a small network's analysis.
        """

        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self._compute, self._name, self.__doc__ = compute, compute.__name__, compute.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self._name] = self._compute(instance)
            return value


def cached_attempt(compute: Callable[[Any], T]) -> cached_property[T]:
    """Make a cached property that also remembers a NotComputed, and raises it at each reading.

    Use it on whatever may spend a budget, so that asking again does not spend it again.
    """

    @wraps(compute)
    def remembering(owner: Any) -> T:
        return attempt(owner, compute.__name__, lambda: compute(owner))

    return cached_property(remembering)


def attempt(owner: object, key: str, compute: Callable[[], T]) -> T:
    """Return `compute()`; if it raises `NotComputed`, remember that and never call it again.

    The error is raised, and is stored under `key` in the `__dict__` of `owner`. Later calls with
    that owner and key raise it at once. Values and other errors are not remembered.
    """
    failures = vars(owner).setdefault("_failures", {})
    if key not in failures:
        try:
            return compute()
        except NotComputed as reason:
            failures[key] = copy(reason)  # a traceback would keep the search's memory alive
    raise copy(failures[key])


def forget_failures(owner: object) -> None:
    """Let all that has failed on `owner` be tried again, as when it is given more time."""
    vars(owner).pop("_failures", None)


__all__ = ["attempt", "cached_attempt", "cached_property", "forget_failures"]
