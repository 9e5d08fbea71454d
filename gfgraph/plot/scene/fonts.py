"""The fonts of a figure, and the widths of their characters."""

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
from gfgraph.core.numbers.integers import format_value

Face = Literal["roman", "italic", "bold"]

FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")


@dataclass(frozen=True)
class Font:
    """One TrueType file: the roman, italic or bold face of a family."""

    family: str
    face: Face
    path: Path


class Typeface(NamedTuple):
    """The three faces of a font family."""

    roman: Font
    italic: Font
    bold: Font
    digit_height: float
    """The height of a digit at font size 1."""
    sans: bool

    @property
    def usual_size(self) -> float:
        """The font size that markers and gaps are made for, which matches STIX at 8 pt."""
        return max(7.0, min(8.0, round(8 * SERIF.digit_height / self.digit_height, 1)))

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Set and measure this thread's text in this typeface, for the length of a `with` block."""
        token = _CURRENT.set(self)
        try:
            yield
        finally:
            _CURRENT.reset(token)


def _bundled_faces(
    family: str, stem: str, italic_suffix: str, bold_suffix: str
) -> tuple[Font, Font, Font]:
    """Return the roman, italic and bold fonts of a family that comes with Matplotlib.

    `family` is the name that they get. Their files, in Matplotlib's font folder, are `stem`.ttf and
    the same with each suffix after the stem; they are not opened here.
    """
    return (
        Font(family, "roman", FOLDER / f"{stem}.ttf"),
        Font(family, "italic", FOLDER / f"{stem}{italic_suffix}.ttf"),
        Font(family, "bold", FOLDER / f"{stem}{bold_suffix}.ttf"),
    )


SERIF = Typeface(*_bundled_faces("STIXGeneral", "STIXGeneral", "Italic", "Bol"), 0.67, sans=False)
SANS = Typeface(*_bundled_faces("DejaVu Sans", "DejaVuSans", "-Oblique", "-Bold"), 0.73, sans=True)
_LOGGER_LOCK = threading.Lock()
_CURRENT = ContextVar("typeface", default=SERIF)
current_typeface = _CURRENT.get


def typeface_of(name: str, folder: Path) -> Typeface:
    """Return the typeface "serif" or "sans-serif", an installed family, or that of a .ttf file.

    The path of a file is taken relative to `folder`. Raises `InputError` if there is no such
    TrueType font.
    """
    if name in ("serif", "sans", "sans-serif"):
        return SERIF if name == "serif" else SANS
    if name.lower().endswith(".ttf"):
        fonts = [Font(Path(name).stem, "roman", folder / Path(name).expanduser())]
    else:
        fonts = [font for font in _installed_fonts() if font.family.lower() == name.lower()]
    faces = {font.face: font for font in fonts[::-1] if ord("0") in _glyph_widths(font)}
    if "roman" not in faces:
        raise InputError(
            f"there is no TrueType font {format_value(name)}; give serif, sans-serif, an installed "
            "family with TrueType outlines, or a .ttf file"
        )
    roman = faces["roman"]
    with TTFont(roman.path, lazy=True, fontNumber=0) as file:
        height = file["glyf"][file.getBestCmap()[ord("1")]].yMax / file["head"].unitsPerEm
        sans = "OS/2" in file and file["OS/2"].panose.bSerifStyle >= 11
    return Typeface(roman, faces.get("italic", roman), faces.get("bold", roman), height, sans)


@cache
def font_for(letter: str, face: Face, typeface: Typeface) -> Font:
    """Return the font to set one character in: the typeface's own if it has it, else a fallback.

    The fallbacks are the typeface's roman face, STIX, DejaVu Sans and then the installed fonts. If
    none has the character, the typeface's roman face is returned.
    """
    for font in (getattr(typeface, face), typeface.roman, SERIF.roman, SANS.roman):
        if has_glyph(font, letter):
            return font
    others = (f for f in _installed_fonts() if f.face == "roman" and f.path.parent != FOLDER)
    return next((font for font in others if has_glyph(font, letter)), typeface.roman)


@contextmanager
def quiet_fonts() -> Iterator[None]:
    """Silence what fontTools logs as it embeds a font, for the length of a `with` block."""
    logger = logging.getLogger("fontTools")
    with _LOGGER_LOCK:
        level = logger.level
        logger.setLevel(logging.ERROR)
        try:
            yield
        finally:
            logger.setLevel(level)


def has_glyph(font: Font, letter: str) -> bool:
    """Return whether the font has this character."""
    return ord(letter) in _glyph_widths(font)


def advance(text: str, font: Font) -> float:
    """Return the width of `text` at font size 1, counting a missing character as a wide one."""
    widths = _glyph_widths(font)
    return sum(widths.get(ord(letter), 1.15) for letter in text)


@cache
def _glyph_widths(font: Font) -> dict[int, float]:
    """Map each code point of a font to its width at size 1; empty unless it is TrueType.

    It is empty too if the file cannot be read. The dict is cached, and must not be changed.
    """
    try:
        with TTFont(font.path, lazy=True, fontNumber=0) as file:
            if "glyf" not in file:  # a PDF embeds only TrueType outlines
                return {}
            metrics: Any = file["hmtx"].metrics
            em = file["head"].unitsPerEm
            glyphs = file.getBestCmap() or {}
            return {code: metrics[name][0] / em for code, name in glyphs.items()}
    except (OSError, KeyError, TTLibError):
        return {}


@cache
def _installed_fonts() -> list[Font]:
    """Return the roman, italic and bold fonts that Matplotlib finds, normal widths first."""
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
