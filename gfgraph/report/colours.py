"""The figures' colours as CSS variables, so that one page is both light and dark."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from gfgraph.plot.scene import palette
from gfgraph.plot.theme import PAPER, THEMES, Theme

_PAGE_COLOURS = (
    *(palette.GROUND, palette.INK, palette.MUTED, palette.EDGE, palette.FAINT),
    *(palette.SYNC, palette.SYNC_TINT, palette.CYCLE, palette.CYCLE_TINT, *palette.ACCENTS[:4]),
)


@dataclass(frozen=True)
class PageTheme(Theme):
    """A theme that gives a CSS variable for each colour, and records which ones were used."""

    used: set[str] = field(default_factory=lambda: set(_PAGE_COLOURS))

    def colour(self, name: str) -> str:
        """Return `var(--...)` for the palette's colour `name`, and record its use."""
        self.used.add(name)
        return f"var({_variable(name)})"

    def styles(self) -> str:
        """Return the CSS that defines a variable for each colour, for light and for dark screens.

        It covers the page's own colours and those that `colour` has been asked for so far, so call
        it after the figures are drawn. A printed page is always light.
        """
        light, dark = (
            "".join(f"{_variable(name)}:{theme.colour(name)};" for name in sorted(self.used))
            for theme in (PAPER, THEMES["dark"])
        )
        dark = f"{{color-scheme:dark;{dark}}}"
        return (
            f":root{{color-scheme:light;{light}}}\n"
            f"@media screen{{:root[data-theme=dark]{dark}}}\n"
            f"@media screen and (prefers-color-scheme:dark){{:root:not([data-theme]){dark}}}\n"
        )


def _variable(name: str) -> str:
    return "--" + re.sub("[^A-Za-z0-9]+", "-", name)
