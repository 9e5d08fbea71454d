"""Colour states by something other than their set.

A state's colour is first a bare name. Once the figure is drawn, and it is known which values
occur in it, each name gets its place in the theme.
"""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import CSS4_COLORS, to_hex

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.plot.choices import ColorBy, OfState
from gfgraph.plot.scene import palette
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.scene.text import verbatim
from gfgraph.plot.theme import CATEGORIES

_KEYS_OF_A_RAMP = 6


class Tint(NamedTuple):
    colour: str
    value: Any
    meaning: str
    """For the legend; empty if it has no key."""


class Colouring:
    def __init__(self, key: ColorBy | OfState) -> None:
        self.key = key
        self._tints: dict[Hashable, Tint] = {}

    def tint(self, value: Any) -> Tint:
        value = value.item() if isinstance(value, np.generic) else value
        try:
            known = self._tints.get(value)
        except TypeError:
            raise InputError(
                f"color_by must return a number, a word or a tuple, not {shown(value)}"
            ) from None
        if known is None:
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"color_by must return finite numbers, not {value}")
            known = self._tints[value] = Tint(
                f"tint {len(self._tints)}", value, self._meaning(value)
            )
        return known

    def colours(self, scenes: Iterable[Scene]) -> dict[str, str]:
        """A colour of the theme for each tint in these scenes."""
        fills = {shape.ink.fill or "" for scene in scenes for shape in scene.shapes}
        used = set(re.findall(r"tint \d+", " ".join(fills)))
        tints = _sorted(tint for tint in self._tints.values() if tint.colour in used)
        values = [tint.value for tint in tints]
        return {t.colour: colour for t, colour in zip(tints, self._scale(values), strict=True)}

    def _scale(self, values: list[Any]) -> list[str]:
        if all(map(_is_colour, values)):
            return [to_hex(value).upper() for value in values]
        many = len(values) > CATEGORIES and self.key != "basin"
        if many and not all(isinstance(value, Real) for value in values):
            raise InputError(
                f"color_by gives {len(values):,} values, and only {CATEGORIES} colours can be told "
                "apart; return fewer, or numbers"
            )
        if many or self.key == "depth" or all(isinstance(value, float) for value in values):
            least, span = values[0], values[-1] - values[0] or 1
            return [palette.ramp(1 - 0.8 * float((v - least) / span), "viridis") for v in values]
        return [f"category {k % CATEGORIES + 1}" for k in range(len(values))]

    def _meaning(self, value: Any) -> str:
        if self.key == "basin" or _is_colour(value):
            return ""
        if self.key == "depth":
            return f"depth {value:,}"
        return verbatim(f"{value:.4g}" if isinstance(value, float) else str(value), 24)


def keyed(tints: Iterable[Tint]) -> list[Tint]:
    """Those for the legend: all, or an even choice from a ramp."""
    ordered = _sorted({tint for tint in tints if tint.meaning})
    if len(ordered) <= CATEGORIES:
        return ordered
    steps = _KEYS_OF_A_RAMP - 1
    return [ordered[round(k * (len(ordered) - 1) / steps)] for k in range(_KEYS_OF_A_RAMP)]


def _sorted(tints: Iterable[Tint]) -> list[Tint]:
    return sorted(
        tints, key=lambda t: (0, t.value) if isinstance(t.value, Real) else (1, str(t.value))
    )


def _is_colour(value: Any) -> bool:
    return isinstance(value, str) and (
        value in CSS4_COLORS or re.fullmatch("#[0-9a-fA-F]{6}", value) is not None
    )
