"""The fonts of every figure, and the widths of their letters."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

import matplotlib
from fontTools.ttLib import TTFont, TTLibError

Face = Literal["roman", "italic", "bold"]

FAMILY = "STIXGeneral"
FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")


@dataclass(frozen=True)
class Font:
    family: str
    face: Face
    path: Path


STIX: dict[Face, Font] = {
    "roman": Font(FAMILY, "roman", FOLDER / "STIXGeneral.ttf"),
    "italic": Font(FAMILY, "italic", FOLDER / "STIXGeneralItalic.ttf"),
    "bold": Font(FAMILY, "bold", FOLDER / "STIXGeneralBol.ttf"),
}
_SPARE = Font("DejaVu Sans", "roman", FOLDER / "DejaVuSans.ttf")


@cache
def font_for(letter: str, face: Face) -> Font | None:
    """STIX if it has the letter, else another font that does."""
    for font in (STIX[face], STIX["roman"], _SPARE):
        if ord(letter) in _widths(font):
            return font
    return next((font for font in _installed() if ord(letter) in _widths(font)), None)


def advance(text: str, font: Font) -> float:
    """The width of `text` at size 1. A missing letter gets the room of a wide one."""
    widths = _widths(font)
    return sum(widths.get(ord(letter), 1.15) for letter in text)


@cache
def _widths(font: Font) -> dict[int, float]:
    try:
        with TTFont(font.path, lazy=True, fontNumber=0) as file:
            if "glyf" not in file:  # a PDF embeds only TrueType outlines
                return {}
            metrics: Any = file["hmtx"].metrics
            em = file["head"].unitsPerEm
            return {
                code: metrics[name][0] / em for code, name in (file.getBestCmap() or {}).items()
            }
    except (OSError, KeyError, TTLibError):
        return {}


@cache
def _installed() -> list[Font]:
    from matplotlib.font_manager import fontManager

    return [
        Font(entry.name, "roman", Path(entry.fname))
        for entry in sorted(fontManager.ttflist, key=lambda entry: entry.fname)
        if (entry.style, entry.weight) == ("normal", 400) and Path(entry.fname).parent != FOLDER
    ]
