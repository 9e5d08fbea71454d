"""The memory that a survey takes. Asking loads no compiler."""

from __future__ import annotations

_ALWAYS_INNER = 2**23
_INNER_CELLS = 8
"""For each state of an image that gets a survey of its own, with that of its image and so on."""


def cell_bytes(states: int) -> int:
    return 4 if states < 2**32 else 8


def largest_inner_image(states: int) -> int:
    return min(states // 2, max(states // 8, _ALWAYS_INNER))


def peeled_bytes(states: int) -> int:
    """The peak, apart from the layers, whose number is known only as they are found."""
    cells = max(states, _INNER_CELLS * largest_inner_image(states))
    return cell_bytes(states) * cells + 3 * states // 2 + 2**24
