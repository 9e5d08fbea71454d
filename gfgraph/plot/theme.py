"""The font and the colours of a figure, and the reading of a user's theme."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from matplotlib import colormaps
from matplotlib.colors import to_hex, to_rgba

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import SANS, SERIF, Typeface, typeface_of
from gfgraph.plot.scene.palette import CYCLE, GROUND, INK, MUTED, SYNC, faded

LEGIBLE = 4.5
"""The least contrast of text, as the Web Content Accessibility Guidelines measure it."""
CATEGORIES = 10
_LARGEST_FILE = 2**16


def _colour_table(main: str, accents: str, categories: str) -> dict[str, str]:
    """Return a theme's colours by name, from three lists of `RRGGBB` separated by spaces.

    `main` holds five colours: of the background, the text, synchronized states, other cycles and
    highlights. `accents` holds six more, and `categories` ten. These become `#RRGGBB` in the
    result, which also names greys and tints as mixes, such as "50% ink".
    """
    names = [GROUND, INK, SYNC, CYCLE, "highlight", *palette.ACCENTS]
    names += [f"category {k + 1}" for k in range(CATEGORIES)]
    values = (f"#{value}" for value in f"{main} {accents} {categories}".split())
    return dict(zip(names, values, strict=True)) | {
        MUTED: faded(INK, 0.74),
        palette.EDGE: faded(INK, 0.5),
        palette.FAINT: faded(INK, 0.19),
        palette.SYNC_TINT: faded(SYNC, 0.14),
        palette.CYCLE_TINT: faded(CYCLE, 0.27),
    }


_ON_LIGHT = _colour_table(
    "FFFFFF 1A1A1A 005A8F D55E00 F0E442",
    "007A59 A8508A 8A6A00 6B4FC9 B3261E 00798C",
    "56B4E9 E69F00 009E73 CC79A7 F0E442 3B4A9E B5451B BBBBBB 882255 A6DBB0",
)
_ON_DARK = _colour_table(
    "15181E F2F2F2 6CB8F0 FF9F4D A89B00",
    "4FD1A5 F09AD0 E3C75A B7A4FF FF8A80 5CD0E0",
    "56B4E9 E69F00 2FBF94 CC79A7 F0E442 6674D9 D9602E BBBBBB A8447A A6DBB0",
)
_PRINTED = {
    MUTED: "#555555",
    palette.EDGE: "#8C8C8C",
    palette.SYNC_TINT: "#E1EEF7",
    palette.CYCLE_TINT: "#FBD9BF",
}
"""Colours that stay apart on white, in greyscale and for the colour-blind."""
_LISTS = {"accents": ("accent", len(palette.ACCENTS)), "categories": ("category", CATEGORIES)}
_SINGLES = [name for name in _ON_LIGHT if " " not in name]


@dataclass(frozen=True)
class Theme:
    """The font and the colours of a figure.

    Every writer asks it for them. The "ground" is the background colour, and the "ink" is the
    colour of text. `colours` maps each name of `palette` to `#RRGGBB` or to another name. `ramp`
    names a Matplotlib colormap that replaces the usual ones.
    """

    colours: Mapping[str, str] = field(default_factory=lambda: _ON_LIGHT | _PRINTED)
    typeface: Typeface = SERIF
    font_size: float = 8.0
    ramp: str | None = None
    transparent: bool = False
    greyscale: bool = False

    def colour(self, name: str) -> str:
        """Return `#RRGGBB` for any colour name that `palette` defines or builds."""
        value = self._resolve_colour(name)
        return _grey(value) if self.greyscale else value

    @property
    def ground(self) -> str | None:
        """The background colour as `#RRGGBB`, or None if the figure is transparent."""
        return None if self.transparent else self.colour(GROUND)

    def recoloured(self, colours: Mapping[str, str]) -> Theme:
        """Return a copy of this theme with some colours replaced, given as {name: "#RRGGBB"}.

        The names are keys of `self.colours`, such as "ground" (the background) and "ink" (the
        text). A new background resets the colours not given to the light or dark set that suits it;
        otherwise they stay. Greys and tints follow the colour that they are mixed from. If "muted"
        text would be hard to read it takes the ink's colour, unless `colours` sets it.
        """
        base = dict(self.colours)
        if colours.get(GROUND, base[GROUND]) != base[GROUND]:
            base = dict(_ON_DARK if is_dark(colours[GROUND]) else _ON_LIGHT)
        for name in _PRINTED:
            if _ON_LIGHT[name].split()[1] in colours:
                base[name] = _ON_LIGHT[name]
        theme = replace(self, colours=base | dict(colours))
        if MUTED not in colours and theme.contrast(MUTED) < LEGIBLE:
            return replace(theme, colours={**theme.colours, MUTED: INK})
        return theme

    def contrast(self, colour: str, under: str = GROUND) -> float:
        """Return the WCAG contrast ratio, from 1 to 21, between two named colours."""
        return _contrast(self.colour(colour), self.colour(under))

    def _resolve_colour(self, name: str) -> str:
        """Return `#RRGGBB` for a colour name, before any conversion to greyscale.

        The name is a key of `self.colours`; "on NAME" for text that can be read on that fill;
        "viridis 40" for the point 40% along a Matplotlib colormap, or along `self.ramp` if that is
        set; or "25% NAME" for 25% of that colour and 75% of the background. Anything else, such as
        `#RRGGBB`, is returned as it is.
        """
        if name in self.colours:
            return self._resolve_colour(self.colours[name])
        first, _, rest = name.partition(" ")
        if first == "on":
            return self._readable_on(self.colour(rest))
        if first in colormaps:
            return to_hex(colormaps[self.ramp or first](int(rest) / 100)).upper()
        if first.endswith("%"):
            share = int(first[:-1]) / 100
            return _mixed(self._resolve_colour(rest), self._resolve_colour(GROUND), share)
        return name

    def _readable_on(self, fill: str) -> str:
        """Return the `#RRGGBB` colour for text on the `#RRGGBB` colour `fill`.

        It is the theme's text or background colour, whichever contrasts more, if that reaches a
        ratio of 4.5. Otherwise it is black or white.
        """
        own = max(self.colour(INK), self.colour(GROUND), key=lambda text: _contrast(text, fill))
        if _contrast(own, fill) >= LEGIBLE:
            return own
        return "#FFFFFF" if is_dark(fill) else "#000000"


PAPER = Theme()
_SLIDES = Theme(typeface=SANS, font_size=11.0)
THEMES = {"paper": PAPER, "slides": _SLIDES, "dark": replace(_SLIDES, colours=_ON_DARK)}


def theme_of(value: Any) -> Theme:
    """Return the theme for a built-in name, a TOML file, or a mapping with that file's keys.

    The names are "paper", "slides" and "dark". A path must end in .toml, and its file be UTF-8 of
    at most 65,536 bytes. The keys, all optional, are `base` (one of those names), `font`,
    `font_size`, `ramp` (a Matplotlib colormap) and `colors`. Raises `InputError` for any other
    value, a file that cannot be read, or a bad key.
    """
    if isinstance(value, Mapping):
        return _theme_from_table(value, Path())
    if isinstance(value, str) and value in THEMES:
        return THEMES[value]
    if not isinstance(value, str | os.PathLike) or Path(value).suffix.lower() != ".toml":
        raise InputError(
            f"the theme must be {', '.join(THEMES)} or a .toml file, not {format_value(value)}"
        )
    path = Path(value)
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size > _LARGEST_FILE):
            raise InputError(f"it must be a file of at most {_LARGEST_FILE:,} bytes")
        return _theme_from_table(tomllib.loads(path.read_text("utf-8-sig")), path.parent)
    except (OSError, ValueError, RecursionError, InputError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read the theme {path}: {reason}") from None


def _theme_from_table(table: Mapping[str, Any], folder: Path) -> Theme:
    """Return the theme that the keys of a theme file describe, or raise `InputError`.

    The path of a font file is taken relative to `folder`. The keys, all optional, are `base` (a
    built-in theme), `font`, `font_size` (6 to 24 pt), `ramp` (a Matplotlib colormap) and the table
    `colors` or `colours`.
    """
    _require_known(table, ["base", "font", "font_size", "ramp", "colors", "colours"], "key")
    base, font, ramp = (table.get(key) for key in ("base", "font", "ramp"))
    if base not in (None, *THEMES):
        raise InputError(f"`base` must be one of {', '.join(THEMES)}, not {format_value(base)}")
    theme = THEMES[base or "paper"]
    if font is not None:
        theme = replace(theme, typeface=typeface_of(str(font), folder))
    if ramp is not None and ramp not in list(colormaps):
        raise InputError(f"`ramp` must name a Matplotlib colormap, not {format_value(ramp)}")
    size = table.get("font_size", theme.font_size)
    if not isinstance(size, int | float) or not 6 <= size <= 24:
        raise InputError(f"the font size must be from 6 to 24 pt, not {format_value(size)}")
    theme = replace(theme, ramp=ramp, font_size=float(size))
    for key in ("colors", "colours"):
        theme = theme.recoloured(_read_colours(table.get(key, {})))
    return theme


def _read_colours(table: Any) -> dict[str, str]:
    """Return a theme file's `colors` table as a map from colour name to `#RRGGBB`.

    The table maps names such as "ink" to strings that are opaque Matplotlib colours. Its lists
    `accents` (up to 6) and `categories` (up to 10) become "accent 1", "category 1" and so on.
    Raises `InputError` if it is no mapping, or has an unknown name, a bad list or a bad colour.
    """
    if not isinstance(table, Mapping):
        raise InputError(
            f'`colors` must be a table, such as ink = "navy", not {format_value(table)}'
        )
    _require_known(table, [*_SINGLES, *_LISTS], "colour")
    colours = {}
    for name, value in table.items():
        if name in _SINGLES:
            colours[name] = _read_colour(value, name)
            continue
        stem, most = _LISTS[name]
        if not isinstance(value, list | tuple) or len(value) > most:
            raise InputError(
                f"`{name}` must be a list of up to {most} colours, not {format_value(value)}"
            )
        colours |= {f"{stem} {k}": _read_colour(item, name) for k, item in enumerate(value, 1)}
    return colours


def _read_colour(value: Any, name: str) -> str:
    """Return `#RRGGBB` for an opaque Matplotlib colour, or raise `InputError` about key `name`.

    The value must be a string, such as "navy" or "#005A8F"; a tuple of numbers is refused.
    """
    try:
        if isinstance(value, str) and to_rgba(value)[3] == 1:
            return to_hex(value).upper()
    except ValueError:
        pass
    raise InputError(
        f'`{name}` must be an opaque colour, such as "#005A8F" or "navy", not {format_value(value)}'
    )


def _require_known(table: Mapping[str, Any], known: list[str], noun: str) -> None:
    """Raise `InputError` if the table has a key outside `known`.

    `noun` is the message's word for a key, as "colour" in "a theme has no colour 'x'; it has ...".
    """
    for name in table:
        if name not in known:
            raise InputError(
                f"a theme has no {noun} {format_value(name)}; it has {', '.join(known)}"
            )


def is_dark(colour: str) -> bool:
    """Return whether white text reads better than black on this `#RRGGBB` colour."""
    return _contrast(colour, "#FFFFFF") > _contrast(colour, "#000000")


def _luminance(colour: str) -> float:
    """Return the WCAG relative luminance, from 0 to 1, of a `#RRGGBB` colour."""
    red, green, blue = (
        value / 3294.6 if value <= 10 else ((value + 14.025) / 269.025) ** 2.4
        for value in bytes.fromhex(colour[1:])
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def _contrast(first: str, second: str) -> float:
    """Return the WCAG contrast ratio, from 1 to 21, between two `#RRGGBB` colours."""
    darker, lighter = sorted(map(_luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def _grey(colour: str) -> str:
    """Return the `#RRGGBB` grey that is as bright as this `#RRGGBB` colour."""
    level = _luminance(colour)
    value = level * 3294.6 if level <= 0.0031 else level ** (1 / 2.4) * 269.025 - 14.025
    return "#" + f"{round(value):02X}" * 3


def _mixed(first: str, second: str, share: float) -> str:
    """Return the `#RRGGBB` mix of `share` (from 0 to 1) of `first` with the rest of `second`."""
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(share * a + (1 - share) * b) for a, b in pairs).hex().upper()
