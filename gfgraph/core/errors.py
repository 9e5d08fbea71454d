"""The errors that gfgraph raises on purpose."""

from __future__ import annotations

from typing import Any


class GFGraphError(Exception):
    """The base of every error that gfgraph raises on purpose."""


class InputError(GFGraphError, ValueError):
    """The input is not valid. The message names the cause and the place."""


class LimitError(GFGraphError):
    """The work is past a limit. The message gives the way forward."""


class ReadingWarning(UserWarning):
    """The system that was read may not be the one that was meant.

    The message names the place, the reading taken and how to ask for the other one. The same text
    is in the network's `notes`.
    """


class CrossCheckError(GFGraphError):
    """The two routes disagree. `checks` holds each failed comparison, with both values."""

    def __init__(self, message: str, checks: tuple[Any, ...] = ()) -> None:
        """Record the message, and the `Check` of each comparison that failed."""
        super().__init__(message)
        self.checks = checks


class NoDesignError(GFGraphError):
    """It is proved that no design exists. The message gives the reason.

    If a topology is the cause, `groups` holds two groups of agents, counted from 0, that can never
    hear each other.
    """

    def __init__(self, message: str, groups: tuple[tuple[int, ...], ...] | None = None) -> None:
        """Record the reason, and the two groups of agents if a topology is the cause."""
        super().__init__(message)
        self.groups = groups
