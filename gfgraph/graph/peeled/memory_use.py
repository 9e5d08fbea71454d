"""The memory that a `LayerTable` takes. This module does not load Numba."""

from __future__ import annotations

_ALWAYS_SMALL_IMAGE = 2**23
_CELLS_PER_IMAGE_STATE = 8
"""The cells for each state of an image that gets a table of its own, and so on inward."""


def cell_bytes(states: int) -> int:
    """Return the bytes of an integer that can hold the index of any of that many states."""
    return 4 if states < 2**32 else 8


def largest_inner_image(states: int) -> int:
    """Return the most states of an image that is studied by itself, in a map of this size."""
    return min(states // 2, max(states // 8, _ALWAYS_SMALL_IMAGE))


def peeled_bytes(states: int) -> int:
    """Return the peak bytes that a `LayerTable` takes to find the cycles and depths of a map.

    `states` is the map's number of states. The table's rows, one for each pair of a cycle and a
    depth, are not counted, since their number is known only as they are found.
    """
    cells = max(states, _CELLS_PER_IMAGE_STATE * largest_inner_image(states))
    return cell_bytes(states) * cells + 3 * states // 2 + 2**24
