"""The colours and styles of a figure.

A colour here is a name for what it is used for, and a `Theme` says how each looks. Shape and fill
carry each meaning, and colour only repeats it.
"""

from __future__ import annotations

from gfgraph.plot.scene.shapes import INK, Style

GROUND = "ground"
SYNC = "sync"
SYNC_TINT = "sync_tint"
CYCLE = "cycle"
CYCLE_TINT = "cycle_tint"
MUTED = "muted"
EDGE = "edge"
FAINT = "faint"
ACCENTS = tuple(f"accent {k}" for k in range(1, 7))
"""Colours without a fixed meaning, which stand out enough for lines and text."""

IN_SYNC_SET = Style(SYNC, 0.5, SYNC, role="in S")
CYCLIC_OUTSIDE = Style(CYCLE, 0.8, CYCLE_TINT, role="on a cycle")
TRANSIENT = Style(MUTED, 0.5, GROUND, role="transient")
HIGHLIGHT = Style(INK, 0.5, "highlight", role="highlight")
TREE_EDGE = Style(EDGE, 0.5, role="tree edge")
ORBIT = Style(INK, 1.1, role="orbit")
AXIS = Style(INK, 0.5, role="axis")
GUIDE = Style(FAINT, 0.35, role="guide")
BACKING = Style(fill=GROUND, role="backing")
"""The patch that keeps guide lines out of a label.

A transparent figure has none.
"""

SERIES = (
    Style(SYNC, 0.6, role="line 1"),
    Style(CYCLE, 0.6, dashes=(2.6, 1.3), role="line 2"),
    Style(INK, 0.7, dashes=(0.7, 1.2), role="line 3"),
    Style(ACCENTS[0], 0.6, dashes=(4, 1.2, 0.7, 1.2)),
    Style(ACCENTS[1], 0.6, dashes=(6, 2)),
    Style(MUTED, 0.6, dashes=(3, 1, 0.7, 1, 0.7, 1)),
)
"""The styles of the lines in a chart, which differ by their dashes as well as by colour."""


def cycle_edge(in_sync_set: bool) -> Style:
    """Return the style of a cycle's edges, by whether it lies in the synchronization set S."""
    colour, role = (SYNC, "cycle edge in S") if in_sync_set else (CYCLE, "cycle edge")
    return Style(colour, 0.8, role=role)


def faded(colour: str, strength: float = 0.2) -> str:
    """Return the name of the mix of `strength` (from 0 to 1) of `colour` with the background."""
    return f"{round(100 * strength)}% {colour}"


def grey(level: float) -> str:
    """Return the name of a grey between the text colour, at level 0, and the background, at 1."""
    return faded(INK, 1 - level)


def ramp(share: float, colormap: str = "cividis") -> str:
    """Return the name of the colour at `share` (from 0 to 1) of a colormap, or the theme's."""
    return f"{colormap} {round(100 * share)}"


def readable_on(fill: str | None) -> str:
    """Return the name of a text colour that can be read on this fill, or for None on no fill."""
    return INK if fill in (None, GROUND) else f"on {fill}"
