"""The fonts of a figure, and the widths of their letters."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

import matplotlib
from fontTools.ttLib import TTFont, TTLibError

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown

Face = Literal["roman", "italic", "bold"]

FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")


@dataclass(frozen=True)
class Font:
    family: str
    face: Face
    path: Path


class Typeface(NamedTuple):
    roman: Font
    italic: Font
    bold: Font
    digit_height: float
    """At size 1."""
    sans: bool

    @property
    def usual_size(self) -> float:
        """The size that marks and gaps are made for: digits as tall as STIX's at 8 pt."""
        return max(7.0, min(8.0, round(8 * SERIF.digit_height / self.digit_height, 1)))

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Set and measure this thread's text in it."""
        token = _CURRENT.set(self)
        try:
            yield
        finally:
            _CURRENT.reset(token)


def _bundled(family: str, stem: str, italic: str, bold: str) -> tuple[Font, Font, Font]:
    return (
        Font(family, "roman", FOLDER / f"{stem}.ttf"),
        Font(family, "italic", FOLDER / f"{stem}{italic}.ttf"),
        Font(family, "bold", FOLDER / f"{stem}{bold}.ttf"),
    )


SERIF = Typeface(*_bundled("STIXGeneral", "STIXGeneral", "Italic", "Bol"), 0.67, sans=False)
SANS = Typeface(*_bundled("DejaVu Sans", "DejaVuSans", "-Oblique", "-Bold"), 0.73, sans=True)
_LOGGER_LOCK = threading.Lock()
_CURRENT = ContextVar("typeface", default=SERIF)
current_typeface = _CURRENT.get


def typeface_of(name: str, folder: Path) -> Typeface:
    """`serif`, `sans-serif`, an installed family, or a TrueType file, from `folder`."""
    if name in ("serif", "sans", "sans-serif"):
        return SERIF if name == "serif" else SANS
    if name.lower().endswith(".ttf"):
        fonts = [Font(Path(name).stem, "roman", folder / Path(name).expanduser())]
    else:
        fonts = [font for font in _installed() if font.family.lower() == name.lower()]
    faces = {font.face: font for font in fonts[::-1] if ord("0") in _widths(font)}
    if "roman" not in faces:
        raise InputError(
            f"there is no TrueType font {shown(name)}; give serif, sans-serif, an installed "
            "family with TrueType outlines, or a .ttf file"
        )
    roman = faces["roman"]
    with TTFont(roman.path, lazy=True, fontNumber=0) as file:
        height = file["glyf"][file.getBestCmap()[ord("1")]].yMax / file["head"].unitsPerEm
        sans = "OS/2" in file and file["OS/2"].panose.bSerifStyle >= 11
    return Typeface(roman, faces.get("italic", roman), faces.get("bold", roman), height, sans)


@cache
def font_for(letter: str, face: Face, typeface: Typeface) -> Font:
    """The typeface's own if it has the letter, else another font that does."""
    for font in (getattr(typeface, face), typeface.roman, SERIF.roman, SANS.roman):
        if has_letter(font, letter):
            return font
    others = (font for font in _installed() if font.face == "roman" and font.path.parent != FOLDER)
    return next((font for font in others if has_letter(font, letter)), typeface.roman)


@contextmanager
def quiet_fonts() -> Iterator[None]:
    """Keep back the remarks that fontTools makes as it embeds a font."""
    logger = logging.getLogger("fontTools")
    with _LOGGER_LOCK:
        level = logger.level
        logger.setLevel(logging.ERROR)
        try:
            yield
        finally:
            logger.setLevel(level)


def has_letter(font: Font, letter: str) -> bool:
    return ord(letter) in _widths(font)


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

    faces: dict[tuple[bool, Any], Face] = {
        (False, 400): "roman",
        (True, 400): "italic",
        (False, 700): "bold",
    }
    return [
        Font(entry.name, face, Path(entry.fname))
        for entry in sorted(fontManager.ttflist, key=lambda e: (e.stretch != "normal", e.fname))
        if (face := faces.get((entry.style != "normal", entry.weight)))
    ]
