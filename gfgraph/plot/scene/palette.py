"""The inks. Shape and fill carry each meaning; colour only repeats it.

A colour here is a name for what it is used for. A `Theme` says how each looks.
"""

from __future__ import annotations

from gfgraph.plot.scene.shapes import INK, Ink

GROUND = "ground"
SYNC = "sync"
SYNC_TINT = "sync_tint"
CYCLE = "cycle"
CYCLE_TINT = "cycle_tint"
MUTED = "muted"
EDGE = "edge"
FAINT = "faint"
ACCENTS = tuple(f"accent {k}" for k in range(1, 7))
"""Colours that mean nothing yet, and that stand out enough for lines and text."""

IN_SYNC_SET = Ink(SYNC, 0.5, SYNC, role="in S")
CYCLIC_APART = Ink(CYCLE, 0.8, CYCLE_TINT, role="on a cycle")
TRANSIENT = Ink(MUTED, 0.5, GROUND, role="transient")
HIGHLIGHT = Ink(INK, 0.5, "highlight", role="highlight")
TREE_EDGE = Ink(EDGE, 0.5, role="tree edge")
ORBIT = Ink(INK, 1.1, role="orbit")
AXIS = Ink(INK, 0.5, role="axis")
GUIDE = Ink(FAINT, 0.35, role="guide")
BACKING = Ink(fill=GROUND, role="backing")
"""Keeps the guide lines out of a label. A transparent figure goes without."""

SERIES = (
    Ink(SYNC, 0.6, role="line 1"),
    Ink(CYCLE, 0.6, dashes=(2.6, 1.3), role="line 2"),
    Ink(INK, 0.7, dashes=(0.7, 1.2), role="line 3"),
    Ink(ACCENTS[0], 0.6, dashes=(4, 1.2, 0.7, 1.2)),
    Ink(ACCENTS[1], 0.6, dashes=(6, 2)),
    Ink(MUTED, 0.6, dashes=(3, 1, 0.7, 1, 0.7, 1)),
)
"""Lines that differ by their dashes too."""


def cycle_edge(in_sync_set: bool) -> Ink:
    colour, role = (SYNC, "cycle edge in S") if in_sync_set else (CYCLE, "cycle edge")
    return Ink(colour, 0.8, role=role)


def faded(colour: str, strength: float = 0.2) -> str:
    """So much of `colour`, and the rest of the ground."""
    return f"{round(100 * strength)}% {colour}"


def grey(level: float) -> str:
    """From the ink, at 0, to the ground, at 1."""
    return faded(INK, 1 - level)


def ramp(share: float, colormap: str = "cividis") -> str:
    """A colour for an ordered value, from 0 to 1. A theme may have its own colormap."""
    return f"{colormap} {round(100 * share)}"


def readable_on(fill: str | None) -> str:
    return INK if fill in (None, GROUND) else f"on {fill}"
