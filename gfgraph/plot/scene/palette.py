"""The inks. Shape and fill carry each meaning; colour only repeats it."""

from __future__ import annotations

from gfgraph.plot.scene.shapes import BLACK, Ink

INK = BLACK
GROUND = WHITE = "#FFFFFF"
SYNC = BLUE = "#005A8F"
SYNC_TINT = PALE_BLUE = "#E1EEF7"
CYCLE = ORANGE = "#D55E00"
CYCLE_TINT = PALE_ORANGE = "#FBD9BF"
MUTED = DARK_GREY = "#555555"
EDGE = GREY = "#8C8C8C"
FAINT = "#D4D4D4"
ACCENTS = ("#007A59", "#A8508A", "#8A6A00", "#6B4FC9", "#B3261E", "#00798C")
"""Colours that mean nothing yet, and are dark enough for lines and text."""

IN_SYNC_SET = Ink(SYNC, 0.5, SYNC, role="in S")
CYCLIC_APART = Ink(CYCLE, 0.8, CYCLE_TINT, role="cyclic")
TRANSIENT = Ink(MUTED, 0.5, GROUND, role="transient")
HIGHLIGHT = Ink(INK, 0.5, "#F0E442", role="highlight")
TREE_EDGE = Ink(EDGE, 0.5, role="tree edge")
ORBIT = Ink(INK, 1.1, role="orbit")
AXIS = Ink(INK, 0.5, role="axis")
GUIDE = Ink(FAINT, 0.35, role="guide")

SERIES = (
    Ink(SYNC, 0.6, role="agent 1"),
    Ink(CYCLE, 0.6, dashes=(2.6, 1.3), role="agent 2"),
    Ink(INK, 0.7, dashes=(0.7, 1.2), role="agent 3"),
    Ink(ACCENTS[0], 0.6, dashes=(4, 1.2, 0.7, 1.2)),
    Ink(ACCENTS[1], 0.6, dashes=(6, 2)),
    Ink(MUTED, 0.6, dashes=(3, 1, 0.7, 1, 0.7, 1)),
)
"""Lines that differ by their dashes too."""


def cycle_edge(in_sync_set: bool) -> Ink:
    return Ink(SYNC if in_sync_set else CYCLE, 0.8, role="cycle edge" + " in S" * in_sync_set)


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
