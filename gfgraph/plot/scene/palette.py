"""The inks. Shape and fill carry each meaning; colour only repeats it."""

from __future__ import annotations

from gfgraph.plot.scene.shapes import BLACK, Ink

WHITE = "#FFFFFF"
BLUE = "#005A8F"
PALE_BLUE = "#E1EEF7"
ORANGE = "#D55E00"
PALE_ORANGE = "#FBD9BF"
DARK_GREY = "#555555"
GREY = "#8C8C8C"
FAINT = "#D4D4D4"

IN_SYNC_SET = Ink(BLUE, 0.5, BLUE)
CYCLIC_APART = Ink(ORANGE, 0.8, PALE_ORANGE)
TRANSIENT = Ink(DARK_GREY, 0.5, WHITE)
HIGHLIGHT = Ink(BLACK, 0.5, "#F0E442")
TREE_EDGE = Ink(GREY, 0.5)
ORBIT = Ink(BLACK, 1.1)
AXIS = Ink(BLACK, 0.5)
GUIDE = Ink(FAINT, 0.35)

SERIES = (
    Ink(BLUE, 0.6),
    Ink(ORANGE, 0.6, dashes=(2.6, 1.3)),
    Ink(BLACK, 0.7, dashes=(0.7, 1.2)),
    Ink("#007A59", 0.6, dashes=(4, 1.2, 0.7, 1.2)),
    Ink("#A8508A", 0.6, dashes=(6, 2)),
    Ink(DARK_GREY, 0.6, dashes=(3, 1, 0.7, 1, 0.7, 1)),
)
"""Lines that differ by their dashes too, for agents and for modes."""


def cycle_edge(in_sync_set: bool) -> Ink:
    return Ink(BLUE if in_sync_set else ORANGE, 0.8)


def lightness(colour: str) -> float:
    """The sRGB grey, from 0 to 1, that is as bright as `colour`."""
    red, green, blue = ((value / 255) ** 2.2 for value in bytes.fromhex(colour[1:]))
    return float((0.2126 * red + 0.7152 * green + 0.0722 * blue) ** (1 / 2.2))


def grey(level: float) -> str:
    return "#" + f"{round(255 * level):02X}" * 3


def in_grey(colour: str) -> str:
    return grey(lightness(colour))


def readable_on(fill: str | None) -> str:
    return WHITE if fill and lightness(fill) < 0.5 else BLACK
