"""Find, by measuring, how large a basin's rings must be to hold its labels."""

from __future__ import annotations

import cmath
import math

import numpy as np

from gfgraph.core.values.arrays import Array
from gfgraph.plot.layout.radial import Basin

_BETWEEN_BOXES = 1.5 + 1.5j
_TREE_ARROW = 7.5 + 7.5j
_CYCLE_ARROW = 11 + 11j
_LOOP_REACH = 7.0


def radii_for_boxes(basin: Basin, box: complex, limit: float) -> list[float] | None:
    """Return the radius for each depth at which a basin's labels fit, or None past `limit`.

    `box` is the size of a label, as width + height * 1j, and `limit` the greatest radius allowed.
    All lengths are in points, and the list starts with the cycle's radius. Each ring grows until
    its boxes touch no other box and its edges cross none.
    """
    radii: list[float] = []
    loop = [cmath.rect(_LOOP_REACH, basin.gap)] if len(basin.cycle) == 1 else []
    placed = np.array(loop, complex)
    for depth, ring in enumerate(basin.rings):
        units = np.exp(1j * np.array([basin.angle[state] for state in ring]))
        known = basin.positions(radii)
        targets = np.array([known.get(basin.successor[state], 0) for state in ring])
        least = max(radii[-1] + box.imag + 8 if radii else 0, (len(ring) - 1) * box.imag / math.tau)
        for radius in np.arange(least, limit + 1e-9).tolist():
            points = units * radius
            if _ring_fits(points, targets, placed, box) if depth else _cycle_fits(points, box):
                break
        else:
            return None
        radii.append(radius)
        placed = np.concatenate([placed, points])
    return radii


def _cycle_fits(points: Array, box: complex) -> bool:
    """Return whether boxes of size `box` at these points of a cycle leave space for its arrows.

    `points` is a complex array of x + yj in the cycle's order, and `box` is width + height * 1j,
    both in points. A fixed point always fits.
    """
    steps = np.diff(points, append=points[:1])
    return len(points) == 1 or not _within(steps, box + _CYCLE_ARROW).any()


def _ring_fits(points: Array, targets: Array, placed: Array, box: complex) -> bool:
    """Return whether boxes of size `box` at `points` are clear of each other and of those `placed`.

    The edge from each point to its entry in `targets` must also have space for an arrow, and cross
    no other box. The three arrays are one-dimensional and hold complex centres x + yj, and the size
    is width + height * 1j, all in points.
    """
    others = np.concatenate([points, placed])
    if _within(points - targets, box + _TREE_ARROW).any():
        return False
    if _within(points[:, None] - others, box + _BETWEEN_BOXES).sum() > len(points):
        return False
    samples = points[:, None] + (targets - points)[:, None] * np.linspace(0, 1, 24)
    crossed = _within(samples[:, :, None] - others, box / 2).any(axis=1)
    ends = (others == points[:, None]) | (abs(others - targets[:, None]) < _LOOP_REACH + 0.1)
    return not (crossed & ~ends).any()


def _within(offsets: Array, reach: complex) -> Array:
    """Return for each offset x + yj whether |x| < `reach.real` and |y| < `reach.imag`."""
    return (abs(offsets.real) < reach.real) & (abs(offsets.imag) < reach.imag)
