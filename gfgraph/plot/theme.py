"""How a figure looks: its font and its colours. Every writer asks the one `Theme`."""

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
from gfgraph.core.numbers.integers import shown
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.fonts import SANS, SERIF, Typeface, typeface_of
from gfgraph.plot.scene.palette import CYCLE, GROUND, INK, MUTED, SYNC, faded

LEGIBLE = 4.5
"""The least contrast of text, as the Web Content Accessibility Guidelines measure it."""
CATEGORIES = 10
_LARGEST_FILE = 2**16


def _colours(main: str, accents: str, categories: str) -> dict[str, str]:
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


_ON_LIGHT = _colours(
    "FFFFFF 1A1A1A 005A8F D55E00 F0E442",
    "007A59 A8508A 8A6A00 6B4FC9 B3261E 00798C",
    "56B4E9 E69F00 009E73 CC79A7 F0E442 3B4A9E B5451B BBBBBB 882255 A6DBB0",
)
_ON_DARK = _colours(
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
"""On white, these stay apart in greyscale and for the colour-blind."""
_LISTS = {"accents": ("accent", len(palette.ACCENTS)), "categories": ("category", CATEGORIES)}
_SINGLES = [name for name in _ON_LIGHT if " " not in name]


@dataclass(frozen=True)
class Theme:
    colours: Mapping[str, str] = field(default_factory=lambda: _ON_LIGHT | _PRINTED)
    typeface: Typeface = SERIF
    font_size: float = 8.0
    ramp: str | None = None
    transparent: bool = False
    greyscale: bool = False

    def colour(self, name: str) -> str:
        """`#RRGGBB` for any colour of `palette`."""
        value = self._in_colour(name)
        return _grey(value) if self.greyscale else value

    @property
    def ground(self) -> str | None:
        """The colour to paint under the figure."""
        return None if self.transparent else self.colour(GROUND)

    def recoloured(self, colours: Mapping[str, str]) -> Theme:
        """Those left out stay; but a new ground brings the inks that suit it."""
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
        return _contrast(self.colour(colour), self.colour(under))

    def _in_colour(self, name: str) -> str:
        if name in self.colours:
            return self._in_colour(self.colours[name])
        first, _, rest = name.partition(" ")
        if first == "on":
            return self._readable_on(self.colour(rest))
        if first in colormaps:
            return to_hex(colormaps[self.ramp or first](int(rest) / 100)).upper()
        if first.endswith("%"):
            return _mixed(self._in_colour(rest), self._in_colour(GROUND), int(first[:-1]) / 100)
        return name

    def _readable_on(self, fill: str) -> str:
        own = max(self.colour(INK), self.colour(GROUND), key=lambda text: _contrast(text, fill))
        if _contrast(own, fill) >= LEGIBLE:
            return own
        return "#FFFFFF" if is_dark(fill) else "#000000"


PAPER = Theme()
_SLIDES = Theme(typeface=SANS, font_size=11.0)
THEMES = {"paper": PAPER, "slides": _SLIDES, "dark": replace(_SLIDES, colours=_ON_DARK)}


def theme_of(value: Any) -> Theme:
    """The theme that a name, a TOML file or a mapping with that file's keys describes."""
    if isinstance(value, Mapping):
        return _described(value, Path())
    if isinstance(value, str) and value in THEMES:
        return THEMES[value]
    if not isinstance(value, str | os.PathLike) or Path(value).suffix.lower() != ".toml":
        raise InputError(
            f"the theme must be {', '.join(THEMES)} or a .toml file, not {shown(value)}"
        )
    path = Path(value)
    try:
        if path.exists() and (not path.is_file() or path.stat().st_size > _LARGEST_FILE):
            raise InputError(f"it must be a file of at most {_LARGEST_FILE:,} bytes")
        return _described(tomllib.loads(path.read_text("utf-8-sig")), path.parent)
    except (OSError, ValueError, RecursionError, InputError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read the theme {path}: {reason}") from None


def _described(table: Mapping[str, Any], folder: Path) -> Theme:
    _require_known(table, ["base", "font", "font_size", "ramp", "colors", "colours"], "key")
    base, font, ramp = (table.get(key) for key in ("base", "font", "ramp"))
    if base not in (None, *THEMES):
        raise InputError(f"`base` must be one of {', '.join(THEMES)}, not {shown(base)}")
    theme = THEMES[base or "paper"]
    if font is not None:
        theme = replace(theme, typeface=typeface_of(str(font), folder))
    if ramp is not None and ramp not in list(colormaps):
        raise InputError(f"`ramp` must name a Matplotlib colormap, not {shown(ramp)}")
    size = table.get("font_size", theme.font_size)
    if not isinstance(size, int | float) or not 6 <= size <= 24:
        raise InputError(f"the font size must be from 6 to 24 pt, not {shown(size)}")
    theme = replace(theme, ramp=ramp, font_size=float(size))
    for key in ("colors", "colours"):
        theme = theme.recoloured(_read_colours(table.get(key, {})))
    return theme


def _read_colours(table: Any) -> dict[str, str]:
    if not isinstance(table, Mapping):
        raise InputError(f'`colors` must be a table, such as ink = "navy", not {shown(table)}')
    _require_known(table, [*_SINGLES, *_LISTS], "colour")
    colours = {}
    for name, value in table.items():
        if name in _SINGLES:
            colours[name] = _read_colour(value, name)
            continue
        stem, most = _LISTS[name]
        if not isinstance(value, list | tuple) or len(value) > most:
            raise InputError(f"`{name}` must be a list of up to {most} colours, not {shown(value)}")
        colours |= {f"{stem} {k}": _read_colour(item, name) for k, item in enumerate(value, 1)}
    return colours


def _read_colour(value: Any, name: str) -> str:
    try:
        if isinstance(value, str) and to_rgba(value)[3] == 1:
            return to_hex(value).upper()
    except ValueError:
        pass
    raise InputError(
        f'`{name}` must be an opaque colour, such as "#005A8F" or "navy", not {shown(value)}'
    )


def _require_known(table: Mapping[str, Any], known: list[str], noun: str) -> None:
    for name in table:
        if name not in known:
            raise InputError(f"a theme has no {noun} {shown(name)}; it has {', '.join(known)}")


def is_dark(colour: str) -> bool:
    return _contrast(colour, "#FFFFFF") > _contrast(colour, "#000000")


def _luminance(colour: str) -> float:
    red, green, blue = (
        value / 3294.6 if value <= 10 else ((value + 14.025) / 269.025) ** 2.4
        for value in bytes.fromhex(colour[1:])
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def _contrast(first: str, second: str) -> float:
    darker, lighter = sorted(map(_luminance, (first, second)))
    return (lighter + 0.05) / (darker + 0.05)


def _grey(colour: str) -> str:
    """The grey that is as bright."""
    level = _luminance(colour)
    value = level * 3294.6 if level <= 0.0031 else level ** (1 / 2.4) * 269.025 - 14.025
    return "#" + f"{round(value):02X}" * 3


def _mixed(first: str, second: str, share: float) -> str:
    pairs = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(share * a + (1 - share) * b) for a, b in pairs).hex().upper()
